//! Shows a function's tree as text, for people to read.
//!
//! Every operation is in brackets, and a local is its name and number, since names may repeat.

use std::fmt::Write;

use crate::{
    BinaryOp, Comparison, Expr, ExprKind, FuncId, Function, GlobalId, LocalId, Place, Program, Stmt, Type, TypeKind,
    UnaryOp,
};

pub fn print_function(program: &Program, id: FuncId) -> String {
    let mut printer = Printer { program, function: &program.functions[id.0 as usize], text: String::new(), depth: 0 };
    printer.signature();
    printer.block(&printer.function.body);
    printer.text + "\n"
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
    text: String,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn put(&mut self, text: impl std::fmt::Display) -> &mut Self {
        write!(self.text, "{text}").expect("a string takes any text");
        self
    }

    fn new_line(&mut self) -> &mut Self {
        let indent = "    ".repeat(self.depth);
        self.put('\n').put(indent)
    }

    fn commas<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        print: impl Fn(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            print(self.put(if index == 0 { "" } else { ", " }), item);
        }
        self
    }

    fn signature(&mut self) {
        let Function { name, param_count, captures, result, .. } = self.function;
        self.put("function ").put(name).put('(').commas((0..*param_count).map(LocalId), Self::declare).put(')');
        if *result != Type::UNIT {
            self.put(" -> ").ty(*result);
        }
        if !captures.is_empty() {
            self.put(" captures ").commas(captures.iter().copied(), Self::declare);
        }
        self.put(' ');
    }

    fn ty(&mut self, ty: Type) -> &mut Self {
        let types = &self.program.types;
        match types.kind(ty) {
            TypeKind::Unit => self.put("unit"),
            TypeKind::Bool => self.put("bool"),
            TypeKind::Int => self.put("int"),
            TypeKind::Float => self.put("float"),
            TypeKind::Str => self.put("string"),
            TypeKind::List(item) => self.put('[').ty(*item).put(']'),
            TypeKind::Dict { key, value } => self.put('{').ty(*key).put(": ").ty(*value).put('}'),
            TypeKind::Dyn => self.put("dyn"),
            TypeKind::I8 => self.put("i8"),
            TypeKind::I16 => self.put("i16"),
            TypeKind::I32 => self.put("i32"),
            TypeKind::F32 => self.put("f32"),
            TypeKind::Array { item, length } => self.put('[').ty(*item).put("; ").put(length).put(']'),
            TypeKind::Record(id) | TypeKind::Struct(id) => self.put(&types.records[id.0 as usize].name),
            TypeKind::Func { params, result } => {
                self.put("function(").commas(params.iter().copied(), Self::ty).put(") -> ").ty(*result)
            }
        }
    }

    fn local(&mut self, id: LocalId) -> &mut Self {
        self.put(&self.function.locals[id.0 as usize].name).put('#').put(id.0)
    }

    fn declare(&mut self, id: LocalId) -> &mut Self {
        let ty = self.function.locals[id.0 as usize].ty;
        self.local(id).put(": ").ty(ty)
    }

    fn global(&mut self, id: GlobalId) -> &mut Self {
        let name = &self.program.globals[id.0 as usize].name;
        self.put('@').put(name)
    }

    fn function_name(&mut self, id: FuncId) -> &mut Self {
        self.put(&self.program.functions[id.0 as usize].name)
    }

    fn field_name(&self, record: Type, field: u32) -> &'a str {
        match self.program.types.kind(record) {
            TypeKind::Record(id) | TypeKind::Struct(id) => {
                &self.program.types.records[id.0 as usize].fields[field as usize].name
            }
            _ => unreachable!("only records have fields"),
        }
    }

    fn block(&mut self, block: &[Stmt]) -> &mut Self {
        self.put('{');
        self.depth += 1;
        for stmt in block {
            self.new_line().stmt(stmt);
        }
        self.depth -= 1;
        self.new_line().put('}')
    }

    fn block_if_any(&mut self, keyword: &str, block: &[Stmt]) -> &mut Self {
        if block.is_empty() { self } else { self.put(keyword).block(block) }
    }

    fn stmt(&mut self, stmt: &Stmt) -> &mut Self {
        match stmt {
            Stmt::Let(local, value) => self.put("let ").declare(*local).put(" = ").expr(value),
            Stmt::InitGlobal(id, value) => {
                let global = &self.program.globals[id.0 as usize];
                self.put(if global.constant { "constant @" } else { "global @" });
                self.put(&global.name).put(": ").ty(global.ty).put(" = ").expr(value)
            }
            Stmt::Expr(Expr { kind: ExprKind::Assign(place, value), .. }) => self.place(place).put(" = ").expr(value),
            Stmt::Expr(expr) => self.expr(expr),
            Stmt::Block(block) => self.block(block),
            Stmt::If { arms, otherwise } => {
                for (index, (condition, body)) in arms.iter().enumerate() {
                    self.put(if index == 0 { "if " } else { " else if " }).expr(condition).put(' ').block(body);
                }
                self.block_if_any(" else ", otherwise)
            }
            Stmt::While { condition, body, step } => {
                self.put("while ").expr(condition).put(' ').block(body).block_if_any(" step ", step)
            }
            Stmt::ForRange { variable, start, end, inclusive, body } => {
                self.put("for ").local(*variable).put(" from ").expr(start);
                self.put(if *inclusive { " through " } else { " below " }).expr(end).put(' ').block(body)
            }
            Stmt::ForEach { element, key, collection, body } => {
                self.put("for ").commas(std::iter::once(*element).chain(*key), Self::declare);
                self.put(" in ").expr(collection).put(' ').block(body)
            }
            Stmt::Break => self.put("break"),
            Stmt::Continue => self.put("continue"),
            Stmt::Return(None) => self.put("return"),
            Stmt::Return(Some(value)) => self.put("return ").expr(value),
        }
    }

    fn expr(&mut self, expr: &Expr) -> &mut Self {
        match &expr.kind {
            ExprKind::Bool(value) => self.put(value),
            ExprKind::Int(value) => self.put(value),
            ExprKind::Float(value) => self.put(format_args!("{value:?}")),
            ExprKind::Str(text) => self.put(format_args!("{text:?}")),
            ExprKind::Storage => self.put("storage ").ty(expr.ty),
            ExprKind::Null => self.put("null"),
            ExprKind::Local(id) => self.local(*id),
            ExprKind::Global(id) => self.global(*id),
            ExprKind::Function(id) => self.function_name(*id),
            ExprKind::Closure { function, captures } => {
                self.put("closure ").function_name(*function);
                self.put('[').commas(captures.iter().copied(), Self::local).put(']')
            }
            ExprKind::List(items) => self.put('[').commas(items, Self::expr).put(']'),
            ExprKind::Dict(entries) => {
                self.put('{').commas(entries, |it, (key, value)| it.expr(key).put(": ").expr(value)).put('}')
            }
            ExprKind::Record(fields) => {
                self.ty(expr.ty).put('{');
                self.commas(fields, |it, (field, value)| it.put(it.field_name(expr.ty, *field)).put(": ").expr(value));
                self.put('}')
            }
            ExprKind::Field(record, field) => self.field(record, *field),
            ExprKind::Index(collection, index) => self.expr(collection).put('[').expr(index).put(']'),
            ExprKind::Assign(place, value) => self.put('(').place(place).put(" = ").expr(value).put(')'),
            ExprKind::Unary(UnaryOp::Negate, operand) => self.put("(-").expr(operand).put(')'),
            ExprKind::Unary(UnaryOp::Not, operand) => self.put("(not ").expr(operand).put(')'),
            ExprKind::Binary(op, a, b) => self.infix(a, binary_symbol(*op), b),
            ExprKind::Compare(comparison, a, b) => self.infix(a, comparison_symbol(*comparison), b),
            ExprKind::And(a, b) => self.infix(a, "and", b),
            ExprKind::Or(a, b) => self.infix(a, "or", b),
            ExprKind::Convert(operand) => self.put('(').expr(operand).put(" as ").ty(expr.ty).put(')'),
            ExprKind::NotNull(operand) => self.expr(operand).put('!'),
            ExprKind::Call(id, args) => self.function_name(*id).args(args),
            ExprKind::CallValue(callee, args) => self.expr(callee).args(args),
            ExprKind::CallForeign(id, args) => {
                let name = &self.program.foreign[id.0 as usize].name;
                self.put("extern ").put(name).args(args)
            }
            ExprKind::Builtin(builtin, args) => self.put('$').put(builtin.name()).args(args),
            ExprKind::Sequence(block, value) => self.put('(').block(block).put(" then ").expr(value).put(')'),
        }
    }

    fn place(&mut self, place: &Place) -> &mut Self {
        match place {
            Place::Local(id) => self.local(*id),
            Place::Global(id) => self.global(*id),
            Place::Field { record, field, .. } => self.field(record, *field),
            Place::Index { collection, index, .. } => self.expr(collection).put('[').expr(index).put(']'),
        }
    }

    fn field(&mut self, record: &Expr, field: u32) -> &mut Self {
        let name = self.field_name(record.ty, field);
        self.expr(record).put('.').put(name)
    }

    fn infix(&mut self, a: &Expr, symbol: &str, b: &Expr) -> &mut Self {
        self.put('(').expr(a).put(' ').put(symbol).put(' ').expr(b).put(')')
    }

    fn args(&mut self, args: &[Expr]) -> &mut Self {
        self.put('(').commas(args, Self::expr).put(')')
    }
}

fn binary_symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Remainder => "%",
        BinaryOp::ExactAdd => "+!",
        BinaryOp::ExactSubtract => "-!",
        BinaryOp::ExactMultiply => "*!",
        BinaryOp::ExactDivide => "/!",
        BinaryOp::NumberRemainder => "%%",
        BinaryOp::Ratio => "over",
        BinaryOp::BitAnd => "&",
        BinaryOp::BitOr => "|",
        BinaryOp::BitXor => "^",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
    }
}

fn comparison_symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "==",
        Comparison::NotEqual => "!=",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Builtin, Local, Span};

    #[test]
    fn shows_types_nesting_and_which_local_is_meant() {
        let mut program = Program::default();
        let floats = program.types.intern(TypeKind::List(Type::FLOAT));
        let expr = |kind, ty| Expr { kind, ty, span: Span::default() };
        let element = || expr(ExprKind::Local(LocalId(1)), Type::FLOAT);
        let one = Box::new(expr(ExprKind::Float(1.0), Type::FLOAT));
        let is_small = expr(ExprKind::Compare(Comparison::Less, Box::new(element()), one), Type::BOOL);
        let print = Stmt::Expr(expr(ExprKind::Builtin(Builtin::Print, vec![element()]), Type::UNIT));
        program.functions.push(Function {
            name: "show".into(),
            span: Span::default(),
            synthetic: false,
            traits: Default::default(),
            param_count: 1,
            locals: [floats, Type::FLOAT].map(|ty| Local { name: "x".into(), ty }).into(),
            captures: Vec::new(),
            result: Type::UNIT,
            body: vec![Stmt::ForEach {
                element: LocalId(1),
                key: None,
                collection: expr(ExprKind::Local(LocalId(0)), floats),
                body: vec![Stmt::If { arms: vec![(is_small, vec![Stmt::Break])], otherwise: vec![print] }],
            }],
        });
        let expected = "\
function show(x#0: [float]) {
    for x#1: float in x#0 {
        if (x#1 < 1.0) {
            break
        } else {
            $print(x#1)
        }
    }
}
";
        assert_eq!(print_function(&program, FuncId(0)), expected);
    }
}
