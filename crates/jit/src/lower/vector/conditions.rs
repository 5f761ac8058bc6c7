//! Working out how many passes a kernel may do, and going round it to the scalar loop if that is too few.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, types};
use fourge_bytecode::Type;

use super::{Lowering, Start};
use crate::graph::{Op, Value};
use crate::vector::{Access, Carried, Dependence, Limit, Plan, Stream, Trip, VectorWidth};

/// More than any loop lives to do, and small enough that distances do not overflow.
const MOST_PASSES: u64 = 1 << 56;

pub(super) struct Entrance<'l, 'a, 'f> {
    lowering: &'l mut Lowering<'a, 'f>,
    plan: &'a Plan,
    width: VectorWidth,
    /// Takes the header's parameters, and then `resume_after`.
    scalar: ir::Block,
    firsts: &'l [ir::Value],
    /// As far as the conditions so far allow.
    passes: ir::Value,
    /// The number of passes after which it is worth coming back here, or zero.
    pub resume_after: ir::Value,
}

impl<'l, 'a, 'f> Entrance<'l, 'a, 'f> {
    pub fn new(
        lowering: &'l mut Lowering<'a, 'f>,
        plan: &'a Plan,
        width: VectorWidth,
        scalar: ir::Block,
        firsts: &'l [ir::Value],
    ) -> Self {
        let (passes, resume_after) = (lowering.word(MOST_PASSES), lowering.word(0));
        Entrance { lowering, plan, width, scalar, firsts, passes, resume_after }
    }

    pub fn test_conditions(&mut self) -> Start {
        let plan = self.plan;
        // A short loop pays for this much and no more.
        plan.trips.iter().for_each(|trip| self.trip(trip));
        self.prelude();
        let streams: Vec<ir::Value> = plan.streams.iter().map(|stream| self.lowering.first_address(stream)).collect();
        plan.dependences.iter().for_each(|dependence| self.dependence(dependence, &streams));
        plan.limits.iter().for_each(|limit| self.limit(limit));
        plan.hazards.iter().for_each(|(store, invariant)| self.hazard(*store, invariant, &streams));
        if let Some(most) = plan.most_passes {
            let (most, next) = (self.lowering.word(most), self.lowering.word(most + 1));
            self.allow(most, Some(next));
        }
        if plan.resumes.is_some() || !plan.limits.is_empty() {
            self.give_up_if_fewer(self.passes, plan.lanes(self.width) as u64);
        }
        for (carried, &first) in plan.carried.iter().zip(self.firsts) {
            if let Carried::Item(access) = *carried {
                let stored = self.lowering.read_element(streams[access.stream], access);
                let [stored, first] = [stored, first].map(|value| self.lowering.reinterpret(value, types::I64));
                let differs = self.lowering.b.ins().icmp(IntCC::NotEqual, stored, first);
                self.give_up_if(differs);
            }
        }
        let inputs = plan.inputs.iter().map(|&input| self.input(input)).collect();

        let lanes = plan.lanes(self.width) as i64;
        let passes = self.lowering.b.ins().band_imm_s(self.passes, -lanes);
        let behind = if plan.kernel.descends { lanes - 1 } else { 0 };
        let first_lane = |(address, stream): (ir::Value, &Stream)| match behind {
            0 => address,
            _ => self.lowering.b.ins().iadd_imm_s(address, -behind * stream.element.size() as i64),
        };
        let streams = streams.into_iter().zip(&plan.streams).map(first_lane).collect();
        Start { distance: self.lowering.multiple(passes, plan.kernel.direction()), streams, inputs }
    }

    fn give_up_if(&mut self, condition: ir::Value) {
        self.lowering.leave_if(condition, self.scalar, &[self.firsts, &[self.resume_after]].concat());
    }

    fn give_up_if_fewer(&mut self, count: ir::Value, fewest: u64) {
        let is_too_few = self.lowering.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, count, fewest as i64);
        self.give_up_if(is_too_few);
    }

    /// No more than so many passes. If this is what stops the kernel, it resumes after `resume_after`, or never.
    fn allow(&mut self, passes: ir::Value, resume_after: Option<ir::Value>) {
        let b = &mut self.lowering.b;
        if let Some(resume_after) = resume_after {
            let is_tightest = b.ins().icmp(IntCC::UnsignedLessThan, passes, self.passes);
            self.resume_after = b.ins().select(is_tightest, resume_after, self.resume_after);
        }
        self.passes = b.ins().umin(self.passes, passes);
    }

    fn quotient(&mut self, dividend: ir::Value, divisor: u64) -> ir::Value {
        match divisor {
            1 => dividend,
            _ if divisor.is_power_of_two() => self.lowering.b.ins().ushr_imm_u(dividend, i64::from(divisor.ilog2())),
            _ => {
                let divisor = self.lowering.word(divisor);
                self.lowering.b.ins().udiv(dividend, divisor)
            }
        }
    }

    fn trip(&mut self, trip: &Trip) {
        let (from, to) = (self.lowering.sum(&trip.from), self.lowering.sum(&trip.to));
        let distance = self.lowering.b.ins().isub(to, from);
        self.give_up_if_fewer(distance, trip.step.saturating_mul(self.plan.fewest_passes(self.width) as u64));
        let has_passed = if trip.is_unsigned { IntCC::UnsignedGreaterThan } else { IntCC::SignedGreaterThan };
        let has_passed = self.lowering.b.ins().icmp(has_passed, from, to);
        self.give_up_if(has_passed);
        let passes = self.quotient(distance, trip.step);
        self.allow(passes, None);
    }

    fn prelude(&mut self) {
        for &value in &self.plan.prelude {
            let node = &self.lowering.graph[value];
            if let Op::Check(_) | Op::Guard(_) = node.op {
                let fails = self.lowering.condition(node.args[0], false);
                self.give_up_if(fails);
            } else {
                self.lowering.values[value.index()] = self.lowering.node(value);
            }
        }
    }

    /// In bytes, along the way that the streams move.
    fn lead(&mut self, ahead: ir::Value, behind: ir::Value) -> ir::Value {
        let ins = self.lowering.b.ins();
        if self.plan.kernel.descends { ins.isub(behind, ahead) } else { ins.isub(ahead, behind) }
    }

    fn dependence(&mut self, dependence: &Dependence, streams: &[ir::Value]) {
        let [ahead, behind] = dependence.streams;
        let (lanes, size) = (self.plan.lanes(self.width) as i64, self.plan.streams[ahead].element.size() as i64);
        let from = dependence.from - if dependence.is_between_stores { lanes - 1 } else { 0 };
        let lead = self.lead(streams[ahead], streams[behind]);
        let beyond_start = self.lowering.b.ins().iadd_imm_s(lead, -from * size);
        self.give_up_if_fewer(beyond_start, ((dependence.to + lanes - from) * size) as u64);
    }

    fn limit(&mut self, limit: &Limit) {
        let (index, length) = (self.lowering.sum(&limit.index), self.lowering.sum(&limit.length));
        let b = &mut self.lowering.b;
        let is_outside = b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        let last = b.ins().iadd_imm_s(length, -1);
        let above = b.ins().isub(last, index);
        let (room, gap) = if limit.stride > 0 { (above, index) } else { (index, above) };
        let resume_after = self.resume_after;
        if limit.may_start_outside {
            self.resume_after = b.ins().ineg(gap);
        }
        self.give_up_if(is_outside);
        self.resume_after = resume_after;
        if limit.stride != 0 {
            let more = self.quotient(room, limit.stride.unsigned_abs());
            let passes = self.lowering.b.ins().iadd_imm_s(more, 1);
            self.allow(passes, None);
        }
    }

    fn hazard(&mut self, store: Access, invariant: &Stream, streams: &[ir::Value]) {
        let size = store.element.size();
        let first = self.lowering.b.ins().iadd_imm_s(streams[store.stream], store.offset * size as i64);
        let element = self.lowering.first_address(invariant);
        // An element that is behind seems very far ahead.
        let lead = self.lead(element, first);
        let passes = self.quotient(lead, size as u64);
        let next = self.lowering.b.ins().iadd_imm_s(passes, 1);
        self.allow(passes, Some(next));
    }

    fn input(&mut self, input: Value) -> ir::Value {
        let value = self.lowering.value(input);
        let b = &mut self.lowering.b;
        match self.lowering.graph[input].ty {
            Type::BOOL => b.ins().ineg(value),
            Type::FLOAT if self.plan.kernel.lane_size == 4 => {
                let single = b.ins().fdemote(types::F32, value);
                let double = b.ins().fpromote(types::F64, single);
                let is_inexact = b.ins().fcmp(FloatCC::NotEqual, double, value);
                self.give_up_if(is_inexact);
                let bits = self.lowering.reinterpret(single, types::I32);
                self.lowering.b.ins().uextend(types::I64, bits)
            }
            _ => self.lowering.reinterpret(value, types::I64),
        }
    }
}
