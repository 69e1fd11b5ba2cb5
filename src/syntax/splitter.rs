//! Lines to commands, one line at a time, so that the prompt, a pipe and a file all read alike.

use std::collections::VecDeque;
use std::sync::Arc;

use super::formula::TRAILING_WORDS;
use super::lexer::{self, Kind, Token};
use super::table::{self, Layout};
use crate::report::{Lexicon, Span};

/// One command in its place. The spans of all that is parsed from it are offsets into `text`.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// The whole lines that hold the command. Commands on one line share it.
    pub text: Arc<str>,
    /// The command, without a final `;` or comment.
    pub range: Span,
    /// The number of the first line of `text`, from 1.
    pub line: usize,
}

impl Source {
    pub fn command(&self) -> &str {
        &self.text[self.range.start..self.range.end]
    }
}

#[derive(Default)]
pub(crate) struct Splitter {
    /// The lines from the one where the unfinished command starts.
    text: String,
    first_line: usize,
    lines_seen: usize,
    unfinished: Option<Unfinished>,
    ready: VecDeque<Source>,
}

struct Unfinished {
    range: Span,
    layout: Layout,
    brackets: usize,
    braces: usize,
    /// Whether `if` has occurred, so that `then` and `else` are no constants.
    has_if: bool,
    /// Whether the last token calls for more.
    dangling: bool,
}

impl Splitter {
    /// Adds a line, or several pasted at once.
    pub fn push_line(&mut self, line: &str) {
        for line in line.strip_suffix('\n').unwrap_or(line).split('\n') {
            line.strip_suffix('\r').unwrap_or(line).split('\r').for_each(|line| self.push_single_line(line));
        }
    }

    pub fn next_command(&mut self) -> Option<Source> {
        self.ready.pop_front()
    }

    /// Releases the unfinished command as it stands, at the end of the input.
    pub fn finish(&mut self) {
        if let Some(Unfinished { range, .. }) = self.unfinished.take() {
            self.ready.push_back(Source { text: self.text.as_str().into(), range, line: self.first_line });
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.unfinished.is_some()
    }

    fn push_single_line(&mut self, line: &str) {
        self.lines_seen += 1;
        if self.unfinished.as_ref().is_some_and(|command| command.is_cut_short_by(line)) {
            self.finish();
        }
        if self.is_waiting() {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.first_line = self.lines_seen;
        }
        let start = self.text.len();
        self.text.push_str(line);
        let ended = self.scan(start);
        if ended.is_empty() {
            return;
        }
        let text = Arc::<str>::from(self.text.as_str());
        let own_line = if start == 0 { text.clone() } else { line.into() };
        let shifted = |range: Span| Span::new(range.start - start, range.end - start);
        self.ready.extend(ended.into_iter().map(|range| match range.start < start {
            true => Source { text: text.clone(), range, line: self.first_line },
            false => Source { text: own_line.clone(), range: shifted(range), line: self.lines_seen },
        }));
        if let Some(command) = &mut self.unfinished {
            command.range = shifted(command.range);
            self.text.drain(..start);
            self.first_line = self.lines_seen;
        }
    }

    /// Reads the last line, which begins at `start`, and returns the commands that end on it.
    fn scan(&mut self, start: usize) -> Vec<Span> {
        let mut ended = Vec::new();
        for token in lexer::tokens(&self.text, Span::new(start, self.text.len())) {
            match token.kind {
                Kind::comment => {}
                Kind::semicolon if !self.unfinished.as_ref().is_some_and(Unfinished::is_bracketed) => {
                    ended.extend(self.unfinished.take().map(|command| command.range));
                }
                _ => self.unfinished.get_or_insert_with(|| Unfinished::new(token, &self.text)).add(token, &self.text),
            }
        }
        let complete = self.unfinished.take_if(|command| !command.dangling && !command.is_bracketed());
        ended.extend(complete.map(|command| command.range));
        ended
    }
}

impl Unfinished {
    fn new(first: Token, text: &str) -> Self {
        let layout = table::layout(table::first_word(&text[first.span.start..])).unwrap_or(Layout::Formula);
        // A lone `?` or the like is answered at once.
        let layout = if first.kind == Kind::operator { Layout::Line } else { layout };
        Self { range: first.span, layout, brackets: 0, braces: 0, has_if: false, dangling: false }
    }

    fn is_bracketed(&self) -> bool {
        self.brackets + self.braces > 0
    }

    fn awaits_branch(&self, word: &str) -> bool {
        self.has_if && matches!(word, "then" | "else")
    }

    fn add(&mut self, token: Token, text: &str) {
        self.range.end = token.span.end;
        let typed = token.text(text);
        self.has_if |= typed == "if";
        match (self.layout, token.kind) {
            (Layout::Line | Layout::List, _) | (Layout::Braces, Kind::open | Kind::close) => {}
            (_, Kind::open) => self.brackets += 1,
            (_, Kind::close) => self.brackets = self.brackets.saturating_sub(1),
            (_, Kind::open_brace) => self.braces += 1,
            (_, Kind::close_brace) => (self.brackets, self.braces) = (0, self.braces.saturating_sub(1)),
            // The quote took the closing brackets with it, and no later line can mend that.
            (_, Kind::unclosed) => self.brackets = 0,
            _ => {}
        }
        self.dangling = match (self.layout, token.kind) {
            (Layout::Line | Layout::Braces, _) => false,
            (_, Kind::comma) | (Layout::Formula, Kind::operator | Kind::open) => true,
            (Layout::Formula, Kind::name) => Lexicon::KEYWORDS.contains(&typed) || self.awaits_branch(typed),
            (Layout::Precedence, Kind::operator) => typed.ends_with(['>', '<', '~', '≻', '≺', '∼']),
            _ => false,
        };
    }

    /// Whether `line` is plainly a new command, so that one missing bracket does not swallow a script.
    fn is_cut_short_by(&self, line: &str) -> bool {
        let line = line.trim_start();
        let word = table::first_word(line);
        if table::layout(word).is_none() {
            return false;
        }
        let next = lexer::tokens(line, Span::new(word.len(), line.len())).next();
        match next.filter(|next| next.kind != Kind::comment) {
            None => !self.dangling && self.braces == 0,
            Some(next) if next.kind == Kind::name => {
                let next = next.text(line);
                Lexicon::connective(next).is_none()
                    && !TRAILING_WORDS.contains(&next)
                    && !matches!(next, "weights" | "then" | "else")
            }
            Some(next) if matches!(next.kind, Kind::number | Kind::quoted | Kind::string) => true,
            // After a finished operand, not even the word itself can go on with the term.
            Some(next) => !self.dangling && self.braces == 0 && next.span.start > word.len(),
        }
    }
}
