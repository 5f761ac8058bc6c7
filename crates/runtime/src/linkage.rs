//! Where a loaded program's functions, globals and constants are.
//!
//! A linkage never changes: loading more code makes a longer one, and the compiler's thread goes on with the one that
//! it was given. The two share their callees and globals, in which whatever changes is atomic.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64};

use fourge_bytecode::{FuncId, GlobalId, KeysId, Program, Type, TypeKind, dynamic};

use crate::dynamic::Shape;
use crate::storage::Extent;
use crate::{
    Assumption, Binding, Callee, CodePoint, ItemKind, Layout, Native, Outcome, Runtime, ShadowStack, Str, Word,
};

#[derive(Clone, Default)]
pub struct Linkage {
    pub program: Arc<Program>,
    /// The address of the [`Runtime`].
    pub runtime: usize,
    /// The address of its alarm.
    pub alarm: usize,
    /// The address of the number of bytes of output that wait to be flushed.
    pub pending_output: usize,
    pub is_interruptible: bool,
    /// The address of the first one-byte string.
    pub characters: usize,
    /// Whether compiled code has no interpreter to leave for.
    is_ahead_of_time: bool,
    /// If the program is profiled.
    pub shadow_stack: Option<Arc<ShadowStack>>,
    // Each of these is in step with a table of `program`.
    pub callees: Vec<Arc<Callee>>,
    pub globals: Vec<Arc<GlobalCell>>,
    pub natives: Vec<Native>,
    pub foreign: Vec<Binding>,
    pub strings: Vec<u64>,
    pub layouts: Vec<Layout>,
    extents: Vec<Extent>,
    /// The address of each key list's shape.
    shapes: Vec<usize>,
}

impl Linkage {
    pub(crate) fn empty(is_interruptible: bool) -> Linkage {
        Linkage { is_interruptible, ..Linkage::default() }
    }

    /// For code that will run in another process.
    pub fn ahead_of_time(&self) -> Linkage {
        Linkage { is_ahead_of_time: true, is_interruptible: false, ..self.clone() }
    }

    /// Whether compiled code may take this for granted at that instruction.
    pub fn may_assume(&self, point: CodePoint, assumption: Assumption) -> bool {
        !self.is_ahead_of_time && self.callees[point.function.index()].may_assume(point.pc, assumption)
    }

    /// The global's value, if compiled code may take it for a constant.
    pub fn constant(&self, global: GlobalId) -> Option<u64> {
        self.globals[global.index()].settled_value().filter(|_| !self.is_ahead_of_time)
    }

    pub fn shape(&self, keys: KeysId) -> &Shape {
        // SAFETY: shapes live as long as the runtime, and never change.
        unsafe { &*(self.shapes[keys.index()] as *const Shape) }
    }

    pub fn extent(&self, ty: Type) -> &Extent {
        &self.extents[ty.0 as usize]
    }

    /// # Panics
    /// If `ty` is no record type.
    pub fn layout(&self, ty: Type) -> &Layout {
        match *self.program.types.kind(ty) {
            TypeKind::Record(index) => &self.layouts[index as usize],
            _ => panic!("only records have layouts"),
        }
    }
}

#[derive(Default)]
#[repr(C)]
pub struct GlobalCell {
    /// First, so that the cell's address is the value's.
    value: AtomicU64,
    settled: AtomicBool,
}

impl GlobalCell {
    #[inline(always)]
    pub fn get(&self) -> u64 {
        self.value.load(Relaxed)
    }

    #[inline(always)]
    pub fn set(&self, value: u64) {
        self.value.store(value, Relaxed);
    }

    /// Gives a constant global its value for good.
    #[inline(always)]
    pub fn settle(&self, value: u64) {
        self.set(value);
        self.settled.store(true, Release);
    }

    fn settled_value(&self) -> Option<u64> {
        self.settled.load(Acquire).then(|| self.get())
    }
}

impl Runtime {
    /// Finds a place for whatever `program` has gained since it was last linked. `entry` gives the first
    /// [`Callee::entry`] of a function with that result type. `foreign` binds every foreign function.
    ///
    /// If a global finds no room, nothing that this call added may run, but later calls still work.
    ///
    /// # Panics
    /// If the program imports a native function that does not exist.
    pub fn link(&mut self, program: Arc<Program>, foreign: &[Binding], entry: impl Fn(Type) -> usize) -> Outcome<()> {
        // What the heap leaves now is all that the storage stack gets.
        self.heap.collect_if_crowded();
        let mut linkage = Linkage::clone(&self.linkage);
        linkage.runtime = &raw const *self as usize;
        linkage.alarm = Arc::as_ptr(&self.alarm) as usize;
        linkage.characters = self.characters;
        linkage.pending_output = self.pending_output().length_address();
        linkage.foreign = foreign.to_vec();
        self.calls_c = foreign.iter().any(|binding| matches!(binding, Binding::C { .. }));
        if program.is_profiled {
            linkage.shadow_stack.get_or_insert_default();
        }
        for function in &program.functions[linkage.callees.len()..] {
            let id = FuncId(linkage.callees.len() as u32);
            linkage.callees.push(self.new_callee(id, function, entry(function.result)));
        }
        for kind in &program.types.kinds()[linkage.extents.len()..] {
            linkage.extents.push(Extent::of(&program.types, kind, &linkage.extents));
            if let TypeKind::Struct(_) = kind {
                self.prepare_storage_stack();
            }
        }
        let mut outcome = Ok(());
        for global in &program.globals[linkage.globals.len()..] {
            let cell = Arc::new(GlobalCell::default());
            if program.types.is_aggregate(global.ty) {
                outcome = outcome
                    .and_then(|()| self.new_static_storage(linkage.extent(global.ty).size).map(|it| cell.settle(it)));
            } else if global.ty.is_reference() {
                outcome = outcome.and_then(|()| self.zero_of(&program, global.ty).map(|zero| cell.set(zero)));
                self.heap.globals.push(cell.clone());
            }
            linkage.globals.push(cell);
        }
        for import in &program.imports[linkage.natives.len()..] {
            let native = Native::named(import.name).filter(|native| native.arity == import.params.len());
            linkage.natives.push(native.unwrap_or_else(|| panic!("no native function fits {import:?}")));
        }
        for text in &program.strings[linkage.strings.len()..] {
            linkage.strings.push(self.permanent_str(text).to_word());
        }
        for keys in &program.key_lists[linkage.shapes.len()..] {
            // SAFETY: the strings have just been made.
            let keys: Vec<Str> =
                keys.iter().map(|key| unsafe { Str::from_word(linkage.strings[key.index()]) }).collect();
            linkage.shapes.push(self.shapes.of_literal(&keys) as usize);
        }
        for record in &program.types.records[linkage.layouts.len()..] {
            linkage.layouts.push(Layout::of_record(record.fields.iter().map(|field| field.ty)));
        }
        linkage.program = program;
        self.linkage = Arc::new(linkage);
        outcome
    }

    /// Lets go of what the global holds.
    ///
    /// # Safety
    /// No code that uses it runs again, or is being compiled.
    pub unsafe fn release(&mut self, global: GlobalId) {
        let (ty, cell) =
            (self.linkage.program.globals[global.index()].ty, self.linkage.globals[global.index()].clone());
        if self.linkage.program.types.is_aggregate(ty) {
            self.free_static_storage(cell.get());
        }
        cell.set(0);
        // Compiled code stores a constant global's value with no write barrier, as the global kept it alive.
        self.heap.make_next_collection_full();
    }

    fn zero_of(&mut self, program: &Program, ty: Type) -> Outcome<u64> {
        Ok(match *program.types.kind(ty) {
            TypeKind::Dyn => dynamic::UNDEFINED,
            TypeKind::Str => self.empty_str().to_word(),
            TypeKind::List(item) => self.new_list(ItemKind::of(item), 0)?.to_word(),
            TypeKind::Dict { key, value } => self.new_dict(key, value)?.to_word(),
            _ => 0,
        })
    }
}
