//! What must hold of every front end, whatever it is given.

use std::sync::Arc;

use fourge_bytecode as bytecode;
use fourge_ir as ir;
use fourge_source::{Diagnostic, NoFiles, SourceFile, SourceMap, Style};

/// As the engine gives front ends.
const STACK_SIZE: usize = 256 << 20;

pub type FrontEnd = fn(&Arc<SourceFile>, &mut ir::Workspace) -> Result<ir::FuncId, Vec<Diagnostic>>;

/// Panics unless the source gets errors that can be shown, or becomes bytecode that the verifier accepts.
pub fn is_refused_or_verifies(front_end: FrontEnd, source: &[u8]) {
    let check = || {
        let (mut sources, mut tree, mut program) = (SourceMap::default(), Default::default(), Default::default());
        let Ok(root) = sources.add_bytes("input".into(), source.to_vec()) else { return };
        if let Err(errors) = front_end(&root, &mut ir::Workspace::new(&mut sources, &NoFiles, &mut tree)) {
            assert!(!errors.is_empty());
            errors.iter().take(3).for_each(|error| assert!(error.render(&sources, Style::Plain).contains("--> ")));
        } else if fourge_compiler::Compiler::default().compile(&tree, &mut program).is_ok() {
            (0..program.functions.len() as u32)
                .for_each(|id| bytecode::verify(&program, bytecode::FuncId(id)).unwrap());
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, check).unwrap().join().unwrap();
    });
}
