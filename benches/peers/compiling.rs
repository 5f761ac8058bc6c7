//! How `fourge check`, which goes as far as bytecode, scales with the length of a program.

use std::fs;
use std::path::{Path, PathBuf};

use crate::contender::fourge;
use crate::markdown::{Table, mebibytes, milliseconds, times_caption};
use crate::race::{Track, take_turns};
use crate::{Finding, Result};

const RUNS: u32 = 21;
const SMALL: usize = 10_000;
const LARGE: usize = 100_000;

/// A class and a few functions. Each copy calls the one before it, so none is dead code.
const DEPARTMENT: &str = include_str!("department.nu.in");

pub fn run(track: &Track) -> Result<Vec<Finding>> {
    eprintln!("checking generated programs");
    let runs = track.runs_or(RUNS);
    let files = [generate(track.scratch.path(), SMALL)?, generate(track.scratch.path(), LARGE)?];
    let scores = take_turns(&files, runs, |file| {
        let mut command = fourge();
        command.arg("check").arg(file);
        command
    })?;

    let mut table = Table::new("Lines", ["Time", "Lines a second", "Peak MiB"]);
    for (lines, &score) in [SMALL, LARGE].iter().zip(&scores) {
        let speed = format!("{:.0}", *lines as f64 / score.seconds);
        table.row(lines.to_string(), [milliseconds(score), speed, mebibytes(score)]);
    }
    table.print("Checking and compiling to bytecode", &times_caption("Milliseconds of `fourge check`", runs));

    let (growth, speed) = (scores[1].seconds / scores[0].seconds, LARGE as f64 / scores[1].seconds);
    let what = format!("checking and compiling {LARGE} lines ÷ {SMALL} lines");
    Ok(vec![Finding { what, result: format!("{growth:.2}, at {speed:.0} lines a second") }])
}

/// Writes a program of `lines` lines, to within the two that start and end it.
fn generate(folder: &Path, lines: usize) -> Result<PathBuf> {
    let departments = lines / DEPARTMENT.lines().count();
    let mut text = String::from("fun report_0(orders: {int}): float -> 0.0\n");
    for number in 1..=departments {
        text += &DEPARTMENT.replace("@N", &number.to_string()).replace("@PREVIOUS", &(number - 1).to_string());
    }
    text += &format!("fun main() => print report_{departments}({{rope: 3, tar: 8, canvas: 5}})\n");
    let path = folder.join(format!("lines_{lines}.nu"));
    fs::write(&path, text)?;
    Ok(path)
}
