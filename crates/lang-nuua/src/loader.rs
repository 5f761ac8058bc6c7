//! Finds, reads and parses a file and all that it imports.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fourge_source::{FileSystem, Origin, SourceFile, SourceMap};
use fourge_syntax::{Checked, ImportGraph, Names, Reported, Reporter, module_name, module_path, unreadable_module};

use crate::ast::{Ast, Import};
use crate::library;
use crate::parser::parse;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub usize);

impl ModuleId {
    pub const PRELUDE: ModuleId = ModuleId(0);
}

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
    graph: ImportGraph<Identity, ModuleId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Standard(String),
}

impl Modules {
    pub fn load(
        &mut self,
        root: &Arc<SourceFile>,
        sources: &mut SourceMap,
        files: &dyn FileSystem,
        reporter: &mut Reporter,
    ) -> ModuleId {
        let identity = files.identify(&root.path).ok().map(Identity::File);
        let mut loader = Loader { modules: self, sources, files, reporter };
        if loader.modules.loaded.is_empty() {
            let prelude = loader.add_standard("prelude", library::PRELUDE);
            loader.load(prelude, None);
        }
        loader.load(root.clone(), identity)
    }
}

struct Loader<'a> {
    modules: &'a mut Modules,
    sources: &'a mut SourceMap,
    files: &'a dyn FileSystem,
    reporter: &'a mut Reporter,
}

impl Loader<'_> {
    fn load(&mut self, file: Arc<SourceFile>, identity: Option<Identity>) -> ModuleId {
        let ast = parse(&file, &mut self.modules.names, self.reporter);
        self.modules.graph.begin(file.clone(), identity.clone());
        let imported = ast.imports.iter().map(|import| self.import(import, &file, identity.as_ref())).collect();
        let id = ModuleId(self.modules.loaded.len());
        self.modules.loaded.push(Module { file, ast, imported });
        self.modules.graph.finish(id, identity);
        id
    }

    fn import(&mut self, import: &Import, importer: &SourceFile, own: Option<&Identity>) -> Checked<ModuleId> {
        self.modules.graph.check_depth(import.span).map_err(|error| self.reporter.report(error))?;
        let name = module_name(&import.path, "nu");
        let path = module_path(&importer.path, &import.path, "nu", self.files);
        let on_disk = match importer.origin {
            Origin::User => self.files.identify(&path).map(Identity::File),
            Origin::Library => Err(ErrorKind::NotFound.into()),
        };
        let (identity, embedded) = match (on_disk, library::source(name)) {
            // A file that is named like the standard module that it imports does not mean itself.
            (Ok(identity), Some(_)) if Some(&identity) != own => (identity, None),
            (_, Some(text)) => (Identity::Standard(name.into()), Some(text)),
            (on_disk, None) => (on_disk.map_err(|error| self.unreadable(import, &path, error))?, None),
        };
        if let Some(id) =
            self.modules.graph.find(&identity, import.span).map_err(|error| self.reporter.report(error))?
        {
            return Ok(id);
        }
        let file = match embedded {
            Some(text) => self.add_standard(name, text),
            None => (self.files.read(&path))
                .and_then(|bytes| self.sources.add_bytes(path.clone(), bytes))
                .map_err(|error| self.unreadable(import, &path, error))?,
        };
        Ok(self.load(file, Some(identity)))
    }

    fn add_standard(&mut self, name: &str, text: &str) -> Arc<SourceFile> {
        self.sources.add_text(format!("<std>/{name}.nu").into(), Origin::Library, text.into())
    }

    fn unreadable(&mut self, import: &Import, path: &Path, cause: io::Error) -> Reported {
        let error = unreadable_module(&import.path, import.span, cause, || {
            self.reporter.did_you_mean(&import.path, library::names()).unwrap_or_else(|| {
                let (path, standard) = (path.display().to_string(), library::names().collect::<Vec<_>>().join(", "));
                format!("there is no file `{}`, and the standard modules are: {standard}", path.escape_debug())
            })
        });
        self.reporter.report(error)
    }
}
