//! Operations that suit several types. Each waits until enough is known of its subject.

use fourge_source::Span;
use fourge_syntax::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Inference;
use super::mismatch::Site;
use crate::ast::Module;
use crate::types::{Head, Type};

/// What is asked of the subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Need {
    /// `other` can be added to it. The sum has the subject's type.
    Add,
    /// It is a list or a string, whose elements are `other`.
    Elements,
    /// As `Elements`, but one can be replaced.
    Store,
    Field(Module, Symbol),
    /// `to_list` turns it into `other`.
    ToList,
    Length,
    Order,
    Null,
}

#[derive(Clone, Copy)]
pub struct Constraint {
    pub need: Need,
    pub subject: Type,
    pub other: Type,
    pub span: Span,
    /// The outermost call through which it was copied.
    pub call: Option<Span>,
}

enum Progress {
    Met,
    Impossible,
    WaitsFor(Vec<Type>),
}

impl Inference<'_> {
    pub(super) fn need(&mut self, need: Need, subject: Type, other: Type, span: Span) {
        self.impose(Constraint { need, subject, other, span, call: None });
    }

    pub(super) fn impose(&mut self, constraint: Constraint) {
        self.constraints.push(Some(constraint));
        self.types.woken.push(self.constraints.len() - 1);
        self.solve();
    }

    /// Tries the constraints that something has been learnt about.
    pub(super) fn solve(&mut self) {
        while let Some(id) = self.types.woken.pop() {
            let Some(constraint) = self.constraints[id].take() else { continue };
            match self.attempt(constraint) {
                Progress::Met => {}
                Progress::Impossible => self.report_unmet(constraint),
                Progress::WaitsFor(unknowns) => {
                    unknowns.into_iter().for_each(|unknown| self.types.wait(unknown, id));
                    self.constraints[id] = Some(constraint);
                }
            }
        }
    }

    fn attempt(&mut self, constraint: Constraint) -> Progress {
        let Constraint { need, subject, other, span, .. } = constraint;
        let ast = self.ast;
        let derived = match (need, self.types.head(subject)) {
            (Need::Field(module, name), Head::Unknown) if let [class] = ast.owners[&(module, name)][..] => {
                let fields = ast.classes[class].fields.iter().map(|_| self.types.simple(Head::Unknown, span)).collect();
                let record = self.types.add(Head::Record(class), fields, span);
                self.equate(subject, record, constraint, Site::Use);
                return self.attempt(constraint);
            }
            (Need::Store, Head::Unknown) => {
                let list = self.types.add(Head::List, vec![other], span);
                self.equate(subject, list, constraint, Site::Use);
                return Progress::Met;
            }
            (_, Head::Unknown) => return Progress::WaitsFor(vec![subject]),
            (Need::Add, Head::List) => return self.add_to_list(constraint),
            (Need::Add, Head::Num | Head::String) => {
                return if self.types.unify(other, subject).is_ok() { Progress::Met } else { Progress::Impossible };
            }
            (Need::Elements | Need::Store, Head::List) => self.types.part(subject, 0),
            (Need::Elements, Head::String) => self.types.simple(Head::String, span),
            (Need::Field(module, name), Head::Record(class)) => match ast.classes[class].field(name) {
                Some(index) if ast.classes[class].module == module => self.types.part(subject, index),
                _ => return Progress::Impossible,
            },
            (Need::ToList, Head::Record(class)) if let Some(function) = ast.to_list_of(class) => {
                let (signature, _) = self.instantiate(function, constraint.call.unwrap_or(span));
                self.equate(subject, signature[0], constraint, Site::Use);
                signature[1]
            }
            (Need::Length, Head::Record(class)) if ast.size_field(class).is_some() => return Progress::Met,
            (Need::Length, Head::List | Head::String)
            | (Need::Order, Head::Num | Head::String | Head::Bool)
            | (Need::Null, Head::String | Head::Record(_)) => return Progress::Met,
            _ => return Progress::Impossible,
        };
        self.equate(derived, other, constraint, Site::Use);
        Progress::Met
    }

    /// Whether `+` joins two lists or adds an element shows in how deeply each side is nested.
    fn add_to_list(&mut self, constraint: Constraint) -> Progress {
        let (depth, inner) = self.types.innermost(constraint.subject);
        let (other_depth, other_inner) = self.types.innermost(constraint.other);
        let may_deepen = inner != other_inner && self.types.head(inner) == Head::Unknown;
        let other_may_deepen = inner != other_inner && self.types.head(other_inner) == Head::Unknown;
        let is_open = may_deepen && other_depth >= depth || other_may_deepen && other_depth < depth;
        if is_open {
            return Progress::WaitsFor(vec![inner, other_inner]);
        }
        self.extend_list(constraint, other_depth >= depth);
        Progress::Met
    }

    fn extend_list(&mut self, constraint: Constraint, is_join: bool) {
        let element = self.types.part(constraint.subject, 0);
        let added = if is_join { self.types.part(constraint.other, 0) } else { constraint.other };
        self.equate(added, element, constraint, Site::Element);
    }

    /// Takes the constraints from `first` on that depend on a group's generic types, one of each kind.
    pub(super) fn generalize(&mut self, first: usize) -> Vec<Constraint> {
        let mut seen = FxHashMap::default();
        for id in first..self.constraints.len() {
            let Some(constraint) = self.constraints[id] else { continue };
            let added = (constraint.need == Need::Add).then(|| match self.types.head(constraint.other) {
                head @ (Head::Num | Head::String | Head::Bool) => Ok(head),
                _ => Err(self.types.root(constraint.other)),
            });
            let key = (constraint.need, self.types.root(constraint.subject), added);
            if let Some(&earlier) = seen.get(&key) {
                self.constraints[id] = None;
                self.equate(constraint.other, earlier, constraint, Site::Use);
                self.solve();
            } else {
                seen.insert(key, constraint.other);
            }
        }
        let types = &mut self.types;
        let mut is_generic = |open: &mut Constraint| types.is_generic(open.subject) || types.is_generic(open.other);
        self.constraints[first..].iter_mut().filter_map(|slot| slot.take_if(&mut is_generic)).collect()
    }

    /// Finds two of a function's `+` that no call could satisfy. Whether the subject turns out to be a num, a string or
    /// a list, all that is added to it has one innermost type.
    pub(super) fn check_additions(&mut self, open: &[Constraint]) {
        let mut firsts = FxHashMap::default();
        for &addition in open.iter().filter(|constraint| constraint.need == Need::Add) {
            let [subject, added] = [addition.subject, addition.other].map(|ty| self.types.innermost(ty).1);
            let head = self.types.head(added);
            if head != Head::Unknown {
                let (first, first_head) = *firsts.entry(subject).or_insert((addition, head));
                if head != first_head {
                    return self.report_rival_additions(first, addition);
                }
            }
        }
    }

    /// Decides each `+` from `first` on that nothing else has: its sides are taken to be alike.
    pub(super) fn settle(&mut self, first: usize) {
        let mut indexed = FxHashSet::default();
        for open in
            self.constraints[first..].iter().flatten().filter(|open| matches!(open.need, Need::Elements | Need::Length))
        {
            indexed.insert(self.types.root(open.subject));
        }
        for id in first..self.constraints.len() {
            let Some(constraint) = self.constraints[id].take_if(|open| open.need == Need::Add) else { continue };
            let (depth, inner) = self.types.innermost(constraint.subject);
            let (other_depth, other_inner) = self.types.innermost(constraint.other);
            if depth == 0 {
                self.equate(constraint.other, constraint.subject, constraint, Site::Use);
                if self.types.head(constraint.subject) != Head::Unknown {
                    self.impose(constraint);
                }
            } else {
                // Unless the list's elements are indexed, which those of the other side cannot be.
                let is_flat = !matches!(self.types.head(other_inner), Head::String | Head::Unknown);
                let is_row = depth == other_depth && is_flat && indexed.contains(&inner);
                let is_own_element = inner == other_inner && other_depth < depth;
                self.extend_list(constraint, other_depth > 0 && !is_row && !is_own_element);
            }
            self.solve();
        }
    }
}
