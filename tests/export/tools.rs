//! Has the programs that read the exports read them: `cargo test --test export -- --ignored`.
//! They are Chromium (or the browser that `CHROMIUM` names), pdflatex, pdftotext and Graphviz.

use std::fs;
use std::process::{Command, Stdio};

use super::graphs::PROOFS;
use super::{AWKWARD, HANDOUT, Run, assert_has, between};

/// Between them they use every kind of block.
const LESSONS: [&str; 5] = [
    include_str!("../../sessions/groups.eql"),
    include_str!("../../sessions/datatypes.eql"),
    include_str!("../../sessions/first-order.eql"),
    include_str!("../../sessions/dixon.eql"),
    include_str!("../../sessions/solving.eql"),
];

/// Goes into a copy of the page, and writes what it finds into its title.
const PROBE: &str = r##"<script>
const all = selector => [...document.querySelectorAll(selector)];
const height = element => element.getBoundingClientRect().height;
const shrinks = fold => { const before = height(fold); fold.firstChild.click(); return height(fold) < before; };
const figure = document.querySelector("svg rect");
document.title = [
  "fits " + (document.documentElement.scrollWidth <= innerWidth),
  "links " + all("a").every(link => document.querySelector(link.hash).textContent == link.textContent),
  "foreign " + (all("script, img, link, iframe").length - 1),
  "paper " + getComputedStyle(document.body).backgroundColor,
  "figure " + (figure && getComputedStyle(figure).fill),
  "folds " + (all("details").length > 0 && all("details").every(shrinks)),
].join("; ");
</script>"##;

impl Run {
    /// What `program` prints, in the folder of the run.
    fn tool(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(&self.folder).stdin(Stdio::null()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        let [printed, complaints] = [&output.stdout, &output.stderr].map(|own| String::from_utf8_lossy(own));
        assert!(output.status.success() && (program != "dot" || complaints.is_empty()), "{printed}\n{complaints}");
        printed.into_owned()
    }

    fn probed(&self, scheme: &str) -> String {
        // The page forbids scripts, and so the probe too.
        let page = self.file("page.html").replacen("default-src 'none'", "script-src 'unsafe-inline'", 1);
        fs::write(self.folder.path().join("probed.html"), page + PROBE).unwrap();
        let flags = format!(
            "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync \
             --disable-component-update --user-data-dir=profile-{scheme} --window-size=500,800 \
             --blink-settings=preferredColorScheme={} --dump-dom",
            u8::from(scheme == "light")
        );
        // Chromium does not start as root with its sandbox on.
        let as_root = (self.tool("id", &["-u"]).trim() == "0").then_some("--no-sandbox");
        let address = format!("file://{}", self.folder.path().join("probed.html").display());
        let arguments = Vec::from_iter(flags.split(' ').chain(as_root).chain([&*address]));
        let browser = std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".to_owned());
        between(&self.tool(&browser, &arguments), "<title>", "</title>")[0].to_owned()
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_shows_the_page() {
    let lessons = format!("{}\nreset\n{HANDOUT}", LESSONS.join("\nreset\n"));
    for (script, scheme, paper) in [(&*lessons, "light", "rgb(255, 255, 255)"), (AWKWARD, "dark", "rgb(23, 27, 33)")] {
        let found = Run::of(&format!("{script}\nexport page.html")).probed(scheme);
        assert_eq!(found, format!("fits true; links true; foreign 0; paper {paper}; figure {paper}; folds true"));
    }
}

/// The text of the PDF. Nothing may be missing from it, or stand far out in its margin.
fn compiled(script: &str) -> String {
    let run = Run::of(&format!("{script}\nexport article.tex"));
    run.tool("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "article.tex"]);
    let log = String::from_utf8_lossy(&fs::read(run.folder.path().join("article.log")).unwrap()).into_owned();
    assert!(!log.contains("Missing character"), "{log}");
    assert!(
        between(&log, "Overfull \\hbox (", "pt").iter().all(|points| points.parse::<f64>().unwrap() < 20.0),
        "{log}"
    );
    run.tool("pdftotext", &["article.pdf", "-"])
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn pdflatex_compiles_the_article() {
    let text = compiled(&format!("{}\nreset\n{HANDOUT}", LESSONS.join("\nreset\n")));
    assert_has(&text, &["Complete: 10 rules", "The staircase, with 6 monomials under it", "6 real solutions"]);
    assert_has(&compiled(AWKWARD), &["<b>Title</b> & \\end{document} 100% $x", "<script>}\\bye", "U+6F22"]);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn pdflatex_compiles_any_character_and_any_length() {
    let characters = Vec::from_iter((' '..'\u{500}').chain('\u{2000}'..'\u{2300}').filter(|own| !"'\\".contains(*own)));
    let rules = characters.chunks(40).map(String::from_iter).map(|name| format!("# {name}\nrule f('{name}') -> a\n"));
    let letters = ('α'..='ω').chain('À'..='Ö').map(|letter| format!("rule g(q{letter}, 'x') -> h{letter}1\n"));
    let (deep, long) = (format!("{}a{}", "s(".repeat(5000), ")".repeat(5000)), "w".repeat(9000));
    let large = format!("rule {long}: {long} -> {deep}\nset trace all\nexpand (x + 7)^300\nexpand 7^30000\n# The end");
    assert_has(&compiled(&(rules.chain(letters).collect::<String>() + &large)), &["cut short", "The end"]);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_each_kind_of_proof() {
    for script in PROOFS {
        let run = Run::of(&format!("{script}\nexport proof.dot"));
        let drawn = run.tool("dot", &["-Tsvg", "proof.dot"]);
        assert_eq!(drawn.matches("class=\"node\"").count(), run.file("proof.dot").matches("fillcolor").count());
    }
    let drawn = Run::of(AWKWARD).tool("dot", &["-Tsvg", "awkward.dot"]);
    assert_has(&drawn, &["&lt;/span&gt;&lt;img src=x&gt;", r"\\end{document}$%&amp;#_^~{&quot;"]);
}
