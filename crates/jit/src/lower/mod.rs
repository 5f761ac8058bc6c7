//! From a graph to Cranelift IR.
//!
//! Whatever is rare goes in a cold block. One that rejoins the hot path calls the runtime through a function that
//! preserves every register, so that it costs the hot path no spills.

mod aggregates;
mod arithmetic;
mod calls;
mod deopt;
mod dicts;
mod division;
mod dynamic;
mod failures;
mod foreign;
mod linking;
mod memory;
mod objects;
mod profile;
mod routes;
mod single;
mod text;
mod vector;

pub use calls::{slow_path_caller, unit_signature};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, JumpTableData, condcodes::IntCC, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_module::Module;
pub use deopt::cost;
use fourge_bytecode::Type;
use fourge_runtime::Linkage;
pub use linking::Linking;
use rustc_hash::FxHashMap;
pub use vector::VectorLoop;

use crate::Unit;
use crate::error::CompileError;
use crate::graph::{BlockId, Cfg, Exit, Graph, Op, Place, Test, Value};
use crate::passes::{BLANK_RECORD, Ranges};
use crate::vector::VectorWidth;

/// A long fast path costs Cranelift ten times what a call does, so a unit gets only so many.
const MOST_EXPANSIONS: usize = 256;

/// What the code is to be linked with.
pub struct Target<'a> {
    pub module: &'a mut dyn Module,
    pub linkage: &'a Linkage,
    pub unit: Unit,
    pub linking: Linking<'a>,
    /// As in [`crate::Options`].
    pub guard_stress: Option<u64>,
    pub vector_width: VectorWidth,
}

/// Fills in `function`, which has the unit's signature. Gives the vector loops in it.
pub fn lower<'a>(
    graph: &'a Graph,
    target: Target<'a>,
    function: &mut ir::Function,
    context: &mut FunctionBuilderContext,
) -> Result<Vec<VectorLoop>, CompileError> {
    let cfg = Cfg::of(graph);
    let mut lowering = Lowering {
        b: FunctionBuilder::new(function, context),
        graph,
        target,
        values: vec![None; graph.nodes.len()],
        variables: FxHashMap::default(),
        is_only_an_index: memory::only_indexes(graph, &cfg),
        blocks: vec![None; graph.blocks.len()],
        failures: Vec::new(),
        deopts: deopt::Exits::default(),
        error: None,
        resumptions: FxHashMap::default(),
        vector_loops: Vec::new(),
        argument_array: None,
        expansions_left: MOST_EXPANSIONS,
        ranges: Ranges::of(graph, &cfg),
        byproducts: FxHashMap::default(),
        deferred: deopt::deferred_allocations(graph, &cfg),
    };
    lowering.declare_copied_values();
    lowering.prologue(cfg.order.iter().flat_map(|&block| &graph[block].nodes).any(|&value| graph[value].op.is_call()));
    for &block in &cfg.order {
        if block != BlockId::ENTRY {
            let lowered = lowering.block(block);
            lowering.b.switch_to_block(lowered);
            if let Exit::Fail(_) = graph[block].exit {
                lowering.b.set_cold_block(lowered);
            }
            for (position, &param) in graph[block].params.iter().enumerate() {
                lowering.define(param, lowering.b.block_params(lowered)[position]);
            }
        }
        lowering.nodes(block);
        match graph.routes.get(&block) {
            Some(route) => lowering.follow_route(block, route),
            None => lowering.exit(&cfg, block),
        }
    }
    lowering.emit_deopts();
    lowering.emit_failures();
    lowering.b.seal_all_blocks();
    lowering.b.finalize(lowering.target.module.target_config());
    lowering.error.map_or(Ok(lowering.vector_loops), Err)
}

struct Lowering<'a, 'f> {
    b: FunctionBuilder<'f>,
    graph: &'a Graph,
    target: Target<'a>,
    values: Vec<Option<ir::Value>>,
    /// In place of the values that are lowered more than once.
    variables: FxHashMap<Value, Variable>,
    /// By value, whether nothing needs it but the addresses of elements.
    is_only_an_index: Vec<bool>,
    blocks: Vec<Option<ir::Block>>,
    failures: Vec<failures::Failure>,
    deopts: deopt::Exits,
    /// Lowering goes on after one, and then fails.
    error: Option<CompileError>,
    /// By the loop's header.
    resumptions: FxHashMap<BlockId, vector::Resumption>,
    vector_loops: Vec<VectorLoop>,
    /// For the arguments that get no register.
    argument_array: Option<ir::StackSlot>,
    expansions_left: usize,
    /// By value, whether it is made only on the way to the interpreter.
    deferred: Vec<bool>,
    ranges: Ranges,
    /// What a test in this block has worked out on the way, by the operation that would otherwise do that again, and its operands.
    byproducts: FxHashMap<(Op, [Value; 2]), ir::Value>,
}

/// Bools are as wide as ints and references.
pub fn machine_type(ty: Type) -> ir::Type {
    if ty == Type::FLOAT { types::F64 } else { types::I64 }
}

impl Lowering<'_, '_> {
    fn value(&mut self, value: Value) -> ir::Value {
        match self.graph[value].op {
            Op::Const(bits) if self.graph[value].ty == Type::FLOAT => self.b.ins().f64const(f64::from_bits(bits)),
            Op::Const(bits) if self.graph[value].ty == Type::STR => self.string(bits),
            Op::Const(bits) => self.word(bits),
            _ if let Some(&variable) = self.variables.get(&value) => self.b.use_var(variable),
            _ => self.values[value.index()].unwrap_or_else(|| {
                let op = self.graph[value].op;
                self.error = Some(CompileError::Failed(format!("v{} = {op:?} is used, but has no code", value.0)));
                self.word(0)
            }),
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<ir::Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn word(&mut self, bits: u64) -> ir::Value {
        self.b.ins().iconst(types::I64, bits as i64)
    }

    fn block(&mut self, block: BlockId) -> ir::Block {
        *self.blocks[block.index()].get_or_insert_with(|| {
            let lowered = self.b.create_block();
            for &param in &self.graph[block].params {
                self.b.append_block_param(lowered, machine_type(self.graph[param].ty));
            }
            lowered
        })
    }

    fn jump(&mut self, target: ir::Block, args: &[ir::Value]) {
        let args: Vec<BlockArg> = args.iter().copied().map(BlockArg::Value).collect();
        self.b.ins().jump(target, &args);
    }

    /// Goes to `target` if the condition holds, and otherwise on in a new block.
    fn leave_if(&mut self, condition: ir::Value, target: ir::Block, args: &[ir::Value]) {
        let (next, args) = (self.b.create_block(), args.iter().copied().map(BlockArg::Value).collect::<Vec<_>>());
        self.b.ins().brif(condition, target, &args, next, &[]);
        self.b.switch_to_block(next);
    }

    /// Whether there may be one more long fast path, in place of a call of the runtime. It counts as made.
    fn may_expand(&mut self) -> bool {
        self.expansions_left.checked_sub(1).inspect(|&left| self.expansions_left = left).is_some()
    }

    fn cold_block(&mut self) -> ir::Block {
        let block = self.b.create_block();
        self.b.set_cold_block(block);
        block
    }

    /// A block that takes one word, and that word.
    fn join_block(&mut self) -> (ir::Block, ir::Value) {
        let block = self.b.create_block();
        (block, self.b.append_block_param(block, types::I64))
    }

    /// The word that `usual` gives, unless the condition holds, when it is the one that `rare` gives.
    fn unless(
        &mut self,
        condition: ir::Value,
        rare: impl FnOnce(&mut Self) -> ir::Value,
        usual: impl FnOnce(&mut Self) -> ir::Value,
    ) -> ir::Value {
        let (cold, (join, result)) = (self.cold_block(), self.join_block());
        self.leave_if(condition, cold, &[]);
        let value = usual(self);
        self.jump(join, &[value]);
        self.b.switch_to_block(cold);
        let value = rare(self);
        self.jump(join, &[value]);
        self.b.switch_to_block(join);
        result
    }

    /// Does `work` on the rare occasions when the condition holds.
    fn rarely(&mut self, condition: ir::Value, work: impl FnOnce(&mut Self)) {
        let (cold, join) = (self.cold_block(), self.b.create_block());
        self.b.ins().brif(condition, cold, &[], join, &[]);
        self.b.switch_to_block(cold);
        work(self);
        self.jump(join, &[]);
        self.b.switch_to_block(join);
    }

    fn nodes(&mut self, block: BlockId) {
        self.byproducts.clear();
        for &value in &self.graph[block].nodes {
            if !self.deferred[value.index()]
                && let Some(lowered) = self.node(value)
            {
                self.define(value, lowered);
            }
        }
    }

    fn node(&mut self, value: Value) -> Option<ir::Value> {
        let node = &self.graph[value];
        let (args, ty) = (&node.args[..], node.ty);
        Some(match node.op {
            Op::Unary(op) => self.unary(op, args[0]),
            Op::Binary(op) => self
                .byproducts
                .remove(&(node.op, [args[0], args[1]]))
                .unwrap_or_else(|| self.binary(op, args[0], args[1])),
            // Only ever checked, and that makes it afresh.
            Op::Compare(Test::Fits(_)) => return None,
            Op::Compare(_) => {
                let holds = self.condition(value, true);
                self.b.ins().uextend(types::I64, holds)
            }
            Op::Select => self.select(args[0], args[1], args[2]),
            Op::Materialise(site) => self.materialise_record(ty, args, site),
            Op::OrBlank => {
                let (record, blank) = (self.value(args[0]), self.word(BLANK_RECORD.as_ptr() as u64));
                self.b.ins().select(record, record, blank)
            }
            Op::Load(Place::Entry(_)) => self.find_entry(args[0], args[1]),
            Op::Load(Place::Part(aggregate, field)) => self.load_part(aggregate, field, args[0]),
            Op::Box(site) => self.boxed(args[0], site),
            Op::Unbox(view) => self.byproducts.remove(&(node.op, [args[0]; 2])).unwrap_or_else(|| {
                let word = self.value(args[0]);
                self.unbox(word, view)
            }),
            Op::Cast(_) => self.value(args[0]),
            Op::NewMap(keys, site) => self.new_map(keys, args, site),
            Op::Generic(which, site) => self.generic(which, args, site),
            Op::ReserveStorage(site) => self.reserve_storage(ty, site),
            Op::MemberAddress(aggregate, field) => self.member_address(aggregate, field, args[0]),
            Op::ElementAddress(aggregate) => self.element_address(aggregate, args[0], args[1]),
            Op::Load(place) => self.load(place, args, ty),
            Op::RegisterFile(count) => {
                let array = self.stack_array(count as usize);
                self.b.ins().stack_addr(types::I64, array, 0)
            }
            Op::ReadRegister(reg) => {
                let frame = self.value(args[0]);
                self.read(machine_type(ty), frame, reg.index() * 8)
            }
            Op::NewRecord(site) => self.new_record(ty, args, site),
            Op::NewClosure(function, site) => self.new_closure(function, args, site),
            Op::NewList(site) => self.new_list(ty, args, site),
            Op::FillList(site) => self.fill_list(ty, args[0], args[1], site),
            Op::NewDict(site) => self.new_dict(ty, site),
            Op::CharCode => self.char_code(args),
            Op::CharText(site) => self.char_text(args[0], site),
            Op::Concat(site) => self.concat(args, site),
            Op::TextEqual => self.text_equal(args[0], args[1]),
            Op::TextOrder => self.text_order(args[0], args[1]),
            Op::Call(callee, site) => return self.call(callee, args, site),
            Op::CallValue(site) => return self.call_value(args[0], &args[1..], ty, site),
            Op::CallNative(import, site) => self.call_import(import, args, ty, site),
            Op::CallForeign(foreign, site) => self.call_foreign(foreign, args, ty, site),
            _ => {
                self.effect(node.op, args);
                return None;
            }
        })
    }

    fn effect(&mut self, op: Op, args: &[Value]) {
        match op {
            Op::Check(site) => {
                let (fails, operands) = (self.condition(args[0], false), self.values(&args[1..]));
                self.fail_if(fails, site, operands);
            }
            Op::Guard(assumption) => self.guard(assumption, args[0], args[1]),
            Op::Poll(site) => self.propagate_failure(site),
            Op::State(_) => {}
            Op::ReleaseStorage => self.release_storage(args[0]),
            Op::Fill(ty) => self.fill(ty, args),
            Op::Store(Place::Part(aggregate, field)) => self.store_part(aggregate, field, args[0], args[1]),
            Op::Store(place) => self.store(place, args),
            Op::NoteStore => self.note_store(args[0]),
            Op::Settle(global) => self.settle(global, args[0]),
            Op::WriteRegister(reg) => {
                let (frame, value) = (self.value(args[0]), self.value(args[1]));
                self.write(value, frame, reg.index() * 8);
            }
            Op::ProfileEnter(function) => self.profile_enter(function),
            Op::ProfileLeave => self.profile_leave(),
            Op::MakeRoom(_, site) => self.make_room(args[0], args[1], site),
            Op::ChangeListKind(kind, site) => self.change_list_kind(args[0], kind, site),
            Op::AddEntry(_, site) => self.add_entry(args, site),
            _ => unreachable!("{op:?} is in no block"),
        }
    }

    fn exit(&mut self, cfg: &Cfg, block: BlockId) {
        match &self.graph[block].exit {
            Exit::Jump(target, args) => {
                let args = self.values(args);
                self.jump_to(*target, &args);
            }
            Exit::Branch(condition, targets) => {
                // Cranelift puts the second target next. If that left a loop, all that follows the loop would lie
                // inside it, where the register allocator would take it for hot code.
                let next = cfg.side_in_loop(block, *targets).unwrap_or(1);
                let condition = self.condition(*condition, next == 1);
                let [far, near] = [1 - next, next].map(|side| self.block(targets[side]));
                self.b.ins().brif(condition, far, &[], near, &[]);
            }
            Exit::Switch { value, first, cases, targets } => self.switch(*value, *first, cases, targets),
            Exit::Return(value) => {
                let results = if self.b.func.signature.returns.is_empty() { vec![] } else { vec![self.value(*value)] };
                self.b.ins().return_(&results);
            }
            Exit::Fail(site) => {
                let failure = self.failure(*site, Vec::new());
                self.jump(failure, &[]);
            }
            Exit::Open => unreachable!("every reachable block is finished"),
        }
    }

    fn switch(&mut self, value: Value, first: i64, cases: &[u32], targets: &[BlockId]) {
        let targets: Vec<ir::Block> = targets.iter().map(|&block| self.block(block)).collect();
        let (value, otherwise) = (self.value(value), targets[targets.len() - 1]);
        let offset = if first == 0 { value } else { self.b.ins().iadd_imm_s(value, first.wrapping_neg()) };
        let outside = self.b.ins().icmp_imm_s(IntCC::UnsignedGreaterThanOrEqual, offset, cases.len() as i64);
        self.leave_if(outside, otherwise, &[]);
        let mut call = |block| self.b.func.dfg.block_call(block, &[]);
        let entries: Vec<_> = cases.iter().map(|&case| call(targets[case as usize])).collect();
        let table = JumpTableData::new(call(otherwise), &entries);
        let (table, index) = (self.b.create_jump_table(table), self.b.ins().ireduce(types::I32, offset));
        self.b.ins().br_table(index, table);
    }
}
