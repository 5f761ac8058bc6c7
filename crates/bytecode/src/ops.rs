//! What each operator means, written once for the interpreter, the constant folders and native code's slow paths.
//!
//! Operands and results are the bits that a register holds.

use crate::Type;

/// A Rust type that an operator works on.
trait Scalar {
    const TYPE: Type;
    fn from_register(bits: u64) -> Self;
    fn to_register(self) -> u64;
}

macro_rules! scalars {
    ($($rust:ty = $ty:ident, |$bits:ident| $from:expr, |$value:ident| $to:expr;)*) => {$(
        impl Scalar for $rust {
            const TYPE: Type = Type::$ty;

            #[inline(always)]
            fn from_register($bits: u64) -> Self {
                $from
            }

            #[inline(always)]
            fn to_register(self) -> u64 {
                let $value = self;
                $to
            }
        }
    )*};
}

scalars! {
    bool = BOOL, |bits| bits != 0, |value| value.into();
    i64 = INT, |bits| bits as i64, |value| value as u64;
    f64 = FLOAT, |bits| f64::from_bits(bits), |value| value.to_bits();
}

/// Declares an enum of operators with its mnemonics and operand types.
macro_rules! operators {
    ($enum:ident; $($name:ident $mnemonic:literal $operand:ty => $result:ty;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum $enum {
            $($name,)*
        }

        impl $enum {
            /// Indexed by `operator as usize`.
            pub const ALL: &[$enum] = &[$($enum::$name),*];

            pub fn mnemonic(self) -> &'static str {
                match self {
                    $($enum::$name => $mnemonic,)*
                }
            }

            #[inline]
            pub const fn operand_type(self) -> Type {
                match self {
                    $($enum::$name => <$operand>::TYPE,)*
                }
            }

            #[inline]
            pub const fn result_type(self) -> Type {
                match self {
                    $($enum::$name => <$result>::TYPE,)*
                }
            }
        }
    };
}

macro_rules! unary_operators {
    ($($name:ident $mnemonic:literal |$a:ident: $operand:ty| -> $result:ty $meaning:block)*) => {
        operators! { UnaryOp; $($name $mnemonic $operand => $result;)* }

        impl UnaryOp {
            #[inline(always)]
            pub fn apply(self, a: u64) -> u64 {
                match self {
                    $(UnaryOp::$name => {
                        let $a = <$operand>::from_register(a);
                        <$result>::to_register($meaning)
                    })*
                }
            }
        }
    };
}

macro_rules! binary_operators {
    ($($name:ident $mnemonic:literal |$a:ident, $b:ident: $operand:ty| -> $result:ty $meaning:block)*) => {
        operators! { BinaryOp; $($name $mnemonic $operand => $result;)* }

        impl BinaryOp {
            /// `None` is a division by zero, or else an overflow.
            #[inline(always)]
            pub fn apply(self, a: u64, b: u64) -> Option<u64> {
                if self.needs_nonzero_divisor() && b == 0 || self.overflows(a as i64, b as i64) {
                    return None;
                }
                Some(match self {
                    $(BinaryOp::$name => {
                        let ($a, $b) = (<$operand>::from_register(a), <$operand>::from_register(b));
                        <$result>::to_register($meaning)
                    })*
                })
            }
        }
    };
}

macro_rules! conditions {
    ($($name:ident $mnemonic:literal |$a:ident, $b:ident: $operand:ty| $meaning:block
        not $negated:ident, swapped $swapped:ident;)*) => {
        operators! { Cond; $($name $mnemonic $operand => bool;)* }

        impl Cond {
            #[inline(always)]
            #[allow(clippy::neg_cmp_op_on_partial_ord)]
            pub fn holds(self, a: u64, b: u64) -> bool {
                match self {
                    $(Cond::$name => {
                        let ($a, $b) = (<$operand>::from_register(a), <$operand>::from_register(b));
                        $meaning
                    })*
                }
            }

            /// The condition that holds exactly when this one does not.
            pub fn negated(self) -> Cond {
                match self {
                    $(Cond::$name => Cond::$negated,)*
                }
            }

            /// The same condition with its operands the other way round.
            pub fn swapped(self) -> Cond {
                match self {
                    $(Cond::$name => Cond::$swapped,)*
                }
            }
        }
    };
}

unary_operators! {
    Not "not.bool" |a: bool| -> bool { !a }
    BoolToInt "int.from.bool" |a: bool| -> i64 { a.into() }
    NegInt "neg.int" |a: i64| -> i64 { a.wrapping_neg() }
    AbsInt "abs.int" |a: i64| -> i64 { a.wrapping_abs() }
    NotInt "not.int" |a: i64| -> i64 { !a }
    Popcount "popcount.int" |a: i64| -> i64 { a.count_ones().into() }
    WrapI8 "wrap.i8" |a: i64| -> i64 { (a as i8).into() }
    WrapI16 "wrap.i16" |a: i64| -> i64 { (a as i16).into() }
    WrapI32 "wrap.i32" |a: i64| -> i64 { (a as i32).into() }
    RoundToF32 "round.f32" |a: f64| -> f64 { (a as f32).into() }
    IntToF32 "f32.from.int" |a: i64| -> f64 { (a as f32).into() }
    IntToFloat "float.from.int" |a: i64| -> f64 { a as f64 }
    FloatToInt "int.from.float" |a: f64| -> i64 { a as i64 }
    NegFloat "neg.float" |a: f64| -> f64 { -a }
    AbsFloat "abs.float" |a: f64| -> f64 { a.abs() }
    Sqrt "sqrt.float" |a: f64| -> f64 { a.sqrt() }
    Floor "floor.float" |a: f64| -> f64 { a.floor() }
    Ceil "ceil.float" |a: f64| -> f64 { a.ceil() }
    Round "round.float" |a: f64| -> f64 { a.round() }
    Exp "exp.float" |a: f64| -> f64 { a.exp() }
    Log "log.float" |a: f64| -> f64 { a.ln() }
    Log2 "log2.float" |a: f64| -> f64 { a.log2() }
    Log10 "log10.float" |a: f64| -> f64 { a.log10() }
    Sin "sin.float" |a: f64| -> f64 { a.sin() }
    Cos "cos.float" |a: f64| -> f64 { a.cos() }
    Tan "tan.float" |a: f64| -> f64 { a.tan() }
    Asin "asin.float" |a: f64| -> f64 { a.asin() }
    Acos "acos.float" |a: f64| -> f64 { a.acos() }
    Atan "atan.float" |a: f64| -> f64 { a.atan() }
}

binary_operators! {
    AddInt "add.int" |a, b: i64| -> i64 { a.wrapping_add(b) }
    SubInt "sub.int" |a, b: i64| -> i64 { a.wrapping_sub(b) }
    MulInt "mul.int" |a, b: i64| -> i64 { a.wrapping_mul(b) }
    DivInt "div.int" |a, b: i64| -> i64 { a.wrapping_div(b) }
    RemInt "rem.int" |a, b: i64| -> i64 { a.wrapping_rem(b) }
    AddExact "add.exact" |a, b: i64| -> i64 { a.wrapping_add(b) }
    SubExact "sub.exact" |a, b: i64| -> i64 { a.wrapping_sub(b) }
    MulExact "mul.exact" |a, b: i64| -> i64 { a.wrapping_mul(b) }
    DivExact "div.exact" |a, b: i64| -> i64 { a.wrapping_div(b) }
    Ratio "ratio.int" |a, b: i64| -> f64 { a as f64 / b as f64 }
    MinInt "min.int" |a, b: i64| -> i64 { a.min(b) }
    MaxInt "max.int" |a, b: i64| -> i64 { a.max(b) }
    And "and.int" |a, b: i64| -> i64 { a & b }
    Or "or.int" |a, b: i64| -> i64 { a | b }
    Xor "xor.int" |a, b: i64| -> i64 { a ^ b }
    Shl "shl.int" |a, b: i64| -> i64 { a.wrapping_shl(b as u32) }
    Shr "shr.int" |a, b: i64| -> i64 { a.wrapping_shr(b as u32) }
    AddFloat "add.float" |a, b: f64| -> f64 { a + b }
    SubFloat "sub.float" |a, b: f64| -> f64 { a - b }
    MulFloat "mul.float" |a, b: f64| -> f64 { a * b }
    DivFloat "div.float" |a, b: f64| -> f64 { a / b }
    RemFloat "rem.float" |a, b: f64| -> f64 { a % b }
    MinFloat "min.float" |a, b: f64| -> f64 { float_min(a, b) }
    MaxFloat "max.float" |a, b: f64| -> f64 { -float_min(-a, -b) }
    Pow "pow.float" |a, b: f64| -> f64 { a.powf(b) }
    Atan2 "atan2.float" |a, b: f64| -> f64 { a.atan2(b) }
    Hypot "hypot.float" |a, b: f64| -> f64 { a.hypot(b) }
}

// The int conditions also order bools, and `Eq` and `Ne` compare records and functions by identity.
conditions! {
    Eq "eq" |a, b: i64| { a == b } not Ne, swapped Eq;
    Ne "ne" |a, b: i64| { a != b } not Eq, swapped Ne;
    Lt "lt" |a, b: i64| { a < b } not Ge, swapped Gt;
    Le "le" |a, b: i64| { a <= b } not Gt, swapped Ge;
    Gt "gt" |a, b: i64| { a > b } not Le, swapped Lt;
    Ge "ge" |a, b: i64| { a >= b } not Lt, swapped Le;
    EqFloat "eq.float" |a, b: f64| { a == b } not NeFloat, swapped EqFloat;
    NeFloat "ne.float" |a, b: f64| { a != b } not EqFloat, swapped NeFloat;
    LtFloat "lt.float" |a, b: f64| { a < b } not NotLtFloat, swapped GtFloat;
    LeFloat "le.float" |a, b: f64| { a <= b } not NotLeFloat, swapped GeFloat;
    GtFloat "gt.float" |a, b: f64| { a > b } not NotGtFloat, swapped LtFloat;
    GeFloat "ge.float" |a, b: f64| { a >= b } not NotGeFloat, swapped LeFloat;
    NotLtFloat "not.lt.float" |a, b: f64| { !(a < b) } not LtFloat, swapped NotGtFloat;
    NotLeFloat "not.le.float" |a, b: f64| { !(a <= b) } not LeFloat, swapped NotGeFloat;
    NotGtFloat "not.gt.float" |a, b: f64| { !(a > b) } not GtFloat, swapped NotLtFloat;
    NotGeFloat "not.ge.float" |a, b: f64| { !(a >= b) } not GeFloat, swapped NotLeFloat;
}

impl BinaryOp {
    #[inline(always)]
    pub const fn needs_nonzero_divisor(self) -> bool {
        matches!(self, BinaryOp::DivInt | BinaryOp::DivExact | BinaryOp::RemInt | BinaryOp::Ratio)
    }

    /// For an operator that fails on overflow, the one that wraps instead.
    pub fn wrapping(self) -> Option<BinaryOp> {
        match self {
            BinaryOp::AddExact => Some(BinaryOp::AddInt),
            BinaryOp::SubExact => Some(BinaryOp::SubInt),
            BinaryOp::MulExact => Some(BinaryOp::MulInt),
            BinaryOp::DivExact => Some(BinaryOp::DivInt),
            _ => None,
        }
    }

    /// Whether the operator fails on overflow, and would.
    #[inline(always)]
    pub fn overflows(self, a: i64, b: i64) -> bool {
        match self {
            BinaryOp::AddExact => a.checked_add(b).is_none(),
            BinaryOp::SubExact => a.checked_sub(b).is_none(),
            BinaryOp::MulExact => a.checked_mul(b).is_none(),
            BinaryOp::DivExact => (a, b) == (i64::MIN, -1),
            _ => false,
        }
    }

    /// No program can see which NaN it has, so the float operators count too.
    pub fn commutes(self) -> bool {
        use BinaryOp::*;
        matches!(
            self,
            AddInt
                | MulInt
                | AddExact
                | MulExact
                | MinInt
                | MaxInt
                | And
                | Or
                | Xor
                | AddFloat
                | MulFloat
                | MinFloat
                | MaxFloat
        )
    }
}

/// IEEE 754's `minimum`: NaN spreads, and -0.0 is below 0.0.
#[inline(always)]
fn float_min(a: f64, b: f64) -> f64 {
    match a.partial_cmp(&b) {
        Some(std::cmp::Ordering::Less) => a,
        Some(std::cmp::Ordering::Greater) => b,
        Some(std::cmp::Ordering::Equal) => f64::from_bits(a.to_bits() | b.to_bits()),
        None => f64::NAN,
    }
}
