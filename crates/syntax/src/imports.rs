//! Modules that import each other.

use std::hash::Hash;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use fourge_source::{Diagnostic, FileSystem, SourceFile, Span};
use rustc_hash::FxHashMap;

use crate::Limit;

/// `written` without `extension`, if it ends in that in any case.
pub fn module_name<'a>(written: &'a str, extension: &str) -> &'a str {
    written.rsplit_once('.').filter(|(_, own)| own.eq_ignore_ascii_case(extension)).map_or(written, |(name, _)| name)
}

pub fn has_extension(written: &str, extension: &str) -> bool {
    module_name(written, extension) != written
}

/// The path of the module `written`, with or without its extension, seen from the file `importer`.
pub fn module_path(importer: &Path, written: &str, extension: &str, files: &dyn FileSystem) -> PathBuf {
    let ending = if has_extension(written, extension) { String::new() } else { format!(".{extension}") };
    let path = importer.parent().unwrap_or(Path::new("")).join(format!("{written}{ending}"));
    as_saved(path.components().filter(|part| *part != Component::CurDir).collect(), extension, files)
}

/// `path`, unless it is missing and there is a file that differs from it only in the case of `extension`.
pub fn as_saved(path: PathBuf, extension: &str, files: &dyn FileSystem) -> PathBuf {
    if !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)) || files.identify(&path).is_ok() {
        return path;
    }
    let spelling = |capitals: u32| -> String {
        let letters = extension.char_indices();
        letters.map(|(at, letter)| if capitals >> at & 1 == 1 { letter.to_ascii_uppercase() } else { letter }).collect()
    };
    let mut others = (0..1 << extension.len()).map(|capitals| path.with_extension(spelling(capitals)));
    others.find(|other| files.identify(other).is_ok()).unwrap_or(path)
}

/// Which modules are loaded and which are still loading, by whatever identity `I` the language gives a module `M`.
#[derive(Clone)]
pub struct ImportGraph<I, M> {
    states: FxHashMap<I, State<M>>,
    /// The files being loaded, each imported by the one before it.
    chain: Vec<Arc<SourceFile>>,
}

#[derive(Clone)]
enum State<M> {
    /// At this place in the chain.
    Loading(usize),
    Loaded(M),
}

impl<I, M> Default for ImportGraph<I, M> {
    fn default() -> Self {
        ImportGraph { states: FxHashMap::default(), chain: Vec::new() }
    }
}

impl<I: Eq + Hash, M: Copy> ImportGraph<I, M> {
    /// Code from the command line or standard input has no identity, and nothing can import it.
    pub fn begin(&mut self, file: Arc<SourceFile>, identity: Option<I>) {
        self.states.extend(identity.map(|identity| (identity, State::Loading(self.chain.len()))));
        self.chain.push(file);
    }

    pub fn finish(&mut self, module: M, identity: Option<I>) {
        self.chain.pop();
        self.states.extend(identity.map(|identity| (identity, State::Loaded(module))));
    }

    pub fn check_depth(&self, import: Span) -> Result<(), Diagnostic> {
        Limit::ImportDepth.check(self.chain.len()).map_err(|limit| limit.diagnostic(import))
    }

    pub fn loaded(&self, identity: &I) -> Option<M> {
        if let State::Loaded(module) = self.states.get(identity)? { Some(*module) } else { None }
    }

    /// The module, if it is loaded already. To import one that is still loading is a cycle.
    pub fn find(&self, identity: &I, import: Span) -> Result<Option<M>, Diagnostic> {
        match self.states.get(identity) {
            None => Ok(None),
            Some(&State::Loaded(module)) => Ok(Some(module)),
            Some(&State::Loading(start)) => Err(import_cycle(&self.chain[start..], import)),
        }
    }
}

/// Each file imports the next, and the last imports the first, at `span`.
fn import_cycle(files: &[Arc<SourceFile>], span: Span) -> Diagnostic {
    let paths: Vec<_> = files.iter().chain(files.first()).map(|file| file.path.display().to_string()).collect();
    Diagnostic::error(span, format!("import cycle: {}", paths.join(" -> ")))
        .with_hint("move what these modules share to one that imports none of them")
}

/// `hint` says where to look for a module that does not exist.
pub fn unreadable_module(written: &str, span: Span, cause: io::Error, hint: impl FnOnce() -> String) -> Diagnostic {
    let name = written.escape_debug();
    match cause.kind() {
        ErrorKind::NotFound => Diagnostic::error(span, format!("cannot find the module \"{name}\"")).with_hint(hint()),
        _ => Diagnostic::error(span, format!("cannot read the module \"{name}\": {cause}")),
    }
}
