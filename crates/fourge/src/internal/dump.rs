//! Showing a script at each stage of its way to machine code.

use fourge_bytecode::{self as bytecode, FuncId};
use fourge_ir as ir;
use fourge_source::{Origin, SourceMap, Span};
use fourge_vm::{JitMode, Listing, Pass};

use super::compilation::on_large_stack;
use super::{Failure, Machine, Script, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Tokens,
    Ast,
    Ir,
    Bytecode,
    /// After that pass, or else after all.
    Graph(Option<Pass>),
    Clif,
    Asm,
}

impl Script {
    /// From [`Stage::Ir`] on, shows the functions called `function`, or else all that are not the library's.
    pub fn dump(&mut self, stage: Stage, function: Option<&str>) -> Result<String, Failure> {
        let front_end = self.front_end;
        match stage {
            Stage::Tokens => on_large_stack(|| (front_end.dump_tokens)(&self.root).map_err(Failure::Compile)),
            Stage::Ast => on_large_stack(|| (front_end.dump_ast)(&self.root).map_err(Failure::Compile)),
            Stage::Ir => {
                let (_, listing) = self.run_pass(|root, workspace| {
                    (front_end.compile)(root, workspace)?;
                    let tree = &*workspace.program;
                    let wanted =
                        choose(tree.functions.iter().map(|it| (&*it.name, it.span)), function, workspace.sources);
                    Ok(wanted.and_then(|wanted| list(wanted, |id| Ok(ir::print_function(tree, id)))))
                })?;
                listing
            }
            Stage::Bytecode | Stage::Graph(_) | Stage::Clif | Stage::Asm => {
                let (executable, _) = self.compile()?;
                self.list(&Machine::detached(&executable)?, stage, function)
            }
        }
    }

    /// As `dump`, for a stage from [`Stage::Bytecode`] on. First interprets the script, however that ends, with its
    /// output dropped, so that the JIT knows the types and targets that it meets.
    pub fn dump_after_run(&mut self, stage: Stage, function: Option<&str>) -> Result<String, Failure> {
        let (executable, entry) = self.compile()?;
        let mut settings = Settings::default();
        settings.streams.output = Box::new(std::io::sink());
        settings.config.jit = JitMode::Off;
        settings.config.is_interruptible = false;
        settings.config.is_sandboxed = false;
        let mut machine = Machine::new(settings)?;
        machine.load(&executable.program)?;
        let _ = self.run(&mut machine, entry, vec!["fourge".into(), self.root.path.display().to_string()]);
        self.list(&machine, stage, function)
    }

    fn list(&self, machine: &Machine, stage: Stage, function: Option<&str>) -> Result<String, Failure> {
        let functions = machine.vm.program().functions.iter().map(|it| (&*it.name, it.span));
        machine.list(stage, choose(functions, function, self.sources())?)
    }
}

impl Machine {
    /// For a stage from [`Stage::Bytecode`] on. Machine code is as the JIT would make it now.
    pub(crate) fn list(&self, stage: Stage, functions: Vec<ir::FuncId>) -> Result<String, Failure> {
        list(functions, |ir::FuncId(id)| {
            let listing = match stage {
                Stage::Graph(last_pass) => Listing::Graph(last_pass),
                Stage::Clif => Listing::Clif,
                Stage::Asm => Listing::Asm,
                _ => return Ok(bytecode::disassemble(self.vm.program(), FuncId(id))),
            };
            let code = self.vm.listing(FuncId(id), listing).map_err(Failure::Engine)?;
            Ok(format!("; {}\n{code}", self.vm.program().function(FuncId(id)).name))
        })
    }
}

/// The wanted ones of `functions`, which come in the order of their ids.
fn choose<'a>(
    functions: impl Iterator<Item = (&'a str, Span)> + Clone,
    wanted: Option<&str>,
    sources: &SourceMap,
) -> Result<Vec<ir::FuncId>, Failure> {
    let is_users = |span| sources.file_of(span).origin == Origin::User;
    let is_wanted = |&(_, (name, span)): &(u32, _)| wanted.map_or_else(|| is_users(span), |wanted| wanted == name);
    let chosen: Vec<_> = (0..).zip(functions.clone()).filter(is_wanted).map(|(id, _)| ir::FuncId(id)).collect();
    match wanted {
        Some(name) if chosen.is_empty() => {
            let known = functions.filter(|&(_, span)| is_users(span)).map(|(name, _)| name.to_owned()).collect();
            Err(Failure::NoSuchFunction { name: name.to_owned(), known })
        }
        _ => Ok(chosen),
    }
}

/// With an empty line between each two.
fn list(functions: Vec<ir::FuncId>, show: impl Fn(ir::FuncId) -> Result<String, Failure>) -> Result<String, Failure> {
    let listings = functions.into_iter().map(|id| Ok(format!("{}\n", show(id)?.trim_end())));
    Ok(listings.collect::<Result<Vec<_>, Failure>>()?.join("\n"))
}
