//! Collects one function's instructions, resolves its labels, and drops what nothing can reach.

use fourge_bytecode::{Args, Instr, JumpTable, Label, Reg, Span, TableId};

/// Until [`Assembler::finish`], a `Label` is a name rather than a position.
#[derive(Default)]
pub struct Assembler {
    /// Given to each instruction as it is emitted.
    pub span: Span,
    code: Code,
    labels: Vec<LabelState>,
    unreachable: bool,
    /// The last position that a jump leads to.
    last_target: usize,
    last_header: Option<usize>,
}

#[derive(Default)]
pub struct Code {
    pub instrs: Vec<Instr>,
    pub spans: Vec<Span>,
    pub arg_pool: Vec<Reg>,
    pub tables: Vec<JumpTable>,
}

#[derive(Clone, Copy, Default)]
struct LabelState {
    position: u32,
    used: bool,
}

impl Assembler {
    /// Whether control can get to the next instruction.
    pub fn is_reachable(&self) -> bool {
        !self.unreachable
    }

    pub fn emit(&mut self, instr: Instr) {
        if self.unreachable {
            return;
        }
        if let Some(label) = instr.target() {
            self.labels[label.index()].used = true;
        }
        self.code.instrs.push(instr);
        self.code.spans.push(self.span);
        self.unreachable = !instr.falls_through();
    }

    pub fn jump(&mut self, target: Label) {
        self.emit(Instr::Jump { target });
    }

    pub fn switch(&mut self, value: Reg, table: JumpTable) {
        if self.unreachable {
            return;
        }
        table.targets.iter().for_each(|label| self.labels[label.index()].used = true);
        self.emit(Instr::Switch { value, table: TableId(self.code.tables.len() as u32) });
        self.code.tables.push(table);
    }

    pub fn args(&mut self, regs: &[Reg]) -> Args {
        let start = self.code.arg_pool.len() as u32;
        self.code.arg_pool.extend_from_slice(regs);
        Args { start, len: regs.len() as u32 }
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(LabelState::default());
        Label(self.labels.len() as u32 - 1)
    }

    pub fn is_used(&self, label: Label) -> bool {
        self.labels[label.index()].used
    }

    /// Makes the jumps to `label` so far lead here.
    pub fn bind(&mut self, label: Label) {
        if !self.is_used(label) {
            return;
        }
        let Code { instrs, spans, .. } = &mut self.code;
        if instrs.last() == Some(&Instr::Jump { target: label }) && self.last_target < instrs.len() {
            instrs.pop();
            spans.pop();
        }
        self.place(label);
        self.unreachable = false;
    }

    /// A label here for a loop to jump back to. Loops are told apart by their headers, so no two share a position.
    pub fn loop_header(&mut self) -> Label {
        let header = self.label();
        if self.is_reachable() {
            if self.last_header == Some(self.code.instrs.len()) {
                self.jump(header);
                self.unreachable = false;
            }
            self.last_header = Some(self.code.instrs.len());
            self.place(header);
        }
        header
    }

    fn place(&mut self, label: Label) {
        self.last_target = self.code.instrs.len();
        self.labels[label.index()].position = self.last_target as u32;
    }

    pub fn finish(self) -> Code {
        let Assembler { mut code, labels, .. } = self;
        let in_tables = code.tables.iter_mut().flat_map(|table| &mut table.targets);
        for label in code.instrs.iter_mut().filter_map(target_mut).chain(in_tables) {
            *label = Label(labels[label.index()].position);
        }
        code
    }
}

fn target_mut(instr: &mut Instr) -> Option<&mut Label> {
    match instr {
        Instr::Jump { target }
        | Instr::Branch { target, .. }
        | Instr::BranchImm { target, .. }
        | Instr::BranchText { target, .. }
        | Instr::ForBelow { target, .. }
        | Instr::ForThrough { target, .. }
        | Instr::ForItem { target, .. } => Some(target),
        other => {
            debug_assert_eq!(other.target(), None);
            None
        }
    }
}
