//! Programs so brief that starting up, or starting the JIT, is much of their time.

use crate::contender::{FOURGE, FOURGE_OFF, GCC, LUA, LUAJIT, LUAJIT_OFF, NODE};
use crate::markdown::{Table, milliseconds, times_caption};
use crate::race::{Program, Track};
use crate::ratio::Ratio;
use crate::{Finding, Result};

const HELLO_RUNS: u32 = 200;
const SHORT_RUNS: u32 = 100;

const LINEUP: &[&str] = &[FOURGE, FOURGE_OFF, LUAJIT, LUAJIT_OFF, LUA, NODE, GCC];

pub fn hello(track: &Track, program: &Program) -> Result<Option<Finding>> {
    let runs = track.runs_or(HELLO_RUNS);
    let races = [track.race(program, LINEUP, runs)?];
    Table::of_scores(&races, milliseconds).print("Hello world", &times_caption("Milliseconds", runs));
    Ok(Ratio::of_time(&[FOURGE], &[LUA]).finding("start-up time", &races))
}

pub fn short_scripts(track: &Track, programs: &[Program]) -> Result<Option<Finding>> {
    let runs = track.runs_or(SHORT_RUNS);
    let races = track.race_each(programs, LINEUP, runs)?;
    let ratio = Ratio::of_time(&[FOURGE], &[FOURGE_OFF]);
    Table::of_scores(&races, milliseconds).print("Short scripts", &times_caption("Milliseconds", runs));
    Table::of_ratios(&races, &[ratio]).print("Ratios on short scripts", "Above 1, the JIT cost more than it saved.");
    Ok(ratio.finding("time on short scripts", &races))
}
