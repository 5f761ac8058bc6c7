//! `fourge check`.

use serde_json::{Value, json};

use super::{FAILS, MISSPELT, folder_with};
use crate::process::fourge;

trials![runs_nothing_and_needs_no_main, reports_every_file, reports_a_shared_module_once, writes_json];

fn runs_nothing_and_needs_no_main() {
    let folder = folder_with(&[("a.nu", FAILS), ("module.nu", "export fun one(): int -> 1\n")]);
    fourge(["check", "a.nu", "module.nu"]).folder(&folder).run().assert_prints("");
}

fn reports_every_file() {
    let folder = folder_with(&[("a.nu", MISSPELT), ("b.nu", FAILS), ("c.nu", MISSPELT)]);
    let outcome = fourge(["check", "a.nu", "b.nu", "c.nu"]).folder(&folder).run();
    outcome.assert_fails(65, "a.nu:3:11");
    outcome.assert_fails(65, "c.nu:3:11");
    fourge(["check", "absent.nu", "a.nu"]).folder(&folder).run().assert_fails(66, "a.nu:3:11");
    fourge(["check", "-"]).stdin(MISSPELT).run().assert_fails(65, "<stdin>:3:11");
}

fn reports_a_shared_module_once() {
    let folder = folder_with(&[("a.nu", "use \"broken\"\n"), ("broken.nu", "export fun one(): int -> uno\n")]);
    let outcome = fourge(["check", "a.nu", "broken.nu"]).folder(&folder).run();
    assert_eq!((outcome.status, outcome.stderr.matches("error: ").count()), (65, 1), "{outcome:#?}");
}

fn writes_json() {
    let folder = folder_with(&[("bad \"one\".nu", MISSPELT), ("good.nu", FAILS)]);
    let check = |file, status| -> Value {
        let outcome = fourge(["check", "--json", file]).folder(&folder).run();
        assert_eq!((outcome.status, &*outcome.stderr), (status, ""));
        serde_json::from_str(&outcome.stdout).unwrap()
    };
    assert_eq!(check("good.nu", 0), json!({ "format": 1, "diagnostics": [] }));
    assert_eq!(check("absent.nu", 66)["diagnostics"][0]["file"], "absent.nu");

    let error = &check("bad \"one\".nu", 65)["diagnostics"][0];
    let fields = ["severity", "file", "line", "column", "end_line", "end_column"].map(|name| &error[name]);
    assert_eq!(json!(fields), json!(["error", "bad \"one\".nu", 3, 11, 3, 15]));
    assert!(error["message"].as_str().unwrap().contains("totl") && error["hint"].as_str().unwrap().contains("total"));
}
