//! The functions that start a program, or a module.

use fourge_ir::{self as ir, BinaryOp, ExprKind, FuncId, Span, Stmt, Type};
use fourge_source::SourceFile;

use super::aggregates::Destination;
use super::functions::Frame;
use super::{Lowering, int, node, push_scoped};
use crate::typed::ProcId;
use crate::types::TypeExt;

impl Lowering<'_> {
    /// Makes a function that initialises the globals, calls `main` and returns the exit status.
    pub fn entry(mut self, main: ProcId) -> FuncId {
        let (span, result) = (self.source.procs[main.0].span, self.source.procs[main.0].result);
        self.frame.span = span;
        let mut body = self.initialise_globals(|_| true);
        let call = node(ExprKind::Call(self.function_id(main), Vec::new()), result, span);
        let status = if result == Type::UNIT {
            body.push(Stmt::Expr(call));
            int(0, span)
        } else {
            node(ExprKind::Binary(BinaryOp::BitAnd, Box::new(call), Box::new(int(0xff, span))), Type::INT, span)
        };
        self.frame.prologue.extend(body.into_iter().chain([Stmt::Return(Some(status))]));
        let function = std::mem::take(&mut self.frame).into_function("<entry>", span);
        self.program.add_function(ir::Function { result: Type::INT, ..function })
    }

    /// Makes a function that, the first time, calls `imports` and initialises the globals of that file.
    pub fn start(&mut self, file: &SourceFile, imports: Vec<FuncId>) -> Option<FuncId> {
        let span = file.opening();
        self.frame = Frame::default();
        self.frame.span = span;
        let body = self.initialise_globals(|declared| file.contains(declared));
        let own = (!body.is_empty()).then(|| {
            self.frame.prologue.extend(body);
            let function = std::mem::take(&mut self.frame).into_function("<top level>", span);
            self.program.add_function(ir::Function { synthetic: false, ..function })
        });
        self.program.run_once(imports.into_iter().chain(own), span)
    }

    /// The compiler folds a constant only if these statements are at the top of a function.
    fn initialise_globals(&mut self, is_wanted: impl Fn(Span) -> bool) -> ir::Block {
        let mut out = ir::Block::new();
        let source = self.source;
        for (global, value) in source.initialisers.iter().filter(|(global, _)| is_wanted(source.globals[global.0].span))
        {
            let global = self.global_id(*global);
            self.releasing(|lowering| {
                if value.ty.is_aggregate() {
                    let (address, mut build) = (node(ExprKind::Global(global), value.ty, value.span), Vec::new());
                    lowering.build(Destination { is_zero: true, ..Destination::at(&address) }, value, &mut build);
                    push_scoped(build, &mut out);
                } else {
                    out.push(Stmt::InitGlobal(global, lowering.scalar(value)));
                }
            });
        }
        out
    }
}
