//! Reads relations between points, and equations between measures.

use num_traits::Zero;

use super::read::{Read, Reader};
use super::vocabulary::{MEASURES, RELATIONS, arity_error, unknown_word};
use crate::algebra::number::Rational;
use crate::geometry::figure::{Kind, Measure, Predicate, Relation};
use crate::report::Error;
use crate::run::deep;
use crate::syntax::{NodeId, Tree};

const MOST_NODES: usize = 5000;
const MOST_EXPONENT: u32 = 1000;

/// An expression in words, and how tightly it binds.
type Spelled = (String, u8);

/// A whole number or a fraction, perhaps negative.
pub(super) fn rational(tree: &Tree, id: NodeId) -> Read<Rational> {
    let node = &tree[id];
    let part = |id| deep(|| rational(tree, id));
    match (&*node.name, &node.operands[..]) {
        ("-", &[only]) => Ok(-part(only)?),
        ("/", &[above, below]) => match (part(above)?, part(below)?) {
            (_, divisor) if divisor.is_zero() => Err(Error::at(tree[below].span, "this divides by zero")),
            (dividend, divisor) => Ok(dividend / divisor),
        },
        (digits, [])
            if digits.bytes().all(|digit| digit.is_ascii_digit())
                && let Ok(number) = digits.parse() =>
        {
            Ok(number)
        }
        _ => Err(Error::at(node.span, "a number is needed here").with_hint("write it like `2`, `1/3` or `-3/4`")),
    }
}

impl Reader {
    /// A relation, and false if it is denied.
    pub fn signed_relation(&mut self, tree: &Tree) -> Read<(Relation, bool)> {
        let root = &tree[tree.root()];
        Ok(match (&*root.name, &root.operands[..]) {
            ("not", &[only]) => (self.relation(tree, only)?, false),
            ("!=", &[left, right]) => (self.equation(tree, left, right)?, false),
            _ => (self.relation(tree, tree.root())?, true),
        })
    }

    pub fn relation(&mut self, tree: &Tree, id: NodeId) -> Read<Relation> {
        let node = &tree[id];
        if tree.nodes().len() > MOST_NODES {
            return Err(Error::at(node.span, format!("a relation has at most {MOST_NODES} symbols")));
        }
        let refusal = |message: &str, hint: &str| Err(Error::at(node.head, message).with_hint(hint));
        match (&*node.name, &node.operands[..]) {
            ("=", &[left, right]) => return self.equation(tree, left, right),
            ("not" | "!=", _) => {
                return refusal("only `assume` takes a denial", "try the relation itself, to see when it fails");
            }
            ("and" | "or" | "xor" | "=>" | "<=>" | "if", _) => {
                return refusal(
                    "one relation is needed here",
                    "give each on its own; `assume` in the figure adds a hypothesis",
                );
            }
            _ => {}
        }
        let Some((_, predicate, counts, usage)) = RELATIONS.iter().find(|entry| entry.0 == &*node.name) else {
            return Err(unknown_word(node, "relation between points", RELATIONS.iter().map(|entry| entry.0)));
        };
        if !counts.contains(&node.operands.len()) || (*predicate == Predicate::EqualAngle && node.operands.len() == 7) {
            return Err(arity_error(node, usage));
        }
        let points = node.operands.iter().map(|&operand| self.point(tree, operand)).collect::<Read<Vec<_>>>()?;
        Ok(match (predicate, &points[..]) {
            (Predicate::EqualAngle, &[a, b, c, d, e, f]) => Relation::Among(*predicate, vec![b, a, b, c, e, d, e, f]),
            _ => Relation::Among(*predicate, points),
        })
    }

    fn equation(&mut self, tree: &Tree, left: NodeId, right: NodeId) -> Read<Relation> {
        if [left, right].iter().any(|&side| tree[side].operands.is_empty() && self.has(&tree[side].name)) {
            return Ok(Relation::Among(Predicate::Same, vec![self.point(tree, left)?, self.point(tree, right)?]));
        }
        let mut measures = Vec::new();
        let (left, right) = (self.measure(tree, left, &mut measures)?, self.measure(tree, right, &mut measures)?);
        measures.push(Measure::Subtract);
        Ok(Relation::Equation(measures, [left.0, right.0]))
    }

    fn measure(&mut self, tree: &Tree, id: NodeId, out: &mut Vec<Measure>) -> Read<Spelled> {
        let node = &tree[id];
        let mut part = |id: NodeId, binding: u8| {
            let (words, own) = deep(|| self.measure(tree, id, out))?;
            Ok::<_, Error>(if own < binding { format!("({words})") } else { words })
        };
        let (measure, spelled) = match (&*node.name, &node.operands[..]) {
            ("-", &[only]) => (Measure::Negate, (format!("-{}", part(only, 2)?), 1)),
            ("+", &[a, b]) => (Measure::Add, (format!("{} + {}", part(a, 1)?, part(b, 1)?), 1)),
            ("-", &[a, b]) => (Measure::Subtract, (format!("{} - {}", part(a, 1)?, part(b, 2)?), 1)),
            ("*", &[a, b]) => (Measure::Multiply, (format!("{} * {}", part(a, 2)?, part(b, 3)?), 2)),
            ("/", &[a, b]) => {
                let (above, below) = (part(a, 2)?, part(b, 3)?);
                (Measure::Divide(below.clone()), (format!("{above} / {below}"), 2))
            }
            ("^", &[base, exponent]) => {
                let Some(power) = tree[exponent].name.parse().ok().filter(|&power| power <= MOST_EXPONENT) else {
                    return Err(Error::at(
                        tree[exponent].span,
                        format!("an exponent is a whole number from 0 to {MOST_EXPONENT}"),
                    ));
                };
                (Measure::Power(power), (format!("{}^{power}", part(base, 4)?), 3))
            }
            (digits, []) if digits.starts_with(|first: char| first.is_ascii_digit()) => {
                (Measure::Number(rational(tree, id)?), (digits.to_owned(), 4))
            }
            (name, []) => {
                let hint = "the measures are x(P), y(P), dist2(A, B), area(A, B, C) and ratio(A, B, C, D)";
                return Err(Error::at(node.span, format!("{name} is no number")).with_hint(hint));
            }
            _ => self.of_points(tree, id)?,
        };
        out.push(measure);
        Ok(spelled)
    }

    fn of_points(&mut self, tree: &Tree, id: NodeId) -> Read<(Measure, Spelled)> {
        let node = &tree[id];
        let Some((word, count, usage)) = MEASURES.iter().find(|entry| entry.0 == &*node.name) else {
            return Err(unknown_word(node, "measure", MEASURES.iter().map(|entry| entry.0)));
        };
        if node.operands.len() != *count {
            return Err(arity_error(node, usage));
        }
        let points = node.operands.iter().map(|&operand| self.point(tree, operand)).collect::<Read<Vec<_>>>()?;
        let words = format!("{word}({})", self.figure.listed(&points));
        let measure = match points[..] {
            [a, b] => Measure::SquaredDistance([a, b]),
            [a, b, c] => Measure::Area([a, b, c]),
            [a, b, c, d] => {
                let parallel = Relation::Among(Predicate::Parallel, points);
                self.push(
                    words.clone(),
                    Kind::Require(parallel, "`ratio` takes parallel segments; `dist2` compares any two"),
                    node.span,
                )?;
                Measure::Ratio([a, b, c, d])
            }
            _ => Measure::Coordinate(points[0], usize::from(*word == "y")),
        };
        Ok((measure, (words, 4)))
    }
}
