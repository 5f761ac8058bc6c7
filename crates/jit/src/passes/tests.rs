//! Where each optimisation fires, and where it must not. That the code then runs right is for the script tests.

use std::io;
use std::sync::Arc;

use fourge_bytecode::{FuncId, Program};
use fourge_runtime::{Assumption, Runtime, Settings, Streams};
use fourge_source::{NoFiles, Origin, SourceMap};

use super::Ranges;
use crate::graph::{BlockId, Cfg, Graph, Op, Place, Value};
use crate::pipeline::Request;
use crate::{Options, Unit};

const PRELUDE: &str = "
class V {
    x: int
    fun plus(o: V): V -> V{x: self.x + o.x}
}
kept: V
fun main() { tested := f }
";

/// The optimised graph of the function `f`, after these assumptions have failed everywhere in it.
fn graph_without(source: &str, refuted: &[Assumption]) -> Graph {
    let (mut sources, mut tree, mut program) = (SourceMap::default(), Default::default(), Program::default());
    let root = sources.add_text("test.nu".into(), Origin::User, format!("{PRELUDE}{source}"));
    fourge_lang_nuua::compile(&root, &mut fourge_ir::Workspace::new(&mut sources, &NoFiles, &mut tree)).unwrap();
    fourge_compiler::Compiler::default().compile(&tree, &mut program).unwrap();
    let index = program.functions.iter().position(|function| function.name == "f").unwrap();

    let (input, output, error) = (Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()));
    let mut runtime = Runtime::new(Settings::default(), Streams { input, output, error, flush_each_line: false });
    let length = program.functions[index].code.len() as u32;
    runtime.link(Arc::new(program), &[], |_| 0).unwrap();
    refuted.iter().for_each(|&it| (0..length).for_each(|pc| runtime.linkage.callees[index].refute(pc, it)));
    let options = Options { verifies: true, ..Options::default() };
    Request::new(&runtime.linkage, Unit::Function(FuncId(index as u32)), &options).within_budget().unwrap().graph
}

fn graph(source: &str) -> Graph {
    graph_without(source, &[])
}

/// How many operations match a pattern, in the whole graph and in its loops.
macro_rules! count {
    ($graph:expr, $pattern:pat) => {{
        let graph: &Graph = &$graph;
        let cfg = Cfg::of(graph);
        let count = |in_loops: bool| {
            let blocks =
                cfg.order.iter().filter(|block| !in_loops || cfg.loops.iter().any(|it| it.blocks.contains(block)));
            blocks.flat_map(|&block| &graph[block].nodes).filter(|&&node| matches!(graph[node].op, $pattern)).count()
        };
        (count(false), count(true))
    }};
}

#[test]
fn small_functions_methods_and_known_closures_are_inlined() {
    let source = "fun apply(g: (int -> int), x: int): int -> g(x)
        fun f(v: V, k: int): int -> apply(fun (x: int): int -> x + k, v.plus(v).x)";
    assert_eq!(count!(graph(source), Op::Call(..) | Op::CallValue(_) | Op::NewClosure(..) | Op::NewRecord(_)), (0, 0));
    assert_eq!(count!(graph("fun f(g: (int -> int)): int -> g(1)"), Op::CallValue(_)), (1, 0));
}

#[test]
fn recursion_is_inlined_to_a_fixed_depth() {
    let source = "fun f(n: int): int {\n if n < 2 => return n\n return f(n - 1) + f(n - 2)\n }";
    assert_eq!(count!(graph(source), Op::Call(..)), (8, 0));
}

#[test]
fn a_load_or_check_is_made_once() {
    let graph = graph("fun f(v: V, l: [int], i: int): int -> v.x + v.x + l[i] + l[i]");
    assert_eq!(count!(graph, Op::Load(Place::Field(..) | Place::Item(_))), (2, 0));
    assert_eq!(count!(graph, Op::Check(_)), (2, 0));
    assert_eq!(count!(self::graph("fun f(v: V) { if v != none => v.x = 1 }"), Op::Check(_)), (0, 0));
}

#[test]
fn a_store_through_a_possible_alias_forces_a_reload() {
    let source = "fun f(a: V, b: V): int {\n x := a.x\n b.x = 1\n return x + a.x\n }";
    assert_eq!(count!(graph(source), Op::Load(Place::Field(..))), (2, 0));
}

#[test]
fn a_test_and_an_update_of_a_key_share_one_look_up() {
    let source = "fun f(d: {int}, k: string) { if has(d, k) => d[k] += 1 }";
    assert_eq!(count!(graph(source), Op::Load(Place::Entry(_)) | Op::AddEntry(..)), (1, 0));
}

#[test]
fn comparing_a_character_makes_no_string() {
    let source = "fun f(s: string, i: int): bool -> s[i] == \"é\" or s[i] >= \"a\"";
    assert_eq!(count!(graph(source), Op::CharText(_) | Op::TextEqual | Op::TextOrder), (0, 0));
}

const FILL: &str = "fun f(l: [int], m: [int], g: [float], h: (), n: int) {\n for i in 0..n {\n l[i] = i\n BODY\n }\n }
    fun grow(l: [int], n: int) {\n for i in 0..n => grow(l, i)\n push(l, 0)\n }";

#[test]
fn a_lists_length_and_data_leave_a_loop_that_cannot_resize_it() {
    for body in ["m[i] = 0", "print i"] {
        assert_eq!(count!(graph(&FILL.replace("BODY", body)), Op::Load(_) | Op::Check(_)).1, 0, "{body}");
    }
    assert_eq!(count!(graph(&FILL.replace("BODY", "push(g, 0.0)")), Op::Check(_)).1, 0);
}

#[test]
fn they_stay_if_an_alias_a_callee_or_an_unknown_function_can() {
    for body in ["push(m, 0)", "pop(m)", "delete m[0]", "grow(m, n)", "h()"] {
        assert!(count!(graph(&FILL.replace("BODY", body)), Op::Check(_)).1 > 0, "{body}");
    }
}

#[test]
fn an_invariant_check_leaves_a_loop_unless_that_has_gone_wrong() {
    let source = "fun f(v: V, l: [int], n: int) {\n for i in 0..n {\n print i\n print l[3] + v.x\n }\n }";
    assert_eq!(count!(graph(source), Op::Check(_) | Op::Load(_)).1, 0);
    assert_eq!(count!(graph_without(source, &[Assumption::InvariantChecks]), Op::Check(_)).1, 2);
}

#[test]
fn an_index_that_only_some_passes_use_is_checked_there() {
    let source = "fun f(l: [int], k: int, n: int) { for i in 0..n => if i == k => print l[k] + l[i] }";
    assert_eq!(count!(graph(source), Op::Check(_)), (2, 2));
}

#[test]
fn bounds_checks_leave_counting_loops() {
    let loops = [
        "for i in 1...n => l[i] = l[i - 1] + l[k + i]",
        "i := n\n while i >= 0 {\n l[i] = 0\n i -= 2\n }",
        "i := 0\n while i < n {\n l[i] = 0\n i += k\n }",
    ];
    for code in loops {
        let source = format!("fun f(l: [int], n: int, k: int) {{\n {code}\n }}");
        assert_eq!(count!(graph(&source), Op::Check(_) | Op::Guard(_)).1, 0, "{code}");
        assert!(count!(graph_without(&source, &[Assumption::IndexesInRange]), Op::Check(_)).1 > 0, "{code}");
    }
}

#[test]
fn bounds_checks_stay_where_the_index_is_not_a_steady_count() {
    let loops = [
        "for i in 0..n => l[i * i] = 0",
        "i := 0\n while i < n {\n l[i] = 0\n i += i + 1\n }",
        "i := 0\n while i != n {\n l[i] = 0\n i += 1\n }",
        "i := 0\n while i < n {\n l[i] = 0\n i -= 1\n }",
    ];
    for code in loops {
        assert_eq!(count!(graph(&format!("fun f(l: [int], n: int) {{\n {code}\n }}")), Op::Check(_)).1, 1, "{code}");
    }
}

const SUM: &str =
    "fun f(l: [V], start: V): V {\n sum := start\n for v in l {\n sum = sum.plus(v)\n BODY\n }\n return sum\n }";

#[test]
fn a_record_that_goes_round_a_loop_is_allocated_after_it() {
    for body in ["", "if v.x > 0 => sum = sum.plus(sum)"] {
        assert_eq!(count!(graph(&SUM.replace("BODY", body)), Op::NewRecord(_) | Op::Materialise(_)), (1, 0), "{body}");
    }
}

#[test]
fn not_if_it_escapes_on_one_path_or_its_identity_or_fields_can_change() {
    for body in ["if v.x == 7 => kept = sum", "if sum == start => print 1", "v.x = 0"] {
        assert_eq!(count!(graph(&SUM.replace("BODY", body)), Op::NewRecord(_)), (1, 1), "{body}");
    }
}

#[test]
fn a_local_record_that_is_assigned_to_dissolves() {
    let source = "fun f(n: int): int {\n v := V{}\n for i in 0..n => v.x += i\n BODY\n return v.x\n }";
    assert_eq!(count!(graph(&source.replace("BODY", "")), Op::NewRecord(_) | Op::Store(_) | Op::Load(_)), (0, 0));
    assert_eq!(count!(graph(&source.replace("BODY", "if n > 9 => kept = v")), Op::Store(Place::Field(..))), (1, 1));
}

#[test]
fn a_short_list_that_is_only_read_is_never_made() {
    assert_eq!(count!(graph("fun f(a: int): int {\n p := [a, 2]\n return p[0] * p[1]\n }"), Op::NewList(_)), (0, 0));
}

#[test]
fn a_filled_list_needs_no_temporary_and_has_a_known_length() {
    let filled = graph("fun f(n: int): int -> len([1.5] * n)");
    assert_eq!(count!(filled, Op::FillList(_)), (1, 0));
    assert_eq!(count!(filled, Op::NewList(_) | Op::CallNative(..) | Op::Load(_)), (0, 0));
    assert_eq!(count!(graph("fun f(a: int): int -> ([a] * 4)[3]"), Op::FillList(_) | Op::NewList(_)), (0, 0));
}

#[test]
fn only_safe_arithmetic_becomes_a_conditional_move() {
    let selects =
        |code: &str| count!(graph(&format!("fun f(a: int, b: int): int {{\n {code}\n return a\n }}")), Op::Select).0;
    assert_eq!(selects("if a > b => a -= b"), 1);
    assert_eq!(selects("if b != 0 => a %= b"), 0);
}

#[test]
fn only_what_cannot_wrap_counts_as_natural() {
    let is_non_negative = |dividend: &str| {
        let graph = graph(&format!("fun f(l: [int], a: int) {{ for i in 0..a => print ({dividend}) % 10 }}"));
        let division = graph.nodes.iter().find(|node| node.op == Op::Binary(fourge_bytecode::BinaryOp::RemInt));
        Ranges::of(&graph, &Cfg::of(&graph)).is_non_negative(division.unwrap().args[0])
    };
    assert!(["i", "i + 3", "len(l) * 5", "a & 255"].into_iter().all(is_non_negative));
    assert!(!["a", "i - 1", "i * i", "len(l) * len(l)"].into_iter().any(is_non_negative));
}

#[test]
fn a_variable_stays_non_negative_only_if_every_pass_keeps_it_so() {
    let stays = |body: &str| {
        let graph =
            graph(&format!("fun f(a: int) {{\n x := 1\n y := 1\n for i in 0..a {{\n print x % 10\n {body}\n }}\n }}"));
        let division = graph.nodes.iter().find(|node| node.op == Op::Binary(fourge_bytecode::BinaryOp::RemInt));
        Ranges::of(&graph, &Cfg::of(&graph)).is_non_negative(division.unwrap().args[0])
    };
    assert!(["x = x * 48271 % 2147483647", "x = y\n y = (x + 3) % 7", "x += 1"].into_iter().all(stays));
    assert!(
        !["x = (x - 2) % 7", "x = y\n y = (y - 1) % 7", "x = x * 3", "x += 1 << 40", "x -= 1"].into_iter().any(stays)
    );
}

#[test]
fn the_verifier_finds_each_kind_of_damage() {
    const SOURCE: &str = "fun f(l: [int], x: float, n: int): float {\n for i in 0..n => l[i] = i\n return x\n }";
    fn first(graph: &Graph, is_wanted: fn(Op) -> bool) -> Value {
        *graph.blocks.iter().flat_map(|block| &block.nodes).find(|&&node| is_wanted(graph[node].op)).unwrap()
    }
    let complaint = |damage: fn(&mut Graph, Value, Value)| {
        let mut graph = graph(SOURCE);
        let (state, store) =
            (first(&graph, |op| matches!(op, Op::State(_))), first(&graph, |op| matches!(op, Op::Store(_))));
        damage(&mut graph, state, store);
        graph.verify().unwrap_err()
    };
    assert!(complaint(|graph, state, store| graph[state].args[1] = graph[store].args[1]).contains("does not dominate"));
    assert!(complaint(|graph, state, _| _ = graph[state].args.pop()).contains("too few values"));
    assert!(complaint(|graph, _, store| graph[store].args[2] = graph[BlockId::ENTRY].params[2]).contains("is float"));
    let drop_data = |graph: &mut Graph, _, store: Value| {
        let data = graph[store].args[0];
        graph.blocks.iter_mut().for_each(|block| block.nodes.retain(|&node| node != data));
    };
    assert!(complaint(drop_data).contains("is in no block"));
}
