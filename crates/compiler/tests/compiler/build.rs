//! Shorthand for writing trees.

pub use fourge_ir::BinaryOp::*;
pub use fourge_ir::Comparison::*;
pub use fourge_ir::*;

pub const INTS: Type = Type(Type::DYN_LIST.0 + 1);
pub const INT_TABLE: Type = Type(INTS.0 + 1);
pub const GIVES_INT: Type = Type(INTS.0 + 2);

pub fn new_program() -> Program {
    let mut program = Program::default();
    assert_eq!(program.types.intern(TypeKind::List(Type::INT)), INTS);
    assert_eq!(program.types.intern(TypeKind::Dict { key: Type::INT, value: Type::INT }), INT_TABLE);
    assert_eq!(program.types.intern(TypeKind::Func { params: Vec::new(), result: Type::INT }), GIVES_INT);
    program
}

/// Adds a function that returns an int. Its locals after the parameters are ints.
pub fn add_function(program: &mut Program, params: &[Type], int_locals: usize, body: Block) -> FuncId {
    let types = params.iter().copied().chain(std::iter::repeat_n(Type::INT, int_locals));
    program.functions.push(Function {
        traits: Default::default(),
        name: format!("f{}", program.functions.len()),
        span: Span::default(),
        synthetic: false,
        param_count: params.len() as u32,
        locals: types.map(|ty| Local { name: String::new(), ty }).collect(),
        captures: Vec::new(),
        result: Type::INT,
        body,
    });
    FuncId(program.functions.len() as u32 - 1)
}

/// The listing of a program's only function.
pub fn code(params: &[Type], body: Block) -> String {
    let mut program = new_program();
    let id = add_function(&mut program, params, 4, body);
    crate::listing(&program, id)
}

pub fn expr(kind: ExprKind, ty: Type) -> Expr {
    Expr { kind, ty, span: Span::default() }
}

pub fn int(value: i64) -> Expr {
    expr(ExprKind::Int(value), Type::INT)
}

pub fn boolean(value: bool) -> Expr {
    expr(ExprKind::Bool(value), Type::BOOL)
}

pub fn text(value: &str) -> Expr {
    expr(ExprKind::Str(value.into()), Type::STR)
}

pub fn local(id: u32, ty: Type) -> Expr {
    expr(ExprKind::Local(LocalId(id)), ty)
}

pub fn var(id: u32) -> Expr {
    local(id, Type::INT)
}

pub fn binary(a: Expr, op: BinaryOp, b: Expr) -> Expr {
    let ty = a.ty;
    expr(ExprKind::Binary(op, a.into(), b.into()), ty)
}

pub fn compare(a: Expr, comparison: Comparison, b: Expr) -> Expr {
    expr(ExprKind::Compare(comparison, a.into(), b.into()), Type::BOOL)
}

pub fn and(a: Expr, b: Expr) -> Expr {
    expr(ExprKind::And(a.into(), b.into()), Type::BOOL)
}

pub fn or(a: Expr, b: Expr) -> Expr {
    expr(ExprKind::Or(a.into(), b.into()), Type::BOOL)
}

pub fn index(collection: Expr, index: Expr) -> Expr {
    expr(ExprKind::Index(collection.into(), index.into()), Type::INT)
}

pub fn call(function: u32, args: Vec<Expr>) -> Expr {
    expr(ExprKind::Call(FuncId(function), args), Type::INT)
}

pub fn store(place: Place, value: Expr) -> Expr {
    let ty = value.ty;
    expr(ExprKind::Assign(place.into(), value.into()), ty)
}

pub fn assign(id: u32, value: Expr) -> Expr {
    store(Place::Local(LocalId(id)), value)
}

pub fn set(id: u32, value: Expr) -> Stmt {
    Stmt::Expr(assign(id, value))
}

pub fn declare(id: u32, value: Expr) -> Stmt {
    Stmt::Let(LocalId(id), value)
}

pub fn give(value: Expr) -> Stmt {
    Stmt::Return(Some(value))
}

pub fn when(condition: Expr, body: Block) -> Stmt {
    Stmt::If { arms: vec![(condition, body)], otherwise: Vec::new() }
}

pub fn repeat(condition: Expr, body: Block) -> Stmt {
    Stmt::While { condition, body, step: Vec::new() }
}

pub fn count(variable: u32, start: Expr, end: Expr, body: Block) -> Stmt {
    Stmt::ForRange { variable: LocalId(variable), start, end, inclusive: false, body }
}
