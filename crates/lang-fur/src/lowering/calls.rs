//! Calls. The caller makes whatever copies it takes for arrays and structs to behave as values.

use fourge_ir::{self as ir, Span, Type};

use super::aggregates::Destination;
use super::storage::again;
use super::{Lowering, node};
use crate::typed::{Expr, GlobalSet, ProcId};
use crate::types::TypeExt;

/// What a callee does with the storage of an argument.
#[derive(Clone, Copy)]
pub enum Use<'e> {
    Reads,
    Changes,
    /// It becomes the result.
    Returns(Destination<'e>),
}

impl Lowering<'_> {
    /// There is a destination if the result is an array or a struct.
    pub(super) fn call(
        &mut self,
        id: ProcId,
        args: &[Expr],
        destination: Option<Destination>,
        span: Span,
        out: &mut ir::Block,
    ) -> ir::Expr {
        let (proc, in_place) = (&self.source.procs[id.0], self.result_parameter(id));
        let args = args.iter().enumerate().map(|(position, arg)| match destination {
            Some(destination) if in_place == Some(position) => (arg, Use::Returns(destination)),
            _ if proc.locals[position].assigned => (arg, Use::Changes),
            _ => (arg, Use::Reads),
        });
        let mut values = self.arguments(&args.collect::<Vec<_>>(), proc.reach.written, out);
        values.extend(destination.filter(|_| in_place.is_none()).map(|destination| again(destination.address)));
        let result = if proc.result.is_aggregate() { Type::UNIT } else { proc.result };
        node(ir::ExprKind::Call(self.function_id(id), values), result, span)
    }

    /// Gives what to pass, which is to be evaluated in order after `out`. The callee may change the globals `written`.
    pub(super) fn arguments(
        &mut self,
        args: &[(&Expr, Use)],
        written: GlobalSet,
        out: &mut ir::Block,
    ) -> Vec<ir::Expr> {
        let (mut settled, mut pending) = (Vec::new(), Vec::new());
        for (&(arg, usage), is_exposed) in args.iter().zip(self.exposed(args, written)) {
            let mut setup = ir::Block::new();
            let values = match usage {
                _ if !arg.ty.is_aggregate() => vec![self.scalar(arg)],
                _ if self.is_split(arg.ty) => self.fields(arg, &mut setup),
                Use::Returns(destination) => {
                    self.build(destination, arg, &mut setup);
                    vec![again(destination.address)]
                }
                Use::Changes if arg.root().is_some() => vec![self.own_copy(arg, &mut setup)],
                _ if is_exposed => vec![self.own_copy(arg, &mut setup)],
                _ => vec![self.address(arg)],
            };
            // The earlier arguments must not wait until after this one's statements.
            if !setup.is_empty() {
                settled.extend(pending.drain(..).map(|value| self.settle(value, out)));
                out.extend(setup);
            }
            pending.extend(values);
        }
        settled.extend(pending);
        settled
    }

    /// Which arguments are in a global that the callee, or a later argument, may change.
    fn exposed(&self, args: &[(&Expr, Use)], mut written: GlobalSet) -> Vec<bool> {
        let mut exposed = vec![false; args.len()];
        let is_lent = |arg: &Expr| self.is_passed_by_address(arg.ty) && self.global_of(arg) != 0;
        let Some(first) = args.iter().position(|(arg, _)| is_lent(arg)) else { return exposed };
        for (position, (arg, _)) in args.iter().enumerate().skip(first).rev() {
            exposed[position] = self.global_of(arg) & written != 0;
            written |= self.written_by(arg);
        }
        exposed
    }
}
