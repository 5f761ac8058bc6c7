//! What one script has imported, beyond what its own front end keeps track of.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use fourge_bytecode::FuncId;
use fourge_ir::{ImportError, Importer, Interface, Workspace};

use crate::Language;

#[derive(Clone, Default)]
pub(crate) struct Imports {
    nuua: fourge_lang_nuua::Imports,
    fur: fourge_lang_fur::Imports,
    /// Those that were loaded while it ran, by the importing file and the path that it gave.
    pub late: HashMap<(PathBuf, String), FuncId>,
}

impl Importer for Imports {
    fn import(&mut self, path: &Path, workspace: &mut Workspace) -> Result<Interface, ImportError> {
        match Language::of_file(path) {
            Some(Language::Fur) => self.fur.import(path, workspace),
            _ => self.nuua.import(path, &mut workspace.with_others(&mut self.fur)),
        }
    }
}
