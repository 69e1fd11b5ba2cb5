use std::fs;

use super::{PRELUDE, budget};
use crate::session::Session;

/// The goal and its program's size, or why there is none.
fn posed(session: &Session) -> Result<(String, usize), String> {
    let goal = session.theory.posed_inductive(&budget()).unwrap().unwrap()?;
    let shown = session.theory.signature.scope(&goal.variables).equation(&goal.clause.equation, "=");
    Ok((format!("{shown} {:?}", goal.clause.types), goal.program().unwrap().0.symbols.len()))
}

#[test]
fn the_goal_survives_save_and_load() {
    let odd =
        "(define-fun |:+:| ((n Nat)) (=> Nat Bool) (lambda ((m Nat)) (match (le n m) ((true false) (false true)))))
               (prove (forall ((n Nat) (|k'| Int) (p (list Nat))) (=> (@ (|:+:| n) Z) (<= (len p) (- |k'|)))))";
    for (text, wanted) in [(odd, "len(p)"), ("(prove (exists ((x Nat)) (le x x)))", "`exists`")] {
        let (folder, mut first, mut second) = (tempfile::tempdir().unwrap(), Session::new(), Session::new());
        let [problem, saved] = ["PROBLEM.SMT2", "saved.eq"].map(|name| folder.path().join(name));
        fs::write(&problem, format!("\u{feff}{PRELUDE}{text}").replace('\n', "\r\n")).unwrap();
        let mut outcomes = first.run(&format!("load \"{}\"\nsave \"{}\"", problem.display(), saved.display()));
        outcomes.extend(second.run(&format!("load \"{}\"", saved.display())));
        assert!(outcomes.iter().all(|outcome| outcome.error().is_none()), "{outcomes:?}");
        assert!(format!("{:?}", posed(&first)).contains(wanted));
        assert_eq!(posed(&first), posed(&second));
    }
}
