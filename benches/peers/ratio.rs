//! One contender's figure over another's, for one program and summed up over many.

use fourge_bench::geometric_mean;

use crate::Finding;
use crate::race::{Race, Score};

#[derive(Clone, Copy)]
pub struct Ratio {
    subject: &'static str,
    /// Whichever of these does best on a program sets the standard for it.
    rivals: &'static [&'static str],
    figure: fn(Score) -> f64,
}

impl Ratio {
    pub const fn of_time(subject: &'static str, rivals: &'static [&'static str]) -> Self {
        Self { subject, rivals, figure: |score| score.seconds }
    }

    pub const fn of_memory(subject: &'static str, rivals: &'static [&'static str]) -> Self {
        Self { subject, rivals, figure: |score| score.peak_bytes }
    }

    pub fn title(&self) -> String {
        match self.rivals {
            [rival] => format!("{} ÷ {rival}", self.subject),
            rivals => format!("{} ÷ faster of {}", self.subject, rivals.join(" and ")),
        }
    }

    /// `None` unless the subject and all its rivals ran.
    pub fn in_race(&self, race: &Race) -> Option<f64> {
        let figure = |contender| race.score(contender).map(self.figure);
        let best = self.rivals.iter().try_fold(f64::INFINITY, |best, rival| Some(best.min(figure(rival)?)))?;
        Some(figure(self.subject)? / best)
    }

    pub fn mean<'a>(&self, races: impl IntoIterator<Item = &'a Race>) -> Option<f64> {
        let ratios: Vec<_> = races.into_iter().filter_map(|race| self.in_race(race)).collect();
        (!ratios.is_empty()).then(|| geometric_mean(&ratios))
    }

    /// The mean and the worst over the races that have this ratio, which `scope` describes.
    pub fn finding<'a>(&self, scope: &str, races: impl IntoIterator<Item = &'a Race>) -> Option<Finding> {
        let ratios: Vec<_> = races.into_iter().filter_map(|race| Some((race, self.in_race(race)?))).collect();
        let (race, worst) = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let mean = self.mean(ratios.iter().map(|(race, _)| *race))?;
        let result = match ratios.len() {
            1 => format!("{worst:.2} ({})", race.program),
            count => format!("mean {mean:.2} over {count} programs; worst {worst:.2} ({})", race.program),
        };
        Some(Finding { what: format!("{}, {scope}", self.title()), result })
    }
}
