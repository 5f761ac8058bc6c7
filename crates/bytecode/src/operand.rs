//! What instructions refer to. The widths here are the encoding's limits.

use crate::dynamic::DynOp;
use crate::{BinaryOp, Cond, UnaryOp};

/// A slot of the current frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(pub u16);

impl Reg {
    /// The most registers that one function can have.
    pub const LIMIT: usize = u16::MAX as usize;

    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

macro_rules! indexes {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indexes! {
    /// The position of an instruction in its function.
    Label;
    /// An index into `Program::functions`.
    FuncId;
    /// An index into `Program::globals`.
    GlobalId;
    /// An index into `Program::imports`.
    ImportId;
    /// An index into `Program::foreign`.
    ForeignId;
    /// An index into `Program::strings`.
    StrId;
    /// An index into `Program::key_lists`.
    KeysId;
    /// An index into `Function::tables`.
    TableId;
}

/// A run of `Function::arg_pool`: registers that are read together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Args {
    pub start: u32,
    pub len: u32,
}

/// One operand of an instruction with its role, for code that treats all instructions alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// Written after everything is read, so it may also be one of the inputs.
    Out(Reg),
    In(Reg),
    InOut(Reg),
    /// Written only when the instruction jumps.
    OutIfTaken(Reg),
    Args(Args),
    Target(Label),
    Table(TableId),
    /// A value of the type that the instruction works on, as a register would hold it.
    Imm(u64),
    /// The position of a field or a capture.
    Slot(u16),
    Flag(bool),
    Func(FuncId),
    Global(GlobalId),
    Import(ImportId),
    Foreign(ForeignId),
    Text(StrId),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Cond(Cond),
    Dyn(DynOp),
    Keys(KeysId),
}
