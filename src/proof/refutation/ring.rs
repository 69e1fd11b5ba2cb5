//! When a clause follows from others by arithmetic in a Boolean ring, where `+` is `xor` and `*` is `and`.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::super::term::{Term, Word};
use super::super::{Fault, Poll};
use super::formula::{AND, EQUAL, EXISTS, FALSE, FORALL, IFF, IMPLIES, Language, Literal, NOT, OR, TRUE, XOR};

/// A sum of products, each of atoms by their numbers in ascending order.
type Polynomial = FxHashSet<Vec<usize>>;

struct Ring<'a> {
    atoms: IndexSet<Term>,
    language: &'a Language<'a>,
    poll: Poll<'a>,
}

/// Whether the falsity of `claim` is the sum of the falsity of each premise times its formula. Where the premises
/// are true that sum is 0, so the claim is true.
pub(super) fn is_sum(
    claim: &[Literal],
    summands: &[(Vec<Literal>, Term)],
    language: &Language<'_>,
    poll: Poll,
) -> Result<bool, Fault> {
    let (mut ring, mut total) = (Ring { atoms: IndexSet::new(), language, poll }, Polynomial::default());
    for (premise, times) in summands {
        let factors = [ring.falsity(premise)?, ring.truth(times)?];
        total = sum(total, ring.product(&factors[0], &factors[1])?);
    }
    Ok(total == ring.falsity(claim)?)
}

fn toggle(polynomial: &mut Polynomial, monomial: Vec<usize>) {
    if !polynomial.remove(&monomial) {
        polynomial.insert(monomial);
    }
}

fn sum(one: Polynomial, other: Polynomial) -> Polynomial {
    let (mut long, short) = if one.len() < other.len() { (other, one) } else { (one, other) };
    short.into_iter().for_each(|monomial| toggle(&mut long, monomial));
    long
}

fn not(mut polynomial: Polynomial) -> Polynomial {
    toggle(&mut polynomial, Vec::new());
    polynomial
}

impl Ring<'_> {
    fn product(&self, one: &Polynomial, other: &Polynomial) -> Result<Polynomial, Fault> {
        let mut product = Polynomial::default();
        for (left, right) in one.iter().flat_map(|left| other.iter().map(move |right| (left, right))) {
            let mut monomial = [&left[..], right].concat();
            (self.poll)(10 + monomial.len())?;
            monomial.sort();
            monomial.dedup();
            toggle(&mut product, monomial);
        }
        Ok(product)
    }

    /// 1 where every literal is false.
    fn falsity(&mut self, clause: &[Literal]) -> Result<Polynomial, Fault> {
        clause.iter().try_fold(not(Polynomial::default()), |product, (sign, formula)| {
            let truth = self.truth(formula)?;
            self.product(&product, &if *sign { not(truth) } else { truth })
        })
    }

    /// 1 where the formula, which has no quantifier, is true.
    fn truth(&mut self, formula: &[Word]) -> Result<Polynomial, Fault> {
        let (mut parts, mut rest, mut values) = (Vec::new(), formula, Vec::<Polynomial>::new());
        while let Some(&word) = rest.first() {
            let size = if word < EQUAL { 1 } else { self.language.vocabulary.first(rest)?.len() };
            parts.push(&rest[..size]);
            rest = &rest[size..];
        }
        for part in parts.into_iter().rev() {
            (self.poll)(10 + part.len())?;
            let mut operand = || values.pop().ok_or("a connective has too few operands");
            let value = match part[0] {
                TRUE => not(Polynomial::default()),
                FALSE => Polynomial::default(),
                NOT => not(operand()?),
                AND => self.product(&operand()?, &operand()?)?,
                OR => not(self.product(&not(operand()?), &not(operand()?))?),
                IMPLIES => not(self.product(&operand()?, &not(operand()?))?),
                IFF => not(sum(operand()?, operand()?)),
                XOR => sum(operand()?, operand()?),
                FORALL | EXISTS => return Err("a formula of a sum has a quantifier".into()),
                _ => Polynomial::from_iter([vec![self.atoms.insert_full(part.to_vec()).0]]),
            };
            values.push(value);
        }
        Ok(values.pop().ok_or("a formula is empty")?)
    }
}
