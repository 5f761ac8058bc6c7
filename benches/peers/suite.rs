//! The programs in `benches/programs`: time and peak memory beside each peer.

use crate::contender::{CONTENDERS, FOURGE, FOURGE_OFF, GCC, LUA, LUAJIT, LUAJIT_OFF, NODE, NOJA_OFF};
use crate::markdown::{Table, mebibytes, times_caption};
use crate::race::{Program, Race, Track};
use crate::ratio::Ratio;
use crate::{Finding, Result};

const RUNS: u32 = 5;

const NUMERIC: &[&str] = &["fannkuch", "mandelbrot", "matrix_product", "nbody", "sieve", "spectral_norm"];
const ALLOCATING: &[&str] =
    &["binary_trees", "closures", "flocking", "graph_search", "knapsack", "strings", "word_count"];

const JITS: &[&str] = &[LUAJIT, NODE];
const AGAINST_JITS: Ratio = Ratio::of_time(FOURGE, JITS);
const AGAINST_C: Ratio = Ratio::of_time(FOURGE, &[GCC]);
const AGAINST_LUA: Ratio = Ratio::of_time(FOURGE_OFF, &[LUA]);
const AGAINST_LUAJIT_OFF: Ratio = Ratio::of_time(FOURGE_OFF, &[LUAJIT_OFF]);
const NOJA_AGAINST_LUA: Ratio = Ratio::of_time(NOJA_OFF, &[LUA]);
const MEMORY: Ratio = Ratio::of_memory(FOURGE, &[LUAJIT]);

const TIME_RATIOS: &[Ratio] = &[
    AGAINST_JITS,
    Ratio::of_time(FOURGE, &[LUAJIT]),
    Ratio::of_time(FOURGE, &[NODE]),
    AGAINST_C,
    Ratio::of_time(FOURGE, &[FOURGE_OFF]),
    AGAINST_LUA,
    AGAINST_LUAJIT_OFF,
    NOJA_AGAINST_LUA,
];

pub fn run(track: &Track, programs: &[Program]) -> Result<Vec<Finding>> {
    let runs = track.runs_or(RUNS);
    let races = programs.iter().map(|program| track.race(program, runs)).collect::<Result<Vec<_>>>()?;
    print_tables(&races, runs);
    let among = |names: &'static [&str]| races.iter().filter(|race| names.contains(&race.program.as_str()));
    let findings = [
        AGAINST_JITS.finding("time", &races),
        AGAINST_C.finding("time on numeric programs", among(NUMERIC)),
        AGAINST_LUA.finding("time", &races),
        AGAINST_LUAJIT_OFF.finding("time", &races),
        NOJA_AGAINST_LUA.finding("time", &races),
        MEMORY.finding("peak memory on allocating programs", among(ALLOCATING)),
    ];
    Ok(findings.into_iter().flatten().collect())
}

fn print_tables(races: &[Race], runs: u32) {
    Table::of_scores(races, |score| format!("{:.3}", score.seconds)).print("Times", &times_caption("Seconds", runs));
    let caption = format!("Below 1, the first is faster. The numeric programs are {}.", NUMERIC.join(", "));
    Table::of_ratios(races, TIME_RATIOS).print("Ratios of time", &caption);
    Table::of_ratios(races, &other_languages()).print("Fourge's other languages", "Ratios of time.");
    Table::of_scores(races, mebibytes).print("Peak memory", "The largest resident set, in MiB.");
    let caption = format!("The allocating programs are {}.", ALLOCATING.join(", "));
    Table::of_ratios(races, &[MEMORY, Ratio::of_memory(FOURGE, &[NODE])]).print("Ratios of peak memory", &caption);
}

fn other_languages() -> Vec<Ratio> {
    let others = CONTENDERS
        .iter()
        .filter(|contender| contender.is_ours() && contender.extension() != "nu" && contender.name != NOJA_OFF);
    others.flat_map(|contender| [JITS, &[GCC]].map(|rivals| Ratio::of_time(contender.name, rivals))).collect()
}
