//! One contender's figure over another's, for one program and summed up over many.

use fourge_bench::geometric_mean;

use crate::Finding;
use crate::race::{Race, Score};

type Names = &'static [&'static str];

/// On each program, the worst of the subjects is set against the best of the rivals.
#[derive(Clone, Copy)]
pub struct Ratio {
    subjects: Names,
    rivals: Names,
    figure: fn(Score) -> f64,
}

impl Ratio {
    pub const fn of_time(subjects: Names, rivals: Names) -> Self {
        Self { subjects, rivals, figure: |score| score.seconds }
    }

    pub const fn of_memory(subjects: Names, rivals: Names) -> Self {
        Self { subjects, rivals, figure: |score| score.peak_bytes }
    }

    pub fn title(&self) -> String {
        let side = |pick, names: Names| match names {
            [name] => name.to_string(),
            _ => format!("{pick}({})", names.join(", ")),
        };
        format!("{} ÷ {}", side("max", self.subjects), side("min", self.rivals))
    }

    /// `None` if one that has a twin did not run, since the others alone would flatter us.
    pub fn in_race(&self, race: &Race) -> Option<f64> {
        if self.subjects.iter().chain(self.rivals).any(|name| race.was_missed_by(name)) {
            return None;
        }
        let figures = |names: Names| names.iter().filter_map(|name| race.score(name)).map(self.figure);
        Some(figures(self.subjects).reduce(f64::max)? / figures(self.rivals).reduce(f64::min)?)
    }

    pub fn mean(&self, races: &[Race]) -> Option<f64> {
        let ratios: Vec<_> = races.iter().filter_map(|race| self.in_race(race)).collect();
        (!ratios.is_empty()).then(|| geometric_mean(&ratios))
    }

    /// The mean and the worst over the races that have this ratio, which `scope` describes.
    pub fn finding(&self, scope: &str, races: &[Race]) -> Option<Finding> {
        let ratios: Vec<_> = races.iter().filter_map(|race| Some((race, self.in_race(race)?))).collect();
        let (race, worst) = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let mean = self.mean(races)?;
        let result = match ratios.len() {
            1 => format!("{worst:.2} ({})", race.program),
            count => format!("mean {mean:.2} over {count} programs; worst {worst:.2} ({})", race.program),
        };
        Some(Finding { what: format!("{}, {scope}", self.title()), result })
    }
}
