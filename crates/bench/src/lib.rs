//! Timing, statistics and reports.
//!
//! A [`Runner`] starts one child process for each run, and sums them up in a [`Program`]. A [`Report`] holds the
//! programs, and is written as JSON, Markdown or HTML. An earlier report is a [`Baseline`] to compare with.

#![forbid(unsafe_code)]

mod agreement;
mod baseline;
mod child;
mod input;
mod machine;
mod outside;
mod process;
mod render;
mod report;
mod runner;
mod series;
mod statistics;

pub use baseline::Baseline;
pub use child::Record;
pub use outside::Outside;
pub use process::{Captured, Finished, time_process};
pub use render::{html, markdown, terminal};
pub use report::{ErrorKind, Mode, Problem, Program, ProgramError, Report, Severity, Timing};
pub use runner::{Plan, Progress, Runner};
pub use statistics::{geometric_mean, median};
