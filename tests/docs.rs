//! The examples in the README and the manual, and so those of `help`, do what they show.
//!
//! An `eqlab` block is a script that must succeed. In a `console` block each `$ eqlab ...` line must print
//! the lines below it, where `...` stands for any number of lines. Each block has a scratch folder of its own,
//! with a copy of `sessions/` and `examples/`.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const EQLAB: &str = env!("CARGO_BIN_EXE_eqlab");

/// The place and the text of each fenced block in this language.
fn blocks(language: &str) -> Vec<(String, String)> {
    let manual = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut blocks = Vec::new();
    for page in pages.chain([Path::new(ROOT).join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let mut lines = text.lines().enumerate();
        while let Some((index, _)) = lines.find(|(_, line)| line.trim().strip_prefix("```") == Some(language)) {
            let body = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != "```");
            blocks.push((format!("{}:{}", page.display(), index + 1), body.flat_map(|line| [line, "\n"]).collect()));
        }
    }
    assert!(!blocks.is_empty());
    blocks
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).into_iter().flatten().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

fn scratch() -> TempDir {
    let scratch = TempDir::new().unwrap();
    for folder in ["sessions", "examples"] {
        copy_folder(&Path::new(ROOT).join(folder), &scratch.path().join(folder));
    }
    scratch
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((line, rest)) if line.trim() == "..." => (0..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[test]
fn every_script_succeeds() {
    let mut failures = String::new();
    for (place, script) in blocks("eqlab") {
        let scratch = scratch();
        fs::write(scratch.path().join("example.eql"), script).unwrap();
        let mut command = Command::new(EQLAB);
        command.arg("example.eql").current_dir(&scratch);
        let (status, text) = common::transcript(command);
        if status != Some(0) {
            failures += &format!("{place} ended with {status:?}:\n{text}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[cfg(unix)]
#[test]
fn every_call_prints_what_is_shown() {
    for (place, block) in blocks("console") {
        let scratch = scratch();
        for call in format!("\n{block}").split("\n$ ").skip(1) {
            let lines: Vec<&str> = call.trim_end().lines().collect();
            let typed = lines[0].replace("cargo run --release --", "eqlab");
            if typed.starts_with("cargo ") || typed.starts_with("git ") {
                continue;
            }
            let mut command = Command::new("sh");
            command.arg("-c").arg(format!("eqlab() {{ \"$EQLAB\" \"$@\"; }}; {typed}"));
            command.env("EQLAB", EQLAB).current_dir(&scratch);
            let (status, text) = common::transcript(command);
            let shows_failure = lines.iter().any(|line| {
                ["error:", "failed:", "Unknown"].iter().any(|word| line.starts_with(word))
                    || line.contains("; see line")
            });
            assert!(status == Some(0) || shows_failure, "{place}: `{typed}` ended with {status:?}:\n{text}");
            assert!(
                fits(&lines[1..], &text.trim_end().lines().collect::<Vec<_>>()),
                "{place}: `{typed}` printed:\n{text}"
            );
        }
    }
}
