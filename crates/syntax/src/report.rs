//! Collecting a run's errors.

use fourge_source::{Diagnostic, SourceFile, Span};

/// Stands in for whatever could not be made because of an error that is already reported. Code that meets it passes it
/// on and says nothing more, so one mistake gives one report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported;

pub type Checked<T> = Result<T, Reported>;

#[derive(Debug, Default)]
pub struct Reporter {
    errors: Vec<Diagnostic>,
    overflowed: bool,
    is_cut_short: bool,
}

impl Reporter {
    const MOST_ERRORS: usize = 100;
    /// Comparing two names takes the product of their lengths.
    const LONGEST_SUGGESTED: usize = 64;

    #[cold]
    pub fn report(&mut self, error: Diagnostic) -> Reported {
        if self.errors.iter().any(|seen| seen.span == error.span && seen.message == error.message) {
            return Reported;
        }
        if self.errors.len() < Self::MOST_ERRORS {
            self.errors.push(error);
        } else {
            self.overflowed = true;
        }
        Reported
    }

    #[cold]
    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(Diagnostic::error(span, message))
    }

    #[cold]
    pub fn error_with_hint(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Reported {
        self.report(Diagnostic::error(span, message).with_hint(hint))
    }

    /// The text ends in the middle of something.
    pub fn note_early_end(&mut self) {
        self.is_cut_short = true;
    }

    /// Whether more text could mend what is wrong, so that a prompt should ask for it.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }

    /// Takes back all but the first `count` errors, so that they can be reported again with more to say.
    pub fn take_after(&mut self, count: usize) -> Vec<Diagnostic> {
        self.errors.split_off(count)
    }

    /// Further errors would be dropped, so there is no point in looking for them.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.overflowed
    }

    /// A hint that names the candidate closest to a misspelt name, if any is close.
    pub fn did_you_mean<'a>(&self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
        if self.is_full() || name.len() > Self::LONGEST_SUGGESTED {
            return None;
        }
        let tolerance = (name.len() + 1) / 3;
        let lowercase = name.to_ascii_lowercase();
        let (distance, closest) = candidates
            .into_iter()
            .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= tolerance)
            .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_ascii_lowercase()), candidate))
            .min()?;
        (distance <= tolerance).then(|| format!("did you mean `{closest}`?"))
    }

    /// Gives `value` if nothing was reported, and otherwise the errors in source order.
    pub fn finish<T>(mut self, value: Checked<T>) -> Result<T, Vec<Diagnostic>> {
        self.errors.sort_by_key(|error| error.span.start);
        let Some(last) = self.errors.last() else {
            return Ok(value.expect("every failure is reported"));
        };
        if self.overflowed {
            let message = format!("too many errors: only {} are shown", Self::MOST_ERRORS);
            self.errors.push(Diagnostic::error(last.span, message));
        }
        Err(self.errors)
    }
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

const LONGEST_QUOTED: usize = 40;

/// As much of a token, which may be megabytes long, as a message quotes.
pub fn abridged(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_QUOTED)]
}

/// Code to quote in a message, or `…` if it is too long: half an expression would mislead.
pub fn excerpt(file: &SourceFile, span: Span) -> &str {
    let text = &file.text[(span.start - file.start) as usize..(span.end - file.start) as usize];
    if text.len() > LONGEST_QUOTED || text.contains('\n') { "…" } else { text }
}

/// Like `collect`, but goes on after a failure so that the later items report their errors too.
pub fn check_all<T>(items: impl Iterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let mut all = Ok(Vec::with_capacity(items.size_hint().0));
    for item in items {
        match (&mut all, item) {
            (Ok(all), Ok(item)) => all.push(item),
            (_, Err(reported)) => all = Err(reported),
            (Err(_), Ok(_)) => {}
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_close_names() {
        let suggest = |name| Reporter::default().did_you_mean(name, ["length", "total", "x"]);
        assert_eq!(suggest("lenght").as_deref(), Some("did you mean `length`?"));
        assert_eq!(suggest("TOTAL").as_deref(), Some("did you mean `total`?"));
        assert_eq!(suggest("y"), None);
        assert_eq!(suggest("width"), None);
    }

    #[test]
    fn errors_are_sorted_unique_and_capped() {
        let mut reporter = Reporter::default();
        for start in (0..1000).rev().flat_map(|start| [start, start]) {
            reporter.error(Span { start, end: start }, "wrong");
        }
        let errors = reporter.finish(Ok(())).unwrap_err();
        assert!(errors[..100].iter().map(|error| error.span.start).eq(900..1000));
        assert_eq!(errors.len(), 101);
    }
}
