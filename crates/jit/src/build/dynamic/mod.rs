//! Dynamic instructions, compiled for the values that the interpreter has seen them meet.
//!
//! Each has a generic form, a call of the runtime. It gets that if it has met too mixed a set of values, or if its
//! guards have failed too often.

mod access;
mod calls;
mod lists;
mod operators;
mod properties;

use fourge_bytecode::dynamic::NONE;
use fourge_bytecode::{Cond, Instr, Reg, Type};
use fourge_runtime::dynamic::{Class, feedback};
use fourge_runtime::entry_points::Raise;
use fourge_runtime::{Assumption, Kind};

use super::{Builder, Frame};
use crate::graph::{Exit, Generic, Op, Place, Test, Value, View};

const LIST: Type = Type::DYN_LIST;
const TABLE: Type = Type::DYN_DICT;
/// In place of a shape's address, in a map that is a table.
const TABLE_SHAPE: usize = 0;

impl<'a> Builder<'a> {
    /// False if the instruction is not a dynamic one.
    pub(super) fn dynamic_instruction(&mut self, frame: &mut Frame<'a>, instr: Instr) -> bool {
        match instr {
            Instr::Box { dst, src } => {
                let value = self.read(frame, src);
                let result = self.boxed(frame, value);
                self.write(frame, dst, result);
            }
            Instr::Unbox { dst, src } => {
                let result = self.unbox_or_fail(frame, src, frame.function.type_of(dst));
                self.write(frame, dst, result);
            }
            Instr::NewMap { dst, keys, values } => {
                let result = self.emit_fallible(frame, |site| Op::NewMap(keys, site), values, Type::DYN);
                self.write(frame, dst, result);
            }
            Instr::CallDynamic { dst, callee, args } => self.call_dynamic(frame, dst, callee, args),
            Instr::NewDynList { dst, items } if items.len == 0 => self.new_dynamic_list(frame, dst, items, 0),
            Instr::NewDynList { .. }
            | Instr::Append { .. }
            | Instr::Operate { .. }
            | Instr::OperateImm { .. }
            | Instr::GetIndex { .. }
            | Instr::SetIndex { .. }
            | Instr::GetProperty { .. }
            | Instr::SetProperty { .. }
            | Instr::Count { .. }
            | Instr::ClassOf { .. } => {
                if !self.leave_if_unreached(frame) {
                    self.speculative_instruction(frame, instr, self.seen(frame));
                }
            }
            _ => return false,
        }
        true
    }

    fn speculative_instruction(&mut self, frame: &mut Frame<'a>, instr: Instr, seen: u32) {
        match instr {
            Instr::Operate { op, dst, a, b } => {
                let operands = self.read_all(frame, [a, b]);
                self.operate(frame, op, dst, operands, seen);
            }
            Instr::OperateImm { op, dst, a, b } => {
                let operands = [self.read(frame, a), self.graph().constant(b, Type::DYN)];
                self.operate(frame, op, dst, operands, seen);
            }
            Instr::NewDynList { dst, items } => self.new_dynamic_list(frame, dst, items, seen),
            Instr::Append { list, src } => {
                let operands = self.read_all(frame, [list, src]);
                self.append(frame, operands, seen);
            }
            Instr::GetIndex { dst, from, key } => {
                let [container, key] = self.read_all(frame, [from, key]);
                self.get_index(frame, dst, container, key, seen);
            }
            Instr::SetIndex { into, key, src } => {
                let operands = self.read_all(frame, [into, key, src]);
                self.set_index(frame, operands, seen);
            }
            Instr::GetProperty { dst, from, name } => {
                self.property(frame, from, name, properties::Access::Read(dst), seen)
            }
            Instr::SetProperty { into, name, src } => {
                self.property(frame, into, name, properties::Access::Write(src), seen)
            }
            Instr::Count { dst, of } => {
                let result = self.count(frame, of, seen);
                self.write(frame, dst, result);
            }
            Instr::ClassOf { dst, of } => {
                let result = self.class_of(frame, of, seen);
                self.write(frame, dst, result);
            }
            _ => unreachable!("{instr:?} has no feedback"),
        }
    }

    /// The instruction's feedback, or `OTHER` if it is not to be relied on.
    fn seen(&self, frame: &Frame) -> u32 {
        let callee = &self.linkage.callees[frame.id.index()];
        match callee.seen_at(frame.pc) {
            Some(seen) if self.linkage.may_assume(frame.point(), Assumption::Types) => seen as u32,
            _ => feedback::OTHER,
        }
    }

    /// Ends the block with a way out to the interpreter, if that has run the function but never this instruction.
    fn leave_if_unreached(&mut self, frame: &Frame<'a>) -> bool {
        let callee = &self.linkage.callees[frame.id.index()];
        let leaves = callee.seen_at(frame.pc) == Some(0)
            && callee.property_cases(frame.pc).is_empty()
            && self.linkage.may_assume(frame.point(), Assumption::Unreached);
        if leaves {
            let never = self.graph().bool(false);
            self.assume(frame, never, Assumption::Unreached);
            let site = self.site(frame, Raise::Unreachable);
            self.end_block(Exit::Fail(site));
        }
        leaves
    }

    fn generic(&mut self, frame: &Frame, which: Generic, args: &[Value], ty: Type) -> Value {
        let site = self.site(frame, Raise::Nothing);
        self.emit(Op::Generic(which, site), args, ty)
    }

    fn none(&mut self) -> Value {
        self.graph().constant(NONE, Type::DYN)
    }

    /// A reference is a dynamic value as it is.
    fn boxed(&mut self, frame: &Frame, value: Value) -> Value {
        if self.graph()[value].ty.is_reference() {
            return value;
        }
        let site = self.site(frame, Raise::Nothing);
        self.emit(Op::Box(site), &[value], Type::DYN)
    }

    fn has(&mut self, value: Value, view: View) -> Value {
        self.compare(Test::Has(view), value, value)
    }

    /// Leaves for the interpreter unless the condition holds.
    fn expect(&mut self, frame: &Frame<'a>, condition: Value) -> Value {
        if self.graph().as_constant(condition) == Some(1) {
            condition
        } else {
            self.assume(frame, condition, Assumption::Types)
        }
    }

    fn expect_scalar(&mut self, frame: &Frame<'a>, value: Value, view: View) -> Value {
        let fits = self.has(value, view);
        let guard = self.expect(frame, fits);
        self.emit_guarded(Op::Unbox(view), &[value], view.unboxed_type(), Some(guard))
    }

    /// `insist` makes sure of a condition, and gives its guard. So does this.
    fn insist_on_kind(&mut self, value: Value, kind: Kind, mut insist: impl FnMut(&mut Self, Value) -> Value) -> Value {
        let is_object = self.has(value, View::Object);
        let guard = insist(self, is_object);
        let (actual, wanted) =
            (self.emit_guarded(Op::Load(Place::Kind), &[value], Type::INT, Some(guard)), self.graph().int(kind as i64));
        let matches = self.compare(Test::Is(Cond::Eq), actual, wanted);
        insist(self, matches)
    }

    fn expect_kind(&mut self, frame: &Frame<'a>, value: Value, kind: Kind) -> Value {
        self.insist_on_kind(value, kind, |this, condition| this.expect(frame, condition))
    }

    /// As a string, or a list of dynamic values.
    fn expect_object(&mut self, frame: &Frame<'a>, value: Value, ty: Type) -> Value {
        let guard = self.expect_kind(frame, value, kind_of(ty));
        self.emit_guarded(Op::Cast(ty), &[value], ty, Some(guard))
    }

    fn unbox_or_fail(&mut self, frame: &Frame<'a>, src: Reg, ty: Type) -> Value {
        let value = self.read(frame, src);
        let check = |this: &mut Self, condition| this.check(frame, condition, Raise::WrongType(ty), &[value]);
        let view = match ty {
            Type::BOOL => View::Bool,
            Type::INT => View::Int,
            Type::FLOAT => View::Float,
            _ => {
                let guard = self.insist_on_kind(value, kind_of(ty), check);
                return self.emit_guarded(Op::Cast(ty), &[value], ty, Some(guard));
            }
        };
        let fits = self.has(value, view);
        let guard = check(self, fits);
        self.emit_guarded(Op::Unbox(view), &[value], ty, Some(guard))
    }

    fn count(&mut self, frame: &Frame<'a>, of: Reg, seen: u32) -> Value {
        let value = self.read(frame, of);
        let (ty, place) = match only_class(seen) {
            Some(Class::List) => (LIST, Place::Length(LIST)),
            Some(Class::Str) => (Type::STR, Place::StrChars),
            _ => return self.generic(frame, Generic::Count, &[value], Type::INT),
        };
        let object = self.expect_object(frame, value, ty);
        self.load(place, object)
    }

    fn class_of(&mut self, frame: &Frame<'a>, of: Reg, seen: u32) -> Value {
        let value = self.read(frame, of);
        let Some(class) = only_class(seen) else { return self.generic(frame, Generic::ClassOf, &[value], Type::INT) };
        match class {
            Class::Bool => self.expect_scalar(frame, value, View::Bool),
            Class::Int => self.expect_scalar(frame, value, View::Int),
            Class::Float => self.expect_scalar(frame, value, View::Float),
            Class::Str => self.expect_kind(frame, value, Kind::Str),
            Class::List => self.expect_kind(frame, value, Kind::List),
            Class::Map => self.expect_kind(frame, value, Kind::Map),
            _ => return self.generic(frame, Generic::ClassOf, &[value], Type::INT),
        };
        self.graph().int(class as i64)
    }
}

fn kind_of(ty: Type) -> Kind {
    if ty == Type::STR { Kind::Str } else { Kind::List }
}

fn only_class(seen: u32) -> Option<Class> {
    Class::ALL.iter().copied().find(|&class| feedback::of_class(class) == seen)
}

/// Whether something has been seen, and nothing but these.
fn is_within(seen: u32, allowed: u32) -> bool {
    seen != 0 && seen & !allowed == 0
}
