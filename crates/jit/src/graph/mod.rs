//! The optimiser's form of a function or loop: a control-flow graph in static single assignment form.
//!
//! Blocks take parameters in place of phi nodes. Only a `Jump` passes arguments, and the blocks that a `Branch` or
//! `Switch` leads to have no other predecessor, so what was tested is known throughout them.

mod cfg;
mod constants;
mod op;
mod pressure;
mod print;
mod verify;

use std::ops::{Index, IndexMut};
use std::sync::Arc;

pub use cfg::{Cfg, Loop};
use fourge_bytecode::{BinaryOp, Cond, Program, Type, Types};
use fourge_runtime::entry_points::Site;
pub use op::{Generic, Op, Place, SiteId, StateId, Test, VIRTUAL, View};
pub use print::mnemonic;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::deopt::FrameShape;
use crate::vector::{Obstacle, Plan};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId(pub u32);

impl Value {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub type Values = SmallVec<[Value; 4]>;

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub args: Values,
    /// A dynamic value keeps the type of the string, list or function that it is known to be. Addresses that are of
    /// no object, array or struct count as ints.
    pub ty: Type,
    pub block: BlockId,
    /// The check that makes this operation safe. The node must not move above it.
    pub guard: Option<Value>,
}

#[derive(Debug, Default)]
pub struct Block {
    pub params: Vec<Value>,
    pub nodes: Vec<Value>,
    pub exit: Exit,
}

#[derive(Clone, Debug, Default)]
pub enum Exit {
    /// Only while the block is being built, or once nothing leads to it.
    #[default]
    Open,
    Jump(BlockId, Values),
    /// To the first block if the condition holds.
    Branch(Value, [BlockId; 2]),
    /// `cases[n]` is the index in `targets` for the value `first + n`. Any other goes to the last target.
    Switch {
        value: Value,
        first: i64,
        cases: Vec<u32>,
        targets: Vec<BlockId>,
    },
    Return(Value),
    Fail(SiteId),
}

impl Exit {
    pub fn successors(&self) -> &[BlockId] {
        match self {
            Exit::Jump(target, _) => std::slice::from_ref(target),
            Exit::Branch(_, targets) => targets,
            Exit::Switch { targets, .. } => targets,
            Exit::Open | Exit::Return(_) | Exit::Fail(_) => &[],
        }
    }

    pub fn operands(&self) -> &[Value] {
        match self {
            Exit::Jump(_, args) => args,
            Exit::Branch(value, _) | Exit::Switch { value, .. } | Exit::Return(value) => std::slice::from_ref(value),
            Exit::Open | Exit::Fail(_) => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Exit::Jump(_, args) => args,
            Exit::Branch(value, _) | Exit::Switch { value, .. } | Exit::Return(value) => std::slice::from_mut(value),
            Exit::Open | Exit::Fail(_) => &mut [],
        }
    }
}

/// The blocks that follow a jump, as far as the tests in them that the jump's arguments decide.
pub struct Route {
    /// Up to the first such test. Any branch in them has one side that leaves the route.
    pub approach: Vec<BlockId>,
    /// Those that end in such a test.
    pub decided: Vec<BlockId>,
    pub destination: BlockId,
}

impl Route {
    pub fn copied(&self) -> impl Iterator<Item = BlockId> {
        self.approach.iter().chain(&self.decided).copied()
    }
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub blocks: Vec<Block>,
    pub sites: Vec<Site>,
    pub states: Vec<Vec<FrameShape>>,
    /// By the header of each innermost loop.
    pub vector_plans: FxHashMap<BlockId, Result<Plan, Obstacle>>,
    /// By the block that ends in the jump.
    pub routes: FxHashMap<BlockId, Route>,
    /// Off only to find out whether the simplifier is at fault.
    pub is_simplified: bool,
    /// As it was when the unit was queued.
    program: Arc<Program>,
    constants: FxHashMap<(u64, Type), Value>,
    /// The int constants that differ from run to run, which the text form hides.
    addresses: FxHashSet<u64>,
    /// For each value, itself or what has taken its place.
    replacements: Vec<Value>,
}

impl Graph {
    pub fn new(program: Arc<Program>, is_simplified: bool) -> Graph {
        Graph { program, is_simplified, ..Graph::default() }
    }

    pub fn types(&self) -> &Types {
        &self.program.types
    }

    pub fn add_block(&mut self) -> BlockId {
        self.blocks.push(Block::default());
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// A node that the caller still has to put in its block's list, if it belongs there.
    pub fn add_node(&mut self, block: BlockId, op: Op, args: &[Value], ty: Type) -> Value {
        let value = Value(self.nodes.len() as u32);
        self.nodes.push(Node { op, args: args.into(), ty, block, guard: None });
        self.replacements.push(value);
        value
    }

    pub fn add_param(&mut self, block: BlockId, ty: Type) -> Value {
        let param = self.add_node(block, Op::Param, &[], ty);
        self[block].params.push(param);
        param
    }

    pub fn constant(&mut self, bits: u64, ty: Type) -> Value {
        if let Some(&value) = self.constants.get(&(bits, ty)) {
            return value;
        }
        let value = self.add_node(BlockId::ENTRY, Op::Const(bits), &[], ty);
        self.constants.insert((bits, ty), value);
        value
    }

    pub fn int(&mut self, value: i64) -> Value {
        self.constant(value as u64, Type::INT)
    }

    /// Of something that is no object, such as a shape.
    pub fn address(&mut self, address: u64) -> Value {
        self.addresses.extend((address != 0).then_some(address));
        self.constant(address, Type::INT)
    }

    pub fn bool(&mut self, value: bool) -> Value {
        self.constant(value.into(), Type::BOOL)
    }

    pub fn as_constant(&self, value: Value) -> Option<u64> {
        if let Op::Const(bits) = self[value].op { Some(bits) } else { None }
    }

    /// An int as a value, unless it is a constant, plus a constant.
    pub fn base_and_offset(&self, value: Value) -> (Option<Value>, i64) {
        let node = &self[value];
        match node.op {
            Op::Const(bits) => (None, bits as i64),
            Op::Binary(BinaryOp::AddInt) if let Some(bits) = self.as_constant(node.args[1]) => {
                (Some(node.args[0]), bits as i64)
            }
            _ => (Some(value), 0),
        }
    }

    /// The test and operands of a comparison.
    pub fn as_comparison(&self, value: Value) -> Option<(Test, Value, Value)> {
        if let Node { op: Op::Compare(test), args, .. } = &self[value] { Some((*test, args[0], args[1])) } else { None }
    }

    /// For a strict comparison of floats or its negation: which of those, and the floats as in `a < b`.
    pub fn as_float_order(&self, value: Value) -> Option<(bool, Value, Value)> {
        match self.as_comparison(value)? {
            (Test::Is(Cond::LtFloat), a, b) | (Test::Is(Cond::GtFloat), b, a) => Some((true, a, b)),
            (Test::Is(Cond::NotLtFloat), a, b) | (Test::Is(Cond::NotGtFloat), b, a) => Some((false, a, b)),
            _ => None,
        }
    }

    /// As they are declared. A value in one may have a narrower type, as a string does in a dynamic field.
    pub fn field_types(&self, record: Type) -> Vec<Type> {
        let record = self.program.types.record(record).expect("the verifier has checked the type");
        record.fields.iter().map(|field| field.ty).collect()
    }

    /// Makes `new` stand for `old`. The uses of `old` change when they are next refreshed.
    pub fn replace(&mut self, old: Value, new: Value) {
        self.replacements[old.index()] = self.resolve(new);
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while self.replacements[value.index()] != value {
            value = self.replacements[value.index()];
        }
        value
    }

    /// Brings the node's operands up to date with the replacements.
    pub fn refresh(&mut self, value: Value) {
        for index in 0..self[value].args.len() {
            self[value].args[index] = self.resolve(self[value].args[index]);
        }
        self[value].guard = self[value].guard.map(|guard| self.resolve(guard));
    }

    pub fn refresh_exit(&mut self, block: BlockId) {
        let mut exit = std::mem::take(&mut self[block].exit);
        exit.operands_mut().iter_mut().for_each(|value| *value = self.resolve(*value));
        self[block].exit = exit;
    }

    /// Applies every replacement, and drops the replaced nodes.
    pub fn refresh_all(&mut self) {
        for block in (0..self.blocks.len() as u32).map(BlockId) {
            let mut nodes = std::mem::take(&mut self[block].nodes);
            nodes.retain(|&value| self.resolve(value) == value);
            nodes.iter().for_each(|&value| self.refresh(value));
            self[block].nodes = nodes;
            self.refresh_exit(block);
        }
    }

    /// The comparison that holds when `from` branches to `to`.
    pub fn fact_on_edge(&self, from: BlockId, to: BlockId) -> Option<(Test, Value, Value)> {
        let Exit::Branch(condition, sides) = self[from].exit else { return None };
        let (test, a, b) = self.as_comparison(condition).filter(|_| sides.contains(&to))?;
        Some((if to == sides[0] { test } else { test.negated() }, a, b))
    }

    /// Whether the value is a parameter of any block but the first.
    pub fn is_join_param(&self, value: Value) -> bool {
        self[value].op == Op::Param && self[value].block != BlockId::ENTRY
    }

    pub fn position_of(&self, param: Value) -> usize {
        self[self[param].block].params.iter().position(|&it| it == param).expect("a parameter is in its block")
    }

    /// What is passed to the value, if it is a parameter.
    pub fn inputs(&self, cfg: &Cfg, value: Value) -> impl Iterator<Item = Value> {
        let position = self.is_join_param(value).then(|| self.position_of(value));
        cfg.predecessors(self[value].block).iter().filter_map(move |&from| Some(self.jump_args(from)[position?]))
    }

    /// What a predecessor passes to the parameters of the block that it jumps to.
    pub fn jump_args(&self, from: BlockId) -> &[Value] {
        if let Exit::Jump(_, args) = &self[from].exit { args } else { &[] }
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $item:ty;)*) => {$(
        impl Index<$id> for Graph {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Graph {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

index_by! {
    Value => nodes: Node;
    BlockId => blocks: Block;
}
