//! The operations that are written as calls, and their signatures.
//!
//! The compiler turns some into instructions. The rest call the runtime's native function of the same name.

/// A type in a signature. `Item` and `Key` each stand for one type throughout a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Unit,
    Bool,
    Int,
    Float,
    Str,
    /// `Int` or `Float`, the same throughout a call.
    Number,
    /// A string, list or dictionary.
    Sized,
    /// Any type. The native function receives the value and then its type.
    Any,
    Item,
    Key,
    /// A list of `Item`.
    List,
    /// A list of `List`.
    Lists,
    /// A list of `Key`.
    Keys,
    Ints,
    Strs,
    /// A dictionary from `Key` to `Item`.
    Dict,
}

macro_rules! builtins {
    ($($(#[$doc:meta])* $variant:ident = $name:ident($($param:ident),*) -> $result:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $variant,)*
        }

        impl Builtin {
            pub const ALL: &[Builtin] = &[$(Builtin::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Builtin::$variant => stringify!($name),)*
                }
            }

            pub fn from_name(name: &str) -> Option<Builtin> {
                match name {
                    $(stringify!($name) => Some(Builtin::$variant),)*
                    _ => None,
                }
            }

            pub fn params(self) -> &'static [Shape] {
                match self {
                    $(Builtin::$variant => &[$(Shape::$param),*],)*
                }
            }

            pub fn result(self) -> Shape {
                match self {
                    $(Builtin::$variant => Shape::$result,)*
                }
            }
        }
    };
}

builtins! {
    Length = length(Sized) -> Int;
    /// Floats have six decimals; collections and records show their contents.
    Text = text(Any) -> Str;
    /// Writes the value's `Text` and a line end.
    Print = print(Any) -> Unit;
    /// The interpreter's name, the script's, then the script's arguments.
    Arguments = arguments() -> Strs;

    /// From the first number up to the second, which is included if the flag is set.
    Range = range(Int, Int, Bool) -> Ints;
    ListJoin = list_join(List, List) -> List;
    ListRepeat = list_repeat(List, Int) -> List;
    /// Exactly that many pieces, the last ones shorter or empty.
    ListPieces = list_pieces(List, Int) -> Lists;
    /// Start, end and step, by Python's rules. In the last argument, bit 0 says that the start was given, and bit 1
    /// the end.
    ListSlice = list_slice(List, Int, Int, Int, Int) -> List;
    ListRemove = list_remove(List, Int) -> Item;
    Push = push(List, Item) -> Unit;
    Pop = pop(List) -> Item;

    StrRepeat = str_repeat(Str, Int) -> Str;
    /// As `ListPieces`.
    StrPieces = str_pieces(Str, Int) -> Strs;
    /// As `ListSlice`.
    StrSlice = str_slice(Str, Int, Int, Int, Int) -> Str;
    /// A copy with another character at that index. Fails unless the last argument is one character.
    StrWith = str_with(Str, Int, Str) -> Str;
    /// A copy without the character at that index.
    StrWithout = str_without(Str, Int) -> Str;

    /// A new dictionary; the second one's values win.
    DictMerge = dict_merge(Dict, Dict) -> Dict;
    /// Fails on a missing key.
    DictRemove = dict_remove(Dict, Key) -> Unit;
    Has = has(Dict, Key) -> Bool;
    /// The key's value, or else the last argument.
    Get = get(Dict, Key, Item) -> Item;

    Abs = abs(Number) -> Number;
    /// NaN if either side is; -0.0 is below 0.0.
    Min = min(Number, Number) -> Number;
    Max = max(Number, Number) -> Number;
}
