//! What the interpreter tells the JIT of the values that an instruction has met: a set of these bits.

use fourge_bytecode::dynamic;

use super::{Class, Dyn, ListKind, Unpacked};
use crate::Word;
use crate::object::Kind;

/// Anything that has no bit of its own.
pub const OTHER: u32 = 1 << 31;

// The operands of an operator.
pub const INTS: u32 = 1;
pub const INT_FLOAT: u32 = 1 << 1;
pub const FLOAT_INT: u32 = 1 << 2;
pub const FLOATS: u32 = 1 << 3;
pub const TEXTS: u32 = 1 << 4;
/// Beside one of the above: an int was too large for a word.
pub const BIG_INT: u32 = 1 << 5;

// A container and its key.
pub const LIST_ITEM: u32 = 1;
/// An int that is no index of the list.
pub const LIST_BEYOND: u32 = 1 << 1;
pub const CHARACTER: u32 = 1 << 2;
pub const TEXT_BEYOND: u32 = 1 << 3;
pub const TABLE_INT: u32 = 1 << 4;
pub const TABLE_TEXT: u32 = 1 << 5;
/// A store changed the kind of a list.
pub const NEW_LIST_KIND: u32 = 1 << 6;
/// An int too large for a word was stored in a flat list.
pub const BIG_ITEM: u32 = 1 << 7;
/// The bits that `of_list_kind` gives.
pub const LIST_KINDS: u32 = 0xff << 8;

/// The most shapes that one property's instruction keeps track of.
pub const MOST_SHAPES: usize = 4;

/// What an access to a property does to a record of one shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PropertyCase {
    /// The shape's address.
    pub shape: usize,
    /// `None` for a read of a name that is not there.
    pub slot: Option<u32>,
    /// The shape afterwards.
    pub becomes: usize,
}

pub fn of_operands(a: Dyn, b: Dyn) -> u32 {
    let big = if [a, b].iter().any(|it| it.kind() == Some(Kind::BigInt)) { BIG_INT } else { 0 };
    big | match (a.unpack(), b.unpack()) {
        (Unpacked::Int(_), Unpacked::Int(_)) => INTS,
        (Unpacked::Int(_), Unpacked::Float(_)) => INT_FLOAT,
        (Unpacked::Float(_), Unpacked::Int(_)) => FLOAT_INT,
        (Unpacked::Float(_), Unpacked::Float(_)) => FLOATS,
        (Unpacked::Str(_), Unpacked::Str(_)) => TEXTS,
        _ => OTHER,
    }
}

pub fn of_access(container: Dyn, key: Dyn) -> u32 {
    match (container.unpack(), dynamic::as_small_int(key.to_word())) {
        (Unpacked::List(list), Some(index)) => {
            if (index as usize) < list.length() {
                LIST_ITEM | of_list_kind(list.list_kind())
            } else {
                LIST_BEYOND
            }
        }
        (Unpacked::Str(text), Some(index)) => {
            if (index as usize) < text.length() {
                CHARACTER
            } else {
                TEXT_BEYOND
            }
        }
        (Unpacked::Map(map), _) if map.table().is_some() && key.class() == Class::Int => TABLE_INT,
        (Unpacked::Map(map), _) if map.table().is_some() && key.class() == Class::Str => TABLE_TEXT,
        _ => OTHER,
    }
}

/// The kind of a list that an element was read from, or that one was stored in, as it was afterwards.
pub const fn of_list_kind(kind: ListKind) -> u32 {
    1 << (LIST_KINDS.trailing_zeros() + kind as u32)
}

/// For a value that has been stored in a list, which had the first kind before and has the second now.
pub fn of_stored(value: Dyn, before: ListKind, after: ListKind) -> u32 {
    let big = if after == ListKind::Ints && value.kind().is_some() { BIG_ITEM } else { 0 };
    of_list_kind(after) | big | if before == after { 0 } else { NEW_LIST_KIND }
}

/// For the instructions that take one value.
pub const fn of_class(class: Class) -> u32 {
    1 << class as u32
}
