//! The answer to one command, and the steps that led to it.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::picture::Drawing;
use super::{Block, Error, Piece, Text, text};

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It did what was asked.
    Ok,
    /// The statement holds.
    Proved,
    /// The statement does not hold.
    Disproved,
    /// It found no answer; [`Outcome::reason`] says why.
    Unknown,
    /// It was refused; [`Outcome::error`] says why.
    Error,
    /// The statement holds for some ways of constructing a figure, and not for others.
    Partly,
}

impl Status {
    /// The word that stands for this status in JSON and after `expect`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Proved => "proved",
            Self::Disproved => "disproved",
            Self::Partly => "partly",
            Self::Unknown => "unknown",
            Self::Error => "error",
        }
    }
}

/// One step of a derivation. It displays as the text that the prompt shows.
///
/// ```
/// let outcomes = eqlab::Session::new().run("rule f(x) -> x\nnormalize f(f(a))");
/// assert_eq!(outcomes[1].steps().iter().filter(|step| step.kind() == "rewrite").count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Step {
    kind: &'static str,
    pub(crate) blocks: Vec<Block>,
}

impl Step {
    /// What sort of step this is, such as `rewrite`, `orient` or `overlap`.
    pub fn kind(&self) -> &str {
        self.kind
    }

    pub(crate) fn new(kind: &'static str, blocks: impl IntoIterator<Item = Block>) -> Self {
        Self { kind, blocks: blocks.into_iter().collect() }
    }
}

/// The answer to one command. It displays as the text that the prompt shows.
///
/// ```
/// let outcomes = eqlab::Session::new().run("rule f(x) -> x\nnormalize f(f(a))");
/// assert_eq!(outcomes[1].status(), eqlab::Status::Ok);
/// assert_eq!(outcomes[1].value(), Some("a"));
/// ```
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) command: &'static str,
    pub(crate) line: usize,
    /// The script that holds the command, if `load` ran it.
    pub(crate) file: Option<String>,
    pub(crate) seconds: f64,
    pub(crate) status: Status,
    pub(crate) reason: Option<String>,
    pub(crate) error: Option<Error>,
    pub(crate) body: Vec<Block>,
    pub(crate) result: Map<String, Value>,
    pub(crate) steps: Vec<Step>,
    /// What a page shows below the text.
    pub(crate) drawing: Option<Arc<Drawing>>,
    /// Whether a page shows the session's figure there, which is drawn only then.
    pub(crate) is_about_figure: bool,
}

impl Outcome {
    /// The command's name, in its usual spelling.
    pub fn command(&self) -> &str {
        self.command
    }

    /// How the command ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why the status is [`Status::Unknown`].
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// Why the status is [`Status::Error`].
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The result, where it is one term or word.
    pub fn value(&self) -> Option<&str> {
        self.result.get("value").and_then(Value::as_str)
    }

    /// The derivation, as far as `set trace` asks for it.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn ok() -> Self {
        Self {
            command: "",
            line: 0,
            file: None,
            seconds: 0.0,
            status: Status::Ok,
            reason: None,
            error: None,
            body: Vec::new(),
            result: Map::new(),
            steps: Vec::new(),
            drawing: None,
            is_about_figure: false,
        }
    }

    /// An outcome that opens with a highlighted `word`, such as `Proved`.
    pub(crate) fn verdict(status: Status, word: &'static str, rest: impl Into<Text>) -> Self {
        Self { status, ..Self::ok() }.say(text![Piece::Verdict(status, word), rest])
    }

    pub(crate) fn unknown(reason: impl Into<Text>) -> Self {
        let reason = reason.into();
        let plain = Some(reason.to_string());
        Self { reason: plain, ..Self::verdict(Status::Unknown, "Unknown", text![": ", reason, "."]) }
    }

    /// An outcome that has no answer until the user chooses.
    pub(crate) fn question(reason: impl Into<Text>) -> Self {
        Self { status: Status::Unknown, reason: Some(reason.into().to_string()), ..Self::ok() }
    }

    pub(crate) fn refused(error: Error) -> Self {
        Self { status: Status::Error, error: Some(error), ..Self::ok() }
    }

    pub(crate) fn say(self, paragraph: impl Into<Text>) -> Self {
        self.show([Block::say(paragraph)])
    }

    pub(crate) fn show(mut self, blocks: impl IntoIterator<Item = Block>) -> Self {
        self.body.extend(blocks);
        self
    }

    /// Puts `blocks` before what the outcome says so far.
    pub(crate) fn after(mut self, blocks: impl IntoIterator<Item = Block>) -> Self {
        self.body.splice(0..0, blocks);
        self
    }

    /// Adds a key to the JSON result.
    pub(crate) fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.result.insert(key.to_owned(), value.into());
        self
    }
}
