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

pub struct Tier {
    pub flags: &'static [&'static str],
    pub environment: &'static [(&'static str, &'static str)],
    pub native: Native,
}

/// The first is the reference that the others must match.
pub const TIERS: &[Tier] = &[
    tier(&["--jit", "off"], Native::Never),
    tier(&["--jit", "eager"], Native::Always),
    tier(&["--jit-threshold", "1"], Native::Maybe),
    tier(&["--jit-threshold", "5"], Native::InLoops),
    tier(&["--jit", "auto"], Native::Maybe),
    tier(&["--gc-stress", "--jit", "off"], Native::Never),
    tier(&["--gc-stress", "--jit", "eager"], Native::Always),
    // Dynamic code has guards only once the interpreter has seen it run.
    Tier { environment: &[("FOURGE_GUARD_STRESS", "1")], ..tier(&["--jit-threshold", "2"], Native::Maybe) },
];

/// For scripts with vector loops. The other tiers use the widest that the machine has.
pub const NARROWER_VECTORS: &[Tier] = &[
    Tier { environment: &[("FOURGE_VECTORS", "128")], ..tier(&["--jit", "eager"], Native::Maybe) },
    Tier { environment: &[("FOURGE_VECTORS", "256")], ..tier(&["--jit", "eager"], Native::Maybe) },
];

const fn tier(flags: &'static [&'static str], native: Native) -> Tier {
    Tier { flags, environment: &[], native }
}

/// The options of each tier that options alone select.
pub fn all() -> impl Iterator<Item = &'static [&'static str]> {
    TIERS.iter().filter(|tier| tier.environment.is_empty()).map(|tier| tier.flags)
}

pub fn without_gc_stress() -> impl Iterator<Item = &'static [&'static str]> {
    all().filter(|flags| !flags.contains(&"--gc-stress"))
}
