//! The engine, as its host sees it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use fourge_bytecode as bytecode;
use fourge_ir::{Fetched, Foreign, FuncId, Functions, Span, Type, Wanted, Workspace};
use fourge_source::{Diagnostic, SourceFile, SourceMap, Style};
use fourge_vm::{Alarm, Fault, Signature};

use crate::internal::{Compilation, Failure, FrontEnd, GroupId, Machine, Pass, Settings, render_diagnostics};
use crate::{Arguments, EngineBuilder, Error, Function, HostFunction, Language, Value};

/// A virtual machine, with the scripts that it has loaded and their data.
///
/// It can move to another thread between calls. The variables of a script that can no longer run are released, but its
/// code stays until the engine is dropped, which gives back all its memory.
pub struct Engine {
    pub(crate) compilation: Compilation,
    pub(crate) machine: Machine,
    /// Oldest first.
    scripts: Vec<LoadedScript>,
    /// The groups that have not been retired.
    groups: Vec<(GroupId, Weak<Lease>)>,
    style: Style,
    on_warning: Option<fn(&str)>,
    first_arguments: Option<[String; 2]>,
}

struct LoadedScript {
    name: PathBuf,
    functions: Box<dyn Functions>,
    group: GroupId,
    lease: Arc<Lease>,
}

/// Is held by whatever can still run a script's code. Its variables are released once nothing can.
pub(crate) struct Lease;

/// Lets another thread end what an engine is running. [`Engine::interrupter`] gives one.
#[derive(Clone)]
pub struct Interrupter(Arc<Alarm>);

impl Engine {
    /// The default settings: sandboxed, with the JIT on, and no limits of its own.
    pub fn builder() -> EngineBuilder {
        EngineBuilder(Settings::default())
    }

    pub(crate) fn new(mut settings: Settings) -> Result<Engine, Error> {
        let compilation = Compilation::new(settings.take_files(), settings.is_profiled);
        let (style, on_warning, first_arguments) =
            (settings.style, settings.on_warning, settings.first_arguments.take());
        let machine = Machine::new(settings).map_err(|failure| Error::new(&failure, &SourceMap::default(), style))?;
        Ok(Engine { compilation, machine, scripts: Vec::new(), groups: Vec::new(), style, on_warning, first_arguments })
    }

    /// Lets the scripts that are loaded from now on call `function`, as they would a built-in of that name.
    ///
    /// It replaces an earlier closure of that name, and a script's own definition comes first. If it gives an `Err`, or
    /// panics, the script ends with a run-time error at the call, and the closure stays registered.
    ///
    /// ```
    /// # let mut engine = fourge::Engine::builder().build()?;
    /// engine.register("mean", |xs: Vec<f64>| xs.iter().sum::<f64>() / xs.len() as f64);
    /// engine.register("parse_hex", |text: String| i64::from_str_radix(&text, 16));
    /// # Ok::<(), fourge::Error>(())
    /// ```
    pub fn register<A: Arguments, R: Value>(&mut self, name: &str, mut function: impl HostFunction<A, R>) {
        let (params, result) = self.types_of(Signature::of::<A, R>());
        let id = self.compilation.tree.add_foreign(Foreign {
            name: name.into(),
            library: None,
            span: Span::default(),
            params,
            result,
        });
        self.machine.vm.provide(bytecode::ForeignId(id.0), name.into(), move |arguments| function.call(arguments));
    }

    /// Loads a script, so that [`function`](Engine::function) finds its functions.
    ///
    /// It runs the script's top level, or initialises its variables, but does not call `main`. Errors show `name`, and
    /// imports start from its folder. Each script has its own variables, and its own copy of each module that it
    /// imports, and takes the place of an earlier script of the same name.
    ///
    /// # Errors
    /// Whatever keeps the script from compiling or its top level from ending. Its functions are then not loaded.
    pub fn load(
        &mut self,
        language: Language,
        name: impl AsRef<Path>,
        source: impl Into<Vec<u8>>,
    ) -> Result<(), Error> {
        let name = name.as_ref();
        let loaded = self.add(FrontEnd::of(language).load, name, source.into()).and_then(|(hosted, group, lease)| {
            self.start(hosted.start)?;
            self.scripts.retain(|script| script.name != name);
            self.scripts.push(LoadedScript { name: name.into(), functions: hosted.functions, group, lease });
            Ok(())
        });
        loaded.map_err(|failure| self.error(&failure))
    }

    /// Runs a whole program, as `fourge run` does, and gives its exit status.
    ///
    /// `name` is as for [`load`](Engine::load), but [`function`](Engine::function) will not find the program's
    /// functions. If the output is a pipe whose reader has gone, the program ends with status 0.
    ///
    /// # Errors
    /// Whatever keeps the program from compiling or from ending.
    pub fn run(
        &mut self,
        language: Language,
        name: impl AsRef<Path>,
        source: impl Into<Vec<u8>>,
        arguments: &[&str],
    ) -> Result<i64, Error> {
        let name = name.as_ref();
        let first = self.first_arguments.clone().unwrap_or_else(|| ["fourge".into(), name.display().to_string()]);
        let arguments = first.into_iter().chain(arguments.iter().map(|&argument| argument.into())).collect();
        let entry = self.add(FrontEnd::of(language).compile, name, source.into());
        let status = entry.and_then(|(entry, ..)| self.machine.run(entry, arguments, &mut self.compilation));
        status.map_err(|failure| self.error(&failure))
    }

    /// Finds a function at the top level of the latest script that has one of that name.
    ///
    /// The types are checked now, as far as the language knows them. In Noja that is the number of arguments, and a
    /// result of another type is an error of the call. The types choose among Nuua's overloads.
    ///
    /// # Errors
    /// [`ErrorKind::Lookup`](crate::ErrorKind::Lookup), if there is none or its types differ.
    pub fn function<A: Arguments, R: Value>(&mut self, name: &str) -> Result<Function<A, R>, Error> {
        let (params, result) = self.types_of(Signature::of::<A, R>());
        let (id, lease) = self.fetch(&Wanted { name, params, result }).map_err(|failure| self.error(&failure))?;
        let entry = self.machine.vm.entry(bytecode::FuncId(id.0)).expect("a fetched function has the wanted types");
        Ok(Function { entry, lease })
    }

    /// A handle by which any thread can end what this engine is running.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.machine.vm.alarm())
    }

    fn types_of(&mut self, signature: Signature) -> (Vec<Type>, Type) {
        let mut ty =
            |host: &fourge_vm::HostType| self.compilation.tree.types.list_of(Type(host.innermost.0), host.depth);
        (signature.params.iter().map(&mut ty).collect(), ty(&signature.result))
    }

    fn add<R>(&mut self, pass: Pass<R>, name: &Path, source: Vec<u8>) -> Result<(R, GroupId, Arc<Lease>), Failure> {
        for (group, _) in self.groups.extract_if(.., |(_, lease)| lease.strong_count() == 0) {
            self.machine.vm.release(self.compilation.retire(group));
        }
        let (group, lease) = (self.compilation.new_group(), Arc::new(Lease));
        self.groups.push((group, Arc::downgrade(&lease)));
        let root = self.add_file(group, name, source)?;
        Ok((self.compile(group, |workspace| pass(&root, workspace))?, group, lease))
    }

    /// Begins an operation that can be interrupted.
    pub(crate) fn add_file(
        &mut self,
        group: GroupId,
        name: &Path,
        source: Vec<u8>,
    ) -> Result<Arc<SourceFile>, Failure> {
        self.machine.vm.forget_interruption();
        self.compilation.add_file(group, name, source).map_err(|cause| Failure::Unreadable { path: name.into(), cause })
    }

    fn fetch(&mut self, wanted: &Wanted) -> Result<(FuncId, Arc<Lease>), Failure> {
        let mut scripts = std::mem::take(&mut self.scripts);
        let found = scripts.iter_mut().rev().find_map(|script| {
            let fetched = self.compile(script.group, |workspace| Ok(script.functions.fetch(wanted, workspace.program)));
            Some((fetched.transpose()?, script.lease.clone()))
        });
        self.scripts = scripts;
        let missing = || Failure::Lookup(format!("no script that is loaded has a function called `{}`", wanted.name));
        let (fetched, lease) = found.ok_or_else(missing)?;
        let Fetched { function, start } = fetched?.map_err(Failure::Signature)?;
        self.machine.vm.forget_interruption();
        self.start(start).map(|()| (function, lease))
    }

    pub(crate) fn start(&mut self, function: Option<FuncId>) -> Result<(), Failure> {
        function.map_or(Ok(()), |function| self.machine.call(function, &mut self.compilation))
    }

    /// Runs a front end, and loads whatever it adds.
    pub(crate) fn compile<R>(
        &mut self,
        group: GroupId,
        pass: impl FnOnce(&mut Workspace) -> Result<R, Vec<Diagnostic>>,
    ) -> Result<R, Failure> {
        let compiled = self.compilation.compile(group, pass);
        let warnings = self.compilation.sources.take_warnings();
        if let Some(warn) = self.on_warning.filter(|_| !warnings.is_empty()) {
            warn(&render_diagnostics(&warnings, &self.compilation.sources, self.style));
        }
        // Even a failure may have added modules of other languages, whose faults are not the next script's.
        let loaded = self.machine.load(self.compilation.program());
        compiled.and_then(|result| loaded.map(|()| result))
    }

    #[cold]
    pub(crate) fn error(&self, failure: &Failure) -> Error {
        Error::new(failure, &self.compilation.sources, self.style)
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

impl Interrupter {
    /// Ends the load, run or call that is under way with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted),
    /// as soon as it is in the script's own code. If none is, nothing happens.
    pub fn interrupt(&self) {
        self.0.interrupt(Fault::Interrupted);
    }
}

impl fmt::Debug for Interrupter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interrupter").finish_non_exhaustive()
    }
}
