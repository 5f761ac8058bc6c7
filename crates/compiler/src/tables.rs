//! What functions share: types, globals, strings and imports.

use std::sync::Arc;

use fourge_bytecode::{
    Field, Foreign, Global, Import, ImportId, KeysId, Notation, Program, Record, StrId, Type, TypeKind,
};
use fourge_ir as ir;
use rustc_hash::FxHashMap;

use crate::value::Value;

/// What the target program holds already, so that nothing is added twice.
#[derive(Default)]
pub struct Known {
    /// By source type. The numbers drift apart, since cells have types in the target alone.
    types: Vec<Type>,
    records: Vec<u32>,
    cells: FxHashMap<Type, Type>,
    strings: FxHashMap<Arc<str>, StrId>,
    imports: FxHashMap<Import, ImportId>,
    key_lists: FxHashMap<Vec<StrId>, KeysId>,
    /// The value of each global whose reads are folded.
    constants: Vec<Option<Value>>,
}

fn notation(source: ir::Notation) -> Notation {
    match source {
        ir::Notation::Labelled => Notation::Labelled,
        ir::Notation::Positional => Notation::Positional,
        ir::Notation::Brief(field) => Notation::Brief(field),
        ir::Notation::Elements { before, own, after } => Notation::Elements { before, own, after },
    }
}

pub struct Tables<'a> {
    known: &'a mut Known,
    target: &'a mut Program,
}

impl<'a> Tables<'a> {
    /// Gives `target` the types, globals and foreign functions that `source` has gained.
    pub fn catch_up(known: &'a mut Known, source: &ir::Program, target: &'a mut Program) -> Tables<'a> {
        let mut tables = Tables { known, target };
        tables.add_types(&source.types);
        for ir::Global { name, ty, constant } in &source.globals[tables.target.globals.len()..] {
            let global = Global { name: name.clone(), ty: tables.ty(*ty), constant: *constant };
            tables.target.globals.push(global);
        }
        for foreign in &source.foreign[tables.target.foreign.len()..] {
            let ir::Foreign { name, library, span, params, result } = foreign.clone();
            let (params, result) = (params.into_iter().map(|param| tables.ty(param)).collect(), tables.ty(result));
            tables.target.foreign.push(Foreign { name, library, span, params, result });
        }
        tables.known.constants.resize(source.globals.len(), None);
        tables
    }

    /// Records get their numbers first and their fields last, since a field may have any type.
    fn add_types(&mut self, source: &ir::Types) {
        let first_record = self.known.records.len();
        for record in &source.records[first_record..] {
            let notation = notation(record.notation);
            let index = self.add_record(Record { name: record.name.clone(), fields: Vec::new(), notation });
            self.known.records.push(index);
        }
        for kind in &source.kinds()[self.known.types.len()..] {
            let kind = self.kind(kind);
            self.known.types.push(self.target.types.intern(kind));
        }
        for (record, &index) in source.records.iter().zip(&self.known.records).skip(first_record) {
            let fields = record.fields.iter().map(|field| Field { name: field.name.clone(), ty: self.ty(field.ty) });
            self.target.types.records[index as usize].fields = fields.collect();
        }
    }

    fn add_record(&mut self, record: Record) -> u32 {
        self.target.types.records.push(record);
        self.target.types.records.len() as u32 - 1
    }

    fn kind(&self, kind: &ir::TypeKind) -> TypeKind {
        match kind {
            ir::TypeKind::Unit => TypeKind::Unit,
            ir::TypeKind::Bool => TypeKind::Bool,
            ir::TypeKind::Int => TypeKind::Int,
            ir::TypeKind::Float => TypeKind::Float,
            ir::TypeKind::Str => TypeKind::Str,
            ir::TypeKind::List(item) => TypeKind::List(self.ty(*item)),
            ir::TypeKind::Dict { key, value } => TypeKind::Dict { key: self.ty(*key), value: self.ty(*value) },
            ir::TypeKind::Dyn => TypeKind::Dyn,
            ir::TypeKind::I8 => TypeKind::I8,
            ir::TypeKind::I16 => TypeKind::I16,
            ir::TypeKind::I32 => TypeKind::I32,
            ir::TypeKind::F32 => TypeKind::F32,
            ir::TypeKind::Array { item, length } => TypeKind::Array { item: self.ty(*item), length: *length },
            ir::TypeKind::Struct(id) => TypeKind::Struct(self.known.records[id.0 as usize]),
            ir::TypeKind::Record(id) => TypeKind::Record(self.known.records[id.0 as usize]),
            ir::TypeKind::Func { params, result } => TypeKind::Func {
                params: params.iter().map(|&param| self.ty(param)).collect(),
                result: self.ty(*result),
            },
        }
    }

    pub fn is_profiled(&self) -> bool {
        self.target.is_profiled
    }

    pub fn ty(&self, ty: ir::Type) -> Type {
        self.known.types[ty.0 as usize]
    }

    pub fn kind_of(&self, ty: ir::Type) -> &TypeKind {
        self.target.types.kind(self.ty(ty))
    }

    /// The type of a record whose one field holds a shared variable.
    pub fn cell(&mut self, ty: Type) -> Type {
        if let Some(&cell) = self.known.cells.get(&ty) {
            return cell;
        }
        let index = self.add_record(Record {
            name: format!("cell<{}>", self.target.types.name(ty)),
            fields: vec![Field { name: "value".into(), ty }],
            notation: Notation::Labelled,
        });
        let cell = self.target.types.intern(TypeKind::Record(index));
        self.known.cells.insert(ty, cell);
        cell
    }

    /// The type of a struct with a field for each array or struct in a function's frame.
    pub fn frame(&mut self, function: &str, slots: &[ir::Type]) -> Type {
        let field = |(index, &ty): (usize, &ir::Type)| Field { name: index.to_string(), ty: self.ty(ty) };
        let index = self.add_record(Record {
            name: format!("frame<{function}>"),
            fields: slots.iter().enumerate().map(field).collect(),
            notation: Notation::Labelled,
        });
        self.target.types.intern(TypeKind::Struct(index))
    }

    pub fn intern(&mut self, text: &str) -> StrId {
        if let Some(&id) = self.known.strings.get(text) {
            return id;
        }
        let (id, text) = (StrId(self.target.strings.len() as u32), Arc::<str>::from(text));
        self.target.strings.push(text.clone());
        self.known.strings.insert(text, id);
        id
    }

    pub fn keys(&mut self, names: Vec<StrId>) -> KeysId {
        *self.known.key_lists.entry(names).or_insert_with_key(|names| {
            self.target.key_lists.push(names.clone());
            KeysId(self.target.key_lists.len() as u32 - 1)
        })
    }

    pub fn text(&self, id: StrId) -> &str {
        &self.target.strings[id.index()]
    }

    pub fn import(&mut self, import: Import) -> ImportId {
        *self.known.imports.entry(import).or_insert_with_key(|import| {
            self.target.imports.push(import.clone());
            ImportId(self.target.imports.len() as u32 - 1)
        })
    }

    pub fn constant(&self, global: ir::GlobalId) -> Option<Value> {
        self.known.constants[global.0 as usize]
    }

    pub fn set_constant(&mut self, global: ir::GlobalId, value: Value) {
        self.known.constants[global.0 as usize] = Some(value);
    }
}
