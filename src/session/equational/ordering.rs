//! `order`, `status` and `compare`, and the orderings that completion starts from.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Theory;
use super::choice::{Mode, OrderChoice};
use super::interpretation::interpret;
use crate::report::{Error, Expr, Outcome, Status as Verdict, Text, code, listing, text};
use crate::rewriting::complete::{Orienter, order_for};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::order::{Family, Order, Status, Template};
use crate::rewriting::term::{Equation, Signature, Sym};
use crate::run::{Budget, Limits};
use crate::session::terms::Reader;
use crate::session::{Answer, Context, Failure};
use crate::syntax::{ArgumentOrder, Chain, Command, OrderSpec, SymbolName, Tree};

/// The arity of a symbol that the session has not met: it admits every status and weight.
const ASSUMED_ARITY: usize = 2;

/// `order` or `status`.
pub(super) fn choose_order(command: &Command, context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    let choice = apply_order_command(command, &theory.choice().clone(), &mut theory.signature)?;
    let (wide, template) = choice.widened(&theory.signature);
    template.validate(&wide)?;
    let unknown: Vec<Expr> =
        wide.symbols().skip(theory.signature.len()).map(|symbol| wide.show_symbol(symbol)).collect();
    let described = choice.describe(&theory.signature);
    let mut outcome = Outcome::ok().with("choice", described.to_string()).say(text!["Ordering: ", described, "."]);
    if !unknown.is_empty() && !theory.axioms.is_empty() {
        outcome = outcome.say(text!["Note: nothing stated so far uses ", listing(unknown), "."]);
    }
    theory.set_choice(choice);
    Ok(outcome)
}

/// The choice that an `order` or `status` command makes of `before`. An interpretation declares its symbols.
/// It is not validated: later declarations may spoil a choice, and it must still be saved and restored.
pub(super) fn apply_order_command(
    command: &Command,
    before: &OrderChoice,
    signature: &mut Signature,
) -> Result<OrderChoice, Failure> {
    if let Command::Order(OrderSpec::Poly(definitions)) = command {
        let template = interpret(definitions, signature, &Budget::new(Limits::default()))?;
        return Ok(OrderChoice::new(Mode::Given, template, signature));
    }
    let (mut wide, old) = before.widened(signature);
    let path = |family: Family| old.statuses_only(family);
    let (mode, template) = match command {
        Command::Order(OrderSpec::Auto) => (Mode::Automatic, path(Family::Lpo)),
        Command::Order(OrderSpec::Ask) => (Mode::Ask, old),
        Command::Order(OrderSpec::Lpo(chains)) => (Mode::Given, with_chains(path(Family::Lpo), chains, &mut wide)?),
        Command::Order(OrderSpec::Rpo(chains)) => (Mode::Given, with_chains(path(Family::Rpo), chains, &mut wide)?),
        Command::Order(OrderSpec::Kbo { chains, weights }) => {
            let mut template = with_chains(Template::new(Family::Kbo), chains, &mut wide)?;
            for (name, weight) in weights {
                let too_heavy = || Error::at(weight.span, "this weight is too large").with_hint("use at most 1000000");
                let value =
                    u32::try_from(weight.value).ok().filter(|&value| value <= 1_000_000).ok_or_else(too_heavy)?;
                template.set_weight(resolve(name, &mut wide)?, value);
            }
            (Mode::Given, template)
        }
        Command::Status { symbol, status } => {
            let status = match status {
                ArgumentOrder::Left => Status::Left,
                ArgumentOrder::Right => Status::Right,
                ArgumentOrder::Multiset => Status::Multiset,
            };
            let mut template = old;
            template.set_status(resolve(symbol, &mut wide)?, status);
            (before.mode, template)
        }
        _ => return Err(Error::new("this is no ordering").into()),
    };
    Ok(OrderChoice::new(mode, template, &wide))
}

fn with_chains(mut template: Template, chains: &[Chain], signature: &mut Signature) -> Result<Template, Error> {
    for chain in chains {
        let mut above = None;
        for level in chain {
            let first = resolve(&level[0], signature)?;
            for name in &level[1..] {
                let symbol = resolve(name, signature)?;
                template.add_equal(first, symbol, signature).map_err(|error| error.or_at(name.word.span))?;
            }
            if let Some(above) = above.replace(first) {
                template.add_greater(above, first, signature).map_err(|error| error.or_at(level[0].word.span))?;
            }
        }
    }
    Ok(template)
}

fn resolve(name: &SymbolName, signature: &mut Signature) -> Result<Sym, Error> {
    let (text, span) = (&name.word.text, name.word.span);
    match (signature.named(text), name.arity) {
        (&[only], None) => Ok(only),
        ([_, _, ..], None) => {
            Err(Error::at(span, "`-` is both negation and subtraction here").with_hint("write `-/1` or `-/2`"))
        }
        (_, arity) => signature.intern(text, arity.unwrap_or(ASSUMED_ARITY)).map_err(|other| {
            Error::at(span, format!("`{text}` has the arity {}", signature.arity(other)))
                .with_hint(format!("write `{text}` alone"))
        }),
    }
}

pub(super) fn describe_order(order: &Order, theory: &Theory) -> Text {
    let symbols = theory.symbols();
    order.describe(&theory.signature, &|symbol| symbols.binary_search(&symbol).is_ok())
}

/// What the rules were last oriented by. A complete system that has no ordering was proved to terminate without.
pub(super) fn describe_found(theory: &Theory) -> Option<Text> {
    let by_prover = theory.is_complete() && theory.rules().next().is_some();
    theory
        .found_order()
        .map(|order| describe_order(order, theory))
        .or(by_prover.then(|| "the termination prover".into()))
}

/// The natural ordering of each template that the user's choice allows.
fn natural(theory: &Theory) -> Result<Vec<Orienter>, Error> {
    let (signature, symbols) = (&theory.signature, theory.symbols());
    let orienter = |template: Template| Orienter {
        order: Arc::new(template.total(signature, theory.axioms.iter().map(|axiom| &axiom.equation))),
        template: Some(Arc::new(template)),
        signature: signature.clone(),
        symbols: symbols.clone(),
        beyond: None,
    };
    Ok(theory.choice().templates(signature)?.into_iter().map(orienter).collect())
}

/// An ordering within the user's choice that orients `rules`, close to the one in force.
fn orienting(rules: &[&FactRef], theory: &Theory, budget: &Budget) -> Result<Option<Orienter>, Failure> {
    let rules: Vec<&Equation> = rules.iter().map(|rule| &rule.equation).collect();
    let mut candidates = natural(theory)?;
    let in_force = theory.order_in_force();
    candidates.sort_by_key(|orienter| in_force.is_some_and(|order| order.family() != orienter.order.family()));
    for orienter in candidates {
        let Orienter { template: Some(template), signature, symbols, order, .. } = &orienter else { continue };
        let settled = in_force.filter(|found| found.family() == order.family() && found.ranks_all(symbols));
        if let Some(order) = order_for(&rules, template, settled.unwrap_or(order), signature, symbols, budget)? {
            return Ok(Some(Orienter { order: Arc::new(order), ..orienter }));
        }
    }
    Ok(None)
}

/// The ordering for one run or one step by hand. It orients `required`, and if it can, all the rules.
pub(super) fn orienter_for(
    required: &[FactRef],
    theory: &Theory,
    budget: &Budget,
) -> Result<Option<Orienter>, Failure> {
    match orienting(&theory.plain_rules().collect::<Vec<_>>(), theory, budget)? {
        None => orienting(&required.iter().collect::<Vec<_>>(), theory, budget),
        found => Ok(found),
    }
}

/// The ordering for a run that asks: what the user has said, and what the rules that they directed need.
pub(super) fn asking_orienter(
    pinned: &[FactRef],
    theory: &mut Theory,
    budget: &Budget,
) -> Result<Option<Orienter>, Failure> {
    let signature = theory.signature.clone();
    let mut kept: Vec<&Equation> = Vec::new();
    for Equation { left, right, .. } in pinned.iter().map(|rule| &rule.equation) {
        let template = theory.choice().template(&signature)?;
        if !template.exact(&signature).greater(left, right, budget)? {
            let extensions = template.extensions(&signature, left, right, &kept, budget)?;
            let Some(first) = extensions.first() else { return Ok(None) };
            theory.set_choice(theory.choice().extended(first, &signature));
        }
        kept.push(&pinned[kept.len()].equation);
    }
    let order = Arc::new(theory.choice().template(&signature)?.exact(&signature));
    Ok(Some(Orienter { order, template: None, symbols: theory.symbols(), signature, beyond: None }))
}

/// The orderings that a search starts from. One that keeps the work done so far comes first.
pub(super) fn roots(theory: &Theory, budget: &Budget) -> Result<Vec<Orienter>, Failure> {
    let rules: Vec<&FactRef> = theory.plain_rules().collect();
    let keeping = if theory.found_order().is_some() || rules.iter().any(|rule| theory.is_pinned(rule)) {
        orienting(&rules, theory, budget)?
    } else {
        None
    };
    Ok(keeping.into_iter().chain(natural(theory)?).collect())
}

pub(super) fn compare(left: &Tree, right: &Tree, context: &mut Context<'_>) -> Answer {
    let (theory, mut signature) = (&context.theory, context.theory.signature.clone());
    let mut reader = Reader::new(&mut signature);
    let (s, t) = (reader.term(left, left.root())?, reader.term(right, right.root())?);
    let names = reader.variable_names();
    let (choice, known) = (theory.choice(), theory.symbols());
    let mut mentioned: Vec<Sym> = s.iter().chain(&t).filter_map(|cell| cell.as_sym()).collect();
    mentioned.sort_unstable();
    mentioned.dedup();
    let is_known = mentioned.iter().all(|symbol| known.binary_search(symbol).is_ok());
    let (order, remark) = match theory.order_in_force().filter(|_| is_known) {
        Some(found) => (Order::clone(found), text![]),
        None if choice.is_automatic() => (
            choice.template(&signature)?.total(&signature, theory.axioms.iter().map(|axiom| &axiom.equation)),
            text![" That is a default; ", code("order"), " chooses another."],
        ),
        None => (choice.template(&signature)?.exact(&signature), text![]),
    };
    let (word, value, sign) = match order.compare(&s, &t, context.budget)? {
        Some(Ordering::Greater) => ("Greater", "greater", " > "),
        Some(Ordering::Less) => ("Less", "less", " < "),
        Some(Ordering::Equal) => ("Equal", "equal", " ~ "),
        None => ("Incomparable", "incomparable", " and "),
    };
    let mut scope = signature.scope(&names);
    let why = order.explain(&mut scope, &signature, &s, &t, context.budget)?;
    let terms = if s.len() + t.len() > 200 {
        text!["the terms compare so"]
    } else {
        text![scope.term(&s), sign, scope.term(&t)]
    };
    let described = order.describe(&signature, &|symbol| mentioned.binary_search(&symbol).is_ok());
    let outcome = Outcome::verdict(Verdict::Ok, word, text![": ", terms, " in ", described.clone(), ".", remark]);
    Ok(outcome.show(why).with("value", value).with("order", described.to_string()))
}
