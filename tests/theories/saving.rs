//! Saving and loading gives the same session.

use eqlab::{Session, Status};

use crate::random::Random;
use crate::{last_in, result};

const LOOKS: [&str; 6] = ["show", "show axioms", "show order", "show symbols", "show settings", "axiom k(x) = x"];

fn random_command(random: &mut Random) -> String {
    let ((left, right), number) = (random.equation(), 1 + random.below(3));
    let fixed = [
        "complete",
        "step 2",
        "interreduce",
        "order lpo g > f > a",
        "order kbo weights g = 2",
        "order ask",
        "order auto",
        "choose 1",
        "status f right",
        "order poly { f(x, y) = 2*x + y; g(x) = x + 1 }",
        "ac f",
        "ac f identity a",
        "commutative f",
        "introduce h",
        "introduce n for f(g(x), y)",
        "vars a",
        "constants z",
        "infix f left 5",
        "undo",
        "set seed 7",
        "complete ordered",
    ];
    match random.below(16) {
        0..3 => format!("axiom {left} = {right}"),
        3 => format!("axiom 'my {number}': {left} = {right} if g(a) != b"),
        4 => format!("rule {left} -> {right}"),
        5 => format!("prove {left} = {right}"),
        6 => format!("orient e{number}"),
        7 => format!("deduce r1, r{number}"),
        8 => format!("delete {}{number}", ['e', 'r'][random.below(2)]),
        _ => fixed[random.below(fixed.len())].to_owned(),
    }
}

#[test]
fn a_saved_session_loads_as_it_was() {
    let (mut random, folder) = (Random::new(), tempfile::tempdir().unwrap());
    let file = folder.path().join("saved.eql").display().to_string();
    for _ in 0..std::env::var("EQLAB_CASES").map_or(60, |cases| cases.parse().unwrap()) {
        let script: String = (0..10).map(|_| random_command(&mut random) + "\n").collect();
        let (mut original, mut copy) = (Session::new(), Session::new());
        for outcome in original.run(&format!("set timeout 0.03\n{script}set timeout 0")) {
            assert!(!outcome.to_string().contains("internal error"), "{script}{outcome}");
        }
        assert_eq!(last_in(&mut original, &format!("save \"{file}\"")).status(), Status::Ok);
        let loaded = copy.run(&format!("axiom other(x) = x\nload \"{file}\""));
        let failure = loaded.iter().find(|outcome| outcome.status() != Status::Ok);
        assert!(failure.is_none(), "{script}{}", failure.unwrap());
        for look in LOOKS {
            assert_eq!(result(&last_in(&mut original, look)), result(&last_in(&mut copy, look)), "{script}{look}");
        }
    }
}

#[test]
fn a_session_of_format_1_opens_whole() {
    let mut session = Session::new();
    let fixture = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/session-format-1.eql");
    assert_eq!(last_in(&mut session, &format!("load \"{fixture}\"")).status(), Status::Ok);
    let shown = result(&last_in(&mut session, "show"));
    assert_eq!((&shown["complete"], shown["rules"].as_array().unwrap().len()), (&true.into(), 6));
    assert_eq!(shown["theorems"][0], "-(a + b) + a = -b");
    assert_eq!(last_in(&mut session, "explain cancel").status(), Status::Ok);
}

#[test]
fn an_edited_session_is_refused() {
    let given = "restore begin; restore given e1, f(f(x)) = g(x); ";
    for edit in [
        "restore rule r1, f(f(x)), e1, x",
        "restore rule r1, f(f(x)), e1, g(x); restore current r1; restore ordering 'order lpo f > g'; restore complete",
        "restore current; restore ordering 'order lpo'; restore complete",
        "restore definition e2, f(x) = g(x)",
        "restore evaluated t1, f(a) = a, e1",
    ] {
        crate::assert_ends(&format!("{given}{edit}"), Status::Error);
    }
}
