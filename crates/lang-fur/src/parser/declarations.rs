//! Imports, procs, structs, variables and constants.

use fourge_syntax::{Checked, Grammar, Limit, Name, Run};

use super::{Nodes, Parser};
use crate::ast::{Annotation, Declaration, ExprId, Import, Proc, TypeDeclaration, TypedName, Variable};
use crate::literal;
use crate::token::TokenKind as T;

const PROC_HINT: &str = "a proc starts like `proc add :: int a, int b -> int {`, or `proc show :: int a -> {`";

impl Parser<'_> {
    pub(super) fn file(&mut self) {
        while !self.cursor.at(T::End) {
            if !self.cursor.eat(T::Semicolon) {
                (self.damaged, self.unclosed) = (false, false);
                let _ = self.recovering(Self::declaration);
            }
        }
    }

    fn declaration(&mut self) -> Checked<()> {
        match self.cursor.peek().kind {
            T::Import => self.import()?,
            T::Proc => {
                let proc = self.proc()?;
                self.ast.declarations.extend(proc.map(Declaration::Proc));
            }
            T::Var | T::Const => {
                let variable = self.variable()?;
                self.ast.declarations.push(Declaration::Variable(variable));
            }
            T::Type => {
                let declared = self.struct_type()?;
                self.ast.declarations.push(Declaration::Type(declared));
            }
            _ => {
                self.skip_stray_code();
                return Ok(());
            }
        }
        self.end_of_statement()
    }

    fn import(&mut self) -> Checked<()> {
        self.cursor.advance();
        let span = self.cursor.peek().span;
        if !self.cursor.at(T::Str) {
            return Err(self.expected_with_hint("a module's name", "write `import \"other\"` for `other.fur`"));
        }
        let path = self.literal(literal::string)?;
        self.ast.imports.push(Import { path, span });
        Ok(())
    }

    /// Gives nothing if the heading is wrong, though the body is still searched for errors.
    fn proc(&mut self) -> Checked<Option<Proc>> {
        let heading = self.heading(Self::signature)?;
        let body = self.uncounted(Limit::Blocks, Self::block)?;
        let (closing_brace, damaged) = (self.cursor.previous().span, self.damaged);
        Ok(heading.map(|(name, params, result)| Proc { name, params, result, body, closing_brace, damaged }))
    }

    fn signature(&mut self) -> Checked<(Name, Run<TypedName>, Option<ExprId>)> {
        let name = self.name("the proc's name")?;
        if !self.cursor.eat(T::TwoColons) {
            let reported = self.expected_with_hint("`::`", PROC_HINT);
            self.cursor.eat(T::Colon);
            if !matches!(self.cursor.peek().kind, T::Name | T::Primitive | T::Arrow) {
                return Err(reported);
            }
        }
        let params = self.parameters()?;
        if !self.cursor.eat(T::Arrow) {
            let reported = self.expected_with_hint("`->`", PROC_HINT);
            if !matches!(self.cursor.peek().kind, T::Name | T::Primitive) {
                return Err(reported);
            }
        }
        let result = (!self.cursor.at(T::LeftBrace)).then(|| self.type_expr()).transpose()?;
        Ok((name, params, result))
    }

    fn parameters(&mut self) -> Checked<Run<TypedName>> {
        let mut params = Nodes::new();
        while !matches!(self.cursor.peek().kind, T::Arrow | T::LeftBrace) {
            self.within(Limit::Parameters.check(params.len() + 1))?;
            params.push(self.typed_name("the parameter's name")?);
            if matches!(self.cursor.peek().kind, T::Name | T::Primitive) && self.cursor.peek_ahead(1).kind == T::Name {
                self.expected_with_hint("`,`", PROC_HINT);
            } else if !self.cursor.eat(T::Comma) {
                break;
            }
        }
        Ok(self.ast.typed_names.add_all(&params))
    }

    fn typed_name(&mut self, what: &str) -> Checked<TypedName> {
        Ok(TypedName { ty: self.type_expr()?, name: self.name(what)? })
    }

    pub(super) fn struct_type(&mut self) -> Checked<TypeDeclaration> {
        self.cursor.advance();
        let name = self.name("the type's name")?;
        if !self.cursor.eat(T::Struct) {
            return Err(self.expected_with_hint("`struct`", "write `type Point struct { int x; int y }`"));
        }
        let opener = self.open_brace()?;
        let (mut fields, mut outcome) = (Nodes::new(), Ok(()));
        while self.has_more_in(opener) {
            self.within(Limit::Fields.check(fields.len() + 1))?;
            outcome = outcome.and(self.recovering(|parser| {
                fields.push(parser.typed_name("the field's name")?);
                if parser.cursor.at(T::Comma) {
                    return Err(parser.expected_with_hint("`;`", "fields are separated by `;` or by line ends"));
                }
                if parser.cursor.at(T::Assign) {
                    return Err(parser.expected_with_hint("`;`", "a field has no default; it starts as zero"));
                }
                parser.end_of_statement()
            }));
        }
        Ok(TypeDeclaration { name, fields: outcome.map(|()| self.ast.typed_names.add_all(&fields)) })
    }

    /// After `var` or `const`, a type may come before the name or after it.
    pub(super) fn variable(&mut self) -> Checked<Variable> {
        let constant = self.cursor.advance().kind == T::Const;
        let what = if constant { "the constant's name" } else { "the variable's name" };
        let (name, annotation) = match [0, 1, 2].map(|distance| self.cursor.peek_ahead(distance).kind) {
            [T::Primitive, ..] | [T::Name, T::LeftBracket, _] => {
                let TypedName { ty, name } = self.typed_name(what)?;
                (name, Some(Annotation::Type(ty)))
            }
            [T::Name, T::Primitive, _] | [T::Name, T::Name, T::LeftBracket] => {
                (self.name(what)?, Some(Annotation::Type(self.type_expr()?)))
            }
            [T::Name, T::Name, _] => {
                let first = self.name(what)?;
                (self.name(what)?, Some(Annotation::Word(first)))
            }
            _ => (self.name(what)?, None),
        };
        self.rest_of_variable(Variable { constant, name, annotation, value: None })
    }

    pub(super) fn rest_of_variable(&mut self, variable: Variable) -> Checked<Variable> {
        if !variable.constant && variable.annotation.is_some() && !self.cursor.at(T::Assign) {
            return Ok(variable);
        }
        self.expect(T::Assign, if variable.constant { "`=` and the constant's value" } else { "a type or `=`" })?;
        Ok(Variable { value: Some(self.with_heading(false, Self::expression)?), ..variable })
    }
}
