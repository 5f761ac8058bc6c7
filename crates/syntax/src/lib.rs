//! What the front ends share. Internal to Fourge, with no stable API.
//!
//! Nothing here knows any one language's tokens, grammar or types.

#![forbid(unsafe_code)]

mod characters;
mod cursor;
mod dump;
mod imports;
mod limits;
mod names;
mod numbers;
mod pool;
mod precedence;
mod report;
mod scanner;
mod scopes;

pub use characters::Stray;
pub use cursor::{Cursor, Token};
pub use dump::{Outline, list_tokens};
pub use imports::{ImportGraph, as_saved, has_extension, module_name, module_path, unreadable_module};
pub use limits::{Chain, Depth, Limit};
pub use names::{Name, Names, Symbol};
pub use numbers::{read_float, read_int};
pub use pool::{Id, Pool, Run};
pub use precedence::{Associativity, Grammar, Infix, climb};
pub use report::{Checked, Reported, Reporter, abridged, check_all, counted, excerpt};
pub use scanner::Scanner;
pub use scopes::Scopes;
