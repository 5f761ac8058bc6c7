//! Integer division. By a constant it is a multiplication, as Granlund and Montgomery showed.

use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC};

use super::Lowering;
use crate::graph::Value;

/// For a divisor above 2 that is no power of two: the factor, less 2^64 if it is negative, and the shift after it.
fn reciprocal(divisor: u64) -> (i64, u32) {
    let factor = |shift: u32| (1u128 << (64 + shift)) / u128::from(divisor) + 1;
    let is_exact = |&shift: &u32| factor(shift) * u128::from(divisor) - (1u128 << (64 + shift)) <= 2 << shift;
    let shift = (0..divisor.ilog2()).find(is_exact).unwrap_or(divisor.ilog2());
    (factor(shift) as i64, shift)
}

impl Lowering<'_, '_> {
    fn constant_above_one(&self, value: Value) -> Option<u64> {
        self.graph.as_constant(value).filter(|&bits| bits as i64 > 1)
    }

    pub(super) fn quotient(&mut self, dividend: Value, divisor: Value) -> ir::Value {
        let (a, b) = (self.value(dividend), self.value(divisor));
        if let Some(divisor) = self.constant_above_one(divisor) {
            return self.quotient_by(a, divisor, self.ranges.is_non_negative(dividend));
        }
        // The machine's division traps on the one quotient that overflows.
        let by_minus_one = self.b.ins().icmp_imm_s(IntCC::Equal, b, -1);
        self.unless(by_minus_one, |this| this.b.ins().ineg(a), |this| this.b.ins().sdiv(a, b))
    }

    pub(super) fn remainder(&mut self, dividend: Value, divisor: Value) -> ir::Value {
        let (a, b, is_non_negative) =
            (self.value(dividend), self.value(divisor), self.ranges.is_non_negative(dividend));
        match self.constant_above_one(divisor) {
            Some(constant) if constant.is_power_of_two() && is_non_negative => {
                self.b.ins().band_imm_u(a, constant as i64 - 1)
            }
            Some(constant) => {
                let quotient = self.quotient_by(a, constant, is_non_negative);
                let multiple = self.multiple(quotient, constant as i64);
                self.b.ins().isub(a, multiple)
            }
            None => self.b.ins().srem(a, b),
        }
    }

    fn quotient_by(&mut self, a: ir::Value, divisor: u64, is_non_negative: bool) -> ir::Value {
        if divisor.is_power_of_two() {
            let shift = i64::from(divisor.ilog2());
            if is_non_negative {
                return self.b.ins().ushr_imm_u(a, shift);
            }
            // A shift rounds down, so a negative number first gains all but one of the divisor.
            let sign = if shift == 1 { a } else { self.b.ins().sshr_imm_u(a, 63) };
            let bias = self.b.ins().ushr_imm_u(sign, 64 - shift);
            let biased = self.b.ins().iadd(a, bias);
            return self.b.ins().sshr_imm_u(biased, shift);
        }
        let (factor, shift) = reciprocal(divisor);
        let multiplier = self.word(factor as u64);
        let high = self.b.ins().smulhi(a, multiplier);
        let high = if factor < 0 { self.b.ins().iadd(high, a) } else { high };
        let rounded_down = if shift > 0 { self.b.ins().sshr_imm_u(high, i64::from(shift)) } else { high };
        if is_non_negative {
            return rounded_down;
        }
        let is_negative = self.b.ins().ushr_imm_u(a, 63);
        self.b.ins().iadd(rounded_down, is_negative)
    }

    /// By shifts and adds where those are quicker, or fit in an address.
    pub(super) fn multiple(&mut self, a: ir::Value, factor: i64) -> ir::Value {
        match factor {
            1 => a,
            3 | 5 | 9 => {
                let most = self.multiple(a, factor - 1);
                self.b.ins().iadd(a, most)
            }
            _ if (factor as u64).is_power_of_two() => self.b.ins().ishl_imm_u(a, i64::from(factor.trailing_zeros())),
            _ => self.b.ins().imul_imm_s(a, factor),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::reciprocal;

    #[test]
    fn the_reciprocal_gives_every_quotient() {
        let large = [1_000_000_007, 2_147_483_647, (1 << 32) + 1, (1 << 62) + 1, i64::MAX - 1, i64::MAX];
        for divisor in (3..2000).chain(large).filter(|&it: &i64| it.count_ones() > 1) {
            let (factor, shift) = reciprocal(divisor as u64);
            let edges = [0, divisor, i64::MAX, i64::MIN, i64::MAX / divisor * divisor, i64::MIN / divisor * divisor];
            for a in edges.into_iter().flat_map(|edge| [edge.wrapping_sub(1), edge, edge.wrapping_add(1)]) {
                let high = ((i128::from(a) * i128::from(factor)) >> 64) as i64 + if factor < 0 { a } else { 0 };
                assert_eq!((high >> shift) + i64::from(a < 0), a / divisor, "{a} / {divisor}");
            }
        }
    }
}
