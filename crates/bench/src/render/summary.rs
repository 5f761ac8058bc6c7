//! The table and the conclusions that every kind of report shows. The text here is not yet escaped.

use super::text::{change, memory, number, time};
use crate::report::{Measurement, Mode, Program, Report};
use crate::statistics::{MIN_RUNS, Ratio, Verdict, geometric_mean};

/// A spread above this fraction of the median is pointed out.
const HIGH_SPREAD: f64 = 0.1;

/// Gives nothing where the column does not apply to the row.
type Cell = fn(&Measurement) -> Option<String>;

const COLUMNS: [(&str, Cell); 9] = [
    ("median", |it| Some(time(it.times.median_seconds))),
    ("spread", |it| has_spread(it).then(|| format!("±{:.1}%", it.times.relative_spread() * 100.0))),
    ("speed-up", |it| it.speed_up.map(|by| format!("{}×{}", number(by.ratio), doubt_mark(by)))),
    ("95% CI", |it| it.speed_up.filter(|_| has_spread(it)).map(|by| format!("{}–{}", number(by.low), number(by.high)))),
    ("compile", |it| it.engine.as_ref().map(|engine| time(engine.compile_seconds))),
    ("collector", |it| it.engine.as_ref().map(|engine| time(engine.gc_seconds))),
    ("peak memory", |it| Some(memory(it.peak_memory_bytes))),
    ("vs baseline", |it| it.baseline.map(|by| format!("{}{}", change(by.ratio), doubt_mark(by)))),
    ("95% CI", |it| {
        it.baseline.filter(|_| has_spread(it)).map(|by| format!("{} to {}", change(by.low), change(by.high)))
    }),
];

fn has_spread(measurement: &Measurement) -> bool {
    measurement.times.samples.len() > 1
}

fn doubt_mark(ratio: Ratio) -> &'static str {
    if ratio.is_conclusive() { "" } else { "?" }
}

/// What follows the program's path.
pub fn subtitle(program: &Program) -> String {
    match (&program.error, program.rows().next().map_or(0, |(_, first)| first.times.samples.len())) {
        (Some(error), _) => format!("not timed: {}", error.kind.description()),
        (None, 1) => "1 run".into(),
        (None, runs) => format!("{runs} runs"),
    }
}

/// The headings, then a row for each mode and command, without the columns that would be empty.
pub fn table(program: &Program) -> Vec<Vec<String>> {
    if program.error.is_some() {
        return Vec::new();
    }
    let columns = || COLUMNS.iter().filter(|(_, cell)| program.rows().any(|(_, row)| cell(row).is_some()));
    let headings = ["mode"].into_iter().chain(columns().map(|&(heading, _)| heading)).map(String::from).collect();
    let rows = program.rows().map(|(name, row)| {
        [name.into()].into_iter().chain(columns().map(|(_, cell)| cell(row).unwrap_or_default())).collect()
    });
    [headings].into_iter().chain(rows).collect()
}

/// Sentences that say what the table shows, and what it cannot.
pub fn conclusions(program: &Program) -> Vec<String> {
    let Some((reference, _)) = program.rows().next() else { return Vec::new() };
    let mut sentences = Vec::new();
    for (mode, row) in &program.modes {
        sentences.extend(row.speed_up.map(|speed_up| comparison(mode.name(), reference, speed_up)));
        sentences.extend(row.baseline.map(|ratio| comparison(mode.name(), "its baseline", inverse(ratio))));
    }
    // People run in the default mode, so that is the one to hold against other languages.
    if let Some((mode, ours)) = program.modes.get_key_value(&Mode::Auto).or(program.modes.last_key_value()) {
        for (command, theirs) in &program.against {
            sentences.push(comparison(mode.name(), command, Ratio::of(&theirs.times, &ours.times)));
        }
    }
    let spread = program.rows().map(|(_, row)| row.times.relative_spread()).fold(0.0, f64::max);
    if spread > HIGH_SPREAD {
        let percent = spread * 100.0;
        sentences.push(format!("The noise is high, up to ±{percent:.0}%: is the machine busy, or the program short?"));
    }
    sentences
}

fn inverse(it: Ratio) -> Ratio {
    Ratio { ratio: it.ratio.recip(), low: it.high.recip(), high: it.low.recip(), ..it }
}

fn comparison(subject: &str, other: &str, speed_up: Ratio) -> String {
    let doubt = |why: &str| format!("{subject} against {other}: too noisy to conclude; {why}.");
    match speed_up.verdict {
        Verdict::Different if speed_up.ratio > 1.0 => {
            format!("{subject} is {}× as fast as {other}.", number(speed_up.ratio))
        }
        Verdict::Different => format!("{subject} takes {}× as long as {other}.", number(speed_up.ratio.recip())),
        Verdict::Same => format!("{subject} is as fast as {other}, to within 5%."),
        Verdict::TooNoisy => doubt("try more runs, or a quieter machine"),
        Verdict::TooFewRuns => doubt(&format!("that takes {MIN_RUNS} runs or more")),
        Verdict::TooShort => doubt("runs under 1 ms are too short"),
    }
}

/// The mean speed-ups if there are several programs, and how the times were taken.
pub fn closing(report: &Report) -> Vec<String> {
    let mean = |mode: Mode| {
        let speed_ups: Vec<_> = report.programs.iter().filter_map(|it| it.modes.get(&mode)?.speed_up).collect();
        let mean = geometric_mean(&speed_ups.iter().map(|speed_up| speed_up.ratio).collect::<Vec<_>>());
        let mark = if speed_ups.iter().all(Ratio::is_conclusive) { "" } else { "?" };
        let (name, count) = (mode.name(), speed_ups.len());
        (count > 1).then(|| format!("Geometric mean of {count} speed-ups for {name}: {}×{mark}", number(mean)))
    };
    let is_timed = report.programs.iter().any(|program| program.error.is_none());
    let method = is_timed.then(|| format!("Timed: {}. On {}.", report.timing.description(), report.machine));
    Mode::ALL.into_iter().filter_map(mean).chain(method).collect()
}
