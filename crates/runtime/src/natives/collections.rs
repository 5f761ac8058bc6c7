//! Native functions on lists, dictionaries and strings as sequences.

use fourge_bytecode::Type;

use super::{Native, natives};
use crate::equal::equal as equal_values;
use crate::sort::sort;
use crate::{Dict, ItemKind, List, Str};

pub(super) const ALL: &[Native] = natives! {
    fn equal(runtime, a: u64, b: u64) {
        // SAFETY: the compiler calls this on two collections of one type.
        runtime.outcome(unsafe { equal_values(ItemKind::Reference, a, b, &runtime.alarm) })
    }

    fn copy_data(runtime, address: u64, ty: Type, letters: Str) mut {
        let pairs = letters.as_str().as_bytes().chunks_exact(2).take(runtime.linkage.extent(ty).size as usize);
        for (offset, pair) in pairs.enumerate() {
            let byte = pair[0].wrapping_sub(b'a') << 4 | pair[1].wrapping_sub(b'a');
            // SAFETY: the compiler passes an array and its type, and the offset is within that.
            unsafe { (address as *mut u8).add(offset).write(byte) };
        }
        Ok(())
    }

    fn range(runtime, start: i64, end: i64, inclusive: bool) { runtime.range(start, end, inclusive) }
    fn list_join(runtime, first: List, second: List) { runtime.list_join(first, second) }
    fn list_repeat(runtime, list: List, times: i64) { runtime.list_repeat(list, times) }
    fn list_pieces(runtime, list: List, count: i64) {
        runtime.pieces(list.length(), count, |runtime, piece| runtime.list_part(list, piece))
    }
    fn list_slice(runtime, list: List, start: i64, end: i64, step: i64, given: i64) {
        let slice = runtime.slice(list.length(), start, end, step, given)?;
        runtime.list_part(list, slice)
    }
    fn list_remove(runtime, list: List, index: i64) mut { runtime.list_remove(list, index) }
    fn list_insert(runtime, list: List, index: i64, item: u64) mut { runtime.list_insert(list, index, item) }
    fn list_sort(runtime, list: List) mut {
        // SAFETY: the only references that have an order are strings.
        unsafe { sort(list, runtime.linkage.is_interruptible.then_some(&runtime.alarm)) };
        runtime.outcome(())
    }

    fn str_repeat(runtime, string: Str, times: i64) { runtime.str_repeat(string, times) }
    fn str_pieces(runtime, string: Str, count: i64) {
        runtime.pieces(string.length(), count, |runtime, piece| runtime.str_part(string, piece))
    }
    fn str_slice(runtime, string: Str, start: i64, end: i64, step: i64, given: i64) {
        let slice = runtime.slice(string.length(), start, end, step, given)?;
        runtime.str_part(string, slice)
    }
    fn str_with(runtime, string: Str, index: i64, character: Str) { runtime.str_with(string, index, character) }
    fn str_without(runtime, string: Str, index: i64) { runtime.str_without(string, index) }

    fn draft_store(runtime, string: Str, index: i64, character: Str) mut { runtime.draft_store(string, index, character) }
    fn draft_append(runtime, string: Str, tail: Str) mut { runtime.draft_append(string, tail) }
    fn draft_narrow(runtime, string: Str) { runtime.draft_narrow(string) }
    fn draft_publish(runtime, string: Str) { runtime.draft_publish(string) }

    fn dict_merge(runtime, first: Dict, second: Dict) { runtime.dict_merge(first, second) }
    fn dict_remove(runtime, dict: Dict, key: u64) mut { runtime.dict_remove(dict, key) }
    fn dict_keys(runtime, dict: Dict) {
        let (kind, mut entries) = (if dict.has_text_keys() { ItemKind::Reference } else { ItemKind::Int }, dict.iter());
        runtime.list_of(kind, dict.length(), |_, _| Ok(entries.next().map_or(0, |entry| entry.key.get())))
    }
    fn dict_values(runtime, dict: Dict) {
        let mut entries = dict.iter();
        runtime.list_of(dict.value_kind(), dict.length(), |_, _| Ok(entries.next().map_or(0, |it| it.value.get())))
    }
    fn dict_next(_, dict: Dict, cursor: u64) { Ok(dict.next_cursor(cursor)) }
    fn dict_key(_, dict: Dict, cursor: u64) { Ok(dict.at_cursor(cursor).key.get()) }
    fn dict_value(_, dict: Dict, cursor: u64) { Ok(dict.at_cursor(cursor).value.get()) }
};
