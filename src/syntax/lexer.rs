//! Text to tokens, and what pasted typography stands for.

use std::borrow::Cow;

use pest::{Parser, RuleType};

use crate::report::Span;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/command.pest"]
struct Grammar;

pub(super) type Kind = Rule;

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<K = Kind> {
    pub kind: K,
    pub span: Span,
}

impl<K> Token<K> {
    pub fn text<'a>(&self, source: &'a str) -> &'a str {
        &source[self.span.start..self.span.end]
    }
}

/// The tokens of a part of `text`, comments and line ends included.
pub(super) fn tokens(text: &str, range: Span) -> impl Iterator<Item = Token> {
    let (text, mut start) = (&text[..range.end], range.start);
    std::iter::from_fn(move || {
        let token = common_token(text.as_bytes(), start).or_else(|| any_token(text, start))?;
        start = token.span.end;
        Some(token)
    })
}

fn any_token(text: &str, start: usize) -> Option<Token> {
    scan::<Grammar, _>(Rule::next, text, Span::new(start, text.len())).next()
}

/// A shortcut for plain ASCII, on which the grammar would take most of the time of reading a large script.
#[inline]
fn common_token(bytes: &[u8], from: usize) -> Option<Token> {
    fn end_of(bytes: &[u8], from: usize, goes_on: impl Fn(u8) -> bool) -> usize {
        from + bytes[from..].iter().take_while(|&&byte| goes_on(byte)).count()
    }
    let is_sign = |byte| matches!(byte, b'!' | b'$'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' | b'\\' | b'^' | b'|' | b'~');
    let start = end_of(bytes, from, |byte| byte == b' ');
    let (kind, end) = match *bytes.get(start)? {
        b'(' => (Kind::open, start + 1),
        b')' => (Kind::close, start + 1),
        b',' => (Kind::comma, start + 1),
        b'0'..=b'9' => (Kind::number, end_of(bytes, start, |byte| byte.is_ascii_digit())),
        byte if byte.is_ascii_alphabetic() => {
            (Kind::name, end_of(bytes, start, |byte| byte.is_ascii_alphanumeric() || byte == b'_'))
        }
        _ => (Kind::operator, end_of(bytes, start, is_sign)),
    };
    let may_go_on = bytes.get(end).is_some_and(|&next| !next.is_ascii() || next == b'\'');
    (start < end && !may_go_on).then_some(Token { kind, span: Span::new(start, end) })
}

/// Applies a grammar's `batch` rule until the text is used up, so that pest holds only a few tokens at a time.
pub(super) fn scan<G: Parser<K>, K: RuleType>(batch: K, text: &str, range: Span) -> impl Iterator<Item = Token<K>> {
    let mut start = range.start;
    let batches = std::iter::from_fn(move || {
        let rest = text.get(start..range.end).filter(|rest| !rest.is_empty())?;
        let token = |pair: pest::iterators::Pair<'_, K>| {
            let span = pair.as_span();
            Token { kind: pair.as_rule(), span: Span::new(start + span.start(), start + span.end()) }
        };
        let tokens: Vec<_> = G::parse(batch, rest).ok()?.map(token).collect();
        start = tokens.last()?.span.end;
        Some(tokens)
    });
    batches.flatten()
}

/// A name without its typography: subscripts, primes, ligatures and mathematical italics.
pub(super) fn plain_name(typed: &str) -> Cow<'_, str> {
    if typed.is_ascii() {
        return typed.into();
    }
    let mut plain = String::new();
    for character in typed.chars() {
        let after = |first: char| character as usize - first as usize;
        match character {
            '₀'..='₉' => plain.push(char::from(b'0' + after('₀') as u8)),
            '’' | '′' => plain.push('\''),
            '″' => plain.push_str("''"),
            'ﬀ'..='ﬆ' => plain.push_str(["ff", "fi", "fl", "ffi", "ffl", "st", "st"][after('ﬀ')]),
            'ℎ' => plain.push('h'),
            '𝐀'..='𝚣' => plain.extend(('A'..='Z').chain('a'..='z').nth(after('𝐀') % 52)),
            _ => plain.push(character),
        }
    }
    plain.into()
}

/// The digits of a superscript, and whether it is negative.
pub(super) fn exponent(typed: &str) -> (String, bool) {
    let digit = |raised| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|pair| pair.0 == raised).map(|pair| pair.1);
    (typed.chars().filter_map(digit).collect(), typed.starts_with('⁻'))
}

/// The built-in operator or punctuation that `typed` spells.
#[inline]
pub(super) fn built_in_sign(typed: &str) -> Option<&'static str> {
    Some(match typed {
        "+" => "+",
        "-" | "−" | "–" | "—" | "‐" | "‑" => "-",
        "*" | "·" | "×" | "⋅" | "∗" | "∙" => "*",
        "/" | "÷" | "∕" => "/",
        "^" | "**" => "^",
        "=" | "==" | "≈" => "=",
        "!=" | "≠" => "!=",
        "->" | "→" | "⟶" | "−>" | "–>" | "−→" => "->",
        "=>" | "⇒" | "⟹" | "=⇒" => "=>",
        "<=>" | "⇔" | "⟺" | "↔" | "⇐⇒" => "<=>",
        "¬" => "not",
        "∧" => "and",
        "∨" => "or",
        "∀" => "forall",
        "∃" => "exists",
        "λ" => "fun",
        ">" | "≻" => ">",
        "<" | "≺" => "<",
        "~" | "∼" => "~",
        ":" => ":",
        "." => ".",
        _ => return None,
    })
}

/// What stands between the quotes of a token.
pub(super) fn between_quotes(typed: &str) -> &str {
    let mut inner = typed.chars();
    inner.next();
    inner.next_back();
    inner.as_str()
}

/// The inverse of [`quote`](crate::report::quote). A backslash that starts no escape stands for itself.
pub(super) fn unquote(typed: &str) -> String {
    let (mut name, mut rest) = (String::new(), between_quotes(typed));
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        name.push_str(before);
        name.push(character);
        rest = &after[length..];
    }
    name + rest
}

/// The character that a backslash before `text` stands for, and how much of `text` it takes.
fn escape(text: &str) -> Option<(char, usize)> {
    let Some(code) = text.strip_prefix("u{") else {
        return text.chars().next().filter(|first| matches!(first, '\'' | '\\')).map(|first| (first, 1));
    };
    let digits = code.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&code[..digits], 16).ok()?)?, digits + 3))
}

#[cfg(test)]
mod tests {
    use super::{any_token, common_token};

    #[test]
    fn the_shortcut_agrees_with_the_grammar() {
        let characters = || ('\0'..='\u{7f}').chain("é₁’λ·²\u{a0}".chars());
        for (first, second) in characters().flat_map(|first| characters().map(move |second| (first, second))) {
            let text = format!(" {first}{second}{first}");
            if let Some(quick) = common_token(text.as_bytes(), 0) {
                let token = any_token(&text, 0).unwrap();
                assert_eq!((quick.kind, quick.span), (token.kind, token.span), "{text:?}");
            }
        }
    }
}
