//! Lazard's triangular sets of finitely many zeros, from a lex basis (Kapur and Lakshman, "Elimination methods", 3.5).
//!
//! Above a zero of the lower variables, the first element of the basis whose initial does not vanish there has exactly
//! the right roots (Gianni, Kalkbrener). Initials are inverted by dynamic evaluation: Euclid's algorithm runs as if the
//! set defined a field, and splits it on meeting a zero divisor. The sets are monic and reduced, and share no zero.

use crate::algebra::number::Domain;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop, deep};

pub(crate) enum Step<'a, E> {
    /// Inverting `value` showed that a member of the set has the same zeros as these factors.
    Split { value: &'a Poly<E>, member: &'a Poly<E>, factors: &'a [Poly<E>] },
    /// The initial of this element of the basis is 0 on the set.
    Skipped { element: usize, set: &'a [Poly<E>] },
    /// The element times the inverse of its initial joins the set.
    Joined { element: usize, set: &'a [Poly<E>], inverse: &'a Poly<E>, member: &'a Poly<E> },
    /// An inequation fails on the whole set.
    Excluded { value: &'a Poly<E>, set: &'a [Poly<E>] },
}

type Set<D> = Vec<Over<D>>;

enum Halt<E> {
    Stop(Stop),
    /// The member at this level has the zeros of these factors, which share none.
    Split(usize, Vec<Poly<E>>),
}

impl<E> From<Stop> for Halt<E> {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

type Attempt<T, D> = Result<T, Halt<<D as Domain>::Element>>;
type Observer<'a, D> = dyn FnMut(Step<'_, <D as Domain>::Element>) -> Result<(), Stop> + 'a;

/// The ring is in lex order, over a field.
pub(crate) struct Lazard<'a, D> {
    pub ring: &'a Ring<D>,
    pub budget: &'a Budget,
}

impl<D: Domain> Lazard<'_, D> {
    /// The basis is reduced and ascending, and has finitely many zeros.
    pub fn sets(
        &self,
        basis: &[Over<D>],
        nonzero: &[Over<D>],
        observer: &mut Observer<D>,
    ) -> Result<Vec<Set<D>>, Stop> {
        let mut pending = if basis.iter().any(Poly::is_constant) { Vec::new() } else { vec![(Vec::new(), 0)] };
        let mut found = Vec::new();
        // A set meets each element of the basis in turn, and then each inequation.
        while let Some((mut set, next)) = pending.pop() {
            let value = match basis.get(next).and_then(Poly::main_variable) {
                Some(main) if set.last().and_then(Poly::main_variable) == Some(main) => {
                    pending.push((set, next + 1));
                    continue;
                }
                Some(main) => basis[next].initial(main),
                None if next < basis.len() + nonzero.len() => nonzero[next - basis.len()].clone(),
                None => {
                    found.push(set);
                    continue;
                }
            };
            match self.inverse(&value, &set) {
                Err(Halt::Stop(stop)) => return Err(stop),
                Err(Halt::Split(level, factors)) => {
                    observer(Step::Split { value: &value, member: &set[level], factors: &factors })?;
                    for factor in factors.into_iter().rev() {
                        let mut part = [&set[..level], &[factor]].concat();
                        for member in &set[level + 1..] {
                            part.push(self.reduced(member, &part)?);
                        }
                        pending.push((part, next));
                    }
                    continue;
                }
                Ok(None) if next >= basis.len() => {
                    observer(Step::Excluded { value: &value, set: &set })?;
                    continue;
                }
                Ok(None) => observer(Step::Skipped { element: next, set: &set })?,
                Ok(Some(inverse)) if next < basis.len() => {
                    let member = self.product(&basis[next], &inverse, &set)?;
                    observer(Step::Joined { element: next, set: &set, inverse: &inverse, member: &member })?;
                    set.push(member);
                }
                Ok(Some(_)) => {}
            }
            pending.push((set, next + 1));
        }
        Ok(found)
    }

    fn reduced(&self, f: &Over<D>, set: &[Over<D>]) -> Result<Over<D>, Stop> {
        let mut rest = f.clone();
        for member in set.iter().rev() {
            if let Some(main) = member.main_variable().filter(|&own| rest.degree_in(own) >= member.degree_in(own)) {
                rest = self.ring.pseudo_divide(&rest, member, main, self.budget)?.remainder;
            }
        }
        Ok(rest)
    }

    fn product(&self, f: &Over<D>, g: &Over<D>, set: &[Over<D>]) -> Result<Over<D>, Stop> {
        self.reduced(&self.ring.mul(f, g, self.budget)?, set)
    }

    /// None if `f` is 0 modulo the set, which has all its variables.
    fn inverse(&self, f: &Over<D>, set: &[Over<D>]) -> Attempt<Option<Over<D>>, D> {
        let (ring, budget, f) = (self.ring, self.budget, self.reduced(f, set)?);
        let Some(main) = f.main_variable() else { return Ok(ring.divide_exactly(&ring.one(), &f, budget)?) };
        let level = ring.variables() - 1 - main;
        let (below, mut rest) = (&set[..level], set[level].clone());
        let (common, cofactor) = deep(|| self.gcd(&rest, &f, main, below))?;
        if common.is_constant() {
            return Ok(Some(cofactor));
        }
        let mut shared = common.clone();
        while !shared.is_constant() {
            rest = self.reduced(&ring.pseudo_divide(&rest, &shared, main, budget)?.quotient, below)?;
            shared = self.gcd(&common, &rest, main, below)?.0;
        }
        Err(Halt::Split(level, [common, rest].into_iter().filter(|own| !own.is_constant()).collect()))
    }

    /// The monic gcd of the monic `f` and the reduced `g`, and what `g` is multiplied by to give it modulo `f`.
    fn gcd(&self, f: &Over<D>, g: &Over<D>, main: usize, below: &[Over<D>]) -> Attempt<(Over<D>, Over<D>), D> {
        let (ring, budget) = (self.ring, self.budget);
        let (mut upper, mut lower) = ((f.clone(), Poly::zero()), (g.clone(), ring.one()));
        while let Some(inverse) = self.inverse(&lower.0.initial(main), below)? {
            let monic = (self.product(&lower.0, &inverse, below)?, self.product(&lower.1, &inverse, below)?);
            let division = ring.pseudo_divide(&upper.0, &monic.0, main, budget)?;
            let multiple = self.product(&self.reduced(&division.quotient, below)?, &monic.1, below)?;
            lower = (self.reduced(&division.remainder, below)?, ring.sub(&upper.1, &multiple, budget)?);
            upper = monic;
        }
        Ok(upper)
    }
}
