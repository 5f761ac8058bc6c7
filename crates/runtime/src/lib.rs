//! The heap and its collector, the objects in it, and the native functions. Internal to Fourge, with no stable API.
//!
//! Both tiers do their work through this crate, so each operation has one meaning.

mod alarm;
mod callee;
mod copy;
mod dict;
pub mod dynamic;
mod equal;
mod fault;
mod files;
mod foreign;
mod heap;
mod host;
mod input;
mod linkage;
mod list;
mod natives;
mod object;
pub mod os;
mod pending_output;
mod random;
mod record;
mod runtime;
mod shadow_stack;
mod slice;
mod sort;
pub mod storage;
mod streams;
mod string;
mod text;
mod transfer;

pub use alarm::Alarm;
pub use callee::{Assumption, Callee};
pub use dict::{Dict, DictObject, Entry};
pub use fault::{Failed, Fault, Outcome};
pub use foreign::{Binding, HostFunction, Stub};
pub use heap::{
    EndingAllocator, Frames, Heap, HeapStats, Pages, Run, SizeClass, share_of_address_space, stack_pointer, wipe_stack,
};
pub use host::{HostType, HostValue, HostValues, catch_panic, host_function};
pub use linkage::{GlobalCell, Linkage};
pub use list::{ItemKind, List, ListObject};
pub use natives::{Effect, Native, NativeFn, entry_points};
pub use object::{Gc, Header, Kind, Word};
pub use pending_output::PendingOutput;
pub use record::{Closure, ClosureObject, Layout};
pub use runtime::{CodePoint, ModuleLoader, Runtime, Settings};
pub use shadow_stack::ShadowStack;
pub use streams::Streams;
pub use string::{Str, StrObject, ViewObject};
