//! The instruction table. Encoding, operand roles, liveness, bounds checks and listings all derive from it.

use crate::dynamic::DynOp;
use crate::{
    Args, BinaryOp, Cond, ForeignId, FuncId, GlobalId, ImportId, KeysId, Label, Operand, Reg, StrId, TableId, UnaryOp,
};

/// The Rust type that holds an operand of each role.
#[rustfmt::skip]
macro_rules! held_as {
    (Out) => { Reg }; (In) => { Reg }; (InOut) => { Reg }; (OutIfTaken) => { Reg }; (Args) => { Args };
    (Target) => { Label }; (Table) => { TableId }; (Imm) => { u64 }; (Slot) => { u16 }; (Flag) => { bool };
    (Func) => { FuncId }; (Global) => { GlobalId }; (Import) => { ImportId }; (Text) => { StrId };
    (Unary) => { UnaryOp }; (Binary) => { BinaryOp }; (Cond) => { Cond }; (Dyn) => { DynOp };
    (Keys) => { KeysId }; (Foreign) => { ForeignId };
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident $mnemonic:literal { $($field:ident: $role:ident),* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Instr {
            $($(#[$doc])* $name { $($field: held_as!($role)),* },)*
        }

        impl Instr {
            pub fn mnemonic(&self) -> &'static str {
                match self {
                    $(Instr::$name { .. } => $mnemonic,)*
                }
            }

            /// Visits the operands in the order of their declaration.
            #[inline]
            pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
                match *self {
                    $(Instr::$name { $($field),* } => { $(visit(Operand::$role($field));)* })*
                }
            }
        }
    };
}

instructions! {
    /// `dst = src`
    Move "move" { dst: Out, src: In }
    /// `dst = value`: a bool, int or float, or null.
    Const "const" { dst: Out, value: Imm }
    /// `dst = text`
    ConstText "const.text" { dst: Out, text: Text }
    /// `dst = function`, which captures nothing.
    ConstFunc "const.func" { dst: Out, function: Func }
    /// `dst = global`
    GetGlobal "get.global" { dst: Out, global: Global }
    /// `global = src`. A constant global is stored to once, and native code may then assume its value.
    SetGlobal "set.global" { global: Global, src: In }

    /// `dst = op a`
    Unary "unary" { op: Unary, dst: Out, a: In }
    /// `dst = a op b`
    Binary "binary" { op: Binary, dst: Out, a: In, b: In }
    /// `dst = a op b`
    BinaryImm "binary" { op: Binary, dst: Out, a: In, b: Imm }
    /// `dst = a op b`, for operators that do not commute.
    ImmBinary "binary" { op: Binary, dst: Out, a: Imm, b: In }
    /// `dst = a cond b`
    Compare "compare" { cond: Cond, dst: Out, a: In, b: In }

    /// Goes to `target`.
    Jump "jump" { target: Target }
    /// Jumps if `a cond b`.
    Branch "branch" { cond: Cond, a: In, b: In, target: Target }
    /// Jumps if `a cond b`. Also tests bools and null, against 0.
    BranchImm "branch" { cond: Cond, a: In, b: Imm, target: Target }
    /// Jumps if `(a == text) == equal`.
    BranchText "branch.text" { equal: Flag, a: In, text: Text, target: Target }
    /// Jumps forward by the table's entry for the int `value`, or goes on if it has none.
    Switch "switch" { value: In, table: Table }
    /// `counter += 1`, then jumps back if it is below `end`. It is below `end` to begin with.
    ForBelow "for.below" { counter: InOut, end: In, target: Target }
    /// `counter += 1`, wrapping, then jumps back if it was below `end` before that.
    ForThrough "for.through" { counter: InOut, end: In, target: Target }
    /// `index += 1`, then, if the list has that index, loads the element and jumps back.
    ForItem "for.item" { item: OutIfTaken, list: In, index: InOut, target: Target }

    /// `dst = function(args)`. The arguments are copied to the callee's first registers.
    Call "call" { dst: Out, function: Func, args: Args }
    /// `dst = callee(args)`. Fails on null.
    CallValue "call.value" { dst: Out, callee: In, args: Args }
    /// `dst = import(args)`
    CallNative "call.native" { dst: Out, import: Import, args: Args }
    /// `dst = foreign(args)`, once the output so far is flushed.
    CallForeign "call.foreign" { dst: Out, foreign: Foreign, args: Args }
    /// Gives `src` to the caller.
    Return "return" { src: In }
    /// Ends a path that the front end has shown never to be taken.
    Unreachable "unreachable" {}
    /// In a profiled program, starts each function: counts the call, and notes that it is running.
    ProfileEnter "profile.enter" {}
    /// In a profiled program, comes before each `Return`.
    ProfileLeave "profile.leave" {}

    /// `dst = function`, holding copies of `captures`.
    NewClosure "new.closure" { dst: Out, function: Func, captures: Args }
    /// `dst =` that capture of the running closure.
    GetCapture "get.capture" { dst: Out, capture: Slot }

    /// `dst =` a record of its type with these fields.
    NewRecord "new.record" { dst: Out, fields: Args }
    /// `dst = record.field`. Fails on null.
    GetField "get.field" { dst: Out, record: In, field: Slot }
    /// `record.field = src`. Fails on null.
    SetField "set.field" { record: In, field: Slot, src: In }
    /// Fails if the record or function is null.
    CheckNull "check.null" { value: In }

    /// `dst =` the length of a list, string or dictionary.
    Length "length" { dst: Out, of: In }
    /// `dst =` a list of its type with these elements.
    NewList "new.list" { dst: Out, items: Args }
    /// `dst =` a list of its type with `count` elements, or none if that is negative, which are all `item`.
    FillList "fill.list" { dst: Out, item: In, count: In }
    /// `dst = list[index]`. Fails outside the list.
    GetItem "get.item" { dst: Out, list: In, index: In }
    /// `dst = list[index]`. Fails outside the list.
    GetItemAt "get.item" { dst: Out, list: In, index: Imm }
    /// `list[index] = src`. Fails outside the list.
    SetItem "set.item" { list: In, index: In, src: In }
    /// `list[index] = value`: a bool, int or float, or null. Fails outside the list.
    SetItemImm "set.item" { list: In, index: In, value: Imm }
    /// Appends `src`.
    Push "push" { list: In, src: In }
    /// Moves the last element to `dst`. Fails on an empty list.
    Pop "pop" { dst: Out, list: In }

    /// `dst =` the one-character string at `index`. Fails outside the string.
    GetChar "get.char" { dst: Out, text: In, index: In }
    /// `dst =` the code point of `text`. Fails unless that is one character.
    Ord "ord" { dst: Out, text: In }
    /// `dst =` the character with this code point. Fails if there is none.
    Chr "chr" { dst: Out, code: In }
    /// `dst =` two to `Instr::MAX_CONCAT` strings, joined.
    Concat "concat" { dst: Out, parts: Args }
    /// `dst = a == b`, on strings.
    TextEqual "equal.text" { dst: Out, a: In, b: In }
    /// `dst =` an int that compares with 0 as the string `a` does with `b`.
    TextOrder "order.text" { dst: Out, a: In, b: In }

    /// `dst =` room for the struct of its type on the storage stack, with any contents. Fails if that overflows.
    Reserve "reserve" { dst: Out }
    /// Before each `Return`, gives back what `Reserve` took.
    Release "release" { storage: In }
    /// `dst = from.field`, or the field's address if it is an array or struct.
    GetMember "get.member" { dst: Out, from: In, field: Slot }
    /// `into.field = src`: a bool or number.
    SetMember "set.member" { into: In, field: Slot, src: In }
    /// `dst = array[index]`, or the element's address if it is an array or struct. Fails outside the array.
    GetElement "get.element" { dst: Out, array: In, index: In }
    /// `array[index] = src`: a bool or number. Fails outside the array.
    SetElement "set.element" { array: In, index: In, src: In }
    /// Copies the contents of an array or struct.
    Copy "copy" { into: In, from: In }
    /// Sets the contents of an array or struct to zero.
    Clear "clear" { into: In }

    /// `dst =` an empty dictionary of its type.
    NewDict "new.dict" { dst: Out }
    /// `dst = dict[key]`. Fails on a missing key.
    GetEntry "get.entry" { dst: Out, dict: In, key: In }
    /// `dst = dict[key]`, or `fallback` for a missing key.
    GetEntryOr "get.entry.or" { dst: Out, dict: In, key: In, fallback: In }
    /// `dict[key] = src`, adding the key if it is new.
    SetEntry "set.entry" { dict: In, key: In, src: In }
    /// `dst =` whether the dictionary has the key.
    HasEntry "has.entry" { dst: Out, dict: In, key: In }

    /// `dst =` a dynamic value for a bool, number, string, list of dynamic values or function on them.
    Box "box" { dst: Out, src: In }
    /// `dst = src`. Fails unless that is of its type: a bool, int, float, string or list. A list may be flat, so it
    /// is only for a native function to read.
    Unbox "unbox" { dst: Out, src: In }
    /// `dst = a op b`
    Operate "operate" { op: Dyn, dst: Out, a: In, b: In }
    /// `dst = a op b`
    OperateImm "operate" { op: Dyn, dst: Out, a: In, b: Imm }
    /// `dst =` the number of the value's class.
    ClassOf "class.of" { dst: Out, of: In }
    /// `dst =` the length of a string, list, map or buffer. Fails on anything else.
    Count "count" { dst: Out, of: In }
    /// `dst =` a map with these names and values.
    NewMap "new.map" { dst: Out, keys: Keys, values: Args }
    /// `dst =` a list of these values, which is flat while they are all bools, all ints or all floats.
    NewDynList "new.list.dyn" { dst: Out, items: Args }
    /// Adds `src` at the end of `list`. Fails unless that is a list.
    Append "append" { list: In, src: In }
    /// `dst = from[key]`, or none.
    GetIndex "get.index" { dst: Out, from: In, key: In }
    /// `into[key] = src`. Fails if that cannot be stored.
    SetIndex "set.index" { into: In, key: In, src: In }
    /// `dst = from[name]`, or none.
    GetProperty "get.property" { dst: Out, from: In, name: Text }
    /// `into[name] = src`. Fails unless that is a map.
    SetProperty "set.property" { into: In, name: Text, src: In }
    /// `dst = callee(args)`, with none for missing arguments. Fails unless that is a function.
    CallDynamic "call.dyn" { dst: Out, callee: In, args: Args }
}

const _: () = assert!(size_of::<Instr>() == 16);

impl Instr {
    /// The most strings that one `Concat` joins.
    pub const MAX_CONCAT: usize = 16;

    /// Where the instruction may jump, a `Switch` aside.
    #[inline]
    pub fn target(&self) -> Option<Label> {
        let mut target = None;
        self.for_each_operand(|operand| {
            if let Operand::Target(label) = operand {
                target = Some(label);
            }
        });
        target
    }

    /// Whether the next instruction may run after this one.
    #[inline]
    pub fn falls_through(&self) -> bool {
        !matches!(self, Instr::Jump { .. } | Instr::Return { .. } | Instr::Unreachable {})
    }
}
