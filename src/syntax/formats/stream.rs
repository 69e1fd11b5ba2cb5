//! A position in the tokens of a bracketed file.

use crate::report::{Error, Span};
use crate::syntax::Word;
use crate::syntax::cursor::shown;
use crate::syntax::lexer::Token;

pub(super) struct Stream<'a, K> {
    pub text: &'a str,
    tokens: Vec<Token<K>>,
    next: usize,
}

impl<'a, K: Copy + PartialEq> Stream<'a, K> {
    /// Refuses a file whose brackets do not match, so that readers may count on them.
    pub fn new(text: &'a str, tokens: Vec<Token<K>>) -> Result<Self, Error> {
        let mut open = Vec::new();
        for token in &tokens {
            match token.text(text) {
                "(" => open.push(token.span),
                ")" if open.pop().is_none() => {
                    return Err(Error::at(token.span, "this `)` closes nothing")
                        .with_hint("look for a `)` too many, or a missing `(`, here or above"));
                }
                _ => {}
            }
        }
        match open.pop() {
            Some(bracket) => {
                Err(Error::at(bracket, "this `(` is never closed").with_hint("look for a missing `)`, here or below"))
            }
            None => Ok(Self { text, tokens, next: 0 }),
        }
    }

    pub fn rewind(&mut self) {
        self.next = 0;
    }

    pub fn at_end(&self) -> bool {
        self.next == self.tokens.len()
    }

    /// The text of the token `ahead` places on, which is empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |token| token.text(self.text))
    }

    pub fn take(&mut self, kinds: &[K]) -> Option<Token<K>> {
        let token = *self.tokens.get(self.next).filter(|token| kinds.contains(&token.kind))?;
        self.next += 1;
        Some(token)
    }

    pub fn eat(&mut self, text: &str) -> Option<Span> {
        let span = self.tokens.get(self.next).filter(|token| token.text(self.text) == text)?.span;
        self.next += 1;
        Some(span)
    }

    pub fn expect(&mut self, text: &str) -> Result<Span, Error> {
        self.eat(text).ok_or_else(|| self.expected(&format!("`{text}`")))
    }

    pub fn word(&mut self, kinds: &[K], wanted: &str) -> Result<Word, Error> {
        let token = self.take(kinds).ok_or_else(|| self.expected(wanted))?;
        Ok(Word { text: token.text(self.text).to_owned(), span: token.span })
    }

    pub fn arity(&mut self) -> Result<usize, Error> {
        let arity = self.peek(0).parse::<u32>().map_err(|_| self.expected("the number of arguments"))?;
        self.next += 1;
        Ok(arity as usize)
    }

    /// Passes the `)` that closes the current list, and returns the tokens before it.
    pub fn skip_list(&mut self) -> &[Token<K>] {
        let (start, mut depth) = (self.next, 1);
        while depth > 0 && !self.at_end() {
            depth += i64::from(self.peek(0) == "(") - i64::from(self.peek(0) == ")");
            self.next += 1;
        }
        &self.tokens[start..self.next.saturating_sub(1).max(start)]
    }

    pub fn expected(&self, wanted: &str) -> Error {
        let Some(token) = self.tokens.get(self.next) else {
            let end = self.text.trim_end().len();
            return Error::at(Span::new(end, end), format!("expected {wanted}, but the file ends"));
        };
        Error::at(token.span, format!("expected {wanted}, found `{}`", shown(token.text(self.text))))
    }
}
