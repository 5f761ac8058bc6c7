//! Comparing arrays and structs by content. Bytes would not do: floats are equal as IEEE 754 says.

use fourge_ir::{self as ir, Comparison, ExprKind, FuncId, Span, Stmt, Type, TypeKind};

use super::calls::Use;
use super::storage::again;
use super::{Lowering, compare, int, node, not, sequence, truth, when};
use crate::typed::Expr;
use crate::types::{TypeExt, type_name};

impl Lowering<'_> {
    pub(super) fn equality(&mut self, comparison: Comparison, a: &Expr, b: &Expr) -> ir::Expr {
        let (mut setup, span) = (ir::Block::new(), a.span.to(b.span));
        let operands = self.arguments(&[(a, Use::Reads), (b, Use::Reads)], 0, &mut setup);
        let equal = if self.is_split(a.ty) {
            let mut left: Vec<_> = operands.into_iter().map(|field| self.settle(field, &mut setup)).collect();
            let right = left.split_off(left.len() / 2);
            let tests = left.into_iter().zip(right).map(|(a, b)| compare(Comparison::Equal, a, b));
            let both = |a, b| node(ExprKind::And(Box::new(a), Box::new(b)), Type::BOOL, span);
            tests.reduce(both).expect("a split struct has a field")
        } else {
            node(ExprKind::Call(self.comparer(a.ty, span), operands), Type::BOOL, span)
        };
        sequence(setup, if comparison == Comparison::Equal { equal } else { not(equal) })
    }

    /// The function that takes the addresses of two such values, and says whether they are equal.
    fn comparer(&mut self, ty: Type, span: Span) -> FuncId {
        if let Some(&known) = self.comparers.get(&ty) {
            return known;
        }
        let outer = std::mem::take(&mut self.frame);
        let operands = ["a", "b"].map(|name| self.add_local(name, ty)).map(|local| self.read(local, span));
        self.frame.prologue = self.compare_parts(&operands);
        self.frame.prologue.push(Stmt::Return(Some(truth(true, span))));
        let name = format!("<equal {}>", type_name(&self.program.types, ty));
        let function = std::mem::replace(&mut self.frame, outer).into_function(&name, span);
        let id = self.program.add_function(ir::Function { param_count: 2, result: Type::BOOL, ..function });
        self.comparers.insert(ty, id);
        id
    }

    fn compare_parts(&mut self, operands: &[ir::Expr; 2]) -> ir::Block {
        let (ty, span) = (operands[0].ty, operands[0].span);
        let TypeKind::Array { item, length } = *self.program.types.kind(ty) else {
            let positions = self.positions(ty);
            let test = |at| self.return_if_unequal(operands.each_ref().map(|whole| self.part(whole, at)));
            return positions.map(test).collect();
        };
        let variable = self.add_local("index", Type::INT);
        let element = |array| ExprKind::Index(Box::new(again(array)), Box::new(self.read(variable, span)));
        let elements = operands.each_ref().map(|array| node(element(array), item, span));
        let (start, end, body) = (int(0, span), int(length as i64, span), vec![self.return_if_unequal(elements)]);
        vec![Stmt::ForRange { variable, start, end, inclusive: false, body }]
    }

    fn return_if_unequal(&mut self, [a, b]: [ir::Expr; 2]) -> Stmt {
        let span = a.span;
        let equal = match a.ty.is_aggregate() {
            true => node(ExprKind::Call(self.comparer(a.ty, span), vec![a, b]), Type::BOOL, span),
            false => compare(Comparison::Equal, a, b),
        };
        when(not(equal), vec![Stmt::Return(Some(truth(false, span)))])
    }
}
