//! The files that `fourge bench` writes and reads.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::json;

use super::bench::{assert_shows, bench, read};
use super::{FAILS, HELLO, folder_with};
use crate::entries;
use crate::process::fourge_after;

trials![
    a_report_of_format_1_opens,
    a_regression_fails,
    the_baseline_can_be_replaced,
    what_cannot_be_compared_is_said,
    a_bad_baseline_is_refused_at_once,
    a_bad_destination_is_refused_at_once,
    a_failure_leaves_the_earlier_report,
    names_stay_text,
];

/// Leaves a file behind if it runs.
const TELLTALE: &str = "use 'io'\nfun main() => write_file('ran', '')";

/// With no more than a baseline needs, and with fields that this release does not know.
fn baseline_of(path: &str, seconds: f64) -> String {
    let times = json!({ "median_seconds": seconds, "novel": {} });
    json!({ "format": 1, "novel": 1, "programs": [{ "path": path, "modes": { "auto": times, "novel": times } }] })
        .to_string()
}

fn a_report_of_format_1_opens() {
    let folder = folder_with(&[("fib.nu", HELLO), ("old.json", include_str!("../../fixtures/bench-format-1.json"))]);
    let outcome = bench(&folder, &["fib.nu", "--modes", "off,auto,eager", "--baseline", "old.json"]).run();
    outcome.assert_fails(0, "the baseline was timed in another way: whole processes");
    assert!(outcome.stdout.contains("vs baseline") && !outcome.stderr.contains("matches"), "{outcome:#?}");
}

fn a_regression_fails() {
    let (fast, slow) = (baseline_of("./a.nu", 1e-9), baseline_of("a.nu", 1e3));
    let folder = folder_with(&[("a.nu", HELLO), ("fast.json", &fast), ("slow.json", &slow)]);
    let run = |words: &[&str]| bench(&folder, &[&["a.nu", "--baseline"], words].concat()).run();
    run(&["fast.json", "--fail-slower", "10", "--json", "fast.json"]).assert_fails(1, "REGRESSION: mode auto");
    assert_eq!(read(&folder, "fast.json"), fast);
    assert_eq!([run(&["fast.json"]).status, run(&["slow.json", "--fail-slower", "0%"]).status], [0, 0]);
}

fn the_baseline_can_be_replaced() {
    let folder = folder_with(&[("a.nu", HELLO)]);
    assert_shows(&bench(&folder, &["a.nu", "--json", "r.json"]).run(), &[]);
    let earlier = read(&folder, "r.json");
    symlink("r.json", folder.path().join("link.json")).unwrap();
    let absolute = folder.path().join("a.nu");
    let outcome = bench(&folder, &[absolute.to_str().unwrap(), "--json", "link.json", "--baseline", "r.json"]).run();
    assert_shows(&outcome, &["vs baseline"]);
    assert!(read(&folder, "r.json") != earlier && folder.path().join("link.json").is_symlink());
}

fn what_cannot_be_compared_is_said() {
    let folder = folder_with(&[("a.nu", HELLO), ("b.nu", HELLO), ("r.json", &baseline_of("a.nu", 1.0))]);
    let outcome = bench(&folder, &["a.nu", "b.nu", "--baseline", "r.json"]).run();
    outcome.assert_fails(0, "another machine");
    outcome.assert_fails(0, "a.nu: nothing in the baseline matches mode off");
    outcome.assert_fails(0, "b.nu: nothing in the baseline matches it");
}

fn a_bad_baseline_is_refused_at_once() {
    for (contents, complaint) in [
        (r#"{"format": 2, "programs": 7}"#, "format 2, from a newer Fourge"),
        (r#"{"format": 1, "programs": ["#, "line 1 column 27"),
        (r#"{"format": 1}"#, "missing field `programs`"),
        (&baseline_of("a.nu", 0.0), "more than zero"),
        ("", "damaged"),
    ] {
        let folder = folder_with(&[("a.nu", TELLTALE), ("r.json", contents)]);
        bench(&folder, &["a.nu", "--baseline", "r.json"]).run().assert_refuses(65, complaint);
        bench(&folder, &["a.nu", "--baseline", "absent.json"]).run().assert_refuses(66, "absent.json");
        assert_eq!(entries(folder.path()).len(), 2);
    }
}

fn a_bad_destination_is_refused_at_once() {
    let baseline = baseline_of("a.nu", 1.0);
    let folder = folder_with(&[("a.nu", TELLTALE), ("b.nu", HELLO), ("a.sh", ""), ("r.json", &baseline)]);
    symlink("a.nu", folder.path().join("link")).unwrap();
    let cases: [(&[&str], _, _); 8] = [
        (&["--json", "absent/r.json"], 70, "cannot write absent/r.json"),
        (&["--html", "."], 70, "directory"),
        (&["--json", "./a.nu"], 2, "script"),
        (&["--json", "b.nu"], 2, "script"),
        (&["--markdown", "link"], 2, "script"),
        (&["--html", "a.sh", "--against", "sh a.sh"], 2, "command"),
        (&["--html", "r.json", "--baseline", "r.json"], 2, "baseline"),
        (&["--html", "out", "--json", "./out"], 2, "another report"),
    ];
    for (words, status, complaint) in cases {
        bench(&folder, &[&["a.nu"], words].concat()).run().assert_refuses(status, complaint);
        assert_eq!(entries(folder.path()).len(), 5);
    }
}

fn a_failure_leaves_the_earlier_report() {
    let folder = folder_with(&[("a.nu", HELLO), ("fails.nu", FAILS), ("report", "earlier")]);
    bench(&folder, &["a.nu", "fails.nu", "--json", "report"]).run().assert_fails(70, "report is left as it was");
    let full_disk = fourge_after("trap '' XFSZ && ulimit -f 4", ["bench", "a.nu", "--runs", "1", "--html", "report"]);
    full_disk.folder(&folder).run().assert_fails(70, "cannot write report");
    assert_eq!((read(&folder, "report"), entries(folder.path()).len()), ("earlier".into(), 3));
}

fn names_stay_text() {
    let (name, broken) = ("<b>&|\x1b[31m\n.nu", "<b>\x1b[31m.nu");
    let folder = folder_with(&[(name, HELLO)]);
    fs::write(folder.path().join(broken), "fun main() => panic('<b>')").unwrap();
    let words = [name, broken, "--modes", "eager", "--against", "echo <b>|", "--html", "page", "--markdown", "table"];
    let outcome = bench(&folder, &words).run();
    let (page, table) = (read(&folder, "page"), read(&folder, "table"));
    assert!([&outcome.stdout, &outcome.stderr, &page, &table].iter().all(|text| !text.contains('\x1b')));
    assert!(outcome.stdout.starts_with(r"<b>&|\u{1b}[31m\n.nu: 2 runs"), "{outcome:#?}");
    assert!(page.contains("<h2>&lt;b&gt;&amp;|") && page.contains(">main</text>") && !page.contains("<b>"), "{page}");
    assert!(table.starts_with(r"### &lt;b&gt;&amp;\|") && table.contains(r"| echo &lt;b&gt;\| |"), "{table}");
}
