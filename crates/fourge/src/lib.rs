//! Fourge is a virtual machine for four small languages. It compiles a script to typed register bytecode, interprets
//! that, and swaps in machine code for whatever turns out to be hot.
//!
//! An [`Engine`] loads scripts, and hands out their functions as typed [`Function`]s:
//!
//! ```
//! use fourge::{Engine, Language};
//!
//! let mut engine = Engine::builder().build()?;
//! engine.register("tax_rate", |country: String| if country == "CH" { 0.08 } else { 0.2 });
//! engine.load(
//!     Language::Nuua,
//!     "prices.nu",
//!     "fun gross(net: float, country: string): float -> net * (1.0 + tax_rate(country))",
//! )?;
//!
//! let gross = engine.function::<(f64, String), f64>("gross")?;
//! assert_eq!(gross.call(&mut engine, (50.0, "CH".into()))?, 54.0);
//! # Ok::<(), fourge::Error>(())
//! ```
//!
//! A script that fails, reaches a limit or is interrupted gives an [`Error`], and the engine goes on working. Engines
//! share nothing, so each can run on a thread of its own.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod builder;
mod engine;
mod error;
mod function;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod internal;
mod language;
mod value;

/// The examples in the manual are tests too.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
mod manual {}

pub use builder::EngineBuilder;
pub use engine::{Engine, Interrupter};
pub use error::{Error, ErrorKind, Frame, Position};
#[doc(inline)]
pub use fourge_vm::JitMode;
pub use function::Function;
pub use language::Language;
pub use value::{Arguments, HostFunction, Value};
