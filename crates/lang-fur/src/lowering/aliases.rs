//! Whether a program could tell that a copy was left out.
//!
//! Distinct variables never share storage in any way that shows: a parameter is another's storage only if nothing
//! changes either during the call. So it is enough to ask which variable an expression is a part of.

use super::Lowering;
use crate::typed::{Expr, ExprKind, GlobalSet, ProcId, Root};

impl Lowering<'_> {
    /// The global that the expression is, or is a part of, if any.
    pub(super) fn global_of(&self, expr: &Expr) -> GlobalSet {
        if let Some(Root::Global(global)) = expr.root() { self.source.globals[global.0].bit } else { 0 }
    }

    /// The globals that evaluating the expression may change.
    pub(super) fn written_by(&self, expr: &Expr) -> GlobalSet {
        let mut written = 0;
        expr.any(&mut |part| {
            if let ExprKind::Call(proc, _) = part {
                written |= self.source.procs[proc.0].reach.written;
            }
            false
        });
        written
    }

    /// Whether evaluating the expression may read or write the variable that `target` is a part of.
    pub(super) fn touches(&self, expr: &Expr, target: &Expr) -> bool {
        let (root, global) = (target.root(), self.global_of(target));
        expr.any(&mut |part| match *part {
            ExprKind::Variable(variable) => Some(variable) == root,
            ExprKind::Call(proc, _) => self.source.procs[proc.0].reach.used & global != 0,
            _ => false,
        })
    }

    /// Whether the value can be made right in the target, though that overwrites the target bit by bit.
    pub(super) fn can_build_over(&self, target: &Expr, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Literal(_) => !self.touches(value, target),
            ExprKind::Call(proc, args) => self.can_return_into(target, *proc, args),
            // Two values of one type are the same storage, or do not overlap.
            _ => true,
        }
    }

    fn can_return_into(&self, target: &Expr, id: ProcId, args: &[Expr]) -> bool {
        let (proc, global, in_place) = (&self.source.procs[id.0], self.global_of(target), self.result_parameter(id));
        let mut others = args.iter().enumerate().filter(|&(position, _)| Some(position) != in_place);
        let lends_target = |(position, arg): (usize, &Expr)| {
            self.is_passed_by_address(arg.ty) && !proc.locals[position].assigned && arg.root() == target.root()
        };
        proc.reach.used & global == 0
            && match in_place.map(|position| &args[position]) {
                None => !others.any(lends_target),
                // The target is left alone until the call, so the other arguments may read it.
                Some(arg) if same_place(target, arg) => {
                    !others.any(|other| lends_target(other) || (global != 0 && self.written_by(other.1) & global != 0))
                }
                Some(arg) => self.can_build_over(target, arg) && !others.any(|other| self.touches(other.1, target)),
            }
    }
}

/// Whether the two are sure to be the same storage, and the second has nothing to evaluate that the first has not.
pub fn same_place(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        (ExprKind::Variable(a), ExprKind::Variable(b)) => a == b,
        (ExprKind::Field(a, field), ExprKind::Field(b, other)) => field == other && same_place(a, b),
        (ExprKind::Index(a, index), ExprKind::Index(b, other)) => same_index(index, other) && same_place(a, b),
        _ => false,
    }
}

/// A global will not do, since a call may change it between the two.
fn same_index(a: &Expr, b: &Expr) -> bool {
    match a.kind {
        ExprKind::Variable(Root::Local(local)) => b.is_local(local),
        _ => a.known_int().is_some_and(|index| b.known_int() == Some(index)),
    }
}
