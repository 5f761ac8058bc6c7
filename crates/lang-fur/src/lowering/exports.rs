//! Procs as other languages, and the host, call them.

use fourge_ir::{self as ir, Export, ExprKind, FuncId};
use fourge_source::SourceFile;

use super::scalars::narrowed;
use super::{Lowering, node};
use crate::typed::ProcId;
use crate::types::TypeExt;

impl Lowering<'_> {
    pub fn exports(&mut self, file: &SourceFile) -> Vec<Export> {
        let own = (0..).map(ProcId).zip(&self.source.procs).filter(|(_, proc)| file.contains(proc.span));
        let mut exports: Vec<_> = own
            .map(|(id, proc)| Export {
                name: proc.name.clone(),
                span: proc.span,
                is_public: true,
                function: self.widened(id),
            })
            .collect();
        exports.sort_by_key(|export| export.span);
        exports
    }

    /// The proc as a function of any ints and floats, which it converts as a call in Fur would.
    fn widened(&mut self, id: ProcId) -> Result<FuncId, &'static str> {
        let (proc, function) = (&self.source.procs[id.0], self.function_id(id));
        let types = || proc.locals[..proc.param_count].iter().map(|param| param.ty);
        if types().chain([proc.result]).any(TypeExt::is_aggregate) {
            return Err("it takes or returns an array or a struct");
        }
        if types().all(|ty| ty == ty.widened()) {
            return Ok(function);
        }
        let params = self.program.function(function).params().to_vec();
        let args = ir::read_params(&params, proc.span).zip(types()).map(|(arg, ty)| narrowed(arg, ty));
        let call = node(ExprKind::Call(function, args.collect()), proc.result, proc.span);
        Ok(self.program.add_function(ir::Function::wrapper(&proc.name, params, call)))
    }
}
