//! The Rust types that scripts can take and give.

use std::fmt::Display;

use self::sealed::{Call, Outcome};

/// A type that is copied to and from a script.
///
/// | Rust | Nuua | Fur | Noja | Newbie |
/// |---|---|---|---|---|
/// | `bool` | `bool` | `bool` | `bool` | true or false |
/// | `i64` | `int` | any integer | `int` | a number without a fraction |
/// | `f64` | `float` | `f32`, `f64` | `float` | a number |
/// | `String` | `string` | a literal, for a host function | `String` | a string |
/// | `Vec<T>` | `[T]` | | `List` | a list |
/// | `()`, only as a result | nothing | nothing | `none`; any result is dropped | nothing; any result is dropped |
///
/// It cannot be implemented for other types.
pub trait Value: fourge_vm::HostValue + 'static {}

impl Value for () {}
impl Value for bool {}
impl Value for i64 {}
impl Value for f64 {}
impl Value for String {}
impl<T: Value> Value for Vec<T> {}

/// The arguments of a call: a tuple of up to eight [`Value`]s, such as `()`, `(i64,)` or `(String, Vec<f64>)`.
pub trait Arguments: fourge_vm::HostValues + 'static {}

/// A closure that scripts can call. It takes up to eight [`Value`]s, and gives a `Value`, or a `Result` of one whose
/// error is [`Display`].
pub trait HostFunction<A: Arguments, R: Value>: Call<A, R> + Send + 'static {}

impl<A: Arguments, R: Value, F: Call<A, R> + Send + 'static> HostFunction<A, R> for F {}

pub(crate) mod sealed {
    pub trait Call<A, R> {
        fn call(&mut self, arguments: A) -> Result<R, String>;
    }

    pub trait Outcome {
        type Value;

        fn into_result(self) -> Result<Self::Value, String>;
    }
}

impl<T: Value> Outcome for T {
    type Value = T;

    fn into_result(self) -> Result<T, String> {
        Ok(self)
    }
}

impl<T: Value, E: Display> Outcome for Result<T, E> {
    type Value = T;

    fn into_result(self) -> Result<T, String> {
        self.map_err(|error| error.to_string())
    }
}

macro_rules! arities {
    ($(($($ty:ident $name:ident),*))*) => {$(
        impl<$($ty: Value),*> Arguments for ($($ty,)*) {}

        impl<Closure: FnMut($($ty),*) -> O, O: Outcome, $($ty),*> Call<($($ty,)*), O::Value> for Closure {
            fn call(&mut self, ($($name,)*): ($($ty,)*)) -> Result<O::Value, String> {
                self($($name),*).into_result()
            }
        }
    )*};
}

arities! {
    ()
    (A a)
    (A a, B b)
    (A a, B b, C c)
    (A a, B b, C c, D d)
    (A a, B b, C c, D d, E e)
    (A a, B b, C c, D d, E e, F f)
    (A a, B b, C c, D d, E e, F f, G g)
    (A a, B b, C c, D d, E e, F f, G g, H h)
}
