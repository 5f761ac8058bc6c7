//! The proc that starts a program.

use fourge_ir::Type;
use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Reported};

use super::Checker;
use super::names::Meaning;
use crate::loader::ModuleId;
use crate::typed::ProcId;
use crate::types::TypeExt;

const MAIN_HINT: &str = "a program starts at `proc main :: -> int { … }`, which may return any integer type or nothing";

impl Checker<'_> {
    pub fn required_main(&mut self, root: ModuleId) -> Checked<ProcId> {
        self.main(root)?.ok_or_else(|| self.missing_main())
    }

    /// The module's own `main`, if it has one, which must be fit to start a program.
    pub fn main(&mut self, root: ModuleId) -> Checked<Option<ProcId>> {
        self.enter_module(root);
        let Some(&item) = self.names.get("main").and_then(|main| self.declared.get(&(root, main))) else {
            return Ok(None);
        };
        let message = match self.items[item].meaning? {
            Meaning::Proc(main) if !self.signatures[main.0].params.is_empty() => "`main` cannot take parameters".into(),
            Meaning::Proc(main) => match self.signatures[main.0].result? {
                result if result == Type::UNIT || result.is_integer() => return Ok(Some(main)),
                result => format!("`main` cannot return `{}`", self.type_name(result)),
            },
            other => format!("`main` is {}, not a proc", other.noun()),
        };
        Err(self.reporter.error_with_hint(self.items[item].name.span, message, MAIN_HINT))
    }

    fn missing_main(&mut self) -> Reported {
        // Text that did not parse, or that a comment or a block swallowed, may have held it.
        let file = &self.modules[self.module.0].file;
        if self.ast.truncated || (self.reporter.count() > 0 && file.text.contains("main")) {
            return Reported;
        }
        let mut error = Diagnostic::error(file.opening(), "this program has no `main` proc");
        let mut names = self.items.iter().filter(|item| item.module == self.module).map(|item| item.name);
        if let Some(name) = names.find(|name| self.reporter.did_you_mean(&self.names[name.symbol], ["main"]).is_some())
        {
            error = error.with_label(name.span, "should this be `main`?");
        }
        self.reporter.report(error.with_hint(MAIN_HINT))
    }
}
