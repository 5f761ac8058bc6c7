//! Each pass of the JIT as text. `tests/passes/PASS[.CASE].EXTENSION` has a function `f`, and the `.graph` file beside it
//! shows that function's graph without the pass and with it.

use std::path::Path;

use libtest_mimic::Trial;

use crate::process::{Outcome, fourge};
use crate::{entries, in_repository, snapshot};

pub fn trials() -> Vec<Trial> {
    let scripts = entries(&in_repository("tests/passes")).into_iter();
    let trial = |script: std::path::PathBuf| {
        Trial::test(format!("passes/{}", script.file_name().unwrap().display()), move || {
            compare(&script);
            Ok(())
        })
    };
    scripts.filter(|path| path.extension().unwrap() != "graph").map(trial).collect()
}

fn compare(script: &Path) {
    let pass = script.file_prefix().unwrap().to_str().unwrap();
    let [before, after] = [pass, ""].map(|skipped| {
        let dump = fourge(["dump", "graph", "--run", "--function=f", "--after", pass]).arguments([script]);
        let Outcome { status, stdout, stderr } = dump.env("FOURGE_SKIP_PASSES", skipped).run();
        assert_eq!((status, &*stderr), (0, ""));
        stdout.strip_prefix("; f\n").unwrap().to_owned()
    });
    assert_ne!(before, after, "the pass has changed nothing");
    snapshot::assert_matches(&script.with_added_extension("graph"), &format!("; before\n{before}\n; after\n{after}"));
}
