//! Finding where a profiled program spends its time, by looking at its shadow stack from another thread.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::{Duration, Instant};

use fourge_bytecode::FuncId;
use fourge_runtime::ShadowStack;
use rustc_hash::FxHashMap;

const INTERVAL: Duration = Duration::from_micros(200);
/// Of a deeper stack, only the outermost calls and the innermost one are kept.
const DEEPEST_STACK: usize = 100;

/// The wall time spent under each stack, which is outermost first. A function that calls itself counts as one frame.
pub type Samples = FxHashMap<Vec<FuncId>, Duration>;

/// Adds to `samples` for as long as `work` runs.
pub(crate) fn sampling<R>(stack: &ShadowStack, samples: &mut Samples, work: impl FnOnce() -> R) -> R {
    // An error leaves the calls that it ended on the stack.
    stack.depth.store(0, Relaxed);
    let finished = AtomicBool::new(false);
    thread::scope(|scope| {
        // Without the thread there are no times, but the counts are still exact.
        let _ = thread::Builder::new().name("fourge-sampler".into()).spawn_scoped(scope, || {
            let mut last = Instant::now();
            while !finished.load(Relaxed) {
                let frames = take_sample(stack);
                let now = Instant::now();
                *samples.entry(frames).or_default() += now - std::mem::replace(&mut last, now);
                thread::sleep(INTERVAL);
            }
        });
        let result = work();
        finished.store(true, Relaxed);
        result
    })
}

fn take_sample(stack: &ShadowStack) -> Vec<FuncId> {
    let mut calls = stack.sample();
    let (innermost, mut frames) = (calls.next_back(), Vec::new());
    for call in calls {
        if frames.len() == DEEPEST_STACK {
            break;
        }
        frames.extend(Some(call).filter(|call| frames.last() != Some(call)));
    }
    frames.extend(innermost.filter(|call| frames.last() != Some(call)));
    frames
}
