//! Noja programs that are too large or too oddly encoded to be scripts.

use crate::process::{Outcome, fourge};

trials![
    a_byte_order_mark_and_crlf_change_nothing,
    a_function_may_have_thousands_of_variables,
    a_chain_may_have_thousands_of_terms,
    a_literal_may_have_many_constants,
    nesting_has_a_limit,
];

fn run(options: &[&str], code: &str) -> Outcome {
    fourge(["run", "--lang", "noja"].iter().chain(options).chain(&["-"])).stdin(code).run()
}

fn assert_prints_in_both_tiers(code: &str, stdout: &str) {
    for mode in ["off", "eager"] {
        run(&["--jit", mode], code).assert_prints(stdout);
    }
}

fn a_byte_order_mark_and_crlf_change_nothing() {
    run(&[], "\u{feff}# A comment\r\nprint('two\r\nlines');\r\n").assert_prints("two\nlines");
}

fn a_function_may_have_thousands_of_variables() {
    let steps: String = (1..9000).map(|n| format!("v{n} = v{} + 1;\n", n - 1)).collect();
    assert_prints_in_both_tiers(&format!("fun f(v0) {{ {steps} return v1 + v8999; }} print(f(0));"), "9000");
}

fn a_chain_may_have_thousands_of_terms() {
    assert_prints_in_both_tiers(&format!("fun f(x) return x{}; print(f(2));", " + x".repeat(9999)), "20000");
}

fn a_literal_may_have_many_constants() {
    let items: Vec<_> = (0..70_000).map(|n| format!("{n}.5")).collect();
    assert_prints_in_both_tiers(&format!("items = [{}]; print(items[69999]);", items.join(", ")), "69999.50");
}

fn nesting_has_a_limit() {
    let nested = |depth| format!("x = {}{}; print(count(x));", "[".repeat(depth), "]".repeat(depth));
    assert_prints_in_both_tiers(&nested(500), "1");
    run(&[], &nested(100_000)).assert_fails(65, "nested too deeply");
}
