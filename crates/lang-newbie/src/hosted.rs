//! A program's functions as the host calls them.
//!
//! Newbie's functions are generic, and how a num is held depends on all the code that can reach it. So each function
//! that the host asks for is analysed and lowered afresh, with all that it calls, against the variables that the top
//! level has left.

use std::sync::Arc;

use fourge_ir::{FuncId, Functions, Hosted, Program, Wanted, Workspace};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Checked, Reporter, counted};

use crate::ast::{Ast, Module, Signature, TOP_LEVEL};
use crate::flow::{HostCall, analyze_call, analyze_hosted};
use crate::inference::Inference;
use crate::lowering::{Globals, lower, lower_call};
use crate::{loader, resolver};

struct HostedFunctions {
    file: Arc<SourceFile>,
    ast: Ast,
    globals: Globals,
    fetched: Vec<HostCall>,
}

pub fn load(root: &Arc<SourceFile>, workspace: &mut Workspace, reporter: &mut Reporter) -> Checked<Hosted> {
    let mut ast = loader::load(root, workspace, reporter)?;
    resolver::resolve(&mut ast, reporter)?;
    for variable in &mut ast.functions[TOP_LEVEL].variables {
        variable.needs_default |= variable.is_shared && !variable.is_set_unconditionally;
    }
    let facts = analyze_hosted(&ast, Inference::of_program(&ast, root, reporter)?)?;
    let lowered = lower(&ast, &facts, workspace.program);
    let functions =
        Box::new(HostedFunctions { file: root.clone(), ast, globals: lowered.globals, fetched: Vec::new() });
    Ok(Hosted { start: workspace.program.run_once([lowered.entry], root.opening()), functions })
}

impl Functions for HostedFunctions {
    fn fetch(&mut self, wanted: &Wanted, program: &mut Program) -> Option<Result<FuncId, Diagnostic>> {
        let function = self.ast.function_named(Module::USER, wanted.name)?;
        let call = HostCall { function, signature: Signature::new(&wanted.params, wanted.result, &program.types) };
        let lowered = self.lower(&call, program).inspect(|_| self.fetched.push(call));
        Some(lowered.map_err(|reason| wanted.refusal(self.ast.functions[function].span, &reason, program)))
    }
}

impl HostedFunctions {
    fn lower(&self, call: &HostCall, program: &mut Program) -> Result<FuncId, String> {
        let (ast, mut reporter) = (&self.ast, Reporter::default());
        let param_count = ast.functions[call.function].params.len();
        if call.signature.params.len() != param_count {
            return Err(format!("it takes {}", counted(param_count, "argument")));
        }
        let inference = Inference::of_program(ast, &self.file, &mut reporter);
        let analysed = inference.and_then(|inference| analyze_call(ast, inference, &self.fetched, call));
        let (facts, root) = reporter.finish(analysed).map_err(|errors| errors[0].message.clone())?;
        lower_call(ast, &facts, root, &call.signature, &self.globals, program).map_err(|variable| {
            let name = &ast.names[ast.functions[TOP_LEVEL].variables[variable].name.symbol];
            format!("the program does not say what `{name}` holds, so it can only be given numbers or strings")
        })
    }
}
