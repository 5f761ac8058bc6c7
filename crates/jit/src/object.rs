//! Compiling a whole program ahead of time, to an object file.
//!
//! The code is the JIT's, but for three things: it reaches the runtime through symbols, a string constant is its
//! index, and it assumes nothing, as there is no interpreter to fall back on. That suits a program that has no heap.

use std::mem::offset_of;

use cranelift_codegen::settings::Configurable;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{Linkage as Visibility, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use fourge_bytecode::FuncId;
use fourge_runtime::entry_points::Site;
use fourge_runtime::{Linkage, Runtime};

use crate::error::{CompileError, failed};
use crate::graph::Op;
use crate::isa::flags;
use crate::lower::{self, Linking, Target};
use crate::pipeline::Request;
use crate::vector::VectorWidth;
use crate::{Options, Unit};

/// What the code must run on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Processor {
    /// Of this architecture.
    Any,
    /// One with all the instructions of this machine's.
    This,
}

/// It defines `fourge_entry`. It needs `fourge_runtime`, `fourge_globals`, and `fourge_NAME` for each native function.
pub struct ObjectFile {
    pub bytes: Vec<u8>,
    /// Cranelift's input.
    pub clif: String,
    /// The code names a site by its index here.
    pub sites: Vec<Site>,
    /// The globals that must start as the address of so many zeros.
    pub global_storage: Vec<(usize, usize)>,
    pub global_count: usize,
    pub offsets: RuntimeOffsets,
}

/// Where the code expects the fields of `fourge_runtime`.
pub struct RuntimeOffsets {
    pub failed: usize,
    pub stack_limit: usize,
    pub scratch: usize,
    pub storage_top: usize,
    pub storage_limit: usize,
}

const OFFSETS: RuntimeOffsets = RuntimeOffsets {
    failed: offset_of!(Runtime, blank),
    stack_limit: offset_of!(Runtime, stack_limit),
    scratch: offset_of!(Runtime, scratch),
    storage_top: offset_of!(Runtime, storage_top),
    storage_limit: offset_of!(Runtime, storage_limit),
};

/// Compiles `entry` and all that it calls.
pub fn object_file(
    linkage: &Linkage,
    entry: FuncId,
    processor: Processor,
    options: &Options,
) -> Result<ObjectFile, CompileError> {
    let linkage = &linkage.ahead_of_time();
    let mut module = new_module(processor)?;
    let vector_width = options.widest_vectors.min(match processor {
        Processor::Any => VectorWidth::Bits128,
        Processor::This => VectorWidth::of_this_machine(),
    });
    let (mut context, mut builder_context) = (module.make_context(), FunctionBuilderContext::new());
    let (mut sites, mut clif) = (Vec::new(), String::new());
    let mut ids = vec![None; linkage.program.functions.len()];
    let strings = linkage.strings.iter().copied().zip(0..).collect();
    let declare = |module: &mut ObjectModule, unvisited: &mut Vec<FuncId>, ids: &mut [Option<_>], function: FuncId| {
        if ids[function.index()].is_none() {
            let (name, visibility) = match function == entry {
                true => ("fourge_entry".to_owned(), Visibility::Export),
                false => (format!("{}.{}", linkage.program.function(function).name, function.0), Visibility::Local),
            };
            let signature = lower::unit_signature(module, linkage, Unit::Function(function));
            ids[function.index()] = Some(module.declare_function(&name, visibility, &signature).map_err(failed)?);
            unvisited.push(function);
        }
        Ok(())
    };
    let mut unvisited = Vec::new();
    declare(&mut module, &mut unvisited, &mut ids, entry)?;
    while let Some(function) = unvisited.pop() {
        let unit = Unit::Function(function);
        let mut graph = Request::new(linkage, unit, options).at_any_cost()?.graph;
        for node in &graph.nodes {
            if let Op::Call(callee, _) = node.op {
                declare(&mut module, &mut unvisited, &mut ids, callee)?;
            }
        }
        module.clear_context(&mut context);
        context.func.signature = lower::unit_signature(&module, linkage, unit);
        let linking = Linking::Object { functions: &ids, strings: &strings, first_site: sites.len() };
        let target = Target { module: &mut module, linkage, unit, linking, guard_stress: None, vector_width };
        lower::lower(&graph, target, &mut context.func, &mut builder_context)?;
        if options.verifies {
            context.verify(module.isa()).map_err(failed)?;
        }
        sites.append(&mut graph.sites);
        clif += &format!("; {}\n{}\n", linkage.program.function(function).name, context.func.display());
        module.define_function(ids[function.index()].expect("it was declared"), &mut context).map_err(failed)?;
    }

    let globals = linkage.program.globals.iter().enumerate();
    let aggregates = globals.filter(|(_, global)| linkage.program.types.is_aggregate(global.ty));
    Ok(ObjectFile {
        bytes: module.finish().emit().map_err(failed)?,
        clif,
        sites,
        global_storage: aggregates.map(|(index, global)| (index, linkage.extent(global.ty).size as usize)).collect(),
        global_count: linkage.program.globals.len(),
        offsets: OFFSETS,
    })
}

fn new_module(processor: Processor) -> Result<ObjectModule, CompileError> {
    let mut isa = cranelift_native::builder_with_options(processor == Processor::This).map_err(failed)?;
    if cfg!(target_arch = "x86_64") {
        isa.enable("nehalem").map_err(failed)?;
    }
    let isa = isa.finish(flags(true)?).map_err(failed)?;
    Ok(ObjectModule::new(ObjectBuilder::new(isa, "program", default_libcall_names()).map_err(failed)?))
}
