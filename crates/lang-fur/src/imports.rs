//! Fur modules as other languages, and the host, use them.
//!
//! The checker sees a whole program at once, so each new module has it look at the earlier ones again. What those
//! have in the IR is kept, by where it is declared.

use std::path::Path;
use std::sync::Arc;

use fourge_ir::{Export, FuncId, ImportError, Importer, Interface, Workspace};
use fourge_source::{Diagnostic, SourceFile};

use crate::checker::Structs;
use crate::loader::{ModuleId, Modules};
use crate::lowering::{Lowered, Lowering};

/// The modules that one program has imported so far.
#[derive(Clone, Default)]
pub struct Imports {
    modules: Modules,
    structs: Structs,
    lowered: Lowered,
    /// Indexed by [`ModuleId`].
    interfaces: Vec<Interface>,
}

impl Importer for Imports {
    fn import(&mut self, path: &Path, workspace: &mut Workspace) -> Result<Interface, ImportError> {
        if let Some(module) = self.modules.find(&workspace.files.identify(path)?) {
            return Ok(self.interfaces[module.0].clone());
        }
        let (file, mut grown) = (workspace.read(path)?, self.clone());
        let interface = grown.add(&file, workspace).map_err(ImportError::Invalid)?;
        *self = grown;
        Ok(interface)
    }
}

impl Imports {
    /// After an error, `self` is of no more use.
    pub(crate) fn add(
        &mut self,
        file: &Arc<SourceFile>,
        workspace: &mut Workspace,
    ) -> Result<Interface, Vec<Diagnostic>> {
        let (checked, root) = crate::read(file, &mut self.modules, &mut self.structs, workspace, |_, root| Ok(root))?;
        let mut lowering = Lowering::of_procs(&checked, &mut self.lowered, workspace.program);
        for module in &self.modules.loaded[self.interfaces.len()..] {
            let start_of = |imported: &ModuleId| self.interfaces[imported.0].start;
            let imports: Vec<FuncId> = module.imported.iter().flatten().filter_map(start_of).collect();
            let exports: Vec<Export> = lowering.exports(&module.file);
            self.interfaces.push(Interface {
                file: module.file.clone(),
                start: lowering.start(&module.file, imports),
                exports,
            });
        }
        Ok(self.interfaces[root.0].clone())
    }
}
