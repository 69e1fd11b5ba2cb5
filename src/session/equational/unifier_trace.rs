//! Shows how unification modulo the laws goes: cancelling, counting, the basis and its subsets.

use unicode_width::UnicodeWidthStr;

use super::unifiers::{assignments, in_words};
use crate::report::{Block, Notation, Step, Text, code, count, listing, text};
use crate::rewriting::term::{Scope, Term, Var};
use crate::rewriting::unify::{Event, Pair, Solution, System};
use crate::run::{Trace, TraceLevel};

/// Steps with more cells than this are left out.
const LARGEST_TRACED: usize = 200;
/// How many unifiers are derived, and how many rows a table has, short of `set trace all`.
const DERIVED: usize = 4;
const ROWS: usize = 24;

pub(super) struct Teacher<'a, 't> {
    scope: Scope<'a>,
    trace: &'a mut Trace<'t>,
    derived: usize,
    is_folded: bool,
}

impl<'a, 't> Teacher<'a, 't> {
    pub fn new(scope: Scope<'a>, trace: &'a mut Trace<'t>) -> Self {
        Self { scope, trace, derived: 0, is_folded: false }
    }

    pub fn show(&mut self, event: Event<'_>) {
        if self.trace.room() == 0 || self.derived == DERIVED && self.trace.level() < TraceLevel::All {
            self.is_folded = true;
            return;
        }
        self.derived += usize::from(matches!(event, Event::Unifier(_)));
        if size(&event) <= LARGEST_TRACED {
            let step = self.step(event);
            self.trace.step(|| step);
        }
    }

    pub fn finish(self, redundant: u64) {
        if self.is_folded {
            let more = match self.trace.level() {
                TraceLevel::All => text![],
                _ => text![" ", code("set trace all"), " shows more of it."],
            };
            self.trace.remark(|| Step::new("fold", [Block::say(text!["The search goes on in the same way.", more])]));
        }
        if redundant > 0 {
            let words = format!("Dropped as an instance of another: {}.", count(redundant, "unifier"));
            self.trace.note("minimise", words);
        }
    }

    fn equation(&mut self, [left, right]: [&Term; 2]) -> Text {
        self.scope.relation(left, "=", right).into()
    }

    fn equations(&mut self, pairs: &[Pair]) -> Text {
        listing(pairs.iter().map(|[left, right]| self.equation([left, right])))
    }

    fn step(&mut self, event: Event<'_>) -> Step {
        let (kind, indent, words) = match event {
            Event::Basis { system, basis, first } => return self.table(system, basis, first),
            Event::Cancel { before, after } => {
                let [before, after] = [before, after].map(|sides| self.equation(sides));
                ("cancel", 0, text!["Cancel what the sides of ", before, " share: ", after, "."])
            }
            Event::Commute { equation, into } => {
                ("commute", 0, text!["For ", self.equation(equation), ", try ", self.equations(into), "."])
            }
            Event::Collapse { sum, kept, conditions } => {
                let [sum, kept] = [sum, kept].map(|term| self.scope.term(term));
                ("collapse", 0, text!["Let ", sum, " collapse to ", kept, ", with ", self.equations(conditions), "."])
            }
            Event::Identify(aliens) => ("identify", 0, text!["Try ", self.equation(aliens), "."]),
            Event::Subset { chosen, first } => {
                let names: Vec<_> = chosen.iter().map(|&index| self.scope.variable(first + index as Var)).collect();
                ("subset", 2, text![format!("subset {{{}}}", names.join(", "))])
            }
            Event::Fail(left, right) => ("clash", 4, text![self.equation([left, right]), " has no unifier"]),
            Event::Unifier(values) => ("unifier", 4, text!["gives ", in_words(assignments(values, &mut self.scope))]),
        };
        Step::new(kind, [Block::indented(indent, words)])
    }

    fn table(&mut self, system: &System<'_>, basis: &[Solution], first: Var) -> Step {
        let heading = |term: &&Term| {
            let shown = self.scope.term(term);
            if matches!(shown.nodes[0].notation, Notation::Infix(_)) {
                format!("#({shown})")
            } else {
                format!("#{shown}")
            }
        };
        let headings: Vec<String> = system.columns.iter().map(heading).collect();
        let (meaning, joint, rule) = match system.monoid.idempotent {
            true => ("#t says whether an atom is in the argument t:", " or ", "at least one"),
            false => ("#t counts how often an atom is in the argument t:", " + ", "exactly one"),
        };
        let mut blocks = vec![Block::say(text!["Solve ", self.equations(system.equations), ". Here ", meaning])];
        // Variables come first, as in the sums.
        let order: Vec<usize> = (system.aliens..headings.len()).chain(0..system.aliens).collect();
        for row in 0..system.equations.len() {
            let [left, right] = [0, 1].map(|side| {
                let terms = order.iter().filter_map(|&column| match system.counts(column)[row][side] {
                    0 => None,
                    1 => Some(headings[column].clone()),
                    many => Some(format!("{many} {}", headings[column])),
                });
                terms.reduce(|all, next| all + joint + &next).unwrap_or_else(|| "0".to_owned())
            });
            blocks.push(Block::indented(2, format!("{left} = {right}")));
        }
        if basis.is_empty() {
            blocks.push(Block::say("No solution but zero is of use."));
            return Step::new("basis", blocks);
        }
        let rows = if self.trace.level() == TraceLevel::All { 10 * ROWS } else { ROWS };
        let mut table =
            vec![[String::new()].into_iter().chain(order.iter().map(|&column| headings[column].clone())).collect()];
        for (variable, solution) in (first..).zip(basis).take(rows) {
            let entry =
                |&column: &usize| solution.iter().find(|entry| entry.0 as usize == column).map_or(0, |entry| entry.1);
            let entries = order.iter().map(|column| entry(column).to_string());
            table.push([self.scope.variable(variable).to_string()].into_iter().chain(entries).collect());
        }
        blocks.push(Block::say(format!("Its basis has {}, each a new atom:", count(basis.len(), "solution"))));
        blocks.push(Block::Verbatim(aligned(&table)));
        blocks.extend((basis.len() > rows).then(|| Block::indented(2, format!("and {} more", basis.len() - rows))));
        let mut rules = match system.monoid.identity {
            Some(_) => "A row of variables alone is always taken, since its atom may be the identity.".to_owned(),
            None => "A subset of the rows must give every variable an atom.".to_owned(),
        };
        if system.aliens > 0 {
            rules += &format!(" Any other argument needs {rule} row, and is that row's atom.");
        }
        blocks.push(Block::say(rules));
        Step::new("basis", blocks)
    }
}

fn size(event: &Event<'_>) -> usize {
    match *event {
        Event::Cancel { before: [left, right], .. }
        | Event::Commute { equation: [left, right], .. }
        | Event::Identify([left, right])
        | Event::Fail(left, right) => left.len() + right.len(),
        Event::Collapse { sum, .. } => sum.len(),
        Event::Basis { system, .. } => system.equations.iter().flatten().map(Vec::len).sum(),
        Event::Subset { chosen, .. } => chosen.len(),
        Event::Unifier(values) => values.iter().map(Vec::len).sum(),
    }
}

fn aligned(table: &[Vec<String>]) -> String {
    let width = |column: usize| table.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table[0].len()).map(width).collect();
    let padded = |(entry, width): (&String, &usize)| " ".repeat(2 + width - entry.width()) + entry;
    table.iter().map(|row| row.iter().zip(&widths).map(padded).collect()).collect::<Vec<String>>().join("\n")
}
