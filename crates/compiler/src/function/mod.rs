//! Compiles one function, in one pass over its tree.

mod aggregates;
mod calls;
mod collections;
mod conditions;
mod drafts;
mod dynamic;
mod exprs;
mod locals;
mod loops;
mod operands;
mod stmts;
mod switch;
mod text;

use fourge_bytecode::{Function, Instr, Reg, Span, Traits, Type};
use fourge_ir as ir;

use self::locals::Home;
use self::loops::LoopLabels;
use crate::LimitExceeded;
use crate::assembler::{Assembler, Code};
use crate::registers::Registers;
use crate::survey::{Storage, Survey};
use crate::tables::Tables;
use crate::value::Value;

struct FunctionCompiler<'a, 't> {
    source: &'a ir::Function,
    storage: &'a [Storage],
    survey: &'a Survey,
    tables: &'a mut Tables<'t>,
    code: Assembler,
    registers: Registers,
    homes: Vec<Home>,
    /// The struct of all its arrays and structs, if it has any.
    frame: Option<Reg>,
    innermost_loop: Option<LoopLabels>,
    /// Set inside an expression that assigns to no local.
    locals_are_settled: bool,
    /// The registers of the argument lists under construction, innermost last.
    pending_args: Vec<Reg>,
    limit: Result<(), LimitExceeded>,
}

/// A function that exceeds a limit is still given, with its signature and no working body, to keep its number taken.
pub fn compile(
    source: &ir::Function,
    index: usize,
    survey: &Survey,
    tables: &mut Tables,
) -> (Function, Result<(), LimitExceeded>) {
    let mut compiler = FunctionCompiler {
        source,
        storage: survey.storage(index),
        frame: None,
        survey,
        tables,
        code: Assembler::default(),
        registers: Registers::default(),
        homes: vec![Home::Value(Value::Scalar(0)); source.locals.len()],
        innermost_loop: None,
        locals_are_settled: false,
        pending_args: Vec::new(),
        limit: Ok(()),
    };
    compiler.code.span = source.span;
    compiler.tell_profiler(Instr::ProfileEnter {});
    let captures = compiler.receive_locals();
    compiler.reserve_frame(survey.frame_slots(index));
    compiler.block(&source.body, None);
    compiler.end_body();
    compiler.finish(captures)
}

impl FunctionCompiler<'_, '_> {
    fn tell_profiler(&mut self, instr: Instr) {
        if self.tables.is_profiled() && !self.source.synthetic {
            self.code.emit(instr);
        }
    }

    fn end_body(&mut self) {
        if self.source.result != ir::Type::UNIT {
            self.code.emit(Instr::Unreachable {});
        } else if self.code.is_reachable() {
            self.return_value(None);
        }
    }

    fn finish(mut self, captures: Vec<Type>) -> (Function, Result<(), LimitExceeded>) {
        let ir::Function { name, span, synthetic, traits, param_count, result, .. } = self.source;
        if self.registers.ran_out() {
            self.exceed(*span, format!("this function needs more than {} values at once", Reg::LIMIT));
        }
        let Code { instrs, spans, arg_pool, tables } = match self.limit {
            Ok(()) => self.code.finish(),
            Err(_) => Code { instrs: vec![Instr::Unreachable {}], spans: vec![*span], ..Code::default() },
        };
        let registers = self.registers.into_types();
        let function = Function {
            name: name.clone(),
            span: *span,
            synthetic: *synthetic,
            traits: Traits { is_variadic: traits.is_variadic, is_built_in: traits.is_built_in },
            param_count: registers.len().min(*param_count as usize),
            result: self.tables.ty(*result),
            registers,
            captures,
            code: instrs,
            spans,
            arg_pool,
            tables,
        };
        (function, self.limit)
    }

    fn exceed(&mut self, span: Span, message: String) {
        if self.limit.is_ok() {
            self.limit = Err(LimitExceeded { span, message });
        }
    }

    fn field_slot(&mut self, field: u32) -> u16 {
        self.slot(field, "an object", "fields")
    }

    fn slot(&mut self, position: u32, whole: &str, parts: &str) -> u16 {
        u16::try_from(position).unwrap_or_else(|_| {
            self.exceed(self.code.span, format!("{whole} can have at most {} {parts}", 1 << u16::BITS));
            0
        })
    }

    fn type_of(&self, expr: &ir::Expr) -> Type {
        self.tables.ty(expr.ty)
    }
}
