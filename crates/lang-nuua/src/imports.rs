//! A set of modules that can grow.

use std::path::Path;
use std::sync::Arc;

use fourge_ir::{ImportError, Importer, Interface, Workspace};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Checked, Reporter};

use crate::checker::{Checker, Definitions};
use crate::loader::{ModuleId, Modules, Parse};
use crate::parser::parse;

/// The modules that one program has loaded so far.
#[derive(Clone, Default)]
pub struct Imports {
    modules: Modules,
    definitions: Definitions,
}

impl Importer for Imports {
    fn import(&mut self, path: &Path, workspace: &mut Workspace) -> Result<Interface, ImportError> {
        let mut grown = self.clone();
        let interface = match self.modules.find(workspace.files.identify(path)?) {
            Some(module) => grown.check(Reporter::default(), workspace, |checker| Ok(checker.interface(module))),
            None => grown.add(&workspace.read(path)?, parse, workspace, |checker, root| Ok(checker.interface(root))),
        };
        interface.inspect(|_| *self = grown).map_err(ImportError::Invalid)
    }
}

impl Imports {
    /// Checks and lowers `root` with its imports, then lets `finish` look at the result. After an error, `self` is of
    /// no more use.
    pub(crate) fn add<T>(
        &mut self,
        root: &Arc<SourceFile>,
        parse: Parse,
        workspace: &mut Workspace,
        finish: impl FnOnce(&mut Checker, ModuleId) -> Checked<T>,
    ) -> Result<T, Vec<Diagnostic>> {
        let mut reporter = Reporter::default();
        let root = self.modules.load(root, parse, workspace, &mut reporter);
        self.check(reporter, workspace, |checker| finish(checker, root))
    }

    /// As `add`, once the loading is done.
    pub(crate) fn check<T>(
        &mut self,
        mut reporter: Reporter,
        workspace: &mut Workspace,
        finish: impl FnOnce(&mut Checker) -> Checked<T>,
    ) -> Result<T, Vec<Diagnostic>> {
        let checkpoint = workspace.program.checkpoint();
        let mut checker = Checker::new(&mut self.modules, &mut self.definitions, workspace.program, &mut reporter);
        checker.check_new_modules();
        let outcome = finish(&mut checker);
        checker.lower_needed();
        reporter.finish(outcome).inspect_err(|_| workspace.program.roll_back(checkpoint))
    }
}
