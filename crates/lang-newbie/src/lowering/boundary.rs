//! Calls between the program and its host, whose numbers are ints or floats for good.

use fourge_ir::{self as ir, Builtin, Expr, ExprKind, FuncId, Program, Stmt, Type, TypeKind};
use fourge_syntax::Symbol;

use super::{Globals, Lowering};
use crate::ast::{Ast, ExprId, Meaning, Signature, VariableId};
use crate::flow::Facts;
use crate::flow::store::{InstanceId, Value};

/// Adds the instances that `root` can reach, and gives a function of that signature which calls it. Fails with a
/// shared variable that would need another layout than its global has.
pub fn lower_call(
    ast: &Ast,
    facts: &Facts,
    root: InstanceId,
    signature: &Signature,
    globals: &Globals,
    program: &mut Program,
) -> Result<FuncId, VariableId> {
    let mut lowering = Lowering::new(ast, facts, program);
    for (&variable, global) in globals {
        if !lowering.adopt(lowering.held_by(Meaning::Local(variable)), lowering.program.globals[global.0 as usize].ty) {
            return Err(variable);
        }
    }
    lowering.globals = globals.clone();
    let function = lowering.lower_from(root);
    Ok(lowering.adapter(function, signature))
}

impl Lowering<'_> {
    /// Whether the value can have this type. Its records then do.
    fn adopt(&mut self, value: Value, ty: Type) -> bool {
        match (value, self.program.types.kind(ty)) {
            (Value::List(list), &TypeKind::List(element)) => self.adopt(self.part(list, 0), element),
            (Value::Record(record), &TypeKind::Record(id)) => {
                match self.records.insert(self.facts.store.root(record), ty) {
                    Some(known) => known == ty,
                    None => {
                        let fields: Vec<_> =
                            self.program.types.records[id.0 as usize].fields.iter().map(|field| field.ty).collect();
                        fields.into_iter().enumerate().all(|(index, field)| self.adopt(self.part(record, index), field))
                    }
                }
            }
            (Value::List(_) | Value::Record(_), _) => false,
            _ => self.ty(value) == ty,
        }
    }

    fn adapter(&mut self, id: FuncId, signature: &Signature) -> FuncId {
        let function = self.program.function(id);
        let (name, params, result) = (function.name.clone(), function.params().to_vec(), function.result);
        self.span = function.span;
        let given: Vec<_> = signature.params.iter().map(|param| self.temporary(param.ty)).collect();
        let args =
            given.iter().zip(params).map(|(&arg, param)| self.transferred(self.get(arg), param.ty, "")).collect();
        let call = self.node(result, ExprKind::Call(id, args));
        let body = match signature.result.ty {
            Type::UNIT => Stmt::Expr(call),
            wanted => Stmt::Return(Some(self.transferred(call, wanted, &format!("the result of `{name}`")))),
        };
        let adapter = ir::Function::synthetic(
            &name,
            self.span,
            std::mem::take(&mut self.locals),
            signature.result.ty,
            vec![body],
        );
        self.program.add_function(ir::Function { param_count: given.len() as u32, ..adapter })
    }

    pub(super) fn call_host(&mut self, name: Symbol, operands: &[ExprId], result: Value) -> Expr {
        let (host, name) = (&self.ast.hosts[&name], &self.ast.names[name]);
        let args = (1..).zip(operands).zip(&host.signature.params).map(|((position, &operand), param)| {
            let value = self.expr(operand);
            self.transferred(value, param.ty, &format!("argument {position} of `{name}`"))
        });
        let call = ExprKind::CallForeign(host.id, args.collect());
        let (call, ty) = (self.node(host.signature.result.ty, call), self.ty(result));
        self.transferred(call, ty, "")
    }

    /// The same value, held in another way. `what` names it if it has a fraction, or is null, and may not.
    fn transferred(&mut self, value: Expr, to: Type, what: &str) -> Expr {
        let copy = |this: &Self, value| {
            let args = vec![value, this.text(what), this.node(Type::BOOL, ExprKind::Bool(true))];
            this.builtin(Builtin::Transfer, args, to)
        };
        match (value.ty, to) {
            _ if value.ty == to => value,
            (_, Type::FLOAT) => self.floating(value),
            (Type::INT | Type::FLOAT | Type::STR, Type::DYN) => self.cast(value, to),
            (Type::DYN, Type::INT) => {
                let mut steps = Vec::new();
                let num = self.keep(value, &mut steps);
                let chosen =
                    self.choose(self.is_whole(self.get(num)), self.cast(self.get(num), to), copy(self, self.get(num)));
                self.after(steps, chosen)
            }
            _ => copy(self, value),
        }
    }
}
