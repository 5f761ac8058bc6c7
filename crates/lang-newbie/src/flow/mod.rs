//! Finds the instances of functions that a program needs, and what each expression in them can be.
//!
//! An instance is a function with one set of types and one kind of num for each argument. It is analysed when it is
//! first called, and again whenever something that it has read widens, which happens at most twice to each cell.

mod hosted;
pub mod store;

use std::collections::VecDeque;
use std::mem::{Discriminant, discriminant};

use fourge_syntax::{Checked, Limit};
use rustc_hash::FxHashMap;

pub use self::hosted::{Analysis, HostCall, analyze_call, analyze_hosted};
use self::store::{CellId, InstanceId, ObjectId, Store, Value};
use crate::ast::*;
use crate::builtins::Builtin;
use crate::inference::Inference;
use crate::no_errors;
use crate::types::{Head, Substitution, Type};

pub struct Facts {
    pub store: Store,
    /// The top level is the first. Some were made before their callers' arguments widened, and are never called.
    pub instances: Vec<Instance>,
}

pub struct Instance {
    pub function: FunctionId,
    /// The cell of its first variable; the others follow.
    pub variables: CellId,
    pub result: CellId,
    pub values: Vec<Value>,
    pub plans: Vec<Plan>,
    substitution: Substitution,
    is_queued: bool,
}

/// How an expression is carried out, where its operands' values do not say.
#[derive(Clone, Copy)]
pub enum Plan {
    Plain,
    Call(InstanceId),
    Allocate(ObjectId),
    JoinLists,
}

impl Facts {
    pub fn variable(&self, instance: InstanceId, meaning: Meaning) -> CellId {
        match meaning {
            Meaning::Local(id) => self.instances[instance].variables + id,
            Meaning::Global(id) => self.instances[TOP_LEVEL].variables + id,
            _ => unreachable!("every variable is resolved"),
        }
    }
}

pub fn analyze<'a>(ast: &'a Ast, inference: Inference<'a>) -> Checked<Facts> {
    Flow::new(ast, inference).settle(TOP_LEVEL)
}

type Key = (FunctionId, Vec<(Head, usize)>, Vec<Discriminant<Value>>);

struct Flow<'a> {
    ast: &'a Ast,
    inference: Inference<'a>,
    facts: Facts,
    known: FxHashMap<Key, InstanceId>,
    queue: VecDeque<InstanceId>,
    current: InstanceId,
    /// How many expressions are being analysed, in this instance and those that called it.
    depth: usize,
}

impl<'a> Flow<'a> {
    /// Analysing a callee on the spot saves a pass over its caller, while the stack allows.
    const DEEPEST_CALL: usize = 200;

    fn new(ast: &'a Ast, inference: Inference<'a>) -> Self {
        let facts = Facts { store: Store::default(), instances: Vec::new() };
        let mut flow =
            Flow { ast, inference, facts, known: FxHashMap::default(), queue: VecDeque::new(), current: 0, depth: 0 };
        flow.add_instance(TOP_LEVEL, Substitution::default());
        flow
    }

    /// Analyses `root` and all that it reaches, until nothing widens.
    fn settle(mut self, root: InstanceId) -> Checked<Facts> {
        self.queue.push_back(root);
        while let Some(instance) = self.queue.pop_front() {
            self.run(instance);
            no_errors(self.inference.reporter)?;
            for stale in self.facts.store.stale.drain(..) {
                if !std::mem::replace(&mut self.facts.instances[stale].is_queued, true) {
                    self.queue.push_back(stale);
                }
            }
        }
        Ok(self.facts)
    }

    fn add_instance(&mut self, id: FunctionId, mut substitution: Substitution) -> InstanceId {
        let (function, store) = (&self.ast.functions[id], &mut self.facts.store);
        let (variables, result) = (store.add_cells(function.variables.len()), store.add_cells(1));
        let Inference { types, typings, .. } = &mut self.inference;
        let unset = function.variables.iter().enumerate().filter(|(_, variable)| variable.needs_default);
        let unset = unset.map(|(index, _)| (variables + index, typings[id].variables[index]));
        let omits_result = function.may_omit_result || !function.returns_value;
        for (cell, ty) in unset.chain(omits_result.then_some((result, typings[id].result))) {
            let ty = types.copy(ty, &mut substitution);
            let default = match types.head(ty) {
                Head::Nothing => Value::Nothing,
                Head::Bool => Value::Bool,
                Head::Num => Value::Whole,
                Head::List => Value::List(store.add_object(None, 1)),
                _ => Value::Null,
            };
            store.write(cell, default);
        }
        let (values, plans) = (vec![Value::Never; function.exprs.len()], vec![Plan::Plain; function.exprs.len()]);
        self.facts.instances.push(Instance {
            function: id,
            variables,
            result,
            values,
            plans,
            substitution,
            is_queued: true,
        });
        self.facts.instances.len() - 1
    }

    fn run(&mut self, instance: InstanceId) {
        let caller = std::mem::replace(&mut self.current, instance);
        self.instance().is_queued = false;
        self.block(&self.function().body);
        self.current = caller;
    }

    fn instance(&mut self) -> &mut Instance {
        &mut self.facts.instances[self.current]
    }

    fn function(&self) -> &'a Function {
        &self.ast.functions[self.facts.instances[self.current].function]
    }

    fn type_of(&mut self, id: ExprId) -> Type {
        let instance = &mut self.facts.instances[self.current];
        self.inference.types.copy(self.inference.typings[instance.function].exprs[id], &mut instance.substitution)
    }

    fn read(&mut self, cell: CellId) -> Value {
        self.facts.store.read(cell, self.current)
    }

    fn set(&mut self, variable: ExprId, value: Value) -> CellId {
        let cell = self.facts.variable(self.current, self.function().exprs[variable].meaning);
        self.facts.store.write(cell, value);
        cell
    }

    fn block(&mut self, block: &Block) {
        self.depth += 1;
        block.iter().for_each(|stmt| self.stmt(stmt));
        self.depth -= 1;
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Expr(expr) => _ = self.expr(*expr),
            Stmt::If { arms, otherwise } => {
                for (condition, body) in arms {
                    self.expr(*condition);
                    self.block(body);
                }
                self.block(otherwise);
            }
            Stmt::While { condition, body } => {
                self.expr(*condition);
                self.block(body);
            }
            Stmt::Count { variable, start, end, body } => {
                let (start, _) = (self.expr(*start), self.expr(*end));
                self.set(*variable, start);
                self.block(body);
            }
            Stmt::Each { variable, collection, body } => {
                let collection = self.expr(*collection);
                let element = self.element(collection);
                self.set(*variable, element);
                self.block(body);
            }
            Stmt::Return(Some(value)) => {
                let (value, result) = (self.expr(*value), self.instance().result);
                self.facts.store.write(result, value);
            }
            Stmt::Break | Stmt::Continue | Stmt::Return(None) => {}
        }
    }

    fn expr(&mut self, id: ExprId) -> Value {
        let expr = &self.function().exprs[id];
        self.depth += 1;
        let operands: Vec<Value> = expr.operands.iter().map(|&operand| self.expr(operand)).collect();
        if let plan @ Plan::Call(_) = &mut self.instance().plans[id] {
            *plan = Plan::Plain;
        }
        let value = match expr.op {
            Op::And | Op::Or => Value::Bool,
            _ if operands.contains(&Value::Never) => Value::Never,
            _ => self.operation(id, expr, &operands),
        };
        self.depth -= 1;
        self.instance().values[id] = value;
        value
    }

    fn operation(&mut self, id: ExprId, expr: &Expr, operands: &[Value]) -> Value {
        match (&expr.op, operands) {
            (Op::Bool(_) | Op::Not | Op::And | Op::Or, _) => Value::Bool,
            (Op::Whole(_), _) => Value::Whole,
            (Op::Floating(_), _) => Value::Floating,
            (Op::Char(_) | Op::String(_), _) => Value::Text,
            (Op::Null, _) => Value::Null,
            (Op::Print, _) => Value::Nothing,
            (Op::List, _) => Value::List(self.allocate(id, None, operands)),
            (Op::Get(_), _) => self.read(self.facts.variable(self.current, expr.meaning)),
            (Op::Set(_), _) => {
                let cell = self.set(id, operands[0]);
                self.read(cell)
            }
            (Op::Item, _) => self.element(operands[0]),
            (Op::SetItem, &[Value::List(list), _, value]) => self.store_part(list, 0, value),
            (Op::Field(name) | Op::SetField(name), &[Value::Record(record), ref value @ ..]) => {
                let field = self.ast.classes[self.facts.store.class(record)].field(name.symbol);
                self.store_part(
                    record,
                    field.expect("fields are checked"),
                    value.first().copied().unwrap_or(Value::Never),
                )
            }
            (Op::SetItem | Op::Field(_) | Op::SetField(_), _) => Value::Never,
            (Op::Slice { .. }, &[list @ Value::List(_), ..]) => list,
            (Op::Call(_), _) => match expr.meaning {
                Meaning::Call(Callee::Function(function)) => self.call(id, function, operands),
                Meaning::Call(Callee::Class(class)) => Value::Record(self.allocate(id, Some(class), operands)),
                Meaning::Call(Callee::Builtin(builtin)) => self.builtin(id, builtin, operands),
                Meaning::Call(Callee::Host(host)) => match self.instance().values[id] {
                    Value::Never => self.facts.store.add_plain(self.ast.hosts[&host].signature.result),
                    known => known,
                },
                _ => unreachable!("every call is resolved"),
            },
            (Op::Negate, _) => operands[0],
            (Op::Arithmetic(_), &[Value::List(list), added]) => self.add_to_list(id, list, added),
            (Op::Arithmetic(_), &[left, right]) if left.is_num() => left.with(right),
            (Op::Arithmetic(_) | Op::Slice { .. }, _) => Value::Text,
            (Op::Power, _) => self.power(id, operands),
            (Op::Compare(_) | Op::Is, _) => {
                self.facts.store.merge(operands[0], operands[1]);
                Value::Bool
            }
        }
    }

    fn element(&mut self, collection: Value) -> Value {
        match collection {
            Value::List(list) => self.read(self.facts.store.part(list, 0)),
            Value::Text | Value::TextOrNull => Value::Text,
            _ => Value::Never,
        }
    }

    /// Gives all that the part can hold.
    fn store_part(&mut self, object: ObjectId, index: usize, value: Value) -> Value {
        self.facts.store.write(self.facts.store.part(object, index), value);
        self.read(self.facts.store.part(object, index))
    }

    fn allocate(&mut self, id: ExprId, class: Option<ClassId>, parts: &[Value]) -> ObjectId {
        let object = match self.instance().plans[id] {
            Plan::Allocate(object) => object,
            _ => self.facts.store.add_object(class, class.map_or(1, |_| parts.len())),
        };
        self.instance().plans[id] = Plan::Allocate(object);
        for (index, &part) in parts.iter().enumerate() {
            self.facts.store.write(self.facts.store.part(object, class.map_or(0, |_| index)), part);
        }
        object
    }

    fn add_to_list(&mut self, id: ExprId, list: ObjectId, added: Value) -> Value {
        let [depth, added_depth] = [0, 1].map(|side| {
            let ty = self.type_of(self.function().exprs[id].operands[side]);
            self.inference.types.innermost(ty).0
        });
        if depth == added_depth {
            self.instance().plans[id] = Plan::JoinLists;
            self.facts.store.merge(Value::List(list), added);
        } else {
            self.store_part(list, 0, added);
        }
        Value::List(list)
    }

    fn power(&mut self, id: ExprId, operands: &[Value]) -> Value {
        let exprs = &self.function().exprs;
        let is_natural = matches!(exprs[exprs[id].operands[1]].op, Op::Whole(0..));
        let is_fraction = matches!(exprs[exprs[id].operands[1]].op, Op::Whole(..0));
        let helper = match operands[0].with(operands[1]) {
            Value::Floating if is_natural => return Value::Floating,
            Value::Whole if is_natural => "_whole_power",
            kind if kind == Value::Floating || is_fraction => "_floating_power",
            _ => "_power",
        };
        self.call_core(id, helper, operands)
    }

    fn builtin(&mut self, id: ExprId, builtin: Builtin, operands: &[Value]) -> Value {
        use Builtin as B;
        match (builtin, operands) {
            (B::Insert | B::Push, &[Value::List(list), .., value]) => self.store_part(list, 0, value),
            (B::Remove | B::Pop | B::Dequeue, _) => self.element(operands[0]),
            (B::Sort, _) => match self.element(operands[0]) {
                Value::Mixed | Value::TextOrNull | Value::Null => self.call_core(id, "_merge_sort", operands),
                _ => Value::Nothing,
            },
            (B::ToList, &[Value::Record(record)]) => {
                let function = self.ast.to_list_of(self.facts.store.class(record));
                self.call(id, function.expect("the class is checked"), operands)
            }
            (B::Length, &[Value::Record(record)]) => {
                let size = self.ast.size_field(self.facts.store.class(record));
                self.read(self.facts.store.part(record, size.expect("the class is checked")))
            }
            (B::Insert | B::Push | B::ToList, _) => Value::Never,
            (B::Length | B::Whole | B::ReadWhole, _) => Value::Whole,
            (B::Sqrt | B::Pow | B::ReadFloating, _) => Value::Floating,
            (B::Text | B::Input | B::Trim, _) => Value::Text,
            (B::IsWhole | B::SpellsWhole | B::SpellsFloating, _) => Value::Bool,
            (B::Fail, _) => Value::Nothing,
        }
    }

    fn call_core(&mut self, id: ExprId, name: &str, arguments: &[Value]) -> Value {
        self.call(id, self.ast.function_named(Module::CORE, name).expect("the core library has it"), arguments)
    }

    /// The kinds of the arguments, and of the elements of those that are lists.
    fn kinds(&mut self, arguments: &[Value]) -> Vec<Discriminant<Value>> {
        let mut kinds = Vec::new();
        for mut value in arguments.iter().copied() {
            while let Value::List(_) = value {
                value = self.element(value);
            }
            kinds.push(discriminant(&value));
        }
        kinds
    }

    fn call(&mut self, id: ExprId, function: FunctionId, arguments: &[Value]) -> Value {
        let expr = &self.function().exprs[id];
        let signature: Vec<Type> = expr.operands.iter().chain([&id]).map(|&part| self.type_of(part)).collect();
        let key = (function, self.inference.types.fingerprint(signature.clone()), self.kinds(arguments));
        let known = self.known.get(&key).copied();
        if let (None, Err(limit)) = (known, Limit::Instances.check(self.known.len() + 1)) {
            self.inference.reporter.report(limit.diagnostic(expr.span));
            return Value::Never;
        }
        let callee = known.unwrap_or_else(|| {
            let substitution = self.inference.specialize(function, &signature, expr.span);
            let callee = self.add_instance(function, substitution);
            self.known.insert(key, callee);
            callee
        });
        self.instance().plans[id] = Plan::Call(callee);
        for (cell, &argument) in (self.facts.instances[callee].variables..).zip(arguments) {
            self.facts.store.write(cell, argument);
        }
        match known {
            None if self.depth < Self::DEEPEST_CALL => self.run(callee),
            None => self.queue.push_back(callee),
            Some(_) => {}
        }
        self.read(self.facts.instances[callee].result)
    }
}
