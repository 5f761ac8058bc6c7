//! Assignment, compound assignment and `delete`.
//!
//! A target is lowered as the expression that reads it, and becomes a place only when it is stored to.

use fourge_ir::{self as ir, Builtin, Global, Place, Type, TypeKind};
use fourge_source::Span;
use fourge_syntax::{Checked, Name, Reported};

use super::names::Meaning;
use super::namespaces::Rank;
use super::overloads::{Candidate, nearest};
use super::{Checker, builtin, node, sequence, type_of};
use crate::ast::{Arithmetic, Expr, ExprKind};

impl Checker<'_> {
    pub(super) fn assign(&mut self, target: &Expr, value: &Expr) -> Checked<ir::Expr> {
        let target = self.target(target);
        let value = self.expect(value, type_of(&target));
        let (mut target, value, mut setup) = (target?, value?, Vec::new());
        if is_character(&target) {
            self.pin_parts(&mut target, &mut setup);
        }
        Ok(self.store(setup, target, value))
    }

    pub(super) fn update(&mut self, operator: Arithmetic, at: Span, left: &Expr, right: &Expr) -> Checked<ir::Expr> {
        let target = self.target(left);
        let operand = self.value(right, (operator == Arithmetic::Add).then(|| type_of(&target)));
        let (mut target, operand, mut setup) = (target?, operand?, Vec::new());
        self.pin_changing_parts(&mut target, &mut setup);
        let value = self.arithmetic(operator, at, (reread(&target), left), (operand, right))?;
        if value.ty != target.ty {
            return Err(self.changes_type(at, left, target.ty, value.ty));
        }
        Ok(self.store(setup, target, value))
    }

    #[cold]
    fn changes_type(&mut self, at: Span, target: &Expr, held: Type, given: Type) -> Reported {
        let (sign, target) = (self.quote(at), self.quote(target.span));
        let message =
            format!("`{sign}` gives `{}` here, but `{target}` is `{}`", self.type_name(given), self.type_name(held));
        match (held, given) {
            (Type::INT, Type::FLOAT) => {
                let hint = format!("for the whole quotient, write `{target} = div({target}, …)`");
                self.reporter.error_with_hint(at, message, hint)
            }
            _ => self.reporter.error(at, message),
        }
    }

    pub(super) fn delete(&mut self, target: &Expr) -> Checked<ir::Expr> {
        if !matches!(target.kind, ExprKind::Index { .. }) {
            let message = "`delete` removes an element of a list, a dictionary or a string";
            return Err(self.reporter.error_with_hint(target.span, message, "write `delete collection[key]`"));
        }
        let (mut element, mut setup) = (self.target(target)?, Vec::new());
        if is_character(&element) {
            self.pin_parts(&mut element, &mut setup);
        }
        let ir::Expr { kind: ir::ExprKind::Index(collection, key), ty, span } = element else {
            unreachable!("an index lowers to an index");
        };
        Ok(match self.kind(collection.ty) {
            TypeKind::List(_) => builtin(Builtin::ListRemove, vec![*collection, *key], ty, span),
            TypeKind::Dict { .. } => builtin(Builtin::DictRemove, vec![*collection, *key], Type::UNIT, span),
            _ => {
                let shorter = builtin(Builtin::StrWithout, vec![reread(&collection), *key], Type::STR, span);
                self.store(setup, *collection, shorter)
            }
        })
    }

    /// Lowers a variable, a field, an element, or a character of a string that is one of those.
    fn target(&mut self, target: &Expr) -> Checked<ir::Expr> {
        let lowered = match target.kind {
            ExprKind::Name(symbol) => return self.variable_target(Name { symbol, span: target.span }),
            ExprKind::Index { .. } | ExprKind::Member { .. } | ExprKind::Broken => self.expr(target, None)?,
            _ => {
                let hint = "only a variable, a field or an element can be assigned to; `==` compares";
                return Err(self.reporter.error_with_hint(target.span, "cannot assign to this expression", hint));
            }
        };
        match &lowered.kind {
            ir::ExprKind::Index(string, _) if string.ty == Type::STR && !is_place(string) => {
                let message = "cannot change this string, which is not a variable, a field or an element";
                Err(self.reporter.error_with_hint(target.span, message, "store it in a variable first"))
            }
            // Changing a character assigns to the variable that holds the string.
            ir::ExprKind::Index(string, _) if string.ty == Type::STR => match target.kind {
                ExprKind::Index { collection, .. } if matches!(self.ast[collection].kind, ExprKind::Name(_)) => {
                    self.target(&self.ast[collection]).and(Ok(lowered))
                }
                _ => Ok(lowered),
            },
            _ => Ok(lowered),
        }
    }

    fn variable_target(&mut self, name: Name) -> Checked<ir::Expr> {
        match self.try_resolve(name).transpose()? {
            Some(Meaning::Functions(overloads)) if overloads[0].rank > Rank::AlwaysInScope => {
                self.function_target(name, &overloads)
            }
            Some(Meaning::Global(variable)) => {
                let target = self.read_variable(variable, name.span)?;
                self.assign_variable(variable, name).and(Ok(target))
            }
            Some(local @ Meaning::Local(_)) => {
                if let Some(method) = self.current_function().filter(|_| name.symbol == self.self_symbol) {
                    self.stale |= !std::mem::replace(&mut self.definitions.functions[method.0].assigns_self, true);
                }
                self.read(name, local, None)
            }
            Some(Meaning::Functions(_)) | None => {
                let hint = format!("to declare it, write `{} := …`", self.spelling(name.symbol));
                Err(self.unknown_value(name, Some(hint)))
            }
        }
    }

    /// From now on, the function's name stands for a global that holds it at first.
    fn function_target(&mut self, name: Name, overloads: &[Candidate]) -> Checked<ir::Expr> {
        let function = match nearest(overloads)[..] {
            [only] if !only.generic => self.unrivalled(name, only)?,
            ref others => {
                let (text, kind) =
                    (self.spelling(name.symbol), if others.len() > 1 { "an overloaded" } else { "a generic" });
                let message = format!("cannot assign to `{text}`, which is {kind} function");
                let hint = format!("to declare a variable, write `{text} := …`");
                return Err(self.reporter.error_with_hint(name.span, message, hint));
            }
        };
        let instance = self.sole_instance(function);
        if self.function(function).variable.is_none() {
            let (name, ty) = (self.function_name(function), self.instance_type(instance)?);
            let variable = self.program.add_global(Global { name, ty, constant: false });
            self.definitions.functions[function.0].variable = Some(variable);
            self.assigned.push(function);
            self.forget_session_code();
            self.stale = true;
        }
        self.instance_value(instance, name.span)
    }

    /// Evaluates the target's parts in `setup`, so that it means the same place whatever runs next.
    fn pin_parts(&mut self, target: &mut ir::Expr, setup: &mut ir::Block) {
        match &mut target.kind {
            ir::ExprKind::Field(object, _) => self.pin(object, setup),
            ir::ExprKind::Index(collection, index) => {
                if collection.ty == Type::STR {
                    self.pin_parts(collection, setup)
                } else {
                    self.pin(collection, setup)
                }
                self.pin(index, setup);
            }
            _ => {}
        }
    }

    /// As `pin_parts`, for a target that is read right after its place is evaluated: variables can stay as they are,
    /// unless a later part could change them.
    fn pin_changing_parts(&mut self, target: &mut ir::Expr, setup: &mut ir::Block) {
        let parts = match &mut target.kind {
            ir::ExprKind::Field(object, _) => [Some(object), None],
            ir::ExprKind::Index(collection, index) if collection.ty != Type::STR && only_reads(index) => {
                [Some(collection), Some(index)]
            }
            _ => return self.pin_parts(target, setup),
        };
        for part in parts.into_iter().flatten().filter(|part| !matches!(part.kind, ir::ExprKind::Local(_))) {
            self.pin(part, setup);
        }
    }

    /// Runs `setup`, stores `value` and gives it. A character's parts must be pinned.
    fn store(&mut self, mut setup: ir::Block, target: ir::Expr, mut value: ir::Expr) -> ir::Expr {
        let ir::Expr { kind, ty, span } = target;
        let place = match kind {
            ir::ExprKind::Local(local) => Place::Local(local),
            ir::ExprKind::Global(global) => Place::Global(global),
            ir::ExprKind::Field(record, field) => Place::Field { record: *record, field, span },
            // Strings are values, so changing a character stores a new string where the old one was.
            ir::ExprKind::Index(string, index) if string.ty == Type::STR => {
                self.pin(&mut value, &mut setup);
                let changed = builtin(Builtin::StrWith, vec![reread(&string), *index, reread(&value)], ty, span);
                setup.push(ir::Stmt::Expr(self.store(Vec::new(), *string, changed)));
                return sequence(setup, value);
            }
            ir::ExprKind::Index(collection, index) => Place::Index { collection: *collection, index: *index, span },
            _ => unreachable!("`target` gives only what can be stored to"),
        };
        sequence(setup, node(ir::ExprKind::Assign(Box::new(place), Box::new(value)), ty, span))
    }
}

fn is_character(expr: &ir::Expr) -> bool {
    matches!(&expr.kind, ir::ExprKind::Index(string, _) if string.ty == Type::STR)
}

fn is_place(expr: &ir::Expr) -> bool {
    use ir::ExprKind::{Field, Global, Index, Local};
    matches!(expr.kind, Local(_) | Global(_) | Field(..) | Index(..)) && !is_character(expr)
}

/// Whether evaluating it surely changes no variable.
fn only_reads(expr: &ir::Expr) -> bool {
    use ir::ExprKind::{Binary, Convert, Field, Global, Index, Int, Local, Str, Unary};
    match &expr.kind {
        Int(_) | Str(_) | Local(_) | Global(_) => true,
        Field(operand, _) | Unary(_, operand) | Convert(operand) => only_reads(operand),
        Index(left, right) | Binary(_, left, right) => only_reads(left) && only_reads(right),
        _ => false,
    }
}

/// Another read of a pinned value, or of a target whose parts are pinned.
pub fn reread(expr: &ir::Expr) -> ir::Expr {
    use ir::ExprKind::{Field, Global, Index, Int, Local, Str};
    let kind = match &expr.kind {
        Int(value) => Int(*value),
        Str(text) => Str(text.clone()),
        Local(local) => Local(*local),
        Global(global) => Global(*global),
        Field(object, field) => Field(Box::new(reread(object)), *field),
        Index(collection, index) => Index(Box::new(reread(collection)), Box::new(reread(index))),
        _ => unreachable!("pinning leaves only literals and variables"),
    };
    node(kind, expr.ty, expr.span)
}
