//! Records and closures: objects with a fixed set of fields.

use fourge_bytecode::Type;

use crate::object::Kind;
use crate::{Callee, Gc, Header};

/// A function as a value. Its captures follow.
#[repr(C)]
pub struct ClosureObject {
    pub(crate) header: Header,
    pub callee: *const Callee,
}

pub type Closure = Gc<ClosureObject>;

impl Closure {
    #[inline(always)]
    pub fn callee<'a>(self) -> &'a Callee {
        // SAFETY: callees live as long as the runtime.
        unsafe { &*self.callee }
    }
}

/// Where the fields of a record, or the captures of a closure, lie. The references come first, so that their number,
/// in the header, is all that the collector needs.
#[derive(Clone, Debug)]
pub struct Layout {
    pub header: u64,
    /// In bytes, with the header.
    pub size: usize,
    /// From the start of the object, by field.
    pub offsets: Vec<u32>,
}

impl Layout {
    pub fn of_record(fields: impl Iterator<Item = Type> + Clone) -> Layout {
        Layout::new(Kind::Record, size_of::<Header>(), fields)
    }

    pub fn of_closure(captures: &[Type]) -> Layout {
        Layout::new(Kind::Closure, size_of::<ClosureObject>(), captures.iter().copied())
    }

    /// The header of a closure that captures this many references.
    #[inline]
    pub fn closure_header(references: u32) -> u64 {
        Header::new(Kind::Closure, 0, references).into_word()
    }

    fn new(kind: Kind, start: usize, fields: impl Iterator<Item = Type> + Clone) -> Layout {
        let references = fields.clone().filter(|ty| ty.is_reference()).count();
        let (mut next_reference, mut next_scalar) = (start, start + 8 * references);
        let place = |ty: Type| {
            let next = if ty.is_reference() { &mut next_reference } else { &mut next_scalar };
            std::mem::replace(next, *next + 8) as u32
        };
        let offsets = fields.map(place).collect();
        Layout { header: Header::new(kind, 0, references as u32).into_word(), size: next_scalar, offsets }
    }
}

/// # Safety
/// The object is a record, closure, map or opaque object, and is not changed while the slice is in use.
#[inline(always)]
pub(crate) unsafe fn references_of<'a>(object: Gc<Header>) -> &'a [u64] {
    let start =
        if matches!(object.kind, Kind::Closure | Kind::Map) { size_of::<ClosureObject>() } else { size_of::<Header>() };
    const { assert!(size_of::<ClosureObject>() == size_of::<crate::dynamic::MapObject>()) };
    // SAFETY: that is where each of them has its references.
    unsafe { std::slice::from_raw_parts((object.address() + start) as *const u64, object.extra.get() as usize) }
}
