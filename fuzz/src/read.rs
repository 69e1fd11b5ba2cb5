//! Gives each input to the reader of the extension in `FORMAT`, in the working directory. Any panic is a finding.

#![no_main]

use std::{env, fs};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let format = env::var("FORMAT").expect("FORMAT names an extension");
    let file = format!("input.{format}");
    fs::write(&file, input).expect("the working directory is writable");
    let command = if format == "json" { "verify" } else { "load" };
    eqlab::Session::for_fuzzing().run(&format!("{command} {file}\nshow"));
});
