//! Choosing the handler for an instruction, by its operator and the types of its operands.

use fourge_bytecode::dynamic::DynOp;
use fourge_bytecode::{BinaryOp, Cond, Function, Instr, Reg, Type, TypeKind, UnaryOp};
use fourge_runtime::{ItemKind, Linkage};
use seq_macro::seq;

use super::calls::{self, MANY};
use super::cursor::{Handler, handler};
use super::dynamic::{BRANCH_BACK, BRANCH_FORWARD, NO_BRANCH};
use super::{aggregates, dynamic, loops, objects, scalars};

/// The handler of `step<N, rest>` for the `N` that `value` is, where `value` is below `count`.
macro_rules! specialised {
    ($module:ident::$step:ident<$ty:ty $(, $rest:tt)*>, $value:expr, $count:expr) => {{
        const { assert!($count <= 48) };
        seq!(N in 0..48 {
            match $value as usize {
                #(N if N < $count => handler::<$module::$step<{ (N % $count) as $ty } $(, $rest)*>> as Handler,)*
                _ => unreachable!("no handler for this operator"),
            }
        })
    }};
}

/// The same, with one handler for a jump back and another for a jump forward.
macro_rules! branch {
    ($step:ident, $cond:expr, $back:expr) => {
        match $back {
            true => specialised!(scalars::$step<u8, true>, $cond, Cond::ALL.len()),
            false => specialised!(scalars::$step<u8, false>, $cond, Cond::ALL.len()),
        }
    };
}

/// The same for a dynamic operator, whose handler may take on the branch that follows it.
macro_rules! operate {
    ($op:expr, $immediate:tt, $branch:expr) => {
        match $branch {
            None => specialised!(dynamic::Operate<u8, $immediate, NO_BRANCH>, $op, DynOp::ALL.len()),
            Some((_, false)) => specialised!(dynamic::Operate<u8, $immediate, BRANCH_FORWARD>, $op, DynOp::ALL.len()),
            Some((_, true)) => specialised!(dynamic::Operate<u8, $immediate, BRANCH_BACK>, $op, DynOp::ALL.len()),
        }
    };
}

/// If the next instruction branches on this one's bool: for which value it jumps, and whether it jumps back.
pub(super) fn branch_on_result(function: &Function, pc: usize) -> Option<(bool, bool)> {
    match function.code[pc..] {
        [
            Instr::Operate { dst, .. } | Instr::OperateImm { dst, .. },
            Instr::BranchImm { cond: cond @ (Cond::Eq | Cond::Ne), a, b, target },
            ..,
        ] if a == dst && function.type_of(dst) == Type::BOOL => Some((cond.holds(1, b), target.index() <= pc + 1)),
        _ => None,
    }
}

/// The types that an array or struct can store come first.
const PART_TYPES: usize = Type::F32.0 as usize + 1;

pub(super) fn select(linkage: &Linkage, function: &Function, pc: usize) -> Handler {
    let types = &linkage.program.types;
    let kind = |list: Reg| types.item(function.type_of(list)).map_or(ItemKind::Int, ItemKind::of);
    let part = |of: Reg, field: u16| {
        types
            .part(function.type_of(of), field)
            .filter(|&ty| !types.is_aggregate(ty))
            .map_or(aggregates::NESTED, |ty| ty.0)
    };
    let back = function.code[pc].target().is_some_and(|target| target.index() <= pc);
    match function.code[pc] {
        Instr::Move { .. } => handler::<scalars::Move>,
        Instr::Const { .. } | Instr::ConstText { .. } | Instr::ConstFunc { .. } => handler::<scalars::Const>,
        Instr::GetGlobal { .. } => handler::<scalars::GetGlobal>,
        Instr::SetGlobal { global, .. } => match linkage.program.globals[global.index()].constant {
            true => handler::<scalars::SetGlobal<true>>,
            false => handler::<scalars::SetGlobal<false>>,
        },

        Instr::Unary { op, .. } => specialised!(scalars::Unary<u8>, op, UnaryOp::ALL.len()),
        Instr::Binary { op, .. } => specialised!(scalars::Binary<u8>, op, BinaryOp::ALL.len()),
        Instr::BinaryImm { op, .. } => specialised!(scalars::BinaryImm<u8>, op, BinaryOp::ALL.len()),
        Instr::ImmBinary { op, .. } => specialised!(scalars::ImmBinary<u8>, op, BinaryOp::ALL.len()),
        Instr::Compare { cond, .. } => specialised!(scalars::Compare<u8>, cond, Cond::ALL.len()),

        Instr::Jump { .. } if back => handler::<scalars::Jump<true>>,
        Instr::Jump { .. } => handler::<scalars::Jump<false>>,
        Instr::Branch { cond, .. } => branch!(Branch, cond, back),
        Instr::BranchImm { cond, .. } => branch!(BranchImm, cond, back),
        Instr::BranchText { equal, .. } => match (equal, back) {
            (true, true) => handler::<scalars::BranchText<true, true>>,
            (true, false) => handler::<scalars::BranchText<true, false>>,
            (false, true) => handler::<scalars::BranchText<false, true>>,
            (false, false) => handler::<scalars::BranchText<false, false>>,
        },
        Instr::Switch { .. } => handler::<scalars::Switch>,
        Instr::ForBelow { .. } => handler::<loops::ForBelow>,
        Instr::ForThrough { .. } => handler::<loops::ForThrough>,
        Instr::ForItem { list, .. } => specialised!(loops::ForItem<u16>, kind(list), 4),

        Instr::Call { args, .. } => specialised!(calls::Call<usize>, (args.len as usize).min(MANY), 5),
        Instr::CallValue { args, .. } => match args.len {
            0 => handler::<calls::CallValue<0>>,
            1 => handler::<calls::CallValue<1>>,
            2 => handler::<calls::CallValue<2>>,
            _ => handler::<calls::CallValue<MANY>>,
        },
        Instr::CallNative { args, .. } => specialised!(calls::CallNative<usize>, args.len, 6),
        Instr::CallForeign { .. } => handler::<calls::CallForeign>,
        Instr::Return { .. } => handler::<calls::Return>,
        Instr::ProfileEnter {} => handler::<calls::ProfileEnter>,
        Instr::ProfileLeave {} => handler::<calls::ProfileLeave>,
        Instr::Unreachable {} => handler::<scalars::Unreachable>,

        Instr::NewClosure { .. } => handler::<objects::NewClosure>,
        Instr::GetCapture { .. } => handler::<objects::GetCapture>,
        Instr::NewRecord { .. } => handler::<objects::NewRecord>,
        Instr::GetField { .. } => handler::<objects::GetField>,
        Instr::SetField { src, .. } if function.type_of(src).is_reference() => handler::<objects::SetField<true>>,
        Instr::SetField { .. } => handler::<objects::SetField<false>>,
        Instr::CheckNull { .. } => handler::<objects::CheckNull>,

        Instr::Length { of, .. } => match types.kind(function.type_of(of)) {
            TypeKind::Str => handler::<objects::StrLength>,
            TypeKind::Dict { .. } => handler::<objects::DictLength>,
            _ => handler::<objects::ListLength>,
        },
        Instr::NewList { .. } => handler::<objects::NewList>,
        Instr::FillList { .. } => handler::<objects::FillList>,
        Instr::GetItem { list, .. } => specialised!(objects::GetItem<u16>, kind(list), 4),
        Instr::GetItemAt { list, .. } => specialised!(objects::GetItemAt<u16>, kind(list), 4),
        Instr::SetItem { list, .. } => specialised!(objects::SetItem<u16>, kind(list), 4),
        Instr::SetItemImm { list, .. } => specialised!(objects::SetItemImm<u16>, kind(list), 4),
        Instr::Push { list, .. } => specialised!(objects::Push<u16>, kind(list), 4),
        Instr::Pop { list, .. } => specialised!(objects::Pop<u16>, kind(list), 4),

        Instr::GetChar { .. } => handler::<objects::GetChar>,
        Instr::Ord { .. } => handler::<objects::Ord>,
        Instr::Chr { .. } => handler::<objects::Chr>,
        Instr::Concat { .. } => handler::<objects::Concat>,
        Instr::TextEqual { .. } => handler::<objects::TextEqual>,
        Instr::TextOrder { .. } => handler::<objects::TextOrder>,

        Instr::Reserve { .. } => handler::<aggregates::Reserve>,
        Instr::Release { .. } => handler::<aggregates::Release>,
        Instr::GetMember { from, field, .. } => specialised!(aggregates::GetMember<u32>, part(from, field), PART_TYPES),
        Instr::SetMember { into, field, .. } => specialised!(aggregates::SetMember<u32>, part(into, field), PART_TYPES),
        Instr::GetElement { array, .. } => specialised!(aggregates::GetElement<u32>, part(array, 0), PART_TYPES),
        Instr::SetElement { array, .. } => specialised!(aggregates::SetElement<u32>, part(array, 0), PART_TYPES),
        Instr::Copy { .. } => handler::<aggregates::Copy>,
        Instr::Clear { .. } => handler::<aggregates::Clear>,

        Instr::Box { src, .. } if function.type_of(src).is_reference() => handler::<scalars::Move>,
        Instr::Box { src, .. } => specialised!(dynamic::Box<u32>, function.type_of(src).0, Type::STR.0 as usize),
        Instr::Unbox { dst, .. } => {
            specialised!(dynamic::Unbox<u32>, function.type_of(dst).0, Type::DYN_DICT.0 as usize)
        }
        Instr::Operate { op, .. } => operate!(op, false, branch_on_result(function, pc)),
        Instr::OperateImm { op, .. } => operate!(op, true, branch_on_result(function, pc)),
        Instr::ClassOf { .. } => handler::<dynamic::ClassOf>,
        Instr::Count { .. } => handler::<dynamic::Count>,
        Instr::NewMap { .. } => handler::<dynamic::NewMap>,
        Instr::NewDynList { .. } => handler::<dynamic::NewList>,
        Instr::Append { .. } => handler::<dynamic::Append>,
        Instr::GetIndex { .. } => handler::<dynamic::GetIndex>,
        Instr::SetIndex { .. } => handler::<dynamic::SetIndex>,
        Instr::GetProperty { .. } => handler::<dynamic::GetProperty>,
        Instr::SetProperty { .. } => handler::<dynamic::SetProperty>,
        Instr::CallDynamic { args, .. } => match args.len {
            0 => handler::<calls::CallDynamic<0>>,
            1 => handler::<calls::CallDynamic<1>>,
            2 => handler::<calls::CallDynamic<2>>,
            _ => handler::<calls::CallDynamic<MANY>>,
        },

        Instr::NewDict { .. } => handler::<objects::NewDict>,
        Instr::GetEntry { .. } => handler::<objects::GetEntry>,
        Instr::GetEntryOr { .. } => handler::<objects::GetEntryOr>,
        Instr::SetEntry { .. } => handler::<objects::SetEntry>,
        Instr::HasEntry { .. } => handler::<objects::HasEntry>,
    }
}
