//! The measures of a termination proof in words.

use std::collections::BTreeMap;

use crate::report::{Block, Expr, Node, Notation, Text, text};
use crate::rewriting::term::{Cell, Scope, Signature, Sym, Term, TermExt, Var, apply};
use crate::rewriting::terminate::{Algebra, Filter, Measure, Path, Polynomial, unmarked};

/// A term whose root may be marked, as in `f#(x)`.
pub(super) fn show_marked(term: &Term, scope: &mut Scope<'_>) -> Expr {
    let Some(root) = term.root().and_then(unmarked) else { return scope.term(term) };
    let mut shown = scope.term(&apply(root, term.args()));
    let Node { name, arity, .. } = &shown.nodes[0];
    shown.nodes[0] = Node { name: format!("{name}#").into(), notation: Notation::Call, arity: *arity };
    shown
}

/// `symbol` on variables, and the names of those.
fn pattern(symbol: Sym, signature: &Signature) -> (Expr, Vec<String>) {
    let (mut scope, variables) = (signature.scope(&[]), 0..signature.arity(unmarked(symbol).unwrap_or(symbol)) as Var);
    let shown = show_marked(&apply(symbol, variables.clone().map(|variable| [Cell::var(variable)])), &mut scope);
    (shown, variables.map(|variable| scope.variable(variable).to_string()).collect())
}

/// What kind of measure it is, and its definition.
pub(super) fn describe(measure: &Measure, signature: &Signature) -> (Text, Vec<Block>) {
    match measure {
        Measure::Projection(chosen) => {
            let item = |(&symbol, &argument): (&Sym, &usize)| {
                let (pattern, names) = pattern(symbol, signature);
                text![names[argument].as_str(), " of ", pattern]
            };
            ("one argument (the subterm criterion)".into(), vec![flow(chosen.iter().map(item))])
        }
        Measure::Algebra(algebra) if algebra.dimension == 1 => {
            ("this value in the natural numbers".into(), vec![functions(algebra, signature)])
        }
        Measure::Algebra(algebra) => {
            let (size, order) = (algebra.dimension, "the first must fall and no other may rise");
            let name =
                format!("this vector of {size} natural numbers (a matrix interpretation; to be smaller, {order})");
            (name.into(), vec![functions(algebra, signature)])
        }
        Measure::Path(path) => {
            let name = match path.weights {
                Some(_) => "the place in the weighted path ordering",
                None => "the place in the lexicographic path ordering",
            };
            (name.into(), path_blocks(path, signature))
        }
    }
}

/// Items with semicolons between them.
fn flow(items: impl Iterator<Item = Text>) -> Block {
    let mut items: Vec<Text> = items.collect();
    let last = items.pop();
    Block::Flow { indent: 4, items: items.into_iter().map(|item| text![item, ";"]).chain(last).collect() }
}

/// Marked symbols come first.
fn in_order<T>(by_symbol: &BTreeMap<Sym, T>) -> impl Iterator<Item = (Sym, &T)> {
    let part = move |marked: bool| by_symbol.iter().filter(move |(symbol, _)| unmarked(**symbol).is_some() == marked);
    part(true).chain(part(false)).map(|(&symbol, value)| (symbol, value))
}

fn functions(algebra: &Algebra, signature: &Signature) -> Block {
    flow(in_order(&algebra.functions).map(|(symbol, components)| {
        let (pattern, names) = pattern(symbol, signature);
        let unknown = |unknown: u32| match (algebra.dimension, unknown as usize) {
            (1, argument) => names[argument].clone(),
            (size, unknown) => format!("{}.{}", names[unknown / size], unknown % size + 1),
        };
        let maximum =
            |each: &Vec<Polynomial>| joined("max", each.iter().map(|sum| polynomial(sum, &unknown)).collect());
        text!["[", pattern, "] = ", joined("", components.iter().map(maximum).collect())]
    }))
}

/// One item alone, or several as the arguments of `function`.
fn joined(function: &str, items: Vec<String>) -> String {
    if items.len() == 1 { items.concat() } else { format!("{function}({})", items.join(", ")) }
}

fn polynomial(terms: &Polynomial, unknown: &dyn Fn(u32) -> String) -> String {
    let mut parts = Vec::new();
    for degree in (1..=terms.keys().map(|monomial| monomial.len()).max().unwrap_or(0)).rev() {
        for (monomial, &coefficient) in terms.iter().filter(|(monomial, _)| monomial.len() == degree) {
            let factors = (coefficient != 1).then(|| coefficient.to_string()).into_iter();
            parts.push(factors.chain(monomial.iter().map(|&each| unknown(each))).collect::<Vec<_>>().join("*"));
        }
    }
    match (parts.join(" + "), terms.get(&[][..]).copied().unwrap_or(0)) {
        (sum, constant) if sum.is_empty() => constant.to_string(),
        (sum, 0) => sum,
        (sum, constant) => format!("{sum} {} {}", if constant < 0 { '-' } else { '+' }, constant.abs()),
    }
}

fn path_blocks(path: &Path, signature: &Signature) -> Vec<Block> {
    let (mut classes, mut filters) = (BTreeMap::<u32, Vec<String>>::new(), Vec::new());
    for (symbol, (rank, filter)) in in_order(&path.symbols) {
        let (pattern, names) = pattern(symbol, signature);
        match filter {
            Filter::Collapse(only) => filters.push(text![pattern, " counts as ", names[*only].as_str()]),
            Filter::Keep(kept) => {
                let own = unmarked(symbol).unwrap_or(symbol);
                let name = format!("{}{}", signature.show_symbol(own), if own == symbol { "" } else { "#" });
                if !kept.iter().copied().eq(0..names.len()) {
                    let kept: Vec<&str> = kept.iter().map(|&argument| names[argument].as_str()).collect();
                    let arguments = if kept.is_empty() { String::new() } else { format!("({})", kept.join(", ")) };
                    filters.push(text![pattern, " counts as ", name.as_str(), arguments]);
                }
                classes.entry(*rank).or_default().push(name);
            }
        }
    }
    let precedence: Vec<String> = classes.values().rev().map(|class| class.join(" ~ ")).collect();
    let mut blocks: Vec<Block> = path.weights.iter().map(|weights| functions(weights, signature)).collect();
    blocks.push(Block::indented(4, format!("precedence {}", precedence.join(" > "))));
    blocks.extend((!filters.is_empty()).then(|| flow(filters.into_iter())));
    blocks
}
