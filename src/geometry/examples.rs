//! The search for figures that are good to look at: small numbers, and points that are well apart.

use num_traits::ToPrimitive;

use super::coordinates::Coordinates;
use super::figure::Id;
use super::instance::{Instance, instances};
use super::plane::Vector;
use super::problem::{Polynomial, Problem};
use super::translate::Role;
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

pub(crate) type Spot = [f64; 2];

/// Points that are closer than this, in a figure of size 1, are taken to be one.
pub(super) const SAME: f64 = 1e-7;
/// A search stops early once it has done this much work for each try that it was given.
const WORK_PER_TRY: u64 = 1_000_000;

pub(super) fn distance(a: Spot, b: Spot) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Twice the signed area.
pub(super) fn spread(a: Spot, b: Spot, c: Spot) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// How long to look. The search goes on past `least` tries, up to `most`, only while it has found nothing of merit.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub least: u64,
    pub most: u64,
}

/// The solutions for the choice of parameters with the most merit. One that has none is better than nothing.
pub(crate) fn best_choice(
    problem: &Problem,
    conclusions: &[Polynomial],
    roles: &[Option<(Id, Role)>],
    effort: Effort,
    budget: &Budget,
    merit: &dyn Fn(&[Instance]) -> Option<f64>,
) -> Result<Vec<Instance>, Stop> {
    let (mut random, mut best, start) = (Random::new(1), (f64::NEG_INFINITY, Vec::new()), budget.work());
    for attempt in 0..effort.most {
        let tries = if best.0 > 0.0 { effort.least } else { effort.most };
        if attempt >= tries || (!best.1.is_empty() && budget.work() - start > tries * WORK_PER_TRY) {
            break;
        }
        // Small numbers read best, but later tries must be able to leave any special position.
        let (reach, mut coordinates) = (8 + attempt as i64 / 20, 0);
        let mut number = |parameter: usize| {
            let mut between = |low: i64, high: i64| low + random.below((high - low + 1) as u64) as i64;
            match roles.get(parameter).copied().flatten().map(|own| own.1) {
                Some(Role::Coordinate) => {
                    coordinates += 1;
                    (between(if coordinates <= 3 && attempt % 8 < 7 { 1 } else { -reach / 2 }, reach), 1)
                }
                Some(Role::Fraction) => (between(-reach / 2, 2 * reach), reach + 2),
                Some(Role::Turn) => (between(-reach, reach), between(1, reach / 2)),
                _ => (between(-reach, reach) * reach.pow(attempt as u32 % 3), 1),
            }
        };
        let found = instances(problem, conclusions, budget, &mut number)?;
        if let Some(own) = merit(&found).filter(|&own| own > best.0) {
            best = (own, found);
        }
    }
    Ok(best.1)
}

impl Coordinates<'_> {
    pub fn best_choice(
        &self,
        effort: Effort,
        merit: &dyn Fn(&[Instance]) -> Option<f64>,
    ) -> Result<Vec<Instance>, Stop> {
        best_choice(&self.problem, &self.conclusions, &self.roles, effort, self.plane.budget, merit)
    }

    fn decimal(&self, vector: &Vector, decimals: &[f64]) -> Spot {
        vector.each_ref().map(|f| {
            let term = |(monomial, value): &(crate::algebra::poly::Monomial, crate::algebra::number::Rational)| {
                let powers = monomial.0.iter().zip(&self.places).map(|(&own, &place)| decimals[place].powi(own as i32));
                value.to_f64().unwrap_or(f64::NAN) * powers.product::<f64>()
            };
            f.terms.iter().map(term).sum()
        })
    }

    /// Where a point is, a line starts, or a circle has its centre.
    pub fn spot(&self, item: Id, decimals: &[f64]) -> Spot {
        self.decimal(&self.plane.positions[item], decimals)
    }

    /// The direction of a line, or a radius of a circle.
    pub(super) fn heading(&self, curve: Id, decimals: &[f64]) -> Spot {
        self.decimal(&self.plane.directions[curve], decimals)
    }

    /// How clear the figure is. It is positive exactly if the figure is real.
    pub fn clarity(&self, instance: &Instance) -> f64 {
        let Some(decimals) = &instance.decimals else { return 0.0 };
        let spots = |ids: Vec<Id>| ids.into_iter().map(|id| self.spot(id, decimals)).collect::<Vec<Spot>>();
        let (points, free) = (spots(self.figure.named_points()), spots(self.figure.free_points()));
        let gaps =
            points.iter().enumerate().flat_map(|(place, &a)| points[..place].iter().map(move |&b| distance(a, b)));
        let gaps: Vec<f64> = gaps.collect();
        let size = gaps.iter().fold(SAME, |size, &gap| gap.max(size));
        let crowding: f64 = gaps.iter().map(|gap| if gap / size < SAME { 1e5 } else { (size / gap).powi(3) }).sum();
        let mut speciality = 1.0;
        for triple in super::coordinates::choices(&free[..free.len().min(5)], 3) {
            let mut sides = [0, 1, 2].map(|own| distance(triple[own], triple[(own + 1) % 3]));
            sides.sort_by(f64::total_cmp);
            let [short, middle, long] = sides.map(|side| side / sides[2].max(SAME));
            let height = spread(triple[0], triple[1], triple[2]).abs() / sides[2].max(SAME).powi(2);
            // A triangle that looks flat, isosceles or right suggests what is not assumed.
            let margins =
                [height / 4.0, middle - short, long - middle, (short * short + middle * middle - 1.0).abs() / 2.0];
            speciality += margins.iter().map(|margin| (0.06 / margin.max(1e-3)).powi(2).max(1.0) - 1.0).sum::<f64>();
        }
        1.0 / ((1.0 + crowding) * speciality)
    }

    /// The clearest figure of those that `is_wanted` accepts. It is real if a real one was found.
    pub fn example(&self, effort: Effort, is_wanted: &dyn Fn(&Instance) -> bool) -> Result<Option<Instance>, Stop> {
        let clearest = |all: &[Instance]| {
            let rated = all.iter().filter(|own| is_wanted(own)).map(|own| (self.clarity(own), own));
            rated.reduce(|best, own| if own.0 > best.0 { own } else { best }).map(|best| (best.0, best.1.clone()))
        };
        Ok(clearest(&self.best_choice(effort, &|all| clearest(all).map(|best| best.0))?).map(|best| best.1))
    }
}
