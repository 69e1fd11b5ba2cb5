//! Chooses the coordinates of a figure, and finds what is wrong with it if it cannot be built.

use super::component::Component;
use super::conditions::{degenerate_factors, is_positive};
use super::coordinates::Coordinates;
use super::figure::{Figure, Id, Item, Kind, Predicate, Relation};
use super::instance::random_start;
use super::problem::Polynomial;
use super::solve::{Solved, Solver};
use super::translate::{Draft, Manner, Need};
use crate::run::{Budget, Stop};

/// Why a figure cannot be built. The item is past the last if the fault is in the goal.
pub(crate) struct Flaw {
    pub item: Id,
    pub message: String,
    pub hint: &'static str,
}

pub(crate) struct Settled<'a> {
    pub coordinates: Coordinates<'a>,
    pub solved: Solved,
    pub set_aside: Vec<SetAside>,
}

/// Where the polynomial vanishes an assumption holds, but in a way that is left out.
pub(crate) struct SetAside {
    pub polynomial: Polynomial,
    pub relation: Option<Relation>,
    pub is_degenerate: bool,
}

pub(crate) type Settling<'a> = Result<Result<Settled<'a>, Flaw>, Stop>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    General,
    /// For one random choice of the parameters, which is quick.
    Instance(u64),
}

pub(crate) fn settle<'a>(
    figure: &'a Figure,
    goal: Option<&Relation>,
    depth: Depth,
    budget: &'a Budget,
) -> Settling<'a> {
    let keeps_axes = figure.items.iter().flat_map(Item::relations).chain(goal).any(Relation::has_coordinates);
    let covers_circles = figure.items.iter().any(|item| matches!(item.kind, Kind::Assume(_)));
    let mut manner = Manner { is_careful: false, covers_circles, keeps_axes, allows_flat: !covers_circles };
    loop {
        let settled = match attempt(figure, goal, depth, manner, budget)? {
            Some(Ok(settled)) => settled,
            Some(Err(_)) if !manner.allows_flat => {
                manner.allows_flat = true;
                continue;
            }
            Some(Err(flaw)) => return Ok(Err(flaw)),
            None => {
                manner.is_careful = true;
                continue;
            }
        };
        return Ok(settled.unmet_requirement()?.map_or(Ok(settled), Err));
    }
}

/// None if the short equations will not do.
fn attempt<'a>(
    figure: &'a Figure,
    goal: Option<&Relation>,
    depth: Depth,
    manner: Manner,
    budget: &'a Budget,
) -> Result<Option<Result<Settled<'a>, Flaw>>, Stop> {
    let (mut fixed, mut set_aside) = (Vec::new(), Vec::new());
    let assumptions = (0..figure.items.len()).filter(|&id| matches!(figure.items[id].kind, Kind::Assume(_)));
    for id in assumptions {
        let mut next = 0;
        loop {
            let mut coordinates = Coordinates::new(Draft::new(figure, id + 1, manner, budget)?, None, &fixed)?;
            let first = coordinates.meanings.partition_point(|own| own.0 < id) + next;
            let Some(f) = coordinates.problem.equations.split_off(first).into_iter().next() else { break };
            let solved = Solver::new(&coordinates.problem, budget).solve()?;
            let settled = match Settled::checked(coordinates, solved) {
                Some(Ok(settled)) => settled,
                other => return Ok(other),
            };
            let (parameter, others) = settled.to_fix(&f)?;
            let own = |place: usize| settled.coordinates.places.iter().position(|&other| other == place);
            fixed.splice(0..0, parameter.and_then(own));
            set_aside.extend(others.into_iter().map(|f| (f, settled.coordinates.places.clone())));
            next += 1;
        }
    }
    let coordinates = Coordinates::new(Draft::new(figure, figure.items.len(), manner, budget)?, goal, &fixed)?;
    let (problem, solver) = (&coordinates.problem, Solver::new(&coordinates.problem, budget));
    let solved = match depth {
        Depth::General => solver.solve()?,
        Depth::Instance(seed) => solver.solve_from(random_start(problem, seed, budget)?)?,
    };
    let moved = |(way, earlier): (SetAside, Vec<usize>)| {
        let mut places = vec![0; way.polynomial.terms[0].0.0.len()];
        earlier.iter().zip(&coordinates.places).for_each(|(&old, &new)| places[old] = new);
        Ok(SetAside { polynomial: problem.imported(&way.polynomial, &places, budget)?, ..way })
    };
    let set_aside = set_aside.into_iter().map(moved).collect::<Result<_, Stop>>()?;
    Ok(Settled::checked(coordinates, solved).map(|found| found.map(|settled| Settled { set_aside, ..settled })))
}

impl<'a> Settled<'a> {
    fn checked(coordinates: Coordinates<'a>, solved: Solved) -> Option<Result<Self, Flaw>> {
        let failed = || solved.needed.iter().map(|&number| &coordinates.conditions[coordinates.sources[number]]);
        let is_provisional = |number: &usize| {
            let f = Some(&coordinates.problem.nonzero[*number]);
            coordinates.conditions.iter().all(|own| own.polynomial.as_ref() != f || own.need == Need::Provisional)
        };
        if solved.needed.iter().any(is_provisional) {
            return None;
        }
        let figure = coordinates.figure;
        if let Some((item, _)) = solved.undetermined.and_then(|variable| coordinates.roles[variable]) {
            let message = format!("the figure does not determine {}", figure.name(item));
            return Some(Err(Flaw { item, message, hint: "two of its relations may say the same; leave one out" }));
        }
        if !solved.components.is_empty() {
            return Some(Ok(Self { coordinates, solved, set_aside: Vec::new() }));
        }
        let contradicted = solved.contradicted.map(|number| &coordinates.meanings[number]);
        let condition = failed().max_by_key(|own| own.item).filter(|own| contradicted.is_none_or(|it| it.0 < own.item));
        Some(Err(match (condition, contradicted) {
            (Some(own), _) if own.need == Need::Assumed => Flaw {
                item: own.item,
                message: format!("the hypotheses contradict each other: by the others, {}", own.words.fails),
                hint: "anything would follow from them; leave one out",
            },
            (Some(own), _) => {
                let subject = figure.items.get(own.item).map_or("the statement", |item| &item.name);
                let message = format!("{subject} is undefined, since {}", own.words.fails);
                Flaw { item: own.item, message, hint: "that is so in every such figure; check the names of the points" }
            }
            (None, found) => Flaw {
                item: found.map_or(0, |own| own.0),
                message: format!(
                    "the hypotheses contradict each other: in no general figure is it so that {}",
                    found.map_or("they all hold", |own| &own.1)
                ),
                hint: "anything would follow from them; leave one out",
            },
        }))
    }

    /// The parameter that the assumption `f = 0` takes away, and the other ways in which it can hold.
    fn to_fix(&self, f: &Polynomial) -> Result<(Option<usize>, Vec<SetAside>), Stop> {
        let (problem, budget) = (&self.coordinates.problem, self.coordinates.plane.budget);
        let (mut ways, mut is_met) = (Vec::<SetAside>::new(), false);
        for component in &self.solved.components {
            let value = component.evaluate(f, problem, budget)?;
            is_met |= value.is_zero();
            if !value.is_zero() {
                let degenerate = degenerate_factors(&self.coordinates, component)?;
                for polynomial in component.field(problem, budget).vanishing_factors(&value)? {
                    let is_new = !is_positive(&polynomial) && ways.iter().all(|way| way.polynomial != polynomial);
                    let is_degenerate = degenerate.contains(&polynomial);
                    ways.extend(is_new.then_some(SetAside { polynomial, relation: None, is_degenerate }));
                }
            }
        }
        let proper = ways.iter().filter(|way| !way.is_degenerate && !is_met);
        let parameter = proper.filter_map(|way| way.polynomial.main_variable()).min();
        ways.retain(|way| parameter.is_none_or(|parameter| way.polynomial.degree_in(parameter) == 0));
        for way in &mut ways {
            way.relation = self.relation_for(&way.polynomial)?;
            way.is_degenerate |= matches!(way.relation, Some(Relation::Among(Predicate::Same, _)));
        }
        Ok((parameter, ways))
    }

    /// For each component, whether the conclusions vanish on it.
    pub fn verdicts(&self) -> Result<Vec<bool>, Stop> {
        let Coordinates { problem, conclusions, plane, .. } = &self.coordinates;
        let holds = |own: &Component| {
            conclusions.iter().try_fold(true, |all, f| Ok(all && own.vanishes(f, problem, plane.budget)?))
        };
        self.solved.components.iter().map(holds).collect()
    }

    fn unmet_requirement(&self) -> Result<Option<Flaw>, Stop> {
        let Coordinates { figure, problem, plane, .. } = &self.coordinates;
        for (item, own) in figure.items.iter().enumerate() {
            let Kind::Require(relation, hint) = &own.kind else { continue };
            for f in self.coordinates.equations_of(relation)? {
                for component in &self.solved.components {
                    if !component.sample(&f, problem, plane.budget)?.is_zero() {
                        let message = format!("{} is undefined, since {}", own.name, figure.words(relation).fails);
                        return Ok(Some(Flaw { item, message, hint }));
                    }
                }
            }
        }
        Ok(None)
    }
}
