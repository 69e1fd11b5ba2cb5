//! How names read: which are variables, which are infix, which need quotes.
//! The parser and the printer both follow it, so output reads back as the same term.

use indexmap::IndexMap;

use super::Notation;

/// How tightly the built-in operators bind. A declared level `n` binds at `level(n)`.
pub(crate) mod binding {
    pub const IF: u8 = 10;
    pub const BINDER: u8 = 15;
    pub const IFF: u8 = 20;
    pub const IMPLIES: u8 = 30;
    pub const OR: u8 = 40;
    pub const XOR: u8 = 45;
    pub const AND: u8 = 50;
    pub const NOT: u8 = 60;
    pub const RELATION: u8 = 70;
    pub const SUM: u8 = level(6);
    pub const PRODUCT: u8 = level(7);
    pub const NEGATION: u8 = PRODUCT + 5;
    pub const POWER: u8 = level(8);

    pub const fn level(declared: u8) -> u8 {
        100 + 10 * declared
    }
}

/// How `a op b op c` is bracketed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fixity {
    pub binding: u8,
    pub grouping: Grouping,
}

/// The user's declarations about names.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lexicon {
    pub infixes: IndexMap<String, Fixity>,
    /// True for a name given to `vars`, false for one given to `constants`.
    pub variables: IndexMap<String, bool>,
}

impl Lexicon {
    /// Words that cannot stand alone as a name.
    pub const KEYWORDS: [&str; 8] = ["and", "or", "xor", "not", "if", "forall", "exists", "fun"];

    /// The name of the symbol that `if c then a else b` applies.
    pub const CONDITIONAL: &str = "if_then_else_";

    /// The fixity of an operator that builds terms.
    pub fn term_operator(&self, name: &str) -> Option<Fixity> {
        let (binding, grouping) = match (self.infixes.get(name), name) {
            (Some(&declared), _) => return Some(declared),
            (_, "+" | "-") => (binding::SUM, Grouping::Left),
            (_, "*" | "/") => (binding::PRODUCT, Grouping::Left),
            (_, "^") => (binding::POWER, Grouping::Right),
            _ => return None,
        };
        Some(Fixity { binding, grouping })
    }

    /// The fixity of an operator that builds formulas and rules.
    pub fn connective(name: &str) -> Option<Fixity> {
        let (binding, grouping) = match name {
            "if" => (binding::IF, Grouping::None),
            "<=>" => (binding::IFF, Grouping::None),
            "=>" => (binding::IMPLIES, Grouping::Right),
            "or" => (binding::OR, Grouping::Left),
            "xor" => (binding::XOR, Grouping::Left),
            "and" => (binding::AND, Grouping::Left),
            "=" | "!=" | "->" => (binding::RELATION, Grouping::None),
            _ => return None,
        };
        Some(Fixity { binding, grouping })
    }

    /// Whether `name`, with no arguments and no quotes, is a variable.
    pub fn is_variable(&self, name: &str) -> bool {
        if let Some(&declared) = self.variables.get(name) {
            return declared;
        }
        let Some(rest) = name.strip_prefix(|first| matches!(first, 'u'..='z' | 'U'..='Z')) else { return false };
        let rest = rest.strip_prefix('s').unwrap_or(rest);
        !self.infixes.contains_key(name)
            && rest.trim_start_matches(|next: char| next.is_ascii_digit()).chars().all(|next| next == '\'')
    }

    /// Whether a symbol written before its arguments must be quoted to read back as itself.
    pub fn needs_quotes(&self, name: &str, arity: usize) -> bool {
        if arity == 0 && !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
            return false;
        }
        !is_plain_name(name)
            || self.infixes.contains_key(name)
            || matches!(name, "forall" | "exists" | "fun")
            || (arity == 0 && (self.is_variable(name) || Self::KEYWORDS.contains(&name)))
    }

    /// How an application of the symbol is written.
    pub fn notation(&self, name: &str, arity: usize) -> Notation {
        match (self.term_operator(name), arity) {
            (Some(fixity), 2) => Notation::Infix(fixity.binding),
            (_, 1) if name == "-" => Notation::Prefix,
            _ if self.needs_quotes(name, arity) => Notation::Quoted,
            _ => Notation::Call,
        }
    }
}

/// Whether the lexer reads `name` as one word and leaves it as it is.
pub(crate) fn is_plain_name(name: &str) -> bool {
    // Ligatures and mathematical italics are read as ordinary letters.
    let letter = |next: char| next == '_' || next.is_alphabetic() && !matches!(next, 'ﬀ'..='ﬆ' | 'ℎ' | '𝐀'..='𝚣');
    let stem = name.trim_end_matches('\'');
    stem.starts_with(|first| letter(first) && first != 'λ')
        && stem.chars().all(|next| letter(next) || next.is_ascii_digit())
}

/// `name` in single quotes, escaped so that it stays on one line and cannot steer a terminal.
pub(crate) fn quote(name: &str) -> String {
    let mut quoted = String::from("'");
    for character in name.chars() {
        match character {
            '\'' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => quoted.extend(character.escape_unicode()),
            _ => quoted.push(character),
        }
    }
    quoted + "'"
}
