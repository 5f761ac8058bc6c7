//! Reading and writing a map by a constant name: a test for each shape that has been seen.

use fourge_bytecode::{Reg, StrId, Type};
use fourge_runtime::Kind;
use fourge_runtime::dynamic::feedback::{OTHER, PropertyCase, TABLE_TEXT};

use super::{Builder, Frame, TABLE, TABLE_SHAPE};
use crate::graph::{Generic, Op, Place, Value};

#[derive(Clone, Copy)]
pub(super) enum Access {
    Read(Reg),
    Write(Reg),
}

impl<'a> Builder<'a> {
    pub(super) fn property(&mut self, frame: &mut Frame<'a>, map: Reg, name: StrId, access: Access, seen: u32) {
        let (map, key) =
            (self.read(frame, map), self.built.graph.constant(self.linkage.strings[name.index()], Type::STR));
        let mut cases = self.linkage.callees[frame.id.index()].property_cases(frame.pc);
        cases.extend((seen & TABLE_TEXT != 0).then_some(PropertyCase {
            shape: TABLE_SHAPE,
            slot: None,
            becomes: TABLE_SHAPE,
        }));
        if cases.is_empty() || seen & OTHER != 0 {
            return match access {
                Access::Read(dst) => {
                    let result = self.generic(frame, Generic::GetIndex, &[map, key], Type::DYN);
                    self.write(frame, dst, result);
                }
                Access::Write(src) => {
                    let args = [map, key, self.read(frame, src)];
                    self.generic(frame, Generic::SetProperty, &args, Type::UNIT);
                }
            };
        }
        let is_map = self.expect_kind(frame, map, Kind::Map);
        for (index, &case) in cases.iter().enumerate() {
            let matches = self.has_shape(map, is_map, case.shape);
            let (guard, rest) = if index + 1 == cases.len() {
                (self.expect(frame, matches), None)
            } else {
                let [this, rest] = self.fork(matches);
                self.current = this;
                (if this.is_some() { self.anchor() } else { matches }, rest)
            };
            match self.current {
                Some(_) if case.shape == TABLE_SHAPE => self.table_property(frame, map, key, access, guard),
                Some(_) => self.record_property(frame, map, name, access, case, guard),
                None => {}
            }
            self.current = rest;
            if rest.is_none() {
                break;
            }
        }
    }

    fn table_property(&mut self, frame: &mut Frame<'a>, map: Value, key: Value, access: Access, guard: Value) {
        let table = self.emit_guarded(Op::Load(Place::Table), &[map], TABLE, Some(guard));
        match access {
            Access::Read(dst) => self.get_from_table(frame, dst, table, key),
            Access::Write(src) => {
                let value = self.read(frame, src);
                self.set_entry(frame, TABLE, [table, key, value]);
            }
        }
    }

    fn record_property(
        &mut self,
        frame: &mut Frame<'a>,
        map: Value,
        name: StrId,
        access: Access,
        case: PropertyCase,
        guard: Value,
    ) {
        match (access, case.slot.map(|slot| Place::Property(name, slot))) {
            (Access::Read(dst), None) => self.conclude_with_none(frame, dst),
            (Access::Read(dst), Some(place)) => {
                let value = self.emit_guarded(Op::Load(place), &[map], Type::DYN, Some(guard));
                self.conclude(frame, Some((dst, value)));
            }
            (Access::Write(src), place) => {
                if case.becomes != case.shape {
                    let shape = self.graph().address(case.becomes as u64);
                    self.effect(Op::Store(Place::Shape), &[map, shape]);
                }
                let value = self.read(frame, src);
                self.store_into(map, place.expect("a record has what was stored in it"), &[map, value]);
                self.conclude(frame, None);
            }
        }
    }
}
