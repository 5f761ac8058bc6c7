//! Arrays and structs.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, condcodes::IntCC, types};
use fourge_bytecode::{Type, UnaryOp};
use fourge_runtime::Runtime;

use super::{Lowering, machine_type};
use crate::graph::{Op, SiteId, Value};

fn stored_type(ty: Type) -> ir::Type {
    match ty {
        Type::BOOL | Type::I8 => types::I8,
        Type::I16 => types::I16,
        Type::I32 => types::I32,
        Type::F32 => types::F32,
        _ => machine_type(ty),
    }
}

impl Lowering<'_, '_> {
    pub(super) fn reserve_storage(&mut self, frame: Type, site: SiteId) -> ir::Value {
        let (runtime, size) = (self.runtime(), self.target.linkage.extent(frame).frame_size());
        let start = self.read(types::I64, runtime, offset_of!(Runtime, storage_top));
        let limit = self.read(types::I64, runtime, offset_of!(Runtime, storage_limit));
        let end = self.b.ins().iadd_imm_s(start, size as i64);
        let overflows = self.b.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        self.fail_if(overflows, site, Vec::new());
        self.write(end, runtime, offset_of!(Runtime, storage_top));
        start
    }

    pub(super) fn release_storage(&mut self, storage: Value) {
        let (runtime, storage) = (self.runtime(), self.value(storage));
        self.write(storage, runtime, offset_of!(Runtime, storage_top));
    }

    pub(super) fn member_address(&mut self, ty: Type, field: u16, base: Value) -> ir::Value {
        let (base, offset) = (self.value(base), self.target.linkage.extent(ty).offsets[usize::from(field)]);
        if offset == 0 { base } else { self.b.ins().iadd_imm_s(base, offset as i64) }
    }

    pub(super) fn element_address(&mut self, ty: Type, base: Value, index: Value) -> ir::Value {
        let size = self.target.linkage.extent(self.part_type(ty, 0)).size;
        let (address, offset) = self.item_address(base, index, size as usize);
        if offset == 0 { address } else { self.b.ins().iadd_imm_s(address, offset as i64) }
    }

    fn part_type(&self, aggregate: Type, field: u16) -> Type {
        self.target.linkage.program.types.part(aggregate, field).expect("the verifier has checked the type")
    }

    pub(super) fn load_part(&mut self, aggregate: Type, field: u16, address: Value) -> ir::Value {
        let (ty, address) = (stored_type(self.part_type(aggregate, field)), self.value(address));
        let value = self.b.ins().load(ty, MemFlagsData::trusted(), address, 0);
        match ty {
            types::I64 | types::F64 => value,
            types::F32 => self.b.ins().fpromote(types::F64, value),
            _ => self.b.ins().sextend(types::I64, value),
        }
    }

    pub(super) fn store_part(&mut self, aggregate: Type, field: u16, address: Value, value: Value) {
        let (ty, address) = (stored_type(self.part_type(aggregate, field)), self.value(address));
        let value = match ty {
            types::I64 | types::F64 => self.value(value),
            types::F32 => self.single(value),
            _ => {
                let narrows_alike = matches!(
                    (self.graph[value].op, ty),
                    (Op::Unary(UnaryOp::WrapI8), types::I8)
                        | (Op::Unary(UnaryOp::WrapI16), types::I16)
                        | (Op::Unary(UnaryOp::WrapI32), types::I32)
                );
                let wide = self.value(if narrows_alike { self.graph[value].args[0] } else { value });
                self.b.ins().ireduce(ty, wide)
            }
        };
        self.write(value, address, 0);
    }

    /// Copies the second into the first, or zeros if there is no second.
    pub(super) fn fill(&mut self, ty: Type, args: &[Value]) {
        let (config, size) = (self.target.module.target_config(), self.word(self.target.linkage.extent(ty).size));
        match self.values(args)[..] {
            [target, source] => self.b.call_memmove(config, target, source, size),
            ref only => {
                let zero = self.b.ins().iconst(types::I8, 0);
                self.b.call_memset(config, only[0], zero, size);
            }
        }
    }
}
