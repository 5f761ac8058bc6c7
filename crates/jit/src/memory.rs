//! Executable memory in this process.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

use cranelift_codegen::ir::LibCall;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::FuncId;

use crate::error::{CompileError, failed};
use crate::isa::flags;

/// Address space for all the code, kept together so that calls within it are always in reach.
const CODE_SPACE: usize = 256 << 20;

/// A module that frees its code when it is dropped, which Cranelift's does not.
pub struct CodeMemory(ManuallyDrop<JITModule>);

impl CodeMemory {
    pub fn new() -> Result<CodeMemory, CompileError> {
        let isa = cranelift_native::builder().map_err(failed)?.finish(flags(false)?).map_err(failed)?;
        let mut builder = JITBuilder::with_isa(isa, Box::new(symbol_of));
        builder.symbols(library_calls().map(|(call, address)| (symbol_of(call), address)));
        let size = fourge_runtime::share_of_address_space(CODE_SPACE, 32);
        builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(size).map_err(failed)?));
        Ok(CodeMemory(ManuallyDrop::new(JITModule::new(builder))))
    }

    /// Finds out whether the system lets written memory become executable, as Cranelift panics if it does not. The
    /// answer is not kept, since a process can give up that right at any time.
    pub fn check_permission() -> Result<(), CompileError> {
        use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, PROT_EXEC, PROT_READ, PROT_WRITE};
        // SAFETY: the page is new, and nothing else learns of it.
        let is_allowed = unsafe {
            let page = libc::mmap(std::ptr::null_mut(), 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
            if page == MAP_FAILED {
                return Err(failed(std::io::Error::last_os_error()));
            }
            let is_allowed = libc::mprotect(page, 1, PROT_READ | PROT_EXEC) == 0;
            libc::munmap(page, 1);
            is_allowed
        };
        if is_allowed { Ok(()) } else { Err(CompileError::NoExecutableMemory) }
    }

    /// Makes all that has been defined ready to run, and gives the address of that function.
    pub fn finish(&mut self, id: FuncId) -> Result<usize, CompileError> {
        self.finalize_definitions().map_err(failed)?;
        Ok(self.get_finalized_function(id) as usize)
    }
}

/// No library has such a name. So a call that `library_calls` lacks fails in every build, and not only in a statically
/// linked host, where Cranelift cannot fall back on `dlsym`.
fn symbol_of(call: LibCall) -> String {
    format!("[{call}]")
}

/// What Cranelift's code may call: for blocks of memory, and for rounding on a processor without SSE4.1.
fn library_calls() -> [(LibCall, *const u8); 12] {
    macro_rules! rounding {
        ($float:ident :: $method:ident) => {{
            extern "C" fn round(value: $float) -> $float {
                value.$method()
            }
            round as *const u8
        }};
    }
    [
        (LibCall::Memcpy, libc::memcpy as *const u8),
        (LibCall::Memmove, libc::memmove as *const u8),
        (LibCall::Memset, libc::memset as *const u8),
        (LibCall::Memcmp, libc::memcmp as *const u8),
        (LibCall::CeilF32, rounding!(f32::ceil)),
        (LibCall::CeilF64, rounding!(f64::ceil)),
        (LibCall::FloorF32, rounding!(f32::floor)),
        (LibCall::FloorF64, rounding!(f64::floor)),
        (LibCall::TruncF32, rounding!(f32::trunc)),
        (LibCall::TruncF64, rounding!(f64::trunc)),
        (LibCall::NearestF32, rounding!(f32::round_ties_even)),
        (LibCall::NearestF64, rounding!(f64::round_ties_even)),
    ]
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
