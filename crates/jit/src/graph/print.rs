//! A graph as text. Values, blocks and addresses are numbered in the order shown, so that equal graphs look alike.

use std::fmt::{self, Write};
use std::hash::Hash;

use fourge_bytecode::{Type, dynamic};
use rustc_hash::FxHashMap;

use super::{BlockId, Cfg, Exit, Generic, Graph, Op, Place, Test, VIRTUAL, Value};

struct Printer<'a> {
    graph: &'a Graph,
    values: FxHashMap<Value, usize>,
    blocks: FxHashMap<BlockId, usize>,
    addresses: FxHashMap<u64, usize>,
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = Cfg::of(self).order;
        let blocks = order.iter().copied().zip(0..).collect();
        let mut printer =
            Printer { graph: self, values: FxHashMap::default(), blocks, addresses: FxHashMap::default() };
        order.iter().try_for_each(|&block| printer.block(f, block))?;
        order.iter().try_for_each(|&block| printer.vector_plan(f, block))
    }
}

fn number<K: Hash + Eq>(numbers: &mut FxHashMap<K, usize>, key: K) -> usize {
    let next = numbers.len();
    *numbers.entry(key).or_insert(next)
}

/// `CallTarget` as `call.target`.
pub fn mnemonic(variant: impl fmt::Debug) -> String {
    let mut text = String::new();
    for letter in format!("{variant:?}").chars().take_while(char::is_ascii_alphanumeric) {
        if letter.is_ascii_uppercase() && !text.is_empty() {
            text.push('.');
        }
        text.push(letter.to_ascii_lowercase());
    }
    text
}

impl Printer<'_> {
    fn block(&mut self, f: &mut impl Write, block: BlockId) -> fmt::Result {
        let graph = self.graph;
        let params: Vec<String> = graph[block].params.iter().map(|&param| self.definition(param)).collect();
        writeln!(f, "b{}{}:", self.blocks[&block], bracketed(&params))?;
        for &value in &graph[block].nodes {
            let node = &graph[value];
            let result = match node.op {
                Op::State(_) => format!("{} = ", self.name(value)),
                _ if node.ty == Type::UNIT => String::new(),
                _ => format!("{} = ", self.definition(value)),
            };
            let line = match node.op {
                Op::State(id) => self.state(id.0 as usize, &node.args),
                op => format!("{} {}", self.operation(op), self.names(&node.args).join(", ")),
            };
            writeln!(f, "    {result}{}", line.trim_end())?;
        }
        let threaded =
            graph.routes.get(&block).map(|route| format!(", threaded to b{}", self.blocks[&route.destination]));
        writeln!(f, "    {}{}", self.exit(&graph[block].exit), threaded.unwrap_or_default())
    }

    fn vector_plan(&mut self, f: &mut impl Write, header: BlockId) -> fmt::Result {
        let (graph, number) = (self.graph, self.blocks[&header]);
        match graph.vector_plans.get(&header) {
            Some(Ok(plan)) => {
                let lines = plan.lines(&graph[header].params, &mut |value| self.name(value));
                writeln!(f, "b{number} has a {}", lines.join("\n    "))
            }
            Some(Err(obstacle)) => {
                let culprit = obstacle.culprit().map(|value| format!(" ({})", self.culprit(value))).unwrap_or_default();
                writeln!(f, "b{number} is a scalar loop, as {obstacle}{culprit}")
            }
            None => Ok(()),
        }
    }

    fn culprit(&mut self, value: Value) -> String {
        if self.graph[value].ty == Type::UNIT { self.operation(self.graph[value].op) } else { self.name(value) }
    }

    fn exit(&mut self, exit: &Exit) -> String {
        let operands = self.names(exit.operands());
        let targets: Vec<String> = exit.successors().iter().map(|next| format!("b{}", self.blocks[next])).collect();
        match exit {
            Exit::Jump(..) => format!("jump {}{}", targets[0], bracketed(&operands)),
            _ => format!("{} {}", mnemonic(exit), [operands, targets].concat().join(", ")).trim_end().to_owned(),
        }
    }

    /// Each frame as its function, instruction and registers.
    fn state(&mut self, id: usize, words: &[Value]) -> String {
        let (graph, mut words) = (self.graph, self.names(words).into_iter());
        let frames = graph.states[id].iter().map(|shape| {
            let own = words.by_ref().take(shape.word_count()).collect::<Vec<_>>();
            let registers = shape.registers.iter().zip(own.iter().skip(1));
            let registers: Vec<String> = registers.map(|(reg, value)| format!("r{} = {value}", reg.0)).collect();
            let function = &graph.program.function(shape.point.function).name;
            format!("{function}@{}{}", shape.point.pc, bracketed(&registers))
        });
        format!("state {}", frames.collect::<Vec<_>>().join(" in "))
    }

    fn operation(&self, op: Op) -> String {
        let program = &self.graph.program;
        let subject = match op {
            Op::Unary(op) => return op.mnemonic().into(),
            Op::Binary(op) => return op.mnemonic().into(),
            Op::Compare(Test::Is(cond)) => return cond.mnemonic().into(),
            Op::Compare(test @ (Test::Fits(op) | Test::Overflows(op))) => {
                return format!("{}.{}", mnemonic(test), op.mnemonic());
            }
            Op::Compare(test @ (Test::Has(view) | Test::Lacks(view))) => {
                return format!("{}.{}", mnemonic(test), mnemonic(view));
            }
            Op::Compare(test) => return mnemonic(test),
            Op::Check(site) => mnemonic(self.graph.sites[site.0 as usize].raises),
            Op::Guard(assumption) => mnemonic(assumption),
            Op::Load(place) | Op::Store(place) => self.place(place),
            Op::ChangeListKind(kind, _) => mnemonic(kind),
            Op::Unbox(view) => mnemonic(view),
            Op::Generic(Generic::Operate(op), _) => mnemonic(op),
            Op::Generic(which, _) => mnemonic(which),
            Op::ReadRegister(reg) | Op::WriteRegister(reg) => format!("r{}", reg.0),
            Op::MemberAddress(_, field) => field.to_string(),
            Op::Settle(global) => program.globals[global.index()].name.clone(),
            Op::Call(function, _) | Op::NewClosure(function, _) => program.function(function).name.clone(),
            Op::CallNative(import, _) => program.imports[import.index()].name.into(),
            Op::CallForeign(foreign, _) => program.foreign[foreign.index()].name.clone(),
            _ => return mnemonic(op),
        };
        format!("{}<{subject}>", mnemonic(op))
    }

    fn place(&self, place: Place) -> String {
        let program = &self.graph.program;
        match place {
            Place::Global(global) => format!("global {}", program.globals[global.index()].name),
            Place::Field(ty, field) if let Some(record) = program.types.record(ty) => {
                format!("{}.{}", record.name, record.fields[usize::from(field)].name)
            }
            Place::Property(name, _) => format!(".{}", program.strings[name.index()]),
            Place::Capture(_, index) => format!("capture {index}"),
            _ => mnemonic(place),
        }
    }

    fn definition(&mut self, value: Value) -> String {
        format!("{}: {}", self.name(value), self.graph.program.types.name(self.graph[value].ty))
    }

    fn names(&mut self, values: &[Value]) -> Vec<String> {
        values.iter().map(|&value| self.name(value)).collect()
    }

    fn name(&mut self, value: Value) -> String {
        let graph = self.graph;
        let Some(bits) = graph.as_constant(value) else {
            let is_nothing = graph[value].ty == Type::UNIT && !matches!(graph[value].op, Op::State(_));
            return if is_nothing { "()".into() } else { format!("v{}", number(&mut self.values, value)) };
        };
        if let Some(text) = graph.constant_str(value) {
            return format!("{:?}", text.as_str());
        }
        if let Some(function) = graph.known_function(value) {
            return format!("&{}", graph.program.function(function).name);
        }
        match graph[value].ty {
            Type::UNIT => if bits == VIRTUAL { "virtual" } else { "()" }.into(),
            Type::INT if !graph.addresses.contains(&bits) => (bits as i64).to_string(),
            ty @ (Type::BOOL | Type::FLOAT) => scalar(ty, bits),
            Type::DYN if let Some((ty, bits)) = graph.constant_scalar(value) => format!("box({})", scalar(ty, bits)),
            Type::DYN if bits == dynamic::NONE => "none".into(),
            Type::DYN if bits == dynamic::UNDEFINED => "undefined".into(),
            _ if bits == 0 => "null".into(),
            _ => format!("@{}", number(&mut self.addresses, bits)),
        }
    }
}

fn scalar(ty: Type, bits: u64) -> String {
    match ty {
        Type::BOOL => (bits != 0).to_string(),
        Type::FLOAT => format!("{:?}", f64::from_bits(bits)),
        _ => (bits as i64).to_string(),
    }
}

/// Nothing if there are no items.
fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}
