//! What the tests of orderings share: one signature, and terms written in Polish notation.

mod algebras;
mod examples;
mod laws;
mod modulo;
mod random;
mod rubio;
mod search;
mod textbook;

use super::{Family, Template};
use crate::rewriting::term::{Cell, Laws, Signature, Sym, TermBuf, apply};
use crate::run::{Budget, Limits};

const SYMBOLS: [(char, usize); 8] = [('*', 2), ('e', 0), ('i', 1), ('+', 2), ('f', 1), ('a', 0), ('h', 3), ('g', 1)];

fn budget() -> Budget {
    Budget::new(Limits::default())
}

/// The first `count` symbols.
fn signature(count: usize) -> Signature {
    let mut signature = Signature::default();
    SYMBOLS[..count].iter().for_each(|(name, arity)| _ = signature.intern(&name.to_string(), *arity));
    signature
}

/// Which of `*` and `+` are commutative, and if so whether they are associative too.
const LAWS: [[Option<bool>; 2]; 3] = [[Some(true), Some(true)], [Some(false), Some(true)], [None, Some(true)]];

fn signature_with(count: usize, laws: [Option<bool>; 2]) -> Signature {
    let mut signature = signature(count);
    for (name, laws) in ['*', '+'].into_iter().zip(laws) {
        signature.set_laws(symbol(name), laws.map(|associative| Laws { associative, ..Laws::default() }));
    }
    signature
}

fn symbol(name: char) -> Sym {
    Sym::new(SYMBOLS.iter().position(|symbol| symbol.0 == name).unwrap())
}

/// `*ixx` is `i(x) * x`.
fn term(polish: &str) -> TermBuf {
    let mut stack: Vec<TermBuf> = Vec::new();
    for name in polish.chars().rev() {
        let built = match "xyz".find(name) {
            Some(variable) => vec![Cell::var(variable as u32)],
            None => apply(symbol(name), stack.drain(stack.len() - SYMBOLS[symbol(name).index()].1..).rev()),
        };
        stack.push(built);
    }
    assert_eq!(stack.len(), 1);
    stack.remove(0)
}

/// A template with chains such as `i>*~+,f>e`.
fn template(family: Family, chains: &str) -> Template {
    let mut template = Template::new(family);
    for chain in chains.split(',').map(|chain| chain.chars().collect::<Vec<_>>()) {
        for step in chain.windows(3).step_by(2) {
            let add = if step[1] == '>' { Template::add_greater } else { Template::add_equal };
            add(&mut template, symbol(step[0]), symbol(step[2]), &signature(8)).unwrap();
        }
    }
    template
}
