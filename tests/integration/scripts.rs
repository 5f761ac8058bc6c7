//! Runs each `tests/scripts/LANGUAGE/TOPIC/SCRIPT` in every tier, and as an executable if it can be built.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::Trial;
use serde_json::Value;

use crate::expectations::{COMPILE_ERROR, Expectations};
use crate::languages::Language;
use crate::process::{Fourge, Outcome, assert_used_no_heap, run_built, with_stats};
use crate::tiers::{NARROWER_VECTORS, Native, TIERS, Tier};
use crate::{entries, folder_with, in_repository, snapshot};

pub fn trials() -> Vec<Trial> {
    let root = in_repository("tests/scripts");
    let topics = entries(&root).into_iter().flat_map(|language| entries(&language));
    let trial = |path: PathBuf| {
        let language = Language::of_file(&path)?;
        let name = format!("scripts/{}", path.strip_prefix(&root).unwrap().with_extension("").display());
        Some(Trial::test(name, move || {
            test(&path, language, &Expectations::parse(&fs::read_to_string(&path)?, language.comment_marker)?);
            Ok(())
        }))
    };
    topics.flat_map(|topic| entries(&topic)).filter_map(trial).collect()
}

fn test(path: &Path, language: &Language, expected: &Expectations) {
    let name = path.file_name().unwrap().to_str().unwrap();
    let reference = test_tiers(path, name, language, expected);
    if language.is_buildable {
        assert_same(&run_built(path.parent().unwrap(), name, Fourge::run), &reference, "build");
    }
}

/// Gives the outcome that they agree on.
fn test_tiers(path: &Path, name: &str, language: &Language, expected: &Expectations) -> Outcome {
    let mut reference = None;
    for &Tier { flags, environment, native } in
        TIERS.iter().chain(NARROWER_VECTORS.iter().filter(|_| expected.needs_vectors))
    {
        if expected.skips_gc_stress && flags.contains(&"--gc-stress") {
            continue;
        }
        let way = format!("{flags:?} and the environment {environment:?}");
        let scratch = expected.needs_folder.then(|| folder_with(&[(name, fs::read(path).unwrap())]));
        let folder = scratch.as_ref().map_or(path.parent().unwrap(), |scratch| scratch.path());
        let (outcome, stats) = with_stats(|command| {
            let command = environment.iter().fold(command, |command, (name, value)| command.env(name, value));
            let command = command.arguments(flags).arguments([name]).arguments(&expected.arguments);
            command.folder(folder).stdin(&expected.stdin).run()
        });
        if let Some(reference) = &reference {
            assert_same(&outcome, reference, &way);
        } else {
            assert_expected(&outcome, expected, name);
            snapshot::assert_matches(&path.with_extension("stderr"), &outcome.stderr);
            reference = Some(outcome);
        }
        if expected.status == COMPILE_ERROR {
            break;
        }
        assert!(ran_as_promised(&stats, native, expected), "with {way}, the statistics are {stats:#}");
        if language.is_buildable {
            assert_used_no_heap(&stats);
        }
    }
    reference.unwrap()
}

fn assert_expected(outcome: &Outcome, expected: &Expectations, name: &str) {
    let report = &outcome.stderr;
    assert_eq!(outcome.status, expected.status, "wrong status\n{report}");
    assert_same_lines(&outcome.stdout, &expected.stdout, "standard output");
    let errors = errors_in(report, name);
    let matches = |((line, message), (wanted_line, part)): (&(usize, &str), &(usize, String))| {
        line == wanted_line && message.contains(part)
    };
    let all_match = errors.len() == expected.errors.len() && errors.iter().zip(&expected.errors).all(matches);
    assert!(all_match, "expected the errors {:?}\n{report}", expected.errors);
}

fn assert_same(outcome: &Outcome, reference: &Outcome, way: &str) {
    assert_eq!(outcome.status, reference.status, "with {way}, wrong status\n{}", outcome.stderr);
    assert_same_lines(&outcome.stdout, &reference.stdout, &format!("with {way}, standard output"));
    assert_same_lines(&outcome.stderr, &reference.stderr, &format!("with {way}, standard error"));
}

fn assert_same_lines(actual: &str, expected: &str, what: &str) {
    for (number, (actual, expected)) in (1..).zip(actual.lines().zip(expected.lines())) {
        assert_eq!(actual, expected, "{what}, line {number}");
    }
    assert_eq!(actual, expected, "{what}");
}

/// The line and the message of each error that `report` places in the file `name`.
fn errors_in<'a>(report: &'a str, name: &str) -> Vec<(usize, &'a str)> {
    let parse = |(title, position): (&'a str, &str)| {
        let line_and_column = position.trim_start().strip_prefix("--> ")?.strip_prefix(name)?;
        Some((line_and_column.split(':').nth(1)?.parse().ok()?, title.strip_prefix("error: ")?))
    };
    report.lines().zip(report.lines().skip(1)).filter_map(parse).collect()
}

fn ran_as_promised(stats: &Value, native: Native, expected: &Expectations) -> bool {
    let happened = |name: &str| stats[name].as_u64().unwrap_or_else(|| panic!("no {name} in {stats}")) > 0;
    let native_as_promised = match native {
        Native::Never => !happened("functions_compiled") && !happened("osr_entries"),
        Native::Always => happened("functions_compiled") && (happened("vector_loops") || !expected.needs_vectors),
        Native::InLoops => happened("osr_entries") || !expected.needs_osr,
        Native::Maybe => true,
    };
    native_as_promised && !happened("compile_failures")
}
