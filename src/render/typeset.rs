//! Cuts printed mathematics into the tokens that HTML, LaTeX and SVG set in type.
//!
//! Polynomials reach the renderers as text, so terms are printed too, and one reader serves both.

use std::ops::Range;

use crate::report::{Expr, Glyph, Lexicon, Notation, Piece, Status, Text};

/// Higher towers of exponents keep their `^`.
const HIGHEST_LEVEL: usize = 2;
/// A fraction with more characters stays on the line.
const LONGEST_FRACTION: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Variable,
    /// The digits after a letter, as in `x1`.
    Index,
    Primes,
    /// Upright text.
    Name,
    Keyword,
    Number,
    /// Two numbers with a `/` between them.
    Fraction,
    /// A sign with a space on either side.
    Operator,
    /// A bracket, a comma, or a sign without spaces.
    Sign,
    /// A product that is written without a sign.
    Times,
    Space,
}

pub(super) struct Token {
    pub kind: Kind,
    pub text: String,
    /// In how many exponents it stands.
    pub level: usize,
    pub is_marked: bool,
}

/// A piece of a text, with its mathematics in tokens.
pub(super) enum Run<'a> {
    Words(&'a str),
    Label(&'a str),
    Code(&'a str),
    Math(Vec<Token>),
    Verdict(Status, &'a str),
}

/// The text of a polynomial, or of a part of one, is the name of a lone constant.
fn atom(piece: Option<&Piece>) -> Option<&str> {
    match piece? {
        Piece::Math(expr @ Expr { marked: None, .. }) => match &expr.nodes[..] {
            [only] if only.notation == Notation::Call => Some(&only.name),
            _ => None,
        },
        _ => None,
    }
}

pub(super) fn runs(text: &Text) -> Vec<Run<'_>> {
    let (mut runs, mut rest) = (Vec::new(), &text.0[..]);
    while let Some(piece) = rest.split_off_first() {
        runs.push(match (piece, atom(Some(piece))) {
            (_, Some(start)) => {
                let mut whole = start.to_owned();
                while let (Some(Piece::Words(gap)), Some(next)) = (rest.first(), atom(rest.get(1)))
                    && gap == " "
                    && whole.ends_with(['+', '-'])
                {
                    whole.extend([" ", next]);
                    rest = &rest[2..];
                }
                Run::Math(polynomial(&whole))
            }
            (Piece::Math(expr), _) => Run::Math(term(expr)),
            (Piece::Words(words), _) if words.trim() == "->" => Run::Words("→"),
            (Piece::Words(words), _) if words == "*" && matches!(rest.first(), Some(Piece::Label(_))) => {
                Run::Words("·")
            }
            (Piece::Words(words), _) => Run::Words(words),
            (Piece::Label(name), _) => Run::Label(name),
            (Piece::Code(typed), _) => Run::Code(typed),
            (Piece::Verdict(status, words), _) => Run::Verdict(*status, words),
        });
    }
    runs
}

/// A comment, in which backquotes enclose something to type.
pub(super) fn prose(comment: &str) -> Vec<Run<'_>> {
    let (mut runs, mut rest) = (Vec::new(), comment);
    while let Some((before, after)) = rest.split_once('`')
        && let Some((typed, after)) = after.split_once('`')
    {
        runs.extend([Run::Words(before), if typed.is_empty() { Run::Words("``") } else { Run::Code(typed) }]);
        rest = after;
    }
    runs.push(Run::Words(rest));
    runs
}

pub(super) fn term(expr: &Expr) -> Vec<Token> {
    let (mut printed, mut marked) = (String::new(), 0..0);
    expr.print(|glyph| match glyph {
        Glyph::Ink(ink) => printed.push_str(ink),
        Glyph::Gap(_) => printed.push(' '),
        Glyph::MarkStart => marked.start = printed.len(),
        Glyph::MarkEnd => marked.end = printed.len(),
    });
    tokens(&printed, marked, false)
}

pub(super) fn polynomial(text: &str) -> Vec<Token> {
    tokens(text, 0..0, true)
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn start_of(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|next| !belongs(next)).unwrap_or(text.len())]
}

/// The name, number, run of signs or single character that `text` starts with.
fn lexeme(text: &str, first: char) -> &str {
    let digits = |from: usize| from + start_of(&text[from..], |next| next.is_ascii_digit()).len();
    let end = match first {
        '0'..='9' => match digits(0) {
            whole if text[whole..].starts_with('.') && digits(whole + 1) > whole + 1 => digits(whole + 1),
            whole => whole,
        },
        '\'' => {
            let mut is_escaped = true;
            let closes = |next: char| {
                let was_escaped = std::mem::take(&mut is_escaped);
                is_escaped = next == '\\' && !was_escaped;
                next == '\'' && !was_escaped
            };
            text.find(closes).map_or(text.len(), |end| end + 1)
        }
        '(' | ')' | ',' | ' ' => 1,
        _ if is_letter(first) => {
            let stem = start_of(text, |next| is_letter(next) || next.is_ascii_digit()).len();
            stem + start_of(&text[stem..], |next| next == '\'').len()
        }
        _ => start_of(text, |next| !is_letter(next) && !next.is_ascii_digit() && !"(), '".contains(next)).len(),
    };
    &text[..end]
}

fn symbol(typed: &str) -> &str {
    match typed {
        "->" => "→",
        "=>" => "⇒",
        "<=>" => "⇔",
        "!=" => "≠",
        "<=" => "≤",
        ">=" => "≥",
        "-" => "−",
        "*" => "∗",
        "..." => "…",
        "and" => "∧",
        "or" => "∨",
        "not" => "¬",
        "forall" => "∀",
        "exists" => "∃",
        "fun" => "λ",
        other => other,
    }
}

/// A name as a letter or a word, an index, and primes.
fn name_parts(name: &str, is_polynomial: bool) -> [(Kind, &str); 3] {
    let (stem, primes) = name.split_at(name.trim_end_matches('\'').len());
    let (letters, index) = stem.split_at(stem.trim_end_matches(|last: char| last.is_ascii_digit()).len());
    let is_variable = letters.chars().count() == 1 || (!is_polynomial && Lexicon::default().is_variable(name));
    match is_variable {
        true => [(Kind::Variable, letters), (Kind::Index, index), (Kind::Primes, primes)],
        false => [(Kind::Name, stem), (Kind::Index, ""), (Kind::Primes, primes)],
    }
}

/// The length of `3/4` at the start of `text`, unless a power takes the 4.
fn fraction(text: &str) -> Option<usize> {
    let (above, below) = start_of(text, |next| next.is_ascii_digit() || next == '/').split_once('/')?;
    let length = above.len() + 1 + below.len();
    let is_whole = !below.is_empty() && !below.contains('/') && !text[length..].starts_with(['^', '.']);
    (is_whole && length <= LONGEST_FRACTION).then_some(length)
}

fn tokens(text: &str, marked: Range<usize>, is_polynomial: bool) -> Vec<Token> {
    // Each open exponent has the depth of brackets at which it ends, and whether it has brackets of its own.
    let (mut tokens, mut exponents, mut depth) = (Vec::new(), Vec::<(usize, bool)>::new(), 0usize);
    let (mut at, mut has_quotient) = (0, false);
    while let Some(first) = text[at..].chars().next() {
        let (before, rest) = text.split_at(at);
        let is_number = first.is_ascii_digit();
        let stacked = (is_polynomial && is_number && !before.ends_with(['^', '/'])).then(|| fraction(rest)).flatten();
        let word = stacked.map_or_else(|| lexeme(rest, first), |length| &rest[..length]);
        let (after, level, is_marked) = (&rest[word.len()..], exponents.len(), marked.contains(&at));
        let mut push = |kind, text: &str| tokens.push(Token { kind, text: text.to_owned(), level, is_marked });
        let is_spaced = before.ends_with(' ') && after.starts_with(' ');
        let is_keyword = !is_polynomial && after.starts_with(' ');
        at += word.len();
        depth = (depth + usize::from(first == '(')).saturating_sub(usize::from(first == ')'));
        match word {
            "^" if level < HIGHEST_LEVEL && !is_spaced && !before.is_empty() => {
                let has_brackets = after.starts_with('(');
                exponents.push((depth, has_brackets));
                (at, depth) = (at + usize::from(has_brackets), depth + usize::from(has_brackets));
                continue;
            }
            ")" if exponents.last() == Some(&(depth, true)) => {}
            " " => push(Kind::Space, word),
            "*" if is_polynomial && !is_spaced => {
                match has_quotient || after.starts_with(|next: char| next.is_ascii_digit()) {
                    true => push(Kind::Sign, "·"),
                    false => push(Kind::Times, ""),
                }
            }
            "sqrt" if is_polynomial && after.starts_with('(') => push(Kind::Sign, "√"),
            "and" | "or" if is_keyword && is_spaced => push(Kind::Operator, symbol(word)),
            "not" | "forall" | "exists" | "fun" if is_keyword => {
                push(Kind::Sign, symbol(word));
                at += 1;
            }
            "if" | "then" | "else" | "xor" if is_keyword => push(Kind::Keyword, word),
            _ if is_number => push(if stacked.is_some() { Kind::Fraction } else { Kind::Number }, word),
            _ if first == '\'' => push(Kind::Name, word),
            _ if is_letter(first) => {
                let parts = name_parts(word, is_polynomial).into_iter().filter(|part| !part.1.is_empty());
                parts.for_each(|(kind, part)| push(kind, part));
            }
            _ => push(if is_spaced { Kind::Operator } else { Kind::Sign }, symbol(word)),
        }
        // After a quotient, a product without a sign would seem to belong to the denominator.
        has_quotient = word == "/" || (has_quotient && word != " ");
        while !after.starts_with('(') && exponents.pop_if(|open| open.0 >= depth).is_some() {}
    }
    tokens
}
