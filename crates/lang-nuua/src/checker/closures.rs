//! Closures, and the variables that they capture.

use fourge_ir::{self as ir, LocalId, Type, TypeKind};
use fourge_source::Span;
use fourge_syntax::Checked;

use super::functions::{Frame, Variable};
use super::{Checker, node};
use crate::ast::Closure;

impl Checker<'_> {
    pub(super) fn closure(&mut self, closure: &Closure, span: Span) -> Checked<ir::Expr> {
        let signature = &closure.signature;
        let params: Vec<_> = signature.params.iter().map(|param| self.resolve_type(param.ty)).collect();
        let result = signature.result.map_or(Ok(Type::UNIT), |result| self.resolve_type(result));

        self.enclosing.push(std::mem::replace(&mut self.frame, Frame::new(result)));
        self.scopes.open();
        for (param, &ty) in signature.params.iter().zip(&params) {
            self.bind_variable(param.name, ty);
        }
        let body = closure.body.map(|body| self.body(body, None, closure.span));
        self.scopes.close();
        let frame = std::mem::replace(&mut self.frame, self.enclosing.pop().expect("it was pushed above"));

        let (params, result) = (params.into_iter().collect::<Checked<Vec<_>>>()?, result?);
        let (shared, stand_ins): (Vec<_>, _) = frame.captures.into_iter().unzip();
        let function = self.program.add_function(ir::Function {
            traits: Default::default(),
            name: format!("{}.<closure>", self.context.name),
            span: closure.span,
            synthetic: false,
            param_count: params.len() as u32,
            locals: frame.locals,
            captures: stand_ins,
            result,
            body: body?,
        });
        let kind = if shared.is_empty() {
            ir::ExprKind::Function(function)
        } else {
            ir::ExprKind::Closure { function, captures: shared }
        };
        Ok(node(kind, self.program.types.intern(TypeKind::Func { params, result }), span))
    }

    /// The variable as the current function sees it. Each closure between its owner and here captures it.
    pub(super) fn local_of(&mut self, variable: Variable, ty: Type) -> LocalId {
        let name = self.spelling(variable.name.symbol);
        let frames = self.enclosing.iter_mut().chain([&mut self.frame]);
        frames.skip(variable.depth + 1).fold(variable.local, |outer, frame| {
            if let Some(&stand_in) = frame.stand_ins.get(&outer) {
                return stand_in;
            }
            let stand_in = frame.new_local(name, ty);
            frame.stand_ins.insert(outer, stand_in);
            frame.captures.push((outer, stand_in));
            stand_in
        })
    }
}
