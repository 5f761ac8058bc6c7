//! Enters a module's imports, classes, functions and variables in its namespace, for bodies to use in any order.

use fourge_ir::{Export, Field, RecordId, Type};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Name, Reported, Symbol};
use rustc_hash::FxHashSet;

use super::functions::Context;
use super::namespaces::{Binding, Item, Namespace, Rank, Table, Value, bind};
use super::overloads::{Candidate, Overloads};
use super::patterns::Pattern;
use super::types::primitive;
use super::{Checker, Class, Declaration, Function, FunctionId, Member, Members, Params};
use crate::ast::{self, Body, Import};
use crate::library;
use crate::loader::ModuleId;

const OVERLOAD_HINT: &str = "functions can share a name only if their parameters differ in number or type";

impl Checker<'_> {
    /// The modules that it imports are declared already.
    pub(super) fn declare_module(&mut self, module: ModuleId) {
        self.enter_module(module);
        let ast = self.ast;
        let namespace = if ast.statements.is_some() { self.resume_session() } else { Namespace::default() };
        self.definitions.namespaces.push(Namespace { incomplete: ast.truncated || ast.lost_import, ..namespace });
        if !self.is_library(module) {
            self.bind_exports(ModuleId::HOST, Rank::Host, false, self.modules[module.0].file.opening());
        }
        self.declare_imports();
        let records: Vec<_> = ast.classes.iter().map(|class| self.declare_class(class)).collect();
        if ast.statements.is_some() {
            self.rebind_session();
        }
        for (index, (record, ty)) in records.into_iter().enumerate() {
            self.declare_members(index, record, ty);
        }
        for (index, function) in ast.functions.iter().enumerate() {
            let id = self.declare_function(function, Declaration::Function(index), None);
            self.bind_explicitly(function.name, id.map(Value::Function), function.exported);
        }
        for variable in &ast.variables {
            let id = self.declare_variable(variable.variable);
            self.bind_explicitly(variable.variable.name, Ok(Value::Variable(id)), variable.exported);
        }
    }

    pub(super) fn bind_explicitly<T: Item>(&mut self, name: Name, item: Checked<T>, exported: bool) {
        let binding = Binding { item, rank: Rank::Explicit, exported, span: name.span, rival: None };
        let namespace = &mut self.definitions.namespaces[self.module.0];
        if let Err(other) = bind(namespace, name.symbol, binding, &self.definitions.functions) {
            let are_functions = [item, other.item].iter().all(|item| item.is_ok_and(T::is_function));
            let hint = are_functions.then(|| OVERLOAD_HINT.into());
            self.reporter.report(Diagnostic { hint, ..self.duplicate(name, other.span, "module") });
        }
    }

    fn declare_imports(&mut self) {
        let mut wildcards = FxHashSet::default();
        for (import, &source) in self.ast.imports.iter().zip(&self.modules[self.module.0].imported) {
            match (&import.names, source) {
                (Some(names), _) => names.iter().for_each(|&name| self.import_name(import, source, name)),
                (None, Ok(source)) if wildcards.insert((source, import.exported)) => self.import_all(import, source),
                (None, Ok(_)) => {}
                (None, Err(_)) => self.definitions.namespaces[self.module.0].incomplete = true,
            }
        }
    }

    fn import_all(&mut self, import: &Import, source: ModuleId) {
        let rank = if self.is_library(source) { Rank::StandardWildcard } else { Rank::Wildcard };
        self.bind_exports(source, rank, import.exported, import.span);
    }

    fn bind_exports(&mut self, source: ModuleId, rank: Rank, exported: bool, span: Span) {
        fn copy<T: Item>(
            from: &Table<T>,
            to: &mut Namespace,
            (rank, exported, span): (Rank, bool, Span),
            all: &[Function],
        ) {
            for (&symbol, bindings) in from {
                for export in bindings.iter().filter(|binding| binding.exported) {
                    let binding = Binding { rank, exported, span, ..*export };
                    assert!(bind(to, symbol, binding, all).is_ok(), "only explicit bindings clash");
                }
            }
        }
        let (earlier, own) = self.definitions.namespaces.split_at_mut(self.module.0);
        let (from, to) = (&earlier[source.0], &mut own[0]);
        copy(&from.types, to, (rank, exported, span), &self.definitions.functions);
        copy(&from.values, to, (rank, exported, span), &self.definitions.functions);
        to.incomplete |= from.incomplete || self.modules[source.0].ast.lost_declaration;
    }

    fn import_name(&mut self, import: &Import, source: Checked<ModuleId>, name: Name) {
        fn exports<T: Item>(table: &Table<T>, symbol: Symbol) -> Vec<Binding<T>> {
            table.get(&symbol).into_iter().flatten().copied().filter(|binding| binding.exported).collect()
        }
        let from = source.map(|source| &self.definitions.namespaces[source.0]);
        let (classes, values) = from
            .map(|from| (exports(&from.types, name.symbol), exports(&from.values, name.symbol)))
            .unwrap_or_default();
        if classes.is_empty() && values.is_empty() {
            let reported = source.map_or_else(|reported| reported, |source| self.not_exported(import, source, name));
            self.bind_explicitly::<Type>(name, Err(reported), import.exported);
            self.bind_explicitly::<Value>(name, Err(reported), import.exported);
        }
        for binding in classes {
            let class = self.unambiguous(name, binding);
            self.bind_explicitly(name, class, import.exported);
        }
        for binding in values {
            let value = self.unambiguous(name, binding);
            self.bind_explicitly(name, value, import.exported);
        }
    }

    #[cold]
    fn not_exported(&mut self, import: &Import, source: ModuleId, name: Name) -> Reported {
        let from = &self.definitions.namespaces[source.0];
        let (text, path) = (self.spelling(name.symbol), &import.path);
        let mut procs = self.modules[source.0].interface.iter().flat_map(|interface| &interface.exports);
        if let Some(&Export { span, function: Err(reason), .. }) = procs.find(|export| export.name == text) {
            let error = Diagnostic::error(name.span, format!("cannot use `{text}` from Nuua: {reason}"));
            return self.reporter.report(
                error
                    .with_label(span, "declared here")
                    .with_hint("only numbers and bools can pass between Nuua and Fur"),
            );
        }
        let class = from.types.get(&name.symbol).map(|bindings| bindings[0].span);
        let private = class.or(from.values.get(&name.symbol).map(|bindings| bindings[0].span));
        let error = match private.filter(|_| !self.is_library(source)) {
            Some(private) => {
                let (label, hint) = match self.is_import(source, private) {
                    true => {
                        ("it only imports it", "write `export` before that `use`, or import it from its own module")
                    }
                    false => ("declared here", "write `export` before its declaration"),
                };
                let error = Diagnostic::error(name.span, format!("the module \"{path}\" does not export `{text}`"));
                error.with_label(private, label).with_hint(hint)
            }
            None if from.incomplete || self.modules[source.0].ast.skipped_names.contains(&name.symbol) => {
                return Reported;
            }
            None => {
                let exports = from.types.keys().chain(from.values.keys()).map(|&symbol| self.spelling(symbol));
                let hint = match library::exporter_of(text).filter(|_| self.is_library(source)) {
                    Some(module) => Some(format!("it is in \"{module}\"")),
                    None if self.prelude().values.contains_key(&name.symbol) => Some("it is always in scope".into()),
                    None => self.reporter.did_you_mean(text, exports),
                };
                Diagnostic { hint, ..Diagnostic::error(name.span, format!("the module \"{path}\" has no `{text}`")) }
            }
        };
        self.reporter.report(error)
    }

    fn declare_class(&mut self, class: &ast::Class) -> (RecordId, Type) {
        let text = self.spelling(class.name.symbol);
        if primitive(text).is_some() {
            self.reporter.error(class.name.span, format!("a class cannot be named `{text}`, which is a built-in type"));
        }
        let (record, ty) = self.program.types.declare_record(text.into());
        self.bind_explicitly(class.name, Ok(ty), class.exported);
        (record, ty)
    }

    fn declare_members(&mut self, class_index: usize, record: RecordId, class_type: Type) {
        let class = &self.ast.classes[class_index];
        let mut members = Members::default();
        for (index, field) in (0..).zip(&class.fields) {
            let ty = self.resolve_type(field.ty);
            let name = self.spelling(field.name.symbol).into();
            self.program.types.records[record.0 as usize].fields.push(Field { name, ty: ty.unwrap_or(Type::INT) });
            self.add_member(&mut members, field.name, Member::Field { index, ty });
        }
        for (index, method) in class.methods.iter().enumerate() {
            let declaration = Declaration::Method { class: class_index, method: index };
            let id = self.declare_function(method, declaration, Some(class_type));
            self.add_method(&mut members, method.name, id);
        }
        self.definitions.classes.insert(class_type, Class { module: self.module, members });
    }

    fn add_member(&mut self, members: &mut Members, name: Name, member: Member) {
        let is_method = |member: &Member| matches!(member, Member::Methods(_));
        let adds_method = is_method(&member);
        if let Some((earlier, other)) = members.insert(name.symbol, (member, name.span)) {
            let hint = (adds_method && is_method(&earlier)).then(|| OVERLOAD_HINT.into());
            let reported = self.reporter.report(Diagnostic { hint, ..self.duplicate(name, other, "class") });
            members.insert(name.symbol, (Member::Methods(Err(reported)), other));
        }
    }

    fn add_method(&mut self, members: &mut Members, name: Name, id: Checked<FunctionId>) {
        let candidate = id.map(|function| Candidate {
            function,
            generic: self.is_generic(function),
            rank: Rank::Explicit,
            rivals: None,
        });
        if let Some((Member::Methods(methods), first)) = members.get_mut(&name.symbol) {
            let (Ok(overloads), Ok(candidate)) = (&mut *methods, candidate) else {
                *methods = Err(Reported);
                return;
            };
            let value = |candidate: &Candidate| Value::Function(candidate.function);
            match overloads.iter().find(|old| !value(old).overloads(value(&candidate), &self.definitions.functions)) {
                Some(twin) => *first = self.syntax_of(twin.function).name.span,
                None => return overloads.push(candidate),
            }
        }
        self.add_member(members, name, Member::Methods(candidate.map(|only| Overloads::from_elem(only, 1))));
    }

    fn declare_function(
        &mut self,
        function: &ast::Function,
        declaration: Declaration,
        receiver: Option<Type>,
    ) -> Checked<FunctionId> {
        let (params, result) = self.resolve_signature(function)?;
        let intrinsic = match function.body {
            Ok(Body::Intrinsic(intrinsic)) => Some(intrinsic),
            Ok(Body::Extern(library)) => Some(self.declare_extern(function, library, &params, &result)?),
            _ => None,
        };
        let function = Function {
            module: self.module,
            declaration,
            receiver,
            params,
            result,
            intrinsic,
            growths: 0,
            variable: None,
            assigns_self: false,
        };
        self.definitions.functions.push(function);
        Ok(FunctionId(self.definitions.functions.len() - 1))
    }

    /// The parameters and the result.
    pub(super) fn resolve_signature(&mut self, function: &ast::Function) -> Checked<(Params, Checked<Pattern>)> {
        let signature = function.signature.as_ref().map_err(|&reported| reported)?;
        let declared = self.declare_type_parameters(&function.type_parameters);
        if let Ok(Body::Extern(_)) = function.body {
            self.allow_narrow_types();
        }
        let params = signature.params.iter().map(|param| self.resolve_pattern(&self.ast[param.ty])).collect();
        let result = self.result_pattern(signature.result);
        self.context = Context::default();
        declared.map(|()| (params, result))
    }

    fn declare_type_parameters(&mut self, names: &[Name]) -> Checked<()> {
        let mut outcome = Ok(());
        for (index, &name) in names.iter().enumerate() {
            let text = self.spelling(name.symbol);
            let earlier = self.context.type_parameters.insert(name.symbol, Pattern::Parameter(index));
            if let Some(Pattern::Parameter(earlier)) = earlier {
                outcome = Err(self.reporter.report(self.duplicate(name, names[earlier].span, "function")));
            } else if primitive(text).is_some() {
                let message = format!("a type parameter cannot be named `{text}`, which is a built-in type");
                outcome = Err(self.reporter.error(name.span, message));
            }
        }
        outcome
    }
}
