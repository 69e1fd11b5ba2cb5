//! The interactive prompt.

use std::path::PathBuf;
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};

use super::printer::{CONTINUATION, PROMPT, Printer, Style};
use super::recovery::{Recovery, lost_work};
use super::typing::Typing;
use crate::render::{Ink, paint};
use crate::session::{Origin, Script, Session};

const HISTORY_ENTRIES: usize = 2000;
const BANNER: &str = concat!(
    "eqlab ",
    env!("CARGO_PKG_VERSION"),
    ": equations, rewriting and proofs, step by step.\n",
    "Type `tutorial` to learn, or `help` for the commands.\n",
    "Tab completes, Ctrl-C stops a command, Ctrl-D leaves.\n"
);

type LineEditor = Editor<Typing, FileHistory>;

/// Reads and runs commands until the user leaves.
pub(super) fn converse(session: &mut Session, printer: &mut Printer, greet: bool) -> rustyline::Result<()> {
    let output = printer.screen.output;
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)?
        .completion_type(CompletionType::List)
        .color_mode(if output.colour { ColorMode::Forced } else { ColorMode::Disabled })
        .behavior(if output.terminal { Behavior::Stdio } else { Behavior::PreferTerm })
        .build();
    let mut editor = LineEditor::with_config(config)?;
    let history = history_file();
    // The prompt is as good without its history, as in a home that cannot be written.
    if let Some(path) = &history {
        let _ = editor.load_history(path);
    }
    if greet && printer.style != Style::Json {
        printer.screen.print(BANNER);
    }
    let folder = history.as_ref().and(state_folder()).map(|folder| folder.join("recovery"));
    for saved in folder.iter().flat_map(|folder| lost_work(folder)) {
        let offer =
            format!("An earlier prompt was cut off. This brings its work back:\n  load \"{}\"\n", saved.display());
        printer.screen.print_error(&offer);
    }
    let mut recovery = folder.and_then(|folder| Recovery::start(&folder));
    loop {
        let mut entry = String::new();
        let read = run_entry(&mut editor, &mut entry, session, printer);
        if editor.add_history_entry(entry.trim_end())?
            && let Some(path) = &history
        {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = editor.append_history(path);
        }
        match read {
            Ok(Next::Continue) | Err(ReadlineError::Interrupted) => {
                recovery.iter_mut().for_each(|own| own.keep(session))
            }
            Ok(Next::Leave) | Err(ReadlineError::Eof) => {
                recovery.into_iter().for_each(Recovery::finish);
                return Ok(());
            }
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                printer.screen.print_error("error: the terminal sent text that is not UTF-8\n");
            }
            Err(error) => return Err(error),
        }
    }
}

enum Next {
    Continue,
    Leave,
}

/// Reads lines into `entry` until they end with a whole command, and runs each command as it is finished.
fn run_entry(
    editor: &mut LineEditor,
    entry: &mut String,
    session: &mut Session,
    printer: &mut Printer,
) -> rustyline::Result<Next> {
    let mut script = None;
    loop {
        let continuing = script.is_some();
        let prompt = if continuing { CONTINUATION } else { PROMPT };
        editor.set_helper(Some(Typing::new(session.theory().clone(), continuing)));
        printer.screen.flush();
        let typed = editor.readline(&(prompt, paint(prompt, Ink::Label)))?;
        entry.extend([&typed, "\n"]);
        // The commands of a pasted block are repeated, to show which result belongs to which.
        let origin = if typed.trim().contains('\n') { Origin::default().echoed() } else { Origin::default() };
        let mut running = script.take().unwrap_or_else(|| Script::new(origin, true));
        session.clear_interrupt();
        running.feed(&(typed + "\n"), session, printer);
        if running.is_over() || !running.is_waiting() {
            let ending = running.finish(session, printer);
            session.clear_interrupt();
            return Ok(if ending.quit { Next::Leave } else { Next::Continue });
        }
        script = Some(running);
    }
}

/// An empty `EQLAB_HISTORY` keeps no history, and no work for recovery.
fn history_file() -> Option<PathBuf> {
    if let Some(chosen) = env::var_os("EQLAB_HISTORY") {
        return (!chosen.is_empty()).then(|| chosen.into());
    }
    Some(state_folder()?.join("history"))
}

fn state_folder() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    Some(state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("eqlab"))
}
