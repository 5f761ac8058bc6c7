//! Differential testing: random programs must give the same output, status and error report in every tier.

#![forbid(unsafe_code)]

mod grammar;
mod program;
mod shrink;
mod tiers;
mod trial;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{LazyLock, Mutex};

use grammar::Grammars;
use libtest_mimic::{Arguments, Failed, Trial};
use trial::{Agreement, Language};

/// Each grammar's name is what its programs' file names end in.
const SOURCES: &[(&str, &str)] = &[
    ("nu", include_str!("grammars/nuua.txt")),
    ("fur", include_str!("grammars/fur.txt")),
    ("noja", include_str!("grammars/noja.txt")),
    ("n00b", include_str!("grammars/newbie.txt")),
    ("arrays.nu", include_str!("grammars/nuua_arrays.txt")),
    ("arrays.fur", include_str!("grammars/fur_arrays.txt")),
    ("arrays.noja", include_str!("grammars/noja_arrays.txt")),
    ("arrays.n00b", include_str!("grammars/newbie_arrays.txt")),
];

const QUICK_SEEDS: Range<u64> = 0..40;
const SEEDS_IN_A_TRIAL: u64 = 500;
/// One program may fail too early for the background compiler, but not this many in a row.
const LONG_RUNS_THAT_MUST_SWAP: usize = 3;
const ARRAY_PROGRAMS_THAT_MUST_VECTORISE: usize = 10;

static GRAMMARS: LazyLock<Grammars> = LazyLock::new(|| Grammars::parse(SOURCES));
static AGREEMENTS: Mutex<Vec<Agreement>> = Mutex::new(Vec::new());

fn main() {
    let parse = |text: String| text.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    let seeds =
        std::env::var("SEEDS").map_or(QUICK_SEEDS, |text| parse(text).expect("SEEDS is a range, such as 0..1000"));
    let fourge = std::env::var_os("FOURGE").map_or(env!("CARGO_BIN_EXE_fourge").into(), PathBuf::from);
    let is_stressed_only = std::env::var_os("STRESSED_ONLY").is_some();
    let mut trials = Vec::new();
    for first in seeds.clone().step_by(SEEDS_IN_A_TRIAL as usize) {
        for &(extension, _) in SOURCES {
            let seeds = first..seeds.end.min(first + SEEDS_IN_A_TRIAL);
            let fourge = fourge.clone();
            trials.push(Trial::test(format!("{extension}/{seeds:?}"), move || {
                try_seeds(Language { fourge: &fourge, grammars: &GRAMMARS, extension, is_stressed_only }, seeds)
            }));
        }
    }
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    summarise(&AGREEMENTS.lock().unwrap());
    conclusion.exit();
}

fn try_seeds(language: Language, seeds: Range<u64>) -> Result<(), Failed> {
    let mut swaps = Vec::new();
    let mut vectorised = Vec::new();
    for seed in seeds {
        let agreement = language.try_seed(seed)?;
        vectorised.extend(language.makes_array_loops().then_some(agreement.vectorised));
        swaps.extend(agreement.swapped_in);
        AGREEMENTS.lock().unwrap().push(agreement);
    }
    if swaps.len() >= LONG_RUNS_THAT_MUST_SWAP && !swaps.contains(&true) {
        return Err("the default mode never swapped native code in".into());
    }
    if vectorised.len() >= ARRAY_PROGRAMS_THAT_MUST_VECTORISE && !vectorised.contains(&true) {
        return Err("no loop was vectorised".into());
    }
    Ok(())
}

fn summarise(agreements: &[Agreement]) {
    let count = |holds: fn(&Agreement) -> bool| agreements.iter().filter(|it| holds(it)).count();
    eprintln!(
        "{} programs agreed: {} on a run-time error, {} after a guard failed, and {} with a vector loop. \
         Of {} long runs, {} swapped code in.",
        agreements.len(),
        count(|it| it.failed_at_run_time),
        count(|it| it.deoptimised),
        count(|it| it.vectorised),
        count(|it| it.swapped_in.is_some()),
        count(|it| it.swapped_in == Some(true)),
    );
}
