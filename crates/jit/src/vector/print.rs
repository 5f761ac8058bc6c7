//! A plan as text.

use super::{Access, Carried, Element, Lane, Operation, Plan, Step, Stream};
use crate::graph::{Value, mnemonic};
use crate::loops::Affine;

type Names<'a> = &'a mut dyn FnMut(Value) -> String;

impl Plan {
    /// `params` are those of the loop's header.
    pub fn lines(&self, params: &[Value], name: Names) -> Vec<String> {
        let kernel = &self.kernel;
        let direction = if kernel.descends { "down" } else { "up" };
        let mut lines = vec![format!("vector loop, {direction}, in lanes of {} bits", 8 * kernel.lane_size)];
        self.conditions(&mut lines, name);
        for (index, step) in (0..).zip(&kernel.steps) {
            let text = match step {
                Step::Constant(bits) => format!("{bits:#x}"),
                Step::Input(input) => name(self.inputs[*input]),
                Step::Counter { input, stride } => format!("{} + {stride} * pass", name(self.inputs[*input])),
                Step::Load(from) => format!("load {}", access(from)),
                Step::Apply(applied, operands) => format!("{} {}", operation(*applied), lanes(operands)),
            };
            lines.push(format!("{} = {text}", lanes(&[Lane(index)])));
        }
        lines.extend(kernel.exit.map(|mask| format!("stop if any {}", lanes(&[mask]))));
        lines.extend(kernel.polls.then(|| "stop if interrupted".into()));
        for store in &kernel.stores {
            let mask = store.mask.map(|mask| format!(" where {}", lanes(&[mask]))).unwrap_or_default();
            lines.push(format!("store {}, {}{mask}", access(&store.access), lanes(&[store.value])));
        }
        for (&param, carried) in params.iter().zip(&self.carried) {
            let text = match *carried {
                Carried::Induction(_) => continue,
                Carried::Item(item) => format!("is {}", access(&item)),
                Carried::Reduction(index) => {
                    let reduction = &kernel.reductions[index];
                    let order = if reduction.is_ordered() { " in order" } else { "" };
                    format!("reduces {} by {}{order}", lanes(&reduction.terms), operation(reduction.operation))
                }
            };
            lines.push(format!("{} {text}", name(param)));
        }
        lines
    }

    fn conditions(&self, lines: &mut Vec<String>, name: Names) {
        for trip in &self.trips {
            lines.push(format!("passes from {} to {} by {}", sum(&trip.from, name), sum(&trip.to, name), trip.step));
        }
        lines.extend(self.most_passes.map(|most| format!("passes at most {most}")));
        for (index, stream) in self.streams.iter().enumerate() {
            lines.push(format!("s{index} = {}", element(stream, name)));
        }
        for limit in &self.limits {
            let (index, length) = (sum(&limit.index, name), sum(&limit.length, name));
            lines.push(format!("while {index} + {} * pass is within {length}", limit.stride));
        }
        for dependence in &self.dependences {
            let [ahead, behind] = dependence.streams;
            let reach = if dependence.is_between_stores { " - lanes + 1" } else { "" };
            let (from, to) = (dependence.from, dependence.to);
            lines.push(format!("unless s{ahead} leads s{behind} by {from}{reach} up to {to} + lanes"));
        }
        for (store, invariant) in &self.hazards {
            lines.push(format!("until {} is {}", access(store), element(invariant, name)));
        }
        lines.extend(self.resumes.map(|_| "resumes".into()));
    }
}

fn sum(sum: &Affine, name: Names) -> String {
    let term = |&(value, factor): &(Value, i64)| match factor {
        1 => name(value),
        _ => format!("{factor} * {}", name(value)),
    };
    let mut terms: Vec<String> = sum.terms.iter().map(term).collect();
    terms.extend((sum.constant != 0 || terms.is_empty()).then(|| sum.constant.to_string()));
    terms.join(" + ")
}

fn element(stream: &Stream, name: Names) -> String {
    let kind = match stream.element {
        Element::Unsigned(_) => 'u',
        Element::Signed(_) => 'i',
        Element::Float(_) => 'f',
    };
    format!("{kind}{} {}[{}]", 8 * stream.element.size(), name(stream.base), sum(&stream.index, name))
}

fn access(access: &Access) -> String {
    format!("s{}[{}]", access.stream, access.offset)
}

fn operation(operation: Operation) -> String {
    match operation {
        Operation::ShiftLeft(count) | Operation::ShiftRight(count) | Operation::ShiftRightLogical(count) => {
            format!("{}<{count}>", mnemonic(operation))
        }
        _ => mnemonic(operation),
    }
}

fn lanes(lanes: &[Lane]) -> String {
    lanes.iter().map(|lane| format!("x{}", lane.0)).collect::<Vec<_>>().join(", ")
}
