//! The functions that programs and generated code call by address.

mod collections;
pub mod entry_points;
mod numbers;
mod strings;
mod system;
mod values;

use crate::{Outcome, Runtime, Word};

/// Takes its arguments as registers hold them, and ignores those beyond its arity. After the call,
/// [`Runtime::alarm`] tells whether there is a result.
pub type NativeFn = unsafe extern "C" fn(*mut Runtime, u64, u64, u64, u64, u64) -> u64;

#[derive(Clone, Copy)]
pub struct Native {
    pub name: &'static str,
    pub code: NativeFn,
    pub arity: usize,
    pub effect: Effect,
}

/// What a native function does that the code around a call has to allow for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    ChangesNoObject,
    /// That is a list, dictionary or array, or the draft of a string. The result takes a draft's place, so all reads of
    /// the argument come before the call, and must stay there.
    ChangesFirstArgument,
    NeverReturns,
}

impl Native {
    pub fn named(name: &str) -> Option<Native> {
        [collections::ALL, numbers::ALL, strings::ALL, system::ALL, values::ALL]
            .into_iter()
            .flatten()
            .find(|native| native.name == name)
            .copied()
    }
}

/// A compiled loop may allocate only through functions that give an object, so it is they that keep the stack clean.
#[inline(always)]
fn conclude<T: Word>(runtime: &mut Runtime, result: Outcome<T>) -> u64 {
    match result {
        Ok(object) if T::MAY_BE_OBJECT => runtime.heap.wipe_stack_if_due(object.to_word()),
        _ => result.map_or(0, Word::to_word),
    }
}

/// Makes a [`Native`] of a function whose body gives an `Outcome`.
macro_rules! native {
    ($name:ident($runtime:pat_param $(, $param:ident: $ty:ty)*) $body:block $effect:expr) => {{
        #[inline(always)]
        fn body($runtime: &mut $crate::Runtime $(, $param: $ty)*) -> $crate::Outcome<impl $crate::Word + use<>> $body

        unsafe extern "C" fn $name(runtime: *mut $crate::Runtime, a: u64, b: u64, c: u64, d: u64, e: u64) -> u64 {
            let [$($param,)* ..] = [a, b, c, d, e];
            // SAFETY: callers pass the runtime, and arguments of the declared types.
            unsafe {
                let result = body(&mut *runtime $(, <$ty as $crate::Word>::from_word($param))*);
                $crate::natives::conclude(&mut *runtime, result)
            }
        }

        let arity = <[&str]>::len(&[$(stringify!($param)),*]);
        $crate::Native { name: stringify!($name), code: $name, arity, effect: $effect }
    }};
}

/// A table of native functions. After the parameters, `mut` or `never` gives the [`Effect`].
macro_rules! natives {
    (@effect) => { $crate::Effect::ChangesNoObject };
    (@effect mut) => { $crate::Effect::ChangesFirstArgument };
    (@effect never) => { $crate::Effect::NeverReturns };
    ($(fn $name:ident $params:tt $($effect:ident)? { $($body:tt)* })*) => {
        &[$($crate::natives::native!($name $params { $($body)* } $crate::natives::natives!(@effect $($effect)?))),*]
    };
}

use {native, natives};
