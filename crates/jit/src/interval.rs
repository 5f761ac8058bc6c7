//! Interval arithmetic: the ints that an operation can give, from those that its operands can be.

use fourge_bytecode::{BinaryOp, Cond};

use crate::graph::Test;

/// Both ends are included. They are wide enough for a result that would wrap.
#[derive(Clone, Copy, PartialEq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    pub const ANY: Interval = Interval::signed(64);
    pub const NON_NEGATIVE: Interval = Interval::up_to(i64::MAX as i128);

    pub const fn signed(bits: u32) -> Interval {
        Interval { low: -(1 << (bits - 1)), high: (1 << (bits - 1)) - 1 }
    }

    pub const fn up_to(high: i128) -> Interval {
        Interval { low: 0, high }
    }

    pub fn only(value: i64) -> Interval {
        Interval { low: value.into(), high: value.into() }
    }

    pub fn contains(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn union(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Only code that never runs could have an empty one, so there it is left as it was.
    pub fn intersection(self, other: Interval) -> Interval {
        let common = Interval { low: self.low.max(other.low), high: self.high.min(other.high) };
        if common.low <= common.high { common } else { self }
    }

    pub fn wrapped(self) -> Interval {
        if Interval::ANY.contains(self) { self } else { Interval::ANY }
    }

    /// For an operation whose extremes are at its operands' ends.
    pub fn combine(self, other: Interval, operation: fn(i128, i128) -> i128) -> Interval {
        let ends = [self.low, self.high].map(|a| [other.low, other.high].map(|b| operation(a, b)));
        let ends = ends.as_flattened().iter().map(|&end| Interval { low: end, high: end });
        ends.reduce(Interval::union).expect("there are four")
    }

    /// Before it wraps. `None` if nothing is known of it.
    pub fn result(op: BinaryOp, a: Interval, b: Interval) -> Option<Interval> {
        let magnitude = |it: Interval| it.high.max(-it.low);
        Some(match op {
            BinaryOp::AddInt => a.combine(b, |a, b| a + b),
            BinaryOp::SubInt => a.combine(b, |a, b| a - b),
            BinaryOp::MulInt => a.combine(b, |a, b| a * b),
            BinaryOp::MinInt => a.combine(b, i128::min),
            BinaryOp::MaxInt => a.combine(b, i128::max),
            BinaryOp::DivInt if b.low > 0 => a.combine(b, |a, b| a / b),
            BinaryOp::DivInt if b.low == 0 => a.union(Interval::up_to(0)),
            BinaryOp::DivInt => Interval { low: -magnitude(a), high: magnitude(a) },
            BinaryOp::RemInt => {
                let most = (magnitude(b) - 1).max(0);
                Interval { low: a.low.clamp(-most, 0), high: a.high.clamp(0, most) }
            }
            BinaryOp::Shr => a.union(Interval::up_to(0)),
            BinaryOp::And => Interval::up_to([a, b].iter().filter(|it| it.low >= 0).map(|it| it.high).min()?),
            BinaryOp::Or | BinaryOp::Xor if a.low >= 0 && b.low >= 0 => {
                Interval::up_to((a.high.max(b.high) as u128 + 1).next_power_of_two() as i128 - 1)
            }
            BinaryOp::Or | BinaryOp::Xor => {
                let size = (a.union(b).high.max(!a.union(b).low) as u128 + 1).next_power_of_two() as i128;
                Interval { low: -size, high: size - 1 }
            }
            _ => return None,
        })
    }

    /// Of an operator that wraps.
    pub fn after(op: BinaryOp, a: Interval, b: Interval) -> Interval {
        Interval::result(op, a, b).map_or(Interval::ANY, Interval::wrapped)
    }

    /// The ints that can pass this test against one in `bound`.
    pub fn passing(test: Test, bound: Interval) -> Interval {
        match test {
            Test::Is(Cond::Lt) => Interval { high: bound.high - 1, ..Interval::ANY },
            Test::Is(Cond::Le) => Interval { high: bound.high, ..Interval::ANY },
            Test::Is(Cond::Gt) => Interval { low: bound.low + 1, ..Interval::ANY },
            Test::Is(Cond::Ge) => Interval { low: bound.low, ..Interval::ANY },
            Test::Within if bound.low >= 0 => Interval::up_to(bound.high - 1),
            _ => Interval::ANY,
        }
    }
}
