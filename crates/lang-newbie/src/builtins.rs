//! The functions that are not written in Newbie.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Length,
    Insert,
    Remove,
    Push,
    Pop,
    Dequeue,
    Sort,
    Text,
    Input,
    Whole,
    Sqrt,
    /// Stands for the function of that name beside its argument's class.
    ToList,
    Fail,
    Trim,
    IsWhole,
    SpellsWhole,
    SpellsFloating,
    ReadWhole,
    ReadFloating,
    Pow,
}

/// Each one's name and parameters. Only the library sees the names that start with `_`.
pub const BUILTINS: &[(&str, Builtin, &[&str])] = &[
    ("length", Builtin::Length, &["list"]),
    ("len", Builtin::Length, &["list"]),
    ("insert", Builtin::Insert, &["list", "index", "element"]),
    ("remove", Builtin::Remove, &["list", "index"]),
    ("push", Builtin::Push, &["list", "element"]),
    ("enqueue", Builtin::Push, &["list", "element"]),
    ("pop", Builtin::Pop, &["list"]),
    ("dequeue", Builtin::Dequeue, &["list"]),
    ("sort", Builtin::Sort, &["list"]),
    ("text", Builtin::Text, &["value"]),
    ("input", Builtin::Input, &[]),
    ("whole", Builtin::Whole, &["x"]),
    ("sqrt", Builtin::Sqrt, &["x"]),
    ("to_list", Builtin::ToList, &["collection"]),
    ("_fail", Builtin::Fail, &["message"]),
    ("_trim", Builtin::Trim, &["text"]),
    ("_is_whole", Builtin::IsWhole, &["x"]),
    ("_spells_whole", Builtin::SpellsWhole, &["text"]),
    ("_spells_floating", Builtin::SpellsFloating, &["text"]),
    ("_read_whole", Builtin::ReadWhole, &["text"]),
    ("_read_floating", Builtin::ReadFloating, &["text"]),
    ("_pow", Builtin::Pow, &["base", "exponent"]),
];

impl Builtin {
    pub fn named(name: &str) -> Option<Builtin> {
        BUILTINS.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    pub fn params(self) -> &'static [&'static str] {
        BUILTINS.iter().find(|row| row.1 == self).map_or(&[], |row| row.2)
    }
}
