//! Rust's values and closures, as programs meet them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fourge_bytecode::{Type, TypeKind, Types};

use crate::{HostFunction, ItemKind, List, Outcome, Runtime, Str, Word};

/// Nothing, a bool, a number or a string, inside `depth` lists. Unlike a [`Type`], it is the same in every program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HostType {
    pub innermost: Type,
    pub depth: usize,
}

impl HostType {
    const fn plain(innermost: Type) -> HostType {
        HostType { innermost, depth: 0 }
    }

    /// Panics, which is at compile time, for the type of no value.
    const fn of_value<T: HostValue>() -> HostType {
        assert!(T::TYPE.innermost.0 != Type::UNIT.0, "`()` can only be a result");
        T::TYPE
    }

    /// A type that registers and lists hold in the same way.
    pub const fn representation(self) -> Type {
        if self.depth == 0 { self.innermost } else { Type::DYN_LIST }
    }

    pub fn is(self, ty: Type, types: &Types) -> bool {
        match *types.kind(ty) {
            TypeKind::List(item) if self.depth > 0 => HostType { depth: self.depth - 1, ..self }.is(item, types),
            _ => self == HostType::plain(ty),
        }
    }
}

/// A Rust value that is copied to and from a program's.
///
/// # Safety
/// The words are values of `TYPE`.
pub unsafe trait HostValue: Sized {
    const TYPE: HostType;

    /// It may collect, so this is the machine's stack.
    fn copy_in(&self, runtime: &mut Runtime) -> Outcome<u64>;

    /// # Safety
    /// `word` is a live value of `TYPE`.
    unsafe fn copy_out(word: u64) -> Self;
}

macro_rules! scalars {
    ($($rust:ty => $ty:ident),*) => {$(
        // SAFETY: that is how a register holds it.
        unsafe impl HostValue for $rust {
            const TYPE: HostType = HostType::plain(Type::$ty);

            #[inline(always)]
            fn copy_in(&self, _: &mut Runtime) -> Outcome<u64> {
                Ok(self.to_word())
            }

            #[inline(always)]
            unsafe fn copy_out(word: u64) -> Self {
                // SAFETY: any word will do.
                unsafe { Self::from_word(word) }
            }
        }
    )*};
}

scalars!(() => UNIT, bool => BOOL, i64 => INT);

// SAFETY: the words are floats, and none is a NaN that would read as an int or an address once it is boxed.
unsafe impl HostValue for f64 {
    const TYPE: HostType = HostType::plain(Type::FLOAT);

    #[inline(always)]
    fn copy_in(&self, _: &mut Runtime) -> Outcome<u64> {
        Ok(if self.is_nan() { f64::NAN } else { *self }.to_bits())
    }

    #[inline(always)]
    unsafe fn copy_out(word: u64) -> Self {
        f64::from_bits(word)
    }
}

// SAFETY: the words are strings.
unsafe impl HostValue for String {
    const TYPE: HostType = HostType::plain(Type::STR);

    fn copy_in(&self, runtime: &mut Runtime) -> Outcome<u64> {
        runtime.new_str(self).map(Word::to_word)
    }

    unsafe fn copy_out(word: u64) -> Self {
        // SAFETY: the caller vouches for the type.
        unsafe { Str::from_word(word) }.as_str().into()
    }
}

// SAFETY: the words are lists of `T`'s.
unsafe impl<T: HostValue> HostValue for Vec<T> {
    const TYPE: HostType = HostType { depth: T::TYPE.depth + 1, ..HostType::of_value::<T>() };

    fn copy_in(&self, runtime: &mut Runtime) -> Outcome<u64> {
        let list = runtime.new_list(ItemKind::of(T::TYPE.representation()), self.len())?;
        for item in self {
            let item = item.copy_in(runtime)?;
            runtime.push(list, item)?;
        }
        Ok(list.to_word())
    }

    unsafe fn copy_out(word: u64) -> Self {
        // SAFETY: the caller vouches for the type of the list, and so for that of its elements.
        unsafe {
            let list = List::from_word(word);
            let mut items = Vec::with_capacity(list.length());
            items.extend(list.iter().map(|item| T::copy_out(item)));
            items
        }
    }
}

/// A tuple of [`HostValue`]s: the arguments of a call.
///
/// # Safety
/// The words are values of `TYPES`, which `REPRESENTATIONS` are those of.
pub unsafe trait HostValues: Sized {
    const TYPES: &[HostType];
    const REPRESENTATIONS: &[Type];

    /// An array, so that the collector finds the words on the stack.
    type Words: AsRef<[u64]>;

    fn copy_in(&self, runtime: &mut Runtime) -> Outcome<Self::Words>;

    /// # Safety
    /// `words` are live values of `TYPES`.
    unsafe fn copy_out(words: &[u64]) -> Self;
}

macro_rules! tuples {
    ($($count:literal: ($($item:ident $index:tt),*))*) => {$(
        // SAFETY: each word is its element's.
        #[allow(unused_variables, unused_unsafe, clippy::unused_unit)]
        unsafe impl<$($item: HostValue),*> HostValues for ($($item,)*) {
            const TYPES: &[HostType] = &[$(HostType::of_value::<$item>()),*];
            const REPRESENTATIONS: &[Type] = &[$($item::TYPE.representation()),*];

            type Words = [u64; $count];

            #[inline(always)]
            fn copy_in(&self, runtime: &mut Runtime) -> Outcome<Self::Words> {
                Ok([$(self.$index.copy_in(runtime)?),*])
            }

            #[inline(always)]
            unsafe fn copy_out(words: &[u64]) -> Self {
                // SAFETY: the caller vouches for the types.
                unsafe { ($($item::copy_out(words[$index]),)*) }
            }
        }
    )*};
}

tuples! {
    0: ()
    1: (A 0)
    2: (A 0, B 1)
    3: (A 0, B 1, C 2)
    4: (A 0, B 1, C 2, D 3)
    5: (A 0, B 1, C 2, D 3, E 4)
    6: (A 0, B 1, C 2, D 3, E 4, F 5)
    7: (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    8: (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}

/// An error or a panic of `function` becomes the program's run-time error.
///
/// # Safety
/// The result is called only with arguments of `A::TYPES`.
pub unsafe fn host_function<A: HostValues, R: HostValue>(
    name: String,
    mut function: impl FnMut(A) -> Result<R, String> + Send + 'static,
) -> HostFunction {
    Box::new(move |runtime, words| {
        // SAFETY: the caller vouches for the arguments.
        let args = unsafe { A::copy_out(words) };
        match catch_panic(|| function(args)) {
            Ok(Ok(result)) => result.copy_in(runtime),
            Ok(Err(message)) => Err(runtime.complain(format!("`{name}` failed: {message}"))),
            Err(message) => Err(runtime.complain(format!("`{name}` panicked: {message}"))),
        }
    })
}

/// Runs the host's own code, whose panic cannot unwind through a native function or generated code. Gives its message.
#[inline]
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = || panic.downcast_ref::<String>().map(String::as_str);
        panic.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("no message").into()
    })
}
