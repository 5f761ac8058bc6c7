//! Input at the prompt.
//!
//! All inputs share one namespace, in which a definition replaces an earlier one. A function is to use the current
//! meaning of each name and still call directly, so after a definition its code is forgotten, and lowered again when
//! it is next needed.

use std::mem::take;

use fourge_ir::{self as ir, Builtin, FuncId, Place, Type};
use fourge_syntax::{Checked, Symbol};
use rustc_hash::FxHashSet;

use super::builtins::effect;
use super::entry::TOP_LEVEL;
use super::functions::Context;
use super::namespaces::{Bindings, Namespace, Rank, Value};
use super::{Checker, FunctionId, Member, builtin, node, type_of};
use crate::ast::{Block, Expr, ExprKind, Intrinsic, Operator, Stmt, Variable};
use crate::loader::ModuleId;

#[derive(Clone)]
pub struct Session {
    /// The input that has the namespace now.
    latest: ModuleId,
    /// The variables that it declares, in order.
    declared: Vec<Declared>,
}

#[derive(Clone)]
struct Declared {
    symbol: Symbol,
    /// Where its statement ends.
    end: u32,
    /// What the name meant before.
    replaced: Option<Bindings<Value>>,
}

impl Checker<'_> {
    pub(super) fn is_input(&self, module: ModuleId) -> bool {
        self.modules[module.0].ast.statements.is_some()
    }

    /// The module that has this one's namespace.
    pub(super) fn home(&self, module: ModuleId) -> ModuleId {
        self.definitions.session.as_ref().filter(|_| self.is_input(module)).map_or(module, |session| session.latest)
    }

    /// Takes the namespace over for the current module.
    pub(super) fn resume_session(&mut self) -> Namespace {
        let earlier = self.definitions.session.replace(Session { latest: self.module, declared: Vec::new() });
        let mut namespace = earlier.map(|it| take(&mut self.definitions.namespaces[it.latest.0])).unwrap_or_default();
        let types = namespace.types.values_mut().flatten().map(|binding| &mut binding.rank);
        let values = namespace.values.values_mut().flatten().map(|binding| &mut binding.rank);
        types.chain(values).for_each(|rank| *rank = Rank::Earlier.min(*rank));
        namespace
    }

    /// Brings the earlier inputs' functions up to date, once this one's imports and classes are bound.
    pub(super) fn rebind_session(&mut self) {
        let (input, ast) = (self.module, self.ast);
        if ast.imports.is_empty() && ast.classes.is_empty() && ast.functions.is_empty() {
            return;
        }
        self.forget_session_code();
        for id in (0..self.definitions.functions.len()).map(FunctionId) {
            let function = self.function(id);
            if self.is_input(function.module) && function.receiver.is_none() && function.variable.is_none() {
                self.enter_module(function.module);
                if let Ok((params, result)) = self.resolve_signature(self.syntax_of(id)) {
                    let function = &mut self.definitions.functions[id.0];
                    (function.params, function.result) = (params, result);
                }
            }
        }
        self.enter_module(input);
    }

    /// The methods of a class that has been replaced stay as they are, for the objects that there still are.
    pub(super) fn forget_session_code(&mut self) {
        let Some(namespace) = self.session_namespace() else { return };
        let classes: FxHashSet<_> =
            namespace.types.values().flatten().filter_map(|binding| binding.item.ok()).collect();
        let mut instances = take(&mut self.definitions.instance_ids);
        instances.retain(|&(id, _), _| {
            let function = self.function(id);
            !self.is_input(function.module) || function.receiver.is_some_and(|class| !classes.contains(&class))
        });
        self.definitions.instance_ids = instances;
    }

    pub(super) fn input_statements(&mut self, statements: Block) -> ir::Block {
        self.context = Context { name: TOP_LEVEL.into(), ..Context::default() };
        let lowered = self.ast[statements].iter().map(|statement| match *statement {
            Stmt::Declare(variable) => self.declare_in_session(variable),
            Stmt::Expr(expr) => self.show(&self.ast[expr]),
            _ => self.statement(statement),
        });
        lowered.flatten().collect()
    }

    fn show(&mut self, expr: &Expr) -> Checked<ir::Stmt> {
        let assigns = matches!(expr.kind, ExprKind::Binary { operator: Operator::Assign | Operator::Update(_), .. });
        let value = self.expr(expr, None)?;
        Ok(effect(if assigns || value.ty == Type::UNIT {
            value
        } else {
            builtin(Builtin::Print, vec![value], Type::UNIT, expr.span)
        }))
    }

    /// Declaring a variable again with its own type assigns to it.
    fn declare_in_session(&mut self, variable: Variable) -> Checked<ir::Stmt> {
        let (name, declared) = (variable.name, variable.ty.map(|ty| self.resolve_type(ty)));
        let value = self.initial_value(variable, declared);
        let ty = declared.unwrap_or(type_of(&value));
        let id = match self.namespace().values.get(&name.symbol).map(|bindings| bindings[0].item) {
            Some(Ok(Value::Variable(id)))
                if self.variable(id).ty == Some(ty) && self.is_input(self.variable(id).module) =>
            {
                id
            }
            _ => {
                let id = self.add_variable(variable, Some(ty));
                let replaced = self.definitions.namespaces[self.module.0].values.remove(&name.symbol);
                if replaced.is_some() || self.prelude().values.contains_key(&name.symbol) {
                    self.forget_session_code();
                }
                let end = variable.value.map_or(name.span, |value| self.ast[value].span).end;
                self.definitions.session.iter_mut().for_each(|session| {
                    session.declared.push(Declared { symbol: name.symbol, end, replaced: replaced.clone() });
                });
                self.bind_explicitly(name, Ok(Value::Variable(id)), false);
                id
            }
        };
        let store = ir::ExprKind::Assign(Box::new(Place::Global(self.global_of(id, ty?))), Box::new(value?));
        Ok(ir::Stmt::Expr(node(store, ty?, name.span)))
    }

    /// Takes back the latest input's declarations of variables, from the statement at that offset on.
    pub fn undeclare_from(&mut self, offset: u32) {
        let Some(Session { latest, declared }) = &mut self.definitions.session else { return };
        let undone = declared.split_off(declared.partition_point(|declared| declared.end <= offset));
        let values = &mut self.definitions.namespaces[latest.0].values;
        for Declared { symbol, replaced, .. } in undone.iter().rev().cloned() {
            match replaced {
                Some(bindings) => values.insert(symbol, bindings),
                None => values.remove(&symbol),
            };
        }
        if !undone.is_empty() {
            self.forget_session_code();
        }
    }

    fn session_namespace(&self) -> Option<&Namespace> {
        Some(&self.definitions.namespaces[self.definitions.session.as_ref()?.latest.0])
    }

    /// `name` is a function's, or `Class.method`. A generic function has code for the types that it has been used with.
    pub fn session_functions(&mut self, name: &str) -> Vec<FuncId> {
        let mut instances = Vec::new();
        for function in self.session_overloads(name).unwrap_or_default() {
            if self.is_generic(function) {
                instances.extend(
                    self.definitions.instance_ids.iter().filter(|(key, _)| key.0 == function).map(|(_, &id)| id),
                );
            } else {
                instances.push(self.sole_instance(function));
            }
        }
        let code = |instance| match self.function(self.instance(instance).function).intrinsic {
            Some(Intrinsic::Call(function)) => function,
            _ => self.code_of(instance),
        };
        instances.into_iter().map(code).collect()
    }

    fn session_overloads(&mut self, name: &str) -> Option<Vec<FunctionId>> {
        self.enter_module(self.definitions.session.as_ref()?.latest);
        let overloads = match name.split_once('.') {
            None => self.top_level_overloads(self.names.get(name)?)?,
            Some((class, method)) => {
                let class = self.namespace().types.get(&self.names.get(class)?)?[0].item.ok()?;
                let Member::Methods(methods) =
                    &self.definitions.classes[&class].members.get(&self.names.get(method)?)?.0
                else {
                    return None;
                };
                methods.clone().ok()?
            }
        };
        Some(overloads.iter().map(|candidate| candidate.function).collect())
    }

    /// What is in scope, and the members of its classes and objects.
    pub fn session_names(&self) -> Vec<String> {
        let Some(namespace) = self.session_namespace() else { return Vec::new() };
        let classes = namespace.types.iter().map(|(&name, bindings)| (name, bindings[0].item.ok()));
        let values =
            namespace.values.iter().chain(&self.prelude().values).map(|(&name, bindings)| match bindings[0].item {
                Ok(Value::Variable(id)) => (name, self.variable(id).ty.and_then(Result::ok)),
                _ => (name, None),
            });
        let mut names = Vec::new();
        for (name, ty) in classes.chain(values) {
            let (name, class) = (self.spelling(name), ty.and_then(|ty| self.definitions.classes.get(&ty)));
            let members = class.iter().flat_map(|class| class.members.keys());
            names.extend(members.map(|&member| format!("{name}.{}", self.spelling(member))).chain([name.into()]));
        }
        names
    }
}
