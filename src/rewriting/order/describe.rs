//! Orders and templates in words, and as the commands that recreate them.

use super::template::takes_status;
use super::{Family, Order, Polynomial, Status, Template};
use crate::report::{Text, listing, text};
use crate::rewriting::term::{Cell, Signature, Sym, Var, apply};

impl Order {
    /// Such as `LPO with i > * > e`, mentioning only the `relevant` symbols.
    pub fn describe(&self, signature: &Signature, relevant: &dyn Fn(Sym) -> bool) -> Text {
        let name = |symbol| signature.show_symbol(symbol);
        let symbols = || signature.symbols().filter(|&symbol| relevant(symbol));
        let mut parts: Vec<Text> = self.chains(signature, relevant).into_iter().map(Text::from).collect();
        match self {
            Self::Path(path) => {
                for status in [Status::Left, Status::Right, Status::Multiset] {
                    let holders = symbols().filter(|&f| path.status(f) == status && takes_status(f, signature));
                    let holders: Vec<_> = holders.map(name).collect();
                    if status != path.default_status && !holders.is_empty() {
                        parts.push(text![status.name(), " status for ", listing(holders)]);
                    }
                }
            }
            Self::Kbo(kbo) if symbols().all(|symbol| kbo.weight(symbol) == 1) => parts.push("all weights 1".into()),
            Self::Kbo(kbo) => {
                let mut shown: Vec<Sym> = symbols().collect();
                shown.sort_by_key(|&symbol| std::cmp::Reverse(kbo.precedence.rank(symbol)));
                let many_usual = shown.iter().filter(|&&symbol| kbo.weight(symbol) == 1).count() > 3;
                shown.retain(|&symbol| !many_usual || kbo.weight(symbol) != 1);
                let weights = weights(shown.into_iter().map(|symbol| (symbol, kbo.weight(symbol))), signature);
                parts.push(text![weights, if many_usual { ", the others 1" } else { "" }]);
            }
            Self::Polynomial(interpretation) => {
                let given = interpretation.polynomials.iter().filter(|&(&symbol, _)| relevant(symbol));
                parts.extend(given.map(|(&symbol, polynomial)| definition(symbol, polynomial, signature).into()));
            }
        }
        let has_sums = symbols().any(|symbol| signature.laws(symbol).is_some_and(|laws| laws.associative));
        let family = match self.family() {
            Family::Lpo if has_sums && symbols().any(|symbol| takes_status(symbol, signature)) => {
                "AC-RPO (lexicographic)"
            }
            Family::Lpo | Family::Rpo if has_sums => "AC-RPO",
            Family::Kbo if has_sums => "AC-KBO",
            Family::Lpo => "LPO",
            Family::Rpo => "RPO",
            Family::Kbo => "KBO",
            Family::Polynomial => "polynomial interpretation",
        };
        if parts.is_empty() { family.into() } else { text![family, " with ", listing(parts)] }
    }

    /// Such as `f > g ~ h, f > a`, unless no two `relevant` symbols are related.
    fn chains(&self, signature: &Signature, relevant: &dyn Fn(Sym) -> bool) -> Option<String> {
        let class = |class: &Vec<Sym>| join(class.iter().map(|&f| signature.show_symbol(f).to_string()), " ~ ");
        let chains = self.precedence()?.chains(relevant);
        (!chains.is_empty()).then(|| join(chains.iter().map(|chain| join(chain.iter().map(class), " > ")), ", "))
    }
}

impl Template {
    pub fn describe(&self, signature: &Signature, relevant: &dyn Fn(Sym) -> bool) -> Text {
        self.exact(signature).describe(signature, relevant)
    }

    /// The `order` and `status` commands that give this template, but for whether it is open.
    pub fn commands(&self, signature: &Signature) -> Vec<String> {
        let chains = self.exact(signature).chains(signature, &|_| true);
        let given = self.weights.iter().map(|(&symbol, &weight)| (symbol, weight));
        let weights = (!self.weights.is_empty()).then(|| weights(given, signature));
        let opening = match self.family {
            Family::Lpo => "order lpo".to_owned(),
            Family::Rpo => "order rpo".to_owned(),
            Family::Kbo => "order kbo".to_owned(),
            Family::Polynomial => {
                let given = self.interpretation.polynomials.iter();
                format!("order poly {{ {} }}", join(given.map(|(&f, value)| definition(f, value, signature)), "; "))
            }
        };
        let order = join([opening].into_iter().chain(chains).chain(weights), " ");
        let status = |(&f, status): (&Sym, &Status)| format!("status {} {}", signature.show_symbol(f), status.name());
        [order].into_iter().chain(self.statuses.iter().map(status)).collect()
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

fn weights(weights: impl Iterator<Item = (Sym, u32)>, signature: &Signature) -> String {
    format!("weights {}", join(weights.map(|(f, weight)| format!("{} = {weight}", signature.show_symbol(f))), ", "))
}

/// Such as `x * y = 2*x*y + x`.
fn definition(symbol: Sym, polynomial: &Polynomial, signature: &Signature) -> String {
    let mut scope = signature.scope(&[]);
    let pattern = scope.term(&apply(symbol, (0..signature.arity(symbol) as Var).map(|x| [Cell::var(x)])));
    format!("{pattern} = {}", polynomial.show(|variable| scope.variable(variable).to_string()))
}
