//! Finds, reads and parses a file and all that it imports.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fourge_source::{FileSystem, Origin, SourceFile, SourceMap};
use fourge_syntax::{Checked, Limit, Names, Reported, Reporter, import_cycle, module_name, module_path};
use rustc_hash::FxHashMap;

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
    states: FxHashMap<Identity, State>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Standard(String),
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
        let identity = files.identify(&root.path).ok().map(Identity::File);
        let mut loader = Loader { modules: self, sources, files, reporter, chain: Vec::new() };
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
    /// The files being loaded, each imported by the one before it.
    chain: Vec<Arc<SourceFile>>,
}

impl Loader<'_> {
    fn load(&mut self, file: Arc<SourceFile>, identity: Option<Identity>) -> ModuleId {
        let ast = parse(&file, &mut self.modules.names, self.reporter);
        self.modules.states.extend(identity.clone().map(|identity| (identity, State::Loading(self.chain.len()))));
        self.chain.push(file.clone());
        let imported = ast.imports.iter().map(|import| self.import(import, &file, identity.as_ref())).collect();
        self.chain.pop();
        let id = ModuleId(self.modules.loaded.len());
        self.modules.loaded.push(Module { file, ast, imported });
        self.modules.states.extend(identity.map(|identity| (identity, State::Loaded(id))));
        id
    }

    fn import(&mut self, import: &Import, importer: &SourceFile, own: Option<&Identity>) -> Checked<ModuleId> {
        Limit::ImportDepth
            .check(self.chain.len())
            .map_err(|limit| self.reporter.report(limit.diagnostic(import.span)))?;
        let name = module_name(&import.path, "nu");
        let path = module_path(&importer.path, &import.path, "nu", self.files);
        let on_disk = match importer.origin {
            Origin::User => self.files.identify(&path).map(Identity::File),
            Origin::Library => Err(ErrorKind::NotFound.into()),
        };
        let (identity, embedded) = match (on_disk, library::source(name)) {
            // A file that is named like the standard module that it imports does not mean itself.
            (Ok(identity), standard) if standard.is_none() || Some(&identity) != own => (identity, None),
            (_, Some(text)) => (Identity::Standard(name.into()), Some(text)),
            (on_disk, None) => return Err(self.unreadable(import, &path, on_disk.err())),
        };
        let file = match (self.modules.states.get(&identity), embedded) {
            (Some(&State::Loaded(id)), _) => return Ok(id),
            (Some(&State::Loading(start)), _) => {
                return Err(self.reporter.report(import_cycle(&self.chain[start..], import.span)));
            }
            (None, Some(text)) => self.add_standard(name, text),
            (None, None) => (self.files.read(&path))
                .and_then(|bytes| self.sources.add_bytes(path.clone(), bytes))
                .map_err(|error| self.unreadable(import, &path, Some(error)))?,
        };
        Ok(self.load(file, Some(identity)))
    }

    fn add_standard(&mut self, name: &str, text: &str) -> Arc<SourceFile> {
        self.sources.add_text(format!("<std>/{name}.nu").into(), Origin::Library, text.into())
    }

    fn unreadable(&mut self, import: &Import, path: &Path, cause: Option<io::Error>) -> Reported {
        let (name, path) = (import.path.escape_debug(), path.display().to_string());
        if let Some(cause) = cause.filter(|cause| cause.kind() != ErrorKind::NotFound) {
            return self.reporter.error(import.span, format!("cannot read the module \"{name}\": {cause}"));
        }
        let hint = self.reporter.did_you_mean(&import.path, library::names()).unwrap_or_else(|| {
            let standard = library::names().collect::<Vec<_>>().join(", ");
            format!("there is no file `{}`, and the standard modules are: {standard}", path.escape_debug())
        });
        self.reporter.error_with_hint(import.span, format!("cannot find the module \"{name}\""), hint)
    }
}
