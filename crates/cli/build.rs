//! `fourge build`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, iter};

use fourge::Language;
use fourge::internal::os::{self, Draft};
use fourge::internal::{Bundle, Failure, Processor, Script, Stage, Unlinked};

use crate::input::{LoadError, Loader};
use crate::paths::{is_stream, resolved};
use crate::status::Status;
use crate::{bundled, output};

/// The umask takes from this.
const EXECUTABLE_MODE: u32 = 0o777;

#[derive(clap::Args)]
pub struct Options {
    /// The program, or `-` for standard input
    file: PathBuf,

    /// The executable to make [default: FILE without its extension]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Also write the program's tokens to OUT.tokens
    #[arg(short, long)]
    tokens: bool,

    /// Also write its Cranelift IR to OUT.clif
    #[arg(short, long)]
    ircode: bool,

    /// Let a Fur program use all of this processor's instructions, such as its widest vectors. It may not run on others
    #[arg(long)]
    native: bool,

    #[command(flatten)]
    loader: Loader,
}

pub fn build(options: &Options) -> Result<Status, Status> {
    let mut script = options.loader.script(&options.file).map_err(LoadError::report)?;
    let executable = options.executable()?;
    let tokens = options.tokens.then(|| options.listing(&executable, "tokens"));
    let ircode = options.ircode.then(|| options.listing(&executable, "clif"));

    // Only after this is it known which files are source.
    let processor = if options.native { Processor::This } else { Processor::Any };
    let compiled = output::reporting(&mut script, |script| Compiled::of(script, processor));
    for path in iter::once(&executable).chain(&tokens).chain(&ircode) {
        refuse_to_overwrite_source(&script, path)?;
    }
    // The tokens may explain a compile error, so they are written in spite of one.
    if let Some(path) = &tokens
        && let Ok(text) = script.dump(Stage::Tokens, None)
    {
        write(path, text.as_bytes(), os::write_file)?;
    }
    let compiled = compiled?;
    if let Some(path) = &ircode {
        let clif = compiled.clif(&mut script).map_err(|failure| output::failure(&script, &failure))?;
        write(path, clif.as_bytes(), os::write_file)?;
    }
    write(
        &executable,
        &compiled.executable().map_err(|failure| output::failure(&script, &failure))?,
        write_executable,
    )?;
    Ok(Status::SUCCESS)
}

enum Compiled {
    Native(Unlinked),
    /// A program that needs the collector needs the engine too.
    Bundled(Bundle),
}

impl Compiled {
    fn of(script: &mut Script, processor: Processor) -> Result<Compiled, Failure> {
        match script.front_end().needs_no_heap {
            true => script.compile_ahead_of_time(processor).map(Compiled::Native),
            false => script.pack().map(Compiled::Bundled),
        }
    }

    fn clif(&self, script: &mut Script) -> Result<String, Failure> {
        match self {
            Compiled::Native(unlinked) => Ok(unlinked.clif.clone()),
            Compiled::Bundled(_) => script.dump(Stage::Clif, None),
        }
    }

    fn executable(&self) -> Result<Vec<u8>, Failure> {
        match self {
            Compiled::Native(unlinked) => unlinked.link(env::var_os("CC").as_deref()),
            Compiled::Bundled(bundle) => bundled::executable(bundle)
                .map_err(|error| Failure::Engine(format!("cannot copy the engine: {}", output::cause(&error)))),
        }
    }
}

impl Options {
    fn executable(&self) -> Result<PathBuf, Status> {
        match &self.output {
            Some(path) => Ok(path.clone()),
            None if self.file.extension().is_some() => Ok(self.file.with_extension("")),
            None => Err(refuse("the source has no extension to drop; name the executable with -o")),
        }
    }

    /// Beside the executable, or beside the source if the executable goes to a device such as `/dev/null`.
    fn listing(&self, executable: &Path, extension: &str) -> PathBuf {
        if is_stream(executable) {
            self.file.with_extension(extension)
        } else {
            executable.with_added_extension(extension)
        }
    }
}

/// Any script counts, as in `-o *.fur` the first of them is no part of the program.
fn refuse_to_overwrite_source(script: &Script, path: &Path) -> Result<(), Status> {
    let target = resolved(path);
    let is_read = script.sources().files().any(|file| fs::canonicalize(&file.path).is_ok_and(|it| it == target));
    if is_read || Language::of_file(path).or(Language::of_file(&target)).is_some() {
        return Err(refuse(&format!("cannot write {}: it names a source file; give -o another name", path.display())));
    }
    Ok(())
}

fn refuse(message: &str) -> Status {
    output::error(message);
    Status::USAGE
}

fn write(path: &Path, contents: &[u8], writer: fn(&Path, &[u8]) -> io::Result<()>) -> Result<(), Status> {
    let written = if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        Err(io::Error::other("it names a folder; give -o a file's name"))
    } else {
        writer(path, contents)
    };
    written.map_err(|error| {
        output::error(&format!("cannot write {}: {}", path.display(), output::cause(&error)));
        Status::RUNTIME_ERROR
    })
}

/// An earlier file stays as it was until the new one is whole, and can go on running afterwards.
fn write_executable(path: &Path, contents: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return os::write_file(path, contents);
    }
    let mut draft = Draft::new(path, EXECUTABLE_MODE)?;
    draft.file.write_all(contents)?;
    draft.file.sync_all()?;
    draft.publish()
}
