//! The vector twins of the scalar kernels of [`Narrow`] and of the panels, chosen at run time.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::lanes::{Cell, Narrow};
use super::panels::{STRIDE, Sums, Tile};

/// An instruction set that this processor has. Only [`Vectors::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vectors {
    is_512: bool,
}

impl Vectors {
    /// The widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let has_256 = is_x86_feature_detected!("avx2");
        let has_512 = has_256 && is_x86_feature_detected!("avx512f");
        has_512.then_some(Self { is_512: true }).into_iter().chain(has_256.then_some(Self { is_512: false }))
    }

    pub fn sums(self, panel: &[Tile], vector: &[[u32; STRIDE]]) -> Sums {
        // SAFETY: the processor has the instructions, or `self` would not exist.
        unsafe { sums_256(panel, vector) }
    }

    #[inline]
    pub fn negated(self, narrow: &Narrow, cell: &Cell) -> Cell {
        // SAFETY: the processor has the instructions, or `self` would not exist.
        unsafe { if self.is_512 { negated_512(narrow, cell) } else { negated_256(narrow, cell) } }
    }

    #[inline]
    pub fn add<const N: usize>(
        self,
        narrow: &Narrow,
        cells: &mut [Cell],
        columns: &[u32],
        tails: [&[u32]; N],
        factors: &[Cell],
    ) {
        // SAFETY: the processor has the instructions, or `self` would not exist.
        unsafe {
            match self.is_512 {
                true => add_512(narrow.excess, cells, columns, tails, factors),
                false => add_256(narrow.excess, cells, columns, tails, factors),
            }
        }
    }
}

#[inline(always)]
fn whole(cell: Cell) -> __m512i {
    // SAFETY: both types are 64 bytes, any of which are valid.
    unsafe { transmute(cell) }
}

#[inline(always)]
fn from_whole(vector: __m512i) -> Cell {
    // SAFETY: as in `whole`.
    unsafe { transmute(vector) }
}

#[inline(always)]
fn halves(cell: Cell) -> [__m256i; 2] {
    // SAFETY: as in `whole`.
    unsafe { transmute(cell) }
}

#[inline(always)]
fn from_halves(vectors: [__m256i; 2]) -> Cell {
    // SAFETY: as in `whole`.
    unsafe { transmute(vectors) }
}

#[target_feature(enable = "avx512f")]
fn add_512<const N: usize>(excess: u64, cells: &mut [Cell], columns: &[u32], tails: [&[u32]; N], factors: &[Cell]) {
    let (excess, factors, mut tails) = (_mm512_set1_epi64(excess as i64), &factors[..N], tails);
    for tail in &mut tails {
        *tail = &tail[..columns.len()];
    }
    for position in 0..columns.len() {
        let cell = &mut cells[columns[position] as usize];
        let mut sum = whole(*cell);
        for row in 0..N {
            let value = _mm512_set1_epi32(tails[row][position] as i32);
            sum = _mm512_add_epi64(sum, _mm512_mul_epu32(value, whole(factors[row])));
            if row % 2 == 1 || row + 1 == N {
                sum = _mm512_min_epu64(sum, _mm512_sub_epi64(sum, excess));
            }
        }
        *cell = from_whole(sum);
    }
}

/// Takes `amount` off the lanes that have it. The difference lies within 2^63 of zero.
#[inline]
#[target_feature(enable = "avx2")]
fn lowered_256(value: __m256i, amount: __m256i) -> __m256i {
    let less = _mm256_castsi256_pd(_mm256_sub_epi64(value, amount));
    _mm256_castpd_si256(_mm256_blendv_pd(less, _mm256_castsi256_pd(value), less))
}

#[target_feature(enable = "avx2")]
fn add_256<const N: usize>(excess: u64, cells: &mut [Cell], columns: &[u32], tails: [&[u32]; N], factors: &[Cell]) {
    let (excess, factors, mut tails) = (_mm256_set1_epi64x(excess as i64), &factors[..N], tails);
    for tail in &mut tails {
        *tail = &tail[..columns.len()];
    }
    for position in 0..columns.len() {
        let cell = &mut cells[columns[position] as usize];
        let mut sums = halves(*cell);
        for row in 0..N {
            let value = _mm256_set1_epi32(tails[row][position] as i32);
            for (sum, factor) in sums.iter_mut().zip(halves(factors[row])) {
                *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(value, factor));
                if row % 2 == 1 || row + 1 == N {
                    *sum = lowered_256(*sum, excess);
                }
            }
        }
        *cell = from_halves(sums);
    }
}

/// Each half of a lane is reduced by Shoup's method, since no instruction gives the top of a 128-bit product.
#[target_feature(enable = "avx512f")]
fn negated_512(narrow: &Narrow, cell: &Cell) -> Cell {
    let [prime, unit, power, scaled] = narrow.constants;
    let (prime, low) = (_mm512_set1_epi64(prime as i64), whole(*cell));
    let lowered = |value| _mm512_min_epu64(value, _mm512_sub_epi64(value, prime));
    let times = |value, factor: u64, scaled: u64| {
        let quotient = _mm512_srli_epi64::<32>(_mm512_mul_epu32(value, _mm512_set1_epi64(scaled as i64)));
        let product = _mm512_mul_epu32(value, _mm512_set1_epi64(factor as i64));
        lowered(_mm512_sub_epi64(product, _mm512_mul_epu32(quotient, prime)))
    };
    let sum = _mm512_add_epi64(times(low, 1, unit), times(_mm512_srli_epi64::<32>(low), power, scaled));
    from_whole(lowered(_mm512_sub_epi64(prime, lowered(sum))))
}

#[target_feature(enable = "avx2")]
fn negated_256(narrow: &Narrow, cell: &Cell) -> Cell {
    let [prime, unit, power, scaled] = narrow.constants;
    let prime = _mm256_set1_epi64x(prime as i64);
    let times = |value, factor: u64, scaled: u64| {
        let quotient = _mm256_srli_epi64::<32>(_mm256_mul_epu32(value, _mm256_set1_epi64x(scaled as i64)));
        let product = _mm256_mul_epu32(value, _mm256_set1_epi64x(factor as i64));
        lowered_256(_mm256_sub_epi64(product, _mm256_mul_epu32(quotient, prime)), prime)
    };
    let mut vectors = halves(*cell);
    for low in &mut vectors {
        let sum = _mm256_add_epi64(times(*low, 1, unit), times(_mm256_srli_epi64::<32>(*low), power, scaled));
        *low = lowered_256(_mm256_sub_epi64(prime, lowered_256(sum, prime)), prime);
    }
    from_halves(vectors)
}

/// The even rows of a column lie in the low halves of a vector's lanes, and the odd ones in the high halves.
#[target_feature(enable = "avx2")]
fn sums_256(panel: &[Tile], vector: &[[u32; STRIDE]]) -> Sums {
    let zeros = [_mm256_setzero_si256(); 2];
    let (mut wholes, mut uppers) = (zeros, zeros);
    for (tile, values) in panel.iter().zip(vector) {
        let mut words = zeros;
        for (&column, &value) in tile.iter().zip(values) {
            // SAFETY: both types are 32 bytes, any of which are valid.
            let (even, value) = (unsafe { transmute::<[u32; 8], __m256i>(column) }, _mm256_set1_epi32(value as i32));
            words[0] = _mm256_add_epi64(words[0], _mm256_mul_epu32(even, value));
            words[1] = _mm256_add_epi64(words[1], _mm256_mul_epu32(_mm256_srli_epi64::<32>(even), value));
        }
        for parity in 0..2 {
            wholes[parity] = _mm256_add_epi64(wholes[parity], words[parity]);
            uppers[parity] = _mm256_add_epi64(uppers[parity], _mm256_srli_epi64::<32>(words[parity]));
        }
    }
    let (wholes, uppers) = (from_halves(wholes).0, from_halves(uppers).0);
    [0, 4, 1, 5, 2, 6, 3, 7].map(|lane| (wholes[lane], uppers[lane]))
}
