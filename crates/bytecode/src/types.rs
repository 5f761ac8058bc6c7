//! The types of registers, fields and elements.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    pub const DYN_DICT: Type = Type(11);
    pub const INT_LIST: Type = Type(12);
    pub const FLOAT_LIST: Type = Type(13);
    pub const BOOL_LIST: Type = Type(14);
    /// A second `[dyn]`, which no register has. It lets the JIT tell two kinds of dynamic list apart.
    pub const MIXED_LIST: Type = Type(15);

    /// The type of a register that holds what is stored as this type.
    pub fn widened(self) -> Type {
        match self {
            Type::I8 | Type::I16 | Type::I32 => Type::INT,
            Type::F32 => Type::FLOAT,
            _ => self,
        }
    }

    /// Whether values of this type may point into the heap, for a type that an object can hold.
    #[inline]
    pub fn is_reference(self) -> bool {
        self >= Type::STR
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// No value. A register of this type may be read without having been written.
    Unit,
    /// 0 or 1.
    Bool,
    Int,
    Float,
    Str,
    List(Type),
    Dict {
        key: Type,
        value: Type,
    },
    /// An index into [`Types::records`]. May be null.
    Record(u32),
    /// May be null.
    Func {
        params: Vec<Type>,
        result: Type,
    },
    /// Only as an element of an array or a field of a struct.
    I8,
    I16,
    I32,
    F32,
    /// The address of storage outside the heap. Only a register or a global holds one.
    Array {
        item: Type,
        length: u64,
    },
    /// As `Array`, with an index into [`Types::records`].
    Struct(u32),
    /// Encoded as [`crate::dynamic`] says.
    Dyn,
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
    pub records: Vec<Record>,
}

impl Default for Types {
    fn default() -> Self {
        use TypeKind::*;
        let kinds = vec![
            Unit,
            Bool,
            Int,
            Float,
            Str,
            I8,
            I16,
            I32,
            F32,
            Dyn,
            List(Type::DYN),
            Dict { key: Type::DYN, value: Type::DYN },
            List(Type::INT),
            List(Type::FLOAT),
            List(Type::BOOL),
            List(Type::DYN),
        ];
        let ids = kinds.iter().cloned().zip((0..Type::MIXED_LIST.0).map(Type)).collect();
        Types { kinds, ids, records: Vec::new() }
    }
}

impl Types {
    pub fn intern(&mut self, kind: TypeKind) -> Type {
        let next = Type(self.kinds.len() as u32);
        let id = *self.ids.entry(kind.clone()).or_insert(next);
        if id == next {
            self.kinds.push(kind);
        }
        id
    }

    #[inline]
    pub fn kind(&self, ty: Type) -> &TypeKind {
        &self.kinds[ty.0 as usize]
    }

    /// The element type of a list, or the value type of a dictionary.
    pub fn item(&self, ty: Type) -> Option<Type> {
        match *self.kind(ty) {
            TypeKind::List(item) | TypeKind::Dict { value: item, .. } => Some(item),
            _ => None,
        }
    }

    pub fn kinds(&self) -> &[TypeKind] {
        &self.kinds
    }

    pub fn is_aggregate(&self, ty: Type) -> bool {
        matches!(self.kind(ty), TypeKind::Array { .. } | TypeKind::Struct(_))
    }

    /// The stored type of an array's elements, or of that field of a struct.
    pub fn part(&self, aggregate: Type, field: u16) -> Option<Type> {
        match *self.kind(aggregate) {
            TypeKind::Array { item, .. } => Some(item),
            TypeKind::Struct(index) => Some(self.records[index as usize].fields.get(usize::from(field))?.ty),
            _ => None,
        }
    }

    pub fn record(&self, ty: Type) -> Option<&Record> {
        match *self.kind(ty) {
            TypeKind::Record(index) => Some(&self.records[index as usize]),
            _ => None,
        }
    }

    /// The type as listings and printed functions show it: `[int]`, `{int: bool}`, `(int, int -> float)`.
    pub fn name(&self, ty: Type) -> String {
        match self.kind(ty) {
            TypeKind::Unit => "unit".into(),
            TypeKind::Bool => "bool".into(),
            TypeKind::Int => "int".into(),
            TypeKind::Float => "float".into(),
            TypeKind::Str => "string".into(),
            TypeKind::List(item) => format!("[{}]", self.name(*item)),
            TypeKind::Dict { key: Type::STR, value } => format!("{{{}}}", self.name(*value)),
            TypeKind::Dict { key, value } => format!("{{{}: {}}}", self.name(*key), self.name(*value)),
            TypeKind::Dyn => "dyn".into(),
            TypeKind::I8 => "i8".into(),
            TypeKind::I16 => "i16".into(),
            TypeKind::I32 => "i32".into(),
            TypeKind::F32 => "f32".into(),
            TypeKind::Array { item, length } => format!("[{}; {length}]", self.name(*item)),
            TypeKind::Record(index) | TypeKind::Struct(index) => self.records[*index as usize].name.clone(),
            TypeKind::Func { params, result } => {
                let params = params.iter().map(|&param| self.name(param)).collect::<Vec<_>>().join(", ");
                match *result {
                    Type::UNIT => format!("({params})"),
                    result if params.is_empty() => format!("(-> {})", self.name(result)),
                    result => format!("({params} -> {})", self.name(result)),
                }
            }
        }
    }
}
