//! A last resort for a process whose memory runs out in Rust's own collections, where the answer is to abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static IS_REFUSAL_HANDLED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `allocate`, which copes with being refused, so an [`EndingAllocator`] is to let that happen.
pub(crate) fn fallibly<R>(allocate: impl FnOnce() -> R) -> R {
    IS_REFUSAL_HANDLED.set(true);
    let result = allocate();
    IS_REFUSAL_HANDLED.set(false);
    result
}

/// Appends the item, or else notes that there was no memory for it. After that, the system is not asked again.
#[inline(always)]
pub(super) fn push_or_overflow<T>(items: &mut Vec<T>, item: T, has_overflowed: &mut bool) {
    #[cold]
    #[inline(never)]
    fn grow_and_push<T>(items: &mut Vec<T>, item: T, has_overflowed: &mut bool) {
        *has_overflowed = *has_overflowed || fallibly(|| items.try_reserve(1)).is_err();
        if !*has_overflowed {
            items.push(item);
        }
    }
    if items.len() == items.capacity() { grow_and_push(items, item, has_overflowed) } else { items.push(item) }
}

/// The system's allocator, but where a refusal would abort the process, this function ends it. It must not allocate.
pub struct EndingAllocator(pub fn() -> !);

impl EndingAllocator {
    #[inline(always)]
    fn checked(&self, memory: *mut u8) -> *mut u8 {
        if memory.is_null() { self.refuse() } else { memory }
    }

    #[cold]
    #[inline(never)]
    fn refuse(&self) -> *mut u8 {
        if IS_REFUSAL_HANDLED.get() { std::ptr::null_mut() } else { self.0() }
    }
}

// SAFETY: each method gives what the system's allocator does, under the same contract, or does not return.
#[allow(unsafe_op_in_unsafe_fn)]
unsafe impl GlobalAlloc for EndingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.checked(System.alloc(layout))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.checked(System.alloc_zeroed(layout))
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.checked(System.realloc(memory, layout, size))
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        System.dealloc(memory, layout);
    }
}
