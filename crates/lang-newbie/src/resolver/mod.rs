//! Says what each name means, and which variables may be read before they are set.

mod variables;

use std::mem::take;

use fourge_source::Diagnostic;
use fourge_syntax::{Checked, Limit, Name, Reporter, Symbol, counted};

use self::variables::Variables;
use crate::ast::*;
use crate::builtins::{BUILTINS, Builtin};
use crate::library::{LIBRARY, exporter_of};
use crate::no_errors;
use crate::token::KEYWORDS;

pub fn resolve(ast: &mut Ast, reporter: &mut Reporter) -> Checked<()> {
    let mut top_level = Variables::default();
    for &name in &ast.functions[TOP_LEVEL].sets {
        if !top_level.visible.contains_key(&name.symbol) {
            top_level.declare(name, Declaration::Hoisted);
        }
    }
    let mut resolver = Resolver {
        early_reads: vec![Some(Vec::new()); ast.functions.len()],
        ast,
        reporter,
        id: TOP_LEVEL,
        exprs: Vec::new(),
        locals: Variables::default(),
        top_level,
        has_break: false,
    };
    // The top level comes last, to know what the functions that it calls will read.
    (0..resolver.ast.functions.len()).rev().for_each(|id| resolver.function(id));
    no_errors(reporter)
}

/// Ends the top level with a call of `main`, unless it has one.
pub fn call_main(ast: &mut Ast, reporter: &mut Reporter) {
    let Some(main) = ast.function_named(Module::USER, "main") else { return };
    let name = Name { symbol: ast.names.intern("main"), span: ast.functions[main].span };
    if ast.functions[TOP_LEVEL]
        .exprs
        .iter()
        .any(|expr| matches!(expr.op, Op::Call(callee) if callee.symbol == name.symbol))
    {
        return;
    }
    if !ast.functions[main].params.is_empty() {
        let hint = "write `define main with no params`";
        reporter.error_with_hint(name.span, "`main` runs by itself, so nothing can fill its parameters", hint);
        return;
    }
    let top_level = &mut ast.functions[TOP_LEVEL];
    let call = top_level.add(Op::Call(name), Vec::new(), name.span);
    top_level.body.push(Stmt::Expr(call));
}

/// For a name that other languages have.
fn foreign_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "None" | "nil" | "none" | "NULL" => "write `null`",
        "end" | "endif" | "done" | "pass" => "remove it: a block ends where its indentation does",
        "range" => "to count, write `for i from 1 to 10`",
        "str" | "string" | "to_string" => "turn a value into a string with `text(x)`",
        "int" | "float" | "num" | "floor" => {
            "`number(s)` reads a number from a string, and `whole(x)` drops a fraction"
        }
        "append" => "add to a list with `push(list, element)`",
        _ => return None,
    })
}

struct Resolver<'a> {
    ast: &'a mut Ast,
    reporter: &'a mut Reporter,
    id: FunctionId,
    exprs: Vec<Expr>,
    locals: Variables,
    top_level: Variables,
    /// The top-level variables that each function reads, until the top level first calls it.
    early_reads: Vec<Option<Vec<VariableId>>>,
    /// Of the innermost loop.
    has_break: bool,
}

impl Resolver<'_> {
    fn function(&mut self, id: FunctionId) {
        self.id = id;
        self.locals = if id == TOP_LEVEL { take(&mut self.top_level) } else { self.own_variables() };
        self.exprs = take(&mut self.ast.functions[id].exprs);
        let body = take(&mut self.ast.functions[id].body);
        let reaches_end = self.block(&body).is_some();
        let function = &mut self.ast.functions[id];
        function.may_omit_result |= reaches_end;
        (function.body, function.exprs, function.variables) = (body, take(&mut self.exprs), take(&mut self.locals.all));
        if let Some(extra) = function.variables.get(Limit::Variables.most()) {
            self.reporter.report(Limit::Variables.diagnostic(extra.name.span));
        }
    }

    /// A function's parameters, and what it sets unless the top level has set that above it.
    fn own_variables(&self) -> Variables {
        let (function, mut own) = (&self.ast.functions[self.id], Variables::default());
        for &param in &function.params {
            own.declare(param, Declaration::Parameter);
        }
        for &name in &function.sets {
            let is_above = |id: VariableId| self.top_level.all[id].name.span.start < function.span.start;
            if !own.visible.contains_key(&name.symbol) && !self.global(name.symbol).is_some_and(is_above) {
                own.declare(name, Declaration::Hoisted);
            }
        }
        own
    }

    fn module(&self) -> Module {
        self.ast.functions[self.id].module
    }

    fn global(&self, symbol: Symbol) -> Option<VariableId> {
        self.top_level.visible.get(&symbol).copied().filter(|_| self.module() == Module::USER)
    }

    /// Gives what the block is sure to set, if its end can be reached.
    fn block(&mut self, block: &Block) -> Option<Vec<VariableId>> {
        let entry = self.locals.enter();
        block.iter().for_each(|stmt| self.stmt(stmt));
        self.locals.leave(entry)
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Expr(expr) => self.expr(*expr, true),
            Stmt::If { arms, otherwise } => {
                let mut branches = Vec::new();
                for (condition, body) in arms {
                    self.expr(*condition, false);
                    branches.extend(self.block(body));
                }
                branches.extend(self.block(otherwise));
                self.locals.merge(&branches);
            }
            Stmt::While { condition, body } => {
                self.expr(*condition, false);
                let has_break = self.loop_body(body);
                self.locals.is_unreachable |= !has_break && matches!(self.exprs[*condition].op, Op::Bool(true));
            }
            Stmt::Count { variable, start, end, body } => self.for_loop(*variable, &[*start, *end], body),
            Stmt::Each { variable, collection, body } => self.for_loop(*variable, &[*collection], body),
            Stmt::Break => (self.has_break, self.locals.is_unreachable) = (true, true),
            Stmt::Continue => self.locals.is_unreachable = true,
            Stmt::Return(value) => {
                match value {
                    Some(value) => self.expr(*value, false),
                    None => self.ast.functions[self.id].may_omit_result = true,
                }
                self.locals.is_unreachable = true;
            }
        }
    }

    /// Says whether a `break` leaves the loop.
    fn loop_body(&mut self, body: &Block) -> bool {
        let outer = take(&mut self.has_break);
        self.block(body);
        std::mem::replace(&mut self.has_break, outer)
    }

    fn for_loop(&mut self, variable: ExprId, sources: &[ExprId], body: &Block) {
        sources.iter().for_each(|&source| self.expr(source, false));
        let Op::Get(name) = self.exprs[variable].op else { unreachable!("a loop's variable is a name") };
        let (id, hidden) = self.locals.declare(name, Declaration::Loop);
        self.exprs[variable].meaning = Meaning::Local(id);
        self.loop_body(body);
        match hidden {
            Some(hidden) => self.locals.visible.insert(name.symbol, hidden),
            None => self.locals.visible.remove(&name.symbol),
        };
    }

    fn expr(&mut self, id: ExprId, is_statement: bool) {
        for index in 0..self.exprs[id].operands.len() {
            self.expr(self.exprs[id].operands[index], false);
        }
        self.exprs[id].meaning = match self.exprs[id].op {
            Op::Get(name) => self.read(name),
            Op::Set(name) => self.write(name, is_statement.then_some(id)),
            Op::Call(name) => self.call(name, id),
            Op::Field(name) | Op::SetField(name) if !self.ast.owners.contains_key(&(self.module(), name.symbol)) => {
                self.unknown_field(name)
            }
            _ => Meaning::None,
        };
    }

    fn read(&mut self, name: Name) -> Meaning {
        if let Some(&id) = self.locals.visible.get(&name.symbol) {
            self.locals.read(id);
            return Meaning::Local(id);
        }
        let Some(id) = self.global(name.symbol) else { return self.unknown_variable(name) };
        self.top_level.all[id].is_shared = true;
        self.early_reads[self.id].get_or_insert_default().push(id);
        Meaning::Global(id)
    }

    fn write(&mut self, name: Name, statement: Option<ExprId>) -> Meaning {
        if let Some(&id) = self.locals.visible.get(&name.symbol) {
            self.locals.write(id, statement);
            return Meaning::Local(id);
        }
        let id = self.top_level.visible[&name.symbol];
        self.top_level.all[id].is_shared = true;
        self.top_level.all[id].writes += 1;
        Meaning::Global(id)
    }

    fn callee(&self, symbol: Symbol) -> Option<Callee> {
        let text = &self.ast.names[symbol];
        let defined_in = |module| self.ast.definitions.get(&(module, symbol)).copied();
        let is_visible = !text.starts_with('_') || self.module() != Module::USER;
        let builtin = || Builtin::named(text).filter(|_| is_visible).map(Callee::Builtin);
        let host =
            (self.module() == Module::USER && self.ast.hosts.contains_key(&symbol)).then_some(Callee::Host(symbol));
        defined_in(self.module()).or(host).or_else(builtin).or_else(|| defined_in(exporter_of(text)?))
    }

    fn call(&mut self, name: Name, call: ExprId) -> Meaning {
        let Some(callee) = self.callee(name.symbol) else { return self.unknown_function(name) };
        self.count_arguments(name, callee, call);
        if let Callee::Function(function) = callee {
            self.ast.functions[self.id].calls.push(function);
            if self.id == TOP_LEVEL {
                self.read_through(function);
            }
        }
        Meaning::Call(callee)
    }

    /// Counts what a call may read as read here. What is set outside any block stays set, so once is enough.
    fn read_through(&mut self, function: FunctionId) {
        let mut pending = vec![function];
        while let Some(function) = pending.pop() {
            let Some(reads) = self.early_reads[function].take() else { continue };
            for id in reads {
                let variable = &mut self.locals.all[id];
                variable.needs_default |= !variable.is_set_unconditionally;
            }
            pending.extend(&self.ast.functions[function].calls);
        }
    }

    fn count_arguments(&mut self, name: Name, callee: Callee, call: ExprId) {
        let (ast, call) = (&*self.ast, &self.exprs[call]);
        let spelt = |names: &[Name]| names.iter().map(|name| &ast.names[name.symbol]).collect::<Vec<_>>();
        let (params, definition) = match callee {
            Callee::Builtin(builtin) => (builtin.params().to_vec(), None),
            Callee::Host(name) => (vec!["…"; ast.hosts[&name].signature.params.len()], None),
            Callee::Class(class) => (spelt(&ast.classes[class].fields), Some(ast.classes[class].name.span)),
            Callee::Function(function) => {
                let function = &ast.functions[function];
                (spelt(&function.params), (function.module == Module::USER).then_some(function.span))
            }
        };
        if params.len() != call.operands.len() {
            let (name, given) = (&ast.names[name.symbol], call.operands.len());
            let message = format!("`{name}` takes {}, but is given {given} here", counted(params.len(), "argument"));
            let error =
                Diagnostic::error(call.span, message).with_hint(format!("call it as `{name}({})`", params.join(", ")));
            self.reporter
                .report(definition.into_iter().fold(error, |error, span| error.with_label(span, "it is defined here")));
        }
    }

    fn unknown_variable(&mut self, name: Name) -> Meaning {
        if self.reporter.is_full() {
            return Meaning::None;
        }
        let text = &self.ast.names[name.symbol];
        let named = |variable: &&Variable| variable.name.symbol == name.symbol;
        let owner = self.ast.functions.iter().filter(|function| function.module == Module::USER).find_map(|function| {
            function.variables.iter().find(named).map(|variable| (&function.name, variable.name.span))
        });
        let visible = self.locals.visible.keys().chain(self.top_level.visible.keys());
        let candidates = visible.map(|&symbol| &self.ast.names[symbol]).chain(KEYWORDS.iter().copied());
        let error = Diagnostic::error(name.span, format!("`{text}` is never set, so it has no value"));
        let error = if let Some(variable) = self.locals.all.iter().find(named) {
            Diagnostic::error(name.span, format!("`{text}` only exists inside its loop"))
                .with_label(variable.name.span, "the loop makes it here")
                .with_hint("to keep its value, set another variable to it inside the loop")
        } else if self.ast.definitions.contains_key(&(self.module(), name.symbol)) {
            Diagnostic::error(name.span, format!("`{text}` is a function, not a variable"))
                .with_hint(format!("to call it, add brackets: `{text}(…)`"))
        } else if let Some((function, span)) = owner {
            Diagnostic::error(name.span, format!("`{text}` only exists inside the function `{function}`"))
                .with_label(span, "it belongs to the function here")
                .with_hint("return its value from the function, or set it above the function's definition")
        } else {
            let guess = foreign_name(text).map(String::from).or_else(|| {
                self.reporter.did_you_mean(text, candidates.filter(|candidate| text.len() > 2 && candidate.len() > 2))
            });
            error.with_hint(guess.unwrap_or_else(|| match self.callee(name.symbol) {
                Some(_) => format!("write `set {text} to …` first; to call the function, write `{text}(…)`"),
                None => format!("write `set {text} to …` first; if you meant the word itself, write `\"{text}\"`"),
            }))
        };
        self.reporter.report(error);
        Meaning::None
    }

    fn unknown_function(&mut self, name: Name) -> Meaning {
        let text = &self.ast.names[name.symbol];
        let own = self.ast.definitions.keys().filter(|key| key.0 == Module::USER).map(|key| &self.ast.names[key.1]);
        let library = LIBRARY.iter().flat_map(|part| part.exports).copied().chain(["print", "while", "return"]);
        let candidates =
            own.chain(library).chain(BUILTINS.iter().map(|row| row.0).filter(|name| !name.starts_with('_')));
        let hint = if self.locals.visible.contains_key(&name.symbol) || self.global(name.symbol).is_some() {
            format!("`{text}` is a variable: for an element write `{text}[…]`, and to multiply, `{text} * (…)`")
        } else {
            let guess = foreign_name(text).map(String::from).or_else(|| self.reporter.did_you_mean(text, candidates));
            guess.unwrap_or_else(|| format!("make it with `define {text} with params …`"))
        };
        self.reporter.error_with_hint(name.span, format!("there is no function called `{text}`"), hint);
        Meaning::None
    }

    fn unknown_field(&mut self, name: Name) -> Meaning {
        let text = &self.ast.names[name.symbol];
        let fields = self.ast.owners.keys().filter(|key| key.0 == Module::USER).map(|key| &self.ast.names[key.1]);
        let hint = self.reporter.did_you_mean(text, fields).unwrap_or_else(|| match text {
            "length" | "size" => "to count elements, write `length(…)`".into(),
            _ => format!("list it among a class's fields: `define class Name with params {text}`"),
        });
        self.reporter.error_with_hint(name.span, format!("no class has a field called `{text}`"), hint);
        Meaning::None
    }
}
