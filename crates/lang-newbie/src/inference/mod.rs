//! Hindley-Milner inference, with constraints for the operations that suit several types.
//!
//! Functions that call each other are inferred as a group, just before the top level first needs one of them. What a
//! group leaves open, unknown types and constraints alike, is copied for each call.

mod constraints;
mod expressions;
mod mismatch;

use std::mem::replace;
use std::rc::Rc;

use fourge_source::{SourceFile, Span};
use fourge_syntax::{Checked, Limit, Reporter};

use self::constraints::{Constraint, Need};
use self::mismatch::Site;
use crate::ast::*;
use crate::no_errors;
use crate::types::{Head, Substitution, Type, Types};

#[derive(Default)]
pub struct Typing {
    pub variables: Vec<Type>,
    pub exprs: Vec<Type>,
    pub result: Type,
    /// What each call must meet. There is none until the function's group is done.
    constraints: Option<Rc<[Constraint]>>,
    /// When the search for groups reached it.
    order: Option<usize>,
}

pub struct Inference<'a> {
    ast: &'a Ast,
    file: &'a SourceFile,
    pub reporter: &'a mut Reporter,
    pub types: Types,
    pub typings: Vec<Typing>,
    /// One that is met, or has become part of a function's typing, leaves a gap.
    constraints: Vec<Option<Constraint>>,
    current: FunctionId,
    /// Reached by the search, but in no finished group.
    ungrouped: Vec<FunctionId>,
}

impl<'a> Inference<'a> {
    pub fn of_program(ast: &'a Ast, file: &'a SourceFile, reporter: &'a mut Reporter) -> Checked<Self> {
        let mut inference = Inference {
            ast,
            file,
            reporter,
            types: Types::default(),
            typings: ast.functions.iter().map(|_| Typing::default()).collect(),
            constraints: Vec::new(),
            current: TOP_LEVEL,
            ungrouped: Vec::new(),
        };
        inference.types.at_top_level = true;
        inference.declare(TOP_LEVEL);
        // A constraint may choose one of these at any moment, so they must be ready.
        (0..ast.classes.len()).filter_map(|class| ast.to_list_of(class)).for_each(|id| inference.require(id));
        inference.block(&ast.functions[TOP_LEVEL].body);
        let users = (1..ast.functions.len()).filter(|&id| ast.functions[id].module == Module::USER);
        users.clone().for_each(|id| inference.require(id));
        inference.settle(0);
        // A call gives the more exact report, so this is left for the functions that have none.
        no_errors(inference.reporter)?;
        for id in users {
            let open = inference.typings[id].constraints.clone().unwrap_or_default();
            inference.check_additions(&open);
        }
        no_errors(inference.reporter).map(|()| inference)
    }

    /// The types inside a function, when it has these parameter types and then this result type.
    pub fn specialize(&mut self, function: FunctionId, signature: &[Type], call: Span) -> Substitution {
        self.require(function);
        let first = self.constraints.len();
        let (own, substitution) = self.instantiate(function, call);
        let Function { name, params, .. } = &self.ast.functions[function];
        let arguments =
            params.iter().map(|param| Site::Argument { function: name, param: &self.ast.names[param.symbol] });
        for ((&own, &given), site) in own.iter().zip(signature).zip(arguments.chain([Site::Gives(name)])) {
            self.expect(given, own, call, site);
        }
        self.settle(first);
        substitution
    }

    /// For a type that is still unknown.
    pub fn must_allow_null(&mut self, ty: Type) -> bool {
        let root = self.types.root(ty);
        let mut nulls = self.constraints.iter().flatten().filter(|constraint| matches!(constraint.need, Need::Null));
        nulls.any(|constraint| self.types.root(constraint.subject) == root)
    }

    fn require(&mut self, function: FunctionId) {
        if self.typings[function].order.is_none() {
            self.search(function);
        }
    }

    /// Tarjan's search for strongly connected components. Gives the earliest ungrouped function that `id` reaches.
    fn search(&mut self, id: FunctionId) -> usize {
        let order = self.ungrouped.len();
        self.typings[id].order = Some(order);
        self.ungrouped.push(id);
        let mut earliest = order;
        for &callee in &self.ast.functions[id].calls {
            match self.typings[callee] {
                Typing { order: None, .. } => earliest = earliest.min(self.search(callee)),
                Typing { order: Some(order), constraints: None, .. } => earliest = earliest.min(order),
                _ => {}
            }
        }
        if earliest == order {
            let group = self.ungrouped.split_off(order);
            self.group(&group);
        }
        earliest
    }

    fn group(&mut self, group: &[FunctionId]) {
        let (first, outer) = (self.constraints.len(), self.current);
        let at_top_level = replace(&mut self.types.at_top_level, false);
        group.iter().for_each(|&id| self.declare(id));
        for &id in group {
            self.current = id;
            self.block(&self.ast.functions[id].body);
        }
        let mut open = self.generalize(first);
        if let Err(limit) = Limit::Variables.check(open.len()) {
            self.reporter.report(limit.diagnostic(self.ast.functions[group[0]].span));
            open.clear();
        }
        let open: Rc<[Constraint]> = open.into();
        group.iter().for_each(|&id| self.typings[id].constraints = Some(open.clone()));
        (self.current, self.types.at_top_level) = (outer, at_top_level);
    }

    fn declare(&mut self, id: FunctionId) {
        let (function, typing) = (&self.ast.functions[id], &mut self.typings[id]);
        typing.variables =
            function.variables.iter().map(|variable| self.types.simple(Head::Unknown, variable.name.span)).collect();
        typing.result =
            self.types.simple(if function.returns_value { Head::Unknown } else { Head::Nothing }, function.span);
        typing.exprs = vec![typing.result; function.exprs.len()];
    }

    /// The types of the parameters and then of the result, for one call. Inside its own group a function has one type.
    fn instantiate(&mut self, id: FunctionId, call: Span) -> (Vec<Type>, Substitution) {
        let (typing, mut substitution) = (&self.typings[id], Substitution::default());
        let mut signature = typing.variables[..self.ast.functions[id].params.len()].to_vec();
        signature.push(typing.result);
        if let Some(constraints) = typing.constraints.clone() {
            signature.iter_mut().for_each(|ty| *ty = self.types.copy(*ty, &mut substitution));
            for constraint in constraints.iter() {
                let [subject, other] =
                    [constraint.subject, constraint.other].map(|ty| self.types.copy(ty, &mut substitution));
                self.impose(Constraint { subject, other, call: Some(call), ..*constraint });
            }
            if let Err(limit) = Limit::Instances.check(substitution.len()) {
                self.reporter.report(limit.diagnostic(call));
                signature.iter_mut().for_each(|ty| *ty = self.types.simple(Head::Unknown, call));
            }
        }
        (signature, substitution)
    }

    fn function(&self) -> &'a Function {
        &self.ast.functions[self.current]
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Expr(expr) => _ = self.expr(*expr),
            Stmt::If { arms, otherwise } => {
                for (condition, body) in arms {
                    self.operand(*condition, Head::Bool, Site::Condition);
                    self.block(body);
                }
                self.block(otherwise);
            }
            Stmt::While { condition, body } => {
                self.operand(*condition, Head::Bool, Site::Condition);
                self.block(body);
            }
            Stmt::Count { variable, start, end, body } => {
                for bound in [start, end, variable] {
                    self.operand(*bound, Head::Num, Site::Bound);
                }
                self.block(body);
            }
            Stmt::Each { variable, collection, body } => {
                let (subject, element) = (self.value(*collection), self.value(*variable));
                self.need(Need::Elements, subject, element, self.function().exprs[*collection].span);
                self.block(body);
            }
            Stmt::Return(Some(value)) => {
                let (ty, function) = (self.value(*value), self.function());
                self.expect(
                    ty,
                    self.typings[self.current].result,
                    function.exprs[*value].span,
                    Site::Result(&function.name),
                );
            }
            Stmt::Break | Stmt::Continue | Stmt::Return(None) => {}
        }
    }
}
