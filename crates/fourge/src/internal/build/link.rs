//! Compiling the support code and linking it with the program, in one run of the system's C compiler.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStringExt;
use std::path::{self, Path};
use std::process::Command;
use std::{env, fs, io};

use tempfile::TempDir;

const SUPPORT: [(&str, &str); 6] = [
    ("interrupt.h", include_str!("support/interrupt.h")),
    ("main.c", include_str!("support/main.c")),
    ("output.h", include_str!("support/output.h")),
    ("report.h", include_str!("support/report.h")),
    ("tables.h", include_str!("support/tables.h")),
    ("trace.h", include_str!("support/trace.h")),
];

const WHAT_TO_INSTALL: &str = "install gcc or clang with the C library's headers (`apt install build-essential`, or \
                               `dnf install gcc`), or set CC to a C compiler";

pub(super) fn link(object: &[u8], tables: &str, compiler: Option<&OsStr>) -> Result<Vec<u8>, String> {
    let words = words_of(compiler.unwrap_or_default())?;
    let name = words[0].display();
    let scratch = write_inputs(object, tables)
        .map_err(|error| format!("cannot write temporary files in {}: {error}", env::temp_dir().display()))?;
    let [main, object, executable] = ["main.c", "program.o", "program"].map(|file| scratch.path().join(file));

    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).args(["-O1", "-s", "-pthread", "-o"]).args([&executable, &main, &object]).arg("-lm");
    let outcome = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => format!("cannot find the linker `{name}`: {WHAT_TO_INSTALL}"),
        _ => format!("cannot run the linker `{name}`: {error}; {WHAT_TO_INSTALL}"),
    })?;
    if !outcome.status.success() {
        let said = String::from_utf8_lossy(&outcome.stderr);
        let advice = format!("if a part of it is missing, {WHAT_TO_INSTALL}");
        return Err(format!("the linker `{name}` failed ({}); {advice}\n{said}", outcome.status).trim_end().into());
    }
    let contents = fs::read(executable).ok().filter(|contents| !contents.is_empty());
    contents.ok_or_else(|| format!("the linker `{name}` made no executable: {WHAT_TO_INSTALL}"))
}

/// Splits as a shell does, but expands nothing. There is always a first word.
fn words_of(compiler: &OsStr) -> Result<Vec<OsString>, String> {
    if Path::new(compiler).is_file() {
        return Ok(vec![compiler.into()]);
    }
    let words = shlex::bytes::split(compiler.as_encoded_bytes())
        .ok_or_else(|| format!("CC has an unfinished quote or escape: {}", compiler.display()))?;
    Ok(if words.is_empty() { vec!["cc".into()] } else { words.into_iter().map(OsString::from_vec).collect() })
}

fn write_inputs(object: &[u8], tables: &str) -> io::Result<TempDir> {
    // The compiler cannot take an absolute path for an option.
    let scratch = TempDir::with_prefix_in("fourge-", path::absolute(env::temp_dir())?)?;
    for (name, text) in SUPPORT.into_iter().chain([("program.h", tables)]) {
        fs::write(scratch.path().join(name), text)?;
    }
    fs::write(scratch.path().join("program.o"), object)?;
    Ok(scratch)
}
