//! Help while a line is typed: Tab completion and highlighting.

use std::borrow::Cow;
use std::fs;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use crate::render::{Ink, paint};
use crate::session::{Origin, Settings, Theory, help_topics, tutorial_words};
use crate::syntax::{ALIASES, COMMANDS, TokenClass, highlight};

/// Longer input is left plain, since it is highlighted anew at every key.
const LONGEST_HIGHLIGHTED: usize = 2000;

pub(super) struct Typing {
    theory: Theory,
    /// Whether the line goes on with an earlier one, and so does not begin with a command.
    continuing: bool,
}

impl Typing {
    pub fn new(theory: Theory, continuing: bool) -> Self {
        Self { theory, continuing }
    }

    /// The start of the word that `line` ends with, and what it may become.
    fn completions(&self, line: &str) -> (usize, Vec<Pair>) {
        let first = line.split_whitespace().next().unwrap_or_default();
        let rest = &line.trim_start()[first.len()..];
        let first = first.to_lowercase();
        let command = ALIASES.iter().find(|(alias, _)| *alias == first).map_or(first.as_str(), |(_, name)| name);
        if rest.is_empty() && !self.continuing {
            let commands = COMMANDS.iter().filter(|name| name.starts_with(&first));
            return (line.len() - line.trim_start().len(), pairs(commands.map(|name| format!("{name} "))));
        }
        if matches!(command, "load" | "save" | "export" | "certificate" | "verify") && !self.continuing {
            let name = rest.trim_start();
            return (line.len() - name.len(), files(name));
        }
        let in_word = |character: char| character.is_alphanumeric() || "_'".contains(character);
        let start = line.trim_end_matches(|last| in_word(last) || (last == '-' && command == "help")).len();
        let word = &line[start..];
        // A tab that indents a pasted line must not insert anything.
        if self.continuing && word.is_empty() {
            return (start, Vec::new());
        }
        let before: Vec<&str> = line[..start].split_whitespace().skip(1).collect();
        let keywords = keywords(command, &before).into_iter().map(|keyword| format!("{keyword} "));
        let takes_names = !matches!((command, before.len()), ("help" | "set", _) | ("order", 0));
        let names = if takes_names { self.theory.names() } else { Vec::new() };
        (start, pairs(keywords.chain(names).filter(|candidate| candidate.starts_with(word))))
    }
}

/// The words of the language that may follow `command` and the words `before`.
fn keywords(command: &str, before: &[&str]) -> Vec<&'static str> {
    let words: &[&str] = match (command, before) {
        ("help", []) => return help_topics().collect(),
        ("tutorial", []) => return tutorial_words().collect(),
        ("set", []) => return Settings::names().collect(),
        ("set", [name]) => Settings::words(name),
        ("show", []) => &[
            "equations",
            "rules",
            "axioms",
            "order",
            "symbols",
            "theorems",
            "systems",
            "figure",
            "coordinates",
            "settings",
        ],
        ("expect", []) => &["ok", "proved", "disproved", "partly", "unknown", "error"],
        ("expect", [_]) => &["rules", "equations", "unifiers"],
        ("order", []) => &["auto", "ask", "lpo", "rpo", "kbo", "poly"],
        ("order", ["kbo", ..]) => &["weights"],
        ("ac", [_, ..]) => &["identity", "idempotent"],
        ("status", [_]) => &["left", "right", "multiset"],
        ("infix", [_]) => &["left", "right"],
        ("orient", [_]) => &["reverse"],
        ("introduce", [_]) => &["for"],
        ("ring", [.., last]) if last.ends_with(']') => &["lex", "grlex", "grevlex"],
        ("convert", [.., "to"]) => &["lex", "grlex", "grevlex"],
        ("groebner", [.., "by"]) => &["buchberger", "f4"],
        ("resultant", [.., "by"]) => {
            &["sylvester", "bezout", "subresultant", "modular", "dixon", "macaulay", "gcp", "sparse"]
        }
        ("u-resultant", [.., "by"]) => &["macaulay", "sasaki"],
        ("solve", [.., "by"]) => &["groebner", "sasaki", "u-resultant", "triangular"],
        ("solve", [_, ..]) => &["for", "real", "digits", "by"],
        ("charset", [.., "by"]) => &["breadth-first", "depth-first"],
        ("decompose", [.., "by"]) => &["wu", "irreducible", "lazard", "chains"],
        ("member", [.., "in"]) => &["radical"],
        ("normalize", [_, ..]) => &["innermost", "outermost"],
        ("prove", [.., "by"]) => &[
            "rewriting",
            "completion",
            "induction",
            "consistency",
            "refutation",
            "boolean-ring",
            "wu",
            "groebner",
            "chains",
        ],
        _ => &[],
    };
    words.to_vec()
}

fn pairs(candidates: impl Iterator<Item = String>) -> Vec<Pair> {
    let mut candidates: Vec<String> = candidates.collect();
    candidates.sort();
    candidates.dedup();
    candidates.into_iter().map(|replacement| Pair { display: replacement.trim_end().to_owned(), replacement }).collect()
}

fn files(typed: &str) -> Vec<Pair> {
    let (quote, path) = typed.strip_prefix('"').map_or(("", typed), |path| ("\"", path));
    let (folder, stem) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let entries = fs::read_dir(Origin::default().resolve(folder).join(".")).into_iter().flatten().flatten();
    let mut found: Vec<Pair> = entries
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let wanted = name.starts_with(stem) && !(stem.is_empty() && name.starts_with('.'));
            let (display, closing) = if entry.path().is_dir() { (name + "/", "") } else { (name, quote) };
            wanted.then(|| Pair { replacement: format!("{quote}{folder}{display}{closing}"), display })
        })
        .collect();
    found.sort_by(|first, second| first.display.cmp(&second.display));
    found
}

pub(super) fn highlighted(line: &str) -> String {
    let (mut painted, mut done) = (String::new(), 0);
    for (span, class) in highlight(line) {
        let ink = match class {
            TokenClass::Command | TokenClass::Keyword => Ink::Code,
            TokenClass::Variable => Ink::Label,
            TokenClass::Comment => Ink::Faint,
            _ => continue,
        };
        painted.extend([&line[done..span.start], &paint(&line[span.start..span.end], ink)]);
        done = span.end;
    }
    painted + &line[done..]
}

impl Completer for Typing {
    type Candidate = Pair;

    fn complete(&self, input: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let line_start = input[..cursor].rfind('\n').map_or(0, |newline| newline + 1);
        let (start, candidates) = self.completions(&input[line_start..cursor]);
        Ok((line_start + start, candidates))
    }
}

impl Highlighter for Typing {
    fn highlight<'l>(&self, input: &'l str, _: usize) -> Cow<'l, str> {
        match input.len() <= LONGEST_HIGHLIGHTED {
            true => input.split('\n').map(highlighted).collect::<Vec<_>>().join("\n").into(),
            false => input.into(),
        }
    }

    fn highlight_char(&self, input: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && input.len() <= LONGEST_HIGHLIGHTED
    }
}

impl Hinter for Typing {
    type Hint = String;
}

impl Validator for Typing {}

impl Helper for Typing {}
