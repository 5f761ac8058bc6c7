//! Runs each program in `examples/` as a newcomer would, against its output in `tests/examples/`.

use std::path::{Path, PathBuf};

use libtest_mimic::Trial;

use crate::expectations::comment_marker;
use crate::process::run_with_stats;
use crate::{entries, in_repository, snapshot};

pub fn trials() -> Vec<Trial> {
    let trial = |path: PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        Trial::test(format!("examples/{name}"), move || {
            test(path.parent().unwrap(), &name);
            Ok(())
        })
    };
    entries(&in_repository("examples")).into_iter().filter(|path| comment_marker(path).is_some()).map(trial).collect()
}

fn test(folder: &Path, name: &str) {
    let (outcome, stats) = run_with_stats(folder, &[name], "");
    assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    assert!(!outcome.stdout.is_empty(), "the example prints nothing");
    snapshot::assert_matches(&in_repository(&format!("tests/examples/{name}.stdout")), &outcome.stdout);
    assert_eq!(stats["compile_failures"], 0);
}
