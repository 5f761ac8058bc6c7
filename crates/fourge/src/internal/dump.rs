//! Showing a script at each stage of its way to machine code.

use fourge_bytecode as bytecode;
use fourge_ir as ir;
use fourge_source::{Origin, SourceMap, Span};
use fourge_vm::Listing;

use super::script::on_large_stack;
use super::{Failure, Machine, Script};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Tokens,
    Ast,
    Ir,
    Bytecode,
    Clif,
    Asm,
}

impl Script {
    /// From [`Stage::Ir`] on, shows the functions called `function`, or else all that are not the library's.
    pub fn dump(&mut self, stage: Stage, function: Option<&str>) -> Result<String, Failure> {
        match stage {
            Stage::Tokens => on_large_stack(|| (self.language.dump_tokens)(&self.root).map_err(Failure::Compile)),
            Stage::Ast => on_large_stack(|| (self.language.dump_ast)(&self.root).map_err(Failure::Compile)),
            Stage::Ir => self.with_tree(|sources, tree, _| {
                let functions = tree.functions.iter().map(|it| (&*it.name, it.span));
                list(functions, function, sources, |id| Ok(ir::print_function(tree, ir::FuncId(id))))
            }),
            Stage::Bytecode => {
                let program = self.compile()?.program;
                list(names(&program), function, self.sources(), |id| {
                    Ok(bytecode::disassemble(&program, bytecode::FuncId(id)))
                })
            }
            Stage::Clif => self.dump_native(Listing::Clif, function),
            Stage::Asm => self.dump_native(Listing::Asm, function),
        }
    }

    fn dump_native(&mut self, listing: Listing, function: Option<&str>) -> Result<String, Failure> {
        let executable = self.compile()?;
        let program = executable.program.clone();
        let machine = Machine::detached(executable)?;
        list(names(&program), function, self.sources(), |id| {
            let id = bytecode::FuncId(id);
            let code = machine.vm.listing(id, listing).map_err(Failure::Engine)?;
            Ok(format!("; {}\n{code}", program.function(id).name))
        })
    }
}

fn names(program: &bytecode::Program) -> impl Iterator<Item = (&str, Span)> + Clone {
    program.functions.iter().map(|function| (&*function.name, function.span))
}

/// Shows the wanted ones of `functions`, which come in the order of their ids, with an empty line between them.
fn list<'a>(
    functions: impl Iterator<Item = (&'a str, Span)> + Clone,
    wanted: Option<&str>,
    sources: &SourceMap,
    mut show: impl FnMut(u32) -> Result<String, Failure>,
) -> Result<String, Failure> {
    let is_users = |span| sources.file_of(span).origin == Origin::User;
    let mut listings = Vec::new();
    for (id, (name, span)) in (0..).zip(functions.clone()) {
        if wanted.map_or_else(|| is_users(span), |wanted| wanted == name) {
            listings.push(format!("{}\n", show(id)?.trim_end()));
        }
    }
    match wanted {
        Some(name) if listings.is_empty() => {
            let known = functions.filter(|&(_, span)| is_users(span)).map(|(name, _)| name.to_owned()).collect();
            Err(Failure::NoSuchFunction { name: name.to_owned(), known })
        }
        _ => Ok(listings.join("\n")),
    }
}
