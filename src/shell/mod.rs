//! The program: its arguments, the prompt, script replay and the exit status.

mod arguments;
mod marking;
mod printer;
mod prompt;
mod recovery;
mod screen;
mod typing;

use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::mem::ManuallyDrop;
use std::process::{self, ExitCode};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use arguments::{Arguments, Input};
use printer::{Printer, Style};
use screen::Screen;

use crate::report::Error;
use crate::session::{Ending, Grade, Origin, Script, Session};
use crate::syntax::decode;

/// Set while a script waits for standard input, where nothing would notice an interrupt.
static WAITING: AtomicBool = AtomicBool::new(false);
/// Set at the prompt, where Ctrl-C never ends the program.
static PROMPTING: AtomicBool = AtomicBool::new(false);

/// Runs the `eqlab` program.
pub fn main() -> ExitCode {
    let arguments = match Arguments::read() {
        Ok(arguments) => arguments,
        Err(error) => error.exit(),
    };
    let options = &arguments.options;
    let screen = Screen::new(options.color);
    if let Some(text) = options.generated() {
        screen.write(|out| out.write_all(&text));
        screen.flush();
        return ExitCode::SUCCESS;
    }
    let interrupt = catch_interrupts();
    // The system reclaims a large state faster than dropping it would.
    let mut shell = ManuallyDrop::new(Shell {
        session: Session::supervised(arguments.settings.clone(), interrupt, screen.progress()),
        printer: Printer::new(screen, Style::Transcript, true),
        keep_going: options.keep_going,
    });
    if options.read_only {
        shell.session.forbid_writing();
    }
    shell.printer.pauses = options.step;
    let grade = shell.run(&arguments);
    shell.printer.screen.flush();
    ExitCode::from(exit_status(grade))
}

fn exit_status(grade: Grade) -> u8 {
    match grade {
        Grade::Answered => 0,
        Grade::Unknown | Grade::Failed => 1,
        Grade::Refused => 2,
        Grade::Interrupted => 130,
    }
}

/// Ctrl-C raises the flag that budgets poll. Outside the prompt, a second one ends the program at once.
fn catch_interrupts() -> Arc<AtomicBool> {
    let interrupt = Arc::new(AtomicBool::new(false));
    let flag = interrupt.clone();
    // Without a handler Ctrl-C keeps its usual meaning, which is no reason to refuse to run.
    let _ = ctrlc::set_handler(move || {
        let again = flag.swap(true, Ordering::SeqCst) && !PROMPTING.load(Ordering::SeqCst);
        if again || WAITING.load(Ordering::SeqCst) {
            process::exit(exit_status(Grade::Interrupted).into());
        }
    });
    interrupt
}

struct Shell {
    session: Session,
    printer: Printer,
    keep_going: bool,
}

impl Shell {
    fn run(&mut self, arguments: &Arguments) -> Grade {
        let Arguments { options, task, inputs, .. } = arguments;
        let choose = |printer: &mut Printer, style: Style, traced: bool| {
            printer.style = if options.json { Style::Json } else { style };
            printer.shows_steps = options.trace.is_some() || (traced && !options.json);
        };
        let style = if task.is_some() { Style::Silent } else { Style::Transcript };
        choose(&mut self.printer, style, task.is_none());
        let mut ending = Ending::default();
        for input in inputs {
            if !ending.ends_the_run(self.keep_going) {
                ending = ending.then(if arguments.verifies { self.verify(input) } else { self.read(input) });
            }
        }
        self.printer.pauses = false;
        if self.keep_going && self.printer.style == Style::Transcript && self.printer.marks.total() > 0 {
            self.printer.screen.print(&format!("\n{}.\n", self.printer.marks.summary()));
        }
        if let Some(task) = task.filter(|_| !ending.is_cut_short(self.keep_going)) {
            choose(&mut self.printer, task.answer.map_or(Style::Transcript, Style::Answer), false);
            ending = ending.then(self.read(&Input::Commands(task.command.to_owned())));
        }
        if inputs.is_empty() || (options.interactive && !ending.quit) {
            choose(&mut self.printer, Style::Transcript, true);
            ending = match io::stdin().is_terminal() {
                true => self.converse(inputs.is_empty()),
                false => ending.then(self.read(&Input::Standard)),
            };
        }
        if let Some(path) = options.export.as_ref().filter(|_| !ending.is_cut_short(self.keep_going)) {
            choose(&mut self.printer, style, false);
            ending = ending.then(self.session.export_to(path, &mut self.printer));
        }
        if let Some(path) = options.certificate.as_ref().filter(|_| !ending.is_cut_short(self.keep_going)) {
            choose(&mut self.printer, style, false);
            ending = ending.then(self.session.certify_to(path, &mut self.printer));
        }
        ending.grade
    }

    fn verify(&mut self, input: &Input) -> Ending {
        match input {
            Input::File(path) => self.session.verify_file(path, None, &mut self.printer),
            Input::Commands(_) => self.read(input),
            Input::Standard => {
                let mut bytes = Vec::new();
                WAITING.store(true, Ordering::SeqCst);
                let read = io::stdin().read_to_end(&mut bytes);
                WAITING.store(false, Ordering::SeqCst);
                match read {
                    Ok(_) => {
                        self.session.verify_file("standard input".as_ref(), Some(decode(&bytes)), &mut self.printer)
                    }
                    Err(error) => self.fail("standard input", &error),
                }
            }
        }
    }

    fn read(&mut self, input: &Input) -> Ending {
        match input {
            Input::File(path) if path.is_dir() && self.keep_going && self.printer.style != Style::Silent => {
                marking::mark(path, &self.session, self.printer.style == Style::Json, &self.printer.screen)
            }
            Input::File(path) => self.session.open(path, self.keep_going, &mut self.printer),
            Input::Commands(text) => {
                Script::new(Origin::default(), self.keep_going).replay(text, &mut self.session, &mut self.printer)
            }
            Input::Standard => self.read_standard_input().unwrap_or_else(|error| self.fail("standard input", &error)),
        }
    }

    /// Runs each command as soon as it has arrived, so that another program can hold a dialogue.
    fn read_standard_input(&mut self) -> io::Result<Ending> {
        let mut script = Script::new(Origin::default().echoed(), self.keep_going);
        let mut input = BufReader::with_capacity(1 << 16, io::stdin());
        let mut bytes = Vec::new();
        let mut first = true;
        while !script.is_over() {
            if !input.buffer().contains(&b'\n') {
                self.printer.screen.flush();
                WAITING.store(true, Ordering::SeqCst);
            }
            bytes.clear();
            if !self.session.is_interrupted() {
                input.read_until(b'\n', &mut bytes)?;
            }
            // UTF-16 cannot be cut into lines before it is decoded.
            if std::mem::take(&mut first) && (bytes.contains(&0) || bytes.starts_with(&[0xff, 0xfe])) {
                input.read_to_end(&mut bytes)?;
            }
            WAITING.store(false, Ordering::SeqCst);
            if bytes.is_empty() {
                break;
            }
            script.feed(&decode(&bytes), &mut self.session, &mut self.printer);
        }
        Ok(script.finish(&mut self.session, &mut self.printer))
    }

    fn converse(&mut self, greet: bool) -> Ending {
        PROMPTING.store(true, Ordering::SeqCst);
        match prompt::converse(&mut self.session, &mut self.printer, greet) {
            Ok(()) => Ending::default(),
            Err(error) => self.fail("the terminal", &error),
        }
    }

    fn fail(&self, source: &str, error: &dyn std::error::Error) -> Ending {
        let screen = &self.printer.screen;
        screen.print_error(&screen.errors.page().error(&Error::new(format!("cannot read {source}: {error}"))));
        Ending { grade: Grade::Refused, quit: false }
    }
}
