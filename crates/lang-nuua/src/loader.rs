//! Finds, reads and parses a file and all that it imports.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fourge_ir::{ImportError, Interface, Workspace};
use fourge_source::{Origin, SourceFile};
use fourge_syntax::{
    Checked, ImportGraph, Names, Reported, Reporter, has_extension, module_name, module_path, unreadable_module,
};

use crate::ast::{Ast, Import};
use crate::parser::parse;
use crate::{library, outsiders};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub usize);

impl ModuleId {
    pub const PRELUDE: ModuleId = ModuleId(0);
    /// The host's functions, which every module of the user's sees.
    pub const HOST: ModuleId = ModuleId(1);
}

pub struct Module {
    pub file: Arc<SourceFile>,
    pub ast: Ast,
    /// The module that each of `ast.imports` names.
    pub imported: Vec<Checked<ModuleId>>,
    /// If it is in Fur.
    pub interface: Option<Interface>,
}

#[derive(Clone, Default)]
pub struct Modules {
    pub names: Names,
    /// Indexed by [`ModuleId`]. Each comes after all that it imports.
    pub loaded: Vec<Arc<Module>>,
    graph: ImportGraph<Identity, ModuleId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Standard(String),
}

pub type Parse = fn(&SourceFile, &mut Names, &mut Reporter) -> Ast;

impl Modules {
    pub fn load(
        &mut self,
        root: &Arc<SourceFile>,
        parse_root: Parse,
        workspace: &mut Workspace,
        reporter: &mut Reporter,
    ) -> ModuleId {
        let identity = workspace.files.identify(&root.path).ok().map(Identity::File);
        let mut loader = Loader { modules: self, workspace, reporter };
        if loader.modules.loaded.is_empty() {
            loader.load_surroundings();
        }
        loader.load(root.clone(), parse_root, identity)
    }

    pub fn find(&self, identity: PathBuf) -> Option<ModuleId> {
        self.graph.loaded(&Identity::File(identity))
    }

    /// Ends the loading that `graph` has been told of.
    fn finish(&mut self, module: Module, identity: Option<Identity>) -> ModuleId {
        let id = ModuleId(self.loaded.len());
        self.loaded.push(Arc::new(module));
        self.graph.finish(id, identity);
        id
    }

    fn add_outsiders(
        &mut self,
        file: Arc<SourceFile>,
        ast: Ast,
        interface: Option<Interface>,
        identity: Option<Identity>,
    ) -> ModuleId {
        self.graph.begin(file.clone(), None);
        self.finish(Module { file, ast, imported: Vec::new(), interface }, identity)
    }
}

struct Loader<'a, 'w> {
    modules: &'a mut Modules,
    workspace: &'a mut Workspace<'w>,
    reporter: &'a mut Reporter,
}

impl Loader<'_, '_> {
    fn load_surroundings(&mut self) {
        let prelude = self.add_standard("prelude", library::PRELUDE);
        self.load(prelude.clone(), parse, None);
        let host = outsiders::of_host(self.workspace.program, prelude.opening(), &mut self.modules.names);
        self.modules.add_outsiders(prelude, host, None, None);
    }

    fn load(&mut self, file: Arc<SourceFile>, parse: Parse, identity: Option<Identity>) -> ModuleId {
        let mut ast = parse(&file, &mut self.modules.names, self.reporter);
        ast.libraries.iter_mut().for_each(|library| self.locate_library(library, &file));
        self.modules.graph.begin(file.clone(), identity.clone());
        let imported = ast.imports.iter().map(|import| self.import(import, &file, identity.as_ref())).collect();
        self.modules.finish(Module { file, ast, imported, interface: None }, identity)
    }

    /// A path with a `/` means a file beside the module, if there is one. The rest are left to the dynamic linker.
    fn locate_library(&self, library: &mut PathBuf, module: &SourceFile) {
        if library.components().count() > 1
            && library.is_relative()
            && let Ok(beside) = self.workspace.files.identify(&module.path.with_file_name(&library))
        {
            *library = beside;
        }
    }

    fn import(&mut self, import: &Import, importer: &SourceFile, own: Option<&Identity>) -> Checked<ModuleId> {
        self.modules.graph.check_depth(import.span).map_err(|error| self.reporter.report(error))?;
        if has_extension(&import.path, "fur") {
            return self.import_fur(import, importer);
        }
        if ["noja", "n00b", "newbie"].iter().any(|other| has_extension(&import.path, other)) {
            let message = format!("cannot use \"{}\" from Nuua", import.path.escape_debug());
            return Err(self.reporter.error_with_hint(import.span, message, "only Nuua and Fur modules can be used"));
        }
        let name = module_name(&import.path, "nu");
        let path = module_path(&importer.path, &import.path, "nu", self.workspace.files);
        let on_disk = match importer.origin {
            Origin::User => self.workspace.files.identify(&path).map(Identity::File),
            Origin::Library => Err(ErrorKind::NotFound.into()),
        };
        let (identity, embedded) = match (on_disk, library::source(name)) {
            // A file that is named like the standard module that it imports does not mean itself.
            (Ok(identity), Some(_)) if Some(&identity) != own => (identity, None),
            (_, Some(text)) => (Identity::Standard(name.into()), Some(text)),
            (on_disk, None) => (on_disk.map_err(|error| self.unreadable(import, &path, error))?, None),
        };
        if let Some(id) = self.find(&identity, import)? {
            return Ok(id);
        }
        let file = match embedded {
            Some(text) => self.add_standard(name, text),
            None => self.workspace.read(&path).map_err(|error| self.unreadable(import, &path, error))?,
        };
        Ok(self.load(file, parse, Some(identity)))
    }

    fn import_fur(&mut self, import: &Import, importer: &SourceFile) -> Checked<ModuleId> {
        let path = module_path(&importer.path, &import.path, "fur", self.workspace.files);
        let identity = self.workspace.files.identify(&path).map_err(|error| self.unreadable(import, &path, error))?;
        let identity = Identity::File(identity);
        if let Some(id) = self.find(&identity, import)? {
            return Ok(id);
        }
        let interface = self.workspace.import(&path).map_err(|error| match error {
            ImportError::Unreadable(cause) => self.unreadable(import, &path, cause),
            ImportError::Invalid(errors) => errors.into_iter().fold(Reported, |_, error| self.reporter.report(error)),
        })?;
        let ast = outsiders::of_interface(&interface, self.workspace.program, &mut self.modules.names);
        Ok(self.modules.add_outsiders(interface.file.clone(), ast, Some(interface), Some(identity)))
    }

    fn find(&mut self, identity: &Identity, import: &Import) -> Checked<Option<ModuleId>> {
        self.modules.graph.find(identity, import.span).map_err(|error| self.reporter.report(error))
    }

    fn add_standard(&mut self, name: &str, text: &str) -> Arc<SourceFile> {
        self.workspace.sources.add_text(format!("<std>/{name}.nu").into(), Origin::Library, text.into())
    }

    fn unreadable(&mut self, import: &Import, path: &Path, cause: io::Error) -> Reported {
        let error = unreadable_module(&import.path, import.span, cause, || {
            let missing = format!("there is no file `{}`", path.display().to_string().escape_debug());
            match self.reporter.did_you_mean(&import.path, library::names()) {
                _ if has_extension(&import.path, "fur") => missing,
                Some(guess) => guess,
                None => format!(
                    "{missing}, and the standard modules are: {}",
                    library::names().collect::<Vec<_>>().join(", ")
                ),
            }
        });
        self.reporter.report(error)
    }
}
