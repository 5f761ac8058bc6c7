//! Where a loaded program's functions, globals and constants are. The compiler's thread reads all of this while the
//! program runs, so whatever changes is atomic.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use fourge_bytecode::{FuncId, Function, GlobalId, KeysId, Program, Type, TypeKind, dynamic};
use rustc_hash::FxHashMap;

use crate::dynamic::Shape;
use crate::dynamic::feedback::PropertyCase;
use crate::storage::Extent;
use crate::{
    Binding, Closure, ClosureObject, CodePoint, Header, ItemKind, Layout, Native, Outcome, Runtime, ShadowStack, Str,
    Word,
};

#[derive(Clone, Default)]
pub struct Linkage {
    pub program: Arc<Program>,
    /// The address of the [`Runtime`].
    pub runtime: usize,
    /// The address of its alarm.
    pub alarm: usize,
    /// The address of the number of bytes of output that wait to be flushed.
    pub pending_output: usize,
    pub is_interruptible: bool,
    /// The address of the first one-byte string.
    pub characters: usize,
    /// Whether compiled code has no interpreter to leave for.
    is_ahead_of_time: bool,
    /// If the program is profiled.
    pub shadow_stack: Option<Arc<ShadowStack>>,
    // Each of these is in step with a table of `program`.
    pub callees: Vec<Arc<Callee>>,
    pub globals: Vec<Arc<GlobalCell>>,
    pub natives: Vec<Native>,
    pub foreign: Vec<Binding>,
    pub strings: Vec<u64>,
    pub layouts: Vec<Layout>,
    extents: Vec<Extent>,
    /// The address of each key list's shape.
    shapes: Vec<usize>,
}

impl Linkage {
    pub(crate) fn empty(is_interruptible: bool) -> Linkage {
        Linkage { is_interruptible, ..Linkage::default() }
    }

    /// For code that will run in another process.
    pub fn ahead_of_time(&self) -> Linkage {
        Linkage { is_ahead_of_time: true, is_interruptible: false, ..self.clone() }
    }

    /// Whether compiled code may take this for granted at that instruction.
    pub fn may_assume(&self, point: CodePoint, assumption: Assumption) -> bool {
        !self.is_ahead_of_time && self.callees[point.function.index()].may_assume(point.pc, assumption)
    }

    /// The global's value, if compiled code may take it for a constant.
    pub fn constant(&self, global: GlobalId) -> Option<u64> {
        self.globals[global.index()].settled_value().filter(|_| !self.is_ahead_of_time)
    }

    pub fn shape(&self, keys: KeysId) -> &Shape {
        // SAFETY: shapes live as long as the runtime, and never change.
        unsafe { &*(self.shapes[keys.index()] as *const Shape) }
    }

    pub fn extent(&self, ty: Type) -> &Extent {
        &self.extents[ty.0 as usize]
    }

    /// # Panics
    /// If `ty` is no record type.
    pub fn layout(&self, ty: Type) -> &Layout {
        match *self.program.types.kind(ty) {
            TypeKind::Record(index) => &self.layouts[index as usize],
            _ => panic!("only records have layouts"),
        }
    }
}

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
    /// The feedback of a call of a value is zero, the address of the one callee seen, or this.
    pub const SEVERAL_TARGETS: u64 = 1;

    /// The one function that the interpreter has seen the call of a value at `pc` go to.
    pub fn only_target(&self, pc: usize) -> Option<FuncId> {
        let seen = self.seen_at(pc)?;
        // SAFETY: any other feedback of a call is the address of a callee, and those live as long as the engine.
        (seen > Callee::SEVERAL_TARGETS).then(|| unsafe { (*(seen as *const Callee)).id })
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

    fn may_assume(&self, pc: u32, assumption: Assumption) -> bool {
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

#[derive(Default)]
#[repr(C)]
pub struct GlobalCell {
    /// First, so that the cell's address is the value's.
    value: AtomicU64,
    settled: AtomicBool,
}

impl GlobalCell {
    #[inline(always)]
    pub fn get(&self) -> u64 {
        self.value.load(Relaxed)
    }

    #[inline(always)]
    pub fn set(&self, value: u64) {
        self.value.store(value, Relaxed);
    }

    /// Gives a constant global its value for good.
    #[inline(always)]
    pub fn settle(&self, value: u64) {
        self.set(value);
        self.settled.store(true, Release);
    }

    fn settled_value(&self) -> Option<u64> {
        self.settled.load(Acquire).then(|| self.get())
    }
}

impl Runtime {
    /// Finds a place for whatever `program` has gained since it was last linked. `entry` gives the first
    /// [`Callee::entry`] of a function with that result type. `foreign` binds every foreign function.
    ///
    /// If a global finds no room, nothing that this call added may run, but later calls still work.
    ///
    /// # Panics
    /// If the program imports a native function that does not exist.
    pub fn link(&mut self, program: Arc<Program>, foreign: &[Binding], entry: impl Fn(Type) -> usize) -> Outcome<()> {
        // What the heap leaves now is all that the storage stack will ever get.
        self.heap.collect_if_crowded();
        let mut linkage = Linkage::clone(&self.linkage);
        linkage.runtime = &raw const *self as usize;
        linkage.alarm = Arc::as_ptr(&self.alarm) as usize;
        linkage.characters = self.characters;
        linkage.pending_output = self.pending_output().length_address();
        linkage.foreign = foreign.to_vec();
        self.calls_c = foreign.iter().any(|binding| matches!(binding, Binding::C { .. }));
        if program.is_profiled {
            linkage.shadow_stack.get_or_insert_default();
        }
        for function in &program.functions[linkage.callees.len()..] {
            linkage.callees.push(self.new_callee(
                FuncId(linkage.callees.len() as u32),
                function,
                entry(function.result),
            ));
        }
        for kind in &program.types.kinds()[linkage.extents.len()..] {
            linkage.extents.push(Extent::of(&program.types, kind, &linkage.extents));
            if let TypeKind::Struct(_) = kind {
                self.prepare_storage_stack();
            }
        }
        let mut outcome = Ok(());
        for global in &program.globals[linkage.globals.len()..] {
            let cell = Arc::new(GlobalCell::default());
            if program.types.is_aggregate(global.ty) {
                outcome = outcome
                    .and_then(|()| self.static_storage(linkage.extent(global.ty).size).map(|it| cell.settle(it)));
            } else if global.ty.is_reference() {
                outcome = outcome.and_then(|()| self.zero_of(&program, global.ty).map(|zero| cell.set(zero)));
                self.heap.globals.push(cell.clone());
            }
            linkage.globals.push(cell);
        }
        for import in &program.imports[linkage.natives.len()..] {
            let native = Native::named(import.name).filter(|native| native.arity == import.params.len());
            linkage.natives.push(native.unwrap_or_else(|| panic!("no native function fits {import:?}")));
        }
        for text in &program.strings[linkage.strings.len()..] {
            linkage.strings.push(self.permanent_str(text).to_word());
        }
        for keys in &program.key_lists[linkage.shapes.len()..] {
            // SAFETY: the strings have just been made.
            let keys: Vec<Str> =
                keys.iter().map(|key| unsafe { Str::from_word(linkage.strings[key.index()]) }).collect();
            linkage.shapes.push(self.shapes.of_literal(&keys) as usize);
        }
        for record in &program.types.records[linkage.layouts.len()..] {
            linkage.layouts.push(Layout::of_record(record.fields.iter().map(|field| field.ty)));
        }
        linkage.program = program;
        self.linkage = Arc::new(linkage);
        outcome
    }

    fn new_callee(&mut self, id: FuncId, function: &Function, entry: usize) -> Arc<Callee> {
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

    fn zero_of(&mut self, program: &Program, ty: Type) -> Outcome<u64> {
        Ok(match *program.types.kind(ty) {
            TypeKind::Dyn => dynamic::UNDEFINED,
            TypeKind::Str => self.empty_str().to_word(),
            TypeKind::List(item) => self.new_list(ItemKind::of(item), 0)?.to_word(),
            TypeKind::Dict { key, value } => self.new_dict(key, value)?.to_word(),
            _ => 0,
        })
    }
}
