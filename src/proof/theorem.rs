//! What an accepted certificate proves, in a form in which different terms never look alike.

use indexmap::IndexSet;

use super::Proof;
use super::check::Checked;
use super::term::{Equation, Word};
use crate::report::{Expr, Lexicon, Node, Notation};

/// Beside ASCII, the characters that are shown as they are, since they resemble no other.
const DISTINCT: &str = "äöüéèàçñαβγδεζηθλμξπστφψω∘⊕⊗⊓⊔";

/// A name and a statement.
pub(crate) type Named = (String, Expr);

pub(crate) struct Theorem {
    pub axioms: Vec<Named>,
    pub definitions: Vec<Named>,
    /// Lists of rules, under each of which ground terms with different normal forms are taken to be unequal.
    pub assumptions: Vec<Vec<Named>>,
    /// The quantifiers of the goal, if it has existential ones.
    pub prefix: String,
    pub goal: Expr,
    pub witnesses: Vec<Expr>,
}

impl Checked<'_> {
    pub fn theorem(&self) -> Theorem {
        let nodes: Vec<Node> = (0..self.vocabulary.spellings.len()).map(|word| self.node(word as Word)).collect();
        let term =
            |term: &[Word]| Expr { nodes: term.iter().map(|&it| nodes[it as usize].clone()).collect(), marked: None };
        let relation = |left: &[Word], sign: &str, right: &[Word]| Expr::connect(sign, [term(left), term(right)]);
        let equation = |Equation { left, right, conditions }: &Equation| {
            let conditions = conditions.iter().map(|(s, t, equal)| relation(s, if *equal { "=" } else { "!=" }, t));
            let conditions = (conditions.len() > 0).then(|| Expr::connect("and", conditions));
            Expr::connect("if", [relation(left, "=", right)].into_iter().chain(conditions))
        };
        let named = |id: &str, name: &str| {
            let name = if name.is_empty() { id } else { name };
            let is_plain = name.chars().all(|next| is_distinct(next) && !" ='".contains(next));
            (if is_plain { name.to_owned() } else { quoted(name) }, equation(&self.facts[id]))
        };
        let existential: IndexSet<Word> = self.witnesses.iter().map(|witness| witness.0).collect();
        let is_universal = |word: &Word| self.vocabulary.is_variable(*word) && !existential.contains(word);
        let universal = self.goal.words().filter(|word| is_universal(word) && !existential.is_empty()).collect();
        let bind = |binder: &str, variables: &IndexSet<Word>| {
            let names: Vec<&str> = variables.iter().map(|&word| self.vocabulary.spellings[word as usize]).collect();
            if names.is_empty() { String::new() } else { format!("{binder} {}. ", names.join(", ")) }
        };
        let definitions = self.certificate.lemmas.iter().filter(|it| matches!(it.proof, Proof::Definition { .. }));
        Theorem {
            axioms: self.certificate.axioms.iter().map(|axiom| named(&axiom.id, &axiom.name)).collect(),
            definitions: definitions.map(|lemma| named(&lemma.id, &lemma.name)).collect(),
            assumptions: self.assumptions.iter().map(|ids| ids.iter().map(|id| named(id, "")).collect()).collect(),
            prefix: bind("forall", &universal) + &bind("exists", &existential),
            goal: equation(&self.goal),
            witnesses: self.witnesses.iter().map(|(variable, value)| relation(&[*variable], "=", value)).collect(),
        }
    }

    fn node(&self, word: Word) -> Node {
        let Some(symbol) = self.vocabulary.symbols.get(word as usize) else {
            return Node {
                name: self.vocabulary.spellings[word as usize].into(),
                notation: Notation::Variable,
                arity: 0,
            };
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

fn is_distinct(character: char) -> bool {
    matches!(character, ' '..='~') || DISTINCT.contains(character)
}

fn quoted(name: &str) -> String {
    let escaped = name.chars().map(|character| match character {
        '\'' | '\\' => format!("\\{character}"),
        _ if is_distinct(character) => character.to_string(),
        _ => character.escape_unicode().to_string(),
    });
    format!("'{}'", escaped.collect::<String>())
}
