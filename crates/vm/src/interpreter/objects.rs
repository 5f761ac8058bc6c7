//! Records, closures, lists, strings and dictionaries.

use std::mem::MaybeUninit;

use fourge_bytecode::{Instr, Reg, Type, TypeKind};
use fourge_runtime::{ClosureObject, Dict, Fault, Gc, Header, ItemKind, Layout, List, Outcome, Str, Word};

use super::cursor::steps;
use super::{Cursor, Op, Resume};

#[allow(unsafe_op_in_unsafe_fn)]
impl Cursor {
    /// Writes the arguments one after another from `address` on.
    #[inline(always)]
    pub(super) unsafe fn store_args(self, address: usize) {
        // Volatile, or the optimiser would unroll a loop that makes two or three passes.
        self.args().enumerate().for_each(|(index, value)| (address as *mut u64).add(index).write_volatile(value));
    }

    #[inline(always)]
    pub(super) unsafe fn list_of_args(self, kind: ItemKind) -> Outcome<List> {
        self.allocator().new_list(kind, self.args().len()).inspect(|list| {
            self.args().enumerate().for_each(|(index, item)| list.write(kind, index, item));
            list.len.set(self.args().len());
        })
    }

    /// Goes on after a store into `object`, by way of the write barrier if a reference was stored.
    #[inline(always)]
    pub(super) unsafe fn after_store(self, object: Gc<Header>, is_reference: bool) -> Resume {
        if is_reference && object.is_watched() { self.defer_to::<NoteStore>() } else { self.next() }
    }

    #[inline(always)]
    unsafe fn load_item<const KIND: u16>(self, index: u64) -> Option<u64> {
        let list = self.get::<List>(self.op().regs[1]);
        ((index as usize) < list.length()).then(|| list.read(ItemKind::from_bits(KIND), index as usize))
    }

    #[inline(always)]
    unsafe fn store_item<const KIND: u16>(self, item: u64) -> Resume {
        let [list, index, ..] = &self.op().regs;
        let (list, index) = (self.get::<List>(*list), self.get::<u64>(*index) as usize);
        if index >= list.length() {
            return self.defer_to::<BadIndex<0>>();
        }
        list.write(ItemKind::from_bits(KIND), index, item);
        self.after_store(list.erased(), ItemKind::from_bits(KIND) == ItemKind::Reference)
    }

    /// Out of line, as a handler that lends out its own locals cannot end in a jump.
    #[inline(never)]
    unsafe fn concat(op: *const Op, frame: *mut u64, machine: *mut crate::machine::Machine) -> Outcome<Str> {
        let at = Cursor { op, frame, machine };
        let mut parts = [MaybeUninit::uninit(); Instr::MAX_CONCAT];
        parts.iter_mut().zip(at.args()).for_each(|(part, word)| *part = MaybeUninit::new(Str::from_word(word)));
        match parts[..at.args().len()].assume_init_ref() {
            &[first, second] => at.allocator().concat_two(first, second),
            parts => at.allocator().concat(parts),
        }
    }
}

steps! {
    NewRecord(at) {
        match at.runtime().heap.allocate_from_run(size_of::<Header>() + 8 * at.args().len(), at.op().imm) {
            Some(record) => {
                at.store_args(record + size_of::<Header>());
                at.finish(Ok(record as u64))
            }
            None => at.defer_to::<NewRecordSlowly>(),
        }
    }

    NewRecordSlowly(at) {
        let record = at.allocator().allocate(size_of::<Header>() + 8 * at.args().len(), at.op().imm);
        at.finish_slowly(record.inspect(|record| at.store_args(record + size_of::<Header>())).map(|record| record as u64))
    }

    NewClosure(at) {
        let header = Layout::closure_header(at.op().regs[1].into());
        let closure = at.allocator().allocate(size_of::<ClosureObject>() + 8 * at.args().len(), header);
        at.finish(closure.map(|closure| {
            (closure as *mut u64).add(1).write(at.op().imm);
            at.store_args(closure + size_of::<ClosureObject>());
            closure as u64
        }))
    }

    GetCapture(at) { at.finish(Ok(((at.closure() + at.op().imm) as *const u64).read())) }

    GetField(at) {
        match at.get::<u64>(at.op().regs[1]) {
            0 => at.defer_to::<UsedNull<1>>(),
            record => at.finish(Ok(((record + at.op().imm) as *const u64).read())),
        }
    }

    SetField<REFERENCE: bool>(at) {
        let [record, src, ..] = &at.op().regs;
        let record = at.get::<u64>(*record);
        if record == 0 {
            return at.defer_to::<UsedNull<0>>();
        }
        ((record + at.op().imm) as *mut u64).write(at.get(*src));
        at.after_store(Gc::from_word(record), REFERENCE)
    }

    CheckNull(at) { if at.get::<u64>(at.op().regs[0]) == 0 { at.defer_to::<UsedNull<0>>() } else { at.next() } }

    /// The op's register at `POSITION` is null.
    UsedNull<POSITION: usize>(at) {
        let point = (*at.machine).stack.locate(at.op).unwrap_unchecked();
        let ty = at.runtime().linkage.program.function(point.function).type_of(Reg(at.op().regs[POSITION]));
        at.unwind(at.runtime().fail_null(ty))
    }

    /// The op has stored a reference into its first register's object, which is old.
    NoteStore(at) {
        at.runtime().heap.note_store(at.get(at.op().regs[0]));
        at.next()
    }

    ListLength(at) { at.finish(Ok(at.get::<List>(at.op().regs[1]).length() as u64)) }

    NewList(at) { at.finish(at.list_of_args(ItemKind::from_bits(at.op().imm as u16))) }

    FillList(at) {
        let [_, item, count, _] = &at.op().regs;
        let list = at.allocator().filled_list(ItemKind::from_bits(at.op().imm as u16), at.get(*item), at.get(*count));
        at.finish_slowly(list.map(|list| at.runtime().heap.wipe_stack_if_due(list.to_word())))
    }

    GetItem<KIND: u16>(at) {
        match at.load_item::<KIND>(at.get(at.op().regs[2])) {
            Some(item) => at.finish(Ok(item)),
            None => at.defer_to::<BadIndex<1>>(),
        }
    }

    GetItemAt<KIND: u16>(at) {
        match at.load_item::<KIND>(at.op().imm) {
            Some(item) => at.finish(Ok(item)),
            None => at.defer_to::<BadConstantIndex>(),
        }
    }

    SetItem<KIND: u16>(at) { at.store_item::<KIND>(at.get(at.op().regs[2])) }

    SetItemImm<KIND: u16>(at) { at.store_item::<KIND>(at.op().imm) }

    /// The op's register at `POSITION` is a list, and the next one no index of it.
    BadIndex<POSITION: usize>(at) {
        at.unwind(at.runtime().fail_list_index(at.get(at.op().regs[POSITION]), at.get(at.op().regs[POSITION + 1])))
    }

    BadConstantIndex(at) { at.unwind(at.runtime().fail_list_index(at.get(at.op().regs[1]), at.op().imm as i64)) }

    Push<KIND: u16>(at) {
        let [list, src, ..] = &at.op().regs;
        let list = at.get::<List>(*list);
        let length = list.length();
        if length == list.capacity() {
            return at.defer_to::<PushSlowly>();
        }
        list.write(ItemKind::from_bits(KIND), length, at.get(*src));
        list.len.set(length + 1);
        at.after_store(list.erased(), ItemKind::from_bits(KIND) == ItemKind::Reference)
    }

    PushSlowly(at) { at.proceed(at.allocator().push(at.get(at.op().regs[0]), at.get(at.op().regs[1]))) }

    Pop<KIND: u16>(at) {
        let list = at.get::<List>(at.op().regs[1]);
        let Some(last) = list.length().checked_sub(1) else { return at.defer_to::<PoppedEmpty>() };
        list.len.set(last);
        at.finish(Ok(list.read(ItemKind::from_bits(KIND), last)))
    }

    PoppedEmpty(at) { at.unwind(at.runtime().fail(Fault::EmptyList)) }

    StrLength(at) { at.finish(Ok(at.get::<Str>(at.op().regs[1]).length() as u64)) }

    GetChar(at) {
        let [_, text, index, _] = &at.op().regs;
        let text = at.get::<Str>(*text);
        match text.as_str().as_bytes().get(at.get::<u64>(*index) as usize) {
            Some(&code) if text.is_ascii() => at.finish(Ok(at.runtime().ascii_character(code))),
            _ => at.defer_to::<GetCharSlowly>(),
        }
    }

    GetCharSlowly(at) { at.finish_slowly(at.allocator().char_at(at.get(at.op().regs[1]), at.get(at.op().regs[2]))) }

    Ord(at) { at.finish(at.runtime().ord(at.get(at.op().regs[1]))) }

    Chr(at) {
        match at.get::<i64>(at.op().regs[1]) {
            code @ 0..128 => at.finish(Ok(at.runtime().ascii_character(code as u8))),
            code => at.finish(at.allocator().chr(code)),
        }
    }

    Concat(at) { at.finish(Cursor::concat(at.op, at.frame, at.machine)) }

    TextEqual(at) { at.finish(Ok(at.get::<Str>(at.op().regs[1]).equals(at.get(at.op().regs[2])))) }

    TextOrder(at) { at.finish(Ok(at.get::<Str>(at.op().regs[1]).order(at.get(at.op().regs[2])) as i64)) }

    DictLength(at) { at.finish(Ok(at.get::<Dict>(at.op().regs[1]).length() as u64)) }

    NewDict(at) {
        let kind = at.runtime().linkage.program.types.kind(Type::from_word(at.op().imm));
        let TypeKind::Dict { key, value } = *kind else { std::hint::unreachable_unchecked() };
        at.finish(at.allocator().new_dict(key, value))
    }

    GetEntry(at) {
        let (dict, key) = (at.get::<Dict>(at.op().regs[1]), at.get(at.op().regs[2]));
        at.finish(dict.get(key).ok_or_else(|| at.runtime().fail_missing_key(dict, key)))
    }

    GetEntryOr(at) {
        let [_, dict, key, fallback] = &at.op().regs;
        at.finish(Ok(at.get::<Dict>(*dict).get(at.get(*key)).unwrap_or(at.get(*fallback))))
    }

    SetEntry(at) {
        let [dict, key, src, _] = &at.op().regs;
        at.proceed(at.allocator().dict_set(at.get(*dict), at.get(*key), at.get(*src)))
    }

    HasEntry(at) { at.finish(Ok(at.get::<Dict>(at.op().regs[1]).get(at.get(at.op().regs[2])).is_some())) }
}
