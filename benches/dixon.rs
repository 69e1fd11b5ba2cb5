//! Dixon's resultant beside Singular's `eliminate`: `cargo bench --bench dixon -- [SECONDS] [NAME]...`.
//!
//! Times are wall times of whole processes on one thread, run one at a time. Where Singular ends, it is then asked
//! whether its eliminant divides eqlab's result.

use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::Value;

const DEFAULT_SECONDS: u64 = 60;

struct Problem {
    name: &'static str,
    eliminated: &'static str,
    kept: &'static str,
    /// Whether the polynomials are the kept coordinates of a map, and not a system.
    is_map: bool,
    polynomials: &'static [&'static str],
}

const PROBLEMS: &[Problem] = &[
    // The bicubic surface in Hoffmann, "Geometric and solid modeling".
    Problem {
        name: "bicubic",
        eliminated: "s, t",
        kept: "x, y, z",
        is_map: true,
        polynomials: &[
            "3*t*(t-1)^2 + (s-1)^3 + 3*s",
            "3*s*(s-1)^2 + t^3 + 3*t",
            "-3*s*(s^2-5*s+5)*t^3 - 3*(s^3+6*s^2-9*s+1)*t^2 + t*(6*s^3+9*s^2-18*s+3) - 3*s*(s-1)",
        ],
    },
    // A bicubic patch with all sixteen terms in each coordinate. Its equation has degree 18.
    Problem {
        name: "full-bicubic",
        eliminated: "s, t",
        kept: "x, y, z",
        is_map: true,
        polynomials: &[
            "(2*s^3-s^2+3*s+1)*t^3 + (s^3+4*s^2-2*s-3)*t^2 + (-3*s^3+s^2+5*s+2)*t + s^3-2*s^2+9*s+1",
            "(s^3+3*s^2-4*s+2)*t^3 + (-2*s^3+s^2+s-5)*t^2 + (4*s^3-3*s^2+2*s+9)*t + 3*s^3+s^2-s+2",
            "(-3*s^3+2*s^2+s+4)*t^3 + (5*s^3-s^2+3*s+1)*t^2 + (s^3+2*s^2-6*s+3)*t - 2*s^3+4*s^2+3*s-1",
        ],
    },
    // The side a of a triangle, from the squares p, q and r of the internal and external bisectors at A and of the
    // external bisector at B (Heymann's problem, as in Kapur, Saxena and Yang).
    Problem {
        name: "bisectors",
        eliminated: "b, c",
        kept: "a, p, q, r",
        is_map: false,
        polynomials: &[
            "p*(b+c)^2 - b*c*(b+c-a)*(b+c+a)",
            "q*(c-b)^2 - b*c*(a+b-c)*(a-b+c)",
            "r*(c-a)^2 - a*c*(a+b-c)*(b+c-a)",
        ],
    },
    // The closure of a ring of six atoms, in the form of Emiris and Mourrain's equations for cyclohexane.
    Problem {
        name: "six-ring",
        eliminated: "y, z",
        kept: "x, a, b, c, d, e, f",
        is_map: false,
        polynomials: &[
            "a + d*(y^2+z^2) + e*y*z + f*y^2*z^2",
            "b + d*(z^2+x^2) + e*z*x + f*z^2*x^2",
            "c + d*(x^2+y^2) + e*x*y + f*x^2*y^2",
        ],
    },
    // The squared radius r of the circle around a pentagon with the squared sides a to e and the squared diagonals
    // p and q (Robbins).
    Problem {
        name: "pentagon",
        eliminated: "p, q",
        kept: "a, b, c, d, e, r",
        is_map: false,
        polynomials: &[
            "a*b*p - r*(4*a*b - (a+b-p)^2)",
            "p*c*q - r*(4*p*q - (p+q-c)^2)",
            "q*d*e - r*(4*d*e - (d+e-q)^2)",
        ],
    },
    // The same in the lengths themselves. Each root comes with four choices of sign, which a resultant counts.
    Problem {
        name: "pentagon-signs",
        eliminated: "p, q",
        kept: "a, b, c, d, e, r",
        is_map: false,
        polynomials: &[
            "a^2*b^2*p^2 - r*(4*a^2*b^2 - (a^2+b^2-p^2)^2)",
            "p^2*c^2*q^2 - r*(4*p^2*q^2 - (p^2+q^2-c^2)^2)",
            "q^2*d^2*e^2 - r*(4*d^2*e^2 - (d^2+e^2-q^2)^2)",
        ],
    },
    // The distance x of a camera from one of three known points (Grunert).
    Problem {
        name: "camera-pose",
        eliminated: "y, z",
        kept: "x, a, b, c, p, q, r",
        is_map: false,
        polynomials: &["y^2 + z^2 - p*y*z - a", "z^2 + x^2 - q*z*x - b", "x^2 + y^2 - r*x*y - c"],
    },
    // The points at the squared distance r from an ellipse with the squared half-axes a and b.
    Problem {
        name: "offset",
        eliminated: "u, v",
        kept: "x, y, a, b, r",
        is_map: false,
        polynomials: &["b*u^2 + a*v^2 - a*b", "(x-u)^2 + (y-v)^2 - r", "a*v*(x-u) - b*u*(y-v)"],
    },
];

impl Problem {
    /// Each polynomial; for a map, after its coordinate and `sign`.
    fn items(&self, sign: &str) -> String {
        let defined = |(name, f)| format!("{name} {sign} ({f})");
        match self.is_map {
            true => Vec::from_iter(self.kept.split(", ").zip(self.polynomials).map(defined)).join(", "),
            false => self.polynomials.join(", "),
        }
    }

    /// The time and the result.
    fn by_eqlab(&self, limit: Duration) -> io::Result<Option<(f64, String)>> {
        let (verb, method) = if self.is_map { ("implicitize", "") } else { ("resultant", " by dixon") };
        let script = format!("{verb} {{ {} }} in {}{method}", self.items("="), self.eliminated);
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        command.args(["--json", "--threads", "1", "--timeout", "0", "-e", &script]);
        Ok(run(&mut command, limit)?.and_then(|(seconds, output)| {
            let answer: Value = serde_json::from_str(output.lines().last()?).ok()?;
            Some((seconds, answer["result"]["value"].as_str()?.to_owned()))
        }))
    }

    /// The time, and what the commands print.
    fn by_singular(&self, commands: &str, limit: Duration) -> io::Result<Option<(f64, String)>> {
        let mut script = tempfile::NamedTempFile::new()?;
        writeln!(script, "ring R = 0, ({}, {}), dp; short = 0; {commands} quit;", self.eliminated, self.kept)?;
        run(Command::new(env::var_os("SINGULAR").unwrap_or("Singular".into())).arg("-q").arg(script.path()), limit)
    }

    /// Prints its line, and says whether the results disagree.
    fn compare(&self, limit: Duration) -> io::Result<bool> {
        let ours = self.by_eqlab(limit)?;
        let product = self.eliminated.replace(", ", "*");
        let theirs =
            self.by_singular(&format!("ideal I = {}; string(eliminate(I, {product}));", self.items("-")), limit)?;
        let cell = |answer: &Option<(f64, String)>| match answer {
            Some((seconds, _)) => format!("{seconds:.3} s"),
            None => format!("> {} s", limit.as_secs()),
        };
        let (mut ratio, mut verdict) = (String::new(), "");
        if let Some((seconds, value)) = &ours {
            ratio = format!("> {:.1}", limit.as_secs_f64() / seconds);
            if let Some((other, eliminant)) = &theirs {
                ratio = format!("{:.2}", other / seconds);
                let test = format!("poly F = {value}; ideal J = {eliminant}; F != 0 && reduce(F, std(J)) == 0;");
                verdict = match self.by_singular(&test, limit)? {
                    Some((_, output)) if output.trim() == "1" => "divides",
                    Some(_) => "DISAGREE",
                    None => "not compared",
                };
            }
        }
        println!("{:<14} {:>10} {:>10} {ratio:>9}   {verdict}", self.name, cell(&ours), cell(&theirs));
        Ok(verdict == "DISAGREE")
    }
}

/// The time and the output, or none if the time runs out.
fn run(command: &mut Command, limit: Duration) -> io::Result<Option<(f64, String)>> {
    // A file never fills up as a pipe does, so nothing has to read while the program runs.
    let mut output = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(Stdio::null());
    let started = Instant::now();
    let mut child = command.spawn()?;
    while child.try_wait()?.is_none() {
        if started.elapsed() > limit {
            child.kill()?;
            return child.wait().map(|_| None);
        }
        thread::sleep((started.elapsed() / 200).max(Duration::from_micros(50)));
    }
    let (seconds, status, mut text) = (started.elapsed().as_secs_f64(), child.wait()?, String::new());
    if !status.success() {
        return Err(io::Error::other(format!("{} ended with {status}", command.get_program().display())));
    }
    output.rewind()?;
    output.read_to_string(&mut text)?;
    Ok(Some((seconds, text)))
}

fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let mut names: Vec<String> = env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let seconds = names.first().and_then(|first| first.parse::<u32>().ok());
    names.drain(..usize::from(seconds.is_some()));
    let known = Vec::from_iter(PROBLEMS.iter().map(|problem| problem.name));
    if names.iter().any(|name| !known.contains(&name.as_str())) {
        eprintln!("usage: cargo bench --bench dixon -- [SECONDS] [NAME]...\nThe names: {}", known.join(", "));
        return ExitCode::from(2);
    }
    let limit = Duration::from_secs(seconds.map_or(DEFAULT_SECONDS, u64::from));
    println!("{:<14} {:>10} {:>10} {:>9}   Singular's eliminant", "problem", "eqlab", "Singular", "ratio");
    let mut status = ExitCode::SUCCESS;
    for problem in PROBLEMS.iter().filter(|problem| names.is_empty() || names.iter().any(|name| name == problem.name)) {
        match problem.compare(limit) {
            Ok(false) => {}
            Ok(true) => status = ExitCode::FAILURE,
            Err(error) => {
                eprintln!("cannot run {}: {error}. Singular must be on the PATH, or in $SINGULAR.", problem.name);
                return ExitCode::from(2);
            }
        }
    }
    status
}
