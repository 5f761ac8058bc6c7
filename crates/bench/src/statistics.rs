//! Statistics that a few disturbed runs cannot move.

use serde::Serialize;

/// With fewer, even the range from the fastest run to the slowest is too likely to miss the true median.
pub const MIN_RUNS: usize = 5;

/// Below this, page faults and the scheduler weigh as much as the program.
const MIN_SECONDS: f64 = 1e-3;

/// Times that are known to be within this fraction of each other count as the same.
const NEGLIGIBLE: f64 = 0.05;

/// Scales the median absolute deviation to the standard deviation of a normal distribution.
const DEVIATION_SCALE: f64 = 1.4826;

const RESAMPLES: usize = 2000;

/// NaN if there are no values.
pub fn median(values: &[f64]) -> f64 {
    median_in_place(&mut values.to_vec())
}

fn median_in_place(values: &mut [f64]) -> f64 {
    let count = values.len();
    if count == 0 {
        return f64::NAN;
    }
    let (lower, &mut middle, _) = values.select_nth_unstable_by(count / 2, f64::total_cmp);
    if count % 2 == 1 { middle } else { middle.midpoint(lower.iter().copied().fold(f64::MIN, f64::max)) }
}

/// NaN if there are no values.
pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// The times of at least one run.
#[derive(Serialize)]
pub struct Times {
    pub median_seconds: f64,
    pub spread_seconds: f64,
    pub samples: Vec<f64>,
}

impl Times {
    pub fn new(samples: Vec<f64>) -> Self {
        let median_seconds = median(&samples);
        let mut deviations: Vec<_> = samples.iter().map(|sample| (sample - median_seconds).abs()).collect();
        Self { median_seconds, spread_seconds: DEVIATION_SCALE * median_in_place(&mut deviations), samples }
    }

    pub fn relative_spread(&self) -> f64 {
        self.spread_seconds / self.median_seconds
    }
}

/// One median over another, with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Ratio {
    pub ratio: f64,
    pub low: f64,
    pub high: f64,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Different,
    Same,
    TooNoisy,
    TooFewRuns,
    TooShort,
}

impl Ratio {
    pub fn of(numerator: &Times, denominator: &Times) -> Self {
        let ratio = numerator.median_seconds / denominator.median_seconds;
        let [low, high] = bootstrap(&numerator.samples, &denominator.samples).map(|factor| ratio * factor);
        // Runs are not quite independent, so a difference must also stand clear of the spread.
        let margin = 1.0 + numerator.relative_spread().max(denominator.relative_spread());
        let verdict = if numerator.median_seconds.max(denominator.median_seconds) < MIN_SECONDS {
            Verdict::TooShort
        } else if numerator.samples.len().min(denominator.samples.len()) < MIN_RUNS {
            Verdict::TooFewRuns
        } else if low > 1.0 - NEGLIGIBLE && high < 1.0 + NEGLIGIBLE && low <= margin && high >= 1.0 / margin {
            Verdict::Same
        } else if low > margin || high < 1.0 / margin {
            Verdict::Different
        } else {
            Verdict::TooNoisy
        };
        Self { ratio, low, high, verdict }
    }

    pub fn is_conclusive(&self) -> bool {
        matches!(self.verdict, Verdict::Different | Verdict::Same)
    }
}

/// The factors between which the ratio of the medians moves in 95% of resamplings.
fn bootstrap(numerator: &[f64], denominator: &[f64]) -> [f64; 2] {
    let mut resampler = Resampler::default();
    let mut ratios: Vec<_> =
        (0..RESAMPLES).map(|_| resampler.median(numerator) / resampler.median(denominator)).collect();
    ratios.sort_by(f64::total_cmp);
    let (observed, tail) = (median(numerator) / median(denominator), RESAMPLES / 40);
    [ratios[tail] / observed, ratios[RESAMPLES - 1 - tail] / observed]
}

/// Always starts from the same seed, so that the same samples give the same interval.
#[derive(Default)]
struct Resampler {
    state: u64,
}

impl Resampler {
    fn median(&mut self, samples: &[f64]) -> f64 {
        let mut drawn: Vec<_> = samples.iter().map(|_| samples[self.below(samples.len())]).collect();
        median_in_place(&mut drawn)
    }

    /// From the high bits of a linear congruential generator, which are its good ones.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((u128::from(self.state) * limit as u128) >> 64) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STEADY: [f64; 7] = [1.0, 1.01, 0.99, 1.005, 0.995, 1.002, 0.998];
    const ERRATIC: [f64; 7] = [1.0, 1.9, 0.6, 1.4, 0.8, 1.2, 0.7];

    fn times(samples: &[f64], scale: f64) -> Times {
        Times::new(samples.iter().map(|sample| sample * scale).collect())
    }

    #[test]
    fn averages() {
        assert_eq!([median(&[3.0, 1.0, 2.0]), median(&[4.0, 1.0, 3.0, 2.0])], [2.0, 2.5]);
        assert!((geometric_mean(&[2.0, 8.0]) - 4.0).abs() < 1e-12);
    }

    #[test]
    fn an_outlier_moves_nothing() {
        let times = times(&[1.0, 2.0, 3.0, 4.0, 1000.0], 1.0);
        assert_eq!((times.median_seconds, times.spread_seconds), (3.0, DEVIATION_SCALE));
    }

    #[test]
    fn verdicts() {
        let verdict = |samples: &[f64], a, b| Ratio::of(&times(samples, a), &times(samples, b)).verdict;
        assert_eq!(verdict(&STEADY, 1.2, 1.0), Verdict::Different);
        assert_eq!(verdict(&STEADY, 1.0, 1.2), Verdict::Different);
        assert_eq!(verdict(&STEADY, 1.005, 1.0), Verdict::Same);
        assert_eq!(verdict(&ERRATIC, 1.2, 1.0), Verdict::TooNoisy);
        assert_eq!(verdict(&ERRATIC, 20.0, 1.0), Verdict::Different);
        assert_eq!(verdict(&STEADY[..4], 2.0, 1.0), Verdict::TooFewRuns);
        assert_eq!(verdict(&STEADY, 2e-4, 1e-4), Verdict::TooShort);
    }

    #[test]
    fn the_interval_repeats_and_mostly_holds_the_truth() {
        let mut random = Resampler { state: 7 };
        let mut draw = |scale| Times::new((0..10).map(|_| scale * (1000 + random.below(300)) as f64).collect());
        let (slow, fast) = (draw(3.0), draw(1.0));
        assert_eq!(Ratio::of(&slow, &fast), Ratio::of(&slow, &fast));
        let hits = (0..100).map(|_| Ratio::of(&draw(3.0), &draw(1.0))).filter(|it| it.low < 3.0 && 3.0 < it.high);
        assert!((90..100).contains(&hits.count()));
    }
}
