//! Global value numbering: computes nothing twice, loads nothing that is known, and tests nothing that has been tested.
//!
//! Each mutable place has a version that changes whenever it may have been written to. Two loads are equal if their
//! operands and versions are.

use fourge_bytecode::{Cond, Type};
use fourge_runtime::dynamic::ListKind;
use fourge_runtime::{ItemKind, Linkage};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::simplify;
use crate::effects::Effects;
use crate::graph::{BlockId, Cfg, Exit, Graph, Op, Place, Test, Value, Values};

pub fn share_values(graph: &mut Graph, linkage: &Linkage, effects: &mut Effects) {
    let cfg = Cfg::of(graph);
    let written_by_loop = cfg.loops.iter().map(|it| (it.header, effects.written_in(graph, &it.blocks))).collect();
    let mut pass = Numbering {
        versions_at_exit: vec![None; graph.blocks.len()],
        versions: vec![0; effects.place_count()],
        graph,
        linkage,
        effects,
        cfg: &cfg,
        written_by_loop,
        known: FxHashMap::default(),
        last_version: 0,
        block: BlockId::ENTRY,
    };
    for &block in &cfg.order {
        pass.visit(block);
    }
    graph.refresh_all();
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// With the version of the memory that it reads.
    Result(Op, Values, u32),
    /// This holds. What is known under this key is the guard that says so.
    Fact(Test, Value, Value),
}

struct Numbering<'a, 'e> {
    graph: &'a mut Graph,
    linkage: &'a Linkage,
    effects: &'a mut Effects<'e>,
    cfg: &'a Cfg,
    written_by_loop: FxHashMap<BlockId, Vec<bool>>,
    /// Each value is known in whatever its block dominates.
    known: FxHashMap<Key, SmallVec<[(BlockId, Value); 1]>>,
    /// By place.
    versions: Vec<u32>,
    last_version: u32,
    /// `None` for the blocks not visited, because they come later or have turned out to be unreachable.
    versions_at_exit: Vec<Option<Vec<u32>>>,
    block: BlockId,
}

impl Numbering<'_, '_> {
    fn visit(&mut self, block: BlockId) {
        self.block = block;
        if block != BlockId::ENTRY && !self.enter() {
            return;
        }
        for value in self.graph[block].nodes.clone() {
            self.graph.refresh(value);
            if let Some(equal) = simplify(self.graph, self.linkage, value).or_else(|| self.number(value)) {
                self.graph.replace(value, equal);
            }
        }
        self.graph.refresh_exit(block);
        self.decide_exit();
        self.versions_at_exit[block.index()] = Some(self.versions.clone());
    }

    /// Works out the state at the start of the block. False if nothing leads there any more.
    fn enter(&mut self) -> bool {
        let block = self.block;
        let leads_here = |from: &&BlockId| self.graph[**from].exit.successors().contains(&block);
        let predecessors = self.cfg.predecessors(block).iter().filter(leads_here);
        let mut states = predecessors.filter_map(|from| self.versions_at_exit[from.index()].as_ref());
        let Some(first) = states.next() else { return false };
        self.versions.clone_from(first);
        let mut changed = self.written_by_loop.remove(&block).unwrap_or_else(|| vec![false; first.len()]);
        for other in states {
            changed.iter_mut().zip(first.iter().zip(other)).for_each(|(changed, (a, b))| *changed |= a != b);
        }
        self.last_version += 1;
        self.versions
            .iter_mut()
            .zip(changed)
            .filter(|(_, changed)| *changed)
            .for_each(|(it, _)| *it = self.last_version);

        if let Some((test, a, b)) = self.graph.fact_on_edge(self.cfg.dominator(block), block) {
            let anchor = self.graph.add_node(block, Op::Anchor, &[], Type::UNIT);
            self.learn_fact(test, a, b, anchor);
        }
        self.learn_present_params();
        true
    }

    /// A parameter is not null if every way in has tested that, as those of `while node != none` have.
    fn learn_present_params(&mut self) {
        let block = self.block;
        let predecessors = self.cfg.predecessors(block);
        let tested_before = |graph: &Graph, from: BlockId| {
            let (Test::Is(Cond::Ne), value, null) = graph.fact_on_edge(self.cfg.dominator(from), from)? else {
                return None;
            };
            let position = graph.jump_args(from).iter().position(|&arg| graph.resolve(arg) == graph.resolve(value))?;
            (graph.as_constant(null) == Some(0)).then_some((position, null))
        };
        let Some((position, null)) = predecessors.last().and_then(|&from| tested_before(self.graph, from)) else {
            return;
        };
        let is_present = |&from: &BlockId| {
            let Some(&arg) = self.graph.jump_args(from).get(position) else { return false };
            let is_entry = from == self.cfg.dominator(block);
            tested_before(self.graph, from) == Some((position, null))
                || is_entry && self.recall(&Key::Fact(Test::Is(Cond::Ne), self.graph.resolve(arg), null)).is_some()
        };
        if predecessors.iter().all(is_present) {
            let anchor = self.graph.add_node(block, Op::Anchor, &[], Type::UNIT);
            self.learn_fact(Test::Is(Cond::Ne), self.graph[block].params[position], null, anchor);
        }
    }

    /// Gives an earlier value that this one is equal to, or else takes note of it.
    fn number(&mut self, value: Value) -> Option<Value> {
        let (op, args, ty) = (self.graph[value].op, self.graph[value].args.clone(), self.graph[value].ty);
        if op.is_repeatable() {
            let key = self.key(op, &args);
            return self.recall(&key).or_else(|| {
                self.learn(key, value);
                None
            });
        }
        self.last_version += 1;
        self.effects.for_each_write(self.graph, value, |place| self.versions[place] = self.last_version);
        match op {
            Op::Check(_) | Op::Guard(_) => {
                let (test, a, b) = self.graph.as_comparison(args[0])?;
                let guard = self.recall(&Key::Fact(test, a, b));
                if guard.is_none() {
                    self.learn_fact(test, a, b, value);
                }
                return guard;
            }
            Op::Store(place) => self.learn_load(place, &args[..args.len() - 1], args[args.len() - 1]),
            Op::NewRecord(_) => {
                (0..).zip(args).for_each(|(field, arg)| self.learn_load(Place::Field(ty, field), &[value], arg));
            }
            Op::NewMap(keys, _) => {
                let shape = self.graph.address(&raw const *self.linkage.shape(keys) as u64);
                self.learn_load(Place::Shape, &[value], shape);
                for (slot, (&name, arg)) in (0..).zip(self.linkage.program.key_lists[keys.index()].iter().zip(args)) {
                    self.learn_load(Place::Property(name, slot), &[value], arg);
                }
            }
            Op::FillList(_) => self.learn_load(Place::Length(ty), &[value], args[1]),
            Op::NewList(_) => {
                let length = self.graph.int(args.len() as i64);
                self.learn_load(Place::Length(ty), &[value], length);
                // In case it is a dynamic one.
                self.learn_load(Place::Length(Type::DYN_LIST), &[value], length);
                let kind = self.linkage.program.types.item(ty).map_or(0, |item| ItemKind::of(item) as u8);
                let kind = self.graph.int(ListKind::header_bits(kind).into());
                ListKind::ALL.into_iter().for_each(|it| self.learn_load(Place::ListKind(it), &[value], kind));
                for (index, item) in (0..).zip(args) {
                    let index = self.graph.int(index);
                    self.learn_load(Place::Item(ty), &[value, index], item);
                }
            }
            _ => {}
        }
        None
    }

    /// Turns a branch whose outcome is known into a jump.
    fn decide_exit(&mut self) {
        let Exit::Branch(condition, [taken, not_taken]) = self.graph[self.block].exit else { return };
        let outcome = self.graph.as_constant(condition).map(|bits| bits != 0).or_else(|| {
            let (test, a, b) = self.graph.as_comparison(condition)?;
            let is_known = |test| self.recall(&Key::Fact(test, a, b)).is_some();
            [true, false].into_iter().find(|&holds| is_known(if holds { test } else { test.negated() }))
        });
        if let Some(holds) = outcome {
            self.graph[self.block].exit = Exit::Jump(if holds { taken } else { not_taken }, smallvec![]);
        }
    }

    fn key(&self, op: Op, args: &[Value]) -> Key {
        let place = if let Op::Load(place) = op { self.effects.number(place) } else { None };
        let mut args = Values::from(args);
        // An element is the same wherever its list keeps it.
        if let (Op::Load(Place::Item(_)), Some(Op::Load(Place::Data(_)))) =
            (op, args.first().map(|&data| self.graph[data].op))
        {
            args[0] = self.graph[args[0]].args[0];
        }
        Key::Result(op.identity(), args, place.map_or(0, |place| self.versions[place]))
    }

    fn recall(&self, key: &Key) -> Option<Value> {
        // The latest few are the ones that can dominate, and looking further would be quadratic.
        let candidates = self.known.get(key)?.iter().rev().take(16);
        candidates.copied().find(|&(block, _)| self.cfg.dominates(block, self.block)).map(|(_, value)| value)
    }

    fn learn(&mut self, key: Key, value: Value) {
        self.known.entry(key).or_default().push((self.block, value));
    }

    fn learn_load(&mut self, place: Place, operands: &[Value], value: Value) {
        if self.effects.number(place).is_some() {
            self.learn(self.key(Op::Load(place), operands), value);
        }
    }

    fn learn_fact(&mut self, test: Test, a: Value, b: Value, guard: Value) {
        self.learn(Key::Fact(test, a, b), guard);
        if let Test::Is(cond) = test {
            self.learn(Key::Fact(Test::Is(cond.swapped()), b, a), guard);
        }
    }
}
