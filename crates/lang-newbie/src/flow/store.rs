//! What the flow analysis knows of values, and of the places that hold them.
//!
//! A cell's value only ever widens. Lists or records that reach one place become one object, because they need one
//! layout.

use std::mem::{discriminant, take};

use fourge_ir as ir;

use crate::ast::{ClassId, Plain};

pub type CellId = usize;
pub type ObjectId = usize;
pub type InstanceId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// No value ever arrives, as from a list that is always empty.
    Never,
    Nothing,
    Null,
    Bool,
    Whole,
    Floating,
    /// A num that is whole at some times and floating at others.
    Mixed,
    Text,
    TextOrNull,
    List(ObjectId),
    /// Or null.
    Record(ObjectId),
}

impl Value {
    pub fn is_num(self) -> bool {
        matches!(self, Value::Whole | Value::Floating | Value::Mixed)
    }

    /// The result of arithmetic on two nums.
    pub fn with(self, other: Value) -> Value {
        match (self, other) {
            (Value::Whole, Value::Whole) => Value::Whole,
            (Value::Floating, _) | (_, Value::Floating) => Value::Floating,
            _ => Value::Mixed,
        }
    }

    /// What can hold both. Two objects must be merged as well.
    pub fn or(self, other: Value) -> Value {
        match (self, other) {
            (Value::Never, value) | (value, Value::Never) => value,
            _ if self == other => self,
            (object @ (Value::List(_) | Value::Record(_)), _) | (_, object @ Value::Record(_)) => object,
            _ if self.is_num() => Value::Mixed,
            _ => Value::TextOrNull,
        }
    }
}

struct Cell {
    value: Value,
    /// The instances to analyse again if it widens.
    readers: Vec<InstanceId>,
}

struct Object {
    parent: ObjectId,
    members: usize,
    class: Option<ClassId>,
    /// A list's elements, or each field of a record.
    cells: std::ops::Range<CellId>,
}

#[derive(Default)]
pub struct Store {
    cells: Vec<Cell>,
    objects: Vec<Object>,
    /// Instances that have read something that has since widened.
    pub stale: Vec<InstanceId>,
}

impl Store {
    /// Gives the first of them.
    pub fn add_cells(&mut self, count: usize) -> CellId {
        self.cells.extend((0..count).map(|_| Cell { value: Value::Never, readers: Vec::new() }));
        self.cells.len() - count
    }

    pub fn add_object(&mut self, class: Option<ClassId>, parts: usize) -> ObjectId {
        let (id, first) = (self.objects.len(), self.add_cells(parts));
        self.objects.push(Object { parent: id, members: 1, class, cells: first..first + parts });
        id
    }

    /// A value that the host has made.
    pub fn add_plain(&mut self, plain: Plain) -> Value {
        let innermost = match plain.innermost {
            ir::Type::UNIT => Value::Nothing,
            ir::Type::BOOL => Value::Bool,
            ir::Type::INT => Value::Whole,
            ir::Type::FLOAT => Value::Floating,
            _ => Value::Text,
        };
        (0..plain.depth).fold(innermost, |element, _| self.add_list(element))
    }

    pub fn add_list(&mut self, element: Value) -> Value {
        let list = self.add_object(None, 1);
        self.write(self.part(list, 0), element);
        Value::List(list)
    }

    pub fn root(&self, mut object: ObjectId) -> ObjectId {
        while self.objects[object].parent != object {
            object = self.objects[object].parent;
        }
        object
    }

    pub fn class(&self, record: ObjectId) -> ClassId {
        self.objects[record].class.expect("a record has a class")
    }

    pub fn part(&self, object: ObjectId, index: usize) -> CellId {
        self.objects[self.root(object)].cells.start + index
    }

    pub fn value(&self, cell: CellId) -> Value {
        self.cells[cell].value
    }

    pub fn read(&mut self, cell: CellId, reader: InstanceId) -> Value {
        let cell = &mut self.cells[cell];
        if cell.readers.last() != Some(&reader) {
            cell.readers.push(reader);
        }
        cell.value
    }

    pub fn write(&mut self, cell: CellId, value: Value) {
        let before = self.value(cell);
        self.widen(cell, value);
        self.merge(before, value);
    }

    fn widen(&mut self, cell: CellId, value: Value) {
        let cell = &mut self.cells[cell];
        let wider = cell.value.or(value);
        if discriminant(&wider) != discriminant(&cell.value) {
            cell.value = wider;
            self.stale.append(&mut cell.readers);
        }
    }

    /// Gives two values one layout, if they are objects.
    pub fn merge(&mut self, a: Value, b: Value) {
        let (mut next, mut pending) = (Some((a, b)), Vec::new());
        while let Some(pair) = next.take().or_else(|| pending.pop()) {
            let ((Value::List(a), Value::List(b)) | (Value::Record(a), Value::Record(b))) = pair else { continue };
            let mut roots = [self.root(a), self.root(b)];
            roots.sort_by_key(|&root| self.objects[root].members);
            let [from, to] = roots;
            if from == to {
                continue;
            }
            self.objects[from].parent = to;
            self.objects[to].members += self.objects[from].members;
            for (from, to) in self.objects[from].cells.clone().zip(self.objects[to].cells.clone()) {
                let values = (self.value(from), self.value(to));
                self.widen(from, values.1);
                self.widen(to, values.0);
                let readers = take(&mut self.cells[from].readers);
                self.cells[to].readers.extend(readers);
                pending.push(values);
            }
        }
    }
}
