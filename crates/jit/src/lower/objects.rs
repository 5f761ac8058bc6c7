//! Making and growing objects.

use std::mem::offset_of;
use std::sync::Arc;

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, condcodes::IntCC, types};
use fourge_bytecode::{FuncId, Type};
use fourge_runtime::entry_points::{ALLOCATE, FILL_LIST, GROW_LIST, NEW_LIST};
use fourge_runtime::{ClosureObject, Header, ItemKind, Layout, ListObject, Run, Runtime, SizeClass};

use super::Lowering;
use crate::graph::{SiteId, VIRTUAL, Value};

const VECTOR_BYTES: usize = 16;

fn run_offset(class: SizeClass) -> usize {
    offset_of!(Runtime, heap.runs) + class.index() * size_of::<Run>()
}

impl Lowering<'_, '_> {
    pub(super) fn allocate(&mut self, size: usize, header: u64, site: SiteId) -> ir::Value {
        let slowly = |this: &mut Self| {
            let args = [this.word(size as u64), this.word(header)];
            this.call_slow_path(ALLOCATE, &args, Some(site))
        };
        let Some(class) = SizeClass::of(size) else { return slowly(self) };
        let exhausted = self.cold_block();
        let (done, result) = self.join_block();
        let object = self.allocate_from_run(class, header, exhausted);
        self.jump(done, &[object]);
        self.b.switch_to_block(exhausted);
        let object = slowly(self);
        self.jump(done, &[object]);
        self.b.switch_to_block(done);
        result
    }

    /// Bumps the size class's cursor, as `Heap::allocate_from_run` does, or else goes to `exhausted`.
    pub(super) fn allocate_from_run(&mut self, class: SizeClass, header: u64, exhausted: ir::Block) -> ir::Value {
        let runtime = self.runtime();
        let run = run_offset(class);
        let cursor = self.read(types::I64, runtime, run + offset_of!(Run, cursor));
        let limit = self.read(types::I64, runtime, run + offset_of!(Run, limit));
        let is_exhausted = self.b.ins().icmp(IntCC::Equal, cursor, limit);
        self.leave_if(is_exhausted, exhausted, &[]);
        let next = self.b.ins().iadd_imm_s(cursor, class.cell_size() as i64);
        let header = self.word(header);
        self.write(next, runtime, run + offset_of!(Run, cursor));
        self.write(header, cursor, 0);
        cursor
    }

    fn new_object(&mut self, layout: &Layout, fields: &[Value], site: SiteId) -> ir::Value {
        let object = self.allocate(layout.size, layout.header, site);
        for (value, &offset) in self.values(fields).into_iter().zip(&layout.offsets) {
            self.write(value, object, offset as usize);
        }
        object
    }

    pub(super) fn new_record(&mut self, ty: Type, fields: &[Value], site: SiteId) -> ir::Value {
        self.new_object(self.target.linkage.layout(ty), fields, site)
    }

    pub(super) fn materialise_record(&mut self, ty: Type, args: &[Value], site: SiteId) -> ir::Value {
        let (record, (join, result)) = (self.value(args[0]), self.join_block());
        let exists = self.b.ins().icmp_imm_s(IntCC::NotEqual, record, VIRTUAL as i64);
        self.leave_if(exists, join, &[record]);
        let record = self.new_record(ty, &args[1..], site);
        self.jump(join, &[record]);
        self.b.switch_to_block(join);
        result
    }

    pub(super) fn new_closure(&mut self, function: FuncId, captures: &[Value], site: SiteId) -> ir::Value {
        let linkage = self.target.linkage;
        let closure =
            self.new_object(&Layout::of_closure(&linkage.program.function(function).captures), captures, site);
        let callee = self.word(Arc::as_ptr(&linkage.callees[function.index()]) as u64);
        self.write(callee, closure, offset_of!(ClosureObject, callee));
        closure
    }

    pub(super) fn new_list(&mut self, ty: Type, items: &[Value], site: SiteId) -> ir::Value {
        let (kind, length) = (self.item_kind(ty), self.word(items.len() as u64));
        let (list, data) = match ListObject::inline_shape(kind, items.len()) {
            Some((size, header)) => {
                let list = self.allocate(size, header, site);
                let data = self.b.ins().iadd_imm_s(list, size_of::<ListObject>() as i64);
                self.write(data, list, offset_of!(ListObject, data));
                (list, data)
            }
            None => {
                let kind = self.word(kind as u64);
                let list = self.call_fallible(NEW_LIST, &[kind, length], site);
                (list, self.read(types::I64, list, offset_of!(ListObject, data)))
            }
        };
        self.write(length, list, offset_of!(ListObject, len));
        for (index, item) in self.values(items).into_iter().enumerate() {
            self.write_item(kind, item, data, index * kind.size());
        }
        list
    }

    /// A short list is made inline. A loop over its length would often be mispredicted, so as many elements are stored
    /// as the longest such list has. Those too many land in the free cells that follow.
    pub(super) fn fill_list(&mut self, ty: Type, item: Value, length: Value, site: SiteId) -> ir::Value {
        const FIELDS: usize = size_of::<ListObject>();
        const MOST_BYTES: usize = SizeClass::LARGEST_EXACT - FIELDS;
        const STORED_BYTES: usize = MOST_BYTES.next_multiple_of(VECTOR_BYTES);
        let kind = self.item_kind(ty);
        let item = self.value(item);
        let item = self.reinterpret(item, types::I64);
        let longest = MOST_BYTES / kind.size();
        let is_known_long = self.graph.as_constant(length).is_some_and(|length| length > longest as u64);
        let length = self.value(length);
        let fill_in_runtime = |this: &mut Self| {
            let kind = this.word(kind as u64);
            this.call_fallible(FILL_LIST, &[kind, item, length], site)
        };
        if is_known_long || !self.may_expand() {
            return fill_in_runtime(self);
        }
        let in_runtime = self.cold_block();
        let (done, result) = self.join_block();

        let last = self.b.ins().iadd_imm_s(length, -1);
        let is_empty_or_long = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThanOrEqual, last, longest as i64);
        self.leave_if(is_empty_or_long, in_runtime, &[]);

        // Each word after the first takes the list to the next size class.
        let items_per_word = 8 / kind.size() as i64;
        let more_words = self.b.ins().ushr_imm_u(last, i64::from(items_per_word.ilog2()));
        let (shortest_size, shortest_header) = ListObject::inline_shape(kind, 1).expect("one element is inline");
        let shortest_class = SizeClass::of(shortest_size).expect("an inline list is small");
        let run_offset = run_offset(shortest_class);
        let runtime = self.runtime();
        let run = self.element(runtime, more_words, size_of::<Run>());
        let list = self.read(types::I64, run, run_offset + offset_of!(Run, cursor));
        let limit = self.read(types::I64, run, run_offset + offset_of!(Run, limit));
        let reach = self.b.ins().iadd_imm_s(list, (FIELDS + STORED_BYTES) as i64);
        let is_cramped = self.b.ins().icmp(IntCC::UnsignedGreaterThan, reach, limit);
        self.leave_if(is_cramped, in_runtime, &[]);

        let shortest_end = self.b.ins().iadd_imm_s(list, shortest_size as i64);
        let end = self.element(shortest_end, more_words, 8);
        self.write(end, run, run_offset + offset_of!(Run, cursor));
        let more_capacity = self.multiple(more_words, items_per_word << (8 * Header::EXTRA_OFFSET));
        let header = self.b.ins().iadd_imm_s(more_capacity, shortest_header as i64);
        self.write(header, list, 0);
        self.write(length, list, offset_of!(ListObject, len));
        let data = self.b.ins().iadd_imm_s(list, FIELDS as i64);
        self.write(data, list, offset_of!(ListObject, data));
        let word = if kind == ItemKind::Bool { self.multiple(item, kind.word_of(1) as i64) } else { item };
        let vector = self.b.ins().splat(types::I64X2, word);
        for offset in (FIELDS..FIELDS + STORED_BYTES).step_by(VECTOR_BYTES) {
            self.b.ins().store(MemFlagsData::new().with_notrap(), vector, list, offset as i32);
        }
        self.jump(done, &[list]);

        self.b.switch_to_block(in_runtime);
        let list = fill_in_runtime(self);
        self.jump(done, &[list]);
        self.b.switch_to_block(done);
        result
    }

    pub(super) fn make_room(&mut self, list: Value, length: Value, site: SiteId) {
        let (list, length) = (self.value(list), self.value(length));
        let capacity = self.read(types::I32, list, Header::EXTRA_OFFSET);
        let full = self.b.ins().icmp(IntCC::Equal, length, capacity);
        self.rarely(full, |this| {
            this.call_slow_path(GROW_LIST, &[list], Some(site));
        });
    }
}
