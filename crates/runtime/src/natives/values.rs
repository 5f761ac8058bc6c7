//! Native functions on dynamic values.

use fourge_bytecode::Type;

use super::{Native, natives};
use crate::dynamic::handles::Direction;
use crate::dynamic::printer::Style;
use crate::dynamic::{Class, Dyn, Unpacked};
use crate::transfer::{Numbers, Typed};
use crate::{List, Runtime, Str};

pub(super) const ALL: &[Native] = natives! {
    fn class_type(runtime, class: u64) { runtime.class_type(Class::ALL[class as usize]) }
    fn any_type(runtime) { Ok(runtime.any_type()) }
    fn nullable_type(runtime, ty: Dyn) { runtime.new_opaque(Class::NullableType, [ty, Dyn::NONE, Dyn::NONE]) }
    fn sum_type(runtime, a: Dyn, b: Dyn) { runtime.new_opaque(Class::SumType, [a, b, Dyn::NONE]) }
    fn has_type(_, ty: Dyn, value: Dyn) { Ok(value.has_type(ty)) }
    fn check_argument(runtime, ty: Dyn, value: Dyn, name: Str) {
        if value.has_type(ty) { Ok(()) } else { Err(runtime.fail_argument(ty, value, name.as_str())) }
    }

    fn new_module(runtime, map: Dyn) { runtime.new_opaque(Class::Module, [map, Dyn::NONE, Dyn::NONE]) }
    fn keys_of(runtime, value: Dyn) { runtime.keys_of(value) }
    fn assert_all(runtime, conditions: List) {
        match conditions.values_or_zeros().enumerate().find(|&(_, condition)| condition != Dyn::bool(true)) {
            None => Ok(()),
            Some((_, other)) if other.class() != Class::Bool => Err(runtime.fail_class(other, Class::Bool)),
            Some(_) if conditions.length() == 1 => Err(runtime.complain("assertion failed")),
            Some((index, _)) => Err(runtime.complain(format!("assertion failed: argument {} is false", index + 1))),
        }
    }

    fn show_value(runtime, value: Dyn) { runtime.with_value_text(value, Style::Printed, Runtime::write) }
    fn value_text(runtime, value: Dyn) {
        match value.unpack() {
            Unpacked::Str(text) => Ok(text),
            _ => runtime.with_value_text(value, Style::Converted, Runtime::new_str),
        }
    }
    fn text_pieces(runtime, value: Dyn, method: Str) { runtime.text_pieces(value, method) }
    fn cat(runtime, parts: List) { runtime.cat(parts) }
    fn substring(runtime, text: Str, start: Dyn, length: Dyn) { runtime.substring(text, start, length) }

    fn transfer(runtime, value: u64, from: Type, what: Str, is_lenient: bool, to: Type) {
        let numbers = if is_lenient { Numbers::Interchangeable } else { Numbers::Distinct };
        // SAFETY: the compiler passes the value's own type.
        runtime.transfer(unsafe { Typed::new(value, from) }, to, numbers, what.as_str())
    }
    fn can_transfer(runtime, value: u64, _sample: u64, to: Type) {
        // SAFETY: the built-in takes a dynamic value.
        runtime.can_transfer(unsafe { Typed::new(value, Type::DYN) }, to)
    }

    fn load_module(runtime, importer: u64, path: Str) {
        let mut loader = runtime.module_loader.expect("only a call can import, and each has a loader");
        // SAFETY: the loader lasts as long as the call, and runs no program.
        unsafe { loader.as_mut()(runtime, importer as u32, path.as_str()) }
    }

    fn buffer_new(runtime, size: i64) {
        let size = usize::try_from(size).map_err(|_| runtime.complain(format!("a buffer cannot have {size} bytes")))?;
        runtime.new_byte_buffer(&[], size)
    }
    fn buffer_of_text(runtime, text: Str) { runtime.new_byte_buffer(text.as_str().as_bytes(), text.byte_length()) }
    fn buffer_part(runtime, buffer: Dyn, start: i64, length: i64) { runtime.buffer_part(buffer, start, length) }
    fn buffer_text(runtime, buffer: Dyn) { runtime.buffer_text(buffer) }

    fn file_open(runtime, path: Str, mode: i64) { runtime.file_open(path, mode) }
    fn file_read(runtime, file: Dyn, buffer: Dyn, most: Dyn) {
        runtime.file_transfer(Direction::Read, file, buffer, most)
    }
    fn file_write(runtime, file: Dyn, buffer: Dyn, most: Dyn) {
        runtime.file_transfer(Direction::Write, file, buffer, most)
    }
    fn directory_open(runtime, path: Str) { runtime.directory_open(path.as_str()) }
    fn directory_next(runtime, directory: Dyn) { runtime.directory_next(directory) }
    fn working_directory(runtime) { runtime.working_directory() }
    fn script_arguments(runtime) { runtime.list_of_strs(runtime.arguments.clone().iter().skip(2).map(String::as_str)) }
};
