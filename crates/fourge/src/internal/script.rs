//! From source code to bytecode.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use fourge_bytecode as bytecode;
use fourge_compiler::Compiler;
use fourge_ir as ir;
use fourge_source::{Diagnostic, Severity, SourceFile, SourceMap};

use super::files::Disk;
use super::language::Pass;
use super::{Failure, Language};

/// A file in some language, and the modules that have been read for it.
#[derive(Debug)]
pub struct Script {
    pub(crate) language: &'static Language,
    pub(crate) root: Arc<SourceFile>,
    sources: SourceMap,
    disk: Disk,
}

#[derive(Clone, Debug)]
pub struct Executable {
    pub(crate) program: Arc<bytecode::Program>,
    pub(crate) entry: bytecode::FuncId,
}

impl Executable {
    pub(crate) fn new(tree: &ir::Program, entry: ir::FuncId, is_profiled: bool) -> Result<Self, Failure> {
        let program = generate(tree, is_profiled).map_err(|error| Failure::Compile(vec![error]))?;
        Ok(Self { program: Arc::new(program), entry: bytecode::FuncId(entry.0) })
    }
}

impl Script {
    /// Fails if `bytes` are not text, or too many. Reports show `path`, and imports start from its folder.
    pub fn new(path: PathBuf, bytes: Vec<u8>, language: &'static Language) -> io::Result<Self> {
        let mut sources = SourceMap::default();
        let root = sources.add_bytes(path, bytes)?;
        Ok(Self { language, root, sources, disk: Disk::Anywhere })
    }

    /// Allows imports only from the tree of the script's folder, or from nowhere if it is not in a file.
    pub fn confine_imports(&mut self) {
        let file = std::path::absolute(&self.root.path).ok().filter(|path| path.is_file() && path != "/dev/stdin");
        let folder = file.and_then(|file| file.parent()?.canonicalize().ok());
        self.disk = folder.map_or(Disk::Nowhere, Disk::Within);
    }

    /// Whether the file holds nothing but white space.
    pub fn is_blank(&self) -> bool {
        self.root.text.trim_start().is_empty()
    }

    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    /// The warnings about the files read since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.sources.take_warnings()
    }

    /// Every error and warning. The script may be a module, with no entry.
    pub fn check(&mut self) -> Result<Vec<Diagnostic>, Failure> {
        on_large_stack(|| {
            let mut tree = ir::Program::default();
            let mut diagnostics = self.run_pass(self.language.check, &mut tree);
            diagnostics.splice(..0, self.take_warnings());
            if diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
                diagnostics.extend(generate(&tree, false).err());
            }
            Ok(diagnostics)
        })
    }

    pub fn compile(&mut self) -> Result<Executable, Failure> {
        self.with_tree(|_, tree, entry| Executable::new(tree, entry, false))
    }

    /// An executable that counts its calls and samples its time.
    pub fn compile_for_profiling(&mut self) -> Result<Executable, Failure> {
        self.with_tree(|_, tree, entry| Executable::new(tree, entry, true))
    }

    /// Runs the front end, and lends `work` the typed tree and its entry.
    pub(crate) fn with_tree<R>(
        &mut self,
        work: impl FnOnce(&SourceMap, &ir::Program, ir::FuncId) -> Result<R, Failure>,
    ) -> Result<R, Failure> {
        on_large_stack(|| {
            let mut tree = ir::Program::default();
            let entry = self.run_pass(self.language.compile, &mut tree).map_err(Failure::Compile)?;
            work(&self.sources, &tree, entry)
        })
    }

    pub(crate) fn run_pass<R>(&mut self, pass: Pass<R>, tree: &mut ir::Program) -> R {
        pass(&self.root, &mut self.sources, &self.disk, tree)
    }
}

fn generate(tree: &ir::Program, is_profiled: bool) -> Result<bytecode::Program, Diagnostic> {
    let mut program = bytecode::Program { is_profiled, ..Default::default() };
    Compiler::default().compile(tree, &mut program).map_err(|limit| Diagnostic::error(limit.span, limit.message))?;
    Ok(program)
}

/// Trees are built, walked and dropped by recursion, and the limits allow deeper ones than a thread's stack does.
pub(crate) fn on_large_stack<R>(work: impl FnOnce() -> Result<R, Failure>) -> Result<R, Failure> {
    fourge_vm::on_large_stack(work).map_err(|error| Failure::Engine(format!("cannot reserve a stack: {error}")))?
}
