//! The one walk over the trees that the survey's facts come from.

use fourge_ir::{Expr, ExprKind, FuncId, LocalId, Place, Program, Stmt, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::{Mention, Mentions};
use super::drafts::StringUses;
use super::variables::Variables;

/// The arrays and structs in functions' frames.
#[derive(Default)]
pub struct Frames {
    /// By function, for those that have any.
    pub slot_types: FxHashMap<usize, Vec<Type>>,
    pub slots: FxHashMap<*const Expr, u32>,
}

pub struct Findings {
    pub variables: Variables,
    pub mentions: Mentions,
    /// The operands that hold an assignment to a local. Most programs have none.
    pub assigning: FxHashSet<*const Expr>,
    pub strings: StringUses,
    pub frames: Frames,
}

pub fn functions(program: &Program, first: usize) -> Findings {
    let functions = &program.functions[first..];
    let mut found = Findings {
        variables: Variables::new(functions),
        mentions: Mentions::default(),
        assigning: Default::default(),
        strings: StringUses::default(),
        frames: Frames::default(),
    };
    for (index, function) in functions.iter().enumerate() {
        Walk { program, first, function: index, found: &mut found, assignments: 0, may_have_returned: false }
            .body(&function.body);
    }
    found
}

struct Walk<'a> {
    program: &'a Program,
    first: usize,
    function: usize,
    found: &'a mut Findings,
    assignments: usize,
    may_have_returned: bool,
}

impl Walk<'_> {
    fn body(&mut self, body: &[Stmt]) {
        for stmt in body {
            self.stmt(stmt);
            if let Stmt::InitGlobal(global, _) = *stmt
                && self.program.globals[global.0 as usize].constant
                && !self.may_have_returned
            {
                self.found.mentions.add(Mention::Init(global));
            }
        }
        self.found.mentions.end_function();
    }

    fn block(&mut self, block: &[Stmt]) {
        block.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            // The commonest assignment of all is nobody's operand, and need not be remembered.
            Stmt::Expr(expr @ Expr { kind: ExprKind::Assign(..), .. }) => self.parts(expr),
            Stmt::Let(_, expr) | Stmt::InitGlobal(_, expr) | Stmt::Expr(expr) => self.expr(expr),
            Stmt::Block(block) => self.block(block),
            Stmt::If { arms, otherwise } => {
                for (condition, body) in arms {
                    self.expr(condition);
                    self.block(body);
                }
                self.block(otherwise);
            }
            Stmt::While { condition, body, step } => {
                self.expr(condition);
                self.block(body);
                self.block(step);
            }
            Stmt::ForRange { start, end, body, .. } => {
                self.exprs([start, end]);
                self.block(body);
            }
            Stmt::ForEach { collection, body, .. } => {
                self.expr(collection);
                self.block(body);
            }
            Stmt::Break | Stmt::Continue => {}
            Stmt::Return(value) => {
                self.exprs(value);
                self.may_have_returned = true;
            }
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &Expr) {
        let before = self.assignments;
        self.parts(expr);
        if self.assignments != before {
            self.found.assigning.insert(expr);
        } else {
            self.found.strings.lend_operands(expr, self.function, self.first);
        }
    }

    fn parts(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Str(_) => {}
            ExprKind::Local(local) if expr.ty == Type::STR => self.found.strings.read(expr, (self.function, *local)),
            ExprKind::Null | ExprKind::Local(_) => {}
            ExprKind::Storage => {
                let types = self.found.frames.slot_types.entry(self.function).or_default();
                self.found.frames.slots.insert(expr, types.len() as u32);
                types.push(expr.ty);
            }
            ExprKind::Global(global) => self.found.mentions.add(Mention::Read(*global)),
            ExprKind::Function(function) => self.name(*function),
            ExprKind::Closure { function, captures } => {
                self.name(*function);
                let closure = function.0 as usize;
                for (&variable, &stand_in) in captures.iter().zip(&self.program.functions[closure].captures) {
                    self.found.variables.capture((self.function, variable), (closure - self.first, stand_in));
                    self.keep_if_string(variable);
                }
            }
            ExprKind::List(parts) | ExprKind::Builtin(_, parts) | ExprKind::CallForeign(_, parts) => self.exprs(parts),
            ExprKind::Dict(entries) => entries.iter().for_each(|(key, value)| self.exprs([key, value])),
            ExprKind::Record(fields) => self.exprs(fields.iter().map(|(_, value)| value)),
            ExprKind::Field(a, _) | ExprKind::Unary(_, a) | ExprKind::Convert(a) | ExprKind::NotNull(a) => self.expr(a),
            ExprKind::Index(a, b)
            | ExprKind::Binary(_, a, b)
            | ExprKind::Compare(_, a, b)
            | ExprKind::And(a, b)
            | ExprKind::Or(a, b) => {
                self.expr(a);
                self.expr(b);
            }
            ExprKind::Assign(place, value) => {
                self.place(place);
                self.expr(value);
            }
            ExprKind::Call(function, args) => {
                self.exprs(args);
                self.name(*function);
            }
            ExprKind::CallValue(callee, args) => {
                self.expr(callee);
                self.exprs(args);
            }
            ExprKind::Sequence(block, value) => {
                self.block(block);
                self.expr(value);
            }
        }
    }

    fn place(&mut self, place: &Place) {
        match place {
            Place::Local(local) => {
                self.found.variables.assign(self.function, *local);
                self.keep_if_string(*local);
                self.assignments += 1;
            }
            Place::Global(_) => {}
            Place::Field { record, .. } => self.expr(record),
            Place::Index { collection, index, .. } => self.exprs([collection, index]),
        }
    }

    fn keep_if_string(&mut self, local: LocalId) {
        if self.program.functions[self.first + self.function].locals[local.0 as usize].ty == Type::STR {
            self.found.strings.keep((self.function, local));
        }
    }

    /// Older functions do not count: they know of no new function or global.
    fn name(&mut self, function: FuncId) {
        if let Some(index) = (function.0 as usize).checked_sub(self.first) {
            self.found.mentions.add(Mention::Function(index));
        }
    }
}
