//! Types as a graph, with unification. A class is generic in each field, and a type may contain itself through one.

use fourge_ir as ir;
use fourge_source::Span;
use fourge_syntax::Limit;
use rustc_hash::FxHashMap;

use crate::ast::{Ast, ClassId, Module, Plain};

pub type Type = usize;

/// What each generic part of a function's types stands for in one use of it.
pub type Substitution = FxHashMap<Type, Type>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Unknown,
    /// The result of a function that returns no value.
    Nothing,
    Bool,
    Num,
    /// Goes wherever a string does; only messages tell them apart.
    Char,
    String,
    List,
    Record(ClassId),
}

struct Node {
    head: Head,
    parts: Vec<Type>,
    parent: Type,
    /// The code that made it what it is.
    origin: Span,
    /// The top level can reach it, so it is the same in every use of a function.
    is_fixed: bool,
    /// The constraints to try again once it is known.
    waiting: Vec<usize>,
}

pub enum Clash {
    /// The innermost parts that differ.
    Different(Type, Type),
    /// A list would have to be its own element.
    Endless,
    TooDeep,
}

#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    /// Whether new types are fixed.
    pub at_top_level: bool,
    pub woken: Vec<usize>,
}

impl Types {
    pub fn add(&mut self, head: Head, parts: Vec<Type>, origin: Span) -> Type {
        let id = self.nodes.len();
        self.nodes.push(Node { head, parts, parent: id, origin, is_fixed: self.at_top_level, waiting: Vec::new() });
        id
    }

    pub fn simple(&mut self, head: Head, origin: Span) -> Type {
        self.add(head, Vec::new(), origin)
    }

    pub fn plain(&mut self, plain: Plain, origin: Span) -> Type {
        let head = match plain.innermost {
            ir::Type::UNIT => Head::Nothing,
            ir::Type::BOOL => Head::Bool,
            ir::Type::STR => Head::String,
            _ => Head::Num,
        };
        let innermost = self.simple(head, origin);
        (0..plain.depth).fold(innermost, |element, _| self.add(Head::List, vec![element], origin))
    }

    pub fn root(&mut self, mut ty: Type) -> Type {
        while self.nodes[ty].parent != ty {
            let grandparent = self.nodes[self.nodes[ty].parent].parent;
            self.nodes[ty].parent = grandparent;
            ty = grandparent;
        }
        ty
    }

    fn node(&mut self, ty: Type) -> &mut Node {
        let root = self.root(ty);
        &mut self.nodes[root]
    }

    pub fn head(&mut self, ty: Type) -> Head {
        match self.node(ty).head {
            Head::Char => Head::String,
            head => head,
        }
    }

    /// A list's element, or a record's field.
    pub fn part(&mut self, ty: Type, index: usize) -> Type {
        self.node(ty).parts[index]
    }

    pub fn origin(&mut self, ty: Type) -> Span {
        self.node(ty).origin
    }

    pub fn is_generic(&mut self, ty: Type) -> bool {
        let node = self.node(ty);
        !node.is_fixed && matches!(node.head, Head::Unknown | Head::List | Head::Record(_))
    }

    pub fn wait(&mut self, ty: Type, constraint: usize) {
        self.node(ty).waiting.push(constraint);
    }

    /// How many lists deep a type is, and what is inside them.
    pub fn innermost(&mut self, mut ty: Type) -> (usize, Type) {
        let mut depth = 0;
        while self.head(ty) == Head::List {
            (depth, ty) = (depth + 1, self.part(ty, 0));
        }
        (depth, self.root(ty))
    }

    pub fn unify(&mut self, a: Type, b: Type) -> Result<(), Clash> {
        let mut pairs = vec![(a, b)];
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (self.root(a), self.root(b));
            match (self.head(a), self.head(b)) {
                _ if a == b => {}
                (Head::Unknown, _) => self.bind(a, b)?,
                (_, Head::Unknown) => self.bind(b, a)?,
                (first, second) if first != second => return Err(Clash::Different(a, b)),
                (head, _) => {
                    pairs.extend(self.nodes[a].parts.iter().copied().zip(self.nodes[b].parts.iter().copied()));
                    // Merging records before their fields is what ends the walk round a cycle.
                    if matches!(head, Head::Record(_)) {
                        self.link(a, b);
                    }
                }
            }
        }
        Ok(())
    }

    fn bind(&mut self, unknown: Type, ty: Type) -> Result<(), Clash> {
        let (depth, innermost) = self.innermost(ty);
        if innermost == unknown {
            return Err(Clash::Endless);
        }
        Limit::TypeDepth.check(depth).map_err(|_| Clash::TooDeep)?;
        let mut waiting = std::mem::take(&mut self.nodes[unknown].waiting);
        let heirs = if self.nodes[ty].head == Head::Unknown { &mut self.nodes[ty].waiting } else { &mut self.woken };
        if heirs.len() < waiting.len() {
            std::mem::swap(heirs, &mut waiting);
        }
        heirs.extend(waiting);
        self.link(unknown, ty);
        Ok(())
    }

    fn link(&mut self, from: Type, to: Type) {
        self.nodes[from].parent = to;
        let mut reached = if self.nodes[from].is_fixed { vec![to] } else { Vec::new() };
        while let Some(ty) = reached.pop() {
            let node = self.node(ty);
            if !std::mem::replace(&mut node.is_fixed, true) {
                reached.extend(&node.parts);
            }
        }
    }

    /// The type with new unknowns for the generic ones that `substitution` has not met yet.
    pub fn copy(&mut self, ty: Type, substitution: &mut Substitution) -> Type {
        let ty = self.root(ty);
        if !self.is_generic(ty) {
            return ty;
        }
        if let Some(&copy) = substitution.get(&ty) {
            return copy;
        }
        let copy = self.simple(self.nodes[ty].head, self.nodes[ty].origin);
        substitution.insert(ty, copy);
        let parts = self.nodes[ty].parts.clone().into_iter().map(|part| self.copy(part, substitution)).collect();
        self.nodes[copy].parts = parts;
        copy
    }

    /// Spells the types out, with numbers for records met before. Equal spellings mean equal types.
    pub fn fingerprint(&mut self, mut pending: Vec<Type>) -> Vec<(Head, usize)> {
        let (mut spelling, mut seen) = (Vec::new(), FxHashMap::default());
        while let Some(ty) = pending.pop() {
            let (ty, head, next) = (self.root(ty), self.head(ty), seen.len());
            let number = if matches!(head, Head::Record(_)) { *seen.entry(ty).or_insert(next) } else { next };
            spelling.push((head, number));
            if number == next {
                pending.extend(&self.nodes[ty].parts);
            }
        }
        spelling
    }

    /// In plain words, such as "a list of numbers".
    pub fn describe(&mut self, ty: Type, ast: &Ast) -> String {
        let (depth, innermost) = self.innermost(ty);
        let noun = match self.nodes[innermost].head {
            Head::Nothing => return "nothing".into(),
            Head::Unknown if depth == 1 => return "a list".into(),
            Head::Unknown | Head::List => "value".into(),
            Head::Bool => "true-or-false value".into(),
            Head::Num => "number".into(),
            Head::Char => "character".into(),
            Head::String => "string".into(),
            Head::Record(class) => match (&ast.names[ast.classes[class].name.symbol], ast.classes[class].module) {
                (name, Module::USER) => format!("`{name}` record"),
                ("LinkedList", _) => "linked list".into(),
                (name, _) => name.to_lowercase(),
            },
        };
        match depth {
            0 => format!("a {noun}"),
            1..=4 => format!("a list of {}{noun}s", "lists of ".repeat(depth - 1)),
            _ => format!("a list of {noun}s {depth} lists deep"),
        }
    }
}
