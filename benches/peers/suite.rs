//! The programs in `benches/programs`: time and peak memory beside each peer.

use crate::contender::{
    FOURGE, FOURGE_OFF, FUR, FUR_BUILT, FUR_NATIVE, GCC, GCC_NATIVE, JAVA, LUA, LUAJIT, LUAJIT_EXPERT, LUAJIT_OFF,
    NEWBIE, NODE, NOJA, NOJA_OFF, NUMBA, NUMBA_COLD,
};
use crate::markdown::{Table, mebibytes, seconds, times_caption};
use crate::race::{Program, Race, Track};
use crate::ratio::Ratio;
use crate::{Finding, Result};

const RUNS: u32 = 5;
const INTERPRETER_RUNS: u32 = 1;

/// Those whose time goes to loops that can be vectorised without reordering a float sum. The rest are mixed.
const ARRAY: &[&str] = &[
    "bit_sets",
    "edit_distance",
    "elimination",
    "filter",
    "heat_grid",
    "masks",
    "mixer",
    "packing",
    "particles",
    "ripples",
    "shortest_paths",
    "sieve",
];
const ALLOCATING: &[&str] =
    &["binary_trees", "closures", "flocking", "graph_search", "knapsack", "strings", "word_count"];

const ARRAY_LINEUP: &[&str] =
    &[FOURGE, FUR, FUR_BUILT, FUR_NATIVE, NEWBIE, NOJA, LUAJIT, LUAJIT_EXPERT, NODE, NUMBA, GCC_NATIVE];
const MIXED_LINEUP: &[&str] =
    &[FOURGE, FUR, FUR_BUILT, NEWBIE, NOJA, LUAJIT, LUAJIT_EXPERT, NODE, JAVA, NUMBA, GCC, GCC_NATIVE];
const INTERPRETERS: &[&str] = &[FOURGE_OFF, NOJA_OFF, LUAJIT_OFF, LUA];

const AGAINST_NATIVE_C: Ratio = Ratio::of_time(&[FOURGE], &[GCC_NATIVE]);
const AGAINST_NUMBA: Ratio = Ratio::of_time(&[FOURGE], &[NUMBA]);
const AGAINST_COLD_NUMBA: Ratio = Ratio::of_time(&[FOURGE], &[NUMBA_COLD]);
const AGAINST_JITS: Ratio = Ratio::of_time(&[FOURGE], &[LUAJIT, LUAJIT_EXPERT, NODE]);
const AGAINST_C: Ratio = Ratio::of_time(&[FOURGE], &[GCC]);
const AGAINST_JAVA: Ratio = Ratio::of_time(&[FOURGE], &[JAVA]);
const SCRIPTS_AGAINST_LUAJIT: Ratio = Ratio::of_time(&[NOJA, NEWBIE], &[LUAJIT]);
const MEMORY: Ratio = Ratio::of_memory(&[FOURGE], &[LUAJIT]);

const ARRAY_RATIOS: &[Ratio] = &[AGAINST_NATIVE_C, AGAINST_NUMBA, AGAINST_COLD_NUMBA, AGAINST_JITS];
const MIXED_RATIOS: &[Ratio] = &[AGAINST_JITS, AGAINST_C, AGAINST_JAVA, AGAINST_NUMBA];
const OTHER_LANGUAGES: &[Ratio] = &[
    Ratio::of_time(&[NOJA], &[LUAJIT]),
    Ratio::of_time(&[NEWBIE], &[LUAJIT]),
    Ratio::of_time(&[FUR], &[GCC_NATIVE]),
    Ratio::of_time(&[FUR_BUILT], &[GCC_NATIVE]),
    Ratio::of_time(&[FUR_NATIVE], &[GCC_NATIVE]),
];
const INTERPRETER_RATIOS: &[Ratio] = &[
    Ratio::of_time(&[FOURGE_OFF], &[LUA]),
    Ratio::of_time(&[FOURGE_OFF], &[LUAJIT_OFF]),
    Ratio::of_time(&[NOJA_OFF], &[LUA]),
];

pub fn is_array(program: &Program) -> bool {
    ARRAY.contains(&program.name.as_str())
}

pub fn compilers(track: &Track, array: &[Program], mixed: &[Program]) -> Result<Vec<Finding>> {
    let runs = track.runs_or(RUNS);
    let array = track.race_each(array, ARRAY_LINEUP, runs)?;
    print_times("Array programs", &array, ARRAY_RATIOS, runs);
    let mixed = track.race_each(mixed, MIXED_LINEUP, runs)?;
    print_times("Mixed programs", &mixed, MIXED_RATIOS, runs);

    let all = [&array[..], &mixed[..]].concat();
    Table::of_ratios(&all, OTHER_LANGUAGES).print("Fourge's other languages", "Ratios of time.");
    Table::of_scores(&mixed, mebibytes).print("Peak memory", "The largest resident set, in MiB.");
    let allocating: Vec<_> = mixed.iter().filter(|race| ALLOCATING.contains(&race.program.as_str())).cloned().collect();
    Table::of_ratios(&allocating, &[MEMORY, Ratio::of_memory(&[FOURGE], &[NODE])])
        .print("Ratios of peak memory", "On the allocating programs.");

    let findings = [
        AGAINST_NATIVE_C.finding("array programs", &array),
        AGAINST_NUMBA.finding("array programs", &array),
        AGAINST_JITS.finding("mixed programs", &mixed),
        AGAINST_C.finding("mixed programs", &mixed),
        SCRIPTS_AGAINST_LUAJIT.finding("all programs", &all),
        AGAINST_COLD_NUMBA.finding("array programs", &array),
        AGAINST_JAVA.finding("mixed programs", &mixed),
        MEMORY.finding("peak memory on allocating programs", &allocating),
    ];
    Ok(findings.into_iter().flatten().collect())
}

pub fn interpreters(track: &Track, programs: &[Program]) -> Result<Vec<Finding>> {
    let runs = track.runs_or(INTERPRETER_RUNS);
    let races = track.race_each(programs, INTERPRETERS, runs)?;
    print_times("Interpreters", &races, INTERPRETER_RATIOS, runs);
    Ok(INTERPRETER_RATIOS.iter().filter_map(|ratio| ratio.finding("mixed programs", &races)).collect())
}

fn print_times(heading: &str, races: &[Race], ratios: &[Ratio], runs: u32) {
    let mut caption = times_caption("Seconds", runs);
    if races.iter().any(|race| race.score(NUMBA).is_some()) {
        caption += &format!(" Only `{NUMBA}` leaves out starting and compiling.");
    }
    Table::of_scores(races, seconds).print(heading, &caption);
    Table::of_ratios(races, ratios).print(&format!("{heading}: ratios"), "Below 1, Fourge is faster.");
}
