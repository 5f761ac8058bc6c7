//! Fourge is a virtual machine for small languages. It compiles programs to typed register bytecode, interprets that,
//! and swaps in machine code for whatever turns out to be hot.
//!
//! This crate ties the stages together for the `fourge` command. It has no stable API yet.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod internal;
