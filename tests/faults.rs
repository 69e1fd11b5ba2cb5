//! Input beyond the limits, and a system that fails: the answer is clear, and nothing is lost.
#![cfg(unix)]

mod common;

use std::fs::{self, File};
use std::process::Command;

use eqlab::{Session, Status};
use tempfile::TempDir;

/// Runs `script` in `folder`, after the shell has run `setup`.
fn run_after(setup: &str, script: &str, folder: &TempDir) -> (Option<i32>, String) {
    fs::write(folder.path().join("script.eql"), script).unwrap();
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("{setup}; exec \"$0\" script.eql")).arg(env!("CARGO_BIN_EXE_eqlab"));
    command.current_dir(folder);
    common::transcript(command)
}

fn long_session() -> String {
    (0..500).map(|n| format!("axiom f{n}(x) = x\n")).collect()
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_the_session() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("kept.eql"), "old").unwrap();
    let script = long_session() + "save kept.eql\nexpect error\nprove f7(a) = a\nexpect proved";
    let (status, text) = run_after("trap '' XFSZ; ulimit -f 1", &script, &folder);
    assert!(status == Some(0) && text.contains("cannot write kept.eql"), "{text}");
    assert_eq!(fs::read_to_string(folder.path().join("kept.eql")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_kill_in_the_middle_of_saving_leaves_the_old_file() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("kept.eql"), "old").unwrap();
    let (status, _) = run_after("ulimit -c 0; ulimit -f 1", &(long_session() + "save kept.eql"), &folder);
    assert_eq!(status, None);
    assert_eq!(fs::read_to_string(folder.path().join("kept.eql")).unwrap(), "old");
}

#[cfg(target_os = "linux")]
#[test]
fn what_would_not_fit_is_refused_in_a_small_address_space() {
    let folder = TempDir::new().unwrap();
    File::create(folder.path().join("huge.p")).unwrap().set_len(2 << 30).unwrap();
    let variables: Vec<String> = (0..20_000).map(|n| format!("x{n}")).collect();
    let figure = format!("figure {{ free A; B = {}A{} }}", "midpoint(A, ".repeat(700), ")".repeat(700));
    let cases = [
        ("load huge.p".to_owned(), 2, "larger than 1 GB"),
        (format!("expand {}", variables.join(" + ")), 1, "the memory limit"),
        (figure, 2, "at most 600 points"),
    ];
    for (script, expected, words) in cases {
        let (status, text) = run_after("ulimit -v 600000", &script, &folder);
        assert!(status == Some(expected) && text.contains(words), "{text}");
    }
}

#[test]
fn a_variable_can_name_something_once_its_polynomial_is_gone() {
    let outcomes = Session::new().run("let f = x + 1\nlet x = 2\ndelete f\nlet x = 2");
    let statuses: Vec<Status> = outcomes.iter().map(|outcome| outcome.status()).collect();
    assert_eq!(statuses, [Status::Ok, Status::Error, Status::Ok, Status::Ok]);
}
