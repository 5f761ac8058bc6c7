//! From source code to one program in bytecode, which can grow.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use fourge_bytecode::{self as bytecode, GlobalId};
use fourge_compiler::Compiler;
use fourge_ir::{self as ir, Workspace};
use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap, Span, Style};
use fourge_vm::{Link, Modules};

use super::{Failure, Imports};

pub(crate) struct Compilation {
    pub sources: SourceMap,
    files: Box<dyn FileSystem + Send>,
    /// Of a function that has been compiled, it keeps only the signature.
    pub tree: ir::Program,
    compiled: ir::Checkpoint,
    compiler: Compiler,
    program: Arc<bytecode::Program>,
    groups: Vec<Group>,
    /// The group of the files from each offset on.
    owners: BTreeMap<u32, GroupId>,
}

/// Stands for a script and all that is loaded for it.
#[derive(Clone, Copy)]
pub(crate) struct GroupId(usize);

#[derive(Default)]
struct Group {
    imports: Imports,
    globals: Vec<Range<usize>>,
}

impl Compilation {
    pub fn new(files: Box<dyn FileSystem + Send>, is_profiled: bool) -> Compilation {
        let (sources, tree, compiled, compiler, groups, owners) = Default::default();
        let program = Arc::new(bytecode::Program { is_profiled, ..Default::default() });
        Compilation { sources, files, tree, compiled, compiler, program, groups, owners }
    }

    /// Forgets all that has been compiled.
    pub fn start_afresh(&mut self, group: GroupId) {
        (self.tree, self.compiled, self.compiler, self.program, self.groups[group.0]) = Default::default();
    }

    pub fn new_group(&mut self) -> GroupId {
        self.groups.push(Group::default());
        GroupId(self.groups.len() - 1)
    }

    /// For a group of which nothing will run again. Gives its globals.
    pub fn retire(&mut self, group: GroupId) -> impl Iterator<Item = GlobalId> + use<> {
        std::mem::take(&mut self.groups[group.0]).globals.into_iter().flatten().map(|index| GlobalId(index as u32))
    }

    pub fn imports(&mut self, group: GroupId) -> &mut Imports {
        &mut self.groups[group.0].imports
    }

    /// Fails if `bytes` are not text, or too many.
    pub fn add_file(&mut self, group: GroupId, path: &Path, bytes: Vec<u8>) -> io::Result<Arc<SourceFile>> {
        self.owners.insert(self.sources.next_start(), group);
        self.sources.add_bytes(path.into(), bytes)
    }

    /// Runs a front end, and compiles whatever it adds to the tree.
    pub fn compile<R>(
        &mut self,
        group: GroupId,
        pass: impl FnOnce(&mut Workspace) -> Result<R, Vec<Diagnostic>>,
    ) -> Result<R, Failure> {
        self.files.refresh();
        self.owners.insert(self.sources.next_start(), group);
        on_large_stack(|| {
            let (first_global, group) = (self.tree.globals.len(), &mut self.groups[group.0]);
            let result = pass(
                &mut Workspace::new(&mut self.sources, &*self.files, &mut self.tree).with_others(&mut group.imports),
            );
            group.globals.extend(Some(first_global..self.tree.globals.len()).filter(|added| !added.is_empty()));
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

/// Only Noja computes paths.
impl Modules for Compilation {
    fn load(&mut self, importer: u32, path: &str, link: &mut Link) -> Result<bytecode::FuncId, String> {
        let (_, &group) = self.owners.range(..=importer).next_back().expect("every file has its group");
        let importer = self.sources.file_of(Span { start: importer, end: importer }).clone();
        let key = (importer.path.clone(), path.to_owned());
        if let Some(&known) = self.imports(group).late.get(&key) {
            return Ok(known);
        }
        let earlier = self.imports(group).clone();
        let compiled = self.compile(group, |workspace| Ok(fourge_lang_noja::import(&importer, path, workspace)));
        let linked = link(&self.program).map_err(Failure::from);
        let describe = |failure: Failure| crate::Error::new(&failure, &self.sources, Style::Plain).to_string();
        match compiled.map_err(describe).flatten().and_then(|function| linked.map_err(describe).map(|()| function)) {
            Ok(function) => Ok(*self.imports(group).late.entry(key).or_insert(bytecode::FuncId(function.0))),
            Err(cause) => {
                *self.imports(group) = earlier;
                Err(cause)
            }
        }
    }
}

/// Trees are built, walked and dropped by recursion, and the limits allow deeper ones than a thread's stack does.
pub(crate) fn on_large_stack<R>(work: impl FnOnce() -> Result<R, Failure>) -> Result<R, Failure> {
    fourge_vm::on_large_stack(work).map_err(|error| Failure::Engine(format!("cannot reserve a stack: {error}")))?
}
