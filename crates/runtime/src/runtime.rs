//! The state that the interpreter, native code and the native functions share.

use std::ptr::NonNull;
use std::sync::Arc;
use std::time::Instant;

use fourge_bytecode::{FuncId, Instr, Type, TypeKind};

use crate::dynamic::Shapes;
use crate::dynamic::handles::Descriptors;
use crate::dynamic::types::BasicTypes;
use crate::input::TextReader;
use crate::random::Random;
use crate::streams::Output;
use crate::{Alarm, Failed, Fault, Heap, Linkage, Outcome, Pages, Str, Streams};

/// An instruction of a function: one line of a stack trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodePoint {
    pub function: FuncId,
    pub pc: u32,
}

/// Is given an offset in the importing file, and a path. Links the module, and gives the closure that imports it.
pub type ModuleLoader<'a> = dyn FnMut(&mut Runtime, u32, &str) -> Outcome<u64> + 'a;

#[derive(Default)]
pub struct Settings {
    pub gc_stress: bool,
    /// Whether compiled loops look at the alarm on every pass.
    pub is_interruptible: bool,
    pub memory_limit: Option<usize>,
    pub is_sandboxed: bool,
}

/// Native code holds the addresses of the public fields, so a runtime does not move once it is linked.
#[repr(C)]
pub struct Runtime {
    /// Zero. Native code reads it in place of an object's header where it has no object. In an executable, which has
    /// neither objects nor an alarm, it is the alarm's flag.
    pub blank: u64,
    /// Raised while a fault unwinds.
    pub alarm: Arc<Alarm>,
    /// A function that finds the machine stack below this has overflowed it.
    pub stack_limit: usize,
    /// The free part of the stack that arrays and structs are on.
    pub storage_top: u64,
    pub storage_limit: u64,
    /// Operands and results on their way between native code and its slow paths.
    pub scratch: [u64; Instr::MAX_CONCAT],
    /// The address of the function by which native code leaves for the interpreter.
    pub deopt_handler: usize,
    /// The address of the function by which it calls a closure with a list of any number of arguments.
    pub call_adapter: usize,
    /// While a call runs.
    pub module_loader: Option<NonNull<ModuleLoader<'static>>>,
    pub heap: Heap,
    pub(crate) shapes: Shapes,
    pub linkage: Arc<Linkage>,
    /// The calls that the fault has unwound so far, innermost first.
    pub trace: Vec<CodePoint>,
    fault: Option<Fault>,
    pub(crate) storage_stack: Option<Pages>,
    /// The globals that are arrays or structs.
    pub(crate) static_storage: Vec<Pages>,
    /// Whether it is the memory limit that ends that stack.
    pub(crate) is_storage_rationed: bool,
    pub is_sandboxed: bool,
    pub(crate) characters: usize,
    /// The interpreter's name, the script's, then the script's arguments.
    pub arguments: Vec<String>,
    pub(crate) input: TextReader,
    pub(crate) output: Output,
    /// Whether any C function is linked.
    pub(crate) calls_c: bool,
    /// The strings last passed to one, by their position among the arguments.
    pub(crate) c_strings: Vec<Vec<u8>>,
    pub(crate) basic_types: BasicTypes,
    pub(crate) descriptors: Descriptors,
    /// Empty, and kept for its room.
    pub(crate) spare_text: String,
    pub(crate) random: Option<Random>,
    pub(crate) started: Instant,
}

impl Runtime {
    pub fn new(settings: Settings, streams: Streams) -> Runtime {
        let mut heap = Heap::new(settings.gc_stress, settings.memory_limit);
        Runtime {
            blank: 0,
            alarm: Arc::default(),
            stack_limit: 0,
            storage_top: 0,
            storage_limit: 0,
            storage_stack: None,
            static_storage: Vec::new(),
            is_storage_rationed: false,
            is_sandboxed: settings.is_sandboxed,
            deopt_handler: 0,
            call_adapter: 0,
            module_loader: None,
            shapes: Shapes::default(),
            scratch: [0; Instr::MAX_CONCAT],
            characters: Str::character_table(&mut heap),
            heap,
            linkage: Arc::new(Linkage::empty(settings.is_interruptible)),
            trace: Vec::new(),
            fault: None,
            arguments: Vec::new(),
            input: TextReader::new(streams.input),
            output: Output::new(streams.output, streams.error, streams.flush_each_line),
            calls_c: false,
            c_strings: Vec::new(),
            basic_types: BasicTypes::default(),
            descriptors: Descriptors::default(),
            spare_text: String::new(),
            random: None,
            started: Instant::now(),
        }
    }

    /// Starts to unwind. If there already is a fault, that one is kept.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, fault: Fault) -> Failed {
        self.alarm.raise();
        self.fault.get_or_insert(fault);
        Failed(())
    }

    /// Fails with a native function's own message.
    #[cold]
    pub fn complain(&mut self, message: impl Into<String>) -> Failed {
        self.fail(Fault::Other(message.into()))
    }

    #[cold]
    #[inline(never)]
    pub fn fail_null(&mut self, ty: Type) -> Failed {
        let types = &self.linkage.program.types;
        self.fail(match types.kind(ty) {
            TypeKind::Func { .. } => Fault::NullFunction,
            _ => Fault::NullRecord { class: types.name(ty) },
        })
    }

    /// What native code or a native function gave, unless it failed or the program has been interrupted.
    #[inline(always)]
    pub fn outcome<T>(&self, result: T) -> Outcome<T> {
        if self.alarm.is_raised() { Err(Failed(())) } else { Ok(result) }
    }

    /// Whether the program has raised a fault of its own, which an interruption is not.
    pub fn has_fault(&self) -> bool {
        self.fault.is_some()
    }

    /// Comes before whatever reaches files or the environment. `action` follows the word "cannot".
    pub(crate) fn leave_sandbox(&mut self, action: &str) -> Outcome<()> {
        if self.is_sandboxed { Err(self.complain(format!("cannot {action} in the sandbox"))) } else { Ok(()) }
    }

    /// Comes before a native function fills a temporary buffer. It may collect.
    #[inline]
    pub(crate) fn make_room_for(&mut self, bytes: usize) -> Outcome<()> {
        if self.heap.make_room_for(bytes) { Ok(()) } else { Err(self.fail(Fault::OutOfMemory)) }
    }

    /// Between calls, drops an interruption that came while none was running.
    #[inline]
    pub fn forget_interruption(&mut self) {
        self.alarm.lower();
    }

    /// Ends the unwinding, and leaves the runtime ready for another call.
    pub fn take_fault(&mut self) -> Option<(Fault, Vec<CodePoint>)> {
        // An interruption that nothing has unwound for came too late to matter.
        let interruption = self.alarm.lower().filter(|_| !self.trace.is_empty());
        Some((self.fault.take().or(interruption)?, std::mem::take(&mut self.trace)))
    }

    /// The address of an object with this header. The caller initialises the rest before anything else is allocated.
    #[inline(always)]
    pub fn allocate(&mut self, size: usize, header: u64) -> Outcome<usize> {
        self.heap.allocate(size, header).ok_or_else(|| self.fail(Fault::OutOfMemory))
    }
}

#[cfg(test)]
impl Runtime {
    /// It is in no call, so it never collects.
    pub(crate) fn for_tests() -> Runtime {
        let input = Box::new(std::io::empty());
        let [output, error] = [(); 2].map(|()| Box::new(std::io::sink()));
        Runtime::new(Settings::default(), Streams { input, output, error, flush_each_line: false })
    }
}
