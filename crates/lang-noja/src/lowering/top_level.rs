//! What is kept of a script that outlives its run: one that the host has loaded, or the inputs at the prompt.

use std::sync::Arc;

use fourge_ir::{FuncId, GlobalId, Span};
use fourge_syntax::Names;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use crate::ast::{ScopeId, StmtKind};
use crate::loader::{File, FileId};
use crate::resolver::VariableId;

#[derive(Clone, Default)]
pub struct TopLevel {
    /// Some have only been read so far.
    pub globals: FxHashMap<Arc<str>, GlobalId>,
    pub assigned: FxHashSet<Arc<str>>,
    /// The last `fun` statement of each name that is in no block.
    pub functions: FxHashMap<Arc<str>, Definition>,
    /// The global that counts extra results, which a caller has to reset.
    pub result_count: Option<GlobalId>,
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub id: FuncId,
    pub span: Span,
    pub param_count: usize,
    /// Up to the last parameter that has no default.
    pub required: usize,
}

impl TopLevel {
    /// The globals that the script's variables have already.
    pub(super) fn globals_of(&self, script: &File, names: &Names) -> FxHashMap<VariableId, GlobalId> {
        let variables = script.resolution[ScopeId::FILE].names.iter();
        variables.filter_map(|(&name, &variable)| Some((variable, *self.globals.get(&names[name])?))).collect()
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn record(&mut self, top_level: &mut TopLevel) {
        let script = self.loader.files[FileId::ROOT.0].clone();
        let name_of = |variable: VariableId| self.text(script.resolution[variable].symbol).into();
        top_level.globals.extend(self.globals.iter().map(|(&variable, &global)| (name_of(variable), global)));
        let assigned = &script.ast.scopes[ScopeId::FILE.0].assigned;
        top_level.assigned.extend(assigned.iter().map(|name| self.text(name.symbol).into()));
        for stmt in &script.ast.body {
            let StmtKind::Fun(function) = &stmt.kind else { continue };
            let (id, span, param_count) =
                (self.function_id(script.id, function.scope), function.name.span, function.params.len());
            let required = function.params.iter().rposition(|param| param.default.is_none()).map_or(0, |last| last + 1);
            top_level
                .functions
                .insert(self.text(function.name.symbol).into(), Definition { id, span, param_count, required });
        }
        top_level.result_count = self.channel.count;
    }
}
