//! Where the steps of a derivation go.

use crate::report::{Block, Step, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TraceLevel {
    Off,
    Steps,
    All,
}

impl TraceLevel {
    pub const NAMES: [&str; 3] = ["off", "steps", "all"];

    pub fn named(name: &str) -> Option<Self> {
        let position = Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name))?;
        Some([Self::Off, Self::Steps, Self::All][position])
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// Passes steps to a sink until the derivation is too long to read; the caller then says what was folded.
pub(crate) struct Trace<'a> {
    level: TraceLevel,
    room: usize,
    sink: &'a mut dyn FnMut(Step),
}

impl<'a> Trace<'a> {
    pub fn new(level: TraceLevel, sink: &'a mut dyn FnMut(Step)) -> Self {
        let room = match level {
            TraceLevel::Off => 0,
            TraceLevel::Steps => 60,
            TraceLevel::All => 5000,
        };
        Self { level, room, sink }
    }

    pub fn level(&self) -> TraceLevel {
        self.level
    }

    /// How many more steps will be shown.
    pub fn room(&self) -> usize {
        self.room
    }

    /// Shows a step if there is room; otherwise `build` does not run.
    pub fn step(&mut self, build: impl FnOnce() -> Step) {
        if self.room > 0 {
            self.room -= 1;
            (self.sink)(build());
        }
    }

    /// Shows a heading or a closing remark, which is never folded.
    pub fn remark(&mut self, build: impl FnOnce() -> Step) {
        if self.level > TraceLevel::Off {
            (self.sink)(build());
        }
    }

    /// A [`step`](Self::step) that is one paragraph.
    pub fn say(&mut self, kind: &'static str, words: impl Into<Text>) {
        self.step(|| Step::new(kind, [Block::say(words)]));
    }

    /// A [`remark`](Self::remark) that is one paragraph.
    pub fn note(&mut self, kind: &'static str, words: impl Into<Text>) {
        self.remark(|| Step::new(kind, [Block::say(words)]));
    }
}
