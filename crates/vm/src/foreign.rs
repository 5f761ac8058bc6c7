//! Finding the foreign functions that a program declares, and keeping them.

use std::error::Error;
use std::path::{Path, PathBuf};

use fourge_bytecode::{Foreign, ForeignId, Program, Type, Types};
use fourge_jit::Stubs;
use fourge_runtime::{Binding, HostFunction, HostType, HostValue, HostValues, Stub, host_function};
use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
use rustc_hash::FxHashMap;

use crate::outcome::Unbound;

/// The types of a function's parameters and result, as the host has them.
#[derive(Clone, Copy)]
pub struct Signature {
    pub params: &'static [HostType],
    pub result: HostType,
}

impl Signature {
    pub fn of<A: HostValues, R: HostValue>() -> Signature {
        Signature { params: A::TYPES, result: R::TYPE }
    }

    pub(crate) fn is(self, params: &[Type], result: Type, types: &Types) -> bool {
        self.params.len() == params.len()
            && self.params.iter().zip(params).all(|(own, &other)| own.is(other, types))
            && self.result.is(result, types)
    }
}

#[derive(Default)]
pub(crate) struct Bindings {
    /// In step with the program's foreign functions.
    pub all: Vec<Binding>,
    /// Those that are not bound yet.
    provided: FxHashMap<ForeignId, (Signature, HostFunction)>,
    stubs: Stubs,
    libraries: FxHashMap<PathBuf, Library>,
}

impl Bindings {
    pub fn provide<A: HostValues, R: HostValue>(
        &mut self,
        id: ForeignId,
        name: String,
        function: impl FnMut(A) -> Result<R, String> + Send + 'static,
    ) {
        // SAFETY: it is bound only to a declaration with this signature, and the verifier holds calls to that.
        self.provided.insert(id, (Signature::of::<A, R>(), unsafe { host_function(name, function) }));
    }

    /// Binds what the program has gained. One that cannot be had gets a harmless stand-in, so that ids stay in step.
    pub fn catch_up(&mut self, program: &Program, is_sandboxed: bool) -> Vec<Unbound> {
        let mut failures = Vec::new();
        for foreign in &program.foreign[self.all.len()..] {
            let binding = match &foreign.library {
                None => Ok(self.bind_host(foreign, &program.types)),
                Some(_) if is_sandboxed => Err(format!("cannot call the C function `{}` in the sandbox", foreign.name)),
                Some(library) => self.bind_c(foreign, library),
            };
            self.all.push(binding.unwrap_or_else(|message| {
                failures.push(Unbound { span: foreign.span, message });
                Binding::C { code: do_nothing as Stub as usize, stub: do_nothing }
            }));
        }
        failures
    }

    fn bind_host(&mut self, foreign: &Foreign, types: &Types) -> Binding {
        let provided = self.provided.remove(&ForeignId(self.all.len() as u32));
        let fitting = provided.filter(|(signature, _)| signature.is(&foreign.params, foreign.result, types));
        let (_, function) = fitting.expect("the host provides each function that it declares");
        Binding::Host(Box::into_raw(Box::new(function)) as usize)
    }

    fn bind_c(&mut self, foreign: &Foreign, path: &Path) -> Result<Binding, String> {
        let (name, shown) = (&foreign.name, path.display().to_string().escape_debug().to_string());
        if !self.libraries.contains_key(path) {
            // SAFETY: a program that declares C functions answers for their libraries.
            let library = unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) };
            let library =
                library.map_err(|error| format!("cannot load the library \"{shown}\": {}", cause(&error, path)))?;
            self.libraries.insert(path.into(), library);
        }
        // SAFETY: only the address is taken, and the library stays open as long as the binding.
        let code = unsafe { self.libraries[path].get::<*const ()>(name.as_str()) };
        let code = code.map_err(|_| format!("the library \"{shown}\" has no function `{name}`"))?;
        self.stubs
            .bind(foreign, *code as usize)
            .map_err(|error| format!("cannot call the C function `{name}`: {error}"))
    }
}

impl Drop for Bindings {
    fn drop(&mut self) {
        for binding in &self.all {
            if let Binding::Host(function) = *binding {
                // SAFETY: `bind_host` made it from a box, and no program runs any more.
                drop(unsafe { Box::from_raw(function as *mut HostFunction) });
            }
        }
    }
}

extern "C" fn do_nothing(_: *const u64) -> u64 {
    0
}

/// The dynamic linker's words, less the path that they start with.
fn cause(error: &libloading::Error, path: &Path) -> String {
    let text = error.source().map_or_else(|| error.to_string(), ToString::to_string);
    let cause = text.strip_prefix(&format!("{}: ", path.display())).unwrap_or(&text);
    let lacks_version = path.components().count() == 1 && !path.to_string_lossy().contains(".so.");
    format!("{cause}{}", if lacks_version { "; a system library is named as in \"libm.so.6\"" } else { "" })
}
