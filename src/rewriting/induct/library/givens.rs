//! The instances of axioms and earlier theorems that bear on a goal.

use indexmap::IndexMap;

use super::infer::{Id, Ids, Inference, Open, Typing};
use super::instantiate::Builder;
use super::{Assumption, Type};
use crate::report::Error;
use crate::rewriting::induct::program::Given;
use crate::rewriting::term::Sym;

/// How often axioms may bring in further symbols. Theorems do so once.
const ROUNDS: usize = 4;
const MOST_ANCHORS: usize = 64;
/// For one given in one round.
const MOST_TRIES: usize = 2000;

/// The search for the instances of one given.
struct Search<'a> {
    given: &'a Assumption,
    inference: Inference,
    typing: Typing,
    /// How many instances there were when the round began.
    present: usize,
    tries: usize,
}

impl Builder {
    pub(super) fn add_givens(&mut self, givens: &[Assumption]) -> Result<(), Error> {
        for round in 0..=ROUNDS {
            let present = self.instances.len();
            for given in givens {
                self.add_instances(given, present, if given.is_theorem { round == 0 } else { round < ROUNDS })?;
            }
            self.fill()?;
            if self.instances.len() == present {
                break;
            }
        }
        Ok(())
    }

    /// Adds `given` wherever its functions are present. If it `pulls`, some of them are enough.
    fn add_instances(&mut self, given: &Assumption, present: usize, pulls: bool) -> Result<(), Error> {
        let mut inference = Inference::default();
        let (equation, variables) = (&given.clause.equation, inference.flexible(given.clause.types.iter()));
        let Ok(typing) = inference.equation(equation, &variables, &self.library, &self.signature) else {
            return Ok(());
        };
        let mut occurrences = IndexMap::new();
        for (place, term) in equation.terms().enumerate() {
            for (offset, symbol) in (0..term.len()).filter_map(|offset| Some((offset, term[offset].as_sym()?))) {
                let ids = typing.occurrence(place, term, offset);
                let named = |&id: &Id| {
                    inference.resolve(id, &mut |(Open::Unknown(id) | Open::Rigid(id))| Type::Variable(id)).ok()
                };
                occurrences.insert((symbol, ids.iter().map(named).collect::<Vec<_>>()), ids);
            }
        }
        let mut anchors: Vec<(Sym, Ids)> = occurrences.into_iter().map(|((symbol, _), ids)| (symbol, ids)).collect();
        anchors.retain(|(symbol, _)| self.signature.as_connective(*symbol).is_none());
        if anchors.iter().any(|(symbol, _)| !self.library.is_constructor(*symbol)) {
            anchors.retain(|(symbol, _)| !self.library.is_constructor(*symbol));
        }
        if pulls {
            anchors.retain(|(symbol, _)| self.instances.keys().take(present).any(|instance| instance.0 == *symbol));
        }
        if anchors.is_empty() || anchors.len() > MOST_ANCHORS {
            return Ok(());
        }
        self.anchor(&anchors, &mut Search { given, inference, typing, present, tries: 0 })
    }

    /// Tries each instance that is present for the first of the `anchors`.
    fn anchor(&mut self, anchors: &[(Sym, Ids)], search: &mut Search<'_>) -> Result<(), Error> {
        let Some(((symbol, ids), rest)) = anchors.split_first() else {
            let Assumption { name, clause, is_theorem } = search.given;
            let clause = self.clause(&clause.equation, &search.typing, &search.inference)?;
            if !self.givens.iter().any(|known| known.clause == clause) {
                self.givens.push(Given { name: name.to_string(), clause, is_theorem: *is_theorem });
            }
            return Ok(());
        };
        for place in 0..search.present {
            let (own, sorts) = &self.instances.keys()[place];
            if own != symbol || search.tries > MOST_TRIES {
                continue;
            }
            search.tries += 1;
            let mark = search.inference.mark();
            if search.inference.fix(ids, sorts.iter().map(|&sort| &self.sorts[sort])) {
                self.anchor(rest, search)?;
            }
            search.inference.undo(mark);
        }
        Ok(())
    }
}
