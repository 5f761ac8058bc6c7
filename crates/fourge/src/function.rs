//! Handles to scripts' functions.

use std::fmt;
use std::sync::Arc;

use fourge_vm::Entry;

use crate::engine::Lease;
use crate::internal::Failure;
use crate::{Arguments, Engine, Error, Value};

/// A script's function that takes the tuple `A` and gives an `R`. [`Engine::function`] gives one.
///
/// It starts in the interpreter, and is compiled to machine code once it is hot. It stays bound to that function,
/// whatever the engine loads later.
pub struct Function<A, R> {
    pub(crate) entry: Entry<A, R>,
    pub(crate) lease: Arc<Lease>,
}

impl<A: Arguments, R: Value> Function<A, R> {
    /// Calls the function with copies of the arguments.
    ///
    /// # Errors
    /// Whatever ends the call early, or [`ErrorKind::Lookup`](crate::ErrorKind::Lookup) if the function is another
    /// engine's.
    #[inline]
    pub fn call(&self, engine: &mut Engine, arguments: A) -> Result<R, Error> {
        let vm = &mut engine.machine.vm;
        vm.forget_interruption();
        if !vm.owns(&self.entry) {
            return Err(engine.error(&Failure::Lookup("this function belongs to another engine".into())));
        }
        vm.call(&self.entry, &arguments, &mut engine.compilation)
            .map_err(|stop| engine.error(&engine.machine.failure(stop)))
    }
}

impl<A, R> Clone for Function<A, R> {
    fn clone(&self) -> Self {
        Function { entry: self.entry.clone(), lease: self.lease.clone() }
    }
}

impl<A, R> fmt::Debug for Function<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").finish_non_exhaustive()
    }
}
