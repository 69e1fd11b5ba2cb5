use super::{MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::number::{Domain, Fractions, Integer, Integers, PrimeField, Rational, Rationals, gcd};
use crate::algebra::testing::{Random, budget, parse, random_poly, ring};
use crate::run::Stop;

fn naive_product<D: Domain>(ring: &Ring<D>, f: &Over<D>, g: &Over<D>) -> Over<D> {
    let rows = f.terms.iter().flat_map(|(monomial, value)| ring.scale(g, monomial, value, &budget()).unwrap().terms);
    ring.collect(rows.collect(), &budget()).unwrap()
}

fn check_products<D: Domain>(domain: D) {
    let (mut random, budget) = (Random::new(1), budget());
    let mut orders = vec![MonomialOrder(vec![(Style::Grevlex, 2), (Style::Lex, 1), (Style::Grlex, 2)])];
    for style in [Style::Lex, Style::Grlex, Style::Grevlex] {
        orders.extend([1, 3, 90].map(|variables| MonomialOrder::single(style, variables)));
    }
    for order in orders {
        let ring = Ring { domain: domain.clone(), order };
        for _ in 0..6 {
            let [f, g] = [20, 9].map(|terms| random_poly(&ring, &mut random, terms, 12, 50));
            let (f, product) = (ring.monic(&f, &budget).unwrap_or(f), |f, g| ring.mul(f, g, &budget).unwrap());
            let fg = product(&f, &g);
            assert_eq!(fg, naive_product(&ring, &f, &g));
            if !g.is_constant() {
                assert_eq!(ring.divide_exactly(&fg, &g, &budget), Ok(Some(f.clone())));
                assert_eq!(ring.divide_exactly(&ring.add(&fg, &ring.one(), &budget).unwrap(), &g, &budget), Ok(None));
            }
        }
    }
}

#[test]
fn products_equal_naive_ones_and_divide_back() {
    check_products(Integers);
    check_products(Rationals);
    check_products(PrimeField::new(2).unwrap());
    check_products(PrimeField::new((1 << 61) - 1).unwrap());
}

/// Extreme words make the sums pass 128 bits, and a longer coefficient hands the work to the heap.
#[test]
fn dense_products_carry_and_divide_back() {
    let (mut random, budget) = (Random::new(4), budget());
    for (style, variables) in [(Style::Lex, 1), (Style::Lex, 2), (Style::Grlex, 2), (Style::Grevlex, 3)] {
        let ring = ring(Integers, style, variables);
        let sum = (0..variables).fold(ring.one(), |sum, own| ring.add(&sum, &ring.variable(own), &budget).unwrap());
        let full = ring.pow(&sum, 12 / variables as u32, &budget).unwrap();
        let [least, most, long] = [Integer::from(i64::MIN), Integer::from(i64::MAX), Integer::from(1) << 70];
        let choices = [vec![least.clone()], vec![least, most.clone(), 1.into()], vec![most, long, (-1).into()]];
        for (first, second) in [(0, 0), (0, 1), (1, 1), (2, 1)] {
            let [f, g] = [&choices[first], &choices[second]].map(|values| {
                let term = |own: &(super::Monomial, Integer)| {
                    (own.0.clone(), values[random.below(6) as usize % values.len()].clone())
                };
                Poly { terms: full.terms.iter().map(term).collect() }
            });
            let fg = ring.mul(&f, &g, &budget).unwrap();
            assert_eq!(fg, naive_product(&ring, &f, &g));
            assert_eq!(ring.divide_exactly(&fg, &g, &budget), Ok(Some(f)));
            assert_eq!(ring.divide_exactly(&ring.add(&fg, &ring.one(), &budget).unwrap(), &g, &budget), Ok(None));
        }
    }
}

#[test]
fn pseudo_division_satisfies_its_identity() {
    let (ring, mut random, budget) = (ring(Integers, Style::Grevlex, 3), Random::new(2), budget());
    for _ in 0..20 {
        let [f, g] = [8, 5].map(|terms| random_poly(&ring, &mut random, terms, 5, 9));
        let division = ring.pseudo_divide(&f, &g, 1, &budget).unwrap();
        let right = ring.add(&naive_product(&ring, &division.quotient, &g), &division.remainder, &budget);
        assert_eq!(Ok(naive_product(&ring, &division.multiplier, &f)), right);
        assert!(division.remainder.is_zero() || division.remainder.degree_in(1) < g.degree_in(1));
    }
}

#[test]
fn absurd_powers_are_refused() {
    let ring = ring(Integers, Style::Lex, 1);
    assert_eq!(ring.pow(&parse(&ring, "x", "x^70000 + 1"), 70000, &budget()), Err(Stop::Exponent));
    let huge = Integer::from(1) << (1 << 23);
    assert_eq!(ring.pow(&ring.constant(huge), 2, &budget()), Err(Stop::Size));
    assert_eq!(ring.pow(&Poly::zero(), 0, &budget()), Ok(ring.one()));
}

#[test]
fn rational_arithmetic_equals_the_librarys() {
    let (mut random, budget) = (Random::new(3), budget());
    let mut number =
        || (0..random.below(7)).fold(Integer::from(1), |n, _| (n << random.below(70)) + random.below(1 << 63));
    for _ in 0..300 {
        let [a, b, c, d, shared] = [(); 5].map(|()| number());
        let (first, second) = (Rational::new(-&a, &b * &shared), Rational::new(&c * &b, d * &shared));
        let parts = |value: Rational| value.into_raw();
        assert_eq!(Rationals.add(&first, &second, &budget).map(parts), Ok(parts(&first + &second)));
        assert_eq!(Rationals.sub(&first, &first, &budget).map(parts), Ok((0.into(), 1.into())));
        assert_eq!(Rationals.div(&second, &first, &budget).unwrap().map(parts), Some(parts(&second / &first)));
        let expected = &shared * &a / Rational::new(a.clone(), c.clone()).numer();
        assert_eq!(gcd(&(a * &shared), &(-c * &shared), &budget), Ok(expected));
    }
}

#[test]
fn rational_functions_are_canonical() {
    let (field, budget) = (Fractions::new(2), budget());
    let of = |text| field.polynomial(parse(&field.ring, "a b", text));
    let ratio = |top, bottom| field.div(&of(top), &of(bottom), &budget).unwrap().unwrap();
    assert_eq!(ratio("2*a^2 - 2*b^2", "4*b - 4*a"), ratio("-a - b", "2"));
    let sum = field.add(&ratio("1", "a*(a + b)"), &ratio("1", "b*(a + b)"), &budget).unwrap();
    assert_eq!(sum, ratio("1", "a*b"));
    assert_eq!(field.sub(&sum, &sum, &budget), Ok(field.zero()));
    assert_eq!(field.mul(&sum, &field.zero(), &budget), Ok(field.zero()));
    assert_eq!(field.div(&sum, &field.zero(), &budget), Ok(None));
}
