//! How the code names what is outside it: by address in this process, or by symbol in an object file.

use std::sync::Arc;

use cranelift_codegen::ir::{self, InstBuilder, types};
use cranelift_module::Linkage as Visibility;
use fourge_bytecode::{FuncId, GlobalId};
use fourge_runtime::Native;
use fourge_runtime::entry_points::Site;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::calls::native_signature;
use crate::graph::SiteId;
use crate::{DeoptExit, Unit};

pub enum Linking<'a> {
    Memory {
        own_id: cranelift_module::FuncId,
        slow_path_caller: cranelift_module::FuncId,
        /// The graph's sites, where they will stay.
        sites: &'a [Site],
        /// Gains the code's ways out to the interpreter. The code holds their addresses.
        #[allow(clippy::vec_box)]
        exits: &'a mut Vec<Box<DeoptExit>>,
    },
    Object {
        /// By the program's number for each, those that are called.
        functions: &'a [Option<cranelift_module::FuncId>],
        /// The index of each string constant, by its address.
        strings: &'a FxHashMap<u64, u64>,
        /// The index in the file of the graph's first site.
        first_site: usize,
    },
}

impl Lowering<'_, '_> {
    fn is_in_memory(&self) -> bool {
        matches!(self.target.linking, Linking::Memory { .. })
    }

    fn symbol(&mut self, name: &str) -> ir::Value {
        let id = self.target.module.declare_data(name, Visibility::Import, true, false).expect("it is always data");
        let symbol = self.target.module.declare_data_in_func(id, self.b.func);
        // It will be in the same executable, so it needs no table of addresses.
        if let ir::GlobalValueData::Symbol { colocated, .. } = &mut self.b.func.global_values[symbol] {
            *colocated = true;
        }
        self.b.ins().symbol_value(types::I64, symbol)
    }

    pub(super) fn runtime(&mut self) -> ir::Value {
        if self.is_in_memory() { self.word(self.target.linkage.runtime as u64) } else { self.symbol("fourge_runtime") }
    }

    /// An executable has the flag in the first byte of its runtime.
    pub(super) fn is_alarm_raised(&mut self) -> ir::Value {
        let flag = if self.is_in_memory() { self.word(self.target.linkage.alarm as u64) } else { self.runtime() };
        self.read(types::I8, flag, 0)
    }

    pub(super) fn global(&mut self, global: GlobalId) -> ir::Value {
        if self.is_in_memory() {
            return self.word(Arc::as_ptr(&self.target.linkage.globals[global.index()]) as u64);
        }
        let globals = self.symbol("fourge_globals");
        self.b.ins().iadd_imm_s(globals, 8 * i64::from(global.0))
    }

    /// An object file names a string constant by its index.
    pub(super) fn string(&mut self, address: u64) -> ir::Value {
        self.word(match self.target.linking {
            Linking::Memory { .. } => address,
            Linking::Object { strings, .. } => strings.get(&address).copied().unwrap_or_default(),
        })
    }

    pub(super) fn site(&mut self, site: SiteId) -> ir::Value {
        self.word(match self.target.linking {
            Linking::Memory { sites, .. } => &raw const sites[site.0 as usize] as u64,
            Linking::Object { first_site, .. } => first_site as u64 + u64::from(site.0),
        })
    }

    pub(super) fn native(&mut self, native: Native) -> ir::Value {
        if self.is_in_memory() {
            return self.word(native.code as usize as u64);
        }
        let (name, signature) = (format!("fourge_{}", native.name), native_signature(self.target.module, native.arity));
        let id =
            self.target.module.declare_function(&name, Visibility::Import, &signature).expect("it has one signature");
        let function = self.target.module.declare_func_in_func(id, self.b.func);
        self.b.ins().func_addr(types::I64, function)
    }

    /// The function, if it can be called without looking up its current code.
    pub(super) fn direct_callee(&mut self, callee: FuncId) -> Option<ir::FuncRef> {
        let id = match self.target.linking {
            Linking::Memory { own_id, .. } => (self.target.unit == Unit::Function(callee)).then_some(own_id)?,
            Linking::Object { functions, .. } => functions[callee.index()]?,
        };
        Some(self.target.module.declare_func_in_func(id, self.b.func))
    }
}
