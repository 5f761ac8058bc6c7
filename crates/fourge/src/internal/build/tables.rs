//! What the support code must know of one program, in the forms that `support/tables.h` declares.

use std::collections::HashMap;

use fourge_bytecode::{BinaryOp, Program, Type, UnaryOp};
use fourge_source::{Origin, SourceMap};
use fourge_vm::{CodePoint, ObjectFile, Raise, RuntimeError, RuntimeOffsets, Site};

use super::c_source::CSource;
use super::wording;
use crate::internal::trace::{self, Call};

const WORD: usize = size_of::<u64>();
const SCRATCH_WORDS: usize = fourge_bytecode::Instr::MAX_CONCAT;

/// The operators that no machine instruction does, and the C library's function for each.
const UNARY_OPERATORS: [(UnaryOp, &str); 10] = [
    (UnaryOp::Exp, "exp"),
    (UnaryOp::Log, "log"),
    (UnaryOp::Log2, "log2"),
    (UnaryOp::Log10, "log10"),
    (UnaryOp::Sin, "sin"),
    (UnaryOp::Cos, "cos"),
    (UnaryOp::Tan, "tan"),
    (UnaryOp::Asin, "asin"),
    (UnaryOp::Acos, "acos"),
    (UnaryOp::Atan, "atan"),
];
const BINARY_OPERATORS: [(BinaryOp, &str); 4] =
    [(BinaryOp::RemFloat, "fmod"), (BinaryOp::Pow, "pow"), (BinaryOp::Atan2, "atan2"), (BinaryOp::Hypot, "hypot")];

pub(super) fn generate(object: &ObjectFile, program: &Program, sources: &SourceMap) -> Result<String, String> {
    let mut c = CSource::default();
    runtime_layout(&mut c, &object.offsets);
    globals(&mut c, object);
    natives(&mut c, program);
    faults(&mut c);
    trace_format(&mut c);
    let calls = sites(&mut c, &object.sites, program)?;
    places(&mut c, &calls, program, sources);
    Ok(c.finish())
}

fn runtime_layout(c: &mut CSource, offsets: &RuntimeOffsets) {
    let fields = [
        ("FAILED_OFFSET", offsets.failed),
        ("STACK_LIMIT_OFFSET", offsets.stack_limit),
        ("SCRATCH_OFFSET", offsets.scratch),
        ("STORAGE_TOP_OFFSET", offsets.storage_top),
        ("STORAGE_LIMIT_OFFSET", offsets.storage_limit),
    ];
    fields.iter().for_each(|(name, offset)| c.define(name, offset));
    let last = fields.iter().fold(0, |last, &(_, offset)| offset.max(last));
    c.define("RUNTIME_WORDS", last / WORD + SCRATCH_WORDS);
}

/// A global that is a number has the size zero.
fn globals(c: &mut CSource, object: &ObjectFile) {
    let mut sizes = vec![0; object.global_count];
    for &(global, size) in &object.global_storage {
        sizes[global] = size.max(1);
    }
    c.define("GLOBAL_COUNT", object.global_count);
    c.array("uint64_t", "GLOBAL_SIZES", sizes);
}

fn natives(c: &mut CSource, program: &Program) {
    for (name, ty) in [("BOOL", Type::BOOL), ("INT", Type::INT), ("FLOAT", Type::FLOAT), ("STRING", Type::STR)] {
        c.define(&format!("TYPE_{name}"), ty.0);
    }
    let case = |number: u8, function: &str| format!("CASE({number}, {function}) ");
    c.define("UNARY_OPERATORS(CASE)", UNARY_OPERATORS.map(|(op, function)| case(op as u8, function)).concat());
    c.define("BINARY_OPERATORS(CASE)", BINARY_OPERATORS.map(|(op, function)| case(op as u8, function)).concat());
    let strings: Vec<_> = program.strings.iter().map(|string| c.text(string)).collect();
    c.array("Text", "STRINGS", strings);
}

fn faults(c: &mut CSource) {
    for (index, (name, _)) in wording::OPERANDS.iter().enumerate() {
        c.define(name, index);
    }
    c.define("TEMPLATE_OPERANDS", wording::OPERANDS.len());
    c.define("NO_FAULT", 0);
    let mut rows = vec!["{0}".to_owned()];
    for (name, fault) in wording::faults() {
        c.define(name, rows.len());
        let [title, hint] = wording::title_and_hint(&fault).map(|piece| c.text(&piece));
        rows.push(format!("{{{title}, {hint}}}"));
    }
    c.array("Fault", "FAULTS", rows);
}

fn trace_format(c: &mut CSource) {
    c.define("MAX_CYCLE", trace::MAX_CYCLE);
    c.define("MIN_FOLDED_CALLS", trace::MIN_FOLDED_CALLS);
    c.define("MIN_FOLDED_PASSES", trace::MIN_FOLDED_PASSES);
    c.define("KEPT_INNER", trace::KEPT_INNER);
    c.define("KEPT_OUTER", trace::KEPT_OUTER);
    c.define("MAX_SEARCHED", trace::MAX_SEARCHED);
    c.define("OVERFLOW_CALLS", RuntimeError::OVERFLOW_CALLS);
    let heading = c.text(trace::HEADING);
    c.define("TRACE_HEADING", format!("(Text){heading}"));
    for (name, notes) in wording::trace_notes() {
        let rows = notes.map(|note| c.text(&note));
        c.array("Text", name, rows);
    }
}

/// Gives the distinct calls. In `SITE_CALLS` they count from 1.
fn sites(c: &mut CSource, sites: &[Site], program: &Program) -> Result<Vec<Call>, String> {
    let (mut distinct, mut numbers) = (Vec::new(), HashMap::new());
    let (mut rows, mut site_calls) = (Vec::new(), Vec::new());
    for site in sites {
        rows.push(format!("{{{}, {}, {}}}", fault_name(site.raises)?, site_calls.len(), site.calls.len()));
        for &CodePoint { function, pc } in &site.calls {
            let call = Call { function, span: program.function(function).spans[pc as usize] };
            site_calls.push(*numbers.entry(call).or_insert_with(|| {
                distinct.push(call);
                distinct.len()
            }));
        }
    }
    c.array("Site", "SITES", rows);
    c.array("uint32_t", "SITE_CALLS", site_calls);
    Ok(distinct)
}

fn fault_name(raise: Raise) -> Result<&'static str, String> {
    Ok(match raise {
        Raise::Nothing => "NO_FAULT",
        Raise::DivisionByZero => "DIVISION_BY_ZERO",
        Raise::ArrayIndex => "ARRAY_INDEX",
        Raise::StackOverflow | Raise::StorageOverflow => "STACK_OVERFLOW",
        Raise::Unreachable => "UNREACHABLE",
        _ => return Err("this program needs a heap, which a built executable does not have".into()),
    })
}

fn places(c: &mut CSource, calls: &[Call], program: &Program, sources: &SourceMap) {
    let mut row = |call: Option<Call>| {
        let span = call.map(|call| call.span);
        let written = call.filter(|call| !program.function(call.function).synthetic);
        let line = c.text(&written.map(|call| trace::line(&call.describe(program, sources))).unwrap_or_default());
        let excerpt = wording::excerpt(span, sources).map(|piece| c.text(&piece)).join(", ");
        let is_users = span.is_some_and(|span| sources.file_of(span).origin == Origin::User);
        format!("{{{line}, {excerpt}, {}, {is_users}}}", written.is_some())
    };
    let rows: Vec<_> = [None].into_iter().chain(calls.iter().copied().map(Some)).map(&mut row).collect();
    c.array("Place", "PLACES", rows);
}
