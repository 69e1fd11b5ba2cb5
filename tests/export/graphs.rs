//! Proofs as graphs.

use super::{AWKWARD, Run, assert_has, between, exported, refusal};

pub const PROOFS: [&str; 5] = [
    "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\naxiom unused = e\nprove x * i(x) = e",
    "datatype nat = 0 | s(nat)\ndefine { x + 0 = x; x + s(y) = s(x + y) }\nprove x + y = y + x",
    "axiom man(socrates)\naxiom gods: god(x) => not man(x)\nprove not god(socrates)",
    "figure { free A, B, C; O = circumcenter(A, B, C) }\nprove equal_length(O, B, O, C)",
    "member x^3 - 1 in { x^2 - y, x*y - 1 }",
];

/// Each edge, by the first lines of its ends.
fn edges(script: &str) -> Vec<String> {
    let graph = exported(script, "proof.dot");
    let heading = |vertex: &str| between(&graph, &format!("  {vertex} [label=\""), "\\l")[0];
    let edges = graph.lines().filter_map(|line| line.trim().strip_suffix(';')?.split_once(" -> "));
    edges
        .filter(|(from, _)| !from.contains('['))
        .map(|(from, to)| format!("{} | {}", heading(from), heading(to)))
        .collect()
}

#[test]
fn an_equational_proof_shows_its_chains_and_only_the_axioms_that_it_uses() {
    let graph = exported("rule f(x) -> g(x)\nrule g(a) -> b\nrule c -> b\nprove h(f(a), c0) = h(b, c0)", "a.dot");
    assert_has(&graph, &[r"h(f(a), c0)\l  = h(g(a), c0)    [r1]\l  = h(b, c0)    [r2]\l"]);
    assert!(!graph.contains("r3"));
    assert_has(&edges(PROOFS[0]).join("\n"), &["e3:  i(x) * x = e | ", " | t1:  x * i(x) = e"]);
}

#[test]
fn cases_lead_to_their_lemma() {
    assert_has(
        &edges(PROOFS[1]).join("\n"),
        &["Case x = 0 | Lemma L1:  0 + x = x", "Lemma L1:  0 + x = x | Case y = 0", "Case y = s(y1) | Theorem:"],
    );
}

#[test]
fn a_refutation_ends_in_false() {
    let edges = edges(PROOFS[2]).join("\n");
    assert_has(
        &edges,
        &["gods:  god(x) => not man(x) | ", "the goal, to be denied:  not god(socrates) | ", ":  false"],
    );
}

#[test]
fn proofs_about_polynomials_start_from_their_hypotheses() {
    assert_has(&edges(PROOFS[3]).join("\n"), &["h1:  ", "h2:  ", "the conclusion vanishes | Conclusion"]);
    assert_eq!(edges(PROOFS[4]), ["f1:  x^2 - y | x^3 - 1", "f2:  x*y - 1 | x^3 - 1"]);
}

#[test]
fn text_stays_text() {
    let graph = Run::of(AWKWARD).file("awkward.dot");
    assert_has(&graph, &[r#"'\\\\end{document}$%&amp;#_^~{\"'"#]);
    for line in graph.replace(r"\\", "").replace("\\\"", "").lines().filter(|line| line.contains("fillcolor")) {
        assert_eq!(line.matches('"').count(), 6, "{line}");
    }
}

#[test]
fn only_a_proof_has_a_graph() {
    for script in ["", "axiom a = b\nprove b = a\nprove a = c"] {
        assert!(refusal(&format!("{script}\nexport a.dot")).starts_with("there is no proof to draw"));
    }
}
