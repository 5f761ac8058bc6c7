//! Noja at the prompt.

use std::sync::Arc;

use fourge_ir::{FuncId, Interactive, Workspace};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Names, Reporter};

use crate::library::{Part, built_in_names};
use crate::lowering::{TopLevel, lower};
use crate::parser::parse;
use crate::resolver::Role;
use crate::token::KEYWORDS;

/// Each input is a script, and all of them share the variables of their top level.
#[derive(Clone, Default)]
pub struct Session {
    top_level: TopLevel,
}

impl Interactive for Session {
    fn is_cut_short(&self, input: &SourceFile) -> bool {
        let mut reporter = Reporter::default();
        parse(input, Role::Input, &mut Names::default(), &mut reporter);
        reporter.is_cut_short()
    }

    fn compile(
        &mut self,
        input: &Arc<SourceFile>,
        workspace: &mut Workspace,
    ) -> Result<Option<FuncId>, Vec<Diagnostic>> {
        let entry = lower(input, Role::Input, &mut self.top_level, workspace)?;
        Ok(workspace.program.run_once([entry], input.opening()))
    }

    fn functions(&mut self, name: &str, _: &mut Workspace) -> Result<Vec<FuncId>, Vec<Diagnostic>> {
        Ok(Vec::from_iter(self.top_level.functions.get(name).map(|definition| definition.id)))
    }

    fn names(&mut self, _: &mut Workspace) -> Vec<String> {
        let members = Part::modules()
            .flat_map(|module| module.public_names().map(move |name| format!("{}.{name}", module.name())));
        let words = KEYWORDS.iter().map(|keyword| keyword.0).chain(built_in_names());
        words.map(String::from).chain(members).chain(self.top_level.assigned.iter().map(ToString::to_string)).collect()
    }

    fn duplicate(&self) -> Box<dyn Interactive> {
        Box::new(self.clone())
    }
}
