//! `fourge dump`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fourge::internal::{JitPass, Stage};

use crate::input::{LoadError, Loader};
use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Options {
    /// What to show
    stage: StageName,

    /// The script, or `-` for standard input
    file: PathBuf,

    /// Show this function alone; a method is called `Class.method`. Not for `tokens` or `ast`
    #[arg(long, value_name = "NAME")]
    function: Option<String>,

    /// Show the graph as it is after this pass
    #[arg(long, value_name = "PASS", value_parser = pass_names())]
    after: Option<JitPass>,

    /// Run the script first, without its output, so that the JIT knows what it meets. For `graph`, `clif` and `asm`
    #[arg(long)]
    run: bool,

    #[command(flatten)]
    loader: Loader,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StageName {
    /// The lexer's tokens
    Tokens,
    /// The parser's tree
    Ast,
    /// The typed tree that all languages share
    Ir,
    /// The interpreter's instructions
    Bytecode,
    /// The JIT's optimised graph
    Graph,
    /// What the JIT hands to Cranelift
    Clif,
    /// Machine code
    Asm,
}

fn pass_names() -> impl TypedValueParser<Value = JitPass> {
    PossibleValuesParser::new(JitPass::ALL.iter().map(|pass| pass.name())).try_map(|name| name.parse::<JitPass>())
}

pub fn dump(options: &Options) -> Result<Status, Status> {
    let stage = match options.stage {
        StageName::Tokens => Stage::Tokens,
        StageName::Ast => Stage::Ast,
        StageName::Ir => Stage::Ir,
        StageName::Bytecode => Stage::Bytecode,
        StageName::Graph => Stage::Graph(options.after),
        StageName::Clif => Stage::Clif,
        StageName::Asm => Stage::Asm,
    };
    let misuse = match stage {
        Stage::Tokens | Stage::Ast if options.function.is_some() => {
            Some("--function works with ir, bytecode, graph, clif and asm; tokens and ast show a whole file")
        }
        Stage::Graph(_) => None,
        _ if options.after.is_some() => Some("--after works with graph"),
        Stage::Clif | Stage::Asm => None,
        _ => options.run.then_some("--run works with graph, clif and asm"),
    };
    if let Some(misuse) = misuse {
        output::error(misuse);
        return Err(Status::USAGE);
    }
    let mut script = options.loader.script(&options.file).map_err(LoadError::report)?;
    let function = options.function.as_deref();
    let text = output::reporting(&mut script, |script| match options.run {
        true => script.dump_after_run(stage, function),
        false => script.dump(stage, function),
    })?;
    output::result(&text)?;
    Ok(Status::SUCCESS)
}
