//! The exponents of a monomial. A large basis repeats a few monomials very often, so copies share their storage.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

const INLINE: usize = 7;

/// A slice that is copied when it is first written to.
#[derive(Clone)]
pub(crate) enum Exponents {
    Inline(u8, [u32; INLINE]),
    Shared(Arc<[u32]>),
}

impl Deref for Exponents {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        match self {
            Self::Inline(length, values) => &values[..usize::from(*length)],
            Self::Shared(values) => values,
        }
    }
}

impl DerefMut for Exponents {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        match self {
            Self::Inline(length, values) => &mut values[..usize::from(*length)],
            Self::Shared(values) => Arc::make_mut(values),
        }
    }
}

impl From<&[u32]> for Exponents {
    #[inline]
    fn from(values: &[u32]) -> Self {
        if values.len() > INLINE {
            return Self::Shared(values.into());
        }
        Self::Inline(values.len() as u8, std::array::from_fn(|index| values.get(index).copied().unwrap_or(0)))
    }
}

impl FromIterator<u32> for Exponents {
    #[inline]
    fn from_iter<I: IntoIterator<Item = u32>>(values: I) -> Self {
        values.into_iter().collect::<smallvec::SmallVec<[u32; 32]>>()[..].into()
    }
}

impl<'a> IntoIterator for &'a Exponents {
    type Item = &'a u32;
    type IntoIter = std::slice::Iter<'a, u32>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Exponents {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl Eq for Exponents {}

impl Hash for Exponents {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}

impl fmt::Debug for Exponents {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(formatter)
    }
}
