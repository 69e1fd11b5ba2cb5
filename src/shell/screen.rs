//! Standard output, standard error and the progress line, which must not overwrite each other.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::process;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use clap::ColorChoice;
use terminal_size::{Width, terminal_size};

use crate::render::Page;
use crate::run::Progress;

const LINE_UP: &str = "\x1b[A";
const ERASE_LINE: &str = "\r\x1b[K";

/// What is at the other end of an output stream.
#[derive(Clone, Copy)]
pub(super) struct Device {
    pub terminal: bool,
    pub colour: bool,
    /// Whether it understands escape sequences.
    capable: bool,
}

impl Device {
    fn new(terminal: bool, choice: ColorChoice) -> Self {
        let capable = terminal && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let colour = match choice {
            ColorChoice::Auto => capable && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            _ => choice == ColorChoice::Always,
        };
        Self { terminal, colour, capable }
    }

    /// The width is read each time, since a window may be resized.
    pub fn page(self) -> Page {
        let columns = self.terminal.then(terminal_size).flatten().map(|(Width(columns), _)| usize::from(columns));
        Page { width: columns.map_or(Page::PLAIN.width, |columns| columns.clamp(30, 120)), colour: self.colour }
    }
}

struct Streams {
    buffer: BufWriter<Stdout>,
    /// Whether the cursor's line holds something to erase.
    dirty: bool,
}

#[derive(Clone)]
pub(super) struct Screen {
    pub output: Device,
    pub errors: Device,
    streams: Arc<Mutex<Streams>>,
}

impl Screen {
    pub fn new(choice: ColorChoice) -> Self {
        // Each stream decides for itself, through its `Page`.
        colored::control::set_override(true);
        let streams = Streams { buffer: BufWriter::with_capacity(1 << 16, io::stdout()), dirty: false };
        Self {
            output: Device::new(io::stdout().is_terminal(), choice),
            errors: Device::new(io::stderr().is_terminal(), choice),
            streams: Arc::new(Mutex::new(streams)),
        }
    }

    pub fn print(&self, text: &str) {
        self.write(|out| out.write_all(text.as_bytes()));
    }

    /// Prints what is too large to gather in one string first.
    pub fn write(&self, print: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let mut streams = self.cleared();
        or_exit(print(&mut streams.buffer));
        if self.output.terminal {
            or_exit(streams.buffer.flush());
        }
    }

    pub fn print_error(&self, text: &str) {
        self.flush();
        write_error(text);
    }

    pub fn flush(&self) {
        or_exit(self.cleared().buffer.flush());
    }

    /// False if there is to be no more waiting: the input has ended, or the user has typed `c`.
    pub fn wait_for_enter(&self) -> bool {
        self.flush();
        let mut line = String::new();
        super::WAITING.store(true, Ordering::SeqCst);
        let is_read = io::stdin().read_line(&mut line).is_ok_and(|length| length > 0);
        super::WAITING.store(false, Ordering::SeqCst);
        if is_read && self.output.capable && io::stdin().is_terminal() {
            self.print(&format!("{LINE_UP}{ERASE_LINE}"));
        }
        is_read && line.trim() != "c"
    }

    /// Has the next output replace the cursor's line, where the terminal has echoed `^C`.
    pub fn discard_line(&self) {
        self.lock().dirty = self.errors.capable;
    }

    /// Draws the progress line. Long work is also the moment to hand over what is still buffered.
    pub fn progress(&self) -> Progress {
        let screen = self.clone();
        Arc::new(move |note| {
            screen.flush();
            if screen.errors.capable {
                let room = screen.errors.page().width - 1;
                write_error(&note.chars().filter(|character| !character.is_control()).take(room).collect::<String>());
                screen.lock().dirty = true;
            }
        })
    }

    fn lock(&self) -> MutexGuard<'_, Streams> {
        self.streams.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cleared(&self) -> MutexGuard<'_, Streams> {
        let mut streams = self.lock();
        if std::mem::take(&mut streams.dirty) {
            write_error(ERASE_LINE);
        }
        streams
    }
}

/// If standard error is closed there is nowhere left to complain.
fn write_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// A reader that has seen enough, such as `head`, is no error.
fn or_exit(written: io::Result<()>) {
    match written {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            write_error(&format!("error: cannot write the output: {error}\n"));
            process::exit(2)
        }
    }
}
