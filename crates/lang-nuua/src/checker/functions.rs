//! Lowers one function, and keeps track of its variables.

use fourge_ir::{self as ir, Local, LocalId, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Limit, Name, Reported, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::effect;
use super::flow::Flow;
use super::globals::VariableId;
use super::instances::InstanceId;
use super::patterns::Pattern;
use super::{Checker, FunctionId, node};
use crate::ast::{Block, Body, Expr, ExprKind, Operator};

/// The state of the declaration being checked, which the closures in it share.
#[derive(Default)]
pub struct Context {
    /// What its closures are named after.
    pub name: String,
    pub instance: Option<InstanceId>,
    pub initialising: Option<VariableId>,
    pub type_parameters: FxHashMap<Symbol, Pattern>,
    /// The local variables whose first values are being lowered.
    pub declaring: Vec<Symbol>,
    /// The calls that never return.
    pub dead_ends: FxHashSet<Span>,
    /// The unknown names that it has reported.
    pub unknown: FxHashSet<Symbol>,
}

/// The state of the function or closure being lowered.
pub struct Frame {
    pub result: Checked<Type>,
    pub locals: Vec<Local>,
    /// Each local of the enclosing frame that it captures, with its stand-in here.
    pub captures: Vec<(LocalId, LocalId)>,
    /// The same, for looking up.
    pub stand_ins: FxHashMap<LocalId, LocalId>,
    /// How many variables its statements declare.
    variable_count: usize,
    /// How many loops are open.
    pub loops: usize,
}

impl Frame {
    pub fn new(result: Checked<Type>) -> Frame {
        let (locals, captures, stand_ins) = Default::default();
        Frame { result, locals, captures, stand_ins, variable_count: 0, loops: 0 }
    }

    pub fn new_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.locals.push(Local { name: name.into(), ty });
        LocalId(self.locals.len() as u32 - 1)
    }
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub ty: Checked<Type>,
    /// How many closures deep its frame is, and which of that frame's locals it is.
    pub depth: usize,
    pub local: LocalId,
}

impl Checker<'_> {
    /// The declared function that is being lowered, or that the current closure is in.
    pub(super) fn current_function(&self) -> Option<FunctionId> {
        self.context.instance.map(|instance| self.instance(instance).function)
    }

    pub(super) fn function_name(&self, id: FunctionId) -> String {
        let name = self.spelling(self.syntax_of(id).name.symbol);
        match self.function(id).receiver {
            Some(class) => format!("{}.{name}", self.type_name(class)),
            None => name.into(),
        }
    }

    pub(super) fn lower_instance(&mut self, id: InstanceId) {
        let function = self.instance(id).function;
        let syntax = self.syntax_of(function);
        let (Ok(signature), Ok(body)) = (&syntax.signature, syntax.body) else { return };
        self.enter_module(self.function(function).module);
        let types = syntax.type_parameters.iter().zip(&self.instance(id).type_args);
        let type_parameters = types.map(|(name, &ty)| (name.symbol, Pattern::Exact(ty))).collect();
        let name = self.function_name(function);
        self.context = Context { name, instance: Some(id), type_parameters, ..Context::default() };
        self.frame = Frame::new(self.instance(id).result);
        self.scopes.open();
        if let Some(class) = self.function(function).receiver {
            self.bind_variable(Name { symbol: self.self_symbol, span: syntax.span }, Ok(class));
        }
        for (index, param) in signature.params.iter().enumerate() {
            self.bind_variable(param.name, self.instance(id).params[index]);
        }
        let body = self.body(body, Some(syntax.name), syntax.span);
        self.scopes.close();
        let code = self.code_of(id);
        let function = &mut self.program.functions[code.0 as usize];
        (function.locals, function.body) = (std::mem::take(&mut self.frame.locals), body);
    }

    /// Lowers the body of the function that starts at `span`, whose parameters are bound. A closure has no name.
    pub(super) fn body(&mut self, body: Body, name: Option<Name>, span: Span) -> ir::Block {
        match body {
            Body::Value(value) => self.value_body(&self.ast[value]).into_iter().collect(),
            Body::Block(block) => self.block_body(block, name, span),
            Body::Intrinsic(_) | Body::Extern(_) => self.wrapper_body(span).into_iter().collect(),
        }
    }

    /// Without a result type, `-> value` may still call or assign for the effect. With one, it may still panic.
    fn value_body(&mut self, value: &Expr) -> Checked<ir::Stmt> {
        let acts = matches!(
            value.kind,
            ExprKind::Call { .. } | ExprKind::Binary { operator: Operator::Assign | Operator::Update(_), .. }
        );
        let result = self.frame.result;
        if !acts {
            return self.return_statement(value.span, Some(value));
        }
        let lowered = self.expr(value, Some(result).filter(|&result| result != Ok(Type::UNIT)))?;
        if result == Ok(Type::UNIT) || self.context.dead_ends.contains(&value.span) {
            return Ok(effect(lowered));
        }
        Ok(ir::Stmt::Return(Some(self.conform(value, lowered, result)?)))
    }

    fn block_body(&mut self, block: Block, name: Option<Name>, span: Span) -> ir::Block {
        let body = self.statements(block);
        let flow = Flow { ast: self.ast, dead_ends: &self.context.dead_ends };
        if let Ok(result) = self.frame.result
            && result != Type::UNIT
            && flow.can_reach_end(block)
        {
            let name = name.map_or("this closure".into(), |name| format!("`{}`", self.spelling(name.symbol)));
            let result = self.type_name(result);
            let message = format!("{name} must return `{result}`, but can reach its end without a `return`");
            let hint = "end it with a `return`, or with an `if` and `else` whose branches all return";
            self.reporter.error_with_hint(span, message, hint);
        }
        body
    }

    /// An intrinsic needs code of its own only to be a value.
    fn wrapper_body(&mut self, span: Span) -> Checked<ir::Stmt> {
        let intrinsic = self.current_function().and_then(|id| self.function(id).intrinsic).ok_or(Reported)?;
        let args = ir::read_params(&self.frame.locals, span).collect();
        let value = self.intrinsic(intrinsic, args, self.frame.result?, span);
        Ok(if value.ty == Type::UNIT { effect(value) } else { ir::Stmt::Return(Some(value)) })
    }

    /// Declares a variable in the innermost scope.
    pub(super) fn declare(&mut self, name: Name, ty: Checked<Type>) -> LocalId {
        self.frame.variable_count += 1;
        if self.frame.variable_count == Limit::Variables.most() + 1 {
            self.reporter.report(Limit::Variables.diagnostic(name.span));
        }
        self.bind_variable(name, ty)
    }

    pub(super) fn bind_variable(&mut self, name: Name, ty: Checked<Type>) -> LocalId {
        let local = self.frame.new_local(self.spelling(name.symbol), ty.unwrap_or(Type::INT));
        let variable = Variable { name, ty, depth: self.enclosing.len(), local };
        if let Some(&earlier) = self.scopes.declare(name.symbol, variable) {
            self.reporter.report(self.duplicate(name, earlier.name.span, "block"));
            // Later uses may mean either.
            let ty = if ty == earlier.ty { ty } else { Err(Reported) };
            self.scopes.declare(name.symbol, Variable { ty, ..earlier });
        }
        local
    }

    /// Makes `setup` evaluate `expr` into a temporary, and leaves a read of that in its place. A literal stays.
    pub(super) fn pin(&mut self, expr: &mut ir::Expr, setup: &mut ir::Block) {
        if !matches!(expr.kind, ir::ExprKind::Int(_) | ir::ExprKind::Str(_)) {
            let local = self.frame.new_local("<temporary>", expr.ty);
            let read = node(ir::ExprKind::Local(local), expr.ty, expr.span);
            setup.push(ir::Stmt::Let(local, std::mem::replace(expr, read)));
        }
    }
}
