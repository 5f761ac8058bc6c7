//! Calls, and which of them to inline.

use std::sync::Arc;

use fourge_bytecode::{Args, Cond, FuncId, Instr, Reg, Type};
use fourge_runtime::Assumption;
use fourge_runtime::entry_points::Raise;

use super::{Builder, Frame};
use crate::graph::{Op, Place, Test, Value, Values};

/// The most instructions that one unit inlines, trivial functions aside. Compile time grows faster than the code.
pub(super) const INLINING_BUDGET: usize = 600;
/// No larger than the call would be.
const TRIVIAL_SIZE: usize = 8;
const SMALL_SIZE: usize = 40;
/// For a call that is in a loop, or passes a known function.
const WORTHWHILE_SIZE: usize = 150;
const DEEPEST_INLINING: usize = 8;
/// How many times a function may be inlined into itself.
const DEEPEST_RECURSION: usize = 2;

/// `None` unless the instruction calls a function of the program.
pub(super) fn result_register(instr: Instr) -> Option<Reg> {
    match instr {
        Instr::Call { dst, .. } | Instr::CallValue { dst, .. } | Instr::CallDynamic { dst, .. } => Some(dst),
        _ => None,
    }
}

impl<'a> Builder<'a> {
    pub(super) fn call(&mut self, frame: &mut Frame<'a>, dst: Reg, callee: FuncId, args: Args) {
        let (values, no_closure) = (self.read_args(frame, args), self.graph().int(0));
        self.call_known(frame, dst, callee, (no_closure, None), values);
    }

    pub(super) fn call_value(&mut self, frame: &mut Frame<'a>, dst: Reg, callee: Reg, args: Args) {
        let (closure, not_null) = self.not_null(frame, callee);
        let (mut values, known) = (self.read_args(frame, args), self.graph().known_function(closure));
        if let Some(callee) = known {
            return self.call_known(frame, dst, callee, (closure, None), values);
        }
        self.inline_seen_targets(frame, dst, (closure, not_null), &values);
        if self.current.is_some() {
            values.insert(0, closure);
            let site = self.site(frame, Raise::Nothing);
            let result = self.emit(Op::CallValue(site), &values, frame.function.type_of(dst));
            self.write(frame, dst, result);
        }
    }

    /// Polymorphic inlining: tests for each function that this call has gone to. Goes on where it is none of them,
    /// unless that can be left to a guard.
    fn inline_seen_targets(
        &mut self,
        frame: &mut Frame<'a>,
        dst: Reg,
        (closure, not_null): (Value, Value),
        args: &[Value],
    ) {
        let targets = self.seen_targets(frame);
        let mut may_assume = self.linkage.may_assume(frame.point(), Assumption::CallTarget);
        let overwritten = frame.registers[dst.index()];
        for (position, &callee) in targets.iter().enumerate() {
            if !self.should_inline(frame, callee, args) {
                may_assume = false;
                continue;
            }
            let mut others = None;
            let guard = if may_assume && position == targets.len() - 1 {
                self.assume_target(frame, closure, callee, not_null)
            } else {
                let is_target = self.is_target(closure, callee, not_null);
                [self.current, others] = self.fork(is_target);
                self.anchor()
            };
            self.inline(frame, dst, callee, (closure, Some(guard)), args);
            frame.registers[dst.index()] = overwritten;
            self.current = others;
        }
    }

    /// `closure` is the value called, with the guard that shows it to be this function if one was needed.
    pub(super) fn call_known(
        &mut self,
        frame: &mut Frame<'a>,
        dst: Reg,
        callee: FuncId,
        closure: (Value, Option<Value>),
        mut args: Values,
    ) {
        if self.should_inline(frame, callee, &args) {
            return self.inline(frame, dst, callee, closure, &args);
        }
        let site = self.site(frame, Raise::Nothing);
        let op = if self.linkage.program.function(callee).captures.is_empty() {
            Op::Call(callee, site)
        } else {
            args.insert(0, closure.0);
            Op::CallValue(site)
        };
        let result = self.emit(op, &args, frame.function.type_of(dst));
        self.write(frame, dst, result);
    }

    /// The functions that this call of a value has gone to so far. None if they are many.
    fn seen_targets(&self, frame: &Frame) -> Vec<FuncId> {
        let mut targets = self.linkage.callees[frame.id.index()].targets(frame.pc);
        // The program may have loaded more code since this unit was queued.
        if targets.iter().any(|target| target.index() >= self.linkage.callees.len()) {
            targets.clear();
        }
        targets
    }

    /// The one function that this call of a value has gone to so far.
    pub(super) fn expected_target(&self, frame: &Frame) -> Option<FuncId> {
        let [target] = self.seen_targets(frame)[..] else { return None };
        self.linkage.may_assume(frame.point(), Assumption::CallTarget).then_some(target)
    }

    pub(super) fn assume_target(
        &mut self,
        frame: &Frame<'a>,
        closure: Value,
        callee: FuncId,
        not_null: Value,
    ) -> Value {
        let is_expected = self.is_target(closure, callee, not_null);
        self.assume(frame, is_expected, Assumption::CallTarget)
    }

    fn is_target(&mut self, closure: Value, callee: FuncId, not_null: Value) -> Value {
        let actual = self.emit_guarded(Op::Load(Place::Callee), &[closure], Type::INT, Some(not_null));
        let expected = Arc::as_ptr(&self.linkage.callees[callee.index()]) as u64;
        let expected = self.graph().address(expected);
        self.compare(Test::Is(Cond::Eq), actual, expected)
    }

    fn should_inline(&mut self, frame: &Frame, callee: FuncId, args: &[Value]) -> bool {
        let size = self.outline(callee).size;
        let recursion = frame.with_callers().filter(|caller| caller.id == callee).count();
        if !self.inlines || frame.with_callers().count() > DEEPEST_INLINING || recursion > DEEPEST_RECURSION {
            return false;
        }
        if size <= TRIVIAL_SIZE && !self.outline(callee).makes_calls {
            return true;
        }
        // If the caller has run and the callee has not, the call is not one that matters.
        let has_run = |id: FuncId| self.linkage.callees[id.index()].feedback.get().is_some();
        if has_run(frame.id) && !has_run(callee) {
            return false;
        }
        let passes_function = args.iter().any(|&arg| self.built.graph.known_function(arg).is_some());
        let has_loops = !self.outline(callee).loop_ends.is_empty();
        let largest = match (recursion > 0, has_loops) {
            (true, true) => 0,
            (true, false) => SMALL_SIZE,
            _ if passes_function => WORTHWHILE_SIZE,
            (false, false) if self.loop_depth > 0 => WORTHWHILE_SIZE,
            // What the loop fills could outlive the call in a dead register, which the collector takes for a root.
            (false, true) if self.loop_depth == 0 && self.outline(callee).makes_collections => 0,
            (false, true) if self.loop_depth == 0 => SMALL_SIZE / 2,
            (false, _) => SMALL_SIZE,
        };
        size <= largest.min(self.inlining_budget)
    }

    fn inline(
        &mut self,
        caller: &mut Frame<'a>,
        dst: Reg,
        callee: FuncId,
        (closure, closure_guard): (Value, Option<Value>),
        args: &[Value],
    ) {
        let mut frame = Frame { closure_guard, ..self.new_frame(callee, closure, Some(caller.waiting())) };
        frame.registers.iter_mut().zip(args).for_each(|(register, &arg)| *register = Some(arg));
        self.inlining_budget = self.inlining_budget.saturating_sub(frame.outline.size);
        self.spent += caller.registers.len() / 64;
        if !self.built.inlined.contains(&callee) {
            self.built.inlined.push(callee);
        }
        self.body(&mut frame);
        for (block, _, value) in frame.returns {
            self.current = Some(block);
            self.write(caller, dst, value);
            self.go_to(caller, caller.pc + 1);
        }
    }
}
