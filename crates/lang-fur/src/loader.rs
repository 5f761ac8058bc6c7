//! Finds, reads and parses a file and all that it imports.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fourge_ir::Workspace;
use fourge_source::SourceFile;
use fourge_syntax::{Checked, ImportGraph, Names, Reported, Reporter, module_path, unreadable_module};

use crate::ast::{Ast, Import};
use crate::parser::parse;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub usize);

pub struct Module {
    pub file: Arc<SourceFile>,
    pub ast: Ast,
    /// The module that each of `ast.imports` names.
    pub imported: Vec<Checked<ModuleId>>,
}

#[derive(Clone, Default)]
pub struct Modules {
    pub names: Names,
    /// Indexed by [`ModuleId`]. Each comes after all that it imports.
    pub loaded: Vec<Arc<Module>>,
    graph: ImportGraph<PathBuf, ModuleId>,
}

impl Modules {
    pub fn load(&mut self, root: &Arc<SourceFile>, workspace: &mut Workspace, reporter: &mut Reporter) -> ModuleId {
        let identity = workspace.files.identify(&root.path).ok();
        Loader { modules: self, workspace, reporter }.load(root.clone(), identity)
    }

    pub fn find(&self, identity: &PathBuf) -> Option<ModuleId> {
        self.graph.loaded(identity)
    }
}

struct Loader<'a, 'w> {
    modules: &'a mut Modules,
    workspace: &'a mut Workspace<'w>,
    reporter: &'a mut Reporter,
}

impl Loader<'_, '_> {
    fn load(&mut self, file: Arc<SourceFile>, identity: Option<PathBuf>) -> ModuleId {
        let ast = parse(&file, &mut self.modules.names, self.reporter);
        self.modules.graph.begin(file.clone(), identity.clone());
        let imported = ast.imports.iter().map(|import| self.import(import, &file)).collect();
        let id = ModuleId(self.modules.loaded.len());
        self.modules.loaded.push(Arc::new(Module { file, ast, imported }));
        self.modules.graph.finish(id, identity);
        id
    }

    fn import(&mut self, import: &Import, importer: &SourceFile) -> Checked<ModuleId> {
        self.modules.graph.check_depth(import.span).map_err(|error| self.reporter.report(error))?;
        let path = module_path(&importer.path, &import.path, "fur", self.workspace.files);
        let identity = self.workspace.files.identify(&path).map_err(|error| self.unreadable(import, &path, error))?;
        if let Some(id) =
            self.modules.graph.find(&identity, import.span).map_err(|error| self.reporter.report(error))?
        {
            return Ok(id);
        }
        let file = self.workspace.read(&path).map_err(|error| self.unreadable(import, &path, error))?;
        Ok(self.load(file, Some(identity)))
    }

    fn unreadable(&mut self, import: &Import, path: &Path, cause: io::Error) -> Reported {
        let hint = || format!("there is no file `{}`", path.display().to_string().escape_debug());
        self.reporter.report(unreadable_module(&import.path, import.span, cause, hint))
    }
}
