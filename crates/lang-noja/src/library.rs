//! The built-in globals and modules, which are written in Noja and embedded in the binary.
//!
//! Their files hold only `fun` statements and definitions. A name that starts with `_` is private. They have syntax of
//! their own: `@name(…)` is the IR's built-in of that name, and `fun f(...list)` takes any number of arguments.

use crate::resolver::IMPORT;

/// An index into the table of parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part(usize);

const PARTS: &[(&str, &str)] = &[
    ("builtins", include_str!("../std/builtins.noja")),
    ("buffer", include_str!("../std/buffer.noja")),
    ("files", include_str!("../std/files.noja")),
    ("math", include_str!("../std/math.noja")),
    ("random", include_str!("../std/random.noja")),
    ("string", include_str!("../std/string.noja")),
];

impl Part {
    pub const GLOBALS: Part = Part(0);

    pub fn modules() -> impl Iterator<Item = Part> {
        (1..PARTS.len()).map(Part)
    }

    pub fn module(name: &str) -> Option<Part> {
        Part::modules().find(|module| module.name() == name)
    }

    pub fn name(self) -> &'static str {
        PARTS[self.0].0
    }

    pub fn text(self) -> &'static str {
        PARTS[self.0].1
    }

    /// It searches the text, so that nothing has to be parsed.
    pub fn public_names(self) -> impl Iterator<Item = &'static str> {
        let defined = |line: &'static str| match line.strip_prefix("fun ") {
            Some(function) => function.split_once('('),
            None => line.split_once(" = ").filter(|_| line.starts_with(char::is_alphabetic)),
        };
        self.text().lines().filter_map(defined).map(|(name, _)| name).filter(|name| !is_private(name))
    }
}

pub fn is_private(name: &str) -> bool {
    name.starts_with('_')
}

/// The names that mean something where no variable answers to them.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    Part::GLOBALS.public_names().chain(Part::modules().map(Part::name)).chain([IMPORT])
}
