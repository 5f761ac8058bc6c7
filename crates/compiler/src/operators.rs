//! Which bytecode operator does each operation of the tree, at each type.

use fourge_bytecode::dynamic::DynOp;
use fourge_bytecode::{BinaryOp, Cond, UnaryOp};
use fourge_ir::{self as ir, Builtin, Comparison, Type};

pub enum Operator {
    Unary(UnaryOp),
    Binary(BinaryOp),
}

/// The built-ins that are operators, by the type of their first argument.
pub fn for_builtin(builtin: Builtin, operand: Type) -> Option<Operator> {
    Some(match (builtin, operand) {
        (Builtin::Abs, Type::INT) => Operator::Unary(UnaryOp::AbsInt),
        (Builtin::Abs, Type::FLOAT) => Operator::Unary(UnaryOp::AbsFloat),
        (Builtin::Min, Type::INT) => Operator::Binary(BinaryOp::MinInt),
        (Builtin::Min, Type::FLOAT) => Operator::Binary(BinaryOp::MinFloat),
        (Builtin::Max, Type::INT) => Operator::Binary(BinaryOp::MaxInt),
        (Builtin::Max, Type::FLOAT) => Operator::Binary(BinaryOp::MaxFloat),
        (Builtin::Popcount, _) => Operator::Unary(UnaryOp::Popcount),
        (Builtin::Sqrt, _) => Operator::Unary(UnaryOp::Sqrt),
        (Builtin::Floor, _) => Operator::Unary(UnaryOp::Floor),
        (Builtin::Ceil, _) => Operator::Unary(UnaryOp::Ceil),
        (Builtin::Round, _) => Operator::Unary(UnaryOp::Round),
        (Builtin::Exp, _) => Operator::Unary(UnaryOp::Exp),
        (Builtin::Log, _) => Operator::Unary(UnaryOp::Log),
        (Builtin::Log2, _) => Operator::Unary(UnaryOp::Log2),
        (Builtin::Log10, _) => Operator::Unary(UnaryOp::Log10),
        (Builtin::Sin, _) => Operator::Unary(UnaryOp::Sin),
        (Builtin::Cos, _) => Operator::Unary(UnaryOp::Cos),
        (Builtin::Tan, _) => Operator::Unary(UnaryOp::Tan),
        (Builtin::Asin, _) => Operator::Unary(UnaryOp::Asin),
        (Builtin::Acos, _) => Operator::Unary(UnaryOp::Acos),
        (Builtin::Atan, _) => Operator::Unary(UnaryOp::Atan),
        (Builtin::Pow, _) => Operator::Binary(BinaryOp::Pow),
        (Builtin::Atan2, _) => Operator::Binary(BinaryOp::Atan2),
        (Builtin::Hypot, _) => Operator::Binary(BinaryOp::Hypot),
        (Builtin::WrapI8, _) => Operator::Unary(UnaryOp::WrapI8),
        (Builtin::WrapI16, _) => Operator::Unary(UnaryOp::WrapI16),
        (Builtin::WrapI32, _) => Operator::Unary(UnaryOp::WrapI32),
        (Builtin::RoundToF32, _) => Operator::Unary(UnaryOp::RoundToF32),
        (Builtin::IntToF32, _) => Operator::Unary(UnaryOp::IntToF32),
        _ => return None,
    })
}

pub fn unary(op: ir::UnaryOp, operand: Type) -> UnaryOp {
    match (op, operand) {
        (ir::UnaryOp::Negate, Type::FLOAT) => UnaryOp::NegFloat,
        (ir::UnaryOp::Negate, _) => UnaryOp::NegInt,
        (ir::UnaryOp::Not, Type::BOOL) => UnaryOp::Not,
        (ir::UnaryOp::Not, _) => UnaryOp::NotInt,
    }
}

pub fn binary(op: ir::BinaryOp, operand: Type) -> BinaryOp {
    let by_type = |int, float| if operand == Type::FLOAT { float } else { int };
    match op {
        ir::BinaryOp::Add => by_type(BinaryOp::AddInt, BinaryOp::AddFloat),
        ir::BinaryOp::Subtract => by_type(BinaryOp::SubInt, BinaryOp::SubFloat),
        ir::BinaryOp::Multiply => by_type(BinaryOp::MulInt, BinaryOp::MulFloat),
        ir::BinaryOp::Divide => by_type(BinaryOp::DivInt, BinaryOp::DivFloat),
        ir::BinaryOp::Remainder | ir::BinaryOp::NumberRemainder => by_type(BinaryOp::RemInt, BinaryOp::RemFloat),
        ir::BinaryOp::ExactAdd => BinaryOp::AddExact,
        ir::BinaryOp::ExactSubtract => BinaryOp::SubExact,
        ir::BinaryOp::ExactMultiply => BinaryOp::MulExact,
        ir::BinaryOp::ExactDivide => BinaryOp::DivExact,
        ir::BinaryOp::Ratio => BinaryOp::Ratio,
        ir::BinaryOp::BitAnd => BinaryOp::And,
        ir::BinaryOp::BitOr => BinaryOp::Or,
        ir::BinaryOp::BitXor => BinaryOp::Xor,
        ir::BinaryOp::ShiftLeft => BinaryOp::Shl,
        ir::BinaryOp::ShiftRight => BinaryOp::Shr,
    }
}

/// The steps from a bool or number to a number.
pub fn conversion(from: Type, to: Type) -> &'static [UnaryOp] {
    match (from, to) {
        (Type::BOOL, Type::INT) => &[UnaryOp::BoolToInt],
        (Type::BOOL, Type::FLOAT) => &[UnaryOp::BoolToInt, UnaryOp::IntToFloat],
        (Type::INT, Type::FLOAT) => &[UnaryOp::IntToFloat],
        (Type::FLOAT, Type::INT) => &[UnaryOp::FloatToInt],
        _ => &[],
    }
}

pub fn condition(comparison: Comparison, operand: Type) -> Cond {
    let by_type = |other, float| if operand == Type::FLOAT { float } else { other };
    match comparison {
        Comparison::Equal => by_type(Cond::Eq, Cond::EqFloat),
        Comparison::NotEqual => by_type(Cond::Ne, Cond::NeFloat),
        Comparison::Less => by_type(Cond::Lt, Cond::LtFloat),
        Comparison::LessOrEqual => by_type(Cond::Le, Cond::LeFloat),
        Comparison::Greater => by_type(Cond::Gt, Cond::GtFloat),
        Comparison::GreaterOrEqual => by_type(Cond::Ge, Cond::GeFloat),
    }
}

pub fn dynamic_binary(op: ir::BinaryOp) -> DynOp {
    match op {
        ir::BinaryOp::Add => DynOp::Add,
        ir::BinaryOp::Subtract => DynOp::Subtract,
        ir::BinaryOp::Multiply => DynOp::Multiply,
        ir::BinaryOp::Divide => DynOp::Divide,
        ir::BinaryOp::Remainder => DynOp::Remainder,
        ir::BinaryOp::ExactAdd => DynOp::ExactAdd,
        ir::BinaryOp::ExactSubtract => DynOp::ExactSubtract,
        ir::BinaryOp::ExactMultiply => DynOp::ExactMultiply,
        ir::BinaryOp::ExactDivide => DynOp::ExactDivide,
        ir::BinaryOp::NumberRemainder => DynOp::NumberRemainder,
        _ => unreachable!("{op:?} is not an operator on dynamic values"),
    }
}

/// The operator, and the result of it for which the comparison holds.
pub fn dynamic_comparison(comparison: Comparison) -> (DynOp, bool) {
    match comparison {
        Comparison::Equal => (DynOp::Equal, true),
        Comparison::NotEqual => (DynOp::Equal, false),
        Comparison::Less => (DynOp::Less, true),
        Comparison::LessOrEqual => (DynOp::LessOrEqual, true),
        Comparison::Greater => (DynOp::Greater, true),
        Comparison::GreaterOrEqual => (DynOp::GreaterOrEqual, true),
    }
}
