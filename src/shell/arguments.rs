//! The command line.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, ValueHint};
use clap_complete::Shell;

use crate::report::closest;
use crate::session::Settings;

/// A subcommand that loads a file and gives one command.
pub(super) struct Task {
    pub name: &'static str,
    pub command: &'static str,
    /// The key of the result that is the whole answer, in the convention of problem files.
    pub answer: Option<&'static str>,
    about: &'static str,
}

const TASKS: [Task; 5] = [
    Task {
        name: "complete",
        command: "complete",
        answer: Some("trs"),
        about: "Complete the file's equations, and print the rules in WST format",
    },
    Task {
        name: "prove",
        command: "prove",
        answer: Some("tstp"),
        about: "Prove the file's goal, and print its SZS status and a TSTP derivation",
    },
    Task {
        name: "terminates",
        command: "check termination",
        answer: Some("answer"),
        about: "Print YES, NO or MAYBE: whether the file's rules terminate, and why",
    },
    Task {
        name: "groebner",
        command: "groebner",
        answer: Some("basis"),
        about: "Print the reduced Gröbner basis of the file's system, as msolve does",
    },
    Task { name: "solve", command: "solve real", answer: None, about: "List the real solutions of the file's system" },
];

// The subcommand is read as the first FILE, so that every option may stand on either side of it.
#[derive(Parser)]
#[command(name = "eqlab", version, about, after_help = subcommands(), args_override_self = true)]
#[command(override_usage = "eqlab [OPTIONS] [SUBCOMMAND] [FILE]...")]
pub(super) struct Options {
    /// Scripts to replay or problems to load; `-` is standard input. With none, the prompt opens
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,
    /// Run a command; may be repeated
    #[arg(short = 'e', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// Stay at the prompt afterwards
    #[arg(short, long)]
    pub interactive: bool,
    /// Run on past an error, and count the checks that pass. A folder of scripts is marked
    #[arg(long)]
    pub keep_going: bool,
    /// Wait for Enter before each command of a script
    #[arg(long)]
    pub step: bool,
    /// Refuse the commands that write files
    #[arg(long)]
    pub read_only: bool,
    /// Export to this file at the end
    #[arg(long, value_name = "FILE")]
    pub export: Option<PathBuf>,
    /// Write the certificate of the last proof to this file at the end
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Print one JSON object a line for each command
    #[arg(long)]
    pub json: bool,
    /// Seconds for each command; 0 is no limit [default: 60]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    timeout: Option<String>,
    /// Megabytes of memory; 0 is no limit [default: half the machine's]
    #[arg(long, value_name = "MB", allow_negative_numbers = true)]
    memory: Option<String>,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,
    /// How much of a derivation to show: off, steps or all
    #[arg(long, value_name = "LEVEL")]
    pub trace: Option<String>,
    /// When to use colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto", ignore_case = true)]
    pub color: ColorChoice,
    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
    /// Print the manual page, in roff
    #[arg(long, exclusive = true)]
    man: bool,
}

pub(super) enum Input {
    File(PathBuf),
    /// Neighbouring `-e` commands, a line each.
    Commands(String),
    Standard,
}

pub(super) struct Arguments {
    pub options: Options,
    pub task: Option<&'static Task>,
    /// Whether the files are certificates to check.
    pub verifies: bool,
    /// In the order in which they were given.
    pub inputs: Vec<Input>,
    pub settings: Settings,
}

impl Arguments {
    pub fn read() -> Result<Self, clap::Error> {
        let mut command = Options::command();
        let matches = command.try_get_matches_from_mut(std::env::args_os())?;
        let options = Options::from_arg_matches(&matches)?;
        let first = options.files.first().and_then(|file| file.to_str()).unwrap_or_default();
        let task = TASKS.iter().find(|task| task.name == first);
        let verifies = first == "verify";
        let has_subcommand = task.is_some() || verifies || first == "run";
        if has_subcommand && options.files.len() == 1 && options.commands.is_empty() {
            let message = format!("`eqlab {first}` needs a FILE; give `-` to read standard input");
            return Err(command.error(ErrorKind::MissingRequiredArgument, message));
        }
        if !has_subcommand && !first.is_empty() && !first.contains(['.', '/']) && !options.files[0].exists() {
            if first == "help" {
                return Err(command.try_get_matches_from_mut(["eqlab", "--help"]).expect_err("help ends the parse"));
            }
            if let Some(meant) = closest(first, TASKS.iter().map(|task| task.name).chain(["run", "verify"])) {
                let message = format!("`{first}` is no subcommand and no file; did you mean `{meant}`?");
                return Err(command.error(ErrorKind::InvalidSubcommand, message));
            }
        }
        let settings = options.settings().map_err(|message| command.error(ErrorKind::InvalidValue, message))?;
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = options.files.iter().map(|file| match file.to_str() {
            Some("-") => Input::Standard,
            _ => Input::File(file.clone()),
        });
        let files = places("files").zip(files).skip(usize::from(has_subcommand));
        let commands = places("commands").zip(options.commands.iter().cloned().map(Input::Commands));
        let inputs = in_order(files.chain(commands).collect());
        if options.step && (inputs.is_empty() || inputs.iter().any(|input| matches!(input, Input::Standard))) {
            let message = "--step reads Enter from standard input, so the script must be a FILE";
            return Err(command.error(ErrorKind::ArgumentConflict, message));
        }
        Ok(Self { options, task, verifies, inputs, settings })
    }
}

impl Options {
    /// What `--completions` or `--man` asks for.
    pub fn generated(&self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        match (self.completions, self.man) {
            (Some(shell), _) => {
                // Here subcommands are declared as such, so that the shell offers them.
                let names = TASKS.iter().map(|task| task.name).chain(["run", "verify"]);
                let subcommands = names.map(|name| Self::command().name(name));
                clap_complete::generate(shell, &mut Self::command().subcommands(subcommands), "eqlab", &mut text);
            }
            (None, true) => clap_mangen::Man::new(Self::command()).render(&mut text).expect("a vector takes any text"),
            (None, false) => return None,
        }
        Some(text)
    }

    fn settings(&self) -> Result<Settings, String> {
        let mut settings = Settings::default();
        let given =
            [("timeout", &self.timeout), ("memory", &self.memory), ("threads", &self.threads), ("trace", &self.trace)];
        for (name, value) in given {
            let Some(value) = value else { continue };
            let refusal = settings.set(name, value).err();
            if let Some(error) = refusal {
                return Err(format!("--{name}: {error}\nhint: {}", error.hint().unwrap_or_default()));
            }
        }
        Ok(settings)
    }
}

fn in_order(mut placed: Vec<(usize, Input)>) -> Vec<Input> {
    placed.sort_by_key(|&(place, _)| place);
    let mut inputs = Vec::new();
    for (_, input) in placed {
        match (inputs.last_mut(), input) {
            (Some(Input::Commands(script)), Input::Commands(command)) => script.extend(["\n", &command]),
            (_, input) => inputs.push(input),
        }
    }
    inputs
}

fn subcommands() -> String {
    let tasks = TASKS.iter().map(|task| format!("  {:<17}{}\n", format!("{} FILE", task.name), task.about));
    format!(
        "Subcommands:\n  run FILE...      Replay scripts, as `eqlab FILE...` does\n{}  verify FILE      Check a certificate, and print what it proves\n\n\
         Exit status: 0 answered, 1 unknown or a failed check, 2 bad input, 130 interrupted.\n\
         `eqlab -e help` lists the commands of the language.",
        tasks.collect::<String>()
    )
}
