//! Linearly recurrent sequences modulo a prime, after Massey, "Shift-register synthesis and BCH decoding".

use crate::algebra::modular::{Dense, Univariate, trimmed};
use crate::run::Stop;

/// The monic polynomial of the shortest recurrence. The sequence is at least twice as long as its degree.
pub(super) fn recurrence(line: Univariate<'_>, sequence: &[u64]) -> Result<Dense, Stop> {
    let (field, reversed) = (line.field.base, Vec::from_iter(sequence.iter().rev().copied()));
    let (mut current, mut previous) = (vec![1_u64], vec![1_u64]);
    let (mut length, mut gap, mut inverse) = (0, 1, 1);
    for step in 0..sequence.len() {
        line.charge(4 * current.len())?;
        let discrepancy = line.field.dot(&current, &reversed[sequence.len() - 1 - step..]);
        if discrepancy != 0 {
            let saved = (2 * length <= step).then(|| current.clone());
            let factor = field.difference(0, field.product(discrepancy, inverse));
            current.resize(current.len().max(previous.len() + gap), 0);
            line.field.add_multiple(&mut current[gap..], factor, &previous);
            if let Some(saved) = saved {
                (previous, length, gap, inverse) = (saved, step + 1 - length, 0, field.inverse(discrepancy));
            }
        }
        gap += 1;
    }
    current.resize(length + 1, 0);
    current.reverse();
    Ok(current)
}

/// The polynomial that, over the sequence's `recurrence`, is the sum of each `sequence[k] / t^(k + 1)`.
pub(super) fn numerator(line: Univariate<'_>, sequence: &[u64], recurrence: &[u64]) -> Result<Dense, Stop> {
    line.charge(recurrence.len().pow(2) / 2)?;
    Ok(trimmed((1..recurrence.len()).map(|start| line.field.dot(&recurrence[start..], sequence)).collect()))
}
