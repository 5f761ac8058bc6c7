//! The form in which the interpreter runs a function: its instructions with every reference resolved.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use fourge_bytecode::{FuncId, Function, Instr, Liveness, Operand, Reg, TypeKind};
use fourge_runtime::{Callee, CodePoint, ItemKind, Layout, Linkage, Str, Word};

use super::cursor::{Handler, handler};
use super::dynamic::PropertySite;
use super::select::{branch_on_result, select};
use super::{FRAME_HEADER, calls};

/// Beyond these, in instructions and in instructions times registers, working out a function's live registers would
/// cost more than their garbage is likely to.
const LONGEST_ANALYSED: usize = 20_000;
const LARGEST_ANALYSED: usize = 1 << 26;

#[repr(C, align(32))]
pub(crate) struct Op {
    pub(super) handler: Handler,
    /// The register operands, in the order of the instruction table, then as many of the arguments as fit.
    pub(super) regs: [u16; 4],
    /// The constant operand, or the address, offset or header that the instruction needs.
    pub(super) imm: u64,
    /// The bytes from here to the jump's target, to the list of arguments, or between an array's elements. For a
    /// dynamic instruction, its feedback.
    pub(super) offset: Cell<i32>,
    /// For a jump back, the passes left until its next review. For the rest, the size of the frame in bytes.
    pub(super) count: Cell<i32>,
}

impl Op {
    fn new(handler: Handler, frame_size: usize) -> Op {
        Op { handler, regs: [0; 4], imm: 0, offset: Cell::new(0), count: Cell::new(frame_size as i32) }
    }

    #[inline(always)]
    pub(super) fn frame_size(&self) -> usize {
        self.count.get() as u32 as usize
    }

    /// # Safety
    /// The op is part of some threaded code, and its instruction has a list of arguments.
    #[inline(always)]
    pub(super) unsafe fn args<'a>(op: *const Op) -> &'a [u16] {
        // SAFETY: `Threaded::new` has put the list there, after its length.
        unsafe {
            let list = op.byte_offset((*op).offset.get() as isize).cast::<u16>();
            std::slice::from_raw_parts(list.add(1), list.read().into())
        }
    }
}

/// A call that gets its result in register 0, and then leaves the interpreter.
pub(super) fn stand_in_caller() -> [Op; 2] {
    [(); 2].map(|()| Op::new(handler::<calls::Leave>, 8 + FRAME_HEADER))
}

pub(crate) struct Threaded {
    id: FuncId,
    function: Arc<Function>,
    /// Worked out when a collection first finds the function running.
    liveness: OnceCell<Liveness>,
    /// An op for each instruction, then the one for compiled loops, then in the spare capacity the lists of arguments.
    ops: Vec<Op>,
    /// The ops hold their addresses.
    #[allow(clippy::vec_box)]
    _properties: Vec<Box<PropertySite>>,
}

impl Threaded {
    pub fn new(linkage: &Linkage, callee: &Callee) -> Threaded {
        let function = linkage.program.function(callee.id);
        let feedback = callee.feedback.get_or_init(|| function.code.iter().map(|_| AtomicU64::new(0)).collect());
        let mut encoder = Encoder { linkage, callee, function, feedback, lists: Vec::new(), properties: Vec::new() };
        let in_compiled_loop = Op::new(handler::<calls::Leave>, frame_size(function));
        let mut ops: Vec<Op> =
            (0..function.code.len()).map(|pc| encoder.encode(pc)).chain([in_compiled_loop]).collect();
        ops.reserve_exact(size_of_val(&*encoder.lists).div_ceil(size_of::<Op>()));
        // SAFETY: that much spare capacity was just reserved, and the vector is never changed again.
        unsafe {
            let spare = ops.spare_capacity_mut().as_mut_ptr().cast::<u16>();
            spare.copy_from_nonoverlapping(encoder.lists.as_ptr(), encoder.lists.len());
        }
        let function = linkage.program.functions[callee.id.index()].clone();
        Threaded { id: callee.id, function, liveness: OnceCell::new(), ops, _properties: encoder.properties }
    }

    pub fn start(&self) -> *const Op {
        self.ops.as_ptr()
    }

    /// Where a frame waits while one of its loops runs as native code. This op is never run.
    pub fn in_compiled_loop(&self) -> *const Op {
        &self.ops[self.function.code.len()]
    }

    pub(super) fn contains(&self, op: *const Op) -> bool {
        self.ops.as_ptr_range().contains(&op)
    }

    pub fn locate(&self, op: *const Op) -> CodePoint {
        CodePoint { function: self.id, pc: ((op as usize - self.start() as usize) / size_of::<Op>()) as u32 }
    }

    /// The registers whose references a frame that waits at `op` may still use. A function that is called has its own
    /// copies of the arguments, and may be done with them long before it returns.
    pub(super) fn roots_at(&self, op: *const Op, is_before_call: bool) -> Box<[Reg]> {
        let function = &*self.function;
        let pc = self.locate(op).pc as usize;
        let length = function.code.len();
        let is_analysed = length <= LONGEST_ANALYSED && length * function.registers.len() <= LARGEST_ANALYSED;
        let live_before = |pc| self.liveness.get_or_init(|| Liveness::of(function)).live_before(function, pc);
        let mut live = match function.code.get(pc).filter(|_| is_analysed) {
            Some(Instr::Call { dst, .. } | Instr::CallValue { dst, .. } | Instr::CallDynamic { dst, .. })
                if !is_before_call =>
            {
                live_before(pc + 1).into_iter().filter(|register| register != dst).collect()
            }
            Some(_) => live_before(pc),
            // A compiled loop clears the dead registers itself, and fills some again on its way out.
            None => (0..function.registers.len() as u16).map(Reg).collect(),
        };
        live.retain(|&register| function.type_of(register).is_reference());
        live.into()
    }
}

fn frame_size(function: &Function) -> usize {
    function.registers.len() * 8 + FRAME_HEADER
}

struct Encoder<'a> {
    linkage: &'a Linkage,
    callee: &'a Callee,
    function: &'a Function,
    feedback: &'a [AtomicU64],
    lists: Vec<u16>,
    #[allow(clippy::vec_box)]
    properties: Vec<Box<PropertySite>>,
}

impl Encoder<'_> {
    fn encode(&mut self, pc: usize) -> Op {
        let (linkage, function) = (self.linkage, self.function);
        let instr = function.code[pc];
        let mut op = Op::new(select(linkage, function, pc), frame_size(function));
        let mut regs = Vec::new();
        instr.for_each_operand(|operand| match operand {
            Operand::Out(reg) | Operand::In(reg) | Operand::InOut(reg) | Operand::OutIfTaken(reg) => regs.push(reg),
            Operand::Args(args) => {
                let args = self.in_storage_order(instr, function.args(args));
                op.offset.set(self.add_list(pc, args.iter().map(|reg| reg.0)));
                regs.extend(args);
            }
            Operand::Target(label) => {
                op.offset.set((label.0 as i32 - pc as i32) * size_of::<Op>() as i32);
                op.count.set(0);
            }
            Operand::Table(table) => {
                op.imm = &raw const function.tables[table.index()] as u64;
                // The table's labels count from the first op.
                op.offset.set(-(pc as i32) * size_of::<Op>() as i32);
            }
            Operand::Imm(value) => op.imm = value,
            Operand::Func(id) => op.imm = Arc::as_ptr(&linkage.callees[id.index()]) as u64,
            Operand::Global(id) => op.imm = Arc::as_ptr(&linkage.globals[id.index()]) as u64,
            Operand::Import(id) => op.imm = linkage.natives[id.index()].code as usize as u64,
            Operand::Foreign(id) => op.imm = id.0.into(),
            Operand::Keys(id) => op.imm = &raw const *linkage.shape(id) as u64,
            Operand::Text(id) => op.imm = linkage.strings[id.index()],
            // These choose the handler, or are resolved below.
            Operand::Slot(_)
            | Operand::Flag(_)
            | Operand::Unary(_)
            | Operand::Binary(_)
            | Operand::Cond(_)
            | Operand::Dyn(_) => {}
        });
        op.regs.iter_mut().zip(regs).for_each(|(slot, reg)| *slot = reg.0);
        self.resolve(pc, &mut op);
        op
    }

    /// Fills in what depends on types and layouts.
    fn resolve(&mut self, pc: usize, op: &mut Op) {
        let (linkage, function) = (self.linkage, self.function);
        match function.code[pc] {
            Instr::ConstFunc { function, .. } => op.imm = linkage.callees[function.index()].closure,
            Instr::ProfileEnter {} => op.imm = self.callee as *const Callee as u64,
            Instr::CallValue { .. } | Instr::CallDynamic { .. } | Instr::NewDynList { .. } => {
                op.imm = &raw const self.feedback[pc] as u64
            }
            Instr::GetCapture { capture, .. } => {
                op.imm = Layout::of_closure(&function.captures).offsets[usize::from(capture)].into();
            }
            Instr::GetField { record, field, .. } | Instr::SetField { record, field, .. } => {
                op.imm = linkage.layout(function.type_of(record)).offsets[usize::from(field)].into();
            }
            Instr::NewRecord { dst, .. } => op.imm = linkage.layout(function.type_of(dst)).header,
            Instr::NewClosure { function, .. } => {
                // The header is made from this, as the one constant is taken by the callee.
                let captures = &linkage.program.function(function).captures;
                op.regs[1] = captures.iter().filter(|ty| ty.is_reference()).count() as u16;
            }
            Instr::NewList { dst, .. } | Instr::FillList { dst, .. } => {
                op.imm = linkage.program.types.item(function.type_of(dst)).map_or(0, |ty| ItemKind::of(ty) as u64);
            }
            Instr::Reserve { dst } => op.imm = linkage.extent(function.type_of(dst)).frame_size(),
            Instr::Copy { into, .. } | Instr::Clear { into } => op.imm = linkage.extent(function.type_of(into)).size,
            Instr::GetMember { from: base, field, .. } | Instr::SetMember { into: base, field, .. } => {
                op.imm = linkage.extent(function.type_of(base)).offsets[usize::from(field)];
            }
            Instr::GetElement { array, .. } | Instr::SetElement { array, .. } => {
                if let TypeKind::Array { item, length } = *linkage.program.types.kind(function.type_of(array)) {
                    op.imm = length;
                    op.offset.set(linkage.extent(item).size as i32);
                }
            }
            Instr::GetProperty { .. } | Instr::SetProperty { .. } => {
                // SAFETY: the constant so far is the name.
                let site = Box::new(PropertySite::new(unsafe { Str::from_word(op.imm) }));
                op.imm = &raw const *site as u64;
                self.properties.push(site);
            }
            Instr::Operate { .. } | Instr::OperateImm { .. } => {
                op.regs[3] = branch_on_result(function, pc).is_some_and(|(when, _)| when).into()
            }
            Instr::NewDict { dst } => op.imm = function.type_of(dst).0.into(),
            _ => {}
        }
    }

    /// The fields of a new record or closure in the order that `Layout` gives them.
    fn in_storage_order(&self, instr: Instr, args: &[Reg]) -> Vec<Reg> {
        let mut args = args.to_vec();
        if let Instr::NewRecord { .. } | Instr::NewClosure { .. } = instr {
            args.sort_by_key(|&reg| !self.function.type_of(reg).is_reference());
        }
        args
    }

    /// Gives the list's offset from the op at `pc`.
    fn add_list(&mut self, pc: usize, items: impl ExactSizeIterator<Item = u16>) -> i32 {
        let offset = (self.function.code.len() + 1 - pc) * size_of::<Op>() + size_of_val(&*self.lists);
        self.lists.push(items.len() as u16);
        self.lists.extend(items);
        offset as i32
    }
}
