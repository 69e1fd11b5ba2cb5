//! Finds, with a SAT solver, a measure under which some pairs or rules decrease and the others do not increase.
//!
//! Which rules are usable depends on the arguments that the measure regards, so the solver chooses both at once.

mod algebra;
mod gates;
mod path;

use std::collections::{BTreeMap, BTreeSet};

use batsat::Lit;
use rustc_hash::FxHashMap;

use self::algebra::AlgebraEncoder;
use self::gates::Gates;
use self::path::PathEncoder;
use super::graph::{Sides, usable_rules};
use super::measure::Measure;
use crate::rewriting::term::{Equation, Sym, Term, TermExt, Var, occurs};
use crate::run::{Budget, Stop};

/// The work that may go into making a measure that has been found shorter and easier to read.
const TIDYING: u64 = 300_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Sums,
    /// Sums with products of two arguments.
    Products,
    Maxima,
    /// A maximum for each symbol whose arguments share a variable on some right side, and a sum for the others.
    Mixed,
}

/// The interpretations to choose from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    pub form: Form,
    pub dimension: usize,
    pub coefficient_bits: usize,
    pub constant_bits: usize,
    /// The most bits in a coefficient of the value of a term.
    pub width: usize,
    /// Whether a constant may be negative.
    pub negative: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Subterm,
    Algebra(Shape),
    /// A path ordering, with weights of this shape.
    Path(Option<Shape>),
}

/// That one term is at least another, and that it is greater.
#[derive(Clone, Copy)]
struct Decreases {
    weakly: Lit,
    strictly: Lit,
}

impl Decreases {
    fn never(gates: &Gates<'_>) -> Self {
        Self { weakly: !gates.yes, strictly: !gates.yes }
    }

    fn combine(self, other: Self, mut gate: impl FnMut(Lit, Lit) -> Lit) -> Self {
        Self { weakly: gate(self.weakly, other.weakly), strictly: gate(self.strictly, other.strictly) }
    }

    /// This comparison, with `next` to break a tie.
    fn then(self, next: Self, gates: &mut Gates<'_>) -> Self {
        next.combine(next, |next, _| gates.or_both(self.strictly, self.weakly, next))
    }
}

enum Encoder<'a> {
    Algebra(AlgebraEncoder<'a>),
    Path(PathEncoder<'a>),
}

impl<'a> Encoder<'a> {
    fn compare(&mut self, rule: &'a Equation, gates: &mut Gates<'_>) -> Result<Decreases, Stop> {
        match self {
            Self::Algebra(algebra) => algebra.compare(&rule.left, &rule.right, gates),
            Self::Path(path) => path.compare(&rule.left, &rule.right, gates),
        }
    }

    fn regards(&self, symbol: Sym, argument: usize, gates: &mut Gates<'_>) -> Lit {
        match self {
            Self::Algebra(algebra) => algebra.regards(symbol, argument, gates),
            Self::Path(path) => path.regards(symbol, argument, gates),
        }
    }

    fn read(&self, gates: &Gates<'_>) -> Measure {
        match self {
            Self::Algebra(algebra) => Measure::Algebra(algebra.read(gates)),
            Self::Path(path) => Measure::Path(path.read(gates)),
        }
    }

    /// The choices that are better not made.
    fn costs(&self) -> Vec<Lit> {
        match self {
            Self::Algebra(algebra) | Self::Path(PathEncoder { weights: Some(algebra), .. }) => algebra.bits(),
            Self::Path(_) => Vec::new(),
        }
    }
}

/// A measure for `pairs` and the rules that they can use. Without `rules`, a monotone one for `pairs` as rules.
/// If it is `for_a_reader`, it removes many and has small coefficients.
pub(super) fn find<'a>(
    method: Method,
    pairs: &[&'a Equation],
    rules: Option<(&'a [Equation], &Sides<'_>)>,
    for_a_reader: bool,
    budget: &Budget,
) -> Result<Option<Measure>, Stop> {
    let shape = match method {
        Method::Subterm => return projection(pairs, budget),
        Method::Algebra(shape) => Some(shape),
        Method::Path(shape) => shape,
    };
    let mut all = pairs.to_vec();
    if let Some(rules) = rules {
        all.extend(usable_rules(pairs, rules, &|_, _| true, budget)?.into_iter().map(|rule| &rules.0[rule]));
    }
    let (arities, sharing) = (arities(&all), sharing(&all, budget)?);
    if shape.is_some_and(|shape| shape.form == Form::Mixed)
        && sharing.is_empty()
        && matches!(method, Method::Algebra(_))
    {
        return Ok(None);
    }
    let gates = &mut Gates::new(shape.map_or(0, |shape| shape.width), budget);
    let mut encoder = match (method, shape.map(|shape| AlgebraEncoder::new(shape, &arities, &sharing, gates))) {
        (Method::Algebra(_), Some(algebra)) => Encoder::Algebra(algebra),
        (_, weights) => Encoder::Path(PathEncoder::new(weights, &arities, gates)),
    };
    let mut strict = Vec::new();
    for pair in pairs {
        let decreases = encoder.compare(pair, gates)?;
        gates.require(&[decreases.weakly]);
        strict.push(decreases.strictly);
    }
    gates.require(&strict);
    match (rules, &encoder) {
        (Some(rules), _) => require_usable(pairs, rules, &mut encoder, gates)?,
        (None, Encoder::Algebra(algebra)) => {
            for (symbol, argument) in arities.iter().flat_map(|(&f, &arity)| (0..arity).map(move |place| (f, place))) {
                let is_monotone = algebra.is_simple(symbol, argument, gates);
                gates.require(&[is_monotone]);
            }
        }
        (None, Encoder::Path(_)) => return Ok(None),
    }
    strict.extend(encoder.costs().into_iter().filter(|_| for_a_reader).map(|bit| !bit));
    solve(gates, &strict, &|gates| encoder.read(gates))
}

/// A solution in which many of the `wishes` hold, the earlier ones first.
fn solve(gates: &mut Gates<'_>, wishes: &[Lit], read: &dyn Fn(&Gates<'_>) -> Measure) -> Result<Option<Measure>, Stop> {
    if !gates.solve(&[])? {
        return Ok(None);
    }
    let granted = |gates: &Gates<'_>| wishes.iter().map(|&wish| gates.holds(wish)).collect::<Vec<bool>>();
    let (mut best, mut holding, budget) = (read(gates), granted(gates), gates.budget);
    // Whatever stops this, the caller meets again; the solution so far stands.
    _ = budget.within(TIDYING, || {
        for (place, &wish) in wishes.iter().enumerate() {
            if !holding[place] && gates.solve(&[wish])? {
                (best, holding) = (read(gates), granted(gates));
            }
            gates.require(&[if holding[place] { wish } else { !wish }]);
        }
        Ok(())
    });
    Ok(Some(best))
}

/// Makes each rule decrease weakly if it may rewrite a regarded part of a right side.
fn require_usable<'a>(
    pairs: &[&'a Equation],
    (rules, lefts): (&'a [Equation], &Sides<'_>),
    encoder: &mut Encoder<'a>,
    gates: &mut Gates<'_>,
) -> Result<(), Stop> {
    let mut reached: FxHashMap<&Term, Lit> = FxHashMap::default();
    let mut oriented: FxHashMap<usize, Lit> = FxHashMap::default();
    let mut pending: Vec<(&Term, [Lit; 2])> = pairs.iter().map(|pair| (&pair.right[..], [gates.yes; 2])).collect();
    while let Some((term, [above, regarded])) = pending.pop() {
        gates.budget.spend(5 + term.len() / 4)?;
        let Some(root) = term.root() else { continue };
        let is_new = !reached.contains_key(term);
        let own = *reached.entry(term).or_insert_with(|| gates.choice());
        gates.require(&[!above, !regarded, own]);
        if !is_new {
            continue;
        }
        pending.extend(term.args().enumerate().map(|(place, part)| (part, [own, encoder.regards(root, place, gates)])));
        for rule in lefts.rules_at(term, gates.budget)? {
            let weakly = match oriented.get(&rule) {
                Some(&known) => known,
                None => encoder.compare(&rules[rule], gates)?.weakly,
            };
            oriented.insert(rule, weakly);
            gates.require(&[!own, weakly]);
            pending.push((&rules[rule].right, [own; 2]));
        }
    }
    Ok(())
}

fn arities(rules: &[&Equation]) -> BTreeMap<Sym, usize> {
    let terms = rules.iter().flat_map(|rule| rule.terms());
    let subterms = terms.flat_map(|term| (0..term.len()).map(|offset| term.at(offset)));
    subterms.filter_map(|term| Some((term.root()?, term.args().count()))).collect()
}

/// The symbols that have one variable in two arguments on a right side.
fn sharing(rules: &[&Equation], budget: &Budget) -> Result<BTreeSet<Sym>, Stop> {
    let mut symbols = BTreeSet::new();
    for term in rules.iter().flat_map(|rule| (0..rule.right.len()).map(|offset| rule.right.at(offset))) {
        budget.spend(term.len())?;
        let mut owners: FxHashMap<Var, usize> = FxHashMap::default();
        let mut occurrences = term.args().enumerate().flat_map(|(place, part)| part.vars().map(move |x| (x, place)));
        if occurrences.any(|(variable, place)| *owners.entry(variable).or_insert(place) != place) {
            symbols.extend(term.root());
        }
    }
    Ok(symbols)
}

/// One argument of each marked symbol that no pair makes larger, and that some pair makes a proper subterm.
fn projection(pairs: &[&Equation], budget: &Budget) -> Result<Option<Measure>, Stop> {
    let (gates, mut chosen, mut strict) = (&mut Gates::new(0, budget), BTreeMap::<Sym, Vec<Lit>>::new(), Vec::new());
    for (root, side) in pairs.iter().flat_map(|pair| pair.terms()).filter_map(|side| Some((side.root()?, side))) {
        chosen.entry(root).or_insert_with(|| {
            let places = gates.number(side.args().count()).to_vec();
            gates.at_most_one(&places);
            places
        });
    }
    for Equation { left, right, .. } in pairs {
        let [first, second] = [left, right].map(|side| side.root().map_or(&[][..], |root| &chosen[&root]));
        let mut any = Decreases::never(gates);
        for (s, &is_first) in left.args().zip(first) {
            budget.spend(s.len() * second.len())?;
            for (t, &is_second) in right.args().zip(second).filter(|(t, _)| occurs(t, s)) {
                let both = gates.and(is_first, is_second);
                let case = Decreases { weakly: both, strictly: if s == t { !gates.yes } else { both } };
                any = any.combine(case, |any, case| gates.or(any, case));
            }
        }
        gates.require(&[any.weakly]);
        strict.push(any.strictly);
    }
    gates.require(&strict);
    solve(gates, &strict, &|gates| {
        let place = |places: &[Lit]| places.iter().position(|&place| gates.holds(place));
        Measure::Projection(chosen.iter().filter_map(|(&symbol, places)| Some((symbol, place(places)?))).collect())
    })
}
