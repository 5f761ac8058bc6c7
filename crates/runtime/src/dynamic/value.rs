//! Telling what a dynamic value is, and making one.

use std::cell::Cell;

use fourge_bytecode::{Type, dynamic};

use super::Map;
use crate::dict::{cached_hash, hash_of_int};
use crate::object::Kind;
use crate::{Closure, Failed, Gc, Header, List, Outcome, Runtime, Str, Word};

/// As with a [`Gc`], one in a local variable keeps its object alive.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Dyn(u64);

impl Word for Dyn {
    const MAY_BE_OBJECT: bool = true;

    #[inline(always)]
    unsafe fn from_word(word: u64) -> Self {
        Dyn(word)
    }

    #[inline(always)]
    fn to_word(self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy)]
pub enum Unpacked {
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Str),
    /// Of dynamic values, or flat.
    List(List),
    Map(Map),
    Function(Closure),
    Opaque(Gc<Opaque>),
}

/// An int too large for a word with a tag. The header has its hash.
#[repr(C)]
pub struct BigInt {
    header: Header,
    pub value: i64,
}

/// An object of a class from `Buffer` on, which the header names.
#[repr(C)]
pub struct Opaque {
    header: Header,
    /// A buffer has a list of bytes, a start and a length; a module has a map. The rest are up to the library.
    pub fields: [Cell<Dyn>; 3],
}

macro_rules! classes {
    ($($class:ident $name:literal,)*) => {
        /// Programs see these as numbers, which `fourge_ir::Class` repeats.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Class {
            $($class,)*
        }

        impl Class {
            pub const ALL: &[Class] = &[$(Class::$class),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Class::$class => $name,)*
                }
            }
        }
    };
}

classes! {
    None "None", Bool "bool", Int "int", Float "float", Str "String", List "List", Map "Map", Function "function",
    NativeFunction "native function", Buffer "Buffer", Module "static map", Type "Type", NullableType "NullableType",
    SumType "SumType", AnyType "AnyType", File "File", Directory "Directory",
}

impl Opaque {
    pub fn class(&self) -> Class {
        Class::ALL[usize::from(self.header.detail.get())]
    }
}

impl Unpacked {
    #[inline]
    pub fn class(self) -> Class {
        match self {
            Unpacked::None => Class::None,
            Unpacked::Bool(_) => Class::Bool,
            Unpacked::Int(_) => Class::Int,
            Unpacked::Float(_) => Class::Float,
            Unpacked::Str(_) => Class::Str,
            Unpacked::List(_) => Class::List,
            Unpacked::Map(_) => Class::Map,
            Unpacked::Function(closure) if closure.callee().is_built_in => Class::NativeFunction,
            Unpacked::Function(_) => Class::Function,
            Unpacked::Opaque(object) => object.class(),
        }
    }
}

impl Dyn {
    pub const NONE: Dyn = Dyn(dynamic::NONE);
    pub(super) const ZERO: Dyn = Dyn(dynamic::INT_TAG);

    #[inline(always)]
    pub fn bool(value: bool) -> Dyn {
        Dyn(dynamic::from_bool(value))
    }

    #[inline(always)]
    pub fn float(value: f64) -> Dyn {
        Dyn(dynamic::from_float(value.to_bits()))
    }

    /// A string, a flat list or one of dynamic values, a map or an opaque object.
    #[inline(always)]
    pub fn object<T>(object: Gc<T>) -> Dyn {
        Dyn(object.to_word())
    }

    #[inline(always)]
    pub fn kind(self) -> Option<Kind> {
        // SAFETY: an address is that of a live object.
        dynamic::is_object(self.0).then(|| unsafe { Gc::<Header>::from_word(self.0) }.kind)
    }

    #[inline(always)]
    pub fn unpack(self) -> Unpacked {
        let word = self.0;
        if let Some(int) = dynamic::as_small_int(word) {
            return Unpacked::Int(int);
        }
        if let Some(bits) = dynamic::as_float(word) {
            return Unpacked::Float(f64::from_bits(bits));
        }
        // SAFETY: an object's kind tells its type.
        unsafe {
            match self.kind() {
                None => dynamic::as_bool(word).map_or(Unpacked::None, Unpacked::Bool),
                Some(Kind::BigInt) => Unpacked::Int(Gc::<BigInt>::from_word(word).value),
                Some(Kind::Str) => Unpacked::Str(Gc::from_word(word)),
                Some(Kind::List) => Unpacked::List(Gc::from_word(word)),
                Some(Kind::Map) => Unpacked::Map(Gc::from_word(word)),
                Some(Kind::Closure) => Unpacked::Function(Gc::from_word(word)),
                Some(Kind::Opaque) => Unpacked::Opaque(Gc::from_word(word)),
                Some(kind) => unreachable!("a {kind:?} is never a dynamic value"),
            }
        }
    }

    pub fn class(self) -> Class {
        self.unpack().class()
    }

    /// The value as a register of that type holds it, if it is one.
    #[inline(always)]
    pub fn unbox(self, ty: Type) -> Option<u64> {
        match ty {
            Type::BOOL => dynamic::as_bool(self.0).map(u64::from),
            Type::FLOAT => dynamic::as_float(self.0),
            Type::INT => {
                if let Unpacked::Int(int) = self.unpack() {
                    Some(int as u64)
                } else {
                    None
                }
            }
            Type::STR => (self.kind() == Some(Kind::Str)).then_some(self.0),
            _ => (self.kind() == Some(Kind::List)).then_some(self.0),
        }
    }
}

impl Runtime {
    #[inline(always)]
    pub fn box_int(&mut self, value: i64) -> Outcome<Dyn> {
        dynamic::from_int(value).map_or_else(|| self.big_int(value), |word| Ok(Dyn(word)))
    }

    #[inline(never)]
    fn big_int(&mut self, value: i64) -> Outcome<Dyn> {
        let hash = cached_hash(hash_of_int(value));
        let address = self.allocate(size_of::<BigInt>(), Header::new(Kind::BigInt, 0, hash).into_word())?;
        // SAFETY: the memory is new, and the value is the one field left to set.
        unsafe { (&raw mut (*(address as *mut BigInt)).value).write(value) };
        Ok(Dyn(address as u64))
    }

    pub fn new_opaque(&mut self, class: Class, fields: [Dyn; 3]) -> Outcome<Dyn> {
        let header = Header::new(Kind::Opaque, class as u16, fields.len() as u32);
        let address = self.allocate(size_of::<Opaque>(), header.into_word())?;
        // SAFETY: the memory is new, and the fields are all that is left to set.
        unsafe { (&raw mut (*(address as *mut Opaque)).fields).write(fields.map(Cell::new)) };
        Ok(Dyn(address as u64))
    }

    /// For a value that `Dyn::unbox` has refused.
    #[cold]
    pub fn fail_unbox(&mut self, value: Dyn, wanted: Type) -> Failed {
        let wanted = match wanted {
            Type::BOOL => Class::Bool,
            Type::INT => Class::Int,
            Type::FLOAT => Class::Float,
            Type::STR => Class::Str,
            _ => Class::List,
        };
        self.complain(format!("wrong type: expected {}, found {}", wanted.name(), value.class().name()))
    }
}
