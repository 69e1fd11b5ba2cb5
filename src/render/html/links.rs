//! Where each name arose, so that its later uses can link there.

use rustc_hash::FxHashMap;

use crate::render::svg::escaped;

/// How much of a statement its links show when they are pointed at.
const LONGEST_TOOLTIP: usize = 200;
/// After these words, a name is new.
const INTRODUCTIONS: [&str; 5] = ["kept as ", "Lemma ", "System ", "is now ", "the system "];

/// Anchors are numbered, so that no name of the user's becomes part of an address.
#[derive(Default)]
pub(super) struct Links {
    /// The anchor and the statement that each name now stands for.
    known: FxHashMap<String, (usize, String)>,
    anchors: usize,
}

impl Links {
    pub fn forget(&mut self) {
        self.known.clear();
    }

    /// A name at the head of its statement. It arises here unless it has stood for just that before.
    pub fn stated(&mut self, name: &str, statement: String) -> String {
        // Each refutation numbers its clauses afresh.
        let is_local = name.bytes().all(|byte| byte.is_ascii_digit());
        match self.known.get_mut(name) {
            Some((_, known)) if !is_local && (known.is_empty() || *known == statement) => {
                *known = statement;
                self.cited(name)
            }
            _ => self.anchor(name, statement),
        }
    }

    /// A name in a sentence, after these words.
    pub fn mentioned(&mut self, name: &str, before: &str) -> String {
        match INTRODUCTIONS.iter().any(|words| before.ends_with(words)) {
            true => self.anchor(name, String::new()),
            false => self.cited(name),
        }
    }

    pub fn cited(&self, name: &str) -> String {
        match (self.known.get(name), escaped(name)) {
            (None, name) => format!(r#"<span class="label">{name}</span>"#),
            (Some((anchor, statement)), name) => {
                let start = &statement[..statement.floor_char_boundary(LONGEST_TOOLTIP)];
                let (tooltip, rest) = (escaped(start), if start.len() < statement.len() { " ..." } else { "" });
                format!(r##"<a class="label" href="#n{anchor}" title="{tooltip}{rest}">{name}</a>"##)
            }
        }
    }

    fn anchor(&mut self, name: &str, statement: String) -> String {
        self.anchors += 1;
        self.known.insert(name.to_owned(), (self.anchors, statement));
        format!(r#"<span class="label" id="n{}">{}</span>"#, self.anchors, escaped(name))
    }
}
