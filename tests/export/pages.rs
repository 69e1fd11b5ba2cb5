//! Sessions as HTML, LaTeX and Markdown.

use super::{AWKWARD, HANDOUT, Run, assert_has, between, exported, refusal};

const TAGS: &str =
    "h1 p pre code div span a b i sub sup mark details summary figure svg title rect g path circle text tspan";

/// Every element of the body is one of ours, and is closed in its turn.
fn assert_well_formed(page: &str) {
    let mut open = Vec::new();
    for tag in between(between(page, "<body>", "</body>")[0], "<", ">") {
        match (tag.strip_prefix('/'), tag.split(' ').next().unwrap()) {
            (Some(name), _) => assert_eq!(open.pop(), Some(name)),
            (None, name) => {
                assert!(TAGS.split(' ').any(|known| known == name), "{tag}");
                assert!(tag.split('"').skip(2).step_by(2).all(|gap| !gap.starts_with(char::is_alphabetic)), "{tag}");
                open.extend((!tag.ends_with('/')).then_some(name));
            }
        }
    }
    assert!(open.is_empty(), "{open:?}");
    for address in between(page, " href=\"", "\"") {
        assert_eq!(page.matches(&format!(" id=\"{}\"", address.strip_prefix('#').unwrap())).count(), 1);
    }
}

#[test]
fn a_page_has_diagrams_redexes_folds_and_figures() {
    let page = Run::of(HANDOUT).file("handout.html");
    assert_well_formed(&page);
    assert_has(&page, &["<h1>From a script to a handout</h1>", "class=\"peak\"", "<details open>", "<mark>"]);
    assert_eq!(
        between(&page, "<title>", "</title>")[1..],
        ["The staircase, with 6 monomials under it", "6 real solutions", "O, G, H are collinear"]
    );
    assert!(!page.contains("export handout") && !page.contains("url(") && !page.contains("@import"));
}

#[test]
fn a_name_links_to_where_it_last_arose() {
    let script = "rule f(x) -> a\nshow rules\nnormalize f(b)\nreset\nrule f(x) -> c\nnormalize f(b)";
    let page = exported(script, "page.html");
    assert_eq!(between(&page, " id=\"", "<"), ["n1\">r1", "n2\">r1"]);
    let links = between(&page, " href=\"", "\">");
    assert_eq!(links, ["#n1\" title=\"f(x) -&gt; a", "#n1\" title=\"f(x) -&gt; a", "#n2\" title=\"f(x) -&gt; c"]);
}

#[test]
fn mathematics_keeps_its_meaning_in_type() {
    for (command, typeset) in [
        ("expand 1/2*x1^2*y - 3", r"\tfrac{1}{2}x_{1}^{2}y\mathbin{-}3"),
        ("ring QQ(a)[x]\nexpand x/a", r"1{/}a{\cdot }x"),
        ("rule x^(y + z) -> x^s(y) * z", r"x^{y\mathbin{+}z}\mathrel{\rightarrow }x^{s(y)}\mathbin{\ast }z"),
        ("rule x^(y^(z^x)) -> x", r"x^{y^{z{\text{\texttt{\char94{}}}}x}}"),
        ("rule x'^2 -> x'", r"x{}^{\prime}{}^{2}"),
        ("axiom forall x. not p(x) or q(x)", r"{\neg }p(x)\mathbin{\vee }q(x)"),
    ] {
        let breaks = [r"\mkern1mu\penalty5000", r"\penalty9000"];
        let article = exported(command, "a.tex").replace('\n', " ");
        assert_has(&breaks.iter().fold(article, |text, own| text.replace(&format!("{own} "), "")), &[typeset]);
    }
    assert_has(&exported("rule f(x) -> x\nnormalize g(f(a))", "a.html"), &["(<mark><i>f</i>(<i>a</i>)</mark>)"]);
}

#[test]
fn text_stays_text_in_html() {
    let page = exported(AWKWARD, "page.html");
    assert_well_formed(&page);
    assert_has(&page, &["<title>&lt;b&gt;Title&lt;/b&gt; &amp; ", "&lt;a href=&quot;x&quot;&gt;&amp;amp;", "漢字"]);
}

#[test]
fn text_stays_text_in_latex() {
    let article = exported(AWKWARD, "a.tex");
    let body = article.split_once("\\begin{document}").unwrap().1;
    assert_eq!(body.matches("\\end{document}").count(), 1);
    assert_eq!(body.matches('{').count(), body.matches('}').count());
    for forbidden in ["\\bye", "\\verb", "^^", "#", "~", "漢"] {
        assert!(!body.contains(forbidden), "{forbidden}");
    }
    assert_eq!(body.matches('%').count(), body.matches("\\allowbreak%\n").count());
    assert_has(body, &["Gödel", "\\unicode{6F22}", "$\\lambda"]);
}

#[test]
fn text_stays_text_in_markdown() {
    let text = exported(AWKWARD, "a.md");
    assert!(text.starts_with(r"# \<b\>Title\</b\> \& \\end{document} 100% \$x\_1\$"), "{text}");
    assert_has(
        &text,
        &[r"\</p\>\<script\>alert(1)\</script\> \[a\](b) \*c\* `\verb|<i>|`", "\n1\\. ", "\n````text\neqlab> infix"],
    );
    assert_eq!(text.lines().filter(|line| line.starts_with("```")).collect::<Vec<_>>(), ["````text", "````"]);
}

#[test]
fn markdown_shows_what_the_terminal_showed() {
    let run = Run::with("axiom f(f(x)) = g(x)\ncomplete\nprove f(g(a)) = g(f(a))", &["--export", "a.md"]);
    let shown = run.said.strip_suffix("Wrote a.md.\n").unwrap();
    assert_eq!(run.file("a.md"), format!("# An eqlab session\n\n```text\n{shown}```\n"));
}

#[test]
fn a_long_session_loses_its_beginning_and_says_so() {
    let script = format!("rule first -> a\n{}rule last -> a", format!("# {}\n", "x".repeat(19_000)).repeat(1800));
    let text = exported(&script, "a.md");
    assert_has(&text[..200], &["It had 1 earlier command."]);
    assert!(text.len() < 32 << 20 && !text.contains("first") && text.contains("r2  last -> a"));
}

#[test]
fn a_long_reply_loses_its_middle_and_says_so() {
    let numeral = |n: usize| format!("{}0{}", "s(".repeat(n), ")".repeat(n));
    let rules = "rule f(s(x), y, z) -> f(x, y, z)\nrule f(0, s(y), z) -> f(z, y, z)";
    let text = exported(&format!("set trace all\n{rules}\nnormalize f(0, {}, {})", numeral(10), numeral(99)), "a.md");
    assert!(text.contains("lines left out for length") && text.contains("Normal form, after 1000 steps"));
}

#[test]
fn a_figure_is_shown_once_and_a_staircase_only_in_the_plane() {
    let titles = |script: &str| between(&exported(script, "a.html"), "<title>", "</title>")[1..].join("; ");
    assert_eq!(
        titles("figure { free A, B; M = midpoint(A, B) }\nprove collinear(A, M, B)\ndraw a.svg"),
        "A, M, B are collinear"
    );
    assert_eq!(titles("groebner { x^2*y, x*y^3 }"), "The staircase, with infinitely many monomials under it");
    assert_eq!(titles("groebner { x^1000000, y^3, x*y }"), "The staircase, with 1000002 monomials under it");
    assert_eq!(titles("groebner { x*y, z }\ngroebner { x, y, x - 1 }\nring ZZ[x, y]\ngroebner { 2*x, 3*y }"), "");
}

#[test]
fn there_must_be_something_to_export() {
    assert_eq!(refusal("\nexport a.html"), "there is nothing to export yet");
    assert_eq!(refusal("rule a -> b\nexport a.pdf"), "cannot export to `.pdf`");
}
