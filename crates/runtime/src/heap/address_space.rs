//! Living within `ulimit -v` and `ulimit -d`.
//!
//! Those count all that the process maps, touched or not, and whoever maps it. So the heap cannot work out its share in
//! advance. It asks the system as it grows, and leaves a margin for the compiler, the collector and the error report.

use super::Pages;

/// The lower of the two limits, if there is one.
fn limit() -> Option<usize> {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call only writes to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    });
    limits.into_iter().filter(|&limit| limit != libc::RLIM_INFINITY).min().map(|limit| limit as usize)
}

/// How much to reserve for a stack or the like: `wanted`, but no more than one of so many `parts` of the limit.
pub fn share_of_address_space(wanted: usize, parts: usize) -> usize {
    const GRANULE: usize = 1 << 20;
    limit().map_or(wanted, |limit| wanted.min((limit / parts).next_multiple_of(GRANULE)))
}

#[derive(Default)]
pub(super) struct AddressSpace {
    /// The bytes beyond the margin that were there when the system was last asked, less those claimed since.
    credit: usize,
}

impl AddressSpace {
    #[inline]
    pub fn has_room_for(&mut self, bytes: usize) -> bool {
        bytes < self.credit || self.ask_for(bytes)
    }

    /// As `has_room_for`, for memory that is about to be kept.
    #[inline]
    pub fn claim(&mut self, bytes: usize) -> bool {
        let has_room = self.has_room_for(bytes);
        self.credit = self.credit.saturating_sub(bytes);
        has_room
    }

    /// It asks for more than is needed first, so as not to ask again soon.
    #[cold]
    fn ask_for(&mut self, bytes: usize) -> bool {
        let Some(limit) = limit() else {
            self.credit = usize::MAX;
            return true;
        };
        let margin = (limit / 16).clamp(8 << 20, 128 << 20);
        let mut amounts = [32 << 20, 1 << 20, 0].into_iter().map(|extra| bytes.saturating_add(extra));
        let granted = amounts.find(|amount| Pages::map(amount.saturating_add(margin)).is_ok());
        self.credit = granted.unwrap_or(0);
        granted.is_some()
    }
}
