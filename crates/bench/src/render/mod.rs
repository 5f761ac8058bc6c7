//! A report, for people.

mod charts;
mod html;
mod markdown;
mod summary;
pub mod terminal;
mod text;

pub use html::html;
pub use markdown::markdown;
pub use text::change;
