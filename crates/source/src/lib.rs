//! Source files, positions in them, and diagnostics as data. Internal to Fourge, with no stable API.

#![forbid(unsafe_code)]

mod diagnostic;
mod map;
mod span;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use map::{FileSystem, Origin, SourceFile, SourceMap};
pub use span::Span;
