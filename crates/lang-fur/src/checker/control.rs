//! `if`, `for` and `switch`.

use fourge_ir::{BinaryOp, Comparison, Type};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Id, Run, check_all};
use rustc_hash::FxHashMap;

use super::constants::constant;
use super::{Checker, node};
use crate::ast::{self, Arm, ExprId};
use crate::typed::{Block, Case, Expr, ExprKind, LocalId, Root, Stmt, Value};
use crate::types::TypeExt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Breakable {
    Loop,
    Switch { has_break: bool },
}

/// The variable that holds what a switch chooses by, if it has such a value.
type Subject = Option<Checked<LocalId>>;

impl Checker<'_> {
    /// Checks a statement in the scope of its heading's first clause, which it is given as a block that it may change.
    pub(super) fn after(
        &mut self,
        init: Option<Id<ast::Stmt>>,
        check: impl FnOnce(&mut Self, &mut Block) -> Checked<Stmt>,
    ) -> Checked<Stmt> {
        self.scoped(|checker| {
            let mut setup = checker.clause(init);
            let statement = check(checker, &mut setup)?;
            if setup.is_empty() {
                return Ok(statement);
            }
            setup.push(statement);
            Ok(Stmt::Block(setup))
        })
    }

    fn clause(&mut self, clause: Option<Id<ast::Stmt>>) -> Block {
        self.statements(clause.map(|clause| self.ast[clause]).as_slice())
    }

    pub(super) fn if_statement(&mut self, arms: Run<Arm>, otherwise: Option<ast::Block>) -> Checked<Stmt> {
        let arms = check_all(self.ast[arms].iter().map(|arm| {
            let (condition, body) = (self.value_as(arm.condition, Ok(Type::BOOL)), self.block(arm.body));
            Ok((condition?, body))
        }));
        let otherwise = otherwise.map(|block| self.block(block)).unwrap_or_default();
        Ok(Stmt::If { arms: arms?, otherwise })
    }

    pub(super) fn for_statement(
        &mut self,
        setup: &mut Block,
        condition: Option<ExprId>,
        step: Option<Id<ast::Stmt>>,
        body: ast::Block,
    ) -> Checked<Stmt> {
        let always = || Ok(constant(Value::Bool(true), Type::BOOL, Span::default()));
        let condition = condition.map_or_else(always, |condition| self.value_as(condition, Ok(Type::BOOL)));
        let (step, body_start) = (self.clause(step), self.frame.clock);
        self.frame.breakables.push(Breakable::Loop);
        let body = self.block(body);
        self.frame.breakables.pop();
        let condition = condition?;
        let counts =
            matches!(setup[..], [Stmt::Let(counter, _)] if self.counts(counter, &condition, &step, body_start));
        Ok(match (setup.pop_if(|_| counts), condition) {
            (Some(Stmt::Let(counter, start)), Expr { kind: ExprKind::Compare(comparison, _, end), .. }) => {
                Stmt::Count { counter, start, end, inclusive: comparison == Comparison::LessOrEqual, body }
            }
            (_, condition) => Stmt::Loop { condition, body, step },
        })
    }

    /// Whether the loop is `counter < end; counter++`, with a body that changes neither.
    fn counts(&self, counter: LocalId, condition: &Expr, step: &[Stmt], body_start: u32) -> bool {
        let (ExprKind::Compare(comparison, tested, end), [Stmt::Update(target, next)]) = (&condition.kind, step) else {
            return false;
        };
        let adds_one = matches!(&next.kind, ExprKind::Binary(BinaryOp::Add, _, _, by) if by.known_int() == Some(1));
        // Past the greatest value the counter wraps, and the loop goes on.
        let stops = match comparison {
            Comparison::LessOrEqual => end.known_int().is_some_and(|last| last < end.ty.range().1),
            other => *other == Comparison::Less,
        };
        let is_written = |root| self.frame.last_write.get(&root).is_some_and(|&time| time > body_start);
        let mut may_change = |part: &ExprKind| match *part {
            ExprKind::Variable(root @ Root::Local(local)) => local == counter || is_written(root),
            ExprKind::Variable(global) => is_written(global) || self.frame.last_call > body_start,
            ExprKind::Call(..) | ExprKind::Host(..) => true,
            _ => false,
        };
        let is_counter = tested.is_local(counter) && target.is_local(counter) && !is_written(Root::Local(counter));
        is_counter && adds_one && stops && !end.any(&mut may_change)
    }

    pub(super) fn is_in_loop(&self) -> bool {
        self.frame.breakables.contains(&Breakable::Loop)
    }

    pub(super) fn break_statement(&mut self, span: Span) -> Checked<Stmt> {
        match self.frame.breakables.last_mut() {
            Some(Breakable::Switch { has_break }) => *has_break = true,
            Some(Breakable::Loop) => {}
            None => return Err(self.reporter.error(span, "`break` is allowed only inside a loop or a `switch`")),
        }
        Ok(Stmt::Break)
    }

    pub(super) fn continue_statement(&mut self, span: Span) -> Checked<Stmt> {
        match self.is_in_loop() {
            true => Ok(Stmt::Continue),
            false => Err(self.reporter.error(span, "`continue` is allowed only inside a loop")),
        }
    }

    pub(super) fn switch(&mut self, setup: &mut Block, value: Option<ExprId>, cases: Run<ast::Case>) -> Checked<Stmt> {
        let subject = value.map(|value| {
            let value = self.value(value, None)?;
            let local = self.frame.add_local("subject", value.ty);
            setup.push(Stmt::Let(local, value));
            Ok(local)
        });
        let cases = &self.ast[cases];
        let mut defaults = cases.iter().filter(|case| self.ast[case.values].is_empty()).map(|case| case.keyword);
        if let (Some(first), Some(second)) = (defaults.next(), defaults.next()) {
            self.repeated(first, second, "this `switch` already has a `default`");
        }
        if let Some(&ast::Stmt::Fallthrough(span)) = cases.last().and_then(|last| self.ast[last.body].last()) {
            self.reporter.error(span, "the last case has nothing to fall through to");
        }
        let mut seen = FxHashMap::default();
        self.frame.breakables.push(Breakable::Switch { has_break: false });
        let cases = check_all(cases.iter().map(|case| {
            let tests = check_all(self.ast[case.values].iter().map(|&value| self.case_test(subject, value, &mut seen)));
            let (body, falls_through) = match &self.ast[case.body] {
                [body @ .., ast::Stmt::Fallthrough(_)] => (body, true),
                [body @ .., ast::Stmt::Break(_)] | body => (body, false),
            };
            let body = self.scoped(|checker| checker.statements(body));
            Ok(Case { tests: tests?, body, falls_through })
        }));
        let has_break = self.frame.breakables.pop() == Some(Breakable::Switch { has_break: true });
        Ok(Stmt::Switch { cases: cases?, has_break })
    }

    /// `seen` has the constants of the earlier cases, by whether they are floats and by their bits.
    fn case_test(&mut self, subject: Subject, value: ExprId, seen: &mut FxHashMap<(bool, u64), Span>) -> Checked<Expr> {
        let Some(subject) = subject else { return self.value_as(value, Ok(Type::BOOL)) };
        let ty = subject.map(|subject| self.frame.locals[subject.0].ty);
        let value = self.value(value, Some(ty))?;
        let span = value.span;
        let value = if value.ty.is_number() && ty?.is_number() { value } else { self.convert(value, ty?)? };
        let subject = node(ExprKind::Variable(Root::Local(subject?)), ty?, span);
        let test = self.compare(Comparison::Equal, span, subject, value)?;
        let ExprKind::Compare(_, _, value) = &test.kind else { return Ok(test) };
        let key = match value.constant().map(|constant| constant.value) {
            Some(Value::Int(value)) => (false, value as u64),
            Some(Value::Float(value)) => (true, value.to_bits()),
            _ => return Ok(test),
        };
        if let Some(first) = seen.insert(key, span) {
            self.repeated(first, span, &format!("this `switch` already has a case for `{}`", self.quote(span)));
        }
        Ok(test)
    }

    fn repeated(&mut self, first: Span, second: Span, message: &str) {
        self.reporter.report(Diagnostic::error(second, message).with_label(first, "the first is here"));
    }
}
