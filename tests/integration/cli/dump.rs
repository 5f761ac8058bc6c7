//! `fourge dump`.

use super::MISSPELT;
use crate::process::{Outcome, fourge};

trials![
    every_stage_shows_every_function,
    one_function_can_be_picked,
    a_stage_needs_only_those_before_it,
    an_unknown_pass_is_refused
];

const SCRIPT: &str = "\
fun tripled(x: int): int -> x * 3
fun halved(x: float): float -> x / 2.0
fun main() => print tripled(2) as float + halved(1.0)
";

fn dump(arguments: &[&str], script: &str) -> Outcome {
    fourge([&["dump"], arguments, &["-"]].concat()).stdin(script).run()
}

fn every_stage_shows_every_function() {
    let listings = ["tokens", "ast", "ir", "bytecode", "graph", "clif", "asm"].map(|stage| {
        let Outcome { status, stdout, stderr } = dump(&[stage], SCRIPT);
        assert!(status == 0 && stdout.contains("tripled") && stdout.contains("halved"), "{stage}: {stdout}{stderr}");
        stdout
    });
    assert!(listings.windows(2).all(|pair| pair[0] != pair[1]));
}

fn one_function_can_be_picked() {
    for stage in ["ir", "bytecode", "graph", "clif", "asm"] {
        let Outcome { status, stdout, stderr } = dump(&[stage, "--function", "halved"], SCRIPT);
        assert!(status == 0 && stdout.contains("halved") && !stdout.contains("tripled"), "{stage}: {stdout}{stderr}");
        dump(&[stage, "--function", "doubled"], SCRIPT).assert_fails(2, "tripled");
    }
    dump(&["ast", "--function", "halved"], SCRIPT).assert_refuses(2, "--function");
}

fn a_stage_needs_only_those_before_it() {
    assert_eq!(dump(&["tokens"], "fun fun (").status, 0);
    dump(&["ast"], "fun fun (").assert_fails(65, "<stdin>:1:5");
    assert_eq!(dump(&["ast"], MISSPELT).status, 0);
    dump(&["ir"], MISSPELT).assert_fails(65, "<stdin>:3:11");
}

fn an_unknown_pass_is_refused() {
    dump(&["graph", "--after", "hoisting"], SCRIPT).assert_fails(2, "scalar-replacement");
    dump(&["asm", "--after", "hoist"], SCRIPT).assert_refuses(2, "--after");
    fourge(["run", "-"]).env("FOURGE_SKIP_PASSES", "hoisting").stdin(SCRIPT).run().assert_refuses(70, "the passes are");
}
