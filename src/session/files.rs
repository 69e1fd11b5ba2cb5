//! `load` and `save`, and the files named on the command line.

use std::mem;
use std::path::Path;
use std::time::Instant;

use super::dispatch::guarded;
use super::{Answer, Ending, Grade, Observer, Origin, Script, Session, disk, equational, polynomial};
use crate::report::{Error, Outcome, text};
use crate::run::Stop;
use crate::syntax::Number;

/// The version of the scripts that `save` writes.
const FORMAT: usize = 1;
const DEEPEST_LOAD: usize = 32;
/// `load` would not take a file with one of these extensions for a script.
const PROBLEM_EXTENSIONS: [&str; 7] = ["trs", "ari", "p", "ax", "tptp", "smt2", "ms"];

impl Session {
    /// Loads a problem, or replays a script. Unlike `load`, it keeps what a script did before an error.
    pub(crate) fn open(&mut self, path: &Path, keep_going: bool, observer: &mut dyn Observer) -> Ending {
        let started = Instant::now();
        let mut replayed = None;
        let answer = guarded(|| {
            let text = disk::read(path)?;
            self.load_problem(path, &text, &format!("load {}", path.display()), observer).unwrap_or_else(|| {
                replayed = Some(self.replay_file(path, &text, keep_going, observer)?);
                Ok(Outcome::ok())
            })
        });
        replayed.unwrap_or_else(|| self.conclude_on_file("load", path, answer, started, observer))
    }

    /// `export`, for a path that no command spells.
    pub(crate) fn export_to(&mut self, path: &Path, observer: &mut dyn Observer) -> Ending {
        let started = Instant::now();
        let answer = guarded(|| Ok(self.export(path)?));
        self.conclude_on_file("export", path, answer, started, observer)
    }

    /// `certificate`, for a path that no command spells. That the run proved nothing is no mistake in the call.
    pub(crate) fn certify_to(&mut self, path: &Path, observer: &mut dyn Observer) -> Ending {
        let started = Instant::now();
        let answer = guarded(|| {
            // Scripts read the exit status 0 here as `proved`, so a model will not do.
            if self.theory.polynomials.proof.is_none()
                && self.theory.certificate().is_some_and(|own| own.model.is_some())
            {
                let error = Error::new("there is no proof to write: the last result is a finite model");
                return Err(error.with_hint("the command `certificate FILE` writes that").into_failed_check().into());
            }
            self.certificate().map_err(Error::into_failed_check)?;
            Ok(self.write_certificate(path)?)
        });
        self.conclude_on_file("certificate", path, answer, started, observer)
    }

    /// `verify`, for a path that no command spells, or for the `text` that came from there.
    pub(crate) fn verify_file(&mut self, path: &Path, text: Option<String>, observer: &mut dyn Observer) -> Ending {
        let started = Instant::now();
        let answer = guarded(|| {
            let text = text.map_or_else(|| disk::read(path), Ok)?;
            self.verify(&path.display().to_string(), &text, observer)
        });
        self.conclude_on_file("verify", path, answer, started, observer)
    }

    fn conclude_on_file(
        &mut self,
        command: &'static str,
        path: &Path,
        answer: Answer,
        started: Instant,
        observer: &mut dyn Observer,
    ) -> Ending {
        self.transcript.command(command, &format!("{command} {}", path.display()));
        let file = Some(path.display().to_string());
        let outcome = Outcome { command, line: 1, file, ..answer.unwrap_or_else(Outcome::from) };
        self.conclude(outcome, started, observer).grade.into()
    }

    pub(super) fn load(&mut self, path: &Path, typed: &str, observer: &mut dyn Observer) -> Answer {
        let text = disk::read(path)?;
        self.load_problem(path, &text, typed, observer)
            .unwrap_or_else(|| self.load_script(path, &text, typed, observer))
    }

    fn load_problem(&mut self, path: &Path, text: &str, typed: &str, observer: &mut dyn Observer) -> Option<Answer> {
        let answer = self.attempt(typed, observer, |context| match extension(path).as_str() {
            "ms" => Some(polynomial::load_msolve(text, context)),
            other => equational::load_problem(path, other, text, context),
        })?;
        let file = path.display().to_string();
        Some(answer.map_err(|failure| failure.map_error(|error| error.located(text, 1, Some(&file)))))
    }

    /// The script has a history of its own, so that it cannot undo what came before it.
    fn load_script(&mut self, path: &Path, text: &str, typed: &str, observer: &mut dyn Observer) -> Answer {
        let (theory, settings, history) = (self.theory.clone(), self.settings.clone(), mem::take(&mut self.history));
        let ending = self.replay_file(path, text, false, observer);
        let changed = mem::replace(&mut self.history, history).has_past();
        let (grade, file) = (ending?.grade, path.display().to_string());
        if matches!(grade, Grade::Failed | Grade::Refused) {
            (self.theory, self.settings) = (theory, settings);
            let error = Error::new(format!("{file} did not run to its end, so nothing of it was kept"));
            return Err(if grade == Grade::Failed { error.into_failed_check() } else { error }.into());
        }
        if changed {
            self.history.record(typed, theory);
        }
        Ok(match grade {
            Grade::Interrupted => Outcome::unknown(text![Stop::Interrupt.to_string(), " before the end of ", file]),
            Grade::Unknown => Outcome::unknown(text![file, " was loaded, but a command in it found no answer"]),
            _ => Outcome::ok().say(format!("Loaded {file}.")).with("script", file),
        })
    }

    fn replay_file(
        &mut self,
        path: &Path,
        text: &str,
        keep_going: bool,
        observer: &mut dyn Observer,
    ) -> Result<Ending, Error> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.reading.contains(&identity) {
            let error = Error::new(format!("{} is already being loaded", path.display()));
            return Err(error.with_hint("a script cannot load itself, directly or through others"));
        }
        if self.reading.len() >= DEEPEST_LOAD {
            return Err(Error::new(format!("scripts load each other more than {DEEPEST_LOAD} deep")));
        }
        self.reading.push(identity);
        let ending = Script::new(Origin::script(path), keep_going).replay(text, self, observer);
        self.reading.pop();
        Ok(ending)
    }

    /// The script that restores this session.
    pub(crate) fn saved(&self) -> String {
        let header = ["# An eqlab session; `load` restores it.".to_owned(), format!("format {FORMAT}")];
        let lines = header.into_iter().chain(self.settings.saved_lines()).chain(equational::saved_lines(&self.theory));
        let lines = lines.chain(self.theory.polynomials.saved_lines());
        lines.map(|line| line + "\n").collect()
    }

    pub(crate) fn save(&self, path: &Path) -> Result<Outcome, Error> {
        let extension = extension(path);
        if PROBLEM_EXTENSIONS.contains(&extension.as_str()) {
            let error = Error::new(format!("`save` writes a script, which would not load from a .{extension} file"));
            return Err(error.with_hint("end the name in .eql, or use `export` to write that format"));
        }
        disk::write(path, &self.saved())?;
        Ok(written("Saved the session to", path))
    }
}

pub(super) fn check_format(version: Number) -> Result<Outcome, Error> {
    match version.value {
        1..=FORMAT => Ok(Outcome::ok()),
        0 => Err(Error::at(version.span, "there is no format 0").with_hint(format!("write `format {FORMAT}`"))),
        newer => {
            let message =
                format!("this session was saved in format {newer}, and this eqlab reads up to format {FORMAT}");
            Err(Error::at(version.span, message).with_hint("load it with a newer eqlab"))
        }
    }
}

pub(super) fn written(deed: &str, path: &Path) -> Outcome {
    Outcome::ok().say(format!("{deed} {}.", path.display())).with("file", path.display().to_string())
}

pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
