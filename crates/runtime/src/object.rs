//! What every heap object has in common.

use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use fourge_bytecode::Type;

/// The first byte of every object. It is never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Record = 1,
    Closure,
    Str,
    List,
    Dict,
    /// The storage of one list or dictionary.
    Buffer,
    /// The bytes of strings that keep growing.
    TextBuffer,
    BigInt,
    Map,
    Opaque,
}

/// The first word of every object.
#[repr(C, align(8))]
pub struct Header {
    pub(crate) kind: Kind,
    pub(crate) flags: Cell<u8>,
    /// The meaning of these two is up to the kind.
    pub(crate) detail: Cell<u16>,
    pub(crate) extra: Cell<u32>,
}

impl Header {
    pub const FLAGS_OFFSET: usize = std::mem::offset_of!(Header, flags);
    pub const DETAIL_OFFSET: usize = std::mem::offset_of!(Header, detail);
    pub const EXTRA_OFFSET: usize = std::mem::offset_of!(Header, extra);

    /// The two colours take turns to mean "marked". A new object has neither, and a permanent one both.
    pub(crate) const COLOURS: u8 = 0b11;
    /// Allocated on its own rather than in a block.
    pub(crate) const LARGE: u8 = 0b100;
    /// Old, and not in the remembered set: storing a reference into it must tell the collector.
    pub const WATCHED: u8 = 0b1000;

    #[inline]
    pub(crate) const fn new(kind: Kind, detail: u16, extra: u32) -> Header {
        Header { kind, flags: Cell::new(0), detail: Cell::new(detail), extra: Cell::new(extra) }
    }

    /// The header as generated code stores it.
    #[inline]
    pub(crate) const fn into_word(self) -> u64 {
        // SAFETY: a header is eight bytes with no padding.
        unsafe { std::mem::transmute(self) }
    }

    #[inline(always)]
    pub fn is_watched(&self) -> bool {
        self.has(Header::WATCHED)
    }

    #[inline]
    pub(crate) fn has(&self, flag: u8) -> bool {
        self.flags.get() & flag != 0
    }
}

/// A pointer to a live object, whose first field is its [`Header`].
///
/// The collector scans the machine stack and never moves anything, so a `Gc` in a local variable keeps its object
/// alive, and so does a slice borrowed from it. One that is only in a `Vec` or a `Box` does not.
#[repr(transparent)]
pub struct Gc<T>(NonNull<T>);

impl<T> Gc<T> {
    /// # Safety
    /// `address` is that of a live object of this type.
    #[inline(always)]
    pub(crate) unsafe fn at(address: usize) -> Self {
        // SAFETY: no object is at address zero.
        Gc(unsafe { NonNull::new_unchecked(address as *mut T) })
    }

    #[inline(always)]
    pub(crate) fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub fn erased(self) -> Gc<Header> {
        Gc(self.0.cast())
    }

    /// The first byte after the fixed fields.
    #[inline(always)]
    pub(crate) fn tail(self) -> *mut u8 {
        (self.address() + size_of::<T>()) as *mut u8
    }
}

impl<T> Clone for Gc<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Gc<T> {}

impl<T> Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the object is alive while this pointer is, and its fields change only through cells.
        unsafe { self.0.as_ref() }
    }
}

/// A value that fits in a register.
pub trait Word: Copy {
    const MAY_BE_OBJECT: bool = false;

    /// # Safety
    /// `word` holds a value of this type, as the bytecode verifier makes sure.
    unsafe fn from_word(word: u64) -> Self;

    fn to_word(self) -> u64;
}

impl<T> Word for Gc<T> {
    const MAY_BE_OBJECT: bool = true;

    #[inline(always)]
    unsafe fn from_word(word: u64) -> Self {
        // SAFETY: the caller vouches for the type, and registers hold only live objects.
        unsafe { Gc::at(word as usize) }
    }

    #[inline(always)]
    fn to_word(self) -> u64 {
        self.address() as u64
    }
}

macro_rules! scalar_words {
    ($($ty:ty: |$word:pat_param| $from:expr, |$value:pat_param| $to:expr;)*) => {$(
        impl Word for $ty {
            #[inline(always)]
            unsafe fn from_word($word: u64) -> Self {
                $from
            }

            #[inline(always)]
            fn to_word(self) -> u64 {
                let $value = self;
                $to
            }
        }
    )*};
}

scalar_words! {
    (): |_| {}, |()| 0;
    bool: |word| word != 0, |value| value.into();
    u64: |word| word, |value| value;
    i64: |word| word as i64, |value| value as u64;
    f64: |word| f64::from_bits(word), |value| value.to_bits();
    Type: |word| Type(word as u32), |value| value.0.into();
}
