//! `ac` and `commutative`: laws that are built into matching, unification and completion.
//!
//! A law is built in only while an axiom states it. Declaring one adds that axiom, under a name such as
//! `commutative(+)`, so proofs can cite it and `delete` takes it back.

use super::Theory;
use crate::report::{Block, Error, Outcome, Text, count, listing, text};
use crate::rewriting::derivation::{Fact, FactRef};
use crate::rewriting::term::{Cell, Equation, Laws, Signature, Sym, TermExt, apply};
use crate::session::{Answer, Context};
use crate::syntax::{LawSpec, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Law {
    Commutative,
    Associative,
    Identity(Sym),
    Idempotent,
}

impl Law {
    pub fn all(laws: Laws) -> impl Iterator<Item = Law> {
        let optional = [
            laws.associative.then_some(Self::Associative),
            laws.identity.map(Self::Identity),
            laws.idempotent.then_some(Self::Idempotent),
        ];
        [Self::Commutative].into_iter().chain(optional.into_iter().flatten())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Commutative => "commutative",
            Self::Associative => "associative",
            Self::Identity(_) => "identity",
            Self::Idempotent => "idempotent",
        }
    }

    pub fn equation(self, symbol: Sym) -> Equation {
        let [x, y, z] = [0, 1, 2].map(|variable| vec![Cell::var(variable)]);
        let of = |first: &Vec<Cell>, second: &Vec<Cell>| apply(symbol, [first, second]);
        match self {
            Self::Commutative => Equation::new(of(&x, &y), of(&y, &x)),
            Self::Associative => Equation::new(of(&of(&x, &y), &z), of(&x, &of(&y, &z))),
            Self::Identity(unit) => Equation::new(of(&x, &vec![Cell::new(unit, 1)]), x),
            Self::Idempotent => Equation::new(of(&x, &x), x),
        }
    }

    /// Whether `equation`, in plain terms, is this law of `symbol` in either direction.
    pub fn is(self, symbol: Sym, equation: &Equation) -> bool {
        equation.size() <= 10 && {
            let law = self.equation(symbol);
            *equation == law || *equation == law.flipped().renumbered()
        }
    }

    /// The axiom that states this law of `symbol`.
    pub fn axiom(self, symbol: Sym, theory: &Theory) -> Option<&FactRef> {
        theory.axioms.iter().find(|axiom| axiom.written().is_some_and(|written| self.is(symbol, written)))
    }

    /// Adds the axiom, unless it is there.
    pub fn state(self, symbol: Sym, theory: &mut Theory) {
        if self.axiom(symbol, theory).is_none() {
            let name = format!("{}({})", self.name(), theory.signature.name(symbol).escape_debug());
            let name = if theory.named(&name).is_some() { theory.counters.equation() } else { name.into() };
            let is_rule = matches!(self, Self::Identity(_) | Self::Idempotent);
            theory.add_axiom(&Fact::given(name, self.equation(symbol), is_rule, Vec::new(), &theory.signature));
        }
    }
}

/// The symbol of this name that takes two arguments.
pub(super) fn binary(name: &Word, signature: &mut Signature) -> Result<Sym, Error> {
    signature.intern(&name.text, 2).map_err(|other| {
        let message = format!("`{}` has {}", name.text, count(signature.arity(other), "argument"));
        Error::at(name.span, message).with_hint("only a symbol with two arguments can be commutative")
    })
}

/// Builds `laws` in for `symbol`, beside those that it has. Gives the theorems that this loses.
pub(super) fn build_in(symbol: Sym, laws: Laws, theory: &mut Theory) -> Vec<FactRef> {
    let old = theory.signature.laws(symbol).unwrap_or_default();
    let laws = Laws {
        associative: old.associative || laws.associative,
        identity: laws.identity.or(old.identity),
        idempotent: old.idempotent || laws.idempotent,
    };
    Law::all(laws).for_each(|law| law.state(symbol, theory));
    theory.change_laws(&[(symbol, Some(laws))])
}

pub(super) fn declare(specs: &[LawSpec], associative: bool, context: &mut Context<'_>) -> Answer {
    let (theory, mut outcome) = (context.change(), Outcome::ok());
    for LawSpec { symbol: name, identity, idempotent } in specs {
        let symbol = binary(name, &mut theory.signature)?;
        let identity = identity.as_ref().map(|unit| identity_of(symbol, unit, &mut theory.signature)).transpose()?;
        let lost = build_in(symbol, Laws { associative, identity, idempotent: *idempotent }, theory);
        outcome =
            outcome.say(text![theory.signature.show_symbol(symbol), " is ", describe(symbol, &theory.signature), "."]);
        if identity.is_some() || *idempotent {
            outcome = outcome.say(
                "Matching and unification work modulo all of this; rewriting takes identity and idempotence as rules.",
            );
        }
        outcome = outcome.show(lost_note(&lost));
    }
    Ok(outcome)
}

fn lost_note(lost: &[FactRef]) -> Option<Block> {
    let names = listing(lost.iter().map(|fact| fact.label()));
    (!lost.is_empty())
        .then(|| Block::say(text!["What was proved by evaluation without this law is dropped: ", names, "."]))
}

fn identity_of(symbol: Sym, name: &Word, signature: &mut Signature) -> Result<Sym, Error> {
    let refuse = |message: String, hint: &str| Error::at(name.span, message).with_hint(hint);
    if signature.lexicon.is_variable(&name.text) {
        return Err(refuse(format!("`{}` is a variable", name.text), "an identity is a constant, such as 0 or e"));
    }
    let unit = signature
        .intern(&name.text, 0)
        .map_err(|_| refuse(format!("`{}` takes arguments", name.text), "an identity is a constant"))?;
    match signature.laws(symbol).and_then(|laws| laws.identity).filter(|&other| other != unit) {
        Some(other) => Err(refuse(
            format!("the identity is `{}` already", signature.name(other)),
            "state that the two are equal with `axiom`",
        )),
        None => Ok(unit),
    }
}

pub(super) fn describe(symbol: Sym, signature: &Signature) -> Text {
    let Some(laws) = signature.laws(symbol) else { return text![] };
    let words =
        [laws.associative.then_some("associative"), Some("commutative"), laws.idempotent.then_some("idempotent")];
    let identity = laws.identity.map(|unit| text![", with the identity ", signature.show_symbol(unit)]);
    text![listing(words.into_iter().flatten()), identity.unwrap_or_default()]
}

/// Builds in the commutativity, and with it the associativity, that the axioms state outright, and says so.
pub(super) fn notice(theory: &mut Theory) -> Vec<Block> {
    let is_swap =
        |written: &&Equation| written.left.len() == 3 && written.right.len() == 3 && written.left != written.right;
    let mut symbols: Vec<Sym> =
        theory.axioms.iter().filter_map(|axiom| axiom.written().filter(is_swap)?.left.root()).collect();
    symbols.sort_unstable();
    symbols.dedup();
    let mut said = Vec::new();
    for symbol in symbols {
        let [commutative, associative] =
            [Law::Commutative, Law::Associative].map(|law| law.axiom(symbol, theory).cloned());
        let is_news = theory.signature.laws(symbol).is_none_or(|laws| !laws.associative && associative.is_some());
        if commutative.is_some() && is_news {
            let lost = build_in(symbol, Laws { associative: associative.is_some(), ..Laws::default() }, theory);
            let by = listing(associative.iter().chain(&commutative).map(|axiom| axiom.label()));
            let is = text![theory.signature.show_symbol(symbol), " is ", describe(symbol, &theory.signature)];
            said.push(Block::say(text![
                "By ",
                by,
                ", ",
                is,
                ". From now on this is built in, and rewriting works modulo it."
            ]));
            said.extend(lost_note(&lost));
        }
    }
    said
}

/// The symbols whose built-in laws are no longer all stated by axioms, with the laws that are.
pub(super) fn unsupported(theory: &Theory) -> Vec<(Sym, Option<Laws>)> {
    let weakened = |symbol: Sym| {
        let (laws, holds) = (theory.signature.laws(symbol)?, |law: Law| law.axiom(symbol, theory).is_some());
        let associative = laws.associative && holds(Law::Associative);
        let identity = laws.identity.filter(|&unit| associative && holds(Law::Identity(unit)));
        let idempotent = associative && laws.idempotent && holds(Law::Idempotent);
        let left = holds(Law::Commutative).then_some(Laws { associative, identity, idempotent });
        (left != Some(laws)).then_some((symbol, left))
    };
    theory.signature.symbols().filter_map(weakened).collect()
}
