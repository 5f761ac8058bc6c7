//! What scripts cannot show: the shape of the IR, and how the front end stands up to broken and huge input.

use std::io;
use std::path::{Path, PathBuf};

use fourge_ir::{Program, print_function};
use fourge_source::{FileSystem, Origin, SourceMap};

use crate::{compile, dump_ast, dump_tokens, library};

struct Files<'a>(&'a [(&'a str, &'a str)]);

impl FileSystem for Files<'_> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.read(path).map(|_| path.into())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|file| Path::new(file.0) == path);
        file.map(|file| file.1.into()).ok_or(io::ErrorKind::NotFound.into())
    }
}

/// Compiles the first file. Each error is `line: message`.
fn build(files: &[(&str, &str)]) -> Result<Program, Vec<String>> {
    let (mut sources, mut program) = (SourceMap::default(), Program::default());
    let root = sources.add_text(files[0].0.into(), Origin::User, files[0].1.into());
    let Err(errors) = compile(&root, &mut sources, &Files(files), &mut program) else { return Ok(program) };
    assert!(program.functions.is_empty());
    let line = |span| sources.file_of(span).line_column(span.start).0;
    Err(errors.iter().map(|error| format!("{}: {}", line(error.span), error.message)).collect())
}

fn errors(source: &str) -> Vec<String> {
    build(&[("main.nu", source)]).err().unwrap_or_default()
}

fn ir_of(name: &str, source: &str) -> String {
    let program = build(&[("main.nu", source)]).unwrap();
    let index = program.functions.iter().position(|function| function.name == name).unwrap();
    print_function(&program, fourge_ir::FuncId(index as u32))
}

const TOUR: &str = r#"use list_int_sum from "list"
class Node
{
    label: string next: Node
    visit: (int -> int)
    fun depth(): int {
        if self.next == none => return 1
        else => return 1 + self.next.depth()
    }
}
fun twice(n: int): int -> n * 2
fun main(argv: [string]): int {
    nodes: [Node] = [none] * 2
    nodes[0] = Node!{label: 'a\n', visit: twice}
    nodes[1] = Node{next: nodes[0],}
    nodes[0].label[0] = "b"
    delete nodes[0].label[1]
    rows := [[], [1, -2]]
    rows[1][0] += nodes[0].visit(0xff) <<
        1
    ages: {int: float} = {1: 2.5e3}
    for age, key in ages + {} { print age as string + key as string }
    for n, i in 1...3 => while !(n > i) { break }
    from := 2 * "ab"[::-1] / 2 self := len(from)
    return list_int_sum(rows[1]) + self
}
"#;

#[test]
fn the_grammar_is_liberal() {
    assert_eq!(errors(TOUR), [""; 0]);
}

#[test]
fn the_standard_modules_have_no_errors() {
    for name in library::names() {
        assert_eq!(errors(&format!("{}\nfun main() {{}}", library::source(name).unwrap())), [""; 0], "{name}");
    }
}

#[test]
fn only_the_standard_functions_in_use_are_lowered() {
    let program = build(&[("list.nu", "use \"list\"\nfun main() => print list_int_sum([1])")]).unwrap();
    let names: Vec<_> = program.functions.iter().map(|function| &function.name).collect();
    assert_eq!(names, ["main", "list_int_sum", "<entry>"]);
}

#[test]
fn only_an_assigned_function_is_called_through_a_global() {
    let source = "fun a() {}\nfun b() {}\nfun early() { a() b() }\nfun main() {\n a = b\n b := 1\n b = 2\n}";
    let program = build(&[("main.nu", source)]).unwrap();
    assert_eq!(program.globals.iter().map(|global| &global.name).collect::<Vec<_>>(), ["a"]);
    let early = format!("{:?}", program.functions[2].body);
    assert_eq!((early.matches("CallValue(").count(), early.matches("Call(").count()), (1, 1));
}

#[test]
fn a_targets_parts_are_evaluated_once() {
    for statement in
        ["rows()[rows()[0] as int][0] = \"x\"", "rows()[len(rows())] += \"x\"", "delete rows()[0][len(rows())]"]
    {
        let main = ir_of("main", &format!("fun rows(): [string] -> [\"a\"]\nfun main() => {statement}"));
        assert_eq!(main.matches("rows").count(), 2, "{main}");
    }
}

#[test]
fn names_have_ranks() {
    let with_main = |main| {
        let a = "export fun f(): int -> 1\nexport fun strlen(): int -> 1\nfun hidden() {}";
        let files = [("main.nu", main), ("a.nu", a), ("b.nu", "export fun f(): bool -> true\nfun hidden() {}")];
        build(&files).err().unwrap_or_default()
    };
    assert_eq!(with_main("use \"a\"\nuse \"b\"\nuse \"string\"\nfun main(): int -> strlen()"), [""; 0]);
    assert_eq!(with_main("use \"b\"\nuse f from \"./a.nu\"\nfun main(): int -> f()"), [""; 0]);
    assert_eq!(with_main("use \"b\"\nfun f(): int -> 2\nfun main(): int -> f()"), [""; 0]);
    assert_eq!(with_main("use \"a\"\nuse \"b\"\nfun main() -> f()"), ["3: `f` is ambiguous: two modules export it"]);
}

#[test]
fn a_cycle_is_reported_at_the_import_that_closes_it() {
    let files = [("a.nu", "use \"b\"\nfun main() -> lost()"), ("b.nu", "\nexport use \"a\"")];
    assert_eq!(build(&files).unwrap_err(), ["2: import cycle: a.nu -> b.nu -> a.nu"]);
}

#[test]
fn each_mistake_is_reported_once() {
    let source = "fun broken(a int): int {
    return a
}
fun main() {
    x := (1 +
    print x + broken(1)
    let y = 2
    if y > {
        print 1 + 2.0
    }
    z: Nothing = []
    print z + missing + missing
    if true {
        print \"open
    print \"closed\"
}
fun last() => return none";
    let lines: Vec<_> = errors(source).iter().map(|error| error.split(':').next().unwrap().to_owned()).collect();
    assert_eq!(lines, ["1", "5", "7", "8", "13", "14", "17"]);
}

#[test]
fn no_damage_to_a_program_panics() {
    let cuts = || (0..TOUR.len()).map(|at| TOUR.split_at(at));
    let damaged = cuts().flat_map(|(before, after)| {
        let inserted = ["}", "(", "\"", "\u{201c}", " none "].map(|stray| format!("{before}{stray}{after}"));
        inserted.into_iter().chain([before.to_owned(), format!("{before}{}", &after[1..])])
    });
    let worst = damaged.map(|source| errors(&source).len()).max();
    assert!(matches!(worst, Some(1..10)), "{worst:?}");
}

#[test]
fn limits_hold_on_both_sides() {
    type Shape = fn(usize) -> String;
    let cases: [(Shape, usize, &str); 8] = [
        (|n| format!("print {}1{}", "-(".repeat(n), ")".repeat(n)), 500, "nested too deeply"),
        (|n| format!("x := {}1{}", "[".repeat(n), "]".repeat(n)), 500, "nested too deeply"),
        (|n| format!("{}print (1)\n{}", "if true {\n".repeat(n), "}\n".repeat(n)), 500, "nested too deeply"),
        (|n| format!("{}print 1", "if true => print 0\nelse => ".repeat(n)), 500, "nested too deeply"),
        (
            |n| (0..n).fold("v0 := 0".into(), |text, i| format!("{text}\nv{} := [v{i}]", i + 1)),
            500,
            "nested too deeply",
        ),
        (|n| format!("print 0{} > 0", " + [1][0] * 2".repeat(n - 1)), 10_000, "10,000"),
        (|n| (0..n).map(|i| format!("v{i} := {i}\n")).collect(), 10_000, "10,000"),
        (|n| format!("print 'a'{}", "[0]".repeat(n)), 25_000, "nested too deeply"),
    ];
    let run = move || {
        for (shape, most, message) in cases {
            let errors_at = |size| errors(&format!("fun main() {{\n{}\n}}", shape(size)));
            assert_eq!(errors_at(most), [""; 0]);
            assert!(matches!(&errors_at(most + 1)[..], [error] if error.contains(message)), "{}", shape(2));
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn dumps_show_positions_and_precedence() {
    let file =
        SourceMap::default().add_text("a.nu".into(), Origin::User, "#!x\nfun f() -> a = -b as int | 2 * 3".into());
    assert!(dump_tokens(&file).unwrap().starts_with("2:1      Fun              fun\n2:5      Name             f\n"));
    let tree = "\
fun f
  value
    =
      name a
      |
        as int
          unary -
            name b
        *
          int 2
          int 3
";
    assert_eq!(dump_ast(&file).unwrap(), tree);
}
