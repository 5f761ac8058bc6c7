//! Precedence climbing, within the limits on chains.

use fourge_source::Span;

use crate::{Checked, Depth, Limit, Reported};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
}

/// A row of a language's table of infix operators.
#[derive(Clone, Copy, Debug)]
pub struct Infix<O> {
    pub operator: O,
    /// Higher levels bind tighter.
    pub level: u8,
    pub associativity: Associativity,
}

/// What [`climb`] needs from a language's parser, and the checks of limits that every parser makes.
pub trait Grammar {
    type Expr;
    type Operator;

    /// Parses whatever binds tighter than every infix operator.
    fn operand(&mut self) -> Checked<Self::Expr>;

    /// The operator at the cursor, if the expression goes on with one.
    fn peek_infix(&self) -> Option<Infix<Self::Operator>>;

    /// Moves past that operator.
    fn take_infix(&mut self) -> Checked<Span>;

    fn combine(&mut self, operator: Self::Operator, at: Span, left: Self::Expr, right: Self::Expr) -> Self::Expr;

    fn depth(&mut self) -> &mut Depth;

    /// Reports that the program passes a limit at the cursor.
    fn exceed(&mut self, limit: Limit) -> Reported;

    fn within(&mut self, outcome: Result<(), Limit>) -> Checked<()> {
        outcome.map_err(|limit| self.exceed(limit))
    }

    fn nested<T>(&mut self, what: Limit, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.depth().enter(what).map_err(|limit| self.exceed(limit))?;
        let parsed = parse(self);
        self.depth().leave(what);
        parsed
    }

    /// Parses a construct whose own level is not nesting to its writer: a function's body, or the parentheses of a call
    /// that is a statement. It must not recur without a level that does count.
    fn uncounted<T>(&mut self, what: Limit, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.depth().waive(what);
        let parsed = parse(self);
        self.depth().end_waiver(what);
        parsed
    }

    /// Counts one more node on top of the current chain.
    fn count_link(&mut self) -> Checked<()> {
        self.depth().link().map_err(|limit| self.exceed(limit))
    }
}

/// Parses an expression whose operators are all of level `lowest` or above.
pub fn climb<G: Grammar>(grammar: &mut G, lowest: u8) -> Checked<G::Expr> {
    let chain = grammar.depth().begin_chain();
    let mut left = grammar.operand()?;
    let (mut level, mut terms) = (u8::MAX, 1);
    while let Some(infix) = grammar.peek_infix().filter(|infix| infix.level >= lowest) {
        terms = if infix.level == level { terms + 1 } else { 2 };
        level = infix.level;
        grammar.within(Limit::Terms.check(terms))?;
        let at = grammar.take_infix()?;
        let right = match infix.associativity {
            Associativity::Left => climb(grammar, level + 1)?,
            Associativity::Right => grammar.nested(Limit::Terms, |grammar| climb(grammar, level))?,
        };
        grammar.count_link()?;
        left = grammar.combine(infix.operator, at, left, right);
    }
    grammar.depth().end_chain(chain);
    Ok(left)
}
