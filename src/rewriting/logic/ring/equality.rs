//! The laws of equality. To a Boolean ring, `=` is a predicate like any other.

use std::collections::BTreeMap;

use crate::rewriting::logic::{Clausal, Clause, Logical, atom_places};
use crate::rewriting::term::{Cell, Sym, Term, TermExt, Var, apply};

/// Reflexivity, symmetry, transitivity and congruence, or nothing if the clauses have no equation.
pub(super) fn laws(clausal: &Clausal) -> Vec<Clause> {
    let (mut is_predicate, mut has_equation) = (BTreeMap::<Sym, bool>::new(), false);
    for cells in clausal.clauses.iter().map(|given| &given.clause.0) {
        for atom in atom_places(cells).into_iter().map(|at| cells.at(at)) {
            has_equation |= Logical::of(atom[0]).is_some();
            is_predicate.extend(atom.root().filter(|_| Logical::of(atom[0]).is_none()).map(|root| (root, true)));
            is_predicate.extend(atom[1..].symbols().map(|symbol| (symbol, false)));
        }
    }
    if !has_equation {
        return Vec::new();
    }
    let equal = |x: Var, y: Var| Logical::Equal.apply(&[&[Cell::var(x)], &[Cell::var(y)]]);
    let law = |conditions: &[&Term], conclusion: &Term| {
        let mut clause = Clause::default();
        conditions.iter().for_each(|condition| clause.push(false, condition));
        clause.push(true, conclusion);
        clause.renumbered()
    };
    let mut laws = vec![
        law(&[], &equal(0, 0)),
        law(&[&equal(0, 1)], &equal(1, 0)),
        law(&[&equal(0, 1), &equal(1, 2)], &equal(0, 2)),
    ];
    for (symbol, is_predicate) in is_predicate {
        let arity = clausal.signature.arity(symbol) as Var;
        for place in 0..arity {
            let [before, after] = [place, arity]
                .map(|own| apply(symbol, (0..arity).map(|it| [Cell::var(if it == place { own } else { it })])));
            laws.push(match is_predicate {
                true => law(&[&equal(place, arity), &before], &after),
                false => law(&[&equal(place, arity)], &Logical::Equal.apply(&[&before, &after])),
            });
        }
    }
    laws
}
