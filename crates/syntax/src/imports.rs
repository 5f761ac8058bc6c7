//! Modules that import each other.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use fourge_source::{Diagnostic, FileSystem, SourceFile, Span};

/// `written` without `extension`, if it ends in that in any case.
pub fn module_name<'a>(written: &'a str, extension: &str) -> &'a str {
    written.rsplit_once('.').filter(|(_, own)| own.eq_ignore_ascii_case(extension)).map_or(written, |(name, _)| name)
}

/// The path of the module `written`, with or without its extension, seen from the file `importer`.
pub fn module_path(importer: &Path, written: &str, extension: &str, files: &dyn FileSystem) -> PathBuf {
    let ending = if module_name(written, extension) == written { format!(".{extension}") } else { String::new() };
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

/// Each file imports the next, and the last imports the first, at `span`.
pub fn import_cycle(files: &[Arc<SourceFile>], span: Span) -> Diagnostic {
    let paths: Vec<_> = files.iter().chain(files.first()).map(|file| file.path.display().to_string()).collect();
    Diagnostic::error(span, format!("import cycle: {}", paths.join(" -> ")))
        .with_hint("move what these modules share to one that imports none of them")
}
