//! The functions that start a program, or its tests.

use fourge_ir::{self as ir, Builtin, ExprKind, FuncId, Stmt, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported};

use super::instances::InstanceId;
use super::names::Meaning;
use super::overloads::{Overloads, nearest};
use super::patterns::Pattern;
use super::{Checker, FunctionId, builtin, check_all, int, node};
use crate::loader::ModuleId;
use crate::{TestCase, Tests};

/// What initialises the modules. The compiler folds a constant only if the entry function itself gives it its value.
#[derive(Default)]
pub struct Startup {
    pub locals: Vec<ir::Local>,
    pub body: ir::Block,
}

impl Checker<'_> {
    /// Makes a function that initialises the modules, calls `main` and returns the exit status.
    pub fn entry(&mut self, root: ModuleId) -> Checked<FuncId> {
        let main = self.main(root)?.ok_or_else(|| self.missing_main())?;
        let span = self.syntax_of(self.instance(main).function).span;
        let args = self.instance(main).params.iter().flatten();
        let args = args.map(|&ty| builtin(Builtin::Arguments, Vec::new(), ty, span)).collect();
        let call = node(ExprKind::Call(self.code_of(main), args), self.instance(main).result?, span);
        let rest = match call.ty {
            Type::INT => vec![Stmt::Return(Some(call))],
            _ => vec![Stmt::Expr(call), Stmt::Return(Some(int(0, span)))],
        };
        Ok(self.start_with(rest, Type::INT, span))
    }

    /// Finds the module's tests, and makes a function that initialises the modules for them.
    pub fn tests(&mut self, root: ModuleId) -> Checked<Tests> {
        self.enter_module(root);
        let cases = check_all((0..self.definitions.functions.len()).map(FunctionId).filter_map(|id| {
            let function = self.function(id);
            let is_own = function.module == root && function.receiver.is_none();
            (is_own && self.function_name(id).starts_with("test_")).then(|| self.test_case(id))
        }))?;
        Ok(Tests { initialise: self.start_with(Vec::new(), Type::UNIT, self.start_of_file()), cases })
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

    /// Makes a function that initialises the modules and goes on with `rest`.
    fn start_with(&mut self, rest: ir::Block, result: Type, span: Span) -> FuncId {
        let Startup { locals, mut body } = std::mem::take(&mut self.startup);
        body.extend(rest);
        self.add_function(ir::Function::synthetic("<entry>", span, locals, result, body))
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
        let start = self.modules[self.module.0].file.start;
        Span { start, end: start }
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
    pub(super) fn initialise_function_variables(&mut self) -> ir::Block {
        let needed = self.needed.clone();
        let initialise = |instance| {
            let function = self.instance(instance).function;
            let (variable, span) = (self.function(function).variable?, self.syntax_of(function).span);
            let value = node(ExprKind::Function(self.code_of(instance)), self.instance_type(instance).ok()?, span);
            Some(Stmt::InitGlobal(variable, value))
        };
        needed.into_iter().filter_map(initialise).collect()
    }
}
