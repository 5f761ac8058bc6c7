//! Declarations for the functions that are not in Nuua: Fur's procs, and the host's.

use fourge_ir::{Interface, Program, Type};
use fourge_source::Span;
use fourge_syntax::{Name, Names};

use crate::ast::{Ast, Body, Function, Intrinsic, Signature, TypeExpr, TypeExprKind, TypedName};

pub fn of_interface(interface: &Interface, program: &Program, names: &mut Names) -> Ast {
    let mut ast = Ast::default();
    for export in &interface.exports {
        let Ok(id) = export.function else { continue };
        let (function, name) = (program.function(id), Name { symbol: names.intern(&export.name), span: export.span });
        let params = function.params().iter().map(|param| (param.name.clone(), param.ty));
        declare(&mut ast, names, name, params, function.result, Intrinsic::Call(id));
    }
    ast
}

pub fn of_host(program: &Program, span: Span, names: &mut Names) -> Ast {
    let mut ast = Ast::default();
    for (id, host) in program.host_functions().filter(|(id, host)| program.host_function(&host.name) == Some(*id)) {
        let name = Name { symbol: names.intern(&host.name), span };
        let params = ('a'..).map(String::from).zip(host.params.iter().copied());
        declare(&mut ast, names, name, params, host.result, Intrinsic::Foreign(id));
    }
    ast
}

fn declare(
    ast: &mut Ast,
    names: &mut Names,
    name: Name,
    params: impl Iterator<Item = (String, Type)>,
    result: Type,
    body: Intrinsic,
) {
    let span = name.span;
    let mut known = |ty| ast.types.add(TypeExpr { kind: TypeExprKind::Known(ty), span });
    let params = params.map(|(text, ty)| TypedName { name: Name { symbol: names.intern(&text), span }, ty: known(ty) });
    let signature = Ok(Signature { params: params.collect(), result: Some(known(result)) });
    let body = Ok(Body::Intrinsic(body));
    ast.functions.push(Function { span, name, exported: true, type_parameters: Vec::new(), signature, body });
}
