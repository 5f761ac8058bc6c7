//! Functions, their parameters, and the top level of a file.

use std::rc::Rc;

use fourge_ir::{Block, Comparison, Expr, ExprKind, FuncId, LocalId, Place, Span, Stmt, Traits, Type, TypeKind};

use super::build::{boxed, compare, local, node, none, store, when};
use super::{Context, Heading, Lowerer};
use crate::ast::{self, ScopeId};
use crate::loader::File;
use crate::resolver::{Home, Role};

impl Lowerer<'_, '_> {
    pub(super) fn top_level(&mut self, file: &Rc<File>) {
        let span = file.source.opening();
        let extra_results = file.ast.scopes[ScopeId::FILE.0].extra_results;
        let heading = Heading { synthetic: false, extra_results, ..Heading::synthetic("<top level>", span, Type::DYN) };
        let id = self.function_id(file.id, ScopeId::FILE);
        self.context = Context { file: file.clone(), scope: ScopeId::FILE, caller: file.id, site: None };
        self.define(id, heading, |lowerer| {
            let mut body = lowerer.open_scope(&[], span);
            body.extend(if file.role == Role::Input {
                lowerer.input(&file.ast.body)
            } else {
                lowerer.block(&file.ast.body)
            });
            let exports = if file.role == Role::Imported { lowerer.exports(span) } else { none(span) };
            lowerer.give(vec![exports], &mut body);
            body
        });
    }

    /// The value of a `fun`. If `is_shared`, one value serves every time that it runs, unless it captures variables.
    pub(super) fn closure(&mut self, function: &ast::Function, is_shared: bool) -> Expr {
        let id = self.function_id(self.context.file.id, function.scope);
        let captures = self.function(id, function);
        let kind = match captures[..] {
            [] if is_shared => ExprKind::Function(id),
            _ => ExprKind::Closure { function: id, captures },
        };
        self.function_value(kind, function.params.len(), function.name.span)
    }

    pub(super) fn function_value(&mut self, kind: ExprKind, param_count: usize, span: Span) -> Expr {
        let ty =
            self.program().types.intern(TypeKind::Func { params: vec![Type::DYN; param_count], result: Type::DYN });
        boxed(node(kind, ty, span))
    }

    /// Gives the locals that it captures.
    pub(super) fn function(&mut self, id: FuncId, function: &ast::Function) -> Vec<LocalId> {
        let (span, is_built_in) = (function.name.span, self.context.file.role == Role::Library);
        let heading = Heading {
            name: self.text(function.name.symbol).into(),
            span,
            synthetic: is_built_in,
            traits: Traits { is_variadic: function.is_variadic, is_built_in },
            param_count: function.params.len(),
            extra_results: self.context.file.ast.scopes[function.scope.0].extra_results,
            result: Type::DYN,
        };
        self.in_context(Context { scope: function.scope, site: None, ..self.context.clone() }, |lowerer| {
            lowerer.define(id, heading, |lowerer| {
                let params: Vec<_> = function.params.iter().map(|param| lowerer.param_local(param)).collect();
                let mut body = lowerer.bind_parameters(function, &params);
                body.extend(lowerer.block(&function.body));
                lowerer.give(vec![none(span)], &mut body);
                body
            })
        })
    }

    pub(super) fn param_local(&mut self, param: &ast::Param) -> LocalId {
        let name = self.text(param.name.symbol).into();
        self.frame().add_local(name, Type::DYN)
    }

    /// Opens the function's scope, with the arguments in those locals.
    pub(super) fn bind_parameters(&mut self, function: &ast::Function, args: &[LocalId]) -> Block {
        let mut block = self.open_scope(args, function.name.span);
        for (index, (param, &arg)) in function.params.iter().zip(args).enumerate().rev() {
            let span = self.at(param.name.span);
            if let Some(default) = &param.default {
                let is_none = compare(Comparison::Equal, local(arg, span), none(span), span);
                block.push(when(is_none, vec![store(Place::Local(arg), self.value(default))]));
            }
            if let Some(assertion) = &param.assertion {
                block.extend(self.assertion(assertion, arg, param.name));
            }
            if self.home(self.own_variable(param.name.symbol)) != Home::Parameter(index) {
                block.push(Stmt::Expr(self.assign_variable(param.name.symbol, local(arg, span))));
            }
        }
        block
    }
}
