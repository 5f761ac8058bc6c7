//! Executable memory in this process.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, default_libcall_names};

use crate::error::{CompileError, failed};
use crate::isa::flags;

/// Address space for all the code, kept together so that calls within it are always in reach.
const CODE_SPACE: usize = 256 << 20;

/// A module that frees its code when it is dropped, which Cranelift's does not.
pub struct CodeMemory(ManuallyDrop<JITModule>);

impl CodeMemory {
    pub fn new() -> Result<CodeMemory, CompileError> {
        let isa = cranelift_native::builder().map_err(failed)?.finish(flags(false)?).map_err(failed)?;
        let mut builder = JITBuilder::with_isa(isa, default_libcall_names());
        builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(CODE_SPACE).map_err(failed)?));
        Ok(CodeMemory(ManuallyDrop::new(JITModule::new(builder))))
    }

    /// Makes all that has been defined ready to run, and gives the address of that function.
    pub fn finish(&mut self, id: FuncId) -> Result<usize, CompileError> {
        self.finalize_definitions().map_err(failed)?;
        Ok(self.get_finalized_function(id) as usize)
    }
}

impl Deref for CodeMemory {
    type Target = JITModule;

    fn deref(&self) -> &JITModule {
        &self.0
    }
}

impl DerefMut for CodeMemory {
    fn deref_mut(&mut self) -> &mut JITModule {
        &mut self.0
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        // SAFETY: the module is not used again, and code is valid only as long as its owner.
        unsafe { ManuallyDrop::take(&mut self.0).free_memory() };
    }
}
