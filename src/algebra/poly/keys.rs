//! Keys for monomials. A key is linear in the exponents, and keys compare as monomials do.

use smallvec::SmallVec;

use super::{Monomial, MonomialOrder, Style};

/// Sums of exponents whose lexicographic order is `order`.
pub(super) fn wide_key(order: &MonomialOrder, monomial: &Monomial) -> SmallVec<[u64; 16]> {
    let mut fields: SmallVec<[u64; 16]> = monomial.0.iter().map(|&exponent| exponent.into()).collect();
    let mut start = 0;
    for &(style, length) in order.0.iter().filter(|(_, length)| *length > 0) {
        let block = &mut fields[start..start + length];
        match style {
            Style::Lex => {}
            Style::Grlex => {
                block[length - 1] = block.iter().sum();
                block.rotate_right(1);
            }
            Style::Grevlex => {
                (1..length).for_each(|index| block[index] += block[index - 1]);
                block.reverse();
            }
        }
        start += length;
    }
    fields
}

/// The monomials with at most these degrees and this total degree.
pub(super) struct Extent {
    pub degrees: Monomial,
    pub total: u64,
}

impl Extent {
    pub fn holds(&self, monomial: &Monomial) -> bool {
        monomial.divides(&self.degrees) && monomial.degree() <= self.total
    }

    /// The greatest value of each field of a key.
    pub fn bounds(&self, order: &MonomialOrder) -> impl Iterator<Item = u64> {
        wide_key(order, &self.degrees).into_iter().map(|bound| bound.min(self.total))
    }

    /// Packs keys into 128 bits, if all fit.
    pub fn packing(&self, order: &MonomialOrder) -> Option<impl Fn(&Monomial) -> u128> {
        let widths: Vec<u32> = self.bounds(order).map(|bound| 64 - bound.leading_zeros()).collect();
        (widths.iter().sum::<u32>() <= 128).then_some(move |monomial: &Monomial| {
            let fields = wide_key(order, monomial);
            fields.iter().zip(&widths).fold(0, |key, (&field, width)| key << width | u128::from(field))
        })
    }
}
