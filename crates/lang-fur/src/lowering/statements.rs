//! Blocks, declarations, and assignments to numbers and bools.

use fourge_ir::{self as ir, Builtin, Place, Span, Type};

use super::aggregates::Destination;
use super::control::Exit;
use super::storage::{Slot, again, field_local};
use super::{Lowering, builtin, node, push_scoped, store};
use crate::typed::{Expr, ExprKind, LocalId, Root, Stmt};
use crate::types::TypeExt;

impl Lowering<'_> {
    pub(super) fn block(&mut self, statements: &[Stmt]) -> ir::Block {
        let mut out = ir::Block::new();
        self.releasing(|lowering| {
            for statement in statements {
                if let Stmt::Let(variable, value) = statement {
                    lowering.declare(*variable, value, &mut out);
                } else {
                    let mut lowered = ir::Block::new();
                    lowering.releasing(|lowering| lowering.statement(statement, &mut lowered));
                    push_scoped(lowered, &mut out);
                }
            }
        });
        out
    }

    fn statement(&mut self, statement: &Stmt, out: &mut ir::Block) {
        match statement {
            Stmt::Let(variable, value) => self.declare(*variable, value, out),
            Stmt::Assign(target, value) => self.assign(target, value, out),
            Stmt::Update(target, value) => self.update(target, value, out),
            Stmt::Expr(expr) => self.discard(expr, out),
            Stmt::Block(block) => out.extend(self.block(block)),
            Stmt::If { arms, otherwise } => {
                let arms = arms.iter().map(|(condition, body)| (self.scalar(condition), self.block(body))).collect();
                out.push(ir::Stmt::If { arms, otherwise: self.block(otherwise) });
            }
            Stmt::Switch { cases, has_break } => self.switch(cases, *has_break, out),
            Stmt::Loop { condition, body, step } => self.while_loop(condition, body, step, out),
            Stmt::Count { counter, start, end, inclusive, body } => {
                self.counting_loop(*counter, [start, end], *inclusive, body, out);
            }
            Stmt::Break => out.push(ir::Stmt::Break),
            Stmt::Continue => self.leave(Exit::Continue, out),
            Stmt::Return(value) => self.return_statement(value.as_ref(), out),
            Stmt::Defer { index, save } => self.defer(*index, save, out),
        }
    }

    fn declare(&mut self, variable: LocalId, value: &Expr, out: &mut ir::Block) {
        if self.is_passed_by_address(value.ty) {
            self.place_variable(variable, out);
            let (address, mut build) = (self.variable(Root::Local(variable), value.ty, value.span), Vec::new());
            self.releasing(|lowering| lowering.build(Destination::at(&address), value, &mut build));
            return push_scoped(build, out);
        }
        self.releasing(|lowering| match lowering.add_slot(variable) {
            Slot::Whole(local) => out.push(ir::Stmt::Let(local, lowering.scalar(value))),
            Slot::Split(first) => {
                let fields = lowering.fields(value, out).into_iter().zip(0..);
                out.extend(fields.map(|(field, position)| ir::Stmt::Let(field_local(first, position), field)));
            }
        });
    }

    pub(super) fn assign(&mut self, target: &Expr, value: &Expr, out: &mut ir::Block) {
        if target.ty.is_aggregate() {
            return self.assign_aggregate(target, value, out);
        }
        let place = self.place(target);
        out.push(self.store_scalar(place, value));
    }

    /// Evaluates the parts of the target once, for both reading and writing.
    fn update(&mut self, target: &Expr, value: &Expr, out: &mut ir::Block) {
        let (current, place) = match self.place(target) {
            Place::Local(local) => (ir::ExprKind::Local(local), Place::Local(local)),
            Place::Global(global) => (ir::ExprKind::Global(global), Place::Global(global)),
            Place::Field { record, field, span } => {
                let record = self.settle(record, out);
                (ir::ExprKind::Field(Box::new(again(&record)), field), Place::Field { record, field, span })
            }
            Place::Index { collection, index, span } => {
                let (collection, index) = (self.settle(collection, out), self.settle(index, out));
                let current = ir::ExprKind::Index(Box::new(again(&collection)), Box::new(again(&index)));
                (current, Place::Index { collection, index, span })
            }
        };
        self.frame.current = Some(node(current, target.ty, target.span));
        out.push(self.store_scalar(place, value));
    }

    /// An element or a field narrows what it is given by itself.
    pub(super) fn store_scalar(&mut self, place: Place, value: &Expr) -> ir::Stmt {
        let narrows = matches!(place, Place::Field { .. } | Place::Index { .. });
        store(place, if narrows { self.unnarrowed(value) } else { self.scalar(value) })
    }

    fn place(&mut self, target: &Expr) -> Place {
        let ir::Expr { kind, span, .. } = self.scalar(target);
        match kind {
            ir::ExprKind::Local(local) => Place::Local(local),
            ir::ExprKind::Global(global) => Place::Global(global),
            ir::ExprKind::Field(record, field) => Place::Field { record: *record, field, span },
            ir::ExprKind::Index(collection, index) => Place::Index { collection: *collection, index: *index, span },
            _ => unreachable!("a target is a variable or a part of one"),
        }
    }

    pub(super) fn discard(&mut self, expr: &Expr, out: &mut ir::Block) {
        let value = match &expr.kind {
            ExprKind::Print(args) => return self.print(args, expr.span, out),
            _ if expr.ty.is_aggregate() => self.address(expr),
            _ => self.scalar(expr),
        };
        out.push(ir::Stmt::Expr(value));
    }

    /// Writes nothing until all the arguments are evaluated, since they may print or fail.
    fn print(&mut self, args: &[Expr], span: Span, out: &mut ir::Block) {
        let literal = |text: &mut String| node(ir::ExprKind::Str(std::mem::take(text).into()), Type::STR, span);
        let (mut pieces, mut text) = (Vec::new(), String::new());
        for (position, arg) in args.iter().enumerate() {
            text.extend((position > 0).then_some(' '));
            if let ExprKind::Text(more) = &arg.kind {
                text.push_str(more);
            } else {
                pieces.extend((!text.is_empty()).then(|| literal(&mut text)));
                let value = self.scalar(arg);
                pieces.push(self.settle(value, out));
            }
        }
        text.push('\n');
        pieces.push(literal(&mut text));
        out.extend(
            pieces.into_iter().map(|piece| ir::Stmt::Expr(builtin(Builtin::Show, vec![piece], Type::UNIT, span))),
        );
    }
}
