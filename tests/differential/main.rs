//! Differential testing: random programs must give the same output, status and error report in every tier.

mod grammar;
mod shrink;
mod tiers;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use grammar::{Grammar, Random};
use libtest_mimic::{Arguments, Failed, Trial};
use tiers::{Plan, Verdict};

const GRAMMARS: &[(&str, &str)] = &[
    ("nu", include_str!("grammars/nuua.txt")),
    ("fur", include_str!("grammars/fur.txt")),
    ("noja", include_str!("grammars/noja.txt")),
    ("n00b", include_str!("grammars/newbie.txt")),
];

const QUICK_SEEDS: Range<u64> = 0..40;
const SEEDS_IN_A_TRIAL: u64 = 500;
/// Linking takes ten times as long as all the rest.
const BUILT_EVERY: u64 = 20;

#[derive(Default)]
struct Tally {
    programs: AtomicU64,
    run_time_errors: AtomicU64,
}

fn main() {
    let parse = |text: String| text.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    let seeds =
        std::env::var("SEEDS").map_or(QUICK_SEEDS, |text| parse(text).expect("SEEDS is a range, such as 0..1000"));
    let fourge = std::env::var_os("FOURGE").map_or(env!("CARGO_BIN_EXE_fourge").into(), PathBuf::from);
    let (tally, mut trials) = (Arc::new(Tally::default()), Vec::new());
    for first in seeds.clone().step_by(SEEDS_IN_A_TRIAL as usize) {
        for &(extension, grammar) in GRAMMARS {
            let (seeds, fourge, tally) =
                (first..seeds.end.min(first + SEEDS_IN_A_TRIAL), fourge.clone(), tally.clone());
            let name = format!("{extension}/{seeds:?}");
            trials.push(Trial::test(name, move || {
                try_seeds(&fourge, extension, &Grammar::parse(grammar), seeds, &tally)
            }));
        }
    }
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    eprintln!(
        "{} programs agreed, {} of them on a run-time error",
        tally.programs.load(Relaxed),
        tally.run_time_errors.load(Relaxed)
    );
    conclusion.exit();
}

fn try_seeds(
    fourge: &Path,
    extension: &str,
    grammar: &Grammar,
    seeds: Range<u64>,
    tally: &Tally,
) -> Result<(), Failed> {
    let (folder, file) = (tempfile::tempdir()?, format!("program.{extension}"));
    for seed in seeds {
        let mut random = Random(seed.wrapping_mul(0x2545_f491_4f6c_dd1d));
        let (program, plan) =
            (grammar.program(&mut random), Plan::new(&mut random, extension == "fur" && seed % BUILT_EVERY == 0));
        let judge = |source: &str| plan.judge(fourge, folder.path(), &file, source);
        match judge(&program.text()) {
            Verdict::Agreed { failed_at_run_time } => {
                tally.programs.fetch_add(1, Relaxed);
                tally.run_time_errors.fetch_add(failed_at_run_time.into(), Relaxed);
            }
            Verdict::Invalid(report) => return Err(format!("seed {seed} is no valid program: {report}").into()),
            Verdict::Disagreed(difference) => {
                let small = shrink::shrink(grammar, program, |source| matches!(judge(source), Verdict::Disagreed(_)));
                let difference = if let Verdict::Disagreed(smaller) = judge(&small) { smaller } else { difference };
                return Err(format!("seed {seed}:\n{small}\n{difference}").into());
            }
        }
    }
    Ok(())
}
