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
    Dyn,
    /// A list of `Dyn`.
    Dyns,
    /// A string, list or dictionary, or a `Dyn` that is a string, list, map or buffer.
    Sized,
    /// Any type. The native function receives the value and then its type, or for a result, its type last of all.
    Any,
    /// An array or struct, the same throughout a call.
    Aggregate,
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
    /// As `Print`, with no line end. Neither allocates.
    Show = show(Any) -> Unit;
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
    /// In constant time at either end.
    ListRemove = list_remove(List, Int) -> Item;
    /// Before that index, which may also be the length.
    ListInsert = list_insert(List, Int, Item) -> Unit;
    /// In place and stable, for bools, numbers and strings. NaN goes last.
    ListSort = list_sort(List) -> Unit;
    /// The list may also be a `Dyn`, which fails if it is no list.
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
    DictKeys = dict_keys(Dict) -> Keys;
    DictValues = dict_values(Dict) -> List;
    Has = has(Dict, Key) -> Bool;
    /// The key's value, or else the last argument.
    Get = get(Dict, Key, Item) -> Item;

    /// From the second to the first. They are the same storage, or do not overlap.
    Copy = copy(Aggregate, Aggregate) -> Unit;
    /// Sets the first bytes of an array, each from two letters: its halves, high then low, counting from `a`.
    CopyData = copy_data(Any, Str) -> Unit;
    /// Sets everything in it to zero.
    Clear = clear(Aggregate) -> Unit;

    /// Keeps the low bits, and extends their sign.
    WrapI8 = wrap_i8(Int) -> Int;
    WrapI16 = wrap_i16(Int) -> Int;
    WrapI32 = wrap_i32(Int) -> Int;
    /// The nearest single-precision float. After `+ - * /` on such floats, it gives just what that precision would.
    RoundToF32 = round_to_f32(Float) -> Float;
    IntToF32 = int_to_f32(Int) -> Float;

    /// What a `Dyn` variable holds before it is assigned. It may be stored, and compared by `Equal` or `NotEqual`
    /// with this call itself, but nothing else.
    Undefined = undefined() -> Dyn;
    /// Of two dynamic numbers, comparing an int with a float as a float.
    SameNumber = same_number(Dyn, Dyn) -> Bool;
    /// The number of its `Class`.
    ClassOf = class_of(Dyn) -> Int;
    /// The one type value that stands for the `Class` of that number.
    ClassType = class_type(Int) -> Dyn;
    AnyType = any_type() -> Dyn;
    NullableType = nullable_type(Dyn) -> Dyn;
    SumType = sum_type(Dyn, Dyn) -> Dyn;
    /// The type comes first. A list or map stands for those whose parts have the types that it holds.
    HasType = has_type(Dyn, Dyn) -> Bool;
    /// Fails, naming that parameter, unless `HasType`.
    CheckArgument = check_argument(Dyn, Dyn, Str) -> Unit;
    /// A view of a map that cannot be stored into.
    NewModule = new_module(Dyn) -> Dyn;
    /// A map's keys, the indexes of a list, string or buffer, and none for anything else.
    KeysOf = keys_of(Dyn) -> Dyn;
    /// Fails unless all are true.
    AssertAll = assert_all(Dyns) -> Unit;
    /// Writes it. Floats have two decimals.
    ShowValue = show_value(Dyn) -> Unit;
    /// As `ShowValue` writes it, but floats drop one trailing zero and functions give their kind.
    ValueText = value_text(Dyn) -> Str;
    /// `ValueText` in pieces. Each inner map with a function under that key stands, unconverted, between two strings.
    TextPieces = text_pieces(Dyn, Str) -> Dyns;
    /// Joins strings, and fails on anything else.
    Cat = cat(Dyns) -> Str;
    /// A start, or none for 0, and a length, or none for the rest. Fails if they are out of range.
    Substring = substring(Str, Dyn, Dyn) -> Str;

    /// Copies a bool, number, string or list of those to another representation: either type may have `Dyn` at any
    /// level. Fails if it does not fit, naming the value as the string does. With the flag, an int fits a float, and a
    /// float without a fraction an int.
    Transfer = transfer(Any, Str, Bool) -> Any;
    /// Whether `Transfer`, without its flag, can give the dynamic value the type of the other.
    CanTransfer = can_transfer(Dyn, Any) -> Bool;

    /// Has the engine compile the module at that path, as seen from the file that has that offset. Gives a function that
    /// takes nothing, and imports it.
    LoadModule = load_module(Int, Str) -> Dyn;

    /// So many zero bytes.
    BufferNew = buffer_new(Int) -> Dyn;
    BufferOfText = buffer_of_text(Str) -> Dyn;
    /// A start and a length. The bytes are shared.
    BufferPart = buffer_part(Dyn, Int, Int) -> Dyn;
    /// None unless the bytes are UTF-8.
    BufferText = buffer_text(Dyn) -> Dyn;
    /// To read (0), write (1) or append (2). Gives a file, or a string that says why not.
    FileOpen = file_open(Str, Int) -> Dyn;
    /// A file, a buffer, and the most bytes or none. Gives how many.
    FileRead = file_read(Dyn, Dyn, Dyn) -> Int;
    FileWrite = file_write(Dyn, Dyn, Dyn) -> Int;
    /// None on failure.
    DirectoryOpen = directory_open(Str) -> Dyn;
    /// A name, or none after the last.
    DirectoryNext = directory_next(Dyn) -> Dyn;
    WorkingDirectory = working_directory() -> Str;
    /// `Arguments` without the two names.
    ScriptArguments = script_arguments() -> Dyns;

    Abs = abs(Number) -> Number;
    /// NaN if either side is; -0.0 is below 0.0.
    Min = min(Number, Number) -> Number;
    Max = max(Number, Number) -> Number;
    Popcount = popcount(Int) -> Int;
    Sqrt = sqrt(Float) -> Float;
    Floor = floor(Float) -> Float;
    Ceil = ceil(Float) -> Float;
    /// Halves go away from zero.
    Round = round(Float) -> Float;
    Exp = exp(Float) -> Float;
    Log = log(Float) -> Float;
    Log2 = log2(Float) -> Float;
    Log10 = log10(Float) -> Float;
    Sin = sin(Float) -> Float;
    Cos = cos(Float) -> Float;
    Tan = tan(Float) -> Float;
    Asin = asin(Float) -> Float;
    Acos = acos(Float) -> Float;
    Atan = atan(Float) -> Float;
    Pow = pow(Float, Float) -> Float;
    Atan2 = atan2(Float, Float) -> Float;
    Hypot = hypot(Float, Float) -> Float;

    /// With that many decimals, as C's `%.*f`.
    Fixed = fixed(Float, Int) -> Str;
    /// The shortest text that reads back as the same float.
    Repr = repr(Float) -> Str;
    /// Drops the fraction. Fails if no int is that large, and on NaN.
    CheckedInt = checked_int(Float) -> Int;
    /// One or more of 0 to 9, and nothing else.
    IsDigits = is_digits(Str) -> Bool;
    IsInt = is_int(Str) -> Bool;
    IsFloat = is_float(Str) -> Bool;
    ParseInt = parse_int(Str) -> Int;
    ParseFloat = parse_float(Str) -> Float;

    /// Fails unless the string is one character.
    Ord = ord(Str) -> Int;
    /// That of the first character. Fails if there is none.
    FirstCode = first_code(Str) -> Int;
    /// The first character as a number from 0 to 9. Fails if it is no digit.
    FirstDigit = first_digit(Str) -> Int;
    Chr = chr(Int) -> Str;
    /// Keeps empty pieces. An empty separator gives the characters.
    Split = split(Str, Str) -> Strs;
    Words = words(Str) -> Strs;
    Join = join(Strs, Str) -> Str;
    Trim = trim(Str) -> Str;
    /// Leaves other white space.
    TrimSpaces = trim_spaces(Str) -> Str;
    /// A path as far as its last `/`, which is kept.
    FolderOf = folder_of(Str) -> Str;
    Upper = upper(Str) -> Str;
    Lower = lower(Str) -> Str;
    Replace = replace(Str, Str, Str) -> Str;
    /// The index of the first match, or -1.
    Find = find(Str, Str) -> Int;
    StartsWith = starts_with(Str, Str) -> Bool;
    EndsWith = ends_with(Str, Str) -> Bool;

    /// Raises a run-time error with this message.
    Panic = panic(Str) -> Unit;
    Exit = exit(Int) -> Unit;
    Write = write(Str) -> Unit;
    WriteError = write_error(Str) -> Unit;
    Flush = flush() -> Unit;
    /// Without its line end. Empty at the end of the input.
    ReadLine = read_line() -> Str;
    AtEnd = at_end() -> Bool;
    ReadAll = read_all() -> Str;
    ReadFile = read_file(Str) -> Str;
    ReadLines = read_lines(Str) -> Strs;
    WriteFile = write_file(Str, Str) -> Unit;
    AppendFile = append_file(Str, Str) -> Unit;
    Exists = exists(Str) -> Bool;
    /// Empty if the variable is not set.
    Env = env(Str) -> Str;

    /// Monotonic seconds.
    Clock = clock() -> Float;
    /// Unix seconds.
    Now = now() -> Float;
    Sleep = sleep(Float) -> Unit;
    Seed = seed(Int) -> Unit;
    /// At least 0, and below 1.
    Random = random() -> Float;
    /// From the first up to the second, which is left out unless they are equal.
    RandomBelow = random_below(Int, Int) -> Int;
    /// Both ends included.
    RandomInt = random_int(Int, Int) -> Int;
}
