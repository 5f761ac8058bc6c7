//! What programs cannot show: which copies are made, and how the front end stands up to broken and huge input.

use fourge_ir::{FuncId, Program, print_function};
use fourge_source::{NoFiles, Origin, SourceMap};

use crate::{compile, dump_ast, dump_tokens};

/// Each error is `line: message`.
fn build(source: &str) -> Result<Program, Vec<String>> {
    let (mut sources, mut program) = (SourceMap::default(), Program::default());
    let root = sources.add_text("main.fur".into(), Origin::User, source.into());
    let Err(errors) = compile(&root, &mut fourge_ir::Workspace::new(&mut sources, &NoFiles, &mut program)) else {
        return Ok(program);
    };
    assert!(program.functions.is_empty());
    let line = |span| sources.file_of(span).line_column(span.start).0;
    Err(errors.iter().map(|error| format!("{}: {}", line(error.span), error.message)).collect())
}

fn errors(source: &str) -> Vec<String> {
    build(source).err().unwrap_or_default()
}

fn ir_of(name: &str, source: &str) -> String {
    let program = build(source).unwrap();
    let index = program.functions.iter().position(|function| function.name == name).unwrap();
    print_function(&program, FuncId(index as u32))
}

fn in_main(body: &str) -> String {
    format!("proc main :: -> {{\n{body}\n}}\n")
}

const ARRAY_PROCS: &str = "
var int[500] shared
proc first :: int[500] a -> int { return a[0] }
proc scribble :: int[500] a -> { a[0] = 1 }
proc meddle :: int[500] a -> int { shared[0]++; return a[0] }
proc both :: int[500] a, int n -> {}
proc set :: int[500] a, int i -> int[500] { a[i] = 1; return a }
proc fresh :: int n -> int[500] { var int[500] made; made[0] = n; return made }
proc flipped :: int[500] a -> int[500] { return {a[1], a[0]} }
";

#[test]
fn arrays_are_copied_only_where_it_shows() {
    let copies = |body: &str| {
        let source = format!("{ARRAY_PROCS}{}", in_main(&format!("var int[500] a; var int[2][500] rows\n{body}")));
        ir_of("main", &source).matches("copy").count()
    };
    for free in [
        "first(a); first(shared); first(rows[1]); meddle(a)",
        "scribble(fresh(1)); scribble({1, 2})",
        "a = set(a, a[0]); a = set(set(a, 1), 2); rows[1] = set(rows[1], 0); shared = set(shared, 1)",
        "b := fresh(1); a = fresh(a[0]); a = flipped(b); rows = {fresh(1), {2}}; print(a == b)",
    ] {
        assert_eq!(copies(free), 0, "{free}");
    }
    for needed in ["scribble(a)", "meddle(shared)", "both(shared, meddle(a))", "a = flipped(a)", "b := set(a, 0)"] {
        assert_eq!(copies(needed), 1, "{needed}");
    }
    for callee in ["set", "fresh", "flipped"] {
        let ir = ir_of(callee, &format!("{ARRAY_PROCS}{}", in_main("")));
        assert!(!ir.contains("copy") && !ir.contains("storage"), "{ir}");
    }
}

#[test]
fn large_temporaries_share_storage() {
    let body = format!("var int[500] a\n{}", "scribble(a)\n".repeat(10));
    assert_eq!(ir_of("main", &format!("{ARRAY_PROCS}{}", in_main(&body))).matches("storage").count(), 2);
}

#[test]
fn small_structs_need_no_storage() {
    let body = "p := Point{1, 2}; q := p; p = Point{p.y, p.x}; print(dot(p, q), p == q)";
    let procs = "type Point struct { int x; int y }\nproc dot :: Point a, Point b -> int { return a.x*b.x + a.y*b.y }";
    assert!(!ir_of("main", &format!("{procs}\n{}", in_main(body))).contains("storage"));
}

#[test]
fn numbers_are_narrowed_only_where_they_can_leave_their_type() {
    let wraps = |body: &str| {
        ir_of("main", &in_main(&format!("var i32 a; var i8 b; var i32[2] c\n{body}"))).matches("wrap_").count()
    };
    assert_eq!(wraps("a = a & b | a >> 3 ^ a % 7; a = a / 2; a = 1 << 40; c[0] = a * a; c[1] += a"), 0);
    assert_eq!(wraps("a = a * a + b - a << 2"), 1);
    assert_eq!(wraps("a = (a + 1) / a"), 2);
}

#[test]
fn only_steady_loops_count() {
    let counts = |code: &str| !ir_of("main", &in_main(&format!("n := 9\n{code}"))).contains("while");
    assert!(counts("for i := 0; i < n - 1; i++ { print(i) }"));
    assert!(counts("for i := 1; i <= 9; i += 1 {}"));
    assert!(!counts("for i := 0; i < n; i++ { n-- }"));
    assert!(!counts("for i := 0; i < n; i++ { if n > 0 { i++ } }"));
    assert!(!counts("for i := 0; i < n - i; i++ {}"));
    assert!(!counts("for i8 i = 0; i <= 127; i++ {}"));
}

#[test]
fn each_mistake_is_reported_once() {
    let source = "proc one int a -> int { return a }
proc two :: int a, -> int[ { return 1 + }
proc main :: -> int {
    x := 1 +* 2
    for i := 0; i < ; i++ { print(i, x, two(1)) }
    if x = 1 { print(09) }
    else { var bool b = 1 }
    switch x { case 1 +: print(nowhere) }
    y := [1,
        2
    ]
    print(\"open)
proc last :: -> { y = 2 }";
    let lines: Vec<_> =
        errors(source).iter().map(|error| error.split(':').next().unwrap().parse().unwrap()).collect::<Vec<u32>>();
    assert_eq!(lines, [1, 2, 2, 4, 5, 6, 6, 6, 7, 8, 10, 12, 13], "{:#?}", errors(source));
}

const TOUR: &str = r#"const n = 2 * len(table)
type Point struct { f32 x; i8[2] tags }
var table = [1, 0x2, 03]
var origin Point
proc shift :: Point p, int[n] by -> Point {
    defer print("done\n", p.x)
    for i := 0; i < n; i++ {
        switch k := by[i]; k {
        case 1, 2: continue
        case 3: fallthrough
        default: if k &^ 1 > 0 && !false { break } else { return p }
        }
        p.x += -sqrt(i16(i))
    }
    return Point{tags: {1}}
}
proc main :: -> i8 { if shift(origin, {1}) == Point{1.5, [1, 2]} { return 1 }; return ^0 }
"#;

#[test]
fn no_damage_to_a_program_makes_it_panic() {
    assert_eq!(errors(TOUR), [""; 0]);
    let mut failures = 0;
    for at in 0..TOUR.len() {
        failures += usize::from(build(&TOUR[..at]).is_err());
        for patch in ["", "{", "}", "(", "]", "\n", ";", "\"", " proc ", " case ", "é"] {
            failures += usize::from(build(&format!("{}{patch}{}", &TOUR[..at], &TOUR[at + 1..])).is_err());
        }
    }
    assert!(failures > 8 * TOUR.len());
}

#[test]
fn dumps_show_inserted_semicolons_and_precedence() {
    let file = SourceMap::default().add_text("main.fur".into(), Origin::User, "var a = 1 |\n2 << 3\n".into());
    assert_eq!(dump_tokens(&file).unwrap().matches("Semicolon").count(), 1);
    assert_eq!(dump_ast(&file).unwrap(), "var a\n  |\n    1\n    <<\n      2\n      3\n");
}

#[test]
fn long_chains_of_declarations_take_no_stack() {
    let link = |n| format!("const c{n} = c{0} + 1\nproc p{n} :: -> int {{ return p{0}() }}\n", n + 1);
    let chain: String = (0..20_000).map(link).collect();
    let rest = "const c20000 = 0\nproc p20000 :: -> int { return 0 }\nvar g = p0()";
    assert!(ir_of("main", &format!("{chain}{rest}\n{}", in_main("print(c0)"))).contains("20000"));
}

#[test]
fn an_aggregate_fits_in_31_bits() {
    assert_eq!(errors(&in_main("var i8[2147483647] a")), [""; 0]);
    for ty in ["i8[2147483648]", "int[1 << 28]", "int[1 << 40][1 << 40]"] {
        assert!(errors(&in_main(&format!("var {ty} a")))[0].contains("too large"), "{ty}");
    }
}
