//! The function that starts a program.

use fourge_ir::{self as ir, Builtin, ExprKind, FuncId, Stmt, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported};

use super::{Checker, FunctionId, builtin, check_all, int, node};
use crate::loader::ModuleId;
use crate::{TestCase, Tests};

impl Checker<'_> {
    /// Makes a function that initialises the modules, calls `main` and returns the exit status.
    pub fn entry(&mut self, root: ModuleId) -> Checked<FuncId> {
        let main = self.main(root)?.ok_or_else(|| self.missing_main())?;
        let span = self.syntax_of(main).span;
        let mut body = self.initialisers()?;
        let args = self.function(main).params.iter().flatten();
        let args = args.map(|&ty| builtin(Builtin::Arguments, Vec::new(), ty, span)).collect();
        let call = node(ExprKind::Call(self.code_of(main), args), self.function(main).result?, span);
        match call.ty {
            Type::INT => body.push(Stmt::Return(Some(call))),
            _ => body.extend([Stmt::Expr(call), Stmt::Return(Some(int(0, span)))]),
        }
        Ok(self.synthesise("<entry>", span, Type::INT, body))
    }

    /// Finds the module's tests, and makes a function that initialises the modules for them.
    pub fn tests(&mut self, root: ModuleId) -> Checked<Tests> {
        self.enter_module(root);
        let cases = check_all((0..self.definitions.functions.len()).map(FunctionId).filter_map(|id| {
            let function = self.function(id);
            let is_test = function.module == root && function.receiver.is_none();
            (is_test && self.function_name(id).starts_with("test_")).then(|| self.test_case(id))
        }));
        let (start, body) = (self.modules[root.0].file.start, self.initialisers()?);
        let initialise = self.synthesise("<entry>", Span { start, end: start }, Type::UNIT, body);
        Ok(Tests { initialise, cases: cases? })
    }

    fn test_case(&mut self, id: FunctionId) -> Checked<TestCase> {
        let (function, name, span) = (self.function(id), self.function_name(id), self.syntax_of(id).span);
        if function.params.is_empty() && function.result? == Type::UNIT {
            return Ok(TestCase { name, span, function: self.code_of(id) });
        }
        let message = format!("the test `{name}` must take nothing and return nothing");
        Err(self.reporter.error_with_hint(span, message, "if it is not a test, give it a name without `test_`"))
    }

    fn synthesise(&mut self, name: &str, span: Span, result: Type, body: ir::Block) -> FuncId {
        let (name, locals, captures) = (name.into(), Vec::new(), Vec::new());
        let function = ir::Function { name, span, synthetic: true, param_count: 0, locals, captures, result, body };
        self.program.functions.push(function);
        FuncId(self.program.functions.len() as u32 - 1)
    }

    /// The module's `main`, if it has one, which must be fit to start a program.
    pub fn main(&mut self, root: ModuleId) -> Checked<Option<FunctionId>> {
        self.enter_module(root);
        let Some(symbol) = self.names.get("main") else { return Ok(None) };
        let Some(&binding) = self.namespace().values.get(&symbol) else { return Ok(None) };
        let main = self.unambiguous(Name { symbol, span: binding.span }, binding)?;
        let ty = self.function_type(main)?;
        let strings = self.program.types.intern(TypeKind::List(Type::STR));
        let function = self.function(main);
        if matches!(function.result, Ok(Type::UNIT | Type::INT))
            && (function.params.is_empty() || *function.params == [Ok(strings)])
        {
            return Ok(Some(main));
        }
        let message = format!("`main` cannot have the type `{}`", self.type_name(ty));
        let hint = "`main` takes nothing or `argv: [string]`, and returns nothing or an `int`, the exit status";
        Err(self.reporter.error_with_hint(self.syntax_of(main).span, message, hint))
    }

    fn missing_main(&mut self) -> Reported {
        if self.ast.truncated || self.ast.lost_declaration {
            return Reported;
        }
        let start = self.modules[self.module.0].file.start;
        let mut error = Diagnostic::error(Span { start, end: start }, "this program has no `main` function");
        let is_close = |name: &Name| self.reporter.did_you_mean(self.spelling(name.symbol), ["main"]).is_some();
        if let Some(name) = self.ast.functions.iter().map(|function| function.name).find(is_close) {
            error = error.with_label(name.span, "should this be `main`?");
        }
        self.reporter.report(error.with_hint("a program starts at `fun main() { … }`"))
    }

    /// Stores each function whose name is assigned to in its variable.
    fn initialisers(&mut self) -> Checked<ir::Block> {
        let mut body = Vec::new();
        for index in 0..self.needed.len() {
            let id = self.needed[index];
            if let Some(variable) = self.function(id).variable {
                let value =
                    node(ExprKind::Function(self.code_of(id)), self.function_type(id)?, self.syntax_of(id).span);
                body.push(Stmt::InitGlobal(variable, value));
            }
        }
        Ok(body)
    }
}
