//! The library, of which only what a program refers to is lowered.

use std::rc::Rc;

use fourge_ir::{Block, Builtin, Expr, ExprKind, ForeignId, Shape, Span, Stmt, Type};
use fourge_syntax::Symbol;

use super::build::{boxed, failure, global, join, node, none, sequence, string, unboxed};
use super::calls::{Arguments, Call, Callee, call_directly};
use super::{Constant, Context, Heading, Lowerer};
use crate::ast::{self, ExprKind as Syntax, ScopeId, StmtKind};
use crate::library::{Part, is_private};
use crate::loader::{File, FileId};
use crate::resolver::{IMPORT, Role};

/// The functions whose names start so are written anew for each file that calls them.
const ASKS_FOR_CALLER: &str = "getCurrentScript";

/// What a name means when no variable answers to it.
pub(super) enum Item {
    Function(Rc<File>, Rc<ast::Function>),
    Definition(Rc<File>, Symbol),
    Module(Part),
    Import,
    Host(ForeignId),
}

impl Lowerer<'_, '_> {
    fn part(&mut self, part: Part) -> Option<Rc<File>> {
        let loaded = self.loader.library(part);
        loaded.map_err(|errors| errors.into_iter().for_each(|error| _ = self.reporter.report(error))).ok()
    }

    pub(super) fn built_in(&mut self, name: Symbol) -> Option<Item> {
        let in_library = self.context.file.role == Role::Library;
        if let Some(own) = item_of(&self.context.file, name) {
            return Some(own);
        }
        match self.text(name) {
            IMPORT if !in_library => Some(Item::Import),
            text if !in_library && let Some(host) = self.loader.workspace.program.host_function(text) => {
                Some(Item::Host(host))
            }
            text if let Some(module) = Part::module(text) => Some(Item::Module(module)),
            text if is_private(text) && !in_library => None,
            _ => item_of(&self.part(Part::GLOBALS)?, name),
        }
    }

    /// The name that the expression is, if no variable can answer to it.
    pub(super) fn unshadowed(&self, expr: &ast::Expr) -> Option<Symbol> {
        let Syntax::Name(name, read) = expr.kind else { return None };
        self.context.file.resolution[read].candidates.is_empty().then_some(name.symbol)
    }

    pub(super) fn item_named_by(&mut self, expr: &ast::Expr) -> Option<Item> {
        match &expr.kind {
            Syntax::Index(container, key) => self.module_member(container, key),
            _ => self.built_in(self.unshadowed(expr)?),
        }
    }

    pub(super) fn module_member(&mut self, container: &ast::Expr, key: &ast::Expr) -> Option<Item> {
        let Syntax::Str(name) = &key.kind else { return None };
        let Item::Module(module) = self.built_in(self.unshadowed(container)?)? else { return None };
        let file = self.part(module).filter(|_| !is_private(name))?;
        item_of(&file, self.loader.names.get(name)?)
    }

    pub(super) fn item_value(&mut self, item: Item, span: Span) -> Expr {
        let callee = match item {
            Item::Function(file, function) => self.library_function(&file, &function, FileId::ROOT),
            Item::Import => self.importer(span),
            Item::Host(host) => self.host_adapter(host, span),
            Item::Definition(file, name) => return self.definition(&file, name, span),
            Item::Module(module) => {
                let make = |lowerer: &mut Self| lowerer.module(module, span);
                return self.constant(Constant::Module(module), module.name().into(), span, make);
            }
        };
        self.function_value(ExprKind::Function(callee.id), callee.param_count, span)
    }

    fn definition(&mut self, file: &Rc<File>, name: Symbol, span: Span) -> Expr {
        let StmtKind::Expr(ast::Expr { kind: Syntax::Assign { value, .. }, .. }) =
            &file.ast.body[file.definitions[&name]].kind
        else {
            unreachable!("a definition is an assignment");
        };
        let context = Context { file: file.clone(), scope: ScopeId::FILE, caller: FileId::ROOT, site: Some(span) };
        self.in_context(context, |lowerer| match value.kind {
            Syntax::Int(_) | Syntax::Float(_) | Syntax::Str(_) | Syntax::Name(..) => lowerer.expr(value),
            _ => lowerer
                .constant(Constant::Definition(file.id, name), lowerer.text(name).into(), span, |it| it.value(value)),
        })
    }

    fn module(&mut self, module: Part, span: Span) -> Expr {
        let mut entries = Vec::new();
        for name in module.public_names() {
            let member = self.part(module).and_then(|file| item_of(&file, self.loader.names.get(name)?));
            entries.extend(member.map(|it| (boxed(string(name, span)), boxed(self.item_value(it, span)))));
        }
        self.call_private("_module", vec![node(ExprKind::Dict(entries), Type::DYN, span)], span)
    }

    /// Reads a global that gets its value before the program starts.
    fn constant(&mut self, key: Constant, name: String, span: Span, value: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if !self.constants.contains_key(&key) {
            let heading = Heading::synthetic(&name, span, Type::UNIT);
            let (id, initialiser) = (self.new_global(name, Type::DYN, true), self.reserve_function());
            self.constants.insert(key, id);
            self.define(initialiser, heading, |lowerer| vec![Stmt::InitGlobal(id, boxed(value(lowerer)))]);
            self.initialisers.push(initialiser);
        }
        global(self.constants[&key], span)
    }

    fn library_function(&mut self, file: &Rc<File>, function: &ast::Function, caller: FileId) -> Callee {
        let caller = if self.text(function.name.symbol).starts_with(ASKS_FOR_CALLER) { caller } else { FileId::ROOT };
        let key = (file.id, function.scope, caller);
        if !self.functions.contains_key(&key) {
            let id = self.reserve_function();
            self.functions.insert(key, id);
            let context = Context { file: file.clone(), scope: ScopeId::FILE, caller, site: None };
            self.in_context(context, |lowerer| lowerer.function(id, function));
        }
        let ast::Scope { param_count, extra_results, .. } = file.ast.scopes[function.scope.0];
        Callee { id: self.functions[&key], param_count, extra_results }
    }

    /// The arguments are plain.
    pub(super) fn call_library(
        &mut self,
        file: &Rc<File>,
        function: &ast::Function,
        mut args: Arguments,
        span: Span,
    ) -> Call {
        if function.is_variadic {
            // The two commonest need no list.
            match self.text(function.name.symbol) {
                "print" => return Call::single(self.print(args, span)),
                "cat" => return Call::single(cat(args, span)),
                _ => args.gather(span),
            }
        }
        if self.can_inline(file, function) {
            return Call::single(self.inline(file, function, args, span));
        }
        call_directly(self.library_function(file, function, self.context.caller), args, span)
    }

    fn print(&mut self, Arguments { values, mut before }: Arguments, span: Span) -> Expr {
        before.extend(values.into_iter().map(|value| Stmt::Expr(self.call_private("_show", vec![value], span))));
        sequence(before, none(span))
    }

    /// Calls a function that stands behind a piece of syntax. The arguments run from left to right.
    pub(super) fn call_private(&mut self, name: &str, mut values: Vec<Expr>, span: Span) -> Expr {
        let item = self.part(Part::GLOBALS).and_then(|file| item_of(&file, self.loader.names.get(name)?));
        let Some(Item::Function(file, function)) = item else {
            return failure(&format!("the library has no function `{name}`"), span);
        };
        let mut before = Block::new();
        values.iter_mut().for_each(|value| self.hold(value, &mut before));
        let call = self.call_library(&file, &function, Arguments { values, before }, span);
        self.first_result(call)
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, args: &[ast::Expr], span: Span) -> Expr {
        let args: Vec<_> = args.iter().map(|arg| self.expr(arg)).collect();
        let number = if args.first().is_some_and(|first| first.ty == Type::INT) { Type::INT } else { Type::FLOAT };
        let types: Option<Vec<_>> = builtin.params().iter().map(|&shape| type_of(shape, number)).collect();
        let (Some(types), Some(result)) = (types, type_of(builtin.result(), number)) else {
            self.reporter.error(span, format!("`@{}` does not work on dynamic values", builtin.name()));
            return none(span);
        };
        let args = args.into_iter().zip(types).map(|(arg, ty)| match ty {
            Type::DYN => boxed(arg),
            _ => unboxed(arg, ty, span),
        });
        let call = node(ExprKind::Builtin(builtin, args.collect()), result, span);
        if result == Type::UNIT { sequence(vec![Stmt::Expr(call)], none(span)) } else { call }
    }
}

fn cat(Arguments { values, before }: Arguments, span: Span) -> Expr {
    let parts = values.into_iter().map(|value| unboxed(value, Type::STR, span));
    sequence(before, parts.reduce(join).unwrap_or_else(|| string("", span)))
}

fn item_of(file: &Rc<File>, name: Symbol) -> Option<Item> {
    Some(match &file.ast.body[*file.definitions.get(&name)?].kind {
        StmtKind::Fun(function) => Item::Function(file.clone(), function.clone()),
        _ => Item::Definition(file.clone(), name),
    })
}

fn type_of(shape: Shape, number: Type) -> Option<Type> {
    Some(match shape {
        Shape::Unit => Type::UNIT,
        Shape::Bool => Type::BOOL,
        Shape::Int => Type::INT,
        Shape::Float => Type::FLOAT,
        Shape::Str => Type::STR,
        Shape::Number => number,
        Shape::Dyn | Shape::Sized | Shape::Item | Shape::List | Shape::Any => Type::DYN,
        Shape::Dyns => Type::DYN_LIST,
        Shape::Aggregate | Shape::Key | Shape::Lists | Shape::Keys | Shape::Ints | Shape::Strs | Shape::Dict => {
            return None;
        }
    })
}
