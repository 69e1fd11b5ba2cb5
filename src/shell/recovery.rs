//! Keeps the work of a prompt on disk, so that the next one can offer it if this one is killed.
//!
//! Each prompt has a saved session and a lock of one name. The system releases the lock however the process ends.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::session::Session;

pub(super) struct Recovery {
    lock: PathBuf,
    _held: File,
    /// What the saved session holds.
    saved: String,
}

impl Recovery {
    /// None if the folder cannot be written, which is no reason to refuse to work.
    pub fn start(folder: &Path) -> Option<Self> {
        fs::create_dir_all(folder).ok()?;
        let (held, lock) =
            tempfile::Builder::new().prefix("prompt-").suffix(".lock").tempfile_in(folder).ok()?.keep().ok()?;
        held.try_lock().ok()?;
        Some(Self { lock, _held: held, saved: Session::new().saved() })
    }

    pub fn keep(&mut self, session: &Session) {
        let text = session.saved();
        if text != self.saved && session.save(&self.lock.with_extension("eql")).is_ok() {
            self.saved = text;
        }
    }

    pub fn finish(self) {
        let _ = fs::remove_file(self.lock.with_extension("eql"));
        let _ = fs::remove_file(&self.lock);
    }
}

/// The saved sessions of prompts that were killed. Each is offered once, and stays until the user removes it.
pub(super) fn lost_work(folder: &Path) -> Vec<PathBuf> {
    let is_lock = |path: &PathBuf| {
        path.file_name()
            .and_then(|name| name.to_str())
            .is_some_and(|name| name.starts_with("prompt-") && name.ends_with(".lock"))
    };
    let locks = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_lock);
    let is_free =
        |lock: &PathBuf| File::open(lock).is_ok_and(|file| file.try_lock().is_ok()) && fs::remove_file(lock).is_ok();
    locks.filter(is_free).map(|lock| lock.with_extension("eql")).filter(|saved| saved.exists()).collect()
}
