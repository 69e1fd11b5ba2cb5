//! Readers for the file formats of other tools.

pub(crate) mod ari;
mod stream;
pub(crate) mod tip;
pub(crate) mod tptp;
pub(crate) mod wst;

use std::borrow::Cow;

use super::{Form, NodeId, Tree, Word};
use crate::report::{Lexicon, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Theory {
    Ac,
    Commutative,
    Associative,
}

impl Theory {
    const ALL: [Theory; 3] = [Theory::Ac, Theory::Commutative, Theory::Associative];

    /// Its name in both formats.
    pub fn keyword(self) -> &'static str {
        match self {
            Theory::Ac => "AC",
            Theory::Commutative => "C",
            Theory::Associative => "A",
        }
    }

    fn named(keyword: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|theory| theory.keyword().eq_ignore_ascii_case(keyword))
    }
}

/// The meanings that a file may give to a condition: that its sides have a common reduct, as in eqlab, that the left
/// rewrites to the right, or that steps in both directions link them.
const CONDITION_TYPES: [&str; 3] = ["join", "oriented", "semi-equational"];

/// A rewrite system as a file gives it. Spans are offsets into the file's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    /// The declared symbols, with their arities.
    pub symbols: Vec<(Word, usize)>,
    /// `l -> r` or `l = r`, perhaps under `if`. Every name is marked as a variable or a symbol.
    pub rules: Vec<Tree>,
    pub theories: Vec<(Theory, Word)>,
    /// The places of the relative rules, in ascending order.
    pub relative: Vec<usize>,
    /// `innermost`, `outermost` or `context-sensitive`, if the file limits where rules apply.
    pub strategy: Option<&'static str>,
    /// One of the [`CONDITION_TYPES`], if the file says which.
    pub conditions: Option<&'static str>,
}

/// Puts the `conditions`, if there are any, on a rule of `tree`.
fn add_conditions(tree: &mut Tree, rule: NodeId, conditions: Vec<NodeId>, span: Span) {
    let all = conditions.into_iter().reduce(|left, right| tree.push("and", Form::Connective, span, &[left, right]));
    if let Some(all) = all {
        tree.push("if", Form::Connective, span, &[rule, all]);
    }
}

/// eqlab's name for a file's symbol. One that is spelt like the built-in `if` must not get its meaning, so it takes
/// one more `_`, and so does each name that this could clash with.
fn own_name(in_file: &str) -> Cow<'_, str> {
    if is_like_conditional(in_file) { format!("{in_file}_").into() } else { in_file.into() }
}

/// The reverse of [`own_name`]. The built-in `if` has no name in a file.
pub(crate) fn name_in_file(own: &str) -> Option<&str> {
    match own {
        Lexicon::CONDITIONAL => None,
        _ if is_like_conditional(own) => own.strip_suffix('_'),
        _ => Some(own),
    }
}

fn is_like_conditional(name: &str) -> bool {
    name.strip_prefix(Lexicon::CONDITIONAL).is_some_and(|rest| rest.bytes().all(|byte| byte == b'_'))
}
