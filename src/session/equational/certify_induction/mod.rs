//! Writes out a proof by induction as a certificate, and has the kernel check it.
//!
//! Nothing here is trusted. Each fact is first stated exactly as its reason gives it, and then restated if its
//! canonical form has arguments in another order.

mod words;

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use self::words::Words;
use super::plain_steps::{difference, plain_steps, step};
use crate::proof::{self as kernel, Axiom, Certificate, Condition, Goal, Line, Path, Statement, Step, Witness};
use crate::rewriting::derivation::{Chain, Fact, Origin};
use crate::rewriting::induct::program::{Clause, Role, SortId};
use crate::rewriting::induct::proof::{Argument, Lemma, Proof, Reason};
use crate::rewriting::term::{Cell, Equation, Sym, Term, TermBuf, TermExt, apply, plain, substitute_in_place};
use crate::run::{Budget, Stop, deep};
use crate::session::certificates::checked;

/// The certificate of the last lemma, whose `variables` have these names, or else why the kernel does not accept it.
pub(super) fn certify_induction(
    proof: &Proof,
    variables: &[Arc<str>],
    budget: &Budget,
) -> Result<Result<Certificate, String>, Stop> {
    let uses = proof.uses();
    let Some(&goal) = uses.lemmas.last() else { return Ok(Err("it has no goal".to_owned())) };
    let words = Words::new(&proof.program, variables, &goal.clause.sorts);
    let (axioms, lemmas, ids, lines, local) = Default::default();
    let mut writer = Writer { proof, budget, words, axioms, lemmas, ids, lemma: goal, lines, local };
    // The goal's symbols have the first claim to their names.
    let states = writer.statement(&writer.of_clause(&goal.clause), &goal.clause.sorts);
    uses.givens.iter().for_each(|&given| drop(writer.source(Source::Given(given))));
    for lemma in uses.lemmas {
        writer.lemma(lemma)?;
    }
    let goal = Goal { states, exists: Vec::new(), by: writer.source(Source::Lemma(goal.id)) };
    let Writer { words, mut axioms, lemmas, .. } = writer;
    axioms.sort_by(|one, other| one.name.cmp(&other.name));
    let mut certificate = Certificate::new(words.symbols.into_values().collect(), axioms, goal, lemmas);
    certificate.sorts = words.sorts.into_values().collect();
    let verdict = checked(&certificate, budget)?.map(drop);
    Ok(verdict.map(|()| certificate))
}

/// A fact that holds outside any lemma.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Definition(Sym, usize),
    Given(usize),
    Lemma(usize),
    /// The commutativity of an equality symbol.
    Symmetry(Sym),
}

/// A plain equation, with the sort of its sides and then of each condition's.
#[derive(Clone)]
struct Sorted {
    equation: Equation,
    sorts: Vec<SortId>,
}

struct Writer<'p> {
    proof: &'p Proof,
    budget: &'p Budget,
    words: Words<'p>,
    axioms: Vec<Axiom>,
    lemmas: Vec<kernel::Lemma>,
    ids: FxHashMap<Source, String>,
    lemma: &'p Lemma,
    lines: Vec<Line>,
    /// The id and the statement of each fact that the current case may cite, by its serial.
    local: IndexMap<u64, (String, Sorted)>,
}

impl<'p> Writer<'p> {
    fn lemma(&mut self, lemma: &'p Lemma) -> Result<(), Stop> {
        self.lemma = lemma;
        self.local.clear();
        let (sorts, stated) = (&lemma.clause.sorts, self.of_clause(&lemma.clause));
        let states = self.statement(&stated, sorts);
        let names: Vec<String> = (0..).zip(sorts).map(|(it, &sort)| self.words.variable(it, sort, sorts)).collect();
        let measure = lemma.measure.iter().filter_map(|&variable| names.get(variable as usize).cloned()).collect();
        let fixed = names.into_iter().zip(&lemma.fixed);
        let fixed = fixed.map(|(variable, &it)| Witness { variable, value: self.words.symbol(it) }).collect();
        self.argument(&lemma.argument, &self.target())?;
        let proof = kernel::Proof::Induction { fixed, measure, lines: std::mem::take(&mut self.lines) };
        let id = self.add_lemma(states, proof);
        self.ids.insert(Source::Lemma(lemma.id), id);
        Ok(())
    }

    fn add_lemma(&mut self, states: Statement, proof: kernel::Proof) -> String {
        let id = format!("L{}", self.lemmas.len() + 1);
        self.lemmas.push(kernel::Lemma { id: id.clone(), name: String::new(), states, proof });
        id
    }

    /// The current lemma with its variables fixed.
    fn target(&self) -> Sorted {
        let constants: Vec<TermBuf> = self.lemma.fixed.iter().map(|&it| vec![Cell::new(it, 1)]).collect();
        self.of_clause(&self.lemma.clause).at(&constants)
    }

    fn argument(&mut self, argument: &Argument, target: &Sorted) -> Result<(), Stop> {
        let line = match argument {
            Argument::Equal(chain) => Line::Close { steps: self.steps(chain, target.sides(), target.sorts[0])? },
            Argument::Absurd(chain) => Line::Absurd { path: self.whole_path(chain)? },
            Argument::Cases(term, cases) => {
                let (term, sort, outer) = (plain(term), self.sort_among([&term[..]]), self.local.len());
                self.lines.push(Line::Split { term: self.words.subterm(&term, sort, 0, &[]) });
                for (fact, argument) in cases {
                    let (id, right) = (format!("C{}", self.lines.len() + 1), plain(&fact.equation.right));
                    self.lines.push(Line::Case { id: id.clone(), pattern: self.words.subterm(&right, sort, 0, &[]) });
                    self.local.insert(fact.serial, (id, Sorted::new(term.clone(), right, sort)));
                    deep(|| self.argument(argument, target))?;
                    self.local.truncate(outer);
                }
                return Ok(());
            }
        };
        self.lines.push(line);
        Ok(())
    }

    /// A fact in scope that states `fact`: its plain form, unless it has conditions.
    fn cite(&mut self, fact: &Fact) -> Result<(String, Sorted), Stop> {
        if let Some(known) = self.local.get(&fact.serial) {
            return Ok(known.clone());
        }
        self.budget.spend(100 + 10 * fact.equation.size())?;
        let (mut id, mut stated) = deep(|| self.justify(fact))?;
        let (wanted, sort) = (fact.equation.map(plain), stated.sorts[0]);
        if stated.equation.conditions.is_empty() && wanted != stated.equation {
            let (left, right) = stated.sides();
            let first = difference(&wanted.left, left).map(|at| self.step(None, left, sort, at));
            let rewrite = self.step(Some((id, false)), right, sort, 0);
            let last = difference(right, &wanted.right).map(|at| self.step(None, &wanted.right, sort, at));
            let steps = [first, Some(rewrite), last].into_iter().flatten().collect();
            (id, stated) = self.add_fact(Sorted::new(wanted.left, wanted.right, sort), kernel::Proof::Chain { steps });
        }
        self.local.insert(fact.serial, (id.clone(), stated.clone()));
        Ok((id, stated))
    }

    /// A fact in scope that states what the reason for `fact` gives.
    fn justify(&mut self, fact: &Fact) -> Result<(String, Sorted), Stop> {
        let (proof, own) = (self.proof, fact.equation.map(plain));
        let own = Sorted::new(own.left, own.right, self.sort_among(fact.equation.terms()));
        let (stated, reason) = match (&fact.origin, proof.reasons.get(&fact.serial)) {
            (Origin::Derived(chain), _) => {
                let sort = self.sort_among(chain.terms().iter().map(Vec::as_slice));
                let steps = self.steps(chain, own.sides(), sort)?;
                (Sorted { sorts: vec![sort], ..own }, kernel::Proof::Chain { steps })
            }
            (_, Some(&Reason::Definition(symbol, place))) => {
                let equation = proof.program.symbol(symbol).equations[place].map(plain);
                return Ok((self.source(Source::Definition(symbol, place)), Sorted { equation, ..own }));
            }
            (_, Some(&Reason::Given(place))) => {
                return Ok((self.source(Source::Given(place)), self.of_clause(&proof.program.givens[place].clause)));
            }
            (_, Some(&Reason::Lemma(id))) => {
                let lemma = proof.lemmas.iter().find(|lemma| lemma.id == id);
                return Ok((self.source(Source::Lemma(id)), lemma.map_or(own, |it| self.of_clause(&it.clause))));
            }
            (_, Some(&Reason::Condition(place))) => {
                let Sorted { equation, sorts } = self.target();
                let it = equation.conditions.get(place);
                let stated = it.map_or(own, |it| Sorted::new(it.left.clone(), it.right.clone(), sorts[place + 1]));
                (stated, kernel::Proof::Condition {})
            }
            (_, Some(Reason::Hypothesis(values))) => {
                (self.of_clause(&self.lemma.clause).at(values), kernel::Proof::Hypothesis {})
            }
            (_, Some(Reason::Instance { of, values, conditions })) => {
                let (by, general) = self.cite(of)?;
                let Sorted { equation, sorts } = general.at(values);
                let parts = conditions.iter().zip(&equation.conditions).zip(&sorts[1..]);
                let paths = parts.map(|((chain, it), &sort)| self.path(chain, (&it.left, &it.right), sort));
                let reason = kernel::Proof::Instance { by, conditions: paths.collect::<Result<_, _>>()? };
                (Sorted::new(equation.left, equation.right, sorts[0]), reason)
            }
            (_, Some(Reason::Injective(chain))) => (own, kernel::Proof::Injectivity { path: self.whole_path(chain)? }),
            (_, Some(Reason::Reflection(chain))) => {
                let test = chain.first().root().map(|equal| apply(equal, own.equation.terms()));
                let path =
                    self.path(chain, (&test.unwrap_or(plain(chain.first())), chain.last()), proof.program.boolean)?;
                (own, kernel::Proof::Reflection { path })
            }
            (_, Some(Reason::Case) | None) => return Ok(("a fact out of scope".to_owned(), own)),
        };
        Ok(self.add_fact(stated, reason))
    }

    fn add_fact(&mut self, stated: Sorted, proof: kernel::Proof) -> (String, Sorted) {
        let (id, states) = (format!("F{}", self.lines.len() + 1), self.statement(&stated, &[]));
        self.lines.push(Line::Fact { id: id.clone(), states, proof });
        (id, stated)
    }

    /// The id of `source`. What holds of an equality symbol is a lemma, for the kernel to check.
    fn source(&mut self, source: Source) -> String {
        if let Some(id) = self.ids.get(&source) {
            return id.clone();
        }
        let program = &self.proof.program;
        let id = match source {
            Source::Lemma(_) => return "a later lemma".to_owned(),
            Source::Given(place) => {
                let given = &program.givens[place];
                let states = self.statement(&self.of_clause(&given.clause), &given.clause.sorts);
                self.add_axiom(given.name.clone(), states, given.is_theorem)
            }
            Source::Symmetry(equal) => {
                let [left, right] = [[0, 1], [1, 0]].map(|pair| apply(equal, pair.map(|it| [Cell::var(it)])));
                let states = self.statement(&Sorted::new(left, right, program.boolean), &[]);
                self.add_lemma(states, kernel::Proof::Equality { by: Vec::new() })
            }
            Source::Definition(symbol, place) => {
                let (defined, equation) = (program.symbol(symbol), program.symbol(symbol).equations[place].map(plain));
                let mut sorts = vec![0; equation.var_limit() as usize];
                for term in (0..equation.left.len()).map(|offset| equation.left.at(offset)) {
                    let expected = term.root().into_iter().flat_map(|it| &program.symbol(it).arguments);
                    let variables = term.args().zip(expected).filter_map(|(it, &sort)| Some((it.as_var()?, sort)));
                    variables.for_each(|(variable, sort)| sorts[variable as usize] = sort);
                }
                let choice = equation.right.root().filter(|&it| program.symbol(it).role == Role::If);
                let states = self.statement(&Sorted { equation, sorts: vec![defined.result] }, &sorts);
                if defined.role == Role::Equal {
                    let by = choice.into_iter().flat_map(|it| [0, 1].map(|place| Source::Definition(it, place)));
                    let by = by.map(|source| self.source(source)).collect();
                    self.add_lemma(states, kernel::Proof::Equality { by })
                } else {
                    self.add_axiom(format!("{}.{}", program.signature.name(symbol), place + 1), states, false)
                }
            }
        };
        self.ids.insert(source, id.clone());
        id
    }

    fn add_axiom(&mut self, name: String, states: Statement, theorem: bool) -> String {
        let id = format!("A{}", self.axioms.len() + 1);
        self.axioms.push(Axiom { id: id.clone(), name, states, theorem });
        id
    }

    fn whole_path(&mut self, chain: &Chain) -> Result<Path, Stop> {
        self.path(chain, (&plain(chain.first()), &plain(chain.last())), self.sort_among([chain.first()]))
    }

    fn path(&mut self, chain: &Chain, ends: (&Term, &Term), sort: SortId) -> Result<Path, Stop> {
        Ok(Path { from: self.words.subterm(ends.0, sort, 0, &[]), steps: self.steps(chain, ends, sort)? })
    }

    fn steps(&mut self, chain: &Chain, ends: (&Term, &Term), sort: SortId) -> Result<Vec<Step>, Stop> {
        for link in chain.links() {
            self.cite(&link.fact)?;
        }
        let mut steps = Vec::new();
        plain_steps(chain, ends, self.budget, |link, after, at| {
            let by = link.map(|link| (self.local[&link.fact.serial].0.clone(), link.reversed));
            steps.push(self.step(by, after, sort, at));
        })?;
        Ok(steps)
    }

    fn step(&mut self, by: Option<(String, bool)>, after: &Term, sort: SortId, at: usize) -> Step {
        for symbol in after.at(at).symbols() {
            if by.is_none() && self.proof.program.symbol(symbol).role == Role::Equal {
                self.source(Source::Symmetry(symbol));
            }
        }
        step(by, at, self.words.subterm(after, sort, at, &[]))
    }

    /// `variables` gives the sorts of a clause's variables, or is empty.
    fn statement(&mut self, Sorted { equation, sorts }: &Sorted, variables: &[SortId]) -> Statement {
        let mut term = |term: &Term, sort| self.words.subterm(term, sort, 0, variables);
        let (left, right) = (term(&equation.left, sorts[0]), term(&equation.right, sorts[0]));
        let conditions = equation.conditions.iter().zip(&sorts[1..]).map(|(condition, &sort)| Condition {
            left: term(&condition.left, sort),
            right: term(&condition.right, sort),
            equal: condition.equal,
        });
        Statement::Equation { left, right, conditions: conditions.collect() }
    }

    fn of_clause(&self, Clause { equation, sorts }: &Clause) -> Sorted {
        let sorts = equation.terms().step_by(2).map(|left| self.proof.program.sort_of(left, sorts)).collect();
        Sorted { equation: equation.map(plain), sorts }
    }

    /// The sort of terms that are equal. If all are variables it is a guess, which the kernel checks.
    fn sort_among<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> SortId {
        let program = &self.proof.program;
        terms.into_iter().find_map(TermExt::root).map_or(program.boolean, |symbol| program.symbol(symbol).result)
    }
}

impl Sorted {
    fn new(left: TermBuf, right: TermBuf, sort: SortId) -> Self {
        Self { equation: Equation::new(left, right), sorts: vec![sort] }
    }

    fn sides(&self) -> (&Term, &Term) {
        (&self.equation.left, &self.equation.right)
    }

    /// With these values for its first variables.
    fn at(self, values: &[TermBuf]) -> Self {
        let equation = self.equation.map(|term| {
            let mut out = TermBuf::new();
            substitute_in_place(term, &mut out, |variable, out| {
                out.extend(values.get(variable as usize).map_or(vec![Cell::var(variable)], |value| plain(value)));
            });
            out
        });
        Self { equation, ..self }
    }
}

#[cfg(test)]
mod tests;
