//! The types of expressions.

use fourge_source::Span;

use super::Inference;
use super::constraints::Need;
use super::mismatch::Site;
use crate::ast::*;
use crate::builtins::Builtin;
use crate::types::{Head, Type};

impl<'a> Inference<'a> {
    pub(super) fn expr(&mut self, id: ExprId) -> Type {
        let expr = &self.function().exprs[id];
        let operands: Vec<Type> = expr.operands.iter().map(|&operand| self.value(operand)).collect();
        let ty = self.operation(expr, &operands);
        self.typings[self.current].exprs[id] = ty;
        ty
    }

    /// The type of an expression whose result is used.
    pub(super) fn value(&mut self, id: ExprId) -> Type {
        let (ty, expr) = (self.expr(id), &self.function().exprs[id]);
        let (Op::Call(name), Head::Nothing) = (&expr.op, self.types.head(ty)) else { return ty };
        let name = &self.ast.names[name.symbol];
        let hint = match expr.meaning {
            Meaning::Call(Callee::Function(callee)) if self.ast.functions[callee].module == Module::USER => {
                format!("add a `return` with a value to `{name}`, or call it on a line of its own")
            }
            _ => "it changes what it is given: call it on a line of its own".into(),
        };
        self.reporter.error_with_hint(expr.span, format!("`{name}` does not give back a value"), hint);
        self.types.simple(Head::Unknown, expr.span)
    }

    pub(super) fn operand(&mut self, id: ExprId, head: Head, site: Site) {
        let (ty, span) = (self.value(id), self.function().exprs[id].span);
        let wanted = self.types.simple(head, span);
        self.expect(ty, wanted, span, site);
    }

    fn operand_span(&self, expr: &Expr, index: usize) -> Span {
        self.function().exprs[expr.operands[index]].span
    }

    /// Requires a simple type of some of the operands.
    fn all_are(&mut self, expr: &Expr, operands: &[Type], which: std::ops::Range<usize>, head: Head, site: Site) {
        for index in which {
            let span = self.operand_span(expr, index);
            let wanted = self.types.simple(head, span);
            self.expect(operands[index], wanted, span, site);
        }
    }

    fn variable(&self, meaning: Meaning) -> Type {
        match meaning {
            Meaning::Local(id) => self.typings[self.current].variables[id],
            Meaning::Global(id) => self.typings[TOP_LEVEL].variables[id],
            _ => unreachable!("every variable is resolved"),
        }
    }

    fn operation(&mut self, expr: &Expr, operands: &[Type]) -> Type {
        let (span, count) = (expr.span, operands.len());
        let head = match expr.op {
            Op::Bool(_) => Head::Bool,
            Op::Whole(_) | Op::Floating(_) => Head::Num,
            Op::Char(_) => Head::Char,
            Op::String(_) => Head::String,
            Op::Print => Head::Nothing,
            Op::Null => {
                let ty = self.types.simple(Head::Unknown, span);
                self.need(Need::Null, ty, ty, span);
                return ty;
            }
            Op::List => {
                let element = self.types.simple(Head::Unknown, span);
                (0..count).for_each(|index| {
                    self.expect(operands[index], element, self.operand_span(expr, index), Site::Element)
                });
                return self.types.add(Head::List, vec![element], span);
            }
            Op::Get(_) => return self.variable(expr.meaning),
            Op::Set(name) => {
                let site = Site::Variable(&self.ast.names[name.symbol]);
                self.expect(operands[0], self.variable(expr.meaning), self.operand_span(expr, 0), site);
                return operands[0];
            }
            Op::Item | Op::SetItem | Op::Field(_) | Op::SetField(_) => return self.part(expr, operands),
            Op::Slice { .. } => {
                self.all_are(expr, operands, 1..count, Head::Num, Site::Index);
                self.derive(Need::Elements, operands[0], self.operand_span(expr, 0));
                return operands[0];
            }
            Op::Call(name) => return self.call(expr, &self.ast.names[name.symbol], operands),
            Op::Arithmetic(Arithmetic::Add) => {
                self.need(Need::Add, operands[0], operands[1], span);
                return operands[0];
            }
            Op::Negate | Op::Arithmetic(_) | Op::Power => {
                self.all_are(expr, operands, 0..count, Head::Num, Site::Arithmetic);
                Head::Num
            }
            Op::Not | Op::And | Op::Or => {
                self.all_are(expr, operands, 0..count, Head::Bool, Site::Logic);
                Head::Bool
            }
            Op::Compare(_) | Op::Is => {
                self.expect(operands[1], operands[0], span, Site::Comparison);
                if matches!(expr.op, Op::Compare(comparison) if is_ordering(comparison)) {
                    self.need(Need::Order, operands[0], operands[0], span);
                }
                Head::Bool
            }
        };
        self.types.simple(head, span)
    }

    /// The type that a constraint gives for `subject`.
    fn derive(&mut self, need: Need, subject: Type, span: Span) -> Type {
        let derived = self.types.simple(Head::Unknown, span);
        self.need(need, subject, derived, span);
        derived
    }

    /// A read or a write of an element or a field.
    fn part(&mut self, expr: &Expr, operands: &[Type]) -> Type {
        let (need, site) = match expr.op {
            Op::Field(name) | Op::SetField(name) => {
                (Need::Field(self.function().module, name.symbol), Site::Field(&self.ast.names[name.symbol]))
            }
            _ => {
                self.all_are(expr, operands, 1..2, Head::Num, Site::Index);
                (if matches!(expr.op, Op::Item) { Need::Elements } else { Need::Store }, Site::Element)
            }
        };
        let part = self.derive(need, operands[0], expr.span);
        if matches!(expr.op, Op::SetItem | Op::SetField(_)) {
            let last = operands.len() - 1;
            self.expect(operands[last], part, self.operand_span(expr, last), site);
        }
        part
    }

    fn call(&mut self, expr: &Expr, name: &str, operands: &[Type]) -> Type {
        let Meaning::Call(callee) = expr.meaning else { unreachable!("every call is resolved") };
        let id = match callee {
            Callee::Class(class) => return self.types.add(Head::Record(class), operands.to_vec(), expr.span),
            Callee::Builtin(builtin) => return self.builtin(builtin, expr, name, operands),
            Callee::Host(host) => return self.call_host(&self.ast.hosts[&host].signature, expr, name, operands),
            Callee::Function(id) => id,
        };
        self.require(id);
        let (signature, _) = self.instantiate(id, expr.span);
        for (index, param) in self.ast.functions[id].params.iter().enumerate() {
            let site = Site::Argument { function: name, param: &self.ast.names[param.symbol] };
            self.expect(operands[index], signature[index], self.operand_span(expr, index), site);
        }
        signature[operands.len()]
    }

    fn call_host(&mut self, signature: &Signature, expr: &Expr, name: &str, operands: &[Type]) -> Type {
        for (index, &param) in signature.params.iter().enumerate() {
            let span = self.operand_span(expr, index);
            let wanted = self.types.plain(param, span);
            self.expect(operands[index], wanted, span, Site::Argument { function: name, param: "" });
        }
        self.types.plain(signature.result, expr.span)
    }

    fn builtin(&mut self, builtin: Builtin, expr: &Expr, name: &str, operands: &[Type]) -> Type {
        use Builtin as B;
        let span = expr.span;
        let (takes, gives) = match builtin {
            B::Insert | B::Remove | B::Push | B::Pop | B::Dequeue | B::Sort => {
                return self.list_builtin(builtin, expr, name, operands);
            }
            B::ToList => return self.derive(Need::ToList, operands[0], span),
            B::Length => {
                self.need(Need::Length, operands[0], operands[0], span);
                (Head::Unknown, Head::Num)
            }
            B::Text | B::Input => (Head::Unknown, Head::String),
            B::Whole | B::Sqrt | B::Pow => (Head::Num, Head::Num),
            B::IsWhole => (Head::Num, Head::Bool),
            B::Fail => (Head::String, Head::Nothing),
            B::Trim => (Head::String, Head::String),
            B::SpellsWhole | B::SpellsFloating => (Head::String, Head::Bool),
            B::ReadWhole | B::ReadFloating => (Head::String, Head::Num),
        };
        self.all_are(expr, operands, 0..operands.len(), takes, Site::Argument { function: name, param: "" });
        self.types.simple(gives, span)
    }

    fn list_builtin(&mut self, builtin: Builtin, expr: &Expr, name: &str, operands: &[Type]) -> Type {
        let (first, last) = (self.operand_span(expr, 0), operands.len() - 1);
        let element = self.types.simple(Head::Unknown, first);
        let list = self.types.add(Head::List, vec![element], first);
        self.expect(operands[0], list, first, Site::Argument { function: name, param: "" });
        if matches!(builtin, Builtin::Insert | Builtin::Remove) {
            self.all_are(expr, operands, 1..2, Head::Num, Site::Index);
        }
        if matches!(builtin, Builtin::Insert | Builtin::Push) {
            self.expect(operands[last], element, self.operand_span(expr, last), Site::Element);
        }
        if builtin != Builtin::Sort {
            return element;
        }
        self.need(Need::Order, element, element, expr.span);
        self.types.simple(Head::Nothing, expr.span)
    }
}
