//! The graph of a proof about polynomials or a figure, read from its certificate.

use super::certify::{Proof, spelled, sum_of};
use crate::proof::identity::Identities;
use crate::proof::implication::{Implication, Inference, Terms};
use crate::report::graph::{Graph, Role};

/// A longer polynomial is only measured.
const TERMS_SHOWN: usize = 12;

pub(crate) fn outline(proof: &Proof) -> Graph {
    match proof {
        Proof::Identities(identities) => of_identities(identities),
        Proof::Implication(implication) => of_implication(implication),
    }
}

fn brief(terms: usize, spell: impl FnOnce() -> String) -> String {
    if terms > TERMS_SHOWN { format!("({terms} terms)") } else { spell() }
}

fn of_identities(identities: &Identities) -> Graph {
    let caption = "Each conclusion is a sum of multiples of the generators.".to_owned();
    let (mut graph, mut numbers) = (Graph { caption, vertices: Vec::new() }, 1..);
    let shown = |terms: &Vec<_>| brief(terms.len(), || spelled(terms, identities));
    for ideal in &identities.ideals {
        let generators =
            Vec::from_iter(
                ideal.generators.iter().zip(&mut numbers).map(|(terms, number)| {
                    (number, graph.add(Role::Given, format!("f{number}:  {}", shown(terms)), []))
                }),
            );
        for member in &ideal.members {
            let used = || generators.iter().zip(&member.cofactors).filter(|(_, cofactor)| !cofactor.is_empty());
            let (f, power) = (shown(&member.polynomial), member.power);
            let heading = match (&*shown(&member.unit), power) {
                ("1", 1) => f,
                ("1", _) => format!("({f})^{power}"),
                (unit, 1) => format!("({unit})*({f})"),
                (unit, _) => format!("({unit})*({f})^{power}"),
            };
            let vertex = graph.add(Role::Conclusion, heading, used().map(|(generator, _)| generator.1));
            let summand = |(place, ((number, _), cofactor))| {
                format!("{} ({})*f{number}", if place == 0 { '=' } else { '+' }, shown(cofactor))
            };
            graph.vertices[vertex].lines =
                used().map(|(generator, cofactor)| (*generator, cofactor)).enumerate().map(summand).collect();
        }
    }
    graph
}

/// What is known in one case.
#[derive(Clone)]
struct Case {
    /// The name and the vertex of each fact.
    facts: Vec<(String, usize)>,
    /// The step before. Each step uses the values that those before it have found.
    last: Option<usize>,
}

fn of_implication(claim: &Implication) -> Graph {
    let names: Vec<String> = claim.parameters.iter().chain(&claim.unknowns).cloned().collect();
    let changes = claim.proof.iter().filter(|own| matches!(own, Inference::Change { .. })).count();
    let roots = (1..).map(|number| format!("r{number}")).filter(|name| !names.contains(name)).take(changes);
    let names: Vec<String> = names.iter().cloned().chain(roots).collect();
    let shown = |terms: &Terms| {
        let factors = |powers: &[(usize, u32)]| Vec::from_iter(powers.iter().map(|own| (&names[own.0], own.1)));
        brief(terms.len(), || sum_of(terms.iter().map(|(number, powers)| (&**number, factors(powers).into_iter()))))
    };
    let caption = match claim.parameters.is_empty() {
        true => "The hypotheses imply the conclusion.".to_owned(),
        false => format!("The hypotheses imply the conclusion, for general {}.", claim.parameters.join(", ")),
    };
    let mut graph = Graph { caption, vertices: Vec::new() };
    let mut given = |letter: char, sign: &str, all: &[Terms]| {
        let stated = |(number, f): (usize, &Terms)| {
            (
                format!("{letter}{number}"),
                graph.add(Role::Given, format!("{letter}{number}:  {} {sign} 0", shown(f)), []),
            )
        };
        Vec::from_iter((1..).zip(all).map(stated))
    };
    let (facts, inequations) = (given('h', "=", &claim.equations), given('d', "!=", &claim.inequations));
    let (mut open, mut closed, mut numbers) = (vec![Case { facts, last: None }], Vec::new(), 1..);
    let mut fresh = || format!("f{}", numbers.next().unwrap_or(0));
    for inference in &claim.proof {
        let Some(Case { mut facts, last }) = open.pop() else { break };
        let mut add =
            |role, heading: String, used: &[usize]| graph.add(role, heading, used.iter().copied().chain(last));
        let step = match inference {
            &Inference::Remainder { of, by, variable } => {
                let (name, (of, by)) = (fresh(), (&facts[of], &facts[by]));
                let heading = format!("{name}:  the pseudo-remainder of {} by {} in {}", of.0, by.0, names[variable]);
                let step = add(Role::Derived, heading, &[of.1, by.1]);
                facts.push((name, step));
                step
            }
            Inference::Split { fact, factors } => {
                let (product, mut cases) = (&facts[*fact], Vec::new());
                for (_, factor) in factors.iter().enumerate().filter(|(at, own)| !factors[..*at].contains(own)) {
                    let (name, role) = (fresh(), if factors.len() == 1 { Role::Derived } else { Role::Case });
                    let heading = format!("{name}:  {} = 0, a factor of {}", shown(factor), product.0);
                    let step = add(role, heading, &[product.1]);
                    cases.push(Case { facts: [&facts[..], &[(name, step)]].concat(), last: Some(step) });
                }
                if cases.is_empty() {
                    closed.push(add(Role::Derived, format!("{} cannot be 0", product.0), &[product.1]));
                }
                open.extend(cases.into_iter().rev());
                continue;
            }
            &Inference::Solve { fact, variable } => {
                add(Role::Derived, format!("solve {} for {}", facts[fact].0, names[variable]), &[facts[fact].1])
            }
            Inference::Change { variable, root, offset, step, denominator } => {
                let [offset, step, denominator] = [offset, step, denominator].map(shown);
                let value = format!("({offset} + ({step})*{})/({denominator})", names[*root]);
                add(Role::Derived, format!("put {} = {value}", names[*variable]), &[])
            }
            Inference::Expand { .. } => {
                open.push(Case { facts, last });
                continue;
            }
            &Inference::Exclude { inequation } => {
                let (name, vertex) = &inequations[inequation];
                closed.push(add(Role::Derived, format!("this contradicts {name}"), &[*vertex]));
                continue;
            }
            Inference::Conclude {} => {
                closed.push(add(Role::Derived, "with these values the conclusion vanishes".to_owned(), &[]));
                continue;
            }
        };
        open.push(Case { facts, last: Some(step) });
    }
    let conclusion = graph.add(Role::Conclusion, "Conclusion".to_owned(), closed);
    graph.vertices[conclusion].lines = claim.conclusions.iter().map(|f| format!("{} = 0", shown(f))).collect();
    graph
}
