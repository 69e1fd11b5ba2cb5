//! Facts over again, after the built-in laws have changed.

use rustc_hash::FxHashMap;

use super::{Chain, Fact, FactRef, Origin};
use crate::rewriting::term::{Signature, plain};

/// The new form of each fact that has one, by its old serial number. `facts` come after those they cite.
/// Derivations still hold if laws were only added; otherwise only the axioms are kept.
pub(crate) fn rebuilt(facts: &[&FactRef], signature: &Signature, keep_derivations: bool) -> FxHashMap<u64, FactRef> {
    let mut new: FxHashMap<u64, FactRef> = FxHashMap::default();
    for fact in facts {
        let (name, variables) = (fact.name.clone(), fact.variables.clone());
        let origin = match &fact.origin {
            Origin::Axiom { .. } => {
                let written = fact.written().unwrap_or(&fact.equation).clone();
                new.insert(fact.serial, Fact::given(name, written, fact.is_rule, variables, signature));
                continue;
            }
            Origin::Definition(None) => Origin::Definition(None),
            _ if !keep_derivations || fact.premises().any(|premise| !new.contains_key(&premise.serial)) => continue,
            // Which rule applies first may depend on the laws.
            Origin::Evaluated(_) => continue,
            Origin::Definition(source) => Origin::Definition(source.as_ref().map(|source| new[&source.serial].clone())),
            Origin::Derived(chain) => {
                let mut steps = Chain::at(signature.canonical(chain.first()));
                for (_, link, after) in chain.steps() {
                    let after = signature.canonical(after);
                    if after != steps.last() {
                        steps.push(&new[&link.fact.serial], link.reversed, after);
                    }
                }
                Origin::Derived(steps)
            }
        };
        let equation = fact.equation.map(|term| signature.canonical(&plain(term)));
        new.insert(fact.serial, Fact::new(name, equation, fact.is_rule, variables, origin));
    }
    new
}
