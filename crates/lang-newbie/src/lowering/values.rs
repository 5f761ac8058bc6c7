//! How values are represented and converted, and the small pieces that IR is built from.

use fourge_ir::{self as ir, Block, Builtin, Comparison, Expr, ExprKind, LocalId, Notation, Stmt, Type, TypeKind};

use super::Lowering;
use crate::ast::{Class, Module};
use crate::flow::store::{ObjectId, Value};

impl Lowering<'_> {
    pub(super) fn part(&self, object: ObjectId, index: usize) -> Value {
        self.facts.store.value(self.facts.store.part(object, index))
    }

    pub(super) fn ty(&mut self, value: Value) -> Type {
        match value {
            Value::Nothing => Type::UNIT,
            Value::Bool => Type::BOOL,
            Value::Whole | Value::Never => Type::INT,
            Value::Floating => Type::FLOAT,
            Value::Text => Type::STR,
            Value::Mixed | Value::TextOrNull | Value::Null => Type::DYN,
            Value::List(list) => {
                let element = self.ty(self.part(list, 0));
                self.program.types.intern(TypeKind::List(element))
            }
            Value::Record(record) => self.record_type(self.facts.store.root(record)),
        }
    }

    fn record_type(&mut self, record: ObjectId) -> Type {
        if let Some(&ty) = self.records.get(&record) {
            return ty;
        }
        let (names, class) = (&self.ast.names, &self.ast.classes[self.facts.store.class(record)]);
        let (id, ty) = self.program.types.declare_record(names[class.name.symbol].into());
        self.program.types.records[id.0 as usize].notation = self.notation(class);
        self.records.insert(record, ty);
        for (index, field) in class.fields.iter().enumerate() {
            let field = ir::Field { name: names[field.symbol].into(), ty: self.ty(self.part(record, index)) };
            self.program.types.records[id.0 as usize].fields.push(field);
        }
        ty
    }

    /// The library's structures show what they hold, and not how they hold it.
    fn notation(&self, class: &Class) -> Notation {
        let field = |name| class.field(self.ast.names.get(name)?);
        match &self.ast.names[class.name.symbol] {
            _ if class.module == Module::USER => Notation::Positional,
            "LinkedList" => Notation::Elements { before: None, own: None, after: field("first") },
            "_Link" => Notation::Elements { before: None, own: field("value"), after: field("next") },
            "Tree" => Notation::Elements { before: None, own: None, after: field("root") },
            "_Branch" => Notation::Elements { before: field("left"), own: field("value"), after: field("right") },
            _ => field("size").map_or(Notation::Positional, Notation::Brief),
        }
    }

    pub(super) fn default(&mut self, value: Value) -> Expr {
        let kind = match value {
            Value::Bool => ExprKind::Bool(false),
            Value::Whole | Value::Never | Value::Nothing => return self.int(0),
            Value::Floating => ExprKind::Float(0.0),
            Value::Mixed => return self.cast(self.int(0), Type::DYN),
            Value::Text => return self.text(""),
            Value::List(_) => ExprKind::List(Vec::new()),
            Value::Null | Value::TextOrNull | Value::Record(_) => ExprKind::Null,
        };
        let ty = self.ty(value);
        self.node(ty, kind)
    }

    /// To a value that is as wide or wider, or else to plain text, in which null counts as empty.
    pub(super) fn convert(&mut self, expr: Expr, from: Value, to: Value) -> Expr {
        match (from, to) {
            (Value::Never | Value::Null, _) if from != to => {
                let default = self.default(to);
                if matches!(expr.kind, ExprKind::Null) { default } else { self.after(vec![Stmt::Expr(expr)], default) }
            }
            (Value::TextOrNull, Value::Text) => self.unless_null(expr, "", |this, text| this.cast(text, Type::STR)),
            (_, Value::Mixed | Value::TextOrNull) => self.cast(expr, Type::DYN),
            _ => expr,
        }
    }

    /// The text that `show` makes of a value, or `fallback` if that is null.
    pub(super) fn unless_null(&mut self, value: Expr, fallback: &str, show: impl Fn(&Self, Expr) -> Expr) -> Expr {
        let mut steps = Vec::new();
        let value = self.keep(value, &mut steps);
        let chosen = self.choose(self.is_null(value), self.text(fallback), show(self, self.get(value)));
        self.after(steps, chosen)
    }

    pub(super) fn choose(&mut self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let mut steps = Vec::new();
        let start = if then.ty == Type::STR { self.text("") } else { self.int(0) };
        let result = self.keep(start, &mut steps);
        steps.push(Stmt::If {
            arms: vec![(condition, vec![self.put(result, then)])],
            otherwise: vec![self.put(result, otherwise)],
        });
        self.after(steps, self.get(result))
    }

    /// Gives `value`, and fails if `is_bad` holds for it.
    pub(super) fn checked(&mut self, value: Expr, message: &str, is_bad: impl Fn(&Self, LocalId) -> Expr) -> Expr {
        let mut steps = Vec::new();
        let value = match value.kind {
            ExprKind::Local(local) => local,
            _ => self.keep(value, &mut steps),
        };
        steps.push(Stmt::If { arms: vec![(is_bad(self, value), vec![self.fail(message)])], otherwise: Vec::new() });
        self.after(steps, self.get(value))
    }

    pub(super) fn fail(&self, message: &str) -> Stmt {
        Stmt::Expr(self.builtin(Builtin::Panic, vec![self.text(message)], Type::UNIT))
    }

    pub(super) fn is_null(&self, local: LocalId) -> Expr {
        let value = self.get(local);
        let null = self.node(value.ty, ExprKind::Null);
        self.compare(Comparison::Equal, value, null)
    }

    pub(super) fn temporary(&mut self, ty: Type) -> LocalId {
        self.locals.push(ir::Local { name: "temporary".into(), ty });
        LocalId(self.locals.len() as u32 - 1)
    }

    /// Adds a step that evaluates `value` into a temporary.
    pub(super) fn keep(&mut self, value: Expr, steps: &mut Block) -> LocalId {
        let local = self.temporary(value.ty);
        steps.push(Stmt::Let(local, value));
        local
    }

    pub(super) fn get(&self, local: LocalId) -> Expr {
        self.node(self.locals[local.0 as usize].ty, ExprKind::Local(local))
    }

    pub(super) fn put(&self, local: LocalId, value: Expr) -> Stmt {
        Stmt::Expr(self.assign(ir::Place::Local(local), value))
    }

    pub(super) fn node(&self, ty: Type, kind: ExprKind) -> Expr {
        Expr { kind, ty, span: self.span }
    }

    pub(super) fn int(&self, value: i64) -> Expr {
        self.node(Type::INT, ExprKind::Int(value))
    }

    pub(super) fn float(&self, value: f64) -> Expr {
        self.node(Type::FLOAT, ExprKind::Float(value))
    }

    pub(super) fn text(&self, text: &str) -> Expr {
        self.node(Type::STR, ExprKind::Str(text.into()))
    }

    pub(super) fn cast(&self, value: Expr, ty: Type) -> Expr {
        if value.ty == ty { value } else { self.node(ty, ExprKind::Convert(Box::new(value))) }
    }

    pub(super) fn after(&self, steps: Block, value: Expr) -> Expr {
        self.node(value.ty, ExprKind::Sequence(steps, Box::new(value)))
    }

    pub(super) fn builtin(&self, builtin: Builtin, arguments: Vec<Expr>, ty: Type) -> Expr {
        self.node(ty, ExprKind::Builtin(builtin, arguments))
    }

    pub(super) fn unary(&self, op: ir::UnaryOp, operand: Expr) -> Expr {
        self.node(operand.ty, ExprKind::Unary(op, Box::new(operand)))
    }

    pub(super) fn binary(&self, op: ir::BinaryOp, left: Expr, right: Expr) -> Expr {
        self.node(left.ty, ExprKind::Binary(op, Box::new(left), Box::new(right)))
    }

    pub(super) fn compare(&self, comparison: Comparison, left: Expr, right: Expr) -> Expr {
        self.node(Type::BOOL, ExprKind::Compare(comparison, Box::new(left), Box::new(right)))
    }
}
