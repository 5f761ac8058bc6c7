//! Expressions: the dispatch, names, members, indexes and slices.

use fourge_ir::{self as ir, Builtin, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Id, Name, Reported};

use super::names::Meaning;
use super::{Checker, FunctionId, Member, Wanted, builtin, int, node, type_of};
use crate::ast::{Expr, ExprKind};

impl Checker<'_> {
    /// Lowers an expression that must have the type `wanted`.
    pub(super) fn expect(&mut self, expr: &Expr, wanted: Checked<Type>) -> Checked<ir::Expr> {
        let value = self.expr(expr, Some(wanted))?;
        self.conform(expr, value, wanted)
    }

    /// Checks that `value`, which `expr` was lowered to, has the type `wanted`.
    pub(super) fn conform(&mut self, expr: &Expr, value: ir::Expr, wanted: Checked<Type>) -> Checked<ir::Expr> {
        if value.ty == Type::UNIT {
            return Err(self.no_value(expr));
        }
        let wanted = wanted?;
        if value.ty == wanted { Ok(value) } else { Err(self.mismatch(expr, value.ty, wanted)) }
    }

    /// Lowers an expression that must give a value, of any type.
    pub(super) fn value(&mut self, expr: &Expr, wanted: Wanted) -> Checked<ir::Expr> {
        let value = self.expr(expr, wanted)?;
        if value.ty == Type::UNIT { Err(self.no_value(expr)) } else { Ok(value) }
    }

    #[cold]
    fn no_value(&mut self, expr: &Expr) -> Reported {
        let callee = if let ExprKind::Call { callee, .. } = expr.kind { &self.ast[callee] } else { expr };
        let message = format!("`{}` returns nothing, so this call has no value", self.quote(callee.span));
        self.reporter.error_with_hint(expr.span, message, "call it in a statement of its own")
    }

    pub(super) fn expr(&mut self, expr: &Expr, wanted: Wanted) -> Checked<ir::Expr> {
        let (ast, span) = (self.ast, expr.span);
        match expr.kind {
            ExprKind::Bool(value) => Ok(node(ir::ExprKind::Bool(value), Type::BOOL, span)),
            ExprKind::Int(value) => Ok(int(value, span)),
            ExprKind::Float(value) => Ok(node(ir::ExprKind::Float(value), Type::FLOAT, span)),
            ExprKind::Str(text) => Ok(node(ir::ExprKind::Str(ast[text].clone()), Type::STR, span)),
            ExprKind::None => self.none(wanted, span),
            ExprKind::Name(symbol) => {
                let name = Name { symbol, span };
                self.resolve(name).and_then(|meaning| self.read(name, meaning, wanted))
            }
            ExprKind::Closure(closure) => self.closure(&ast[closure], span),
            ExprKind::List(elements) => self.list(&ast[elements], wanted, span),
            ExprKind::Dict(entries) => self.dict(&ast[entries], wanted, span),
            ExprKind::Object { class, fields } => self.object(class, &ast[fields], span),
            ExprKind::Member { object, name } => self.field(&ast[object], name, span),
            ExprKind::Index { collection, index } => self.index(&ast[collection], &ast[index], span),
            ExprKind::Slice { collection, start, end, step } => self.slice(&ast[collection], [start, end, step], span),
            ExprKind::Call { callee, args } => self.call(&ast[callee], &ast[args], wanted, span),
            ExprKind::Unary { operator, operand } => self.unary(operator, &ast[operand], span),
            ExprKind::Cast { value, ty } => self.cast(&ast[value], ty, span),
            ExprKind::Binary { operator, at, left, right } => {
                self.binary(operator, at, &ast[left], &ast[right], wanted)
            }
            ExprKind::Broken => Err(Reported),
        }
    }

    pub(super) fn read(&mut self, name: Name, meaning: Meaning, wanted: Wanted) -> Checked<ir::Expr> {
        match meaning {
            Meaning::Local(variable) => {
                let ty = variable.ty?;
                Ok(node(ir::ExprKind::Local(self.local_of(variable, ty)), ty, name.span))
            }
            Meaning::Global(variable) => self.read_variable(variable, name.span),
            Meaning::Functions(overloads) => self.function_value(name, &overloads, wanted),
        }
    }

    fn field(&mut self, object: &Expr, name: Name, span: Span) -> Checked<ir::Expr> {
        let object = self.value(object, None)?;
        match self.member(object.ty, name, "field")? {
            Member::Field { index, ty } => Ok(node(ir::ExprKind::Field(Box::new(object), index), ty?, span)),
            Member::Methods(methods) => Err(self.method_as_field(methods?[0].function, name)),
        }
    }

    #[cold]
    pub(super) fn method_as_field(&mut self, method: FunctionId, name: Name) -> Reported {
        let message = format!("`{}` is a method, not a field", self.function_name(method));
        let hint = format!("a method can only be called, as in `.{}(…)`", self.spelling(name.symbol));
        self.reporter.error_with_hint(name.span, message, hint)
    }

    /// `what` says whether a field or a method was meant.
    pub(super) fn member(&mut self, ty: Type, name: Name, what: &str) -> Checked<Member> {
        match self.definitions.classes.get(&ty).and_then(|class| class.members.get(&name.symbol)) {
            Some((member, _)) => Ok(member.clone()),
            None => Err(self.unknown_member(ty, name, what)),
        }
    }

    #[cold]
    fn unknown_member(&mut self, ty: Type, name: Name, what: &str) -> Reported {
        let text = self.spelling(name.symbol);
        let hint = match (self.definitions.classes.get(&ty), self.kind(ty), text) {
            (Some(class), ..) => {
                let ast = &self.modules[class.module.0].ast;
                if ast.truncated || ast.skipped_names.contains(&name.symbol) {
                    return Reported;
                }
                self.reporter.did_you_mean(text, class.members.keys().map(|&symbol| self.spelling(symbol)))
            }
            (_, _, "len" | "length" | "size" | "count") if self.is_sized(ty) => Some("write `len(value)`".into()),
            (_, TypeKind::List(_), "push" | "append" | "add") => Some("write `push(list, value)`".into()),
            (_, TypeKind::List(_), "pop") => Some("write `pop(list)`".into()),
            (_, TypeKind::Dict { key: Type::STR, .. }, _) if what == "field" => {
                Some(format!("a dictionary is read with brackets: `[\"{text}\"]`"))
            }
            _ => Some("only objects have fields and methods".into()),
        };
        let message = format!("`{}` has no {what} `{text}`", self.type_name(ty));
        self.reporter.report(Diagnostic { hint, ..Diagnostic::error(name.span, message) })
    }

    fn index(&mut self, collection: &Expr, index: &Expr, span: Span) -> Checked<ir::Expr> {
        let collection = self.value(collection, None);
        let types = type_of(&collection).and_then(|ty| {
            self.key_and_element(ty).ok_or_else(|| {
                let hint = "only a list, a string or a dictionary has elements";
                self.reporter.error_with_hint(span, format!("cannot index `{}`", self.type_name(ty)), hint)
            })
        });
        let index = self.expect(index, types.map(|(key, _)| key));
        Ok(node(ir::ExprKind::Index(Box::new(collection?), Box::new(index?)), types?.1, span))
    }

    fn slice(&mut self, collection: &Expr, bounds: [Option<Id<Expr>>; 3], span: Span) -> Checked<ir::Expr> {
        let collection = self.value(collection, None);
        let given = i64::from(bounds[0].is_some()) | i64::from(bounds[1].is_some()) << 1;
        let [start, end, step] = [(bounds[0], 0), (bounds[1], 0), (bounds[2], 1)].map(|(bound, default)| {
            bound.map_or(Ok(int(default, span)), |bound| self.expect(&self.ast[bound], Ok(Type::INT)))
        });
        let ty = type_of(&collection)?;
        let slice = match self.kind(ty) {
            TypeKind::Str => Builtin::StrSlice,
            TypeKind::List(_) => Builtin::ListSlice,
            _ => {
                let message = format!("cannot slice `{}`", self.type_name(ty));
                return Err(self.reporter.error_with_hint(span, message, "only a list or a string can be sliced"));
            }
        };
        Ok(builtin(slice, vec![collection?, start?, end?, step?, int(given, span)], ty, span))
    }
}
