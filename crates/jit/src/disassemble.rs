//! Machine code as text.

use cranelift_codegen::CompiledCode;

use crate::vector::MachineKernel;

/// The blocks' instructions, without the constants and jump tables that lie among them, and then each kernel's.
#[cfg(target_arch = "x86_64")]
pub fn disassemble<'a>(code: &CompiledCode, kernels: impl Iterator<Item = &'a MachineKernel>) -> String {
    use std::fmt::Write;

    use iced_x86::{Decoder, DecoderOptions, Formatter, IntelFormatter, Mnemonic};

    let mut formatter = IntelFormatter::new();
    let options = formatter.options_mut();
    options.set_hex_prefix("0x");
    options.set_hex_suffix("");
    options.set_uppercase_hex(false);
    options.set_branch_leading_zeros(false);
    options.set_show_branch_size(false);
    options.set_space_after_operand_separator(true);

    let mut show = |listing: &mut String, instruction: &iced_x86::Instruction| {
        let _ = write!(listing, "{:#7x}  ", instruction.ip());
        formatter.format(instruction, listing);
        listing.push('\n');
    };

    let (bytes, mut listing) = (code.code_buffer(), String::new());
    // The first block is taken to start with the prologue.
    let borders = code.bb_starts.iter().skip(1).map(|&border| border as usize);
    for (start, end) in [0].into_iter().chain(borders.clone()).zip(borders.chain([bytes.len()])) {
        for instruction in Decoder::with_ip(64, &bytes[start..end], start as u64, DecoderOptions::NONE) {
            show(&mut listing, &instruction);
            if matches!(instruction.mnemonic(), Mnemonic::Jmp | Mnemonic::Ret)
                && is_followed_by_data(&instruction, end == bytes.len())
            {
                break;
            }
        }
    }
    for kernel in kernels {
        listing.push_str("; a vector loop\n");
        for instruction in Decoder::new(64, &kernel.bytes[..kernel.code_length], DecoderOptions::NONE) {
            show(&mut listing, &instruction);
        }
    }
    listing
}

/// A jump table follows its indirect jump, and the constants follow the last block.
#[cfg(target_arch = "x86_64")]
fn is_followed_by_data(jump: &iced_x86::Instruction, in_last_block: bool) -> bool {
    in_last_block || jump.op_count() == 1 && jump.op0_kind() == iced_x86::OpKind::Register
}

/// Cranelift's own listing, from before it settles its jumps.
#[cfg(not(target_arch = "x86_64"))]
pub fn disassemble<'a>(code: &CompiledCode, _: impl Iterator<Item = &'a MachineKernel>) -> String {
    code.vcode.clone().unwrap_or_default()
}
