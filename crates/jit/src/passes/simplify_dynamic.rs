//! The rewrites that cancel boxing against unboxing, and answer questions about a value whose origin is in sight.

use fourge_bytecode::{Cond, Type, UnaryOp, dynamic};
use fourge_runtime::{Kind, Linkage};
use smallvec::smallvec;

use crate::graph::{Graph, Op, Test, Value, View};

/// What is known of a dynamic value without running anything.
#[derive(Clone, Copy, PartialEq)]
pub enum Known {
    /// A bool, int or float, with the unboxed value.
    Scalar(Type, Value),
    Object(Kind),
    NoneOrUndefined,
}

impl Graph {
    pub fn known(&mut self, value: Value) -> Option<Known> {
        let node = &self[value];
        Some(match (node.op, node.ty) {
            (Op::Box(_), _) => Known::Scalar(self[node.args[0]].ty, node.args[0]),
            (Op::NewMap(..), _) => Known::Object(Kind::Map),
            (Op::NewClosure(..), _) => Known::Object(Kind::Closure),
            (_, Type::STR) => Known::Object(Kind::Str),
            (_, Type::DYN_LIST | Type::BOOL_LIST | Type::INT_LIST | Type::FLOAT_LIST) => Known::Object(Kind::List),
            _ => match self.constant_scalar(value) {
                Some((ty, bits)) => Known::Scalar(ty, self.constant(bits, ty)),
                None => self.constant_dyn(value)?.kind().map_or(Known::NoneOrUndefined, Known::Object),
            },
        })
    }
}

/// Whether the value has the view. Boxed here, even a large int counts as a small one: it is never taken apart.
pub fn has(graph: &mut Graph, value: Value, view: View) -> Option<bool> {
    match (graph.known(value)?, view) {
        (Known::Scalar(Type::INT, _), View::Object) => graph.as_constant(value).map(dynamic::is_object),
        (Known::Scalar(Type::INT, _), _) => Some(matches!(view, View::SmallInt | View::Int | View::Number)),
        (Known::Scalar(Type::FLOAT, _), _) => Some(matches!(view, View::Float | View::Number)),
        (Known::Scalar(..), _) => Some(view == View::Bool),
        (known, _) => Some(view == View::Object && known != Known::NoneOrUndefined),
    }
}

pub fn simplify(graph: &mut Graph, linkage: &Linkage, value: Value, operand: Value) -> Option<Value> {
    let ty = graph[value].ty;
    match graph[value].op {
        Op::Box(_) => match graph[operand].op {
            Op::Unbox(view) if view != View::Number => Some(graph[operand].args[0]),
            _ => Some(graph.constant(dynamic::from_scalar(graph[operand].ty, graph.as_constant(operand)?)?, Type::DYN)),
        },
        Op::Unbox(view) => match graph.known(operand)? {
            Known::Scalar(actual, unboxed) if actual == ty => Some(unboxed),
            Known::Scalar(Type::INT, int) if view == View::Number => {
                (graph[value].op, graph[value].args) = (Op::Unary(UnaryOp::IntToFloat), smallvec![int]);
                super::simplify(graph, linkage, value)
            }
            _ => None,
        },
        Op::Cast(_) if ty != Type::DYN && graph[operand].ty == ty => Some(operand),
        Op::Cast(Type::DYN_LIST) if matches!(graph[operand].op, Op::NewList(_)) => Some(operand),
        Op::Cast(_) => Some(graph.constant(graph.constant_dyn(operand).filter(|_| ty != Type::DYN)?.unbox(ty)?, ty)),
        _ => None,
    }
}

/// For a comparison of a dynamic value with a constant by identity: its outcome, or the comparison that decides it.
pub fn identity(graph: &mut Graph, test: Test, a: Value, constant: Value) -> Option<Result<bool, (Value, Value)>> {
    let different = Some(Ok(test == Test::Is(Cond::Ne)));
    match (graph.known(a)?, graph.known(constant)?) {
        (Known::Scalar(left, a), Known::Scalar(right, b)) if left == right => {
            (left != Type::FLOAT).then_some(Err((a, b)))
        }
        (Known::Object(left), Known::Object(right)) if left == right => None,
        (Known::NoneOrUndefined, Known::NoneOrUndefined) => None,
        _ => different,
    }
}
