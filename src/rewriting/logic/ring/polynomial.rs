//! Polynomials over the field of two elements, with `a * a = a`. Two formulas without quantifiers are equivalent
//! exactly if they have the same one.

use smallvec::SmallVec;

use crate::run::{Budget, Stop};

/// A product with more monomials than this, before they cancel, is not formed.
const LARGEST_PRODUCT: usize = 1 << 17;

/// By its number in a [`Ring`](super::Ring).
pub(crate) type Atom = u32;

/// Distinct atoms in descending order, so monomials compare lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial(SmallVec<[Atom; 6]>);

/// Distinct monomials in descending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(Vec<Monomial>);

impl FromIterator<Atom> for Monomial {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        let mut atoms: SmallVec<[Atom; 6]> = atoms.into_iter().collect();
        atoms.sort_unstable_by(|a, b| b.cmp(a));
        atoms.dedup();
        Self(atoms)
    }
}

impl Monomial {
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + DoubleEndedIterator + Clone {
        self.0.iter().copied()
    }

    pub fn degree(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, atom: Atom) -> bool {
        self.0.binary_search_by(|own| atom.cmp(own)).is_ok()
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.atoms().filter(|&atom| !other.has(atom)).collect())
    }
}

/// The sum.
impl FromIterator<Monomial> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Monomial>>(monomials: I) -> Self {
        let (mut all, mut kept) = (Vec::from_iter(monomials), Vec::new());
        all.sort_by(|a, b| b.cmp(a));
        for monomial in all {
            if kept.pop_if(|last| *last == monomial).is_none() {
                kept.push(monomial);
            }
        }
        Self(kept)
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Self {
        Self(vec![monomial])
    }
}

impl Polynomial {
    pub fn one() -> Self {
        Monomial::default().into()
    }

    pub fn atom(atom: Atom) -> Self {
        Monomial::from_iter([atom]).into()
    }

    pub fn monomials(&self) -> &[Monomial] {
        &self.0
    }

    pub fn has(&self, monomial: &Monomial) -> bool {
        self.0.binary_search_by(|own| monomial.cmp(own)).is_ok()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        matches!(&self.0[..], [only] if only.degree() == 0)
    }

    /// The number of monomials and of atoms in them.
    pub fn size(&self) -> usize {
        self.0.iter().map(|monomial| 1 + monomial.degree()).sum()
    }

    /// All that occur.
    pub fn atoms(&self) -> Monomial {
        self.0.iter().flat_map(Monomial::atoms).collect()
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn negated(&self) -> Self {
        self.plus(&Self::one())
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        if self.0.len().saturating_mul(other.0.len()) > LARGEST_PRODUCT {
            return Err(Stop::Size);
        }
        budget.spend(5 + 2 * (self.size() * other.0.len() + other.size() * self.0.len()))?;
        let product = |own: &Monomial, others: &Monomial| own.atoms().chain(others.atoms()).collect::<Monomial>();
        Ok(self.0.iter().flat_map(|own| other.0.iter().map(move |others| product(own, others))).collect())
    }

    /// The q in `atom * q + r`, where neither has the atom.
    pub fn coefficient(&self, atom: Atom) -> Self {
        let divisor = Monomial::from_iter([atom]);
        self.0.iter().filter(|monomial| monomial.has(atom)).map(|monomial| monomial.without(&divisor)).collect()
    }

    /// Its value if just these atoms are true.
    pub fn value(&self, is_true: &dyn Fn(Atom) -> bool) -> bool {
        self.0.iter().filter(|monomial| monomial.atoms().all(is_true)).count() % 2 == 1
    }

    /// Some atoms such that it is 1 when just they are true. None if it is zero.
    pub fn witness(&self) -> Option<&Monomial> {
        self.0.iter().min_by_key(|monomial| monomial.degree())
    }
}
