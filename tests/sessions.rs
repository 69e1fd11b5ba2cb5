//! Every script in `sessions/` succeeds and prints its snapshot. `INSTA_UPDATE=always cargo test` renews them.
//! `EQLAB_LESSONS=groups,lists` runs only those whose names hold one of these words.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn every_session_prints_its_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions");
    let mut scripts: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    scripts.retain(|path| path.extension().is_some_and(|extension| extension == "eql"));
    let wanted = std::env::var("EQLAB_LESSONS").unwrap_or_default();
    scripts.retain(|path| wanted.split(',').any(|part| path.file_stem().unwrap().to_string_lossy().contains(part)));
    scripts.sort();
    assert!(!scripts.is_empty());
    // Some lessons write files, so they run on a copy.
    let scratch = tempfile::TempDir::new().unwrap();
    for script in scripts {
        fs::copy(&script, scratch.path().join(script.file_name().unwrap())).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        command.current_dir(&scratch).arg(script.file_name().unwrap());
        let (status, text) = common::transcript(command);
        assert_eq!(status, Some(0), "{}\n{text}", script.display());
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(script.file_stem().unwrap().to_str().unwrap(), text);
        });
    }
}
