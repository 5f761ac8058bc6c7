//! A function with a type for each of its type parameters is an instance, and instances are what gets lowered. A
//! function that is not generic has just one.

use fourge_ir::{self as ir, FuncId, Type, TypeKind};
use fourge_source::{Diagnostic, Span};
use fourge_syntax::{Checked, Limit};
use smallvec::SmallVec;

use super::patterns::{Inferred, Pattern};
use super::{Checker, FunctionId, listed};

/// How often a generic function may ask for itself with larger types before it is taken never to stop.
const MOST_GROWTHS: usize = 50;
const LONGEST_TYPE_SHOWN: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct InstanceId(usize);

pub type TypeArgs = SmallVec<[Type; 2]>;

#[derive(Clone)]
pub struct Instance {
    pub function: FunctionId,
    pub type_args: TypeArgs,
    /// Without the receiver.
    pub params: Box<[Checked<Type>]>,
    pub result: Checked<Type>,
    /// Given out when the instance is first needed.
    code: Option<FuncId>,
    /// Where it was first asked for, and by which instance.
    asked_at: Span,
    asked_by: Option<InstanceId>,
}

impl Checker<'_> {
    pub(super) fn instance(&self, id: InstanceId) -> &Instance {
        &self.definitions.instances[id.0]
    }

    /// The one instance of a function that is not generic.
    pub(super) fn sole_instance(&mut self, function: FunctionId) -> InstanceId {
        let span = self.syntax_of(function).span;
        self.instantiate(function, TypeArgs::new(), span).expect("only type arguments can be wrong")
    }

    pub(super) fn instantiate(&mut self, function: FunctionId, type_args: TypeArgs, span: Span) -> Checked<InstanceId> {
        let key = (function, type_args);
        if let Some(&id) = self.definitions.instance_ids.get(&key) {
            return Ok(id);
        }
        let type_args = key.1.clone();
        if !type_args.is_empty() {
            self.check_growth(function, &type_args, span)?;
        }
        let (patterns, result) = (self.function(function).params.clone(), self.function(function).result.clone());
        let mut apply = |pattern: &Checked<Pattern>| match pattern {
            Ok(pattern) => self.substitute(pattern, function, &type_args, span).map(Ok),
            Err(reported) => Ok(Err(*reported)),
        };
        let (params, result) = (patterns.iter().map(&mut apply).collect::<Checked<_>>()?, apply(&result)?);
        let (id, asked_by) = (InstanceId(self.definitions.instances.len()), self.context.instance);
        let instance = Instance { function, type_args, params, result, code: None, asked_at: span, asked_by };
        self.definitions.instances.push(instance);
        self.definitions.instance_ids.insert(key, id);
        Ok(id)
    }

    fn substitute(&mut self, pattern: &Pattern, function: FunctionId, types: &[Type], span: Span) -> Checked<Type> {
        let inferred: Inferred = types.iter().copied().map(Some).collect();
        self.apply(pattern, &inferred).ok_or_else(|| {
            let ty = self.pattern_name(pattern, self.type_parameters(function), &inferred);
            let message = format!("`{}` would need the type `{ty}` here", self.function_name(function));
            self.reporter.error_with_hint(span, message, "a dictionary's keys are `string` or `int`")
        })
    }

    /// Each instance may ask for more, so something has to stop those that never would.
    fn check_growth(&mut self, function: FunctionId, type_args: &[Type], span: Span) -> Checked<()> {
        let size = self.size_of(type_args);
        let earlier = self.askers(self.context.instance).find(|asker| asker.function == function);
        if earlier.is_some_and(|earlier| self.size_of(&earlier.type_args) < size) {
            self.definitions.functions[function.0].growths += 1;
            if self.function(function).growths > MOST_GROWTHS || Limit::TypeSize.check(size).is_err() {
                let message = format!("`{}` needs itself for ever larger types", self.function_name(function));
                let hint = "a generic function is compiled for each set of types, so there must be an end to them";
                return Err(self.reporter.error_with_hint(span, message, hint));
            }
        }
        (Limit::TypeSize.check(size).and(Limit::Instances.check(self.definitions.generic_instances + 1)))
            .map_err(|limit| self.reporter.report(limit.diagnostic(span)))?;
        self.definitions.generic_instances += 1;
        Ok(())
    }

    /// How many parts the types have when written out. It counts no further than just past the limit.
    fn size_of(&self, types: &[Type]) -> usize {
        let (mut pending, mut size) = (SmallVec::<[Type; 8]>::from_slice(types), 0);
        while let Some(ty) = pending.pop().filter(|_| size <= Limit::TypeSize.most()) {
            size += 1;
            match self.kind(ty) {
                TypeKind::List(inner) | TypeKind::Dict { value: inner, .. } => pending.push(*inner),
                TypeKind::Func { params, result } => pending.extend(params.iter().chain([result]).copied()),
                _ => {}
            }
        }
        size
    }

    /// An instance, the one that asked for it, and so on, for as long as they are generic.
    fn askers(&self, first: Option<InstanceId>) -> impl Iterator<Item = &Instance> {
        let instance = |id: Option<InstanceId>| Some(self.instance(id?)).filter(|found| !found.type_args.is_empty());
        std::iter::successors(instance(first), move |asked| instance(asked.asked_by))
    }

    /// The instance's place in the program. The first request queues it to be lowered.
    pub(super) fn code_of(&mut self, id: InstanceId) -> FuncId {
        let instance = self.instance(id);
        if let Some(code) = instance.code {
            return code;
        }
        let function = instance.function;
        let code = self.program.add_function(ir::Function {
            traits: Default::default(),
            name: self.function_name(function),
            span: self.syntax_of(function).span,
            synthetic: self.function(function).intrinsic.is_some(),
            param_count: instance.params.len() as u32 + u32::from(self.function(function).receiver.is_some()),
            locals: Vec::new(),
            captures: Vec::new(),
            result: instance.result.unwrap_or(Type::UNIT),
            body: Vec::new(),
        });
        self.definitions.instances[id.0].code = Some(code);
        self.needed.push(id);
        code
    }

    /// Takes back the promises of `code_of`.
    pub(super) fn forget_needed(&mut self) {
        self.lowered = 0;
        for id in self.needed.drain(..) {
            self.definitions.instances[id.0].code = None;
        }
    }

    pub fn lower_needed(&mut self) {
        while let Some(&id) = self.needed.get(self.lowered).filter(|_| !self.reporter.is_full()) {
            let reported = self.reporter.count();
            self.lower_instance(id);
            for error in self.reporter.take_after(reported) {
                let error = self.blame(error, id);
                self.reporter.report(error);
            }
            self.lowered += 1;
        }
    }

    /// Ties an error in a generic body to the use that chose its types.
    #[cold]
    fn blame(&self, mut error: Diagnostic, id: InstanceId) -> Diagnostic {
        let mut askers = self.askers(Some(id));
        let Some(mut nearest) = askers.next() else { return error };
        if self.is_library(self.function(nearest.function).module) {
            // The library's text is not the user's to change, so the error moves to where the program uses it.
            let in_library = |asker: &&Instance| self.is_library(self.function(asker.function).module);
            nearest = self.askers(Some(id)).take_while(in_library).last().unwrap_or(nearest);
            let (name, types) = (self.function_name(nearest.function), self.describe_type_args(nearest));
            let message = format!("`{name}` cannot be used where {types}: {}", error.message);
            error = Diagnostic::error(nearest.asked_at, message);
        }
        let shown = [Some(nearest), askers.last().filter(|first| first.asked_at != nearest.asked_at)];
        for asker in shown.into_iter().flatten() {
            if asker.asked_at != error.span {
                let (name, types) = (self.function_name(asker.function), self.describe_type_args(asker));
                error = error.with_label(asker.asked_at, format!("`{name}` is used here, where {types}"));
            }
        }
        error
    }

    fn describe_type_args(&self, instance: &Instance) -> String {
        let pairs = self.type_parameters(instance.function).iter().zip(&instance.type_args);
        listed(pairs.map(|(name, &ty)| {
            let text = self.type_name(ty);
            let shown = &text[..text.floor_char_boundary(LONGEST_TYPE_SHOWN)];
            format!("`{}` is `{shown}{}`", self.spelling(name.symbol), if shown == text { "" } else { "…" })
        }))
    }
}
