//! Every encoding, read back by an independent decoder.

use iced_x86::{Decoder, DecoderOptions, Formatter, Instruction, IntelFormatter, Register};

use super::encode::{Address, Arithmetic, Assembler, Condition, Form, Gpr, RAX, RBX, RDX, RSI, RSP, Rm};
use super::opcodes::{self, *};
use crate::vector::{Access, Arguments, Element, Kernel, Lane, Operation, Step, Store, VectorWidth};

fn decode(write: impl FnOnce(&mut Assembler)) -> Vec<Instruction> {
    let mut asm = Assembler::default();
    write(&mut asm);
    Decoder::new(64, &asm.finish(), DecoderOptions::NONE).into_iter().collect()
}

fn text(write: impl FnOnce(&mut Assembler)) -> String {
    let line = |instruction: Instruction| {
        let mut line = String::new();
        IntelFormatter::new().format(&instruction, &mut line);
        line
    };
    decode(write).into_iter().map(line).collect::<Vec<_>>().join("; ")
}

#[test]
fn every_opcode_is_the_instruction_that_its_row_names() {
    for &(opcode, vex_name, evex_name) in opcodes::ALL {
        // A few exist only on 128 bits.
        let forms = [(vex_name, [Form::Vex(32), Form::Vex(16)]), (evex_name, [Form::Evex(64); 2])];
        for (name, forms) in forms.into_iter().filter(|(name, _)| *name != "_") {
            let reg = if name == "vpsraq" { 4 } else { 2 };
            // The last byte is an immediate, or else a `nop`.
            let decoded =
                forms.map(|form| decode(|asm| asm.vector(opcode, form, reg, 0, Rm::Register(3), Some(0x90)))[0]);
            let instruction = decoded.iter().find(|it| !it.is_invalid()).unwrap_or_else(|| panic!("{name} is invalid"));
            assert_eq!(format!("{:?}", instruction.mnemonic()).to_lowercase(), name);
        }
    }
}

#[test]
fn every_register_and_address_is_encoded_in_every_form() {
    let number = |register: Register, first: Register| (register as u8).wrapping_sub(first as u8);
    for (form, first) in [
        (Form::Vex(16), Register::XMM0),
        (Form::Vex(32), Register::YMM0),
        (Form::Evex(32), Register::YMM0),
        (Form::EvexMasked(64), Register::ZMM0),
    ] {
        for [a, b, c] in (0..4096u16).map(|bits| [bits >> 8, bits >> 4 & 15, bits & 15].map(|it| it as u8)) {
            let [decoded] = decode(|asm| asm.vector(ADD_F64, form, a, b, Rm::Register(c), None))[..] else { panic!() };
            let registers = [decoded.op0_register(), decoded.op1_register(), decoded.op2_register()];
            assert_eq!(registers.map(|register| number(register, first)), [a, b, c]);
            assert_eq!(decoded.has_op_mask(), form == Form::EvexMasked(64));

            let (scale, displacement) = (1 << (a % 4), [0, 8, -128, 128, -70_000][usize::from(a % 5)]);
            let index = (Gpr(c) != RSP).then_some((Gpr(c), scale));
            let address = Rm::Memory(Address::Based { base: Gpr(b), index, displacement });
            let [decoded] = decode(|asm| asm.vector(LOAD, form, a, 0, address, None))[..] else { panic!() };
            assert_eq!(
                (number(decoded.memory_base(), Register::RAX), decoded.memory_displacement32() as i32),
                (b, displacement)
            );
            let actual =
                Some((Gpr(number(decoded.memory_index(), Register::RAX)), decoded.memory_index_scale() as usize));
            assert_eq!(actual.filter(|_| decoded.memory_index() != Register::None), index);
        }
    }
}

#[test]
fn a_constant_is_found_past_an_immediate() {
    let decoded = decode(|asm| {
        let label = asm.label();
        asm.vector(COMPARE_F64, Form::Evex(64), 1, 9, Rm::Memory(Address::Relative(label)), Some(0x11));
        asm.align(64);
        asm.bind(label);
    });
    assert_eq!(decoded[0].ip_rel_memory_address(), 64);
    assert!(decoded[1..].iter().all(|padding| padding.mnemonic() == iced_x86::Mnemonic::Nop));
}

#[test]
fn the_general_instructions_are_as_meant() {
    let moves = text(|asm| {
        for size in [1, 2, 4, 8] {
            asm.load(size, RBX, Address::at(RSP, 8));
            asm.store(size, Address::at(Gpr(13), 0), RBX);
        }
    });
    assert_eq!(
        moves,
        "movzx ebx,byte ptr [rsp+8]; mov [r13],bl; movzx ebx,word ptr [rsp+8]; mov [r13],bx; \
         mov ebx,[rsp+8]; mov [r13],ebx; mov rbx,[rsp+8]; mov [r13],rbx"
    );
    let others = text(|asm| {
        let start = asm.label();
        asm.enter();
        asm.arithmetic(Arithmetic::And, RSP, -64);
        asm.arithmetic(Arithmetic::Add, Gpr(9), 512);
        asm.clear(RAX);
        asm.load_address(RSI, Address::Based { base: Gpr(12), index: Some((RAX, 8)), displacement: -8 });
        asm.test_bits(RDX, 4);
        asm.copy_if(Condition::Zero, RSI, RSP);
        asm.compare_byte_with_zero(Address::at(Gpr(8), 0));
        asm.compare(RAX, Gpr(15));
        asm.jump_if(Condition::LessOrEqual, start);
        asm.vzeroupper();
        asm.leave();
    });
    assert_eq!(
        others,
        "push rbp; mov rbp,rsp; and rsp,0FFFFFFFFFFFFFFC0h; add r9,200h; xor eax,eax; lea rsi,[r12+rax*8-8]; \
         test edx,4; cmove rsi,rsp; cmp byte ptr [r8],0; cmp rax,r15; jle 0; vzeroupper; leave; ret"
    );
}

/// The vector instructions of the last loop of a kernel that stores what one operation makes of three loads.
fn round(width: VectorWidth, operation: Operation, lane_size: usize, element: Element, is_masked: bool) -> String {
    let access = |stream| Access { stream, offset: 0, element };
    let mut steps: Vec<Step> = (0..3).map(|stream| Step::Load(access(stream))).collect();
    steps.push(Step::Apply(operation, (0..if operation == Operation::Select { 3 } else { 2 }).map(Lane).collect()));
    let stores = vec![Store { access: access(0), value: Lane(3), mask: is_masked.then_some(Lane(2)) }];
    let mut kernel = Kernel { lane_size, steps, stores, exit: is_masked.then_some(Lane(1)), ..Kernel::default() };
    kernel.schedule();
    let code = super::emit(&kernel, Arguments { streams: 3, inputs: 0 }, width).unwrap();
    let listing = text(|asm| asm.raw(&code.bytes[..code.code_length]));
    assert!(!listing.contains("(bad)"), "{operation:?} on {element:?}: {listing}");
    let last_loop = listing.rsplit_once("; jg ").unwrap().1.split_once("add rax").unwrap().0;
    last_loop.split("; ").filter(|line| line.starts_with(['v', 'k'])).collect::<Vec<_>>().join("; ")
}

#[test]
fn every_operation_on_every_element_is_valid_at_both_widths() {
    use Operation::*;
    let on_bytes = [Add, Sub, Min, Max, And, AndNot, Or, Xor, SumBytes, Equal, Greater, Select];
    let on_ints = [Mul, ShiftLeft(3), ShiftRight(3), ShiftRightLogical(3), ToFloat];
    let on_floats = [AddFloat, SubFloat, MulFloat, DivFloat, MinFloat, MaxFloat, KeepLeast, KeepGreatest, Sqrt, Floor];
    let others = [Ceil, Truncate, ToInt, EqualFloat, LessFloat, LessOrEqualFloat];
    let on_words = [MulHalves, ShiftLeftBy, ShiftRightBy, Popcount, RoundToSingle];
    let groups: [(&[Operation], usize); 5] =
        [(&on_bytes, 1), (&on_ints, 4), (&on_floats, 4), (&others, 4), (&on_words, 8)];
    let elements = [1, 2, 4, 8].map(Element::Signed).into_iter().chain([1, 2, 4].map(Element::Unsigned));
    for element in elements.chain([Element::Float(4)]) {
        for (operations, narrowest) in groups {
            for lane_size in [1, 4, 8].into_iter().filter(|&size| size >= narrowest.max(element.size())) {
                for (&operation, width) in
                    operations.iter().flat_map(|it| [(it, VectorWidth::Bits256), (it, VectorWidth::Bits512)])
                {
                    assert_ne!(
                        round(width, operation, lane_size, element, false),
                        round(width, operation, lane_size, element, true)
                    );
                }
            }
        }
    }
}

#[test]
fn avx512_has_sequences_of_its_own() {
    let round = |operation, lane_size, element, is_masked| {
        round(VectorWidth::Bits512, operation, lane_size, element, is_masked)
    };
    let rounds = [
        round(Operation::Select, 8, Element::Signed(8), false),
        round(Operation::LessFloat, 8, Element::Float(4), true),
        round(Operation::Greater, 1, Element::Signed(1), true),
        round(Operation::ShiftRight(5), 8, Element::Signed(2), false),
    ];
    let expected = [
        "vmovdqu64 zmm0,[r8+rax*8]; vmovdqu64 zmm1,[r9+rax*8]; vpternlogd zmm0,zmm1,[r10+rax*8],0CAh; \
         vmovdqu64 [r8+rax*8],zmm0",
        "vcvtps2pd zmm0,[r9+rax*4]; vcvtps2pd zmm1,[r10+rax*4]; vcvtps2pd zmm2,[r8+rax*4]; vcmplt_oqpd k1,zmm2,zmm0; \
         vpmovm2q zmm3,k1; vptestmd k1,zmm0,zmm0; kortestw k1,k1; vpmovq2m k1,zmm1; vcvtpd2ps ymm0,zmm3; \
         vmovdqu32 [r8+rax*4]{k1},ymm0",
        "vmovdqu64 zmm0,[r9+rax]; vmovdqu64 zmm1,[r8+rax]; vpcmpgtb k1,zmm1,zmm0; vpmovm2b zmm1,k1; \
         vptestmd k1,zmm0,zmm0; kortestw k1,k1; vmovdqu64 zmm0,[r10+rax]; vpmovb2m k1,zmm0; \
         vmovdqu8 [r8+rax]{k1},zmm1",
        "vpmovsxwq zmm0,[r8+rax*2]; vpmovsxwq zmm1,[r9+rax*2]; vpsraq zmm2,zmm0,5; vpmovqw [r8+rax*2],zmm2",
    ];
    assert_eq!(rounds, expected);
}
