//! Every operand has the type that its instruction works on.

use super::Fault;
use crate::{Args, Cond, Field, FuncId, Function, Instr, Program, Reg, Type, TypeKind};

type Check<T = ()> = Result<T, String>;

pub(super) fn check(program: &Program, function: &Function) -> Result<(), Fault> {
    let typing = Typing { program, function };
    let mut code = function.code.iter().enumerate();
    code.try_for_each(|(pc, &instr)| typing.instruction(instr).map_err(|problem| Fault::at(pc, problem)))
}

struct Typing<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Typing<'_> {
    fn fits_in_dynamic(&self, reg: Reg, may_be_function: bool) -> Check {
        match self.kind(reg) {
            TypeKind::Bool | TypeKind::Int | TypeKind::Float | TypeKind::Str | TypeKind::List(Type::DYN) => Ok(()),
            TypeKind::Func { params, result }
                if may_be_function && params.iter().chain([result]).all(|&ty| ty == Type::DYN) =>
            {
                Ok(())
            }
            _ => Err(self.mismatch(reg, "something that a dynamic value can be")),
        }
    }

    fn aggregate(&self, reg: Reg) -> Check<Type> {
        let ty = self.function.type_of(reg);
        if self.program.types.is_aggregate(ty) { Ok(ty) } else { Err(format!("r{} is no array or struct", reg.0)) }
    }

    /// The stored type of a struct's field, or with no field, of an array's elements.
    fn part(&self, reg: Reg, field: Option<u16>) -> Check<Type> {
        let (types, ty) = (&self.program.types, self.aggregate(reg)?);
        let part = types
            .part(ty, field.unwrap_or(0))
            .filter(|_| matches!(types.kind(ty), TypeKind::Struct(_)) == field.is_some());
        part.ok_or_else(|| format!("r{} has no such part", reg.0))
    }

    fn is_storable(&self, reg: Reg, stored: Type) -> Check {
        if self.program.types.is_aggregate(stored) {
            Err("arrays and structs are copied".into())
        } else {
            self.is(reg, stored.widened())
        }
    }

    /// One rule for each instruction.
    fn instruction(&self, instr: Instr) -> Check {
        let Typing { program, function } = self;
        match instr {
            Instr::Move { dst, src } => self.is(src, function.type_of(dst)),
            Instr::Const { dst, value } => self.immediate(value, function.type_of(dst)),
            Instr::ConstText { dst, .. } if function.type_of(dst) == Type::DYN => Ok(()),
            Instr::ConstText { dst, .. } => self.is(dst, Type::STR),
            Instr::ConstFunc { dst, function } => self.holds_function(dst, self.without_captures(function)?),
            Instr::SetGlobal { global, .. } if program.types.is_aggregate(program.globals[global.index()].ty) => {
                Err("a global array or struct stays where it is".into())
            }
            Instr::GetGlobal { dst: reg, global } | Instr::SetGlobal { global, src: reg } => {
                self.is(reg, program.globals[global.index()].ty)
            }

            Instr::Unary { op, dst, a } => self.are([(dst, op.result_type()), (a, op.operand_type())]),
            Instr::Binary { op, dst, a, b } => {
                self.are([(dst, op.result_type()), (a, op.operand_type()), (b, op.operand_type())])
            }
            Instr::ImmBinary { op, .. } if op.commutes() => Err("the constant of this operator goes second".into()),
            Instr::BinaryImm { op, dst, a: reg, b: value } | Instr::ImmBinary { op, dst, a: value, b: reg } => {
                self.are([(dst, op.result_type()), (reg, op.operand_type())])?;
                self.immediate(value, op.operand_type())
            }
            Instr::Compare { cond, dst, a, b } => self.are([(dst, Type::BOOL), (b, self.compared(cond, a)?)]),

            Instr::Jump { .. } | Instr::Unreachable {} | Instr::ProfileEnter {} | Instr::ProfileLeave {} => Ok(()),
            Instr::Branch { cond, a, b, .. } => self.is(b, self.compared(cond, a)?),
            Instr::BranchImm { cond, a, b, .. } => self.immediate(b, self.compared(cond, a)?),
            Instr::BranchText { a, .. } => self.is(a, Type::STR),
            Instr::Switch { value, .. } => self.is(value, Type::INT),
            Instr::ForBelow { counter, end, .. } | Instr::ForThrough { counter, end, .. } => {
                distinct(counter, end)?;
                self.are([(counter, Type::INT), (end, Type::INT)])
            }
            Instr::ForItem { item, list, index, .. } => {
                distinct(item, index)?;
                self.are([(item, self.item(list)?), (index, Type::INT)])
            }

            Instr::Call { dst, function, args } => {
                let callee = self.without_captures(function)?;
                self.call(dst, args, callee.params(), callee.result)
            }
            Instr::CallValue { dst, callee, args } => {
                let (params, result) = self.signature(callee)?;
                self.call(dst, args, params, result)
            }
            Instr::CallNative { dst, import, args } => {
                let import = &program.imports[import.index()];
                self.call(dst, args, &import.params, import.result)
            }
            Instr::CallForeign { dst, foreign, args } => {
                let foreign = &program.foreign[foreign.index()];
                let params: Vec<_> = foreign.params.iter().map(|param| param.widened()).collect();
                self.call(dst, args, &params, foreign.result.widened())
            }
            Instr::Return { .. } if program.types.is_aggregate(function.result) => {
                Err("storage cannot outlive its call".into())
            }
            Instr::Return { src } => self.is(src, function.result),

            Instr::Reserve { dst: storage } | Instr::Release { storage } | Instr::Clear { into: storage } => {
                self.aggregate(storage).map(drop)
            }
            Instr::Copy { into, from } => self.is(from, self.aggregate(into)?),
            Instr::GetMember { dst, from, field } => self.is(dst, self.part(from, Some(field))?.widened()),
            Instr::SetMember { into, field, src } => self.is_storable(src, self.part(into, Some(field))?),
            Instr::GetElement { dst, array, index } => {
                self.are([(dst, self.part(array, None)?.widened()), (index, Type::INT)])
            }
            Instr::SetElement { array, index, src } => {
                self.is(index, Type::INT)?;
                self.is_storable(src, self.part(array, None)?)
            }

            Instr::Box { dst, src } => self.is(dst, Type::DYN).and(self.fits_in_dynamic(src, true)),
            Instr::Unbox { dst, src } => self.is(src, Type::DYN).and(self.fits_in_dynamic(dst, false)),
            Instr::Operate { op, dst, a, b } => self.are([(dst, op.result_type()), (a, Type::DYN), (b, Type::DYN)]),
            Instr::OperateImm { op, dst, a, b } => {
                self.are([(dst, op.result_type()), (a, Type::DYN)]).and(self.immediate(b, Type::DYN))
            }
            Instr::ClassOf { dst, of } | Instr::Count { dst, of } => self.are([(dst, Type::INT), (of, Type::DYN)]),
            Instr::NewMap { dst, keys, values } => self
                .is(dst, Type::DYN)
                .and(self.one_each(values, program.key_lists[keys.index()].iter().map(|_| Type::DYN))),
            Instr::NewDynList { dst, items } => self.is(dst, Type::DYN).and(self.all(items, Type::DYN)),
            Instr::Append { list, src } => self.are([(list, Type::DYN), (src, Type::DYN)]),
            Instr::GetIndex { dst: a, from: b, key } | Instr::SetIndex { into: a, key, src: b } => {
                self.are([a, b, key].map(|reg| (reg, Type::DYN)))
            }
            Instr::GetProperty { dst: a, from: b, .. } | Instr::SetProperty { into: a, src: b, .. } => {
                self.are([(a, Type::DYN), (b, Type::DYN)])
            }
            Instr::CallDynamic { dst, callee, args } => {
                self.are([(dst, Type::DYN), (callee, Type::DYN)]).and(self.all(args, Type::DYN))
            }

            Instr::NewClosure { dst, function, captures } => {
                let closure = program.function(function);
                self.holds_function(dst, closure)?;
                self.one_each(captures, closure.captures.iter().copied())
            }
            Instr::GetCapture { dst, capture } => {
                self.is(dst, *function.captures.get(usize::from(capture)).ok_or("no such capture")?)
            }

            Instr::NewRecord { dst, fields } => self.one_each(fields, self.fields(dst)?.iter().map(|field| field.ty)),
            Instr::GetField { dst: reg, record, field } | Instr::SetField { record, field, src: reg } => {
                self.is(reg, self.fields(record)?.get(usize::from(field)).ok_or("no such field")?.ty)
            }
            Instr::CheckNull { value } if self.is_nullable(function.type_of(value)) => Ok(()),
            Instr::CheckNull { value } => Err(self.mismatch(value, "a record or function")),

            Instr::Length { dst, of } => match self.kind(of) {
                TypeKind::Str | TypeKind::List(_) | TypeKind::Dict { .. } => self.is(dst, Type::INT),
                _ => Err(self.mismatch(of, "a string, list or dictionary")),
            },
            Instr::NewList { dst, items } => self.all(items, self.item(dst)?),
            Instr::FillList { dst, item, count } => self.are([(item, self.item(dst)?), (count, Type::INT)]),
            Instr::GetItem { dst: reg, list, index } | Instr::SetItem { list, index, src: reg } => {
                self.are([(reg, self.item(list)?), (index, Type::INT)])
            }
            Instr::GetItemAt { dst: reg, list, .. }
            | Instr::Push { list, src: reg }
            | Instr::Pop { dst: reg, list } => self.is(reg, self.item(list)?),
            Instr::SetItemImm { list, index, value } => {
                self.is(index, Type::INT)?;
                self.immediate(value, self.item(list)?)
            }

            Instr::GetChar { dst, text, index } => self.are([(dst, Type::STR), (text, Type::STR), (index, Type::INT)]),
            Instr::Ord { dst: code, text } | Instr::Chr { dst: text, code } => {
                self.are([(code, Type::INT), (text, Type::STR)])
            }
            Instr::Concat { parts, .. } if !(2..=Instr::MAX_CONCAT).contains(&(parts.len as usize)) => {
                Err(format!("{} strings cannot be joined at once", parts.len))
            }
            Instr::Concat { dst, parts } => self.is(dst, Type::STR).and_then(|()| self.all(parts, Type::STR)),
            Instr::TextEqual { dst, a, b } => self.are([(dst, Type::BOOL), (a, Type::STR), (b, Type::STR)]),
            Instr::TextOrder { dst, a, b } => self.are([(dst, Type::INT), (a, Type::STR), (b, Type::STR)]),

            Instr::NewDict { dst } => self.key_and_value(dst).map(drop),
            Instr::GetEntry { dst: reg, dict, key } | Instr::SetEntry { dict, key, src: reg } => {
                self.is(reg, self.entry(dict, key)?)
            }
            Instr::GetEntryOr { dst, dict, key, fallback } => {
                let value = self.entry(dict, key)?;
                self.are([(dst, value), (fallback, value)])
            }
            Instr::HasEntry { dst, dict, key } => self.entry(dict, key).and_then(|_| self.is(dst, Type::BOOL)),
        }
    }

    fn kind(&self, reg: Reg) -> &TypeKind {
        self.program.types.kind(self.function.type_of(reg))
    }

    fn is_nullable(&self, ty: Type) -> bool {
        matches!(self.program.types.kind(ty), TypeKind::Record(_) | TypeKind::Func { .. })
    }

    #[cold]
    fn mismatch(&self, reg: Reg, wanted: &str) -> String {
        format!("r{} is {}, not {wanted}", reg.0, self.program.types.name(self.function.type_of(reg)))
    }

    #[inline]
    fn is(&self, reg: Reg, ty: Type) -> Check {
        if self.function.type_of(reg) == ty { Ok(()) } else { Err(self.mismatch(reg, &self.program.types.name(ty))) }
    }

    #[inline]
    fn are<const N: usize>(&self, expected: [(Reg, Type); N]) -> Check {
        expected.into_iter().try_for_each(|(reg, ty)| self.is(reg, ty))
    }

    fn all(&self, args: Args, ty: Type) -> Check {
        self.function.args(args).iter().try_for_each(|&reg| self.is(reg, ty))
    }

    fn one_each(&self, args: Args, types: impl ExactSizeIterator<Item = Type>) -> Check {
        if args.len as usize != types.len() {
            return Err(format!("{} values where {} belong", args.len, types.len()));
        }
        self.function.args(args).iter().zip(types).try_for_each(|(&reg, ty)| self.is(reg, ty))
    }

    fn immediate(&self, value: u64, ty: Type) -> Check {
        let valid = match ty {
            Type::INT | Type::FLOAT => true,
            Type::BOOL => value <= 1,
            Type::DYN => !crate::dynamic::is_object(value),
            _ => value == 0 && self.is_nullable(ty),
        };
        if valid { Ok(()) } else { Err(format!("{value} is not a value of {}", self.program.types.name(ty))) }
    }

    /// The type of `a`, if the condition applies to it.
    fn compared(&self, cond: Cond, a: Reg) -> Check<Type> {
        let ty = self.function.type_of(a);
        let applies = ty == cond.operand_type()
            || (ty == Type::BOOL && cond.operand_type() == Type::INT)
            || (matches!(cond, Cond::Eq | Cond::Ne) && (self.is_nullable(ty) || ty == Type::DYN));
        if applies { Ok(ty) } else { Err(self.mismatch(a, &format!("an operand of `{}`", cond.mnemonic()))) }
    }

    fn call(&self, dst: Reg, args: Args, params: &[Type], result: Type) -> Check {
        self.one_each(args, params.iter().copied())?;
        self.is(dst, result)
    }

    fn without_captures(&self, id: FuncId) -> Check<&Function> {
        let function = self.program.function(id);
        if function.captures.is_empty() { Ok(function) } else { Err(format!("`{}` needs captures", function.name)) }
    }

    fn signature(&self, reg: Reg) -> Check<(&[Type], Type)> {
        match self.kind(reg) {
            TypeKind::Func { params, result } => Ok((params, *result)),
            _ => Err(self.mismatch(reg, "a function")),
        }
    }

    fn holds_function(&self, reg: Reg, function: &Function) -> Check {
        if self.signature(reg)? == (function.params(), function.result) {
            Ok(())
        } else {
            Err(self.mismatch(reg, &format!("the type of `{}`", function.name)))
        }
    }

    fn fields(&self, reg: Reg) -> Check<&[Field]> {
        let record = self.program.types.record(self.function.type_of(reg));
        record.map(|record| &record.fields[..]).ok_or_else(|| self.mismatch(reg, "a record"))
    }

    fn item(&self, list: Reg) -> Check<Type> {
        match *self.kind(list) {
            TypeKind::List(item) => Ok(item),
            _ => Err(self.mismatch(list, "a list")),
        }
    }

    fn key_and_value(&self, dict: Reg) -> Check<(Type, Type)> {
        match *self.kind(dict) {
            TypeKind::Dict { key: key @ (Type::INT | Type::STR), value } => Ok((key, value)),
            _ => Err(self.mismatch(dict, "a dictionary with int or string keys")),
        }
    }

    /// The type of `dict[key]`.
    fn entry(&self, dict: Reg, key: Reg) -> Check<Type> {
        let (key_type, value_type) = self.key_and_value(dict)?;
        self.is(key, key_type).map(|()| value_type)
    }
}

fn distinct(a: Reg, b: Reg) -> Check {
    if a == b { Err(format!("r{} plays two parts in one loop", a.0)) } else { Ok(()) }
}
