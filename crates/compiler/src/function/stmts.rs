//! Statements.
//!
//! Where a `next` label is passed, control goes on to it once the statement is done. Jumping there directly saves a
//! jump to a jump.

use fourge_bytecode::{Instr, Label};
use fourge_ir::{self as ir, Block, Expr, Stmt};

use super::FunctionCompiler;

impl FunctionCompiler<'_, '_> {
    pub(super) fn block(&mut self, stmts: &[Stmt], next: Option<Label>) {
        let mark = self.registers.mark();
        self.stmts(stmts, next);
        self.registers.release(mark);
    }

    /// Leaves their locals in scope.
    pub(super) fn stmts(&mut self, stmts: &[Stmt], next: Option<Label>) {
        for (index, stmt) in stmts.iter().enumerate() {
            if !self.code.is_reachable() {
                break;
            }
            self.stmt(stmt, next.filter(|_| index + 1 == stmts.len()));
        }
    }

    fn stmt(&mut self, stmt: &Stmt, next: Option<Label>) {
        let mark = self.registers.mark();
        match stmt {
            Stmt::Let(local, init) => return self.let_stmt(*local, init),
            Stmt::InitGlobal(global, init) => self.init_global(*global, init),
            Stmt::Expr(expr) => {
                if self.edit_draft(expr).is_none() {
                    self.eval(expr, None);
                }
            }
            Stmt::Block(stmts) => self.stmts(stmts, next),
            Stmt::If { arms, otherwise } => self.ending_at(next, |it, end| it.if_stmt(arms, otherwise, end)),
            Stmt::While { condition, body, step } => {
                self.ending_at(next, |it, exit| it.while_loop(condition, body, step, exit));
            }
            Stmt::ForRange { variable, start, end, inclusive, body } => {
                self.ending_at(next, |it, exit| it.range_loop(*variable, [start, end], *inclusive, body, exit));
            }
            Stmt::ForEach { element, key, collection, body } => {
                self.ending_at(next, |it, exit| it.each_loop(*element, *key, collection, body, exit));
            }
            Stmt::Break | Stmt::Continue => {
                self.code.jump(self.loop_jump_target(stmt).expect("`break` and `continue` are inside a loop"));
            }
            Stmt::Return(value) => self.return_value(value.as_ref()),
        }
        self.registers.release(mark);
    }

    /// Compiles a statement that needs a label for its end.
    fn ending_at(&mut self, next: Option<Label>, compile: impl FnOnce(&mut Self, Label)) {
        let end = next.unwrap_or_else(|| self.code.label());
        compile(self, end);
        if next.is_none() {
            self.code.bind(end);
        }
    }

    fn init_global(&mut self, global: ir::GlobalId, init: &Expr) {
        let value = self.store_global(global, init);
        if value.is_constant() && self.survey.is_ready(global) {
            self.tables.set_constant(global, value);
        }
    }

    pub(super) fn return_value(&mut self, value: Option<&Expr>) {
        let src = match value {
            Some(value) => self.eval_to_register(value),
            None => self.registers.unit(),
        };
        self.release_frame();
        self.tell_profiler(Instr::ProfileLeave {});
        self.code.emit(Instr::Return { src });
    }

    fn if_stmt(&mut self, arms: &[(Expr, Block)], otherwise: &[Stmt], end: Label) {
        match self.plan_switch(arms) {
            Some(switch) => self.switch(&switch, arms, otherwise, end),
            None => self.if_chain(arms, otherwise, end),
        }
    }

    pub(super) fn if_chain(&mut self, arms: &[(Expr, Block)], otherwise: &[Stmt], end: Label) {
        for (index, (condition, body)) in arms.iter().enumerate() {
            if let Some(target) = self.only_jumps_to(body, end) {
                self.branch(condition, true, target);
            } else if index + 1 == arms.len() && otherwise.is_empty() {
                self.branch(condition, false, end);
                self.block(body, Some(end));
            } else {
                let next_arm = self.code.label();
                self.branch(condition, false, next_arm);
                self.block(body, Some(end));
                self.code.jump(end);
                self.code.bind(next_arm);
            }
        }
        self.block(otherwise, Some(end));
    }

    /// Where an arm leads, if it does nothing else.
    pub(super) fn only_jumps_to(&self, body: &[Stmt], end: Label) -> Option<Label> {
        match body {
            [] => Some(end),
            [only] => self.loop_jump_target(only),
            _ => None,
        }
    }
}
