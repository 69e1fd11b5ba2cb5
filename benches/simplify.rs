//! 200 generated identities beside SymPy's `simplify`: `cargo bench --bench simplify`, after `pip install sympy`.
//!
//! Each program simplifies the difference of the sides, and has decided the identity if that gives 0.

#[path = "../tests/simplify/identities.rs"]
mod identities;

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use eqlab::Session;
use identities::{FAMILIES, Generator};

const COUNT: usize = 200;
const TARGET: f64 = 20.0;

/// Prints a line for each expression: whether it gave 0, and the processor time of `simplify` alone, cut off at 10 s.
/// The variables are declared positive, without which SymPy may not use the laws of roots and logarithms.
const SYMPY: &str = "
import signal, sys, time, sympy
class Late(BaseException): pass
def stop(*_): raise Late
signal.signal(signal.SIGVTALRM, stop)
names = {name: sympy.Symbol(name, positive=True) for name in 'xy'}
for line in sys.stdin.read().splitlines():
    expression, start = sympy.sympify(line, names), time.process_time()
    signal.setitimer(signal.ITIMER_VIRTUAL, 10)
    try: is_zero = sympy.simplify(expression) == 0
    except Late: is_zero = False
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    print(int(is_zero), time.process_time() - start)
";

/// Whether it was decided, and the seconds that it took.
type Run = (bool, f64);

/// The least of three wall times, each in a new session and with the parsing.
fn eqlab(expression: &str) -> Run {
    let once = |_| {
        let started = Instant::now();
        let outcomes = Session::new().run(&format!("set trace off\nsimplify {expression}"));
        (outcomes[1].value() == Some("0"), started.elapsed().as_secs_f64())
    };
    (0..3).map(once).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

fn sympy(expressions: &[String]) -> Option<Vec<Run>> {
    let mut command = Command::new("python3");
    let mut child = command.args(["-c", SYMPY]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    child.stdin.take()?.write_all(expressions.join("\n").as_bytes()).ok()?;
    let output = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    let run = |line: &str| Some((line.starts_with('1'), line.split_once(' ')?.1.parse().ok()?));
    output.lines().map(run).collect::<Option<Vec<_>>>().filter(|runs| runs.len() == expressions.len())
}

fn total<'a>(runs: impl Iterator<Item = &'a Run>) -> (usize, f64) {
    runs.fold((0, 0.0), |sum, run| (sum.0 + usize::from(run.0), sum.1 + run.1))
}

fn main() -> ExitCode {
    let mut generator = Generator(1982);
    let identities = (0..COUNT).map(|index| generator.identity(FAMILIES[index % FAMILIES.len()], 1 + index as u32 % 2));
    let expressions: Vec<String> = identities.map(|[left, right]| format!("{left} - {right}")).collect();
    let own: Vec<Run> = expressions.iter().map(|expression| eqlab(expression)).collect();
    let Some(peer) = sympy(&expressions) else {
        let (decided, seconds) = total(own.iter());
        println!("eqlab decides {decided} of {COUNT} in {seconds:.3} s. SymPy did not run: `pip install sympy`.");
        return ExitCode::FAILURE;
    };
    println!("| Family | Identities | eqlab decides | Seconds | SymPy decides | Seconds |\n|---|---|---|---|---|---|");
    let row = |name: &str, first: usize, step: usize| {
        let [own, peer] = [&own, &peer].map(|runs| total(runs.iter().skip(first).step_by(step)));
        let count = (first..COUNT).step_by(step).len();
        println!("| {name} | {count} | {} | {:.3} | {} | {:.2} |", own.0, own.1, peer.0, peer.1);
        (own.0, peer.1 / own.1)
    };
    for (index, family) in FAMILIES.iter().enumerate() {
        row(&format!("{family:?}"), index, FAMILIES.len());
    }
    let (decided, ratio) = row("All", 0, 1);
    println!("\neqlab is {ratio:.0} times as fast; the target is {TARGET}, with all decided.");
    if decided == COUNT && ratio >= TARGET { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
