//! What an accepted certificate proves, in a form in which different terms never look alike.

use indexmap::IndexSet;

use super::check::Checked;
use super::shown::{is_distinct, quoted, shown_name};
use super::term::{Equation, Vocabulary, Word};
use super::{Fault, Lemma, Proof};
use crate::report::{Expr, Lexicon, Node, Notation};

/// A name and a statement.
pub(crate) type Named = (String, Expr);

#[derive(Default)]
pub(crate) struct Theorem {
    /// What each sort is, and then the sorts of the words that are shown.
    pub sorts: Vec<String>,
    pub axioms: Vec<Named>,
    /// Further axioms, which are said to have been proved elsewhere.
    pub theorems: Vec<Named>,
    pub definitions: Vec<Named>,
    /// Lists of rules, under each of which ground terms with different normal forms are taken to be unequal.
    pub assumptions: Vec<Vec<Named>>,
    /// The quantifiers of the goal, if it has existential ones.
    pub prefix: String,
    pub goal: Expr,
    pub witnesses: Vec<Expr>,
}

impl Checked<'_> {
    pub fn theorem(&self) -> Result<Theorem, Fault> {
        let nodes: Vec<Node> =
            (0..self.vocabulary.spellings.len()).map(|word| self.vocabulary.node(word as Word)).collect();
        self.measure(&nodes)?;
        let term =
            |term: &[Word]| Expr { nodes: term.iter().map(|&it| nodes[it as usize].clone()).collect(), marked: None };
        let relation = |left: &[Word], sign: &str, right: &[Word]| Expr::connect(sign, [term(left), term(right)]);
        let equation = |Equation { left, right, conditions }: &Equation| {
            let conditions = conditions.iter().map(|(s, t, equal)| relation(s, if *equal { "=" } else { "!=" }, t));
            let conditions = (conditions.len() > 0).then(|| Expr::connect("and", conditions));
            Expr::connect("if", [relation(left, "=", right)].into_iter().chain(conditions))
        };
        let named = |id: &str, name: &str| (shown_name(id, name), equation(&self.facts[id]));
        let existential: IndexSet<Word> = self.witnesses.iter().map(|witness| witness.0).collect();
        let is_universal = |word: &Word| self.vocabulary.is_variable(*word) && !existential.contains(word);
        let universal = self.goal.words().filter(|word| is_universal(word) && !existential.is_empty()).collect();
        let bind = |binder: &str, variables: &IndexSet<Word>| {
            let names: Vec<&str> = variables.iter().map(|&word| self.vocabulary.spellings[word as usize]).collect();
            if names.is_empty() { String::new() } else { format!("{binder} {}. ", names.join(", ")) }
        };
        let assumed = |theorem: bool| {
            let axioms = self.certificate.axioms.iter().filter(|axiom| axiom.theorem == theorem);
            axioms.map(|axiom| named(&axiom.id, &axiom.name)).collect()
        };
        Ok(Theorem {
            sorts: self.declarations(),
            axioms: assumed(false),
            theorems: assumed(true),
            definitions: self.definitions().map(|lemma| named(&lemma.id, &lemma.name)).collect(),
            assumptions: self.assumptions.iter().map(|ids| ids.iter().map(|id| named(id, "")).collect()).collect(),
            prefix: bind("forall", &universal) + &bind("exists", &existential),
            goal: equation(&self.goal),
            witnesses: self.witnesses.iter().map(|(variable, value)| relation(&[*variable], "=", value)).collect(),
        })
    }

    fn definitions(&self) -> impl Iterator<Item = &Lemma> {
        self.certificate.lemmas.iter().filter(|lemma| matches!(lemma.proof, Proof::Definition { .. }))
    }

    /// Fails if the theorem is too long to show.
    fn measure(&self, nodes: &[Node]) -> Result<(), Fault> {
        let stated = self.certificate.axioms.iter().map(|it| &it.id).chain(self.definitions().map(|it| &it.id));
        let facts = stated.chain(self.assumptions.iter().copied().flatten()).map(|id| &self.facts[id.as_str()]);
        let witnesses = self.witnesses.iter().flat_map(|witness| &witness.1);
        let others = witnesses.chain(self.vocabulary.sorts.equalities.values().flatten()).copied();
        let mut words = facts.chain([&self.goal]).flat_map(Equation::words).chain(others);
        words.try_for_each(|word| self.vocabulary.shown.add(&nodes[word as usize].name))
    }

    fn declarations(&self) -> Vec<String> {
        let (sorts, vocabulary) = (&self.certificate.sorts, &self.vocabulary);
        let sort = |&number: &usize| {
            let name = &sorts[number].name;
            let is_plain = name.chars().all(|next| is_distinct(next) && !" ,=|:'".contains(next));
            let is_nested = name.find('(') < name.find(')') && name.matches('(').count() == name.matches(')').count();
            if is_plain && (is_nested || !name.contains(['(', ')'])) { name.clone() } else { quoted(name) }
        };
        let name = |word: Word| self.vocabulary.node(word).name.to_string();
        let profile = |&word: &Word| match vocabulary.argument_sorts(word) {
            [] => name(word),
            arguments => format!("{}({})", name(word), arguments.iter().map(sort).collect::<Vec<_>>().join(", ")),
        };
        let axioms = self.certificate.axioms.iter().map(|axiom| &self.facts[axiom.id.as_str()]);
        let witnesses = self.witnesses.iter().flat_map(|witness| witness.1.iter().copied());
        let shown: IndexSet<Word> = axioms.chain([&self.goal]).flat_map(Equation::words).chain(witnesses).collect();
        let (mut lines, mut members) = (Vec::new(), vec![Vec::new(); sorts.len()]);
        for (number, constructors) in vocabulary.sorts.constructors.iter().enumerate() {
            lines.push(match constructors.iter().map(profile).collect::<Vec<_>>().join(" | ") {
                none if none.is_empty() => format!("{} is any set that is not empty", sort(&number)),
                forms => format!("datatype {} = {forms}", sort(&number)),
            });
        }
        for word in shown.iter().filter(|&&word| vocabulary.is_sorted() && !vocabulary.is_constructor(word)) {
            match vocabulary.sorts.equalities.get(word).map(|values| values.map(name)) {
                Some([yes, no]) => lines.push(format!("{} is {yes} for equal arguments, and else {no}", profile(word))),
                None => members[vocabulary.sort(*word)].push(profile(word)),
            }
        }
        let members = members.iter().enumerate().filter(|(_, words)| !words.is_empty());
        lines.extend(members.map(|(number, words)| format!("{} : {}", words.join(", "), sort(&number))));
        lines
    }
}

impl Vocabulary<'_> {
    pub fn node(&self, word: Word) -> Node {
        let Some(symbol) = self.symbols.get(word as usize) else {
            return Node { name: self.spellings[word as usize].into(), notation: Notation::Variable, arity: 0 };
        };
        let (name, arity, lexicon) =
            (symbol.name.as_ref().unwrap_or(&symbol.word).as_str(), symbol.arity, Lexicon::default());
        let is_plain = name.chars().all(is_distinct) && !Lexicon::KEYWORDS.contains(&name);
        let (name, notation) = match (lexicon.term_operator(name), arity) {
            (Some(fixity), 2) => (name.into(), Notation::Infix(fixity.binding)),
            (_, 1) if name == "-" => (name.into(), Notation::Prefix),
            _ if is_plain && !lexicon.needs_quotes(name, arity as usize) => (name.into(), Notation::Call),
            _ => (quoted(name).into(), Notation::Call),
        };
        Node { name, notation, arity }
    }
}
