//! Seeded comparisons with brute force, which knows the laws only through its own trees and normal forms.

use std::collections::BTreeSet;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{all_matches, each_unifier, minimal_unifiers};
use crate::rewriting::term::{
    Cell, Laws, Matcher, Signature, Sym, Term, TermBuf, TermExt, Terms, Var, apply, lonely_vars,
};
use crate::run::{Budget, Limits, Stop};

const SYMBOLS: [(&str, usize); 7] = [("+", 2), ("*", 2), ("g", 1), ("a", 0), ("b", 0), ("0", 0), ("1", 0)];
const VARIABLES: Var = 3;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tree {
    Var(Var),
    Apply(Sym, Vec<Tree>),
}

struct World {
    signature: Signature,
    random: TestRng,
    budget: Budget,
}

/// None is a free symbol. Otherwise: associative, with an identity, idempotent.
type Kind = Option<[bool; 3]>;
const C: Kind = Some([false, false, false]);
const AC: Kind = Some([true, false, false]);
const ACU: Kind = Some([true, true, false]);
const ACI: Kind = Some([true, false, true]);
const ACUI: Kind = Some([true, true, true]);
const PLAIN: [[Kind; 2]; 4] = [[C, None], [AC, None], [AC, C], [AC, AC]];

fn all_theories() -> impl Iterator<Item = [Kind; 2]> {
    let mixed = [ACU, ACI, ACUI].into_iter().flat_map(|sum| [None, C, AC, ACU, ACI, ACUI].map(|other| [sum, other]));
    PLAIN.into_iter().chain(mixed)
}

impl World {
    fn new(kinds: [Kind; 2]) -> Self {
        let mut signature = Signature::default();
        let symbols = SYMBOLS.map(|(name, arity)| signature.intern(name, arity).unwrap());
        for (index, kind) in kinds.into_iter().enumerate() {
            let laws = |[associative, unit, idempotent]: [bool; 3]| Laws {
                associative,
                identity: unit.then_some(symbols[5 + index]),
                idempotent,
            };
            signature.set_laws(symbols[index], kind.map(laws));
        }
        let random = TestRng::from_seed(RngAlgorithm::XorShift, b"unifiers, seeded");
        Self { signature, random, budget: Budget::new(Limits::default()) }
    }

    fn term(&mut self, size: usize) -> TermBuf {
        let index = match size {
            0 | 1 if self.random.random_range(0..4) > 0 => {
                return vec![Cell::var(self.random.random_range(0..VARIABLES))];
            }
            0 | 1 => [3, 3, 4, 5, 6][self.random.random_range(0..5)],
            _ => [0, 0, 0, 1, 1, 2][self.random.random_range(0..6)],
        };
        let first = self.random.random_range(1..size.max(2));
        let arguments: Vec<TermBuf> =
            [first, size.saturating_sub(first)][..SYMBOLS[index].1].iter().map(|&size| self.term(size)).collect();
        self.signature.canonical(&apply(Sym::new(index), arguments))
    }

    fn equations(&mut self) -> Vec<[TermBuf; 2]> {
        let count = 1 + self.random.random_range(0..4) / 3;
        let mut side = || {
            let size = self.random.random_range(1..6 - count);
            self.term(size)
        };
        (0..count).map(|_| [side(), side()]).collect()
    }

    fn build(&self, symbol: Sym, arguments: Vec<Tree>) -> Tree {
        let Some(laws) = self.signature.laws(symbol) else { return Tree::Apply(symbol, arguments) };
        let identity = laws.identity.map(|identity| Tree::Apply(identity, Vec::new()));
        let mut parts = Vec::new();
        for argument in arguments.into_iter().filter(|argument| Some(argument) != identity.as_ref()) {
            match argument {
                Tree::Apply(head, inner) if head == symbol && laws.associative => parts.extend(inner),
                other => parts.push(other),
            }
        }
        parts.sort();
        if laws.idempotent {
            parts.dedup();
        }
        if parts.len() > 1 { Tree::Apply(symbol, parts) } else { parts.pop().or(identity).unwrap() }
    }

    /// The normal form of `term` with `values` for its variables, or with none.
    fn value(&self, term: &Term, values: &[Tree]) -> Tree {
        match term.as_var() {
            Some(variable) => values.get(variable as usize).cloned().unwrap_or(Tree::Var(variable)),
            None => self.build(term.root().unwrap(), term.args().map(|part| self.value(part, values)).collect()),
        }
    }

    fn trees(&self, values: &[Cell]) -> Vec<Tree> {
        Terms(values).map(|value| self.value(value, &[])).collect()
    }

    fn solves(&self, equations: &[[TermBuf; 2]], values: &[Tree]) -> bool {
        equations.iter().all(|[left, right]| self.value(left, values) == self.value(right, values))
    }

    /// Every subterm and every part of a sum, which with the identities are all the values a match can give.
    fn pieces(&self, tree: &Tree, pieces: &mut BTreeSet<Tree>) {
        pieces.insert(tree.clone());
        let Tree::Apply(symbol, parts) = tree else { return };
        parts.iter().for_each(|part| self.pieces(part, pieces));
        if self.signature.laws(*symbol).is_some_and(|laws| laws.associative) {
            let mut sums: BTreeSet<Tree> = BTreeSet::new();
            for part in parts {
                let longer: Vec<Tree> =
                    sums.iter().map(|sum| self.build(*symbol, vec![sum.clone(), part.clone()])).collect();
                sums.extend(longer.into_iter().chain([part.clone()]));
            }
            pieces.extend(sums);
        }
    }

    /// Tries the pieces of the subjects for each variable in turn. None if there are too many ways.
    fn matches(&self, patterns: &[Cell], subjects: &[Tree]) -> Option<BTreeSet<Vec<Tree>>> {
        let mut partial = vec![Vec::new()];
        for variable in 0..patterns.var_limit() {
            let places = || Terms(patterns).zip(subjects).filter(|(pattern, _)| pattern.has_var(variable));
            let choices = places().map(|(_, subject)| {
                let mut pieces = BTreeSet::from([5, 6].map(|index| Tree::Apply(Sym::new(index), Vec::new())));
                self.pieces(subject, &mut pieces);
                pieces
            });
            let choices = choices.reduce(|all, more| &all & &more).unwrap_or([Tree::Var(variable)].into());
            if partial.len() * choices.len() > 5000 {
                return None;
            }
            let fits = |values: &Vec<Tree>| {
                places().all(|(pattern, subject)| {
                    pattern.var_limit() > variable + 1 || self.value(pattern, values) == *subject
                })
            };
            let longer = partial
                .iter()
                .flat_map(|values| choices.iter().map(|next| [&values[..], std::slice::from_ref(next)].concat()));
            partial = longer.filter(fits).collect();
        }
        partial.retain(|values| {
            Terms(patterns).zip(subjects).all(|(pattern, subject)| self.value(pattern, values) == *subject)
        });
        Some(partial.into_iter().collect())
    }

    /// Checks that all `unifiers` unify and that they cover the small ground solutions. Counts those it covered.
    fn check_complete(&self, equations: &[[TermBuf; 2]], unifiers: &[TermBuf]) -> usize {
        assert!(unifiers.iter().all(|unifier| self.solves(equations, &self.trees(unifier))), "{equations:?}");
        let [a, b, zero, one] = [3, 4, 5, 6].map(|index| Tree::Apply(Sym::new(index), Vec::new()));
        let pair = |index: usize, first: &Tree, second: &Tree| {
            self.build(Sym::new(index), vec![first.clone(), second.clone()])
        };
        let compound = [pair(0, &a, &a), pair(0, &a, &b), pair(1, &a, &b), pair(1, &a, &a), pair(0, &a, &one)];
        let small: Vec<Tree> =
            [Tree::Apply(Sym::new(2), vec![a.clone()]), a, b, zero, one].into_iter().chain(compound).collect();
        let grounds = (0..1000).map(|code| [1, 10, 100].map(|digit| small[code / digit % 10].clone()));
        let solutions: Vec<_> = grounds.filter(|ground| self.solves(equations, ground)).collect();
        let is_covered = |ground: &&[Tree; 3]| {
            let mut verdicts = unifiers.iter().map(|unifier| self.matches(unifier, *ground));
            let verdict = verdicts.find(|found| found.as_ref().is_none_or(|found| !found.is_empty()));
            verdict.unwrap_or_else(|| panic!("{equations:?} misses {ground:?}")).is_some()
        };
        solutions.iter().step_by(1 + solutions.len() / 25).filter(is_covered).count()
    }
}

fn sides(equations: &[[TermBuf; 2]]) -> Vec<(&Term, &Term)> {
    equations.iter().map(|[left, right]| (&left[..], &right[..])).collect()
}

#[test]
fn minimal_sets_are_sound_complete_and_minimal() {
    for kinds in all_theories() {
        let (mut world, mut covered, mut compared) = (World::new(kinds), 0, 0);
        for _ in 0..150 {
            let equations = world.equations();
            let found = minimal_unifiers(&sides(&equations), VARIABLES, &world.signature, &world.budget, &mut |_| {});
            assert_eq!(found.stop, None);
            covered += world.check_complete(&equations, &found.kept);
            let some = &found.kept[..found.kept.len().min(6)];
            for (first, second) in (0..some.len()).flat_map(|first| (0..some.len()).map(move |second| (first, second)))
            {
                if first != second
                    && let Some(ways) = world.matches(&some[first], &world.trees(&some[second]))
                {
                    assert!(ways.is_empty(), "{kinds:?} {equations:?}: {:?} subsumes {:?}", some[first], some[second]);
                    compared += 1;
                }
            }
        }
        assert!(covered > 100 && compared > 0, "{kinds:?} {covered} {compared}");
    }
}

#[test]
fn streamed_unifiers_are_canonical_idempotent_and_complete() {
    for kinds in PLAIN {
        let (mut world, mut covered) = (World::new(kinds), 0);
        for _ in 0..400 {
            let (equations, mut unifiers) = (world.equations(), Vec::new());
            let stopped = each_unifier(&sides(&equations), VARIABLES, &world.budget, &mut |values| {
                let stays =
                    |variable: Var| values.get(variable as usize).is_none_or(|own| own.as_var() == Some(variable));
                assert!(
                    values.iter().all(|value| *value == world.signature.canonical(value) && value.vars().all(stays))
                );
                unifiers.push(values.concat());
                Ok(false)
            });
            assert_eq!(stopped, Ok(false));
            covered += world.check_complete(&equations, &unifiers);
        }
        assert!(covered > 500);
    }
}

/// A pattern, and a subject that is an instance of it half of the time.
fn matching_problem(world: &mut World) -> (TermBuf, TermBuf) {
    let size = world.random.random_range(1..6);
    let (pattern, mut subject) = (world.term(size), TermBuf::new());
    let mut values = [1, 2, 2].map(|size| world.term(size));
    let is_instance = world.random.random_range(0..2) == 0;
    crate::rewriting::term::substitute(&pattern, &mut subject, |variable, out| {
        out.extend(&values[variable as usize]);
        values.rotate_left(usize::from(!is_instance));
    });
    (pattern, subject)
}

#[test]
fn matching_finds_every_match_once() {
    for kinds in all_theories() {
        let (mut world, mut total) = (World::new(kinds), 0);
        for _ in 0..100 {
            let (pattern, subject) = matching_problem(&mut world);
            let Some(wanted) = world.matches(&pattern, &world.trees(&subject)) else { continue };
            let found = all_matches(&[(&pattern, &subject)], pattern.var_limit(), &world.signature, &world.budget);
            assert_eq!(found.kept.iter().map(|values| world.trees(values)).collect::<BTreeSet<_>>(), wanted);
            assert_eq!(found.count(), wanted.len() as u64);
            total += wanted.len();
        }
        assert!(total > 40);
    }
}

#[test]
fn the_matcher_agrees_with_brute_force_when_it_skips_or_extends() {
    for kinds in PLAIN {
        let (mut world, mut total) = (World::new(kinds), 0);
        for round in 0..500 {
            let (pattern, mut subject) = matching_problem(&mut world);
            let extension = pattern.var_limit();
            let with = |term: &Term, more: &Term, world: &World| {
                world.signature.canonical(&apply(term.root().unwrap(), [term, more]))
            };
            let is_extended = round % 2 == 0 && pattern[0].is_ac();
            let mut patterns = vec![pattern.clone()];
            if is_extended {
                let more = world.term(1);
                subject = with(&subject, &more, &world);
                patterns.push(with(&pattern, &[Cell::var(extension)], &world));
            }
            let wanted = patterns.iter().map(|pattern| world.matches(pattern, &world.trees(&subject)));
            let Some(wanted) = wanted.collect::<Option<Vec<_>>>() else { continue };
            let wanted: BTreeSet<Vec<Tree>> = wanted.into_iter().flatten().collect();
            for lonely in [0, lonely_vars(&pattern)] {
                let mut found = Vec::new();
                let mut record = |matcher: &mut Matcher<'_>| {
                    let count = extension + Var::from(matcher.value(extension).is_some());
                    found.push(world.trees(&matcher.instance(&(0..count).map(Cell::var).collect::<TermBuf>())));
                    Ok(false)
                };
                let mut matcher = Matcher::skipping(lonely, &world.budget);
                match is_extended {
                    true => matcher.each_extended(&pattern, &subject, extension, &mut record).unwrap(),
                    false => matcher.each(&pattern, &subject, &mut record).unwrap(),
                };
                found.sort();
                assert!(found.iter().all(|values| wanted.contains(values)) && found.is_empty() == wanted.is_empty());
                assert!(lonely != 0 || found.iter().eq(&wanted), "{pattern:?} {subject:?}");
            }
            total += wanted.len();
        }
        assert!(total > 200);
    }
}

#[test]
fn a_vast_set_stops_at_the_budget_and_is_counted() {
    let world = World::new([AC, None]);
    let sum = |first: Var| {
        world.signature.canonical(&apply(Sym::new(0), (first..first + 8).map(|variable| [Cell::var(variable)])))
    };
    let search = || Ok(minimal_unifiers(&[(&sum(0), &sum(8))], 16, &world.signature, &world.budget, &mut |_| {}));
    let found = world.budget.within(1_000_000, search).unwrap().unwrap();
    assert!(found.stop == Some(Stop::Allowance) && found.count() > 100);
}
