//! Diagnostics as people read them.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, Position, Severity, SourceFile, SourceMap, Span};

/// How many bytes of a line, on either side of a span's start, the renderer gets. It trims them further, to its width.
const CONTEXT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    /// With ANSI escapes.
    Colored,
}

impl Style {
    fn render(self, group: Group<'_>) -> String {
        let renderer = match self {
            Style::Plain => Renderer::plain(),
            Style::Colored => Renderer::styled(),
        };
        renderer.render(&[group]) + "\n"
    }

    /// An error that belongs to no place in the source. Ends in a line end.
    pub fn render_error(self, message: &str, hint: Option<&str>) -> String {
        let title = Level::ERROR.primary_title(message);
        self.render(title.elements(hint.map(|hint| Level::HELP.with_name("hint").message(hint))))
    }
}

impl Diagnostic {
    /// The message, `file:line:column`, the line with a caret, the labels and the hint. Ends in a line end.
    pub fn render(&self, sources: &SourceMap, style: Style) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let excerpts = self.excerpts(sources);
        let group = level
            .primary_title(&self.message)
            .elements(excerpts.iter().map(Excerpt::snippet))
            .elements(self.hint.as_ref().map(|hint| Level::HELP.with_name("hint").message(hint)));
        excerpts.iter().fold(style.render(group), |text, excerpt| excerpt.correct_column(text))
    }

    fn excerpts<'a>(&'a self, sources: &'a SourceMap) -> Vec<Excerpt<'a>> {
        let mut primary = Excerpt::around(self.span, sources);
        primary.annotations.push(AnnotationKind::Primary.span(primary.range_of(self.span)));
        let mut excerpts = vec![primary];
        for label in &self.labels {
            let index = excerpts.iter().position(|excerpt| excerpt.shows(label.span)).unwrap_or_else(|| {
                excerpts.push(Excerpt::around(label.span, sources));
                excerpts.len() - 1
            });
            let range = excerpts[index].range_of(label.span);
            excerpts[index].annotations.push(AnnotationKind::Context.span(range).label(&label.message));
        }
        excerpts
    }
}

/// One line, or a part of a huge one. Handing the renderer no more keeps its cost apart from the file's size.
struct Excerpt<'a> {
    file: &'a SourceFile,
    range: Range<usize>,
    position: Position<'a>,
    annotations: Vec<Annotation<'a>>,
}

impl<'a> Excerpt<'a> {
    fn around(span: Span, sources: &'a SourceMap) -> Self {
        let file = sources.file_of(span);
        let index = file.index_of(span.start);
        let line = file.line_around(index);
        let start = file.text.ceil_char_boundary(index.saturating_sub(CONTEXT)).max(line.start);
        let end = file.text.floor_char_boundary(index + CONTEXT).min(line.end);
        Self { file, range: start..end, position: sources.position(span), annotations: Vec::new() }
    }

    fn shows(&self, span: Span) -> bool {
        let index = span.start.checked_sub(self.file.start);
        index.is_some_and(|index| (self.range.start..=self.range.end).contains(&(index as usize)))
    }

    /// A span that runs past the excerpt is cut at its end.
    fn range_of(&self, span: Span) -> Range<usize> {
        let index = |offset| self.file.index_of(offset).clamp(self.range.start, self.range.end) - self.range.start;
        index(span.start)..index(span.end.max(span.start))
    }

    fn snippet(&self) -> Snippet<'a, Annotation<'a>> {
        Snippet::source(&self.file.text[self.range.clone()])
            .path(self.file.path.to_string_lossy())
            .line_start(self.position.line)
            .annotations(self.annotations.iter().cloned())
    }

    /// The renderer counts columns from the start of what it is given, and cannot be told that a line began earlier.
    fn correct_column(&self, rendered: String) -> String {
        let (_, first_column) = self.file.line_column(self.file.start + self.range.start as u32);
        if first_column == 1 {
            return rendered;
        }
        let shown = Position { column: self.position.column - first_column + 1, ..self.position };
        rendered.replacen(&shown.to_string(), &self.position.to_string(), 1)
    }
}
