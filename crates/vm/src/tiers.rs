//! Deciding what to compile and when, and swapping the result in.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use fourge_bytecode::FuncId;
use fourge_jit::{CompileError, DeoptExit, Jit, Options, Unit};
use fourge_runtime::Linkage;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::background::{Background, Finished};
use crate::config::TierObserver;
use crate::outcome::TierEvent;
use crate::{Config, JitMode, Stats, TierChange, bridge};

/// Calls or loop passes. Some microseconds of interpreting, against a millisecond of compiling on another core.
const DEFAULT_THRESHOLD: u64 = 1000;
const CALLS_AFTER_HOT_LOOP: u64 = 4;
/// A script that ends sooner would lose more to starting the compiler than it could gain.
const COMPILER_DELAY: Duration = Duration::from_millis(2);
/// The calls or passes between two looks at whether the compiler has finished.
const POLLING_PERIOD: i32 = 200;
/// The most calls or passes between two reviews.
const LONGEST_PERIOD: i32 = 10_000;
/// The same for a program that can be interrupted, which a review notices. A pass may compare very long strings.
const LONGEST_ATTENTIVE_PERIOD: i32 = 100;

#[derive(Clone, Copy)]
pub(crate) enum Tier {
    /// With the number of calls or passes until the next review.
    Interpreter(i32),
    /// With the address of the code.
    Native(usize),
}

#[derive(Clone, Copy, Default)]
enum Progress {
    #[default]
    Counting,
    Queued,
    Compiled(usize),
    /// A compiled loop that has run.
    Entered(usize),
    Abandoned,
}

#[derive(Default)]
struct UnitState {
    /// Calls or passes, with those that the current countdown allows.
    count: u64,
    progress: Progress,
}

pub(crate) struct Tiers {
    pub stats: Stats,
    pub options: Options,
    mode: JitMode,
    longest_period: i32,
    threshold: Option<u32>,
    units: FxHashMap<Unit, UnitState>,
    functions_with_code: FxHashSet<FuncId>,
    /// Compiles while the program waits.
    foreground: Jit,
    background: Option<Background>,
    observer: Option<TierObserver>,
    started: Instant,
}

impl Tiers {
    pub fn new(config: Config) -> Tiers {
        Tiers {
            stats: Stats::default(),
            mode: config.jit,
            longest_period: if config.is_interruptible { LONGEST_ATTENTIVE_PERIOD } else { LONGEST_PERIOD },
            threshold: config.jit_threshold,
            units: FxHashMap::default(),
            functions_with_code: FxHashSet::default(),
            foreground: Jit::new(config.jit_options.clone()),
            options: config.jit_options,
            background: None,
            observer: config.on_tier_change,
            started: Instant::now(),
        }
    }

    /// For a call whose countdown has run out.
    pub fn review_call(&mut self, linkage: &Arc<Linkage>, function: FuncId) -> Tier {
        let unit = Unit::Function(function);
        let threshold = match (self.mode, self.threshold) {
            // Start-up code runs once, and what it calls should be compiled in its own right rather than inlined.
            _ if linkage.program.function(function).synthetic => DEFAULT_THRESHOLD,
            (JitMode::Eager, _) => 0,
            (_, threshold) => threshold.map_or(DEFAULT_THRESHOLD, u64::from),
        };
        match self.review(linkage, unit, threshold) {
            // The call that makes a function hot is the last that is interpreted.
            Tier::Native(_) if self.units[&unit].count == threshold && self.is_synchronous() => Tier::Interpreter(0),
            tier => tier,
        }
    }

    /// For a jump back to `header` whose countdown has run out.
    pub fn review_loop(&mut self, linkage: &Arc<Linkage>, function: FuncId, header: u32) -> Tier {
        let unit = Unit::Loop { function, header };
        let tier = self.review(linkage, unit, self.threshold.map_or(DEFAULT_THRESHOLD, u64::from));
        if let Tier::Native(code) = tier
            && let Progress::Compiled(_) = std::mem::replace(&mut self.state(unit).progress, Progress::Entered(code))
        {
            self.report(linkage, unit, || TierEvent::Entered);
            self.hasten(linkage, function);
        }
        tier
    }

    /// A function with a hot loop is hot after a few more calls. As a whole, it shows the compiler what the loop's
    /// closures and records are.
    fn hasten(&mut self, linkage: &Linkage, function: FuncId) {
        let threshold = self.threshold.map_or(DEFAULT_THRESHOLD, u64::from);
        let countdown = &linkage.callees[function.index()].countdown;
        let state = self.state(Unit::Function(function));
        let calls_left = threshold.saturating_sub(state.count) + countdown.load(Relaxed).max(0) as u64;
        if matches!(state.progress, Progress::Counting) && calls_left > CALLS_AFTER_HOT_LOOP {
            state.count = threshold.saturating_sub(CALLS_AFTER_HOT_LOOP);
            countdown.store(0, Relaxed);
        }
    }

    /// Takes note of a failed guard. The unit goes back to the interpreter, which sees what is now true of it, until
    /// it is hot again. Calls that are under way go on in the old code, whose guards still protect them.
    pub fn deoptimised(&mut self, linkage: &Linkage, exit: &DeoptExit) {
        self.stats.deoptimizations += 1;
        if exit.forced.is_some() {
            return;
        }
        let point = exit.frames[0].point;
        linkage.callees[point.function.index()].refute(point.pc, exit.failed);
        let state = self.state(exit.unit);
        if matches!(state.progress, Progress::Compiled(code) | Progress::Entered(code) if code == exit.code) {
            *state = UnitState::default();
            if let Unit::Function(function) = exit.unit {
                let callee = &linkage.callees[function.index()];
                callee.entry.store(bridge::interpreter_entry(linkage.program.function(function).result), Relaxed);
                callee.is_native.store(false, Relaxed);
            }
        }
        self.report(linkage, exit.unit, || {
            let function = &linkage.program.function(point.function).name;
            TierEvent::Deoptimised(format!("{} at instruction {} of {function}", exit.failed.failure(), point.pc))
        });
    }

    fn is_synchronous(&self) -> bool {
        self.mode == JitMode::Eager || self.threshold.is_some()
    }

    fn state(&mut self, unit: Unit) -> &mut UnitState {
        self.units.entry(unit).or_default()
    }

    fn review(&mut self, linkage: &Arc<Linkage>, unit: Unit, threshold: u64) -> Tier {
        if self.mode == JitMode::Off {
            return Tier::Interpreter(self.longest_period);
        }
        while let Some(finished) = self.background.as_mut().and_then(Background::poll) {
            self.install(linkage, finished);
        }
        let state = self.units.entry(unit).or_default();
        if let Progress::Counting = state.progress {
            state.count += 1;
            if state.count < threshold {
                let period = (threshold - state.count - 1).min(self.longest_period as u64);
                state.count += period;
                return Tier::Interpreter(period as i32);
            }
            if self.background.is_none() && !self.is_synchronous() && self.started.elapsed() < COMPILER_DELAY {
                return Tier::Interpreter(5 * POLLING_PERIOD);
            }
            self.state(unit).progress = Progress::Queued;
            self.compile(linkage, unit);
        }
        match self.state(unit).progress {
            Progress::Compiled(code) | Progress::Entered(code) => Tier::Native(code),
            Progress::Queued => Tier::Interpreter(POLLING_PERIOD),
            Progress::Counting | Progress::Abandoned => Tier::Interpreter(self.longest_period),
        }
    }

    fn compile(&mut self, linkage: &Arc<Linkage>, unit: Unit) {
        if !self.is_synchronous() && self.background.is_none() {
            self.background = Background::start(self.options.clone()).ok();
        }
        match &mut self.background {
            Some(background) => background.request(linkage.clone(), unit),
            None => {
                let finished = Finished::by(&mut self.foreground, linkage, unit, None);
                self.install(linkage, finished);
            }
        }
    }

    fn install(&mut self, linkage: &Linkage, Finished { unit, code, took }: Finished) {
        self.stats.compile_time += took;
        let code = match code {
            Ok(code) => code,
            Err(CompileError::Cancelled) => return self.state(unit).progress = Progress::Counting,
            Err(error) => {
                self.stats.compile_failures += u64::from(matches!(error, CompileError::Failed(_)));
                self.state(unit).progress = Progress::Abandoned;
                return self.report(linkage, unit, || TierEvent::NotCompiled(error.to_string()));
            }
        };
        self.state(unit).progress = Progress::Compiled(code.address);
        if let Unit::Function(function) = unit {
            let callee = &linkage.callees[function.index()];
            callee.entry.store(code.address, Relaxed);
            callee.is_native.store(true, Relaxed);
            callee.countdown.store(0, Relaxed);
        }
        let written = |function: &FuncId| !linkage.program.function(*function).synthetic;
        self.functions_with_code.extend(code.inlined.iter().copied().chain([unit.function()]).filter(written));
        self.stats.vector_loops += code.vector_loops.len() as u64;
        self.stats.functions_compiled = self.functions_with_code.len() as u64;
        self.report(linkage, unit, || {
            let inlined = code.inlined.iter().map(|&id| linkage.program.function(id).name.clone()).collect();
            TierEvent::Compiled {
                took,
                code_size: code.size,
                inlined,
                inlined_ids: code.inlined,
                vector_loops: code.vector_loops,
            }
        });
    }

    fn report(&mut self, linkage: &Linkage, unit: Unit, event: impl FnOnce() -> TierEvent) {
        if let Some(observer) = &mut self.observer {
            let function = linkage.program.function(unit.function()).name.clone();
            let loop_header = if let Unit::Loop { header, .. } = unit { Some(header) } else { None };
            observer(&TierChange {
                at: self.started.elapsed(),
                function,
                function_id: unit.function(),
                loop_header,
                event: event(),
            });
        }
    }

    /// Nothing reads the heap on the compiler's thread once this returns. What is still hot will be asked for again.
    pub fn cancel_compiling(&self) {
        self.background.iter().for_each(Background::cancel);
    }

    /// Ends the compiler's thread, which frees its code.
    pub fn stop_compiling(&mut self) {
        if let Some(background) = self.background.take() {
            background.stop();
        }
    }
}
