//! The ways to run a program, which must all give the same result.

/// What a tier's statistics must show of native code.
#[derive(Clone, Copy)]
pub enum Native {
    Never,
    Always,
    /// Functions start in the interpreter, and their loops get hot within a few passes.
    InLoops,
    Maybe,
}

/// The first is the reference that the others must match.
pub const TIERS: &[(&[&str], Native)] = &[
    (&["--jit", "off"], Native::Never),
    (&["--jit", "eager"], Native::Always),
    (&["--jit-threshold", "1"], Native::Maybe),
    (&["--jit-threshold", "5"], Native::InLoops),
    (&["--jit", "auto"], Native::Maybe),
    (&["--gc-stress", "--jit", "off"], Native::Never),
    (&["--gc-stress", "--jit", "eager"], Native::Always),
];

/// The options of each tier.
pub fn all() -> impl Iterator<Item = &'static [&'static str]> {
    TIERS.iter().map(|&(flags, _)| flags)
}

pub fn without_gc_stress() -> impl Iterator<Item = &'static [&'static str]> {
    all().filter(|flags| !flags.contains(&"--gc-stress"))
}
