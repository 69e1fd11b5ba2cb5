//! eqlab beside other tools on the same problems: `cargo bench --bench peers -- AREA DIR [SECONDS]`.
//!
//! Times are wall times of whole processes, run one at a time. To add an area, add a row to [`AREAS`].

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::Value;

const DEFAULT_SECONDS: u64 = 10;
/// How long a program may take to stop by itself once its time is up. An answer in this time does not count.
const GRACE: Duration = Duration::from_secs(1);

struct Area {
    name: &'static str,
    extension: &'static str,
    subcommand: &'static str,
    /// eqlab's answer, from the result of its last command.
    answer: fn(&Value) -> Option<String>,
    peer: Option<Peer>,
}

struct Peer {
    program: &'static str,
    /// The environment variable that may give its path.
    variable: &'static str,
    arguments: &'static [&'static str],
    /// Of its own copy of the problem.
    extension: &'static str,
    /// Its answer, from its output.
    answer: fn(&str) -> Option<String>,
    /// Whether eqlab's answer fits the peer's.
    agrees: fn(&str, &str) -> bool,
}

const E: Peer = Peer {
    program: "eprover",
    variable: "EPROVER",
    arguments: &["--auto", "--silent"],
    extension: "p",
    answer: |output| szs_verdict(output.split_once("SZS status ")?.1.split_whitespace().next()?),
    agrees: |ours, theirs| ours == theirs,
};

const MAUDE: Peer = Peer {
    program: "maude",
    variable: "MAUDE",
    arguments: &["-no-banner", "-no-advise", "-no-wrap", "-batch"],
    extension: "maude",
    answer: |output| Some(without_spaces(output.rsplit_once("\nresult ")?.1.lines().next()?.split_once(": ")?.1)),
    agrees: |ours, theirs| ours == theirs,
};

const MSOLVE: Peer = Peer {
    program: "msolve",
    variable: "MSOLVE",
    arguments: &["-g", "2", "-t", "1", "-f"],
    extension: "ms",
    answer: |output| {
        let basis = output.split_once('[')?.1.rsplit_once("]:")?.0;
        Some(format!("{} polynomials", basis.split(',').count()))
    },
    agrees: |ours, theirs| ours == theirs,
};

const AREAS: [Area; 5] = [
    Area {
        name: "ueq",
        extension: "p",
        subcommand: "prove",
        answer: |result| szs_verdict(result["szs"].as_str()?),
        peer: Some(E),
    },
    Area {
        name: "normalize",
        extension: "eql",
        subcommand: "run",
        answer: |result| result["value"].as_str().map(without_spaces),
        peer: Some(MAUDE),
    },
    Area {
        name: "unification",
        extension: "eql",
        subcommand: "run",
        answer: |result| Some(format!("{} unifiers", result["unifiers"].as_array()?.len())),
        peer: Some(Peer { answer: maude_unifiers, agrees: is_no_larger_set, ..MAUDE }),
    },
    Area {
        name: "completion",
        extension: "trs",
        subcommand: "complete",
        answer: |result| Some(format!("{} rules", result["rules"].as_array()?.len())),
        peer: None,
    },
    Area {
        name: "groebner",
        extension: "ms",
        subcommand: "groebner",
        answer: |result| Some(format!("{} polynomials", result["polynomials"].as_u64()?)),
        peer: Some(MSOLVE),
    },
];

fn szs_verdict(status: &str) -> Option<String> {
    match status {
        "Theorem" | "Unsatisfiable" | "ContradictoryAxioms" => Some("proved".to_owned()),
        "CounterSatisfiable" | "Satisfiable" => Some("disproved".to_owned()),
        _ => None,
    }
}

fn without_spaces(term: &str) -> String {
    term.split_whitespace().collect()
}

fn maude_unifiers(output: &str) -> Option<String> {
    let found = output.lines().filter(|line| line.starts_with("Unifier ")).count();
    (found > 0 || output.contains("No unifier")).then(|| format!("{found} unifiers"))
}

/// eqlab's sets of unifiers are minimal, and Maude's need not be.
fn is_no_larger_set(ours: &str, theirs: &str) -> bool {
    let [ours, theirs] =
        [ours, theirs].map(|answer| answer.split(' ').next().and_then(|size| size.parse::<u64>().ok()));
    ours <= theirs && (ours == Some(0)) == (theirs == Some(0))
}

/// One program on one problem.
struct Attempt {
    answer: Option<String>,
    seconds: f64,
}

impl Attempt {
    fn run(command: &mut Command, limit: Duration, answer: impl Fn(&str) -> Option<String>) -> io::Result<Self> {
        // A file never fills up as a pipe does, so nothing has to read while the program runs.
        let mut output = tempfile::tempfile()?;
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(Stdio::null());
        let started = Instant::now();
        let mut child = command.spawn()?;
        while child.try_wait()?.is_none() {
            if started.elapsed() > limit + GRACE {
                child.kill()?;
            }
            thread::sleep((started.elapsed() / 200).max(Duration::from_micros(50)));
        }
        let time = started.elapsed();
        let answer = if time <= limit { answer(&contents(&mut output)?) } else { None };
        Ok(Self { answer, seconds: time.as_secs_f64() })
    }

    fn cell(&self) -> String {
        format!("{:<16.16} {:>8.3} s", self.answer.as_deref().unwrap_or("-"), self.seconds)
    }
}

fn contents(file: &mut File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

impl Area {
    fn attempt(&self, problem: &Path, limit: Duration) -> io::Result<Attempt> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        command.args([self.subcommand, "--json", "--threads", "1", "--timeout", &limit.as_secs().to_string()]);
        Attempt::run(command.arg(problem), limit, |output| {
            let last: Value = serde_json::from_str(output.lines().last()?).ok()?;
            (self.answer)(&last["result"]).filter(|_| last["status"] != "unknown" && last["status"] != "error")
        })
    }

    fn problems(&self, folder: &Path) -> io::Result<Vec<PathBuf>> {
        let mut problems = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        problems.retain(|path| path.extension().is_some_and(|extension| extension == self.extension));
        problems.sort();
        if problems.is_empty() {
            Err(io::Error::other(format!("it has no .{} files", self.extension)))
        } else {
            Ok(problems)
        }
    }
}

impl Peer {
    fn find(&self) -> Option<PathBuf> {
        let on_path = || {
            env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(self.program)).find(|path| path.is_file())
        };
        let found = env::var_os(self.variable).map(PathBuf::from).or_else(on_path).filter(|path| path.is_file());
        if found.is_none() {
            eprintln!(
                "{} was not found, so eqlab runs alone; put it on the PATH or set {}",
                self.program, self.variable
            );
        }
        found
    }

    fn attempt(&self, program: &Path, problem: &Path, limit: Duration) -> io::Result<Attempt> {
        let mut command = Command::new(program);
        Attempt::run(command.args(self.arguments).arg(problem.with_extension(self.extension)), limit, self.answer)
    }
}

/// Prints a line for each problem and a summary. Gives the number of disagreements.
fn compare(area: &Area, folder: &Path, limit: Duration) -> io::Result<usize> {
    let problems = area.problems(folder)?;
    let peer = area.peer.as_ref().and_then(|peer| Some((peer, peer.find()?)));
    println!("{:<32} {:<27}   {}", "problem", "eqlab", peer.as_ref().map_or("", |(peer, _)| peer.program));
    let (mut ours, mut theirs, mut disagreements) = (Vec::new(), Vec::new(), 0);
    for problem in &problems {
        let attempt = area.attempt(problem, limit)?;
        let mut line = format!("{:<32} {}", problem.file_stem().unwrap_or_default().display(), attempt.cell());
        if let Some((peer, program)) = &peer {
            let other = peer.attempt(program, problem, limit)?;
            let answers = attempt.answer.as_ref().zip(other.answer.as_ref());
            let disagree = answers.is_some_and(|(ours, theirs)| !(peer.agrees)(ours, theirs));
            line += &format!("   {}{}", other.cell(), if disagree { "   DISAGREE" } else { "" });
            disagreements += usize::from(disagree);
            theirs.push(other.answer.map(|_| other.seconds));
        }
        println!("{line}");
        ours.push(attempt.answer.map(|_| attempt.seconds));
    }
    println!();
    print_solved("eqlab", &ours);
    if let Some((peer, _)) = peer {
        print_solved(peer.program, &theirs);
        print_common(peer.program, &ours, &theirs);
        println!("disagreements: {disagreements}");
    }
    Ok(disagreements)
}

fn print_solved(program: &str, times: &[Option<f64>]) {
    let (solved, total) = times.iter().flatten().fold((0, 0.0), |(solved, total), time| (solved + 1, total + time));
    println!("{program} solves {solved} of {} in {total:.3} s", times.len());
}

fn print_common(peer: &str, ours: &[Option<f64>], theirs: &[Option<f64>]) {
    let both: Vec<(f64, f64)> = ours.iter().zip(theirs).filter_map(|(ours, theirs)| ours.zip(*theirs)).collect();
    if both.is_empty() {
        return;
    }
    let total = |of: fn(&(f64, f64)) -> f64| both.iter().map(of).sum::<f64>();
    println!(
        "both solve {}: eqlab in {:.3} s, {peer} in {:.3} s",
        both.len(),
        total(|pair| pair.0),
        total(|pair| pair.1)
    );
    let ratio = (total(|pair| (pair.0 / pair.1).ln()) / both.len() as f64).exp();
    println!("geometric mean of eqlab's time over {peer}'s: {ratio:.3}");
}

fn usage() -> String {
    let mut usage = format!(
        "usage: cargo bench --bench peers -- AREA DIR [SECONDS]\n\
         Each problem gets one thread and SECONDS ({DEFAULT_SECONDS} by default). The areas:\n"
    );
    for Area { name, extension, peer, .. } in &AREAS {
        let against = peer.as_ref().map_or("eqlab alone".to_owned(), |peer| {
            format!("against {} (on the PATH, or ${}) on NAME.{}", peer.program, peer.variable, peer.extension)
        });
        usage += &format!("  {name:<12} NAME.{extension}, {against}\n");
    }
    usage
}

fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let arguments: Vec<String> = env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if arguments.is_empty() {
        print!("{}", usage());
        return ExitCode::SUCCESS;
    }
    let area = AREAS.iter().find(|area| area.name == arguments[0]);
    let seconds = arguments.get(2).map_or(Some(DEFAULT_SECONDS), |seconds| seconds.parse::<u32>().ok().map(u64::from));
    let (Some(area), Some(folder), Some(seconds @ 1..), ..=3) = (area, arguments.get(1), seconds, arguments.len())
    else {
        eprint!("{}", usage());
        return ExitCode::from(2);
    };
    match compare(area, Path::new(folder), Duration::from_secs(seconds)) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("cannot run the problems of {folder}: {error}");
            ExitCode::from(2)
        }
    }
}
