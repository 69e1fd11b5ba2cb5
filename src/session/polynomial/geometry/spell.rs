//! The polynomials of a geometric problem as text, and the derivation of the default prover.

use crate::algebra::number::Integers;
use crate::geometry::component::Component;
use crate::geometry::instance::Instance;
use crate::geometry::problem::{Polynomial, Problem};
use crate::report::{Block, Step, Text, count, label, text};
use crate::run::{Budget, Stop, TraceLevel};
use crate::session::polynomial::print::{Folding, push_sum};
use crate::session::polynomial::ring::Names;

pub(super) struct Speller<'a> {
    pub problem: &'a Problem,
    /// One for each variable of the problem.
    pub names: Vec<String>,
    pub level: TraceLevel,
    pub budget: &'a Budget,
}

/// Within a term the last variable comes first, so that parameters precede unknowns and `u1` precedes `u2`.
pub(super) fn print(f: &Polynomial, names: &[String]) -> String {
    let (mut terms, mut out) = (f.terms.clone(), String::new());
    terms.iter_mut().for_each(|term| term.0.0.reverse());
    push_sum::<Integers>(&terms, false, &names.iter().rev().cloned().collect(), &Names::default(), &mut out);
    out
}

/// A long polynomial is only measured.
pub(super) fn shown(f: &Polynomial, names: &[String], level: TraceLevel) -> Text {
    match f.terms.len() > most_terms(level) {
        true => format!("({} terms)", f.terms.len()).into(),
        false => math(&print(f, names)),
    }
}

fn most_terms(level: TraceLevel) -> usize {
    if level == TraceLevel::All { 2000 } else { 12 }
}

pub(super) fn math(text: &str) -> Text {
    Folding::at(TraceLevel::All).math(text)
}

impl Speller<'_> {
    pub fn print(&self, f: &Polynomial) -> String {
        print(f, &self.names)
    }

    pub fn shown(&self, f: &Polynomial) -> Text {
        shown(f, &self.names, self.level)
    }

    fn quotient(&self, numerator: &Polynomial, denominator: &Polynomial) -> Text {
        let bracketed = |f: &Polynomial, signs: &[char]| {
            let is_compound = f.terms.len() <= most_terms(self.level) && self.print(f).contains(signs);
            if is_compound { math(&format!("({})", self.print(f))) } else { self.shown(f) }
        };
        let [numerator, denominator] = &without_common_monomial([numerator.clone(), denominator.clone()]);
        match *denominator == self.problem.ring.one() || numerator.is_zero() {
            true => self.shown(numerator),
            false => text![bracketed(numerator, &[' ']), " / ", bracketed(denominator, &[' ', '*'])],
        }
    }

    /// Its roots, and the value of each unknown.
    pub fn component(&self, component: &Component) -> Vec<Block> {
        let (roots, names) = ((0..self.problem.first_parameter).rev(), &self.names);
        let root = |(member, root): (&Polynomial, usize)| {
            Block::row(label(&names[root]), text!["is a root of ", self.shown(member)], "")
        };
        let value = |own: usize| {
            let value = component.values[own].as_ref()?;
            Some(Block::row(label(&names[own]), text!["= ", self.quotient(&value.numerator, &value.denominator)], ""))
        };
        component.chain.iter().zip(roots).map(root).chain((0..self.problem.unknowns).rev().filter_map(value)).collect()
    }

    /// `holds` says for each component whether the conclusions vanish on it.
    pub fn solution(&self, components: &[Component], holds: &[bool]) -> Vec<Step> {
        let (mut steps, most) = (Vec::new(), if self.level == TraceLevel::All { 64 } else { 2 });
        for (number, (component, &holds)) in components.iter().zip(holds).enumerate().take(most) {
            let heading = match (components.len(), number) {
                (1, _) => "Solved in turn, the hypotheses give".to_owned(),
                (all, 0) => format!("The hypotheses factor, and give {all} components. On the first"),
                _ => format!("On component {}", number + 1),
            };
            let result =
                if holds { "There the conclusion becomes 0 = 0." } else { "There the conclusion does not vanish." };
            let rows = if self.problem.unknowns == 0 {
                Vec::new()
            } else {
                [vec![Block::say(heading)], self.component(component)].concat()
            };
            steps.push(Step::new("component", rows.into_iter().chain([Block::say(result)])));
        }
        if components.len() > most {
            let rest = format!("... and {}.", count(components.len() - most, "more component"));
            steps.push(Step::new("folded", [Block::say(rest)]));
        }
        steps
    }

    /// Exact where square roots will do, and else in decimals. None if it is neither that nor real.
    pub fn number(&self, instance: &Instance, variable: usize) -> Result<Option<String>, Stop> {
        let exact = instance.exact(variable, self.problem, self.budget)?;
        let decimal = instance.decimals.as_ref().map(|own| format!("{:.6}...", own[variable]));
        Ok(match exact {
            Some(exact) if exact.len() <= 120 || decimal.is_none() => Some(exact),
            _ => decimal,
        })
    }
}

fn without_common_monomial(mut sides: [Polynomial; 2]) -> [Polynomial; 2] {
    let variables = sides[1].leading().map_or(0, |(monomial, _)| monomial.0.len());
    for variable in 0..variables {
        let common = sides.iter().flat_map(|side| &side.terms).map(|term| term.0.0[variable]).min().unwrap_or(0);
        sides.iter_mut().flat_map(|side| &mut side.terms).for_each(|term| term.0.0[variable] -= common);
    }
    sides
}
