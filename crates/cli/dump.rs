//! `fourge dump`.

use std::path::PathBuf;

use fourge::internal::Stage;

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
    /// What the JIT hands to Cranelift
    Clif,
    /// Machine code
    Asm,
}

pub fn dump(options: &Options) -> Result<Status, Status> {
    let stage = match options.stage {
        StageName::Tokens => Stage::Tokens,
        StageName::Ast => Stage::Ast,
        StageName::Ir => Stage::Ir,
        StageName::Bytecode => Stage::Bytecode,
        StageName::Clif => Stage::Clif,
        StageName::Asm => Stage::Asm,
    };
    if options.function.is_some() && matches!(stage, Stage::Tokens | Stage::Ast) {
        output::error("--function works with ir, bytecode, clif and asm; tokens and ast show a whole file");
        return Err(Status::USAGE);
    }
    let mut script = options.loader.script(&options.file).map_err(LoadError::report)?;
    let text = output::reporting(&mut script, |script| script.dump(stage, options.function.as_deref()))?;
    output::result(&text)?;
    Ok(Status::SUCCESS)
}
