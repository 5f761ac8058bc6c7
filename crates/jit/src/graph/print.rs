//! A graph as text, to print while working on a pass.

use std::fmt;

use super::{Cfg, Exit, Graph, Op, Value};

impl Graph {
    fn names(&self, values: &[Value]) -> String {
        let name = |&value: &Value| match self[value].op {
            Op::Const(bits) => (bits as i64).to_string(),
            _ => format!("v{}", value.0),
        };
        values.iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for block in Cfg::of(self).order {
            writeln!(f, "b{}({}):", block.0, self.names(&self[block].params))?;
            for &value in &self[block].nodes {
                writeln!(f, "    v{} = {:?} {}", value.0, self[value].op, self.names(&self[value].args))?;
            }
            let exit = &self[block].exit;
            let verb = match exit {
                Exit::Open => "open",
                Exit::Jump(..) => "jump",
                Exit::Branch(..) => "branch",
                Exit::Switch { .. } => "switch",
                Exit::Return(_) => "return",
                Exit::Fail(_) => "fail",
            };
            write!(f, "    {verb}({})", self.names(exit.operands()))?;
            exit.successors().iter().try_for_each(|next| write!(f, " b{}", next.0))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
