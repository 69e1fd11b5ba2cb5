//! What the tests of Gröbner bases share.

mod examples;
mod properties;

use super::*;
use crate::algebra::testing::{budget, parse};

const OPTIONS: Options = Options { threads: 1, seed: 7, certify: false };

fn system<D: Groebner>(ring: &Ring<D>, text: &str) -> Vec<Over<D>> {
    text.split_terminator(',').map(|item| parse(ring, "x y z w", item)).collect()
}

fn basis<D: Groebner>(ring: &Ring<D>, input: &[Over<D>], engine: Engine) -> Reduced<D::Element> {
    groebner(ring, input, engine, &OPTIONS, &mut Observer::none(), &budget()).unwrap()
}

fn combination<D: Groebner>(ring: &Ring<D>, cofactors: &[Over<D>], generators: &[Over<D>]) -> Over<D> {
    let products = cofactors.iter().zip(generators).flat_map(|(c, g)| ring.mul(c, g, &budget()).unwrap().terms);
    ring.collect(products.collect(), &budget()).unwrap()
}

/// The least power of `f` in the ideal, with its identity multiplied out.
fn power_in<D: Groebner>(ring: &Ring<D>, f: &Over<D>, generators: &[Over<D>], in_radical: bool) -> Option<u32> {
    let decide = if in_radical { radical_member } else { member };
    match decide(ring, f, generators, &OPTIONS, &mut Observer::none(), &budget()).unwrap() {
        Membership::Member { power, cofactors } => {
            assert_eq!(combination(ring, &cofactors, generators), ring.pow(f, power, &budget()).unwrap());
            Some(power)
        }
        Membership::Outside { remainder, .. } => {
            assert!(!remainder.is_zero());
            None
        }
    }
}
