//! What a profiled run did, by function.

use std::collections::HashMap;
use std::time::Duration;

use fourge_bytecode::FuncId;
use fourge_source::Span;
use fourge_vm::{TierChange, TierEvent, Vm};

/// The most that was done to make a function fast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Interpreted,
    /// Native only as part of some caller.
    Inlined,
    /// Native only in its hot loops.
    Loops,
    Native,
}

#[derive(Clone, Debug)]
pub struct FunctionProfile {
    pub name: String,
    pub span: Span,
    pub calls: u64,
    /// In the function itself, with the built-ins that it called and the collections that it caused.
    pub own_time: Duration,
    /// With the functions that it called.
    pub total_time: Duration,
    pub tier: Tier,
    /// When it first had native code.
    pub compiled_at: Option<Duration>,
    /// Of the function and its loops. That of inlined code counts for the caller.
    pub compile_time: Duration,
}

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// Those that were called.
    pub functions: Vec<FunctionProfile>,
    /// The time under each stack: indexes into `functions`, outermost first.
    pub stacks: Vec<(Vec<usize>, Duration)>,
}

impl Profile {
    pub(crate) fn of(vm: &Vm, changes: &[TierChange]) -> Profile {
        let mut profile = Profile::default();
        let mut rows = HashMap::new();
        for (id, function) in (0..).map(FuncId).zip(&vm.program().functions).filter(|(id, _)| vm.calls(*id) > 0) {
            rows.insert(id, profile.functions.len());
            profile.functions.push(FunctionProfile {
                name: function.name.clone(),
                span: function.span,
                calls: vm.calls(id),
                own_time: Duration::ZERO,
                total_time: Duration::ZERO,
                tier: Tier::Interpreted,
                compiled_at: None,
                compile_time: Duration::ZERO,
            });
        }
        for (stack, &time) in vm.samples() {
            profile.add_stack(stack.iter().filter_map(|id| rows.get(id).copied()).collect(), time);
        }
        for change in changes {
            let TierEvent::Compiled { took, inlined_ids, .. } = &change.event else { continue };
            let own =
                (&change.function_id, if change.loop_header.is_some() { Tier::Loops } else { Tier::Native }, *took);
            for (id, tier, took) in inlined_ids.iter().map(|id| (id, Tier::Inlined, Duration::ZERO)).chain([own]) {
                let Some(&row) = rows.get(id) else { continue };
                let function = &mut profile.functions[row];
                function.tier = function.tier.max(tier);
                function.compiled_at.get_or_insert(change.at);
                function.compile_time += took;
            }
        }
        profile
    }

    fn add_stack(&mut self, stack: Vec<usize>, time: Duration) {
        let Some(&innermost) = stack.last() else { return };
        self.functions[innermost].own_time += time;
        for (depth, &row) in stack.iter().enumerate() {
            if !stack[..depth].contains(&row) {
                self.functions[row].total_time += time;
            }
        }
        self.stacks.push((stack, time));
    }

    pub fn sampled_time(&self) -> Duration {
        self.stacks.iter().map(|(_, time)| *time).sum()
    }
}
