//! The goal of a TIP file, which a bare `prove` takes.

use std::sync::Arc;

use super::super::Theory;
use super::super::datatypes::{InductiveGoal, read_clause, show_clause, written_clause};
use super::formula::Statement;
use crate::report::{Block, Outcome, code, quote, text};
use crate::rewriting::term::{Sym, TermExt};
use crate::run::Budget;
use crate::session::Failure;
use crate::syntax::Tree;

/// The error says why it cannot be worked on.
pub(in super::super) type PosedGoal = Result<Statement, String>;

impl Theory {
    /// Gives up the goal if it has lost a sort, or one of the `deleted` symbols.
    pub(in super::super) fn withdraw_posed_goal(&mut self, deleted: &[Sym]) {
        let Some(Ok(Statement { clause, .. })) = self.tip_goal.as_deref() else { return };
        if clause.types.iter().any(|sort| self.library.check_type(sort).is_err())
            || clause.equation.terms().flat_map(TermExt::symbols).any(|symbol| deleted.contains(&symbol))
        {
            self.tip_goal = Some(Arc::new(Err("a sort or a function of the goal was deleted".to_owned())));
        }
    }

    /// The goal with the axioms and theorems that there are now, or why it cannot be worked on.
    pub(in super::super) fn posed_inductive(
        &self,
        budget: &Budget,
    ) -> Result<Option<Result<InductiveGoal, String>>, Failure> {
        Ok(match self.tip_goal.as_deref() {
            Some(Ok(goal)) => Some(Ok(InductiveGoal::new(goal.clause.clone(), goal.variables.clone(), self, budget)?)),
            Some(Err(reason)) => Some(Err(reason.clone())),
            None => None,
        })
    }
}

/// Adds the goal, if there is one.
pub(in super::super) fn describe(outcome: Outcome, theory: &Theory) -> Outcome {
    match theory.tip_goal.as_deref() {
        Some(Ok(Statement { clause, variables })) => {
            let shown = show_clause(&clause.equation, variables, &theory.signature);
            let outcome = outcome.with("goals", vec![shown.to_string()]);
            outcome.say(text!["The goal, for ", code("prove"), ":"]).show([Block::row("", shown, "")])
        }
        Some(Err(reason)) => outcome.say(format!("The goal cannot be worked on: {reason}.")),
        None => outcome,
    }
}

pub(in super::super) fn saved_line(theory: &Theory) -> Option<String> {
    let items = match theory.tip_goal.as_deref()? {
        Ok(goal) => written_clause(&goal.clause, &goal.variables, theory),
        Err(reason) => quote(reason),
    };
    Some(format!("restore goal {items}"))
}

/// None if the items are not those of a [`saved_line`].
pub(in super::super) fn restore(items: &[Tree], theory: &mut Theory) -> Option<()> {
    let goal = match items {
        [statement, sorts] => {
            Ok(read_clause(statement, sorts, theory).map(|(clause, variables)| Statement { clause, variables }).ok()?)
        }
        [reason] => Err(reason[0].name.replace(char::is_control, "?")),
        _ => return None,
    };
    theory.tip_goal = Some(Arc::new(goal));
    Some(())
}
