//! The table of front ends.

use std::path::Path;
use std::sync::Arc;

use fourge_ir as ir;
use fourge_lang_nuua::Tests;
use fourge_source::{Diagnostic, FileSystem, SourceFile, SourceMap};

/// Runs a front end over a file and all that it imports.
pub(crate) type Pass<R> = fn(&Arc<SourceFile>, &mut SourceMap, &dyn FileSystem, &mut ir::Program) -> R;

type Printer = fn(&SourceFile) -> Result<String, Vec<Diagnostic>>;

#[derive(Debug)]
pub struct Language {
    pub name: &'static str,
    /// The usual one comes first.
    pub extensions: &'static [&'static str],
    /// Whether its programs need no heap, and so can be built as executables.
    pub is_buildable: bool,
    /// Gives the entry, which takes nothing and returns the exit status.
    pub(crate) compile: Pass<Result<ir::FuncId, Vec<Diagnostic>>>,
    /// For a language that has a way to write tests.
    pub(crate) compile_tests: Option<Pass<Result<Tests, Vec<Diagnostic>>>>,
    /// Asks for no entry, so that it suits modules too.
    pub(crate) check: Pass<Vec<Diagnostic>>,
    pub(crate) dump_tokens: Printer,
    pub(crate) dump_ast: Printer,
}

const NUUA: Language = Language {
    name: "nuua",
    extensions: &["nu"],
    is_buildable: false,
    compile: fourge_lang_nuua::compile,
    compile_tests: Some(fourge_lang_nuua::compile_tests),
    check: fourge_lang_nuua::check,
    dump_tokens: fourge_lang_nuua::dump_tokens,
    dump_ast: fourge_lang_nuua::dump_ast,
};

const FUR: Language = Language {
    name: "fur",
    extensions: &["fur"],
    is_buildable: true,
    compile: fourge_lang_fur::compile,
    compile_tests: None,
    check: fourge_lang_fur::check,
    dump_tokens: fourge_lang_fur::dump_tokens,
    dump_ast: fourge_lang_fur::dump_ast,
};

const NEWBIE: Language = Language {
    name: "newbie",
    extensions: &["n00b", "newbie"],
    is_buildable: false,
    compile: fourge_lang_newbie::compile,
    compile_tests: None,
    check: fourge_lang_newbie::check,
    dump_tokens: fourge_lang_newbie::dump_tokens,
    dump_ast: fourge_lang_newbie::dump_ast,
};

const NOJA: Language = Language {
    name: "noja",
    extensions: &["noja"],
    is_buildable: false,
    compile: fourge_lang_noja::compile,
    compile_tests: None,
    check: fourge_lang_noja::check,
    dump_tokens: fourge_lang_noja::dump_tokens,
    dump_ast: fourge_lang_noja::dump_ast,
};

impl Language {
    pub const ALL: &[Language] = &[NUUA, FUR, NEWBIE, NOJA];

    /// For code that comes with no file name.
    pub const DEFAULT: &Language = &NUUA;

    pub fn named(name: &str) -> Option<&'static Language> {
        Self::ALL.iter().find(|language| name.eq_ignore_ascii_case(language.name))
    }

    pub fn has_tests(&self) -> bool {
        self.compile_tests.is_some()
    }

    pub fn of_file(path: &Path) -> Option<&'static Language> {
        let extension = path.extension()?;
        Self::ALL.iter().find(|language| language.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own)))
    }
}
