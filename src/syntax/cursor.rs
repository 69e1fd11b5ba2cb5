//! A position in the tokens of one command, and the small pieces that commands are made of.

use std::borrow::Cow;

use super::lexer::{self, Kind, Token};
use super::{Number, Word};
use crate::report::{Error, Lexicon, Span};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub lexicon: &'a Lexicon,
    tokens: Vec<Token>,
    next: usize,
    /// The end of what has been read.
    read_to: usize,
    /// In characters.
    longest_operator: usize,
}

/// A token with its meaning: an operator is cut from its run, and typography and quotes are gone.
#[derive(Clone)]
pub(super) struct Lexeme<'a> {
    pub kind: Kind,
    pub span: Span,
    pub text: Cow<'a, str>,
}

impl Lexeme<'_> {
    /// Whether it is this bare word or operator.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::name | Kind::operator) && self.text == text
    }

    pub fn into_word(self) -> Word {
        Word { text: self.text.into_owned(), span: self.span }
    }
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, range: Span, lexicon: &'a Lexicon) -> Self {
        let significant = |token: &Token| !matches!(token.kind, Kind::comment | Kind::newline);
        let tokens = lexer::tokens(text, range).filter(significant).collect();
        let longest_operator = lexicon.infixes.keys().map(|name| name.chars().count()).fold(3, usize::max);
        Self { text, lexicon, tokens, next: 0, read_to: range.start, longest_operator }
    }

    /// The token `ahead` places on, as typed. Of a run of signs, it is all that is still unread.
    pub fn token(&self, ahead: usize) -> Option<Token> {
        let token = self.tokens.get(self.next + ahead)?;
        Some(Token { kind: token.kind, span: Span::new(token.span.start.max(self.read_to), token.span.end) })
    }

    pub fn kind(&self, ahead: usize) -> Option<Kind> {
        self.token(ahead).map(|token| token.kind)
    }

    pub fn peek(&self) -> Option<Lexeme<'a>> {
        self.lookahead(0)
    }

    pub fn lookahead(&self, ahead: usize) -> Option<Lexeme<'a>> {
        let token = self.token(ahead)?;
        let typed = token.text(self.text);
        let (text, length) = match token.kind {
            Kind::name => (lexer::plain_name(typed), typed.len()),
            Kind::quoted => (lexer::unquote(typed).into(), typed.len()),
            Kind::operator => {
                let (operator, length) = self.leading_operator(typed).unwrap_or((typed, typed.len()));
                (operator.into(), length)
            }
            _ => (typed.into(), typed.len()),
        };
        Some(Lexeme { kind: token.kind, span: Span::new(token.span.start, token.span.start + length), text })
    }

    /// The longest known operator that starts a run, and its length as typed. A declared one is taken literally.
    fn leading_operator(&self, run: &'a str) -> Option<(&'a str, usize)> {
        let ends = run.char_indices().take(self.longest_operator).map(|(start, sign)| start + sign.len_utf8());
        let known = |end: usize| match self.lexicon.infixes.contains_key(&run[..end]) {
            true => Some((&run[..end], end)),
            false => Some((lexer::built_in_sign(&run[..end])?, end)),
        };
        ends.filter_map(known).last()
    }

    /// Moves on to the end of `span`, which may lie inside a run of signs.
    pub fn pass(&mut self, span: Span) {
        self.read_to = span.end;
        while self.tokens.get(self.next).is_some_and(|token| token.span.end <= span.end) {
            self.next += 1;
        }
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(&Lexeme<'a>) -> bool) -> Option<Lexeme<'a>> {
        let lexeme = self.peek().filter(wanted)?;
        self.pass(lexeme.span);
        Some(lexeme)
    }

    pub fn take(&mut self, kind: Kind) -> Option<Span> {
        let span = self.token(0).filter(|token| token.kind == kind)?.span;
        self.pass(span);
        Some(span)
    }

    /// Takes this operator, or this word in any letter case. A word with a hyphen is several tokens.
    pub fn eat(&mut self, text: &str) -> bool {
        if let Some(start) = self
            .token(0)
            .map(|token| token.span.start)
            .filter(|_| text.contains('-') && text.starts_with(char::is_alphabetic))
        {
            let is_next = super::table::first_word(&self.text[start..]).eq_ignore_ascii_case(text);
            return is_next.then(|| self.pass(Span::new(start, start + text.len()))).is_some();
        }
        let wanted = |next: &Lexeme<'_>| next.kind != Kind::quoted && next.text.eq_ignore_ascii_case(text);
        self.take_if(wanted).is_some()
    }

    /// Where what has been read ends.
    pub fn position(&self) -> usize {
        self.read_to
    }

    /// How many tokens ahead one of the words follows an operand, before the next `;`.
    fn distance_to(&self, words: &[&str]) -> Option<usize> {
        let is_word = |token: &Token| words.iter().any(|word| token.text(self.text).eq_ignore_ascii_case(word));
        let follows_operand =
            |token: &Token| matches!(token.kind, Kind::name | Kind::number | Kind::close | Kind::exponent);
        let mut pairs = self.tokens[self.next..].windows(2).take_while(|pair| pair[1].kind != Kind::semicolon);
        pairs.position(|pair| follows_operand(&pair[0]) && is_word(&pair[1])).map(|place| place + 1)
    }

    /// Whether the word follows an operand somewhere ahead.
    pub fn has_word(&self, word: &str) -> bool {
        self.distance_to(&[word]).is_some()
    }

    /// Reads as if the command ended at the first of these words.
    pub fn before<T>(&mut self, words: &[&str], read: impl FnOnce(&mut Self) -> T) -> T {
        let hidden = self.distance_to(words).map(|ahead| self.tokens.split_off(self.next + ahead));
        let found = read(self);
        self.tokens.extend(hidden.into_iter().flatten());
        found
    }

    pub fn at_end(&self) -> bool {
        self.next == self.tokens.len()
    }

    pub fn at_line_start(&self) -> bool {
        self.token(0).is_some_and(|token| self.text[self.read_to..token.span.start].contains('\n'))
    }

    /// The whole run of signs that the next token belongs to.
    pub fn whole_run(&self) -> Option<Token> {
        self.tokens.get(self.next).copied().filter(|token| token.kind == Kind::operator)
    }

    /// All that is unread, as typed.
    pub fn rest(&self) -> Option<Word> {
        let span = self.token(0)?.span.to(self.tokens.last()?.span);
        Some(Word { text: self.text[span.start..span.end].to_owned(), span })
    }

    pub fn take_rest(&mut self) -> Option<Word> {
        self.rest().inspect(|rest| self.pass(rest.span))
    }

    /// Says that `wanted` should come next.
    pub fn expected(&self, wanted: &str) -> Error {
        let Some(token) = self.token(0) else {
            return Error::at(Span::new(self.read_to, self.read_to), format!("expected {wanted}, but nothing follows"));
        };
        let found = shown(token.text(self.text));
        match token.kind {
            Kind::unclosed => Error::at(token.span, "this quote is never closed")
                .with_hint("close it on the same line; inside single quotes, write `\\'` for a quote"),
            Kind::string => Error::at(token.span, format!("expected {wanted}, found text in double quotes"))
                .with_hint("double quotes are for file names; other names take single quotes"),
            Kind::stray if matches!(&*found, "[" | "]") => {
                Error::at(token.span, format!("expected {wanted}, found `{found}`"))
                    .with_hint("terms take round brackets; square ones in the help mark what may be left out")
            }
            _ => Error::at(token.span, format!("expected {wanted}, found `{found}`")),
        }
    }

    pub fn finish(&self) -> Result<(), Error> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the command")) }
    }

    /// A quoted name, or a word that may have hyphens like `left-identity`, and how many tokens it takes.
    fn peek_name(&self) -> Option<(Word, usize)> {
        let first = self.peek().filter(|first| matches!(first.kind, Kind::name | Kind::number | Kind::quoted))?;
        let (quoted, mut word, mut length) = (first.kind == Kind::quoted, first.into_word(), 1);
        while let (false, Some(hyphen), Some(part)) = (quoted, self.token(length), self.token(length + 1))
            && hyphen.text(self.text) == "-"
            && matches!(part.kind, Kind::name | Kind::number)
            && part.span.start == word.span.end + 1
        {
            word.text.extend(["-", &lexer::plain_name(part.text(self.text))]);
            word.span.end = part.span.end;
            length += 2;
        }
        Some((word, length))
    }

    pub fn name(&mut self, wanted: &str) -> Result<Word, Error> {
        let (word, _) = self.peek_name().ok_or_else(|| self.expected(wanted))?;
        self.pass(word.span);
        Ok(word)
    }

    /// A word of the language, in lower case.
    pub fn keyword(&mut self, wanted: &str) -> Result<Word, Error> {
        self.name(wanted).map(Word::into_lowercase)
    }

    /// The meaning of the word that comes next, which must be among the `choices`.
    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T, Error> {
        if let Some(&(_, meaning)) = choices.iter().find(|(word, _)| self.eat(word)) {
            return Ok(meaning);
        }
        let words = || choices.iter().map(|choice| choice.0);
        let error = self.expected(&words().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(" or "));
        Err(match self.peek().and_then(|found| crate::report::closest(&found.text, words())) {
            Some(word) => error.with_hint(format!("did you mean `{word}`?")),
            None => error,
        })
    }

    /// The `name:` before a formula, if there is one.
    pub fn label(&mut self) -> Option<Word> {
        let (word, length) = self.peek_name()?;
        let colon = self.lookahead(length).filter(|next| next.is(":"))?;
        self.pass(colon.span);
        Some(word)
    }

    pub fn number(&mut self) -> Result<Number, Error> {
        let span = self.take(Kind::number).ok_or_else(|| self.expected("a whole number"))?;
        match self.text[span.start..span.end].parse::<u32>() {
            Ok(value) => Ok(Number { value: value as usize, span }),
            Err(_) => Err(Error::at(span, "this number is too large").with_hint(format!("the most is {}", u32::MAX))),
        }
    }

    /// What `read` reads, unless the command ends here.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<Option<T>, Error> {
        if self.at_end() { Ok(None) } else { read(self).map(Some) }
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let mut items = vec![read(self)?];
        while self.take(Kind::comma).is_some() {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// One or more words up to the end of the command, with or without commas.
    pub fn words(&mut self, mut read: impl FnMut(&mut Self) -> Result<Word, Error>) -> Result<Vec<Word>, Error> {
        let mut words = vec![read(self)?];
        while !self.at_end() {
            self.take(Kind::comma);
            words.push(read(self)?);
        }
        Ok(words)
    }
}

/// Typed text made fit for a message: short, and with nothing that steers a terminal.
pub(super) fn shown(typed: &str) -> String {
    let mut shown = String::new();
    for (index, character) in typed.chars().enumerate() {
        match character {
            _ if index == 40 => return shown + "...",
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}
