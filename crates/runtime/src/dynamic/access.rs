//! Indexing and counting any value.

use std::cell::Cell;

use super::{Class, Dyn, Opaque, Unpacked};
use crate::{Failed, Fault, ItemKind, Outcome, Runtime, Str};

impl Opaque {
    /// Those of a buffer, and none of anything else.
    pub fn bytes(&self) -> &[Cell<u8>] {
        match self.fields.each_ref().map(|field| field.get().unpack()) {
            [Unpacked::List(list), Unpacked::Int(start), Unpacked::Int(length)] if self.class() == Class::Buffer => {
                assert!(list.item_kind() == ItemKind::Bool);
                // SAFETY: the elements are bytes, and a buffer's list is never resized.
                let bytes: &[Cell<u8>] = unsafe { list.items() };
                &bytes[start as usize..][..length as usize]
            }
            _ => &[],
        }
    }
}

impl Runtime {
    /// None for whatever is not there.
    pub fn get_index(&mut self, container: Dyn, key: Dyn) -> Outcome<Dyn> {
        let found = match (container.unpack(), key.unpack()) {
            (Unpacked::List(list), Unpacked::Int(index)) => self.list_value(list, index as usize)?,
            (Unpacked::Map(map), _) => map.get(key),
            (Unpacked::Str(text), Unpacked::Int(index)) if (index as usize) < text.length() => {
                Some(Dyn::object(self.char_at(text, index)?))
            }
            (Unpacked::Opaque(module), _) if module.class() == Class::Module => {
                return self.get_index(module.fields[0].get(), key);
            }
            (Unpacked::Opaque(buffer), Unpacked::Int(index)) => {
                buffer.bytes().get(index as usize).map(|byte| self.box_int(byte.get().into())).transpose()?
            }
            _ => None,
        };
        Ok(found.unwrap_or(Dyn::NONE))
    }

    /// Storing just past the end of a list appends.
    pub fn set_index(&mut self, container: Dyn, key: Dyn, value: Dyn) -> Outcome<()> {
        match (container.unpack(), key.unpack()) {
            (Unpacked::List(list), Unpacked::Int(index)) => self.set_list_value(list, index, value),
            (Unpacked::Map(map), _) => self.map_set(map, key, value),
            (Unpacked::Opaque(buffer), Unpacked::Int(index)) if buffer.class() == Class::Buffer => {
                self.set_byte(&buffer, index, value)
            }
            _ => Err(self.fail_store(container, key)),
        }
    }

    /// As `set_index`, for a key that is one of the program's constants.
    pub fn set_property(&mut self, container: Dyn, name: Str, value: Dyn) -> Outcome<()> {
        match container.unpack() {
            Unpacked::Map(map) => self.map_set_name(map, name, value),
            _ => Err(self.fail_store(container, Dyn::object(name))),
        }
    }

    fn set_byte(&mut self, buffer: &Opaque, index: i64, value: Dyn) -> Outcome<()> {
        let (bytes, length) = (buffer.bytes(), buffer.bytes().len());
        match (bytes.get(index as usize), value.unpack()) {
            (Some(byte), Unpacked::Int(value @ 0..=255)) => byte.set(value as u8),
            (None, _) => {
                return Err(self.complain(format!("index {index} is out of range for a buffer of length {length}")));
            }
            (_, Unpacked::Int(value)) => {
                return Err(self.complain(format!("a buffer holds ints from 0 to 255, not {value}")));
            }
            _ => {
                return Err(self.complain(format!("a buffer holds ints from 0 to 255, not a {}", value.class().name())));
            }
        }
        Ok(())
    }

    #[cold]
    fn fail_store(&mut self, container: Dyn, key: Dyn) -> Failed {
        let (class, key) = (container.class(), key.class().name());
        let hint = match class {
            Class::List | Class::Buffer => "its indexes are ints",
            Class::Str | Class::Module => "it cannot be changed",
            _ => "only lists, maps and buffers have elements",
        };
        let message = format!("cannot store into a value of type {} under a key of type {key}", class.name());
        self.fail(Fault::Hinted { message, hint: hint.into() })
    }

    pub fn count(&mut self, value: Dyn) -> Outcome<u64> {
        Ok(match value.unpack() {
            Unpacked::Str(text) => text.length(),
            Unpacked::List(list) => list.length(),
            Unpacked::Map(map) => map.length(),
            Unpacked::Opaque(buffer) if buffer.class() == Class::Buffer => buffer.bytes().len(),
            _ => {
                return Err(
                    self.complain(format!("cannot count the elements of a value of type {}", value.class().name()))
                );
            }
        } as u64)
    }

    #[cold]
    pub fn fail_call(&mut self, callee: Dyn) -> Failed {
        self.complain(format!("cannot call a value of type {}: it is not a function", callee.class().name()))
    }
}
