//! Cranelift's settings.

use cranelift_codegen::settings::{self, Configurable, Flags};

use crate::error::{CompileError, failed};

pub fn flags(position_independent: bool) -> Result<Flags, CompileError> {
    let switch = |on: bool| if on { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        // Its mid-level optimiser has little left to do, and moves a loop's increment past the exit test, which costs a
        // jump. Instruction selection and register allocation are the same at every level.
        ("opt_level", "none"),
        // It is run by hand, as `Options::verifies` says.
        ("enable_verifier", "false"),
        // For the stack check, which reads the stack pointer, and for profilers.
        ("preserve_frame_pointers", "true"),
        ("machine_code_cfg_info", "true"),
        ("unwind_info", "false"),
        ("is_pic", switch(position_independent)),
        ("use_colocated_libcalls", "false"),
    ] {
        flags.set(name, value).map_err(failed)?;
    }
    Ok(Flags::new(flags))
}
