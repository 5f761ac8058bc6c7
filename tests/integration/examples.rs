//! Runs each program in `examples/` as a newcomer would, against its output in `tests/examples/`.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::Trial;

use crate::languages::Language;
use crate::process::{Fourge, Outcome, assert_used_no_heap, fourge, run_built, run_with_stats};
use crate::{entries, in_repository, snapshot};

pub fn trials() -> Vec<Trial> {
    let trial = |path: PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        Trial::test(format!("examples/{name}"), move || {
            test(&path, &name);
            Ok(())
        })
    };
    let paths = entries(&in_repository("examples"));
    paths.into_iter().filter(|path| Language::of_file(path).is_some()).map(trial).collect()
}

fn test(path: &Path, name: &str) {
    let companion = |extension| in_repository(&format!("tests/examples/{name}.{extension}"));
    let scratch = tempfile::tempdir().unwrap();
    let outcome = if name.contains("_test.") {
        fourge(["test", name]).folder(path.parent().unwrap()).run()
    } else {
        run(path, scratch.path(), &fs::read_to_string(companion("stdin")).unwrap_or_default())
    };
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    assert!(!outcome.stdout.is_empty(), "the example prints nothing");
    snapshot::assert_matches(&companion("stdout"), &outcome.stdout);
    let written: String = entries(scratch.path()).iter().map(|file| describe(file)).collect();
    snapshot::assert_matches(&companion("files"), &written);
}

fn run(path: &Path, folder: &Path, stdin: &str) -> Outcome {
    let (outcome, stats) = run_with_stats(folder, &[path.to_str().unwrap()], stdin);
    assert_eq!(stats["compile_failures"], 0, "{outcome:#?}");
    if Language::of_file(path).unwrap().is_buildable {
        assert_used_no_heap(&stats);
        assert_eq!(run_built(folder, path.to_str().unwrap(), Fourge::run), outcome, "as an executable");
    }
    outcome
}

/// The hash is FNV-1a, since the standard library's may change between releases.
fn describe(file: &Path) -> String {
    let bytes = fs::read(file).unwrap();
    let hash = bytes.iter().fold(0x811c_9dc5_u32, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{}: {} bytes, hash {hash:08x}\n", file.file_name().unwrap().display(), bytes.len())
}
