//! The analysis of a program whose functions the host calls.
//!
//! The host names a function and its types only after the top level has run, when the shared variables have their
//! layout already. So each of those is taken to hold anything that its type allows.

use fourge_ir as ir;
use fourge_syntax::Checked;
use rustc_hash::{FxHashMap, FxHashSet};

use super::store::{InstanceId, ObjectId, Value};
use super::{Facts, Flow};
use crate::ast::{Ast, FunctionId, Signature, TOP_LEVEL};
use crate::inference::Inference;
use crate::no_errors;
use crate::types::{Head, Substitution, Type};

pub struct HostCall {
    pub function: FunctionId,
    pub signature: Signature,
}

pub struct Analysis {
    pub facts: Facts,
    /// The instance that the call runs.
    pub root: InstanceId,
    /// How many parts of the shared variables' types are still unknown.
    pub unknowns: usize,
}

pub fn analyze_hosted<'a>(ast: &'a Ast, inference: Inference<'a>) -> Checked<Facts> {
    let mut flow = Flow::new(ast, inference);
    flow.widen_shared_variables();
    flow.settle(TOP_LEVEL)
}

/// The `earlier` calls may have settled the types of shared variables.
pub fn analyze_call<'a>(
    ast: &'a Ast,
    mut inference: Inference<'a>,
    earlier: &[HostCall],
    call: &HostCall,
) -> Checked<Analysis> {
    earlier.iter().for_each(|call| drop(specialize(ast, &mut inference, call)));
    let substitution = specialize(ast, &mut inference, call);
    no_errors(inference.reporter)?;
    let mut flow = Flow::new(ast, inference);
    let unknowns = flow.widen_shared_variables();
    let root = flow.add_instance(call.function, substitution);
    for (cell, &param) in (flow.facts.instances[root].variables..).zip(&call.signature.params) {
        let argument = flow.facts.store.add_plain(param);
        flow.facts.store.write(cell, argument);
    }
    Ok(Analysis { facts: flow.settle(root)?, root, unknowns })
}

/// A host that wants no result may drop any.
fn specialize(ast: &Ast, inference: &mut Inference, HostCall { function, signature }: &HostCall) -> Substitution {
    let span = ast.functions[*function].span;
    let given = signature.params.iter().chain([&signature.result]).filter(|plain| plain.ty != ir::Type::UNIT);
    let types: Vec<_> = given.map(|&plain| inference.types.plain(plain, span)).collect();
    inference.specialize(*function, &types, span)
}

#[derive(Default)]
struct Widened {
    /// The one object for the records of each type.
    records: FxHashMap<Vec<(Head, usize)>, ObjectId>,
    unknowns: FxHashSet<Type>,
}

impl Flow<'_> {
    /// Gives the number of unknown types in them.
    fn widen_shared_variables(&mut self) -> usize {
        let (variables, mut widened) = (&self.ast.functions[TOP_LEVEL].variables, Widened::default());
        for id in (0..variables.len()).filter(|&id| variables[id].is_shared) {
            let value = self.widest(self.inference.typings[TOP_LEVEL].variables[id], &mut widened);
            self.facts.store.write(self.facts.instances[TOP_LEVEL].variables + id, value);
        }
        widened.unknowns.len()
    }

    /// An unknown type gets a dynamic value, which can hold numbers or strings once a call has settled which.
    fn widest(&mut self, ty: Type, widened: &mut Widened) -> Value {
        match self.inference.types.head(ty) {
            Head::Nothing => Value::Nothing,
            Head::Bool => Value::Bool,
            Head::Unknown => {
                widened.unknowns.insert(self.inference.types.root(ty));
                if self.inference.must_allow_null(ty) { Value::TextOrNull } else { Value::Mixed }
            }
            Head::Num => Value::Mixed,
            Head::Char | Head::String => Value::TextOrNull,
            Head::List => {
                let element = self.inference.types.part(ty, 0);
                let element = self.widest(element, widened);
                self.facts.store.add_list(element)
            }
            Head::Record(class) => {
                let (key, fields) = (self.inference.types.fingerprint(vec![ty]), self.ast.classes[class].fields.len());
                if let Some(&record) = widened.records.get(&key) {
                    return Value::Record(record);
                }
                let record = self.facts.store.add_object(Some(class), fields);
                widened.records.insert(key, record);
                for index in 0..fields {
                    let field = self.inference.types.part(ty, index);
                    let field = self.widest(field, widened);
                    self.facts.store.write(self.facts.store.part(record, index), field);
                }
                Value::Record(record)
            }
        }
    }
}
