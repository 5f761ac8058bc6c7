//! What a script's output cannot show of vector loops.

use crate::folder_with;
use crate::process::{executable, fourge};

trials![a_failed_loop_has_stored_just_its_earlier_passes, a_time_limit_stops_a_kernel, a_native_executable_agrees];

const WIDTHS: [&str; 4] = ["off", "128", "256", "512"];

fn a_failed_loop_has_stored_just_its_earlier_passes() {
    let session = "use sum from \"list\"
out := [0] * 100
fun copy(source: [int]) => for i in 0..100 => out[i] = source[i]
fun divide(by: [int]) => for i in 0..100 => out[i] = div(2, by[i])
copy([1] * 37)
sum(out)
divide([1] * 53 + [0] * 47)
sum(out)
";
    for width in WIDTHS {
        let outcome = fourge(["repl", "--jit=eager"]).env("FOURGE_VECTORS", width).stdin(session).run();
        assert_eq!(outcome.stdout, "37\n106\n", "{width}: {outcome:#?}");
    }
}

fn a_time_limit_stops_a_kernel() {
    let script = "fun main() {\n total := 0\n for i in 0..9223372036854775807 => total += i ^ 5\n print total\n}";
    for width in WIDTHS {
        let run = fourge(["run", "--jit=eager", "--timeout=0.5", "-"]).env("FOURGE_VECTORS", width).stdin(script).run();
        // Only a loop that sees the limit for itself gives a position.
        run.assert_fails(70, "<stdin>:3");
    }
    fourge(["run", "-"]).env("FOURGE_VECTORS", "64").stdin(script).run().assert_refuses(70, "off, 128, 256 or 512");
}

fn a_native_executable_agrees() {
    let source = "var float[999] a
proc main :: -> {
    for i := 0; i < 999; i++ { a[i] = sqrt(float(i)) }
    print(a[4], a[961])
}";
    let folder = folder_with(&[("roots.fur", source)]);
    fourge(["build", "--native", "roots.fur"]).folder(&folder).run().assert_prints("");
    executable(folder.path().join("roots")).run().assert_prints("2.000000 31.000000\n");
}
