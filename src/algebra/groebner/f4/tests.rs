use super::lanes::{Arithmetic, Cell, Narrow};
use super::{Basis, Options, Round, basis};
use crate::algebra::groebner::{Groebner, Observer, buchberger};
use crate::algebra::number::{Domain, PrimeField};
use crate::algebra::poly::{MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::testing::{Random, budget, parse, random_poly, ring};
use crate::run::Stop;

pub(crate) const OPTIONS: Options = Options { threads: 1, seed: 7, certify: false };
const PRIMES: [u64; 7] = [2, 3, 101, 65521, (1 << 31) - 1, 4_294_967_311, (1 << 63) - 25];

fn field(prime: u64) -> PrimeField {
    PrimeField::new(prime).unwrap()
}

fn f4(ring: &Ring<PrimeField>, input: &[Poly<u64>], options: Options) -> Basis<u64> {
    basis(ring, input, &options, &mut |_| {}, &budget()).unwrap()
}

pub(crate) fn by_buchberger<D: Groebner>(ring: &Ring<D>, input: &[Over<D>]) -> Vec<Over<D>> {
    buchberger::basis(ring, input, &mut Observer::none(), &budget()).unwrap().polynomials
}

pub(crate) fn system<D: Domain>(ring: &Ring<D>, text: &str) -> Vec<Over<D>> {
    text.split(',').map(|part| parse(ring, "x y z", part)).collect()
}

/// Every kind of order on three variables.
pub(crate) fn orders() -> [MonomialOrder; 5] {
    let (lex, grlex, grevlex) = (Style::Lex, Style::Grlex, Style::Grevlex);
    [vec![(grevlex, 3)], vec![(grlex, 3)], vec![(lex, 3)], vec![(grevlex, 1), (grevlex, 2)], vec![(grlex, 2), (lex, 1)]]
        .map(MonomialOrder)
}

#[test]
fn agrees_with_buchberger_in_every_order_and_field() {
    let mut random = Random::new(1);
    for (prime, order) in PRIMES.into_iter().flat_map(|prime| orders().map(|order| (prime, order))) {
        let ring = Ring { domain: field(prime), order };
        let highest = if matches!(ring.order.0[..], [(Style::Grevlex | Style::Grlex, _)]) { 4 } else { 2 };
        for (count, degree) in [(1, 3), (2, 2), (2, 3), (3, 2), (3, 2), (3, highest), (3, highest), (4, highest)] {
            let input: Vec<_> =
                (0..count).map(|_| random_poly(&ring, &mut random, 7 - degree as usize, degree, 1000)).collect();
            assert_eq!(f4(&ring, &input, OPTIONS).polynomials, by_buchberger(&ring, &input), "{ring:?} {input:?}");
        }
    }
}

#[test]
fn chance_and_threads_leave_the_basis_as_it_is() {
    let mut random = Random::new(2);
    for prime in [2, 3, 65521, (1 << 31) - 1, (1 << 63) - 25] {
        let variables = if prime < 1 << 4 { 9 } else { 8 };
        let ring = ring(field(prime), Style::Grevlex, variables);
        let input: Vec<_> = (0..variables).map(|_| random_poly(&ring, &mut random, 150, 2, 1000)).collect();
        let certain = f4(&ring, &input, Options { certify: true, ..OPTIONS });
        let likely = f4(&ring, &input, OPTIONS);
        assert!(!certain.is_probabilistic && likely.is_probabilistic, "{prime}");
        assert_eq!(likely.polynomials, certain.polynomials);
        assert_eq!(f4(&ring, &input, Options { threads: 3, ..OPTIONS }), likely);
    }
}

#[test]
fn takes_trivial_input() {
    let ring = ring(field(7), Style::Grevlex, 3);
    assert_eq!(f4(&ring, &[], OPTIONS).polynomials, []);
    assert_eq!(f4(&ring, &system(&ring, "0, 0"), OPTIONS).polynomials, []);
    assert_eq!(f4(&ring, &system(&ring, "x, 3, 0"), OPTIONS).polynomials, system(&ring, "1"));
    assert_eq!(f4(&ring, &system(&ring, "2*x, x, x*y"), OPTIONS).polynomials, system(&ring, "x"));
    for order in [MonomialOrder(Vec::new()), MonomialOrder::single(Style::Grevlex, 0)] {
        let ring = Ring { domain: field(7), order };
        assert_eq!(f4(&ring, &system(&ring, "5, 2"), OPTIONS).polynomials, system(&ring, "1"));
    }
}

#[test]
fn takes_hundreds_of_variables() {
    let (ring, budget) = (ring(field(101), Style::Grevlex, 300), budget());
    let link = |index: usize| ring.sub(&ring.variable(index), &ring.variable(index + 1), &budget).unwrap();
    let product = ring.mul(&ring.variable(0), &ring.variable(150), &budget).unwrap();
    let input: Vec<_> = (2..299).map(link).chain([ring.add(&product, &ring.variable(1), &budget).unwrap()]).collect();
    assert_eq!(f4(&ring, &input, OPTIONS).polynomials, by_buchberger(&ring, &input));
}

#[test]
fn widens_exponents_and_never_wraps_them() {
    let ring = ring(field(101), Style::Lex, 3);
    for text in ["x - y^100, x^3 - z", "x - y^30000, x^3 - z", "x^3000000000 - y, y^2 - z", "x^100*y - 1, y^100 - z"] {
        let (input, mut rounds) = (system(&ring, text), Vec::<Round>::new());
        let found = basis(&ring, &input, &OPTIONS, &mut |round| rounds.push(round), &budget()).unwrap();
        assert_eq!(found.polynomials, by_buchberger(&ring, &input), "{text}");
        assert!(!rounds[1..].contains(&rounds[0]));
    }
    let input = system(&ring, "x - y^3000000000, x^2 - z");
    assert_eq!(basis(&ring, &input, &OPTIONS, &mut |_| {}, &budget()), Err(Stop::Exponent));
}

#[cfg(target_arch = "x86_64")]
#[test]
fn vector_kernels_equal_the_scalar_ones() {
    fn check<const N: usize>(narrow: &Narrow, vectors: super::simd::Vectors, random: &mut Random) {
        let prime = narrow.field().prime();
        let mut below = |bound: u64| [0, bound - 1, bound - 1, random.below(bound)][random.below(4) as usize];
        let mut cells: Vec<Cell> = (0..40).map(|_| Cell([(); 8].map(|()| below(narrow.excess)))).collect();
        let factors = [(); N].map(|()| Cell([(); 8].map(|()| below(prime))));
        let tails = [(); N].map(|()| [(); 20].map(|()| below(prime) as u32));
        let (columns, tails): (Vec<u32>, _) = ((0..40).step_by(2).collect(), tails.each_ref().map(|tail| &tail[..]));
        let mut expected = cells.clone();
        narrow.scalar_add(&mut expected, &columns, tails, &factors);
        vectors.add(narrow, &mut cells, &columns, tails, &factors);
        assert_eq!(cells, expected);
        for cell in &cells {
            assert_eq!(narrow.scalar_negated(cell), Cell(cell.0.map(|lane| (prime - lane % prime) % prime)));
            assert_eq!(vectors.negated(narrow, cell), narrow.scalar_negated(cell));
        }
    }
    let mut random = Random::new(3);
    for vectors in super::simd::Vectors::available() {
        for prime in [2, 3, 65521, 1_073_741_827, (1 << 31) - 1].repeat(10) {
            let checks = [check::<1>, check::<2>, check::<3>, check::<4>];
            checks.iter().for_each(|check| check(&Narrow::new(field(prime)), vectors, &mut random));
        }
    }
}

#[test]
fn panels_multiply_as_the_definition_says() {
    let mut random = Random::new(5);
    for prime in [2, 65521, (1 << 31) - 1] {
        let mut entries = |length| Vec::from_iter((0..length).map(|_| [prime - 1, random.below(prime)][length % 2]));
        let (rows, vector) = (Vec::from_iter((0..43).map(&mut entries)), entries(42));
        let product = super::Panels::new(field(prime), &Vec::from_iter(rows.iter().map(|row| &row[..])));
        for (row, negated) in rows.iter().zip(product.negated_product(&vector)) {
            assert_eq!(row.iter().zip(&vector).fold(negated, |sum, (a, b)| (sum + a * b) % prime), 0);
        }
    }
    let mut word = || random.below(1 << 31) as u32;
    let (panel, vector) = ([(); 9].map(|()| [(); 4].map(|()| [(); 8].map(|()| word()))), [[(1 << 31) - 2; 4]; 9]);
    assert_eq!(super::panels::sums(&panel, &vector), super::panels::scalar_sums(&panel, &vector));
}

#[test]
fn a_second_prime_confirms_only_the_same_leading_monomials() {
    let is_confirmed = |first: u64, second: u64| {
        let ring = ring(field(first), Style::Grevlex, 3);
        // The second is a multiple of the first modulo 7 alone.
        let input = system(&ring, "x*y + z, x^2*y + 8*x*z");
        let coefficients = [vec![1, 1], vec![1, 8 % second]];
        let second = Some((field(second), &coefficients[..]));
        super::Trace::learn(&ring, &input, second, &OPTIONS, &mut |_| {}, &budget()).unwrap().0.is_confirmed
    };
    assert_eq!([is_confirmed(11, 13), is_confirmed(7, 11), is_confirmed(11, 7)], [true, false, false]);
}
