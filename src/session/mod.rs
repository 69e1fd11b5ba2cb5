//! The state of a session, and a handler for each command.

mod certificates;
mod context;
mod disk;
mod dispatch;
mod equational;
mod expect;
mod export;
mod files;
mod formats;
mod help;
mod history;
mod outline;
mod polynomial;
mod script;
mod settings;
mod terms;
mod transcript;
mod tutorial;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use context::{Answer, Context, Failure};
pub(crate) use equational::Theory;
use expect::LastResult;
pub(crate) use help::help_topics;
use history::History;
pub(crate) use script::{Ending, Grade, Origin, Script};
pub(crate) use settings::Settings;
#[cfg(test)]
pub(crate) use terms::Reader;
use transcript::Transcript;
use tutorial::Tutor;
pub(crate) use tutorial::tutorial_words;

use crate::report::{Outcome, Step};
use crate::run::Progress;

/// Axioms, rules and settings, and the commands that work on them.
///
/// ```
/// let mut session = eqlab::Session::new();
/// session.run("axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e");
/// let outcomes = session.run("prove x * e = x");
/// assert_eq!(outcomes[0].status(), eqlab::Status::Proved);
/// ```
#[derive(Clone, Default)]
pub struct Session {
    theory: Theory,
    settings: Settings,
    history: History,
    transcript: Transcript,
    last: Option<LastResult>,
    /// The scripts that are being read, the outermost first.
    reading: Vec<PathBuf>,
    interrupt: Arc<AtomicBool>,
    progress: Option<Progress>,
    tutor: Option<Tutor>,
    /// Whether commands may not write files.
    is_read_only: bool,
    /// Its time and memory are the most that `set` can give.
    ceiling: Option<Settings>,
}

/// Is told what a session does, as it happens.
pub(crate) trait Observer {
    /// If not, no step is even built.
    fn wants_steps(&self) -> bool;
    /// A comment line of a script that is echoed, or an empty one.
    fn comment(&mut self, _line: &str) {}
    /// A command of a script that is echoed, before it runs.
    fn command(&mut self, _text: &str) {}
    fn step(&mut self, step: Step);
    /// The outcome comes without steps; the observer may attach those it has gathered.
    fn outcome(&mut self, outcome: &mut Outcome);
}

impl Session {
    /// A session with no axioms and the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs the commands of `script`, going on past errors, and returns an outcome for each.
    ///
    /// The commands of a script that `load` runs have outcomes too, before that of `load` itself.
    /// Only `quit` ends the script early. File names are relative to the working directory.
    pub fn run(&mut self, script: &str) -> Vec<Outcome> {
        let mut collector = Collector::default();
        Script::new(Origin::default(), true).replay(script, self, &mut collector);
        collector.outcomes
    }

    /// A session whose commands stop when `interrupt` is raised, and report on long work.
    pub(crate) fn supervised(settings: Settings, interrupt: Arc<AtomicBool>, progress: Progress) -> Self {
        Self { settings, interrupt, progress: Some(progress), ..Self::default() }
    }

    pub(crate) fn forbid_writing(&mut self) {
        self.is_read_only = true;
    }

    /// A copy for someone else's script, which can neither write files nor raise its limits.
    pub(crate) fn confined(&self) -> Self {
        Self { is_read_only: true, ceiling: Some(self.settings.clone()), progress: None, ..self.clone() }
    }

    /// A session that writes no file and gives each command a moment, whatever its script sets.
    #[cfg(fuzzing)]
    pub fn for_fuzzing() -> Self {
        let mut session = Self::new();
        session.run("set timeout 0.005\nset threads 1");
        session.confined()
    }

    pub(crate) fn theory(&self) -> &Theory {
        &self.theory
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::SeqCst)
    }

    pub(crate) fn clear_interrupt(&self) {
        self.interrupt.store(false, Ordering::SeqCst);
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Session").field("settings", &self.settings).finish_non_exhaustive()
    }
}

#[derive(Default)]
struct Collector {
    steps: Vec<Step>,
    outcomes: Vec<Outcome>,
}

impl Observer for Collector {
    fn wants_steps(&self) -> bool {
        true
    }

    fn step(&mut self, step: Step) {
        self.steps.push(step);
    }

    fn outcome(&mut self, outcome: &mut Outcome) {
        self.outcomes.push(Outcome { steps: std::mem::take(&mut self.steps), ..outcome.clone() });
    }
}
