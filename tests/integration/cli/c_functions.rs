//! C functions, where a script test cannot reach: a library of our own, and the other commands.

use std::process::Command;

use super::folder_with;
use crate::process::fourge;
use crate::tiers;

trials![
    a_library_beside_the_script_takes_every_type,
    variadic_functions_get_their_floats,
    the_sandbox_refuses_them,
    check_opens_no_library
];

const LIBRARY: &str = "
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

__attribute__((constructor)) static void announce(void) { puts(\"opened\"); }

/* More of each kind than there are registers for. */
double weigh(int32_t a, float b, int64_t c, double d, int32_t e, float f, int64_t g, double h, int32_t i, float j,
             int64_t k, double l, int32_t m, float n, int32_t o, double p, float q, const char *r, double s) {
    double all[] = {a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r[0] - '0', s}, sum = 0;
    for (int at = 0; at < 19; at++) sum += (at + 1) * all[at];
    return sum;
}

/* A caller that has this address in `rax` says, by its low byte, that it passes no floats. */
__attribute__((aligned(256))) double total(int64_t count, ...) {
    va_list terms;
    va_start(terms, count);
    double sum = 0;
    while (count--) sum += va_arg(terms, double);
    va_end(terms);
    return sum;
}

void accumulate(const int64_t *from, double *into, int64_t count) {
    for (int64_t at = 0; at < count; at++) into[at] += from[at];
}
";

const SCRIPT: &str = r#"
extern "./libown.so" fun weigh(a: i32, b: f32, c: int, d: float, e: i32, f: f32, g: int, h: float, i: i32, j: f32,
    k: int, l: float, m: i32, n: f32, o: i32, p: float, q: f32, r: string, s: float): float
extern "./libown.so" fun accumulate(from: [int], into: [float], count: int)

fun main() {
    print weigh(-1, 2.0, 3, 4.0, 5, 6.0, 7, 8.0, 9, 10.0, 11, 12.0, -13, 14.0, 15, 16.0, 17.0, "8", 19.0)
    steps := 0..100
    totals := [0.0] * 100
    seen := 0.0
    for i in 0..50 {
        accumulate(steps, totals, 100)
        seen += totals[99]
    }
    print seen
}
"#;

fn with_library() -> tempfile::TempDir {
    let folder = folder_with(&[("app/own.c", LIBRARY), ("app/main.nu", SCRIPT)]);
    let mut compiler = Command::new("cc");
    assert!(
        compiler
            .args(["-shared", "-fPIC", "-o", "app/libown.so", "app/own.c"])
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    folder
}

fn a_library_beside_the_script_takes_every_type() {
    let folder = with_library();
    for tier in ["--jit=off", "--jit=eager", "--jit-threshold=5"] {
        fourge([tier, "app/main.nu"]).folder(&folder).run().assert_prints("opened\n1950.000000\n126225.000000\n");
    }
}

fn variadic_functions_get_their_floats() {
    let folder = with_library();
    for count in [1, 2, 8, 11] {
        let params: String = (0..count).map(|index| format!(", p{index}: float")).collect();
        let code = format!(
            "extern './app/libown.so' fun total(count: int{params}): float\n\
            fun main() {{\nsum := 0.0\nfor i in 0..100 => sum += total({count}{})\nprint sum\n}}",
            ", i as float".repeat(count)
        );
        for tier in tiers::without_gc_stress() {
            let expected = format!("opened\n{}.000000\n", 4950 * count);
            fourge([tier, &["-e", &code]].concat()).folder(&folder).run().assert_prints(&expected);
        }
    }
}

fn the_sandbox_refuses_them() {
    let folder = with_library();
    let outcome = fourge(["--sandbox", "app/main.nu"]).folder(&folder).run();
    outcome.assert_fails(65, "cannot call the C function `weigh` in the sandbox\n --> app/main.nu:2:1");
    assert_eq!(outcome.stdout, "");
}

fn check_opens_no_library() {
    let folder = with_library();
    fourge(["check", "app/main.nu"]).folder(&folder).run().assert_prints("");
    let outcome = fourge(["dump", "asm", "app/main.nu"]).folder(&folder).run();
    assert!(outcome.status == 0 && !outcome.stdout.contains("opened"), "{outcome:#?}");
}
