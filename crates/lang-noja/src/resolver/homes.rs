//! Decides which functions capture variables, and where each variable lives.

use fourge_source::Span;

use super::{Home, Resolution, Role, VariableId};
use crate::ast::{ReadId, ScopeId};

/// What the walk learns.
#[derive(Default)]
pub struct Findings {
    pub resolution: Resolution,
    /// Indexed by [`VariableId`].
    pub facts: Vec<Facts>,
    pub uses: Vec<Use>,
    /// The `f` of each `a, b = f()`.
    pub unpacked_callees: Vec<ReadId>,
}

/// A read that may find this variable.
#[derive(Clone, Copy)]
pub struct Use {
    pub variable: VariableId,
    pub from: ScopeId,
    pub at: u32,
    /// It calls the variable, and no other comes first.
    pub is_call: bool,
    pub is_certain: bool,
}

/// The statement that first assigns to a variable.
#[derive(Clone, Copy)]
pub struct Declaration {
    pub name: u32,
    pub statement: Span,
    pub block_end: u32,
}

pub struct Facts {
    pub scope: ScopeId,
    pub assignments: usize,
    pub first_assignment: u32,
    pub declaration: Option<Declaration>,
    /// The argument that it is bound to, if nothing refers to it before that.
    pub parameter: Option<usize>,
    pub is_assigned: bool,
    pub is_assigned_in_loop: bool,
    pub is_read: bool,
    is_loaded: bool,
    is_captured: bool,
    /// Something refers to it outside the statements that follow its declaration.
    strays: bool,
}

impl Facts {
    pub fn new(scope: ScopeId) -> Facts {
        Facts {
            scope,
            assignments: 0,
            first_assignment: u32::MAX,
            declaration: None,
            parameter: None,
            is_assigned: false,
            is_assigned_in_loop: false,
            is_read: false,
            is_loaded: false,
            is_captured: false,
            strays: false,
        }
    }

    pub fn count_assignment(&mut self, at: u32) {
        self.assignments += 1;
        self.first_assignment = self.first_assignment.min(at);
    }

    /// Other code may have assigned to it, and may again.
    pub fn share(&mut self) {
        (self.assignments, self.is_assigned) = (usize::MAX, true);
    }

    pub fn mention(&mut self, at: u32) {
        let covers = |it: Declaration| at == it.name || (it.statement.end..it.block_end).contains(&at);
        self.strays |= !self.declaration.is_some_and(covers);
    }

    fn home(&self, role: Role) -> Home {
        // Closures from different passes of a loop must share one variable.
        let outlives_block = self.strays || (self.is_captured && self.is_assigned_in_loop);
        match (self.parameter, self.declaration) {
            _ if self.is_captured && self.is_global_if_captured(role) => {
                Home::Global { is_constant: self.assignments == 1 && !self.is_assigned_in_loop }
            }
            (Some(index), _) => Home::Parameter(index),
            (_, Some(declaration)) if !outlives_block => Home::Statement(declaration.statement.start),
            _ => Home::Scope,
        }
    }

    fn is_global_if_captured(&self, role: Role) -> bool {
        role.runs_once() && self.scope == ScopeId::FILE
    }
}

pub fn settle(findings: Findings, role: Role) -> Resolution {
    let Findings { mut resolution, mut facts, uses, unpacked_callees } = findings;
    // Functions capture nothing until shown otherwise, so that those which only call each other stay that way.
    let mut direct_uses = vec![Vec::new(); resolution.scopes.len()];
    let mut loads = Vec::new();
    for used in uses {
        match resolution[used.variable].function {
            Some(function) if used.is_certain && (used.is_call || resolution[function].is_made_once) => {
                direct_uses[function.0].push(used);
            }
            _ => loads.push(used),
        }
    }
    while let Some(Use { variable, mut from, at, .. }) = loads.pop() {
        let facts = &mut facts[variable.0];
        facts.mention(at);
        facts.is_loaded = true;
        facts.is_captured |= from != facts.scope;
        while from != facts.scope && !facts.is_global_if_captured(role) {
            let function = &mut resolution.scopes[from.0];
            function.captures = true;
            loads.append(&mut direct_uses[from.0]);
            from = function.parent.expect("a variable is in a scope around its use");
        }
    }
    for (index, facts) in facts.iter_mut().enumerate() {
        if role.outlives_its_run() && facts.scope == ScopeId::FILE {
            (facts.is_loaded, facts.is_captured) = (true, true);
        }
        let is_needless = !facts.is_loaded && resolution.known_function(VariableId(index)).is_some();
        resolution.variables[index].home = if is_needless { Home::Nowhere } else { facts.home(role) };
    }
    resolution.unpacks_unknown_calls |= unpacked_callees.iter().any(|&read| resolution.known_callee(read).is_none());
    resolution
}
