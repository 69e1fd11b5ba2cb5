//! The prompt, through a real pseudo-terminal.
#![cfg(unix)]

use std::fs;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};
use tempfile::TempDir;

/// Only a test that is about to fail waits this long.
const PATIENCE_MILLISECONDS: u64 = 60_000;
/// The line editor turns bracketed paste on when it begins to read a line, and off when it has one.
const READING: &str = "\x1b[?2004h";
const DONE_READING: &str = "\x1b[?2004l";

struct Terminal(PtySession);

impl Terminal {
    fn start(home: &TempDir, arguments: &[&str], no_colour: &str) -> Self {
        let mut command = Command::new("sh");
        command
            .args(["-c", "trap : INT; \"$0\" \"$@\"; echo \"status $?\"", env!("CARGO_BIN_EXE_eqlab")])
            .args(arguments);
        command.current_dir(home).env("TERM", "xterm").env("NO_COLOR", no_colour);
        command.env("XDG_STATE_HOME", home.path()).env_remove("EQLAB_HISTORY");
        Self(spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap())
    }

    fn at_prompt(home: &TempDir) -> Self {
        let mut terminal = Self::start(home, &[], "1");
        assert!(terminal.until(READING).contains("help"));
        terminal
    }

    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// What is printed between the end of this line and the next prompt.
    #[track_caller]
    fn answer(&mut self) -> String {
        self.until(DONE_READING);
        self.until(READING)
    }

    #[track_caller]
    fn enter(&mut self, line: &str) -> String {
        self.press(&format!("{line}\r"));
        self.answer()
    }

    #[track_caller]
    fn check(&mut self, line: &str, expected: &str) {
        let answer = self.enter(line);
        assert!(answer.contains(expected), "{answer:?}");
    }

    fn leave(mut self) {
        self.press("\x04");
        self.until("status 0");
    }
}

fn home() -> TempDir {
    TempDir::new().unwrap()
}

#[test]
fn an_error_does_not_end_the_session() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.enter("set seed 77");
    terminal.check("compleet", "did you mean `complete`?");
    terminal.check("show settings", "seed     77");
    terminal.press("quit\r");
    terminal.until("status 0");
}

#[test]
fn an_unfinished_command_goes_on() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.enter("rule f(x,");
    terminal.until("...> ");
    terminal.enter("y) -> x");
    terminal.check("normalize f(left, right)", "left");
    assert_eq!(terminal.enter("expect left").trim(), "");
    terminal.leave();
}

#[test]
fn control_c_clears_a_half_typed_command() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.enter("rule f(x,");
    terminal.press("g(\x03");
    terminal.answer();
    terminal.check("show settings", "timeout  60");
    terminal.leave();
}

#[test]
fn control_c_stops_the_command_and_keeps_the_session() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    let (rules, endless) = include_str!("common/endless.eql").trim_end().rsplit_once('\n').unwrap();
    for line in ["set timeout 0", "set trace off"].into_iter().chain(rules.lines()) {
        terminal.enter(line);
    }
    terminal.press(&format!("{endless}\r"));
    terminal.0.exp_regex(r"\d+ s  ").expect("a progress line");
    terminal.press("\x03");
    assert!(terminal.until(READING).contains("interrupted"));
    terminal.check("normalize next(next(nil))", "zero(one(nil))");
    terminal.leave();
}

#[test]
fn history_outlasts_the_session() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.enter("set seed 77");
    terminal.leave();
    assert!(home.path().join("eqlab/history").exists());

    let mut terminal = Terminal::at_prompt(&home);
    terminal.enter("\x1b[A");
    terminal.check("show settings", "seed     77");
    terminal.leave();
}

#[test]
fn the_work_of_a_killed_prompt_is_offered_once() {
    let home = home();
    let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
    command.env("TERM", "xterm").env("XDG_STATE_HOME", home.path()).env_remove("EQLAB_HISTORY");
    let mut doomed = Terminal(spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap());
    doomed.until(READING);
    doomed.enter("rule f(x) -> x");
    let greeting = |check: &dyn Fn(&mut Terminal, &str)| {
        let mut terminal = Terminal::start(&home, &[], "1");
        let said = terminal.until(READING);
        check(&mut terminal, &said);
        terminal.leave();
    };
    greeting(&|_, said| assert!(!said.contains("cut off"), "{said}"));
    doomed.0.process_mut().kill(rexpect::process::Signal::SIGKILL).unwrap();
    greeting(&|terminal, said| {
        terminal.enter(said.lines().find(|line| line.starts_with("  load")).unwrap().trim());
        terminal.check("normalize f(a)", "after 1 step: a");
    });
    greeting(&|_, said| assert!(!said.contains("cut off"), "{said}"));
}

#[test]
fn a_lecture_waits_for_enter() {
    let home = home();
    fs::write(home.path().join("lecture.eql"), "save first.eql\nsave second.eql\nsave third.eql\n").unwrap();
    let mut terminal = Terminal::start(&home, &["run", "--step", "lecture.eql"], "1");
    terminal.until("save first.eql");
    terminal.press("\r");
    terminal.until("save second.eql");
    assert!(home.path().join("first.eql").exists() && !home.path().join("second.eql").exists());
    terminal.press("c\r");
    assert!(terminal.until("status 0").contains("Saved the session to third.eql"));
}

#[test]
fn tab_completes_commands_words_and_files() {
    let home = home();
    fs::write(home.path().join("my lesson.eql"), "set seed 77").unwrap();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.check("loa\tmy\t", "Loaded my lesson.eql");
    terminal.enter("set tra\tal\t");
    terminal.check("sho\tsett\t", "trace    all");
    terminal.leave();
}

#[test]
fn tab_completes_names() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.enter("rule involution: reverse(reverse(x)) -> x");
    terminal.check("show invo\t", "reverse(reverse(x)) -> x");
    terminal.enter("normalize rev\t(rev\t(a))");
    assert_eq!(terminal.enter("expect a").trim(), "");
    terminal.leave();
}

#[test]
fn many_lines_can_be_pasted() {
    let home = home();
    let mut terminal = Terminal::at_prompt(&home);
    terminal.check("\x1b[200~set seed 77\r# a comment\rshow settings\r\x1b[201~", "seed     77");
    terminal.press("set seed 88\rset timeout 9\rshow settings\r");
    terminal.until("timeout  9");
    terminal.until("seed     88");
    terminal.until(READING);
    terminal.leave();
}

#[test]
fn dash_i_stays_at_the_prompt_after_an_error() {
    let home = home();
    let mut terminal = Terminal::start(&home, &["-i", "-e", "set seed 77", "-e", "compleet"], "1");
    terminal.until(READING);
    terminal.check("show settings", "seed     77");
    terminal.leave();
}

#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let home = home();
    for (no_colour, coloured) in [("", true), ("1", false)] {
        let mut terminal = Terminal::start(&home, &[], no_colour);
        terminal.until(READING);
        terminal.press("help\r");
        assert_eq!(terminal.until(DONE_READING).contains("\x1b[1mhelp"), coloured);
        assert_eq!(terminal.until(READING).contains("\x1b[36m"), coloured);
        terminal.leave();
    }
}
