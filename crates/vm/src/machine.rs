//! All the state of a running program.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::Ordering::Relaxed;

use fourge_bytecode::Reg;
use fourge_jit::DeoptHandler;
use fourge_runtime::{Callee, CodePoint, Pages, Runtime, Settings, Streams};

use crate::Config;
use crate::deopt::deoptimise;
use crate::interpreter::{FRAME_HEADER, Op, Threaded};
use crate::tiers::{Tier, Tiers};

const REGISTER_STACK_SIZE: usize = 256 << 20;

#[derive(Clone, Copy)]
pub(crate) struct CompiledLoop {
    header: *const Op,
    /// Of the loop's function.
    pub first_op: *const Op,
    pub code: usize,
    pub frame_size: usize,
}

/// The runtime comes first, so a pointer to it is a pointer to the machine.
#[repr(C)]
pub(crate) struct Machine {
    pub runtime: Runtime,
    /// A frame that starts above this has overflowed. The largest possible frame fits after it.
    pub register_limit: usize,
    /// The instruction and frame at which the interpreter's outer loop is to go on.
    pub suspended: Option<(*const Op, *mut u64)>,
    pub tiers: Tiers,
    /// The functions that have been interpreted, by the address of their code.
    threaded: BTreeMap<usize, Threaded>,
    /// Those entered lately, by the address of their header. A short inner loop is entered very often.
    compiled_loops: [Option<CompiledLoop>; 32],
    pub registers: Pages,
}

impl Machine {
    pub fn new(mut config: Config, streams: Streams) -> io::Result<Machine> {
        let registers = Pages::map(REGISTER_STACK_SIZE)?;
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
        runtime.heap.registers = registers.start()..registers.start() + FRAME_HEADER;
        Ok(Machine {
            runtime,
            register_limit: registers.end() - 2 * (Reg::LIMIT * 8 + FRAME_HEADER),
            suspended: None,
            tiers: Tiers::new(config),
            threaded: BTreeMap::new(),
            compiled_loops: [None; 32],
            registers,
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
            self.threaded.insert(threaded.start() as usize, threaded);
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
        let CodePoint { function, pc } = self.locate(header).expect("a loop is in some function");
        match self.tiers.review_loop(&self.runtime.linkage, function, pc) {
            Tier::Interpreter(countdown) => Err(countdown),
            Tier::Native(code) => {
                let frame_size = self.runtime.linkage.program.function(function).registers.len() * 8 + FRAME_HEADER;
                Ok(CompiledLoop { header, first_op: header.wrapping_sub(pc as usize), code, frame_size })
            }
        }
    }

    pub fn forget_compiled_loops(&mut self) {
        self.compiled_loops.fill(None);
    }

    /// The instruction that `op` was made from. `None` for the stand-in caller of the interpreter's first frame.
    pub fn locate(&self, op: *const Op) -> Option<CodePoint> {
        self.threaded.range(..=op as usize).next_back()?.1.locate(op)
    }
}
