//! What each token of a line is, for colouring it while it is typed.

use super::formula::TRAILING_WORDS;
use super::lexer::{self, Kind};
use super::table;
use crate::report::{Lexicon, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenClass {
    Command,
    Keyword,
    Variable,
    Name,
    Number,
    Operator,
    Punctuation,
    Quoted,
    Comment,
}

/// The tokens of `line` from left to right. Variables are told by their spelling alone.
pub(crate) fn highlight(line: &str) -> Vec<(Span, TokenClass)> {
    let lexicon = Lexicon::default();
    let mut classes: Vec<(Span, TokenClass)> = Vec::new();
    let mut at_command = true;
    for token in lexer::tokens(line, Span::new(0, line.len())) {
        if classes.last().is_some_and(|(span, _)| token.span.start < span.end) {
            continue;
        }
        let word = if at_command { table::first_word(&line[token.span.start..]) } else { "" };
        at_command = matches!(token.kind, Kind::semicolon | Kind::newline);
        let typed = token.text(line);
        let class = match token.kind {
            Kind::name if table::find(word).is_some() => {
                classes.push((
                    token.span.to(Span::new(token.span.start, token.span.start + word.len())),
                    TokenClass::Command,
                ));
                continue;
            }
            Kind::name if Lexicon::KEYWORDS.contains(&typed) || TRAILING_WORDS.contains(&typed) => TokenClass::Keyword,
            Kind::name if lexicon.is_variable(typed) && !line[token.span.end..].starts_with('(') => {
                TokenClass::Variable
            }
            Kind::name => TokenClass::Name,
            Kind::number | Kind::exponent => TokenClass::Number,
            Kind::operator => TokenClass::Operator,
            Kind::quoted | Kind::string | Kind::unclosed => TokenClass::Quoted,
            Kind::comment => TokenClass::Comment,
            _ => TokenClass::Punctuation,
        };
        classes.push((token.span, class));
    }
    classes
}
