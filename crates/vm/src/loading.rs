//! Linking more of a program, between calls or during one.

use std::sync::Arc;

use fourge_bytecode::{FuncId, Program, verify};
use fourge_runtime::{Outcome, Runtime};

use crate::foreign::Bindings;
use crate::{LoadError, bridge};

/// Verifies and links whatever a program has gained.
pub type Link<'a> = dyn FnMut(&Arc<Program>) -> Result<(), LoadError> + 'a;

/// Where a running program gets the modules whose paths it computes.
pub trait Modules {
    /// `importer` is an offset in the importing file. Gives a function on dynamic values that takes nothing and imports
    /// the module, once `link` has been given it, or else says why not.
    fn load(&mut self, importer: u32, path: &str, link: &mut Link) -> Result<FuncId, String>;
}

/// For a program that imports nothing while it runs.
impl Modules for () {
    fn load(&mut self, _: u32, _: &str, _: &mut Link) -> Result<FuncId, String> {
        Err("no module can be loaded here".into())
    }
}

/// It may collect, so this is the machine's stack.
pub(crate) fn link(runtime: &mut Runtime, bindings: &mut Bindings, program: &Arc<Program>) -> Result<(), LoadError> {
    if Arc::ptr_eq(program, &runtime.linkage.program) {
        return Ok(());
    }
    for index in runtime.linkage.callees.len()..program.functions.len() {
        verify(program, FuncId(index as u32)).map_err(LoadError::Invalid)?;
    }
    let unbound = bindings.catch_up(program, runtime.is_sandboxed);
    runtime.link(program.clone(), &bindings.all, bridge::interpreter_entry).map_err(|_| LoadError::OutOfMemory)?;
    if unbound.is_empty() { Ok(()) } else { Err(LoadError::Unbound(unbound)) }
}

#[cold]
pub(crate) fn load_module(
    runtime: &mut Runtime,
    bindings: &mut Bindings,
    modules: &mut dyn Modules,
    importer: u32,
    path: &str,
) -> Outcome<u64> {
    match modules.load(importer, path, &mut |program| link(runtime, bindings, program)) {
        Ok(function) => Ok(runtime.linkage.callees[function.index()].closure),
        Err(cause) => Err(runtime.complain(format!("cannot import \"{}\": {cause}", path.escape_debug()))),
    }
}
