//! Nuua at the prompt.

use std::sync::Arc;

use fourge_ir::{FuncId, Interactive, Workspace};
use fourge_source::{Diagnostic, SourceFile, Span};
use fourge_syntax::{Names, Reporter};

use crate::Imports;
use crate::parser::parse_input;
use crate::token::KEYWORDS;

/// Each input is a module, and all of them share one namespace.
#[derive(Clone, Default)]
pub struct Session {
    imports: Imports,
}

impl Interactive for Session {
    fn is_cut_short(&self, input: &SourceFile) -> bool {
        let mut reporter = Reporter::default();
        parse_input(input, &mut Names::default(), &mut reporter);
        reporter.is_cut_short()
    }

    fn compile(
        &mut self,
        input: &Arc<SourceFile>,
        workspace: &mut Workspace,
    ) -> Result<Option<FuncId>, Vec<Diagnostic>> {
        self.imports.add(input, parse_input, workspace, |checker, module| Ok(checker.start_of(module)))
    }

    fn stopped_at(&mut self, statement: Span, workspace: &mut Workspace) {
        let _ = self.imports.check(Reporter::default(), workspace, |checker| {
            checker.undeclare_from(statement.start);
            Ok(())
        });
    }

    fn functions(&mut self, name: &str, workspace: &mut Workspace) -> Result<Vec<FuncId>, Vec<Diagnostic>> {
        self.imports.check(Reporter::default(), workspace, |checker| Ok(checker.session_functions(name)))
    }

    fn names(&mut self, workspace: &mut Workspace) -> Vec<String> {
        let defined = self.imports.check(Reporter::default(), workspace, |checker| Ok(checker.session_names()));
        let words =
            KEYWORDS.iter().map(|keyword| keyword.0).chain(["extern", "from", "int", "float", "bool", "string"]);
        words.map(String::from).chain(defined.unwrap_or_default()).collect()
    }

    fn duplicate(&self) -> Box<dyn Interactive> {
        Box::new(self.clone())
    }
}
