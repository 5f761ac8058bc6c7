//! All the state of a running program.

use std::io;
use std::sync::atomic::Ordering::Relaxed;

use fourge_jit::DeoptHandler;
use fourge_runtime::{Callee, CodePoint, Runtime, Settings, Streams};

use crate::Config;
use crate::deopt::deoptimise;
use crate::interpreter::{CallStack, Op, Threaded};
use crate::native_call::Arguments;
use crate::tiers::{Tier, Tiers};

#[derive(Clone, Copy)]
pub(crate) struct CompiledLoop {
    header: *const Op,
    /// Of the loop's function.
    pub first_op: *const Op,
    /// Where the frame waits meanwhile.
    pub waiting_op: *const Op,
    pub code: usize,
}

/// The runtime comes first, so a pointer to it is a pointer to the machine.
#[repr(C)]
pub(crate) struct Machine {
    pub runtime: Runtime,
    pub stack: CallStack,
    /// The instruction and frame at which the interpreter's outer loop is to go on.
    pub suspended: Option<(*const Op, *mut u64)>,
    /// Those of a call from native code, on their way to the interpreter, where the collector does not look.
    pub incoming: Arguments,
    pub tiers: Tiers,
    /// The loops entered lately, by the address of their header. A short inner loop is entered very often.
    compiled_loops: [Option<CompiledLoop>; 32],
}

impl Machine {
    pub fn new(mut config: Config, streams: Streams) -> io::Result<Machine> {
        config.is_interruptible |= config.time_limit.is_some();
        let settings = Settings {
            is_interruptible: config.is_interruptible,
            memory_limit: config.memory_limit,
            is_sandboxed: config.is_sandboxed,
            gc_stress: config.gc_stress,
        };
        let mut runtime = Runtime::new(settings, streams);
        runtime.deopt_handler = deoptimise as DeoptHandler as usize;
        runtime.call_adapter = crate::bridge::call_adapted as *const () as usize;
        Ok(Machine {
            runtime,
            stack: CallStack::new()?,
            suspended: None,
            incoming: Arguments::default(),
            tiers: Tiers::new(config),
            compiled_loops: [None; 32],
        })
    }

    /// Counts a call, and says where it runs. If that is in the interpreter, the callee has threaded code.
    #[inline]
    pub fn count_call(&mut self, callee: &Callee) -> Tier {
        if callee.is_native.load(Relaxed) {
            return Tier::Native(callee.entry.load(Relaxed));
        }
        let left = callee.countdown.load(Relaxed) - 1;
        let tier = if left >= 0 { Tier::Interpreter(left) } else { self.review_call(callee) };
        if let Tier::Interpreter(countdown) = tier {
            callee.countdown.store(countdown, Relaxed);
        }
        tier
    }

    #[cold]
    fn review_call(&mut self, callee: &Callee) -> Tier {
        let tier = self.tiers.review_call(&self.runtime.linkage, callee.id);
        if let Tier::Interpreter(_) = tier {
            self.threaded_code(callee);
        }
        tier
    }

    pub fn threaded_code(&mut self, callee: &Callee) -> *const Op {
        if callee.threaded.load(Relaxed) == 0 {
            let threaded = Threaded::new(&self.runtime.linkage, callee);
            callee.threaded.store(threaded.start() as usize, Relaxed);
            self.stack.add_function(threaded);
        }
        callee.threaded.load(Relaxed) as *const Op
    }

    /// Counts a pass of the loop that the op jumps back to. Gives its code, or else the passes until the next review.
    #[inline]
    pub fn review_loop(&mut self, header: *const Op) -> Result<CompiledLoop, i32> {
        let slot = header as usize / size_of::<Op>() % self.compiled_loops.len();
        let compiled = match self.compiled_loops[slot] {
            Some(compiled) if compiled.header == header => compiled,
            _ => {
                let compiled = self.look_up_loop(header)?;
                *self.compiled_loops[slot].insert(compiled)
            }
        };
        self.tiers.stats.osr_entries += 1;
        Ok(compiled)
    }

    #[inline(never)]
    fn look_up_loop(&mut self, header: *const Op) -> Result<CompiledLoop, i32> {
        let threaded = self.stack.function_at(header).expect("a loop is in some function");
        let CodePoint { function, pc } = threaded.locate(header);
        match self.tiers.review_loop(&self.runtime.linkage, function, pc) {
            Tier::Interpreter(countdown) => Err(countdown),
            Tier::Native(code) => {
                Ok(CompiledLoop { header, first_op: threaded.start(), waiting_op: threaded.in_compiled_loop(), code })
            }
        }
    }

    pub fn forget_compiled_loops(&mut self) {
        self.compiled_loops.fill(None);
    }
}
