//! `export`, which chooses by the extension what it writes.

use std::path::Path;

use super::files::{extension, written};
use super::{Failure, Session, disk, equational, outline, polynomial};
use crate::render::{dot, html, latex, markdown};
use crate::report::document::Document;
use crate::report::graph::Graph;
use crate::report::{Block, Error, Outcome, Text, listing, text};
use crate::run::Budget;

impl Session {
    pub(super) fn export(&self, path: &Path) -> Result<Outcome, Error> {
        let (text, omitted) = self.exported(&extension(path), &self.budget()).map_err(|failure| match failure {
            Failure::Refused(error) => error,
            Failure::Stopped(stop) => Error::new(format!("cannot write {}: {stop}", path.display())),
        })?;
        disk::write(path, &text)?;
        let note = (!omitted.is_empty()).then(|| Block::say(text!["The file omits ", listing(omitted.clone()), "."]));
        let outcome = written("Wrote", path).show(note);
        Ok(match omitted.is_empty() {
            true => outcome,
            false => outcome.with("omitted", omitted.iter().map(Text::to_string).collect::<Vec<_>>()),
        })
    }

    /// The text, and what its format cannot hold.
    fn exported(&self, extension: &str, budget: &Budget) -> Result<(String, Vec<Text>), Failure> {
        let text = match extension {
            "html" | "htm" => html(&self.document(Some(budget))?),
            "tex" => latex(&self.document(Some(budget))?),
            "md" | "markdown" => markdown(&self.document(None)?),
            "dot" | "gv" => dot(&self.last_proof()?),
            "ms" => polynomial::as_msolve(&self.theory.polynomials, &self.settings, budget)?,
            other => return Ok(equational::exported(other, &self.theory)?),
        };
        Ok((text, Vec::new()))
    }

    fn document(&self, budget: Option<&Budget>) -> Result<Document, Failure> {
        match self.transcript.is_empty() {
            true => Err(Error::new("there is nothing to export yet").with_hint("give some commands first").into()),
            false => Ok(self.transcript.document(budget)?),
        }
    }

    fn last_proof(&self) -> Result<Graph, Error> {
        let lexicon = &self.theory.signature.lexicon;
        let about_polynomials = self.theory.polynomials.proof.as_deref().map(polynomial::outline);
        let proof = self.theory.certificate().filter(|own| own.model.is_none());
        about_polynomials.or_else(|| Some(outline::of(proof?, lexicon))).ok_or_else(|| {
            Error::new("there is no proof to draw: the last `prove`, if any, did not prove its goal")
                .with_hint("export to `.dot` after the verdict `proved`; `.html` shows any session")
        })
    }
}
