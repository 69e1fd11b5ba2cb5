//! Writes out cofactors as a certificate, and says what a certificate proves.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::coefficients::Coefficients;
use super::evaluate::Work;
use super::print::Folding;
use super::ring::Numbers;
use crate::algebra::poly::Over;
use crate::proof::identity::{self, Ideal, Identities, Member, Terms};
use crate::proof::implication::Implication;
use crate::proof::{FORMAT, VERSION, shown_variable};
use crate::report::{Block, Outcome, Status, count, text};
use crate::run::{Budget, Stop, TraceLevel};
use crate::session::certificates::within;

/// A certificate about polynomials.
pub(crate) enum Proof {
    Identities(Identities),
    Implication(Implication),
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct File<A, B> {
    format: String,
    version: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    identities: Option<A>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implication: Option<B>,
}

/// That `polynomial^power` is the sum of each cofactor times its generator.
pub(super) struct Claim<'a, D: Coefficients> {
    pub polynomial: &'a Over<D>,
    pub power: u32,
    pub cofactors: Vec<Over<D>>,
}

impl<D: Coefficients> Work<'_, D> {
    pub fn identities(&self, ideals: Vec<Ideal>) -> Identities {
        let coefficients = match self.names.numbers {
            Numbers::Rationals => {
                identity::Coefficients::Rationals { parameters: self.names.parameters.iter().cloned().collect() }
            }
            Numbers::Integers => identity::Coefficients::Integers {},
            Numbers::Modular(field) => identity::Coefficients::Modular { modulus: field.prime() },
        };
        Identities { coefficients, variables: self.names.variables.iter().cloned().collect(), ideals }
    }

    /// The kernel knows no rational functions, so each polynomial is multiplied by its denominator, a unit.
    pub fn ideal(&self, generators: &[Over<D>], claims: &[Claim<'_, D>]) -> Result<Ideal, Stop> {
        let (ring, budget) = (&self.ring, self.budget);
        let scales = generators.iter().map(|g| self.denominator(std::slice::from_ref(g)));
        let scales = scales.collect::<Result<Vec<_>, _>>()?;
        let mut members = Vec::new();
        for Claim { polynomial, power, cofactors } in claims {
            let scale = self.denominator(std::slice::from_ref(polynomial))?;
            let raised = ring.pow(&scale, *power, budget)?;
            let adjusted = |(cofactor, scale)| ring.quotient(&ring.mul(cofactor, &raised, budget)?, scale, budget);
            let cofactors = cofactors.iter().zip(&scales).map(adjusted).collect::<Result<Vec<_>, Stop>>()?;
            let unit = self.denominator(&cofactors)?;
            members.push(Member {
                polynomial: self.terms(polynomial, &scale)?,
                power: *power,
                unit: self.terms(&ring.one(), &unit)?,
                cofactors: cofactors.iter().map(|cofactor| self.terms(cofactor, &unit)).collect::<Result<_, _>>()?,
            });
        }
        let generators = generators.iter().zip(&scales).map(|(g, scale)| self.terms(g, scale));
        Ok(Ideal { generators: generators.collect::<Result<_, _>>()?, members })
    }

    fn denominator(&self, polynomials: &[Over<D>]) -> Result<Over<D>, Stop> {
        let (domain, mut common) = (&self.ring.domain, self.ring.domain.one());
        for (_, value) in polynomials.iter().flat_map(|f| &f.terms) {
            if let Some(missing) = domain.denominator(&domain.mul(value, &common, self.budget)?) {
                common = domain.mul(&common, &missing, self.budget)?;
            }
        }
        Ok(self.ring.constant(common))
    }

    fn terms(&self, f: &Over<D>, scale: &Over<D>) -> Result<Terms, Stop> {
        let mut terms = Terms::new();
        for (monomial, value) in &self.ring.mul(f, scale, self.budget)?.terms {
            terms.extend(D::terms(value).into_iter().map(|(number, own)| (number, [&monomial.0[..], &own].concat())));
        }
        Ok(terms)
    }
}

/// Why the kernel rejects them, if it does.
pub(crate) fn flaw(identities: &Identities, budget: &Budget) -> Result<Option<String>, Stop> {
    within(budget, |poll| identities.check(poll)).map(Result::err)
}

impl Proof {
    pub fn flaw(&self, budget: &Budget) -> Result<Option<String>, Stop> {
        match self {
            Self::Identities(identities) => flaw(identities, budget),
            Self::Implication(implication) => within(budget, |poll| implication.check(poll)).map(Result::err),
        }
    }

    /// What it says, once the kernel has accepted it.
    pub fn verified(&self) -> Outcome {
        match self {
            Self::Identities(identities) => verified(identities),
            Self::Implication(implication) => super::geometry::certify::verified(implication),
        }
    }

    pub fn to_json(&self) -> String {
        let (identities, implication, marks): (_, _, &[&str]) = match self {
            Self::Identities(own) => {
                (Some(own), None, &[r#""identities":"#, r#"{"generators":"#, r#"{"polynomial":"#, r#""cofactors":"#])
            }
            Self::Implication(own) => {
                (None, Some(own), &[r#""implication":"#, r#""equations":"#, r#""conclusions":"#, r#"{"kind":"#])
            }
        };
        let file = File { format: FORMAT.to_owned(), version: VERSION, identities, implication };
        let compact = serde_json::to_string(&file).expect("a certificate is plain data") + "\n";
        marks.iter().fold(compact, |text, mark| text.replace(mark, &format!("\n{mark}")))
    }

    /// None unless `json` is a certificate of this version about polynomials.
    pub fn from_json(json: &str) -> Option<Result<Self, String>> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u64,
            identities: Option<IgnoredAny>,
            implication: Option<IgnoredAny>,
        }
        let header: Header = serde_json::from_str(json).ok()?;
        let is_known = header.format == FORMAT && (1..=VERSION).contains(&header.version);
        let read = || match serde_json::from_str(json).map_err(|error| error.to_string())? {
            File { identities: Some(own), implication: None, .. } => Ok(Self::Identities(own)),
            File { identities: None, implication: Some(own), .. } => Ok(Self::Implication(own)),
            _ => Err("it has two proofs".to_owned()),
        };
        (is_known && header.identities.or(header.implication).is_some()).then(read)
    }
}

/// What identities that the kernel has accepted say, in the terms of their file.
fn verified(identities: &Identities) -> Outcome {
    let (variables, parameters) = (shown_variables(&identities.variables), shown_variables(identities.parameters()));
    let spelled = |terms: &Terms| spelled_in(terms, &variables, &parameters);
    let scalars = match &identities.coefficients {
        identity::Coefficients::Rationals { .. } if parameters.is_empty() => "QQ".to_owned(),
        identity::Coefficients::Rationals { .. } => format!("QQ({})", parameters.join(", ")),
        identity::Coefficients::Integers {} => "ZZ".to_owned(),
        identity::Coefficients::Modular { modulus } => format!("(ZZ/{modulus})"),
    };
    let ring = format!("{scalars}[{}]", variables.join(", "));
    let members = identities.ideals.iter().map(|ideal| ideal.members.len()).sum::<usize>();
    let opening = text![": the kernel accepts the cofactors of ", count(members, "polynomial"), " in ", &*ring, "."];
    let (mut outcome, mut ideals) = (Outcome::verdict(Status::Proved, "Verified", opening), Vec::new());
    let folding = Folding::at(TraceLevel::All);
    for ideal in &identities.ideals {
        let generators: Vec<String> = ideal.generators.iter().map(spelled).collect();
        let power = |member: &Member| match (spelled(&member.polynomial), member.power) {
            (polynomial, 1) => polynomial,
            (polynomial, power) => format!("({polynomial})^{power}"),
        };
        let members: Vec<String> = ideal.members.iter().map(power).collect();
        outcome = (outcome.say("The ideal generated by").show(folding.rows("f", &generators)).say("contains"))
            .show(members.iter().map(|member| Block::indented(2, folding.math(member))));
        ideals.push(serde_json::json!({"generators": generators, "members": members}));
    }
    outcome.with("ring", ring).with("ideals", ideals)
}

pub(super) fn shown_variables(names: &[String]) -> Vec<String> {
    names.iter().map(|name| shown_variable(name)).collect()
}

pub(super) fn spelled(terms: &Terms, identities: &Identities) -> String {
    spelled_in(terms, &identities.variables, identities.parameters())
}

fn spelled_in(terms: &Terms, variables: &[String], parameters: &[String]) -> String {
    sum_of(terms.iter().map(|(number, exponents)| {
        let factors = parameters.iter().zip(&exponents[variables.len()..]).chain(variables.iter().zip(exponents));
        (&**number, factors.map(|(name, exponent)| (name, *exponent)))
    }))
}

/// Terms as a certificate has them: a number, and powers of names.
pub(super) fn sum_of<'a>(terms: impl Iterator<Item = (&'a str, impl Iterator<Item = (&'a String, u32)>)>) -> String {
    let terms = terms.map(|(number, factors)| {
        let powers = factors.map(|(name, exponent)| match exponent {
            0 => String::new(),
            1 => format!("*{name}"),
            _ => format!("*{name}^{exponent}"),
        });
        match (number.replace('_', "").as_str(), powers.collect::<String>()) {
            (sign @ ("1" | "-1"), powers) if !powers.is_empty() => {
                format!("{}{}", &sign[..sign.len() - 1], &powers[1..])
            }
            (number, powers) => format!("{number}{powers}"),
        }
    });
    let sum = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
    if sum.is_empty() { "0".to_owned() } else { sum }
}
