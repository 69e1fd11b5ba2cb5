//! Tutorials, exercises and lectures.

use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use eqlab::{Session, Status};
use serde_json::Value;
use tempfile::TempDir;

fn result(session: &mut Session, command: &str) -> Value {
    let outcome = session.run(command).pop().unwrap();
    assert_ne!(outcome.status(), Status::Error, "{command}: {outcome}");
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}

#[test]
fn the_answers_of_each_tutorial_lead_to_its_end() {
    let mut session = Session::new();
    for name in result(&mut session, "tutorial")["tutorials"].as_array().unwrap() {
        let name = name.as_str().unwrap();
        let text =
            fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tutorials/{name}.md"))).unwrap();
        let mut last = result(&mut session, &format!("tutorial {name}"));
        for answer in text.lines().filter_map(|line| line.strip_prefix("answer: ")) {
            assert!(last["task"].is_string() && result(&mut session, "hint")["hint"] != "");
            last = result(&mut session, answer);
            assert_eq!(last["correct"], true, "{name}: {answer}");
        }
        assert_eq!(last["finished"], name);
    }
}

#[test]
fn a_wrong_answer_is_taken_back_and_other_commands_are_free() {
    let mut session = Session::new();
    result(&mut session, "axiom a = b\ntutorial rewriting");
    assert_eq!(result(&mut session, "normalize 0 + 0")["correct"], false);
    assert!(result(&mut session, "show rules")["correct"].is_null());
    assert!(result(&mut session, "tutorial answer")["task"].as_str().unwrap().contains("s(x) * y"));
    assert_eq!(result(&mut session, "rule s(x) * y -> x * y")["correct"], false);
    assert_eq!(result(&mut session, "show rules")["rules"].as_array().unwrap().len(), 3);
    assert_eq!(result(&mut session, "rule s(u) * v -> u * v + v")["correct"], true);
    result(&mut session, "tutorial stop");
    assert_eq!(session.run("hint")[0].error().unwrap().message(), "no tutorial is running");
    assert_eq!(result(&mut session, "undo 8\nshow equations")["equations"][0], "a = b");
}

#[test]
fn submissions_are_marked_apart_and_confined() {
    let folder = TempDir::new().unwrap();
    let checked = "normalize a\nexpect b\n";
    fs::create_dir(folder.path().join("late")).unwrap();
    for (name, text) in [
        ("a.eql", format!("rule a -> b\n{checked}")),
        ("b.eql", format!("rule a -> ???\n{checked}")),
        ("c.eql", "expect error\n".to_owned()),
        ("late/D.EQL", format!("set timeout 0\nsave ../a.eql\nrule a -> f(a)\n{checked}")),
        ("notes.txt", "nothing".to_owned()),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let run = cargo_bin_cmd!("eqlab")
        .args(["run", "--keep-going", "--json", "--timeout", "0.5"])
        .arg(folder.path())
        .assert()
        .code(1);
    let lines = String::from_utf8_lossy(&run.get_output().stdout).into_owned();
    let marks = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let marks = Vec::from_iter(marks.map(|own| format!("{} {} {}", own["passed"], own["failed"], own["altered"])));
    assert_eq!(marks, ["1 [] false", "0 [3] false", "0 [1] true", "0 [5] false"]);
    assert!(fs::read_to_string(folder.path().join("a.eql")).unwrap().starts_with("rule a -> b"));
}

#[test]
fn a_read_only_session_writes_nothing() {
    let folder = TempDir::new().unwrap();
    let script = "figure { free A, B }\nprove same(A, A)\nWRITE a.eql\nsave a.eql\nexport a.html\ncertificate a.json\ndraw a.svg";
    let run = cargo_bin_cmd!("eqlab")
        .current_dir(&folder)
        .args(["--read-only", "--keep-going", "-e", script])
        .assert()
        .code(2);
    assert_eq!(String::from_utf8_lossy(&run.get_output().stderr).matches("this session is read-only").count(), 5);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_gap_is_named_unless_it_is_an_operator() {
    let outcomes = Session::new().run("normalize f(???)\ninfix ??? left 7\nnormalize a ??? b");
    assert_eq!(outcomes[0].error().unwrap().message(), "this gap is not filled in yet");
    assert_eq!(outcomes[2].value(), Some("a ??? b"));
}

#[test]
fn completions_and_the_manual_page_know_the_options() {
    for (arguments, words) in
        [(&["--completions", "bash"][..], ["--keep-going", "terminates"]), (&["--man"], [".TH eqlab", "Exit status"])]
    {
        let run = cargo_bin_cmd!("eqlab").args(arguments).assert().success();
        let text = String::from_utf8_lossy(&run.get_output().stdout);
        assert!(words.iter().all(|word| text.contains(word)), "{text}");
    }
}
