//! Calls of typed functions: Nuua's, Fur's and the host's. What passes is checked, and lists are copied.

use fourge_ir::{
    Block, Builtin, Class, Comparison, Export, Expr, ExprKind, ForeignId, FuncId, Interface, LocalId, Span, Stmt,
    Traits, Type, UnaryOp,
};

use super::build::{
    boolean, boxed, compare, failure, int, local, node, none, repeated, sequence, string, unboxed, when,
};
use super::calls::Callee;
use super::{Heading, Lowerer};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Function(FuncId),
    Host(ForeignId),
}

/// A typed function, with each parameter's type and what a message calls it.
struct Overload {
    target: Target,
    params: Vec<(Type, String)>,
    result: Type,
}

/// A dynamic value, which can be [`repeated`], as a value of a plain type. `what` names it if it is of another.
pub fn to_typed(value: Expr, ty: Type, what: &str) -> Expr {
    let span = value.span;
    let copy = transfer(repeated(&value), ty, what);
    match differs_in_class(&value, ty) {
        Some(differs) => sequence(vec![when(differs, vec![Stmt::Expr(copy)])], unboxed(value, ty, span)),
        None => copy,
    }
}

/// A value of a plain type as a dynamic one.
pub fn to_dynamic(value: Expr) -> Expr {
    let span = value.span;
    match value.ty {
        Type::UNIT => sequence(vec![Stmt::Expr(value)], none(span)),
        Type::BOOL | Type::INT | Type::FLOAT | Type::STR => boxed(value),
        _ => transfer(value, Type::DYN, ""),
    }
}

fn transfer(value: Expr, ty: Type, what: &str) -> Expr {
    let span = value.span;
    node(ExprKind::Builtin(Builtin::Transfer, vec![value, string(what, span), boolean(false, span)]), ty, span)
}

/// Gives nothing for a list, whose class does not settle it.
fn differs_in_class(value: &Expr, ty: Type) -> Option<Expr> {
    let class = match ty {
        Type::BOOL => Class::Bool,
        Type::INT => Class::Int,
        Type::FLOAT => Class::Float,
        Type::STR => Class::Str,
        _ => return None,
    };
    let (span, actual) = (value.span, ExprKind::Builtin(Builtin::ClassOf, vec![repeated(value)]));
    Some(compare(Comparison::NotEqual, node(actual, Type::INT, span), int(class as i64, span), span))
}

fn has_type(value: Expr, ty: Type) -> Expr {
    let span = value.span;
    let kind = match differs_in_class(&value, ty) {
        Some(differs) => ExprKind::Unary(UnaryOp::Not, differs.into()),
        None => ExprKind::Builtin(Builtin::CanTransfer, vec![value, node(ExprKind::List(Vec::new()), ty, span)]),
    };
    node(kind, Type::BOOL, span)
}

impl Lowerer<'_, '_> {
    /// Starts the module, and gives a map of its functions.
    pub(super) fn typed_module(&mut self, interface: &Interface, span: Span) -> Expr {
        let mut by_name: Vec<Vec<&Export>> = Vec::new();
        for export in interface.exports.iter().filter(|export| export.is_public) {
            match by_name.iter_mut().find(|namesakes| namesakes[0].name == export.name) {
                Some(namesakes) => namesakes.push(export),
                None => by_name.push(vec![export]),
            }
        }
        let entries = by_name.iter().map(|namesakes| {
            let callee = self.export_adapter(namesakes, span);
            (
                boxed(string(&namesakes[0].name, span)),
                self.function_value(ExprKind::Function(callee.id), callee.param_count, span),
            )
        });
        let map = node(ExprKind::Dict(entries.collect()), Type::DYN, span);
        sequence(Vec::from_iter(interface.start.map(|start| self.program().call(start, span))), map)
    }

    fn export_adapter(&mut self, namesakes: &[&Export], span: Span) -> Callee {
        let (name, program) = (&namesakes[0].name, &*self.program());
        let overload = |id| {
            let function = program.function(id);
            let params =
                function.params().iter().map(|param| (param.ty, format!("parameter `{}` of `{name}`", param.name)));
            Overload { target: Target::Function(id), params: params.collect(), result: function.result }
        };
        let overloads: Vec<_> = namesakes.iter().filter_map(|export| export.function.ok()).map(overload).collect();
        match namesakes[0].function {
            Err(reason) if overloads.is_empty() => {
                let message = format!("cannot call `{name}` from Noja: {reason}");
                self.built_in_function(name, 0, span, |_, _| vec![Stmt::Return(Some(failure(&message, span)))])
            }
            _ => self.adapter(name, &overloads, span),
        }
    }

    pub(super) fn host_adapter(&mut self, id: ForeignId, span: Span) -> Callee {
        let host = self.program().foreign[id.0 as usize].clone();
        let params =
            (1..).zip(host.params).map(|(position, ty)| (ty, format!("argument {position} of `{}`", host.name)));
        self.adapter(
            &host.name,
            &[Overload { target: Target::Host(id), params: params.collect(), result: host.result }],
            span,
        )
    }

    /// A function on dynamic values that calls the first of the overloads that they fit.
    fn adapter(&mut self, name: &str, overloads: &[Overload], span: Span) -> Callee {
        if let Some(&known) = self.adapters.get(&overloads[0].target) {
            return known;
        }
        let param_count = overloads.iter().map(|overload| overload.params.len()).max().unwrap_or(0);
        let callee = self.built_in_function(name, param_count, span, |lowerer, args| {
            let choices = overloads.iter().filter(|_| overloads.len() > 1);
            let mut body: Block =
                choices.map(|choice| when(choice.fits(args, span), lowerer.forward(choice, args, span))).collect();
            // The first says what is wrong with arguments that none takes.
            body.extend(lowerer.forward(&overloads[0], args, span));
            body
        });
        self.adapters.insert(overloads[0].target, callee);
        callee
    }

    /// Calls the overload, and returns what it gives.
    fn forward(&mut self, overload: &Overload, args: &[LocalId], span: Span) -> Block {
        let (call, give) = (overload.call(args, span), |value| Stmt::Return(Some(to_dynamic(value))));
        if call.ty != Type::FLOAT || matches!(overload.target, Target::Host(_)) {
            return vec![give(call)];
        }
        // A NaN may have come from C, with a payload that would be taken for a tag.
        let (result, float) = (self.new_local("result", Type::FLOAT), |kind| node(kind, Type::FLOAT, span));
        let read = || float(ExprKind::Local(result));
        let is_nan = compare(Comparison::NotEqual, read(), read(), span);
        vec![Stmt::Let(result, call), when(is_nan, vec![give(float(ExprKind::Float(f64::NAN)))]), give(read())]
    }

    fn built_in_function(
        &mut self,
        name: &str,
        param_count: usize,
        span: Span,
        body: impl FnOnce(&mut Self, &[LocalId]) -> Block,
    ) -> Callee {
        let (id, traits) = (self.reserve_function(), Traits { is_variadic: false, is_built_in: true });
        self.define(id, Heading { traits, param_count, ..Heading::synthetic(name, span, Type::DYN) }, |lowerer| {
            let args: Vec<_> = (0..param_count).map(|_| lowerer.new_local("argument", Type::DYN)).collect();
            body(lowerer, &args)
        });
        Callee { id, param_count, extra_results: 0 }
    }
}

impl Overload {
    /// The arguments beyond its parameters must be missing.
    fn fits(&self, args: &[LocalId], span: Span) -> Expr {
        let tests = args.iter().enumerate().map(|(position, &arg)| match self.params.get(position) {
            Some(&(ty, _)) => has_type(local(arg, span), ty),
            None => compare(Comparison::Equal, local(arg, span), none(span), span),
        });
        tests.fold(boolean(true, span), |all, test| node(ExprKind::And(all.into(), test.into()), Type::BOOL, span))
    }

    fn call(&self, args: &[LocalId], span: Span) -> Expr {
        let args =
            args.iter().zip(&self.params).map(|(&arg, (ty, what))| to_typed(local(arg, span), *ty, what)).collect();
        let call = match self.target {
            Target::Function(id) => ExprKind::Call(id, args),
            Target::Host(id) => ExprKind::CallForeign(id, args),
        };
        node(call, self.result, span)
    }
}
