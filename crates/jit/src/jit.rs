//! Compiling a unit into this process's memory.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cranelift_codegen::Context;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{Linkage as Visibility, Module, ModuleReloc};
use fourge_bytecode::FuncId;
use fourge_runtime::Linkage;
use fourge_runtime::entry_points::Site;

use crate::build::Built;
use crate::disassemble::disassemble;
use crate::error::{CompileError, failed};
use crate::graph::Graph;
use crate::lower::{self, Linking, Target, VectorLoop};
use crate::memory::CodeMemory;
use crate::pipeline::Request;
use crate::vector::VectorWidth;
use crate::{DeoptExit, Options, Pass, Ticket, Unit, placement};

/// Machine code, valid as long as the [`Jit`] that made it.
#[derive(Debug)]
pub struct Code {
    pub address: usize,
    pub size: usize,
    pub inlined: Vec<FuncId>,
    /// The width of each, in bits.
    pub vector_loops: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// After that pass, or else after all.
    Graph(Option<Pass>),
    /// Cranelift's input.
    Clif,
    Asm,
}

/// Owns machine code, for one runtime. It costs nothing until it first compiles.
pub struct Jit {
    options: Options,
    backend: Option<Backend>,
}

impl Jit {
    pub fn new(options: Options) -> Jit {
        Jit { options, backend: None }
    }

    pub fn compile(&mut self, linkage: &Linkage, unit: Unit, ticket: Option<&Ticket>) -> Result<Code, CompileError> {
        CodeMemory::check_permission()?;
        let request = Request { ticket, ..Request::new(linkage, unit, &self.options) };
        with_backend(&mut self.backend, linkage, |backend| {
            let earlier_exits = backend.exits.len();
            let reading_heap = ticket.map(Ticket::read_heap).transpose()?;
            let Built { graph, inlined } = request.within_budget()?;
            let (id, vector_loops) = backend.translate(graph, &request)?;
            drop(reading_heap);
            let size = backend.define(id)?;
            let address = backend.module.finish(id)?;
            backend.exits[earlier_exits..].iter_mut().for_each(|exit| exit.code = address);
            let vector_loops = vector_loops.iter().map(|it| 8 * it.width.bytes()).collect();
            Ok(Code { address, size, inlined, vector_loops })
        })
    }

    pub fn listing(&mut self, linkage: &Linkage, unit: Unit, listing: Listing) -> Result<String, CompileError> {
        let last_pass = if let Listing::Graph(last_pass) = listing { last_pass } else { None };
        let request = Request { last_pass, ..Request::new(linkage, unit, &self.options) };
        with_backend(&mut self.backend, linkage, |backend| {
            let graph = request.within_budget()?.graph;
            if let Listing::Graph(_) = listing {
                return Ok(graph.to_string());
            }
            let (_, vector_loops) = backend.translate(graph, &request)?;
            if listing == Listing::Clif {
                return Ok(backend.context.func.display().to_string());
            }
            backend.context.set_disasm(true);
            let code = backend.context.compile(backend.module.isa(), &mut Default::default()).map_err(failed)?;
            Ok(disassemble(code, vector_loops.iter().filter_map(|it| it.code.as_ref())))
        })
    }
}

fn with_backend<T>(
    backend: &mut Option<Backend>,
    linkage: &Linkage,
    work: impl FnOnce(&mut Backend) -> Result<T, CompileError>,
) -> Result<T, CompileError> {
    let backend = match backend {
        Some(backend) => backend,
        empty => empty.insert(Backend::new(linkage)?),
    };
    // A fault in the compiler must not take the program with it.
    catch_unwind(AssertUnwindSafe(|| work(backend))).unwrap_or_else(|_| {
        backend.builder_context = FunctionBuilderContext::new();
        Err(CompileError::Failed("the compiler panicked".into()))
    })
}

struct Backend {
    module: CodeMemory,
    context: Context,
    builder_context: FunctionBuilderContext,
    slow_path_caller: cranelift_module::FuncId,
    /// The code holds their addresses.
    sites: Vec<Box<[Site]>>,
    #[allow(clippy::vec_box)]
    exits: Vec<Box<DeoptExit>>,
}

impl Backend {
    fn new(linkage: &Linkage) -> Result<Backend, CompileError> {
        let mut module = CodeMemory::new()?;
        let (mut context, mut builder_context) = (module.make_context(), FunctionBuilderContext::new());
        lower::slow_path_caller(&*module, linkage, &mut context.func, &mut builder_context);
        let slow_path_caller =
            module.declare_function("[slow path]", Visibility::Local, &context.func.signature).map_err(failed)?;
        module.define_function(slow_path_caller, &mut context).map_err(failed)?;
        Ok(Backend { module, context, builder_context, slow_path_caller, sites: Vec::new(), exits: Vec::new() })
    }

    /// Compiles the function in the context. Gives its size.
    fn define(&mut self, id: cranelift_module::FuncId) -> Result<usize, CompileError> {
        self.context.compile(self.module.isa(), &mut Default::default()).map_err(failed)?;
        let (function, code) = (&self.context.func, self.context.compiled_code().expect("it has just been compiled"));
        let relocations: Vec<_> =
            code.buffer.relocs().iter().map(|it| ModuleReloc::from_mach_reloc(it, function, id)).collect();
        let padding = vec![0; (placement::CACHE_LINE + placement::padding(&code.bb_starts, &code.bb_edges)) as usize];
        let filler = self.module.declare_anonymous_function(&function.signature).map_err(failed)?;
        self.module.define_function_bytes(filler, placement::CACHE_LINE.into(), &padding, &[]).map_err(failed)?;
        let alignment = placement::ALIGNMENT.into();
        self.module.define_function_bytes(id, alignment, code.code_buffer(), &relocations).map_err(failed)?;
        Ok(code.code_buffer().len())
    }

    /// Names the function in the context. Cranelift passes the name on to `perf`, and wants each one to be new.
    fn declare(&mut self, mut name: String) -> Result<cranelift_module::FuncId, CompileError> {
        if self.module.get_name(&name).is_some() {
            name = format!("{name} #{}", self.sites.len());
        }
        self.module.declare_function(&name, Visibility::Local, &self.context.func.signature).map_err(failed)
    }

    /// Leaves the graph's Cranelift IR in the context, and gives its name in the module and its vector loops.
    fn translate(
        &mut self,
        mut graph: Graph,
        request: &Request,
    ) -> Result<(cranelift_module::FuncId, Vec<VectorLoop>), CompileError> {
        let Request { linkage, unit, options, .. } = *request;
        self.sites.push(std::mem::take(&mut graph.sites).into());
        self.module.clear_context(&mut self.context);
        self.context.func.signature = lower::unit_signature(&*self.module, linkage, unit);
        let own_id = self.declare(unit.name(linkage))?;
        let sites = &self.sites[self.sites.len() - 1];
        let linking =
            Linking::Memory { own_id, slow_path_caller: self.slow_path_caller, sites, exits: &mut self.exits };
        let vector_width = options.widest_vectors.min(VectorWidth::of_this_machine());
        let target = Target {
            module: &mut *self.module,
            linkage,
            unit,
            linking,
            guard_stress: options.guard_stress,
            vector_width,
        };
        let vector_loops = lower::lower(&graph, target, &mut self.context.func, &mut self.builder_context)?;
        if options.verifies {
            self.context.verify(self.module.isa()).map_err(failed)?;
        }
        Ok((own_id, vector_loops))
    }
}
