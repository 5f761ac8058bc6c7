//! Arrays and structs. A handler's `PART` is the number of the stored type, or `NESTED`.

use fourge_bytecode::Type;
use fourge_runtime::{Fault, storage};

use super::cursor::steps;
use super::{Cursor, Resume};

/// For a part that is an array or struct itself, and is read as its address.
pub(super) const NESTED: u32 = Type::UNIT.0;

#[allow(unsafe_op_in_unsafe_fn)]
impl Cursor {
    #[inline(always)]
    unsafe fn load_part<const PART: u32>(self, address: u64) -> Resume {
        self.finish(Ok(if PART == NESTED { address } else { storage::load(Type(PART), address) }))
    }

    /// For the array in the op's register at `position`, and the index in the next. The op's constant is the length,
    /// and its offset the size of an element.
    #[inline(always)]
    unsafe fn element(self, position: usize) -> Option<u64> {
        let (array, index) = (self.get::<u64>(self.op().regs[position]), self.get::<u64>(self.op().regs[position + 1]));
        (index < self.op().imm).then(|| array + index * self.op().offset.get() as u32 as u64)
    }
}

steps! {
    Reserve(at) {
        let runtime = at.runtime();
        let (start, end) = (runtime.storage_top, runtime.storage_top + at.op().imm);
        if end > runtime.storage_limit {
            return at.unwind(runtime.fail_storage());
        }
        runtime.storage_top = end;
        at.finish(Ok(start))
    }

    Release(at) {
        at.runtime().storage_top = at.get(at.op().regs[0]);
        at.next()
    }

    GetMember<PART: u32>(at) { at.load_part::<PART>(at.get::<u64>(at.op().regs[1]) + at.op().imm) }

    SetMember<PART: u32>(at) {
        storage::store(Type(PART), at.get::<u64>(at.op().regs[0]) + at.op().imm, at.get(at.op().regs[1]));
        at.next()
    }

    GetElement<PART: u32>(at) {
        match at.element(1) {
            Some(address) => at.load_part::<PART>(address),
            None => at.defer_to::<BadIndex<2>>(),
        }
    }

    SetElement<PART: u32>(at) {
        let Some(address) = at.element(0) else { return at.defer_to::<BadIndex<1>>() };
        storage::store(Type(PART), address, at.get(at.op().regs[2]));
        at.next()
    }

    /// The op's register at `POSITION` is no index of its array.
    BadIndex<POSITION: usize>(at) {
        at.unwind(at.runtime().fail(Fault::ArrayIndex { index: at.get(at.op().regs[POSITION]), length: at.op().imm }))
    }

    Copy(at) {
        let [into, from] = [0, 1].map(|position| at.get::<u64>(at.op().regs[position]) as *mut u8);
        into.copy_from(from, at.op().imm as usize);
        at.next()
    }

    Clear(at) {
        (at.get::<u64>(at.op().regs[0]) as *mut u8).write_bytes(0, at.op().imm as usize);
        at.next()
    }
}
