//! Compiled functions and the tables that they share.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::{Args, FuncId, Instr, Label, Reg, Span, StrId, Type, Types};

/// All that an engine has compiled. It only grows, so ids stay valid as more modules load.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub types: Types,
    pub functions: Vec<Arc<Function>>,
    pub globals: Vec<Global>,
    pub imports: Vec<Import>,
    pub foreign: Vec<Foreign>,
    pub strings: Vec<Arc<str>>,
    /// The distinct names of map literals.
    pub key_lists: Vec<Vec<StrId>>,
    /// Set before anything is compiled. Only then do functions tell the profiler of their calls.
    pub is_profiled: bool,
}

impl Program {
    #[inline]
    pub fn function(&self, id: FuncId) -> &Function {
        &self.functions[id.index()]
    }
}

/// Starts as zero, the empty string, an empty collection or null.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: String,
    pub ty: Type,
    /// At most one `SetGlobal` of it ever runs.
    pub constant: bool,
}

/// One of the runtime's native functions, at the types that it is called with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Import {
    pub name: &'static str,
    pub params: Vec<Type>,
    pub result: Type,
}

/// A C library's function, or else the host's.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub name: String,
    pub library: Option<PathBuf>,
    pub span: Span,
    /// As the function has them. Registers hold them widened.
    pub params: Vec<Type>,
    pub result: Type,
}

/// Loops are structured: a loop runs from a header to the last jump back to it, two loops are disjoint or nested, and
/// control enters a loop only at its header.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub span: Span,
    /// Made by a front end rather than written by anyone. Stack traces and statistics leave it out.
    pub synthetic: bool,
    pub traits: Traits,
    /// The parameters are the first `param_count` registers.
    pub param_count: usize,
    pub result: Type,
    pub registers: Vec<Type>,
    pub captures: Vec<Type>,
    pub code: Vec<Instr>,
    /// Where each instruction's run-time error is reported.
    pub spans: Vec<Span>,
    pub arg_pool: Vec<Reg>,
    pub tables: Vec<JumpTable>,
}

/// What matters of a function only when it is a dynamic value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// Its one parameter receives a list of the arguments.
    pub is_variadic: bool,
    /// Its class is `NativeFunction`.
    pub is_built_in: bool,
}

/// `targets[n]` is where a `Switch` goes for the value `first + n`.
#[derive(Clone, Debug)]
pub struct JumpTable {
    pub first: i64,
    pub targets: Vec<Label>,
}

impl Function {
    #[inline]
    pub fn type_of(&self, reg: Reg) -> Type {
        self.registers[reg.index()]
    }

    pub fn params(&self) -> &[Type] {
        &self.registers[..self.param_count]
    }

    #[inline]
    pub fn args(&self, args: Args) -> &[Reg] {
        &self.arg_pool[args.start as usize..][..args.len as usize]
    }

    /// Everywhere that the instruction at `pc` may jump to.
    pub fn jump_targets(&self, pc: usize) -> impl Iterator<Item = Label> {
        let table = match self.code[pc] {
            Instr::Switch { table, .. } => &self.tables[table.index()].targets[..],
            _ => &[],
        };
        self.code[pc].target().into_iter().chain(table.iter().copied())
    }

    /// The instructions of each loop, in the order of their headers.
    pub fn loops(&self) -> Vec<Range<usize>> {
        let back_edge =
            |(pc, instr): (usize, &Instr)| Some(instr.target()?.index()..pc + 1).filter(|it| !it.is_empty());
        let mut loops: Vec<_> = self.code.iter().enumerate().filter_map(back_edge).collect();
        loops.sort_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
        loops.dedup_by_key(|range| range.start);
        loops
    }
}
