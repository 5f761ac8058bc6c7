//! Each instruction as nodes of the graph.

use fourge_bytecode::{Args, BinaryOp, Cond, Instr, Label, Reg, Type, UnaryOp};
use fourge_runtime::entry_points::Raise;
use fourge_runtime::{Assumption, Effect};

use super::{Builder, Frame};
use crate::graph::{Exit, Op, Place, Test, Value};

impl<'a> Builder<'a> {
    /// Translates the instruction at `frame.pc`.
    pub(super) fn instruction(&mut self, frame: &mut Frame<'a>) {
        let instr = frame.function.code[frame.pc];
        self.latest_state = None;
        if let Some((dst, value)) = self.computation(frame, instr) {
            self.write(frame, dst, value);
        } else if !self.side_effect(frame, instr)
            && !self.aggregate_instruction(frame, instr)
            && !self.dynamic_instruction(frame, instr)
        {
            self.control(frame, instr);
        }
    }

    /// The instructions that give a value and go on.
    fn computation(&mut self, frame: &Frame<'a>, instr: Instr) -> Option<(Reg, Value)> {
        let (linkage, function) = (self.linkage, frame.function);
        let ty = |reg| function.type_of(reg);
        Some(match instr {
            Instr::Move { dst, src } => (dst, self.read(frame, src)),
            Instr::Const { dst, value } => (dst, self.graph().constant(value, ty(dst))),
            Instr::ConstText { dst, text } => (dst, self.graph().constant(linkage.strings[text.index()], Type::STR)),
            Instr::ConstFunc { dst, function } => {
                (dst, self.graph().constant(linkage.callees[function.index()].closure, ty(dst)))
            }
            Instr::GetGlobal { dst, global } => match linkage.constant(global) {
                Some(value) => (dst, self.graph().constant(value, ty(dst))),
                None => (dst, self.emit(Op::Load(Place::Global(global)), &[], ty(dst))),
            },

            Instr::Unary { op, dst, a } => (dst, self.emit_on(frame, Op::Unary(op), &[a], ty(dst))),
            Instr::Binary { op, dst, a, b } => {
                let [a, b] = self.read_all(frame, [a, b]);
                (dst, self.binary(frame, op, a, b))
            }
            Instr::BinaryImm { op, dst, a, b } => {
                let (a, b) = (self.read(frame, a), self.graph().constant(b, op.operand_type()));
                (dst, self.binary(frame, op, a, b))
            }
            Instr::ImmBinary { op, dst, a, b } => {
                let (a, b) = (self.graph().constant(a, op.operand_type()), self.read(frame, b));
                (dst, self.binary(frame, op, a, b))
            }
            Instr::Compare { cond, dst, a, b } => {
                (dst, self.emit_on(frame, Op::Compare(Test::Is(cond)), &[a, b], ty(dst)))
            }

            Instr::CallNative { dst, import, args }
                if linkage.natives[import.index()].effect != Effect::NeverReturns =>
            {
                (dst, self.emit_fallible(frame, |site| Op::CallNative(import, site), args, ty(dst)))
            }
            Instr::CallForeign { dst, foreign, args } => {
                (dst, self.emit_fallible(frame, |site| Op::CallForeign(foreign, site), args, ty(dst)))
            }
            Instr::NewClosure { dst, function, captures } => {
                (dst, self.emit_fallible(frame, |site| Op::NewClosure(function, site), captures, ty(dst)))
            }
            Instr::GetCapture { dst, capture } => {
                let place = Place::Capture(frame.id, capture);
                (dst, self.emit_guarded(Op::Load(place), &[frame.closure], ty(dst), frame.closure_guard))
            }
            Instr::NewRecord { dst, fields } => (dst, self.emit_fallible(frame, Op::NewRecord, fields, ty(dst))),
            Instr::GetField { dst, record, field } => {
                let (object, guard) = self.not_null(frame, record);
                (dst, self.emit_guarded(Op::Load(Place::Field(ty(record), field)), &[object], ty(dst), Some(guard)))
            }

            Instr::Length { dst, of } => {
                let place = if ty(of) == Type::STR { Place::StrChars } else { Place::Length(ty(of)) };
                (dst, self.emit_on(frame, Op::Load(place), &[of], Type::INT))
            }
            Instr::NewList { dst, items } => (dst, self.emit_fallible(frame, Op::NewList, items, ty(dst))),
            Instr::FillList { dst, item, count } => (dst, self.fill_list(frame, item, count, ty(dst))),
            Instr::GetItem { dst, list, index } => {
                let index = self.read(frame, index);
                (dst, self.get_item(frame, list, index, ty(dst)))
            }
            Instr::GetItemAt { dst, list, index } => {
                let index = self.graph().constant(index, Type::INT);
                (dst, self.get_item(frame, list, index, ty(dst)))
            }
            Instr::Pop { dst, list } => (dst, self.pop(frame, list, ty(dst))),

            Instr::GetChar { dst, text, index } => (dst, self.get_char(frame, text, index)),
            Instr::Ord { dst, text } => (dst, self.ord(frame, text)),
            Instr::Chr { dst, code } => (dst, self.chr(frame, code)),
            Instr::Concat { dst, parts } => (dst, self.emit_fallible(frame, Op::Concat, parts, Type::STR)),
            Instr::TextEqual { dst, a, b } => (dst, self.emit_on(frame, Op::TextEqual, &[a, b], Type::BOOL)),
            Instr::TextOrder { dst, a, b } => (dst, self.emit_on(frame, Op::TextOrder, &[a, b], Type::INT)),

            Instr::NewDict { dst } => (dst, self.emit_fallible(frame, Op::NewDict, Args { start: 0, len: 0 }, ty(dst))),
            Instr::HasEntry { dst, dict, key } => {
                let [object, key] = self.read_all(frame, [dict, key]);
                (dst, self.find_entry(ty(dict), object, key).1)
            }
            Instr::GetEntry { dst, dict, key } => {
                let [object, key] = self.read_all(frame, [dict, key]);
                let (entry, found) = self.find_entry(ty(dict), object, key);
                let guard = self.check(frame, found, Raise::MissingKey, &[object, key]);
                (dst, self.emit_guarded(Op::Load(Place::EntryValue(ty(dict))), &[entry], ty(dst), Some(guard)))
            }
            _ => return None,
        })
    }

    /// The instructions that give no value and go on. False if this is not one.
    fn side_effect(&mut self, frame: &Frame<'a>, instr: Instr) -> bool {
        let ty = |reg| frame.function.type_of(reg);
        match instr {
            Instr::SetGlobal { global, src } => {
                let constant = self.linkage.program.globals[global.index()].constant;
                let op = if constant { Op::Settle(global) } else { Op::Store(Place::Global(global)) };
                self.emit_on(frame, op, &[src], Type::UNIT);
            }
            Instr::SetField { record, field, src } => {
                let (object, value) = (self.not_null(frame, record).0, self.read(frame, src));
                self.store_into(object, Place::Field(ty(record), field), &[object, value]);
            }
            Instr::ProfileEnter {} => {
                self.effect(Op::ProfileEnter(frame.id), &[]);
            }
            Instr::ProfileLeave {} => {
                self.effect(Op::ProfileLeave, &[]);
            }
            Instr::CheckNull { value } => {
                self.not_null(frame, value);
            }
            Instr::SetItem { list, index, src } => {
                let value = self.read(frame, src);
                self.set_item(frame, list, index, value);
            }
            Instr::SetItemImm { list, index, value } => {
                let item = self.linkage.program.types.item(ty(list)).unwrap_or(Type::INT);
                let value = self.graph().constant(value, item);
                self.set_item(frame, list, index, value);
            }
            Instr::Push { list, src } => {
                let [object, value] = self.read_all(frame, [list, src]);
                self.push(frame, ty(list), object, value);
            }
            _ => return false,
        }
        true
    }

    /// The instructions that end a block, or may.
    fn control(&mut self, frame: &mut Frame<'a>, instr: Instr) {
        let function = frame.function;
        match instr {
            Instr::Jump { target } => self.go_to(frame, target.index()),
            Instr::Branch { cond, a, b, target } => {
                let [a, b] = self.read_all(frame, [a, b]);
                self.branch_if(frame, cond, a, b, target);
            }
            Instr::BranchImm { cond, a, b, target } => {
                let (a, b) = (self.read(frame, a), self.graph().constant(b, function.type_of(a)));
                self.branch_if(frame, cond, a, b, target);
            }
            Instr::BranchText { equal, a, text, target } => {
                let text = self.linkage.strings[text.index()];
                let operands = [self.read(frame, a), self.graph().constant(text, Type::STR)];
                let (same, no) = (self.emit(Op::TextEqual, &operands, Type::BOOL), self.graph().bool(false));
                self.branch_if(frame, if equal { Cond::Ne } else { Cond::Eq }, same, no, target);
            }
            Instr::Switch { value, table } => {
                let value = self.read(frame, value);
                self.switch(frame, value, &function.tables[table.index()]);
            }
            Instr::ForBelow { counter, end, target } | Instr::ForThrough { counter, end, target } => {
                let [current, end] = self.read_all(frame, [counter, end]);
                // Testing the new count lets the old one's machine register be reused.
                let stops_short = matches!(instr, Instr::ForThrough { .. }) && self.assume_below_largest(frame, end);
                let next = self.add(current, 1);
                self.write(frame, counter, next);
                let (cond, tested) = match instr {
                    Instr::ForBelow { .. } => (Cond::Lt, next),
                    _ if stops_short => (Cond::Le, next),
                    _ => (Cond::Lt, current),
                };
                self.branch_if(frame, cond, tested, end, target);
            }
            Instr::ForItem { item, list, index, target } => {
                let ([object, current], list) = (self.read_all(frame, [list, index]), function.type_of(list));
                let (next, length) = (self.add(current, 1), self.load(Place::Length(list), object));
                self.write(frame, index, next);
                let more = self.compare(Test::Within, next, length);
                let [again, done] = self.fork(more);
                if again.is_some() {
                    self.current = again;
                    let guard = self.anchor();
                    let value = self.load_item(list, object, next, function.type_of(item), guard);
                    self.go_to_with(frame, target.index(), Some((item, value)));
                }
                self.current = done;
            }
            Instr::GetEntryOr { dst, dict, key, fallback } => {
                let operands = self.read_all(frame, [dict, key, fallback]);
                self.get_entry_or(frame, dst, function.type_of(dict), operands);
            }
            Instr::SetEntry { dict, key, src } => {
                let operands = self.read_all(frame, [dict, key, src]);
                self.set_entry(frame, function.type_of(dict), operands);
            }

            Instr::Call { dst, function, args } => self.call(frame, dst, function, args),
            Instr::CallValue { dst, callee, args } => self.call_value(frame, dst, callee, args),
            Instr::Return { src } => {
                let value = self.read(frame, src);
                frame.returns.push((self.block(), frame.pc, value));
                self.current = None;
            }
            Instr::CallNative { .. } | Instr::Unreachable {} => {
                if let Instr::CallNative { import, args, .. } = instr {
                    self.emit_fallible(frame, |site| Op::CallNative(import, site), args, Type::UNIT);
                }
                let site = self.site(frame, Raise::Unreachable);
                self.end_block(Exit::Fail(site));
            }
            _ => unreachable!("{instr:?} has no translation"),
        }
    }

    /// False if that has been wrong here before.
    fn assume_below_largest(&mut self, frame: &Frame<'a>, value: Value) -> bool {
        let may = self.linkage.may_assume(frame.point(), Assumption::NoOverflow);
        if may {
            let largest = self.graph().int(i64::MAX);
            let is_below = self.compare(Test::Is(Cond::Ne), value, largest);
            self.assume(frame, is_below, Assumption::NoOverflow);
        }
        may
    }

    fn branch_if(&mut self, frame: &mut Frame<'a>, cond: Cond, a: Value, b: Value, target: Label) {
        let condition = self.compare(Test::Is(cond), a, b);
        self.branch(frame, condition, target);
    }

    pub(super) fn binary(&mut self, frame: &Frame, op: BinaryOp, a: Value, b: Value) -> Value {
        let guard = op.needs_nonzero_divisor().then(|| {
            let nonzero = self.is_nonzero(b);
            self.check(frame, nonzero, Raise::DivisionByZero, &[])
        });
        if let Some(wrapping) = op.wrapping() {
            let fits = self.compare(Test::Fits(op), a, b);
            self.check(frame, fits, Raise::Overflow, &[]);
            return self.emit_guarded(Op::Binary(wrapping), &[a, b], Type::INT, guard);
        }
        if op == BinaryOp::Ratio {
            let floats = [a, b].map(|int| self.emit(Op::Unary(UnaryOp::IntToFloat), &[int], Type::FLOAT));
            return self.emit(Op::Binary(BinaryOp::DivFloat), &floats, Type::FLOAT);
        }
        self.emit_guarded(Op::Binary(op), &[a, b], op.result_type(), guard)
    }
}
