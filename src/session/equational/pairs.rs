//! `critical-pairs` and `deduce`.

use serde_json::json;

use super::Theory;
use super::by_hand::extend_carefully;
use super::solutions::commas;
use crate::report::{Block, Error, Expr, Outcome, Text, code, count, text};
use crate::rewriting::complete::{Overlap, overlaps};
use crate::rewriting::derivation::{Chain, Fact, FactRef};
use crate::rewriting::rewrite::RuleSet;
use crate::rewriting::term::{Signature, Var};
use crate::run::{Budget, Stop};
use crate::session::{Answer, Context};
use crate::syntax::Word;

const PAIRS_SHOWN: usize = 200;

struct CriticalPair<'a> {
    outer: &'a FactRef,
    inner: &'a FactRef,
    overlap: Overlap,
    /// Between the normal forms of its sides, if rewriting ends.
    chain: Option<Chain>,
}

impl CriticalPair<'_> {
    fn joins(&self) -> Option<bool> {
        self.chain.as_ref().map(|chain| chain.first() == chain.last())
    }

    fn blocks(&self, signature: &Signature) -> Vec<Block> {
        let mut scope = signature.scope(&[]);
        let outer = if self.outer.serial == self.inner.serial { text!["itself"] } else { self.outer.label().into() };
        let peak = scope.marked(&self.overlap.peak, self.overlap.offset);
        let mut blocks = vec![Block::indented(2, text![self.inner.label(), " overlaps ", outer, " on ", peak])];
        let (into, from) = self.overlap.unifier.split_at(self.outer.equation.var_limit() as usize);
        for (rule, values) in [(self.outer, into), (self.inner, from)] {
            let mut own = signature.scope(&rule.variables);
            let values =
                (0..).zip(values).map(|(variable, value): (Var, _)| (own.variable(variable), scope.term(value)));
            let moved = values.filter(|(name, value)| **name != value.to_string());
            let bindings = commas(moved.map(|(name, value)| text![&*name, " := ", value]));
            blocks.extend(bindings.map(|bindings| Block::indented(6, text!["in ", rule.label(), ": ", bindings])));
        }
        let peak_only = self.overlap.chain(self.outer, self.inner);
        let chain = self.chain.as_ref().unwrap_or(&peak_only);
        let top = chain.terms().iter().position(|term| *term == peak_only.terms()[1]).unwrap_or(0);
        blocks.push(chain.peak(top, &mut scope, 6));
        let verdict: Text = match &self.chain {
            None => "rewriting the two sides does not seem to end".into(),
            Some(chain) if chain.first() == chain.last() => "joins".into(),
            Some(chain) => text!["does not join: ", scope.relation(chain.first(), "=", chain.last())],
        };
        blocks.extend([Block::indented(6, verdict), Block::Blank]);
        blocks
    }

    fn to_json(&self, signature: &Signature) -> serde_json::Value {
        let mut scope = signature.scope(&[]);
        let [peak, left, right] =
            [&self.overlap.peak, &self.overlap.left, &self.overlap.right].map(|term| scope.term(term));
        json!({
            "rules": [&*self.outer.name, &*self.inner.name],
            "overlap": peak.to_string(),
            "pair": Expr::connect("=", [left, right]).to_string(),
            "joins": self.joins(),
        })
    }
}

fn plain_rule<'a>(name: &Word, theory: &'a Theory) -> Result<&'a FactRef, Error> {
    let fact = theory.find_current(name)?;
    match (fact.is_rule, fact.is_conditional()) {
        (true, false) => Ok(fact),
        (_, true) => {
            Err(Error::at(name.span, format!("{} has a condition", fact.name)).with_hint("name a rule without one"))
        }
        (false, _) => {
            let error = Error::at(name.span, format!("{} is an equation, and only rules overlap", fact.name));
            Err(error.with_hint(format!("`orient {}` makes it a rule", fact.name)))
        }
    }
}

/// The critical pairs of each couple of rules, in both directions.
fn find<'a>(
    couples: impl Iterator<Item = (&'a FactRef, &'a FactRef)>,
    theory: &Theory,
    budget: &Budget,
) -> Result<Vec<CriticalPair<'a>>, Stop> {
    let (rules, mut pairs): (RuleSet, _) = (theory.plain_rules().collect(), Vec::new());
    for (first, second) in couples {
        let mirrored = (first.serial != second.serial).then_some((second, first));
        for (turn, (outer, inner)) in [(first, second)].into_iter().chain(mirrored).enumerate() {
            // An overlap at the root is the same from either rule.
            for overlap in overlaps(outer, inner, budget)?.into_iter().filter(|overlap| turn == 0 || overlap.offset > 0)
            {
                let chain = extend_carefully(&rules, overlap.chain(outer, inner), budget)?;
                pairs.push(CriticalPair { outer, inner, overlap, chain });
            }
        }
    }
    Ok(pairs)
}

fn listed(pairs: &[CriticalPair<'_>], signature: &Signature) -> Outcome {
    let mut shown: Vec<&CriticalPair<'_>> = pairs.iter().collect();
    if pairs.len() > PAIRS_SHOWN {
        shown.sort_by_key(|pair| pair.joins() == Some(true));
        shown.truncate(PAIRS_SHOWN);
    }
    let open = pairs.iter().filter(|pair| pair.joins() != Some(true)).count();
    let summary = match (pairs.len(), open) {
        (0, _) => "No critical pairs: the left sides do not overlap.".to_owned(),
        (1, 0) => "1 critical pair, which joins.".to_owned(),
        (1, _) => "1 critical pair, which did not join.".to_owned(),
        (all, 0) => format!("{all} critical pairs, which all join."),
        (all, open) => format!("{}, of which {open} did not join.", count(all, "critical pair")),
    };
    let cut = if shown.len() < pairs.len() { format!(" {PAIRS_SHOWN} are shown.") } else { String::new() };
    let outcome = Outcome::ok().show(shown.iter().flat_map(|pair| pair.blocks(signature))).say(summary + &cut);
    outcome.with("pairs", pairs.iter().map(|pair| pair.to_json(signature)).collect::<Vec<_>>())
}

pub(super) fn critical_pairs(names: &[Word], context: &mut Context<'_>) -> Answer {
    let (theory, budget) = (&context.theory, context.budget);
    let rules: Vec<&FactRef> = theory.plain_rules().collect();
    let named: Vec<&FactRef> = names.iter().map(|name| plain_rule(name, theory)).collect::<Result<_, _>>()?;
    let pairs = match named[..] {
        [first, second] => find([(first, second)].into_iter(), theory, budget)?,
        [only] => find(rules.iter().map(|&other| (only, other)), theory, budget)?,
        _ if rules.is_empty() => {
            let error = Error::new("there are no rules to overlap");
            return Err(error.with_hint("`orient e1` makes a rule of an equation, and `rule` states one").into());
        }
        _ => {
            let couples = (0..rules.len()).flat_map(|second| (0..=second).map(move |first| (first, second)));
            find(couples.map(|(first, second)| (rules[first], rules[second])), theory, budget)?
        }
    };
    let outcome = listed(&pairs, &theory.signature);
    Ok(match names.is_empty() && theory.rules().count() > rules.len() {
        true => outcome.say("Rules with conditions were left out."),
        false => outcome,
    })
}

pub(super) fn deduce(first: &Word, second: &Word, context: &mut Context<'_>) -> Answer {
    let before = context.theory.clone();
    let pairs =
        find([(plain_rule(first, &before)?, plain_rule(second, &before)?)].into_iter(), &before, context.budget)?;
    let mut added: Vec<FactRef> = Vec::new();
    for pair in pairs.iter().filter(|pair| pair.joins() != Some(true)) {
        let chain = pair.chain.clone().unwrap_or_else(|| pair.overlap.chain(pair.outer, pair.inner));
        let mut counters = context.theory.counters;
        let fact = Fact::derived(counters.equation(), false, chain, &[]);
        let flipped = fact.equation.flipped().renumbered();
        if !context.theory.equations().any(|known| known.equation == fact.equation || known.equation == flipped) {
            context.change().counters = counters;
            context.theory.exchange(None, Some(&fact));
            added.push(fact);
        }
    }
    let outcome = listed(&pairs, &before.signature).with("equations", before.statements(&added));
    Ok(match added.first() {
        Some(new) => {
            outcome.show(before.rows(&added)).say(text![code(format!("orient {}", new.name)), " makes it a rule."])
        }
        None => outcome.say("There is no new equation."),
    })
}
