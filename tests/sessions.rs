//! Every script in `sessions/` succeeds and prints its snapshot. `INSTA_UPDATE=always cargo test` renews them.
//! `EQLAB_LESSONS=groups,lists` runs only those whose names hold one of these words.

mod common;

use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::{fs, thread};

/// Some lessons write files, so each runs on a copy.
fn replay(script: &Path) -> (Option<i32>, String) {
    let scratch = tempfile::TempDir::new().unwrap();
    fs::copy(script, scratch.path().join(script.file_name().unwrap())).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
    command.current_dir(&scratch).arg(script.file_name().unwrap());
    common::transcript(command)
}

#[test]
fn every_session_prints_its_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions");
    let mut scripts: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    scripts.retain(|path| path.extension().is_some_and(|extension| extension == "eql"));
    let wanted = std::env::var("EQLAB_LESSONS").unwrap_or_default();
    scripts.retain(|path| wanted.split(',').any(|part| path.file_stem().unwrap().to_string_lossy().contains(part)));
    scripts.sort();
    assert!(!scripts.is_empty());
    let (queue, workers) = (Mutex::new(scripts.iter()), thread::available_parallelism().map_or(1, usize::from));
    let next = || queue.lock().unwrap().next();
    let work = || std::iter::from_fn(&next).map(|script| (script, replay(script))).collect::<Vec<_>>();
    let mut replayed: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    replayed.sort();
    for (script, (status, text)) in replayed {
        assert_eq!(status, Some(0), "{}\n{text}", script.display());
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(script.file_stem().unwrap().to_str().unwrap(), text);
        });
    }
}
