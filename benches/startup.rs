//! The wall time of the program from process start to exit: `cargo bench --bench startup`.

use std::process::Command;
use std::time::{Duration, Instant};

const RUNS: usize = 101;
const GROUPS: &str = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\ncomplete\nexpect 10 rules";
const TARGET: Duration = Duration::from_millis(10);

fn median_time(script: &str) -> Duration {
    let time = |_| {
        let started = Instant::now();
        let output = Command::new(env!("CARGO_BIN_EXE_eqlab")).args(["-e", script]).output().expect("eqlab starts");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        started.elapsed()
    };
    let mut times: Vec<Duration> = (0..RUNS).map(time).collect();
    times.sort();
    times[RUNS / 2]
}

fn main() {
    println!("median of {RUNS} runs");
    println!("start and quit:   {:.2?}", median_time("quit"));
    let groups = median_time(GROUPS);
    let verdict = if groups < TARGET { "met" } else { "MISSED" };
    println!("complete groups:  {groups:.2?} (target: under {TARGET:?}, {verdict})");
}
