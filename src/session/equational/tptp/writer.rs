//! Terms, clauses and goals in TPTP syntax.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Theory;
use super::super::goal::Goal;
use super::load::universals;
use super::vocabulary::{Kind, Vocabulary};
use crate::rewriting::logic::{Clause, Logical, View, view};
use crate::rewriting::term::{Equation, Sym, Term, TermExt, Var, plain};
use crate::syntax::formats::name_in_file;
use crate::syntax::formats::tptp::word;

/// Hands out TPTP words that differ from each other.
#[derive(Default)]
pub(super) struct Words(FxHashMap<String, usize>);

impl Words {
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = if wanted.is_empty() { "step".to_owned() } else { wanted.replace(char::is_control, "_") };
        let mut name = stem.clone();
        while self.0.contains_key(&name) {
            let copies = self.0.entry(stem.clone()).or_default();
            *copies += 1;
            name = format!("{stem}_{copies}");
        }
        self.0.insert(name.clone(), 1);
        word(&name)
    }
}

/// A formula, and the dialect that can state it.
pub(super) struct Formula {
    pub dialect: &'static str,
    pub text: String,
}

/// Writes `p(x) = true` as `p(X)` again. A method gives none if a predicate stands where TPTP needs a term.
pub(super) struct Writer<'a> {
    theory: &'a Theory,
    vocabulary: Option<&'a Vocabulary>,
    words: Words,
    /// By symbol.
    spellings: Vec<String>,
    predicates: FxHashSet<Sym>,
}

impl<'a> Writer<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let (signature, vocabulary) = (&theory.signature, theory.posed.as_ref().map(|posed| &posed.vocabulary));
        let (words, spellings, predicates) = Default::default();
        let mut writer = Self { theory, vocabulary, words, spellings, predicates };
        for symbol in signature.symbols() {
            let name = signature.name(symbol);
            let kind = vocabulary.and_then(|vocabulary| vocabulary.kind(name));
            let spelling = match kind {
                Some(Kind::Value) => name.to_owned(),
                Some(Kind::Truth) => "$true".to_owned(),
                // Subtraction keeps `-`, and negation gives way.
                _ if signature.named(name).len() > 1 && signature.arity(symbol) == 1 => writer.new_symbol("neg"),
                _ => match name_in_file(name) {
                    Some(name) => writer.words.fresh(name),
                    None => writer.new_symbol("ite"),
                },
            };
            writer.spellings.push(spelling);
            writer.predicates.extend(matches!(kind, Some(Kind::Predicate | Kind::Truth)).then_some(symbol));
        }
        writer
    }

    /// Takes the symbol on the right of a definition for a predicate, if it names one.
    pub fn define(&mut self, definition: &Equation) {
        if self.is_atom(&definition.left) {
            self.predicates.extend(definition.right.root());
        }
    }

    pub fn clause(&self, equation: &Equation) -> Option<Formula> {
        let mut literals = vec![self.literal(&equation.left, &equation.right, true, &variable)?];
        for condition in &equation.conditions {
            literals.push(self.literal(&condition.left, &condition.right, !condition.equal, &variable)?);
        }
        let mut sides = equation.terms().step_by(2).zip(equation.terms().skip(1).step_by(2));
        if !sides.any(|(left, right)| self.is_proper_atom(left) && self.is_proper_atom(right)) {
            return Some(Formula { dialect: "cnf", text: literals.join(" | ") });
        }
        let all: Vec<Var> = (0..equation.var_limit()).collect();
        Some(Formula { dialect: "fof", text: format!("{}({})", binder('!', &all), literals.join(" | ")) })
    }

    pub fn disjunction(&self, clause: &Clause) -> String {
        let term = |term: &Term| self.term(term, &variable).unwrap_or_default();
        let literals = clause.literals().map(|literal| match (literal.sides(), literal.is_positive()) {
            (Some([left, right]), positive) => {
                format!("{} {} {}", term(left), if positive { "=" } else { "!=" }, term(right))
            }
            (None, positive) => format!("{}{}", if positive { "" } else { "~ " }, term(literal.atom())),
        });
        if clause.0.is_empty() { "$false".to_owned() } else { literals.collect::<Vec<_>>().join(" | ") }
    }

    /// A formula without free variables.
    pub fn formula(&self, formula: &Term) -> Option<String> {
        let (mut out, mut waiting) = (String::new(), vec![Ok(formula)]);
        while let Some(next) = waiting.pop() {
            match next.map(view) {
                Err(sign) => out += sign,
                Ok(View::Truth(truth)) => out += if truth { "$true" } else { "$false" },
                Ok(View::Atom(atom)) => match Logical::of(atom[0]) {
                    None => out += &self.term(atom, &variable)?,
                    Some(_) => {
                        let sides = atom.args().map(|side| self.term(side, &variable));
                        out += &format!("({})", sides.collect::<Option<Vec<_>>>()?.join(" = "));
                    }
                },
                Ok(View::Not(negated)) => waiting.extend([Ok(negated), Err("~ ")]),
                Ok(View::Quantified(quantifier, bound, body)) => {
                    out += &binder(if quantifier == Logical::Forall { '!' } else { '?' }, &[bound]);
                    waiting.push(Ok(body));
                }
                Ok(View::Binary(connective, left, right)) => {
                    let sign = match connective {
                        Logical::And => " & ",
                        Logical::Or => " | ",
                        Logical::Implies => " => ",
                        Logical::Iff => " <=> ",
                        _ => " <~> ",
                    };
                    waiting.extend([Err(")"), Ok(right), Err(sign), Ok(left), Err("(")]);
                }
            }
        }
        Some(out)
    }

    pub fn goal(&self, goal: &Goal) -> Option<String> {
        let atom = self.literal(&goal.equation.left, &goal.equation.right, true, &variable)?;
        Some(format!("{}{}({atom})", binder('!', &universals(goal)), binder('?', &goal.existentials)))
    }

    /// The clause that denies `goal`, with a new constant for each universal variable.
    pub fn denial(&mut self, goal: &Goal) -> Option<String> {
        let constants: FxHashMap<Var, String> =
            universals(goal).into_iter().map(|each| (each, self.new_symbol(&format!("sk{}", each + 1)))).collect();
        let name = |each| constants.get(&each).cloned().unwrap_or_else(|| variable(each));
        self.literal(&goal.equation.left, &goal.equation.right, false, &name)
    }

    fn new_symbol(&mut self, stem: &str) -> String {
        loop {
            let name = self.words.fresh(stem);
            let is_posed = self.vocabulary.is_some_and(|vocabulary| vocabulary.kind(&name).is_some());
            if !is_posed && self.theory.signature.named(&name).is_empty() {
                return name;
            }
        }
    }

    fn is_atom(&self, term: &Term) -> bool {
        term.root().is_some_and(|symbol| self.predicates.contains(&symbol))
    }

    fn is_proper_atom(&self, term: &Term) -> bool {
        self.is_atom(term) && term.root().is_some_and(|symbol| self.spellings[symbol.index()] != "$true")
    }

    fn literal(&self, left: &Term, right: &Term, positive: bool, name: &dyn Fn(Var) -> String) -> Option<String> {
        let (first, second) = (self.term(left, name)?, self.term(right, name)?);
        let not = if positive { "" } else { "~ " };
        match (self.is_atom(left), self.is_atom(right)) {
            (false, false) => Some(format!("{first} {} {second}", if positive { "=" } else { "!=" })),
            (true, true) if !self.is_proper_atom(right) => Some(format!("{not}{first}")),
            (true, true) if !self.is_proper_atom(left) => Some(format!("{not}{second}")),
            (true, true) => Some(format!("{not}({first} <=> {second})")),
            _ => None,
        }
    }

    fn term(&self, term: &Term, name: &dyn Fn(Var) -> String) -> Option<String> {
        let (mut out, mut ends) = (String::new(), Vec::new());
        for (offset, cell) in plain(term).into_iter().enumerate() {
            match cell.as_sym() {
                Some(symbol) if offset > 0 && self.predicates.contains(&symbol) => return None,
                Some(symbol) => out += self.spellings.get(symbol.index())?,
                None => out += &name(cell.as_var()?),
            }
            if cell.size() > 1 {
                out.push('(');
                ends.push(offset + cell.size());
                continue;
            }
            while ends.pop_if(|end| *end == offset + 1).is_some() {
                out.push(')');
            }
            if !ends.is_empty() {
                out += ", ";
            }
        }
        Some(out)
    }
}

fn variable(number: Var) -> String {
    match (['X', 'Y', 'Z', 'U', 'V', 'W'][number as usize % 6], number / 6) {
        (letter, 0) => letter.to_string(),
        (letter, round) => format!("{letter}{round}"),
    }
}

fn binder(sign: char, variables: &[Var]) -> String {
    let names: Vec<String> = variables.iter().copied().map(variable).collect();
    if names.is_empty() { String::new() } else { format!("{sign} [{}] : ", names.join(", ")) }
}
