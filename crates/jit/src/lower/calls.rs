//! Calls of other functions and of the runtime, and the receiving end.

use std::mem::offset_of;
use std::sync::Arc;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::Module;
use fourge_bytecode::{FuncId, ImportId, Type};
use fourge_runtime::{Callee, ClosureObject, Linkage, Native, Runtime, entry_points};

use super::{Linking, Lowering, machine_type};
use crate::Unit;
use crate::abi::{self, Slot};
use crate::graph::{BlockId, SiteId, Value};

/// How many operands a slow path can have.
const SLOW_PATH_OPERANDS: usize = 2;

fn function_signature(module: &dyn Module, params: &[Type], result: Type) -> Signature {
    let in_registers = params.iter().zip(abi::slots(params)).filter(|(_, slot)| !matches!(slot, Slot::Memory(_)));
    let mut signature = module.make_signature();
    signature.params.push(AbiParam::new(types::I64));
    signature.params.extend(in_registers.map(|(&ty, _)| AbiParam::new(machine_type(ty))));
    signature.returns.extend((result != Type::UNIT).then(|| AbiParam::new(machine_type(result))));
    signature
}

pub fn unit_signature(module: &dyn Module, linkage: &Linkage, unit: Unit) -> Signature {
    let function = linkage.program.function(unit.function());
    match unit {
        Unit::Function(_) => function_signature(module, function.params(), function.result),
        Unit::Loop { .. } => function_signature(module, &[Type::INT], Type::INT),
    }
}

pub(super) fn native_signature(module: &dyn Module, arity: usize) -> Signature {
    function_signature(module, &vec![Type::INT; arity], Type::INT)
}

/// A function that preserves every register. It calls the native function in the first word of the scratch area with
/// the words after it, and leaves the result in the first.
pub fn slow_path_caller(
    module: &dyn Module,
    linkage: &Linkage,
    function: &mut ir::Function,
    context: &mut FunctionBuilderContext,
) {
    function.signature = Signature::new(CallConv::PreserveAll);
    let mut b = FunctionBuilder::new(function, context);
    let (block, flags, scratch) = (b.create_block(), MemFlagsData::trusted(), offset_of!(Runtime, scratch) as i32);
    b.switch_to_block(block);
    let runtime = b.ins().iconst(types::I64, linkage.runtime as i64);
    let code = b.ins().iconst(types::I64, entry_points::slow_path as *const () as i64);
    let frame = b.ins().get_frame_pointer(types::I64);
    let signature = b.import_signature(native_signature(module, 1));
    let call = b.ins().call_indirect(signature, code, &[runtime, frame]);
    let result = b.inst_results(call)[0];
    b.ins().store(flags, result, runtime, scratch);
    b.ins().return_(&[]);
    b.seal_all_blocks();
    b.finalize(module.target_config());
}

impl Lowering<'_, '_> {
    /// Starts the function, and gives the graph's entry block its parameters.
    pub(super) fn prologue(&mut self, makes_calls: bool) {
        let entry = self.b.create_block();
        self.b.append_block_params_for_function_params(entry);
        self.b.switch_to_block(entry);
        let mut registers = self.b.block_params(entry).to_vec().into_iter();
        let (closure, params) = self.graph[BlockId::ENTRY].params.split_first().expect("there is always a closure");
        self.values[closure.index()] = registers.next();
        let types: Vec<Type> = params.iter().map(|&param| self.graph[param].ty).collect();
        for ((param, &ty), slot) in params.iter().zip(&types).zip(abi::slots(&types)) {
            self.values[param.index()] = match slot {
                Slot::Memory(index) => {
                    let spilled = self.read_scratch();
                    Some(self.read(machine_type(ty), spilled, 8 * index))
                }
                _ => registers.next(),
            };
        }
        // The stack's reserve has room for any one frame, so only a function that can go deeper needs to look.
        if makes_calls {
            self.check_stack();
        }
    }

    pub(super) fn call(&mut self, callee: FuncId, args: &[Value], site: SiteId) -> Option<ir::Value> {
        let linkage = self.target.linkage;
        if let Some(direct) = self.direct_callee(callee) {
            let no_closure = self.word(0);
            let args = self.pass(no_closure, args);
            let call = self.b.ins().call(direct, &args);
            return self.result_of(call, site);
        }
        let state = &linkage.callees[callee.index()];
        let (closure, state) = (self.word(state.closure), self.word(Arc::as_ptr(state) as u64));
        self.call_through(state, closure, args, linkage.program.function(callee).result, site)
    }

    pub(super) fn call_value(
        &mut self,
        closure: Value,
        args: &[Value],
        result: Type,
        site: SiteId,
    ) -> Option<ir::Value> {
        let closure = self.value(closure);
        let callee = self.read(types::I64, closure, offset_of!(ClosureObject, callee));
        self.call_through(callee, closure, args, result, site)
    }

    /// Calls whatever code the callee has at the moment.
    fn call_through(
        &mut self,
        callee: ir::Value,
        closure: ir::Value,
        args: &[Value],
        result: Type,
        site: SiteId,
    ) -> Option<ir::Value> {
        let params: Vec<Type> = args.iter().map(|&arg| self.graph[arg].ty).collect();
        let signature = self.b.import_signature(function_signature(self.target.module, &params, result));
        let (args, code) = (self.pass(closure, args), self.read(types::I64, callee, offset_of!(Callee, entry)));
        let call = self.b.ins().call_indirect(signature, code, &args);
        self.result_of(call, site)
    }

    /// Stores the arguments that travel in memory, and gives the rest.
    fn pass(&mut self, closure: ir::Value, args: &[Value]) -> Vec<ir::Value> {
        let params: Vec<Type> = args.iter().map(|&arg| self.graph[arg].ty).collect();
        let (mut in_registers, mut spilled) = (vec![closure], Vec::new());
        for (value, slot) in self.values(args).into_iter().zip(abi::slots(&params)) {
            if let Slot::Memory(_) = slot { spilled.push(value) } else { in_registers.push(value) }
        }
        if !spilled.is_empty() {
            let array = self.argument_array(&spilled);
            self.write_scratch(0, &[array]);
        }
        in_registers
    }

    /// Stores the values, and gives their address. All calls share one array, as a callee takes its arguments out
    /// before it does anything else.
    pub(super) fn argument_array(&mut self, values: &[ir::Value]) -> ir::Value {
        let slot = self.argument_array.unwrap_or_else(|| self.stack_array(values.len()));
        self.argument_array = Some(slot);
        let size = &mut self.b.func.sized_stack_slots[slot].size;
        *size = (*size).max(8 * values.len() as u32);
        let array = self.b.ins().stack_addr(types::I64, slot, 0);
        values.iter().enumerate().for_each(|(index, &value)| self.write(value, array, 8 * index));
        array
    }

    fn result_of(&mut self, call: ir::Inst, site: SiteId) -> Option<ir::Value> {
        let result = self.b.inst_results(call).first().copied();
        self.propagate_failure(site);
        result
    }

    pub(super) fn call_import(&mut self, import: ImportId, args: &[Value], result: Type, site: SiteId) -> ir::Value {
        let args = self.values(args);
        let word = self.call_fallible(self.target.linkage.natives[import.index()], &args, site);
        self.reinterpret(word, machine_type(result))
    }

    pub(super) fn call_fallible(&mut self, native: Native, args: &[ir::Value], site: SiteId) -> ir::Value {
        let result = self.call_native(native, args);
        self.propagate_failure(site);
        result
    }

    /// Floats travel as their bits.
    pub(super) fn call_native(&mut self, native: Native, args: &[ir::Value]) -> ir::Value {
        let code = self.native(native);
        self.call_address(code, args)
    }

    /// Calls a function of the runtime and these words.
    pub(super) fn call_address(&mut self, code: ir::Value, args: &[ir::Value]) -> ir::Value {
        let signature = self.b.import_signature(native_signature(self.target.module, args.len()));
        let mut words = vec![self.runtime()];
        words.extend(args.iter().map(|&arg| self.reinterpret(arg, types::I64)));
        let call = self.b.ins().call_indirect(signature, code, &words);
        self.b.inst_results(call)[0]
    }

    /// As `call_native`, for a cold block: slower, but no register is lost. With a site, a result of zero is a failure.
    pub(super) fn call_slow_path(&mut self, native: Native, args: &[ir::Value], site: Option<SiteId>) -> ir::Value {
        assert!(args.len() <= SLOW_PATH_OPERANDS);
        let Linking::Memory { slow_path_caller, .. } = self.target.linking else {
            unreachable!("an object file has no heap")
        };
        let code = self.native(native);
        self.write_scratch(0, &[code]);
        self.write_scratch(1, args);
        let caller = self.target.module.declare_func_in_func(slow_path_caller, self.b.func);
        self.b.ins().call(caller, &[]);
        let result = self.read_scratch();
        if let Some(site) = site {
            // Not by the alarm: if an interruption raised that, a new object would be left unfinished.
            let (failure, next) = (self.failure(site, Vec::new()), self.cold_block());
            self.b.ins().brif(result, next, &[], failure, &[]);
            self.b.switch_to_block(next);
        }
        result
    }

    /// Returns the word as the unit's result, if it has one.
    pub(super) fn return_word(&mut self, word: ir::Value) {
        let ty = self.b.func.signature.returns.first().map(|result| result.value_type);
        let result = ty.map(|ty| self.reinterpret(word, ty));
        self.b.ins().return_(result.as_slice());
    }

    pub(super) fn reinterpret(&mut self, value: ir::Value, ty: ir::Type) -> ir::Value {
        if self.b.func.dfg.value_type(value) == ty {
            value
        } else {
            self.b.ins().bitcast(ty, MemFlagsData::new(), value)
        }
    }
}
