//! Both sides of each limit on a program's size, in each language.

use crate::process::{Outcome, fourge};

trials![
    deep_nesting_works_or_is_refused,
    long_chains_work_or_are_refused,
    many_variables_work_or_are_refused,
    long_literals_work_or_are_refused,
    deep_recursion_works_or_overflows,
    a_flood_of_errors_is_cut_short,
];

/// How a language writes what these programs need. `@` stands for the part that varies.
struct Dialect {
    name: &'static str,
    /// Sets `n` to 2, and goes on.
    program: &'static str,
    print: &'static str,
    declare: &'static str,
    /// Puts a statement in so many blocks.
    nest: fn(&str, usize) -> String,
    /// A program that prints the depth to which it recurses.
    recursion: &'static str,
}

fn in_braces(opening: &str, statement: &str, depth: usize) -> String {
    format!("{}{statement}{}", opening.repeat(depth), "}\n".repeat(depth))
}

const NUUA: Dialect = Dialect {
    name: "nuua",
    program: "fun main(argv: [string]) {\nn := len(argv)\n@}\n",
    print: "print @\n",
    declare: "v@ := ",
    nest: |statement, depth| in_braces("if n > 0 {\n", statement, depth),
    recursion: "fun f(n: int): int {\nif n < 1 => return 0\nreturn f(n - 1) + 1\n}\nfun main() => print f(@)",
};

const FUR: Dialect = Dialect {
    name: "fur",
    program: "var int n = 2\nproc main :: -> {\n@}\n",
    print: "print(@)\n",
    declare: "v@ := ",
    nest: NUUA.nest,
    recursion: "proc f :: int n -> int {\nif n < 1 { return 0 }\nreturn f(n - 1) + 1\n}\nproc main :: -> { print(f(@)) }",
};

const NEWBIE: Dialect = Dialect {
    name: "newbie",
    program: "set n to 2\n@",
    print: "print @\n",
    declare: "set v@ to ",
    nest: |statement, depth| {
        (0..depth).map(|level| " ".repeat(level) + "if n > 0\n").collect::<String>() + &" ".repeat(depth) + statement
    },
    recursion: "define f with params n\n  if n < 1\n    return 0\n  return f(n - 1) + 1\nprint f(@)",
};

const NOJA: Dialect = Dialect {
    name: "noja",
    program: "n = 2;\n@",
    print: "print(@, \"\\n\");\n",
    declare: "v@ = ",
    nest: |statement, depth| in_braces("if n > 0: {\n", statement, depth),
    recursion: "fun f(n) { if n < 1: return 0; return f(n - 1) + 1; } print(f(@), \"\\n\");",
};

const ALL: [Dialect; 4] = [NUUA, FUR, NEWBIE, NOJA];

impl Dialect {
    fn run_source(&self, tier: &str, source: &str) -> Outcome {
        fourge([tier, "--lang", self.name, "-"]).stdin(source).run()
    }

    fn run(&self, tier: &str, body: &str) -> Outcome {
        self.run_source(tier, &self.program.replace('@', body))
    }

    fn print(&self, value: &str) -> String {
        self.print.replace('@', value)
    }

    fn declare(&self, index: usize, value: &str) -> String {
        let end = if self.name == "noja" { ";\n" } else { "\n" };
        self.declare.replace('@', &index.to_string()) + value + end
    }
}

fn deep_nesting_works_or_is_refused() {
    for dialect in ALL {
        let brackets =
            |depth| dialect.declare(0, &format!("{}n{}", "(".repeat(depth), ")".repeat(depth))) + &dialect.print("v0");
        let blocks = |depth| (dialect.nest)(&dialect.print("n"), depth);
        for body in [brackets(500), blocks(500)] {
            dialect.run("--jit=off", &body).assert_prints("2\n");
            dialect.run("--jit=eager", &body).assert_prints("2\n");
        }
        for body in [brackets(100_000), blocks(2_000)] {
            dialect.run("--jit=off", &body).assert_fails(65, "nested too deeply");
        }
    }
}

fn long_chains_work_or_are_refused() {
    for dialect in ALL {
        let chain = |terms: usize| dialect.print(&format!("n{}", " + n".repeat(terms - 1)));
        dialect.run("--jit=off", &chain(10_000)).assert_prints("20000\n");
        dialect.run("--jit=off", &chain(10_001)).assert_fails(65, "10,000");
    }
    NUUA.run("--jit=eager", &NUUA.print(&format!("n{}", " + n".repeat(9_999)))).assert_prints("20000\n");
}

fn many_variables_work_or_are_refused() {
    let summing = |dialect: &Dialect, count| {
        let declarations: String = (0..count).map(|index| dialect.declare(index, &format!("n * {index}"))).collect();
        declarations + &dialect.print(&(0..1000).map(|index| format!("v{index}")).collect::<Vec<_>>().join(" + "))
    };
    for dialect in ALL {
        dialect.run("--jit=off", &summing(&dialect, 9_998)).assert_prints("999000\n");
    }
    NUUA.run("--jit=eager", &summing(&NUUA, 1000)).assert_prints("999000\n");
    for dialect in [NUUA, FUR] {
        dialect.run("--jit=off", &summing(&dialect, 10_001)).assert_fails(65, "10,000");
    }
    let locals: String = (0..10_001).map(|index| format!("  v{index} = 1;\n")).collect();
    NOJA.run("--jit=off", &format!("fun f() {{\n{locals}}}")).assert_fails(65, "10,000");
    let locals = locals.replace(';', "");
    NEWBIE.run("--jit=off", &format!("define f with no params\n{locals}f()\n")).assert_fails(65, "10,000");
}

/// An unoptimised build takes too long over a million elements that work.
fn long_literals_work_or_are_refused() {
    let most = if cfg!(debug_assertions) { 70_000 } else { 1_000_000 };
    for dialect in ALL {
        let literal = |count: usize| {
            dialect.declare(0, &format!("[{}7]", "1,".repeat(count - 1)))
                + &dialect.print(&format!("v0[{}]", count - 1))
        };
        dialect.run("--jit=auto", &literal(most)).assert_prints("7\n");
        dialect.run("--jit=off", &literal(1_000_001)).assert_fails(65, "1,000,000");
    }
}

fn deep_recursion_works_or_overflows() {
    for dialect in ALL {
        for tier in ["--jit=off", "--jit=eager", "--jit=auto"] {
            dialect.run_source(tier, &dialect.recursion.replace('@', "100000")).assert_prints("100000\n");
        }
        dialect
            .run_source("--jit=off", &dialect.recursion.replace('@', "1000000000"))
            .assert_fails(70, "stack overflow");
    }
}

fn a_flood_of_errors_is_cut_short() {
    let outcome = NUUA.run("--jit=off", &"print n + 1.5\n".repeat(5000));
    outcome.assert_fails(65, "<stdin>:3:");
    assert!(outcome.stderr.lines().count() < 2000);
}
