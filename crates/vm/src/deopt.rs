//! Taking over from compiled code whose guard has failed.

use fourge_bytecode::{Instr, Reg};
use fourge_jit::{DeoptExit, Unit};

use crate::machine::Machine;
use crate::{bridge, interpreter};

/// Interprets the rest of each inlined call, from the innermost out, and then the rest of the unit's own function. A
/// compiled loop's frame is the interpreter's already, so that one is only brought up to date.
///
/// # Safety
/// As for [`fourge_jit::DeoptHandler`].
pub(crate) unsafe extern "C" fn deoptimise(runtime: u64, exit: &DeoptExit, mut values: *const u64) -> u64 {
    let machine = runtime as *mut Machine;
    // SAFETY: the runtime is the start of its machine, and `values` has what the exit's frames say that it has.
    unsafe {
        let linkage = (*machine).runtime.linkage.clone();
        (*machine).tiers.deoptimised(&linkage, exit);
        (*machine).forget_compiled_loops();
        let mut result = None;
        for (depth, shape) in exit.frames.iter().enumerate() {
            let (context, words) = (values.read(), std::slice::from_raw_parts(values.add(1), shape.registers.len()));
            values = values.add(shape.word_count());
            let array = values.sub(1).read() as *const u64;
            let in_memory = shape.in_memory.iter().flat_map(|it| it.iter()).map(|&reg| (reg, *array.add(reg.index())));
            let (function, pc) = (shape.point.function, shape.point.pc as usize);
            let returned: Option<(Reg, u64)> = match linkage.program.function(function).code[pc] {
                Instr::Call { dst, .. } | Instr::CallValue { dst, .. } | Instr::CallDynamic { dst, .. } => {
                    result.map(|value| (dst, value))
                }
                _ => None,
            };
            let pc = pc + usize::from(returned.is_some());
            let registers = shape.registers.iter().copied().zip(words.iter().copied()).chain(in_memory).chain(returned);
            let registers = registers.map(|(reg, value)| (reg.index(), value));

            if depth + 1 == exit.frames.len() && matches!(exit.unit, Unit::Loop { .. }) {
                registers.for_each(|(index, value)| (context as *mut u64).add(index).write(value));
                return pc as u64;
            }
            let code = (*machine).threaded_code(&linkage.callees[function.index()]);
            result = Some(bridge::in_gap(machine, || interpreter::run(machine, code.add(pc), context, registers)));
            if (*machine).runtime.outcome(()).is_err() {
                (*machine).runtime.trace.extend(exit.frames[depth + 1..].iter().map(|caller| caller.point));
                break;
            }
        }
        result.unwrap_or_default()
    }
}
