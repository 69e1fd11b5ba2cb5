//! `export` to pages and graphs, and `draw` on systems. Only `tools` needs other programs.

mod graphs;
mod pages;
mod plots;
mod tools;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

#[path = "../common/mod.rs"]
mod common;

const HANDOUT: &str = include_str!("../../sessions/handout.eql");

/// Names, comments and errors that are markup in one format or another.
const AWKWARD: &str = r#"# <b>Title</b> & \end{document} 100% $x_1$ ~^ {#}

# 1. </p><script>alert(1)</script> [a](b) *c* `\verb|<i>|` ``` ^^M "quoted" Gödel Łukasiewicz λ ∀ 漢字 😀
infix \ left 7
infix & left 6
rule '</span><img src=x>'(x) -> '\\end{document}$%&#_^~{"' \ (x & ёж)
axiom '<a href="x">&amp;': '```'(x1') = x1'^(x1'^(a^b))
normalize '</span><img src=x>'(α)
<script>}\bye
expect error
prove '```'('</span><img src=x>'(c)) = '```'('\\end{document}$%&#_^~{"' \ (c & ёж)) by rewriting
expect proved
export awkward.dot
ring QQ[α_1, ж']
groebner { α_1^2 + ж'^2 - 1, α_1 - 1/3*ж' }
draw awkward.svg { α_1^2 + ж'^2 - 1, α_1 - 1/3*ж' }
figure { free Ж_1, b'; M = midpoint(Ж_1, b') }
prove collinear(Ж_1, M, b')
"#;

/// A folder in which a script has run.
struct Run {
    folder: TempDir,
    status: Option<i32>,
    said: String,
}

impl Run {
    fn with(script: &str, arguments: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("script.eql"), script).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        command.current_dir(&folder).arg("script.eql").args(arguments);
        let (status, said) = common::transcript(command);
        Self { folder, status, said }
    }

    fn of(script: &str) -> Self {
        let run = Self::with(script, &[]);
        assert_eq!(run.status, Some(0), "{}", run.said);
        run
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

fn exported(script: &str, name: &str) -> String {
    Run::of(&format!("{script}\nexport {name}")).file(name)
}

fn refusal(script: &str) -> String {
    let run = Run::with(script, &[]);
    assert_eq!((run.status, fs::read_dir(&run.folder).unwrap().count()), (Some(2), 1), "{}", run.said);
    run.said.split_once("error: ").unwrap().1.lines().next().unwrap().to_owned()
}

/// What stands between each `opening` and the `closing` after it.
fn between<'a>(text: &'a str, opening: &str, closing: &str) -> Vec<&'a str> {
    text.split(opening).skip(1).map(|rest| rest.split_once(closing).unwrap().0).collect()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "there is no {part:?} in\n{text}");
    }
}
