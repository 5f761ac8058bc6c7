//! A module's top-level names, and which binding gives way when two want the same one.

use fourge_ir::Type;
use fourge_source::Span;
use fourge_syntax::{Checked, Reported, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::globals::VariableId;
use super::{Function, FunctionId};

/// Types and values do not clash: a class and a function may share a name.
#[derive(Clone, Default)]
pub struct Namespace {
    pub types: Table<Type>,
    pub values: Table<Value>,
    /// After a failed import or an abandoned parse, any name may have been meant to exist.
    pub incomplete: bool,
}

/// A name has at least one binding, and more only if they are overloads.
pub type Bindings<T> = SmallVec<[Binding<T>; 1]>;

pub type Table<T> = FxHashMap<Symbol, Bindings<T>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Function(FunctionId),
    Variable(VariableId),
}

/// What a [`Table`] holds.
pub trait Item: Copy + PartialEq {
    fn table(namespace: &mut Namespace) -> &mut Table<Self>;

    fn is_function(self) -> bool;

    /// Whether the two can share a name.
    fn overloads(self, other: Self, functions: &[Function]) -> bool;
}

impl Item for Type {
    fn table(namespace: &mut Namespace) -> &mut Table<Self> {
        &mut namespace.types
    }

    fn is_function(self) -> bool {
        false
    }

    fn overloads(self, _: Self, _: &[Function]) -> bool {
        false
    }
}

impl Item for Value {
    fn table(namespace: &mut Namespace) -> &mut Table<Self> {
        &mut namespace.values
    }

    fn is_function(self) -> bool {
        matches!(self, Value::Function(_))
    }

    fn overloads(self, other: Self, functions: &[Function]) -> bool {
        let (Value::Function(a), Value::Function(b)) = (self, other) else { return false };
        // Types that are in error may have been meant to differ.
        let (a, b) = (&functions[a.0].params, &functions[b.0].params);
        a != b || a.iter().any(Result::is_err)
    }
}

#[derive(Clone, Copy)]
pub struct Binding<T> {
    pub item: Checked<T>,
    pub rank: Rank,
    pub exported: bool,
    /// The declaration or the import that made it.
    pub span: Span,
    /// Another wildcard import that brings in something else in its place.
    pub rival: Option<Span>,
}

impl<T> Binding<T> {
    pub fn rivals(&self) -> Option<[Span; 2]> {
        self.rival.map(|rival| [self.span, rival])
    }
}

/// A higher rank takes a name from a lower one, so that a module can export more without breaking its importers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    AlwaysInScope,
    Host,
    StandardWildcard,
    Wildcard,
    /// Explicit in an earlier input at the prompt.
    Earlier,
    /// Declared here, or imported by name.
    Explicit,
}

/// Adds a binding. If it clashes with another and both are explicit, gives that other one. Uses of the name may then
/// mean either, so they are not checked.
pub fn bind<T: Item>(
    namespace: &mut Namespace,
    symbol: Symbol,
    new: Binding<T>,
    functions: &[Function],
) -> Result<(), Binding<T>> {
    let bindings = T::table(namespace).entry(symbol).or_default();
    if let Some(old) = bindings.iter_mut().find(|old| old.item == new.item) {
        let exported = old.exported || new.exported;
        *old = Binding { exported, ..if new.rank > old.rank { new } else { *old } };
        return Ok(());
    }
    let clashes = |old: &Binding<T>| !matches!((old.item, new.item), (Ok(a), Ok(b)) if a.overloads(b, functions));
    if bindings.iter().any(|old| old.rank > new.rank && clashes(old)) {
        return Ok(());
    }
    bindings.retain(|old| old.rank >= new.rank || !clashes(old));
    if !bindings.iter().any(clashes) {
        bindings.push(new);
        return Ok(());
    }
    for old in bindings.iter_mut().filter(|old| clashes(old)) {
        match new.rank {
            _ if old.item.is_err() || new.item.is_err() => old.item = Err(Reported),
            Rank::Explicit => {
                let exported = old.exported || new.exported;
                return Err(std::mem::replace(old, Binding { item: Err(Reported), exported, ..new }));
            }
            _ => (old.rival, old.exported) = (Some(new.span), old.exported || new.exported),
        }
    }
    Ok(())
}
