//! Fur's types, which are the IR's, with the narrow numbers as types in their own right.

use fourge_ir::{Field, Type, TypeKind, Types};

/// Messages use the first name of each.
const PRIMITIVES: [(&str, Type); 9] = [
    ("int", Type::INT),
    ("float", Type::FLOAT),
    ("bool", Type::BOOL),
    ("i8", Type::I8),
    ("i16", Type::I16),
    ("i32", Type::I32),
    ("i64", Type::INT),
    ("f32", Type::F32),
    ("f64", Type::FLOAT),
];

pub fn primitive_named(word: &str) -> Option<Type> {
    PRIMITIVES.iter().find(|primitive| primitive.0 == word).map(|primitive| primitive.1)
}

pub fn primitive_names<'a>() -> impl Iterator<Item = &'a str> {
    PRIMITIVES.iter().map(|primitive| primitive.0)
}

pub fn type_name(types: &Types, mut ty: Type) -> String {
    let mut lengths = String::new();
    while let TypeKind::Array { item, length } = *types.kind(ty) {
        lengths += &format!("[{length}]");
        ty = item;
    }
    let base = match types.kind(ty) {
        TypeKind::Struct(record) => &types.records[record.0 as usize].name,
        _ => PRIMITIVES.iter().find(|primitive| primitive.1 == ty).map_or("nothing", |primitive| primitive.0),
    };
    format!("{base}{lengths}")
}

/// None, unless it is a struct.
pub fn fields_of(types: &Types, ty: Type) -> &[Field] {
    match types.kind(ty) {
        TypeKind::Struct(record) => &types.records[record.0 as usize].fields,
        _ => &[],
    }
}

/// How many elements or fields it has.
pub fn part_count(types: &Types, ty: Type) -> u64 {
    match *types.kind(ty) {
        TypeKind::Array { length, .. } => length,
        _ => fields_of(types, ty).len() as u64,
    }
}

pub fn part_type(types: &Types, ty: Type, position: u32) -> Type {
    match *types.kind(ty) {
        TypeKind::Array { item, .. } => item,
        _ => fields_of(types, ty)[position as usize].ty,
    }
}

pub trait TypeExt: Copy {
    fn is_integer(self) -> bool;
    fn is_float(self) -> bool;
    /// An array or a struct.
    fn is_aggregate(self) -> bool;
    /// The width of a number or a bool in memory.
    fn bits(self) -> u32;

    fn is_number(self) -> bool {
        self.is_integer() || self.is_float()
    }

    /// The least and the greatest value of an integer type.
    fn range(self) -> (i64, i64) {
        (i64::MIN >> (64 - self.bits()), i64::MAX >> (64 - self.bits()))
    }
}

impl TypeExt for Type {
    fn is_integer(self) -> bool {
        self.widened() == Type::INT
    }

    fn is_float(self) -> bool {
        self.widened() == Type::FLOAT
    }

    fn is_aggregate(self) -> bool {
        !matches!(self.widened(), Type::UNIT | Type::BOOL | Type::INT | Type::FLOAT | Type::STR)
    }

    fn bits(self) -> u32 {
        match self {
            Type::BOOL | Type::I8 => 8,
            Type::I16 => 16,
            Type::I32 | Type::F32 => 32,
            _ => 64,
        }
    }
}
