//! Statements.

use fourge_ir::{self as ir, BinaryOp, Builtin, LocalId, Type};
use fourge_source::Span;
use fourge_syntax::{Checked, Name, Reported, check_all};

use super::assignments::reread;
use super::builtins::effect;
use super::operators::binary_node;
use super::{Checker, Wanted, builtin, node, type_of};
use crate::ast::{Arm, Block, Expr, ExprKind, Operator, Stmt, Variable};

/// A loop's variables and its body.
struct Pass {
    element: LocalId,
    key: Option<LocalId>,
    body: ir::Block,
}

impl Checker<'_> {
    /// Lowers statements in the current scope.
    pub(super) fn statements(&mut self, block: Block) -> ir::Block {
        let statements = &self.ast[block];
        let mut lowered = Vec::with_capacity(statements.len());
        lowered.extend(statements.iter().filter_map(|statement| self.statement(statement).ok()));
        lowered
    }

    fn block(&mut self, block: Block) -> ir::Block {
        self.scopes.open();
        let lowered = self.statements(block);
        self.scopes.close();
        lowered
    }

    pub(super) fn statement(&mut self, statement: &Stmt) -> Checked<ir::Stmt> {
        let ast = self.ast;
        match *statement {
            Stmt::Declare(variable) => {
                let declared = variable.ty.map(|ty| self.resolve_type(ty));
                self.context.declaring.push(variable.name.symbol);
                let value = self.initial_value(variable, declared);
                self.context.declaring.pop();
                Ok(ir::Stmt::Let(self.declare(variable.name, declared.unwrap_or(type_of(&value))), value?))
            }
            Stmt::If { arms, otherwise } => self.if_statement(&ast[arms], otherwise),
            Stmt::While { condition, body } => {
                let (condition, body) = (self.expect(&ast[condition], Ok(Type::BOOL)), self.loop_body(body));
                Ok(ir::Stmt::While { condition: condition?, body, step: Vec::new() })
            }
            Stmt::For { element, key, collection, body } => match ast[collection].kind {
                ExprKind::Binary { operator: Operator::Range { inclusive }, left, right, .. } => {
                    self.for_range((element, key), [&ast[left], &ast[right]], inclusive, body)
                }
                _ => self.for_each((element, key), &ast[collection], body),
            },
            Stmt::Break(span) => self.jump(ir::Stmt::Break, span),
            Stmt::Continue(span) => self.jump(ir::Stmt::Continue, span),
            Stmt::Return(span, value) => self.return_statement(span, value.map(|value| &ast[value])),
            Stmt::Print(span, value) => {
                let value = match value {
                    Some(value) => self.value(&ast[value], None)?,
                    None => self.zero_state(Type::STR, span),
                };
                Ok(ir::Stmt::Expr(builtin(Builtin::Print, vec![value], Type::UNIT, span)))
            }
            Stmt::Delete(target) => self.delete(&ast[target]).map(ir::Stmt::Expr),
            Stmt::Expr(expr) => self.expr(&ast[expr], None).map(effect),
            Stmt::Broken => Err(Reported),
        }
    }

    pub(super) fn initial_value(&mut self, variable: Variable, declared: Wanted) -> Checked<ir::Expr> {
        match (variable.value.map(|value| &self.ast[value]), declared) {
            (Some(value), Some(ty)) => self.expect(value, ty),
            (Some(value), None) => self.value(value, None),
            (None, ty) => Ok(self.zero_state(ty.expect("a variable has a type or a value")?, variable.name.span)),
        }
    }

    fn if_statement(&mut self, arms: &[Arm], otherwise: Option<Block>) -> Checked<ir::Stmt> {
        let arms = check_all(arms.iter().map(|arm| {
            let (condition, body) = (self.expect(&self.ast[arm.condition], Ok(Type::BOOL)), self.block(arm.body));
            Ok((condition?, body))
        }));
        let otherwise = otherwise.map(|block| self.block(block)).unwrap_or_default();
        Ok(ir::Stmt::If { arms: arms?, otherwise })
    }

    fn loop_body(&mut self, body: Block) -> ir::Block {
        self.frame.loops += 1;
        let body = self.block(body);
        self.frame.loops -= 1;
        body
    }

    fn pass(&mut self, (element, key): (Name, Option<Name>), types: Checked<(Type, Type)>, body: Block) -> Pass {
        self.scopes.open();
        let element = self.declare(element, types.map(|(_, element)| element));
        let key = key.map(|name| self.declare(name, types.map(|(key, _)| key)));
        let body = self.loop_body(body);
        self.scopes.close();
        Pass { element, key, body }
    }

    fn for_range(
        &mut self,
        variables: (Name, Option<Name>),
        bounds: [&Expr; 2],
        inclusive: bool,
        body: Block,
    ) -> Checked<ir::Stmt> {
        let [start, end] = bounds.map(|bound| self.expect(bound, Ok(Type::INT)));
        let Pass { element: variable, key, mut body } = self.pass(variables, Ok((Type::INT, Type::INT)), body);
        let (mut start, end) = (start?, end?);
        let Some(key) = key else {
            return Ok(ir::Stmt::ForRange { variable, start, end, inclusive, body });
        };
        // The index is how far the number is from the start.
        let (mut block, span) = (Vec::new(), start.span);
        self.pin(&mut start, &mut block);
        let number = node(ir::ExprKind::Local(variable), Type::INT, span);
        body.insert(0, ir::Stmt::Let(key, binary_node(BinaryOp::Subtract, number, reread(&start), Type::INT, span)));
        block.push(ir::Stmt::ForRange { variable, start, end, inclusive, body });
        Ok(ir::Stmt::Block(block))
    }

    fn for_each(&mut self, variables: (Name, Option<Name>), syntax: &Expr, body: Block) -> Checked<ir::Stmt> {
        let collection = self.value(syntax, None);
        let types = type_of(&collection).and_then(|ty| {
            self.key_and_element(ty).ok_or_else(|| {
                let hint = match ty {
                    Type::INT => format!("to count, write a range: `0..{}`", self.quote(syntax.span)),
                    _ => "`for` goes over a list, a string, a dictionary or a range".into(),
                };
                self.reporter.error_with_hint(syntax.span, format!("cannot loop over `{}`", self.type_name(ty)), hint)
            })
        });
        let Pass { element, key, body } = self.pass(variables, types, body);
        Ok(ir::Stmt::ForEach { element, key, collection: collection?, body })
    }

    fn jump(&mut self, jump: ir::Stmt, span: Span) -> Checked<ir::Stmt> {
        if self.frame.loops == 0 {
            return Err(self.reporter.error(span, format!("`{}` is allowed only inside a loop", self.quote(span))));
        }
        Ok(jump)
    }

    pub(super) fn return_statement(&mut self, span: Span, value: Option<&Expr>) -> Checked<ir::Stmt> {
        match (self.frame.result, value) {
            (Ok(Type::UNIT), None) => Ok(ir::Stmt::Return(None)),
            (Ok(Type::UNIT), Some(value)) => {
                let ty = if self.needs_context(value) { None } else { Some(self.value(value, None)?.ty) };
                let ty = ty.map_or("…".into(), |ty| self.type_name(ty));
                let hint = format!("write `: {ty}` after the function's parameters");
                let message = "this function has no result type, so it cannot return a value";
                Err(self.reporter.error_with_hint(value.span, message, hint))
            }
            (result, Some(value)) => Ok(ir::Stmt::Return(Some(self.expect(value, result)?))),
            (result, None) => {
                let message = format!("this `return` needs a value of type `{}`", self.type_name(result?));
                Err(self.reporter.error(span, message))
            }
        }
    }
}
