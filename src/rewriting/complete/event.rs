//! What happened in a run, and how it is told.

use std::sync::Arc;

use crate::report::{Block, Step, Text, text};
use crate::rewriting::derivation::{Fact, FactRef, Origin};
use crate::rewriting::order::Order;
use crate::rewriting::term::Signature;

#[derive(Clone)]
pub(crate) enum Event {
    /// An equation became a rule, or a simpler equation.
    Restated {
        from: FactRef,
        to: FactRef,
    },
    /// A critical pair became a rule or an equation. `peak` is the overlap's place in the fact's chain.
    Deduced {
        fact: FactRef,
        peak: usize,
    },
    /// Both sides of an equation have one normal form.
    Dropped(FactRef),
    /// A new rule rewrites this rule's left side, so it is an equation again.
    Demoted {
        rule: FactRef,
        by: FactRef,
    },
    /// A rule's right side was rewritten.
    Composed {
        from: FactRef,
        to: FactRef,
    },
    Postponed(FactRef),
    Reordered(Arc<Order>),
}

impl Event {
    pub fn new_fact(&self) -> Option<&FactRef> {
        match self {
            Self::Restated { to: fact, .. } | Self::Deduced { fact, .. } | Self::Composed { to: fact, .. } => {
                Some(fact)
            }
            _ => None,
        }
    }

    pub fn step(&self, signature: &Signature, describe: &dyn Fn(&Order) -> Text) -> Step {
        let remark = |words: Text| [Block::indented(6, words)];
        match self {
            Self::Restated { from, to } => {
                let how = match (used_rules(to, from), to.is_rule) {
                    (None, _) => text![", oriented"],
                    (Some(rules), _) => text![", simplified by ", rules],
                };
                Step::new(if to.is_rule { "orient" } else { "simplify" }, [to.row(signature, text![from.label(), how])])
            }
            Self::Deduced { fact, peak } => Step::new("overlap", overlap_blocks(fact, *peak, signature)),
            Self::Dropped(fact) => {
                Step::new("delete", remark(text![fact.label(), " follows from the other rules, and is discarded"]))
            }
            Self::Demoted { rule, by } => {
                Step::new("collapse", remark(text![by.label(), " rewrites the left side of ", rule.label()]))
            }
            Self::Composed { from, to } => {
                let rules = used_rules(to, from).unwrap_or_default();
                Step::new("compose", [to.row(signature, text!["replaces ", from.label(), ", simplified by ", rules])])
            }
            Self::Postponed(fact) => {
                Step::new("postpone", remark(text![fact.label(), " does not orient, and is set aside"]))
            }
            Self::Reordered(order) => Step::new("order", remark(text!["the ordering becomes ", describe(order)])),
        }
    }
}

/// The rules other than `source` that the derivation of `fact` uses.
fn used_rules(fact: &Fact, source: &Fact) -> Option<Text> {
    let mut used: Vec<&FactRef> = fact.premises().filter(|premise| premise.serial != source.serial).collect();
    used.sort_by_key(|rule| rule.serial);
    used.dedup_by_key(|rule| rule.serial);
    (!used.is_empty()).then(|| crate::report::listing(used.iter().map(|rule| rule.label())))
}

fn overlap_blocks(fact: &Fact, peak: usize, signature: &Signature) -> Vec<Block> {
    let Origin::Derived(chain) = &fact.origin else { return vec![fact.row(signature, "")] };
    let mut scope = signature.scope(&[]);
    let (first, second) = (&chain.links()[peak - 1].fact, &chain.links()[peak].fact);
    let (older, newer) = if first.serial < second.serial { (first, second) } else { (second, first) };
    let other = if older.serial == newer.serial { text!["itself"] } else { older.label().into() };
    vec![
        Block::Blank,
        Block::indented(2, text![newer.label(), " overlaps ", other, " on ", scope.term(&chain.terms()[peak])]),
        chain.peak(peak, &mut scope, 6),
        fact.row(signature, ""),
    ]
}
