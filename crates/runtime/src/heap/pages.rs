//! Memory from the operating system.

use std::io;
use std::ops::Range;

/// From this size on, memory spans enough huge pages to gain from them.
pub(super) const HUGE: usize = 4 << 20;

pub(super) const HUGE_PAGE: usize = 2 << 20;

/// Zeroed memory that costs nothing until it is touched.
pub struct Pages {
    start: usize,
    len: usize,
}

impl Pages {
    pub fn map(len: usize) -> io::Result<Pages> {
        let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
        // SAFETY: a new anonymous mapping disturbs no other memory.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), len, access, flags | libc::MAP_NORESERVE, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        Ok(Pages { start: start as usize, len })
    }

    /// Memory that starts at a multiple of `alignment`. Both numbers are multiples of the page size.
    pub(super) fn map_aligned(len: usize, alignment: usize) -> io::Result<Pages> {
        let wide = std::mem::ManuallyDrop::new(Pages::map(len.saturating_add(alignment))?);
        let start = wide.start.next_multiple_of(alignment);
        drop(Pages { start: wide.start, len: start - wide.start });
        drop(Pages { start: start + len, len: wide.end() - (start + len) });
        Ok(Pages { start, len })
    }

    /// Makes the memory longer without copying it, though it may get another address. False if the system cannot.
    #[cfg(target_os = "linux")]
    pub(super) fn extend_to(&mut self, len: usize) -> bool {
        // SAFETY: this value owns the range.
        let start = unsafe { libc::mremap(self.start as *mut _, self.len, len, libc::MREMAP_MAYMOVE) };
        if start != libc::MAP_FAILED {
            self.start = start as usize;
            self.len = len;
        }
        start != libc::MAP_FAILED
    }

    #[cfg(not(target_os = "linux"))]
    pub(super) fn extend_to(&mut self, _len: usize) -> bool {
        false
    }

    /// Unless it is too small to gain from them.
    pub(crate) fn preferring_huge(self) -> Pages {
        if self.len >= HUGE {
            prefer_huge_pages(self.start, self.len);
        }
        self
    }

    /// Gives the whole pages in part of a private mapping back to the system. They are zero when next read.
    ///
    /// # Safety
    /// Nothing in the range is in use.
    pub unsafe fn discard(range: Range<usize>) {
        // SAFETY: `sysconf` only reads.
        let page_size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        let range = range.start.next_multiple_of(page_size)..range.end / page_size * page_size;
        // SAFETY: the caller vouches for the range.
        unsafe { libc::madvise(range.start as *mut _, range.len(), libc::MADV_DONTNEED) };
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn end(&self) -> usize {
        self.start + self.len
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        if self.len > 0 {
            // SAFETY: this value owns the range.
            unsafe { libc::munmap(self.start as *mut _, self.len) };
        }
    }
}

/// Asks for huge pages, which save most of the page faults and TLB misses of a big heap.
#[cfg(target_os = "linux")]
pub(super) fn prefer_huge_pages(start: usize, len: usize) {
    let first_page = start & !0xfff;
    // SAFETY: the advice changes no contents, and a refusal does no harm.
    unsafe { libc::madvise(first_page as *mut _, start + len - first_page, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prefer_huge_pages(_start: usize, _len: usize) {}
