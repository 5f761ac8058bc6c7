//! Dictionaries. A look-up walks the key's chain inline, as `Dict::find` does.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC, types};
use fourge_bytecode::{Type, TypeKind};
use fourge_runtime::entry_points::{ADD_ENTRY, FIND_ENTRY, NEW_DICT};
use fourge_runtime::{DictObject, Entry, Header, Kind, StrObject};

use super::Lowering;
use crate::graph::{SiteId, Value, View};

impl Lowering<'_, '_> {
    pub(super) fn new_dict(&mut self, ty: Type, site: SiteId) -> ir::Value {
        let TypeKind::Dict { key, value } = *self.target.linkage.program.types.kind(ty) else {
            unreachable!("the verifier has checked the type")
        };
        let args = [key, value].map(|ty| self.word(ty.0.into()));
        self.call_fallible(NEW_DICT, &args, site)
    }

    pub(super) fn add_entry(&mut self, args: &[Value], site: SiteId) {
        let args = self.values(args);
        self.call_fallible(ADD_ENTRY, &args, site);
    }

    /// The address of the key's entry, or zero. Hashing a string, or comparing a long one, is left to the runtime.
    pub(super) fn find_entry(&mut self, dict: Value, key: Value) -> ir::Value {
        let (is_text, is_dynamic) = (self.graph[key].ty == Type::STR, self.graph[dict].ty == Type::DYN_DICT);
        let by_contents = (is_text || is_dynamic).then(|| self.b.create_block());
        let (dict, key, (found, result)) = (self.value(dict), self.value(key), self.join_block());
        let mask = self.read(types::I64, dict, offset_of!(DictObject, mask));
        let hash = match by_contents {
            Some(by_contents) if !is_text => {
                let is_big = self.has_view(key, View::SmallInt, false);
                self.leave_if(is_big, by_contents, &[]);
                self.int_hash(key, mask)
            }
            Some(by_contents) => {
                let hash = self.read(types::I32, key, Header::EXTRA_OFFSET);
                let unknown = self.b.ins().icmp_imm_s(IntCC::Equal, hash, 0);
                self.leave_if(unknown, by_contents, &[]);
                hash
            }
            None => self.int_hash(key, mask),
        };
        let (buckets, index) =
            (self.read(types::I64, dict, offset_of!(DictObject, buckets)), self.b.ins().band(hash, mask));
        let bucket = self.element(buckets, index, size_of::<u32>());
        let (first, (chain, link)) = (self.read(types::I32, bucket, 0), self.join_block());
        self.jump(chain, &[first]);

        self.b.switch_to_block(chain);
        let (at_end, none) = (self.b.ins().icmp_imm_s(IntCC::Equal, link, 0), self.word(0));
        self.leave_if(at_end, found, &[none]);
        let (entries, position) =
            (self.read(types::I64, dict, offset_of!(DictObject, entries)), self.b.ins().iadd_imm_s(link, -1));
        let entry = self.element(entries, position, size_of::<Entry>());
        let other = self.read(types::I64, entry, offset_of!(Entry, key));
        let identical = self.b.ins().icmp(IntCC::Equal, other, key);
        self.leave_if(identical, found, &[entry]);
        if let Some(by_contents) = by_contents.filter(|_| is_text) {
            // A dynamic key may be no object, and is then told apart by the hash of something else.
            let other = if is_dynamic {
                let (is_object, blank) = (self.has_view(other, View::Object, true), self.runtime());
                self.b.ins().select(is_object, other, blank)
            } else {
                other
            };
            let other_hash = self.read(types::I32, other, Header::EXTRA_OFFSET);
            let may_be_equal = self.b.ins().icmp(IntCC::Equal, other_hash, hash);
            if self.may_expand() {
                let [compare, differs] = [(); 2].map(|()| self.b.create_block());
                self.b.ins().brif(may_be_equal, compare, &[], differs, &[]);
                self.b.switch_to_block(compare);
                let is_equal = self.same_key([key, other], is_dynamic, differs, by_contents);
                self.b.ins().brif(is_equal, found, &[entry.into()], differs, &[]);
                self.b.switch_to_block(differs);
            } else {
                self.leave_if(may_be_equal, by_contents, &[]);
            }
        }
        let next = self.read(types::I32, entry, offset_of!(Entry, next));
        self.jump(chain, &[next]);

        if let Some(by_contents) = by_contents {
            self.b.switch_to_block(by_contents);
            let entry = self.call_native(FIND_ENTRY, &[dict, key]);
            self.jump(found, &[entry]);
        }
        self.b.switch_to_block(found);
        result
    }

    /// Whether a string equals another key of the same hash, unless it is quicker to tell that it `differs`, or both are
    /// `long`.
    fn same_key(&mut self, keys: [ir::Value; 2], is_dynamic: bool, differs: ir::Block, long: ir::Block) -> ir::Value {
        if is_dynamic {
            let kind = self.read_byte(keys[1], 0);
            let is_no_text = self.b.ins().icmp_imm_s(IntCC::NotEqual, kind, Kind::Str as i64);
            self.leave_if(is_no_text, differs, &[]);
        }
        let [bytes, other_bytes] = keys.map(|key| self.read(types::I32, key, offset_of!(StrObject, bytes)));
        let is_other_length = self.b.ins().icmp(IntCC::NotEqual, bytes, other_bytes);
        self.leave_if(is_other_length, differs, &[]);
        self.same_short_text(keys, bytes, long)
    }

    fn int_hash(&mut self, key: ir::Value, mask: ir::Value) -> ir::Value {
        let high = self.b.ins().ushr_imm_u(key, i64::from(DictObject::NEIGHBOUR_BITS));
        let (scattered, shift) = (self.b.ins().imul_imm_s(high, DictObject::SCATTER as i64), self.b.ins().clz(mask));
        let start = self.b.ins().ushr(scattered, shift);
        self.b.ins().iadd(key, start)
    }
}
