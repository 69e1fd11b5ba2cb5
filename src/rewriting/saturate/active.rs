//! The equations that rewrite and overlap, with their indexes.

use std::cell::{Cell as Shared, RefCell};

use super::order::{Assumed, Family, GroundOrder};
use super::passive::Pair;
use crate::rewriting::derivation::FactRef;
use crate::rewriting::index::{Discrimination, Place, Places};
use crate::rewriting::rewrite::{Citing, Match, Rewriter};
use crate::rewriting::term::{
    Bindings, Cell, Equation, Term, TermBuf, TermExt, Var, instance, matches, substitute_in_place,
};
use crate::run::{Budget, Stop};

pub(super) type Key = u32;

/// Larger terms are not rewritten at their root by equations, since comparing them takes long.
const LARGEST_COMPARED: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// Every instance makes a term smaller.
    Always,
    /// The right side is the left with the least constant for some variables, so every instance that
    /// changes a term makes it smaller.
    Weakly,
    /// Each instance must be compared.
    Sometimes,
}

/// One direction of an equation.
pub(super) struct Rule {
    pub equation: Equation,
    /// The right side, with the least constant for the variables that the left side lacks.
    pub result: TermBuf,
    pub direction: Direction,
    /// For a rule that only permutes variables: the two whose values decide the comparison, unless they are the same.
    pub deciding: Option<(Var, Var)>,
    pub variables: Var,
    pub fact: FactRef,
    reversed: bool,
    /// The other direction, if that is a rule too.
    twin: Option<Key>,
    /// How many overlaps deep its derivation is.
    pub depth: u32,
}

pub(super) struct Active {
    pub order: GroundOrder,
    rules: Vec<Option<Rule>>,
    pub oriented: Discrimination,
    unoriented: Discrimination,
    /// Both sides of each rule that does not orient, one after the other.
    pub equations: Discrimination,
    roots: Places,
    lefts: Places,
    rights: Places,
    live: usize,
    live_unoriented: usize,
    stale: usize,
}

impl Active {
    pub fn new(order: GroundOrder) -> Self {
        let (oriented, unoriented, equations, roots, lefts, rights) = Default::default();
        Self {
            order,
            rules: Vec::new(),
            oriented,
            unoriented,
            equations,
            roots,
            lefts,
            rights,
            live: 0,
            live_unoriented: 0,
            stale: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.live
    }

    pub fn has_equations(&self) -> bool {
        self.live_unoriented > 0
    }

    #[inline]
    pub fn get(&self, key: Key) -> Option<&Rule> {
        self.rules[key as usize].as_ref()
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        (0..self.rules.len() as Key).filter(|&key| self.get(key).is_some())
    }

    pub fn facts(&self) -> impl Iterator<Item = &FactRef> {
        self.rules.iter().flatten().filter(|rule| !rule.reversed).map(|rule| &rule.fact)
    }

    /// Adds each direction in which `fact` can rewrite. Neither side is a variable unless it is the smaller right side.
    pub fn insert(&mut self, fact: &FactRef, depth: u32) -> impl Iterator<Item = Key> + use<> {
        let first = self.rules.len() as Key;
        let flipped = fact.equation.flipped().renumbered();
        let has_twin = !fact.is_rule && flipped != fact.equation;
        self.insert_direction(fact.equation.clone(), fact, has_twin.then_some(first + 1), depth);
        if has_twin {
            self.insert_direction(flipped, fact, Some(first), depth);
        }
        first..self.rules.len() as Key
    }

    fn insert_direction(&mut self, equation: Equation, fact: &FactRef, twin: Option<Key>, depth: u32) {
        let (key, left, least) = (self.rules.len() as Key, &equation.left, Cell::new(self.order.least, 1));
        let bound = left.var_limit();
        let result: TermBuf =
            equation.right.iter().map(|&cell| if cell.as_var() >= Some(bound) { least } else { cell }).collect();
        let is_weaker = |(&old, &new): (&Cell, &Cell)| old == new || (old.is_var() && new == least);
        let direction = match self.order.always_greater(left, &result) {
            true => Direction::Always,
            false if left.len() == result.len() && left.iter().zip(&result).all(is_weaker) => Direction::Weakly,
            false => Direction::Sometimes,
        };
        if direction == Direction::Always { &mut self.oriented } else { &mut self.unoriented }.insert(left, key);
        if !fact.is_rule {
            self.equations.insert(&[&left[..], &equation.right].concat(), key);
            self.live_unoriented += 1;
        }
        self.roots.insert(key, left, 0);
        self.lefts.insert_subterms(key, left);
        self.rights.insert_subterms(key, if fact.is_rule { &equation.right } else { &[] });
        self.live += 1;
        let (variables, reversed) = (equation.var_limit(), twin.is_some_and(|twin| twin < key));
        self.rules.push(Some(Rule {
            deciding: deciding_variables(&equation).filter(|_| matches!(self.order.family, Family::Kbo(_))),
            equation,
            result,
            direction,
            variables,
            fact: fact.clone(),
            reversed,
            twin,
            depth,
        }));
    }

    /// Removes a rule and its other direction.
    pub fn remove(&mut self, key: Key) -> Option<Rule> {
        let rule = self.rules[key as usize].take()?;
        let Equation { left, right, .. } = &rule.equation;
        if rule.direction == Direction::Always { &mut self.oriented } else { &mut self.unoriented }.remove(left, key);
        if !rule.fact.is_rule {
            self.equations.remove(&[&left[..], right].concat(), key);
            self.live_unoriented -= 1;
        }
        (self.live, self.stale) = (self.live - 1, self.stale + 1);
        if self.stale > 16 + self.live / 4 {
            self.stale = 0;
            for places in [&mut self.roots, &mut self.lefts, &mut self.rights] {
                places.retain(|key| self.rules[key as usize].is_some());
            }
        }
        rule.twin.and_then(|twin| self.remove(twin));
        Some(rule)
    }

    /// Swaps an oriented rule for `fact`, which has the same left side.
    pub fn replace(&mut self, key: Key, fact: FactRef) {
        if let Some(rule) = &mut self.rules[key as usize] {
            self.rights.insert_subterms(key, &fact.equation.right);
            (rule.equation, rule.result, rule.fact) = (fact.equation.clone(), fact.equation.right.clone(), fact);
        }
    }

    /// The older rules whose left sides, and those whose right sides, the rule with this key rewrites.
    /// An equation that is an instance of it counts among the first.
    pub fn rewritten_by(&self, key: Key, budget: &Budget) -> Result<[Vec<Key>; 2], Stop> {
        let Some(new) = self.get(key) else { return Ok(Default::default()) };
        let search = |places: &Places, side: fn(&Equation) -> &Term| -> Result<Vec<Key>, Stop> {
            budget.spend(places.load(&new.equation.left) / 8)?;
            let mut keys = Vec::new();
            for Place { key: other, offset } in places.instances(&new.equation.left) {
                let Some(old) = self.get(other).filter(|old| old.fact.serial != new.fact.serial) else { continue };
                let (side, offset, mut bindings) = (side(&old.equation), offset as usize, Bindings::default());
                budget.spend(4)?;
                if offset < side.len() && matches(&new.equation.left, side.at(offset), &mut bindings) {
                    let decreases =
                        self.decreases(new, side.at(offset), &instance(&new.result, &bindings), &Assumed::default());
                    if decreases
                        || (offset == 0
                            && !old.fact.is_rule
                            && matches(&new.equation.right, &old.equation.right, &mut bindings))
                    {
                        keys.push(other);
                    }
                }
            }
            Ok(keys)
        };
        Ok([search(&self.lefts, |rule| &rule.left)?, search(&self.rights, |rule| &rule.right)?])
    }

    fn decreases(&self, rule: &Rule, redex: &Term, result: &Term, assumed: &Assumed) -> bool {
        match rule.direction {
            Direction::Always => true,
            Direction::Weakly => redex != result,
            Direction::Sometimes => self.order.greater(redex, result, assumed),
        }
    }

    /// At least the places where the rule with this key overlaps itself or an older rule.
    pub fn overlaps(&self, key: Key, budget: &Budget) -> Result<Vec<Pair>, Stop> {
        let Some(rule) = self.get(key) else { return Ok(Vec::new()) };
        let left = &rule.equation.left;
        let into_others = self.lefts.unifying(left).filter(|place| place.key < key && place.offset > 0);
        let mut pairs: Vec<Pair> =
            into_others.map(|place| Pair { outer: place.key, inner: key, offset: place.offset }).collect();
        budget.spend(self.lefts.load(left) / 8)?;
        // With itself at the root, a rule gives something new only through variables that its left side lacks.
        let has_extra = rule.result != rule.equation.right;
        for offset in 0..left.len() {
            budget.spend(3 + self.roots.load(left.at(offset)) / 8)?;
            let inner = self
                .roots
                .unifying(left.at(offset))
                .filter(|place| place.key < key || (place.key == key && (offset > 0 || has_extra)));
            pairs.extend(inner.map(|place| Pair { outer: key, inner: place.key, offset: offset as u32 }));
        }
        Ok(pairs)
    }

    /// Ordered rewriting, for the ground instances that fit `assumed`.
    pub fn under(&self, assumed: Assumed) -> Ordered<'_> {
        Ordered {
            active: self,
            assumed,
            result: RefCell::default(),
            seeks_doubt: false,
            undecided: Shared::new(None),
            skipped: Shared::new(false),
        }
    }
}

/// The first variables that differ, if the sides have one shape and the same variables, and so has each
/// pair of subterms on the way down to those. KBO then compares the sides as it does these two; LPO need not.
fn deciding_variables(equation: &Equation) -> Option<(Var, Var)> {
    let (mut left, mut right) = (&equation.left[..], &equation.right[..]);
    while left.len() > 1 {
        let [mut one, mut other] = [left.to_vec(), right.to_vec()];
        let same_shape =
            one.len() == other.len() && one.iter().zip(&other).all(|(a, b)| a == b || (a.is_var() && b.is_var()));
        one.sort_unstable();
        other.sort_unstable();
        (left, right) = left.args().zip(right.args()).find(|(a, b)| a != b).filter(|_| same_shape && one == other)?;
    }
    left.as_var().zip(right.as_var())
}

pub(super) struct Ordered<'a> {
    active: &'a Active,
    assumed: Assumed,
    result: RefCell<TermBuf>,
    /// Whether it fills in `undecided`.
    pub seeks_doubt: bool,
    /// Two variables whose order might have allowed another step.
    pub undecided: Shared<Option<(Var, Var)>>,
    /// Whether a term was too large to be tried against the equations.
    pub skipped: Shared<bool>,
}

impl Ordered<'_> {
    fn allows(&self, rule: &Rule, redex: &Term, offsets: &[u32]) -> bool {
        let value = |variable: Var| redex.at(offsets[variable as usize] as usize);
        if let Some((old, new)) = rule.deciding.map(|(x, y)| (value(x), value(y))).filter(|(old, new)| old != new) {
            return self.noting_doubt(self.active.order.greater(old, new, &self.assumed), old, new);
        }
        let result = &mut *self.result.borrow_mut();
        result.clear();
        substitute_in_place(&rule.result, result, |variable, out| out.extend_from_slice(value(variable)));
        self.noting_doubt(self.active.decreases(rule, redex, result, &self.assumed), redex, result)
    }

    fn noting_doubt(&self, decreases: bool, redex: &Term, result: &Term) -> bool {
        if !decreases && self.seeks_doubt && self.undecided.get().is_none() {
            self.undecided.set(self.deciding_pair(redex, result));
        }
        decreases
    }

    /// Two unordered variables of the redex, from where the terms first differ if there are such.
    fn deciding_pair(&self, redex: &Term, result: &Term) -> Option<(Var, Var)> {
        let first = redex.iter().zip(result).position(|(old, new)| old.head() != new.head())?;
        let open = |left: &Term, right: &Term| {
            left.vars().find_map(|x| right.vars().find(|&y| self.assumed.is_open(x, y)).map(|y| (x, y)))
        };
        let pair = open(redex.at(first), result.at(first)).or_else(|| open(&redex[first..], &result[first..]))?;
        (!self.active.order.greater(result, redex, &self.assumed)).then_some(pair)
    }
}

impl Rewriter for Ordered<'_> {
    #[inline]
    fn rule_for(&self, term: &Term, found: &mut Match, budget: &Budget) -> Result<Option<(u32, &Term)>, Stop> {
        let (active, mut work) = (self.active, 4);
        let mut key = active.oriented.find(term, found.in_redex(), |_, _| true);
        if term.len() > LARGEST_COMPARED {
            self.skipped.set(active.has_equations());
        } else if key.is_none() && active.has_equations() {
            key = active.unoriented.find(term, found.in_redex(), |key, offsets| {
                work += 6 + term.len() / 2;
                active.get(key).is_some_and(|rule| self.allows(rule, term, offsets))
            });
        }
        budget.spend(work)?;
        Ok(key.and_then(|key| Some((key, active.get(key)?.result.as_slice()))))
    }
}

impl Citing for Ordered<'_> {
    fn cited(&self, key: u32) -> (&FactRef, bool) {
        self.active.get(key).expect("a rule that was just used is active").cited()
    }
}

impl Rule {
    /// Its fact, and whether it is that fact from right to left.
    pub fn cited(&self) -> (&FactRef, bool) {
        (&self.fact, self.reversed)
    }
}
