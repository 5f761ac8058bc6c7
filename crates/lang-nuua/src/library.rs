//! The standard modules, which are written in Nuua and embedded in the binary.

/// What is always in scope. No program imports it.
pub const PRELUDE: &str = include_str!("../std/prelude.nu");

const MODULES: &[(&str, &str)] = &[
    ("io", include_str!("../std/io.nu")),
    ("list", include_str!("../std/list.nu")),
    ("math", include_str!("../std/math.nu")),
    ("random", include_str!("../std/random.nu")),
    ("string", include_str!("../std/string.nu")),
    ("time", include_str!("../std/time.nu")),
    ("utils", include_str!("../std/utils.nu")),
];

pub fn source(name: &str) -> Option<&'static str> {
    MODULES.iter().find(|module| module.0 == name).map(|module| module.1)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|module| module.0)
}

/// The standard module that exports `name`. It searches the text, so that a hint loads no module.
pub fn exporter_of(name: &str) -> Option<&'static str> {
    let exports_it = |line: &str| {
        let mut words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.next() == Some("export") && words.find(|word| *word != "fun") == Some(name)
    };
    MODULES.iter().find(|module| module.1.lines().any(exports_it)).map(|module| module.0)
}
