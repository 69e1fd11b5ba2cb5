//! Systems in the format of msolve, loaded and exported.

use super::ring::{NamedRing, Numbers};
use super::{Polynomials, answer, texts};
use crate::report::{Error, Outcome, count, label, text};
use crate::run::{Budget, Trace, TraceLevel};
use crate::session::{Answer, Context, Failure, Settings};
use crate::syntax::polynomial::{Query, System, Verb, read_msolve};

/// Declares the file's ring, and names its polynomials `S`, or `S2` and so on if that is taken.
pub(crate) fn load_msolve(text: &str, context: &mut Context<'_>) -> Answer {
    let (spec, items) = read_msolve(text)?;
    let ring = NamedRing::declared(&spec)?;
    let file = Polynomials::of(ring.clone());
    let query = Query { verb: Verb::List, operands: Vec::new(), systems: vec![System::Listed(items)] };
    let (declared, listed) = listed(&file, &query, context.settings, context.budget)?;
    let state = &mut context.change().polynomials;
    state.declare(ring)?;
    let names = (1..).map(|number| if number == 1 { "S".to_owned() } else { format!("S{number}") });
    let name = names.into_iter().find(|name| state.get(name).is_none() && !state.is_variable(name)).unwrap_or_default();
    let (size, polynomials) = (listed.len(), count(listed.len(), "polynomial"));
    state.define(&name, &declared, true, listed);
    Ok(Outcome::ok()
        .say(text!["Read ", polynomials, " in ", declared.brief(), " as the system ", label(&name), "."])
        .with("name", name)
        .with("polynomials", size)
        .with("variables", declared.variables.iter().cloned().collect::<Vec<_>>())
        .with("characteristic", declared.characteristic()))
}

pub(super) fn listed(
    state: &Polynomials,
    query: &Query,
    settings: &Settings,
    budget: &Budget,
) -> Result<(std::sync::Arc<NamedRing>, Vec<String>), Failure> {
    let (ring, mut unused) = (state.ring_for(query)?, drop);
    let (outcome, _) = answer(query, &ring, state, settings, budget, &mut Trace::new(TraceLevel::Off, &mut unused))?;
    Ok((ring, texts(&outcome).1))
}

/// The latest system, in the ring in force.
pub(crate) fn as_msolve(state: &Polynomials, settings: &Settings, budget: &Budget) -> Result<String, Failure> {
    let query = Query { verb: Verb::List, operands: Vec::new(), systems: vec![System::Latest] };
    let (ring, mut polynomials) = listed(state, &query, settings, budget)?;
    if ring.numbers == Numbers::Integers || !ring.parameters.is_empty() || ring.variables.is_empty() {
        let error = Error::new(format!("the msolve format cannot hold a system in {}", ring.brief()));
        return Err(error.with_hint("it needs variables, and QQ or GF(p) as coefficients").into());
    }
    if polynomials.iter().any(|item| item.contains("!=")) {
        let error = Error::new("the msolve format cannot hold an inequation");
        return Err(error.with_hint("with a new variable t, `p != 0` can be written as `t*p = 1`").into());
    }
    if polynomials.is_empty() {
        polynomials.push("0".to_owned());
    }
    let variables = ring.variables.iter().cloned().collect::<Vec<_>>().join(",");
    Ok(format!("{variables}\n{}\n{}\n", ring.characteristic(), polynomials.join(",\n").replace(' ', "")))
}
