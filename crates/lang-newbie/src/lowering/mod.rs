//! Instances to IR functions: their variables and statements.

mod boundary;
mod builtins;
mod expressions;
mod numbers;
mod values;

use fourge_ir::{self as ir, Comparison, ExprKind, FuncId, GlobalId, LocalId, Program, Span, Type};
use rustc_hash::FxHashMap;

pub use self::boundary::lower_call;
use crate::ast::*;
use crate::flow::store::{InstanceId, ObjectId, Value};
use crate::flow::{Facts, Instance};

/// Of the top level's shared variables.
pub type Globals = FxHashMap<VariableId, GlobalId>;

pub struct Lowered {
    /// The top level.
    pub entry: FuncId,
    pub globals: Globals,
}

/// Adds the instances that the top level can reach.
pub fn lower(ast: &Ast, facts: &Facts, program: &mut Program) -> Lowered {
    let mut lowering = Lowering::new(ast, facts, program);
    lowering.declare_globals();
    Lowered { entry: lowering.lower_from(TOP_LEVEL), globals: lowering.globals }
}

struct Lowering<'a> {
    ast: &'a Ast,
    facts: &'a Facts,
    program: &'a mut Program,
    first_function: usize,
    /// The instances that are called, in the order of their ids.
    order: Vec<InstanceId>,
    functions: FxHashMap<InstanceId, FuncId>,
    records: FxHashMap<ObjectId, Type>,
    globals: Globals,
    current: InstanceId,
    /// The function's variables, then its temporaries.
    locals: Vec<ir::Local>,
    /// Given to each node that is built.
    span: Span,
}

impl<'a> Lowering<'a> {
    fn new(ast: &'a Ast, facts: &'a Facts, program: &'a mut Program) -> Self {
        let (first_function, current) = (program.functions.len(), TOP_LEVEL);
        let (order, functions, records, globals, locals, span) = Default::default();
        Lowering { ast, facts, program, first_function, order, functions, records, globals, current, locals, span }
    }

    /// Adds the instances that `root` can reach.
    fn lower_from(&mut self, root: InstanceId) -> FuncId {
        let id = self.function_id(root);
        while let Some(&instance) = self.order.get(self.program.functions.len() - self.first_function) {
            let function = self.lower_instance(instance);
            self.program.add_function(function);
        }
        id
    }

    fn instance(&self) -> &'a Instance {
        &self.facts.instances[self.current]
    }

    fn function(&self) -> &'a Function {
        &self.ast.functions[self.instance().function]
    }

    fn function_id(&mut self, instance: InstanceId) -> FuncId {
        *self.functions.entry(instance).or_insert_with(|| {
            self.order.push(instance);
            FuncId((self.first_function + self.order.len() - 1) as u32)
        })
    }

    fn held_by(&self, variable: Meaning) -> Value {
        self.facts.store.value(self.facts.variable(self.current, variable))
    }

    fn global(&self, variable: Meaning) -> Option<GlobalId> {
        match variable {
            Meaning::Global(id) => self.globals.get(&id).copied(),
            Meaning::Local(id) if self.current == TOP_LEVEL => self.globals.get(&id).copied(),
            _ => None,
        }
    }

    fn local(variable: Meaning) -> LocalId {
        let Meaning::Local(id) = variable else { unreachable!("only a local has no global") };
        LocalId(id as u32)
    }

    fn declare_globals(&mut self) {
        for (id, variable) in self.function().variables.iter().enumerate().filter(|(_, variable)| variable.is_shared) {
            let is_set_once = variable.writes == 1 && variable.is_set_unconditionally && !variable.needs_default;
            let constant = is_set_once && matches!(variable.declaration, Declaration::At(_));
            let (name, ty) = (self.ast.names[variable.name.symbol].into(), self.ty(self.held_by(Meaning::Local(id))));
            self.globals.insert(id, self.program.add_global(ir::Global { name, ty, constant }));
        }
    }

    fn lower_instance(&mut self, instance: InstanceId) -> ir::Function {
        self.current = instance;
        let function = self.function();
        self.span = function.span;
        let mut body = self.declare_locals();
        body.extend(self.block(&function.body));
        self.span = function.span;
        let result = self.result();
        if result != Value::Nothing {
            body.push(ir::Stmt::Return(Some(self.default(result))));
        }
        ir::Function {
            name: function.name.clone(),
            span: function.span,
            synthetic: function.module == Module::CORE,
            traits: ir::Traits::default(),
            param_count: function.params.len() as u32,
            locals: std::mem::take(&mut self.locals),
            captures: Vec::new(),
            result: self.ty(result),
            body,
        }
    }

    /// The top level's result is the exit status.
    fn result(&self) -> Value {
        if self.current == TOP_LEVEL { Value::Whole } else { self.facts.store.value(self.instance().result) }
    }

    /// Gives the statements that start off the variables which need it.
    fn declare_locals(&mut self) -> ir::Block {
        let variables = &self.function().variables;
        for (id, variable) in variables.iter().enumerate() {
            let ty = self.ty(self.held_by(Meaning::Local(id)));
            self.locals.push(ir::Local { name: self.ast.names[variable.name.symbol].into(), ty });
        }
        let mut prologue = Vec::new();
        for (id, variable) in variables.iter().enumerate() {
            let meaning = Meaning::Local(id);
            let default = self.default(self.held_by(meaning));
            match self.global(meaning) {
                Some(_) if variable.needs_default => prologue.push(ir::Stmt::Expr(self.set_variable(meaning, default))),
                None if variable.declaration == Declaration::Hoisted => {
                    prologue.push(ir::Stmt::Let(Self::local(meaning), default))
                }
                _ => {}
            }
        }
        prologue
    }

    fn block(&mut self, block: &Block) -> ir::Block {
        block.iter().map(|stmt| self.stmt(stmt)).collect()
    }

    fn stmt(&mut self, stmt: &Stmt) -> ir::Stmt {
        match stmt {
            Stmt::Expr(expr) => self.effect(*expr),
            Stmt::If { arms, otherwise } => ir::Stmt::If {
                arms: arms
                    .iter()
                    .map(|(condition, body)| (self.expr_as(*condition, Value::Bool), self.block(body)))
                    .collect(),
                otherwise: self.block(otherwise),
            },
            Stmt::While { condition, body } => ir::Stmt::While {
                condition: self.expr_as(*condition, Value::Bool),
                body: self.block(body),
                step: Vec::new(),
            },
            Stmt::Count { variable, start, end, body } => self.count(*variable, *start, *end, body),
            Stmt::Each { variable, collection, body } => self.each(*variable, *collection, body),
            Stmt::Break => ir::Stmt::Break,
            Stmt::Continue => ir::Stmt::Continue,
            Stmt::Return(Some(value)) => ir::Stmt::Return(Some(self.expr_as(*value, self.result()))),
            Stmt::Return(None) => {
                ir::Stmt::Return((self.result() != Value::Nothing).then(|| self.default(self.result())))
            }
        }
    }

    fn effect(&mut self, id: ExprId) -> ir::Stmt {
        let expr = &self.function().exprs[id];
        if let (Op::Set(_), Meaning::Local(variable)) = (&expr.op, expr.meaning)
            && self.function().variables[variable].declaration == Declaration::At(id)
        {
            let value = self.expr_as(expr.operands[0], self.held_by(expr.meaning));
            return match self.global(expr.meaning) {
                None => ir::Stmt::Let(Self::local(expr.meaning), value),
                Some(global) if self.program.globals[global.0 as usize].constant => ir::Stmt::InitGlobal(global, value),
                Some(_) => ir::Stmt::Expr(self.set_variable(expr.meaning, value)),
            };
        }
        ir::Stmt::Expr(self.expr(id))
    }

    /// A loop's body, and the local for the loop to fill with `filled`. The body may widen its own variable.
    fn loop_body(&mut self, variable: ExprId, filled: Value, body: &Block) -> (LocalId, ir::Block) {
        let meaning = self.function().exprs[variable].meaning;
        let (own, ty) = (Self::local(meaning), self.ty(filled));
        if self.locals[own.0 as usize].ty == ty {
            return (own, self.block(body));
        }
        let source = self.temporary(ty);
        let copy = ir::Stmt::Let(own, self.convert(self.get(source), filled, self.held_by(meaning)));
        (source, std::iter::once(copy).chain(self.block(body)).collect())
    }

    fn count(&mut self, variable: ExprId, start: ExprId, end: ExprId, body: &Block) -> ir::Stmt {
        let (first, last) = (self.value(start), self.value(end));
        let (start, end) = (self.expr(start), self.expr(end));
        if first == Value::Never || last == Value::Never {
            return ir::Stmt::Block(vec![ir::Stmt::Expr(start), ir::Stmt::Expr(end)]);
        }
        let (variable, mut body) = self.loop_body(variable, first, body);
        if first.with(last) == Value::Whole {
            return ir::Stmt::ForRange { variable, start, end, inclusive: true, body };
        }
        self.span = end.span;
        let mut setup = Vec::new();
        let (counter, limit) = (self.keep(start, &mut setup), self.keep(end, &mut setup));
        body.insert(0, ir::Stmt::Let(variable, self.get(counter)));
        let condition = self.compare_nums(Comparison::LessOrEqual, self.get(counter), self.get(limit));
        let next = self.arithmetic(Arithmetic::Add, self.get(counter), self.int(1));
        setup.push(ir::Stmt::While { condition, body, step: vec![self.put(counter, next)] });
        ir::Stmt::Block(setup)
    }

    fn each(&mut self, variable: ExprId, source: ExprId, body: &Block) -> ir::Stmt {
        let (collection, filled) = match self.value(source) {
            Value::List(list) => (self.expr(source), self.part(list, 0)),
            Value::Text | Value::TextOrNull => (self.expr_as(source, Value::Text), Value::Text),
            _ => return ir::Stmt::Expr(self.expr(source)),
        };
        let (element, body) = self.loop_body(variable, filled, body);
        ir::Stmt::ForEach { element, key: None, collection, body }
    }

    fn set_variable(&self, variable: Meaning, value: ir::Expr) -> ir::Expr {
        let place = self.global(variable).map_or_else(|| ir::Place::Local(Self::local(variable)), ir::Place::Global);
        self.assign(place, value)
    }

    fn assign(&self, place: ir::Place, value: ir::Expr) -> ir::Expr {
        self.node(value.ty, ExprKind::Assign(Box::new(place), Box::new(value)))
    }
}
