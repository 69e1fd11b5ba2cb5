//! The conditions of a theorem, without those that follow from the others.
//!
//! On a component a condition is a quotient of polynomials in the parameters. It is needless if each factor of its
//! numerator is in that of an earlier condition, or has no real zero.

use num_traits::Signed;

use super::component::Component;
use super::coordinates::Coordinates;
use super::figure::{Kind, Relation};
use super::problem::Polynomial;
use super::settle::Settled;
use super::translate::{Condition, Need, Role};
use crate::run::Stop;

/// The most work for the factors of one condition. One that needs more is simply kept.
const FACTORING_WORK: u64 = 1_500_000;

#[derive(Clone, PartialEq)]
pub(super) enum Factor {
    Polynomial(Polynomial),
    /// This parameter of a circle is infinite, which is the half turn.
    HalfTurn(usize),
}

/// Where a polynomial in the coordinates vanishes on a component.
#[derive(Clone)]
pub(super) struct Zeros {
    /// Wherever it vanishes, one of them does.
    pub factors: Vec<Factor>,
    /// Wherever one of the factors vanishes, it or one of these does. None if that is not known.
    poles: Option<Vec<Factor>>,
}

/// Whether it is a sum of squares with a constant term.
pub(super) fn is_positive(f: &Polynomial) -> bool {
    let is_square = f.terms.iter().all(|(own, value)| value.is_positive() && own.0.iter().all(|it| it % 2 == 0));
    is_square && f.terms.last().is_some_and(|term| term.0.is_one())
}

impl Coordinates<'_> {
    /// None if it vanishes everywhere.
    pub(super) fn zeros(&self, f: &Polynomial, component: &Component) -> Result<Option<Zeros>, Stop> {
        let field = component.field(&self.problem, self.plane.budget);
        let (numerator, powers) = field.evaluate(f, &component.values)?;
        if numerator.is_zero() {
            return Ok(None);
        }
        let real = |f: &Polynomial| {
            let factors = field.vanishing_factors(f)?.into_iter().filter(|own| !is_positive(own));
            Ok::<_, Stop>(factors.map(Factor::Polynomial).collect::<Vec<_>>())
        };
        let is_rational = |f: &Polynomial| f.main_variable().is_none_or(|own| own >= self.problem.first_parameter);
        let is_rational = is_rational(&numerator) && powers.iter().all(|power| is_rational(power.0));
        let (mut factors, mut poles) = (real(&numerator)?, Vec::new());
        for (denominator, _) in powers.iter().filter(|_| is_rational) {
            poles.extend(real(denominator)?);
        }
        for turn in self.problem.parameters().filter(|&own| matches!(self.roles[own], Some((_, Role::Turn)))) {
            let below: u32 = powers.iter().map(|(base, times)| base.degree_in(turn) * times).sum();
            let in_roots = component.chain.iter().any(|member| member.degree_in(turn) > 0);
            if numerator.degree_in(turn) < below || (!is_rational && in_roots) {
                factors.push(Factor::HalfTurn(turn));
            } else if numerator.degree_in(turn) > below {
                poles.push(Factor::HalfTurn(turn));
            }
        }
        Ok(Some(Zeros { factors, poles: is_rational.then_some(poles) }))
    }

    fn quick_zeros(&self, f: &Polynomial, component: &Component) -> Result<Option<Zeros>, Stop> {
        Ok(self.plane.budget.within(FACTORING_WORK, || self.zeros(f, component))?.flatten())
    }
}

/// The factors of the conditions on one component. Where one vanishes, the figure is degenerate.
pub(super) fn degenerate_factors(
    coordinates: &Coordinates<'_>,
    component: &Component,
) -> Result<Vec<Polynomial>, Stop> {
    let mut known = Known { coordinates, component, factors: Vec::new(), seen: Vec::new() };
    coordinates.conditions.iter().try_for_each(|condition| known.learn(condition))?;
    let polynomial = |factor| if let Factor::Polynomial(f) = factor { Some(f) } else { None };
    Ok(known.factors.into_iter().filter_map(polynomial).collect())
}

/// What does not vanish on a component, by the conditions that are kept.
struct Known<'a> {
    coordinates: &'a Coordinates<'a>,
    component: &'a Component,
    factors: Vec<Factor>,
    seen: Vec<(&'a Polynomial, Option<Zeros>)>,
}

impl<'a> Known<'a> {
    fn zeros(&mut self, f: &'a Polynomial) -> Result<Option<Zeros>, Stop> {
        if let Some((_, zeros)) = self.seen.iter().find(|own| own.0 == f) {
            return Ok(zeros.clone());
        }
        let zeros = self.coordinates.quick_zeros(f, self.component)?;
        self.seen.push((f, zeros.clone()));
        Ok(zeros)
    }

    fn has_all(&self, factors: &[Factor]) -> bool {
        factors.iter().all(|factor| self.factors.contains(factor))
    }

    fn covers(&mut self, condition: &'a Condition<Polynomial>) -> Result<bool, Stop> {
        for f in condition.polynomial.iter().chain(&condition.parts) {
            if self.zeros(f)?.is_some_and(|zeros| self.has_all(&zeros.factors)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn learn(&mut self, condition: &'a Condition<Polynomial>) -> Result<(), Stop> {
        for f in condition.implied.iter().chain(&condition.polynomial) {
            if let Some(Zeros { factors, poles: Some(poles) }) = self.zeros(f)?
                && self.has_all(&poles)
            {
                self.factors.extend(factors);
            }
        }
        Ok(())
    }
}

impl Settled<'_> {
    /// In words, for real points.
    pub fn conditions(&self, goal: &Relation) -> Result<Vec<String>, Stop> {
        let Self { coordinates, solved, .. } = self;
        let items = &coordinates.figure.items;
        let failed: Vec<&Polynomial> = solved.needed.iter().map(|&own| &coordinates.problem.nonzero[own]).collect();
        let has_failed = |own: &Condition<Polynomial>| own.polynomial.as_ref().is_some_and(|f| failed.contains(&f));
        let assumptions = (0..items.len()).filter(|&id| matches!(items[id].kind, Kind::Assume(_)));
        let excluding = coordinates.conditions.iter().filter(|own| has_failed(own) && own.need != Need::Assumed);
        let wanted = goal.points().into_iter().chain(assumptions).chain(excluding.map(|own| own.item));
        let matters = coordinates.figure.ancestry(wanted);
        let is_relevant = |own: &&Condition<Polynomial>| match own.need {
            Need::Assumed => true,
            Need::Meaningful => has_failed(own),
            _ => matters.get(own.item).is_none_or(|&it| it),
        };
        let relevant: Vec<_> = coordinates.conditions.iter().filter(is_relevant).collect();
        let start = |component| Known { coordinates, component, factors: Vec::new(), seen: Vec::new() };
        let mut known: Vec<Known<'_>> = solved.components.iter().map(start).collect();
        let mut occurring = Vec::new();
        for f in relevant.iter().filter_map(|own| own.polynomial.as_ref()) {
            occurring.extend(known[0].zeros(f)?.into_iter().flat_map(|zeros| zeros.factors));
        }
        let mut ordered: Vec<_> = relevant.iter().copied().filter(|own| own.need == Need::Assumed).collect();
        for triangle in &coordinates.triangles {
            let mut factors = triangle.polynomial.as_ref().map_or(Ok(None), |f| known[0].zeros(f))?;
            for own in &mut known[1..] {
                factors = factors.and(triangle.polynomial.as_ref().map_or(Ok(None), |f| own.zeros(f))?);
            }
            ordered.extend(factors.filter(|it| it.factors.iter().all(|own| occurring.contains(own))).map(|_| triangle));
        }
        ordered.extend(relevant.iter().filter(|own| own.need != Need::Assumed));
        let mut kept: Vec<&Condition<Polynomial>> = Vec::new();
        for condition in ordered {
            let mut is_needless = !has_failed(condition) && condition.need != Need::Assumed;
            for own in &mut known {
                is_needless = is_needless && own.covers(condition)?;
            }
            if !is_needless && kept.iter().all(|own| own.words != condition.words) {
                kept.push(condition);
            }
            known.iter_mut().try_for_each(|own| own.learn(condition))?;
        }
        let is_implied = |f: &Polynomial| kept.iter().any(|other| other.implied.contains(f));
        let is_said = |own: &&&Condition<Polynomial>| {
            own.need != Need::Assumed && !own.polynomial.as_ref().is_some_and(is_implied)
        };
        Ok(kept.iter().filter(is_said).map(|own| own.words.holds.clone()).collect())
    }
}
