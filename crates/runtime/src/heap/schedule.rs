//! When to collect, how much, and when to stop trying.
//!
//! Work is the number of references that a collection visits, times their size. That makes it comparable with the bytes
//! allocated, and keeps every decision here independent of the clock.

/// Fits a core's own cache, and is still large enough to make a minor collection's fixed cost negligible.
const SMALLEST_NURSERY: usize = 256 << 10;
/// What the nursery of a small heap may grow to, at first and at most.
const FIRST_ALLOWANCE: usize = 2 << 20;
const LARGEST_ALLOWANCE: usize = 16 << 20;
/// The nursery is sized for this many bytes of allocation to each byte of a collection's work.
const BYTES_PER_WORK: usize = 16;
/// The least that the old generation grows by between full collections.
const SMALLEST_GROWTH: usize = 1 << 20;
/// Less memory than this is not worth a collection, or the page faults, that giving it back would cost.
const WORTH_RETURNING: usize = 16 << 20;
/// How much longer each fruitless look for dead old data puts off the next, and the most that this can come to.
const BACK_OFF: usize = 16;
const MOST_PATIENCE: usize = 256;
/// So many full collections in a row may be futile before memory counts as used up.
const MOST_FUTILE: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// The objects allocated since the last collection.
    Minor,
    Full,
}

/// What one collection did. All are in bytes.
#[derive(Clone, Copy)]
pub(super) struct Report {
    pub before: usize,
    pub after: usize,
    pub work: usize,
}

#[derive(Default)]
pub(super) struct Schedule {
    /// Bytes handed out since the last collection, and how many may be before the next.
    pub allocated: usize,
    nursery_size: usize,
    /// How large the nursery may be, however small the old generation is.
    allowance: usize,
    /// The bytes in use after the last collection, and the number at which the next one is full.
    old_size: usize,
    full_at: usize,
    /// What the last full collection left and its work, and the totals of the minor ones since.
    live_at_full: usize,
    full_work: usize,
    minor_work: usize,
    allocated_since_full: usize,
    plateau: Plateau,
    /// How many full collections in a row have freed little, and cost much more than what was allocated between them.
    futile: u32,
    /// The most bytes in use since memory last went back to the system.
    high_water: usize,
}

/// A stretch in which the old generation hardly grows. Growth is what starts a full collection otherwise, so old data
/// that died now would stay for ever.
#[derive(Default)]
struct Plateau {
    size: usize,
    allocated: usize,
    /// The bytes to allocate for each byte of a full collection's work, before looking for dead old data.
    patience: usize,
    /// The live size that the patience was learnt at.
    learnt_at: usize,
}

impl Schedule {
    pub fn new() -> Schedule {
        Schedule {
            nursery_size: SMALLEST_NURSERY,
            allowance: FIRST_ALLOWANCE,
            full_at: SMALLEST_GROWTH,
            ..Schedule::default()
        }
    }

    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.allocated >= self.nursery_size
    }

    pub fn next_scope(&self) -> Scope {
        if self.old_size >= self.full_at || self.has_outlasted_patience() { Scope::Full } else { Scope::Minor }
    }

    /// With a collection at every allocation, full ones grow rarer as the heap grows, or a big test would never end.
    pub fn scope_under_stress(&self, collections: u64) -> Scope {
        let is_full = self.is_full_demanded() || collections.is_multiple_of(8 + self.old_size as u64 / 4096);
        if is_full { Scope::Full } else { Scope::Minor }
    }

    /// For when the remembered set no longer has every old object that refers to a young one.
    pub fn demand_full(&mut self) {
        self.full_at = 0;
    }

    pub fn is_full_demanded(&self) -> bool {
        self.full_at == 0
    }

    fn has_outlasted_patience(&self) -> bool {
        let wait = (2 * self.old_size).max(self.plateau.patience * self.full_work);
        self.old_size >= WORTH_RETURNING && self.plateau.allocated >= wait
    }

    /// Whether to try a minor collection before a full one, when an allocation has been refused.
    pub fn may_minor_make_room(&self) -> bool {
        self.allocated > 0 && self.minor_work < self.full_work && self.next_scope() == Scope::Minor
    }

    /// Whether the program should fail rather than go on spending nearly all its time in the collector. It is told once.
    pub fn gives_up(&mut self) -> bool {
        let gives_up = self.futile >= MOST_FUTILE;
        self.futile %= MOST_FUTILE;
        gives_up
    }

    pub fn note_minor(&mut self, report: Report) {
        self.note(report);
        self.minor_work += report.work;
        if report.after > self.plateau.size + self.plateau.size / 16 {
            self.plateau.start_at(report.after);
        }
        // A nursery in proportion to the last collection's work keeps that work a small share of the run. It is capped
        // by the size of what exists anyway, and shrinks slowly.
        let cap = self.largest_nursery().max(report.work);
        self.nursery_size = (BYTES_PER_WORK * report.work).max(self.nursery_size / 8 * 7).clamp(SMALLEST_NURSERY, cap);
        if self.nursery_size == SMALLEST_NURSERY {
            self.allowance = FIRST_ALLOWANCE;
        }
    }

    pub fn note_full(&mut self, report: Report) {
        let was_look_for_dead_data = self.has_outlasted_patience();
        let was_old = self.old_size;
        self.note(report);
        self.full_work = report.work;
        self.full_at = report.after + self.growth();
        self.adapt_allowance(was_old, report);

        let is_futile = report.after > report.before / 16 * 15
            && report.work > (2 * self.allocated_since_full).max(SMALLEST_GROWTH);
        self.futile = if is_futile { self.futile + 1 } else { 0 };
        self.minor_work = 0;
        self.allocated_since_full = 0;

        let plateau = &mut self.plateau;
        plateau.start_at(report.after);
        if !(plateau.learnt_at / 2..plateau.learnt_at * 3 / 2).contains(&report.after) {
            plateau.learnt_at = report.after;
            plateau.patience = 1;
        }
        if was_look_for_dead_data && report.after > report.before / 2 {
            plateau.patience = (plateau.patience * BACK_OFF).min(MOST_PATIENCE);
        }
    }

    /// Objects that survive the nursery only to die soon after are marked for nothing, and a larger nursery would have
    /// seen them die. It does nothing for data that stays, so a heap that only grows gets no more. Nor does one
    /// with next to nothing alive, as with a queue: there a dead old node keeps all the young ones, however many.
    fn adapt_allowance(&mut self, was_old: usize, report: Report) {
        let promoted = was_old.saturating_sub(self.live_at_full);
        let stayed = report.after.saturating_sub(self.live_at_full);
        let is_costly = BYTES_PER_WORK * (self.minor_work + report.work) > self.allocated_since_full;
        if is_costly && stayed < promoted / 2 && report.after > self.allowance / 8 {
            self.allowance = (self.allowance / 2 * 3).min(LARGEST_ALLOWANCE);
        }
        self.live_at_full = report.after;
    }

    fn note(&mut self, report: Report) {
        let allocated = std::mem::take(&mut self.allocated);
        self.allocated_since_full += allocated;
        self.plateau.allocated += allocated;
        self.old_size = report.after;
        self.high_water = self.high_water.max(report.before);
    }

    /// The old generation may double, or grow by less if it has few references, as a full collection is then cheap.
    fn growth(&self) -> usize {
        (2 * BYTES_PER_WORK * self.full_work).clamp(self.old_size / 8, self.old_size).max(SMALLEST_GROWTH)
    }

    fn largest_nursery(&self) -> usize {
        (self.old_size / 2).max(self.allowance)
    }

    /// The free bytes that the heap may come to need before the next full collection.
    pub fn headroom(&self) -> usize {
        self.growth() + self.nursery_size.max(self.allowance)
    }

    /// After a full collection: whether the heap needs far less than it has had. If so, it is planned afresh.
    pub fn shrinks(&mut self) -> bool {
        let needed = self.full_at + self.largest_nursery();
        let shrinks = self.high_water > 2 * needed + WORTH_RETURNING;
        if shrinks {
            self.high_water = needed;
            self.nursery_size = self.nursery_size.min(self.largest_nursery());
        }
        shrinks
    }
}

impl Plateau {
    fn start_at(&mut self, size: usize) {
        self.size = size;
        self.allocated = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MB: usize = 1 << 20;

    /// Allocates that much garbage beside `live` bytes of small objects, and counts the full collections.
    fn full_collections(schedule: &mut Schedule, live: usize, garbage: usize) -> usize {
        let mut count = 0;
        for _ in 0..garbage / MB {
            schedule.allocated += MB;
            let before = schedule.old_size + MB;
            if schedule.next_scope() == Scope::Full {
                schedule.note_full(Report { before, after: live, work: live / 2 });
                count += 1;
            } else {
                schedule.note_minor(Report { before, after: schedule.old_size, work: 1000 });
            }
        }
        count
    }

    fn holding(size: usize) -> Schedule {
        let mut schedule = Schedule::new();
        schedule.note_full(Report { before: size, after: size, work: size / 2 });
        schedule
    }

    #[test]
    fn old_data_that_dies_is_found_soon() {
        let mut schedule = holding(100 * MB);
        assert_eq!(full_collections(&mut schedule, MB, 210 * MB), 1);
        assert!(schedule.shrinks() && !schedule.shrinks());
    }

    #[test]
    fn old_data_that_lives_is_looked_at_less_and_less() {
        let mut schedule = holding(100 * MB);
        assert_eq!(full_collections(&mut schedule, 100 * MB, 10_000 * MB), 2);
        assert!(!schedule.shrinks());
        assert_eq!(full_collections(&mut holding(8 * MB), 8 * MB, 10_000 * MB), 0);
    }

    /// The nursery's size and allowance in the end, for a program that has `live(bytes allocated)` in use.
    fn nursery_for(live: impl Fn(usize) -> usize) -> (usize, usize) {
        let mut schedule = Schedule::new();
        let mut total = 0;
        while total < 400 * MB {
            schedule.allocated = schedule.nursery_size;
            total += schedule.allocated;
            let before = schedule.old_size + schedule.allocated;
            let young = live(total).min(schedule.allocated);
            match schedule.next_scope() {
                Scope::Full => schedule.note_full(Report { before, after: live(total), work: live(total) / 4 }),
                Scope::Minor => {
                    schedule.note_minor(Report { before, after: schedule.old_size + young, work: young / 4 })
                }
            }
        }
        (schedule.nursery_size, schedule.allowance)
    }

    #[test]
    fn the_nursery_grows_only_for_survivors_that_die() {
        assert!(nursery_for(|_| 3 * MB).0 >= 8 * MB);
        assert_eq!(nursery_for(|_| 20_000).0, SMALLEST_NURSERY);
        assert_eq!(nursery_for(|allocated| allocated).1, FIRST_ALLOWANCE);
    }

    #[test]
    fn the_nursery_does_not_grow_for_a_chain_from_a_dead_object() {
        let mut schedule = Schedule::new();
        for _ in 0..50 {
            schedule.allocated = 2 * MB;
            schedule.note_minor(Report { before: 2 * MB, after: 2 * MB, work: MB });
            schedule.note_full(Report { before: 4 * MB, after: 20_000, work: 1000 });
        }
        assert_eq!(schedule.allowance, FIRST_ALLOWANCE);
    }

    #[test]
    fn only_a_run_of_futile_collections_ends_the_program() {
        let gives_up_within = |collections: u32, freed: usize| {
            let mut schedule = holding(64 * MB);
            (0..collections).any(|_| {
                schedule.allocated = freed;
                schedule.note_full(Report { before: 64 * MB, after: 64 * MB - freed, work: 32 * MB });
                schedule.gives_up()
            })
        };
        assert!(gives_up_within(MOST_FUTILE, MB));
        assert!(!gives_up_within(MOST_FUTILE / 2, MB));
        assert!(!gives_up_within(1000, 8 * MB));
    }
}
