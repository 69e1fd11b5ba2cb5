//! Writes out the derivation of a theorem as a certificate, and has the kernel check it.
//!
//! Nothing here is trusted. Facts are canonical modulo the built-in laws and the kernel's terms are plain, so
//! wherever the two differ the certificate rearranges.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Theory;
use super::goal::Claim;
use super::laws::Law;
use super::plain_steps::{difference, plain_steps, step};
use crate::proof::{Axiom, Certificate, Condition, Goal, LOGICAL, Lemma, Proof, Statement, Step, Symbol, Witness};
use crate::report::Lexicon;
use crate::rewriting::derivation::{Chain, Fact, FactRef, Origin};
use crate::rewriting::logic::Logical;
use crate::rewriting::term::{
    Cell, Equation, Signature, Sym, Term, TermBuf, TermExt, Var, plain, substitute_in_place, write_variable_name,
};
use crate::run::{Budget, Stop};
use crate::session::certificates::checked;

/// The certificate of `claim`, which `theorem` proves, or else why the kernel does not accept it.
pub(super) fn certify(
    theory: &Theory,
    theorem: &FactRef,
    claim: &Claim,
    budget: &Budget,
) -> Result<Result<Certificate, String>, Stop> {
    let mut writer = Writer { theory, budget, parts: Parts::default() };
    let facts = needed(theorem);
    let assumed = assumed(&facts, theory);
    for &fact in facts.iter().filter(|fact| assumed.contains(&fact.serial)) {
        writer.axiom(fact);
    }
    for &fact in facts.iter().filter(|fact| !assumed.contains(&fact.serial)) {
        let is_last = fact.serial == theorem.serial;
        writer.derive(fact, &if is_last { witnessed(claim) } else { fact.equation.map(plain) })?;
    }
    let is_modulo = |lemma: &Lemma| matches!(lemma.proof, Proof::Evaluation { modulo: true, .. });
    let certificate = writer.finish(theorem, claim);
    let verdict = checked(&certificate, budget)?.map(drop);
    Ok(match verdict {
        Ok(()) => Ok(certificate),
        Err(why)
            if certificate.lemmas.iter().any(|it| is_modulo(it) && why.starts_with(&format!("lemma {}:", it.id))) =>
        {
            Err(format!("this evaluation modulo commutativity or AC cannot be certified ({why})"))
        }
        Err(why) => Err(why),
    })
}

/// The goal as it was written, with the witnesses put in.
fn witnessed(Claim { goal, witnesses }: &Claim) -> Equation {
    let values: FxHashMap<Var, &TermBuf> = goal.existentials.iter().copied().zip(witnesses).collect();
    goal.equation.map(|side| {
        let mut out = TermBuf::new();
        substitute_in_place(side, &mut out, |variable, out| match values.get(&variable) {
            Some(value) => out.extend_from_slice(value),
            None => out.push(Cell::var(variable)),
        });
        out
    })
}

/// The theorem and what it rests on, each after the facts that it cites.
fn needed(theorem: &FactRef) -> Vec<&FactRef> {
    let (mut pending, mut found) = (vec![theorem], BTreeMap::new());
    while let Some(fact) = pending.pop() {
        match &fact.origin {
            _ if found.insert(fact.serial, fact).is_some() => {}
            Origin::Evaluated(rules) => pending.extend(reachable(&fact.equation, rules)),
            _ => pending.extend(fact.premises()),
        }
    }
    found.into_values().collect()
}

/// The rules for the symbols that evaluating `equation` can meet, in their order.
fn reachable<'f>(equation: &Equation, rules: &'f [FactRef]) -> Vec<&'f FactRef> {
    let mut unreached: FxHashMap<Option<Sym>, Vec<&Equation>> = FxHashMap::default();
    for rule in rules {
        unreached.entry(rule.equation.left.root()).or_default().push(&rule.equation);
    }
    let mut pending = vec![equation];
    while let Some(equation) = pending.pop() {
        for symbol in equation.symbols() {
            pending.extend(unreached.remove(&Some(symbol)).into_iter().flatten());
        }
    }
    rules.iter().filter(|rule| !unreached.contains_key(&rule.equation.left.root())).collect()
}

/// The serials of the axioms. A definition counts as one once an axiom says more about its symbol.
fn assumed(facts: &[&FactRef], theory: &Theory) -> FxHashSet<u64> {
    let (mut serials, mut mentioned) = (FxHashSet::default(), FxHashSet::default());
    for fact in facts.iter().rev() {
        let is_constrained = |symbol| mentioned.contains(&symbol) || theory.signature.laws(symbol).is_some();
        if fact.written().is_some() || fact.is_given() && fact.equation.right.root().is_some_and(is_constrained) {
            serials.insert(fact.serial);
            mentioned.extend(fact.equation.symbols());
        }
    }
    serials
}

struct Writer<'a> {
    theory: &'a Theory,
    budget: &'a Budget,
    parts: Parts,
}

#[derive(Default)]
struct Parts {
    symbols: BTreeMap<Sym, Symbol>,
    axioms: Vec<Axiom>,
    lemmas: Vec<Lemma>,
    /// The id of each fact, by its serial.
    ids: FxHashMap<u64, String>,
    /// The lemmas that restate axioms with their arguments in canonical order.
    restated: FxHashMap<u64, String>,
    /// The symbols whose laws the kernel must be given.
    rearranged: BTreeSet<Sym>,
}

impl Writer<'_> {
    fn axiom(&mut self, fact: &Fact) {
        let equation = fact.written().unwrap_or(&fact.equation).map(plain);
        let states = self.statement(&equation, usable(&fact.variables, equation.var_limit()));
        let id = format!("A{}", self.parts.axioms.len() + 1);
        self.parts.ids.insert(fact.serial, id.clone());
        self.parts.axioms.push(Axiom { id, name: fact.name.to_string(), states, theorem: false });
    }

    fn lemma(&mut self, name: &str, equation: &Equation, proof: Proof) -> String {
        let (id, states) = (format!("L{}", self.parts.lemmas.len() + 1), self.statement(equation, &[]));
        self.parts.lemmas.push(Lemma { id: id.clone(), name: name.to_owned(), states, proof });
        id
    }

    /// Adds `fact` as the lemma `equation`, which is a plain form of it.
    fn derive(&mut self, fact: &Fact, equation: &Equation) -> Result<(), Stop> {
        let proof = match &fact.origin {
            Origin::Axiom { .. } => return Ok(()),
            Origin::Derived(chain) => self.chain(chain, equation)?,
            Origin::Definition(source) => Proof::Definition { by: source.as_ref().map(|source| self.cite(source)) },
            Origin::Evaluated(rules) => {
                let rules = reachable(&fact.equation, rules);
                let terms = || rules.iter().flat_map(|rule| rule.equation.terms()).chain(fact.equation.terms());
                terms().for_each(|term| self.need_laws(term));
                let ids = rules.iter().map(|rule| self.parts.ids[&rule.serial].clone());
                Proof::Evaluation { rules: ids.collect(), modulo: terms().any(TermExt::has_laws) }
            }
        };
        let id = self.lemma(&fact.name, equation, proof);
        self.parts.ids.insert(fact.serial, id);
        Ok(())
    }

    fn chain(&mut self, chain: &Chain, equation: &Equation) -> Result<Proof, Stop> {
        let mut steps = Vec::new();
        plain_steps(chain, (&equation.left, &equation.right), self.budget, |link, after, at| {
            let by = link.map(|link| (self.cite(&link.fact), link.reversed));
            if by.is_none() {
                self.need_laws(after.at(at));
            }
            steps.push(step(by, at, self.term(after.at(at), &[])));
        })?;
        Ok(Proof::Chain { steps })
    }

    /// The id of a fact that states the plain form of `fact.equation`.
    fn cite(&mut self, fact: &Fact) -> String {
        let id = self.parts.restated.get(&fact.serial).unwrap_or(&self.parts.ids[&fact.serial]).clone();
        let Origin::Axiom { written: Some(written) } = &fact.origin else { return id };
        if self.parts.restated.contains_key(&fact.serial) {
            return id;
        }
        let equation = fact.equation.map(plain);
        let id = if equation == *written {
            id
        } else {
            let rewrite = Step::Rewrite { by: id, reversed: false, at: 0, to: self.term(&written.right, &[]) };
            let first = self.rearrangement(&equation.left, &written.left);
            let steps = [first, Some(rewrite), self.rearrangement(&written.right, &equation.right)];
            self.lemma(&fact.name, &equation, Proof::Chain { steps: steps.into_iter().flatten().collect() })
        };
        self.parts.restated.insert(fact.serial, id.clone());
        id
    }

    fn rearrangement(&mut self, old: &Term, new: &Term) -> Option<Step> {
        let at = difference(old, new)?;
        self.need_laws(new.at(at));
        Some(Step::Rearrange { at, to: self.term(new.at(at), &[]) })
    }

    fn need_laws(&mut self, term: &Term) {
        let signature = &self.theory.signature;
        if signature.has_laws() {
            self.parts.rearranged.extend(term.symbols().filter(|&symbol| signature.laws(symbol).is_some()));
        }
    }

    fn finish(mut self, theorem: &Fact, Claim { goal, witnesses }: &Claim) -> Certificate {
        for symbol in std::mem::take(&mut self.parts.rearranged) {
            let is_ac = self.theory.signature.laws(symbol).is_some_and(|laws| laws.associative);
            let laws = [Law::Commutative].into_iter().chain(is_ac.then_some(Law::Associative));
            for axiom in laws.filter_map(|law| law.axiom(symbol, self.theory)) {
                if !self.parts.ids.contains_key(&axiom.serial) {
                    self.axiom(axiom);
                }
            }
        }
        let limit = witnesses.iter().map(|witness| witness.var_limit()).fold(goal.equation.var_limit(), Var::max);
        let names = usable(&goal.variables, limit);
        let witness = |(&variable, value): (&Var, &TermBuf)| Witness {
            variable: self.term(&[Cell::var(variable)], names),
            value: self.term(value, names),
        };
        let exists = goal.existentials.iter().zip(witnesses).map(witness).collect();
        let goal = Goal { states: self.statement(&goal.equation, names), exists, by: self.cite(theorem) };
        let Parts { symbols, axioms, lemmas, .. } = self.parts;
        Certificate::new(symbols.into_values().collect(), axioms, goal, lemmas)
    }

    fn statement(&mut self, equation: &Equation, names: &[Arc<str>]) -> Statement {
        let (left, right) = (self.term(&equation.left, names), self.term(&equation.right, names));
        let conditions = equation.conditions.iter().map(|condition| Condition {
            left: self.term(&condition.left, names),
            right: self.term(&condition.right, names),
            equal: condition.equal,
        });
        Statement::Equation { left, right, conditions: conditions.collect() }
    }

    fn term(&mut self, term: &Term, names: &[Arc<str>]) -> String {
        words(term, names, &self.theory.signature, &mut self.parts.symbols)
    }
}

/// The words of a plain term or a formula, with these `names` for its first variables.
/// Its symbols are entered in `symbols`.
pub(super) fn words(
    cells: &Term,
    names: &[Arc<str>],
    signature: &Signature,
    symbols: &mut BTreeMap<Sym, Symbol>,
) -> String {
    let mut text = String::with_capacity(3 * cells.len());
    for &cell in cells {
        let variable = cell.as_var().unwrap_or(0);
        match (Logical::of(cell), cell.as_sym(), names.get(variable as usize)) {
            (Some(logical), ..) => text += LOGICAL[logical as usize].0,
            (_, Some(symbol), _) => {
                text += &symbols.entry(symbol).or_insert_with(|| declared(symbol, signature)).word;
            }
            (.., Some(name)) => text += name,
            _ => write_variable_name(variable as usize, &mut text),
        }
        text.push(' ');
    }
    text.pop();
    text
}

/// The user's `names`, if they read as variables anywhere and keep those below `limit` apart.
pub(super) fn usable(names: &[Arc<str>], limit: Var) -> &[Arc<str>] {
    let given: FxHashSet<&str> = names.iter().map(|name| &**name).collect();
    let is_taken = |variable: Var| {
        let mut name = String::new();
        write_variable_name(variable as usize, &mut name);
        given.contains(name.as_str())
    };
    let are_variables = given.len() == names.len() && given.iter().all(|name| Lexicon::default().is_variable(name));
    if are_variables && !(names.len() as Var..limit).any(is_taken) { names } else { &[] }
}

/// A symbol is written as its name, or as a number if the name would not read back as that symbol.
pub(super) fn declared(symbol: Sym, signature: &Signature) -> Symbol {
    let (name, arity) = (signature.name(symbol), signature.arity(symbol));
    let is_word = name.starts_with(|first| first != '#')
        && LOGICAL.iter().all(|logical| logical.0 != name)
        && !name.contains(char::is_whitespace)
        && !Lexicon::default().is_variable(name)
        && signature.named(name).first() == Some(&symbol);
    let word = if is_word { name.to_owned() } else { format!("#{}", symbol.index()) };
    Symbol { word, arity: arity as u32, name: (!is_word).then(|| name.to_owned()), ..Symbol::default() }
}
