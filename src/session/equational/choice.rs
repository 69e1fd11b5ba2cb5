//! What the user has said about the ordering.

use crate::report::{Error, Text, text};
use crate::rewriting::order::{Extension, Family, Order, Template};
use crate::rewriting::term::{Signature, Sym};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    /// Every family is searched; only statuses are fixed.
    #[default]
    Automatic,
    /// The template is extended as needed.
    Given,
    /// The template is extended by the user's answers.
    Ask,
}

/// An ordering may be given before the axioms, so it has a signature of its own, which may hold names that
/// the session has not met yet. It applies to the session's symbols by name.
#[derive(Clone)]
pub(super) struct OrderChoice {
    pub mode: Mode,
    signature: Signature,
    template: Template,
}

impl Default for OrderChoice {
    fn default() -> Self {
        Self::new(Mode::Automatic, Template::new(Family::Lpo), &Signature::default())
    }
}

impl OrderChoice {
    pub fn new(mode: Mode, template: Template, signature: &Signature) -> Self {
        Self { mode, signature: signature.clone(), template }
    }

    /// The choice that leaves nothing open but `order`.
    pub fn pinning(order: &Order, signature: &Signature) -> Self {
        Self::new(Mode::Given, Template::from_order(order, signature), signature)
    }

    pub fn asks(&self) -> bool {
        self.mode == Mode::Ask
    }

    pub fn is_automatic(&self) -> bool {
        self.mode == Mode::Automatic
    }

    /// The template over the symbols of `signature`, without those that it lacks.
    pub fn template(&self, signature: &Signature) -> Result<Template, Error> {
        let template = self.template.translated(&self.signature, |symbol| self.namesake(symbol, signature));
        template.validate(signature).map(|()| template)
    }

    /// `signature` with the names that only this choice knows, and the whole template over it.
    pub fn widened(&self, signature: &Signature) -> (Signature, Template) {
        let mut wide = signature.clone();
        for symbol in self.template.symbols().filter(|&symbol| self.namesake(symbol, signature).is_none()) {
            _ = wide.intern(self.signature.name(symbol), self.signature.arity(symbol));
        }
        let template = self.template.translated(&self.signature, |symbol| self.namesake(symbol, &wide));
        (wide, template)
    }

    /// The templates that a search may use, in the order in which to try them.
    pub fn templates(&self, signature: &Signature) -> Result<Vec<Template>, Error> {
        let given = self.template(signature)?;
        if !self.is_automatic() {
            return Ok(vec![given]);
        }
        let open = |family: Family| {
            let mut template = if family.is_path() { given.statuses_only(family) } else { Template::new(family) };
            template.open = true;
            template
        };
        let polynomial = signature.has_laws().then_some(Family::Polynomial);
        Ok([Family::Lpo, Family::Kbo, Family::Rpo].into_iter().chain(polynomial).map(open).collect())
    }

    pub fn extended(&self, extension: &Extension, signature: &Signature) -> Self {
        let (wide, template) = self.widened(signature);
        Self::new(self.mode, template.extended(extension), &wide)
    }

    /// The commands that make this choice in a new session.
    pub fn commands(&self, signature: &Signature) -> Vec<String> {
        let (wide, template) = self.widened(signature);
        let mut commands = template.commands(&wide);
        match self.mode {
            Mode::Automatic => commands[0] = "order auto".to_owned(),
            Mode::Given => {}
            Mode::Ask => commands.push("order ask".to_owned()),
        }
        commands
    }

    pub fn describe(&self, signature: &Signature) -> Text {
        let (wide, template) = self.widened(signature);
        let fixed = template.describe(&wide, &|_| true);
        match self.mode {
            Mode::Automatic if template.symbols().next().is_none() => text!["automatic"],
            Mode::Automatic => text!["automatic, with ", self.commands(signature)[1..].join(" and ")],
            Mode::Given if template.family == Family::Polynomial => fixed,
            Mode::Given => text![fixed, ", extended as needed"],
            Mode::Ask => text![fixed, ", extended by your answers"],
        }
    }

    fn namesake(&self, symbol: Sym, signature: &Signature) -> Option<Sym> {
        let (namesakes, arity) = (signature.named(self.signature.name(symbol)), self.signature.arity(symbol));
        let same_arity = namesakes.iter().find(|&&other| signature.arity(other) == arity);
        let is_ambiguous = self.signature.named(self.signature.name(symbol)).len() > 1;
        let fits = !is_ambiguous && self.template.family != Family::Polynomial;
        same_arity.or(namesakes.first().filter(|_| fits)).copied()
    }
}
