//! Tests of liveness, the verifier and the disassembler, on functions put together instruction by instruction.

mod disassemble;
mod liveness;
mod verify;

use std::sync::Arc;

use fourge_bytecode::*;

const R0: Reg = Reg(0);
const R1: Reg = Reg(1);
const R2: Reg = Reg(2);
const R3: Reg = Reg(3);

/// A function that returns an int.
fn function(params: &[Type], others: &[Type], code: &[Instr]) -> Function {
    Function {
        name: "f".into(),
        span: Span::default(),
        synthetic: false,
        traits: Default::default(),
        param_count: params.len(),
        result: Type::INT,
        registers: [params, others].concat(),
        captures: Vec::new(),
        code: code.to_vec(),
        spans: vec![Span::default(); code.len()],
        arg_pool: vec![R0, R1, R2],
        tables: Vec::new(),
    }
}

const INTS: Type = Type::INT_LIST;
const POINT: Type = Type(Type::MIXED_LIST.0 + 1);
const INT_TO_INT: Type = Type(POINT.0 + 1);

fn program(function: Function) -> Program {
    let mut types = Types::default();
    let fields = vec![Field { name: "x".into(), ty: Type::INT }];
    types.records.push(Record { name: "Point".into(), fields, notation: fourge_bytecode::Notation::Labelled });
    assert_eq!(types.intern(TypeKind::List(Type::INT)), INTS);
    assert_eq!(types.intern(TypeKind::Record(0)), POINT);
    assert_eq!(types.intern(TypeKind::Func { params: vec![Type::INT], result: Type::INT }), INT_TO_INT);
    Program {
        is_profiled: false,
        foreign: Vec::new(),
        key_lists: Vec::new(),
        types,
        functions: vec![Arc::new(function)],
        globals: vec![Global { name: "total".into(), ty: Type::INT, constant: false }],
        imports: Vec::new(),
        strings: vec!["a\"\n".into()],
    }
}

fn jump_if_zero(a: Reg, target: u32) -> Instr {
    Instr::BranchImm { cond: Cond::Eq, a, b: 0, target: Label(target) }
}
