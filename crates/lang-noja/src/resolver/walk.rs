//! The one walk over a file, in the order of evaluation.

use std::mem;

use fourge_source::Span;
use fourge_syntax::{Limit, Name, Names, Reporter, Symbol};

use super::flow::Assigned;
use super::homes::{Declaration, Facts, Findings, Use};
use super::{Home, IMPORT, Read, Role, Scope, Variable, VariableId};
use crate::ast::{Ast, Expr, ExprKind, Function, Operator, ReadId, ScopeId, Stmt, StmtKind};

pub fn file(ast: &Ast, role: Role, shared: &[Symbol], names: &Names, reporter: &mut Reporter) -> Findings {
    let mut walk =
        Walk { ast, role, import: names.get(IMPORT), reporter, found: Findings::default(), open: Vec::new() };
    walk.found.resolution.reads = vec![Read::default(); ast.read_count];
    walk.found.resolution.scopes = vec![Scope::default(); ast.scopes.len()];
    walk.enter(ScopeId::FILE, shared);
    walk.block(&ast.body);
    if role == Role::Imported {
        walk.export();
    }
    walk.found
}

struct Walk<'a> {
    ast: &'a Ast,
    role: Role,
    import: Option<Symbol>,
    reporter: &'a mut Reporter,
    found: Findings,
    /// Outermost first.
    open: Vec<OpenScope<'a>>,
}

struct OpenScope<'a> {
    id: ScopeId,
    first_variable: usize,
    assigned: Assigned,
    /// The variables that the walk has seen assigned, in that order.
    history: Vec<VariableId>,
    /// Outermost first.
    loops: Vec<Loop>,
    /// Functions that have been made, but that nothing can have called yet. Their bodies wait, since they can rely on
    /// whatever is assigned in the meantime, such as the functions that follow them.
    waiting: Vec<&'a Function>,
}

struct Loop {
    end: u32,
    at_breaks: Assigned,
    at_continues: Assigned,
}

impl<'a> Walk<'a> {
    fn scope(&mut self) -> &mut OpenScope<'a> {
        self.open.last_mut().expect("the file's scope stays open")
    }

    fn enter(&mut self, id: ScopeId, shared: &[Symbol]) {
        let Findings { resolution, facts, .. } = &mut self.found;
        let (scope, first_variable) = (&mut resolution.scopes[id.0], facts.len());
        let has_variables = self.role != Role::Library || id != ScopeId::FILE;
        let mut variable_of = |symbol, facts: &mut Vec<Facts>| {
            *scope.names.entry(symbol).or_insert_with(|| {
                resolution.variables.push(Variable { symbol, home: Home::Scope, function: None });
                facts.push(Facts::new(id));
                VariableId(facts.len() - 1)
            })
        };
        for name in self.ast.scopes[id.0].assigned.iter().filter(|_| has_variables) {
            let variable = variable_of(name.symbol, facts);
            if variable.0 - first_variable == Limit::Variables.most() && facts[variable.0].assignments == 0 {
                self.reporter.report(Limit::Variables.diagnostic(name.span));
            }
            facts[variable.0].count_assignment(name.span.start);
        }
        for &symbol in shared {
            let variable = variable_of(symbol, facts);
            facts[variable.0].share();
        }
        (scope.parent, scope.variables) = (self.open.last().map(|parent| parent.id), first_variable..facts.len());
        let (assigned, history) = (Assigned::none_of(scope.variables.len()), Vec::new());
        self.open.push(OpenScope { id, first_variable, assigned, history, loops: Vec::new(), waiting: Vec::new() });
    }

    fn own_variable(&mut self, name: Name) -> Option<VariableId> {
        let scope = self.scope().id;
        self.found.resolution[scope].names.get(&name.symbol).copied()
    }

    fn export(&mut self) {
        for variable in mem::take(&mut self.scope().history) {
            let is_certain = self.scope().assigned.has(variable.0);
            self.found.resolution.exports.push((variable, is_certain));
            self.found.uses.push(Use { variable, from: ScopeId::FILE, at: u32::MAX - 1, is_call: false, is_certain });
        }
    }

    fn make_function(&mut self, function: &'a Function) {
        let is_made_once = self.role.runs_once() && self.open.len() == 1 && self.scope().loops.is_empty();
        self.found.resolution.scopes[function.scope.0].is_made_once = is_made_once;
        self.scope().waiting.push(function);
    }

    /// Comes before every call, and wherever paths part or join.
    fn walk_waiting(&mut self) {
        for function in mem::take(&mut self.scope().waiting) {
            self.enter(function.scope, &[]);
            self.parameters(function);
            self.block(&function.body);
            self.open.pop();
        }
    }

    fn parameters(&mut self, function: &'a Function) {
        for (index, param) in function.params.iter().enumerate().rev() {
            param.default.iter().for_each(|default| self.optional(default));
            param.assertion.iter().for_each(|assertion| self.expr(assertion));
            self.walk_waiting();
            let variable = self.own_variable(param.name).expect("a parameter is a variable");
            let facts = &mut self.found.facts[variable.0];
            if !facts.is_assigned && !facts.is_read {
                facts.parameter = Some(index);
            }
            self.assign(param.name);
        }
    }

    fn block(&mut self, body: &'a [Stmt]) {
        let is_whole_file = std::ptr::eq(body, &self.ast.body[..]);
        let block_end = body.last().filter(|_| !is_whole_file).map_or(u32::MAX, |last| last.span.end);
        self.walk_waiting();
        for stmt in body {
            if let Some(name) = stmt.defined_name()
                && let Some(variable) = self.own_variable(name)
                && !self.found.facts[variable.0].is_assigned
            {
                let declaration = Declaration { name: name.span.start, statement: stmt.span, block_end };
                self.found.facts[variable.0].declaration = Some(declaration);
            }
            self.stmt(stmt);
        }
        self.walk_waiting();
    }

    fn stmt(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Fun(function) => {
                self.make_function(function);
                if let Some(variable) = self.assign(function.name)
                    && self.found.facts[variable.0].assignments == 1
                {
                    self.found.resolution.variables[variable.0].function = Some(function.scope);
                }
            }
            StmtKind::If { arms, otherwise } => self.if_stmt(arms, otherwise),
            StmtKind::While { condition, body } => self.loop_stmt(stmt.span, |walk| {
                let at_exit = walk.loop_condition(condition);
                walk.block(body);
                at_exit
            }),
            StmtKind::DoWhile { body, condition } => self.loop_stmt(stmt.span, |walk| {
                walk.block(body);
                let OpenScope { assigned, loops, .. } = walk.scope();
                loops.last().iter().for_each(|innermost| assigned.meet(&innermost.at_continues));
                walk.loop_condition(condition)
            }),
            StmtKind::Break | StmtKind::Continue => {
                let assigned = self.leave_path();
                let innermost = self.scope().loops.last_mut().expect("the parser refuses a jump outside a loop");
                match stmt.kind {
                    StmtKind::Break => innermost.at_breaks.meet(&assigned),
                    _ => innermost.at_continues.meet(&assigned),
                }
            }
            StmtKind::Return(values) => {
                values.iter().for_each(|value| self.expr(value));
                self.leave_path();
            }
        }
    }

    fn fork(&mut self) -> Assigned {
        self.walk_waiting();
        self.scope().assigned.clone()
    }

    /// Gives what was assigned where the path ended.
    fn leave_path(&mut self) -> Assigned {
        let assigned = self.fork();
        self.scope().assigned = assigned.unreachable();
        assigned
    }

    fn if_stmt(&mut self, arms: &'a [(Expr, Vec<Stmt>)], otherwise: &'a [Stmt]) {
        let mut at_end = self.scope().assigned.unreachable();
        for (condition, body) in arms {
            self.expr(condition);
            let if_false = self.fork();
            self.block(body);
            at_end.meet(&mem::replace(&mut self.scope().assigned, if_false));
        }
        self.block(otherwise);
        self.scope().assigned.meet(&at_end);
    }

    /// `pass` gives what is assigned when the condition ends the loop.
    fn loop_stmt(&mut self, span: Span, pass: impl FnOnce(&mut Self) -> Assigned) {
        let never = self.fork().unreachable();
        self.scope().loops.push(Loop { end: span.end, at_breaks: never.clone(), at_continues: never });
        let mut at_exit = pass(self);
        self.scope().loops.pop().iter().for_each(|finished| at_exit.meet(&finished.at_breaks));
        self.scope().assigned = at_exit;
    }

    fn loop_condition(&mut self, condition: &'a Expr) -> Assigned {
        self.expr(condition);
        let assigned = self.fork();
        if matches!(condition.kind, ExprKind::Bool(true)) { assigned.unreachable() } else { assigned }
    }

    /// An expression that may be skipped.
    fn optional(&mut self, expr: &'a Expr) {
        let if_skipped = self.fork();
        self.expr(expr);
        self.walk_waiting();
        self.scope().assigned = if_skipped;
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::None | ExprKind::Bool(_) | ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Str(_) => {}
            ExprKind::ScriptPath => {}
            ExprKind::Name(name, read) => self.read(*name, *read, None),
            ExprKind::List(items) | ExprKind::Builtin(_, items) => items.iter().for_each(|item| self.expr(item)),
            ExprKind::Map(entries) => entries.iter().flat_map(|(key, value)| [key, value]).for_each(|it| self.expr(it)),
            ExprKind::Function(function) => self.make_function(function),
            ExprKind::Unary(_, operand) => self.expr(operand),
            ExprKind::Binary { operator: Operator::And | Operator::Or, left, right, .. } => {
                self.expr(left);
                self.optional(right);
            }
            ExprKind::Index(left, right) | ExprKind::Binary { left, right, .. } => {
                self.expr(left);
                self.expr(right);
            }
            ExprKind::Call(callee, args) | ExprKind::MethodCall { receiver: callee, args, .. } => {
                args.iter().rev().for_each(|arg| self.expr(arg));
                match (&expr.kind, &callee.kind) {
                    (ExprKind::Call(..), ExprKind::Name(name, read)) => self.read(*name, *read, Some(args)),
                    _ => self.expr(callee),
                }
                self.walk_waiting();
            }
            ExprKind::Assign { targets, value } => self.assignment(targets, value),
            ExprKind::Several(_) => {
                let hint = "`,` joins only the targets of `a, b = f()` and the values of `return`; a list is `[a, b]`";
                self.reporter.error_with_hint(expr.span, "there can be only one value here", hint);
            }
        }
    }

    fn assignment(&mut self, targets: &'a [Expr], value: &'a Expr) {
        self.expr(value);
        if targets.len() > 1 {
            self.note_unpacking(value);
        }
        for target in targets.iter().rev() {
            match target.kind {
                ExprKind::Name(name, _) => drop(self.assign(name)),
                _ => self.expr(target),
            }
        }
    }

    fn note_unpacking(&mut self, call: &Expr) {
        let resolution = &mut self.found.resolution;
        let is_built_in =
            |expr: &Expr| matches!(expr.kind, ExprKind::Name(_, read) if resolution[read].candidates.is_empty());
        match &call.kind {
            ExprKind::Call(callee, _) => match &callee.kind {
                _ if is_built_in(callee) => {}
                ExprKind::Index(module, key) if is_built_in(module) && matches!(key.kind, ExprKind::Str(_)) => {}
                ExprKind::Name(_, read) if resolution[*read].is_certain => self.found.unpacked_callees.push(*read),
                _ => resolution.unpacks_unknown_calls = true,
            },
            _ => resolution.unpacks_unknown_calls = true,
        }
    }

    fn assign(&mut self, name: Name) -> Option<VariableId> {
        let variable = self.own_variable(name)?;
        let (scope, facts) = (self.open.last_mut()?, &mut self.found.facts[variable.0]);
        scope.assigned.add(variable.0 - scope.first_variable);
        facts.is_assigned_in_loop |= !scope.loops.is_empty();
        facts.mention(name.span.start);
        if !mem::replace(&mut facts.is_assigned, true) {
            scope.history.push(variable);
        }
        Some(variable)
    }

    /// `args` is there if the name is called.
    fn read(&mut self, name: Name, id: ReadId, args: Option<&[Expr]>) {
        let (from, mut read) = (self.scope().id, Read::default());
        for scope in self.open.iter().rev() {
            let Some(&variable) = self.found.resolution[scope.id].names.get(&name.symbol) else { continue };
            let facts = &mut self.found.facts[variable.0];
            let in_earlier_pass = scope.loops.first().is_some_and(|outermost| facts.first_assignment < outermost.end);
            if scope.id == from && !facts.is_assigned && !in_earlier_pass {
                continue;
            }
            let is_certain = scope.assigned.has(variable.0 - scope.first_variable);
            let is_call = args.is_some() && read.candidates.is_empty();
            self.found.uses.push(Use { variable, from, at: name.span.start, is_call, is_certain });
            (facts.is_read, read.is_certain) = (true, is_certain);
            read.candidates.push(variable);
            if is_certain {
                break;
            }
        }
        if !read.is_certain && Some(name.symbol) == self.import {
            match args {
                Some([Expr { kind: ExprKind::Str(path), span }]) if read.candidates.is_empty() => {
                    self.found.resolution.imports.push((path.clone(), *span));
                }
                _ => self.found.resolution.computes_imports = true,
            }
        }
        self.found.resolution.reads[id.0] = read;
    }
}
