//! Source files, positions in them, and diagnostics as data. Internal to Fourge, with no stable API.

#![forbid(unsafe_code)]

mod decode;
mod diagnostic;
mod lines;
mod map;
mod render;
mod span;

pub use decode::{MAX_SOURCE_BYTES, is_blank};
pub use diagnostic::{Diagnostic, Label, Severity};
pub use map::{FileSystem, NoFiles, Origin, Position, SourceFile, SourceMap};
pub use render::Style;
pub use span::Span;
