//! Calling a function of a C library, and the stubs by which the interpreter does.

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::Module;
use fourge_bytecode::{Foreign, Type};
use fourge_runtime::{Binding, Stub};

use crate::error::{CompileError, failed};
use crate::lower::machine_type;
use crate::memory::CodeMemory;

fn c_type(ty: Type) -> AbiParam {
    match ty {
        Type::I32 => AbiParam::new(types::I32).sext(),
        Type::F32 => AbiParam::new(types::F32),
        _ => AbiParam::new(machine_type(ty)),
    }
}

/// The arguments and the result are wide, and strings and lists are the addresses that C wants.
pub fn call_c(
    b: &mut FunctionBuilder,
    module: &dyn Module,
    foreign: &Foreign,
    code: usize,
    args: &[ir::Value],
) -> ir::Value {
    let mut signature = module.make_signature();
    signature.params.extend(foreign.params.iter().map(|&param| c_type(param)));
    signature.returns.extend((foreign.result != Type::UNIT).then(|| c_type(foreign.result)));
    let narrow = |(&arg, &param)| match param {
        Type::I32 => b.ins().ireduce(types::I32, arg),
        Type::F32 => b.ins().fdemote(types::F32, arg),
        _ => arg,
    };
    let args: Vec<_> = args.iter().zip(&foreign.params).map(narrow).collect();
    let (signature, code) = (b.import_signature(signature), b.ins().iconst(types::I64, code as i64));
    let call = b.ins().call_indirect(signature, code, &args);
    match (b.inst_results(call).first().copied(), foreign.result) {
        (None, _) => b.ins().iconst(types::I64, 0),
        (Some(result), Type::I32) => b.ins().sextend(types::I64, result),
        (Some(result), Type::F32) => b.ins().fpromote(types::F64, result),
        (Some(result), _) => result,
    }
}

/// Owns the stubs' code. It costs nothing until it makes one.
#[derive(Default)]
pub struct Stubs {
    memory: Option<CodeMemory>,
}

impl Stubs {
    /// For the C function at `code`. The binding is valid as long as `self`.
    pub fn bind(&mut self, foreign: &Foreign, code: usize) -> Result<Binding, CompileError> {
        CodeMemory::check_permission()?;
        let memory = match &mut self.memory {
            Some(memory) => memory,
            empty => empty.insert(CodeMemory::new()?),
        };
        let code = if needs_float_count(foreign) { announce_floats(memory, code)? } else { code };
        let mut context = memory.make_context();
        write_stub(&mut context.func, &**memory, foreign, code);
        let id = memory.declare_anonymous_function(&context.func.signature).map_err(failed)?;
        memory.define_function(id, &mut context).map_err(failed)?;
        // SAFETY: that is the signature of the code.
        let stub = unsafe { std::mem::transmute::<usize, Stub>(memory.finish(id)?) };
        Ok(Binding::C { code, stub })
    }
}

fn write_stub(function: &mut ir::Function, module: &dyn Module, foreign: &Foreign, code: usize) {
    function.signature.params.push(AbiParam::new(types::I64));
    function.signature.returns.push(AbiParam::new(types::I64));
    let mut context = FunctionBuilderContext::new();
    let mut b = FunctionBuilder::new(function, &mut context);
    let block = b.create_block();
    b.append_block_params_for_function_params(block);
    b.switch_to_block(block);
    let array = b.block_params(block)[0];
    let load = |(index, param): (i32, &Type)| {
        b.ins().load(machine_type(param.widened()), MemFlagsData::trusted(), array, 8 * index)
    };
    let args: Vec<_> = (0..).zip(&foreign.params).map(load).collect();
    let mut result = call_c(&mut b, module, foreign, code, &args);
    if foreign.result.widened() == Type::FLOAT {
        result = b.ins().bitcast(types::I64, MemFlagsData::new(), result);
    }
    b.ins().return_(&[result]);
    b.seal_all_blocks();
    b.finalize(module.target_config());
}

/// A declaration does not say whether the function is variadic, so any `double` may be a variadic argument. Without one
/// the count does not matter: it only decides whether the callee saves registers that it will not read.
fn needs_float_count(foreign: &Foreign) -> bool {
    cfg!(target_arch = "x86_64") && foreign.params.contains(&Type::FLOAT)
}

/// A variadic function reads from `al` how many float registers may hold arguments, and Cranelift cannot set that.
/// Gives the address of code that does, and jumps to `code`.
fn announce_floats(memory: &mut CodeMemory, code: usize) -> Result<usize, CompileError> {
    const MOV_AL_8: &[u8] = &[0xb0, 8];
    const MOV_R11: &[u8] = &[0x49, 0xbb];
    const JMP_R11: &[u8] = &[0x41, 0xff, 0xe3];
    let signature = memory.make_signature();
    let id = memory.declare_anonymous_function(&signature).map_err(failed)?;
    let bytes = [MOV_AL_8, MOV_R11, &code.to_le_bytes(), JMP_R11].concat();
    memory.define_function_bytes(id, 16, &bytes, &[]).map_err(failed)?;
    memory.finish(id)
}
