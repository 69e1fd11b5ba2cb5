//! Reading and writing whole files, with errors that a person can act on.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use crate::report::Error;
use crate::syntax::decode;

const LARGEST_FILE: u64 = 1 << 30;

pub(super) fn read(path: &Path) -> Result<String, Error> {
    let too_large = || refusal("read", path, "it is larger than 1 GB");
    if fs::metadata(path).is_ok_and(|metadata| metadata.len() > LARGEST_FILE) {
        return Err(too_large());
    }
    // A pipe or a device does not tell its length.
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    match read {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(missing(path)),
        Err(error) => Err(refusal("read", path, &cause(&error))),
        Ok(length) if length as u64 > LARGEST_FILE => Err(too_large()),
        Ok(_) => match decode(&bytes) {
            text if text.contains('\0') => {
                Err(refusal("read", path, "it is not text").with_hint("save it as plain text"))
            }
            text => Ok(text),
        },
    }
}

/// Replaces the file in one step, so that a failure never leaves half of it.
pub(super) fn write(path: &Path, text: &str) -> Result<(), Error> {
    replace(path, text).map_err(|error| match error.kind() {
        ErrorKind::NotFound if !folder(path).exists() => {
            refusal("write", path, &format!("there is no folder {}", folder(path).display()))
        }
        _ => refusal("write", path, &cause(&error)),
    })
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // A device or a pipe must be written to, not replaced.
        Some(metadata) if !metadata.is_file() => return fs::write(path, text),
        Some(metadata) if metadata.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut temporary =
        tempfile::Builder::new().prefix(".eqlab").make_in(folder(&target), |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.write_all(text.as_bytes())?;
    temporary.as_file().sync_all()?;
    temporary.persist(target)?;
    Ok(())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn missing(path: &Path) -> Error {
    let entries = fs::read_dir(folder(path)).into_iter().flatten().flatten();
    let mut neighbours: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    neighbours.sort();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let fallback = "a name is relative to the script that holds it, or else to the working directory";
    refusal("read", path, "there is no such file").suggesting(&name, neighbours.iter().map(String::as_str), fallback)
}

fn refusal(verb: &str, path: &Path, cause: &str) -> Error {
    Error::new(format!("cannot {verb} {}: {cause}", path.display()))
}

/// The system's words, without its error number.
fn cause(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}
