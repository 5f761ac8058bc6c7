//! A function at run time: where its code is now, and what the two tiers have learnt of it.
//!
//! The compiler's thread reads this while the program runs, so whatever changes is atomic or locked.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use fourge_bytecode::{FuncId, Function, Type};
use rustc_hash::FxHashMap;

use crate::dynamic::feedback::PropertyCase;
use crate::{Closure, ClosureObject, Header, Layout, Runtime};

const MOST_TARGETS: u32 = 4;
const TARGET_BITS: u32 = 15;
const MANY_TARGETS: u64 = 1;

/// What a call needs to know of a function, in either tier.
#[repr(C)]
pub struct Callee {
    /// What native code calls: the function's machine code, or a way into the interpreter. Swapping is one store.
    pub entry: AtomicUsize,
    /// The interpreter's own form of the code, once the function has been called.
    pub threaded: AtomicUsize,
    /// The calls left until the interpreter next looks at the function's tier.
    pub countdown: AtomicI32,
    pub id: FuncId,
    /// The address of the [`Runtime`].
    pub runtime: usize,
    /// The function as a value that captures nothing.
    pub closure: u64,
    /// What the interpreter has seen at each instruction, once the function has been called.
    pub feedback: OnceLock<Box<[AtomicU64]>>,
    /// Whether `entry` is the function's machine code.
    pub is_native: AtomicBool,
    /// Whether any parameter, or the result, is a float.
    pub uses_floats: bool,
    /// How many arguments it takes as they come. No number fits a variadic function.
    pub arity: u64,
    pub is_built_in: bool,
    /// The shapes that the interpreter has seen at each access to a property, by instruction.
    property_cases: Mutex<FxHashMap<usize, Vec<PropertyCase>>>,
    /// Counted only if the program is profiled.
    pub calls: AtomicU64,
    /// What compiled code has wrongly assumed, by instruction.
    refuted: Mutex<Vec<(u32, Assumption)>>,
}

impl Callee {
    /// The feedback of a call of a value, once it has gone to this function too.
    ///
    /// That is zero at first, then the address of the one callee seen. For several it is an odd number, whose other
    /// bits hold their ids, each plus one, the latest lowest. With too many it holds none.
    ///
    /// # Safety
    /// `seen` must be the feedback of a call.
    #[inline]
    pub unsafe fn added_to_targets(&self, seen: u64) -> u64 {
        if seen == 0 {
            return self as *const Callee as u64;
        }
        // SAFETY: the caller's.
        let targets = || unsafe { targets_in(seen) };
        if seen == MANY_TARGETS || targets().any(|target| target == self.id) {
            return seen;
        }
        let add = |packed: u64, target: FuncId| {
            let slot = u64::from(target.0) + 1;
            (slot >> TARGET_BITS == 0 && packed >> (TARGET_BITS * (MOST_TARGETS - 1)) == 0)
                .then_some(packed << TARGET_BITS | slot)
        };
        targets().chain([self.id]).try_fold(0, add).map_or(MANY_TARGETS, |packed| packed << 1 | 1)
    }

    /// The functions that the interpreter has seen the call of a value at `pc` go to. None if they are many.
    pub fn targets(&self, pc: usize) -> Vec<FuncId> {
        // SAFETY: that instruction is a call.
        unsafe { targets_in(self.seen_at(pc).unwrap_or(0)) }.collect()
    }

    /// `None` if the function has never been interpreted.
    pub fn seen_at(&self, pc: usize) -> Option<u64> {
        Some(self.feedback.get()?[pc].load(Relaxed))
    }

    pub fn property_cases(&self, pc: usize) -> Vec<PropertyCase> {
        locked(&self.property_cases).get(&pc).cloned().unwrap_or_default()
    }

    pub fn add_property_case(&self, pc: usize, case: PropertyCase) {
        locked(&self.property_cases).entry(pc).or_default().push(case);
    }

    pub(crate) fn may_assume(&self, pc: u32, assumption: Assumption) -> bool {
        let failures = |here_only: bool| {
            locked(&self.refuted).iter().filter(|it| it.1 == assumption && (!here_only || it.0 == pc)).count()
        };
        match assumption {
            // The feedback is wider after each failure, so it is worth a few tries.
            Assumption::Types => failures(true) < 4,
            Assumption::InvariantTypes | Assumption::SteadyTypes => failures(true) < 2,
            // A function with many rare paths would be compiled again for each.
            Assumption::Unreached => failures(true) == 0 && failures(false) < 3,
            _ => failures(true) == 0,
        }
    }

    pub fn refute(&self, pc: u32, assumption: Assumption) {
        if self.may_assume(pc, assumption) {
            locked(&self.refuted).push((pc, assumption));
        }
    }
}

impl Runtime {
    pub(crate) fn new_callee(&mut self, id: FuncId, function: &Function, entry: usize) -> Arc<Callee> {
        let closure = self.heap.allocate_permanent(size_of::<ClosureObject>());
        let callee = Arc::new(Callee {
            entry: entry.into(),
            threaded: 0.into(),
            countdown: 0.into(),
            id,
            runtime: &raw const *self as usize,
            closure: closure as u64,
            feedback: OnceLock::new(),
            is_native: false.into(),
            uses_floats: function.result == Type::FLOAT || function.params().contains(&Type::FLOAT),
            arity: if function.traits.is_variadic { u64::MAX } else { function.param_count as u64 },
            is_built_in: function.traits.is_built_in,
            property_cases: Mutex::default(),
            calls: 0.into(),
            refuted: Mutex::default(),
        });
        // SAFETY: the memory is new, and has room for a header and the callee.
        unsafe {
            (closure as *mut [u64; 2]).write([Layout::closure_header(0), Arc::as_ptr(&callee) as u64]);
            Closure::at(closure).header.flags.set(Header::COLOURS);
        }
        callee
    }
}

/// In the order that they were first seen. `seen` must be the feedback of a call.
unsafe fn targets_in(seen: u64) -> impl Iterator<Item = FuncId> {
    let is_packed = seen & 1 == 1;
    // SAFETY: it is then the address of a callee, and those live as long as the engine.
    let only = (seen != 0 && !is_packed).then(|| unsafe { (*(seen as *const Callee)).id });
    let packed = if is_packed { seen >> 1 } else { 0 };
    let slots = (0..MOST_TARGETS).rev().map(move |slot| (packed >> (slot * TARGET_BITS)) as u32 % (1 << TARGET_BITS));
    only.into_iter().chain(slots.filter_map(|slot| slot.checked_sub(1).map(FuncId)))
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What compiled code may take for granted behind a guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assumption {
    /// A call of a value goes to the function that it always has.
    CallTarget,
    /// The checks that are the same on every pass of a loop would pass.
    InvariantChecks,
    /// The first and last indexes of a counting loop are in range.
    IndexesInRange,
    /// A count does not go past the largest int.
    NoOverflow,
    /// A dynamic instruction meets only such values as it has before.
    Types,
    /// The same, tested before a loop for a value that the loop does not change.
    InvariantTypes,
    /// The variables that enter a loop have the types that they keep in it.
    SteadyTypes,
    /// An instruction that has never run never will.
    Unreached,
}

impl Assumption {
    pub fn failure(self) -> &'static str {
        match self {
            Assumption::CallTarget => "a call went to another function",
            Assumption::InvariantChecks => "a check that was moved out of a loop failed",
            Assumption::Types | Assumption::InvariantTypes => "a value had a new type, shape or range",
            Assumption::SteadyTypes => "a variable entered a loop with another type",
            Assumption::Unreached => "code ran for the first time",
            Assumption::NoOverflow => "a loop counts up to the largest int",
            Assumption::IndexesInRange => "a loop could run past the end of a list or string",
        }
    }
}
