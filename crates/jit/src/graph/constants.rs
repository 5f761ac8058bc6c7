//! Looking into the objects that a graph has as constants.
//!
//! Such an object is permanent, or is held by a global that has settled, so it is alive as long as the code. Only
//! the parts that never change are read, as the program may be running on another thread.

use fourge_bytecode::{FuncId, Type};
use fourge_runtime::dynamic::Dyn;
use fourge_runtime::{Closure, Kind, Layout, Str, Word};

use super::{Graph, Op, Value};

impl Graph {
    pub fn constant_str(&self, value: Value) -> Option<Str> {
        // Zero stands for a register that has no value yet.
        let word = self.as_constant(value).filter(|&word| word != 0 && self[value].ty == Type::STR)?;
        // SAFETY: any other constant of this type is a string, whose text never changes.
        Some(unsafe { Str::from_word(word) })
    }

    pub fn constant_dyn(&self, value: Value) -> Option<Dyn> {
        let (word, ty) = (self.as_constant(value)?, self[value].ty);
        // An array or struct has an address, but no header.
        let is_value = ty.is_reference() && !self.program.types.is_aggregate(ty);
        // SAFETY: only its kind is read, and the value of a large int, neither of which changes.
        is_value.then(|| unsafe { Dyn::from_word(word) })
    }

    /// The type and bits of a dynamic constant that is a bool or a number.
    pub fn constant_scalar(&self, value: Value) -> Option<(Type, u64)> {
        let constant = self.constant_dyn(value)?;
        [Type::BOOL, Type::INT, Type::FLOAT].into_iter().find_map(|ty| Some((ty, constant.unbox(ty)?)))
    }

    /// The function that a function or dynamic value is known to be.
    pub fn known_function(&self, closure: Value) -> Option<FuncId> {
        match self[closure].op {
            Op::NewClosure(function, _) => Some(function),
            Op::Const(word) if self.constant_dyn(closure)?.kind() == Some(Kind::Closure) => {
                // SAFETY: it is a closure, whose callee never changes.
                let function = unsafe { Closure::from_word(word) }.callee().id;
                // It may have been loaded since the unit was queued.
                (function.index() < self.program.functions.len()).then_some(function)
            }
            _ => None,
        }
    }

    /// What a constant closure of `function` has captured.
    pub fn constant_capture(&self, closure: Value, function: FuncId, index: u16) -> Option<u64> {
        let word = self.as_constant(closure).filter(|_| self.known_function(closure) == Some(function))?;
        let offset = Layout::of_closure(&self.program.function(function).captures).offsets[usize::from(index)];
        // SAFETY: that is where a closure of this function has the capture, which never changes.
        Some(unsafe { ((word + u64::from(offset)) as *const u64).read() })
    }
}
