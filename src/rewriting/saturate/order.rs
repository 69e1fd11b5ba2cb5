//! Orderings that are total on ground terms, and that can use assumptions about variables.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::rewriting::term::{Cell, Sym, Term, TermExt, Var};
use crate::run::deep_over;

const ASSUMED_VARIABLES: usize = 16;

/// A strict partial order on the values of the first variables.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Assumed {
    /// For each variable, a bit for each that is below it.
    below: [u16; ASSUMED_VARIABLES],
}

impl Assumed {
    /// Each variable is above the later ones, or each is below them.
    pub fn total(descending: bool) -> Self {
        Self { below: std::array::from_fn(|x| if descending { !1 << x } else { (1 << x) - 1 }) }
    }

    #[inline]
    pub fn greater(&self, x: Var, y: Var) -> bool {
        (x.max(y) as usize) < ASSUMED_VARIABLES && self.below[x as usize] >> y & 1 == 1
    }

    /// Whether nothing is assumed of the two, and something could be.
    pub fn is_open(&self, x: Var, y: Var) -> bool {
        x != y && (x.max(y) as usize) < ASSUMED_VARIABLES && !self.greater(x, y) && !self.greater(y, x)
    }

    pub fn with_greater(mut self, x: Var, y: Var) -> Self {
        let lower = self.below[y as usize] | 1 << y;
        for (z, below) in (0..).zip(&mut self.below) {
            if z == x || *below >> x & 1 == 1 {
                *below |= lower;
            }
        }
        self
    }

    /// What is assumed of `x` once it has taken the place of `y`.
    pub fn with_equal(self, x: Var, y: Var) -> Self {
        (0..ASSUMED_VARIABLES as Var).fold(self, |merged, z| match (self.greater(z, y), self.greater(y, z)) {
            (true, _) => merged.with_greater(z, x),
            (_, true) => merged.with_greater(x, z),
            _ => merged,
        })
    }
}

const FEW_VARIABLES: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Family {
    /// The weight of each symbol, or nothing if all are 1; a variable weighs 1. A unary symbol of weight 0 has the highest rank.
    Kbo(Vec<u32>),
    /// For each symbol, whether its arguments are compared from the right.
    Lpo(Vec<bool>),
}

#[derive(Clone, Debug)]
pub(crate) struct GroundOrder {
    pub family: Family,
    /// A different number for each symbol.
    pub ranks: Vec<u32>,
    /// The constant that is smaller than every other ground term.
    pub least: Sym,
}

impl GroundOrder {
    /// Whether `s` is greater in every ground instance that fits the assumptions.
    #[inline]
    pub fn greater(&self, s: &Term, t: &Term, assumed: &Assumed) -> bool {
        match &self.family {
            Family::Kbo(weights) => self.kbo(weights, s, t, assumed),
            Family::Lpo(from_right) => self.lpo(from_right, s, t, assumed),
        }
    }

    pub fn always_greater(&self, s: &Term, t: &Term) -> bool {
        self.greater(s, t, &Assumed::default())
    }

    fn precedence(&self, f: Cell, g: Cell) -> Ordering {
        self.ranks[f.head() as usize].cmp(&self.ranks[g.head() as usize])
    }

    fn kbo(&self, weights: &[u32], mut s: &Term, mut t: &Term, assumed: &Assumed) -> bool {
        loop {
            match (s.as_var(), t.as_var()) {
                (Some(x), y) => return y.is_some_and(|y| assumed.greater(x, y)),
                (None, Some(y)) => return s.vars().any(|x| x == y || assumed.greater(x, y)),
                (None, None) => {}
            }
            let weight = |term: &Term| match weights {
                [] => term.len() as i64,
                _ => term.iter().map(|cell| weights.get(cell.head() as usize).map_or(1, |&own| i64::from(own))).sum(),
            };
            let excess = weight(s) - weight(t);
            if excess < 0 || !has_enough_variables(s, t, assumed) {
                return false;
            }
            if excess > 0 || s[0].head() != t[0].head() {
                return excess > 0 || self.precedence(s[0], t[0]).is_gt();
            }
            let Some(differing) = s.args().zip(t.args()).find(|(left, right)| left != right) else { return false };
            (s, t) = differing;
        }
    }

    fn lpo(&self, from_right: &[bool], s: &Term, t: &Term, assumed: &Assumed) -> bool {
        if let Some(y) = t.as_var() {
            return s.vars().any(|x| assumed.greater(x, y) || (x == y && s.len() > 1));
        }
        if s[0].is_var() {
            return false;
        }
        let greater = |s: &Term, t: &Term| deep_over(s.len() + t.len(), || self.lpo(from_right, s, t, assumed));
        match self.precedence(s[0], t[0]) {
            Ordering::Greater => t.args().all(|part| greater(s, part)),
            Ordering::Less => s.args().any(|part| part == t || greater(part, t)),
            Ordering::Equal => {
                let mut pairs: SmallVec<[(&Term, &Term); 4]> = s.args().zip(t.args()).collect();
                if from_right[s[0].head() as usize] {
                    pairs.reverse();
                }
                let mut rest = pairs.into_iter().skip_while(|(left, right)| left == right);
                match rest.next() {
                    Some((left, right)) if greater(left, right) => rest.all(|(_, part)| greater(s, part)),
                    _ => rest.any(|(part, _)| part == t || greater(part, t)),
                }
            }
        }
    }
}

/// Whether `s` has each variable as often as `t` does, or greater ones in its place.
#[inline]
fn has_enough_variables(s: &Term, t: &Term, assumed: &Assumed) -> bool {
    // Symbols are counted too, in a last place, since a branch for each cell would be hard to predict.
    let (mut few, mut used) = ([0; FEW_VARIABLES + 1], ASSUMED_VARIABLES - 1);
    for (term, sign) in [(s, 1), (t, -1)] {
        for cell in term {
            let variable = (cell.head() ^ Cell::var(0).head()) as usize;
            few[variable.min(FEW_VARIABLES)] += sign;
            used |= std::hint::select_unpredictable(cell.is_var(), variable, 0);
        }
    }
    if used < FEW_VARIABLES {
        return is_covered(&mut few[..=used], assumed);
    }
    let mut balances = vec![0; used + 1];
    for (term, sign) in [(s, 1), (t, -1)] {
        term.vars().for_each(|variable| balances[variable as usize] += sign);
    }
    is_covered(&mut balances, assumed)
}

/// Whether each variable that the right side has too often is made up for by a greater one on the left.
#[inline]
fn is_covered(balances: &mut [i32], assumed: &Assumed) -> bool {
    for y in 0..balances.len() {
        while balances[y] < 0 {
            let spare = (0..ASSUMED_VARIABLES).filter(|&x| balances[x] > 0 && assumed.greater(x as Var, y as Var));
            let Some(x) = spare.min_by_key(|&x| assumed.below[x].count_ones()) else { return false };
            balances[x] -= 1;
            balances[y] += 1;
        }
    }
    true
}
