//! A certificate as its file holds it. Terms are words in prefix order, so the JSON is never deep.
//!
//! Every file of version 1 must keep its meaning: add kinds and optional fields, and change none.

use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "eqlab certificate";
pub(crate) const VERSION: u64 = 1;

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    format: String,
    version: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sorts: Vec<Sort>,
    pub symbols: Vec<Symbol>,
    pub axioms: Vec<Axiom>,
    pub goal: Goal,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub preparations: Vec<Preparation>,
    pub lemmas: Vec<Lemma>,
    /// With it, the certificate shows that the goal does not follow.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<Model>,
}

/// Its elements are the numbers below `size`.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Model {
    pub size: usize,
    /// For each symbol, in the same order.
    pub tables: Vec<Table>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Table {
    pub of: String,
    /// For each list of arguments, in lexicographic order. A predicate has 1 where it holds, and else 0.
    pub values: Vec<usize>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sort {
    pub name: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<String>,
    /// Only a datatype has them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constructors: Option<Vec<String>>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Symbol {
    pub word: String,
    pub arity: u32,
    /// How it is shown, if not as its word.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The sorts of its arguments, and then of its value.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub profile: Vec<String>,
    /// It has the first of these values for equal arguments, and the second for others.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub equality: Option<[String; 2]>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Axiom {
    pub id: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    pub states: Statement,
    /// Tells the reader that it was proved elsewhere. It is assumed all the same.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub theorem: bool,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lemma {
    pub id: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    pub states: Statement,
    pub proof: Proof,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Goal {
    pub states: Statement,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exists: Vec<Witness>,
    pub by: String,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    pub variable: String,
    pub value: String,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Statement {
    Equation {
        left: String,
        right: String,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        conditions: Vec<Condition>,
    },
    Formula {
        formula: String,
    },
    Clause {
        literals: Vec<String>,
    },
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Condition {
    pub left: String,
    pub right: String,
    pub equal: bool,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Proof {
    Chain {
        steps: Vec<Step>,
    },
    Definition {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        by: Option<String>,
    },
    Evaluation {
        rules: Vec<String>,
        modulo: bool,
    },
    Induction {
        fixed: Vec<Witness>,
        measure: Vec<String>,
        lines: Vec<Line>,
    },
    Hypothesis {},
    Condition {},
    Instance {
        by: String,
        conditions: Vec<Path>,
    },
    Injectivity {
        path: Path,
    },
    Reflection {
        path: Path,
    },
    Equality {
        by: Vec<String>,
    },
    Clausify {
        of: String,
        at: usize,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        values: Vec<String>,
    },
    Inference {
        premises: Vec<Instance>,
    },
    Sum {
        summands: Vec<Summand>,
    },
}

/// An instance of a clause, `times` a formula.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Summand {
    pub by: String,
    pub values: Vec<String>,
    pub times: String,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Instance {
    pub by: String,
    pub values: Vec<String>,
}

/// What is done to a formula before clauses are drawn from it.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Preparation {
    pub of: String,
    pub moves: Vec<usize>,
    pub names: Vec<Introduced>,
    pub witnesses: Vec<Introduced>,
}

/// A new symbol for the subformula that has `at` words before it.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Introduced {
    pub at: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<String>,
    pub term: String,
}

/// The tree of cases is written in prefix order, like a term.
#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Line {
    Fact { id: String, states: Statement, proof: Proof },
    Split { term: String },
    Case { id: String, pattern: String },
    Close { steps: Vec<Step> },
    Absurd { path: Path },
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Path {
    pub from: String,
    pub steps: Vec<Step>,
}

/// Each step puts the term `to` in the place of the subterm that has `at` words before it.
#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Step {
    Rewrite { by: String, reversed: bool, at: usize, to: String },
    Rearrange { at: usize, to: String },
}

impl Certificate {
    pub fn new(symbols: Vec<Symbol>, axioms: Vec<Axiom>, goal: Goal, lemmas: Vec<Lemma>) -> Self {
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            sorts: Vec::new(),
            symbols,
            axioms,
            goal,
            preparations: Vec::new(),
            lemmas,
            model: None,
        }
    }

    /// The error says why the text is no certificate that this release can read.
    pub fn from_json(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        #[serde(expecting = "a JSON object")]
        struct Header {
            format: String,
            version: u64,
        }
        let header: Header = serde_json::from_str(text).map_err(|error| error.to_string())?;
        match (header.format.as_str(), header.version) {
            (FORMAT, 1..=VERSION) => serde_json::from_str(text).map_err(|error| error.to_string()),
            (FORMAT, other) => Err(format!("it has version {other}, and this eqlab reads version {VERSION}")),
            _ => Err(format!("its format is not \"{FORMAT}\"")),
        }
    }

    /// A line for each symbol, fact and step. No string can hold these marks, since its quotes are escaped.
    pub fn to_json(&self) -> String {
        let parts =
            [r#""sorts":"#, r#""symbols":"#, r#""axioms":"#, r#""goal":"#, r#""preparations":"#, r#""lemmas":"#]
                .map(|mark| (mark, ""));
        let items = [
            (r#"{"name":"#, "  "),
            (r#"{"word":"#, "  "),
            (r#"{"id":"#, "  "),
            (r#"{"of":"#, "  "),
            (r#"{"kind":"re"#, "    "),
        ];
        let lines = ["fact", "split", "case", "close", "absurd"].map(|kind| format!(r#"{{"kind":"{kind}""#));
        let compact = serde_json::to_string(self).expect("a certificate is plain data") + "\n";
        let broken = |text: String, (mark, indent)| text.replace(mark, &format!("\n{indent}{mark}"));
        parts.into_iter().chain(items).chain(lines.iter().map(|mark| (mark.as_str(), "   "))).fold(compact, broken)
    }
}
