//! Modules that import each other.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use fourge_source::{Diagnostic, SourceFile, Span};

/// The path of the module `name`, seen from the file `importer`.
pub fn module_path(importer: &Path, name: &str, extension: &str) -> PathBuf {
    let path = importer.parent().unwrap_or(Path::new("")).join(format!("{name}.{extension}"));
    path.components().filter(|part| *part != Component::CurDir).collect()
}

/// Each file imports the next, and the last imports the first, at `span`.
pub fn import_cycle(files: &[Arc<SourceFile>], span: Span) -> Diagnostic {
    let paths: Vec<_> = files.iter().chain(files.first()).map(|file| file.path.display().to_string()).collect();
    Diagnostic::error(span, format!("import cycle: {}", paths.join(" -> ")))
        .with_hint("move what these modules share to one that imports none of them")
}
