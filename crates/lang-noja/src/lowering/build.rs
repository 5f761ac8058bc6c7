//! Short ways to write IR nodes.

use fourge_ir::{BinaryOp, Block, Builtin, Comparison, Expr, ExprKind, GlobalId, LocalId, Place, Span, Stmt, Type};

pub fn node(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span }
}

pub fn none(span: Span) -> Expr {
    node(ExprKind::Null, Type::DYN, span)
}

pub fn undefined(span: Span) -> Expr {
    node(ExprKind::Builtin(Builtin::Undefined, Vec::new()), Type::DYN, span)
}

pub fn boolean(value: bool, span: Span) -> Expr {
    node(ExprKind::Bool(value), Type::BOOL, span)
}

pub fn int(value: i64, span: Span) -> Expr {
    node(ExprKind::Int(value), Type::INT, span)
}

pub fn string(text: &str, span: Span) -> Expr {
    node(ExprKind::Str(text.into()), Type::STR, span)
}

pub fn local(id: LocalId, span: Span) -> Expr {
    node(ExprKind::Local(id), Type::DYN, span)
}

pub fn global(id: GlobalId, span: Span) -> Expr {
    node(ExprKind::Global(id), Type::DYN, span)
}

pub fn list(items: Vec<Expr>, span: Span) -> Expr {
    node(ExprKind::List(items), Type::DYN, span)
}

pub fn index(container: Expr, key: Expr, span: Span) -> Expr {
    node(ExprKind::Index(container.into(), key.into()), Type::DYN, span)
}

pub fn boxed(value: Expr) -> Expr {
    let span = value.span;
    if value.ty == Type::DYN { value } else { node(ExprKind::Convert(value.into()), Type::DYN, span) }
}

/// Fails at run time, at `span`, unless the value has that type.
pub fn unboxed(value: Expr, ty: Type, span: Span) -> Expr {
    match value.kind {
        _ if value.ty == ty => value,
        ExprKind::Convert(inner) if inner.ty == ty => *inner,
        _ => node(ExprKind::Convert(boxed(value).into()), ty, span),
    }
}

pub fn join(a: Expr, b: Expr) -> Expr {
    let span = a.span.to(b.span);
    node(ExprKind::Binary(BinaryOp::Add, a.into(), b.into()), Type::STR, span)
}

pub fn compare(comparison: Comparison, a: Expr, b: Expr, span: Span) -> Expr {
    node(ExprKind::Compare(comparison, a.into(), b.into()), Type::BOOL, span)
}

pub fn is_undefined(value: Expr) -> Expr {
    let span = value.span;
    compare(Comparison::Equal, value, undefined(span), span)
}

pub fn assign(place: Place, value: Expr) -> Expr {
    let (ty, span) = (value.ty, value.span);
    node(ExprKind::Assign(place.into(), value.into()), ty, span)
}

pub fn store(place: Place, value: Expr) -> Stmt {
    Stmt::Expr(assign(place, value))
}

pub fn when(condition: Expr, body: Block) -> Stmt {
    Stmt::If { arms: vec![(condition, body)], otherwise: Block::new() }
}

pub fn sequence(block: Block, value: Expr) -> Expr {
    let (ty, span) = (value.ty, value.span);
    if block.is_empty() { value } else { node(ExprKind::Sequence(block, value.into()), ty, span) }
}

pub fn panic(message: Expr) -> Stmt {
    let span = message.span;
    Stmt::Expr(node(ExprKind::Builtin(Builtin::Panic, vec![message]), Type::UNIT, span))
}

/// An expression that fails with this message.
pub fn failure(message: &str, span: Span) -> Expr {
    sequence(vec![panic(string(message, span))], none(span))
}

pub fn is_literal(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Null | ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Str(_) => true,
        ExprKind::Function(_) => true,
        ExprKind::Convert(inner) => value.ty == Type::DYN && is_literal(inner),
        _ => false,
    }
}

/// A literal or the read of a variable: it has no effect, cannot fail and can be [`repeated`].
pub fn is_plain(value: &Expr) -> bool {
    is_literal(value) || matches!(value.kind, ExprKind::Local(_) | ExprKind::Global(_))
}

pub fn repeated(plain: &Expr) -> Expr {
    let kind = match &plain.kind {
        ExprKind::Null => ExprKind::Null,
        ExprKind::Bool(value) => ExprKind::Bool(*value),
        ExprKind::Int(value) => ExprKind::Int(*value),
        ExprKind::Float(value) => ExprKind::Float(*value),
        ExprKind::Str(text) => ExprKind::Str(text.clone()),
        ExprKind::Function(id) => ExprKind::Function(*id),
        ExprKind::Local(id) => ExprKind::Local(*id),
        ExprKind::Global(id) => ExprKind::Global(*id),
        ExprKind::Convert(inner) => ExprKind::Convert(repeated(inner).into()),
        _ => unreachable!("only plain expressions are repeated"),
    };
    node(kind, plain.ty, plain.span)
}
