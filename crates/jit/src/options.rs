//! Switches for testing and timing the JIT, and for pinning a fault on one pass. None changes what a program does.

use std::env;

use crate::Pass;
use crate::budget::Effort;
use crate::vector::VectorWidth;

#[derive(Clone, Debug)]
pub struct Options {
    /// Checks the graph after every pass, and Cranelift's input too.
    pub verifies: bool,
    /// With this seed, every guard now and then fails although its condition holds.
    pub guard_stress: Option<u64>,
    pub skipped_passes: Vec<Pass>,
    /// Where to start, so that small programs can test what only huge ones need.
    pub(crate) greatest_effort: Effort,
    /// The processor may allow less.
    pub(crate) widest_vectors: VectorWidth,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            verifies: cfg!(debug_assertions),
            guard_stress: None,
            skipped_passes: Vec::new(),
            greatest_effort: Effort::Full,
            widest_vectors: VectorWidth::Bits512,
        }
    }
}

impl Options {
    pub fn from_environment() -> Result<Options, String> {
        let default = Options::default();
        let verifies = variable("FOURGE_VERIFY", |text| match text {
            "0" | "1" => Ok(text == "1"),
            _ => Err("write 0 or 1".into()),
        })?;
        let guard_stress = variable("FOURGE_GUARD_STRESS", |text| text.parse().map_err(|_| "write a number".into()))?;
        let skipped_passes = variable("FOURGE_SKIP_PASSES", |text| text.split(',').map(str::parse).collect())?;
        let greatest_effort = variable("FOURGE_EFFORT", |text| match text {
            "full" => Ok(Effort::Full),
            "frugal" => Ok(Effort::Frugal),
            "least" => Ok(Effort::Least),
            _ => Err("write full, frugal or least".into()),
        })?;
        let widest_vectors = variable("FOURGE_VECTORS", |text| match text {
            "off" => Ok(VectorWidth::Off),
            "128" => Ok(VectorWidth::Bits128),
            "256" => Ok(VectorWidth::Bits256),
            "512" => Ok(VectorWidth::Bits512),
            _ => Err("write off, 128, 256 or 512".into()),
        })?;
        Ok(Options {
            widest_vectors: widest_vectors.unwrap_or(default.widest_vectors),
            greatest_effort: greatest_effort.unwrap_or(default.greatest_effort),
            verifies: verifies.unwrap_or(default.verifies),
            guard_stress,
            skipped_passes: skipped_passes.unwrap_or(default.skipped_passes),
        })
    }

    pub(crate) fn runs(&self, pass: Pass) -> bool {
        // Unboxing counts on the simplifier to cancel the boxes that it sees through.
        let is_stranded = pass == Pass::Unbox && !self.runs(Pass::Simplify);
        !self.skipped_passes.contains(&pass) && !is_stranded
    }
}

/// `None` if it is unset or empty.
fn variable<T>(name: &str, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<Option<T>, String> {
    let Some(text) = env::var_os(name).filter(|text| !text.is_empty()) else { return Ok(None) };
    let text = text.to_string_lossy();
    parse(&text).map(Some).map_err(|advice| format!("{name} cannot be `{text}`: {advice}"))
}
