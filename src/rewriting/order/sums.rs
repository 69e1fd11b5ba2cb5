//! Compares two sums under one AC symbol: the AC cases of Rubio, "A fully syntactic AC-RPO" (2002), and of Yamada,
//! Winkler, Hirokawa and Middeldorp, "AC-KBO revisited" (2016).
//!
//! A summand is *big* or *small* if its root is above or below the AC symbol. Under a partial precedence it may be
//! neither, and nothing is concluded that an extension of the precedence could undo. Common summands cancel first,
//! which leaves less of both definitions to check. One text serves to decide a comparison and to encode it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::rewriting::term::Sym;
use crate::run::{Stop, deep};

/// The number of a term. Equivalent terms should share one; if they do not, comparisons are only missed.
pub(super) type Id = u32;
pub(super) type Ids = SmallVec<[Id; 4]>;

/// What an order, or a circuit for many orders, says of summands and symbols.
pub(super) trait Judge {
    type Truth: Copy + PartialEq;
    const YES: Self::Truth;
    const NO: Self::Truth;

    fn and(&mut self, a: Self::Truth, b: Self::Truth) -> Self::Truth;
    fn or(&mut self, a: Self::Truth, b: Self::Truth) -> Self::Truth;
    fn root(&self, term: Id) -> Option<Sym>;
    fn same_rank(&self, f: Sym, g: Sym) -> bool;
    fn above(&mut self, f: Sym, g: Sym) -> Self::Truth;
    fn greater(&mut self, s: Id, t: Id) -> Result<Self::Truth, Stop>;
    fn spend(&self, work: usize) -> Result<(), Stop>;

    fn constant(value: bool) -> Self::Truth {
        if value { Self::YES } else { Self::NO }
    }

    fn any<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Result<Self::Truth, Stop>,
    ) -> Result<Self::Truth, Stop> {
        items.into_iter().try_fold(Self::NO, |any, item| {
            let next = if any == Self::YES { any } else { test(self, item)? };
            Ok(self.or(any, next))
        })
    }

    fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut test: impl FnMut(&mut Self, T) -> Result<Self::Truth, Stop>,
    ) -> Result<Self::Truth, Stop> {
        items.into_iter().try_fold(Self::YES, |all, item| {
            let next = if all == Self::NO { all } else { test(self, item)? };
            Ok(self.and(all, next))
        })
    }

    fn is_big(&mut self, sum: Sym, term: Id) -> Self::Truth {
        self.root(term).map_or(Self::NO, |root| self.above(root, sum))
    }

    fn is_small(&mut self, sum: Sym, term: Id) -> Self::Truth {
        self.root(term).map_or(Self::NO, |root| self.above(sum, root))
    }

    /// Whether `s > t`, and `s` is big in every extension of the precedence in which `t` is not small.
    fn covers(&mut self, sum: Sym, s: Id, t: Id) -> Result<Self::Truth, Stop> {
        let leads = match (self.root(s), self.root(t)) {
            (Some(f), Some(g)) if self.same_rank(f, g) => Self::YES,
            (Some(f), Some(g)) => self.above(f, g),
            _ => Self::NO,
        };
        let big = self.is_big(sum, s);
        let fits = self.or(big, leads);
        let greater = if fits == Self::NO { fits } else { self.greater(s, t)? };
        Ok(self.and(fits, greater))
    }

    /// Whether each of `right` is below one of `left`.
    fn dominates(&mut self, left: &[Id], right: &[Id]) -> Result<Self::Truth, Stop> {
        self.all(right, |this, &b| this.any(left, |this, &a| this.greater(a, b)))
    }

    /// The case that both orders share, for summands that have none in common: all on the right that are not small
    /// are covered, and the left has a big summand, or more summands, or as many and greater ones.
    fn outranks(&mut self, sum: Sym, left: &[Id], right: &[Id]) -> Result<Self::Truth, Stop> {
        self.spend(4 + left.len() * right.len())?;
        let covered = self.all(right, |this, &b| {
            let small = this.is_small(sum, b);
            let covered = if small == Self::YES { small } else { this.any(left, |this, &a| this.covers(sum, a, b))? };
            Ok(this.or(small, covered))
        })?;
        if covered == Self::NO || left.len() > right.len() {
            return Ok(covered);
        }
        let mut ahead = self.any(left, |this, &a| Ok(this.is_big(sum, a)))?;
        if ahead != Self::YES && left.len() == right.len() && !left.is_empty() {
            let dominates = self.dominates(left, right)?;
            ahead = self.or(ahead, dominates);
        }
        Ok(self.and(covered, ahead))
    }
}

/// Takes out of both lists, which must be sorted, what they have in common.
pub(super) fn cancel(left: &mut Ids, right: &mut Ids) {
    let (mut others, mut kept) = (std::mem::take(right).into_iter().peekable(), Ids::new());
    left.retain(|&mut a| {
        kept.extend(std::iter::from_fn(|| others.next_if(|&b| b < a)));
        others.next_if_eq(&a).is_none()
    });
    kept.extend(others);
    *right = kept;
}

/// What AC-RPO needs besides.
pub(super) trait PathJudge: Judge + Sized {
    fn arguments(&mut self, term: Id) -> Result<Ids, Stop>;
    /// A bit for each variable, modulo 64.
    fn variables(&self, term: Id) -> u64;
    /// Whether to look at one more pair of sums, after pairs with this many `summands` in all.
    fn has_room(&self, summands: usize) -> Result<bool, Stop>;

    /// Whether the sum of `left` is greater in AC-RPO than that of `right`.
    fn sum_greater(&mut self, sum: Sym, left: Ids, right: Ids) -> Result<Self::Truth, Stop> {
        Embeddings { sum, known: FxHashMap::default(), summands: 0 }.compare(self, left, right, false)
    }
}

/// The pairs of sums that are reached by putting arguments in place of summands that are not big.
struct Embeddings<T> {
    sum: Sym,
    known: FxHashMap<(Ids, Ids), T>,
    summands: usize,
}

impl<T: Copy + PartialEq> Embeddings<T> {
    fn compare<J: PathJudge<Truth = T>>(
        &mut self,
        judge: &mut J,
        mut left: Ids,
        mut right: Ids,
        or_equal: bool,
    ) -> Result<T, Stop> {
        judge.spend(8 + 2 * (left.len() + right.len()))?;
        left.sort_unstable();
        right.sort_unstable();
        cancel(&mut left, &mut right);
        let variables = |ids: &Ids| ids.iter().fold(0, |bits, &id| bits | judge.variables(id));
        match (&left[..], &right[..]) {
            (_, []) => return Ok(J::constant(or_equal || !left.is_empty())),
            ([], _) => return Ok(J::NO),
            _ if variables(&right) & !variables(&left) != 0 => return Ok(J::NO),
            (&[a], &[b]) => return judge.greater(a, b),
            _ => {}
        }
        let key = (left, right);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let found = deep(|| self.by_cases(judge, &key.0, &key.1))?;
        self.known.insert(key, found);
        Ok(found)
    }

    fn by_cases<J: PathJudge<Truth = T>>(&mut self, judge: &mut J, left: &[Id], right: &[Id]) -> Result<T, Stop> {
        let sum = self.sum;
        judge.spend(10 + left.len() * right.len())?;
        let possible = judge.all(right, |judge, &b| {
            let small = judge.is_small(sum, b);
            let below = if small == J::YES { small } else { judge.dominates(left, &[b])? };
            Ok(judge.or(small, below))
        })?;
        if possible == J::NO {
            return Ok(J::NO);
        }
        let plain = self.plainly(judge, left, right)?;
        self.summands += left.len() + right.len();
        if plain == J::YES || self.plainly(judge, right, left)? == J::YES || !judge.has_room(self.summands)? {
            return Ok(plain);
        }
        let mut found = judge.outranks(sum, left, right)?;
        if found != J::NO {
            let above_all = judge.all(places(right), |judge, place| {
                let big = judge.is_big(sum, right[place]);
                let inner = if big == J::YES { Ids::new() } else { judge.arguments(right[place])? };
                let above = judge.all(inner, |judge, argument| {
                    let embedded = self.embed(judge, right, place, argument)?;
                    self.compare(judge, left.into(), embedded, false)
                })?;
                Ok(judge.or(big, above))
            })?;
            found = judge.and(found, above_all);
        }
        // The order is monotone, so it does no harm to open a summand that may be big.
        let by_embedding = judge.any(places(left).filter(|_| found != J::YES), |judge, place| {
            let inner =
                if judge.is_big(sum, left[place]) == J::YES { Ids::new() } else { judge.arguments(left[place])? };
            judge.any(inner, |judge, argument| {
                let embedded = self.embed(judge, left, place, argument)?;
                self.compare(judge, embedded, right.into(), true)
            })
        })?;
        found = judge.or(found, by_embedding);
        Ok(judge.or(plain, found))
    }

    /// A quick, sufficient test: each summand on the right is below a big one, or below one of its own.
    fn plainly<J: PathJudge<Truth = T>>(&self, judge: &mut J, left: &[Id], right: &[Id]) -> Result<T, Stop> {
        let mut unused: Ids = left.iter().copied().filter(|&a| judge.is_big(self.sum, a) != J::YES).collect();
        let mut shared = Ids::from(left);
        let mut rest = Ids::new();
        for &b in right {
            let mut own = None;
            for (index, &a) in unused.iter().enumerate() {
                if own.is_none() && judge.greater(a, b)? == J::YES {
                    own = Some(index);
                }
            }
            match own.map(|index| unused.remove(index)) {
                Some(a) => shared.retain(|other| *other != a),
                None => rest.push(b),
            }
        }
        judge.all(rest, |judge, b| {
            judge.any(&shared, |judge, &a| {
                let big = judge.is_big(self.sum, a);
                let greater = if big == J::NO { big } else { judge.greater(a, b)? };
                Ok(judge.and(big, greater))
            })
        })
    }

    /// `summands` with `argument` at `place`, flattened.
    fn embed<J: PathJudge>(&self, judge: &mut J, summands: &[Id], place: usize, argument: Id) -> Result<Ids, Stop> {
        let mut embedded = if judge.root(argument) == Some(self.sum) {
            judge.arguments(argument)?
        } else {
            Ids::from(&[argument][..])
        };
        embedded.extend_from_slice(&summands[..place]);
        embedded.extend_from_slice(&summands[place + 1..]);
        Ok(embedded)
    }
}

/// The first place of each summand in a sorted list.
fn places(summands: &[Id]) -> impl Iterator<Item = usize> {
    (0..summands.len()).filter(|&place| place == 0 || summands[place - 1] != summands[place])
}
