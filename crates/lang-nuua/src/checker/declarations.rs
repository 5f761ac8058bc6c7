//! Enters a module's imports, classes and functions in its namespace, so that bodies can use them in any order.

use fourge_ir::{Field, RecordId, Type};
use fourge_source::{Diagnostic, Origin};
use fourge_syntax::{Checked, Name, Reported};
use rustc_hash::FxHashSet;

use super::names::{Binding, Namespace, Rank, Table, bind};
use super::types::primitive;
use super::{Checker, Class, Declaration, Function, FunctionId, Member, Members};
use crate::ast::{self, Import};
use crate::loader::ModuleId;

impl Checker<'_> {
    /// The modules that it imports are declared already.
    pub(super) fn declare_module(&mut self, module: ModuleId) {
        self.enter_module(module);
        let ast = self.ast;
        let incomplete = ast.truncated || ast.lost_import;
        self.definitions.namespaces.push(Namespace { incomplete, ..Namespace::default() });
        self.declare_imports();
        let records: Vec<_> = ast.classes.iter().map(|class| self.declare_class(class)).collect();
        for (index, (record, ty)) in records.into_iter().enumerate() {
            self.declare_members(index, record, ty);
        }
        for (index, function) in ast.functions.iter().enumerate() {
            let id = self.declare_function(function, Declaration::Function(index), None);
            self.bind_explicitly(|namespace| &mut namespace.values, function.name, id, function.exported);
        }
    }

    fn bind_explicitly<T: Copy + PartialEq>(
        &mut self,
        table: fn(&mut Namespace) -> &mut Table<T>,
        name: Name,
        item: Checked<T>,
        exported: bool,
    ) {
        let binding = Binding { item, rank: Rank::Explicit, exported, span: name.span, rival: None };
        let table = table(&mut self.definitions.namespaces[self.module.0]);
        if let Err(other) = bind(table, name.symbol, binding) {
            // Uses may mean either, so they are not checked.
            table.insert(name.symbol, Binding { item: Err(Reported), ..binding });
            self.duplicate(name, other, "module");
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
        fn copy_exports<T: Copy + PartialEq>(from: &Table<T>, to: &mut Table<T>, import: &Import, rank: Rank) {
            for (&symbol, export) in from.iter().filter(|(_, binding)| binding.exported) {
                let binding = Binding { rank, exported: import.exported, span: import.span, ..*export };
                bind(to, symbol, binding).expect("only explicit bindings clash");
            }
        }
        let module = &self.modules[source.0];
        let rank = if module.file.origin == Origin::Library { Rank::StandardWildcard } else { Rank::Wildcard };
        let (earlier, own) = self.definitions.namespaces.split_at_mut(self.module.0);
        let (from, to) = (&earlier[source.0], &mut own[0]);
        copy_exports(&from.types, &mut to.types, import, rank);
        copy_exports(&from.values, &mut to.values, import, rank);
        to.incomplete |= from.incomplete || module.ast.lost_declaration;
    }

    fn import_name(&mut self, import: &Import, source: Checked<ModuleId>, name: Name) {
        let from = source.ok().map(|source| &self.definitions.namespaces[source.0]);
        let class = from.and_then(|from| from.types.get(&name.symbol).copied().filter(|binding| binding.exported));
        let value = from.and_then(|from| from.values.get(&name.symbol).copied().filter(|binding| binding.exported));
        let mut class = class.map(|binding| self.unambiguous(name, binding));
        let mut value = value.map(|binding| self.unambiguous(name, binding));
        if class.is_none() && value.is_none() {
            let reported = source.map_or_else(|reported| reported, |source| self.not_exported(import, source, name));
            (class, value) = (Some(Err(reported)), Some(Err(reported)));
        }
        if let Some(class) = class {
            self.bind_explicitly(|namespace| &mut namespace.types, name, class, import.exported);
        }
        if let Some(value) = value {
            self.bind_explicitly(|namespace| &mut namespace.values, name, value, import.exported);
        }
    }

    #[cold]
    fn not_exported(&mut self, import: &Import, source: ModuleId, name: Name) -> Reported {
        let from = &self.definitions.namespaces[source.0];
        let (text, path) = (self.spelling(name.symbol), &import.path);
        let class = from.types.get(&name.symbol).map(|binding| binding.span);
        let error = match class.or(from.values.get(&name.symbol).map(|binding| binding.span)) {
            Some(private) => Diagnostic::error(name.span, format!("the module \"{path}\" does not export `{text}`"))
                .with_label(private, "declared here")
                .with_hint("write `export` before its declaration"),
            None if from.incomplete || self.modules[source.0].ast.skipped_names.contains(&name.symbol) => {
                return Reported;
            }
            None => {
                let exports = from.types.keys().chain(from.values.keys()).map(|&symbol| self.spelling(symbol));
                let hint = self.reporter.did_you_mean(text, exports);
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
        self.bind_explicitly(|namespace| &mut namespace.types, class.name, Ok(ty), class.exported);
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
            self.add_member(&mut members, method.name, Member::Method(id));
        }
        self.definitions.classes.insert(class_type, Class { module: self.module, members });
    }

    fn add_member(&mut self, members: &mut Members, name: Name, member: Member) {
        if let Some((_, other)) = members.insert(name.symbol, (member, name.span)) {
            let reported = self.duplicate(name, other, "class");
            members.insert(name.symbol, (Member::Method(Err(reported)), other));
        }
    }

    fn declare_function(
        &mut self,
        function: &ast::Function,
        declaration: Declaration,
        receiver: Option<Type>,
    ) -> Checked<FunctionId> {
        let signature = function.signature.as_ref().map_err(|&reported| reported)?;
        let params = signature.params.iter().map(|param| self.resolve_type(param.ty)).collect();
        let result = signature.result.map_or(Ok(Type::UNIT), |result| self.resolve_type(result));
        let (id, module) = (FunctionId(self.definitions.functions.len()), self.module);
        let (code, variable, assigns_self) = (None, None, false);
        let function = Function { module, declaration, receiver, params, result, code, variable, assigns_self };
        self.definitions.functions.push(function);
        // The standard library has no errors to find, so only what a program uses of it is lowered.
        if self.modules[module.0].file.origin == Origin::User {
            self.code_of(id);
        }
        Ok(id)
    }
}
