//! From a unit to its optimised graph, at the greatest effort that fits the budget.

use fourge_runtime::Linkage;

use crate::budget::{Budget, Effort, LARGEST_UNIT, Ticket};
use crate::build::{Built, build};
use crate::error::CompileError;
use crate::graph::Cfg;
use crate::passes::optimise;
use crate::{Options, Pass, Unit, lower};

pub struct Request<'a> {
    pub linkage: &'a Linkage,
    pub unit: Unit,
    pub options: &'a Options,
    pub ticket: Option<&'a Ticket>,
    /// Stops there, to show the graph.
    pub last_pass: Option<Pass>,
}

impl<'a> Request<'a> {
    pub fn new(linkage: &'a Linkage, unit: Unit, options: &'a Options) -> Self {
        Request { linkage, unit, options, ticket: None, last_pass: None }
    }

    pub fn within_budget(&self) -> Result<Built, CompileError> {
        let instructions = self.unit.code(self.linkage).len();
        if instructions > LARGEST_UNIT {
            return Err(CompileError::TooLarge);
        }
        let efforts = [Effort::Full, Effort::Frugal, Effort::Least];
        for effort in efforts.into_iter().skip_while(|&effort| effort != self.options.greatest_effort) {
            match self.attempt(effort, &Budget::new(instructions, self.ticket)) {
                Err(CompileError::OverBudget) => {}
                outcome => return outcome,
            }
        }
        Err(CompileError::OverBudget)
    }

    /// For code that has no interpreter to fall back on. The least effort is linear in the unit, however large.
    pub fn at_any_cost(&self) -> Result<Built, CompileError> {
        match self.within_budget() {
            Err(CompileError::TooLarge | CompileError::OverBudget) => self.attempt(Effort::Least, &Budget::unlimited()),
            outcome => outcome,
        }
    }

    fn attempt(&self, effort: Effort, budget: &Budget) -> Result<Built, CompileError> {
        let mut built = build(self, effort, budget)?;
        optimise(&mut built.graph, self, effort, budget)?;
        if self.last_pass.is_none() {
            let cfg = Cfg::of(&built.graph);
            budget.check_pressure(&built.graph, &cfg)?;
            // Under stress each guard has a counter and a second exit.
            let stress = if self.options.guard_stress.is_some() { 2 } else { 1 };
            budget.check_code_size(stress * lower::cost(&built.graph, &cfg), effort)?;
        }
        Ok(built)
    }
}
