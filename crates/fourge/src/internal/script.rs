//! A program that is compiled apart from any machine.

use std::io;
use std::path::Path;
use std::sync::Arc;

use fourge_bytecode as bytecode;
use fourge_ir::{self as ir, Workspace};
use fourge_source::{Diagnostic, SourceFile, SourceMap};

use super::{Compilation, Disk, Failure, FrontEnd, GroupId, Machine};

/// A file in some language, and the modules that have been read for it.
pub struct Script {
    pub(crate) front_end: &'static FrontEnd,
    pub(crate) root: Arc<SourceFile>,
    compilation: Compilation,
    group: GroupId,
}

#[derive(Clone, Debug)]
pub struct Executable {
    pub(crate) program: Arc<bytecode::Program>,
}

impl Script {
    /// Fails if `bytes` are not text, or too many. Reports show `path`, and imports start from its folder.
    pub fn new(front_end: &'static FrontEnd, path: &Path, bytes: Vec<u8>, disk: Disk) -> io::Result<Self> {
        let mut compilation = Compilation::new(Box::new(disk), false);
        let group = compilation.new_group();
        Ok(Self { front_end, root: compilation.add_file(group, path, bytes)?, compilation, group })
    }

    pub fn front_end(&self) -> &'static FrontEnd {
        self.front_end
    }

    pub fn sources(&self) -> &SourceMap {
        &self.compilation.sources
    }

    /// The warnings about the files read since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.compilation.sources.take_warnings()
    }

    /// Every error and warning. The script may be a module, with no entry.
    pub fn check(&mut self) -> Result<Vec<Diagnostic>, Failure> {
        let errors = match self.run_pass(self.front_end.check) {
            Ok(_) => Vec::new(),
            Err(Failure::Compile(errors)) => errors,
            Err(failure) => return Err(failure),
        };
        Ok([self.take_warnings(), errors].concat())
    }

    /// Gives the entry too.
    pub fn compile(&mut self) -> Result<(Executable, ir::FuncId), Failure> {
        self.run_pass(self.front_end.compile)
    }

    /// Runs the entry on a machine of what was last compiled, and gives the exit status.
    pub fn run(&mut self, machine: &mut Machine, entry: ir::FuncId, arguments: Vec<String>) -> Result<i64, Failure> {
        machine.run(entry, arguments, &mut self.compilation)
    }

    pub(crate) fn run_pass<R>(
        &mut self,
        pass: impl FnOnce(&Arc<SourceFile>, &mut Workspace) -> Result<R, Vec<Diagnostic>>,
    ) -> Result<(Executable, R), Failure> {
        self.compilation.start_afresh(self.group);
        let result = self.compilation.compile(self.group, |workspace| pass(&self.root, workspace))?;
        Ok((Executable { program: self.compilation.program().clone() }, result))
    }
}
