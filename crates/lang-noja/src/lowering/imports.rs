//! `import`, which calls the top level of a file that was compiled ahead.

use fourge_ir::{Block, Comparison, Expr, ExprKind, Place, Span, Stmt, Traits, Type};

use super::build::{
    boxed, compare, failure, join, local, node, none, panic, repeated, sequence, store, string, unboxed, undefined,
    when,
};
use super::calls::{Arguments, Call, Callee, call_directly};
use super::{Heading, Lowerer};
use crate::ast::{self, ScopeId};
use crate::loader::Imported;
use crate::resolver::IMPORT;

const NOT_COMPILED: &str = "\": there is no such file among those that the program's string literals name";

impl Lowerer<'_, '_> {
    pub(super) fn import(&mut self, args: &[ast::Expr], span: Span) -> Call {
        if let [ast::Expr { kind: ast::ExprKind::Str(path), .. }] = args {
            return self.run_file(path, span);
        }
        let args = self.arguments(None, args, true);
        call_directly(self.importer(span), args, span)
    }

    fn run_file(&mut self, path: &str, span: Span) -> Call {
        match &self.loader.imports[self.context.file.id.0][path] {
            Ok(Imported::Typed(interface)) => Call::single(self.typed_module(&interface.clone(), span)),
            Ok(Imported::File(id)) => {
                let file = self.loader.files[id.0].clone();
                let args = Arguments { values: Vec::new(), before: Block::new() };
                call_directly(self.callee(&file, ScopeId::FILE), args, span)
            }
            Err(cause) => Call::single(failure(&format!("cannot import \"{}\": {cause}", path.escape_debug()), span)),
        }
    }

    /// The function that picks, by its path, one of the files that this one may import.
    pub(super) fn importer(&mut self, span: Span) -> Callee {
        let file = self.context.file.id;
        let imports = &self.loader.imports[file.0];
        let extras = imports.values().flatten().map(|imported| match imported {
            Imported::File(id) => self.loader.files[id.0].ast.scopes[0].extra_results,
            Imported::Typed(_) => 0,
        });
        let extra_results = extras.max().unwrap_or(0);
        let id = self.importers.get(&file).copied().unwrap_or_else(|| {
            let (id, traits) = (self.reserve_function(), Traits { is_variadic: false, is_built_in: true });
            self.importers.insert(file, id);
            let heading =
                Heading { traits, param_count: 1, extra_results, ..Heading::synthetic(IMPORT, span, Type::DYN) };
            self.define(id, heading, |lowerer| lowerer.pick_file(extra_results + 1, span));
            id
        });
        Callee { id, param_count: 1, extra_results }
    }

    fn pick_file(&mut self, result_count: usize, span: Span) -> Block {
        let (mut wanted, mut body) =
            (unboxed(local(self.new_local("path", Type::DYN), span), Type::STR, span), Block::new());
        self.hold(&mut wanted, &mut body);
        for path in self.loader.imports[self.context.file.id.0].clone().keys() {
            let call = self.run_file(path, span);
            let (mut block, results) = self.receive(call, result_count);
            self.give(results, &mut block);
            body.push(when(compare(Comparison::Equal, repeated(&wanted), string(path, span), span), block));
        }
        body.push(panic(join(join(string("cannot import \"", span), wanted), string(NOT_COMPILED, span))));
        self.give(vec![none(span)], &mut body);
        body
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
