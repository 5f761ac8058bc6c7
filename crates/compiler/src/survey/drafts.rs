//! An escape analysis for the locals whose strings are changed a character at a time.
//!
//! Such a local holds a draft, which the runtime changes in place. That is sound while nothing else refers to it, so
//! each read of the local is classed by what its reader does with the string. A function that is called directly does
//! as much as the most that any read of its parameter does.

use fourge_ir::{Builtin, Expr, ExprKind, LocalId, Type};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a reader does with a string. Each allows all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// Takes its length, a character or a slice.
    Index,
    /// Looks at its bytes, and is then done with it.
    Inspect,
    /// Anything else. The string may outlive the read.
    Keep,
}

/// A function's number, and one of its locals.
type Local = (usize, LocalId);

#[derive(Clone, Copy)]
enum Reader {
    Operation(Access),
    Parameter(Local),
}

/// What the new functions do with their locals of type `Str`.
#[derive(Default)]
pub struct StringUses {
    /// Those that a character is stored in. Most programs have none.
    edited: FxHashSet<Local>,
    /// Those that are assigned to or captured.
    kept: Vec<Local>,
    reads: Vec<(*const Expr, Local)>,
    /// For the reads that may do less than keep the string.
    readers: Vec<(*const Expr, Reader)>,
}

impl StringUses {
    pub fn read(&mut self, read: &Expr, local: Local) {
        self.reads.push((read, local));
    }

    pub fn keep(&mut self, local: Local) {
        self.kept.push(local);
    }

    /// Notes what `expr` does with its operands. None of them assigns to a local, so no draft can change between being
    /// read and being used. `first` is the number in the program of the first new function.
    #[inline]
    pub fn lend_operands(&mut self, expr: &Expr, function: usize, first: usize) {
        use Builtin::{EndsWith, Find, Length, StartsWith, StrSlice, StrWith};
        let index = Reader::Operation(Access::Index);
        let inspect = Reader::Operation(Access::Inspect);
        match &expr.kind {
            ExprKind::Index(string, _) => self.lend(string, index),
            ExprKind::Builtin(Length | StrSlice, args) => self.lend(&args[0], index),
            ExprKind::Compare(_, a, b) => [a, b].into_iter().for_each(|side| self.lend(side, inspect)),
            ExprKind::Builtin(Find | StartsWith | EndsWith, args) => {
                args.iter().for_each(|arg| self.lend(arg, inspect))
            }
            ExprKind::Builtin(StrWith, args) if let ExprKind::Local(local) = args[0].kind => {
                self.edited.insert((function, local));
            }
            ExprKind::Call(callee, args) if let Some(callee) = (callee.0 as usize).checked_sub(first) => {
                (0..).zip(args).for_each(|(param, arg)| self.lend(arg, Reader::Parameter((callee, LocalId(param)))));
            }
            _ => {}
        }
    }

    fn lend(&mut self, operand: &Expr, reader: Reader) {
        if operand.ty == Type::STR && matches!(operand.kind, ExprKind::Local(_)) {
            self.readers.push((operand, reader));
        }
    }

    /// The access of each read of a local that may hold a draft.
    pub fn into_draft_reads(self) -> FxHashMap<*const Expr, Access> {
        if self.edited.is_empty() {
            return FxHashMap::default();
        }
        let readers = FxHashMap::from_iter(self.readers);
        let reader_of = |read| readers.get(&read).copied().unwrap_or(Reader::Operation(Access::Keep));

        // What is done with a parameter spreads to the locals that are passed to it.
        let mut unvisited: Vec<_> = self.kept.into_iter().map(|local| (local, Access::Keep)).collect();
        let mut passed_to = FxHashMap::<Local, Vec<Local>>::default();
        for &(read, local) in &self.reads {
            match reader_of(read) {
                Reader::Operation(access) => unvisited.push((local, access)),
                Reader::Parameter(param) => passed_to.entry(param).or_default().push(local),
            }
        }
        let mut most = FxHashMap::default();
        while let Some((local, access)) = unvisited.pop() {
            if Some(&access) > most.get(&local) {
                most.insert(local, access);
                unvisited.extend(passed_to.get(&local).into_iter().flatten().map(|&argument| (argument, access)));
            }
        }

        let access_of = |read| match reader_of(read) {
            Reader::Operation(access) => access,
            Reader::Parameter(param) => most.get(&param).copied().unwrap_or(Access::Index),
        };
        let of_drafts = self.reads.into_iter().filter(|(_, local)| self.edited.contains(local));
        of_drafts.map(|(read, _)| (read, access_of(read))).collect()
    }
}
