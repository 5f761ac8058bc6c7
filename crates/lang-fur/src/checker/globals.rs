//! Global variables: the order in which they get their values, and which procs can reach them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fourge_syntax::Checked;

use super::Checker;
use super::declarations::ItemId;
use super::graph::{components, is_cycle};
use super::names::Meaning;
use crate::ast;
use crate::typed::{Global, GlobalId, GlobalSet, Reach, Variable};
use crate::types::TypeExt;

impl Checker<'_> {
    pub(super) fn global(&mut self, item: ItemId, syntax: ast::Variable) -> Checked<Meaning> {
        let (ty, value) = self.first_value(syntax);
        let variable = Variable { name: self.spelling(syntax.name.symbol).into(), ty: ty?, assigned: false };
        let mut bit = 0;
        if variable.ty.is_aggregate() {
            bit = 1 << (self.aggregate_globals % GlobalSet::BITS);
            self.aggregate_globals += 1;
        }
        self.items[item].value = value.ok();
        self.program.globals.push(Global { variable, span: syntax.name.span, bit });
        Ok(Meaning::Global(GlobalId(self.program.globals.len() - 1)))
    }

    /// Draws what follows from each item's uses, once all are known.
    pub(super) fn follow_uses(&mut self) {
        let uses: Vec<_> = self.items.iter_mut().map(|item| std::mem::take(&mut item.uses)).collect();
        let groups = components(&uses);
        for group in &groups {
            if is_cycle(group, &uses) && group.iter().any(|&item| self.items[item].value.is_some()) {
                self.circular(group);
            }
        }
        if self.reporter.count() == 0 {
            groups.iter().for_each(|group| self.spread_reach(group, &uses));
            self.order_initialisers(&groups, &uses);
        }
    }

    /// Procs that call each other reach the same globals.
    fn spread_reach(&mut self, group: &[ItemId], uses: &[Vec<ItemId>]) {
        let mut reach = Reach::default();
        for &item in group.iter().flat_map(|&item| &uses[item]).chain(group) {
            if let Ok(Meaning::Proc(_)) = self.items[item].meaning {
                reach.used |= self.items[item].reach.used;
                reach.written |= self.items[item].reach.written;
            }
        }
        for &item in group {
            if let Ok(Meaning::Proc(proc)) = self.items[item].meaning {
                (self.items[item].reach, self.program.procs[proc.0].reach) = (reach, reach);
            }
        }
    }

    /// Go's rule: the next variable is the earliest one that depends on none that still waits for its value.
    fn order_initialisers(&mut self, groups: &[Vec<ItemId>], uses: &[Vec<ItemId>]) {
        let mut group_of = vec![0; uses.len()];
        for (index, group) in groups.iter().enumerate() {
            group.iter().for_each(|&item| group_of[item] = index);
        }
        let (mut awaited, mut dependants) = (vec![0; groups.len()], vec![Vec::new(); groups.len()]);
        for (user, used) in uses.iter().enumerate().flat_map(|(user, all)| all.iter().map(move |&used| (user, used))) {
            if group_of[user] != group_of[used] {
                awaited[group_of[user]] += 1;
                dependants[group_of[used]].push(group_of[user]);
            }
        }
        // A group of procs has no rank, so it never waits behind a variable.
        let ranks: Vec<_> = groups.iter().map(|group| self.items[group[0]].value.as_ref().map(|_| group[0])).collect();
        let ranked = |group: usize| Reverse((ranks[group], group));
        let mut ready: BinaryHeap<_> = (0..groups.len()).filter(|&group| awaited[group] == 0).map(ranked).collect();
        while let Some(Reverse((_, group))) = ready.pop() {
            let item = &mut self.items[groups[group][0]];
            if let (Ok(Meaning::Global(global)), Some(value)) = (item.meaning, item.value.take()) {
                self.program.initialisers.push((global, value));
            }
            for &dependant in &dependants[group] {
                awaited[dependant] -= 1;
                ready.extend((awaited[dependant] == 0).then(|| ranked(dependant)));
            }
        }
    }
}
