//! What the front ends share. Internal to Fourge, with no stable API.
//!
//! Nothing here knows any one language's tokens, grammar or types.

#![forbid(unsafe_code)]

mod characters;
mod cursor;
mod dump;
mod limits;
mod names;
mod pool;
mod precedence;
mod report;
mod scopes;

pub use characters::{Stray, classify_stray};
pub use cursor::{Cursor, Token};
pub use dump::{Outline, list_tokens};
pub use limits::{Chain, Depth, Limit};
pub use names::{Name, Names, Symbol};
pub use pool::{Id, Pool, Run};
pub use precedence::{Associativity, Grammar, Infix, climb};
pub use report::{Checked, Reported, Reporter, counted};
pub use scopes::Scopes;
