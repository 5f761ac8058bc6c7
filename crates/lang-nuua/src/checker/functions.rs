//! Lowers one function, and keeps track of its variables.

use fourge_ir::{self as ir, FuncId, Local, LocalId, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Limit, Name, Reported, Symbol};
use rustc_hash::FxHashSet;

use super::{Checker, FunctionId, flow, node};
use crate::ast::{self, Body, Expr, ExprKind, Operator};

/// The state of the function being lowered.
#[derive(Default)]
pub struct Frame {
    pub function: Option<FunctionId>,
    pub locals: Vec<Local>,
    /// How many variables its statements declare.
    variable_count: usize,
    /// How many loops are open.
    pub loops: usize,
    /// The unknown names that it has reported.
    pub unknown: FxHashSet<Symbol>,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub local: LocalId,
    pub ty: Checked<Type>,
    span: Span,
}

impl Checker<'_> {
    /// The function's place in the program. The first request queues it to be lowered.
    pub(super) fn code_of(&mut self, id: FunctionId) -> FuncId {
        if let Some(code) = self.function(id).code {
            return code;
        }
        let (function, code) = (self.function(id), FuncId(self.program.functions.len() as u32));
        self.program.functions.push(ir::Function {
            name: self.function_name(id),
            span: self.syntax_of(id).span,
            synthetic: false,
            param_count: function.params.len() as u32 + u32::from(function.receiver.is_some()),
            locals: Vec::new(),
            captures: Vec::new(),
            result: function.result.unwrap_or(Type::UNIT),
            body: Vec::new(),
        });
        self.definitions.functions[id.0].code = Some(code);
        self.needed.push(id);
        code
    }

    pub(super) fn function_name(&self, id: FunctionId) -> String {
        let name = self.spelling(self.syntax_of(id).name.symbol);
        match self.function(id).receiver {
            Some(class) => format!("{}.{name}", self.type_name(class)),
            None => name.into(),
        }
    }

    pub(super) fn lower_function(&mut self, id: FunctionId) {
        let syntax = self.syntax_of(id);
        let (Ok(signature), Ok(body)) = (&syntax.signature, syntax.body) else { return };
        self.enter_module(self.function(id).module);
        self.frame = Frame { function: Some(id), ..Frame::default() };
        self.scopes.open();
        if let Some(class) = self.function(id).receiver {
            self.bind_variable(Name { symbol: self.self_symbol, span: syntax.span }, Ok(class));
        }
        for (index, param) in signature.params.iter().enumerate() {
            self.bind_variable(param.name, self.function(id).params[index]);
        }
        let body = match body {
            Body::Value(value) => self.value_body(&self.ast[value]).into_iter().collect(),
            Body::Block(block) => self.block_body(syntax, block),
        };
        self.scopes.close();
        let code = self.code_of(id);
        let function = &mut self.program.functions[code.0 as usize];
        (function.locals, function.body) = (std::mem::take(&mut self.frame.locals), body);
    }

    /// The result type of the function being lowered.
    pub(super) fn result(&self) -> Checked<Type> {
        self.frame.function.map_or(Ok(Type::UNIT), |function| self.function(function).result)
    }

    /// Without a result type, `-> value` may still call or assign for the effect.
    fn value_body(&mut self, value: &Expr) -> Checked<ir::Stmt> {
        let acts = matches!(
            value.kind,
            ExprKind::Call { .. } | ExprKind::Binary { operator: Operator::Assign | Operator::Update(_), .. }
        );
        if acts && self.result() == Ok(Type::UNIT) {
            return self.expr(value, None).map(ir::Stmt::Expr);
        }
        self.return_statement(value.span, Some(value))
    }

    fn block_body(&mut self, function: &ast::Function, block: ast::Block) -> ir::Block {
        if let Ok(result) = self.result()
            && result != Type::UNIT
            && !flow::always_returns(self.ast, block)
        {
            let (name, result) = (self.spelling(function.name.symbol), self.type_name(result));
            let message = format!("`{name}` must return `{result}`, but can reach its end without a `return`");
            let hint = "end it with a `return`, or with an `if` and `else` whose branches all return";
            self.reporter.error_with_hint(function.span, message, hint);
        }
        self.statements(block)
    }

    /// Declares a variable in the innermost scope.
    pub(super) fn declare(&mut self, name: Name, ty: Checked<Type>) -> LocalId {
        self.frame.variable_count += 1;
        if self.frame.variable_count == Limit::Variables.most() + 1 {
            self.reporter.report(Limit::Variables.diagnostic(name.span));
        }
        self.bind_variable(name, ty)
    }

    fn bind_variable(&mut self, name: Name, ty: Checked<Type>) -> LocalId {
        let local = self.new_local(self.spelling(name.symbol), ty.unwrap_or(Type::INT));
        if let Some(&earlier) = self.scopes.declare(name.symbol, Variable { local, ty, span: name.span }) {
            self.duplicate(name, earlier.span, "block");
            // Later uses may mean either.
            let ty = if ty == earlier.ty { ty } else { Err(Reported) };
            self.scopes.declare(name.symbol, Variable { ty, ..earlier });
        }
        local
    }

    fn new_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.frame.locals.push(Local { name: name.into(), ty });
        LocalId(self.frame.locals.len() as u32 - 1)
    }

    /// Makes `setup` evaluate `expr` into a temporary, and leaves a read of that in its place. A literal stays.
    pub(super) fn pin(&mut self, expr: &mut ir::Expr, setup: &mut ir::Block) {
        if !matches!(expr.kind, ir::ExprKind::Int(_) | ir::ExprKind::Str(_)) {
            let local = self.new_local("<temporary>", expr.ty);
            let read = node(ir::ExprKind::Local(local), expr.ty, expr.span);
            setup.push(ir::Stmt::Let(local, std::mem::replace(expr, read)));
        }
    }
}
