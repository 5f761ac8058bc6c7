//! What a file is made of: imports, functions, classes and variables.

use fourge_source::{Diagnostic, Origin};
use fourge_syntax::{Checked, Depth, Grammar, Limit, Name, Reported};

use super::Parser;
use crate::ast::{Body, Class, Function, Import, Intrinsic, ModuleVariable, Signature, TypedName};
use crate::literal;
use crate::token::TokenKind as T;

impl Parser<'_> {
    pub(super) fn file(&mut self) {
        while !self.cursor.at(T::End) && !self.reporter.is_full() {
            let start = self.cursor.position();
            (self.depth, self.unclosed) = (Depth::default(), false);
            if self.declaration().is_err() {
                self.skip_declaration(start);
            }
        }
    }

    pub(super) fn input(&mut self) {
        if self.cursor.leaves_open(T::LeftBrace, T::RightBrace) {
            self.reporter.note_early_end();
        }
        let mut statements = Vec::new();
        while !self.cursor.at(T::End) && !self.reporter.is_full() {
            let start = self.cursor.position();
            (self.depth, self.unclosed, self.declaration_start) = (Depth::default(), false, start);
            let declares = match self.cursor.peek().kind {
                T::Fun => self.cursor.peek_ahead(1).kind != T::LeftParen,
                T::Use | T::Class | T::Export | T::RightBrace => true,
                _ => self.at_extern(),
            };
            if !declares {
                statements.push(self.statement().unwrap_or_else(|_| self.broken_statement(start)));
            } else if self.declaration().is_err() {
                self.skip_declaration(start);
            }
        }
        self.ast.statements = Some(self.ast.stmts.add_all(&statements));
    }

    fn declaration(&mut self) -> Checked<()> {
        let exported = self.cursor.eat(T::Export);
        match self.cursor.peek().kind {
            T::Use => self.import(exported).map(|import| self.ast.imports.push(import))?,
            T::Class => self.class(exported).map(|class| self.ast.classes.push(class))?,
            T::Fun => self.function(exported).map(|function| self.ast.functions.push(function))?,
            T::Name if self.at_extern() => {
                self.c_function(exported).map(|function| self.ast.functions.push(function))?
            }
            T::Name if self.cursor.peek_ahead(1).kind == T::Colon => self.module_variable(exported),
            _ if exported => return Err(self.expected("`fun`, `class`, `use` or a variable after `export`")),
            _ => return Err(self.not_a_declaration()),
        }
        self.skip_semicolon();
        Ok(())
    }

    fn module_variable(&mut self, exported: bool) {
        let start = self.cursor.position();
        self.declaration_start = start;
        let variable = self.variable().unwrap_or_else(|_| self.broken_variable(start));
        self.ast.variables.push(ModuleVariable { variable, exported });
    }

    fn import(&mut self, exported: bool) -> Checked<Import> {
        let keyword = self.cursor.advance().span;
        let mut names = None;
        if self.cursor.at(T::Name) {
            let names = names.insert(vec![self.name("a name to import")?]);
            while self.cursor.eat(T::Comma) {
                names.push(self.name("a name to import")?);
            }
            if self.cursor.text(self.cursor.peek().span) != "from" {
                return Err(self.expected_with_hint("`from`", Self::IMPORT_HINT));
            }
            self.cursor.advance();
        }
        if !self.cursor.at(T::Str) {
            return Err(self.expected_with_hint("a module's path in quotes", Self::IMPORT_HINT));
        }
        let path = self.literal(literal::string)?;
        Ok(Import { span: self.cursor.span_from(keyword), exported, names, path })
    }

    fn function(&mut self, exported: bool) -> Checked<Function> {
        let start = self.cursor.position();
        let keyword = self.cursor.advance().span;
        let name = self.name("the function's name")?;
        let outer = std::mem::replace(&mut self.declaration_start, start);
        let type_parameters = self.type_parameters();
        let signature = if type_parameters.is_ok() { self.signature() } else { Err(Reported) };
        let reached_body = signature.is_ok() || self.skip_to_body(start);
        self.is_in_generic = type_parameters.as_ref().is_ok_and(|names| !names.is_empty());
        let body = if reached_body { self.declared_body() } else { Err(Reported) };
        self.is_in_generic = false;
        if body.is_err() {
            self.skip_statement(start);
        }
        self.declaration_start = outer;
        let body = if self.unclosed { Err(Reported) } else { body };
        let type_parameters = type_parameters.unwrap_or_default();
        Ok(Function { span: keyword.to(name.span), name, exported, type_parameters, signature, body })
    }

    /// `extern` is no reserved word, but nothing else is a name followed by a string or by `fun`.
    pub(super) fn at_extern(&self) -> bool {
        let next = self.cursor.peek_ahead(1);
        matches!(next.kind, T::Str | T::Fun)
            && !next.starts_line
            && self.cursor.text(self.cursor.peek().span) == "extern"
    }

    fn c_function(&mut self, exported: bool) -> Checked<Function> {
        const HINT: &str = "a C function is declared as in `extern \"libm.so.6\" fun cbrt(x: float): float`";
        let keyword = self.cursor.advance().span;
        if !self.cursor.at(T::Str) {
            return Err(self.expected_with_hint("the library's name in quotes", HINT));
        }
        let library = self.literal(literal::string)?;
        if !self.cursor.eat(T::Fun) {
            return Err(self.expected_with_hint("`fun`", HINT));
        }
        let (name, signature) = (self.name("the function's name")?, self.signature()?);
        if matches!(self.cursor.peek().kind, T::LeftBrace | T::Arrow | T::FatArrow) && self.continues() {
            return Err(self.expected_with_hint("the end of the line", "a C function's body is in its library"));
        }
        self.end_line()?;
        let body = Ok(Body::Extern(self.ast.libraries.len()));
        self.ast.libraries.push((*library).into());
        Ok(Function {
            span: keyword.to(name.span),
            name,
            exported,
            type_parameters: Vec::new(),
            signature: Ok(signature),
            body,
        })
    }

    fn type_parameters(&mut self) -> Checked<Vec<Name>> {
        let mut names = Vec::new();
        if !self.cursor.eat(T::Less) {
            return Ok(names);
        }
        while names.is_empty() || (self.cursor.eat(T::Comma) && !self.cursor.at(T::Greater)) {
            self.within(Limit::Parameters.check(names.len() + 1))?;
            names.push(self.name("a type parameter")?);
        }
        if !self.cursor.eat(T::Greater) {
            return Err(self.expected_with_hint("`>`", "type parameters are plain names, as in `fun pair<A, B>(…)`"));
        }
        Ok(names)
    }

    pub(super) fn signature(&mut self) -> Checked<Signature> {
        if !self.cursor.at(T::LeftParen) {
            return Err(self.expected("`(` after the function's name"));
        }
        let params = self.comma_separated(T::RightParen, Limit::Parameters, |parser| parser.typed_name("parameter"))?;
        let result = self.type_after(T::Colon)?;
        if result.is_none() && self.at_result_without_colon() {
            let hint = "the result's type follows a colon, as in `fun half(x: float): float {`";
            return Err(self.expected_with_hint("`:` before the result's type", hint));
        }
        Ok(Signature { params: params.into_vec(), result })
    }

    /// `fun f() int {` or `fun f() -> int {`, as other languages have it.
    fn at_result_without_colon(&self) -> bool {
        let ahead = |distance| self.cursor.peek_ahead(distance);
        match (ahead(0).kind, ahead(1).kind, ahead(2).kind) {
            (T::Name, T::LeftBrace, _) => !ahead(0).starts_line,
            (T::Arrow, T::Name, T::LeftBrace) => ahead(3).starts_line || ahead(3).kind.starts_statement(),
            _ => false,
        }
    }

    /// The body of a function that has a name.
    fn declared_body(&mut self) -> Checked<Body> {
        if self.origin == Origin::Library && self.cursor.eat(T::Assign) {
            let intrinsic = Intrinsic::named(self.cursor.text(self.cursor.peek().span));
            let intrinsic = intrinsic.ok_or_else(|| self.expected("a built-in operation"))?;
            self.cursor.advance();
            return Ok(Body::Intrinsic(intrinsic));
        }
        let body = self.function_body()?;
        if let Body::Value(_) = body {
            self.end_line()?;
        }
        Ok(body)
    }

    pub(super) fn function_body(&mut self) -> Checked<Body> {
        match self.cursor.peek().kind {
            T::Arrow => {
                self.cursor.advance();
                self.expression_id().map(Body::Value)
            }
            T::LeftBrace | T::FatArrow => self.statements().map(Body::Block),
            _ => Err(self.expected("the function's body: `{`, `=>` or `->`")),
        }
    }

    /// A parameter or a field.
    fn typed_name(&mut self, what: &str) -> Checked<TypedName> {
        let name = self.name(if what == "field" { "a field, a method or `}`" } else { "a parameter" })?;
        if !self.cursor.eat(T::Colon) {
            let hint = match self.cursor.text(name.span) {
                "self" => "a method has `self` without asking for it".to_owned(),
                _ => format!("a {what} is written `name: type`, as in `count: int`"),
            };
            return Err(self.expected_with_hint(&format!("`:` and the {what}'s type"), &hint));
        }
        let ty = if self.cursor.at(T::Assign) { Err(Reported) } else { Ok(self.type_id()?) };
        if self.cursor.at(T::Assign) {
            let error = Diagnostic::error(self.cursor.peek().span, format!("a {what} cannot have a default value"));
            return Err(self.report(error.with_hint("write only its name and type, as in `count: int`")));
        }
        Ok(TypedName { name, ty: ty? })
    }

    fn class(&mut self, exported: bool) -> Checked<Class> {
        self.declaration_start = self.cursor.position();
        self.cursor.advance();
        let name = self.name("the class's name")?;
        let opener = self.cursor.position();
        self.expect(T::LeftBrace, "`{` after the class's name")?;
        let mut class = Class { name, exported, fields: Vec::new(), methods: Vec::new() };
        let mut method_starts = Vec::new();
        while !self.cursor.eat(T::RightBrace) {
            let start = self.cursor.position();
            if matches!(self.cursor.peek().kind, T::End | T::Class | T::Use | T::Export) && self.at_declaration() {
                self.report_unclosed(opener);
                class.methods.truncate(self.return_to_outdented(&method_starts));
                break;
            }
            if self.member(&mut class).is_err() {
                self.skip_statement(start);
            }
            method_starts.resize(class.methods.len(), start);
        }
        Ok(class)
    }

    fn member(&mut self, class: &mut Class) -> Checked<()> {
        if self.cursor.at(T::Fun) {
            class.methods.push(self.function(false)?);
        } else if self.cursor.peek().kind.starts_statement() && self.cursor.peek_ahead(1).kind != T::Colon {
            let error = Diagnostic::error(self.cursor.peek().span, "a class holds only fields and methods");
            return Err(self.report(error.with_hint("move this statement into a method")));
        } else {
            self.within(Limit::Fields.check(class.fields.len() + 1))?;
            class.fields.push(self.typed_name("field")?);
        }
        if self.cursor.at(T::Comma) {
            let error = Diagnostic::error(self.cursor.advance().span, "unexpected `,` between the members of a class");
            self.report(error.with_hint("remove it, and give each member a line"));
        }
        self.skip_semicolon();
        Ok(())
    }
}
