//! All the state of a running program.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::Ordering::Relaxed;

use fourge_bytecode::Reg;
use fourge_runtime::{Callee, CodePoint, Pages, Runtime, Settings, Streams};

use crate::Config;
use crate::interpreter::{FRAME_HEADER, Op, Threaded};
use crate::tiers::{Tier, Tiers};

const REGISTER_STACK_SIZE: usize = 256 << 20;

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
    _registers: Pages,
}

impl Machine {
    pub fn new(mut config: Config, streams: Streams) -> io::Result<Machine> {
        let registers = Pages::map(REGISTER_STACK_SIZE)?;
        let settings = Settings { gc_stress: config.gc_stress, arguments: std::mem::take(&mut config.arguments) };
        let mut runtime = Runtime::new(settings, streams);
        runtime.heap.registers = registers.start()..registers.start() + FRAME_HEADER;
        Ok(Machine {
            runtime,
            register_limit: registers.end() - 2 * (Reg::LIMIT * 8 + FRAME_HEADER),
            suspended: None,
            tiers: Tiers::new(config),
            threaded: BTreeMap::new(),
            _registers: registers,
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
        if matches!(tier, Tier::Interpreter(_)) && callee.threaded.load(Relaxed) == 0 {
            let threaded = Threaded::new(&self.runtime.linkage, callee);
            callee.threaded.store(threaded.start() as usize, Relaxed);
            self.threaded.insert(threaded.start() as usize, threaded);
        }
        tier
    }

    /// The instruction that `op` was made from. `None` for the stand-in caller of the interpreter's first frame.
    pub fn locate(&self, op: *const Op) -> Option<CodePoint> {
        self.threaded.range(..=op as usize).next_back()?.1.locate(op)
    }
}
