//! Types as values, and whether a value has one.
//!
//! A `Type` holds the number of its class, a `NullableType` its operand, and a `SumType` its two. A list or map used as
//! a type is a shape, which may be cyclic.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Class, Dyn, Opaque, Unpacked};
use crate::object::Kind;
use crate::{Failed, Gc, Header, Outcome, Runtime, Word};

/// How many parts are matched by plain recursion, which allocates nothing, before starting again with a work list.
const QUICK_STEPS: usize = 200;

/// The types that exist once in a runtime, each made when it is first asked for.
#[derive(Default)]
pub(crate) struct BasicTypes {
    of_class: [Option<Dyn>; Class::ALL.len()],
    any: Option<Dyn>,
}

impl Opaque {
    /// The class that a `Type` stands for.
    #[inline]
    pub(super) fn named_class(&self) -> Class {
        Class::ALL[self.number(0)]
    }

    /// A field in which the library keeps a count or a position.
    #[inline]
    pub(super) fn number(&self, field: usize) -> usize {
        if let Unpacked::Int(number) = self.fields[field].get().unpack() { number as usize } else { 0 }
    }
}

impl Runtime {
    #[inline]
    pub(crate) fn class_type(&mut self, class: Class) -> Outcome<Dyn> {
        if let Some(ty) = self.basic_types.of_class[class as usize] {
            return Ok(ty);
        }
        let number = self.box_int(class as i64)?;
        let ty = self.permanent_opaque(Class::Type, number);
        Ok(*self.basic_types.of_class[class as usize].insert(ty))
    }

    pub(crate) fn any_type(&mut self) -> Dyn {
        let ty = self.basic_types.any.unwrap_or_else(|| self.permanent_opaque(Class::AnyType, Dyn::NONE));
        *self.basic_types.any.insert(ty)
    }

    /// `first` is no object, as the collector never looks inside a permanent one.
    #[cold]
    fn permanent_opaque(&mut self, class: Class, first: Dyn) -> Dyn {
        let fields = [first, Dyn::NONE, Dyn::NONE].map(Cell::new);
        let header = Header::new(Kind::Opaque, class as u16, fields.len() as u32);
        header.flags.set(Header::COLOURS);
        let address = self.heap.allocate_permanent(size_of::<Opaque>());
        // SAFETY: the memory is new, and these are all of its fields.
        unsafe {
            (address as *mut Header).write(header);
            (&raw mut (*(address as *mut Opaque)).fields).write(fields);
            Dyn::object(Gc::<Opaque>::at(address))
        }
    }

    /// The value, which must be an opaque object of that class.
    pub(super) fn expect_opaque(&mut self, value: Dyn, class: Class) -> Outcome<Gc<Opaque>> {
        match value.unpack() {
            Unpacked::Opaque(object) if object.class() == class => Ok(object),
            _ => Err(self.fail_class(value, class)),
        }
    }

    #[cold]
    pub(crate) fn fail_class(&mut self, value: Dyn, wanted: Class) -> Failed {
        self.complain(format!("wrong type: expected {}, found {}", wanted.name(), value.class().name()))
    }

    #[cold]
    pub(crate) fn fail_argument(&mut self, ty: Dyn, value: Dyn, name: &str) -> Failed {
        let (expected, class) = (ty.abridged(), value.class());
        let contents =
            if matches!(class, Class::List | Class::Map) { format!(" {}", value.abridged()) } else { "".into() };
        self.complain(format!(
            "wrong type for parameter `{name}`: expected {expected}, found {}{contents}",
            class.name()
        ))
    }
}

/// The claim that a value has a type.
#[derive(Clone, Copy)]
struct Claim {
    ty: Dyn,
    value: Dyn,
}

enum Verdict {
    Known(bool),
    /// The first of the claim's parts to give this answer decides it. If none does, the answer is the opposite.
    DecidedBy(bool),
}

impl Claim {
    #[inline(always)]
    fn verdict(self) -> Verdict {
        match self.ty.unpack() {
            Unpacked::Opaque(ty) => match ty.class() {
                Class::Type => Verdict::Known(ty.named_class() == self.value.class()),
                Class::NullableType if self.value == Dyn::NONE => Verdict::Known(true),
                Class::NullableType | Class::SumType => Verdict::DecidedBy(true),
                class => Verdict::Known(class == Class::AnyType),
            },
            Unpacked::List(_) | Unpacked::Map(_) if self.ty.kind() == self.value.kind() => Verdict::DecidedBy(false),
            _ => Verdict::Known(false),
        }
    }

    #[inline]
    fn part(self, nth: usize) -> Option<Claim> {
        let (ty, value) = match (self.ty.unpack(), self.value.unpack()) {
            (Unpacked::Opaque(ty), _) => (ty.fields[..2].get(nth)?.get(), Some(self.value)),
            (Unpacked::List(shape), Unpacked::List(list)) => (shape.value_or_zero(nth)?, list.value_or_zero(nth)),
            (Unpacked::Map(shape), Unpacked::Map(map)) => shape.entry(nth).map(|(key, ty)| (ty, map.get(key)))?,
            _ => return None,
        };
        // As a type, none matches nothing, which is right for what is missing.
        Some(value.map_or(Claim { ty: Dyn::NONE, value: Dyn::NONE }, |value| Claim { ty, value }))
    }

    fn key(self) -> (u64, u64) {
        (self.ty.to_word(), self.value.to_word())
    }

    /// `None` if the steps run out.
    fn holds_within(self, steps: &mut usize) -> Option<bool> {
        let decisive = match self.verdict() {
            Verdict::Known(answer) => return Some(answer),
            Verdict::DecidedBy(decisive) => decisive,
        };
        for part in (0..).map_while(|nth| self.part(nth)) {
            *steps = steps.checked_sub(1)?;
            if part.holds_within(steps)? == decisive {
                return Some(decisive);
            }
        }
        Some(!decisive)
    }
}

/// A claim whose parts are being looked at.
struct Pending {
    claim: Claim,
    decisive: bool,
    next: usize,
    /// The length of the trail before it.
    mark: usize,
}

/// Takes a claim that comes up again to be true, and withdraws what rested on it if it turns out false.
#[derive(Default)]
struct Matcher {
    pending: Vec<Pending>,
    assumed: FxHashSet<(u64, u64)>,
    /// What is in `assumed`, oldest first.
    trail: Vec<(u64, u64)>,
    /// False even on those assumptions, and so for good.
    refuted: FxHashSet<(u64, u64)>,
}

impl Matcher {
    #[cold]
    fn holds(mut self, claim: Claim) -> bool {
        let mut answer = self.begin(claim);
        while let Some(top) = self.pending.last_mut() {
            let decided = answer == Some(top.decisive);
            if !decided && let Some(part) = top.claim.part(top.next) {
                top.next += 1;
                answer = self.begin(part);
                continue;
            }
            let holds = decided == top.decisive;
            if !holds {
                self.refuted.insert(top.claim.key());
                for key in self.trail.drain(top.mark..) {
                    self.assumed.remove(&key);
                }
            }
            self.pending.pop();
            answer = Some(holds);
        }
        answer == Some(true)
    }

    /// The answer, unless the claim has become pending.
    fn begin(&mut self, claim: Claim) -> Option<bool> {
        match claim.verdict() {
            Verdict::Known(answer) => Some(answer),
            _ if self.refuted.contains(&claim.key()) => Some(false),
            _ if !self.assumed.insert(claim.key()) => Some(true),
            Verdict::DecidedBy(decisive) => {
                self.pending.push(Pending { claim, decisive, next: 0, mark: self.trail.len() });
                self.trail.push(claim.key());
                None
            }
        }
    }
}

impl Dyn {
    #[inline]
    pub(crate) fn has_type(self, ty: Dyn) -> bool {
        let claim = Claim { ty, value: self };
        if let Verdict::Known(answer) = claim.verdict() {
            return answer;
        }
        claim.holds_within(&mut { QUICK_STEPS }).unwrap_or_else(|| Matcher::default().holds(claim))
    }
}
