//! Dynamic values at run time. `fourge_bytecode::dynamic` has their encoding.
//!
//! The functions here do each operation for any values. Both tiers have quicker ways for the values that they expect.

mod access;
mod equality;
pub mod feedback;
pub(crate) mod handles;
mod lists;
mod map;
mod operators;
pub(crate) mod printer;
mod sequences;
pub(crate) mod types;
mod value;

pub use lists::ListKind;
pub use map::{Map, MapObject, Shape, Shapes};
pub use value::{BigInt, Class, Dyn, Opaque, Unpacked};
