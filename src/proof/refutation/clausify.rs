//! When a clause follows from a formula: if the formula cannot have its value while every literal is false.

use rustc_hash::FxHashMap;

use super::super::term::{Term, Word};
use super::super::{Fault, Introduced, Poll, Preparation, require};
use super::formula::{AND, EQUAL, EXISTS, FALSE, FORALL, IFF, IMPLIES, Language, Literal, NOT, OR, TRUE, XOR, is_open};
use super::infer::{has, substituted};

/// A formula that is assumed to have the value `sign`. Subformulas are known by their places.
pub(super) struct Source {
    formula: Term,
    sign: bool,
    is_prepared: bool,
    /// The predicate that means a subformula. Its arguments are the free variables.
    names: FxHashMap<usize, Word>,
    /// For a quantified subformula with values for its free variables, a term that means a witness of `exists` or a
    /// counterexample to `forall`, if there is one.
    witnesses: FxHashMap<(usize, Vec<Term>), Term>,
}

impl Source {
    pub fn new(formula: Term, sign: bool) -> Self {
        Self { formula, sign, is_prepared: false, names: FxHashMap::default(), witnesses: FxHashMap::default() }
    }

    /// The subformula at `at`. It is a term if its head is a variable or a function.
    fn part(&self, at: usize, language: &Language<'_>) -> Result<&[Word], Fault> {
        let part = language.vocabulary.first(self.formula.get(at..).unwrap_or_default())?;
        require(part[0] <= EQUAL || language.is_predicate.get(&part[0]) == Some(&true), "no formula is at this place")?;
        Ok(part)
    }

    pub fn prepare<'c>(
        &mut self,
        steps: &'c Preparation,
        language: &mut Language<'c>,
        poll: Poll,
    ) -> Result<(), Fault> {
        require(!std::mem::replace(&mut self.is_prepared, true), "it is not the first")?;
        for &at in &steps.moves {
            poll(self.formula.len() / 2)?;
            let part = self.part(at, language)?;
            let (size, moved) = (part.len(), moved(part, language)?);
            self.formula.splice(at..at + size, moved);
        }
        for Introduced { at, values, term } in &steps.names {
            let (free, atom) =
                (language.free_variables(self.part(*at, language)?, poll)?, fresh(term, true, language)?);
            require(
                values.is_empty() && atom[1..] == free,
                "a name does not have the free variables as its arguments",
            )?;
            self.names.insert(*at, atom[0]);
        }
        for Introduced { at, values, term } in &steps.witnesses {
            let values = language.terms(values)?;
            let term = fresh(term, false, language)?;
            let parameters = language.vocabulary.variables(&term);
            let is_function = language.vocabulary.variables(&values.concat()).is_subset(&parameters);
            require(is_function && parameters.len() == term.len() - 1, "a Skolem term has the wrong arguments")?;
            self.witnesses.insert((*at, values), term);
        }
        Ok(())
    }

    /// Whether `clause` follows from the formula, or from the definition of the name at `at`.
    /// The free variables there get these `values`, or stand for themselves.
    pub fn implies(
        &self,
        clause: &[Literal],
        at: usize,
        values: Vec<Term>,
        language: &Language<'_>,
        poll: Poll,
    ) -> Result<bool, Fault> {
        let part = self.part(at, language)?;
        let values = language.free_variables(part, poll)?.into_iter().zip(values).collect();
        let mut walk = Walk { source: self, clause, values, language, poll };
        if !self.names.contains_key(&at) {
            return Ok(at == 0 && walk.excludes(at, part, self.sign)?);
        }
        // If the clause is false, the subformula has the value that its name is not given there.
        let [denied, asserted] = [false, true].map(|sign| walk.excludes(at, part, sign));
        Ok(denied? && walk.operands_exclude(at, part, true)? || asserted? && walk.operands_exclude(at, part, false)?)
    }
}

/// Reads a term or an atom whose head has not been used.
fn fresh<'c>(text: &'c str, is_atom: bool, language: &mut Language<'c>) -> Result<Term, Fault> {
    let head = language.vocabulary.term(text)?[0];
    let is_new = head > EQUAL && !language.vocabulary.is_variable(head) && !language.is_predicate.contains_key(&head);
    require(is_new, "a symbol that it introduces is in use")?;
    let term = language.read(text, is_atom)?;
    require(
        term[1..].iter().all(|&word| language.vocabulary.is_variable(word)),
        "a new symbol has more than variables under it",
    )?;
    Ok(term)
}

/// An equivalent formula, with the leading quantifier one level further in.
fn moved(formula: &[Word], language: &Language<'_>) -> Result<Term, Fault> {
    let &[quantifier @ (FORALL | EXISTS), variable, ref body @ ..] = formula else {
        return Err("no quantifier is at this place".into());
    };
    let dual = FORALL + EXISTS - quantifier;
    let bind = |quantifier: Word, part: &[Word]| match part.contains(&variable) {
        true => [&[quantifier, variable], part].concat(),
        false => part.to_vec(),
    };
    match body[0] {
        _ if !body.contains(&variable) => Ok(body.to_vec()),
        NOT => Ok([vec![NOT], bind(dual, &body[1..])].concat()),
        inner if inner == quantifier => Ok([&body[..2], &bind(quantifier, &body[2..])].concat()),
        connective @ (AND | OR | IMPLIES) => {
            let [left, right] = language.operands(body)?;
            let distributes = (connective == AND) == (quantifier == FORALL);
            require(
                distributes || !left.contains(&variable) || !right.contains(&variable),
                "a quantifier cannot move",
            )?;
            let left = bind(if connective == IMPLIES { dual } else { quantifier }, left);
            Ok([vec![connective], left, bind(quantifier, right)].concat())
        }
        _ => Err("a quantifier cannot move".into()),
    }
}

/// The variables of the clause have any values that make it false. `values` has terms over those.
struct Walk<'a> {
    source: &'a Source,
    clause: &'a [Literal],
    values: FxHashMap<Word, Term>,
    language: &'a Language<'a>,
    poll: Poll<'a>,
}

impl Walk<'_> {
    /// True only if `part`, which is at `at`, does not have the value `sign`.
    fn excludes(&mut self, at: usize, part: &[Word], sign: bool) -> Result<bool, Fault> {
        let Some(&name) = self.source.names.get(&at) else {
            return stacker::maybe_grow(64 << 10, 16 << 20, || self.operands_exclude(at, part, sign));
        };
        let atom = [vec![name], self.language.free_variables(part, self.poll)?].concat();
        has(self.clause, sign, &substituted(&atom, &self.values, self.poll)?, self.language, self.poll)
    }

    fn operands_exclude(&mut self, at: usize, part: &[Word], sign: bool) -> Result<bool, Fault> {
        (self.poll)(10 + self.clause.len() + part.len() / 8)?;
        match part[0] {
            TRUE | FALSE => Ok((part[0] == TRUE) != sign),
            NOT => self.excludes(at + 1, &part[1..], !sign),
            FORALL | EXISTS => {
                let mut value = vec![part[1]];
                if (part[0] == EXISTS) == sign {
                    let free = self.language.free_variables(part, self.poll)?;
                    let values = free.iter().map(|&it| substituted(&[it], &self.values, self.poll));
                    let Some(witness) = self.source.witnesses.get(&(at, values.collect::<Result<_, _>>()?)) else {
                        return Ok(false);
                    };
                    value.clone_from(witness);
                }
                let outer = self.values.insert(part[1], value).unwrap_or(vec![part[1]]);
                let is_excluded = self.excludes(at + 2, &part[2..], sign);
                self.values.insert(part[1], outer);
                is_excluded
            }
            connective @ AND..=XOR => {
                if self.clause.iter().any(|(_, own)| own[0] == connective)
                    && is_open(part)
                    && has(self.clause, sign, &substituted(part, &self.values, self.poll)?, self.language, self.poll)?
                {
                    return Ok(true);
                }
                let [left, right] = self.language.operands(part)?;
                // The ways in which the connective can have this value. Each must be excluded.
                let ways: &[[Option<bool>; 2]] = match (connective, sign) {
                    (AND, true) | (OR, false) => &[[Some(sign), Some(sign)]],
                    (AND, false) | (OR, true) => &[[Some(sign), None], [None, Some(sign)]],
                    (IMPLIES, false) => &[[Some(true), Some(false)]],
                    (IMPLIES, true) => &[[Some(false), None], [None, Some(true)]],
                    (IFF, true) | (XOR, false) => &[[Some(true), Some(true)], [Some(false), Some(false)]],
                    _ => &[[Some(true), Some(false)], [Some(false), Some(true)]],
                };
                for &[first, second] in ways {
                    let mut operand =
                        |at, part, sign: Option<bool>| sign.map_or(Ok(false), |it| self.excludes(at, part, it));
                    if !operand(at + 1, left, first)? && !operand(at + 1 + left.len(), right, second)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => has(self.clause, sign, &substituted(part, &self.values, self.poll)?, self.language, self.poll),
        }
    }
}
