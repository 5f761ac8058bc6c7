//! Arrays and structs: storage outside the heap, in globals and on a stack of its own.

use fourge_bytecode::{Type, TypeKind, Types};

use crate::{Failed, Fault, Outcome, Pages, Runtime, share_of_address_space};

/// Address space only: a page costs memory once it is touched.
const STACK_SIZE: usize = 1 << 30;
/// Larger sizes count as this, which no stack has room for, and which is far from wrapping.
const TOO_LARGE: u64 = 1 << 46;

/// How a type lies in storage, as C would have it.
#[derive(Clone, Debug, Default)]
pub struct Extent {
    pub size: u64,
    alignment: u64,
    /// Of a struct's fields.
    pub offsets: Vec<u64>,
}

impl Extent {
    /// `earlier` has the extents of the types before this one, which its parts are among.
    pub(crate) fn of(types: &Types, kind: &TypeKind, earlier: &[Extent]) -> Extent {
        let scalar = |size| Extent { size, alignment: size, offsets: Vec::new() };
        match *kind {
            TypeKind::Bool | TypeKind::I8 => scalar(1),
            TypeKind::I16 => scalar(2),
            TypeKind::I32 | TypeKind::F32 => scalar(4),
            TypeKind::Array { item, length } => {
                let item = &earlier[item.0 as usize];
                Extent { size: item.size.saturating_mul(length).min(TOO_LARGE), ..scalar(item.alignment) }
            }
            TypeKind::Struct(index) => {
                let mut extent = Extent { alignment: 1, ..Extent::default() };
                for field in types.records[index as usize].fields.iter().map(|field| &earlier[field.ty.0 as usize]) {
                    let offset = extent.size.next_multiple_of(field.alignment);
                    extent.offsets.push(offset);
                    extent.size = (offset + field.size).min(TOO_LARGE);
                    extent.alignment = extent.alignment.max(field.alignment);
                }
                Extent { size: extent.size.next_multiple_of(extent.alignment), ..extent }
            }
            _ => scalar(8),
        }
    }

    /// What a frame of this extent takes of the stack.
    pub fn frame_size(&self) -> u64 {
        self.size.next_multiple_of(16)
    }
}

/// # Safety
/// `address` is that of a bool or number stored as `ty`.
#[inline(always)]
pub unsafe fn load(ty: Type, address: u64) -> u64 {
    // SAFETY: the caller vouches for the type.
    unsafe {
        match ty {
            Type::BOOL | Type::I8 => i64::from((address as *const i8).read()) as u64,
            Type::I16 => i64::from((address as *const i16).read()) as u64,
            Type::I32 => i64::from((address as *const i32).read()) as u64,
            Type::F32 => f64::from((address as *const f32).read()).to_bits(),
            _ => (address as *const u64).read(),
        }
    }
}

/// # Safety
/// As for [`load`].
#[inline(always)]
pub unsafe fn store(ty: Type, address: u64, value: u64) {
    // SAFETY: the caller vouches for the type.
    unsafe {
        match ty {
            Type::BOOL | Type::I8 => (address as *mut u8).write(value as u8),
            Type::I16 => (address as *mut u16).write(value as u16),
            Type::I32 => (address as *mut u32).write(value as u32),
            Type::F32 => (address as *mut f32).write(f64::from_bits(value) as f32),
            _ => (address as *mut u64).write(value),
        }
    }
}

impl Runtime {
    /// The address of that many zeros.
    pub(crate) fn new_static_storage(&mut self, size: u64) -> Outcome<u64> {
        let size = (size as usize).max(1);
        let pages = self.heap.make_room_for(size).then(|| Pages::map(size).ok()).flatten();
        let pages = pages.ok_or_else(|| self.fail(Fault::OutOfMemory))?.preferring_huge();
        let start = pages.start();
        self.static_storage.push(pages);
        self.heap.charged += size;
        self.ration_storage_stack();
        Ok(start as u64)
    }

    pub(crate) fn free_static_storage(&mut self, address: u64) {
        for pages in self.static_storage.extract_if(.., |pages| pages.start() as u64 == address) {
            self.heap.charged -= pages.end() - pages.start();
        }
    }

    /// Only a program with arrays or structs gets the stack, and it gets less if address space is short.
    pub(crate) fn prepare_storage_stack(&mut self) {
        if self.storage_stack.is_none() {
            let size = share_of_address_space(STACK_SIZE, 3);
            self.storage_stack = (0..10).find_map(|halvings| Pages::map(size >> halvings).ok());
            self.empty_storage_stack();
        }
        self.ration_storage_stack();
    }

    /// A call that failed has not given back what it took.
    pub fn empty_storage_stack(&mut self) {
        self.storage_top = self.storage_stack.as_ref().map_or(0, |stack| stack.start() as u64);
    }

    /// The stack may have what the heap and the globals leave of the memory limit.
    fn ration_storage_stack(&mut self) {
        let Some(stack) = &self.storage_stack else { return };
        let ration = self.storage_top.saturating_add(self.heap.room() as u64);
        (self.storage_limit, self.is_storage_rationed) = (ration.min(stack.end() as u64), ration < stack.end() as u64);
    }

    /// A frame does not fit on the stack.
    #[cold]
    pub fn fail_storage(&mut self) -> Failed {
        self.fail(if self.is_storage_rationed { Fault::OutOfMemory } else { Fault::StackOverflow })
    }
}
