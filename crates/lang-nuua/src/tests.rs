//! What scripts cannot show: the shape of the IR, and how the front end stands up to broken and huge input.

use std::io;
use std::path::{Path, PathBuf};

use fourge_ir::{Program, Stmt, print_function};
use fourge_source::{FileSystem, Origin, SourceMap};

use crate::{compile, compile_tests, dump_ast, dump_tokens, library};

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
    let Err(errors) = compile(&root, &mut fourge_ir::Workspace::new(&mut sources, &Files(files), &mut program)) else {
        return Ok(program);
    };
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
export limit: int = 2
fun twice(n: int): int -> n * limit
fun twice<T>(f: (T -> T), x: T): T -> f(f(x))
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
    print twice(fun (n: int): int {
        return n + len(rows)
    }, twice(abs, 1))
    from := 2 * "ab"[::-1] / 2 self := len(from)
    return list_int_sum(rows[1]) + self
}
"#;

#[test]
fn the_grammar_is_liberal() {
    assert_eq!(errors(TOUR), [""; 0]);
}

fn function_names(source: &str) -> Vec<String> {
    build(&[("main.nu", source)]).unwrap().functions.into_iter().map(|function| function.name).collect()
}

/// Takes each export as a value, with `int` for each type parameter.
#[test]
fn the_standard_modules_have_no_errors() {
    let modules = library::names().map(|name| (format!("use {name:?}"), library::source(name).unwrap()));
    for (import, text) in modules.chain([(String::new(), library::PRELUDE)]) {
        let uses = text.lines().filter_map(|line| line.strip_prefix("export ")).enumerate().map(|(index, line)| {
            let header = line.trim_end_matches(" {").split(" = ").next().unwrap();
            let Some(header) = header.strip_prefix("fun ") else {
                return format!("v{index} := {}", &header[..header.find(':').unwrap()]);
            };
            let (name, signature) = (&header[..header.find(['<', '(']).unwrap()], &header[header.find('(').unwrap()..]);
            let signature = match signature.rsplit_once(" -> ") {
                Some((before, _)) if before.matches('(').count() == before.matches(')').count() => before,
                _ => signature,
            };
            let signature = signature.replace(['T', 'U', 'K', 'V'], "int");
            format!("fun v{index}() {{\nf := fun {signature} -> panic('')\nf = {name}\n}}")
        });
        let source = format!("{import}\n{}\nfun main() {{}}", uses.collect::<Vec<_>>().join("\n"));
        assert_eq!(errors(&source), [""; 0], "{source}");
    }
}

#[test]
fn only_what_is_used_of_the_library_is_lowered() {
    let source = "use 'list'\nuse 'string'\nfun main() => print sum([parse_int('1')])";
    assert_eq!(function_names(source), ["main", "sum", "<entry>"]);
}

#[test]
fn only_the_library_can_name_an_intrinsic() {
    assert!(errors("fun f(x: int): int = sqrt\nfun main() {}")[0].starts_with("1: expected the function's body"));
}

#[test]
fn there_is_one_instance_for_each_set_of_types() {
    let source = "fun id<T>(x: T): T -> x\nfun main() {\n id(1)\n id(id('a'))\n f: (int -> int) = id\n}";
    assert_eq!(function_names(source), ["main", "id", "id", "<entry>"]);
}

#[test]
fn lowering_twice_leaves_each_closure_once() {
    let source = "g := fun () {}\nfun a() {}\nfun main() => a = fun () => g()";
    let written: Vec<_> = function_names(source).into_iter().filter(|name| !name.starts_with('<')).collect();
    assert_eq!(written, ["a", "main", "g.<closure>", "main.<closure>"]);
}

#[test]
fn module_variables_are_initialised_in_order_and_constant_unless_assigned() {
    let main =
        "use 'a'\nlist := [a]\ntext := 'x'\nn: int\nfun main() {\nlist[0] = 1\ntext[0] = 'y'\nfun () => n += 1\n}";
    let program = build(&[("main.nu", main), ("a.nu", "export a := 1")]).unwrap();
    let initialised = program.functions.iter().flat_map(|function| &function.body).filter_map(|statement| {
        let Stmt::InitGlobal(id, _) = statement else { return None };
        let global = &program.globals[id.0 as usize];
        Some((global.name.as_str(), global.constant))
    });
    assert_eq!(initialised.collect::<Vec<_>>(), [("a", true), ("list", true), ("text", false), ("n", false)]);
}

#[test]
fn instantiation_ends() {
    let endless = ["f([x])", "{ f([x]) f({a: x}) }", "f(fun (a: T, b: T): T -> a)"];
    for body in endless {
        let arrow = if body.starts_with('{') { "" } else { "=>" };
        let errors = errors(&format!("fun f<T>(x: T) {arrow} {body}\nfun main() => f(1)"));
        assert_eq!(errors[0], "1: `f` needs itself for ever larger types");
    }
    let doubling: String =
        (0..40).map(|n| format!("fun f{n}<T>(x: T) {{ f{0}([x]) f{0}({{a: x}}) }}\n", n + 1)).collect();
    let errors = errors(&format!("{doubling}fun f40<T>(x: T) {{}}\nfun main() => f0(1)"));
    assert!(errors[0].ends_with("too many sets of types: the limit is 100,000"), "{errors:?}");
}

#[test]
fn tests_are_found_in_source_order_and_need_no_main() {
    let find = |source: &str| {
        let (mut sources, files) = (SourceMap::default(), Files(&[("a.nu", "export fun test_imported() {}")]));
        let root = sources.add_text("main.nu".into(), Origin::User, source.into());
        let tests = compile_tests(&root, &mut fourge_ir::Workspace::new(&mut sources, &files, &mut Program::default()))
            .map_err(|errors| errors.len())?;
        Ok(tests.cases.into_iter().map(|case| case.name).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(find("use 'a'\nfun test_z() {}\nfun helper() {}\nfun test_a() {}"), Ok("test_z test_a".into()));
    assert_eq!(find("fun test_a(n: int) {}\nfun test_b(): int -> 1\nfun test_c<T>() {}"), Err(3));
}

#[test]
fn only_an_assigned_function_is_called_through_a_global() {
    let source = "fun a() {}\nfun b() {}\nfun early() { a() b() }\nfun main() {\n a = b\n b := 1\n b = 2\n}";
    let program = build(&[("main.nu", source)]).unwrap();
    assert_eq!(program.globals.iter().map(|global| &global.name).collect::<Vec<_>>(), ["a", "<progress>"]);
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
    let cases: [(Shape, usize, &str); 9] = [
        (|n| format!("print {}1{}", "-(".repeat(n), ")".repeat(n)), 500, "nested too deeply"),
        (|n| format!("x := {}1{}", "[".repeat(n), "]".repeat(n)), 500, "nested too deeply"),
        (|n| format!("{}print (1)\n{}", "if true {\n".repeat(n), "}\n".repeat(n)), 500, "nested too deeply"),
        (|n| format!("{}print 1", "if true => print 0\nelse => ".repeat(n)), 500, "nested too deeply"),
        (
            |n| (0..n).fold("v0 := 0".into(), |text, i| format!("{text}\nv{} := [v{i}]", i + 1)),
            500,
            "nested too deeply",
        ),
        (|n| format!("x := 1\n{}print x", "fun () => ".repeat(n)), 500, "nested too deeply"),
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
