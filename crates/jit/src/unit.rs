//! The pieces of a program that are compiled: functions and loops.

use std::ops::Range;

use fourge_bytecode::FuncId;
use fourge_runtime::Linkage;

/// What is compiled at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Function(FuncId),
    /// Entered at its header from the interpreter, and left for the interpreter again.
    Loop {
        function: FuncId,
        header: u32,
    },
}

impl Unit {
    pub fn function(self) -> FuncId {
        let (Unit::Function(function) | Unit::Loop { function, .. }) = self;
        function
    }

    pub(crate) fn name(self, linkage: &Linkage) -> String {
        let name = &linkage.program.function(self.function()).name;
        if let Unit::Loop { header, .. } = self { format!("{name} (loop at {header})") } else { name.clone() }
    }

    /// Its instructions, in its function.
    pub(crate) fn code(self, linkage: &Linkage) -> Range<usize> {
        let function = linkage.program.function(self.function());
        match self {
            Unit::Function(_) => 0..function.code.len(),
            Unit::Loop { header, .. } => {
                function.loops().into_iter().find(|code| code.start == header as usize).unwrap_or_default()
            }
        }
    }
}
