//! Finds rules that lead to themselves whatever their variables stand for, such as `f(x) -> f(s(x))`.
//!
//! A rule's right side is evaluated with its variables as unknown values, following only the steps that every
//! instance would take. If these reach the same rule again, then by induction they do so for ever.

use super::SMALL;
use super::system::System;
use crate::rewriting::term::{Bindings, Cell, Equation, Term, TermBuf, TermExt, Var, apply, instance};
use crate::run::deep;

/// The cells that one probe may look at.
const FUEL: usize = 4000;

/// How far a term is being evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Demand {
    /// Innermost, to its normal form.
    Eager,
    /// Outermost, until its root is settled.
    Root,
    /// Outermost, to its normal form.
    Whole,
}

/// A point that an evaluation has reached: the conditions or the right side of a rule that matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub rule: usize,
    pub in_condition: bool,
    pub demand: Demand,
}

/// The rules by which `site` is certain to be reached again before it is left, starting with its own.
pub(super) fn recurrence(system: &System<'_>, site: Site) -> Option<Vec<usize>> {
    let rule = system.rules[site.rule];
    if rule.terms().any(|term| term.len() > SMALL) {
        return None;
    }
    let mut probe = Probe { system, site, fuel: FUEL, next_unknown: rule.var_limit(), path: vec![site.rule] };
    let unknowns = Bindings::default();
    let end = match (site.demand, site.in_condition) {
        (Demand::Eager, true) => probe.conditions(rule, &unknowns).err(),
        (Demand::Eager, false) => probe.value(&rule.right, &unknowns).err(),
        (_, true) => probe.first_condition(rule, &unknowns).err(),
        (demand, false) => probe.unfold(&rule.right, demand).err(),
    };
    let rules: indexmap::IndexSet<_> = probe.path.into_iter().collect();
    (end == Some(End::Recurs)).then(|| rules.into_iter().collect())
}

#[derive(PartialEq)]
enum End {
    Recurs,
    OutOfFuel,
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Yes,
    No,
    Maybe,
}

struct Probe<'a> {
    system: &'a System<'a>,
    site: Site,
    fuel: usize,
    next_unknown: Var,
    /// The rules that have been entered and not left.
    path: Vec<usize>,
}

impl Probe<'_> {
    fn spend(&mut self, cells: usize) -> Result<(), End> {
        self.fuel = self.fuel.checked_sub(cells).ok_or(End::OutOfFuel)?;
        Ok(())
    }

    fn reach(&self, rule: usize, in_condition: bool, demand: Demand) -> Result<(), End> {
        let as_far = in_condition || demand == self.site.demand || demand == Demand::Whole;
        if (rule, in_condition) == (self.site.rule, self.site.in_condition) && as_far {
            Err(End::Recurs)
        } else {
            Ok(())
        }
    }

    fn matches<'t>(&mut self, pattern: &Term, subject: &'t Term, bindings: &mut Bindings<'t>) -> Result<Answer, End> {
        let lazy = self.site.demand != Demand::Eager;
        let (mut answer, mut index, mut offset) = (Answer::Yes, 1, 1);
        while index < pattern.len() {
            self.spend(1)?;
            let (part, value) = (pattern.at(index), subject.at(offset));
            let unknown = value[0].is_var() || lazy && self.system.is_defined(value[0].head());
            let certain = match part.as_var() {
                Some(variable) => !(lazy && bindings.get(variable).is_some()) && bindings.bind(variable, value),
                None if unknown => false,
                None if part[0].head() != value[0].head() => return Ok(Answer::No),
                None => {
                    (index, offset) = (index + 1, offset + 1);
                    continue;
                }
            };
            answer = if certain { answer } else { Answer::Maybe };
            (index, offset) = (index + part.len(), offset + value.len());
        }
        Ok(answer)
    }

    /// What is known of the innermost normal form of an instance of `term`, should it have one.
    fn value(&mut self, term: &Term, bindings: &Bindings<'_>) -> Result<TermBuf, End> {
        let Some(symbol) = term.root() else { return Ok(instance(term, bindings)) };
        let arguments = term.args().map(|argument| deep(|| self.value(argument, bindings)));
        let call = apply(symbol, arguments.collect::<Result<Vec<_>, _>>()?);
        self.spend(call.len())?;
        for &index in self.system.rules_of(call[0].head()) {
            let (rule, mut bindings) = (self.system.rules[index], Bindings::default());
            let mut answer = self.matches(&rule.left, &call, &mut bindings)?;
            self.path.push(index);
            if answer == Answer::Yes {
                self.spend(rule.terms().map(<[_]>::len).sum())?;
                self.reach(index, true, Demand::Eager)?;
                answer = deep(|| self.conditions(rule, &bindings))?;
            }
            let value = match answer {
                Answer::No => None,
                Answer::Maybe => {
                    self.next_unknown += 1;
                    Some(vec![Cell::var(self.next_unknown)])
                }
                Answer::Yes => {
                    self.reach(index, false, Demand::Eager)?;
                    Some(deep(|| self.value(&rule.right, &bindings))?)
                }
            };
            self.path.pop();
            if let Some(value) = value {
                return Ok(value);
            }
        }
        Ok(call)
    }

    fn conditions(&mut self, rule: &Equation, bindings: &Bindings<'_>) -> Result<Answer, End> {
        for condition in &rule.conditions {
            let (left, right) = (self.value(&condition.left, bindings)?, self.value(&condition.right, bindings)?);
            if left != right && !(left.is_ground() && right.is_ground()) {
                return Ok(Answer::Maybe);
            }
            if (left == right) != condition.equal {
                return Ok(Answer::No);
            }
        }
        Ok(Answer::Yes)
    }

    /// Follows the outermost steps that every instance of `term` takes.
    fn unfold(&mut self, term: &Term, demand: Demand) -> Result<(), End> {
        self.spend(term.len())?;
        let head = term[0].head();
        // An awaited symbol may let a rule further out apply, which ends this evaluation.
        if term[0].is_var() || demand == Demand::Root && self.system.is_awaited(head) {
            return Ok(());
        }
        for &index in self.system.rules_of(head) {
            let (rule, mut bindings) = (self.system.rules[index], Bindings::default());
            match self.matches(&rule.left, term, &mut bindings)? {
                Answer::No => continue,
                Answer::Maybe => return Ok(()),
                Answer::Yes => self.spend(rule.terms().map(<[_]>::len).sum())?,
            }
            self.reach(index, !rule.conditions.is_empty(), demand)?;
            self.path.push(index);
            deep(|| match rule.conditions.is_empty() {
                true => self.unfold(&instance(&rule.right, &bindings), demand),
                false => self.first_condition(rule, &bindings),
            })?;
            self.path.pop();
            return Ok(());
        }
        let mut arguments = term.args().filter(|_| demand == Demand::Whole);
        arguments.try_for_each(|argument| deep(|| self.unfold(argument, demand)))
    }

    fn first_condition(&mut self, rule: &Equation, bindings: &Bindings<'_>) -> Result<(), End> {
        let mut sides = rule.terms().skip(2).take(2);
        sides.try_for_each(|side| self.unfold(&instance(side, bindings), Demand::Whole))
    }
}
