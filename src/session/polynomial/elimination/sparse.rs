//! `mixed-volume` and `resultant by sparse`.

use num_traits::{ToPrimitive, Zero};
use serde_json::Value;

use super::quotient::{Construction, Lowest};
use crate::algebra::number::Integer;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::resultant::dialytic::{Point, seems_always_solvable};
use crate::algebra::resultant::macaulay::degree;
use crate::algebra::resultant::sparse::{MixedVolume, layout, mixed_volume, perturbed, support, vertices};
use crate::report::{Block, Error, Outcome, Step, count, label, listing, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::{Answer, Failure};
use crate::syntax::Word;

/// No more vertices of one polytope are listed.
const SHOWN_VERTICES: usize = 24;
/// A subdivision with more cells than a quarter of the trace's room is only counted.
const CELL_SHARE: usize = 4;

fn written(point: &Point) -> String {
    format!("({})", point.iter().map(u32::to_string).collect::<Vec<_>>().join(","))
}

/// A JSON number if it fits in one.
fn number(value: &Integer) -> Value {
    value.to_u64().map_or_else(|| value.to_string().into(), Value::from)
}

impl<B: Plain> Flat<'_, B> {
    pub(super) fn mixed_volume(&self, given: &Cleared<B::Element>, words: &[Word], trace: &mut Trace<'_>) -> Answer {
        let system = &given.polynomials;
        let variables = self.axes(system, words)?;
        self.show_given(given, trace)?;
        let supports: Vec<_> = system.iter().map(|f| support(f, &variables)).collect();
        let polytopes = self.polytopes(&supports, &variables, trace)?;
        let found = mixed_volume(&polytopes, self.options.seed, self.budget)?;
        show_cells(&found, &polytopes, trace);
        let bezout: Integer = system.iter().map(|f| Integer::from(degree(f, &variables))).product();
        let meaning = match found.volume.is_zero() {
            true => "So no isolated solution has all its coordinates different from 0.",
            false => "At most so many isolated solutions have all their coordinates different from 0 (the BKK bound).",
        };
        Ok((Outcome::ok().say(text![
            "The mixed volume in ",
            self.listed(&variables),
            format!(" is {}.", found.volume)
        ]))
        .say(format!("{meaning} Bezout's bound, which also counts those with a 0 and at infinity, is {bezout}."))
        .with("value", found.volume.to_string())
        .with("bezout", number(&bezout))
        .with("cells", found.cell_count))
    }

    /// The variables of a mixed volume, which are as many as the polynomials.
    fn axes(&self, system: &[Over<B>], words: &[Word]) -> Result<Vec<usize>, Failure> {
        if let Some(index) = system.iter().position(Poly::is_zero) {
            let error = Error::new(format!("polynomial {} is 0, which has no Newton polytope", index + 1));
            return Err(error.with_hint("leave it out").into());
        }
        let variables = match words {
            [] => self.present_in(system).into_iter().filter(|&symbol| symbol < self.names.variables.len()).collect(),
            _ => self.occurring(words, system)?,
        };
        if variables.len() == system.len() && !system.is_empty() {
            return Ok(variables);
        }
        let (has, of) = (count(system.len(), "polynomial"), count(variables.len(), "variable"));
        let error = Error::new(format!("a mixed volume needs as many polynomials as variables, not {has} in {of}"));
        let names: Vec<_> = variables.iter().take(system.len()).map(|&variable| &*self.symbols[variable]).collect();
        let error = match (system.len(), variables.len()) {
            (0, _) | (_, 0) => {
                Error::new("this system has no variables").with_hint("try `mixed-volume { x*y - 1, x + y }`")
            }
            (has, of) if has < of => error.with_hint(format!("name the variables, as in `in {}`", names.join(", "))),
            _ => error.with_hint("leave out some polynomials, or name more variables"),
        };
        Err(error.into())
    }

    fn polytopes(
        &self,
        supports: &[Vec<Point>],
        variables: &[usize],
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Vec<Point>>, Stop> {
        let polytopes = supports.iter().map(|points| vertices(points, self.budget)).collect::<Result<Vec<_>, _>>()?;
        trace.step(|| {
            let line = |(index, corners): (usize, &Vec<Point>)| {
                let shown: Vec<_> = corners.iter().take(SHOWN_VERTICES).map(written).collect();
                let rest = if corners.len() > shown.len() {
                    format!(" ... ({} in all)", corners.len())
                } else {
                    String::new()
                };
                Block::row(label(&format!("f{}", index + 1)), shown.join(" ") + &rest, "")
            };
            let heading = text![
                "The Newton polytope of each is the convex hull of its exponents of ",
                self.listed(variables),
                ". The vertices are"
            ];
            Step::new("polytopes", [Block::say(heading)].into_iter().chain(polytopes.iter().enumerate().map(line)))
        });
        Ok(polytopes)
    }

    pub(super) fn sparse_resultant(
        &self,
        given: &Cleared<B::Element>,
        variables: &[usize],
        trace: &mut Trace<'_>,
    ) -> Answer {
        let system = &given.polynomials;
        if system.iter().any(Poly::is_zero) {
            return Ok(self.present_zero(system, variables, "sparse")?);
        }
        self.show_given(given, trace)?;
        let supports: Vec<_> = system.iter().map(|f| support(f, variables)).collect();
        let polytopes = self.polytopes(&supports, variables, trace)?;
        let construction = self.canny_emiris(&supports, &polytopes, variables, trace)?;
        let plain = self.divide_determinants(&construction, system, trace)?.map(Lowest::from);
        let perturb = |trace: &mut Trace<'_>| self.toric_perturbation(&construction, &polytopes, system, trace);
        let has_minor = plain.is_some();
        let Some(mut found) = (if has_minor { plain } else { perturb(trace)? }) else { return Ok(stays_singular()) };
        let needs_stand_in = (found.power > 0 || found.coefficient.is_zero())
            && self.has_other_symbols(system, variables)
            && !seems_always_solvable(&self.ring, system, variables, true, &self.options, self.budget)?;
        if !needs_stand_in {
            let found = found.unperturbed();
            let scope = "It vanishes where there is a common zero with no coordinate 0; it may miss other zeros.";
            let scope = (!found.coefficient.is_constant()).then(|| Block::say(scope));
            return Ok(self.present_lowest(found, &construction, given, "sparse")?.show(scope));
        }
        if has_minor {
            let Some(lowest) = perturb(trace)? else { return Ok(stays_singular()) };
            found = lowest;
        }
        found.coefficient = self.ring.normal(&found.coefficient, self.budget)?;
        let reason = "The sparse resultant vanishes identically. The lowest coefficient for a perturbed system takes its \
            place, and vanishes wherever an isolated common zero with no coordinate 0 appears.";
        Ok(self.present_lowest(found, &construction, given, "sparse")?.after([Block::say(reason)]))
    }

    /// Checks that the matrix can be made, and says how it is.
    fn canny_emiris<'v>(
        &self,
        supports: &[Vec<Point>],
        polytopes: &[Vec<Point>],
        variables: &'v [usize],
        trace: &mut Trace<'_>,
    ) -> Result<Construction<'v>, Failure> {
        let others = |left: usize| [&polytopes[..left], &polytopes[left + 1..]].concat();
        let volume = |left| mixed_volume(&others(left), self.options.seed, self.budget).map(|found| found.volume);
        let degrees = (0..polytopes.len()).map(volume).collect::<Result<Vec<_>, _>>()?;
        let least = degrees.iter().sum::<Integer>().to_u128().unwrap_or(u128::MAX);
        if least == 0 {
            let error = Error::new("the Newton polytopes are too flat for a sparse resultant: each mixed volume is 0");
            return Err(error.with_hint("try `eliminate`, or eliminate fewer variables from fewer polynomials").into());
        }
        let hint = "try `by dixon`, or a Gröbner basis with `eliminate`";
        self.check_room("the mixed part of the Canny-Emiris matrix alone", least, least, hint)?;
        let layout = layout(supports, polytopes, self.budget)?;
        self.check_room("the Canny-Emiris matrix", layout.rows.len() as u128, layout.rows.len() as u128, hint)?;
        let recipe = text![
            "Leaving out each polytope in turn gives the mixed volumes ",
            listing(degrees.iter().map(Integer::to_string)),
            ": the degrees of the resultant in the coefficients of each polynomial. The columns are lattice points in \
            the sum of the polytopes, slightly shifted. That sum is cut into cells, and the cell of a point chooses its \
            row. The minor keeps the points outside the mixed cells, which are sums of one vertex and otherwise edges."
        ];
        trace.note("construction", recipe);
        Ok(Construction { title: "The Canny-Emiris matrix", layout, variables })
    }

    fn toric_perturbation(
        &self,
        construction: &Construction<'_>,
        polytopes: &[Vec<Point>],
        system: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<Option<Lowest<B::Element>>, Stop> {
        let (wide, lambda) = self.with_lambda();
        let system: Vec<_> = system.iter().map(|f| wide.embedded(f)).collect();
        let (shape, seed) = ((&construction.layout, polytopes), self.options.seed);
        let moved = perturbed(&wide.ring, &system, shape, construction.variables, lambda, seed, self.budget)?;
        moved.map(|moved| wide.lowest_coefficient(construction, &moved, "their sparse resultant", trace)).transpose()
    }
}

fn stays_singular() -> Outcome {
    Outcome::unknown("the Canny-Emiris matrix stayed singular under each perturbation that was tried")
}

fn show_cells(found: &MixedVolume, polytopes: &[Vec<Point>], trace: &mut Trace<'_>) {
    let is_listed = (1..=trace.room() / CELL_SHARE).contains(&found.cell_count);
    trace.step(|| {
        let heading = format!(
            "Lifting the vertices to random heights, with no tie, cuts the sum of the polytopes into cells. A cell is \
            mixed if it is a sum of one edge from each. The mixed volume is the total volume of these, and there {} {}{}",
            if found.cell_count == 1 { "is" } else { "are" },
            found.cell_count,
            if is_listed { ":" } else { "." }
        );
        let lines = found.first_cells.iter().filter(|_| is_listed).map(|cell| {
            let edge = |(ends, corners): (&[usize; 2], &Vec<Point>)| ends.map(|end| written(&corners[end])).join("--");
            let edges: Vec<_> = cell.edges.iter().zip(polytopes).map(edge).collect();
            Block::row(format!("volume {}", cell.volume), edges.join(" + "), "")
        });
        Step::new("cells", [Block::say(heading)].into_iter().chain(lines))
    });
}
