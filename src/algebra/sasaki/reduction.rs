//! Algorithm A: a system with finitely many zeros is reduced to a polynomial Q(z) in its last variable, and one
//! Q(x, z) for each other variable x.
//!
//! Those may have zeros that the system lacks. So each irreducible factor of Q(z) is put back into the system, which
//! gives reduced systems whose zeros together are exactly the input's.

use super::{Devices, Infinite, Sasaki};
use crate::algebra::factor::Factorial;
use crate::algebra::groebner::{BlockBasis, Early, Elimination, Engine, Groebner, Observer, groebner, normal_form};
use crate::algebra::poly::{Over, Poly, Style};
use crate::run::Stop;

/// One elimination.
pub(crate) struct Stage<E> {
    /// It keeps this variable and the last.
    pub variable: usize,
    /// The stripped variable that it sets to 0, if it recovers lost zeros.
    pub case: Option<usize>,
    /// Of the least positive degree in `variable`; 1 if no zero is left.
    pub eliminant: Poly<E>,
    pub run: BlockBasis<E>,
}

pub(crate) struct Reduction<E> {
    pub stages: Vec<Stage<E>>,
    /// The factors of an eliminant that belong to no zero.
    pub extraneous: Vec<Poly<E>>,
    /// Reduced lex bases with no zero in common. Each starts with an irreducible polynomial in the last variable.
    /// They do not depend on the devices.
    pub systems: Vec<Vec<Poly<E>>>,
    pub is_probabilistic: bool,
}

impl<D: Groebner + Factorial> Sasaki<'_, D> {
    /// The ring is in lex, and has a variable.
    pub fn reduce(
        &self,
        system: &[Over<D>],
        observer: &mut Observer<D::Element>,
    ) -> Result<Result<Reduction<D::Element>, Infinite>, Stop> {
        let mut found =
            Reduction { stages: Vec::new(), extraneous: Vec::new(), systems: Vec::new(), is_probabilistic: false };
        if let Err(infinite) = self.count_zeros(system, self.ring.variables(), &mut found.is_probabilistic)? {
            return Ok(Err(infinite));
        }
        let last = self.ring.variables() - 1;
        for variable in (0..=last).rev() {
            // Once F4 has beaten the devices, the like eliminations that follow are left to it.
            let is_beaten = found.stages.iter().any(|stage| stage.run.pairs.is_none());
            let devices = if is_beaten { Devices::default() } else { self.devices };
            found.stages.push(self.stage(system, variable, devices, observer)?);
        }
        let mut stripped: Vec<_> = found.stages.iter().flat_map(|stage| stage.run.stripped.clone()).collect();
        stripped.sort_unstable();
        stripped.dedup();
        for variable in stripped {
            let case = [system, &[self.ring.variable(variable)]].concat();
            let stage = self.stage(&case, last, Devices::default(), &mut Observer::none())?;
            found.stages.push(Stage { case: Some(variable), ..stage });
        }
        found.is_probabilistic |= found.stages.iter().any(|stage| stage.run.is_probabilistic);
        self.split(system, &mut found)?;
        Ok(Ok(found))
    }

    fn stage(
        &self,
        system: &[Over<D>],
        variable: usize,
        devices: Devices,
        observer: &mut Observer<D::Element>,
    ) -> Result<Stage<D::Element>, Stop> {
        let last = self.ring.variables() - 1;
        let kept = [variable].into_iter().chain((variable != last).then_some(last));
        let early = if devices.early { Early::AtEliminantIn(variable) } else { Early::Never };
        let elimination = Elimination { style: Style::Lex, early, ..devices.keeping(kept, 0..=last) };
        let run = self.eliminants(&elimination, system, observer)?;
        let involving = run.polynomials.iter().filter(|f| f.degree_in(variable) > 0);
        let least = involving.min_by_key(|f| f.degree_in(variable));
        Ok(Stage { variable, case: None, eliminant: least.cloned().unwrap_or_else(|| self.ring.one()), run })
    }

    /// Makes a reduced system of each factor of the eliminants in the last variable.
    fn split(&self, system: &[Over<D>], found: &mut Reduction<D::Element>) -> Result<(), Stop> {
        let (ring, budget) = (self.ring, self.budget);
        let (main, cases) = found.stages.split_at(ring.variables());
        let mut factors: Vec<(Over<D>, bool)> = Vec::new();
        for stage in cases.iter().chain(&main[..1]) {
            for (factor, _) in self.factors(&stage.eliminant)? {
                let factor = ring.monic(&factor, budget)?;
                if factors.iter().all(|(known, _)| *known != factor) {
                    factors.push((factor, stage.case.is_some()));
                }
            }
        }
        factors.sort_by_key(|(factor, _)| factor.total_degree());
        let is_solved =
            |stage: &Stage<D::Element>| stage.eliminant.terms[0].0 == ring.variable(stage.variable).terms[0].0;
        // Then each root of Q(z) belongs to a zero, and there is only one candidate for it.
        let is_exact = !main[0].run.is_truncated && main[1..].iter().all(is_solved);
        for (factor, is_apart) in factors {
            let mut reduced = vec![factor.clone()];
            // The eliminants may fail where a stripped variable is 0.
            for stage in main[1..].iter().filter(|_| !is_apart) {
                reduced.push(normal_form(ring, &stage.eliminant, &reduced[..1], budget)?);
            }
            if is_apart || !is_exact {
                let input = [&reduced, system].concat();
                let basis = groebner(ring, &input, Engine::Auto, self.options, &mut Observer::none(), budget)?;
                found.is_probabilistic |= basis.is_probabilistic;
                reduced = basis.polynomials;
            }
            if reduced == [ring.one()] { found.extraneous.push(factor) } else { found.systems.push(reduced) }
        }
        Ok(())
    }
}
