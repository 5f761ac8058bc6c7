//! Arrays and structs: finding them, and making them where they are wanted.

use fourge_ir::{self as ir, Builtin, ExprKind as Ir, Place, Span, Stmt, Type, TypeKind};

use super::aliases::same_place;
use super::storage::{Slot, again, field_local};
use super::{Lowering, builtin, int, node, push_scoped, sequence, store, zero};
use crate::typed::{Expr, ExprKind, Root, Value};
use crate::types::{TypeExt, part_count, part_type};

/// Storage that a value is to be made in.
#[derive(Clone, Copy)]
pub struct Destination<'e> {
    /// Settled.
    pub address: &'e ir::Expr,
    /// How the program names it, if the value may do so too.
    pub target: Option<&'e Expr>,
    pub is_zero: bool,
}

impl<'e> Destination<'e> {
    pub fn at(address: &'e ir::Expr) -> Self {
        Destination { address, target: None, is_zero: false }
    }
}

impl Lowering<'_> {
    /// The first local of a split variable.
    pub(super) fn split_locals(&self, expr: &Expr) -> Option<ir::LocalId> {
        let ExprKind::Variable(Root::Local(variable)) = expr.kind else { return None };
        if let Slot::Split(first) = self.frame.slots[&variable] { Some(first) } else { None }
    }

    /// Where the value is: in its variable if it has one, and otherwise in a temporary.
    pub(super) fn address(&mut self, expr: &Expr) -> ir::Expr {
        match expr.kind {
            ExprKind::Variable(_) | ExprKind::Field(..) | ExprKind::Index(..) if self.split_locals(expr).is_none() => {
                self.unnarrowed(expr)
            }
            _ => {
                let mut setup = ir::Block::new();
                let copy = self.own_copy(expr, &mut setup);
                sequence(setup, copy)
            }
        }
    }

    /// Makes the value in a temporary.
    pub(super) fn own_copy(&mut self, value: &Expr, out: &mut ir::Block) -> ir::Expr {
        let temporary = self.temporary(value.ty, value.span, out);
        self.releasing(|lowering| lowering.build(Destination::at(&temporary), value, out));
        temporary
    }

    /// The fields of a struct of a split type, to be evaluated in order.
    pub(super) fn fields(&mut self, value: &Expr, out: &mut ir::Block) -> Vec<ir::Expr> {
        let (positions, span) = (self.positions(value.ty), value.span);
        if let Some(first) = self.split_locals(value) {
            return positions.map(|position| self.read(field_local(first, position), span)).collect();
        }
        let ExprKind::Literal(parts) = &value.kind else {
            let address = self.address(value);
            let address = self.settle(address, out);
            return positions.map(|position| self.part(&address, position)).collect();
        };
        let mut fields: Vec<_> = positions.map(|at| zero(part_type(&self.program.types, value.ty, at), span)).collect();
        let is_in_order = parts.is_sorted_by_key(|part| part.0);
        for (position, part) in parts {
            let part = self.scalar(part);
            fields[*position as usize] = if is_in_order { part } else { self.settle(part, out) };
        }
        fields
    }

    pub(super) fn assign_aggregate(&mut self, target: &Expr, value: &Expr, out: &mut ir::Block) {
        if let Some(first) = self.split_locals(target) {
            for (field, position) in self.fields_replacing(target, value, out).into_iter().zip(0..) {
                out.push(store(Place::Local(field_local(first, position)), field));
            }
            return;
        }
        let address = self.address(target);
        let address = self.settle(address, out);
        if self.can_build_over(target, value) {
            self.build(Destination { target: Some(target), ..Destination::at(&address) }, value, out);
        } else if self.is_split(value.ty) {
            let fields = self.fields_replacing(target, value, out);
            self.store_fields(&address, fields, out);
        } else {
            let source = self.own_copy(value, out);
            out.push(copy(address, source, value.span));
        }
    }

    /// Fields that can be stored to the target one by one.
    fn fields_replacing(&mut self, target: &Expr, value: &Expr, out: &mut ir::Block) -> Vec<ir::Expr> {
        let fields = self.fields(value, out);
        if !matches!(value.kind, ExprKind::Literal(_)) || !self.touches(value, target) {
            return fields;
        }
        fields.into_iter().map(|field| self.hold(field, out)).collect()
    }

    fn store_fields(&self, address: &ir::Expr, fields: Vec<ir::Expr>, out: &mut ir::Block) {
        out.extend(fields.into_iter().zip(0..).map(|(field, at)| store(self.part_place(address, at), field)));
    }

    /// Makes the value in storage that nothing else uses meanwhile, or that `can_build_over` has allowed.
    pub(super) fn build(&mut self, destination: Destination, value: &Expr, out: &mut ir::Block) {
        match &value.kind {
            _ if destination.target.is_some_and(|target| same_place(target, value)) => {}
            ExprKind::Literal(parts) => self.build_literal(destination, parts, out),
            ExprKind::Call(proc, args) => {
                let call = self.call(*proc, args, Some(destination), value.span, out);
                out.push(Stmt::Expr(call));
            }
            _ if self.split_locals(value).is_some() => {
                let fields = self.fields(value, out);
                self.store_fields(destination.address, fields, out);
            }
            _ => out.push(copy(again(destination.address), self.address(value), value.span)),
        }
    }

    fn build_literal(&mut self, destination: Destination, parts: &[(u32, Expr)], out: &mut ir::Block) {
        let Destination { address, mut is_zero, .. } = destination;
        if !is_zero && (parts.len() as u64) < part_count(&self.program.types, address.ty) {
            out.push(Stmt::Expr(builtin(Builtin::Clear, vec![again(address)], Type::UNIT, address.span)));
            is_zero = true;
        }
        if let Some(data) = self.as_data(address.ty, parts) {
            let data = node(Ir::Str(data.into()), Type::STR, address.span);
            return out.push(Stmt::Expr(builtin(
                Builtin::CopyData,
                vec![again(address), data],
                Type::UNIT,
                address.span,
            )));
        }
        for (position, part) in parts.iter().filter(|(_, part)| !(is_zero && is_all_zero_bits(part))) {
            self.releasing(|lowering| {
                if part.ty.is_aggregate() {
                    let mut build = ir::Block::new();
                    let address = &lowering.settle(lowering.part(address, *position), &mut build);
                    lowering.build(Destination { address, target: None, is_zero }, part, &mut build);
                    push_scoped(build, out);
                } else {
                    out.push(lowering.store_scalar(lowering.part_place(address, *position), part));
                }
            });
        }
    }

    /// A long array of constants as the digits for `Builtin::CopyData`, which take far less room than a store for each.
    fn as_data(&self, ty: Type, parts: &[(u32, Expr)]) -> Option<String> {
        const FEWEST_ELEMENTS: usize = 64;
        let TypeKind::Array { item, .. } = *self.program.types.kind(ty) else { return None };
        let mut digits = (parts.len() >= FEWEST_ELEMENTS).then(String::new)?;
        for ((position, part), expected) in parts.iter().zip(0..) {
            let bytes: &[u8] = match (part.constant().filter(|_| *position == expected)?.value, item) {
                (Value::Bool(value), Type::BOOL) => &[value.into()],
                (Value::Int(value), Type::I8) => &(value as i8).to_ne_bytes(),
                (Value::Int(value), Type::I16) => &(value as i16).to_ne_bytes(),
                (Value::Int(value), Type::I32) => &(value as i32).to_ne_bytes(),
                (Value::Int(value), Type::INT) => &value.to_ne_bytes(),
                (Value::Float(value), Type::F32) => &(value as f32).to_ne_bytes(),
                (Value::Float(value), Type::FLOAT) => &value.to_ne_bytes(),
                _ => return None,
            };
            digits.extend(bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]).map(|half| char::from(b'a' + half)));
        }
        Some(digits)
    }

    /// The element or field at a fixed position in what is at a settled address.
    pub(super) fn part(&self, address: &ir::Expr, position: u32) -> ir::Expr {
        let (whole, span) = (Box::new(again(address)), address.span);
        let kind = match self.program.types.kind(address.ty) {
            TypeKind::Array { .. } => Ir::Index(whole, Box::new(int(position.into(), span))),
            _ => Ir::Field(whole, position),
        };
        node(kind, part_type(&self.program.types, address.ty, position), span)
    }

    fn part_place(&self, address: &ir::Expr, position: u32) -> Place {
        let (whole, span) = (again(address), address.span);
        match self.program.types.kind(address.ty) {
            TypeKind::Array { .. } => Place::Index { collection: whole, index: int(position.into(), span), span },
            _ => Place::Field { record: whole, field: position, span },
        }
    }
}

fn copy(to: ir::Expr, from: ir::Expr, span: Span) -> Stmt {
    Stmt::Expr(builtin(Builtin::Copy, vec![to, from], Type::UNIT, span))
}

fn is_all_zero_bits(expr: &Expr) -> bool {
    expr.constant().is_some_and(|constant| match constant.value {
        Value::Bool(value) => !value,
        Value::Int(value) => value == 0,
        Value::Float(value) => value.to_bits() == 0,
    })
}
