//! Nested lexical scopes, with every operation in constant time.

use crate::Symbol;

pub struct Scopes<T> {
    /// Those of all open scopes, outermost first.
    bindings: Vec<Binding<T>>,
    /// Where each open scope starts in `bindings`.
    starts: Vec<usize>,
    /// By symbol, the binding that the name means now.
    visible: Vec<Option<u32>>,
}

struct Binding<T> {
    symbol: Symbol,
    shadowed: Option<u32>,
    value: T,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { bindings: Vec::new(), starts: Vec::new(), visible: Vec::new() }
    }
}

impl<T> Scopes<T> {
    pub fn open(&mut self) {
        self.starts.push(self.bindings.len());
    }

    pub fn close(&mut self) {
        let start = self.starts.pop().expect("a scope is open");
        for binding in self.bindings.drain(start..).rev() {
            self.visible[binding.symbol.0 as usize] = binding.shadowed;
        }
    }

    /// Binds a name in the innermost scope. Gives what it meant before, if that scope already had it.
    pub fn declare(&mut self, symbol: Symbol, value: T) -> Option<&T> {
        let slot = symbol.0 as usize;
        if slot >= self.visible.len() {
            self.visible.resize(slot + 1, None);
        }
        let shadowed = self.visible[slot].replace(self.bindings.len() as u32);
        self.bindings.push(Binding { symbol, shadowed, value });
        let earlier = shadowed? as usize;
        (earlier >= *self.starts.last()?).then(|| &self.bindings[earlier].value)
    }

    #[inline]
    pub fn get(&self, symbol: Symbol) -> Option<&T> {
        let binding = (*self.visible.get(symbol.0 as usize)?)?;
        Some(&self.bindings[binding as usize].value)
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.bindings.iter().map(|binding| binding.symbol)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closing_a_scope_uncovers_what_it_shadowed() {
        let (mut scopes, name) = (Scopes::default(), Symbol(3));
        scopes.open();
        assert_eq!(scopes.declare(name, "outer"), None);
        scopes.open();
        assert_eq!(scopes.declare(name, "inner"), None);
        assert_eq!(scopes.declare(name, "again"), Some(&"inner"));
        scopes.close();
        assert_eq!(scopes.get(name), Some(&"outer"));
        scopes.close();
        assert_eq!(scopes.get(name), None);
    }
}
