//! The ways to run a program, and what each must have in common with the interpreter.

use std::fmt;

use crate::grammar::Random;
use crate::program::{Program, Run};

/// Turns a hang into an error with a position.
const TIME_LIMIT: &str = "--timeout=60";
const GC_STRESS: &str = "--gc-stress";
/// The main loop of every grammar makes more passes than this.
const SURELY_REACHED_THRESHOLD: usize = 8;

/// A statistic of memory may be this many times the interpreter's, and the allowance more.
const MEMORY_FACTOR: u64 = 3;
/// For the compiler's own code and data.
const RESIDENT_ALLOWANCE: u64 = 96 << 20;
/// For collections that come at other moments.
const HEAP_ALLOWANCE: u64 = 8 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Tier {
    Eager,
    Threshold(usize),
    /// The default mode, which compiles on another thread.
    Background,
    Executable,
}

#[derive(Clone)]
pub struct Way {
    tier: Tier,
    options: Vec<String>,
    environment: Vec<(&'static str, String)>,
}

/// Shrinking keeps to one of these, so that it does not stray to another fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Symptom {
    /// The generator's fault.
    InvalidProgram,
    Crash,
    /// The program compared a result with a model of its own. That finds what is wrong in every tier alike.
    FailedSelfCheck,
    Difference,
    CompileFailure,
    NothingCompiled,
    Memory,
}

pub struct Fault {
    pub symptom: Symptom,
    pub report: String,
}

impl Way {
    pub fn new(tier: Tier) -> Way {
        let options = match tier {
            Tier::Eager => vec!["--jit=eager".into()],
            Tier::Threshold(threshold) => vec![format!("--jit-threshold={threshold}")],
            Tier::Background | Tier::Executable => Vec::new(),
        };
        Way { tier, options, environment: Vec::new() }
    }

    /// The ways in which the program waits for the compiler, so that a short run is enough.
    pub fn synchronous(random: &mut Random) -> Vec<Way> {
        let mut late = Way::new(Tier::Threshold(1 + random.below(30)));
        // A time limit changes the code of loops, so most runs have none.
        late.options.extend((random.below(4) == 0).then(|| TIME_LIMIT.into()));
        let mut collecting = Way::new(Tier::Threshold(1 + random.below(SURELY_REACHED_THRESHOLD)));
        collecting.options.push(GC_STRESS.into());

        let mut ways = vec![Way::new(Tier::Eager), late, collecting];
        let stressed = random.below(ways.len());
        ways[stressed].environment.push(("FOURGE_GUARD_STRESS", (1 + random.below(1_000_000)).to_string()));
        // Few programs are large enough to be given less effort unasked.
        if let Some(&effort) = ["frugal", "least"].get(random.below(8)) {
            let spared = random.below(ways.len());
            ways[spared].environment.push(("FOURGE_EFFORT", effort.into()));
        }
        ways
    }

    /// One way for each width of vector that this machine has. Loops are entered both at their starts and midway.
    pub fn at_every_width(random: &mut Random) -> Vec<Way> {
        let way = |width: &str| {
            let mut way = Way::new(Tier::Threshold(1 + random.below(SURELY_REACHED_THRESHOLD)));
            way.environment.push(("FOURGE_VECTORS", width.into()));
            way.options.extend((random.below(4) == 0).then(|| TIME_LIMIT.into()));
            way
        };
        let mut ways: Vec<Way> = vector_widths().map(way).collect();
        let stressed = random.below(ways.len());
        ways[stressed].environment.push(("FOURGE_GUARD_STRESS", "1".into()));
        ways
    }

    pub fn stresses_guards(&self) -> bool {
        self.environment.iter().any(|(name, _)| *name == "FOURGE_GUARD_STRESS")
    }

    pub fn skipping(&self, pass: &str) -> Way {
        let mut way = self.clone();
        way.environment.push(("FOURGE_SKIP_PASSES", pass.into()));
        way
    }

    /// Runs the program, and holds the run to the interpreted one.
    pub fn check(&self, program: &Program, expected: &Run) -> Result<Run, Fault> {
        let actual = match self.tier {
            Tier::Executable => program.run_built(&self.environment),
            _ => program.run(&self.options, &self.environment),
        };
        let fault = |symptom, what: &str| Err(Fault { symptom, report: format!("{self}: {what}") });
        if let Some(difference) = difference(expected, &actual) {
            return fault(Symptom::Difference, &difference);
        }
        if actual.statistic("compile_failures") > Some(0) {
            return fault(Symptom::CompileFailure, "native compilation failed; `--trace-jit` says why");
        }
        if self.must_compile(expected) && actual.statistic("functions_compiled").unwrap_or(0) == 0 {
            return fault(Symptom::NothingCompiled, "no native code ran");
        }
        // Collector stress makes the interpreter's heap far larger too, so the two runs cannot be compared.
        let is_comparable = !self.options.iter().any(|option| option == GC_STRESS);
        match excess_memory(expected, &actual).filter(|_| is_comparable) {
            Some(excess) => fault(Symptom::Memory, &excess),
            None => Ok(actual),
        }
    }

    fn must_compile(&self, expected: &Run) -> bool {
        match self.tier {
            Tier::Eager => true,
            Tier::Threshold(threshold) => threshold <= SURELY_REACHED_THRESHOLD && expected.status.success(),
            Tier::Background | Tier::Executable => false,
        }
    }
}

fn vector_widths<'a>() -> impl Iterator<Item = &'a str> {
    let count = cfg_select! {
        target_arch = "x86_64" => {
            1 + usize::from(is_x86_feature_detected!("avx2")) + usize::from(is_x86_feature_detected!("avx512vl"))
        }
        _ => 1,
    };
    ["128", "256", "512"].into_iter().take(count)
}

/// As a shell's command.
impl fmt::Display for Way {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.environment.iter().try_for_each(|(name, value)| write!(out, "{name}={value} "))?;
        write!(out, "FOURGE_VERIFY=1 fourge {}", if self.tier == Tier::Executable { "build" } else { "run" })?;
        self.options.iter().try_for_each(|option| write!(out, " {option}"))
    }
}

/// The run that all others must match.
pub fn interpret(program: &Program) -> Result<Run, Fault> {
    let run = program.run(&["--jit=off".into(), TIME_LIMIT.into()], &[]);
    let says = |words| run.stderr.lines().next().is_some_and(|title| title.contains(words));
    let symptom = match run.status.code() {
        Some(65) => Symptom::InvalidProgram,
        // In Noja, a module that does not compile is a run-time error.
        Some(70) if says("time limit") || says("import") => Symptom::InvalidProgram,
        Some(0 | 70) if run.stdout.contains("SELF-CHECK FAILED") => Symptom::FailedSelfCheck,
        Some(0 | 70) => return Ok(run),
        _ => Symptom::Crash,
    };
    let what = if symptom == Symptom::FailedSelfCheck { "the program's check of itself failed" } else { &run.stderr };
    Err(Fault { symptom, report: format!("fourge run --jit=off: {}\n{what}", run.status) })
}

fn difference(expected: &Run, actual: &Run) -> Option<String> {
    if (expected.status, &expected.stderr) != (actual.status, &actual.stderr) {
        let ending = |run: &Run| format!("{}\n{}", run.status, run.stderr);
        return Some(format!("{}\ninterpreted: {}", ending(actual), ending(expected)));
    }
    let lines = |text| str::split(text, '\n').map(Some).chain([None]);
    let (number, (actual, expected)) =
        (1..).zip(lines(&actual.stdout).zip(lines(&expected.stdout))).find(|(_, (left, right))| left != right)?;
    let missing = "(nothing)";
    Some(format!("line {number} is\n{}\ninterpreted:\n{}", actual.unwrap_or(missing), expected.unwrap_or(missing)))
}

fn excess_memory(expected: &Run, actual: &Run) -> Option<String> {
    let heap = |run: &Run| run.statistic("peak_heap_bytes").unwrap_or(0);
    let peaks = [
        ("resident memory", expected.peak_resident_bytes, actual.peak_resident_bytes, RESIDENT_ALLOWANCE),
        ("the heap", heap(expected), heap(actual), HEAP_ALLOWANCE),
    ];
    peaks.into_iter().find_map(|(what, expected, actual, allowance)| {
        (actual > MEMORY_FACTOR * expected + allowance)
            .then(|| format!("{what} reached {} KiB; interpreted, {} KiB", actual >> 10, expected >> 10))
    })
}
