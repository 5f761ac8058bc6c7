//! What generated code calls for the parts of an instruction that are not inline.

use fourge_bytecode::dynamic::DynOp;
use fourge_bytecode::{BinaryOp, ForeignId, Type, UnaryOp};

use super::{Effect, Native, NativeFn, native};
use crate::dynamic::{Dyn, ListKind};
use crate::{CodePoint, Dict, Entry, Fault, Gc, GlobalCell, Header, Heap, ItemKind, List, Runtime, Str, Word};

macro_rules! entry_points {
    ($($(#[$doc:meta])* $constant:ident = $name:ident $params:tt $body:block)*) => {
        $($(#[$doc])* pub const $constant: Native = native!($name $params $body Effect::ChangesNoObject);)*
    };
}

entry_points! {
    ALLOCATE = allocate(runtime, size: u64, header: u64) { Ok(runtime.allocate(size as usize, header)? as u64) }
    REMEMBER = remember(runtime, object: Gc<Header>) {
        runtime.heap.note_store(object);
        Ok(())
    }

    SETTLE = settle(_, global: u64, value: u64) {
        // SAFETY: generated code passes the address of a global, which lives as long as it does.
        unsafe { &*(global as *const GlobalCell) }.settle(value);
        Ok(())
    }

    /// A list too long to be inline, with its elements still to be written.
    NEW_LIST = new_list(runtime, kind: u64, capacity: u64) {
        runtime.new_list(ItemKind::from_bits(kind as u16), capacity as usize)
    }
    FILL_LIST = fill_list(runtime, kind: u64, item: u64, count: i64) {
        runtime.filled_list(ItemKind::from_bits(kind as u16), item, count)
    }
    GROW_LIST = grow_list(runtime, list: List) { runtime.grow_list(list).map(|()| list) }

    CHAR_CODE = char_code(runtime, string: Str, index: u64) { Ok(u64::from(runtime.char_code(string, index as usize))) }
    /// Takes any code, since the call may have moved above the check that refuses it.
    CHAR_TEXT = char_text(runtime, code: u64) {
        runtime.character(char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER))
    }
    CONCAT_TWO = concat_two(runtime, first: Str, second: Str) { runtime.concat_two(first, second) }
    /// Joins the first `count` words of the scratch area.
    CONCAT = concat(runtime, count: u64) {
        // On the stack, where the collector sees them.
        let words = runtime.scratch;
        // SAFETY: generated code has put that many strings there, and a string is a word.
        runtime.concat(unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), count as usize) })
    }
    TEXT_EQUAL = text_equal(_, a: Str, b: Str) { Ok(a.equals(b)) }
    TEXT_ORDER = text_order(_, a: Str, b: Str) { Ok(a.order(b) as i64) }

    NEW_DICT = new_dict(runtime, key: Type, value: Type) { runtime.new_dict(key, value) }
    /// The address of the key's entry, or zero.
    FIND_ENTRY = find_entry(_, dict: Dict, key: u64) { Ok(dict.find(key).map_or(0, |it| it as *const Entry as u64)) }
    ADD_ENTRY = add_entry(runtime, dict: Dict, key: u64, value: u64) { runtime.dict_add(dict, key, value) }

    BOX_INT = box_int(runtime, value: i64) { runtime.box_int(value) }
    OPERATE = operate(runtime, a: Dyn, b: Dyn, op: u64) { runtime.operate(DynOp::ALL[op as usize], a, b) }
    GET_INDEX = get_index(runtime, container: Dyn, key: Dyn) { runtime.get_index(container, key) }
    SET_INDEX = set_index(runtime, container: Dyn, key: Dyn, value: Dyn) { runtime.set_index(container, key, value) }
    APPEND = append(runtime, list: Dyn, value: Dyn) { runtime.append(list, value) }
    CHANGE_LIST_KIND = change_list_kind(runtime, list: List, kind: u64) { runtime.change_list_kind(list, ListKind::from_bits(kind as u8)).map(|()| list) }
    SET_PROPERTY = set_property(runtime, map: Dyn, name: Str, value: Dyn) { runtime.set_property(map, name, value) }
    COUNT = count(runtime, value: Dyn) { runtime.count(value) }
    CLASS_OF = class_of(_, value: Dyn) { Ok(value.class() as u64) }

    CALL_HOST = call_host(runtime, foreign: u64, args: u64, count: u64) {
        // SAFETY: generated code passes an array of the arguments, which is on the stack.
        unsafe {
            let args = std::slice::from_raw_parts_mut(args as *mut u64, count as usize);
            runtime.call_foreign(ForeignId(foreign as u32), args)
        }
    }
    FLUSH = flush(runtime) { runtime.flush() }
    C_STRING = c_string(runtime, text: Str, position: u64) { Ok(runtime.c_string(text, position as usize)? as u64) }
    COPY_C_STRING = copy_c_string(runtime, text: u64) {
        // SAFETY: the program vouches for its declaration of the C function that gave this.
        unsafe { runtime.copy_c_string(text as *const _) }
    }

    /// For the operators that no machine instruction does.
    UNARY = unary(_, op: u64, a: u64) { Ok(UnaryOp::ALL[op as usize].apply(a)) }
    BINARY = binary(_, op: u64, a: u64, b: u64) { Ok(BinaryOp::ALL[op as usize].apply(a, b).unwrap_or_default()) }

    /// Adds the calls that one native frame stands for to the trace, after raising the site's fault if it has one.
    UNWIND = unwind(runtime, site: u64) {
        // SAFETY: generated code passes one of its sites, which live as long as it does.
        let site = unsafe { &*(site as *const Site) };
        // SAFETY: the site has left its fault's operands in the scratch area.
        unsafe { site.raises.raise(runtime) };
        runtime.trace.extend(&site.calls);
        Ok(())
    }
}

/// Calls the native function in the first word of the scratch area with the two words after it.
///
/// # Safety
/// The caller is generated code that preserves every register, and `frame` is its frame pointer.
pub unsafe extern "C" fn slow_path(runtime: *mut Runtime, frame: usize) -> u64 {
    // SAFETY: generated code has put a native function and its arguments there.
    unsafe {
        let [code, a, b, ..] = (*runtime).scratch;
        let code = std::mem::transmute::<u64, NativeFn>(code);
        Heap::in_slow_path(&raw mut (*runtime).heap, frame, || code(runtime, a, b, 0, 0, 0))
    }
}

/// A place at which generated code gives up.
pub struct Site {
    pub raises: Raise,
    /// The instruction, then each call that it was inlined through.
    pub calls: Vec<CodePoint>,
}

/// A fault whose operands are in the scratch area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Raise {
    /// Whatever was called has raised one already.
    Nothing,
    DivisionByZero,
    Overflow,
    /// The index and the length.
    ListIndex,
    StrIndex,
    ArrayIndex,
    EmptyList,
    /// The string.
    NotOneCharacter,
    /// The code.
    NoSuchCharacter,
    /// The dictionary and the key.
    MissingKey,
    Null(Type),
    /// The dynamic value.
    WrongType(Type),
    NotCallable,
    StackOverflow,
    /// Of the stack that arrays and structs are on.
    StorageOverflow,
    Unreachable,
}

impl Raise {
    /// # Safety
    /// The scratch area starts with this fault's operands.
    unsafe fn raise(self, runtime: &mut Runtime) {
        let [a, b, ..] = runtime.scratch;
        match self {
            Raise::Nothing => return,
            Raise::DivisionByZero => runtime.fail(Fault::DivisionByZero),
            Raise::Overflow => runtime.fail(Fault::Overflow),
            Raise::ListIndex => runtime.fail(Fault::ListIndex { index: a as i64, length: b }),
            Raise::StrIndex => runtime.fail(Fault::StrIndex { index: a as i64, length: b }),
            Raise::ArrayIndex => runtime.fail(Fault::ArrayIndex { index: a as i64, length: b }),
            Raise::EmptyList => runtime.fail(Fault::EmptyList),
            // SAFETY: the caller vouches for the operands.
            Raise::MissingKey => runtime.fail_missing_key(unsafe { Dict::from_word(a) }, b),
            // SAFETY: as above.
            Raise::NotOneCharacter => runtime.fail_not_one_character(unsafe { Str::from_word(a) }),
            Raise::NoSuchCharacter => runtime.fail(Fault::NoSuchCharacter(a as i64)),
            // SAFETY: as above.
            Raise::WrongType(ty) => runtime.fail_unbox(unsafe { Dyn::from_word(a) }, ty),
            // SAFETY: as above.
            Raise::NotCallable => runtime.fail_call(unsafe { Dyn::from_word(a) }),
            Raise::Null(ty) => runtime.fail_null(ty),
            Raise::StorageOverflow => runtime.fail_storage(),
            Raise::StackOverflow => runtime.fail(Fault::StackOverflow),
            Raise::Unreachable => runtime.fail(Fault::Unreachable),
        };
    }
}
