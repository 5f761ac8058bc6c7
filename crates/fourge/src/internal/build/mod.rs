//! Making an executable that needs no VM.
//!
//! The JIT compiles the program to an object file. What the VM would do for that code is done by the C in `support/`,
//! with [`tables`] that describe this program, and the system's C compiler [`link`]s them.

mod c_source;
mod link;
mod tables;
mod wording;

use std::ffi::OsStr;

use fourge_bytecode::FuncId;
use fourge_vm::Processor;

use super::compilation::on_large_stack;
use super::{Failure, Machine, Script};

/// A program compiled to machine code, but not yet linked.
pub struct Unlinked {
    object: Vec<u8>,
    tables: String,
    /// What Cranelift was given.
    pub clif: String,
}

impl Script {
    /// For a language that [needs no heap](super::FrontEnd::needs_no_heap).
    pub fn compile_ahead_of_time(&mut self, processor: Processor) -> Result<Unlinked, Failure> {
        let (executable, entry) = self.compile()?;
        let machine = Machine::detached(&executable)?;
        let object = on_large_stack(|| machine.vm.object_file(FuncId(entry.0), processor).map_err(Failure::Engine))?;
        let tables = tables::generate(&object, &executable.program, self.sources()).map_err(Failure::Engine)?;
        Ok(Unlinked { object: object.bytes, tables, clif: object.clif })
    }
}

impl Unlinked {
    /// The contents of the executable. `compiler` is the command for a C compiler, as `$CC` gives it.
    pub fn link(&self, compiler: Option<&OsStr>) -> Result<Vec<u8>, Failure> {
        link::link(&self.object, &self.tables, compiler).map_err(Failure::Engine)
    }
}
