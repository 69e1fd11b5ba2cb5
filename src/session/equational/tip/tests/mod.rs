mod reading;
mod refuting;
mod sessions;

use super::commands::Problem;
use super::reader::Reader;
use crate::rewriting::induct::library::Library;
use crate::rewriting::term::Signature;
use crate::run::{Budget, Limits};
use crate::session::Failure;
use crate::syntax::formats::tip;

const PRELUDE: &str = "
(declare-datatype Nat ((Z) (S (pred Nat))))
(declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
(define-fun-rec le ((x Nat) (y Nat)) Bool (match x ((Z true) ((S u) (match y ((Z false) ((S v) (le u v))))))))
(define-fun-rec len (par (a) (((xs (list a))) Int)) (match xs ((nil 0) ((cons y ys) (+ 1 (len ys))))))
(define-fun-rec app (par (a) (((xs (list a)) (ys (list a))) (list a)))
  (match xs ((nil ys) ((cons z zs) (cons z (app zs ys))))))
(define-fun-rec sorted ((xs (list Nat))) Bool
  (match xs ((nil true) ((cons y ys) (match ys ((nil true) ((cons z zs) (and (le y z) (sorted ys)))))))))
";

fn budget() -> Budget {
    Budget::new(Limits::default())
}

/// Reads `text` after the prelude.
fn read(text: &str) -> Result<(Signature, Library, Problem), Failure> {
    let (text, budget, mut signature, mut library) =
        (format!("{PRELUDE}{text}"), budget(), Signature::default(), Library::default());
    std::sync::Arc::make_mut(&mut signature.lexicon).variables.insert("Z".to_owned(), false);
    let file = tip::read(&text)?;
    let problem = Reader::new(&file, &mut signature, &mut library, &budget)?.problem(&file.commands())?;
    Ok((signature, library, problem))
}
