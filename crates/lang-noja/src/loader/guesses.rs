//! An executable has to carry the files that its program may import. For a path that is computed, it carries those that
//! the program's string literals can spell.

use std::collections::BTreeSet;

use fourge_syntax::has_extension;

use super::{EXTENSIONS, FileId, Loader};

/// How many paths are tried in all.
pub const MOST_GUESSES: usize = 20_000;

impl Loader<'_, '_> {
    pub(super) fn guess_computed_imports(&mut self, guesses_left: &mut usize) {
        let importers: Vec<_> = self.files.iter().filter(|file| file.resolution.computes_imports).cloned().collect();
        for importer in importers {
            for path in self.spellings(importer.id, *guesses_left) {
                *guesses_left -= 1;
                if self.workspace.files.identify(&self.locate(&importer, &path)).is_ok() {
                    let import = self.import(&importer, &path);
                    self.imports[importer.id.0].insert(path.into(), import);
                }
            }
        }
    }

    /// The paths made of a folder, a literal and an extension, likeliest first.
    fn spellings(&self, importer: FileId, most: usize) -> Vec<String> {
        let literals = self.files.iter().flat_map(|file| &file.ast.strings).map(|literal| &**literal);
        let literals: BTreeSet<_> =
            literals.filter(|text| text.len() < 256 && !text.contains(char::is_control)).collect();
        let own_path = self.absolute_path(importer);
        let own_folder = own_path.trim_end_matches(|character| character != '/');
        let mut folders = vec![String::new(), own_folder.into()];
        folders.extend(literals.iter().filter(|text| text.ends_with('/')).map(|&folder| folder.into()));
        if literals.contains("/") {
            folders.extend(literals.iter().map(|folder| format!("{folder}/")));
        }
        let mut names = Vec::<String>::new();
        for extension in EXTENSIONS {
            names.extend(literals.iter().filter(|text| has_extension(text, extension)).map(|&name| name.into()));
            if literals.contains(&*format!(".{extension}")) {
                names.extend(literals.iter().map(|stem| format!("{stem}.{extension}")));
            }
        }
        folders.iter().flat_map(|folder| names.iter().map(move |name| format!("{folder}{name}"))).take(most).collect()
    }
}
