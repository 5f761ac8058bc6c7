//! Where variables and temporaries are kept.

use fourge_ir::{self as ir, ExprKind, Span, Stmt, Type};

use super::{Lowering, node, zero};
use crate::typed::LocalId;
use crate::types::{TypeExt, fields_of, part_type};

/// With more fields than this, passing an address is cheaper than passing them all.
const MOST_SPLIT_FIELDS: usize = 4;

/// Storage of this size is used again, so that a frame is no larger than what is live at once. Anything smaller keeps
/// a slot to itself, which is easier to optimise away.
const SHARED_BYTES: u64 = 1024;

/// Past this many locals all storage is used again, since a frame has only so many slots.
const CROWDED_LOCALS: usize = 10_000;

#[derive(Clone, Copy)]
pub enum Slot {
    /// A number or a bool, or the address of an array or a struct.
    Whole(ir::LocalId),
    /// The first of a row of locals, one for each field.
    Split(ir::LocalId),
}

pub fn field_local(first: ir::LocalId, position: u32) -> ir::LocalId {
    ir::LocalId(first.0 + position)
}

/// Another use of what [`Lowering::settle`] gave.
pub fn again(settled: &ir::Expr) -> ir::Expr {
    node(leaf(settled).expect("the expression is settled"), settled.ty, settled.span)
}

/// A copy of an expression whose value no other expression can change.
fn leaf(expr: &ir::Expr) -> Option<ExprKind> {
    Some(match expr.kind {
        ExprKind::Bool(value) => ExprKind::Bool(value),
        ExprKind::Int(value) => ExprKind::Int(value),
        ExprKind::Float(value) => ExprKind::Float(value),
        ExprKind::Local(local) => ExprKind::Local(local),
        ExprKind::Global(global) if expr.ty.is_aggregate() => ExprKind::Global(global),
        _ => return None,
    })
}

impl Lowering<'_> {
    /// Whether variables and parameters of this type are a local for each field.
    pub(super) fn is_split(&self, ty: Type) -> bool {
        let fields = fields_of(&self.program.types, ty);
        (1..=MOST_SPLIT_FIELDS).contains(&fields.len()) && fields.iter().all(|field| !field.ty.is_aggregate())
    }

    pub(super) fn is_passed_by_address(&self, ty: Type) -> bool {
        ty.is_aggregate() && !self.is_split(ty)
    }

    pub(super) fn add_local(&mut self, name: impl Into<String>, ty: Type) -> ir::LocalId {
        self.frame.locals.push(ir::Local { name: name.into(), ty: ty.widened() });
        ir::LocalId(self.frame.locals.len() as u32 - 1)
    }

    pub(super) fn read(&self, local: ir::LocalId, span: Span) -> ir::Expr {
        node(ExprKind::Local(local), self.frame.locals[local.0 as usize].ty, span)
    }

    /// Makes the locals for a variable, but does not start their lives.
    pub(super) fn add_slot(&mut self, variable: LocalId) -> Slot {
        let (name, ty) = (&self.frame.variables[variable.0].name, self.frame.variables[variable.0].ty);
        let slot = if self.is_split(ty) {
            let first = ir::LocalId(self.frame.locals.len() as u32);
            let fields = fields_of(&self.program.types, ty).iter();
            let locals =
                fields.map(|field| ir::Local { name: format!("{name}.{}", field.name), ty: field.ty.widened() });
            self.frame.locals.extend(locals);
            Slot::Split(first)
        } else {
            Slot::Whole(self.add_local(name, ty))
        };
        self.frame.slots.insert(variable, slot);
        slot
    }

    /// Gives storage to a variable that is passed by address, unless it has the result's.
    pub(super) fn place_variable(&mut self, variable: LocalId, out: &mut ir::Block) {
        if !self.frame.slots.contains_key(&variable) {
            let declared = &self.frame.variables[variable.0];
            let local = self.take_storage(&declared.name, declared.ty, out);
            self.frame.slots.insert(variable, Slot::Whole(local));
        }
    }

    /// Starts the life of a variable that is assigned to before it is read.
    pub(super) fn reserve_variable(&mut self, variable: LocalId, out: &mut ir::Block) {
        let (ty, span) = (self.frame.variables[variable.0].ty, self.frame.span);
        if self.is_passed_by_address(ty) {
            return self.place_variable(variable, out);
        }
        match self.add_slot(variable) {
            Slot::Whole(local) => out.push(Stmt::Let(local, zero(ty, span))),
            Slot::Split(first) => out.extend(self.positions(ty).map(|position| {
                Stmt::Let(field_local(first, position), zero(part_type(&self.program.types, ty, position), span))
            })),
        }
    }

    /// Those of a struct's fields.
    pub(super) fn positions(&self, ty: Type) -> std::ops::Range<u32> {
        0..fields_of(&self.program.types, ty).len() as u32
    }

    /// Storage with any contents, until the end of the statement.
    pub(super) fn temporary(&mut self, ty: Type, span: Span, out: &mut ir::Block) -> ir::Expr {
        let local = self.take_storage("temporary", ty, out);
        self.read(local, span)
    }

    fn take_storage(&mut self, name: &str, ty: Type, out: &mut ir::Block) -> ir::LocalId {
        let is_shared = self.source.layouts[&ty].bytes >= SHARED_BYTES || self.frame.locals.len() > CROWDED_LOCALS;
        let local = self.frame.spare.get_mut(&ty).and_then(Vec::pop).unwrap_or_else(|| {
            let local = self.add_local(name, ty);
            let start = Stmt::Let(local, node(ExprKind::Storage, ty, self.frame.span));
            if is_shared { &mut self.frame.prologue } else { out }.push(start);
            local
        });
        self.frame.taken.extend(is_shared.then_some((ty, local)));
        local
    }

    /// Frees the storage that `lower` takes.
    pub(super) fn releasing<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.frame.taken.len();
        let lowered = lower(self);
        for (ty, local) in self.frame.taken.drain(mark..) {
            self.frame.spare.entry(ty).or_default().push(local);
        }
        lowered
    }

    /// Evaluates the expression now, and gives what can stand for it any number of times in this statement.
    pub(super) fn settle(&mut self, expr: ir::Expr, out: &mut ir::Block) -> ir::Expr {
        if leaf(&expr).is_some() { expr } else { self.hold(expr, out) }
    }

    /// Puts the value in a new local.
    pub(super) fn hold(&mut self, expr: ir::Expr, out: &mut ir::Block) -> ir::Expr {
        let (local, span) = (self.add_local("value", expr.ty), expr.span);
        out.push(Stmt::Let(local, expr));
        self.read(local, span)
    }
}
