//! How large and how deep a program may be.
//!
//! Every stage recurses over trees, so these limits are what keeps a script from overflowing the compiler's stack.

use fourge_source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Brackets,
    Blocks,
    /// Prefix operators, each applied to the next.
    Prefixes,
    /// Terms in one chain of operators.
    Terms,
    /// Levels of one expression's tree, where chains hold further chains.
    Height,
    /// Levels of a type, written or inferred.
    TypeDepth,
    /// Parts of the types that a generic function is used with.
    TypeSize,
    /// Sets of types that generic functions are used with, in all.
    Instances,
    /// Modules, each importing the next.
    ImportDepth,
    Variables,
    Parameters,
    Fields,
    Elements,
}

impl Limit {
    /// The most that works.
    pub const fn most(self) -> usize {
        match self {
            Limit::Brackets | Limit::Blocks | Limit::Prefixes | Limit::TypeDepth => 500,
            Limit::Terms | Limit::ImportDepth | Limit::Variables | Limit::Parameters | Limit::Fields => 10_000,
            Limit::TypeSize => 2_000,
            Limit::Instances => 100_000,
            Limit::Height => 25_000,
            Limit::Elements => 1_000_000,
        }
    }

    #[inline]
    pub fn check(self, count: usize) -> Result<(), Limit> {
        if count <= self.most() { Ok(()) } else { Err(self) }
    }

    pub fn diagnostic(self, span: Span) -> Diagnostic {
        const NAME_PARTS: &str = "give some of the parts to variables of their own";
        const SPLIT: &str = "move part of the work to another function";
        const USE_LIST: &str = "keep related values together in a list or an array";
        let (problem, hint) = match self {
            Limit::Brackets => ("brackets are nested too deeply", NAME_PARTS),
            Limit::Blocks => ("blocks are nested too deeply", SPLIT),
            Limit::Prefixes => ("prefix operators are nested too deeply", NAME_PARTS),
            Limit::Terms => ("too many terms in a chain of operators", NAME_PARTS),
            Limit::Height => ("this expression is nested too deeply", NAME_PARTS),
            Limit::TypeDepth => ("this type is nested too deeply", "use fewer levels"),
            Limit::TypeSize => ("the types in this use of a generic function have too many parts", "use simpler ones"),
            Limit::Instances => ("generic functions are used with too many sets of types", "use fewer"),
            Limit::ImportDepth => ("imports are nested too deeply", "use fewer levels"),
            Limit::Variables => ("too many variables in one function", SPLIT),
            Limit::Parameters => ("too many parameters", USE_LIST),
            Limit::Fields => ("too many fields", USE_LIST),
            Limit::Elements => ("too many elements in a literal", "build it from several smaller ones"),
        };
        Diagnostic::error(span, format!("{problem}: the limit is {}", with_commas(self.most()))).with_hint(hint)
    }
}

fn with_commas(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// How deep a parser is. Copy it before a parse that may fail, and put the copy back to recover.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth {
    /// What is open around the cursor, indexed by the first four limits. A level that is waived counts as -1.
    open: [i16; Limit::Terms as usize + 1],
    /// The height of the tallest tree parsed since the innermost chain began.
    height: usize,
}

/// A run such as `a + b + c` or `a.b[c]`: a loop to the parser, but a level of the tree for each link.
#[must_use]
pub struct Chain {
    height_before: usize,
}

impl Depth {
    /// Goes into a bracket, a block, a prefix operator's operand or a right-associative operator's next term.
    #[inline]
    pub fn enter(&mut self, what: Limit) -> Result<(), Limit> {
        self.open[what as usize] += 1;
        what.check(self.open[what as usize] as usize)
    }

    #[inline]
    pub fn leave(&mut self, what: Limit) {
        self.open[what as usize] -= 1;
    }

    /// Allows one more level, until the matching [`Self::end_waiver`].
    pub(crate) fn waive(&mut self, what: Limit) {
        self.open[what as usize] -= 1;
    }

    pub(crate) fn end_waiver(&mut self, what: Limit) {
        self.open[what as usize] += 1;
    }

    #[inline]
    pub fn begin_chain(&mut self) -> Chain {
        Chain { height_before: std::mem::take(&mut self.height) }
    }

    /// Counts a node on top of all that was parsed since the chain began.
    #[inline]
    pub fn link(&mut self) -> Result<(), Limit> {
        self.height += 1;
        Limit::Height.check(self.height)
    }

    #[inline]
    pub fn end_chain(&mut self, chain: Chain) {
        self.height = self.height.max(chain.height_before);
    }
}
