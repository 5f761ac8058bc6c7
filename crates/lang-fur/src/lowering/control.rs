//! Loops and switches.
//!
//! What can be left early becomes a loop of one pass. The IR leaves one loop at a time, so a jump that has further to
//! go sets a flag, which is tested just outside.

use fourge_ir::{self as ir, Comparison, ExprKind, Place, Stmt, Type};

use super::storage::Slot;
use super::{Lowering, compare, int, node, store, truth, when};
use crate::typed::{self, Case, Expr, LocalId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Loop,
    Switch,
    /// All of a proc but its deferred calls.
    Body,
}

#[derive(Clone, Copy)]
pub enum Exit {
    Continue,
    Return,
}

/// A loop of the IR around the current statement.
pub struct Enclosure {
    kind: Kind,
    /// Indexed by the exits that pass through it.
    flags: [Option<ir::LocalId>; 2],
}

impl Lowering<'_> {
    pub(super) fn leave(&mut self, exit: Exit, out: &mut ir::Block) {
        let innermost = self.frame.enclosures.len() - 1;
        match (self.frame.enclosures[innermost].kind, exit) {
            (Kind::Loop, Exit::Continue) => out.push(Stmt::Continue),
            (Kind::Body, _) => out.push(Stmt::Break),
            _ => {
                let flag = self.frame.enclosures[innermost].flags[exit as usize];
                let flag = flag.unwrap_or_else(|| self.add_local("leaving", Type::BOOL));
                self.frame.enclosures[innermost].flags[exit as usize] = Some(flag);
                out.extend([store(Place::Local(flag), truth(true, self.frame.span)), Stmt::Break]);
            }
        }
    }

    /// Adds the loop that `lower` makes, and sends on the jumps that pass through it.
    fn enclose(&mut self, kind: Kind, out: &mut ir::Block, lower: impl FnOnce(&mut Self) -> Stmt) {
        self.frame.enclosures.push(Enclosure { kind, flags: [None; 2] });
        let (statement, span) = (lower(self), self.frame.span);
        let flags = self.frame.enclosures.pop().map(|enclosure| enclosure.flags).unwrap_or_default();
        out.extend(flags.iter().flatten().map(|&flag| Stmt::Let(flag, truth(false, span))));
        out.push(statement);
        for exit in [Exit::Continue, Exit::Return] {
            if let Some(flag) = flags[exit as usize] {
                let mut onward = ir::Block::new();
                self.leave(exit, &mut onward);
                out.push(when(self.read(flag, span), onward));
            }
        }
    }

    pub(super) fn once(&mut self, kind: Kind, out: &mut ir::Block, lower: impl FnOnce(&mut Self) -> ir::Block) {
        self.enclose(kind, out, |lowering| {
            let mut body = lower(lowering);
            body.push(Stmt::Break);
            Stmt::While { condition: truth(true, lowering.frame.span), body, step: Vec::new() }
        });
    }

    pub(super) fn while_loop(&mut self, test: &Expr, body: &[typed::Stmt], step: &[typed::Stmt], out: &mut ir::Block) {
        self.enclose(Kind::Loop, out, |lowering| Stmt::While {
            condition: lowering.scalar(test),
            body: lowering.block(body),
            step: lowering.block(step),
        });
    }

    pub(super) fn counting_loop(
        &mut self,
        counter: LocalId,
        bounds: [&Expr; 2],
        inclusive: bool,
        body: &[typed::Stmt],
        out: &mut ir::Block,
    ) {
        let [start, end] = bounds.map(|bound| self.scalar(bound));
        let (Slot::Whole(variable) | Slot::Split(variable)) = self.add_slot(counter);
        self.enclose(Kind::Loop, out, |it| Stmt::ForRange { variable, start, end, inclusive, body: it.block(body) });
    }

    pub(super) fn switch(&mut self, cases: &[Case], has_break: bool, out: &mut ir::Block) {
        if has_break {
            self.once(Kind::Switch, out, |lowering| lowering.cases(cases));
        } else {
            out.extend(self.cases(cases));
        }
    }

    /// One `If` chooses the case. Those that fall through, or are fallen into, follow it and are entered by number.
    fn cases(&mut self, cases: &[Case]) -> ir::Block {
        let span = self.frame.span;
        let next = cases.iter().any(|case| case.falls_through).then(|| self.add_local("case", Type::INT));
        let (mut arms, mut otherwise, mut chained) = (Vec::new(), ir::Block::new(), ir::Block::new());
        for (number, case) in cases.iter().enumerate() {
            let (test, mut body) = (self.any_of(&case.tests), self.block(&case.body));
            let is_chained = case.falls_through || (number > 0 && cases[number - 1].falls_through);
            if let Some(next) = next.filter(|_| is_chained) {
                let enter = |number: usize| store(Place::Local(next), int(number as i64, span));
                body.extend(case.falls_through.then(|| enter(number + 1)));
                let is_entered = compare(Comparison::Equal, self.read(next, span), int(number as i64, span));
                chained.push(when(is_entered, std::mem::replace(&mut body, vec![enter(number)])));
            }
            match test {
                Some(test) => arms.push((test, body)),
                None => otherwise = body,
            }
        }
        let start = next.map(|next| Stmt::Let(next, int(-1, span)));
        start.into_iter().chain([Stmt::If { arms, otherwise }]).chain(chained).collect()
    }

    /// A balanced tree, so that a long list is not a deep one.
    fn any_of(&mut self, tests: &[Expr]) -> Option<ir::Expr> {
        if tests.len() < 2 {
            return tests.first().map(|test| self.scalar(test));
        }
        let (first, second) = tests.split_at(tests.len() / 2);
        let either = ExprKind::Or(Box::new(self.any_of(first)?), Box::new(self.any_of(second)?));
        Some(node(either, Type::BOOL, tests[0].span))
    }
}
