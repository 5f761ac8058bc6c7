//! A program's functions as the host calls them.
//!
//! Newbie's functions are generic, and how a num is held depends on all the code that can reach it. So each function
//! that the host asks for is analysed and lowered afresh, with all that it calls, against the variables that the top
//! level has left.
//!
//! A later function may be the first to say what one of those holds. A function that is lowered before then is called
//! through a global, and is lowered again.

use std::sync::Arc;

use fourge_ir::{
    self as ir, ExprKind, Fetched, FuncId, Functions, GlobalId, Hosted, Program, Stmt, Type, TypeKind, Wanted,
    Workspace,
};
use fourge_source::{Diagnostic, SourceFile};
use fourge_syntax::{Checked, Reporter, counted};

use crate::ast::{Ast, Module, Signature, TOP_LEVEL};
use crate::flow::{Analysis, HostCall, analyze_call, analyze_hosted};
use crate::inference::Inference;
use crate::lowering::{Globals, lower, lower_call};
use crate::{loader, resolver};

struct HostedFunctions {
    file: Arc<SourceFile>,
    ast: Ast,
    globals: Globals,
    fetched: Vec<HostCall>,
    provisional: Vec<Provisional>,
}

/// A function that was lowered while some types of the shared variables were unknown.
struct Provisional {
    /// An index into `fetched`.
    call: usize,
    unknowns: usize,
    global: GlobalId,
}

pub fn load(root: &Arc<SourceFile>, workspace: &mut Workspace, reporter: &mut Reporter) -> Checked<Hosted> {
    let mut ast = loader::load(root, workspace, reporter)?;
    resolver::resolve(&mut ast, reporter)?;
    for variable in &mut ast.functions[TOP_LEVEL].variables {
        variable.needs_default |= variable.is_shared && !variable.is_set_unconditionally;
    }
    let facts = analyze_hosted(&ast, Inference::of_program(&ast, root, reporter)?)?;
    let lowered = lower(&ast, &facts, workspace.program);
    let functions = Box::new(HostedFunctions {
        file: root.clone(),
        ast,
        globals: lowered.globals,
        fetched: Vec::new(),
        provisional: Vec::new(),
    });
    Ok(Hosted { start: workspace.program.run_once([lowered.entry], root.opening()), functions })
}

impl Functions for HostedFunctions {
    fn fetch(&mut self, wanted: &Wanted, program: &mut Program) -> Option<Result<Fetched, Diagnostic>> {
        let function = self.ast.function_named(Module::USER, wanted.name)?;
        let call = HostCall { function, signature: Signature::new(&wanted.params, wanted.result, &program.types) };
        let fetched = self.add(call, program);
        Some(fetched.map_err(|reason| wanted.refusal(self.ast.functions[function].span, &reason, program)))
    }
}

impl HostedFunctions {
    fn add(&mut self, call: HostCall, program: &mut Program) -> Result<Fetched, String> {
        let (mut function, unknowns) = self.lower(&call, program)?;
        self.fetched.push(call);
        let mut stores = Vec::new();
        for earlier in self.provisional.iter().filter(|earlier| earlier.unknowns > unknowns) {
            stores.push(store(earlier.global, self.lower(&self.fetched[earlier.call], program)?.0, program));
        }
        self.provisional.iter_mut().for_each(|earlier| earlier.unknowns = unknowns);
        if unknowns > 0 {
            let (forwarder, global) = forward(function, program);
            stores.push(store(global, std::mem::replace(&mut function, forwarder), program));
            self.provisional.push(Provisional { call: self.fetched.len() - 1, unknowns, global });
        }
        let start = ir::Function::synthetic("<fetch>", self.file.opening(), Vec::new(), Type::UNIT, stores);
        Ok(Fetched { function, start: (!start.body.is_empty()).then(|| program.add_function(start)) })
    }

    /// Gives the number of unknown types too.
    fn lower(&self, call: &HostCall, program: &mut Program) -> Result<(FuncId, usize), String> {
        let (ast, mut reporter) = (&self.ast, Reporter::default());
        let param_count = ast.functions[call.function].params.len();
        if call.signature.params.len() != param_count {
            return Err(format!("it takes {}", counted(param_count, "argument")));
        }
        let inference = Inference::of_program(ast, &self.file, &mut reporter);
        let analysed = inference.and_then(|inference| analyze_call(ast, inference, &self.fetched, call));
        let Analysis { facts, root, unknowns } =
            reporter.finish(analysed).map_err(|errors| errors[0].message.clone())?;
        lower_call(ast, &facts, root, &call.signature, &self.globals, program).map(|id| (id, unknowns)).map_err(
            |variable| {
                let name = &ast.names[ast.functions[TOP_LEVEL].variables[variable].name.symbol];
                format!("the program does not say what `{name}` holds, so it can only be given numbers or strings")
            },
        )
    }
}

/// Makes a function like `model` that calls whatever a new global holds.
fn forward(model: FuncId, program: &mut Program) -> (FuncId, GlobalId) {
    let model = program.function(model);
    let (name, span, params, result) = (model.name.clone(), model.span, model.params().to_vec(), model.result);
    let node = |kind, ty| ir::Expr { kind, ty, span };
    let ty = program.types.intern(TypeKind::Func { params: params.iter().map(|param| param.ty).collect(), result });
    let global = program.add_global(ir::Global { name: name.clone(), ty, constant: false });
    let args = ir::read_params(&params, span).collect();
    let call = node(ExprKind::CallValue(node(ExprKind::Global(global), ty).into(), args), result);
    (program.add_function(ir::Function::wrapper(&name, params, call)), global)
}

fn store(global: GlobalId, function: FuncId, program: &Program) -> Stmt {
    let (ty, span) = (program.globals[global.0 as usize].ty, program.function(function).span);
    Stmt::InitGlobal(global, ir::Expr { kind: ExprKind::Function(function), ty, span })
}
