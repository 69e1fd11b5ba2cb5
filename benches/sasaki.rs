//! Sasaki's four problems, and what his two devices gain on them: `cargo bench --bench sasaki`.

use std::time::{Duration, Instant};

use eqlab::{Session, Status};
use serde_json::Value;

const RUNS: usize = 101;
const TARGET: Duration = Duration::from_millis(50);

struct Problem {
    name: &'static str,
    setting: &'static str,
    command: &'static str,
    /// An `expect` line.
    check: &'static str,
    /// His Table I, in milliseconds: without the devices and with them.
    published: Option<(f64, f64)>,
}

const PROBLEMS: [Problem; 4] = [
    Problem {
        name: "1, `solve`",
        setting: "ring QQ[X4, X3, X2, X1]
            system S = {
              2*(X4^2 + X3^2 + X2^2) + X1^2 = X1, 2*(X4*X3 + X3*X2 + X2*X1) = X2,
              2*(X4*X2 + X3*X1) + X2^2 = X3, 2*(X4 + X3 + X2) + X1 = 1
            }",
        command: "solve S by sasaki",
        check: "expect 3 systems",
        published: Some((17_080.0, 690.0)),
    },
    Problem {
        name: "2, `u-resultant`",
        setting: "system S = { X1^2 + X2^2 = 2, X1*X2 = 1 }",
        command: "u-resultant S by sasaki",
        check: "expect (u0^2 - (u1 + u2)^2)^2",
        published: Some((1136.0, 65.0)),
    },
    Problem {
        name: "3, `relations`",
        setting: "let T = X1^6 + X2^6 + 522*(X1^5*X2 - X1*X2^5) - 10005*(X1^4*X2^2 + X1^2*X2^4)
            let H = -(X1^4 + X2^4) + 228*(X1^3*X2 - X1*X2^3) - 494*X1^2*X2^2
            let F = X1*X2*(X1^2 + 11*X1*X2 - X2^2)^5",
        command: "relations { P1 = T, P2 = H, P3 = F }",
        check: "expect P1^2 + P2^3 - 1728*P3",
        published: Some((251.0, 122.0)),
    },
    Problem {
        name: "4, `express`",
        setting: "let A = X1^2*X2 + 2*X1^2 - 3*X1*X2 + 5*X2
            let B = 2*X1^3 - 4*X1^2*X2 - 3*X1*X2^2 + X2^3
            let P = -A^3*B + A*B^2 + 2*A - 3*B",
        command: "express P in { P1 = A, P2 = B }",
        check: "expect -P1^3*P2 + P1*P2^2 + 2*P1 - 3*P2",
        published: None,
    },
];

/// The median time of the whole command, and how many S-polynomials it forms if it counts them.
fn measure(problem: &Problem, devices: &str) -> (Duration, Option<u64>) {
    let (mut session, command) = (Session::new(), format!("{} {devices}", problem.command));
    let mut run = |script: &str| {
        let mut outcomes = session.run(script);
        outcomes.iter().for_each(|outcome| assert_eq!(outcome.status(), Status::Ok, "{outcome}"));
        outcomes.remove(0)
    };
    run(&format!("set trace off\nset threads 1\n{}", problem.setting));
    let json = run(&format!("{command}\n{}", problem.check)).to_json();
    let pairs = serde_json::from_str::<Value>(&json).expect("the outcome is JSON")["result"]["pairs"].as_u64();
    let time = |_| {
        let started = Instant::now();
        run(&command);
        started.elapsed()
    };
    let mut times: Vec<Duration> = (0..RUNS).map(time).collect();
    times.sort();
    (times[RUNS / 2], pairs)
}

fn main() {
    println!("median of {RUNS} runs on one thread\n");
    println!("| problem | plain | `early strip` | ratio | Sasaki's ratio | S-polynomials | their ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let (mut slowest, shown) = (Duration::ZERO, |time: Duration| format!("{:.2} ms", 1e3 * time.as_secs_f64()));
    for problem in &PROBLEMS {
        let (name, (plain, pairs)) = (problem.name, measure(problem, ""));
        slowest = slowest.max(plain);
        let Some((before, after)) = problem.published else {
            println!("| {name} | {} | - | - | - | - | - |", shown(plain));
            continue;
        };
        let (quick, fewer) = measure(problem, "early strip");
        slowest = slowest.max(quick);
        let ratios = format!("{:.1} | {:.1}", plain.div_duration_f64(quick), before / after);
        let counts = pairs.zip(fewer).map_or("- | -".to_owned(), |(pairs, fewer)| {
            format!("{pairs}, then {fewer} | {:.1}", pairs as f64 / fewer as f64)
        });
        println!("| {name} | {} | {} | {ratios} | {counts} |", shown(plain), shown(quick));
    }
    let verdict = if slowest < TARGET { "met" } else { "MISSED" };
    println!("\nslowest: {} (target: under {TARGET:?}, {verdict})", shown(slowest));
}
