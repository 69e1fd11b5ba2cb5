//! What `set` changes. Settings are not part of the theory, so `undo` and `reset` leave them alone.

use std::num::NonZero;
use std::sync::LazyLock;
use std::thread::available_parallelism;
use std::time::Duration;

use serde_json::Value;

use crate::report::{Block, Error, Outcome};
use crate::run::{TraceLevel, machine_megabytes};

static HALF_THE_MEMORY: LazyLock<u64> = LazyLock::new(|| machine_megabytes() / 2);
static CORES: LazyLock<usize> = LazyLock::new(|| available_parallelism().map_or(1, NonZero::get));

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub trace: TraceLevel,
    /// For each command.
    pub timeout: Option<Duration>,
    pub seed: u64,
    pub certify: bool,
    // These two are `None` until they are set, since their defaults belong to the machine.
    megabytes: Option<u64>,
    threads: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        let timeout = Some(Duration::from_secs(60));
        Self { trace: TraceLevel::Steps, timeout, seed: 1, certify: false, megabytes: None, threads: None }
    }
}

/// Each setting's name, its meaning, and the values it takes.
const TABLE: [(&str, &str, &str); 6] = [
    ("trace", "how much of a derivation is shown", "off, steps or all"),
    ("timeout", "seconds for each command; 0 is none", "a number of seconds, such as 10 or 0.5, or 0 for no limit"),
    ("memory", "megabytes; 0 is no limit", "a whole number of megabytes, such as 2000, or 0 for no limit"),
    ("threads", "the most threads a command may use", "a whole number from 1"),
    ("seed", "where random choices start", "a whole number, such as 42"),
    ("certify", "never rest a result on random choices", "on or off"),
];

impl Settings {
    pub fn names() -> impl Iterator<Item = &'static str> {
        TABLE.into_iter().map(|(name, ..)| name)
    }

    /// The words that a setting takes, if it does not take numbers.
    pub fn words(name: &str) -> &'static [&'static str] {
        match name {
            "trace" => &TraceLevel::NAMES,
            "certify" => &["on", "off"],
            _ => &[],
        }
    }

    /// The memory limit, if there is one.
    pub fn megabytes(&self) -> Option<u64> {
        Some(self.megabytes.unwrap_or_else(|| *HALF_THE_MEMORY)).filter(|&megabytes| megabytes > 0)
    }

    pub fn threads(&self) -> usize {
        self.threads.unwrap_or_else(|| *CORES)
    }

    /// The setting that `word` names.
    pub fn named(word: &str) -> Result<&'static str, Error> {
        Self::names().find(|name| name.eq_ignore_ascii_case(word)).ok_or_else(|| {
            let all = format!("the settings are {}", Self::names().collect::<Vec<_>>().join(", "));
            Error::new(format!("there is no setting `{word}`")).suggesting(word, Self::names(), all)
        })
    }

    /// Changes the setting `name`, which is one of [`Self::names`].
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.assign(name, &value.to_ascii_lowercase()).ok_or_else(|| {
            let values = TABLE.iter().find(|row| row.0 == name).map_or("", |row| row.2);
            let message = match value {
                "" => format!("`{name}` needs a value"),
                _ => format!("`{name}` cannot be `{value}`"),
            };
            Error::new(message).suggesting(value, Self::words(name).iter().copied(), format!("give {values}"))
        })
    }

    fn assign(&mut self, name: &str, value: &str) -> Option<()> {
        match (name, value) {
            ("trace", "on") => self.trace = TraceLevel::Steps,
            ("trace", _) => self.trace = TraceLevel::named(value)?,
            ("timeout", "none" | "off") => self.timeout = None,
            ("timeout", _) => {
                let seconds: f64 = value.strip_suffix('s').unwrap_or(value).trim().parse().ok()?;
                let limit = Duration::try_from_secs_f64(seconds).ok()?;
                self.timeout = (seconds > 0.0).then_some(limit);
            }
            ("memory", _) => self.megabytes = Some(value.strip_suffix("mb").unwrap_or(value).trim().parse().ok()?),
            ("threads", _) => self.threads = Some(value.parse::<NonZero<usize>>().ok()?.get()),
            ("seed", _) => self.seed = value.parse().ok()?,
            ("certify", "on" | "off") => self.certify = value == "on",
            _ => return None,
        }
        Some(())
    }

    pub fn value(&self, name: &str) -> Value {
        match name {
            "trace" => self.trace.name().into(),
            "timeout" => match self.timeout.unwrap_or_default() {
                whole if whole.subsec_nanos() == 0 => whole.as_secs().into(),
                limit => limit.as_secs_f64().into(),
            },
            "memory" => self.megabytes().unwrap_or(0).into(),
            "threads" => self.threads().into(),
            "seed" => self.seed.into(),
            _ => if self.certify { "on" } else { "off" }.into(),
        }
    }

    /// The value as it is typed after `set`.
    pub fn typed(&self, name: &str) -> String {
        match self.value(name) {
            Value::String(word) => word,
            number if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
            number => number.to_string(),
        }
    }

    /// The commands that turn the defaults into these settings.
    pub fn saved_lines(&self) -> impl Iterator<Item = String> {
        let changed = Self::names().filter(|name| self.value(name) != Self::default().value(name));
        changed.map(|name| format!("set {name} {}", self.typed(name)))
    }

    pub fn show(&self) -> Outcome {
        TABLE.iter().fold(Outcome::ok(), |outcome, &(name, meaning, _)| {
            let row = Block::Verbatim(format!("  {name:<8} {:<8} {meaning}", self.typed(name)));
            outcome.show([row]).with(name, self.value(name))
        })
    }
}
