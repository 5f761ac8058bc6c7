//! Dictionaries: chained hash tables over an array of entries, which is in the order of insertion.

use std::cell::Cell;
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use fourge_bytecode::{Type, dynamic};

use crate::dynamic::BigInt;
use crate::fault::quoted;
use crate::list::Buffer;
use crate::object::Kind;
use crate::{Failed, Fault, Gc, Header, ItemKind, Outcome, Runtime, Str, Word};

#[repr(C)]
pub struct Entry {
    pub key: Cell<u64>,
    pub value: Cell<u64>,
    /// A link: the position of the chain's next entry plus one, or zero at its end.
    pub next: Cell<u32>,
    /// Rises along the array, so that a loop finds its place again after removed entries are squeezed out.
    stamp: Cell<u32>,
}

/// The `next` of an entry that has been removed.
const REMOVED: u32 = u32::MAX;
const LARGEST_CAPACITY: usize = 1 << 30;
/// A table of strings of this size gets twice the buckets. It is in the cache, so what a look-up costs is the branch that
/// a shared bucket makes the processor mispredict. Smaller ones are often many, and larger ones wait for memory.
const SPARSE_CAPACITIES: RangeInclusive<usize> = 8..=1 << 13;
/// In the header, beside the values' item kind.
const TEXT_KEYS: u16 = 4;
const DYNAMIC_KEYS: u16 = 8;

/// The buckets of a dictionary that has no storage yet.
static NO_BUCKETS: [u32; 2] = [0; 2];

/// The header holds the kinds of key and value, and the capacity. One buffer holds the buckets, then the entries.
#[repr(C)]
pub struct DictObject {
    header: Header,
    pub len: Cell<usize>,
    /// The link to the first entry of each chain.
    pub buckets: Cell<*mut u32>,
    pub entries: Cell<*mut Entry>,
    /// The number of buckets less one.
    pub mask: Cell<u64>,
    /// How many entries are filled, removed ones too.
    used: Cell<u32>,
    /// Every entry before this one is removed.
    first: Cell<u32>,
    next_stamp: Cell<u32>,
}

pub type Dict = Gc<DictObject>;

impl DictObject {
    /// Int keys that differ only in this many low bits go to neighbouring buckets, which keeps dense keys in the cache.
    pub const NEIGHBOUR_BITS: u32 = 6;
    /// Fibonacci hashing: the top bits of a product depend on every bit of the key. The high half is that of 2^64 over
    /// the golden ratio, which spaces dense keys evenly. Keys that are 2^k apart meet the multiplier shifted by k, so
    /// the low half is one that a search found to leave no such stride with long chains.
    pub const SCATTER: u64 = 0x9e37_79b9_543b_96cd;
}

/// What an object that goes by its contents keeps in its header. It is never zero, and since a bucket is chosen by the
/// low bits, those of `hash` must depend on all of the contents.
#[inline(always)]
pub(crate) fn cached_hash(hash: u64) -> u32 {
    hash as u32 | 1 << 31
}

/// A product carries bits only upwards, so the high half is folded down before and after each multiplication.
pub(crate) fn hash_of_int(value: i64) -> u64 {
    let fold = |bits: u64| bits ^ bits >> 32;
    let mix = |bits: u64| fold(bits.wrapping_mul(DictObject::SCATTER));
    mix(mix(fold(value as u64)))
}

impl Dict {
    #[inline(always)]
    pub fn length(self) -> usize {
        self.len.get()
    }

    fn capacity(self) -> usize {
        self.header.extra.get() as usize
    }

    #[inline(always)]
    pub(crate) fn has_text_keys(self) -> bool {
        self.header.detail.get() & TEXT_KEYS != 0
    }

    #[inline(always)]
    fn keys_may_be_objects(self) -> bool {
        self.header.detail.get() & (TEXT_KEYS | DYNAMIC_KEYS) != 0
    }

    /// Whether the key is a string or a large int, which go by their contents, and cache a hash in their header.
    #[inline(always)]
    fn goes_by_contents(self, key: u64) -> bool {
        self.keys_may_be_objects() && dynamic::is_object(key)
    }

    #[inline(always)]
    pub(crate) fn value_kind(self) -> ItemKind {
        ItemKind::from_bits(self.header.detail.get())
    }

    pub(crate) fn buffer(self) -> Option<Gc<Buffer>> {
        // SAFETY: the buckets follow the fields of the buffer.
        (self.capacity() > 0).then(|| unsafe { Gc::at(self.buckets.get() as usize - size_of::<Buffer>()) })
    }

    /// The filled entries, removed ones too. Adding a key may move them.
    #[inline(always)]
    fn filled(&self) -> &[Entry] {
        // SAFETY: that many are initialised, and a pointer into their buffer keeps it alive.
        unsafe { std::slice::from_raw_parts(self.entries.get(), self.used.get() as usize) }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Entry> {
        self.filled()[self.first.get() as usize..].iter().filter(|entry| entry.next.get() != REMOVED)
    }

    #[inline]
    pub(crate) fn for_each_reference(self, mut visit: impl FnMut(u64)) {
        if self.keys_may_be_objects() {
            self.iter().for_each(|entry| visit(entry.key.get()));
        }
        if self.value_kind() == ItemKind::Reference {
            self.iter().for_each(|entry| visit(entry.value.get()));
        }
    }

    #[inline(always)]
    fn bucket(&self, by_contents: bool, key: u64) -> &Cell<u32> {
        let mask = self.mask.get();
        let hash = if by_contents {
            // SAFETY: only a string's hash can still be unknown.
            unsafe {
                NonZeroU32::new(Gc::<Header>::from_word(key).extra.get())
                    .map_or_else(|| Str::from_word(key).hash(), u32::from)
            }
            .into()
        } else {
            let scattered = (key >> DictObject::NEIGHBOUR_BITS).wrapping_mul(DictObject::SCATTER);
            key.wrapping_add(scattered >> mask.leading_zeros())
        };
        // SAFETY: the mask keeps the index in range, and the shared empty buckets are never written to.
        unsafe { &*self.buckets.get().add((hash & mask) as usize).cast() }
    }

    /// The key's entry, and the link that leads to it.
    #[inline(always)]
    fn search(&self, by_contents: bool, key: u64) -> Option<(&Cell<u32>, &Entry)> {
        let mut link = self.bucket(by_contents, key);
        loop {
            // SAFETY: links lead to filled entries.
            let entry = unsafe { &*self.entries.get().add(link.get().checked_sub(1)? as usize) };
            let same_contents = || {
                // SAFETY: both are objects, and each is a string unless it is a large int.
                unsafe {
                    let [a, b] = [key, entry.key.get()].map(|word| Gc::<Header>::from_word(word));
                    a.extra == b.extra
                        && a.kind == b.kind
                        && match a.kind {
                            Kind::Str => Str::at(a.address()).equals(Str::at(b.address())),
                            _ => Gc::<BigInt>::at(a.address()).value == Gc::<BigInt>::at(b.address()).value,
                        }
                }
            };
            if entry.key.get() == key || by_contents && dynamic::is_object(entry.key.get()) && same_contents() {
                return Some((link, entry));
            }
            link = &entry.next;
        }
    }

    #[inline(always)]
    pub fn find(&self, key: u64) -> Option<&Entry> {
        let found = if self.goes_by_contents(key) { self.search(true, key) } else { self.search(false, key) };
        found.map(|(_, entry)| entry)
    }

    #[inline(always)]
    pub fn get(self, key: u64) -> Option<u64> {
        self.find(key).map(|entry| entry.value.get())
    }

    /// Adds an entry at the end. There must be room.
    #[inline(always)]
    fn append(self, key: u64, value: u64, stamp: u32) {
        let position = self.used.get();
        assert!((position as usize) < self.capacity());
        let next = self.bucket(self.goes_by_contents(key), key).replace(position + 1);
        let entry = Entry { key: key.into(), value: value.into(), next: next.into(), stamp: stamp.into() };
        // SAFETY: the position is below the capacity.
        unsafe { self.entries.get().add(position as usize).write(entry) };
        self.used.set(position + 1);
    }

    /// The cursor of the entry after the one at `cursor`, starting from 0, and 0 again at the end. A loop sees each
    /// key that is there when it gets to it, those added on the way too.
    pub(crate) fn next_cursor(self, cursor: u64) -> u64 {
        let (stamp, after, entries) = ((cursor >> 32) as u32, cursor as u32 as usize, self.filled());
        let start = match after.checked_sub(1).map(|position| entries.get(position)) {
            None => 0,
            Some(Some(entry)) if entry.stamp.get() == stamp => after,
            Some(_) => entries.partition_point(|entry| entry.stamp.get() <= stamp),
        };
        (start.max(self.first.get() as usize)..entries.len())
            .find(|&position| entries[position].next.get() != REMOVED)
            .map_or(0, |position| u64::from(entries[position].stamp.get()) << 32 | (position as u64 + 1))
    }

    /// The entry at a cursor that `next_cursor` has just given.
    pub(crate) fn at_cursor(&self, cursor: u64) -> &Entry {
        &self.filled()[cursor as u32 as usize - 1]
    }
}

impl Runtime {
    pub fn new_dict(&mut self, key: Type, value: Type) -> Outcome<Dict> {
        self.new_dict_with(
            ItemKind::of(value) as u16
                | match key {
                    Type::STR => TEXT_KEYS,
                    Type::DYN => DYNAMIC_KEYS,
                    _ => 0,
                },
        )
    }

    fn new_dict_with(&mut self, kinds: u16) -> Outcome<Dict> {
        let address = self.allocate(size_of::<DictObject>(), 0)?;
        let empty = DictObject {
            header: Header::new(Kind::Dict, kinds, 0),
            len: 0.into(),
            buckets: NO_BUCKETS.as_ptr().cast_mut().into(),
            entries: std::ptr::dangling_mut::<Entry>().into(),
            mask: 1.into(),
            used: 0.into(),
            first: 0.into(),
            next_stamp: 0.into(),
        };
        // SAFETY: the memory is new, and of that size.
        unsafe {
            (address as *mut DictObject).write(empty);
            Ok(Dict::at(address))
        }
    }

    #[inline]
    pub fn dict_set(&mut self, dict: Dict, key: u64, value: u64) -> Outcome<()> {
        let Some(entry) = dict.find(key) else { return self.dict_add(dict, key, value) };
        entry.value.set(value);
        if dict.value_kind() == ItemKind::Reference {
            self.heap.note_store(dict.erased());
        }
        Ok(())
    }

    /// Adds a key that the dictionary does not have.
    pub(crate) fn dict_add(&mut self, dict: Dict, key: u64, value: u64) -> Outcome<()> {
        if dict.used.get() as usize == dict.capacity() {
            self.rebuild(dict)?;
        }
        dict.append(key, value, dict.next_stamp.replace(dict.next_stamp.get() + 1));
        dict.len.update(|len| len + 1);
        if dict.keys_may_be_objects() || dict.value_kind() == ItemKind::Reference {
            self.heap.note_store(dict.erased());
        }
        Ok(())
    }

    /// Moves the entries, less the removed ones, to storage with room for half as many again or more.
    #[cold]
    fn rebuild(&mut self, dict: Dict) -> Outcome<()> {
        let capacity = (dict.length() + dict.length() / 2 + 1).next_power_of_two().max(4);
        if capacity > LARGEST_CAPACITY {
            return Err(self.fail(Fault::OutOfMemory));
        }
        let is_sparse = dict.keys_may_be_objects() && SPARSE_CAPACITIES.contains(&capacity);
        let bucket_count = capacity * if is_sparse { 4 } else { 2 };
        let old_buffer = dict.buffer();
        let buckets =
            self.new_buffer(dict.erased(), bucket_count * 4 + capacity * size_of::<Entry>())?.tail().cast::<u32>();
        // SAFETY: the buffer has room for the buckets and the entries after them.
        let entries = unsafe {
            buckets.write_bytes(0, bucket_count);
            buckets.add(bucket_count).cast()
        };
        // SAFETY: the old entries stay as they are until the next collection, and nothing below allocates.
        let old = unsafe { std::slice::from_raw_parts(dict.entries.replace(entries), dict.used.take() as usize) };
        dict.buckets.set(buckets);
        dict.mask.set(bucket_count as u64 - 1);
        dict.header.extra.set(capacity as u32);
        dict.first.set(0);
        // Stamps start again long before they could wrap.
        let restart = dict.next_stamp.get() > u32::MAX / 2;
        for entry in old.iter().filter(|entry| entry.next.get() != REMOVED) {
            dict.append(entry.key.get(), entry.value.get(), if restart { dict.used.get() } else { entry.stamp.get() });
        }
        if restart {
            dict.next_stamp.set(dict.used.get());
        }
        // SAFETY: only its dictionary refers to a buffer, and no pointer to an entry is kept across a change of keys.
        old_buffer.into_iter().for_each(|buffer| unsafe { self.heap.discard(buffer.erased()) });
        Ok(())
    }

    pub(crate) fn dict_remove(&mut self, dict: Dict, key: u64) -> Outcome<()> {
        let (link, entry) =
            dict.search(dict.goes_by_contents(key), key).ok_or_else(|| self.fail_missing_key(dict, key))?;
        link.set(entry.next.replace(REMOVED));
        dict.len.update(|len| len - 1);
        while dict.filled().get(dict.first.get() as usize).is_some_and(|entry| entry.next.get() == REMOVED) {
            dict.first.update(|first| first + 1);
        }
        // Looping over what is left must not cost much more than there is left.
        if dict.used.get() as usize > 8 * dict.length() + 64 { self.rebuild(dict) } else { Ok(()) }
    }

    pub(crate) fn dict_merge(&mut self, first: Dict, second: Dict) -> Outcome<Dict> {
        let dict = self.new_dict_with(first.header.detail.get())?;
        for entry in first.iter().chain(second.iter()) {
            self.dict_set(dict, entry.key.get(), entry.value.get())?;
        }
        Ok(dict)
    }

    #[cold]
    pub fn fail_missing_key(&mut self, dict: Dict, key: u64) -> Failed {
        let shown = match dict.has_text_keys() {
            // SAFETY: the key has the dictionary's key type.
            true => quoted(unsafe { Str::from_word(key) }.as_str()),
            false => (key as i64).to_string(),
        };
        self.fail(Fault::MissingKey(shown))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dynamic::Dyn;

    /// Asserts that finding a key visits few entries on average. Random hashes would visit 1.25.
    #[track_caller]
    fn assert_spread(what: &str, ty: Type, count: u64, key: impl Fn(&mut Runtime, u64) -> u64) {
        let mut runtime = Runtime::for_tests();
        let dict = runtime.new_dict(ty, Type::INT).unwrap();
        for nth in 0..count {
            let key = key(&mut runtime, nth);
            runtime.dict_set(dict, key, nth).unwrap();
        }
        assert_eq!(dict.length() as u64, count, "{what}");
        let visits = |entry: &Entry| {
            let first = dict.bucket(dict.goes_by_contents(entry.key.get()), entry.key.get()).get();
            let chain = std::iter::successors(Some(first), |&link| Some(dict.filled()[link as usize - 1].next.get()));
            1 + chain.take_while(|&link| !std::ptr::eq(&dict.filled()[link as usize - 1], entry)).count()
        };
        let mean = dict.iter().map(visits).sum::<usize>() as f64 / count as f64;
        assert!(mean < 3.5, "{what}: {count} keys take {mean} visits each");
    }

    #[test]
    fn ints_spread_at_every_power_of_two_stride() {
        for bits in [8, 13, 17] {
            for shift in 0..=64 - bits {
                let int = |nth: u64| (nth << shift).wrapping_add(7);
                let what = format!("stride 2^{shift}");
                assert_spread(&what, Type::INT, 1 << bits, |_, nth| int(nth));
                assert_spread(&what, Type::DYN, 1 << bits, |it, nth| it.box_int(int(nth) as i64).unwrap().to_word());
            }
        }
    }

    #[test]
    fn ints_spread_when_they_pack_two_numbers() {
        for shift in 7..=57 {
            let int = |nth: u64| (nth >> 7 << shift | nth & 127).wrapping_neg();
            let what = format!("fields {shift} bits apart");
            assert_spread(&what, Type::INT, 1 << 14, |_, nth| int(nth));
            assert_spread(&what, Type::DYN, 1 << 14, |it, nth| it.box_int(int(nth) as i64).unwrap().to_word());
        }
    }

    #[test]
    fn floats_spread() {
        let assert_floats = |what: &str, count: u64, float: fn(f64) -> f64| {
            assert_spread(what, Type::DYN, count, |_, nth| Dyn::float(float(nth as f64)).to_word());
        };
        assert_floats("whole numbers", 1 << 17, |nth| nth);
        assert_floats("halves", 1 << 17, |nth| -0.5 - nth);
        assert_floats("tenths", 1 << 17, |nth| nth / 10.0);
        assert_floats("neighbours", 1 << 17, |nth| 1.0 + nth * f64::EPSILON);
        assert_floats("powers of two", 2000, |nth| (nth - 1000.0).exp2());
    }

    #[test]
    fn strings_spread_wherever_they_differ() {
        for length in [2, 3, 4, 7, 8, 9, 15, 16, 17, 32, 33, 48] {
            for at in 0..length - 1 {
                assert_spread(&format!("bytes from {at} of {length}"), Type::STR, 1 << 12, |runtime, nth| {
                    let mut bytes = vec![b'a'; length];
                    bytes[at..at + 2].copy_from_slice(&[nth as u8 % 64 * 2, (nth / 64) as u8 * 2]);
                    runtime.new_str(str::from_utf8(&bytes).unwrap()).unwrap().to_word()
                });
            }
        }
    }
}
