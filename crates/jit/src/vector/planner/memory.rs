//! Loads and stores, and the dependences between them.
//!
//! A round does all its loads before any store. Stores to one element are merged, and a later load of it takes what is
//! waiting to be stored. Any other two accesses must be far enough apart for their order to make no difference.

use fourge_bytecode::{Type, UnaryOp};
use rustc_hash::FxHashMap;

use super::ints::wrap_bits;
use super::masks::Paths;
use super::{Interval, Planned, Planner, Vector};
use crate::graph::{Op, Place, Test, Value};
use crate::loops::Affine;
use crate::vector::{Access, Carried, Dependence, Element, Limit, Obstacle, Step, Store, Stream};

/// No vector has more lanes. A load that soon after a store would have to wait for it in any case.
const SHORTEST_DEPENDENCE: i64 = 64;
/// In elements. More is made part of the stream, so that the offset in bytes fits in an instruction.
const LARGEST_OFFSET: i64 = 1 << 20;

#[derive(Default)]
pub(super) struct Memory {
    /// By stream. Only those of one place can overlap.
    places: Vec<Place>,
    stores: Vec<PendingStore>,
    /// For each element that is loaded, how many of `stores` come before the last load of it.
    stores_before: FxHashMap<Access, usize>,
    invariant_loads: Vec<(Place, Stream)>,
}

struct PendingStore {
    access: Access,
    /// What a later load gives.
    value: Vector,
    /// The same, but for the bits that the store drops.
    stored: Vector,
    is_bool: bool,
    paths: Paths,
}

impl Planner<'_> {
    /// For a load or store of an element: its place, base and index.
    fn address(&self, value: Value) -> Option<(Place, Value, Value)> {
        let node = &self.graph[value];
        match node.op {
            Op::Load(place @ Place::Item(_)) | Op::Store(place @ Place::Item(_)) => {
                Some((place, node.args[0], node.args[1]))
            }
            Op::Load(place @ Place::Part(..)) | Op::Store(place @ Place::Part(..)) => {
                let address = &self.graph[node.args[0]];
                matches!(address.op, Op::ElementAddress(_)).then(|| (place, address.args[0], address.args[1]))
            }
            Op::CharCode => Some((Place::StrData, node.args[2], node.args[1])),
            _ => None,
        }
    }

    fn element(&self, place: Place) -> Option<Element> {
        let stored = match place {
            Place::Item(list) => self.graph.types().item(list)?,
            Place::Part(array, field) => self.graph.types().part(array, field)?,
            _ => return Some(Element::Unsigned(1)),
        };
        Some(match stored {
            Type::BOOL => Element::Unsigned(1),
            Type::I8 => Element::Signed(1),
            Type::I16 => Element::Signed(2),
            Type::I32 => Element::Signed(4),
            Type::INT => Element::Signed(8),
            Type::F32 => Element::Float(4),
            Type::FLOAT => Element::Float(8),
            _ => return None,
        })
    }

    /// Of a load or store, as it was so many passes ago.
    fn access(&mut self, value: Value, passes_ago: i64) -> Planned<Access> {
        let scattered = Obstacle::Scattered(value);
        let (place, base, index) = self.address(value).ok_or(scattered)?;
        let element =
            self.element(place).filter(|it| it.size() <= self.lane_size()).ok_or(Obstacle::Operation(value))?;
        let (index, stride) = self.steady(index).ok_or(scattered)?;
        if self.plan.streams.is_empty() {
            self.plan.kernel.descends = stride < 0;
        }
        if stride != self.plan.kernel.direction() || !self.analysis.is_invariant(self.graph, base) {
            return Err(scattered);
        }
        let index = index.offset(-stride * passes_ago);
        let offset = if (-LARGEST_OFFSET..LARGEST_OFFSET).contains(&index.constant) { index.constant } else { 0 };
        let wanted = Stream { base, index: index.offset(-offset), element };
        let stream = self.plan.streams.iter().position(|stream| *stream == wanted).unwrap_or_else(|| {
            self.memory.places.push(place);
            self.plan.streams.push(wanted);
            self.plan.streams.len() - 1
        });
        Ok(Access { stream, offset, element })
    }

    fn read(&mut self, access: Access, value: Value) -> Vector {
        self.memory.stores_before.insert(access, self.memory.stores.len());
        let lane = self.step(Step::Load(access));
        let range = match access.element {
            _ if self.graph[value].ty == Type::BOOL => return self.negative(lane).into(),
            _ if self.graph[value].op == Op::CharCode => Interval::up_to(0x7f),
            Element::Unsigned(size) => Interval::up_to((1 << (8 * size)) - 1),
            Element::Signed(size) | Element::Float(size) => Interval::signed(8 * size as u32),
        };
        Vector { lane, range }
    }

    pub(super) fn load(&mut self, value: Value) -> Planned<()> {
        let access = self.access(value, 0)?;
        if self.graph[value].op == Op::CharCode {
            // Only in ASCII is a character a byte.
            let (index, stride) = self.steady(self.graph[value].args[3]).ok_or(Obstacle::Scattered(value))?;
            self.add_limit(Limit { index, stride, length: Affine::constant(1), may_start_outside: false });
        }
        let mut vector = self.read(access, value);
        if let Some(earlier) = self.memory.stores.iter().find(|store| store.access == access) {
            let (mask, stored) = (self.masks.lane(earlier.paths), earlier.value);
            vector = mask.map_or(stored, |mask| self.choose(mask, stored, vector));
        }
        self.vectors.insert(value, vector);
        Ok(())
    }

    /// If the parameter is an element that each pass loads for the next, as `for item in list` does.
    pub(super) fn carried_item(&mut self, param: Value, next: Value) -> Option<Carried> {
        let latch = &self.graph[self.analysis.latch];
        let is_last = latch.nodes.contains(&next) && latch.nodes.iter().all(|&it| self.graph[it].op.is_removable());
        if !is_last || !matches!(self.graph[next].op, Op::Load(Place::Item(_))) {
            return None;
        }
        // Only then is it known that the element before has been loaded too.
        let index = self.graph[next].args[1];
        self.analysis.bounds(self.graph).iter().find(|bound| bound.tested == index && bound.test == Test::Within)?;
        let access = self.access(next, 1).ok()?;
        let (first, stride) = self.steady(index)?;
        let length = Affine::constant(i64::MAX);
        self.add_limit(Limit { index: first.offset(-stride), stride: 0, length, may_start_outside: false });
        let vector = self.read(access, param);
        self.vectors.insert(param, vector);
        Some(Carried::Item(access))
    }

    pub(super) fn store(&mut self, store: Value) -> Planned<()> {
        let (access, node) = (self.access(store, 0)?, &self.graph[store]);
        let source = node.args[node.args.len() - 1];
        let narrows_alike = match access.element {
            Element::Float(size) => size < self.lane_size() && self.graph[source].op == Op::Unary(UnaryOp::RoundToF32),
            element => wrap_bits(self.graph[source].op) == Some(8 * element.size() as u32),
        };
        let mut value = self.vector(source)?;
        let mut stored = if narrows_alike { self.vector(self.graph[source].args[0])? } else { value };
        let mut paths = self.masks.paths_to(node.block);
        let position = self.memory.stores.iter().position(|earlier| earlier.access == access);
        if let (Some(position), Some(mask)) = (position, self.masks.lane(paths)) {
            let PendingStore { value: earlier, stored: earlier_stored, paths: earlier_paths, .. } =
                self.memory.stores[position];
            value = self.choose(mask, value, earlier);
            stored = self.choose(mask, stored, earlier_stored);
            paths = self.union(paths, earlier_paths);
        }
        let pending = PendingStore { access, value, stored, is_bool: self.graph[source].ty == Type::BOOL, paths };
        match position {
            Some(position) => self.memory.stores[position] = pending,
            None => self.memory.stores.push(pending),
        }
        Ok(())
    }

    /// For a node of the prelude.
    pub(super) fn note_invariant_load(&mut self, value: Value) -> Planned<()> {
        if let Some((place, base, index)) = self.address(value)
            && let Some(element) = self.element(place)
        {
            let index = self.analysis.affine(self.graph, index).ok_or(Obstacle::Scattered(value))?;
            self.memory.invariant_loads.push((place, Stream { base, index, element }));
        }
        Ok(())
    }

    pub(super) fn finish_stores(&mut self) {
        for PendingStore { access, stored, is_bool, paths, .. } in std::mem::take(&mut self.memory.stores) {
            let value = if is_bool { self.bit_of(stored.lane) } else { stored.lane };
            self.plan.kernel.stores.push(Store { access, value, mask: self.masks.lane(paths) });
        }
    }

    pub(super) fn find_dependences(&mut self) -> Planned<()> {
        let kernel = &self.plan.kernel;
        let stores: Vec<Access> = kernel.stores.iter().map(|store| store.access).collect();
        let load = |step: &Step| if let Step::Load(access) = step { Some(*access) } else { None };
        let loads: Vec<Access> = kernel.steps.iter().filter_map(load).collect();
        for (position, &store) in stores.iter().enumerate() {
            for &load in loads.iter().filter(|&&load| load != store) {
                // A store to the very element of a load matters only if it comes first.
                let nearest = i64::from(position >= self.memory.stores_before[&load]);
                self.keep_apart(store, load, Some(nearest))?;
            }
            stores[..position].iter().try_for_each(|&earlier| self.keep_apart(store, earlier, None))?;
            let place = self.memory.places[store.stream];
            let invariants = self.memory.invariant_loads.iter().filter(|(other, _)| *other == place);
            self.plan.hazards.extend(invariants.map(|(_, element)| (store, element.clone())));
        }
        Ok(())
    }

    /// The store must not be ahead of a load by `nearest` or more and by less than a vector, nor that near another store.
    fn keep_apart(&mut self, store: Access, other: Access, nearest: Option<i64>) -> Planned<()> {
        let lead = (store.offset - other.offset) * self.plan.kernel.direction();
        if store.stream == other.stream {
            let is_near = (nearest.unwrap_or(1 - SHORTEST_DEPENDENCE)..SHORTEST_DEPENDENCE).contains(&lead);
            return if is_near { Err(Obstacle::Dependence) } else { Ok(()) };
        }
        if self.memory.places[store.stream] != self.memory.places[other.stream] {
            return Ok(());
        }
        let (streams, is_between_stores) = ([store.stream, other.stream], nearest.is_none());
        let (from, to) = (nearest.unwrap_or(0) - lead, -lead);
        let is_alike = |it: &&mut Dependence| it.streams == streams && it.is_between_stores == is_between_stores;
        match self.plan.dependences.iter_mut().find(is_alike) {
            Some(known) => (known.from, known.to) = (known.from.min(from), known.to.max(to)),
            None => self.plan.dependences.push(Dependence { streams, from, to, is_between_stores }),
        }
        Ok(())
    }
}
