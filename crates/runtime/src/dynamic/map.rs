//! Maps: records while their keys are a few names written in the program, and hash tables otherwise.
//!
//! A record's shape says which key is in which slot, and how many slots there are. Code that has seen a shape before
//! needs one comparison to find a field. Adding a name moves a map to the next shape, and anything else that adds a key
//! turns it into a table for good.

use std::cell::Cell;

use fourge_bytecode::{Type, dynamic};
use rustc_hash::FxHashMap;

use super::{Dyn, Unpacked};
use crate::object::Kind;
use crate::{Dict, Gc, Header, Outcome, Runtime, Str, Word};

/// The header has the number of slots, which follow. Those beyond the shape's keys hold none.
#[repr(C)]
pub struct MapObject {
    header: Header,
    /// Null for a table, whose dictionary is in the first slot.
    pub shape: Cell<*const Shape>,
}

pub type Map = Gc<MapObject>;

/// Lives as long as the runtime, and never changes.
pub struct Shape {
    /// Constants of the program, so equal names are the same object.
    keys: Box<[Str]>,
    pub slots: usize,
}

/// Every shape, by its keys' addresses and its slots.
#[derive(Default)]
pub struct Shapes {
    all: FxHashMap<(Vec<u64>, usize), Box<Shape>>,
    /// By the address of a shape, and of the name that is added.
    successors: FxHashMap<(usize, u64), *const Shape>,
}

impl Shapes {
    /// A program that adds names in every order would otherwise make shapes without end.
    const MOST_SUCCESSORS: usize = 10_000;

    /// That of a literal, with room for the names that programs tend to add later.
    pub(crate) fn of_literal(&mut self, keys: &[Str]) -> *const Shape {
        let spare = match keys.len() {
            0 => 6,
            1..4 => 1,
            _ => 2,
        };
        self.intern(keys.into(), keys.len() + spare)
    }

    fn intern(&mut self, keys: Box<[Str]>, slots: usize) -> *const Shape {
        let addresses = keys.iter().map(|key| key.to_word()).collect();
        &raw const **self.all.entry((addresses, slots)).or_insert_with(|| Box::new(Shape { keys, slots }))
    }

    fn successor(&mut self, shape: &Shape, name: Str) -> Option<*const Shape> {
        let key = (shape as *const Shape as usize, name.to_word());
        if !self.successors.contains_key(&key)
            && shape.keys.len() < shape.slots
            && self.successors.len() < Self::MOST_SUCCESSORS
        {
            let successor = self.intern([&shape.keys[..], &[name]].concat().into(), shape.slots);
            self.successors.insert(key, successor);
        }
        self.successors.get(&key).copied()
    }
}

impl Shape {
    /// The size and header of a map of this shape.
    #[inline(always)]
    pub fn object(&self) -> (usize, u64) {
        (MapObject::slot_offset(self.slots), Header::new(Kind::Map, 0, self.slots as u32).into_word())
    }

    #[inline]
    pub fn slot_of(&self, key: Str) -> Option<usize> {
        self.keys.iter().position(|&it| it.equals(key))
    }
}

impl MapObject {
    pub const fn slot_offset(slot: usize) -> usize {
        size_of::<MapObject>() + 8 * slot
    }
}

impl Map {
    #[inline(always)]
    pub fn record_shape<'a>(self) -> Option<&'a Shape> {
        // SAFETY: shapes live as long as the runtime.
        unsafe { self.shape.get().as_ref() }
    }

    #[inline(always)]
    pub fn slots(&self) -> &[Cell<Dyn>] {
        // SAFETY: that many follow.
        unsafe { std::slice::from_raw_parts(self.tail().cast(), self.header.extra.get() as usize) }
    }

    #[inline(always)]
    pub fn table(self) -> Option<Dict> {
        // SAFETY: that is where a table keeps its dictionary.
        self.record_shape().is_none().then(|| unsafe { Dict::from_word(self.tail().cast::<u64>().read()) })
    }

    pub fn length(self) -> usize {
        self.record_shape().map_or_else(|| self.table().map_or(0, Dict::length), |shape| shape.keys.len())
    }

    #[inline]
    pub fn get(self, key: Dyn) -> Option<Dyn> {
        match (self.record_shape(), key.unpack()) {
            (Some(shape), Unpacked::Str(name)) => Some(self.slots()[shape.slot_of(name)?].get()),
            (Some(_), _) => None,
            // SAFETY: a table's values are dynamic.
            (None, _) => self.table()?.get(key.as_key()?).map(|word| unsafe { Dyn::from_word(word) }),
        }
    }

    /// The key and value that were added `nth`. No key is ever removed, so positions are stable.
    pub fn entry(self, nth: usize) -> Option<(Dyn, Dyn)> {
        if let Some(shape) = self.record_shape() {
            return Some((Dyn::object(*shape.keys.get(nth)?), self.slots()[nth].get()));
        }
        let table = self.table().filter(|table| nth < table.length())?;
        let entry = table.at_cursor(nth as u64 + 1);
        // SAFETY: a table's keys and values are dynamic.
        Some(unsafe { (Dyn::from_word(entry.key.get()), Dyn::from_word(entry.value.get())) })
    }

    pub fn entries(self) -> impl Iterator<Item = (Dyn, Dyn)> {
        (0..).map_while(move |nth| self.entry(nth))
    }
}

impl Dyn {
    /// The word that a table knows the value by, if it can be a key.
    #[inline]
    fn as_key(self) -> Option<u64> {
        match self.unpack() {
            // The two zeros are equal, and every NaN is one key.
            Unpacked::Float(float) => {
                Some(dynamic::from_float(if float.is_nan() { f64::NAN } else { float + 0.0 }.to_bits()))
            }
            Unpacked::None | Unpacked::Bool(_) | Unpacked::Int(_) | Unpacked::Str(_) => Some(self.to_word()),
            _ => None,
        }
    }
}

impl Runtime {
    /// A record with none in every slot.
    #[inline]
    pub fn new_record_map(&mut self, shape: &Shape) -> Outcome<Map> {
        let (size, header) = shape.object();
        let address = self.allocate(size, header)?;
        // SAFETY: the memory is new, and has a word for the shape and each slot. The writes are volatile, as
        // they are too few to be worth a call of `memset`.
        unsafe {
            (0..shape.slots)
                .for_each(|slot| ((address + MapObject::slot_offset(slot)) as *mut u64).write_volatile(dynamic::NONE));
            let map = Map::at(address);
            map.shape.set(shape);
            Ok(map)
        }
    }

    pub fn new_map(&mut self) -> Outcome<Map> {
        let shape = self.shapes.of_literal(&[]);
        // SAFETY: shapes live as long as the runtime.
        self.new_record_map(unsafe { &*shape })
    }

    /// As `map_set`, for a key that is one of the program's constants.
    pub(crate) fn map_set_name(&mut self, map: Map, name: Str, value: Dyn) -> Outcome<()> {
        if let Some(shape) = map.record_shape().filter(|shape| shape.slot_of(name).is_none())
            && let Some(successor) = self.shapes.successor(shape, name)
        {
            map.shape.set(successor);
        }
        self.map_set(map, Dyn::object(name), value)
    }

    pub fn map_set(&mut self, map: Map, key: Dyn, value: Dyn) -> Outcome<()> {
        if let (Some(shape), Unpacked::Str(name)) = (map.record_shape(), key.unpack())
            && let Some(slot) = shape.slot_of(name)
        {
            map.slots()[slot].set(value);
            self.heap.note_store(map.erased());
            return Ok(());
        }
        let key = key
            .as_key()
            .ok_or_else(|| self.complain(format!("a {} cannot be the key of a map", key.class().name())))?;
        let table = map.table().map_or_else(|| self.make_table(map), Ok)?;
        self.dict_set(table, key, value.to_word())
    }

    #[cold]
    fn make_table(&mut self, map: Map) -> Outcome<Dict> {
        let table = self.new_dict(Type::DYN, Type::DYN)?;
        for (key, value) in map.entries() {
            self.dict_add(table, key.to_word(), value.to_word())?;
        }
        map.slots().iter().for_each(|slot| slot.set(Dyn::NONE));
        map.slots()[0].set(Dyn::object(table));
        map.shape.set(std::ptr::null());
        self.heap.note_store(map.erased());
        Ok(table)
    }
}
