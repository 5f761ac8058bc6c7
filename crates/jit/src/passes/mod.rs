//! The optimisations, and the order that they run in.
//!
//! None changes what a program prints, which error it ends in, or one bit of a float.

mod barriers;
mod bounds;
mod cleanup;
mod hoist;
mod merge_checks;
mod names;
mod numbering;
mod promote;
mod ranges;
mod scalar_replacement;
mod select;
mod simplify;
mod simplify_dynamic;
mod sink;
#[cfg(test)]
mod tests;
mod threading;
mod unbox;
mod uses;

use fourge_bytecode::Type;
use fourge_runtime::{Assumption, Linkage};
pub use names::Pass;
pub use ranges::Ranges;
use simplify::simplify;
pub use sink::BLANK_RECORD;

use crate::budget::{Budget, Effort};
use crate::effects::Effects;
use crate::error::CompileError;
use crate::graph::{BlockId, Cfg, Graph, Node, Op, Test, Value};
use crate::pipeline::Request;
use crate::vector::{self, VectorWidth};

/// Settling one parameter's type can decide a branch that another's depends on.
const MOST_UNBOXING_ROUNDS: usize = 2;
/// A record inside another comes free only once the outer one has gone.
const MOST_ESCAPE_ROUNDS: usize = 3;

type Outcome<T = ()> = Result<T, CompileError>;

struct Optimiser<'a> {
    graph: &'a mut Graph,
    effects: Effects<'a>,
    request: &'a Request<'a>,
    effort: Effort,
    budget: &'a Budget<'a>,
}

pub fn optimise(graph: &mut Graph, request: &Request, effort: Effort, budget: &Budget) -> Outcome {
    let effects = Effects::new(request.linkage, graph);
    let mut optimiser = Optimiser { graph, effects, request, effort, budget };
    optimiser.check("building")?;
    budget.check_pressure(optimiser.graph, &Cfg::of(optimiser.graph))?;
    for &pass in Pass::ALL {
        optimiser.stage(pass)?;
        if request.last_pass == Some(pass) {
            break;
        }
    }
    Ok(())
}

impl Optimiser<'_> {
    /// Runs the pass, with the others that finish its work.
    fn stage(&mut self, pass: Pass) -> Outcome {
        match pass {
            Pass::Inline | Pass::Unroll | Pass::Simplify => {}
            Pass::Numbering => self.tidy()?,
            Pass::Unbox => self.unbox()?,
            // What was hoisted from different branches is now side by side.
            Pass::Hoist => _ = self.run_and_tidy(pass)?,
            Pass::Bounds if self.has(|node| node.op == Op::LoopEntry) => {
                // A dynamic value is promoted early, while a guard can still be added to unbox it before its loop.
                if self.has(|node| node.ty == Type::DYN) && self.run_and_tidy(Pass::Promote)? {
                    self.unbox()?;
                }
                self.run(pass)?;
                self.run(Pass::Hoist)?;
                self.remove_markers(Op::LoopEntry);
                self.tidy()?;
            }
            Pass::MergeChecks if self.has(|node| node.op == Op::Checkpoint) => {
                self.run(pass)?;
                self.remove_markers(Op::Checkpoint);
                self.tidy()?;
            }
            Pass::Bounds | Pass::MergeChecks => {}
            Pass::Vectorise | Pass::Barriers | Pass::Threading => _ = self.run(pass)?,
            Pass::ScalarReplacement => _ = self.run_and_tidy(pass)?,
            Pass::Sink => {
                for _ in 0..MOST_ESCAPE_ROUNDS {
                    if !self.run_and_tidy(Pass::ScalarReplacement)? && !self.run_and_tidy(Pass::Sink)? {
                        break;
                    }
                }
            }
            Pass::Promote | Pass::Ranges | Pass::Select | Pass::LateBoxing => {
                if self.run(pass)? {
                    self.clean_up()?;
                }
            }
        }
        Ok(())
    }

    /// Runs the pass alone. False if it is known to have changed nothing.
    fn run(&mut self, pass: Pass) -> Outcome<bool> {
        let is_wanted = match pass {
            Pass::Unbox | Pass::LateBoxing => self.has(|node| node.ty == Type::DYN),
            Pass::Hoist | Pass::Bounds => self.has(|node| node.op == Op::LoopEntry),
            Pass::ScalarReplacement | Pass::Sink => self.has(|node| matches!(node.op, Op::NewRecord(_))),
            Pass::Ranges => self.has(|node| matches!(node.op, Op::Compare(Test::Fits(_)))),
            Pass::Vectorise => self.request.options.widest_vectors != VectorWidth::Off,
            Pass::Barriers => self.has(|node| node.op == Op::NoteStore),
            _ => true,
        };
        if !is_wanted || self.effort == Effort::Least || !self.request.options.runs(pass) {
            return Ok(false);
        }
        let Optimiser { graph, effects, request: Request { linkage, .. }, .. } = self;
        let mut has_changed = true;
        match pass {
            Pass::Inline | Pass::Unroll | Pass::Simplify => unreachable!("{pass} is part of building"),
            Pass::Numbering => numbering::share_values(graph, linkage, effects),
            Pass::Unbox => has_changed = unbox::unbox_params(graph, linkage),
            Pass::Hoist => hoist::hoist_invariants(graph, linkage, effects),
            Pass::Bounds => bounds::predicate_bounds(graph, linkage),
            Pass::MergeChecks => merge_checks::merge_checks(graph, linkage),
            Pass::Threading => threading::thread_jumps(graph),
            Pass::ScalarReplacement => has_changed = scalar_replacement::replace_records(graph),
            Pass::Sink => has_changed = sink::sink_allocations(graph, linkage, effects),
            Pass::Promote => has_changed = promote::promote_to_registers(graph, effects),
            Pass::Barriers => barriers::drop_needless_barriers(graph),
            Pass::Ranges => ranges::drop_overflow_checks(graph),
            Pass::Select => select::select_instead_of_branching(graph),
            Pass::LateBoxing => unbox::box_late(graph),
            Pass::Vectorise => vector::plan_loops(graph),
        }
        effects.cover(graph);
        self.check(pass.name()).map(|()| has_changed)
    }

    fn unbox(&mut self) -> Outcome {
        for _ in 0..MOST_UNBOXING_ROUNDS {
            if !self.run_and_tidy(Pass::Unbox)? {
                break;
            }
        }
        Ok(())
    }

    fn run_and_tidy(&mut self, pass: Pass) -> Outcome<bool> {
        let has_changed = self.run(pass)?;
        if has_changed {
            self.tidy()?;
        }
        Ok(has_changed)
    }

    fn tidy(&mut self) -> Outcome {
        self.clean_up()?;
        self.run(Pass::Numbering)?;
        self.clean_up()
    }

    fn clean_up(&mut self) -> Outcome {
        cleanup::clean_up(self.graph);
        self.check("cleaning up")
    }

    fn remove_markers(&mut self, marker: Op) {
        let Graph { nodes, blocks, .. } = self.graph;
        blocks.iter_mut().for_each(|block| block.nodes.retain(|node| nodes[node.index()].op != marker));
    }

    fn has(&self, test: impl Fn(&Node) -> bool) -> bool {
        self.graph.nodes.iter().any(test)
    }

    fn check(&self, step: &str) -> Outcome {
        self.budget.check_time()?;
        self.budget.check_graph_size(self.graph.size())?;
        if self.request.options.verifies {
            let broken = |complaint| CompileError::Failed(format!("the graph is broken after {step}: {complaint}"));
            self.graph.verify().map_err(broken)?;
        }
        Ok(())
    }
}

/// Adds an operation at the end of the block, unless it simplifies to a value that exists.
fn append(graph: &mut Graph, linkage: &Linkage, block: BlockId, op: Op, args: &[Value], ty: Type) -> Value {
    let value = graph.add_node(block, op, args, ty);
    append_node(graph, linkage, value)
}

/// As `append`, for a node that has been made.
pub fn append_node(graph: &mut Graph, linkage: &Linkage, value: Value) -> Value {
    simplify(graph, linkage, value).unwrap_or_else(|| {
        let block = graph[value].block;
        graph[block].nodes.push(value);
        value
    })
}

/// The state with which to leave for the interpreter from the block that enters a loop, unless this assumption has
/// been wrong about that loop before.
fn entry_state(graph: &Graph, linkage: &Linkage, entry: BlockId, assumption: Assumption) -> Option<Value> {
    let marker = graph[entry].nodes.iter().find(|&&node| graph[node].op == Op::LoopEntry)?;
    let state = graph[*marker].args[0];
    let Op::State(id) = graph[state].op else { return None };
    let header = graph.states[id.0 as usize][0].point;
    linkage.may_assume(header, assumption).then_some(state)
}
