//! The rules for a refutation: a proof that the axioms and the negation of the goal have no model.
//!
//! In any such model, give each name and each Skolem symbol the meaning that its declaration states. Then every
//! accepted clause is true, so the empty clause shows that there is none. Nothing is ever substituted under a
//! quantifier, so no variable can be captured.

mod clausify;
pub(super) mod formula;
mod infer;
mod ring;

use rustc_hash::FxHashMap;

use super::shown::shown_name;
use super::term::{Term, Vocabulary};
use super::theorem::Theorem;
use super::{Certificate, Fault, Lemma, Poll, Proof, Statement, Symbol, require};
use clausify::Source;
pub(crate) use formula::LOGICAL;
use formula::{Language, Literal};

/// What `preparations` and `clausify` call the goal.
pub(crate) const GOAL: &str = "goal";

struct Kernel<'c> {
    language: Language<'c>,
    sources: FxHashMap<&'c str, Source>,
    clauses: FxHashMap<&'c str, Vec<Literal>>,
}

pub(crate) fn check_refutation(certificate: &Certificate, poll: Poll) -> Result<Theorem, Fault> {
    let Certificate { sorts, symbols, axioms, goal, preparations, lemmas, .. } = certificate;
    require(sorts.is_empty() && goal.exists.is_empty(), "a refutation has no sorts and no witnesses of its goal")?;
    let symbols = with_logic(symbols)?;
    let language = Language { vocabulary: Vocabulary::new(&symbols)?, is_predicate: FxHashMap::default() };
    let (mut kernel, mut theorem) =
        (Kernel { language, sources: FxHashMap::default(), clauses: FxHashMap::default() }, Theorem::default());
    let denied = kernel.state(GOAL, &goal.states, false, poll).map_err(|fault| fault.within("the goal"))?;
    require(kernel.language.free_variables(&denied, poll)?.is_empty(), "the goal has free variables")?;
    theorem.goal = kernel.language.show(&denied)?;
    for axiom in axioms {
        let stated = kernel.state(&axiom.id, &axiom.states, true, poll);
        let formula = stated.map_err(|fault| fault.within(format_args!("axiom {}", axiom.id.escape_debug())))?;
        let list = if axiom.theorem { &mut theorem.theorems } else { &mut theorem.axioms };
        list.push((shown_name(&axiom.id, &axiom.name), kernel.language.show(&formula)?));
    }
    for preparation in preparations {
        let source = kernel.sources.get_mut(preparation.of.as_str()).ok_or("a preparation is of no formula")?;
        (source.prepare(preparation, &mut kernel.language, poll))
            .map_err(|fault| fault.within(format_args!("the preparation of {}", preparation.of.escape_debug())))?;
    }
    for lemma in lemmas {
        kernel.lemma(lemma, poll).map_err(|fault| fault.within(format_args!("lemma {}", lemma.id.escape_debug())))?;
    }
    require(kernel.clause(&goal.by)?.is_empty(), "the goal: the clause that it cites is not empty")?;
    Ok(theorem)
}

/// The words of logic, and then `symbols`.
pub(super) fn with_logic(symbols: &[Symbol]) -> Result<Vec<Symbol>, Fault> {
    require(symbols.iter().all(|it| it.profile.is_empty() && it.equality.is_none()), "a symbol has a sort")?;
    let logical = LOGICAL.map(|(word, arity)| Symbol {
        word: word.to_owned(),
        arity,
        name: Some(format!("the {word} of logic")),
        ..Symbol::default()
    });
    Ok(logical.into_iter().chain(symbols.iter().cloned()).collect())
}

impl<'c> Kernel<'c> {
    /// Assumes that the formula has the value `sign`.
    fn state(&mut self, id: &'c str, statement: &'c Statement, sign: bool, poll: Poll) -> Result<Term, Fault> {
        let Statement::Formula { formula } = statement else { return Err("it is no formula".into()) };
        poll(formula.len())?;
        let formula = self.language.read(formula, true)?;
        require(self.sources.insert(id, Source::new(formula.clone(), sign)).is_none(), "its id is taken")?;
        Ok(formula)
    }

    fn clause(&self, id: &str) -> Result<&[Literal], Fault> {
        self.clauses.get(id).map(Vec::as_slice).ok_or_else(|| Fault::Rejected(format!("{id:?} is no earlier clause")))
    }

    fn lemma(&mut self, lemma: &'c Lemma, poll: Poll) -> Result<(), Fault> {
        let Statement::Clause { literals } = &lemma.states else { return Err("it is no clause".into()) };
        let claim = literals.iter().map(|text| self.language.literal(text)).collect::<Result<Vec<_>, _>>()?;
        match &lemma.proof {
            Proof::Clausify { of, at, values } => {
                let source = self.sources.get(of.as_str()).ok_or("it is from no formula")?;
                let values = self.language.terms(values)?;
                require(
                    source.implies(&claim, *at, values, &self.language, poll)?,
                    "it does not follow from its formula",
                )?;
            }
            Proof::Inference { premises } => {
                let mut instances = Vec::new();
                for premise in premises {
                    let values = self.language.terms(&premise.values)?;
                    instances.push(infer::instance(self.clause(&premise.by)?, &values, &self.language, poll)?);
                }
                require(
                    infer::follows(&claim, &instances, &self.language, poll)?,
                    "it does not follow from its premises",
                )?;
            }
            Proof::Sum { summands } => {
                let mut multiples = Vec::new();
                for summand in summands {
                    let (values, times) = (self.language.terms(&summand.values)?, self.language.open(&summand.times)?);
                    multiples.push((infer::instance(self.clause(&summand.by)?, &values, &self.language, poll)?, times));
                }
                require(ring::is_sum(&claim, &multiples, &self.language, poll)?, "it is not the sum that it cites")?;
            }
            _ => return Err("this kind of proof is not allowed here".into()),
        }
        require(self.clauses.insert(&lemma.id, claim).is_none(), "its id is taken")
    }
}
