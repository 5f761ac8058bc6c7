//! Reads, parses and resolves a script, all that it may import, and the parts of the library that it needs.
//!
//! An import whose path is a literal is loaded ahead. Any other, and one that cannot be loaded yet, waits until it runs.

mod guesses;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use fourge_ir::{ImportError, Interface, Workspace};
use fourge_source::{Diagnostic, Origin, SourceFile};
use fourge_syntax::{Names, Reported, Reporter, Symbol, as_saved};
use rustc_hash::FxHashMap;

use self::guesses::MOST_GUESSES;
use crate::ast::Ast;
use crate::library::{Part, built_in_names};
use crate::lowering::TopLevel;
use crate::parser::parse;
use crate::resolver::{Resolution, Role, resolve};

/// Of the files that can be imported.
const EXTENSIONS: [&str; 3] = ["noja", "nu", "fur"];

/// Counts the script, then its imports, then the parts of the library.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FileId(pub usize);

impl FileId {
    pub const ROOT: FileId = FileId(0);
}

pub struct File {
    pub id: FileId,
    pub role: Role,
    pub source: Arc<SourceFile>,
    pub ast: Ast,
    pub resolution: Resolution,
    /// In the library, the index of the statement that defines each name.
    pub definitions: FxHashMap<Symbol, usize>,
}

/// What a path names, or why it cannot be imported.
pub type Import = Result<Imported, Rc<str>>;

#[derive(Clone)]
pub enum Imported {
    File(FileId),
    /// A module of Nuua's or Fur's.
    Typed(Rc<Interface>),
}

pub struct Loader<'a, 'w> {
    pub workspace: &'a mut Workspace<'w>,
    pub names: Names,
    /// Indexed by [`FileId`].
    pub files: Vec<Rc<File>>,
    /// For each of the user's files, the paths that it may import.
    pub imports: Vec<BTreeMap<Rc<str>, Import>>,
    by_identity: FxHashMap<PathBuf, Import>,
    library: FxHashMap<Part, FileId>,
}

impl<'a, 'w> Loader<'a, 'w> {
    /// `earlier` has what other inputs at the prompt have left.
    pub fn load(
        root: &Arc<SourceFile>,
        role: Role,
        earlier: &TopLevel,
        workspace: &'a mut Workspace<'w>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut loader = Loader::new(workspace);
        loader.add(root.clone(), role, (role == Role::Input).then_some(earlier))?;
        let mut guesses_left = MOST_GUESSES;
        while loader.imports.len() < loader.files.len() {
            loader.follow_literal_imports();
            if loader.workspace.looks_ahead {
                loader.guess_computed_imports(&mut guesses_left);
            }
        }
        Ok(loader)
    }

    /// For an import that is running. The first file stands for the importer, and has no code.
    pub fn load_import(
        importer: &Arc<SourceFile>,
        path: &str,
        workspace: &'a mut Workspace<'w>,
    ) -> Result<Self, String> {
        let mut loader = Loader::new(workspace);
        let resolution = Resolution::of_import(path, importer.opening());
        let (source, ast, definitions) = (importer.clone(), Ast::default(), FxHashMap::default());
        loader.files.push(Rc::new(File {
            id: FileId::ROOT,
            role: Role::Imported,
            source,
            ast,
            resolution,
            definitions,
        }));
        loader.follow_literal_imports();
        match &loader.imports[0][path] {
            Ok(_) => Ok(loader),
            Err(cause) => Err(cause.to_string()),
        }
    }

    fn new(workspace: &'a mut Workspace<'w>) -> Self {
        let (names, files, imports, by_identity, library) = Default::default();
        Loader { workspace, names, files, imports, by_identity, library }
    }

    /// Whether any import has to wait until it runs.
    pub fn imports_late(&self) -> bool {
        self.files.iter().any(|file| file.resolution.computes_imports)
            || self.imports.iter().flat_map(BTreeMap::values).any(Result::is_err)
    }

    pub fn library(&mut self, part: Part) -> Result<Rc<File>, Vec<Diagnostic>> {
        if !self.library.contains_key(&part) {
            let path = format!("<std>/{}.noja", part.name());
            let source = self.workspace.sources.add_text(path.into(), Origin::Library, part.text().into());
            let id = self.add(source, Role::Library, None)?;
            self.library.insert(part, id);
        }
        Ok(self.files[self.library[&part].0].clone())
    }

    /// Code with no file counts as being in the working directory.
    pub fn absolute_path(&self, file: FileId) -> String {
        let (path, identify) = (&self.files[file.0].source.path, |path| self.workspace.files.identify(path));
        let absolute = identify(path).or_else(|_| identify(Path::new(".")).map(|folder| folder.join(path)));
        absolute.as_ref().unwrap_or(path).display().to_string()
    }

    fn add(
        &mut self,
        source: Arc<SourceFile>,
        role: Role,
        session: Option<&TopLevel>,
    ) -> Result<FileId, Vec<Diagnostic>> {
        let mut reporter = Reporter::default();
        let ast = parse(&source, role, &mut self.names, &mut reporter);
        let shared = session.map(|session| self.shared_names(&ast, session)).unwrap_or_default();
        let resolution = (reporter.count() == 0).then(|| resolve(&ast, role, &shared, &self.names, &mut reporter));
        let resolution = reporter.finish(resolution.ok_or(Reported))?;
        let statements = ast.body.iter().enumerate().filter(|_| role == Role::Library);
        let definitions = statements.filter_map(|(index, stmt)| Some((stmt.defined_name()?.symbol, index))).collect();
        let id = FileId(self.files.len());
        self.files.push(Rc::new(File { id, role, source, ast, resolution, definitions }));
        Ok(id)
    }

    /// Any name in an input may be a variable of the session's, now or later. But a built-in that nothing has been
    /// assigned to yet stays one in this input, which keeps its calls direct.
    fn shared_names(&self, input: &Ast, session: &TopLevel) -> Vec<Symbol> {
        let is_assigned = |symbol| input.scopes[0].assigned.iter().any(|name| name.symbol == symbol);
        let unassigned = built_in_names().filter(|&name| !session.assigned.contains(name));
        let built_ins: Vec<_> = unassigned.filter_map(|name| self.names.get(name)).collect();
        let is_shared = |&symbol: &Symbol| !built_ins.contains(&symbol) || is_assigned(symbol);
        self.names.symbols().filter(is_shared).collect()
    }

    fn follow_literal_imports(&mut self) {
        while let Some(file) = self.files.get(self.imports.len()).cloned() {
            let mut imports = BTreeMap::new();
            for (path, span) in &file.resolution.imports {
                let import = self.import(&file, path);
                if let (Err(cause), true) = (&import, self.workspace.looks_ahead) {
                    self.workspace.sources.warn(Diagnostic::warning(*span, format!("this import would fail: {cause}")));
                }
                imports.insert(path.clone(), import);
            }
            self.imports.push(imports);
        }
    }

    fn locate(&self, importer: &File, written: &str) -> PathBuf {
        EXTENSIONS
            .iter()
            .fold(beside(importer, written), |path, extension| as_saved(path, extension, self.workspace.files))
    }

    fn import(&mut self, importer: &File, written: &str) -> Import {
        let path = self.locate(importer, written);
        let identity = self.workspace.files.identify(&path).map_err(|error| unreadable(&path, error))?;
        if let Some(known) = self.by_identity.get(&identity) {
            return known.clone();
        }
        let import = self.read(path);
        self.by_identity.insert(identity, import.clone());
        import
    }

    fn read(&mut self, path: PathBuf) -> Import {
        let imported = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "nu" || extension == "fur" => {
                self.workspace.import(&path).map(|interface| Imported::Typed(interface.into()))
            }
            Some(extension) if extension == "n00b" || extension == "newbie" => {
                return Err("only Noja, Nuua and Fur files can be imported".into());
            }
            _ => self.read_file(&path).map(Imported::File),
        };
        imported.map_err(|error| match error {
            ImportError::Unreadable(cause) => unreadable(&path, cause),
            ImportError::Invalid(errors) => {
                let Diagnostic { span, message, .. } = &errors[0];
                format!("{}: {message}", self.workspace.sources.position(*span)).into()
            }
        })
    }

    fn read_file(&mut self, path: &Path) -> Result<FileId, ImportError> {
        let source = self.workspace.read(path)?;
        self.add(source, Role::Imported, None).map_err(ImportError::Invalid)
    }
}

fn beside(importer: &File, path: &str) -> PathBuf {
    let path = importer.source.path.parent().unwrap_or(Path::new("")).join(path);
    let path: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    if path.as_os_str().is_empty() { ".".into() } else { path }
}

fn unreadable(path: &Path, error: io::Error) -> Rc<str> {
    match error.kind() {
        ErrorKind::NotFound => format!("there is no file `{}`", path.display().to_string().escape_debug()).into(),
        _ => error.to_string().into(),
    }
}
