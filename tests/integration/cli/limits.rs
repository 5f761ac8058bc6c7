//! Programs too large to keep as scripts.

use crate::process::{Outcome, fourge};

trials![deep_nesting_works_or_is_refused, long_chains_and_many_variables_work, a_flood_of_errors_is_cut_short];

fn run_main(jit: &str, body: &str) -> Outcome {
    fourge(["--jit", jit, "-"]).stdin(&format!("fun main(argv: [string]) {{\nn := len(argv)\n{body}\n}}\n")).run()
}

fn deep_nesting_works_or_is_refused() {
    let brackets = |depth| format!("print {}n{}", "(".repeat(depth), ")".repeat(depth));
    let blocks = |depth| format!("{}print n\n{}", "if n > 0 {\n".repeat(depth), "}\n".repeat(depth));
    for nest in [brackets, blocks] {
        run_main("off", &nest(500)).assert_prints("2\n");
        run_main("eager", &nest(500)).assert_prints("2\n");
        run_main("off", &nest(100_000)).assert_fails(65, "nested too deeply");
    }
}

fn long_chains_and_many_variables_work() {
    let chain = format!("print n{}", " + n".repeat(9_999));
    let declarations: String = (0..1000).map(|index| format!("v{index} := n * {index}\n")).collect();
    let sum: String = (0..1000).map(|index| format!(" + v{index}")).collect();
    for jit in ["off", "eager"] {
        run_main(jit, &chain).assert_prints("20000\n");
        run_main(jit, &format!("{declarations}print 0{sum}")).assert_prints("999000\n");
    }
}

fn a_flood_of_errors_is_cut_short() {
    let outcome = run_main("off", &"print n + 1.5\n".repeat(5000));
    outcome.assert_fails(65, "<stdin>:3:");
    assert!(outcome.stderr.lines().count() < 2000);
}
