//! Loops. Each is tested once on the way in and then at its bottom, so that a pass costs one jump.

use fourge_bytecode::{Cond, Instr, Label, Reg, Type, TypeKind};
use fourge_ir::{Expr, LocalId, Stmt};

use super::FunctionCompiler;
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) struct LoopLabels {
    /// After the body, before the step and the test.
    latch: Label,
    exit: Label,
}

/// A loop over a collection.
struct Each<'a> {
    element: LocalId,
    key: Option<LocalId>,
    collection: Reg,
    collection_type: Type,
    body: &'a [Stmt],
    exit: Label,
}

impl FunctionCompiler<'_, '_> {
    /// Where the statement goes, if it is a `Break` or a `Continue`.
    pub(super) fn loop_jump_target(&self, stmt: &Stmt) -> Option<Label> {
        match stmt {
            Stmt::Break => Some(self.innermost_loop?.exit),
            Stmt::Continue => Some(self.innermost_loop?.latch),
            _ => None,
        }
    }

    /// Ends at the latch, and with the span of the loop's heading.
    fn loop_body(&mut self, body: &[Stmt], exit: Label) {
        let (latch, span) = (self.code.label(), self.code.span);
        let outer = self.innermost_loop.replace(LoopLabels { latch, exit });
        self.block(body, Some(latch));
        self.innermost_loop = outer;
        self.code.bind(latch);
        self.code.span = span;
    }

    fn branch_on_ints(&mut self, cond: Cond, operands: [Value; 2], target: Label) {
        let test = self.compare_scalars(cond, operands, Type::INT);
        self.branch_on(test, true, target);
    }

    pub(super) fn while_loop(&mut self, condition: &Expr, body: &[Stmt], step: &[Stmt], exit: Label) {
        self.branch(condition, false, exit);
        let header = self.code.loop_header();
        self.loop_body(body, exit);
        self.block(step, None);
        self.branch(condition, true, header);
    }

    pub(super) fn range_loop(
        &mut self,
        variable: LocalId,
        [start, end]: [&Expr; 2],
        inclusive: bool,
        body: &[Stmt],
        exit: Label,
    ) {
        self.code.span = start.span.to(end.span);
        let counter = self.registers.take(Type::INT);
        let first = self.eval(start, Some(counter));
        self.load(counter, first);
        let first = if first.is_constant() { first } else { Value::Fixed(counter) };
        let bound = self.eval(end, None);
        let end = self.in_fixed_register(bound, Type::INT);
        self.branch_on_ints(if inclusive { Cond::Gt } else { Cond::Ge }, [first, bound], exit);

        let target = self.code.loop_header();
        self.define(variable, Value::Fixed(counter));
        self.loop_body(body, exit);
        self.code.emit(match inclusive {
            true => Instr::ForThrough { counter, end, target },
            false => Instr::ForBelow { counter, end, target },
        });
    }

    pub(super) fn each_loop(
        &mut self,
        element: LocalId,
        key: Option<LocalId>,
        over: &Expr,
        body: &[Stmt],
        exit: Label,
    ) {
        self.code.span = over.span;
        let (value, collection_type) = (self.eval(over, None), self.type_of(over));
        let collection = self.in_fixed_register(value, collection_type);
        let each = Each { element, key, collection, collection_type, body, exit };
        match self.tables.kind_of(over.ty) {
            TypeKind::List(_) => self.list_loop(&each),
            TypeKind::Str => self.text_loop(&each),
            _ => self.dict_loop(&each),
        }
    }

    fn list_loop(&mut self, each: &Each) {
        let (list, index) = (each.collection, self.registers.take(Type::INT));
        self.skip_if_empty(each, index);
        let item = self.registers.take(self.local_type(each.element));
        self.load(index, Value::Scalar(0));
        self.code.emit(Instr::GetItemAt { dst: item, list, index: 0 });

        let target = self.code.loop_header();
        self.each_body(each, item, index);
        self.code.emit(Instr::ForItem { item, list, index, target });
    }

    fn text_loop(&mut self, each: &Each) {
        let end = self.registers.take(Type::INT);
        self.skip_if_empty(each, end);
        let counter = self.copy(Value::Scalar(0), Type::INT);

        let target = self.code.loop_header();
        let character = self.registers.take(Type::STR);
        self.code.emit(Instr::GetChar { dst: character, text: each.collection, index: counter });
        self.each_body(each, character, counter);
        self.code.emit(Instr::ForBelow { counter, end, target });
    }

    fn skip_if_empty(&mut self, each: &Each, length: Reg) {
        self.code.emit(Instr::Length { dst: length, of: each.collection });
        self.code.emit(Instr::BranchImm { cond: Cond::Eq, a: length, b: 0, target: each.exit });
    }

    fn dict_loop(&mut self, each: &Each) {
        let cursor = self.copy(Value::Scalar(0), Type::INT);
        let args = [(each.collection, each.collection_type), (cursor, Type::INT)];
        self.call_native("dict_next", &args, cursor, Type::INT);
        self.code.emit(Instr::BranchImm { cond: Cond::Eq, a: cursor, b: 0, target: each.exit });

        let target = self.code.loop_header();
        for (native, local) in [("dict_value", Some(each.element)), ("dict_key", each.key)] {
            let Some(local) = local else { continue };
            let ty = self.local_type(local);
            let dst = self.registers.take(ty);
            self.call_native(native, &args, dst, ty);
            self.define(local, Value::Fixed(dst));
        }
        self.loop_body(each.body, each.exit);
        self.call_native("dict_next", &args, cursor, Type::INT);
        self.code.emit(Instr::BranchImm { cond: Cond::Ne, a: cursor, b: 0, target });
    }

    fn each_body(&mut self, each: &Each, element: Reg, index: Reg) {
        self.define(each.element, Value::Fixed(element));
        if let Some(key) = each.key {
            self.define(key, Value::Fixed(index));
        }
        self.loop_body(each.body, each.exit);
    }
}
