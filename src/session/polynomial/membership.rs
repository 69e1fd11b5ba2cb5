//! `member` and `compare`. Whatever they say lies in an ideal has passed the kernel.

use super::Certified;
use super::bases::qualified;
use super::certify::{Claim, flaw};
use super::coefficients::Coefficients;
use super::evaluate::Work;
use super::narrate::{bracketed, element};
use crate::algebra::groebner::{Containment, Membership, Observer, containment, member, radical_member};
use crate::algebra::poly::Over;
use crate::proof::identity::Ideal;
use crate::report::{Block, Outcome, Status, Text, text};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::Failure;

impl<D: Coefficients> Work<'_, D> {
    pub fn member(
        &self,
        f: &Over<D>,
        system: &[Over<D>],
        title: &str,
        radical: bool,
        trace: &mut Trace<'_>,
    ) -> Result<Certified, Failure> {
        let test = if radical { radical_member::<D> } else { member::<D> };
        let task =
            |observer: &mut Observer<'_, D::Element>| test(&self.ring, f, system, &self.options, observer, self.budget);
        // The cofactors are the proof; the basis is only how they were found.
        let found =
            if trace.level() == TraceLevel::All { self.narrated(trace, task) } else { task(&mut Observer::none()) }?;
        let place = match (radical, title) {
            (false, "") => "the ideal".to_owned(),
            (true, "") => "the radical of the ideal".to_owned(),
            (false, _) => format!("the ideal of {title}"),
            (true, _) => format!("the radical of {title}"),
        };
        let typed = self.print(f)?;
        let subject = self.folding.math(&typed);
        let (power, cofactors) = match found {
            Membership::Member { power, cofactors } => (power, cofactors),
            Membership::Outside { remainder, is_probabilistic } => {
                let (remainder, opening) = (self.print(&remainder)?, text![": ", subject, " is not in ", place, "."]);
                let outcome = Outcome::verdict(Status::Disproved, "Disproved", opening);
                let outcome = match radical {
                    true => outcome.say("No power of it reduces to 0 by the Gröbner basis."),
                    false => outcome.say("By a Gröbner basis it reduces to").show(self.folding.line("", &remainder)),
                };
                return Ok((qualified(outcome.with("remainder", remainder), is_probabilistic), None));
            }
        };
        let (texts, generators) = (self.print_all(&cofactors)?, self.print_all(system)?);
        let multiple = match power {
            1 => text!["It is"],
            _ => text!["Raised to the power ", power.to_string(), ", it is"],
        };
        let products = texts.iter().zip(&generators).filter(|(cofactor, _)| *cofactor != "0").enumerate();
        let rows = products.map(|(index, (cofactor, generator))| {
            let product =
                text![self.folding.math(&bracketed(cofactor)), " * ", self.folding.math(&bracketed(generator))];
            Block::indented(2, text![if index == 0 { "" } else { "+ " }, product])
        });
        let rows: Vec<Block> = rows.collect();
        let outcome = Outcome::verdict(Status::Proved, "Proved", text![": ", subject, " is in ", place, "."])
            .show(
                (!rows.is_empty())
                    .then(|| Block::say(text![multiple, " this combination, as the kernel has checked:"])),
            )
            .show(rows)
            .with("power", power)
            .with("cofactors", texts);
        Ok(self.checked(outcome, vec![self.ideal(system, &[Claim { polynomial: f, power, cofactors }])?])?)
    }

    fn checked(&self, outcome: Outcome, ideals: Vec<Ideal>) -> Result<Certified, Stop> {
        let identities = self.identities(ideals);
        Ok(match flaw(&identities, self.budget)? {
            None => (outcome, Some(identities).filter(|identities| !identities.ideals.is_empty())),
            Some(why) => (Outcome::unknown(format!("the kernel rejects the cofactors that were found: {why}")), None),
        })
    }

    pub fn compare(&self, systems: [&[Over<D>]; 2], titles: &[String; 2]) -> Result<Certified, Failure> {
        let (ring, options, budget) = (&self.ring, &self.options, self.budget);
        let (mut ways, mut ideals) = (Vec::new(), Vec::new());
        for [inner, outer] in [systems, [systems[1], systems[0]]] {
            let way = containment(ring, inner, outer, options, budget)?;
            if way.outside_radical.is_none() {
                let mut claims = Vec::new();
                for polynomial in inner {
                    match radical_member(ring, polynomial, outer, options, &mut Observer::none(), budget)? {
                        Membership::Member { power, cofactors } if power == 1 || way.outside.is_some() => {
                            claims.push(Claim { polynomial, power, cofactors });
                        }
                        _ => return Ok((Outcome::unknown("a containment that was found could not be proved"), None)),
                    }
                }
                ideals.push(self.ideal(outer, &claims)?);
            }
            ways.push(way);
        }
        Ok(self.checked(comparison([&ways[0], &ways[1]], titles, D::IS_FIELD), ideals)?)
    }
}

/// `ways` are how the first ideal lies in the second, and the second in the first.
fn comparison(ways: [&Containment; 2], [first, second]: &[String; 2], is_field: bool) -> Outcome {
    let relation = |noun: &str, within: [bool; 2]| match within {
        [true, true] => ("equal", format!("Both have the same {noun}.")),
        [true, false] => ("less", format!("The {noun} of {first} lies strictly inside that of {second}.")),
        [false, true] => ("greater", format!("The {noun} of {first} strictly contains that of {second}.")),
        [false, false] => ("incomparable", format!("Neither {noun} contains the other.")),
    };
    let witnesses = |outside: [Option<usize>; 2], fails: &str| {
        let sides = outside.into_iter().zip([[first, second], [second, first]]);
        let line = |(number, [own, other]): (Option<usize>, [&String; 2])| -> Option<Text> {
            Some(text![element(number?), format!(" of {own} {fails} {other}")])
        };
        sides.filter_map(line).map(|line| Block::indented(2, line)).collect::<Vec<_>>()
    };
    let (outside, outside_radical) = (ways.map(|way| way.outside), ways.map(|way| way.outside_radical));
    let ideals = relation("ideal", outside.map(|number| number.is_none()));
    let varieties = relation("variety", [outside_radical[1].is_none(), outside_radical[0].is_none()]);
    let mut outcome = Outcome::ok().say(ideals.1).show(witnesses(outside, "is not in the ideal of"));
    if is_field {
        outcome = (outcome.say(varieties.1).show(witnesses(outside_radical, "is not 0 at every solution of")))
            .with("varieties", varieties.0);
    }
    let is_probabilistic = ways.iter().any(|way| way.is_probabilistic && way.outside.is_some());
    qualified(outcome.with("ideals", ideals.0).with("value", ideals.0), is_probabilistic)
}
