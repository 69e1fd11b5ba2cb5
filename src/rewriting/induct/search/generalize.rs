//! Lemmas that would close a stuck case.
//!
//! The candidates are the places where the two sides differ. Each is made as general as testing allows: it
//! loses the assumptions that it does not need, subterms become variables, and variables are taken apart.

use super::case::Case;
use super::knowledge::Knowledge;
use crate::rewriting::induct::program::{Clause, Role, SortId};
use crate::rewriting::induct::testing::{Tested, Tester};
use crate::rewriting::term::{Cell, Equation, Literal, Renumbering, Term, TermBuf, TermExt, Var, plain, sum};
use crate::run::{Budget, Stop};

/// A conditional lemma is believed only if this many tests met its conditions.
const ENOUGH_HITS: usize = 8;
const MOST_CONDITIONS: usize = 6;
const LARGEST: usize = 70;

/// A clause, and the ground values of its variables that make it the needed equation.
#[derive(Clone)]
pub(super) struct Candidate {
    pub clause: Clause,
    pub values: Vec<TermBuf>,
}

pub(super) struct Generalizer<'a> {
    pub knowledge: &'a Knowledge,
    pub tester: &'a mut Tester,
    pub budget: &'a Budget,
}

/// Ground equations with conditions, any of which would help to close `case`; the smallest first.
pub(super) fn needs(case: &Case, knowledge: &Knowledge) -> Vec<Equation> {
    let (program, [left, right]) = (&knowledge.program, case.goal());
    let literal =
        |equation: &Equation| Literal { left: equation.left.clone(), right: equation.right.clone(), equal: true };
    let conditions: Vec<Literal> = case.constraints(knowledge).map(literal).collect();
    let mut pairs = Vec::new();
    differences(left, right, knowledge, &mut pairs);
    let mut needs: Vec<Equation> =
        pairs.into_iter().rev().map(|(left, right)| Equation { left, right, conditions: conditions.clone() }).collect();
    // The assumptions may contradict each other.
    for (place, Literal { left, right, .. }) in conditions.iter().enumerate().rev().take(4) {
        let opposite = [(program.truth, program.falsity), (program.falsity, program.truth)]
            .into_iter()
            .find(|(value, _)| right.root() == Some(*value));
        let others = [&conditions[..place], &conditions[place + 1..]].concat();
        needs.extend(opposite.map(|(_, other)| Equation {
            left: left.clone(),
            right: vec![Cell::new(other, 1)],
            conditions: others,
        }));
    }
    let clash = [program.truth, program.falsity].map(|value| vec![Cell::new(value, 1)]);
    let has_equation = conditions.iter().any(|condition| !clash.contains(&condition.right));
    needs.extend(has_equation.then(|| Equation { left: clash[0].clone(), right: clash[1].clone(), conditions }));
    needs
}

/// Pairs of subterms whose equality gives, or helps to give, that of the terms; the outermost first.
fn differences(left: &Term, right: &Term, knowledge: &Knowledge, pairs: &mut Vec<(TermBuf, TermBuf)>) {
    let program = &knowledge.program;
    let constructors = [left, right].map(|side| program.constructor_of(side));
    if left == right || left.len() + right.len() > 4 * LARGEST {
        return;
    }
    if constructors.contains(&None) {
        let (first, second) = if constructors[0].is_some() || left.len() == 1 { (right, left) } else { (left, right) };
        pairs.push((first.to_vec(), second.to_vec()));
        if second.root() == Some(program.truth)
            && first.root().is_some_and(|symbol| program.symbol(symbol).role == Role::Equal)
        {
            let (one, other) = first[1..].split_at(first[1].size());
            return differences(one, other, knowledge, pairs);
        }
    }
    if left[0].head() != right[0].head() {
        return;
    }
    if !left[0].is_commutative() {
        return left.args().zip(right.args()).for_each(|(one, other)| differences(one, other, knowledge, pairs));
    }
    let (mut ones, mut others): (Vec<&Term>, Vec<&Term>) = (left.args().collect(), right.args().collect());
    let count = ones.len();
    ones.retain(|one| others.iter().position(|other| other == one).map(|place| others.remove(place)).is_none());
    if ones.len() < count && !ones.is_empty() && !others.is_empty() {
        differences(&sum(left[0], ones), &sum(left[0], others), knowledge, pairs);
    }
}

/// `need` with a variable for each fixed constant.
pub(super) fn opened(need: &Equation, knowledge: &Knowledge) -> Candidate {
    let (mut values, mut sorts) = (Vec::<TermBuf>::new(), Vec::new());
    let mut open = |cell: Cell| {
        let Some(constant) = knowledge.as_fixed(&[cell]) else { return cell };
        Cell::var(values.iter().position(|value| value[0] == cell).unwrap_or_else(|| {
            values.push(vec![cell]);
            sorts.push(knowledge.program.symbol(constant).result);
            values.len() - 1
        }) as Var)
    };
    let equation = need.map(|term| plain(term).into_iter().map(&mut open).collect());
    Candidate { clause: Clause { equation, sorts }, values }
}

impl Candidate {
    /// The same with a new variable for each of these subterms of the sides and conditions, in their order.
    fn abstracted(&self, is_chosen: impl Fn(usize, usize, &Term) -> bool, sort: SortId, value: TermBuf) -> Self {
        let (variable, mut index) = (Cell::var(self.values.len() as Var), 0);
        let equation = self.clause.equation.map(|term| {
            index += 1;
            let chosen = (0..term.len()).rev().filter(|&offset| is_chosen(index - 1, offset, term.at(offset)));
            chosen.fold(term.to_vec(), |general, offset| general.replaced(offset, &[variable]))
        });
        let (sorts, values) = ([&self.clause.sorts[..], &[sort]].concat(), [&self.values[..], &[value]].concat());
        Self { clause: Clause { equation, sorts }, values }.renumbered()
    }

    fn renumbered(&self) -> Self {
        let mut renumbering = Renumbering::default();
        let equation = self.clause.equation.map(|term| renumbering.apply(term));
        let old = || renumbering.originals().iter().map(|&variable| variable as usize);
        let sorts = old().map(|variable| self.clause.sorts[variable]).collect();
        Self {
            clause: Clause { equation, sorts },
            values: old().map(|variable| self.values[variable].clone()).collect(),
        }
    }

    fn without_conditions(&self, is_dropped: impl Fn(usize) -> bool) -> Self {
        let (mut general, mut place) = (self.clone(), 0);
        general.clause.equation.conditions.retain(|_| {
            place += 1;
            !is_dropped(place - 1)
        });
        general.renumbered()
    }

    fn with_variable_last(mut self) -> Self {
        if self.clause.equation.left[0].is_var() {
            self.clause.equation = self.clause.equation.flipped();
        }
        self.renumbered()
    }

    fn value_of(&self, term: &Term) -> TermBuf {
        super::hypotheses::instantiated(&Equation::new(term.to_vec(), Vec::new()), &self.values).left
    }
}

impl Generalizer<'_> {
    /// The lemmas that give the ground equation `need`, the most general first. None if it seems false.
    pub fn candidates(&mut self, need: &Equation) -> Result<Vec<Candidate>, Stop> {
        if need.size() > LARGEST {
            return Ok(Vec::new());
        }
        let Some(exact) = self.with_few_conditions(opened(need, self.knowledge))? else { return Ok(Vec::new()) };
        let shared = self.subterms_generalized(exact.clone(), 2)?;
        let apart = self.variables_apart(shared.clone())?;
        let general = self.subterms_generalized(apart.clone(), 1)?;
        let general = self.variables_apart(general)?;
        let mut candidates = [general, apart, shared, exact].map(Candidate::with_variable_last).to_vec();
        candidates.dedup_by(|later, earlier| later.clause == earlier.clause);
        candidates.retain(|candidate| candidate.clause.equation.terms().map(<[Cell]>::len).sum::<usize>() <= LARGEST);
        Ok(candidates)
    }

    fn passes(&mut self, candidate: &Candidate) -> Result<bool, Stop> {
        let wanted = if candidate.clause.equation.conditions.is_empty() { 1 } else { ENOUGH_HITS };
        Ok(matches!(self.tester.test(&candidate.clause, self.budget)?, Tested::Passed { hits } if hits >= wanted))
    }

    fn with_few_conditions(&mut self, mut candidate: Candidate) -> Result<Option<Candidate>, Stop> {
        let count = candidate.clause.equation.conditions.len();
        let bare = candidate.without_conditions(|_| true);
        if self.passes(&bare)? {
            return Ok(Some(bare));
        }
        if count == 0 || matches!(self.tester.test(&candidate.clause, self.budget)?, Tested::Refuted) {
            return Ok(None);
        }
        // Tests seldom meet many conditions at once, so small sets are tried before any is dropped from the whole.
        let singles = (0..count).map(|first| (first, first));
        for (first, second) in
            singles.chain((0..count.min(5)).flat_map(|second| (0..second).map(move |first| (first, second))))
        {
            let few = candidate.without_conditions(|place| place != first && place != second);
            if self.passes(&few)? {
                return Ok(Some(few));
            }
        }
        for place in (0..count).rev() {
            let fewer = candidate.without_conditions(|other| other == place);
            if self.passes(&fewer)? {
                candidate = fewer;
            }
        }
        let is_believed = candidate.clause.equation.conditions.len() <= MOST_CONDITIONS && self.passes(&candidate)?;
        Ok(is_believed.then_some(candidate))
    }

    /// Makes a variable of each subterm that occurs at least this often and allows it, the largest first.
    fn subterms_generalized(&mut self, mut candidate: Candidate, occurrences: usize) -> Result<Candidate, Stop> {
        'again: loop {
            let inner = |term: &Term| {
                (0..term.len())
                    .map(|offset| term.at(offset).to_vec())
                    .filter(|part| !part[0].is_var())
                    .collect::<Vec<_>>()
            };
            let mut parts: Vec<TermBuf> = candidate.clause.equation.terms().flat_map(inner).collect();
            parts.sort_by(|one, other| (other.len(), one).cmp(&(one.len(), other)));
            for same in parts.chunk_by(|one, other| one == other).filter(|same| same.len() >= occurrences) {
                let sort = self.knowledge.program.sort_of(&same[0], &candidate.clause.sorts);
                if sort == self.knowledge.program.boolean && same[0].len() == 1 {
                    continue;
                }
                let general = candidate.abstracted(|_, _, part| part == same[0], sort, candidate.value_of(&same[0]));
                if self.passes(&general)? {
                    candidate = self.with_few_conditions(general.clone())?.unwrap_or(general);
                    continue 'again;
                }
            }
            return Ok(candidate);
        }
    }

    /// Gives one or two occurrences of a variable, or one on each side, a variable of their own where that is allowed.
    fn variables_apart(&mut self, mut candidate: Candidate) -> Result<Candidate, Stop> {
        let mut variable = 0;
        'next: while (variable as usize) < candidate.values.len() && candidate.values.len() < 8 {
            let places = |(index, term): (usize, &Term)| {
                (0..term.len())
                    .filter(|&offset| term[offset] == Cell::var(variable))
                    .map(|offset| (index, offset))
                    .collect::<Vec<_>>()
            };
            let places: Vec<(usize, usize)> = candidate.clause.equation.terms().enumerate().flat_map(places).collect();
            // The last occurrence always stays, since a choice and its complement say the same.
            let choices = if (2..=7).contains(&places.len()) { 1..1_u32 << (places.len() - 1) } else { 0..0 };
            for choice in choices {
                let is_chosen = |index, offset, _: &Term| {
                    places.iter().position(|&place| place == (index, offset)).is_some_and(|bit| choice >> bit & 1 == 1)
                };
                let general = candidate.abstracted(
                    is_chosen,
                    candidate.clause.sorts[variable as usize],
                    candidate.values[variable as usize].clone(),
                );
                if self.passes(&general)? {
                    (candidate, variable) = (general, 0);
                    continue 'next;
                }
            }
            variable += 1;
        }
        Ok(candidate)
    }
}
