//! Turns a chain of tests of one int local against constants into a jump table.

use fourge_bytecode::{JumpTable, Label, Type};
use fourge_ir::{self as ir, Block, Comparison, Expr, ExprKind, LocalId, Stmt};

use super::FunctionCompiler;
use super::locals::Home;
use crate::value::Value;

/// A few tests are as quick as a table.
const FEWEST_ARMS: usize = 4;

/// The most entries that a table for this many constants may have. The allowance covers character codes.
fn longest_table(constants: usize) -> u64 {
    128 + 4 * constants as u64
}

pub(super) struct Switch {
    subject: LocalId,
    /// How many of the leading arms the table covers.
    arms: usize,
    /// Each constant with the number of its arm, in the order of the tests.
    cases: Vec<(i64, usize)>,
    lowest: i64,
    highest: i64,
}

impl FunctionCompiler<'_, '_> {
    /// Covers as many leading arms as make a dense table.
    pub(super) fn plan_switch(&self, arms: &[(Expr, Block)]) -> Option<Switch> {
        if arms.len() < FEWEST_ARMS {
            return None;
        }
        let (mut subject, mut constants, mut cases) = (None, Vec::new(), Vec::new());
        let (mut lowest, mut highest) = (i64::MAX, i64::MIN);
        let mut best = None;
        for (arm, (condition, _)) in arms.iter().enumerate() {
            if self.gather_constants(condition, &mut subject, &mut constants).is_none() {
                break;
            }
            for constant in constants.drain(..) {
                (lowest, highest) = (lowest.min(constant), highest.max(constant));
                cases.push((constant, arm));
            }
            if arm + 1 >= FEWEST_ARMS && highest.abs_diff(lowest) < longest_table(cases.len()) {
                best = Some((arm + 1, lowest, highest));
            }
        }
        let (arms, lowest, highest) = best?;
        cases.retain(|&(_, arm)| arm < arms);
        Some(Switch { subject: subject?, arms, cases, lowest, highest })
    }

    /// Succeeds if the condition does nothing but ask whether the subject is one of some constants.
    fn gather_constants(&self, condition: &Expr, subject: &mut Option<LocalId>, found: &mut Vec<i64>) -> Option<()> {
        match &condition.kind {
            ExprKind::Or(a, b) => {
                self.gather_constants(a, subject, found)?;
                self.gather_constants(b, subject, found)
            }
            ExprKind::Compare(Comparison::Equal, a, b) if a.ty == ir::Type::INT => {
                let (tested, constant) = match (self.known_int(a), self.known_int(b)) {
                    (None, Some(constant)) => (a, constant),
                    (Some(constant), None) => (b, constant),
                    _ => return None,
                };
                let ExprKind::Local(local) = tested.kind else { return None };
                (*subject.get_or_insert(local) == local).then(|| found.push(constant))
            }
            _ => None,
        }
    }

    /// The value of a literal or a named constant, found without emitting anything.
    fn known_int(&self, expr: &Expr) -> Option<i64> {
        let value = match &expr.kind {
            ExprKind::Int(value) => return Some(*value),
            ExprKind::Unary(ir::UnaryOp::Negate, operand) => return self.known_int(operand).map(i64::wrapping_neg),
            ExprKind::Global(global) => self.tables.constant(*global)?,
            ExprKind::Local(local) if let Home::Value(value) = self.home(*local) => value,
            _ => return None,
        };
        if let Value::Scalar(bits) = value { Some(bits as i64) } else { None }
    }

    /// What the table does not cover comes first, where the instruction falls through to.
    pub(super) fn switch(&mut self, switch: &Switch, arms: &[(Expr, Block)], otherwise: &[Stmt], end: Label) {
        let (covered, rest) = arms.split_at(switch.arms);
        let default = self.code.label();
        let labels: Vec<_> = covered.iter().map(|_| self.code.label()).collect();
        let mut targets = vec![default; switch.highest.abs_diff(switch.lowest) as usize + 1];
        // Backwards, so that the first arm to test for a constant gets it.
        for &(constant, arm) in switch.cases.iter().rev() {
            let direct = self.only_jumps_to(&covered[arm].1, end);
            targets[constant.abs_diff(switch.lowest) as usize] = direct.unwrap_or(labels[arm]);
        }

        let out = self.temporary(Type::INT);
        let subject = self.read_local(switch.subject, out);
        let subject = self.in_register(subject, Type::INT);
        self.code.switch(subject, JumpTable { first: switch.lowest, targets });
        self.registers.release(out.mark);

        self.code.bind(default);
        self.if_chain(rest, otherwise, end);
        for ((_, body), label) in covered.iter().zip(labels) {
            self.code.jump(end);
            self.code.bind(label);
            self.block(body, Some(end));
        }
    }
}
