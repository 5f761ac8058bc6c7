//! Procs: their signatures, their bodies and their variables.

use fourge_ir::Type;
use fourge_source::Span;
use fourge_syntax::{Checked, Limit, Name};
use rustc_hash::FxHashMap;

use super::Checker;
use super::control::Breakable;
use super::declarations::ItemId;
use super::flow::can_reach_end;
use super::names::Meaning;
use crate::ast;
use crate::typed::{Deferred, LocalId, Proc, ProcId, Reach, Root, Variable};

pub struct Signature {
    pub item: ItemId,
    pub syntax: ast::Proc,
    pub params: Vec<Checked<Type>>,
    pub result: Checked<Type>,
}

/// What is known of the proc or the top-level value being checked.
#[derive(Default)]
pub struct Frame {
    pub result: Option<Checked<Type>>,
    pub locals: Vec<Variable>,
    /// How many of the locals are declared in the body.
    pub declared: usize,
    pub returned: Vec<LocalId>,
    pub deferred: Vec<Deferred>,
    /// The loops and switches around the current statement, outermost first.
    pub breakables: Vec<Breakable>,
    pub uses: Vec<ItemId>,
    /// What it touches without a call.
    pub reach: Reach,
    /// Counts assignments and calls, so that it takes no search to say whether some code has one.
    pub clock: u32,
    pub last_call: u32,
    pub last_write: FxHashMap<Root, u32>,
}

impl Frame {
    pub fn tick(&mut self) -> u32 {
        self.clock += 1;
        self.clock
    }

    pub fn add_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.locals.push(Variable { name: name.into(), ty, assigned: false });
        LocalId(self.locals.len() - 1)
    }
}

impl Checker<'_> {
    pub(super) fn declare_proc(&mut self, item: ItemId, syntax: ast::Proc) -> ProcId {
        let params = self.ast[syntax.params].iter().map(|param| self.written_type(param.ty)).collect();
        let result = syntax.result.map_or(Ok(Type::UNIT), |result| self.written_type(result));
        self.signatures.push(Signature { item, syntax, params, result });
        ProcId(self.signatures.len() - 1)
    }

    pub(super) fn check_bodies(&mut self) {
        for proc in (0..self.signatures.len()).map(ProcId) {
            self.in_item(self.signatures[proc.0].item, |checker| {
                let checked = checker.body(proc);
                checker.program.procs.extend(checked);
            });
        }
    }

    fn body(&mut self, proc: ProcId) -> Checked<Proc> {
        let Signature { syntax, result, .. } = self.signatures[proc.0];
        self.frame.result = Some(result);
        self.scopes.open();
        for (position, param) in self.ast[syntax.params].iter().enumerate() {
            let _ = self.bind_local(param.name, self.signatures[proc.0].params[position]);
        }
        let (param_count, body) = (self.frame.locals.len(), self.statements(&self.ast[syntax.body]));
        self.scopes.close();
        let name = self.spelling(syntax.name.symbol);
        if result? != Type::UNIT && !syntax.damaged && can_reach_end(self.ast, self.names, syntax.body) {
            self.missing_return(name, result?, syntax.closing_brace);
        }
        Ok(Proc {
            name: name.into(),
            span: syntax.name.span,
            param_count,
            locals: std::mem::take(&mut self.frame.locals),
            result: result?,
            body,
            returned: std::mem::take(&mut self.frame.returned),
            deferred: std::mem::take(&mut self.frame.deferred),
            reach: Reach::default(),
        })
    }

    fn missing_return(&mut self, name: &str, result: Type, span: Span) {
        let result = self.type_name(result);
        let message = format!("`{name}` must return `{result}`, but can reach its end without a `return`");
        self.reporter.error_with_hint(span, message, "end every path through it with a `return`");
    }

    pub(super) fn declare_local(&mut self, name: Name, ty: Checked<Type>) -> Checked<LocalId> {
        self.frame.declared += 1;
        if self.frame.declared == Limit::Variables.most() + 1 {
            self.reporter.report(Limit::Variables.diagnostic(name.span));
        }
        self.bind_local(name, ty)
    }

    fn bind_local(&mut self, name: Name, ty: Checked<Type>) -> Checked<LocalId> {
        let local = ty.map(|ty| self.frame.add_local(&self.names[name.symbol], ty));
        self.bind(name, local.map(Meaning::Local));
        local
    }
}
