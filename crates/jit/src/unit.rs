//! The pieces of a program that are compiled: functions and loops.

use fourge_bytecode::FuncId;
use fourge_runtime::Linkage;

/// In instructions. Compile time grows faster than the code, and code this long is data or runs once.
pub const LARGEST_UNIT: usize = 40_000;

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

    pub(crate) fn size(self, linkage: &Linkage) -> usize {
        let function = linkage.program.function(self.function());
        match self {
            Unit::Function(_) => function.code.len(),
            Unit::Loop { header, .. } => {
                function.loops().iter().find(|code| code.start == header as usize).map_or(0, |code| code.len())
            }
        }
    }
}
