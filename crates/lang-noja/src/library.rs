//! The built-in globals and modules, which are written in Noja and embedded in the binary.
//!
//! Their files hold only `fun` statements and definitions. A name that starts with `_` is private. They have syntax of
//! their own: `@name(…)` is the IR's built-in of that name, and `fun f(...list)` takes any number of arguments.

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
}

pub fn is_private(name: &str) -> bool {
    name.starts_with('_')
}
