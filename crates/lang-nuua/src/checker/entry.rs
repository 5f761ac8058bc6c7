//! The functions that start a program, its modules, or its tests.

use std::ops::Range;

use fourge_ir::{self as ir, Builtin, ExprKind, FuncId, Stmt, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, check_all};

use super::functions::Frame;
use super::instances::InstanceId;
use super::names::Meaning;
use super::overloads::{Overloads, nearest};
use super::patterns::Pattern;
use super::{Checker, FunctionId, builtin, int, node};
use crate::loader::ModuleId;
use crate::{TestCase, Tests};

pub const TOP_LEVEL: &str = "<top level>";

impl Checker<'_> {
    /// Makes a function that initialises the modules, calls `main` and returns the exit status.
    pub fn entry(&mut self, root: ModuleId) -> Checked<FuncId> {
        let main = self.main(root)?.ok_or_else(|| self.missing_main())?;
        let span = self.syntax_of(self.instance(main).function).span;
        let args = self.instance(main).params.iter().flatten();
        let args = args.map(|&ty| builtin(Builtin::Arguments, Vec::new(), ty, span)).collect();
        let call = node(ExprKind::Call(self.code_of(main), args), self.instance(main).result?, span);
        let mut body = Vec::from_iter(self.start_of(root).map(|start| self.program.call(start, span)));
        match call.ty {
            Type::INT => body.push(Stmt::Return(Some(call))),
            _ => body.extend([Stmt::Expr(call), Stmt::Return(Some(int(0, span)))]),
        }
        Ok(self.program.add_function(ir::Function::synthetic("<entry>", span, Vec::new(), Type::INT, body)))
    }

    pub fn tests(&mut self, root: ModuleId) -> Checked<Tests> {
        self.enter_module(root);
        let cases = check_all((0..self.definitions.functions.len()).map(FunctionId).filter_map(|id| {
            let function = self.function(id);
            let is_own = function.module == root && function.receiver.is_none();
            (is_own && self.function_name(id).starts_with("test_")).then(|| self.test_case(id))
        }))?;
        Ok(Tests { start: self.start_of(root), cases })
    }

    fn test_case(&mut self, id: FunctionId) -> Checked<TestCase> {
        let (function, name, span) = (self.function(id), self.function_name(id), self.syntax_of(id).span);
        if function.params.is_empty() && function.result.clone()? == Pattern::Exact(Type::UNIT) && !self.is_generic(id)
        {
            let instance = self.sole_instance(id);
            return Ok(TestCase { name, span, function: self.code_of(instance) });
        }
        let message = format!("the test `{name}` must take nothing and return nothing");
        Err(self.reporter.error_with_hint(span, message, "if it is not a test, give it a name without `test_`"))
    }

    pub fn start_of(&self, module: ModuleId) -> Option<FuncId> {
        self.definitions.starts[module.0]
    }

    /// Makes the function that gives the module's own variables their values, or runs an input's statements.
    pub(super) fn initialiser(&mut self, module: ModuleId) -> Option<FuncId> {
        self.enter_module(module);
        self.frame = Frame::new(Ok(Type::UNIT));
        let mut body = self.initialise_variables();
        body.extend(self.ast.statements.map(|statements| self.input_statements(statements)).unwrap_or_default());
        let (locals, span) = (std::mem::take(&mut self.frame.locals), self.start_of_file());
        let function = ir::Function::synthetic(TOP_LEVEL, span, locals, Type::UNIT, body);
        let function = ir::Function { synthetic: self.is_library(module), ..function };
        (!function.body.is_empty()).then(|| self.program.add_function(function))
    }

    /// Noja may import any of the modules first, so each has a start of its own.
    pub(super) fn add_starts(&mut self, modules: Range<usize>, initialisers: Vec<Option<FuncId>>) {
        // Any later module may use those variables, whether or not the one that assigns to them has started.
        let function_variables = self.initialise_function_variables().or(self.definitions.function_variables);
        self.definitions.function_variables = function_variables;
        for (module, own) in self.modules[modules].iter().zip(initialisers) {
            let imports = module.imported.iter().flatten().filter_map(|imported| self.definitions.starts[imported.0]);
            let mut steps: Vec<_> = function_variables.into_iter().chain(imports).collect();
            steps.dedup();
            let start = match (&module.interface, &steps[..], own) {
                (Some(interface), ..) => interface.start,
                (None, &[only], None) => Some(only),
                _ => self.program.run_once(steps.into_iter().chain(own), module.file.opening()),
            };
            self.definitions.starts.push(start);
        }
    }

    /// The module's `main`, if it has one, which must be fit to start a program.
    pub fn main(&mut self, root: ModuleId) -> Checked<Option<InstanceId>> {
        self.enter_module(root);
        let Some(symbol) = self.names.get("main") else { return Ok(None) };
        let Some(bindings) = self.namespace().values.get(&symbol) else { return Ok(None) };
        let name = Name { symbol, span: bindings[0].span };
        let Meaning::Functions(overloads) = self.resolve(name)? else { return Ok(None) };
        let overloads = nearest(&overloads);
        let fit: Overloads = overloads.iter().copied().filter(|candidate| self.can_start(candidate.function)).collect();
        match fit[..] {
            [] => Err(self.unfit_main(overloads[0].function)),
            [main] => self.unrivalled(name, main).map(|main| Some(self.sole_instance(main))),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|main| self.syntax_of(main.function).span);
                let error = Diagnostic::error(second, "the program could start at either of two `main` functions");
                Err(self.reporter.report(error.with_label(first, "the other is here")))
            }
        }
    }

    fn can_start(&self, id: FunctionId) -> bool {
        let function = self.function(id);
        let params_fit = match *function.params {
            [Ok(Pattern::Exact(argv))] => *self.kind(argv) == TypeKind::List(Type::STR),
            ref params => params.is_empty(),
        };
        params_fit && matches!(function.result, Ok(Pattern::Exact(Type::UNIT | Type::INT))) && !self.is_generic(id)
    }

    fn unfit_main(&mut self, main: FunctionId) -> Reported {
        let message = match self.signature(main) {
            Err(reported) => return reported,
            Ok(_) if self.is_generic(main) => "`main` cannot be generic".into(),
            Ok(signature) => format!("`main` cannot have the type `{}`", self.pattern_name(&signature, &[], &[])),
        };
        let hint = "`main` takes nothing or `argv: [string]`, and returns nothing or an `int`, the exit status";
        self.reporter.error_with_hint(self.syntax_of(main).span, message, hint)
    }

    fn start_of_file(&self) -> Span {
        self.modules[self.module.0].file.opening()
    }

    fn missing_main(&mut self) -> Reported {
        if self.ast.truncated || self.ast.lost_declaration {
            return Reported;
        }
        let mut error = Diagnostic::error(self.start_of_file(), "this program has no `main` function");
        let is_close = |name: &Name| self.reporter.did_you_mean(self.spelling(name.symbol), ["main"]).is_some();
        if let Some(name) = self.ast.functions.iter().map(|function| function.name).find(is_close) {
            error = error.with_label(name.span, "should this be `main`?");
        }
        self.reporter.report(error.with_hint("a program starts at `fun main() { … }`"))
    }

    /// Stores each function whose name is assigned to in its variable.
    fn initialise_function_variables(&mut self) -> Option<FuncId> {
        let span = self.syntax_of(*self.assigned.first()?).span;
        let body = std::mem::take(&mut self.assigned).into_iter().filter_map(|function| {
            let (instance, variable) = (self.sole_instance(function), self.function(function).variable?);
            let value = node(ExprKind::Function(self.code_of(instance)), self.instance_type(instance).ok()?, span);
            Some(Stmt::InitGlobal(variable, value))
        });
        let function = ir::Function::synthetic("<functions>", span, Vec::new(), Type::UNIT, body.collect());
        let function = self.program.add_function(function);
        self.program.run_once(self.definitions.function_variables.into_iter().chain([function]), span)
    }
}
