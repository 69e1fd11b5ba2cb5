//! Every command word: how far its command reaches, an example, and how its arguments are read.

use super::arguments as read;
use super::cursor::Cursor;
use super::polynomial::{self, Verb, elimination, simplify, solving};
use super::{Command, geometry, order, sorts};
use crate::report::Error;

/// What makes a command go on past the end of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// An open bracket, or a final operator or comma.
    Formula,
    /// An open brace, or a final `>`, `<`, `~` or comma.
    Precedence,
    /// A final comma. An operator is just a name here.
    List,
    /// Nothing.
    Line,
    /// A line that goes on only while a brace is open.
    Braces,
}

use Layout::{Formula, Line, List, Precedence};

type Read = fn(&mut Cursor<'_>) -> Result<Command, Error>;

pub(super) struct Entry {
    pub name: &'static str,
    pub layout: Layout,
    pub example: &'static str,
    pub read: Read,
}

const fn entry(name: &'static str, layout: Layout, example: &'static str, read: Read) -> Entry {
    Entry { name, layout, example, read }
}

#[rustfmt::skip]
pub(super) const TABLE: &[Entry] = &[
    entry("help", Line, "help complete", |at| Ok(Command::Help(at.take_rest().map(|topic| topic.into_lowercase())))),
    entry("tutorial", Line, "tutorial rewriting", |at| Ok(Command::Tutorial(at.take_rest().map(|word| word.into_lowercase())))),
    entry("hint", Line, "hint", |_| Ok(Command::Hint)),
    entry("show", Line, "show rules", read::show),
    entry("undo", Line, "undo 2", |at| at.optional(Cursor::number).map(Command::Undo)),
    entry("redo", Line, "redo 2", |at| at.optional(Cursor::number).map(Command::Redo)),
    entry("reset", Line, "reset", |_| Ok(Command::Reset)),
    entry("delete", List, "delete e1, r2", |at| at.words(read::fact).map(Command::Delete)),
    entry("quit", Line, "quit", |_| Ok(Command::Quit)),
    entry("load", Line, "load groups.eql", |at| read::file(at).map(Command::Load)),
    entry("save", Line, "save groups.eql", |at| read::file(at).map(Command::Save)),
    entry("export", Line, "export groups.trs", |at| read::file(at).map(Command::Export)),
    entry("certificate", Line, "certificate proof.json", |at| read::file(at).map(Command::Certificate)),
    entry("verify", Line, "verify proof.json", |at| read::file(at).map(Command::Verify)),
    entry("explain", Line, "explain r4", |at| at.optional(read::fact).map(Command::Explain)),
    entry("set", Line, "set timeout 10", read::set),
    entry("expect", Formula, "expect 10 rules", read::expect),
    entry("infix", Line, "infix @ left 7", read::infix),
    entry("vars", List, "vars a, b", |at| at.words(read::declared_name).map(Command::Vars)),
    entry("constants", List, "constants x, y", |at| at.words(read::declared_name).map(Command::Constants)),
    entry("axiom", Formula, "axiom e * x = x", read::axiom),
    entry("rule", Formula, "rule x + 0 -> x", read::rule),
    entry("ac", List, "ac + identity 0, *", |at| read::laws(at, true)),
    entry("commutative", List, "commutative f", |at| read::laws(at, false)),
    entry("datatype", Formula, "datatype list(a) = nil | cons(a, list(a))", sorts::datatypes),
    entry("symbol", Formula, "symbol f : nat, nat -> nat", sorts::symbols),
    entry("define", Formula, "define { x + 0 = x; x + s(y) = s(x + y) }", read::define),
    entry("check", Line, "check termination", |at| at.keyword("what to check").map(Command::Check)),
    entry("order", Precedence, "order lpo i > * > e", order::order),
    entry("status", Line, "status * left", order::status),
    entry("compare", Formula, "compare i(x * y), i(y) * i(x)", read::compare),
    entry("normalize", Formula, "normalize i(e) * x", read::normalize),
    entry("critical-pairs", List, "critical-pairs r1, r2", read::critical_pairs),
    entry("complete", Line, "complete", |at| Ok(Command::Complete { ordered: read::flag(at, "ordered")? })),
    entry("step", Line, "step 3", |at| at.optional(Cursor::number).map(Command::Step)),
    entry("orient", Line, "orient e3 reverse", read::orient),
    entry("deduce", List, "deduce r1, r2", read::deduce),
    entry("interreduce", Line, "interreduce", |_| Ok(Command::Interreduce)),
    entry("introduce", Line, "introduce f for e3", read::introduce),
    entry("choose", Line, "choose 1", |at| at.number().map(Command::Choose)),
    entry("prove", Formula, "prove x * e = x", |at| simplify::prove(at, geometry::prove)),
    entry("model", Line, "model 4", |at| at.optional(Cursor::number).map(Command::Model)),
    entry("unify", Formula, "unify f(x, a) = f(b, y)", |at| read::problem(at, Command::Unify)),
    entry("match", Formula, "match f(x, y) = f(a, b)", |at| read::problem(at, Command::Match)),
    entry("narrow", Formula, "narrow x + y = s(0) limit 10", |at| read::problem(at, Command::Narrow)),
    entry("ring", Formula, "ring QQ[x, y, z] lex", polynomial::declare_ring),
    entry("system", Formula, "system S = { x^2 + y^2 = 1, x - y }", polynomial::declare_system),
    entry("let", Formula, "let f = x^2 - 1", polynomial::declare_name),
    entry("expand", Formula, "expand (x + y)^3", |at| polynomial::of_one(at, Verb::Expand)),
    entry("simplify", Formula, "simplify sqrt(8) + (x^2 - 1)/(x - 1)", simplify::simplify),
    entry("factor", Formula, "factor x^4 - 1", |at| polynomial::of_one(at, Verb::Factor)),
    entry("gcd", Formula, "gcd x^2 - 1, x^3 - 1", |at| polynomial::of_two(at, Verb::Gcd)),
    entry("divide", Formula, "divide x^2*y by { x*y - 1, y^2 - 1 }", |at| polynomial::division(at, Verb::Divide)),
    entry("spoly", Formula, "spoly x^2 - y, x*y - 1", |at| polynomial::of_two(at, Verb::Spoly)),
    entry("prem", Formula, "prem x^2 + 1 by { y*x - 1 }", |at| polynomial::division(at, Verb::Prem)),
    entry("reduce", Formula, "reduce x^3 by { x^2 - y, x*y - 1 }", |at| polynomial::division(at, Verb::Reduce)),
    entry("groebner", Formula, "groebner { x^2 - y, x*y - 1 }", polynomial::groebner),
    entry("convert", Formula, "convert S to lex", polynomial::convert),
    entry("eliminate", Formula, "eliminate t from { x = t^2, y = t^3 }", elimination::eliminate),
    entry("dimension", Formula, "dimension { x*y, x*z }", polynomial::dimension),
    entry("member", Formula, "member x^3 - 1 in { x^2 - y, x*y - 1 }", polynomial::member),
    entry("resultant", Formula, "resultant x^2 + a*x + 1, x^2 - a in x", elimination::resultant),
    entry("u-resultant", Formula, "u-resultant { x^2 + y^2 - 5, x*y - 2 }", elimination::u_resultant),
    entry("mixed-volume", Formula, "mixed-volume { x*y + x + 1, x*y + y + 2 }", elimination::mixed_volume),
    entry("implicitize", Formula, "implicitize { x = t^2, y = t^3 } in t", elimination::implicitize),
    entry("relations", Formula, "relations { P = x^2, Q = x*y, R = y^2 }", elimination::relations),
    entry("express", Formula, "express x^2 + y^2 in { P = x + y, Q = x*y }", elimination::express),
    entry("solve", Formula, "solve { x^2 + y^2 = 5, x*y = 2 }", solving::solve),
    entry("charset", Formula, "charset { x^2 + y^2 = 5, x*y = 2 }", solving::charset),
    entry("decompose", Formula, "decompose { x*y, x*z } by chains", solving::decompose),
    entry("split", Formula, "split { x^3 - x } by x^2 - 1", solving::split),
    entry("figure", Formula, "figure { free A, B; M = midpoint(A, B) }", geometry::figure),
    entry("discover", Formula, "discover collinear(E, F, G)", geometry::discover),
    entry("draw", Layout::Braces, "draw figure.svg", polynomial::draw),
    entry("format", Line, "format 1", |at| at.number().map(Command::Format)),
    entry("restore", Formula, "restore rule e * x -> x", read::restore),
];

/// The canonical name of every command.
pub(crate) const COMMANDS: &[&str] = &{
    let (mut names, mut index) = ([""; TABLE.len()], 0);
    while index < names.len() {
        names[index] = TABLE[index].name;
        index += 1;
    }
    names
};

/// Other words for commands, most of them RRL's, each with the canonical name.
pub(crate) const ALIASES: &[(&str, &str)] = &[
    ("add", "axiom"),
    ("kb", "complete"),
    ("norm", "normalize"),
    ("normalise", "normalize"),
    ("list", "show"),
    ("init", "reset"),
    ("read", "load"),
    ("write", "save"),
    ("exit", "quit"),
];

/// The word that `command` starts with.
pub(super) fn first_word(command: &str) -> &str {
    let in_word = |next: char| next.is_alphanumeric() || matches!(next, '_' | '-');
    let word = &command[..command.find(|next| !in_word(next)).unwrap_or(command.len())];
    // No space is needed before a minus sign, as in `normalize-x`.
    match word.split_once('-') {
        Some((stem, _)) if find(word).is_none() && find(stem).is_some_and(|entry| entry.layout == Formula) => stem,
        _ => word,
    }
}

/// The command that `word` names, in any letter case or by an alias.
pub(super) fn find(word: &str) -> Option<&'static Entry> {
    let word = super::lexer::plain_name(word);
    let name = ALIASES.iter().find(|alias| alias.0.eq_ignore_ascii_case(&word)).map_or(&*word, |alias| alias.1);
    TABLE.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
}

pub(super) fn layout(word: &str) -> Option<Layout> {
    find(word).map(|entry| entry.layout)
}
