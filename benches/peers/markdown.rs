//! Markdown tables that also line up as plain text.

use std::iter::once;

use crate::contender::{CONTENDERS, Contender};
use crate::race::{Race, Score};
use crate::ratio::Ratio;

/// Stored by rows, the header first.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(corner: &str, titles: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(vec![once(corner.into()).chain(titles.into_iter().map(Into::into)).collect()])
    }

    /// A row for each race, and a column for each contender.
    pub fn of_scores(races: &[Race], show: impl Fn(Score) -> String) -> Self {
        let names = || CONTENDERS.iter().flat_map(Contender::names);
        let mut table = Self::new("Program", names());
        for race in races {
            let cells = names().map(|name| race.score(name).map(&show).unwrap_or_default());
            table.row(&race.program, cells);
        }
        table
    }

    /// A row for each race and one of means, and a column for each ratio.
    pub fn of_ratios(races: &[Race], ratios: &[Ratio]) -> Self {
        let show = |ratio: Option<f64>| ratio.map(|ratio| format!("{ratio:.2}")).unwrap_or_default();
        let mut table = Self::new("Program", ratios.iter().map(Ratio::title));
        for race in races {
            table.row(&race.program, ratios.iter().map(|ratio| show(ratio.in_race(race))));
        }
        table.row("**Geometric mean**", ratios.iter().map(|ratio| show(ratio.mean(races))));
        table
    }

    /// Leaves out a row that has only its label.
    pub fn row(&mut self, label: impl Into<String>, cells: impl IntoIterator<Item = String>) {
        let row: Vec<_> = once(label.into()).chain(cells).collect();
        if row[1..].iter().any(|cell| !cell.is_empty()) {
            self.0.push(row);
        }
    }

    /// Leaves out the empty columns, and prints nothing if only labels remain.
    pub fn print(&self, heading: &str, caption: &str) {
        let columns: Vec<_> = (0..self.0[0].len()).filter_map(|index| self.column(index)).collect();
        if columns.len() < 2 {
            return;
        }
        println!("## {heading}\n\n{caption}\n");
        for line in 0..columns[0].len() {
            let cells: Vec<_> = columns.iter().map(|column| column[line].as_str()).collect();
            println!("| {} |", cells.join(" | "));
        }
        println!();
    }

    /// The padded cells, with the rule under the header. Numbers go to the right.
    fn column(&self, index: usize) -> Option<Vec<String>> {
        let cells: Vec<_> = self.0.iter().map(|row| row[index].as_str()).collect();
        if cells[1..].iter().all(|cell| cell.is_empty()) {
            return None;
        }
        let width = cells.iter().map(|cell| cell.chars().count()).max()?;
        let is_numeric = cells[1..].iter().all(|cell| cell.is_empty() || cell.parse::<f64>().is_ok());
        let pad = |cell: &&str| if is_numeric { format!("{cell:>width$}") } else { format!("{cell:<width$}") };
        let mut column: Vec<_> = cells.iter().map(pad).collect();
        column.insert(1, format!("{:->width$}", if is_numeric { ":" } else { "" }));
        Some(column)
    }
}

pub fn seconds(score: Score) -> String {
    format!("{:.3}", score.seconds)
}

pub fn milliseconds(score: Score) -> String {
    format!("{:.2}", score.seconds * 1e3)
}

pub fn mebibytes(score: Score) -> String {
    format!("{:.1}", score.peak_bytes / f64::from(1 << 20))
}

pub fn times_caption(unit: &str, runs: u32) -> String {
    let sample = if runs == 1 { "from one run".into() } else { format!("as the median of {runs} runs") };
    format!("{unit} on the wall clock for the whole process, {sample}.")
}
