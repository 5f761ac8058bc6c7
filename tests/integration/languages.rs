//! What the harness must know about each language.

use std::path::Path;

pub struct Language {
    /// As a code fence gives it.
    pub name: &'static str,
    pub extension: &'static str,
    pub comment_marker: &'static str,
    /// Its programs leave the heap alone, and `fourge build` makes executables of them.
    pub is_buildable: bool,
}

const ALL: &[Language] = &[
    Language { name: "nuua", extension: "nu", comment_marker: "//", is_buildable: false },
    Language { name: "fur", extension: "fur", comment_marker: "//", is_buildable: true },
    Language { name: "noja", extension: "noja", comment_marker: "#", is_buildable: false },
    Language { name: "newbie", extension: "n00b", comment_marker: "//", is_buildable: false },
];

impl Language {
    pub fn named(name: &str) -> Option<&'static Language> {
        ALL.iter().find(|language| language.name == name)
    }

    /// `None` for a file that is not a script.
    pub fn of_file(path: &Path) -> Option<&'static Language> {
        let extension = path.extension()?;
        ALL.iter().find(|language| extension == language.extension)
    }
}
