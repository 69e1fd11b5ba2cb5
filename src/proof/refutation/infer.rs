//! When a clause follows from instances of one or two others. This one rule covers resolution, factoring,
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
pub(super) fn has(clause: &[Literal], sign: bool, atom: &[Word], language: &Language<'_>) -> Result<bool, Fault> {
    has_modulo(clause, sign, atom, None, language)
}

/// The same, if the two `equal` terms are equal.
fn has_modulo(
    clause: &[Literal],
    sign: bool,
    atom: &[Word],
    equal: Option<[&[Word]; 2]>,
    language: &Language<'_>,
) -> Result<bool, Fault> {
    let is_in = |atom: &[Word]| clause.iter().any(|own| own.0 == sign && are_alike(&own.1, atom, equal));
    if atom[0] != EQUAL {
        return Ok(is_in(atom));
    }
    let [left, right] = language.operands(atom)?;
    Ok(!sign && are_alike(left, right, equal) || is_in(atom) || is_in(&[&[EQUAL], right, left].concat()))
}

/// Whether they differ only where each has one of the `equal` terms.
fn are_alike(mut one: &[Word], mut other: &[Word], equal: Option<[&[Word]; 2]>) -> bool {
    while !one.is_empty() {
        let after = |s: &[Word], t: &[Word]| one.strip_prefix(s).zip(other.strip_prefix(t));
        (one, other) = match equal.and_then(|[s, t]| after(s, t).or(after(t, s))).or(after(&one[..1], &one[..1])) {
            Some(rests) => rests,
            None => return false,
        };
    }
    other.is_empty()
}

/// Suppose that `claim` is false. Of two premises, the first must then have just one literal that can be true.
/// Each literal of the last premise must be false too, by that and at most one equation which is then true.
pub(super) fn follows(
    claim: &[Literal],
    premises: &[Vec<Literal>],
    language: &Language<'_>,
    poll: Poll,
) -> Result<bool, Fault> {
    let ([_, last] | [last], mut falsehoods) = (premises, claim.to_vec()) else { return Ok(false) };
    let size = 1 + claim.len() + claim.iter().map(|(_, atom)| atom.len()).sum::<usize>() / 16;
    for (sign, atom) in premises.iter().take(premises.len() - 1).flatten() {
        poll(size + atom.len())?;
        let negation = [(!sign, atom.clone())];
        if !has(claim, *sign, atom, language)? && !has(&falsehoods[claim.len()..], !sign, atom, language)? {
            falsehoods.extend(negation);
        }
    }
    for (sign, atom) in last {
        let (mut is_false, mut equations) = (has(&falsehoods, *sign, atom, language)?, falsehoods.iter().rev());
        poll(size + atom.len())?;
        while let Some((_, equation)) = equations.find(|(sign, atom)| !is_false && !sign && atom[0] == EQUAL) {
            poll(16 * size + atom.len())?;
            is_false = has_modulo(&falsehoods, *sign, atom, Some(language.operands(equation)?), language)?;
        }
        if !is_false {
            return Ok(false);
        }
    }
    Ok(falsehoods.len() <= claim.len() + 1)
}
