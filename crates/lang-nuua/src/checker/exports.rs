//! A module's functions as Noja, and the host, call them.

use fourge_ir::{Export, ExprKind, FuncId, Function, Interface, Local, read_params};

use super::instances::{Instance, InstanceId};
use super::namespaces::Value;
use super::{Checker, FunctionId, node};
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
        let (file, start) = (self.modules[module.0].file.clone(), self.start_of(module));
        // A later module may have given one of the functions a variable.
        let start = self
            .definitions
            .function_variables
            .map_or(start, |variables| self.program.run_once([variables].into_iter().chain(start), file.opening()));
        Interface { file, start, exports }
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
        Ok(self.follower(instance).unwrap_or_else(|| self.code_of(instance)))
    }

    /// For a function whose name is assigned to, one that calls whatever the name means by then.
    fn follower(&mut self, instance: InstanceId) -> Option<FuncId> {
        let Instance { function, params, result, .. } = self.instance(instance).clone();
        self.function(function).variable?;
        let syntax = self.syntax_of(function);
        let names = syntax.signature.as_ref().ok()?.params.iter().map(|param| self.spelling(param.name.symbol).into());
        let params: Vec<_> = names.zip(params.into_iter().flatten()).map(|(name, ty)| Local { name, ty }).collect();
        let args = read_params(&params, syntax.span);
        let call = ExprKind::CallValue(self.instance_value(instance, syntax.span).ok()?.into(), args.collect());
        let wrapper = Function::wrapper(&self.function_name(function), params, node(call, result.ok()?, syntax.span));
        Some(self.program.add_function(wrapper))
    }
}
