//! Trying the program of one seed in every way, and explaining a failure.

use std::path::Path;
use std::time::Duration;

use fourge::internal::JitPass;

use crate::grammar::{Grammars, Random, Tree};
use crate::program::{Program, Run, with_rounds};
use crate::shrink::shrink;
use crate::tiers::{Fault, Symptom, Tier, Way, interpret};

/// Linking takes ten times as long as all the rest.
const BUILT_EVERY: u64 = 20;
const LONG_RUN_EVERY: u64 = 16;
const LONG_ROUNDS: [u32; 6] = [4, 16, 64, 256, 1024, 4096];
/// What a long run should take beyond a short one, for the compiler thread to deliver while much is still to do.
const LONG_ENOUGH: Duration = Duration::from_millis(30);

#[derive(Clone, Copy)]
pub struct Language<'a> {
    pub fourge: &'a Path,
    pub grammars: &'a Grammars,
    pub extension: &'a str,
    /// Whether to leave out the ways that have no guard stress, so as to try more programs in the time.
    pub is_stressed_only: bool,
}

/// What happened to a program on which all ways agreed.
pub struct Agreement {
    pub failed_at_run_time: bool,
    pub deoptimised: bool,
    pub vectorised: bool,
    /// Whether the background compiler's code was swapped in, if the program had a long run.
    pub swapped_in: Option<bool>,
}

/// A fault, and how to meet it again.
struct Failure {
    fault: Fault,
    rounds: u32,
    /// `None` if the interpreter has it.
    way: Option<Way>,
}

/// A program of some length, with its interpreted run.
struct Reference<'a> {
    program: Program<'a>,
    rounds: u32,
    run: Run,
}

impl Reference<'_> {
    fn check(&self, way: &Way) -> Result<Run, Box<Failure>> {
        let failure = |fault| Box::new(Failure { fault, rounds: self.rounds, way: Some(way.clone()) });
        way.check(&self.program, &self.run).map_err(failure)
    }
}

impl<'a> Language<'a> {
    pub fn makes_array_loops(self) -> bool {
        self.extension.starts_with("arrays.")
    }

    pub fn try_seed(self, seed: u64) -> Result<Agreement, String> {
        let mut random = Random(seed.wrapping_mul(0x2545_f491_4f6c_dd1d));
        let tree = self.grammars.program(self.extension, &mut random);
        let mut ways =
            if self.makes_array_loops() { Way::at_every_width(&mut random) } else { Way::synchronous(&mut random) };
        if self.extension.ends_with("fur") && seed.is_multiple_of(BUILT_EVERY) {
            ways.push(Way::new(Tier::Executable));
        }
        ways.retain(|way| way.stresses_guards() || !self.is_stressed_only);
        self.try_source(&tree.text(), &ways, seed.is_multiple_of(LONG_RUN_EVERY) && !self.is_stressed_only)
            .map_err(|failure| format!("seed {seed}:\n{}", self.explain(tree, *failure)))
    }

    fn try_source(self, source: &str, ways: &[Way], runs_long: bool) -> Result<Agreement, Box<Failure>> {
        let short = self.reference(source, 1)?;
        let mut deoptimised = false;
        let mut vectorised = false;
        for way in ways {
            let run = short.check(way)?;
            deoptimised |= run.statistic("deoptimizations") > Some(0);
            vectorised |= run.statistic("vector_loops") > Some(0);
        }
        let swapped_in = runs_long.then(|| self.try_in_background(source, &short.run)).transpose()?;
        Ok(Agreement { failed_at_run_time: !short.run.status.success(), deoptimised, vectorised, swapped_in })
    }

    /// Lengthens the program until the default mode swaps native code in, and says whether it did.
    fn try_in_background(self, source: &str, short: &Run) -> Result<bool, Box<Failure>> {
        for rounds in LONG_ROUNDS {
            let long = self.reference(source, rounds)?;
            let is_worth_trying =
                long.run.processor_time > short.processor_time + LONG_ENOUGH || Some(&rounds) == LONG_ROUNDS.last();
            if is_worth_trying && long.check(&Way::new(Tier::Background))?.statistic("functions_compiled") > Some(0) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn reference(self, source: &str, rounds: u32) -> Result<Reference<'a>, Box<Failure>> {
        let program = Program::new(self.fourge, self.extension, source, rounds);
        let run = interpret(&program).map_err(|fault| Box::new(Failure { fault, rounds, way: None }))?;
        Ok(Reference { program, rounds, run })
    }

    /// Gives the smallest program with the same symptom, what is wrong with it, and the passes that may be to blame.
    fn explain(self, tree: Tree<'a>, Failure { mut fault, rounds, way }: Failure) -> String {
        if fault.symptom == Symptom::InvalidProgram {
            return format!("the grammar made no valid program: {}", fault.report);
        }
        let fault_of = |source: &str, way: Option<&Way>| {
            let checked = self.reference(source, rounds).and_then(|it| way.map(|way| it.check(way)).transpose());
            checked.err().map(|failure| failure.fault)
        };
        let small = shrink(self.grammars, tree, |source| {
            let same = fault_of(source, way.as_ref()).filter(|other| other.symptom == fault.symptom);
            same.map(|same| fault = same).is_some()
        });
        let blame = way.map_or(String::new(), |way| {
            if fault_of(&small, Some(&way)).is_none() {
                return "It does not fail every time.".into();
            }
            let passes = JitPass::ALL.iter().map(|pass| pass.name());
            let cures: Vec<_> = passes.filter(|pass| fault_of(&small, Some(&way.skipping(pass))).is_none()).collect();
            match cures[..] {
                [] => "Skipping no single pass makes it go away.".into(),
                _ => format!("It goes away with FOURGE_SKIP_PASSES={}", cures.join(", or ")),
            }
        });
        format!("{}\n\n{}\n{blame}", with_rounds(&small, rounds), fault.report)
    }
}
