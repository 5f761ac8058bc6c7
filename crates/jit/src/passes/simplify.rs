//! Rewrites that look at one node and its operands.

use std::sync::Arc;

use fourge_bytecode::{BinaryOp, Cond, Type, UnaryOp};
use fourge_runtime::{Linkage, StrObject};
use smallvec::smallvec;

use super::simplify_dynamic::{self, Known};
use crate::graph::{Graph, Op, Place, Test, VIRTUAL, Value};

/// Gives another value that the node is equal to, or else perhaps changes it to a simpler one.
pub fn simplify(graph: &mut Graph, linkage: &Linkage, value: Value) -> Option<Value> {
    let (op, ty) = (graph[value].op, graph[value].ty);
    let a = *graph[value].args.first().filter(|_| graph.is_simplified)?;
    let b = graph[value].args.get(1).copied().unwrap_or(a);
    match op {
        Op::Unary(op) => match graph.as_constant(a) {
            Some(bits) => Some(graph.constant(op.apply(bits), ty)),
            None if graph[a].op == Op::Unary(op) && is_idempotent(op) => Some(a),
            None if op == UnaryOp::Not => negate(graph, value, a),
            None => None,
        },
        Op::Binary(op) => binary(graph, value, op, a, b),
        Op::Compare(test) => comparison(graph, value, test, a, b),
        Op::Check(_) | Op::Guard(_) => (graph.as_constant(a) == Some(1)).then_some(a),
        Op::Load(place) => load(graph, linkage, place, a, ty),
        Op::CharCode if matches!(graph[a].op, Op::CharText(_)) => Some(graph[a].args[0]),
        Op::CharCode => {
            let (text, index) = (graph.constant_str(a)?, graph.as_constant(b)?);
            Some(graph.int(u32::from(text.as_str().chars().nth(index as usize)?).into()))
        }
        Op::CharText(_) => {
            let code = graph.as_constant(a).filter(|&code| code < 128)? as usize;
            Some(graph.constant((linkage.characters + code * StrObject::CHARACTER_STRIDE) as u64, Type::STR))
        }
        Op::Materialise(site) if graph.as_constant(a) == Some(VIRTUAL) => {
            graph[value].op = Op::NewRecord(site);
            graph[value].args.remove(0);
            None
        }
        Op::Box(_) | Op::Unbox(_) | Op::Cast(_) => simplify_dynamic::simplify(graph, linkage, value, a),
        Op::TextEqual => text_equal(graph, value, a, b),
        Op::TextOrder => {
            let (a, b) = (character_code(graph, a)?, character_code(graph, b)?);
            rewrite(graph, value, Op::Binary(BinaryOp::SubInt), a, b)
        }
        _ => None,
    }
}

fn is_idempotent(op: UnaryOp) -> bool {
    matches!(op, UnaryOp::WrapI8 | UnaryOp::WrapI16 | UnaryOp::WrapI32 | UnaryOp::RoundToF32)
}

/// Changes the node in place.
fn rewrite(graph: &mut Graph, value: Value, op: Op, a: Value, b: Value) -> Option<Value> {
    (graph[value].op, graph[value].args) = (op, smallvec![a, b]);
    match op {
        Op::Binary(op) => binary(graph, value, op, a, b),
        Op::Compare(test) => comparison(graph, value, test, a, b),
        _ => None,
    }
}

fn binary(graph: &mut Graph, value: Value, op: BinaryOp, a: Value, b: Value) -> Option<Value> {
    use BinaryOp::*;
    match (op, graph.as_constant(a), graph.as_constant(b)) {
        (_, Some(a), Some(b)) => Some(graph.constant(op.apply(a, b)?, op.result_type())),
        // One order for the operands, so that equal values look alike.
        (_, Some(_), None) if op.commutes() => rewrite(graph, value, Op::Binary(op), b, a),
        (_, None, None) if op.commutes() && a > b => rewrite(graph, value, Op::Binary(op), b, a),
        (AddInt | Or | Xor | Shl | Shr, _, Some(0)) | (MulInt | DivInt, _, Some(1)) => Some(a),
        (MulInt | And, _, Some(0)) => Some(b),
        (SubInt, _, Some(amount)) => {
            let negated = graph.constant(amount.wrapping_neg(), Type::INT);
            rewrite(graph, value, Op::Binary(AddInt), a, negated)
        }
        (AddInt, _, Some(outer)) if graph[a].op == Op::Binary(AddInt) => {
            let (base, inner) = (graph[a].args[0], graph.as_constant(graph[a].args[1])?);
            let total = graph.constant(inner.wrapping_add(outer), Type::INT);
            rewrite(graph, value, Op::Binary(AddInt), base, total)
        }
        // Exact, unlike any other reciprocal.
        (DivFloat, _, Some(bits)) if bits << 12 == 0 && f64::from_bits(bits).recip().is_normal() => {
            let reciprocal = graph.constant(f64::from_bits(bits).recip().to_bits(), Type::FLOAT);
            rewrite(graph, value, Op::Binary(MulFloat), a, reciprocal)
        }
        _ => None,
    }
}

fn comparison(graph: &mut Graph, value: Value, test: Test, a: Value, b: Value) -> Option<Value> {
    match (test, graph.as_constant(a), graph.as_constant(b)) {
        (Test::Has(view) | Test::Lacks(view), ..) => {
            let has = simplify_dynamic::has(graph, a, view)?;
            Some(graph.bool(has == matches!(test, Test::Has(_))))
        }
        (_, Some(a), Some(b)) => Some(graph.bool(test.holds(a, b))),
        (Test::Fits(BinaryOp::DivExact), _, Some(divisor)) if divisor as i64 != -1 => Some(graph.bool(true)),
        (Test::Fits(op), Some(_), None) if op.commutes() => rewrite(graph, value, Op::Compare(test), b, a),
        (Test::Fits(_) | Test::Overflows(_), ..) => None,
        _ if a == b && graph[a].ty != Type::FLOAT => Some(graph.bool(test.holds(0, 0))),
        // Only zero converts to zero.
        (Test::Is(cond @ (Cond::EqFloat | Cond::NeFloat)), _, Some(0))
            if graph[a].op == Op::Unary(UnaryOp::IntToFloat) =>
        {
            let (test, zero) = (Test::Is(if cond == Cond::EqFloat { Cond::Eq } else { Cond::Ne }), graph.int(0));
            rewrite(graph, value, Op::Compare(test), graph[a].args[0], zero)
        }
        (Test::Is(cond), Some(_), None) => rewrite(graph, value, Op::Compare(Test::Is(cond.swapped())), b, a),
        (Test::Is(Cond::Eq | Cond::Ne), _, Some(bits)) => match graph[a].op {
            Op::NewRecord(_) | Op::NewClosure(..) if bits == 0 => Some(graph.bool(test.holds(1, 0))),
            Op::Compare(_) if test.holds(1, bits) => Some(a),
            Op::Compare(_) => negate(graph, value, a),
            Op::CharText(_) if graph.constant_str(b).is_some() => {
                let code = character_code(graph, b)?;
                rewrite(graph, value, Op::Compare(test), graph[a].args[0], code)
            }
            _ if graph[b].ty == Type::DYN => match simplify_dynamic::identity(graph, test, a, b)? {
                Ok(outcome) => Some(graph.bool(outcome)),
                Err((a, b)) => rewrite(graph, value, Op::Compare(test), a, b),
            },
            _ => None,
        },
        _ => None,
    }
}

/// Makes the node the opposite of `condition`, if that is a comparison.
fn negate(graph: &mut Graph, value: Value, condition: Value) -> Option<Value> {
    let (test, a, b) = graph.as_comparison(condition)?;
    rewrite(graph, value, Op::Compare(test.negated()), a, b)
}

fn load(graph: &mut Graph, linkage: &Linkage, place: Place, object: Value, ty: Type) -> Option<Value> {
    let bits = match (place, graph[object].op) {
        (Place::Capture(wanted, index), Op::NewClosure(function, _)) if function == wanted => {
            return Some(graph[object].args[usize::from(index)]);
        }
        (Place::Capture(function, index), _) => graph.constant_capture(object, function, index)?,
        (Place::Kind, _) if let Some(Known::Object(kind)) = graph.known(object) => kind as u64,
        (Place::Callee, _) => {
            return Some(graph.address(Arc::as_ptr(&linkage.callees[graph.known_function(object)?.index()]) as u64));
        }
        (Place::StrChars, Op::CharText(_)) => 1,
        (Place::StrChars, _) => graph.constant_str(object)?.length() as u64,
        (Place::StrBytes, _) => graph.constant_str(object)?.byte_length() as u64,
        (Place::StrData, _) => return Some(graph.address(graph.constant_str(object)?.data.get() as u64)),
        _ => return None,
    };
    Some(graph.constant(bits, ty))
}

/// The code point of a string that is known to be one character.
fn character_code(graph: &mut Graph, text: Value) -> Option<Value> {
    if let Op::CharText(_) = graph[text].op {
        return Some(graph[text].args[0]);
    }
    let character: char = graph.constant_str(text)?.as_str().parse().ok()?;
    Some(graph.int(u32::from(character).into()))
}

fn text_equal(graph: &mut Graph, value: Value, a: Value, b: Value) -> Option<Value> {
    let equal = Op::Compare(Test::Is(Cond::Eq));
    if let (Some(a), Some(b)) = (character_code(graph, a), character_code(graph, b)) {
        return rewrite(graph, value, equal, a, b);
    }
    match [a, b].map(|text| graph.constant_str(text)) {
        [Some(a), Some(b)] => Some(graph.bool(a.as_str() == b.as_str())),
        // Each string of one byte or none exists once.
        [Some(text), _] | [_, Some(text)] if text.byte_length() <= 1 => rewrite(graph, value, equal, a, b),
        _ => None,
    }
}
