//! When a clause follows from instances of at most two others. This one rule covers resolution, factoring,
//! superposition, rewriting, and equality resolution and factoring.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::super::term::{Term, Word};
use super::super::{Fault, Poll, require};
use super::formula::{EQUAL, Language, Literal};

/// `words` have no quantifier.
pub(super) fn substituted(words: &[Word], values: &FxHashMap<Word, Term>, poll: Poll) -> Result<Term, Fault> {
    let mut result = Term::new();
    for word in words {
        let value = values.get(word).map_or(std::slice::from_ref(word), Vec::as_slice);
        poll(value.len())?;
        result.extend(value);
    }
    Ok(result)
}

/// `values` are for the variables in order of appearance.
pub(super) fn instance(
    clause: &[Literal],
    values: &[Term],
    language: &Language<'_>,
    poll: Poll,
) -> Result<Vec<Literal>, Fault> {
    let words = clause.iter().flat_map(|(_, atom)| atom).copied();
    let variables: IndexSet<Word> = words.filter(|&word| language.vocabulary.is_variable(word)).collect();
    require(variables.len() == values.len(), "a premise does not have one value for each variable")?;
    let values = variables.into_iter().zip(values.iter().cloned()).collect();
    clause.iter().map(|(sign, atom)| Ok((*sign, substituted(atom, &values, poll)?))).collect()
}

/// Whether the literal is false whenever `clause` is.
pub(super) fn has(
    clause: &[Literal],
    sign: bool,
    atom: &[Word],
    language: &Language<'_>,
    poll: Poll,
) -> Result<bool, Fault> {
    has_modulo(clause, sign, atom, None, language, poll)
}

/// The same, if the two `equal` terms are equal.
fn has_modulo(
    clause: &[Literal],
    sign: bool,
    atom: &[Word],
    equal: Option<[&[Word]; 2]>,
    language: &Language<'_>,
    poll: Poll,
) -> Result<bool, Fault> {
    let is_in = |atom: &[Word]| {
        let mut same_sign = clause.iter().filter(|own| own.0 == sign);
        same_sign.try_fold(false, |any, own| Ok(any || are_alike(&own.1, atom, equal, poll)?))
    };
    if atom[0] != EQUAL {
        return is_in(atom);
    }
    let [left, right] = language.operands(atom)?;
    Ok(!sign && are_alike(left, right, equal, poll)? || is_in(atom)? || is_in(&[&[EQUAL], right, left].concat())?)
}

/// Whether they differ only where each has one of the `equal` terms.
fn are_alike(mut one: &[Word], mut other: &[Word], equal: Option<[&[Word]; 2]>, poll: Poll) -> Result<bool, Fault> {
    let work_per_word = equal.map_or(0, |[s, t]| (s.len() + t.len()) / 64);
    while !one.is_empty() {
        if work_per_word > 0 {
            poll(work_per_word)?;
        }
        let after = |s: &[Word], t: &[Word]| one.strip_prefix(s).zip(other.strip_prefix(t));
        (one, other) = match equal.and_then(|[s, t]| after(s, t).or(after(t, s))).or(after(&one[..1], &one[..1])) {
            Some(rests) => rests,
            None => return Ok(false),
        };
    }
    Ok(other.is_empty())
}

/// Suppose that `claim` is false. Of two premises, the first must then have at most one literal that can be true.
/// Unless it has none, each literal of the last must be false too. With no premise, the claim must have a true one.
pub(super) fn follows(
    claim: &[Literal],
    premises: &[Vec<Literal>],
    language: &Language<'_>,
    poll: Poll,
) -> Result<bool, Fault> {
    let (mut falsehoods, size) = (claim.to_vec(), claim.iter().map(|(_, atom)| 16 + atom.len()).sum::<usize>() / 16);
    if let [first, _] = premises {
        for (sign, atom) in first {
            poll(size + atom.len())?;
            let is_repeated = falsehoods.get(claim.len()).is_some_and(|(own, other)| {
                own != sign && (other == atom || swapped(atom, language).is_some_and(|it| it == *other))
            });
            if !is_repeated && !has(claim, *sign, atom, language, poll)? {
                falsehoods.push((!sign, atom.clone()));
            }
        }
        if falsehoods.len() == claim.len() {
            return Ok(true);
        }
    }
    // By the falsehoods, and at most one equation which they make true.
    let is_false = |sign: bool, atom: &[Word]| {
        let equations = falsehoods.iter().rev().filter(|(sign, atom)| !sign && atom[0] == EQUAL);
        poll(size + atom.len())?;
        for equation in [None].into_iter().chain(equations.map(Some)) {
            poll(16 * size + atom.len())?;
            let equal = equation.map(|(_, atom)| language.operands(atom)).transpose()?;
            if has_modulo(&falsehoods, sign, atom, equal, language, poll)? {
                return Ok(true);
            }
        }
        Ok::<_, Fault>(false)
    };
    let Some(last) = premises.last() else {
        return claim.iter().try_fold(false, |any, (sign, atom)| Ok(any || is_false(!sign, atom)?));
    };
    let is_sound = premises.len() <= 2 && falsehoods.len() <= claim.len() + 1;
    last.iter().try_fold(is_sound, |all, (sign, atom)| Ok(all && is_false(*sign, atom)?))
}

/// The equation with its sides exchanged.
fn swapped(atom: &[Word], language: &Language<'_>) -> Option<Term> {
    let [left, right] = (atom[0] == EQUAL).then(|| language.operands(atom))?.ok()?;
    Some([&[EQUAL], right, left].concat())
}
