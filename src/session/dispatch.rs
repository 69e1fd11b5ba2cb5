//! Takes one command to its handler, and keeps what the handler did only if it succeeds.

use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::expect::LastResult;
use super::files::check_format;
use super::help::help;
use super::{Answer, Context, Grade, Observer, Origin, Session, Settings, disk, equational, polynomial};
use crate::report::{Error, Outcome, Status, code, text};
use crate::run::{Budget, Limits, Trace, TraceLevel, deep};
use crate::syntax::{Command, Number, Source, Word, command_name, parse};

/// What a script needs to know of a command that has run.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub grade: Grade,
    /// Whether it asks the user to `choose`.
    pub question: bool,
}

impl Session {
    pub(super) fn parse(&self, source: &Source) -> Result<Command, Error> {
        parse(source, &self.theory.signature.lexicon)
    }

    pub(super) fn execute(&mut self, source: &Source, origin: &Origin, observer: &mut dyn Observer) -> Summary {
        let started = Instant::now();
        let typed = source.command();
        let answer = guarded(|| self.dispatch(&self.admitted(source)?, typed, origin, observer)).map_err(|failure| {
            failure
                .map_error(|error| error.or_at(source.range).located(&source.text, source.line, origin.file.as_deref()))
        });
        let outcome = Outcome {
            command: command_name(source).unwrap_or_default(),
            line: source.line,
            file: origin.file.clone(),
            ..answer.unwrap_or_else(Outcome::from)
        };
        let outcome = self.coach(outcome);
        self.conclude(outcome, started, observer)
    }

    /// The command, if it is one that this session may run.
    fn admitted(&self, source: &Source) -> Result<Command, Error> {
        match command_name(source) {
            Some(name @ ("save" | "export" | "certificate" | "draw")) if self.is_read_only => {
                Err(Error::new(format!("`{name}` writes a file, and this session is read-only"))
                    .with_hint("run the script by itself, without --read-only"))
            }
            _ => self.parse(source),
        }
    }

    /// Shows an outcome, and remembers it for `expect`.
    pub(super) fn conclude(&mut self, mut outcome: Outcome, started: Instant, observer: &mut dyn Observer) -> Summary {
        outcome.seconds = started.elapsed().as_secs_f64();
        observer.outcome(&mut outcome);
        self.transcript.reply(&mut outcome, &self.theory.polynomials, self.settings.seed);
        let grade = match outcome.status {
            _ if self.is_interrupted() => Grade::Interrupted,
            Status::Error if outcome.error().is_some_and(Error::is_failed_check) => Grade::Failed,
            Status::Error => Grade::Refused,
            Status::Unknown => Grade::Unknown,
            _ => Grade::Answered,
        };
        let question = outcome.result.contains_key("choices");
        // After a script has been loaded, the last result is that of its last command.
        let ran_script = outcome.command == "load" && outcome.result.contains_key("script");
        if outcome.command != "expect" && !ran_script {
            self.last = Some(LastResult::of(outcome));
        }
        Summary { grade, question }
    }

    fn dispatch(&mut self, command: &Command, typed: &str, origin: &Origin, observer: &mut dyn Observer) -> Answer {
        let steps = |number: &Option<Number>| number.map_or(1, |number| number.value);
        Ok(match command {
            Command::Help(topic) => help(topic.as_ref())?,
            Command::Show(Some(what)) if what.text.eq_ignore_ascii_case("settings") => self.settings.show(),
            Command::Tutorial(word) => self.tutorial(word.as_ref())?,
            Command::Hint => self.hint()?,
            Command::Set { key, value } => self.set(key, value)?,
            Command::Undo(number) => self.history.undo(steps(number), &mut self.theory)?,
            Command::Redo(number) => self.history.redo(steps(number), &mut self.theory)?,
            Command::Reset => self.reset(),
            Command::Quit => Outcome::ok(),
            Command::Expect(expectation) => self.expect(expectation)?,
            Command::Format(version) => check_format(*version)?,
            Command::Load(file) => {
                let loaded = self.load(&origin.resolve(&file.text), typed, observer);
                loaded.map_err(|failure| failure.map_error(|error| error.or_at(file.span)))?
            }
            Command::Save(file) => self.save(&origin.resolve(&file.text)).map_err(|error| error.or_at(file.span))?,
            Command::Export(file) => {
                self.export(&origin.resolve(&file.text)).map_err(|error| error.or_at(file.span))?
            }
            Command::Certificate(file) => {
                self.write_certificate(&origin.resolve(&file.text)).map_err(|error| error.or_at(file.span))?
            }
            Command::Draw(file, system) => {
                let drawn = self.attempt(typed, observer, |context| {
                    Some(polynomial::draw(&origin.resolve(&file.text), system.as_ref(), context))
                });
                drawn
                    .expect("the handler always answers")
                    .map_err(|failure| failure.map_error(|error| error.or_at(file.span)))?
            }
            Command::Verify(file) => {
                let text = disk::read(&origin.resolve(&file.text)).map_err(|error| error.or_at(file.span))?;
                let verdict = self.verify(&file.text, &text, observer);
                verdict.map_err(|failure| failure.map_error(|error| error.or_at(file.span)))?
            }
            _ => {
                let handler = |context: &mut Context<'_>| {
                    polynomial::run(command, context).or_else(|| Some(equational::run(command, context)))
                };
                return self.attempt(typed, observer, handler).expect("the handler always answers");
            }
        })
    }

    /// Runs `handler` on a copy of the theory, under a new budget. The handler may decline to answer.
    pub(super) fn attempt(
        &mut self,
        typed: &str,
        observer: &mut dyn Observer,
        handler: impl FnOnce(&mut Context<'_>) -> Option<Answer>,
    ) -> Option<Answer> {
        let budget = self.budget();
        let level = if observer.wants_steps() { self.settings.trace } else { TraceLevel::Off };
        let mut sink = |step| {
            self.transcript.step(&step);
            observer.step(step);
        };
        let mut context = Context::new(self.theory.clone(), &self.settings, &budget, Trace::new(level, &mut sink));
        let answer = handler(&mut context)?;
        if answer.as_ref().is_ok_and(|outcome| outcome.status != Status::Error) {
            let changed = context.is_changed();
            let before = mem::replace(&mut self.theory, context.theory);
            if changed {
                self.history.record(typed, before);
            }
        }
        Some(answer)
    }

    pub(super) fn budget(&self) -> Budget {
        let settings = || self.ceiling.iter().chain([&self.settings]);
        Budget::new(Limits {
            time: settings().filter_map(|own| own.timeout).min(),
            megabytes: settings().filter_map(Settings::megabytes).min(),
            interrupt: self.interrupt.clone(),
            progress: self.progress.clone(),
        })
    }

    fn set(&mut self, key: &Word, value: &Word) -> Result<Outcome, Error> {
        let name = Settings::named(&key.text).map_err(|error| error.or_at(key.span))?;
        self.settings.set(name, &value.text).map_err(|error| error.or_at(value.span))?;
        Ok(Outcome::ok().with(name, self.settings.value(name)))
    }

    fn reset(&mut self) -> Outcome {
        self.history.record("reset", mem::take(&mut self.theory));
        Outcome::ok().say(text!["The session is empty; ", code("undo"), " brings it back."])
    }
}

/// Turns a panic into an error. Handlers work on a copy of the theory, so the session is still whole.
pub(super) fn guarded(work: impl FnOnce() -> Answer) -> Answer {
    catch_unwind(AssertUnwindSafe(|| deep(work))).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let error = Error::new(format!("internal error: {}", message.unwrap_or("no cause is known")));
        Err(error.with_hint("this is a bug in eqlab; nothing was changed, and `save FILE` keeps your work").into())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Stop;
    use crate::session::Collector;

    /// Runs a handler that adds a symbol and then ends with `ending`.
    fn add_symbol(session: &mut Session, ending: impl FnOnce() -> Answer) -> Outcome {
        let handler = |context: &mut Context<'_>| {
            context.change().signature.intern("f", 1).unwrap();
            Some(ending())
        };
        guarded(|| session.attempt("add", &mut Collector::default(), handler).unwrap()).unwrap_or_else(Outcome::from)
    }

    #[test]
    fn only_a_handler_that_succeeds_changes_the_session() {
        let mut session = Session::new();
        assert_eq!(add_symbol(&mut session, || Err(Error::new("no").into())).status(), Status::Error);
        assert_eq!(add_symbol(&mut session, || Err(Stop::Time.into())).reason(), Some("the time ran out"));
        assert_eq!(add_symbol(&mut session, || panic!("oops")).error().unwrap().message(), "internal error: oops");
        assert_eq!((session.theory.signature.len(), session.history.has_past()), (0, false));

        add_symbol(&mut session, || Ok(Outcome::ok()));
        assert_eq!((session.theory.signature.len(), session.history.has_past()), (1, true));
    }
}
