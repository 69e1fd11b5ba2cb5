//! Decimals and square roots as text.

use num_traits::{One, Signed, Zero};

use crate::algebra::number::Integer;
use crate::algebra::solve::roots::{Decimal, Surd};
use crate::run::{Budget, Stop};

/// A number that would open with more zeros than this is written with a power of ten.
const MOST_ZEROS: i64 = 6;

/// `value * 10^place`, with every digit of `value`.
pub(super) fn scaled(value: &Integer, place: i64) -> String {
    if value.is_zero() {
        return "0".to_owned();
    }
    let (sign, digits) = (if value.is_negative() { "-" } else { "" }, value.magnitude().to_string());
    let pointed = |whole: usize| match digits.split_at(whole) {
        (whole, "") => format!("{sign}{whole}"),
        (whole, fraction) => format!("{sign}{whole}.{fraction}"),
    };
    match digits.len() as i64 + place {
        whole if place > 0 => format!("{}*10^{}", pointed(1), whole - 1),
        // A negative exponent would not read back.
        whole if whole <= -MOST_ZEROS => format!("{}/10^{}", pointed(1), 1 - whole),
        whole @ 1.. => pointed(whole as usize),
        whole => format!("{sign}0.{}{digits}", "0".repeat(-whole as usize)),
    }
}

/// A part that rounds to zero is left out. `unit` is the name of the imaginary unit.
pub(in crate::session::polynomial) fn decimal(value: &Decimal, unit: &str) -> String {
    let real = scaled(&value.re, value.place);
    match value.im.is_zero() {
        true => real,
        false => sum(real, value.im.is_negative(), &format!("{}*{unit}", scaled(&value.im.abs(), value.place))),
    }
}

/// As in `-1/2 + 3*sqrt(7)*I/2`.
pub(super) fn surd(value: &Surd, unit: &str, budget: &Budget) -> Result<String, Stop> {
    if value.square.is_zero() {
        return Ok(value.rational.to_string());
    }
    let (factor, radicand) = value.radical(budget)?;
    let factors = [
        (!factor.numer().is_one()).then(|| factor.numer().to_string()),
        (!radicand.is_one()).then(|| format!("sqrt({radicand})")),
        value.square.is_negative().then(|| unit.to_owned()),
    ];
    let product = Vec::from_iter(factors.into_iter().flatten()).join("*");
    let term = if factor.is_integer() { product } else { format!("{product}/{}", factor.denom()) };
    Ok(sum(value.rational.to_string(), value.is_difference, &term))
}

fn sum(first: String, is_difference: bool, second: &str) -> String {
    match (&*first, is_difference) {
        ("0", false) => second.to_owned(),
        ("0", true) => format!("-{second}"),
        (_, false) => format!("{first} + {second}"),
        (_, true) => format!("{first} - {second}"),
    }
}
