//! Listings of bytecode, for people to read.

use crate::{FuncId, Function, Instr, JumpTable, Operand, Program, Reg, StrId, Type, dynamic};

/// Long lists of registers are wrapped.
const REGISTERS_PER_LINE: usize = 8;

/// Lists a verified function: its signature, the types of its registers, then one instruction a line.
pub fn disassemble(program: &Program, id: FuncId) -> String {
    let listing = Listing { program, function: program.function(id) };
    let mut text = listing.header();
    for (pc, instr) in listing.function.code.iter().enumerate() {
        text += format!("{pc:>5}  {}", listing.instruction(instr)).trim_end();
        text.push('\n');
    }
    text
}

struct Listing<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Listing<'_> {
    fn header(&self) -> String {
        let Listing { program: Program { types, .. }, function } = self;
        let declare = |(index, &ty): (usize, &Type)| format!("r{index}: {}", types.name(ty));
        let registers: Vec<_> = function.registers.iter().enumerate().map(declare).collect();
        let (params, others) = registers.split_at(function.param_count);
        let mut text = format!("function {}({})", function.name, params.join(", "));
        if function.result != Type::UNIT {
            text += &format!(" -> {}", types.name(function.result));
        }
        text.push('\n');
        if !function.captures.is_empty() {
            text += &format!("  captures {}\n", commas(function.captures.iter().map(|&ty| types.name(ty))));
        }
        for line in others.chunks(REGISTERS_PER_LINE) {
            text += &format!("  registers {}\n", line.join(", "));
        }
        text
    }

    /// An operator replaces the mnemonic; a condition extends it.
    fn instruction(&self, instr: &Instr) -> String {
        let mut mnemonic = instr.mnemonic().to_owned();
        let mut operands = Vec::new();
        instr.for_each_operand(|operand| match operand {
            Operand::Unary(op) => mnemonic = op.mnemonic().into(),
            Operand::Binary(op) => mnemonic = op.mnemonic().into(),
            Operand::Dyn(op) => mnemonic = op.mnemonic().into(),
            Operand::Keys(id) => {
                let name = |key: &StrId| format!("{:?}", self.program.strings[key.index()]);
                operands.push(format!("{{{}}}", commas(self.program.key_lists[id.index()].iter().map(name))));
            }
            Operand::Cond(cond) => mnemonic += &format!(".{}", cond.mnemonic()),
            Operand::Flag(equal) => mnemonic += if equal { ".eq" } else { ".ne" },
            Operand::Out(reg) | Operand::In(reg) | Operand::InOut(reg) | Operand::OutIfTaken(reg) => {
                operands.push(register(reg));
            }
            Operand::Args(args) => {
                operands.push(format!("({})", commas(self.function.args(args).iter().copied().map(register))));
            }
            Operand::Target(label) => operands.push(format!("@{}", label.0)),
            Operand::Table(id) => operands.push(table(&self.function.tables[id.index()])),
            Operand::Imm(bits) => operands.push(immediate(bits, self.immediate_type(instr))),
            Operand::Slot(slot) => operands.push(self.slot(instr, slot)),
            Operand::Func(id) => operands.push(self.program.function(id).name.clone()),
            Operand::Global(id) => operands.push(self.program.globals[id.index()].name.clone()),
            Operand::Import(id) => operands.push(self.program.imports[id.index()].name.into()),
            Operand::Foreign(id) => operands.push(self.program.foreign[id.index()].name.clone()),
            Operand::Text(id) => operands.push(format!("{:?}", self.program.strings[id.index()])),
        });
        format!("{mnemonic:<15} {}", operands.join(", "))
    }

    fn immediate_type(&self, instr: &Instr) -> Type {
        match *instr {
            Instr::Const { dst: like, .. }
            | Instr::BinaryImm { a: like, .. }
            | Instr::ImmBinary { b: like, .. }
            | Instr::OperateImm { a: like, .. }
            | Instr::BranchImm { a: like, .. } => self.function.type_of(like),
            Instr::SetItemImm { list, .. } => self.program.types.item(self.function.type_of(list)).unwrap_or(Type::INT),
            _ => Type::INT,
        }
    }

    /// A field by its name, a capture by its position.
    fn slot(&self, instr: &Instr, slot: u16) -> String {
        if let Instr::GetField { record, .. } | Instr::SetField { record, .. } = *instr
            && let Some(record) = self.program.types.record(self.function.type_of(record))
        {
            return format!(".{}", record.fields[usize::from(slot)].name);
        }
        slot.to_string()
    }
}

fn register(reg: Reg) -> String {
    format!("r{}", reg.0)
}

fn immediate(bits: u64, ty: Type) -> String {
    match ty {
        Type::BOOL => (bits != 0).to_string(),
        Type::INT => (bits as i64).to_string(),
        Type::FLOAT => format!("{:?}", f64::from_bits(bits)),
        Type::DYN => match (dynamic::as_small_int(bits), dynamic::as_float(bits), dynamic::as_bool(bits)) {
            (Some(int), ..) => int.to_string(),
            (_, Some(float), _) => immediate(float, Type::FLOAT),
            (.., Some(flag)) => flag.to_string(),
            _ => if bits == dynamic::NONE { "none" } else { "undefined" }.into(),
        },
        _ => "null".into(),
    }
}

fn table(table: &JumpTable) -> String {
    let entries = table.targets.iter().enumerate();
    format!("{{{}}}", commas(entries.map(|(offset, target)| format!("{}: @{}", table.first + offset as i64, target.0))))
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
