//! Timing, statistics and reports.

#![forbid(unsafe_code)]

mod process;
mod statistics;

pub use process::{Captured, Finished, time_process};
pub use statistics::{geometric_mean, median};
