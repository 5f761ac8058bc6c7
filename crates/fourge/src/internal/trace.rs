//! Stack traces of a length that people can read: repeats are folded, and what is left is capped.
//!
//! Built executables fold in the same way, in `build/support/trace.h`.

use std::iter;

use fourge_bytecode::{FuncId, Program, Span};
use fourge_source::SourceMap;

pub(crate) const HEADING: &str = "stack trace, innermost call first:\n";

/// The most calls in a cycle that is folded.
pub(crate) const MAX_CYCLE: usize = 32;
/// Shorter repeats are easier to read in full.
pub(crate) const MIN_FOLDED_CALLS: usize = 8;
pub(crate) const MIN_FOLDED_PASSES: usize = 3;
/// How many runs a capped trace keeps at its inner end, and at its outer end.
pub(crate) const KEPT_INNER: usize = 30;
pub(crate) const KEPT_OUTER: usize = 10;
/// How many runs deep the search for the recursion that overflowed the stack goes.
pub(crate) const MAX_SEARCHED: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub function: FuncId,
    pub span: Span,
}

impl Call {
    pub fn describe(self, program: &Program, sources: &SourceMap) -> String {
        format!("{} at {}", program.function(self.function).name, sources.position(self.span))
    }
}

/// A cycle of calls, made `passes` times in a row. A call that does not repeat is one pass of a cycle of one.
#[derive(Debug)]
struct Run {
    cycle: Vec<Call>,
    passes: usize,
}

impl Run {
    fn len(&self) -> usize {
        self.cycle.len() * self.passes
    }
}

#[derive(Debug)]
pub(crate) struct Trace {
    /// Innermost first.
    runs: Vec<Run>,
    /// Whether to say how many calls there were.
    counted: bool,
}

impl Trace {
    /// `calls` are innermost first.
    pub fn new(calls: Vec<Call>) -> Self {
        Self { runs: fold(&calls).collect(), counted: true }
    }

    /// Tiers run out of stack at different depths, and must still give the same report. What they agree on is the
    /// outer end, so this folds from there, and drops all that is further in than the recursion that filled the stack.
    pub fn of_overflow(mut calls: Vec<Call>) -> Self {
        calls.reverse();
        let mut runs: Vec<_> = fold(&calls).take(MAX_SEARCHED).collect();
        let recursion = runs.iter().position(|run| run.len() * 2 > calls.len());
        runs.truncate(recursion.map_or(KEPT_INNER + KEPT_OUTER, |index| index + 1));
        runs.reverse();
        runs.iter_mut().for_each(|run| run.cycle.reverse());
        Self { runs, counted: false }
    }

    /// Innermost first, with each cycle once.
    pub fn calls(&self) -> impl Iterator<Item = Call> {
        self.runs.iter().flat_map(|run| run.cycle.iter().copied())
    }

    pub fn render(&self, describe: impl Fn(Call) -> String) -> String {
        if self.runs.is_empty() {
            return String::new();
        }
        let (inner, rest) = self.runs.split_at(self.runs.len().min(KEPT_INNER));
        let (hidden, outer) = rest.split_at(if rest.len() > 2 * KEPT_OUTER { rest.len() - KEPT_OUTER } else { 0 });
        let lines_of = |run: &Run| -> Vec<_> {
            let note = (run.passes > 1).then(|| repeat_note(run.cycle.len(), self.counted.then_some(run.passes - 1)));
            run.cycle.iter().map(|&call| describe(call)).chain(note).collect()
        };
        let gap = (!hidden.is_empty()).then(|| gap_note(self.counted.then(|| hidden.iter().map(Run::len).sum())));
        let lines = inner.iter().flat_map(lines_of).chain(gap).chain(outer.iter().flat_map(lines_of));
        lines.fold(HEADING.to_owned(), |text, next| text + &line(&next))
    }
}

pub(crate) fn line(text: &str) -> String {
    format!("  {text}\n")
}

pub(crate) fn repeat_note(cycle_len: usize, more_passes: Option<usize>) -> String {
    let note = match cycle_len {
        1 => "... the call above repeats".to_owned(),
        len => format!("... the {len} calls above repeat"),
    };
    match more_passes {
        Some(passes) => format!("{note} {passes} more times"),
        None => note,
    }
}

pub(crate) fn gap_note(hidden_calls: Option<usize>) -> String {
    hidden_calls.map_or("... more calls".to_owned(), |calls| format!("... {calls} more calls"))
}

/// Linear in the number of calls: each of the cycle lengths tried looks little further than the run that is taken.
fn fold(mut calls: &[Call]) -> impl Iterator<Item = Run> {
    iter::from_fn(move || {
        let (cycle_len, passes) = longest_run(calls);
        let run = Run { cycle: calls.get(..cycle_len)?.to_vec(), passes };
        calls = &calls[run.len()..];
        Some(run)
    })
}

/// The cycle length and the passes that cover the most calls from the start; of equals, the shortest cycle.
fn longest_run(calls: &[Call]) -> (usize, usize) {
    let (mut best, mut covered) = ((1, 1), MIN_FOLDED_CALLS - 1);
    for cycle_len in 1..=MAX_CYCLE.min(calls.len() / MIN_FOLDED_PASSES) {
        let repeated = calls.iter().zip(&calls[cycle_len..]).take_while(|(call, next)| call == next).count();
        let passes = repeated / cycle_len + 1;
        if passes >= MIN_FOLDED_PASSES && cycle_len * passes > covered {
            (best, covered) = ((cycle_len, passes), cycle_len * passes);
        }
        // By the theorem of Fine and Wilf, any other cycle that fits so long a run ends where this one does.
        if covered >= 2 * MAX_CYCLE {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One call for each letter, outermost first.
    fn calls(letters: &str) -> Vec<Call> {
        letters.chars().rev().map(|letter| Call { function: FuncId(letter as u32), span: Span::default() }).collect()
    }

    fn lines(trace: &Trace) -> Vec<String> {
        let text = trace.render(|call| char::from_u32(call.function.0).unwrap().to_string());
        text.lines().skip(1).map(|line| line.trim().to_owned()).collect()
    }

    /// The letters never settle into a cycle.
    fn irregular(len: u32) -> String {
        (0..len).map(|index| if index.count_ones() % 2 == 0 { 'a' } else { 'b' }).collect()
    }

    #[test]
    fn short_repeats_are_shown_in_full() {
        assert_eq!(lines(&Trace::new(calls("mffffx"))), ["x", "f", "f", "f", "f", "m"]);
        assert_eq!(Trace::new(Vec::new()).render(|_| unreachable!()), "");
    }

    #[test]
    fn long_repeats_and_cycles_fold() {
        let trace = Trace::new(calls(&format!("m{}{}x", "f".repeat(1_000_000), "ggggh".repeat(50))));
        let (inner, outer) =
            ("... the 5 calls above repeat 49 more times", "... the call above repeats 999999 more times");
        assert_eq!(lines(&trace), ["x", "h", "g", "g", "g", "g", inner, "f", outer, "m"]);
    }

    #[test]
    fn what_does_not_fold_is_capped() {
        let lines = lines(&Trace::new(calls(&format!("m{}x", irregular(10_000)))));
        assert_eq!(lines.len(), KEPT_INNER + 1 + KEPT_OUTER);
        assert_eq!([&lines[0], &lines[KEPT_INNER], lines.last().unwrap()], ["x", "... 9962 more calls", "m"]);
    }

    #[test]
    fn an_overflow_reads_the_same_at_any_depth() {
        let deep_leaf = "l".repeat(100);
        for (depth, leaves) in [(3000, ""), (3001, "x"), (5002, "xy"), (9000, &deep_leaf)] {
            let recursion: String = "fgh".chars().cycle().take(depth).collect();
            let trace = Trace::of_overflow(calls(&format!("m{}{recursion}{leaves}", "a".repeat(20))));
            let expected = ["h", "g", "f", "... the 3 calls above repeat", "a", "... the call above repeats", "m"];
            assert_eq!(lines(&trace), expected);
        }
    }

    #[test]
    fn so_does_an_overflow_with_no_cycle() {
        let at_depth = |depth| lines(&Trace::of_overflow(calls(&irregular(depth))));
        assert_eq!(at_depth(5000), at_depth(77_777));
        assert_eq!(at_depth(5000).len(), KEPT_INNER + KEPT_OUTER);
    }
}
