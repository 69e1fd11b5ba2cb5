//! Reads the polynomials of `order poly`.

use num_bigint::BigUint;

use crate::report::Error;
use crate::rewriting::order::{Family, Polynomial, Template};
use crate::rewriting::term::{Signature, TermExt, Var};
use crate::run::Budget;
use crate::session::Failure;
use crate::session::terms::Reader;
use crate::syntax::{NodeId, Tree};

const HIGHEST_POWER: u32 = 100;

pub(super) fn interpret(definitions: &[Tree], signature: &mut Signature, budget: &Budget) -> Result<Template, Failure> {
    let (mut template, mut defined) = (Template::new(Family::Polynomial), Vec::new());
    for tree in definitions {
        let [left, right] = tree[tree.root()].operands[..] else { continue };
        let mut reader = Reader::new(signature);
        let head = reader.term(tree, left)?;
        let distinct = head.args().zip(0..).all(|(argument, place)| argument.as_var() == Some(place));
        let Some(symbol) = head.root().filter(|_| distinct) else {
            let error =
                Error::at(tree[left].span, "this must be one symbol with a different variable for each argument");
            return Err(error.with_hint("as in `x * y = 2*x*y + x`").into());
        };
        if defined.contains(&symbol) {
            return Err(Error::at(tree[left].head, "this symbol has a polynomial already")
                .with_hint("give each symbol one")
                .into());
        }
        defined.push(symbol);
        let names = reader.variable_names();
        template.interpret(
            symbol,
            polynomial(tree, left + 1..=right, |name| names.iter().position(|known| &**known == name), budget)?,
        );
    }
    Ok(template)
}

/// The value of the last of `nodes`, among which are all of its operands.
fn polynomial(
    tree: &Tree,
    nodes: std::ops::RangeInclusive<NodeId>,
    variable: impl Fn(&str) -> Option<usize>,
    budget: &Budget,
) -> Result<Polynomial, Failure> {
    let (first, mut values) = (*nodes.start(), Vec::<Polynomial>::new());
    for node in nodes.map(|id| &tree[id]) {
        let value = |id: NodeId| &values[(id - first) as usize];
        let refuse = |message: String, hint: &str| Failure::from(Error::at(node.head, message).with_hint(hint));
        values.push(match (&*node.name, &node.operands[..]) {
            ("+", &[left, right]) => value(left).clone().add(value(right)),
            ("*", &[left, right]) => value(left).mul(value(right), budget)?,
            ("^", &[base, power]) => match tree[power].name.parse() {
                Ok(power @ 0..=HIGHEST_POWER) => value(base).pow(power, budget)?,
                _ => return Err(refuse(format!("the exponent must be a number up to {HIGHEST_POWER}"), "as in `x^2`")),
            },
            (name, []) => match (name.parse::<BigUint>(), variable(name)) {
                (Ok(number), _) => Polynomial::constant(number),
                (_, Some(place)) => Polynomial::variable(place as Var),
                _ => {
                    return Err(refuse(
                        format!("`{name}` is no argument of this symbol"),
                        "use the variables of the left side",
                    ));
                }
            },
            (name, _) => {
                return Err(refuse(
                    format!("`{name}` has no place in an interpretation"),
                    "use natural numbers, `+`, `*` and `^`",
                ));
            }
        });
    }
    Ok(values.pop().unwrap_or_default())
}
