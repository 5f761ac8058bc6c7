//! Finds, reads and parses a file and all that it imports.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fourge_source::{FileSystem, SourceFile, SourceMap};
use fourge_syntax::{Checked, Limit, Names, Reported, Reporter, import_cycle, module_path};
use rustc_hash::FxHashMap;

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

#[derive(Default)]
pub struct Modules {
    pub names: Names,
    /// Indexed by [`ModuleId`]. Each comes after all that it imports.
    pub loaded: Vec<Module>,
    states: FxHashMap<PathBuf, State>,
}

#[derive(Clone, Copy)]
enum State {
    /// At this place in the chain of imports.
    Loading(usize),
    Loaded(ModuleId),
}

impl Modules {
    pub fn load(
        &mut self,
        root: &Arc<SourceFile>,
        sources: &mut SourceMap,
        files: &dyn FileSystem,
        reporter: &mut Reporter,
    ) -> ModuleId {
        // Code from the command line or standard input has no identity, and nothing can import it.
        let identity = files.identify(&root.path).ok();
        Loader { modules: self, sources, files, reporter, chain: Vec::new() }.load(root.clone(), identity)
    }
}

struct Loader<'a> {
    modules: &'a mut Modules,
    sources: &'a mut SourceMap,
    files: &'a dyn FileSystem,
    reporter: &'a mut Reporter,
    /// The files being loaded, each imported by the one before it.
    chain: Vec<Arc<SourceFile>>,
}

impl Loader<'_> {
    fn load(&mut self, file: Arc<SourceFile>, identity: Option<PathBuf>) -> ModuleId {
        let ast = parse(&file, &mut self.modules.names, self.reporter);
        self.modules.states.extend(identity.clone().map(|identity| (identity, State::Loading(self.chain.len()))));
        self.chain.push(file.clone());
        let imported = ast.imports.iter().map(|import| self.import(import, &file)).collect();
        self.chain.pop();
        let id = ModuleId(self.modules.loaded.len());
        self.modules.loaded.push(Module { file, ast, imported });
        self.modules.states.extend(identity.map(|identity| (identity, State::Loaded(id))));
        id
    }

    fn import(&mut self, import: &Import, importer: &SourceFile) -> Checked<ModuleId> {
        Limit::ImportDepth
            .check(self.chain.len())
            .map_err(|limit| self.reporter.report(limit.diagnostic(import.span)))?;
        let path = module_path(&importer.path, &import.path, "fur", self.files);
        let identity = self.files.identify(&path).map_err(|error| self.unreadable(import, &path, error))?;
        match self.modules.states.get(&identity) {
            Some(&State::Loaded(id)) => Ok(id),
            Some(&State::Loading(start)) => Err(self.reporter.report(import_cycle(&self.chain[start..], import.span))),
            None => {
                let file = self.files.read(&path).and_then(|bytes| self.sources.add_bytes(path.clone(), bytes));
                let file = file.map_err(|error| self.unreadable(import, &path, error))?;
                Ok(self.load(file, Some(identity)))
            }
        }
    }

    fn unreadable(&mut self, import: &Import, path: &Path, cause: io::Error) -> Reported {
        let name = import.path.escape_debug();
        if cause.kind() != ErrorKind::NotFound {
            return self.reporter.error(import.span, format!("cannot read the module \"{name}\": {cause}"));
        }
        let hint = format!("there is no file `{}`", path.display().to_string().escape_debug());
        self.reporter.error_with_hint(import.span, format!("cannot find the module \"{name}\""), hint)
    }
}
