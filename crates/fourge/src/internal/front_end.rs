//! The table of front ends.

use std::path::Path;
use std::sync::Arc;

use fourge_ir::{FuncId, Hosted, Interactive, Workspace};
use fourge_lang_nuua::Tests;
use fourge_source::{Diagnostic, SourceFile};

use crate::Language;

/// Runs a front end over a file and all that it imports.
pub(crate) type Pass<R> = fn(&Arc<SourceFile>, &mut Workspace) -> Result<R, Vec<Diagnostic>>;

type Printer = fn(&SourceFile) -> Result<String, Vec<Diagnostic>>;

#[derive(Debug)]
pub struct FrontEnd {
    pub language: Language,
    pub name: &'static str,
    /// The usual one comes first.
    pub extensions: &'static [&'static str],
    /// Otherwise an executable of its programs has to hold the engine.
    pub needs_no_heap: bool,
    /// Gives the entry, which takes nothing and returns the exit status.
    pub(crate) compile: Pass<FuncId>,
    pub(crate) load: Pass<Hosted>,
    /// Asks for no entry, so that it suits modules too.
    pub(crate) check: Pass<()>,
    /// For a language that has a way to write tests.
    pub(crate) compile_tests: Option<Pass<Tests>>,
    /// For a language that has a prompt.
    pub(crate) session: Option<fn() -> Box<dyn Interactive>>,
    pub(crate) dump_tokens: Printer,
    pub(crate) dump_ast: Printer,
}

/// A row with what every front end has.
macro_rules! front_end {
    ($language:ident, $name:literal, $extensions:expr, $krate:ident) => {
        FrontEnd {
            language: Language::$language,
            name: $name,
            extensions: &$extensions,
            needs_no_heap: false,
            compile: $krate::compile,
            load: $krate::load,
            check: $krate::check,
            compile_tests: None,
            session: None,
            dump_tokens: $krate::dump_tokens,
            dump_ast: $krate::dump_ast,
        }
    };
}

impl FrontEnd {
    pub const ALL: &[FrontEnd] = &[
        FrontEnd {
            compile_tests: Some(fourge_lang_nuua::compile_tests),
            session: Some(|| Box::<fourge_lang_nuua::Session>::default()),
            ..front_end!(Nuua, "nuua", ["nu"], fourge_lang_nuua)
        },
        FrontEnd { needs_no_heap: true, ..front_end!(Fur, "fur", ["fur"], fourge_lang_fur) },
        front_end!(Newbie, "newbie", ["n00b", "newbie"], fourge_lang_newbie),
        FrontEnd {
            session: Some(|| Box::<fourge_lang_noja::Session>::default()),
            ..front_end!(Noja, "noja", ["noja"], fourge_lang_noja)
        },
    ];

    pub fn of(language: Language) -> &'static FrontEnd {
        Self::ALL.iter().find(|front_end| front_end.language == language).expect("each language has a row")
    }

    pub fn named(name: &str) -> Option<&'static FrontEnd> {
        Self::ALL.iter().find(|front_end| name.eq_ignore_ascii_case(front_end.name))
    }

    pub fn of_file(path: &Path) -> Option<&'static FrontEnd> {
        let extension = path.extension()?;
        Self::ALL.iter().find(|front_end| front_end.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own)))
    }

    pub fn has_tests(&self) -> bool {
        self.compile_tests.is_some()
    }

    pub fn has_prompt(&self) -> bool {
        self.session.is_some()
    }
}
