//! Definitions of functions and classes.

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Grammar, Limit, Name};
use rustc_hash::FxHashSet;

use super::Parser;
use crate::ast::{Callee, Class, Function};
use crate::token::TokenKind as T;

impl Parser<'_> {
    pub(super) fn definition(&mut self) -> Checked<()> {
        if self.blocks > 0 {
            return Err(
                self.error("a definition cannot be inside a block", "move it out, and start it at the left margin")
            );
        }
        self.cursor.advance();
        let is_named =
            self.cursor.peek_ahead(1).kind == T::Name && (!self.word_at(1, "with") || self.word_at(2, "with"));
        let is_class = is_named && self.eat_word("class");
        if is_named && !is_class {
            self.eat_word("function");
        }
        let name = self.name("a name for what is being defined")?;
        let (params, module) = (self.params(name)?, self.function.module);
        if is_class {
            self.end_line()?;
            self.define(name, Callee::Class(self.ast.classes.len()));
            for field in &params {
                self.ast.owners.entry((module, field.symbol)).or_default().push(self.ast.classes.len());
            }
            self.ast.classes.push(Class { name, module, fields: params });
            return Ok(());
        }
        let title = self.cursor.text(name.span).into();
        let function = Function { name: title, span: name.span, module, params, ..Function::default() };
        let top_level = std::mem::replace(&mut self.function, function);
        self.in_function = true;
        let body = self.uncounted(Limit::Blocks, Self::block);
        self.in_function = false;
        let mut function = std::mem::replace(&mut self.function, top_level);
        function.body = body?;
        self.define(name, Callee::Function(self.ast.functions.len()));
        self.ast.functions.push(function);
        Ok(())
    }

    fn define(&mut self, name: Name, callee: Callee) {
        let earlier = match self.ast.definitions.insert((self.function.module, name.symbol), callee) {
            Some(Callee::Function(function)) => self.ast.functions[function].span,
            Some(Callee::Class(class)) => self.ast.classes[class].name.span,
            _ => return,
        };
        let error = Diagnostic::error(name.span, format!("`{}` is defined twice", self.cursor.text(name.span)));
        self.reporter
            .report(error.with_label(earlier, "first defined here").with_hint("give one of them another name"));
    }

    fn params(&mut self, owner: Name) -> Checked<Vec<Name>> {
        let has_with = self.eat_word("with");
        let has_none = self.eat_word("no");
        if !has_with || !self.eat_word("params") {
            let owner = self.cursor.text(owner.span);
            let hint = format!("write `{owner} with params a, b`, or `{owner} with no params`");
            return Err(self.error(format!("`with params` is missing after `{owner}`"), hint));
        }
        let (mut params, mut seen) = (Vec::new(), FxHashSet::default());
        if has_none {
            return Ok(params);
        }
        let opener = self.cursor.peek();
        let is_bracketed = self.eat("(");
        let mut has_more = !(is_bracketed && self.cursor.at(T::Mark(")")));
        while has_more {
            let param = self.name("the name of a parameter")?;
            if !seen.insert(param.symbol) {
                let message = format!("two parameters are called `{}`", self.cursor.text(param.span));
                self.reporter.error_with_hint(param.span, message, "give each one its own name");
            }
            params.push(param);
            self.within(Limit::Parameters.check(params.len()))?;
            if self.cursor.at(T::Name) || self.cursor.at(T::Keyword("and")) {
                return Err(
                    self.error("a comma is missing between these parameters", "write them as `with params a, b`")
                );
            }
            has_more = self.eat(",");
        }
        if is_bracketed {
            self.close(opener.span, ")")?;
        }
        Ok(params)
    }
}
