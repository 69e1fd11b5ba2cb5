//! An outcome as one line of JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value};

use super::Page;
use crate::report::Outcome;

#[derive(Serialize)]
struct Line<'a> {
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    command: &'a str,
    status: &'a str,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(flatten)]
    refusal: Option<Refusal<'a>>,
    result: &'a Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<TracedStep<'a>>>,
}

#[derive(Serialize)]
struct Refusal<'a> {
    message: &'a str,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'a str>,
}

#[derive(Serialize)]
struct TracedStep<'a> {
    kind: &'a str,
    text: String,
}

impl Outcome {
    /// The line that `eqlab --json` prints for this command.
    pub fn to_json(&self) -> String {
        let mut line = Vec::new();
        self.write_json(false, &mut line).expect("maps with string keys always serialise");
        String::from_utf8(line).expect("JSON is UTF-8")
    }

    pub(crate) fn write_json(&self, with_steps: bool, out: &mut dyn Write) -> io::Result<()> {
        let place = self.error().and_then(|error| error.place());
        let unwrapped = Page { width: usize::MAX, colour: false };
        let steps = self
            .steps
            .iter()
            .map(|step| TracedStep { kind: step.kind(), text: unwrapped.blocks(&step.blocks).trim().to_owned() });
        let line = Line {
            line: place.map_or(self.line, |place| place.line),
            file: place.and_then(|place| place.file.as_deref()).or(self.file.as_deref()),
            command: self.command,
            status: self.status.as_str(),
            seconds: (self.seconds * 1e6).round() / 1e6,
            reason: self.reason(),
            refusal: self.error().map(|error| Refusal {
                message: error.message(),
                column: error.column().unwrap_or(1),
                hint: error.hint(),
            }),
            result: &self.result,
            steps: with_steps.then(|| steps.collect()),
        };
        Ok(serde_json::to_writer(out, &line)?)
    }
}
