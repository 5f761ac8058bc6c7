//! The analysis of a program whose functions the host calls.
//!
//! The host names a function and its types only after the top level has run, when the shared variables have their
//! layout already. So each of those is taken to hold anything that its type allows.

use fourge_ir as ir;
use fourge_syntax::Checked;
use rustc_hash::FxHashMap;

use super::{Facts, Flow};
use crate::ast::{Ast, FunctionId, Signature, TOP_LEVEL};
use crate::inference::Inference;
use crate::no_errors;
use crate::store::{InstanceId, ObjectId, Value};
use crate::types::{Head, Substitution, Type};

pub struct HostCall {
    pub function: FunctionId,
    pub signature: Signature,
}

pub fn analyze_hosted<'a>(ast: &'a Ast, inference: Inference<'a>) -> Checked<Facts> {
    let mut flow = Flow::new(ast, inference);
    flow.widen_shared_variables();
    flow.settle(TOP_LEVEL)
}

/// Gives the instance that `call` runs. The `earlier` calls may have settled the types of shared variables.
pub fn analyze_call<'a>(
    ast: &'a Ast,
    mut inference: Inference<'a>,
    earlier: &[HostCall],
    call: &HostCall,
) -> Checked<(Facts, InstanceId)> {
    earlier.iter().for_each(|call| drop(specialize(ast, &mut inference, call)));
    let substitution = specialize(ast, &mut inference, call);
    no_errors(inference.reporter)?;
    let mut flow = Flow::new(ast, inference);
    flow.widen_shared_variables();
    let root = flow.add_instance(call.function, substitution);
    for (cell, &param) in (flow.facts.instances[root].variables..).zip(&call.signature.params) {
        let argument = flow.facts.store.add_plain(param);
        flow.facts.store.write(cell, argument);
    }
    Ok((flow.settle(root)?, root))
}

/// A host that wants no result may drop any.
fn specialize(ast: &Ast, inference: &mut Inference, HostCall { function, signature }: &HostCall) -> Substitution {
    let span = ast.functions[*function].span;
    let given = signature.params.iter().chain([&signature.result]).filter(|plain| plain.ty != ir::Type::UNIT);
    let types: Vec<_> = given.map(|&plain| inference.types.plain(plain, span)).collect();
    inference.specialize(*function, &types, span)
}

/// The one object for the records of each type.
type Records = FxHashMap<Vec<(Head, usize)>, ObjectId>;

impl Flow<'_> {
    fn widen_shared_variables(&mut self) {
        let (variables, mut records) = (&self.ast.functions[TOP_LEVEL].variables, Records::default());
        for id in (0..variables.len()).filter(|&id| variables[id].is_shared) {
            let value = self.widest(self.inference.typings[TOP_LEVEL].variables[id], &mut records);
            self.facts.store.write(self.facts.instances[TOP_LEVEL].variables + id, value);
        }
    }

    /// An unknown type gets a dynamic value, which can hold numbers or strings once a call has settled which.
    fn widest(&mut self, ty: Type, records: &mut Records) -> Value {
        match self.inference.types.head(ty) {
            Head::Nothing => Value::Nothing,
            Head::Bool => Value::Bool,
            Head::Unknown if self.inference.must_allow_null(ty) => Value::TextOrNull,
            Head::Unknown | Head::Num => Value::Mixed,
            Head::Char | Head::String => Value::TextOrNull,
            Head::List => {
                let element = self.inference.types.part(ty, 0);
                let element = self.widest(element, records);
                self.facts.store.add_list(element)
            }
            Head::Record(class) => {
                let (key, fields) = (self.inference.types.fingerprint(vec![ty]), self.ast.classes[class].fields.len());
                if let Some(&record) = records.get(&key) {
                    return Value::Record(record);
                }
                let record = self.facts.store.add_object(Some(class), fields);
                records.insert(key, record);
                for index in 0..fields {
                    let field = self.inference.types.part(ty, index);
                    let field = self.widest(field, records);
                    self.facts.store.write(self.facts.store.part(record, index), field);
                }
                Value::Record(record)
            }
        }
    }
}
