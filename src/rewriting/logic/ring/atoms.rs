//! The atoms that generate a ring, their ordering, and the way from formulas to polynomials and back.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::polynomial::{Atom, Monomial, Polynomial};
use crate::rewriting::logic::{Clausal, Clause, Logical, View, atom_places, view};
use crate::rewriting::saturate::{Family, GroundOrder};
use crate::rewriting::term::{Cell, Sym, Term, TermBuf, TermExt, close, open, substitute_in_place};
use crate::run::{Budget, Stop, deep};

const LARGEST_ATOM: usize = 2000;

pub(crate) struct Ring {
    atoms: IndexSet<TermBuf, FxBuildHasher>,
    /// None if there are no variables and no equations. The atoms are then ordered by their numbers, which
    /// make new symbols the greatest, and then the first in the alphabet.
    order: Option<GroundOrder>,
}

impl Ring {
    /// The symbols from `first_new` on are Skolem functions and names.
    pub fn new(clausal: &Clausal, first_new: usize) -> Self {
        let mut first_seen = IndexSet::<&Term>::new();
        for given in &clausal.clauses {
            first_seen.extend(atom_places(&given.clause.0).into_iter().map(|at| given.clause.0.at(at)));
        }
        let is_propositional = first_seen.iter().all(|atom| atom.is_ground() && Logical::of(atom[0]).is_none());
        // Names are the least predicates, so a proof deals with the things that they name first.
        let mut ascending: Vec<usize> = (0..clausal.signature.len()).collect();
        ascending.sort_by_key(|&index| (clausal.signature.arity(Sym::new(index)), index < first_new, !index));
        let mut ranks = vec![0; ascending.len()];
        (0..).zip(ascending).for_each(|(rank, index)| ranks[index] = rank);
        let order = GroundOrder { family: Family::Kbo(Vec::new()), ranks, least: Sym::new(0) };
        let name = |symbol: Sym| (symbol.index() < first_new, clausal.signature.name(symbol));
        if is_propositional {
            first_seen.sort_by_cached_key(|atom| atom.symbols().map(name).collect::<Vec<_>>());
        }
        let atoms = first_seen.into_iter().rev().map(<[Cell]>::to_vec).collect();
        Self { atoms, order: (!is_propositional).then_some(order) }
    }

    pub fn is_propositional(&self) -> bool {
        self.order.is_none()
    }

    pub fn atom(&self, atom: Atom) -> &Term {
        &self.atoms[atom as usize]
    }

    pub fn number(&self, atom: &Term) -> Option<Atom> {
        self.atoms.get_index_of(atom).map(|index| index as Atom)
    }

    fn intern(&mut self, atom: TermBuf) -> Atom {
        self.atoms.insert_full(atom).0 as Atom
    }

    /// The predicates decide first, and equality is the least.
    pub(super) fn is_greater(&self, one: Atom, other: Atom) -> bool {
        let Some(order) = &self.order else { return one > other };
        let (one, other) = (self.atom(one), self.atom(other));
        match one[0].head() == other[0].head() {
            true => order.always_greater(one, other),
            false => order.ranks.get(one[0].head() as usize) > order.ranks.get(other[0].head() as usize),
        }
    }

    /// The same for monomials, as sets of atoms.
    pub(super) fn is_above(&self, one: &Monomial, other: &Monomial) -> bool {
        let is_covered = |low: Atom| one.atoms().any(|high| !other.has(high) && self.is_greater(high, low));
        match self.order {
            None => one > other,
            Some(_) => one != other && other.atoms().all(|low| one.has(low) || is_covered(low)),
        }
    }

    /// The monomials that no other is above: the left side of the polynomial as a rule.
    pub fn heads(&self, polynomial: &Polynomial) -> Vec<Monomial> {
        let mut heads: Vec<Monomial> = Vec::new();
        for monomial in polynomial.monomials() {
            if !heads.iter().any(|head| self.is_above(head, monomial)) {
                heads.retain(|head| !self.is_above(monomial, head));
                heads.push(monomial.clone());
            }
        }
        heads
    }

    /// The polynomial that is 1 where `formula`, which has no quantifier, is true. Each compound part of the formula
    /// is `observed` with its own, from the inside out.
    pub fn translate(
        &mut self,
        formula: &Term,
        observed: &mut dyn FnMut(&Term, &Polynomial),
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let mut part = |part: &Term| deep(|| self.translate(part, observed, budget));
        let polynomial = match view(formula) {
            View::Truth(truth) => return Ok(if truth { Polynomial::one() } else { Polynomial::default() }),
            View::Atom(_) | View::Quantified(..) => return Ok(Polynomial::atom(self.intern(formula.to_vec()))),
            View::Not(negated) => part(negated)?.negated(),
            View::Binary(connective, left, right) => match (connective, part(left)?, part(right)?) {
                (Logical::And, p, q) => p.times(&q, budget)?,
                (Logical::Or, p, q) => p.negated().times(&q.negated(), budget)?.negated(),
                (Logical::Implies, p, q) => p.times(&q.negated(), budget)?.negated(),
                (Logical::Iff, p, q) => p.plus(&q).negated(),
                (_, p, q) => p.plus(&q),
            },
        };
        budget.spend(20 + 3 * polynomial.size())?;
        observed(formula, &polynomial);
        Ok(polynomial)
    }

    /// The polynomial that is 0 where the clause is true.
    pub fn falsity(&mut self, clause: &Clause, budget: &Budget) -> Result<Polynomial, Stop> {
        clause.literals().try_fold(Polynomial::one(), |product, literal| {
            product.times(&self.translate(literal.0, &mut |_, _| (), budget)?.negated(), budget)
        })
    }

    /// The polynomial as a formula: a `xor` of `and`s.
    pub fn formula(&self, polynomial: &Polynomial) -> TermBuf {
        let product = |monomial: &Monomial| chain(Logical::And, monomial.atoms().map(|it| self.atom(it).to_vec()));
        chain(Logical::Xor, polynomial.monomials().iter().map(product))
    }

    /// `values` has one for each variable.
    pub(super) fn instance(
        &mut self,
        polynomial: &Polynomial,
        values: &[TermBuf],
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        if values.is_empty() {
            return Ok(polynomial.clone());
        }
        self.change(polynomial, budget, &mut |atom| {
            let mut instance = TermBuf::new();
            substitute_in_place(atom, &mut instance, |variable, out| out.extend(&values[variable as usize]));
            instance
        })
    }

    /// Calls `changed` once for each atom, from the last number to the first.
    pub(super) fn change(
        &mut self,
        polynomial: &Polynomial,
        budget: &Budget,
        changed: &mut dyn FnMut(&Term) -> TermBuf,
    ) -> Result<Polynomial, Stop> {
        let mut images = Vec::new();
        for atom in polynomial.atoms().atoms() {
            let image = changed(self.atom(atom));
            budget.spend(20 + 2 * image.len())?;
            if image.len() > LARGEST_ATOM.max(self.atom(atom).len()) {
                return Err(Stop::Size);
            }
            images.push((atom, self.intern(image)));
        }
        budget.spend(6 * polynomial.size())?;
        let image = |atom: Atom| images[images.partition_point(|pair| pair.0 > atom)].1;
        Ok(polynomial.monomials().iter().map(|monomial| monomial.atoms().map(image).collect::<Monomial>()).collect())
    }
}

/// The operands under `and` or `xor`.
fn chain(connective: Logical, operands: impl ExactSizeIterator<Item = TermBuf>) -> TermBuf {
    let (mut cells, count) = (TermBuf::new(), operands.len());
    if count == 0 {
        return if connective == Logical::And { Logical::True } else { Logical::False }.apply(&[]);
    }
    let mut opened: Vec<usize> = (1..count).map(|_| open(&mut cells, connective.symbol())).collect();
    for (number, operand) in operands.enumerate() {
        cells.extend(operand);
        opened.pop_if(|_| number > 0).inspect(|&start| close(&mut cells, start));
    }
    cells
}
