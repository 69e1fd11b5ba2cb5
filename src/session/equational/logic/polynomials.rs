//! A derivation in a Boolean ring in words: each polynomial as a rule, with where it comes from.

use std::cmp::Reverse;

use indexmap::IndexSet;

use super::narrate::{new_symbols, source};
use crate::report::{Block, Expr, Notation, binding, label, listing, text};
use crate::rewriting::logic::ring::{Derivation, Monomial, Origin, Polynomial, Ring};
use crate::rewriting::logic::{Clausal, Problem, show_formula};
use crate::rewriting::term::{Scope, TermExt};

/// With the monomials of highest degree first, and the atoms of each in the order of their text.
pub(super) fn show_polynomial(monomials: &[Monomial], ring: &Ring, scope: &mut Scope<'_>) -> Expr {
    let joined = |sign: &str, strength: u8, unit: &str, mut operands: Vec<Expr>| match operands.len() {
        0 => Expr::apply(unit, Notation::Call, []),
        1 => operands.remove(0),
        _ => Expr::apply(sign, Notation::Infix(strength), operands),
    };
    let mut product = |monomial: &Monomial| {
        let mut atoms: Vec<Expr> = monomial.atoms().map(|atom| show_formula(ring.atom(atom), scope)).collect();
        atoms.sort_by_cached_key(Expr::to_string);
        (monomial.degree(), joined("*", binding::PRODUCT, "1", atoms))
    };
    let mut products: Vec<(usize, Expr)> = monomials.iter().map(&mut product).collect();
    products.sort_by_cached_key(|(degree, shown)| (Reverse(*degree), shown.to_string()));
    joined("+", binding::SUM, "0", products.into_iter().map(|(_, shown)| shown).collect())
}

/// The greatest monomials go to the rest.
pub(super) fn show_rule(polynomial: &Polynomial, ring: &Ring, scope: &mut Scope<'_>) -> Expr {
    let heads = ring.heads(polynomial);
    let rest = polynomial.plus(&heads.iter().cloned().collect());
    Expr::connect("->", [&heads[..], rest.monomials()].map(|side| show_polynomial(side, ring, scope)))
}

pub(super) fn narrate(problem: &Problem, clausal: &Clausal, ring: &Ring, derivation: &Derivation) -> Vec<Block> {
    let given = || derivation.clauses().map(|index| &clausal.clauses[index]);
    let symbols = given().flat_map(|given| given.clause.0.symbols()).collect();
    let mut blocks = new_symbols(problem, clausal, &given().map(|given| given.input).collect(), &symbols);
    blocks.push(Block::say("Rules, with + for xor and * for and:"));
    for (place, line) in derivation.0.iter().enumerate() {
        let mut scope = clausal.signature.scope(&[]);
        let rule = show_rule(&line.polynomial, ring, &mut scope);
        let cited = |line: usize| label(&(line + 1).to_string());
        let premise = |number: usize| cited(line.summands[number].line);
        let mut shown = |site: &Polynomial| show_polynomial(site.monomials(), ring, &mut scope);
        let note = match &line.origin {
            &Origin::Input(index) => source(problem, clausal, index),
            Origin::Equality(_) => text!["a law of ="],
            Origin::Superposition(site) => text!["superpose ", premise(0), " and ", premise(1), " on ", shown(site)],
            Origin::Idempotence(site) => text!["superpose ", premise(0), " and the square of ", shown(site)],
            Origin::Merging(site) => text!["merge two atoms of ", premise(0), " to ", shown(site)],
            Origin::Reduction => {
                let rules: IndexSet<usize> = line.summands[1..].iter().map(|summand| summand.line).collect();
                text!["reduce ", premise(0), " by ", listing(rules.into_iter().map(cited))]
            }
        };
        blocks.push(Block::row(cited(place), rule, note));
    }
    blocks
}
