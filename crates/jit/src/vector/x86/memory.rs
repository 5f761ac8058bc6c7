//! Loads and stores. Each touches the elements of its lanes, and not one byte more.

use super::encode::{Address, Condition, Form, RBX, RDX, RSI, RSP, Rm};
use super::opcodes::*;
use super::operations::K1;
use super::{Emitter, Invariant, MOVED, POINTERS, Vector};
use crate::vector::{Access, Element};

impl Emitter<'_> {
    fn address(&self, access: Access, round: usize) -> Address {
        let size = access.element.size();
        let elements = access.offset + self.kernel.direction() * (round * self.lanes()) as i64;
        let displacement = (elements * size as i64) as i32;
        Address::Based { base: POINTERS[access.stream], index: Some((MOVED, size)), displacement }
    }

    pub(super) fn load(&mut self, access: Access, round: usize) -> Vector {
        let elements = Vector::Memory(self.address(access, round));
        let widen = match (access.element, self.kernel.lane_size) {
            (element, lane_size) if element.size() == lane_size => return elements,
            (Element::Float(_), _) => F32_TO_F64,
            (Element::Signed(1), 4) => SIGNED_8_32,
            (Element::Signed(1), _) => SIGNED_8_64,
            (Element::Signed(2), 4) => SIGNED_16_32,
            (Element::Signed(2), _) => SIGNED_16_64,
            (Element::Signed(_), _) => SIGNED_32_64,
            (Element::Unsigned(1), 4) => UNSIGNED_8_32,
            (Element::Unsigned(1), _) => UNSIGNED_8_64,
            (Element::Unsigned(2), 4) => UNSIGNED_16_32,
            (Element::Unsigned(2), _) => UNSIGNED_16_64,
            (Element::Unsigned(_), _) => UNSIGNED_32_64,
        };
        self.unary(widen, &elements, None)
    }

    /// Both vectors are in registers.
    pub(super) fn store(&mut self, access: Access, round: usize, value: &Vector, mask: Option<&Vector>) {
        let target = self.address(access, round);
        match mask {
            _ if self.is_avx512() => self.store_with_avx512(target, access.element, value, mask),
            Some(mask) => self.store_lane_by_lane(target, access.element, value, mask),
            None => {
                let packed = self.packed(access.element, value);
                self.store_packed(target, access.element, &packed);
            }
        }
    }

    fn store_with_avx512(&mut self, target: Address, element: Element, value: &Vector, mask: Option<&Vector>) {
        if let Some(mask) = mask {
            self.asm.vector(self.by_size([TO_MASK_8, TO_MASK_32, TO_MASK_64]), self.form(), K1, 0, mask.rm(), None);
        }
        let (opcode, size, value) = match (self.kernel.lane_size, element.size()) {
            (8, 4) if element == Element::Float(4) => (STORE_32, 32, self.unary(F64_TO_F32, value, None)),
            (8, 4) => (NARROW_64_32, 64, value.clone()),
            (8, 2) => (NARROW_64_16, 64, value.clone()),
            (8, 1) => (NARROW_64_8, 64, value.clone()),
            (4, 2) => (NARROW_32_16, 64, value.clone()),
            (4, 1) => (NARROW_32_8, 64, value.clone()),
            _ => (self.by_size([STORE_8, STORE_32, STORE]), 64, value.clone()),
        };
        let form = if mask.is_some() { Form::EvexMasked(size) } else { Form::Evex(size) };
        self.asm.vector(opcode, form, value.number(), 0, Rm::Memory(target), None);
    }

    /// With the elements side by side at its start.
    fn packed(&mut self, element: Element, value: &Vector) -> Vector {
        let (size, lane_size) = (element.size(), self.kernel.lane_size);
        if size == lane_size {
            return value.clone();
        }
        if let Element::Float(_) = element {
            return self.unary(F64_TO_F32, value, None);
        }
        // A shuffle works within each half of the register.
        let sources = (0..32).map(|byte| ((byte / size * lane_size + byte % size) % 16) as u8).collect();
        let sources = self.invariant(Invariant::Bytes(sources));
        let (low, high) = (self.binary(SHUFFLE_BYTES, value, &sources), self.registers.take());
        self.asm.vector(EXTRACT_HALF, self.form(), low.number(), 0, high.rm(), Some(1));
        let interleave = match 16 / lane_size * size {
            2 => INTERLEAVE_16,
            4 => INTERLEAVE_32,
            _ => INTERLEAVE_64,
        };
        self.asm.vector(interleave, Form::Vex(16), low.number(), low.number(), high.rm(), None);
        low
    }

    fn store_packed(&mut self, target: Address, element: Element, packed: &Vector) {
        let (opcode, size) = match self.lanes() * element.size() {
            4 => (STORE_LOW_32, 16),
            8 => (STORE_LOW_64, 16),
            size => (STORE, size),
        };
        self.asm.vector(opcode, Form::Vex(size), packed.number(), 0, Rm::Memory(target), None);
    }

    /// AVX2's masked store has no form for bytes, and on AMD's processors is slower than this. Each lane is stored
    /// either to its element or to the stack, so that there is no branch to mispredict.
    fn store_lane_by_lane(&mut self, target: Address, element: Element, value: &Vector, mask: &Vector) {
        let size = element.size();
        let (some, after) = (self.asm.label(), self.asm.label());
        self.asm.vector(self.by_size([SIGNS_8, SIGNS_32, SIGNS_64]), self.form(), RDX.0, 0, mask.rm(), None);
        self.asm.test_bits(RDX, u32::MAX);
        self.asm.jump_if(Condition::NotZero, some);
        // Out of line, as most often no lane is set, and otherwise two jumps are the least of the work.
        let start = self.asm.position();
        let (packed, scratch) = (self.packed(element, value), self.slot(0));
        self.store_packed(scratch, element, &packed);
        for lane in 0..self.lanes() {
            self.asm.load_address(RSI, target.plus(lane * size));
            self.asm.test_bits(RDX, 1 << lane);
            self.asm.copy_if(Condition::Zero, RSI, RSP);
            self.asm.load(size, RBX, scratch.plus(lane * size));
            self.asm.store(size, Address::at(RSI, 0), RBX);
        }
        self.asm.jump(after);
        self.out_of_line.push((some, self.asm.cut(start)));
        self.asm.bind(after);
    }
}
