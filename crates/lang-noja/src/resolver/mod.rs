//! Settles what each name can mean, so that no variable is looked up by name at run time.
//!
//! A read takes the innermost variable of its name that has been assigned by then. The `walk` follows the order of
//! evaluation to rule out the variables that cannot have been, and to stop at one that must have been. `homes` then
//! decides where each variable lives.

mod flow;
mod homes;
mod walk;

use std::ops::{Index, Range};
use std::rc::Rc;

use fourge_source::Span;
use fourge_syntax::{Names, Reporter, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ast::{Ast, ReadId, ScopeId};

/// The one built-in function that is not in the library.
pub const IMPORT: &str = "import";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Runs once, so its variables can be globals.
    Main,
    /// As `Main`, but all its variables are globals, as the host may call any of its functions afterwards.
    Hosted,
    /// Typed at the prompt. As `Hosted`, and other inputs may assign to any of its variables.
    Input,
    /// Runs afresh for each import.
    Imported,
    /// Its top level holds definitions, not variables.
    Library,
}

impl Role {
    fn runs_once(self) -> bool {
        matches!(self, Role::Main | Role::Hosted | Role::Input)
    }

    fn outlives_its_run(self) -> bool {
        matches!(self, Role::Hosted | Role::Input)
    }
}

/// `shared` are the names of the variables that other inputs may assign to.
pub fn resolve(ast: &Ast, role: Role, shared: &[Symbol], names: &Names, reporter: &mut Reporter) -> Resolution {
    homes::settle(walk::file(ast, role, shared, names, reporter), role)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VariableId(pub usize);

#[derive(Default)]
pub struct Resolution {
    reads: Vec<Read>,
    scopes: Vec<Scope>,
    variables: Vec<Variable>,
    /// An imported file's variables in the order of their first assignments, and whether each is sure to have one.
    pub exports: Vec<(VariableId, bool)>,
    /// The paths in `import("…")`.
    pub imports: Vec<(Rc<str>, Span)>,
    /// Whether `import` is used in any other way.
    pub computes_imports: bool,
    /// Whether it takes several results from a function that is known only at run time.
    pub unpacks_unknown_calls: bool,
}

#[derive(Clone, Default)]
pub struct Read {
    /// Innermost first.
    pub candidates: SmallVec<[VariableId; 2]>,
    /// The last candidate is sure to be assigned. Otherwise the built-ins come after it.
    pub is_certain: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub names: FxHashMap<Symbol, VariableId>,
    variables: Range<usize>,
    /// Its `fun` runs at most once in the whole program.
    pub is_made_once: bool,
    captures: bool,
}

pub struct Variable {
    pub symbol: Symbol,
    pub home: Home,
    /// The function of the `fun` statement that is its only assignment.
    function: Option<ScopeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// It names a function, which every use refers to directly.
    Nowhere,
    Global {
        is_constant: bool,
    },
    /// The local in which this argument arrives.
    Parameter(usize),
    /// A local that starts with the statement at this offset.
    Statement(u32),
    /// A local that is undefined when its scope starts.
    Scope,
}

impl Scope {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + use<> {
        self.variables.clone().map(VariableId)
    }
}

impl Resolution {
    /// Of a file that does nothing but import this.
    pub fn of_import(path: &str, span: Span) -> Resolution {
        Resolution { imports: vec![(path.into(), span)], ..Resolution::default() }
    }

    /// The only function that the variable can hold, if that captures nothing and so can be called directly.
    pub fn known_function(&self, variable: VariableId) -> Option<ScopeId> {
        self[variable].function.filter(|&function| !self[function].captures)
    }

    /// The variable and function of a call that is direct, unless the name turns out to be undefined.
    pub fn known_callee(&self, read: ReadId) -> Option<(VariableId, ScopeId)> {
        let [variable] = self[read].candidates[..] else { return None };
        Some((variable, self.known_function(variable)?))
    }
}

impl Index<ReadId> for Resolution {
    type Output = Read;

    fn index(&self, read: ReadId) -> &Read {
        &self.reads[read.0]
    }
}

impl Index<ScopeId> for Resolution {
    type Output = Scope;

    fn index(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.0]
    }
}

impl Index<VariableId> for Resolution {
    type Output = Variable;

    fn index(&self, variable: VariableId) -> &Variable {
        &self.variables[variable.0]
    }
}
