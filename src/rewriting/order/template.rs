//! What the user has fixed of an ordering. Orders are made only from templates that [`Template::validate`] accepts.

use std::collections::BTreeMap;

use super::pairs::Pairs;
use super::{Interpretation, Kbo, Order, PathOrder, Polynomial, Precedence, Status};
use crate::report::Error;
use crate::rewriting::term::{Signature, Sym};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Lpo,
    Rpo,
    Kbo,
    Polynomial,
}

impl Family {
    pub(super) fn default_status(self) -> Status {
        if self == Self::Rpo { Status::Multiset } else { Status::Left }
    }

    pub fn is_path(self) -> bool {
        matches!(self, Self::Lpo | Self::Rpo)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Template {
    pub family: Family,
    /// Whether a search may choose the statuses and weights that are not given. If not, they have their defaults.
    /// It chooses polynomials only if none is given.
    pub open: bool,
    pub(super) pairs: Pairs,
    pub(super) statuses: BTreeMap<Sym, Status>,
    pub(super) weights: BTreeMap<Sym, u32>,
    pub(super) interpretation: Interpretation,
}

impl Template {
    /// A template that is not open and fixes nothing else.
    pub fn new(family: Family) -> Self {
        let (pairs, statuses, weights, interpretation) = Default::default();
        Self { family, open: false, pairs, statuses, weights, interpretation }
    }

    /// The template that leaves no choice but `order`.
    pub fn from_order(order: &Order, signature: &Signature) -> Self {
        let mut template = Self::new(order.family());
        for chain in order.precedence().map(|precedence| precedence.chains(&|_| true)).unwrap_or_default() {
            for class in &chain {
                class.iter().for_each(|&member| _ = template.pairs.add_equal(class[0], member));
            }
            chain.windows(2).for_each(|step| _ = template.pairs.add_greater(step[0][0], step[1][0]));
        }
        match order {
            Order::Path(path) => {
                let statuses = signature.symbols().map(|symbol| (symbol, path.status(symbol)));
                let matters =
                    |&(f, status): &(Sym, Status)| status != path.default_status && takes_status(f, signature);
                template.statuses = statuses.filter(matters).collect();
            }
            Order::Kbo(kbo) => {
                let weights = signature.symbols().map(|symbol| (symbol, kbo.weight(symbol)));
                template.weights = weights.filter(|&(_, weight)| weight != 1).collect();
            }
            Order::Polynomial(interpretation) => template.interpretation = interpretation.clone(),
        }
        template
    }

    pub fn add_greater(&mut self, f: Sym, g: Sym, signature: &Signature) -> Result<(), Error> {
        if self.pairs.add_greater(f, g) { Ok(()) } else { Err(cycle(f, ">", g, signature)) }
    }

    pub fn add_equal(&mut self, f: Sym, g: Sym, signature: &Signature) -> Result<(), Error> {
        if self.pairs.add_equal(f, g) { Ok(()) } else { Err(cycle(f, "~", g, signature)) }
    }

    /// Sets the status of `symbol` and of all that are now equivalent to it.
    pub fn set_status(&mut self, symbol: Sym, status: Status) {
        self.statuses.retain(|&other, _| self.pairs.leader(other) != self.pairs.leader(symbol));
        self.statuses.insert(symbol, status);
    }

    pub fn set_weight(&mut self, symbol: Sym, weight: u32) {
        self.weights.insert(symbol, weight);
    }

    /// Interprets `symbol` by a polynomial whose variable 0 is the first argument, and so on.
    pub fn interpret(&mut self, symbol: Sym, polynomial: Polynomial) {
        self.interpretation.polynomials.insert(symbol, polynomial);
    }

    /// Checks that the template gives a reduction ordering.
    pub fn validate(&self, signature: &Signature) -> Result<(), Error> {
        if !self.family.is_path() && !self.statuses.is_empty() {
            return Err(Error::new("only a path ordering has statuses").with_hint("use `order lpo` or `order rpo`"));
        }
        if self.family != Family::Kbo && !self.weights.is_empty() {
            return Err(Error::new("only the Knuth-Bendix ordering has weights").with_hint("use `order kbo`"));
        }
        self.validate_laws(signature)?;
        match self.family {
            Family::Lpo | Family::Rpo => self.validate_statuses(signature),
            Family::Kbo => self.validate_weights(signature),
            Family::Polynomial => self.interpretation.validate(signature),
        }
    }

    /// The order with the precedence as given, and defaults for the rest.
    pub fn exact(&self, signature: &Signature) -> Order {
        self.with_defaults(self.pairs.closure(), signature)
    }

    pub(super) fn searches_polynomials(&self) -> bool {
        self.open && self.family == Family::Polynomial && self.interpretation.polynomials.is_empty()
    }

    /// The status that was given for each class, by its leader.
    pub(super) fn class_statuses(&self) -> BTreeMap<Sym, Status> {
        self.statuses.iter().map(|(&symbol, &status)| (self.pairs.leader(symbol), status)).collect()
    }

    /// A unary symbol that was given the weight 0.
    pub(super) fn top(&self, signature: &Signature) -> Option<Sym> {
        self.weightless(1, signature).next()
    }

    fn weightless(&self, arity: usize, signature: &Signature) -> impl Iterator<Item = Sym> {
        self.weights.iter().filter(move |&(&f, &weight)| weight == 0 && signature.arity(f) == arity).map(|(&f, _)| f)
    }

    pub(super) fn with_defaults(&self, precedence: Precedence, signature: &Signature) -> Order {
        match self.family {
            Family::Lpo | Family::Rpo => {
                let (given, default_status) = (self.class_statuses(), self.family.default_status());
                let status = |symbol| given.get(&self.pairs.leader(symbol)).copied().unwrap_or(default_status);
                let statuses = signature.symbols().map(status).collect();
                Order::Path(PathOrder { precedence, statuses, default_status })
            }
            Family::Kbo => {
                let weights = signature.symbols().map(|f| self.weights.get(&f).copied().unwrap_or(1)).collect();
                Order::Kbo(Kbo { precedence, weights, top: self.top(signature) })
            }
            Family::Polynomial => Order::Polynomial(self.interpretation.clone()),
        }
    }

    fn validate_laws(&self, signature: &Signature) -> Result<(), Error> {
        let (name, has_laws) = (|symbol| signature.show_symbol(symbol), |symbol| signature.laws(symbol).is_some());
        if let Some((&f, status)) =
            self.statuses.iter().find(|&(&f, &status)| has_laws(f) && status != Status::Multiset)
        {
            return Err(Error::new(format!(
                "`{}` is commutative, so it cannot have {} status",
                name(f),
                status.name()
            ))
            .with_hint(format!("its arguments have no order: use `status {} multiset`", name(f))));
        }
        let equivalents = self.pairs.symbols().map(|g| (self.pairs.leader(g), g)).filter(|(f, g)| f != g);
        match equivalents.flat_map(|(f, g)| [(f, g), (g, f)]).find(|&(f, _)| has_laws(f)) {
            Some((f, g)) => {
                let (f, g) = (name(f), name(g));
                Err(Error::new(format!("`{f}` is commutative, so it cannot have the same precedence as `{g}`"))
                    .with_hint(format!("give the ordering with `{f} > {g}` or `{g} > {f}`")))
            }
            None => Ok(()),
        }
    }

    fn validate_statuses(&self, signature: &Signature) -> Result<(), Error> {
        let mut first_of_class = BTreeMap::new();
        for (&symbol, &status) in &self.statuses {
            let &mut (other, expected) = first_of_class.entry(self.pairs.leader(symbol)).or_insert((symbol, status));
            if status != expected {
                let (f, g) = (signature.show_symbol(other), signature.show_symbol(symbol));
                return Err(Error::new(format!("`{f}` and `{g}` have equal precedence but different statuses"))
                    .with_hint(format!("give them one status, as with `status {g} {}`", expected.name())));
            }
        }
        Ok(())
    }

    fn validate_weights(&self, signature: &Signature) -> Result<(), Error> {
        let name = |symbol| signature.show_symbol(symbol);
        if let Some(constant) = self.weightless(0, signature).next() {
            return Err(Error::new(format!("the constant `{}` weighs less than a variable", name(constant)))
                .with_hint("give it a weight of 1 or more"));
        }
        if let Some(g) = signature.symbols().find(|&g| signature.arity(g) != signature.arity(self.pairs.leader(g))) {
            let (f, g) = (name(self.pairs.leader(g)), name(g));
            return Err(Error::new(format!("in KBO, `{f} ~ {g}` needs both to take the same number of arguments"))
                .with_hint("put `>` between them, or use `order rpo`"));
        }
        let Some(top) = self.top(signature) else { return Ok(()) };
        let leader = self.pairs.leader(top);
        let must_lead = format!("`{}` is unary and weighs 0, so it must be the greatest symbol", name(top));
        if let Some((above, _)) = self.pairs.steps().find(|&(_, lower)| lower == leader) {
            return Err(Error::new(format!("{must_lead}, but `{}` is above it", name(above)))
                .with_hint("put it first in the precedence, or give it a weight of 1 or more"));
        }
        match self.weightless(1, signature).find(|&other| self.pairs.leader(other) != leader) {
            Some(other) => Err(Error::new(format!("{must_lead}, but so must `{}`", name(other)))
                .with_hint("give one of them a weight of 1 or more")),
            None => Ok(()),
        }
    }
}

/// Whether a status makes a difference to `symbol`.
pub(super) fn takes_status(symbol: Sym, signature: &Signature) -> bool {
    signature.arity(symbol) > 1 && signature.laws(symbol).is_none()
}

fn cycle(f: Sym, sign: &str, g: Sym, signature: &Signature) -> Error {
    let (f, g) = (signature.show_symbol(f), signature.show_symbol(g));
    Error::new(format!("`{f} {sign} {g}` would put `{f}` above itself"))
        .with_hint("a precedence has no cycles: leave out one of the pairs")
}
