//! A script's functions as the host calls them.

use fourge_ir::{
    ExprKind, Fetched, Function, Functions, Local, LocalId, Place, Program, Stmt, Type, Wanted, read_params,
};
use fourge_source::Diagnostic;
use fourge_syntax::counted;

use crate::lowering::TopLevel;
use crate::lowering::boundary::{to_dynamic, to_typed};
use crate::lowering::build::{global, int, local, node, store};

pub struct HostedFunctions(pub TopLevel);

impl Functions for HostedFunctions {
    /// Only the number of arguments can be checked now. The result is checked at each call.
    fn fetch(&mut self, wanted: &Wanted, program: &mut Program) -> Option<Result<Fetched, Diagnostic>> {
        let (definition, variable) = (self.0.functions.get(wanted.name)?, *self.0.globals.get(wanted.name)?);
        let (span, count) = (definition.span, wanted.params.len());
        if !(definition.required..=definition.param_count).contains(&count) {
            let reason = format!("it takes {}", counted(definition.param_count, "argument"));
            return Some(Err(wanted.refusal(span, &reason, program)));
        }
        let variables = wanted.params.iter().chain([&Type::DYN]);
        let locals: Vec<_> = variables.map(|&ty| Local { name: "value".into(), ty }).collect();
        let args = read_params(&locals[..count], span).map(to_dynamic);
        let call = node(ExprKind::CallValue(global(variable, span).into(), args.collect()), Type::DYN, span);
        let (result, what) = (LocalId(count as u32), format!("the result of `{}`", wanted.name));
        let mut body = vec![Stmt::Let(result, call)];
        body.extend(self.0.result_count.map(|extra_results| store(Place::Global(extra_results), int(0, span))));
        body.push(Stmt::Return(
            (wanted.result != Type::UNIT).then(|| to_typed(local(result, span), wanted.result, &what)),
        ));
        let adapter = Function::synthetic(wanted.name, span, locals, wanted.result, body);
        Some(Ok(program.add_function(Function { param_count: count as u32, ..adapter }).into()))
    }
}
