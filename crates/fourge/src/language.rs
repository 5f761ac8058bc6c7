//! The languages.

use std::path::Path;

use crate::internal::FrontEnd;

/// The language of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Statically typed: `.nu`.
    Nuua,
    /// Like Go, with no collector: `.fur`.
    Fur,
    /// Pseudo-code with inferred types: `.n00b` or `.newbie`.
    Newbie,
    /// Dynamically typed: `.noja`.
    Noja,
}

impl Language {
    /// The language that a file's extension, in any case, stands for.
    pub fn of_file(path: impl AsRef<Path>) -> Option<Language> {
        FrontEnd::of_file(path.as_ref()).map(|front_end| front_end.language)
    }
}
