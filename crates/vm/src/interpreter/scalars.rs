//! Moves, arithmetic and forward control flow. Each operator gets a handler of its own, by a constant parameter.

use fourge_bytecode::{BinaryOp, Cond, JumpTable, UnaryOp};
use fourge_runtime::{Fault, GlobalCell, Str, Word};

use super::cursor::steps;
use super::{Cursor, Resume};

#[inline(always)]
unsafe fn binary<const OP: u8>(at: Cursor, a: u64, b: u64) -> Resume {
    // SAFETY: the caller is a step.
    unsafe {
        match const { BinaryOp::ALL[OP as usize] }.apply(a, b) {
            Some(result) => at.finish(Ok(result)),
            None if b == 0 => at.defer_to::<ArithmeticFailed<0>>(),
            None => at.defer_to::<ArithmeticFailed<1>>(),
        }
    }
}

#[inline(always)]
fn holds<const COND: u8>(a: u64, b: u64) -> bool {
    const { Cond::ALL[COND as usize] }.holds(a, b)
}

steps! {
    Move(at) { at.finish(Ok(at.get::<u64>(at.op().regs[1]))) }

    Const(at) { at.finish(Ok(at.op().imm)) }

    GetGlobal(at) { at.finish(Ok((*(at.op().imm as *const GlobalCell)).get())) }

    SetGlobal<CONSTANT: bool>(at) {
        let (global, value) = (&*(at.op().imm as *const GlobalCell), at.get(at.op().regs[0]));
        if CONSTANT { global.settle(value) } else { global.set(value) }
        at.next()
    }

    Unary<OP: u8>(at) { at.finish(Ok(const { UnaryOp::ALL[OP as usize] }.apply(at.get(at.op().regs[1])))) }

    Binary<OP: u8>(at) {
        let [_, a, b, _] = &at.op().regs;
        binary::<OP>(at, at.get(*a), at.get(*b))
    }

    BinaryImm<OP: u8>(at) { binary::<OP>(at, at.get(at.op().regs[1]), at.op().imm) }

    ImmBinary<OP: u8>(at) { binary::<OP>(at, at.op().imm, at.get(at.op().regs[1])) }

    /// `SECOND` is zero if that operand was.
    ArithmeticFailed<SECOND: u64>(at) { at.unwind(at.runtime().fail(Fault::of_arithmetic(SECOND))) }

    Compare<COND: u8>(at) {
        let [_, a, b, _] = &at.op().regs;
        at.finish(Ok(holds::<COND>(at.get(*a), at.get(*b))))
    }

    Jump<BACK: bool>(at) { at.jump::<BACK>() }

    Branch<COND: u8, BACK: bool>(at) {
        let [a, b, ..] = &at.op().regs;
        at.jump_if::<BACK>(holds::<COND>(at.get(*a), at.get(*b)))
    }

    BranchImm<COND: u8, BACK: bool>(at) { at.jump_if::<BACK>(holds::<COND>(at.get(at.op().regs[0]), at.op().imm)) }

    BranchText<EQUAL: bool, BACK: bool>(at) {
        at.jump_if::<BACK>(at.get::<Str>(at.op().regs[0]).equals(Str::from_word(at.op().imm)) == EQUAL)
    }

    Switch(at) {
        let table = &*(at.op().imm as *const JumpTable);
        let [value, ..] = &at.op().regs;
        match table.targets.get(at.get::<i64>(*value).wrapping_sub(table.first) as usize) {
            Some(label) => Cursor { op: at.target().op.add(label.index()), ..at }.dispatch(),
            None => at.next(),
        }
    }

    Unreachable(at) { at.unwind(at.runtime().fail(Fault::Unreachable)) }
}
