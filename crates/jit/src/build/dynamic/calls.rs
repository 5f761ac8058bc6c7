//! Calls of dynamic values.

use fourge_bytecode::{Args, Cond, FuncId, Reg, Type};
use fourge_runtime::entry_points::Raise;
use fourge_runtime::{Assumption, Kind};

use super::{Builder, Frame, LIST};
use crate::graph::{Generic, Op, Place, Test, Value, Values};

impl<'a> Builder<'a> {
    pub(super) fn call_dynamic(&mut self, frame: &mut Frame<'a>, dst: Reg, callee: Reg, args: Args) {
        let closure = self.read(frame, callee);
        let known = self.graph().known_function(closure);
        if known.is_none() && self.leave_if_unreached(frame) {
            return;
        }
        let values = self.read_args(frame, args);
        let Some(target) = known.or_else(|| self.expected_target(frame)) else {
            return self.call_unknown(frame, dst, closure, &values);
        };
        let guard = known.is_none().then(|| self.assume_function(frame, closure, target));
        let values = self.adapted(frame, target, values);
        self.call_known(frame, dst, target, (closure, guard), values);
    }

    fn assume_function(&mut self, frame: &Frame<'a>, closure: Value, target: FuncId) -> Value {
        let is_closure =
            self.insist_on_kind(closure, Kind::Closure, |this, it| this.assume(frame, it, Assumption::CallTarget));
        self.assume_target(frame, closure, target, is_closure)
    }

    /// The arguments as the function takes them.
    fn adapted(&mut self, frame: &Frame<'a>, target: FuncId, mut values: Values) -> Values {
        let function = self.linkage.program.function(target);
        if function.traits.is_variadic {
            return Values::from_elem(self.list_of(frame, &values), 1);
        }
        values.resize(function.param_count, self.none());
        values
    }

    fn list_of(&mut self, frame: &Frame<'a>, values: &[Value]) -> Value {
        let site = self.site(frame, Raise::Nothing);
        self.emit(Op::NewList(site), values, LIST)
    }

    fn call_unknown(&mut self, frame: &mut Frame<'a>, dst: Reg, closure: Value, args: &[Value]) {
        let guard = self
            .insist_on_kind(closure, Kind::Closure, |this, it| this.check(frame, it, Raise::NotCallable, &[closure]));
        let callee = self.emit_guarded(Op::Load(Place::Callee), &[closure], Type::INT, Some(guard));
        let (arity, count) = (self.load(Place::Arity, callee), self.graph().int(args.len() as i64));
        let fits = self.compare(Test::Is(Cond::Eq), arity, count);
        let [direct, adapted] = self.fork(fits);

        self.current = direct;
        let site = self.site(frame, Raise::Nothing);
        let result = self.emit(Op::CallValue(site), &[&[closure], args].concat(), Type::DYN);
        self.conclude(frame, Some((dst, result)));

        self.current = adapted;
        let list = self.list_of(frame, args);
        let result = self.generic(frame, Generic::Call, &[closure, list], Type::DYN);
        self.conclude(frame, Some((dst, result)));
    }
}
