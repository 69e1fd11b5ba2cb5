//! The program, as scripts and other programs use it.

#[path = "common/desk.rs"]
mod desk;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use desk::Desk;

const GROUPS: &str = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\n";
/// Its last command outlasts any test.
const ENDLESS: &str = include_str!("common/endless.eql");

struct Run {
    status: i32,
    output: String,
    errors: String,
}

impl Desk {
    fn feed(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_eqlab"));
        let done = command.args(arguments).current_dir(&self.0).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: done.status.code().unwrap(), output: text(done.stdout), errors: text(done.stderr) }
    }

    fn call(&self, arguments: &[&str]) -> Run {
        self.feed(arguments, "")
    }
}

impl Run {
    #[track_caller]
    fn ends(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.output, self.errors);
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(self.output.contains(words), "{}{}", self.output, self.errors);
        self
    }

    #[track_caller]
    fn complains(self, words: &str) -> Self {
        assert!(self.errors.contains(words), "{}", self.errors);
        self
    }

    fn json(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn call(arguments: &[&str]) -> Run {
    Desk::with(&[]).call(arguments)
}

fn script(text: &str) -> Run {
    Desk::with(&[]).feed(&[], text)
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_replay_shows_comments_and_commands_but_dash_e_does_not() {
    let text = "#!/usr/bin/env eqlab\n# A lesson\nset seed 2\n\n\n# More\nset seed 3\n";
    assert_eq!(script(text).ends(0).output, "# A lesson\neqlab> set seed 2\n\n# More\neqlab> set seed 3\n");
    assert_eq!(call(&["-e", text]).ends(0).output, "");
}

#[test]
fn a_long_command_is_echoed_in_part() {
    assert!(script(&format!("help {}", "a".repeat(5000))).output.len() < 300);
}

#[test]
fn an_error_points_at_its_place_and_stops_the_script() {
    let desk = Desk::with(&[("a.eql", "set seed 2\ncompleet\n# never shown\nshow settings\n")]);
    let run = desk.call(&["run", "a.eql"]).ends(2).complains("a.eql:2:1\n2 | compleet\n  | ^^^^^^^^\n");
    assert_eq!(run.complains("did you mean `complete`?").output, "eqlab> set seed 2\neqlab> compleet\n");
    desk.call(&["a.eql", "--keep-going"]).ends(2).says("timeout");
}

#[test]
fn an_expected_error_does_not_count() {
    script("compleet\n# as planned\nexpect error\nshow settings").ends(0).says("# as planned").says("timeout");
    call(&["-e", "compleet", "-e", "expect error"]).ends(0);
    script("compleet\nexpect unknown").ends(2);
}

#[test]
fn a_failed_check_has_status_one() {
    let run = script("set seed 2\nexpect proved\nshow settings").ends(1).complains("expected proved");
    assert!(!run.output.contains("timeout"));
    script("expect proved").ends(2).complains("no result");
}

#[test]
fn expect_checks_counts_and_values() {
    script(&format!("{GROUPS}complete\nexpect 10 rules\nexpect ok\nexpect 0 equations")).ends(0);
    script(&format!("{GROUPS}complete\nexpect 1 rule")).ends(1).complains("gave 10");
    script("rule f(x) -> x\nnormalize f(a * b)\nexpect (a*b)").ends(0);
    script("rule f(x) -> x\nnormalize f(a)\nexpect b").ends(1).complains("gave `a`");
}

#[test]
fn unknown_counts_unless_it_is_expected() {
    call(&["--timeout", "0.05", "-e", ENDLESS, "-e", "show settings"]).ends(1).says("0.05");
    call(&["--timeout", "0.05", "-e", ENDLESS, "-e", "expect unknown"]).ends(0);
}

#[test]
fn a_question_counts_unless_it_is_answered() {
    let question = "order ask\naxiom f(x) = g(x)\ncomplete\n";
    script(question).ends(1);
    script(&format!("{question}show\nchoose 1")).ends(0);
}

#[test]
fn json_is_one_object_for_each_command_and_nothing_else() {
    let run = Desk::with(&[]).feed(&["--json"], "# comment\nset seed 7\n\nhelp\n  compleet\n").ends(2);
    let lines = run.json();
    assert_eq!((lines.len(), run.errors.as_str()), (3, ""));
    assert_eq!((&lines[0]["line"], &lines[0]["result"]["seed"]), (&2.into(), &7.into()));
    assert_eq!((&lines[2]["status"], &lines[2]["line"], &lines[2]["column"]), (&"error".into(), &5.into(), &3.into()));
    assert_eq!(call(&["--json", "absent.eql"]).ends(2).json()[0]["status"], "error");
}

#[test]
fn json_has_steps_only_on_request() {
    let text = "rule f(x) -> x\nnormalize f(f(a))";
    assert_eq!(call(&["--json", "-e", text]).json()[1].get("steps"), None);
    assert!(call(&["--json", "--trace", "steps", "-e", text]).json()[1]["steps"].as_array().unwrap().len() >= 2);
}

#[test]
fn complete_prints_only_the_rules() {
    let desk = Desk::with(&[("groups.eql", GROUPS)]);
    let rules = desk.call(&["complete", "groups.eql"]).ends(0).output;
    assert!(rules.starts_with("(VAR") && rules.matches("->").count() == 10, "{rules}");
    let lines = desk.call(&["--timeout", "50", "complete", "groups.eql", "--json", "--threads", "1"]).ends(0).json();
    assert_eq!(lines.last().unwrap()["result"]["trs"].as_str().unwrap().trim(), rules.trim());
}

#[test]
fn an_exported_system_loads_whatever_the_case_of_its_extension() {
    let desk = Desk::with(&[]);
    desk.call(&["-e", "rule f(f(x)) -> x", "--export", "twice.TRS"]).ends(0);
    desk.call(&["complete", "twice.TRS"]).ends(0).says("f(f(x)) -> x");
    desk.call(&["-e", "compleet", "--export", "never.trs"]).ends(2);
    assert!(!desk.0.path().join("never.trs").exists());
}

#[test]
fn inputs_run_in_the_order_given() {
    let desk = Desk::with(&[("a.eql", "set seed 2")]);
    let lines =
        desk.feed(&["--json", "-e", "set seed 1", "a.eql", "-", "-e", "set seed 4"], "set seed 3").ends(0).json();
    assert_eq!(lines.iter().map(|line| line["result"]["seed"].as_u64().unwrap()).collect::<Vec<_>>(), [1, 2, 3, 4]);
}

#[test]
fn bad_usage_is_explained() {
    call(&["--timeout", "-1"]).ends(2).complains("number of seconds");
    call(&["--threads", "0"]).ends(2).complains("from 1");
    call(&["--trace", "stpes"]).ends(2).complains("did you mean `steps`?");
    call(&["complete"]).ends(2).complains("needs a FILE");
    call(&["compleet", "a.trs"]).ends(2).complains("did you mean `complete`?");
    Desk::with(&[("groups.eql", "")]).call(&["group.eql"]).ends(2).complains("did you mean `groups.eql`?");
    call(&["."]).ends(2).complains("cannot read");
    script("set timout 5").ends(2).complains("did you mean `timeout`?");
    script("set timeout soon").ends(2).complains("number of seconds");
}

#[test]
fn help_knows_aliases_and_misspellings() {
    script("help").ends(0).says("critical-pairs");
    script("help kb").ends(0).says("Knuth-Bendix").says("Example:");
    script("help nromalize").ends(0).says("innermost");
    script("help zzzzzz").ends(2).complains("no help");
}

#[test]
fn undo_and_redo_walk_through_the_changes() {
    let rules = "rule a -> b\nrule b -> c\nnormalize a\nrule f(x) -> y\nexpect error\n";
    let walk = "undo\nnormalize a\nexpect b\nredo\nnormalize a\nexpect c\nreset\nnormalize a\nexpect a\n";
    let back = "undo\nnormalize a\nexpect c\nundo 3\nexpect error\nundo 2\nrule a -> d\nredo\nexpect error";
    script(&format!("{rules}{walk}{back}")).ends(0).says("Undid `rule b -> c`.").says("Undid `reset`.");
}

#[test]
fn load_is_relative_to_the_script_and_is_one_step() {
    let desk =
        Desk::with(&[("in/a.eql", "rule a -> b\nload \"b c.eql\""), ("in/b c.eql", "rule b -> c\nquit\nrule c -> d")]);
    desk.feed(&[], "load in/a.eql\nnormalize a\nexpect c\nundo\nnormalize a\nexpect a").ends(0);
}

#[test]
fn a_load_that_fails_changes_nothing() {
    let desk = Desk::with(&[("bad.eql", "set seed 9\nrule a -> b\ncompleet")]);
    let lines =
        desk.feed(&["--json"], "load bad.eql\nexpect error\nnormalize a\nexpect a\nshow settings").ends(0).json();
    assert_eq!((&lines[2]["file"], &lines[2]["line"]), (&"bad.eql".into(), &3.into()));
    assert_eq!(lines.last().unwrap()["result"]["seed"], 1);
}

#[test]
fn scripts_cannot_load_each_other_for_ever() {
    let desk = Desk::with(&[("a.eql", "load b.eql"), ("b.eql", "load ./a.eql")]);
    desk.call(&["a.eql"]).ends(2).complains("already being loaded");
}

#[test]
fn save_keeps_the_settings_and_a_version() {
    let desk = Desk::with(&[("old.eql", "precious")]);
    desk.feed(&[], "set timeout 2.5\nset trace steps\nsave old.eql").ends(0);
    assert_eq!(desk.read("old.eql").lines().skip(1).take(2).collect::<Vec<_>>(), ["format 1", "set timeout 2.5"]);
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 1);
    let restored = desk.call(&["old.eql", "-e", "show settings"]).ends(0).says("timeout  2.5");
    assert!(!restored.output.contains("eqlab>"), "{}", restored.output);
    script("format 2").ends(2).complains("newer eqlab");
    script("save absent/a.eql").ends(2).complains("no folder absent");
    script("save a.trs").ends(2).complains("export");
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let text = "# Gödel\nset seed 2\nset seed 3\n";
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let variants: [Vec<u8>; 5] = [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.chars().map(|character| character as u8).collect(),
    ];
    let (desk, expected) = (Desk::with(&[]), script(text).output);
    for bytes in variants {
        fs::write(desk.0.path().join("A.EQL"), &bytes).unwrap();
        assert_eq!(desk.call(&["A.EQL"]).ends(0).output, expected);
        assert_eq!(desk.feed(&[], bytes).ends(0).output, expected);
    }
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    assert!(!call(&["-e", "help"]).output.contains('\x1b'));
    call(&["-e", "help", "--color", "always"]).says("\x1b[");
}

#[test]
fn each_answer_comes_before_more_input_is_read() {
    let mut child = start(&["--json"]);
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for seed in 0..3 {
        writeln!(child.stdin.as_ref().unwrap(), "set seed {seed}").unwrap();
        assert!(answers.next().unwrap().unwrap().contains(&format!("\"seed\":{seed}")));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    writeln!(child.stdin.as_ref().unwrap(), "help").unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_script_that_works_or_waits() {
    for text in [format!("{ENDLESS}help\n"), "set seed 2\n".to_owned()] {
        let mut child = start(&["--json", "--timeout", "0"]);
        let mut input = child.stdin.take().unwrap();
        input.write_all(text.as_bytes()).unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        answers.next().unwrap();
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
        assert!(answers.all(|line| !line.contains("\"help\"")));
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}
