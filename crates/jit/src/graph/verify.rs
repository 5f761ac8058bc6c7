//! Checks what every pass must leave true of a graph: its shape, that definitions dominate uses, types, and states.

use fourge_bytecode::{BinaryOp, Cond, Type, TypeKind};

use super::{BlockId, Cfg, Exit, Graph, Op, Place, Test, VIRTUAL, Value};

type Verdict = Result<(), String>;

macro_rules! ensure {
    ($condition:expr, $($complaint:tt)*) => {
        if !$condition {
            return Err(format!($($complaint)*));
        }
    };
}

struct Verifier<'a> {
    graph: &'a Graph,
    cfg: Cfg,
    /// By value: 0 for a parameter, and from 1 for the nodes of its block. `None` if it is in no reachable block.
    positions: Vec<Option<usize>>,
}

impl Graph {
    /// Says what is wrong, with the numbers that the values have in memory.
    pub fn verify(&self) -> Verdict {
        let mut verifier = Verifier { graph: self, cfg: Cfg::of(self), positions: vec![None; self.nodes.len()] };
        verifier.locate_values()?;
        for &block in &verifier.cfg.order {
            for (position, &value) in (1..).zip(&self[block].nodes) {
                let verdict = verifier.operands(value, position).and_then(|()| verifier.types(value));
                verdict.map_err(|complaint| format!("v{} = {:?}: {complaint}", value.0, self[value].op))?;
            }
            verifier.exit(block).map_err(|complaint| format!("the exit of b{}: {complaint}", block.0))?;
        }
        Ok(())
    }
}

impl Verifier<'_> {
    fn locate_values(&mut self) -> Verdict {
        let graph = self.graph;
        for &block in &self.cfg.order {
            let params = graph[block].params.iter().map(|param| (0, param));
            for (position, &value) in params.chain((1..).zip(&graph[block].nodes)) {
                let op = graph[value].op;
                let belongs = (position == 0) == (op == Op::Param) && !matches!(op, Op::Const(_) | Op::Anchor);
                ensure!(belongs && graph[value].block == block, "v{} does not belong in b{}", value.0, block.0);
                ensure!(self.positions[value.index()].replace(position).is_none(), "v{} is there twice", value.0);
            }
        }
        Ok(())
    }

    /// That the value can be used at this position of the block.
    fn available(&self, value: Value, block: BlockId, position: usize) -> Verdict {
        let node = &self.graph[value];
        ensure!(self.graph.resolve(value) == value, "v{} has been replaced", value.0);
        let defined_at = match node.op {
            Op::Const(_) => return Ok(()),
            Op::Anchor => Some(0).filter(|_| self.cfg.is_reachable(node.block)),
            _ => self.positions[value.index()],
        };
        let Some(defined_at) = defined_at else { return Err(format!("v{} is in no block", value.0)) };
        let dominates = if node.block == block { defined_at < position } else { self.cfg.dominates(node.block, block) };
        ensure!(dominates, "v{} does not dominate this use", value.0);
        Ok(())
    }

    fn operands(&self, value: Value, position: usize) -> Verdict {
        let node = &self.graph[value];
        for (index, &arg) in node.args.iter().enumerate() {
            self.available(arg, node.block, position)?;
            let wants_state = matches!((node.op, index), (Op::Guard(_), 1) | (Op::LoopEntry | Op::Checkpoint, 0));
            let is_state = matches!(self.graph[arg].op, Op::State(_));
            ensure!(
                wants_state == is_state,
                "operand {index} must {}be a state",
                if wants_state { "" } else { "not " }
            );
        }
        let Some(guard) = node.guard else { return Ok(()) };
        let is_guard = matches!(self.graph[guard].op, Op::Check(_) | Op::Guard(_) | Op::Anchor | Op::Const(_));
        ensure!(is_guard, "its guard v{} checks nothing", guard.0);
        self.available(guard, node.block, position)
    }

    fn types(&self, value: Value) -> Verdict {
        let node = &self.graph[value];
        let program = &self.graph.program;
        let (operands, result): (Vec<Type>, Option<Type>) = match node.op {
            Op::Unary(op) => (vec![op.operand_type()], Some(op.result_type())),
            // These also combine conditions.
            Op::Binary(BinaryOp::And | BinaryOp::Or) if self.graph[node.args[0]].ty == Type::BOOL => {
                (vec![Type::BOOL; 2], Some(Type::INT))
            }
            Op::Binary(op) => (vec![op.operand_type(); 2], Some(op.result_type())),
            Op::Compare(test) => return self.comparison(test, &node.args),
            Op::Select => (vec![Type::BOOL, node.ty, node.ty], None),
            Op::Check(_) | Op::Guard(_) => return self.fits(node.args[0], Type::BOOL),
            Op::State(id) => return self.state(id.0 as usize, &node.args),
            Op::Load(place) => return self.place(place, &node.args, value),
            Op::Store(place) => {
                let (stored, operands) = node.args.split_last().ok_or("it stores nothing")?;
                return self.place(place, operands, *stored);
            }
            Op::NewRecord(_) => (self.graph.field_types(node.ty), None),
            Op::Materialise(_) => ([vec![node.ty], self.graph.field_types(node.ty)].concat(), None),
            Op::NewClosure(function, _) => (program.function(function).captures.clone(), None),
            Op::NewList(_) => (vec![self.item_of(node.ty)?; node.args.len()], None),
            Op::FillList(_) => (vec![self.item_of(node.ty)?, Type::INT], None),
            Op::NewMap(..) => (vec![Type::DYN; node.args.len()], Some(Type::DYN)),
            Op::Box(_) => {
                let is_scalar = matches!(self.graph[node.args[0]].ty, Type::BOOL | Type::INT | Type::FLOAT);
                ensure!(is_scalar, "only a bool or a number is boxed");
                return self.fits(value, Type::DYN);
            }
            Op::Unbox(view) => (vec![Type::DYN], Some(view.unboxed_type())),
            Op::Cast(ty) => (vec![Type::DYN], Some(ty)),
            Op::Concat(_) | Op::TextEqual | Op::TextOrder => (vec![Type::STR; node.args.len()], None),
            Op::Call(callee, _) => (program.function(callee).params().to_vec(), Some(program.function(callee).result)),
            _ => return Ok(()),
        };
        self.all_fit(&node.args, &operands)?;
        result.map_or(Ok(()), |ty| self.fits(value, ty))
    }

    fn comparison(&self, test: Test, args: &[Value]) -> Verdict {
        let ty = match test {
            Test::Has(_) | Test::Lacks(_) => Type::DYN,
            Test::Is(cond) if cond.operand_type() == Type::FLOAT => Type::FLOAT,
            // Any two words can be tested for identity.
            Test::Is(Cond::Eq | Cond::Ne) => {
                ensure!(args.iter().all(|&arg| self.graph[arg].ty != Type::FLOAT), "floats are compared as words");
                return Ok(());
            }
            Test::Is(_) if self.graph[args[0]].ty == Type::BOOL => Type::BOOL,
            _ => Type::INT,
        };
        self.all_fit(args, &[ty; 2])
    }

    /// `content` is what is loaded or stored.
    fn place(&self, place: Place, operands: &[Value], content: Value) -> Verdict {
        let program = &self.graph.program;
        let (operand_types, content_type) = match place {
            Place::Global(global) => (vec![], program.globals[global.index()].ty),
            Place::Field(record, field) => (vec![record], self.graph.field_types(record)[usize::from(field)]),
            Place::Data(Type::BOOL_LIST | Type::INT_LIST | Type::FLOAT_LIST | Type::MIXED_LIST) => {
                (vec![Type::DYN_LIST], Type::INT)
            }
            Place::Length(ty) | Place::Data(ty) => (vec![ty], Type::INT),
            Place::Item(list) => (vec![Type::INT; 2], self.item_of(list)?),
            Place::EntryValue(dict) => (vec![Type::INT], self.item_of(dict)?),
            Place::Part(aggregate, field) => {
                (vec![Type::INT], program.types.part(aggregate, field).ok_or("there is no such part")?.widened())
            }
            Place::Property(..) => (vec![Type::DYN], Type::DYN),
            Place::StrChars | Place::StrBytes | Place::StrData => (vec![Type::STR], Type::INT),
            _ => return Ok(()),
        };
        self.all_fit(operands, &operand_types)?;
        self.fits(content, content_type)
    }

    fn item_of(&self, collection: Type) -> Result<Type, &'static str> {
        self.graph.program.types.item(collection).ok_or("the type is no list or dictionary")
    }

    /// A state has just the words that its frames ask for, each of its register's type.
    fn state(&self, id: usize, mut words: &[Value]) -> Verdict {
        for shape in &self.graph.states[id] {
            let function = self.graph.program.function(shape.point.function);
            ensure!((shape.point.pc as usize) < function.code.len(), "it resumes past the end of {}", function.name);
            let own = words.split_off(..shape.word_count()).ok_or("it has too few values")?;
            for (&reg, &value) in shape.registers.iter().zip(&own[1..]) {
                ensure!(!self.is_virtual(value), "the interpreter would get a record that was never allocated");
                self.fits(value, function.type_of(reg))?;
            }
        }
        ensure!(words.is_empty(), "it has too many values");
        Ok(())
    }

    fn exit(&self, block: BlockId) -> Verdict {
        let (graph, exit) = (self.graph, &self.graph[block].exit);
        exit.operands().iter().try_for_each(|&operand| self.available(operand, block, usize::MAX))?;
        for &next in exit.successors() {
            let is_reducible = !self.cfg.is_back_edge(block, next) || self.cfg.dominates(next, block);
            ensure!(is_reducible, "it jumps into the loop of b{} from the side", next.0);
            let is_private = self.cfg.predecessors(next).len() == 1 && graph[next].params.is_empty();
            ensure!(is_private || matches!(exit, Exit::Jump(..)), "b{} is a join, which only a jump may reach", next.0);
        }
        match exit {
            Exit::Open => Err("the block has no end".into()),
            Exit::Jump(target, args) => {
                self.all_fit(args, &graph[*target].params.iter().map(|&param| graph[param].ty).collect::<Vec<_>>())
            }
            Exit::Branch(condition, _) => self.fits(*condition, Type::BOOL),
            Exit::Switch { value, .. } => self.fits(*value, Type::INT),
            Exit::Return(_) | Exit::Fail(_) => Ok(()),
        }
    }

    fn all_fit(&self, values: &[Value], types: &[Type]) -> Verdict {
        ensure!(values.len() == types.len(), "it has {} operands in place of {}", values.len(), types.len());
        values.iter().zip(types).try_for_each(|(&value, &ty)| self.fits(value, ty))
    }

    fn fits(&self, value: Value, wanted: Type) -> Verdict {
        let (actual, types) = (self.graph[value].ty, &self.graph.program.types);
        let fits = actual == wanted
            || wanted == Type::DYN && actual.is_reference()
            || wanted == Type::DYN_LIST && matches!(actual, Type::BOOL_LIST | Type::INT_LIST | Type::FLOAT_LIST)
            || matches!(types.kind(wanted), TypeKind::Record(_)) && self.is_virtual(value);
        ensure!(fits, "v{} is {} where {} is needed", value.0, types.name(actual), types.name(wanted));
        Ok(())
    }

    fn is_virtual(&self, value: Value) -> bool {
        self.graph[value].op == Op::Const(VIRTUAL) && self.graph[value].ty == Type::UNIT
    }
}
