//! Runs the program as a user would see it in a terminal without colour.

use std::io::{Read, pipe};
use std::process::{Command, Stdio};

/// The exit status of `command`, and its output and errors in the order in which they were written.
pub fn transcript(mut command: Command) -> (Option<i32>, String) {
    let (mut reader, writer) = pipe().unwrap();
    let mut child = command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    // The pipe ends only when this process has let go of its writing ends too.
    drop(command);
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    (child.wait().unwrap().code(), text)
}
