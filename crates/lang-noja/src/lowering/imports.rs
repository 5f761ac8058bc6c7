//! `import`, which calls the top level of a file. One that was not compiled ahead is compiled when the call runs.

use fourge_ir::{Block, Builtin, Comparison, Expr, ExprKind, FuncId, Place, Span, Stmt, Traits, Type};

use super::build::{boxed, compare, int, local, node, repeated, sequence, store, string, unboxed, undefined, when};
use super::calls::{Arguments, Call, Callee, call_directly};
use super::{Heading, Lowerer};
use crate::ast::{self, ScopeId};
use crate::loader::Imported;
use crate::resolver::IMPORT;

/// The file's results are left as it gives them.
fn load_and_run(path: Expr, span: Span) -> Expr {
    let args = vec![int(span.start.into(), span), unboxed(path, Type::STR, span)];
    let function = node(ExprKind::Builtin(Builtin::LoadModule, args), Type::DYN, span);
    node(ExprKind::CallValue(function.into(), Vec::new()), Type::DYN, span)
}

impl Lowerer<'_, '_> {
    pub(super) fn import(&mut self, args: &[ast::Expr], span: Span) -> Call {
        if let [ast::Expr { kind: ast::ExprKind::Str(path), .. }] = args
            && let Some(call) = self.run_file(path, span)
        {
            return call;
        }
        let mut args = self.arguments(None, args, true);
        args.fit(1, span);
        Call { expr: sequence(args.before, load_and_run(args.values.remove(0), span)), extra_results: None }
    }

    /// Gives nothing unless the file has been loaded.
    fn run_file(&mut self, path: &str, span: Span) -> Option<Call> {
        Some(match self.loader.imports[self.context.file.id.0][path].clone().ok()? {
            Imported::Typed(interface) => Call::single(self.typed_module(&interface, span)),
            Imported::File(id) => {
                let (file, args) =
                    (self.loader.files[id.0].clone(), Arguments { values: Vec::new(), before: Block::new() });
                call_directly(self.callee(&file, ScopeId::FILE), args, span)
            }
        })
    }

    /// Makes the function that `load_and_run` calls.
    pub(super) fn late_import(&mut self, path: &str, span: Span) -> FuncId {
        let id = self.reserve_function();
        self.define(id, Heading::synthetic(IMPORT, span, Type::DYN), |lowerer| {
            let call = lowerer.run_file(path, span).expect("the loader has found the file");
            let initialisers = lowerer.initialisers.clone();
            let start = lowerer.program().run_once(initialisers, span).map(|start| lowerer.program().call(start, span));
            start.into_iter().chain([Stmt::Return(Some(call.expr))]).collect()
        });
        id
    }

    /// `import` as a value, whose paths start from the current file.
    pub(super) fn importer(&mut self, span: Span) -> Callee {
        let file = self.context.file.id;
        let id = self.importers.get(&file).copied().unwrap_or_else(|| {
            let (id, traits) = (self.reserve_function(), Traits { is_variadic: false, is_built_in: true });
            self.importers.insert(file, id);
            self.define(
                id,
                Heading { traits, param_count: 1, ..Heading::synthetic(IMPORT, span, Type::DYN) },
                |lowerer| {
                    vec![Stmt::Return(Some(load_and_run(local(lowerer.new_local("path", Type::DYN), span), span)))]
                },
            );
            id
        });
        Callee { id, param_count: 1, extra_results: 0 }
    }

    /// A map of the file's variables that have been assigned.
    pub(super) fn exports(&mut self, span: Span) -> Expr {
        let file = self.context.file.clone();
        let exports = &file.resolution.exports;
        let mut entries: Vec<_> = (exports.iter())
            .map(|&(variable, _)| {
                (boxed(string(self.text(file.resolution[variable].symbol), span)), self.load(variable, span))
            })
            .collect();
        let doubtful = entries.split_off(exports.iter().take_while(|(_, is_certain)| *is_certain).count());
        let map = self.new_local("exports", Type::DYN);
        let mut block = vec![Stmt::Let(map, node(ExprKind::Dict(entries), Type::DYN, span))];
        for (index, value) in doubtful {
            let is_assigned = compare(Comparison::NotEqual, repeated(&value), undefined(span), span);
            block.push(when(
                is_assigned,
                vec![store(Place::Index { collection: local(map, span), index, span }, value)],
            ));
        }
        sequence(block, local(map, span))
    }
}
