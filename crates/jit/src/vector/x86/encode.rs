//! Encoding x86-64 instructions: the VEX and EVEX forms of vector instructions, and the few others that a loop needs.

/// A general register, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gpr(pub u8);

pub const RAX: Gpr = Gpr(0);
pub const RCX: Gpr = Gpr(1);
pub const RDX: Gpr = Gpr(2);
pub const RBX: Gpr = Gpr(3);
pub const RSP: Gpr = Gpr(4);
pub const RBP: Gpr = Gpr(5);
pub const RSI: Gpr = Gpr(6);
pub const RDI: Gpr = Gpr(7);

/// A position in the code, which may not be known yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// `base + index × scale + displacement`
    Based {
        base: Gpr,
        index: Option<(Gpr, usize)>,
        displacement: i32,
    },
    Relative(Label),
}

impl Address {
    pub fn at(base: Gpr, displacement: usize) -> Address {
        Address::Based { base, index: None, displacement: displacement as i32 }
    }

    /// # Panics
    /// If it is relative.
    pub fn plus(self, bytes: usize) -> Address {
        let Address::Based { base, index, displacement } = self else { panic!("a constant is used whole") };
        Address::Based { base, index, displacement: displacement + bytes as i32 }
    }
}

/// The operand that may be in memory.
#[derive(Clone, Copy, Debug)]
pub enum Rm {
    Register(u8),
    Memory(Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// With the size of the vector in bytes, as are the others.
    Vex(usize),
    Evex(usize),
    /// Under the mask register `k1`.
    EvexMasked(usize),
}

/// A vector instruction. The fields are those of the VEX and EVEX prefixes.
#[derive(Clone, Copy, Debug)]
pub struct Opcode {
    pub pp: u8,
    pub map: u8,
    pub byte: u8,
    pub vex_w: bool,
    pub evex_w: bool,
}

/// The low bits of a conditional jump's or move's opcode.
#[derive(Clone, Copy)]
pub enum Condition {
    Zero = 4,
    NotZero = 5,
    Less = 12,
    GreaterOrEqual = 13,
    LessOrEqual = 14,
    Greater = 15,
}

/// The `reg` field that picks an operation with an immediate.
#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add = 0,
    And = 4,
}

#[derive(Default)]
pub struct Assembler {
    bytes: Vec<u8>,
    labels: Vec<usize>,
    /// Where each 32-bit displacement is, where its instruction ends, and what it leads to.
    fixups: Vec<(usize, usize, Label)>,
}

/// Instructions that have no place yet.
pub struct Passage {
    bytes: Vec<u8>,
    fixups: Vec<(usize, usize, Label)>,
}

impl Assembler {
    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = self.bytes.len();
    }

    pub fn position(&self) -> usize {
        self.bytes.len()
    }

    pub fn raw(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// Pads with instructions that do nothing.
    pub fn align(&mut self, alignment: usize) {
        const LONG_NOP: [u8; 8] = [0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0];
        while !self.position().is_multiple_of(alignment) {
            match alignment - self.position() % alignment {
                8.. => self.raw(&LONG_NOP),
                4.. => self.raw(&[0x0f, 0x1f, 0x40, 0]),
                _ => self.raw(&[0x90]),
            }
        }
    }

    /// Takes back all that has been written since `start`, to be put elsewhere. It must have no label bound in it.
    pub fn cut(&mut self, start: usize) -> Passage {
        let fixups = self.fixups.split_off(self.fixups.partition_point(|&(at, ..)| at < start));
        let fixups = fixups.into_iter().map(|(at, end, label)| (at - start, end - start, label)).collect();
        Passage { bytes: self.bytes.split_off(start), fixups }
    }

    pub fn paste(&mut self, passage: Passage) {
        let start = self.position();
        self.fixups.extend(passage.fixups.into_iter().map(|(at, end, label)| (at + start, end + start, label)));
        self.raw(&passage.bytes);
    }

    pub fn finish(mut self) -> Vec<u8> {
        for (at, end, label) in self.fixups {
            let distance = self.labels[label.0] as i32 - end as i32;
            self.bytes[at..at + 4].copy_from_slice(&distance.to_le_bytes());
        }
        self.bytes
    }

    /// `source` is the prefix's own operand, `vvvv`, or zero if there is none. Registers are all below 16.
    pub fn vector(&mut self, opcode: Opcode, form: Form, reg: u8, source: u8, rm: Rm, immediate: Option<u8>) {
        let inverted_rxb = !extension_bits(reg, rm) << 5;
        let inverted_source = (!source & 15) << 3;
        match form {
            Form::Vex(size) => {
                let last = u8::from(opcode.vex_w) << 7 | inverted_source | u8::from(size == 32) << 2 | opcode.pp;
                match opcode.map == 1 && !opcode.vex_w && extension_bits(0, rm) == 0 {
                    true => self.raw(&[0xc5, inverted_rxb & 0x80 | last]),
                    false => self.raw(&[0xc4, inverted_rxb | opcode.map, last]),
                }
            }
            Form::Evex(size) | Form::EvexMasked(size) => self.raw(&[
                0x62,
                inverted_rxb | 0x10 | opcode.map,
                u8::from(opcode.evex_w) << 7 | inverted_source | 4 | opcode.pp,
                (size as u8 / 32) << 5 | 8 | u8::from(form == Form::EvexMasked(size)),
            ]),
        }
        self.raw(&[opcode.byte]);
        // EVEX scales a one-byte displacement by an amount that depends on the instruction.
        self.operands(reg, rm, immediate.as_slice(), matches!(form, Form::Vex(_)));
    }

    /// An instruction on general registers, with operands of so many bytes.
    fn general(&mut self, size: usize, opcode: &[u8], reg: u8, rm: Rm, immediate: &[u8]) {
        if size == 2 {
            self.raw(&[0x66]);
        }
        self.raw(&[0x40 | u8::from(size == 8) << 3 | extension_bits(reg, rm)]);
        self.raw(opcode);
        self.operands(reg, rm, immediate, true);
    }

    fn operands(&mut self, reg: u8, rm: Rm, immediate: &[u8], allows_short_displacement: bool) {
        let reg = (reg & 7) << 3;
        match rm {
            Rm::Register(number) => self.raw(&[0xc0 | reg | number & 7]),
            Rm::Memory(Address::Relative(label)) => {
                self.raw(&[reg | 5]);
                self.displacement_to(label, immediate.len());
            }
            Rm::Memory(Address::Based { base, index, displacement }) => {
                // With no displacement, the number of `rbp` and `r13` means something else.
                let (mode, length) = match i8::try_from(displacement) {
                    Ok(0) if base.0 & 7 != 5 => (0x00, 0),
                    Ok(_) if allows_short_displacement => (0x40, 1),
                    _ => (0x80, 4),
                };
                // As an index, `rsp` means none.
                let (index, scale) = index.unwrap_or((RSP, 1));
                self.raw(&[mode | reg | 4, (scale.ilog2() as u8) << 6 | (index.0 & 7) << 3 | base.0 & 7]);
                self.raw(&displacement.to_le_bytes()[..length]);
            }
        }
        self.raw(immediate);
    }

    fn displacement_to(&mut self, label: Label, bytes_after: usize) {
        self.fixups.push((self.position(), self.position() + 4 + bytes_after, label));
        self.raw(&[0; 4]);
    }

    /// Of so many bytes, with zeros above them.
    pub fn load(&mut self, size: usize, to: Gpr, from: Address) {
        let opcode: &[u8] = match size {
            1 => &[0x0f, 0xb6],
            2 => &[0x0f, 0xb7],
            _ => &[0x8b],
        };
        self.general(size.max(4), opcode, to.0, Rm::Memory(from), &[]);
    }

    pub fn store(&mut self, size: usize, to: Address, from: Gpr) {
        self.general(size, &[if size == 1 { 0x88 } else { 0x89 }], from.0, Rm::Memory(to), &[]);
    }

    pub fn copy(&mut self, to: Gpr, from: Gpr) {
        self.general(8, &[0x8b], to.0, Rm::Register(from.0), &[]);
    }

    pub fn copy_if(&mut self, condition: Condition, to: Gpr, from: Gpr) {
        self.general(8, &[0x0f, 0x40 | condition as u8], to.0, Rm::Register(from.0), &[]);
    }

    pub fn clear(&mut self, register: Gpr) {
        self.general(4, &[0x33], register.0, Rm::Register(register.0), &[]);
    }

    pub fn load_address(&mut self, to: Gpr, address: Address) {
        self.general(8, &[0x8d], to.0, Rm::Memory(address), &[]);
    }

    pub fn arithmetic(&mut self, operation: Arithmetic, register: Gpr, operand: i32) {
        let rm = Rm::Register(register.0);
        match i8::try_from(operand) {
            Ok(short) => self.general(8, &[0x83], operation as u8, rm, &short.to_le_bytes()),
            Err(_) => self.general(8, &[0x81], operation as u8, rm, &operand.to_le_bytes()),
        }
    }

    pub fn compare(&mut self, a: Gpr, b: Gpr) {
        self.general(8, &[0x3b], a.0, Rm::Register(b.0), &[]);
    }

    pub fn compare_byte_with_zero(&mut self, address: Address) {
        self.general(1, &[0x80], 7, Rm::Memory(address), &[0]);
    }

    /// Among the low 32.
    pub fn test_bits(&mut self, register: Gpr, bits: u32) {
        self.general(4, &[0xf7], 0, Rm::Register(register.0), &bits.to_le_bytes());
    }

    pub fn jump_if(&mut self, condition: Condition, target: Label) {
        self.raw(&[0x0f, 0x80 | condition as u8]);
        self.displacement_to(target, 0);
    }

    pub fn jump(&mut self, target: Label) {
        self.raw(&[0xe9]);
        self.displacement_to(target, 0);
    }

    /// `push rbp`, and `mov rbp, rsp`.
    pub fn enter(&mut self) {
        self.raw(&[0x55]);
        self.copy(RBP, RSP);
    }

    /// `leave`, and `ret`.
    pub fn leave(&mut self) {
        self.raw(&[0xc9, 0xc3]);
    }

    /// Without this, other code's SSE instructions would run slowly.
    pub fn vzeroupper(&mut self) {
        self.raw(&[0xc5, 0xf8, 0x77]);
    }
}

/// The fourth bits of the register, the index and the base: R, X and B.
fn extension_bits(reg: u8, rm: Rm) -> u8 {
    let (index, base) = match rm {
        Rm::Register(number) => (0, number),
        Rm::Memory(Address::Based { base, index, .. }) => (index.map_or(0, |(index, _)| index.0), base.0),
        Rm::Memory(Address::Relative(_)) => (0, 0),
    };
    (reg >> 3) << 2 | (index >> 3) << 1 | base >> 3
}
