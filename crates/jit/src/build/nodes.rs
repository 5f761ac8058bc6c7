//! Reading registers and adding nodes: what the translations of all instructions share.

use fourge_bytecode::{Args, BinaryOp, Cond, Reg, Type};
use fourge_runtime::entry_points::{Raise, Site};

use super::{Builder, Frame};
use crate::graph::{BlockId, Exit, Op, Place, SiteId, Test, Value, Values};
use crate::passes::append_node;

impl Builder<'_> {
    pub(super) fn block(&self) -> BlockId {
        self.current.expect("only reachable code is translated")
    }

    pub(super) fn end_block(&mut self, exit: Exit) {
        let block = self.block();
        self.graph()[block].exit = exit;
        self.current = None;
    }

    pub(super) fn emit(&mut self, op: Op, args: &[Value], ty: Type) -> Value {
        self.emit_guarded(op, args, ty, None)
    }

    /// Simplifies at once, so that dead branches are never translated, and known closures are seen at their calls.
    pub(super) fn emit_guarded(&mut self, op: Op, args: &[Value], ty: Type, guard: Option<Value>) -> Value {
        let (block, linkage) = (self.block(), self.linkage);
        self.spent += 1 + args.len();
        let graph = self.graph();
        let value = graph.add_node(block, op, args, ty);
        graph[value].guard = guard;
        append_node(graph, linkage, value)
    }

    pub(super) fn effect(&mut self, op: Op, args: &[Value]) -> Value {
        self.emit(op, args, Type::UNIT)
    }

    /// For the places whose values are ints or addresses, and can always be loaded.
    pub(super) fn load(&mut self, place: Place, object: Value) -> Value {
        self.emit(Op::Load(place), &[object], Type::INT)
    }

    pub(super) fn site(&mut self, frame: &Frame, raises: Raise) -> SiteId {
        self.graph().sites.push(Site { raises, calls: frame.with_callers().map(Frame::point).collect() });
        SiteId(self.graph().sites.len() as u32 - 1)
    }

    pub(super) fn read_all<const N: usize>(&mut self, frame: &Frame, regs: [Reg; N]) -> [Value; N] {
        regs.map(|reg| self.read(frame, reg))
    }

    pub(super) fn read_args(&mut self, frame: &Frame, args: Args) -> Values {
        frame.function.args(args).iter().map(|&reg| self.read(frame, reg)).collect()
    }

    pub(super) fn emit_on(&mut self, frame: &Frame, op: Op, regs: &[Reg], ty: Type) -> Value {
        let args: Values = regs.iter().map(|&reg| self.read(frame, reg)).collect();
        self.emit(op, &args, ty)
    }

    /// For an operation that leaves it to the runtime to raise any fault.
    pub(super) fn emit_fallible(&mut self, frame: &Frame, op: impl Fn(SiteId) -> Op, args: Args, ty: Type) -> Value {
        let site = self.site(frame, Raise::Nothing);
        self.emit_on(frame, op(site), frame.function.args(args), ty)
    }

    pub(super) fn add(&mut self, value: Value, amount: i64) -> Value {
        let amount = self.graph().int(amount);
        self.emit(Op::Binary(BinaryOp::AddInt), &[value, amount], Type::INT)
    }

    pub(super) fn compare(&mut self, test: Test, a: Value, b: Value) -> Value {
        self.emit(Op::Compare(test), &[a, b], Type::BOOL)
    }

    pub(super) fn is_nonzero(&mut self, value: Value) -> Value {
        let ty = self.graph()[value].ty;
        let zero = self.graph().constant(0, ty);
        self.compare(Test::Is(Cond::Ne), value, zero)
    }

    /// Gives the guard for what relies on the condition.
    pub(super) fn check(&mut self, frame: &Frame, condition: Value, raises: Raise, operands: &[Value]) -> Value {
        let (site, args) = (self.site(frame, raises), [&[condition], operands].concat());
        self.effect(Op::Check(site), &args)
    }

    /// The guard for what relies on the branch that led to the current block.
    pub(super) fn anchor(&mut self) -> Value {
        let block = self.block();
        self.graph().add_node(block, Op::Anchor, &[], Type::UNIT)
    }

    /// The register's value, and the guard for using it.
    pub(super) fn not_null(&mut self, frame: &Frame, reg: Reg) -> (Value, Value) {
        let value = self.read(frame, reg);
        let present = self.is_nonzero(value);
        (value, self.check(frame, present, Raise::Null(frame.function.type_of(reg)), &[]))
    }
}
