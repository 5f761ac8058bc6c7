//! Types, interned so that equal types have equal ids.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(pub u32);

impl Type {
    pub const UNIT: Type = Type(0);
    pub const BOOL: Type = Type(1);
    pub const INT: Type = Type(2);
    pub const FLOAT: Type = Type(3);
    pub const STR: Type = Type(4);
    pub const I8: Type = Type(5);
    pub const I16: Type = Type(6);
    pub const I32: Type = Type(7);
    pub const F32: Type = Type(8);
    pub const DYN: Type = Type(9);
    pub const DYN_LIST: Type = Type(10);

    /// The type of an expression that reads what is stored as this type.
    pub fn widened(self) -> Type {
        match self {
            Type::I8 | Type::I16 | Type::I32 => Type::INT,
            Type::F32 => Type::FLOAT,
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// The result of a function that returns nothing. No variable, field or element has this type.
    Unit,
    Bool,
    /// 64 bits, two's complement.
    Int,
    /// An IEEE 754 double.
    Float,
    /// Immutable Unicode text, indexed by scalar value.
    Str,
    /// A shared, growable sequence. Never null.
    List(Type),
    /// A shared table in insertion order, with `Int` or `Str` keys. Never null.
    Dict {
        key: Type,
        value: Type,
    },
    /// A shared object with fixed fields, or null.
    Record(RecordId),
    /// A function with what it captured, or null.
    Func {
        params: Vec<Type>,
        result: Type,
    },
    /// How an array or struct may store an `Int`, keeping its low bits, or a `Float`, rounding it. No expression has
    /// one of these types: such an element or field is read and written as an `Int` or a `Float`.
    I8,
    I16,
    I32,
    F32,
    /// Storage outside the heap, in a frame or a global, for bools, numbers, arrays and structs. An expression of
    /// either type stands for the storage, not for a copy of it, and so does a local or a parameter: copying is up to
    /// the front end. Neither is ever a result, assigned, compared, captured or kept in the heap.
    Array {
        item: Type,
        length: u64,
    },
    Struct(RecordId),
    /// A value of any [`Class`], which is known only at run time.
    Dyn,
}

/// What a dynamic value is. `Builtin::ClassOf` gives these as numbers. Those from `Buffer` on are made by built-ins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    None,
    Bool,
    Int,
    Float,
    Str,
    List,
    Map,
    Function,
    NativeFunction,
    Buffer,
    Module,
    Type,
    NullableType,
    SumType,
    AnyType,
    File,
    Directory,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub name: String,
    pub fields: Vec<Field>,
    pub notation: Notation,
}

/// How a record is written as text. The numbers are indices of its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `Point!{x: 1, y: 2}`. In every other notation, no record at all is `null`.
    Labelled,
    /// `Point(1, 2)`
    Positional,
    /// `Graph(size: 3)`, with this field alone.
    Brief(usize),
    /// `[1, 2]`, for linked records: the elements of the one `before`, its own, then those of the one `after`.
    Elements { before: Option<usize>, own: Option<usize>, after: Option<usize> },
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Types {
    kinds: Vec<TypeKind>,
    ids: FxHashMap<TypeKind, Type>,
    /// Indexed by [`RecordId`]. Fields may be filled in after the record is named, so that it can refer to itself.
    pub records: Vec<Record>,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Types { kinds: Vec::new(), ids: FxHashMap::default(), records: Vec::new() };
        use TypeKind::*;
        for kind in [Unit, Bool, Int, Float, Str, I8, I16, I32, F32, Dyn, List(Type::DYN)] {
            types.intern(kind);
        }
        types
    }
}

impl Types {
    pub fn intern(&mut self, kind: TypeKind) -> Type {
        *self.ids.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            Type(self.kinds.len() as u32 - 1)
        })
    }

    #[inline]
    pub fn kind(&self, ty: Type) -> &TypeKind {
        &self.kinds[ty.0 as usize]
    }

    /// What is inside all the lists that the type is, and how many they are.
    pub fn innermost(&self, mut ty: Type) -> (Type, usize) {
        let mut depth = 0;
        while let TypeKind::List(item) = *self.kind(ty) {
            (ty, depth) = (item, depth + 1);
        }
        (ty, depth)
    }

    pub fn list_of(&mut self, innermost: Type, depth: usize) -> Type {
        (0..depth).fold(innermost, |item, _| self.intern(TypeKind::List(item)))
    }

    /// Whether every language has such values, or for `Unit`, has functions that give none.
    pub fn is_plain(&self, ty: Type) -> bool {
        matches!(self.innermost(ty).0, Type::UNIT | Type::BOOL | Type::INT | Type::FLOAT | Type::STR)
    }

    /// Every type so far, in the order of their ids: the parts of a type come before it.
    pub fn kinds(&self) -> &[TypeKind] {
        &self.kinds
    }

    /// The types of the fields are complete already, so a struct cannot contain itself.
    pub fn declare_struct(&mut self, name: String, fields: Vec<Field>) -> Type {
        self.records.push(Record { name, fields, notation: Notation::Labelled });
        self.intern(TypeKind::Struct(RecordId(self.records.len() as u32 - 1)))
    }

    /// A new record type, with no fields yet.
    pub fn declare_record(&mut self, name: String) -> (RecordId, Type) {
        let id = RecordId(self.records.len() as u32);
        self.records.push(Record { name, fields: Vec::new(), notation: Notation::Labelled });
        (id, self.intern(TypeKind::Record(id)))
    }
}
