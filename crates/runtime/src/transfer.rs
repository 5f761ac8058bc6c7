//! Copying bools, numbers, strings and lists of them from one language's representation to another's.

use fourge_bytecode::{Type, TypeKind};

use crate::dynamic::{Class, Dyn, Unpacked};
use crate::{Failed, ItemKind, List, Outcome, Runtime, Word};

/// A value as a register or a list holds it. Its fields are private, so it is always of its type.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    word: u64,
    ty: Type,
}

impl Typed {
    /// # Safety
    /// `word` is a value of that type.
    pub unsafe fn new(word: u64, ty: Type) -> Typed {
        Typed { word, ty }
    }
}

/// The part of a value that does not have the wanted type.
struct Misfit {
    found: Class,
    /// Innermost first.
    indexes: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbers {
    Distinct,
    /// An int fits a float, and a float without a fraction an int.
    Interchangeable,
}

impl Runtime {
    /// `what` names the value if it does not fit.
    pub(crate) fn transfer(&mut self, value: Typed, to: Type, numbers: Numbers, what: &str) -> Outcome<u64> {
        match self.misfit(value, to, numbers)? {
            None => self.copy_as(value, to),
            Some(misfit) => Err(self.fail_transfer(&misfit, to, what)),
        }
    }

    pub(crate) fn can_transfer(&self, value: Typed, to: Type) -> Outcome<bool> {
        Ok(self.misfit(value, to, Numbers::Distinct)?.is_none())
    }

    /// What the value is, and the type of its elements if that is a list.
    fn open(&self, Typed { word, ty }: Typed) -> (Unpacked, Type) {
        // SAFETY: the word is of that type.
        unsafe {
            match *self.linkage.program.types.kind(ty) {
                TypeKind::Bool => (Unpacked::Bool(bool::from_word(word)), ty),
                TypeKind::Int => (Unpacked::Int(i64::from_word(word)), ty),
                TypeKind::Float => (Unpacked::Float(f64::from_word(word)), ty),
                TypeKind::Str => (Unpacked::Str(Word::from_word(word)), ty),
                TypeKind::List(item) => (Unpacked::List(Word::from_word(word)), item),
                TypeKind::Dyn => match Dyn::from_word(word).unpack() {
                    Unpacked::List(list) => (Unpacked::List(list), list.list_kind().item_type()),
                    other => (other, ty),
                },
                _ => (Unpacked::None, ty),
            }
        }
    }

    /// The type that the elements of a list are to have, if a list can have the type `to`.
    fn element_type(&self, to: Type) -> Option<Type> {
        match *self.linkage.program.types.kind(to) {
            TypeKind::List(item) => Some(item),
            TypeKind::Dyn => Some(to),
            _ => None,
        }
    }

    fn misfit(&self, value: Typed, to: Type, numbers: Numbers) -> Outcome<Option<Misfit>> {
        let (opened, item) = self.open(value);
        let fits = match (opened, to) {
            (_, Type::DYN) | (Unpacked::Bool(_), Type::BOOL) | (Unpacked::Str(_), Type::STR) => true,
            (Unpacked::Int(_), Type::INT) | (Unpacked::Float(_), Type::FLOAT) => true,
            (Unpacked::Int(_), Type::FLOAT) => numbers == Numbers::Interchangeable,
            (Unpacked::Float(float), Type::INT) => numbers == Numbers::Interchangeable && is_an_int(float),
            (Unpacked::List(list), _) if let Some(wanted) = self.element_type(to) => {
                self.outcome(())?;
                for (index, word) in list.iter().enumerate() {
                    if let Some(mut misfit) = self.misfit(Typed { word, ty: item }, wanted, numbers)? {
                        misfit.indexes.push(index);
                        return Ok(Some(misfit));
                    }
                }
                true
            }
            _ => false,
        };
        Ok((!fits).then(|| Misfit { found: opened.class(), indexes: Vec::new() }))
    }

    /// The value fits.
    fn copy_as(&mut self, value: Typed, to: Type) -> Outcome<u64> {
        let (opened, item) = self.open(value);
        Ok(match (opened, to) {
            (_, Type::DYN) if value.ty == Type::DYN => value.word,
            (Unpacked::Bool(truth), Type::DYN) => Dyn::bool(truth).to_word(),
            (Unpacked::Bool(truth), _) => truth.to_word(),
            (Unpacked::Int(int), Type::DYN) => self.box_int(int)?.to_word(),
            (Unpacked::Int(int), Type::FLOAT) => (int as f64).to_word(),
            (Unpacked::Int(int), _) => int.to_word(),
            (Unpacked::Float(float), Type::DYN) => Dyn::float(without_payload(float)).to_word(),
            (Unpacked::Float(float), Type::INT) => (float as i64).to_word(),
            (Unpacked::Float(float), _) => float.to_word(),
            (Unpacked::List(list), _) => self.copy_list(list, item, to)?.to_word(),
            _ => value.word,
        })
    }

    fn copy_list(&mut self, list: List, item: Type, to: Type) -> Outcome<List> {
        if to == Type::DYN && matches!(item, Type::BOOL | Type::INT | Type::FLOAT) {
            return self.copy_flat(list);
        }
        let wanted = self.element_type(to).expect("the list fits");
        self.list_of(ItemKind::of(wanted), list.length(), |runtime, index| {
            runtime.copy_as(Typed { word: list.get(index).expect("nothing changes the list"), ty: item }, wanted)
        })
    }

    /// A list of bools or numbers as a dynamic value.
    fn copy_flat(&mut self, list: List) -> Outcome<List> {
        self.list_of(list.item_kind(), list.length(), |_, index| {
            let item = list.get(index).expect("nothing changes the list");
            Ok(if list.item_kind() == ItemKind::Float { without_payload(f64::from_bits(item)).to_word() } else { item })
        })
    }

    #[cold]
    fn fail_transfer(&mut self, Misfit { found, indexes }: &Misfit, to: Type, what: &str) -> Failed {
        let (wanted, found) = (self.linkage.program.types.name(to), found.name());
        let place: String = indexes.iter().rev().map(|index| format!("[{index}]")).collect();
        let at = if place.is_empty() { "" } else { " at " };
        self.complain(format!("wrong type for {what}: expected {wanted}, found {found}{at}{place}"))
    }
}

/// A NaN may have come from C, with a payload that would be taken for a tag.
fn without_payload(float: f64) -> f64 {
    if float.is_nan() { f64::NAN } else { float }
}

fn is_an_int(float: f64) -> bool {
    float.fract() == 0.0 && (i64::MIN as f64..-(i64::MIN as f64)).contains(&float)
}
