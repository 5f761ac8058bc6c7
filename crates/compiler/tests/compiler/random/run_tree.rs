//! Runs a generated tree directly.

use crate::build::*;

/// The argument of each call that the function makes.
pub fn calls(function: &Function) -> Vec<i64> {
    let mut run = Run { locals: vec![0; function.locals.len()], calls: Vec::new() };
    run.block(&function.body);
    run.calls
}

struct Run {
    locals: Vec<i64>,
    calls: Vec<i64>,
}

#[derive(PartialEq)]
enum Leave {
    Break,
    Continue,
}

impl Run {
    fn block(&mut self, block: &[Stmt]) -> Option<Leave> {
        block.iter().find_map(|stmt| self.stmt(stmt))
    }

    fn stmt(&mut self, stmt: &Stmt) -> Option<Leave> {
        match stmt {
            Stmt::Let(id, value) => self.locals[id.0 as usize] = self.expr(value),
            Stmt::Expr(value) | Stmt::Return(Some(value)) => drop(self.expr(value)),
            Stmt::Block(block) => return self.block(block),
            Stmt::If { arms, otherwise } => {
                let taken = arms.iter().find(|(condition, _)| self.holds(condition));
                return self.block(taken.map_or(otherwise, |(_, body)| body));
            }
            Stmt::While { condition, body, step } => {
                while self.holds(condition) && self.block(body) != Some(Leave::Break) {
                    self.block(step);
                }
            }
            Stmt::ForRange { variable, start, end, inclusive, body } => {
                for value in self.expr(start)..self.expr(end) + i64::from(*inclusive) {
                    self.locals[variable.0 as usize] = value;
                    if self.block(body) == Some(Leave::Break) {
                        break;
                    }
                }
            }
            Stmt::Break => return Some(Leave::Break),
            Stmt::Continue => return Some(Leave::Continue),
            other => unreachable!("{other:?} is never generated"),
        }
        None
    }

    fn holds(&mut self, condition: &Expr) -> bool {
        self.expr(condition) != 0
    }

    fn expr(&mut self, expr: &Expr) -> i64 {
        match &expr.kind {
            ExprKind::Bool(value) => (*value).into(),
            ExprKind::Int(value) => *value,
            ExprKind::Local(id) => self.locals[id.0 as usize],
            ExprKind::Assign(place, value) if let Place::Local(id) = **place => {
                self.locals[id.0 as usize] = self.expr(value);
                self.locals[id.0 as usize]
            }
            ExprKind::Binary(Add, a, b) => self.expr(a).wrapping_add(self.expr(b)),
            ExprKind::Binary(Subtract, a, b) => self.expr(a).wrapping_sub(self.expr(b)),
            ExprKind::Binary(BitAnd, a, b) => self.expr(a) & self.expr(b),
            ExprKind::Compare(Equal, a, b) => (self.expr(a) == self.expr(b)).into(),
            ExprKind::Compare(Less, a, b) => (self.expr(a) < self.expr(b)).into(),
            ExprKind::Compare(GreaterOrEqual, a, b) => (self.expr(a) >= self.expr(b)).into(),
            ExprKind::And(a, b) => (self.holds(a) && self.holds(b)).into(),
            ExprKind::Or(a, b) => (self.holds(a) || self.holds(b)).into(),
            ExprKind::Unary(UnaryOp::Not, a) => (!self.holds(a)).into(),
            ExprKind::Convert(a) => self.holds(a).into(),
            ExprKind::Call(_, args) => {
                let value = self.expr(&args[0]);
                self.calls.push(value);
                value
            }
            ExprKind::Sequence(block, value) => {
                self.block(block);
                self.expr(value)
            }
            other => unreachable!("{other:?} is never generated"),
        }
    }
}
