//! From source code to one program in bytecode, which can grow.

use std::path::Path;
use std::sync::Arc;

use fourge_bytecode as bytecode;
use fourge_compiler::Compiler;
use fourge_ir::{self as ir, ImportError, Importer, Interface, Workspace};
use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap};

use super::Failure;
use crate::Language;

pub(crate) struct Compilation {
    pub sources: SourceMap,
    pub files: Box<dyn FileSystem + Send>,
    /// Of a function that has been compiled, it keeps only the signature.
    pub tree: ir::Program,
    compiled: ir::Checkpoint,
    compiler: Compiler,
    program: Arc<bytecode::Program>,
}

impl Compilation {
    pub fn new(files: Box<dyn FileSystem + Send>, is_profiled: bool) -> Compilation {
        let (sources, tree, compiled, compiler) = Default::default();
        Compilation {
            sources,
            files,
            tree,
            compiled,
            compiler,
            program: Arc::new(bytecode::Program { is_profiled, ..Default::default() }),
        }
    }

    /// Forgets all but the sources.
    pub fn start_afresh(&mut self) {
        (self.tree, self.compiled, self.compiler, self.program) = Default::default();
    }

    /// Fails if `bytes` are not text, or too many.
    pub fn add_file(&mut self, path: &Path, bytes: Vec<u8>) -> Result<Arc<SourceFile>, Failure> {
        self.sources.add_bytes(path.into(), bytes).map_err(|cause| Failure::Unreadable { path: path.into(), cause })
    }

    /// Runs a front end, and compiles whatever it adds to the tree.
    pub fn compile<R>(
        &mut self,
        pass: impl FnOnce(&mut Workspace) -> Result<R, Vec<Diagnostic>>,
    ) -> Result<R, Failure> {
        self.files.refresh();
        on_large_stack(|| {
            let result = pass(&mut Workspace::new(&mut self.sources, &*self.files, &mut self.tree));
            let generated = self.generate();
            result.and_then(|result| generated.map(|()| result)).map_err(Failure::Compile)
        })
    }

    fn generate(&mut self) -> Result<(), Vec<Diagnostic>> {
        if std::mem::replace(&mut self.compiled, self.tree.checkpoint()) == self.compiled {
            return Ok(());
        }
        let first = self.program.functions.len();
        let outcome = self.compiler.compile(&self.tree, Arc::make_mut(&mut self.program));
        for function in &mut self.tree.functions[first..] {
            function.body = Vec::new();
            function.locals.truncate(function.param_count as usize);
        }
        outcome.map_err(|limit| vec![Diagnostic::error(limit.span, limit.message)])
    }

    pub fn program(&self) -> &Arc<bytecode::Program> {
        &self.program
    }
}

/// The modules that one program has imported from other languages than its own.
#[derive(Clone, Default)]
pub(crate) struct Imports {
    nuua: fourge_lang_nuua::Imports,
    fur: fourge_lang_fur::Imports,
}

impl Importer for Imports {
    fn import(&mut self, path: &Path, workspace: &mut Workspace) -> Result<Interface, ImportError> {
        match Language::of_file(path) {
            Some(Language::Fur) => self.fur.import(path, workspace),
            _ => self.nuua.import(path, &mut workspace.with_others(&mut self.fur)),
        }
    }
}

/// Trees are built, walked and dropped by recursion, and the limits allow deeper ones than a thread's stack does.
pub(crate) fn on_large_stack<R>(work: impl FnOnce() -> Result<R, Failure>) -> Result<R, Failure> {
    fourge_vm::on_large_stack(work).map_err(|error| Failure::Engine(format!("cannot reserve a stack: {error}")))?
}
