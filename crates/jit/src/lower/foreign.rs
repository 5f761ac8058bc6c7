//! Calls of C functions, which are direct, and of the host's, which go by way of the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, types};
use fourge_bytecode::{Foreign, ForeignId, Type, TypeKind};
use fourge_runtime::entry_points::{C_STRING, CALL_HOST, COPY_C_STRING, FLUSH};
use fourge_runtime::{Binding, ListObject};

use super::{Lowering, machine_type};
use crate::c_calls::call_c;
use crate::graph::{SiteId, Value};

impl Lowering<'_, '_> {
    pub(super) fn call_foreign(&mut self, id: ForeignId, args: &[Value], result: Type, site: SiteId) -> ir::Value {
        let (linkage, args) = (self.target.linkage, self.values(args));
        let value = match linkage.foreign[id.index()] {
            Binding::C { code, .. } => self.call_library(&linkage.program.foreign[id.index()], code, args, site),
            Binding::Host(_) => {
                let operands = [self.word(id.0.into()), self.argument_array(&args), self.word(args.len() as u64)];
                self.call_fallible(CALL_HOST, &operands, site)
            }
        };
        self.reinterpret(value, machine_type(result))
    }

    fn call_library(&mut self, foreign: &Foreign, code: usize, mut args: Vec<ir::Value>, site: SiteId) -> ir::Value {
        let linkage = self.target.linkage;
        let pending = self.word(linkage.pending_output as u64);
        let pending = self.read(types::I64, pending, 0);
        self.rarely(pending, |this| _ = this.call_slow_path(FLUSH, &[], None));
        for (position, (arg, &param)) in (0..).zip(args.iter_mut().zip(&foreign.params)) {
            match linkage.program.types.kind(param) {
                TypeKind::Str => {
                    let position = self.word(position);
                    *arg = self.call_fallible(C_STRING, &[*arg, position], site);
                }
                TypeKind::List(_) => *arg = self.read(types::I64, *arg, offset_of!(ListObject, data)),
                _ => {}
            }
        }
        let result = call_c(&mut self.b, self.target.module, foreign, code, &args);
        let result = if foreign.result == Type::STR { self.call_native(COPY_C_STRING, &[result]) } else { result };
        self.propagate_failure(site);
        result
    }
}
