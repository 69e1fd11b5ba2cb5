//! `draw`.

mod contour;
mod curves;

use std::path::Path;
use std::sync::Arc;

use super::geometry::Illustration;
use crate::render::svg;
use crate::report::picture::Drawing;
use crate::report::{Block, Error, Outcome, text};
use crate::session::files::{extension, written};
use crate::session::{Answer, Context, disk};
use crate::syntax::polynomial::System;

pub(crate) fn draw(path: &Path, system: Option<&System>, context: &Context<'_>) -> Answer {
    if extension(path) != "svg" {
        return Err(Error::new("`draw` writes SVG").with_hint("end the name of the file in .svg").into());
    }
    let state = &context.theory.polynomials;
    let (outcome, drawing) = match (system, Illustration::latest(state, context.settings.seed)) {
        (None, Some(figure)) if state.is_figure_latest() => match figure.drawn(context.budget)? {
            Some(drawing) => (written("Drew the figure in", path), drawing),
            None => {
                return Ok(Outcome::unknown("no real figure turned up: its curves may meet only at complex points"));
            }
        },
        (None, _) if state.latest().is_err() => {
            let hint = "state a figure, or give a system, as in `draw curves.svg { x^2 + y^2 = 5, x*y = 2 }`";
            return Err(Error::new("there is no figure").with_hint(hint).into());
        }
        _ => {
            let (plot, findings) = curves::plot(system.unwrap_or(&System::Latest), context)?;
            let curves = if plot.curves.len() == 1 { "curve" } else { "curves" };
            let said = text![format!("Drew the {curves} in {}: ", path.display()), &*plot.caption, "."];
            let outcome = findings.after([Block::say(said)]).with("file", path.display().to_string());
            (outcome, Drawing::Plot(plot))
        }
    };
    disk::write(path, &svg(&drawing))?;
    Ok(Outcome { drawing: Some(Arc::new(drawing)), ..outcome })
}
