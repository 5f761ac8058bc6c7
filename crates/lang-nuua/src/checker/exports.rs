//! A module's functions as Noja, and the host, call them.

use fourge_ir::{Export, FuncId, Interface};

use super::instances::Instance;
use super::namespaces::Value;
use super::{Checker, FunctionId};
use crate::loader::ModuleId;

impl Checker<'_> {
    /// The functions that the module declares or exports.
    pub fn interface(&mut self, module: ModuleId) -> Interface {
        self.enter_module(module);
        let mut functions = Vec::new();
        for binding in self.namespace().values.values().flatten().filter(|binding| binding.rival.is_none()) {
            if let Ok(Value::Function(id)) = binding.item
                && (binding.exported || self.function(id).module == module)
            {
                functions.push((self.syntax_of(id).span, id, binding.exported));
            }
        }
        functions.sort_by_key(|&(span, ..)| span);
        let export = |(span, id, is_public)| Export {
            name: self.function_name(id),
            span,
            is_public,
            function: self.plain_code(id),
        };
        let exports = functions.into_iter().map(export).collect();
        Interface { file: self.modules[module.0].file.clone(), start: self.start_of(module), exports }
    }

    fn plain_code(&mut self, id: FunctionId) -> Result<FuncId, &'static str> {
        if self.is_generic(id) {
            return Err("it is generic");
        }
        let instance = self.sole_instance(id);
        let Instance { params, result, .. } = self.instance(instance);
        if !params.iter().chain([result]).all(|ty| ty.is_ok_and(|ty| self.program.types.is_plain(ty))) {
            return Err("it takes or returns an object, a dictionary or a function");
        }
        Ok(self.code_of(instance))
    }
}
