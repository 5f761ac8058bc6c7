//! Dynamic values: how one fits in a register, and what the operators on them mean.
//!
//! | Top 15 bits | Value |
//! |---|---|
//! | all zero | none, a bool, or the address of an object |
//! | all one | an int of 49 bits; a larger one is an object |
//! | anything else | a float, plus 2^49 |
//!
//! One word rather than a tag and a payload, so that lists, captures, calls and the collector need no second form.

use crate::{BinaryOp, Cond, Type};

pub const NONE: u64 = 0;
pub const FALSE: u64 = 2;
pub const TRUE: u64 = 3;
/// What a variable holds before it is first assigned. Programs test for it, and never use it as a value.
pub const UNDEFINED: u64 = 4;
pub const FIRST_ADDRESS: u64 = 8;
pub const TAG_BITS: u32 = 15;
pub const FLOAT_OFFSET: u64 = 1 << (64 - TAG_BITS);
pub const INT_TAG: u64 = FLOAT_OFFSET.wrapping_neg();

#[inline(always)]
pub fn is_object(word: u64) -> bool {
    (FIRST_ADDRESS..FLOAT_OFFSET).contains(&word)
}

#[inline(always)]
pub fn from_bool(value: bool) -> u64 {
    FALSE | u64::from(value)
}

#[inline(always)]
pub fn as_bool(word: u64) -> Option<bool> {
    (word | 1 == TRUE).then_some(word == TRUE)
}

/// `None` if the int needs an object.
#[inline(always)]
pub fn from_int(value: i64) -> Option<u64> {
    (value << TAG_BITS >> TAG_BITS == value).then_some(value as u64 | INT_TAG)
}

#[inline(always)]
pub fn as_small_int(word: u64) -> Option<i64> {
    (word >= INT_TAG).then_some((word as i64) << TAG_BITS >> TAG_BITS)
}

/// Arithmetic makes no NaN that would reach the ints' tag, and one from the host or a typed module loses its payload.
#[inline(always)]
pub fn from_float(bits: u64) -> u64 {
    bits.wrapping_add(FLOAT_OFFSET)
}

/// The float's bits.
#[inline(always)]
pub fn as_float(word: u64) -> Option<u64> {
    (FLOAT_OFFSET..INT_TAG).contains(&word).then(|| word - FLOAT_OFFSET)
}

/// A bool, int or float, given as a register of that type holds it. `None` if it needs an object.
#[inline(always)]
pub fn from_scalar(ty: Type, bits: u64) -> Option<u64> {
    match ty {
        Type::BOOL => Some(from_bool(bits != 0)),
        Type::FLOAT => Some(from_float(bits)),
        _ => from_int(bits as i64),
    }
}

/// What an operator does to two ints, and to two numbers of which one or both are floats.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// With no float operator, floats are refused. Dividing by zero fails, for floats too.
    Arithmetic(BinaryOp, Option<BinaryOp>),
    Ordering(Cond, Cond),
    /// Of any two values. Those of different kinds, an int and a float too, are never equal.
    Equality,
}

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident $mnemonic:literal $symbol:literal = $meaning:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum DynOp {
            $($(#[$doc])* $name,)*
        }

        impl DynOp {
            /// Indexed by `operator as usize`.
            pub const ALL: &[DynOp] = &[$(DynOp::$name),*];

            pub fn mnemonic(self) -> &'static str {
                match self {
                    $(DynOp::$name => $mnemonic,)*
                }
            }

            /// As error messages show it.
            pub fn symbol(self) -> &'static str {
                match self {
                    $(DynOp::$name => $symbol,)*
                }
            }

            #[inline(always)]
            pub const fn meaning(self) -> Meaning {
                use {BinaryOp::*, Cond::*, Meaning::*};
                match self {
                    $(DynOp::$name => $meaning,)*
                }
            }
        }
    };
}

operators! {
    Add "add.dyn" "+" = Arithmetic(AddInt, Some(AddFloat));
    Subtract "sub.dyn" "-" = Arithmetic(SubInt, Some(SubFloat));
    Multiply "mul.dyn" "*" = Arithmetic(MulInt, Some(MulFloat));
    Divide "div.dyn" "/" = Arithmetic(DivInt, Some(DivFloat));
    Remainder "rem.dyn" "%" = Arithmetic(RemInt, None);
    /// The second operand is -1.
    Negate "neg.dyn" "-" = Arithmetic(MulInt, Some(MulFloat));
    ExactAdd "add.exact.dyn" "+" = Arithmetic(AddExact, Some(AddFloat));
    ExactSubtract "sub.exact.dyn" "-" = Arithmetic(SubExact, Some(SubFloat));
    ExactMultiply "mul.exact.dyn" "*" = Arithmetic(MulExact, Some(MulFloat));
    ExactDivide "div.exact.dyn" "/" = Arithmetic(DivExact, Some(DivFloat));
    NumberRemainder "rem.number.dyn" "%" = Arithmetic(RemInt, Some(RemFloat));
    SameNumber "eq.number.dyn" "==" = Ordering(Eq, EqFloat);
    Less "lt.dyn" "<" = Ordering(Lt, LtFloat);
    LessOrEqual "le.dyn" "<=" = Ordering(Le, LeFloat);
    Greater "gt.dyn" ">" = Ordering(Gt, GtFloat);
    GreaterOrEqual "ge.dyn" ">=" = Ordering(Ge, GeFloat);
    Equal "eq.dyn" "==" = Equality;
}

impl DynOp {
    pub const fn result_type(self) -> Type {
        if let Meaning::Arithmetic(..) = self.meaning() { Type::DYN } else { Type::BOOL }
    }

    /// On two ints: an int, or a bool. `None` is the int operator's failure.
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64) -> Option<u64> {
        match self.meaning() {
            Meaning::Arithmetic(op, _) => op.apply(a as u64, b as u64),
            Meaning::Ordering(cond, _) => Some(cond.holds(a as u64, b as u64).into()),
            Meaning::Equality => Some((a == b).into()),
        }
    }

    /// On the bits of two floats: the result as its register holds it. `None` if floats are refused, or the divisor is
    /// zero.
    #[inline(always)]
    pub fn on_floats(self, a: u64, b: u64) -> Option<u64> {
        match self.meaning() {
            Meaning::Arithmetic(int, _) if int.needs_nonzero_divisor() && f64::from_bits(b) == 0.0 => None,
            Meaning::Arithmetic(_, float) => float?.apply(a, b).map(from_float),
            Meaning::Ordering(_, cond) => Some(cond.holds(a, b).into()),
            Meaning::Equality => Some(Cond::EqFloat.holds(a, b).into()),
        }
    }
}
