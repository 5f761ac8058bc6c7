//! The operations of the graph. They are finer than instructions, so that checks and loads can be shared and moved.

use fourge_bytecode::dynamic::DynOp;
use fourge_bytecode::{BinaryOp, Cond, ForeignId, FuncId, GlobalId, ImportId, KeysId, Reg, StrId, Type, UnaryOp};
use fourge_runtime::Assumption;
use fourge_runtime::dynamic::ListKind;

/// A place where the code gives up: an index into `Graph::sites`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SiteId(pub u32);

impl SiteId {
    /// Every graph's first. The frame that overflows the stack has not begun, so it adds nothing to the trace.
    pub const OVERFLOW: SiteId = SiteId(0);
}

/// An index into `Graph::states`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateId(pub u32);

/// In place of the address of a record that has not been allocated. It is not null, and no object's address.
/// As a constant it has the unit type.
pub const VIRTUAL: u64 = 1;

/// A kind of memory. Two different places never overlap, which is all the alias analysis that static types need.
/// Beside each are the operands that say which one is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(GlobalId),
    /// `record`
    Field(Type, u16),
    /// `list or dictionary`
    Length(Type),
    /// `list`: the address of its elements. A dynamic list has this and `Item` under the type that its kind stands for.
    Data(Type),
    /// `data, index`
    Item(Type),
    /// `dictionary, key`: the address of the key's entry, or zero. The load is a look-up.
    Entry(Type),
    /// `entry`
    EntryValue(Type),
    /// `address`: that field of a struct type, or any element of an array type.
    Part(Type, u16),
    /// `object`: the bits of its header that say whether it is a dynamic list of this kind. It is up to date only as
    /// to that.
    ListKind(ListKind),
    /// `map`
    Shape,
    /// `map`: the value of that name, in that slot.
    Property(StrId, u32),
    /// `map`: its dictionary.
    Table,
    // The rest never change.
    /// `object`
    Kind,
    /// `callee`
    Arity,
    /// `closure`
    Capture(FuncId, u16),
    /// `closure`
    Callee,
    /// `string`
    StrChars,
    StrBytes,
    StrData,
}

impl Place {
    pub fn is_mutable(self) -> bool {
        !matches!(
            self,
            Place::Kind
                | Place::Arity
                | Place::Capture(..)
                | Place::Callee
                | Place::StrChars
                | Place::StrBytes
                | Place::StrData
        )
    }
}

/// A way to look at a dynamic value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    Bool,
    Int,
    /// The quicker test for an int, which a large one may fail. Only for guards.
    SmallInt,
    Float,
    /// A float, or an int as one. As with `SmallInt`, a large int may fail it.
    Number,
    Object,
}

impl View {
    pub fn unboxed_type(self) -> Type {
        match self {
            View::Bool => Type::BOOL,
            View::Int | View::SmallInt => Type::INT,
            View::Float | View::Number => Type::FLOAT,
            View::Object => Type::DYN,
        }
    }
}

/// A dynamic instruction that is left to the runtime. It has the instruction's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Generic {
    Operate(DynOp),
    GetIndex,
    SetIndex,
    Append,
    SetProperty,
    Count,
    ClassOf,
    /// `closure, list of arguments`
    Call,
}

/// A bytecode condition, the unsigned comparison that checks an index, or a test of a dynamic value, which is both
/// operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Is(Cond),
    Within,
    Outside,
    /// The result of that exact operator.
    Fits(BinaryOp),
    Overflows(BinaryOp),
    Has(View),
    Lacks(View),
}

impl Test {
    pub fn holds(self, a: u64, b: u64) -> bool {
        match self {
            Test::Is(cond) => cond.holds(a, b),
            Test::Within => a < b,
            Test::Outside => a >= b,
            Test::Fits(op) => !op.overflows(a as i64, b as i64),
            Test::Overflows(op) => op.overflows(a as i64, b as i64),
            Test::Has(_) | Test::Lacks(_) => unreachable!("a view is not a comparison of bits"),
        }
    }

    pub fn negated(self) -> Test {
        match self {
            Test::Is(cond) => Test::Is(cond.negated()),
            Test::Within => Test::Outside,
            Test::Outside => Test::Within,
            Test::Fits(op) => Test::Overflows(op),
            Test::Overflows(op) => Test::Fits(op),
            Test::Has(view) => Test::Lacks(view),
            Test::Lacks(view) => Test::Has(view),
        }
    }
}

/// The comments name the operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// In no block's list.
    Const(u64),
    /// A block's parameter.
    Param,
    /// In no block's list: stands for a check that is known to pass from the start of its block on.
    Anchor,

    Unary(UnaryOp),
    /// A division's guard has checked the divisor.
    Binary(BinaryOp),
    Compare(Test),
    /// `condition`, then the operands of the site's fault. Gives up unless the condition holds.
    Check(SiteId),
    /// `condition, state`: leaves for the interpreter unless the condition holds.
    Guard(Assumption),
    /// The values that the interpreter would need to take over here.
    State(StateId),
    /// `state`: in the block that enters a loop, keeps a state for guards to use until no more will be added.
    LoopEntry,
    /// `state`: the same before the check of an index in an unrolled loop.
    Checkpoint,
    /// Gives up if the program has been interrupted.
    Poll(SiteId),
    /// `condition, if true, if false`
    Select,

    Load(Place),
    /// The place's operands, then `value`.
    Store(Place),
    /// `object`: the write barrier.
    NoteStore,
    /// `value`: gives a constant global its value.
    Settle(GlobalId),
    /// The address of an array on the machine stack, for a frame of this many registers.
    RegisterFile(u32),
    /// `frame`: a register in such an array, or in the interpreter's frame around a compiled loop.
    ReadRegister(Reg),
    /// `frame, value`
    WriteRegister(Reg),

    /// The fields, the captures or the elements.
    NewRecord(SiteId),
    NewClosure(FuncId, SiteId),
    NewList(SiteId),
    /// `item, length`: a list of that many copies. The length is not negative.
    FillList(SiteId),
    NewDict(SiteId),
    /// `record`, then its fields: allocates the record if it is `VIRTUAL`.
    Materialise(SiteId),
    /// `record`: itself, or a record of zeros if it is null.
    OrBlank,
    /// `list, length`: grows the list if one more element would not fit.
    MakeRoom(Type, SiteId),
    /// `dictionary, key, value`, for a key that is missing.
    AddEntry(Type, SiteId),

    /// A bool, int or float as a dynamic value.
    Box(SiteId),
    /// Its guard has checked the view.
    Unbox(View),
    /// The same word, as the type that its guard has shown it to be.
    Cast(Type),
    /// `list`: gives a flat dynamic list that kind, if it is a boxed one or the list is empty.
    ChangeListKind(ListKind, SiteId),
    /// The values.
    NewMap(KeysId, SiteId),
    Generic(Generic, SiteId),

    ReserveStorage(SiteId),
    /// `storage`
    ReleaseStorage,
    /// `struct`
    MemberAddress(Type, u16),
    /// `array, index`. Its guard has checked the index.
    ElementAddress(Type),
    /// `target, source`: copies an array or struct. With no source, clears it.
    Fill(Type),

    /// `string, index, data, bytes - chars`: the code point there.
    CharCode,
    /// `code`: the string of that one character, or of any if there is none.
    CharText(SiteId),
    /// The parts.
    Concat(SiteId),
    TextEqual,
    TextOrder,

    /// The arguments.
    Call(FuncId, SiteId),
    /// `closure`, then the arguments.
    CallValue(SiteId),
    CallNative(ImportId, SiteId),
    CallForeign(ForeignId, SiteId),
    ProfileEnter(FuncId),
    ProfileLeave,
}

impl Op {
    /// Whether the result depends on nothing but the operands and, for a load, the memory of its place. Equal strings
    /// cannot be told apart, so making one counts.
    pub fn is_repeatable(self) -> bool {
        use Op::*;
        matches!(
            self,
            Unary(_)
                | Binary(_)
                | Compare(_)
                | Load(_)
                | Select
                | OrBlank
                | Box(_)
                | Unbox(_)
                | Cast(_)
                | MemberAddress(..)
                | ElementAddress(_)
                | CharCode
                | CharText(_)
                | TextEqual
                | TextOrder
        )
    }

    /// Whether the operation can go if nothing uses its result. Running out of memory is not an effect to preserve.
    pub fn is_removable(self) -> bool {
        use Op::*;
        self.is_repeatable()
            || matches!(
                self,
                State(_)
                    | NewMap(..)
                    | Materialise(_)
                    | ReadRegister(_)
                    | NewRecord(_)
                    | NewClosure(..)
                    | NewList(_)
                    | NewDict(_)
                    | Concat(_)
            )
    }

    /// Whether it makes an object that contains its arguments.
    pub fn holds_its_arguments(self) -> bool {
        matches!(self, Op::NewMap(..) | Op::NewRecord(_) | Op::NewClosure(..) | Op::NewList(_) | Op::Concat(_))
    }

    /// Whether its machine code may have a branch in it.
    pub fn may_branch(self) -> bool {
        use Op::*;
        !matches!(self, Param | Unary(_) | Binary(_) | Compare(_) | State(_) | Select | Cast(_) | Load(_) | Store(_))
    }

    /// Whether it calls a function of the program.
    pub fn is_call(self) -> bool {
        matches!(self, Op::Call(..) | Op::CallValue(_))
    }

    /// The operation without its site, which makes no difference to its result.
    pub fn identity(self) -> Op {
        match self {
            Op::CharText(_) => Op::CharText(SiteId(0)),
            Op::Box(_) => Op::Box(SiteId(0)),
            _ => self,
        }
    }
}
