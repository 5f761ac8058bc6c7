//! Flat storage for syntax trees: no allocation for each node, and no recursion to drop them.

use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Index;

pub struct Pool<T>(Vec<T>);

/// One node of a [`Pool`]. It counts from 1, so that an `Option` of it is no larger.
pub struct Id<T>(NonZeroU32, PhantomData<fn() -> T>);

/// Consecutive nodes of a [`Pool`].
pub struct Run<T> {
    start: u32,
    end: u32,
    of: PhantomData<fn() -> T>,
}

impl<T> Pool<T> {
    #[inline]
    pub fn add(&mut self, node: T) -> Id<T> {
        let id = NonZeroU32::MIN.saturating_add(self.0.len() as u32);
        self.0.push(node);
        Id(id, PhantomData)
    }

    #[inline]
    pub fn add_all(&mut self, nodes: &[T]) -> Run<T>
    where
        T: Copy,
    {
        let start = self.0.len() as u32;
        self.0.extend_from_slice(nodes);
        Run { start, end: self.0.len() as u32, of: PhantomData }
    }
}

impl<T> Run<T> {
    pub const EMPTY: Self = Run { start: 0, end: 0, of: PhantomData };
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Pool(Vec::new())
    }
}

impl<T> Index<Id<T>> for Pool<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.0.get() as usize - 1]
    }
}

impl<T> Index<Run<T>> for Pool<T> {
    type Output = [T];

    #[inline]
    fn index(&self, run: Run<T>) -> &[T] {
        &self.0[run.start as usize..run.end as usize]
    }
}

// Deriving these would demand them of `T` too.
impl<T> Copy for Id<T> {}
impl<T> Copy for Run<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Clone for Run<T> {
    fn clone(&self) -> Self {
        *self
    }
}
