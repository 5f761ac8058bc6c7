//! What operations, and the functions that they call, can change.

use std::rc::Rc;

use fourge_bytecode::{ForeignId, FuncId, Function, ImportId, Instr, Type, TypeKind, Types};
use fourge_runtime::dynamic::ListKind;
use fourge_runtime::{Effect, Linkage};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{BlockId, Generic, Graph, Op, Place, Value};

/// A call that can reach more instructions than this is taken to change everything.
const LARGEST_SURVEY: usize = 20_000;

/// Beyond this many, places share numbers. A store to one then seems to change the others, but the passes' tables,
/// which have an entry for each number in each block, stay small.
const MOST_NUMBERS: usize = 256;

/// The types under which a dynamic list has its elements.
const DYNAMIC_LISTS: [Type; 5] = [Type::DYN_LIST, Type::MIXED_LIST, Type::BOOL_LIST, Type::INT_LIST, Type::FLOAT_LIST];

/// The places that a call may write to; `None` for all of them.
type Summary = Option<FxHashSet<Place>>;

/// The mutable places that a graph loads from, numbered, and who writes to each.
pub struct Effects<'a> {
    linkage: &'a Linkage,
    numbers: FxHashMap<Place, usize>,
    by_callee: FxHashMap<FuncId, Rc<[usize]>>,
    /// The numbers of all that a store into a dynamic value may change.
    dynamic: FxHashSet<usize>,
}

impl<'a> Effects<'a> {
    pub fn new(linkage: &'a Linkage, graph: &Graph) -> Self {
        let (numbers, by_callee, dynamic) = Default::default();
        let mut effects = Effects { linkage, numbers, by_callee, dynamic };
        effects.cover(graph);
        effects
    }

    /// Numbers the places of any loads that the graph has gained.
    pub fn cover(&mut self, graph: &Graph) {
        for node in &graph.nodes {
            if let Op::Load(place) = node.op
                && place.is_mutable()
                && !self.numbers.contains_key(&place)
            {
                let number = self.numbers.len() % MOST_NUMBERS;
                self.numbers.insert(place, number);
                self.dynamic.extend(is_dynamic(place).then_some(number));
                self.by_callee.clear();
            }
        }
    }

    pub fn place_count(&self) -> usize {
        self.numbers.len().min(MOST_NUMBERS)
    }

    /// `None` for a place that never changes, or that the graph does not load from.
    pub fn number(&self, place: Place) -> Option<usize> {
        self.numbers.get(&place).copied()
    }

    /// Visits the number of each place that the node may write to.
    pub fn for_each_write(&mut self, graph: &Graph, value: Value, mut visit: impl FnMut(usize)) {
        let node = &graph[value];
        let places: &[Place] = match node.op {
            Op::Store(place) => &[place],
            Op::Settle(global) => &[Place::Global(global)],
            Op::MakeRoom(Type::DYN_LIST, _) => &DYNAMIC_LISTS.map(Place::Data),
            // A boxed list is left alone, so no test for the other boxed kind changes its answer.
            Op::ChangeListKind(kind, _) => {
                &[ListKind::Bools, ListKind::Ints, ListKind::Floats, kind].map(Place::ListKind)
            }
            Op::MakeRoom(list, _) => &[Place::Data(list)],
            Op::AddEntry(dict, _) => &contents(dict),
            Op::CallNative(import, _) if mutates(self.linkage, import) => {
                &all_in(&self.linkage.program.types, graph[node.args[0]].ty)
            }
            Op::CallForeign(foreign, _) => &lent_elements(self.linkage, foreign),
            Op::Fill(ty) => &parts(&self.linkage.program.types, ty),
            Op::Call(callee, _) => return self.written_by(callee).iter().copied().for_each(visit),
            Op::Generic(Generic::SetIndex | Generic::Append | Generic::SetProperty, _) => {
                return self.dynamic.iter().copied().for_each(visit);
            }
            Op::CallValue(_) | Op::Generic(Generic::Call, _) => return (0..self.place_count()).for_each(visit),
            _ => return,
        };
        places.iter().filter_map(|&place| self.number(place)).for_each(&mut visit);
    }

    /// By number, whether anything in these blocks may write to the place.
    pub fn written_in(&mut self, graph: &Graph, blocks: &[BlockId]) -> Vec<bool> {
        let mut written = vec![false; self.place_count()];
        for &value in blocks.iter().flat_map(|&block| &graph[block].nodes) {
            self.for_each_write(graph, value, |place| written[place] = true);
        }
        written
    }

    fn written_by(&mut self, callee: FuncId) -> Rc<[usize]> {
        let count = self.place_count();
        let summarise = || match survey(self.linkage, callee) {
            Some(places) => {
                let numbers = places.iter().filter_map(|place| self.numbers.get(place).copied());
                numbers.collect::<FxHashSet<usize>>().into_iter().collect()
            }
            None => (0..count).collect(),
        };
        self.by_callee.entry(callee).or_insert_with(summarise).clone()
    }
}

fn is_dynamic(place: Place) -> bool {
    matches!(place, Place::Shape | Place::Property(..) | Place::Table)
        || contents(Type::DYN_DICT).contains(&place)
        || dynamic_list_contents().any(|it| it == place)
}

fn dynamic_list_contents() -> impl Iterator<Item = Place> {
    DYNAMIC_LISTS.into_iter().flat_map(contents).chain(ListKind::ALL.map(Place::ListKind))
}

fn mutates(linkage: &Linkage, import: ImportId) -> bool {
    linkage.natives[import.index()].effect == Effect::ChangesFirstArgument
}

/// A C function may write to the elements of any list that it is given.
fn lent_elements(linkage: &Linkage, foreign: ForeignId) -> Vec<Place> {
    let foreign = &linkage.program.foreign[foreign.index()];
    foreign.params.iter().filter(|_| foreign.library.is_some()).map(|&param| Place::Item(param)).collect()
}

fn all_in(types: &Types, ty: Type) -> Vec<Place> {
    if types.is_aggregate(ty) { parts(types, ty) } else { contents(ty).into() }
}

/// All that belongs to a list or dictionary of this type.
fn contents(ty: Type) -> [Place; 5] {
    [Place::Length(ty), Place::Data(ty), Place::Item(ty), Place::Entry(ty), Place::EntryValue(ty)]
}

/// All that is in an array or struct of this type, however deep.
fn parts(types: &Types, ty: Type) -> Vec<Place> {
    let (mut places, mut seen, mut unvisited) = (Vec::new(), FxHashSet::default(), vec![ty]);
    while let Some(ty) = unvisited.pop() {
        let count = if let TypeKind::Struct(_) = types.kind(ty) { u16::MAX } else { 0 };
        for (field, part) in (0..=count).map_while(|field| Some((field, types.part(ty, field)?))) {
            places.push(Place::Part(ty, field));
            unvisited.extend(seen.insert(part).then_some(part));
        }
    }
    places
}

/// Reads the function and all that it can call.
fn survey(linkage: &Linkage, root: FuncId) -> Summary {
    let (mut written, mut seen, mut unread) = (FxHashSet::default(), FxHashSet::from_iter([root]), vec![root]);
    let mut budget = LARGEST_SURVEY;
    while let Some(id) = unread.pop() {
        let function = linkage.program.function(id);
        budget = budget.checked_sub(function.code.len())?;
        for instr in &function.code {
            match *instr {
                Instr::Call { function: callee, .. } if seen.insert(callee) => unread.push(callee),
                Instr::CallValue { .. }
                | Instr::CallDynamic { .. }
                | Instr::SetIndex { .. }
                | Instr::SetProperty { .. } => return None,
                _ => add_writes(linkage, function, instr, &mut written),
            }
        }
    }
    Some(written)
}

fn add_writes(linkage: &Linkage, function: &Function, instr: &Instr, written: &mut FxHashSet<Place>) {
    let ty = |reg| function.type_of(reg);
    match *instr {
        Instr::SetGlobal { global, .. } => written.extend([Place::Global(global)]),
        Instr::SetField { record, field, .. } => written.extend([Place::Field(ty(record), field)]),
        Instr::SetItem { list, .. } | Instr::SetItemImm { list, .. } => written.extend([Place::Item(ty(list))]),
        Instr::SetMember { into, field, .. } => written.extend([Place::Part(ty(into), field)]),
        Instr::SetElement { array, .. } => written.extend([Place::Part(ty(array), 0)]),
        Instr::Copy { into, .. } | Instr::Clear { into } => written.extend(parts(&linkage.program.types, ty(into))),
        Instr::Pop { list, .. } => written.extend([Place::Length(ty(list))]),
        Instr::Push { list: target, .. } | Instr::SetEntry { dict: target, .. } => written.extend(contents(ty(target))),
        Instr::Append { .. } => written.extend(dynamic_list_contents()),
        Instr::CallForeign { foreign, .. } => written.extend(lent_elements(linkage, foreign)),
        Instr::CallNative { import, args, .. } if mutates(linkage, import) => {
            written.extend(all_in(&linkage.program.types, ty(function.args(args)[0])));
        }
        _ => {}
    }
}
