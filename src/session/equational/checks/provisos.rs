//! What a problem file says about rewriting that its rules and equations do not show.

use std::sync::Arc;

use super::super::Theory;
use crate::report::quote;
use crate::rewriting::derivation::Fact;

/// Facts are given by name. A proviso lapses when its fact is no longer in use.
#[derive(Clone, Default)]
pub(in super::super) struct Provisos {
    /// The strategy to which the file limits rewriting, such as `innermost`.
    pub strategy: Option<String>,
    /// The file's type of conditions, such as `oriented`, if it is not eqlab's. No verdict of `check` depends on it.
    pub conditions: Option<String>,
    /// Rules of the file that cannot be rules here: they have a variable as their left side, or one too many on the
    /// right, or sides that the built-in laws make the same.
    pub improper: Vec<Arc<str>>,
    /// Rules that may apply for ever, as long as the others do not.
    pub relative: Vec<Arc<str>>,
    /// Equations modulo which the rules rewrite.
    pub modulo: Vec<Arc<str>>,
}

pub(in super::super) fn lists(names: &[Arc<str>], fact: &Fact) -> bool {
    names.contains(&fact.name)
}

impl Provisos {
    /// Forgets a deleted fact, whose name may be given again.
    pub fn forget(&mut self, fact: &Fact) {
        for names in [&mut self.improper, &mut self.relative, &mut self.modulo] {
            names.retain(|name| *name != fact.name);
        }
    }

    /// What still holds when the facts have been replaced.
    pub fn without_facts(&self) -> Self {
        Self { strategy: self.strategy.clone(), conditions: self.conditions.clone(), ..Self::default() }
    }

    /// The lines of a saved session.
    pub fn saved_lines(&self) -> Vec<String> {
        let [strategy, conditions]: [Vec<Arc<str>>; 2] =
            [&self.strategy, &self.conditions].map(|name| name.iter().map(|name| name.as_str().into()).collect());
        let kinds = [
            ("strategy", &strategy),
            ("conditions", &conditions),
            ("improper", &self.improper),
            ("relative", &self.relative),
            ("modulo", &self.modulo),
        ];
        let line = |(kind, names): (&str, &Vec<Arc<str>>)| {
            format!("restore {kind} {}", names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", "))
        };
        kinds.into_iter().filter(|(_, names)| !names.is_empty()).map(line).collect()
    }

    /// Reads one of the [`saved_lines`](Self::saved_lines).
    pub fn restore(kind: &str, names: Vec<Arc<str>>, theory: &mut Theory) {
        let provisos = Arc::make_mut(&mut theory.provisos);
        match kind {
            "strategy" => provisos.strategy = names.first().map(|name| name.to_string()),
            "conditions" => provisos.conditions = names.first().map(|name| name.to_string()),
            "improper" => provisos.improper = names,
            "relative" => provisos.relative = names,
            _ => provisos.modulo = names,
        }
    }
}
