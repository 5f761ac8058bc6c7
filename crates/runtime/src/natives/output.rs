//! Native functions that show values, and talk to the host.

use fourge_bytecode::Type;

use super::{Native, natives};
use crate::{ItemKind, Runtime};

pub(super) const ALL: &[Native] = natives! {
    fn text(runtime, value: u64, ty: Type) {
        // SAFETY: the compiler passes the value's own type.
        unsafe { runtime.with_text(value, ty, Runtime::new_str) }
    }

    fn print(runtime, value: u64, ty: Type) {
        // SAFETY: the compiler passes the value's own type.
        unsafe { runtime.with_text(value, ty, Runtime::write) }?;
        runtime.write("\n")
    }

    fn arguments(runtime) {
        let arguments = runtime.arguments.clone();
        runtime.list_of(ItemKind::Reference, arguments.len(), |runtime, index| runtime.new_str(&arguments[index]))
    }
};
