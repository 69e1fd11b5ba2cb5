//! A proof by induction as a textbook would give it: the lemmas, then cases, hypotheses and chains.

use std::sync::Arc;

use indexmap::IndexSet;

use super::naming::Naming;
use super::program::{Clause, Program, Role};
use super::proof::{Argument, Lemma, Proof, Reason};
use crate::report::{Block, Expr, Text, code, count, label, listing, text};
use crate::rewriting::derivation::{Chain, Fact, FactRef, Origin};
use crate::rewriting::term::{Cell, Term, TermBuf, TermExt};
use crate::run::deep;

/// A proof with more lines than this shows only the statements of its lemmas.
const LINES_SHOWN: usize = 150;
/// The theorem's own proof is then folded if it has more lines than this, and cut off if it still has.
const OWN_LINES_SHOWN: usize = 60;
/// In a chain with more steps than this, each run of definitions is one step.
const STEPS_SHOWN: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Full,
    Usual,
    /// Each case only says what it follows from.
    Folded,
}

/// Why a step holds, in the order in which reasons are listed.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Why {
    /// A line of this case, such as a hypothesis.
    Stated(String),
    Case,
    Lemma(usize),
    Given(String),
    Definition(String),
    /// An equation of `if`, `match`, equality or a connective.
    Logic,
}

struct Narrator<'p> {
    proof: &'p Proof,
    lemmas: &'p [&'p Lemma],
    detail: Detail,
}

/// The end of one case.
struct Leaf<'a> {
    narrator: &'a Narrator<'a>,
    naming: &'a Naming<'a>,
    /// The facts that have a line of their own, by serial, and how each is cited.
    stated: Vec<(u64, String)>,
}

/// `names` are those of the goal's variables.
pub(crate) fn narrate(proof: &Proof, names: &[Arc<str>], in_full: bool) -> Vec<Block> {
    let needed = proof.needed();
    let Some((goal, lemmas)) = needed.split_last() else { return Vec::new() };
    let mut narrator = Narrator { proof, lemmas, detail: if in_full { Detail::Full } else { Detail::Usual } };
    let heading = |(number, lemma): (usize, &&Lemma)| {
        Block::say(text!["Lemma ", lemma_label(number), ": ", stated(proof, lemma, &[])])
    };
    let told = |it: (usize, &&Lemma)| [vec![heading(it)], narrator.lemma(it.1, &[]), vec![Block::Blank]].concat();
    let (mut blocks, mut own) = ((1..).zip(lemmas).flat_map(told).collect::<Vec<_>>(), narrator.lemma(goal, names));
    let is_long = !in_full && blocks.len() + own.len() > LINES_SHOWN;
    if is_long {
        blocks = (1..).zip(lemmas).map(heading).chain(lemmas.first().map(|_| Block::Blank)).collect();
        if own.len() > OWN_LINES_SHOWN {
            narrator.detail = Detail::Folded;
            own = narrator.lemma(goal, names);
        }
        if own.len() > OWN_LINES_SHOWN + 1 {
            let rest = own.split_off(OWN_LINES_SHOWN);
            own.push(Block::indented(2, format!("... and {}", count(rest.len(), "more line"))));
        }
        own.push(Block::say(text!["This is an outline. After ", code("set trace all"), ", a proof is shown in full."]));
    }
    [blocks, vec![Block::say(text!["Theorem: ", stated(proof, goal, names)])], own].concat()
}

/// The lemmas that the goal needs, in the order of their numbers.
pub(crate) fn lemma_statements(proof: &Proof) -> Vec<String> {
    let mut lemmas = proof.needed();
    lemmas.pop();
    lemmas.iter().map(|lemma| stated(proof, lemma, &[]).to_string()).collect()
}

fn lemma_label(number: usize) -> Text {
    label(&format!("L{number}")).into()
}

fn stated(proof: &Proof, lemma: &Lemma, names: &[Arc<str>]) -> Text {
    show_clause(&proof.program, &lemma.clause, names).into()
}

/// `names` are those of its first variables; the others are named by their sorts.
pub(crate) fn show_clause(program: &Program, clause: &Clause, names: &[Arc<str>]) -> Expr {
    Naming::new(program, (0..).map(Cell::var), &clause.sorts, names).equation(&clause.equation)
}

impl Narrator<'_> {
    fn lemma(&self, lemma: &Lemma, names: &[Arc<str>]) -> Vec<Block> {
        let constants: Vec<Cell> = lemma.fixed.iter().map(|&constant| Cell::new(constant, 1)).collect();
        let naming = Naming::new(&self.proof.program, constants.iter().copied(), &lemma.clause.sorts, names);
        let mut decreasing = Vec::new();
        for fact in self.proof.support(&lemma.argument.chains()) {
            if let Some(Reason::Hypothesis(values)) = self.proof.reasons.get(&fact.serial) {
                decreasing.extend(lemma.measure.iter().find(|&&it| values[it as usize] != [constants[it as usize]]));
            }
        }
        let measure = lemma.measure.iter().filter(|variable| decreasing.contains(variable));
        let measure: Vec<&str> =
            measure.filter_map(|&it| naming.name(constants[it as usize])).map(|it| &**it).collect();
        let mut blocks = Vec::new();
        if !measure.is_empty() {
            blocks.push(Block::indented(2, format!("By induction on {}.", measure.join(", then "))));
        }
        let (symbols, laws): (IndexSet<&str>, Vec<Why>) = (self.proof.laws(lemma).iter())
            .filter_map(|(symbol, law)| Some((self.proof.program.signature.name(*symbol), self.why(law)?)))
            .unzip();
        if !laws.is_empty() {
            blocks.push(Block::indented(
                2,
                text!["The arguments of ", listing(symbols), " are rearranged by ", worded(laws), "."],
            ));
        }
        self.argument(&lemma.argument, &naming, 2, &mut blocks);
        blocks
    }

    fn argument(&self, argument: &Argument, naming: &Naming, indent: usize, blocks: &mut Vec<Block>) {
        match argument {
            Argument::Cases(term, cases) => deep(|| self.cases((term, cases), &[], naming, indent, blocks)),
            Argument::Equal(chain) | Argument::Absurd(chain) => {
                let leaf = Leaf { narrator: self, naming, stated: Vec::new() };
                let own = leaf.blocks(chain, matches!(argument, Argument::Absurd(_)));
                blocks.extend(own.into_iter().map(|block| block.shifted(indent)));
            }
        }
    }

    /// `merged` are the constants that were split just before, and have had no heading yet.
    fn cases(
        &self,
        (term, cases): (&Term, &[(FactRef, Argument)]),
        merged: &[Cell],
        outer: &Naming,
        indent: usize,
        blocks: &mut Vec<Block>,
    ) {
        for (fact, argument) in cases {
            let (mut naming, pattern) = (outer.clone(), &fact.equation.right);
            let heading = if outer.is_fixed(term) {
                let merged = [merged, if outer.name(term[0]).is_some() { term } else { &[] }].concat();
                naming.split(term[0], pattern);
                match argument {
                    Argument::Cases(next, cases) if naming.is_fixed(next) => {
                        deep(|| self.cases((next, cases), &merged, &naming, indent, blocks));
                        continue;
                    }
                    _ => listing(merged.iter().map(|&constant| {
                        let value = naming.resolved(&[constant]);
                        naming.introduce(&value);
                        naming.literal(&[constant], &value)
                    })),
                }
            } else {
                naming.introduce(pattern);
                naming.literal(&naming.resolved(term), pattern).into()
            };
            blocks.push(Block::indented(indent, text!["Case ", heading, ":"]));
            self.argument(argument, &naming, indent + 2, blocks);
        }
    }

    /// None for a reason that belongs to one case.
    fn why(&self, reason: &Reason) -> Option<Why> {
        let program = &self.proof.program;
        Some(match *reason {
            Reason::Definition(symbol, _) => match program.symbol(symbol).role {
                Role::If | Role::Match | Role::Equal | Role::Apply => Why::Logic,
                _ if program.signature.as_connective(symbol).is_some() => Why::Logic,
                _ => Why::Definition(program.signature.name(symbol).to_owned()),
            },
            Reason::Given(place) => Why::Given(program.givens[place].name.clone()),
            Reason::Lemma(id) => Why::Lemma(self.lemmas.iter().position(|lemma| lemma.id == id)? + 1),
            Reason::Case => Why::Case,
            _ => return None,
        })
    }
}

impl Leaf<'_> {
    fn blocks(mut self, chain: &Chain, is_absurd: bool) -> Vec<Block> {
        let Narrator { proof, detail, .. } = *self.narrator;
        let support = self.support(chain);
        let mut blocks = self.state(&support, "hypothesis", |reason| matches!(reason, Reason::Hypothesis(_)));
        blocks.extend(self.state(&support, "assumption", |reason| matches!(reason, Reason::Condition(_))));
        if detail == Detail::Folded {
            let reasons = self.reasons(std::slice::from_ref(chain), None).into_iter().map(|why| match why {
                Why::Stated(name) => Why::Stated(name.trim_end_matches(|it: char| !it.is_alphabetic()).to_owned()),
                other => other,
            });
            let opening = if is_absurd { "This cannot arise, by " } else { "This follows by " };
            return vec![Block::say(text![opening, worded(reasons.collect()), "."])];
        }
        let cited: Vec<u64> = self.visible(chain).map(|step| self.origin(step.0).serial).collect();
        let first = self.stated.len();
        for fact in &support {
            let (chains, general) = proof.grounds(fact);
            let is_shown =
                detail == Detail::Full && self.origin(fact).serial == fact.serial || cited.contains(&fact.serial);
            if is_shown && (!chains.is_empty() || general.is_some()) {
                let reasons = self.reasons(chains, general);
                let name = format!("({})", self.stated.len() - first + 1);
                blocks.push(Block::say(text![
                    format!("So {name} "),
                    self.naming.fact(&fact.equation),
                    ", by ",
                    worded(reasons),
                    "."
                ]));
                self.stated.push((fact.serial, name));
            }
        }
        blocks.extend(self.rows(chain));
        if is_absurd {
            let ends =
                [chain.first(), chain.last()].map(|end| end.root().map_or("", |it| proof.program.signature.name(it)));
            blocks.push(Block::say(text![
                "But ",
                listing(ends),
                " are different constructors, so this case cannot arise."
            ]));
        }
        blocks
    }

    /// The facts behind the steps that are shown, each after those that it cites.
    fn support<'c>(&'c self, chain: &'c Chain) -> Vec<FactRef> {
        let (mut pending, mut found) =
            (self.visible(chain).map(|step| step.0).collect::<Vec<_>>(), Vec::<FactRef>::new());
        while let Some(fact) = pending.pop() {
            if let Err(place) = found.binary_search_by_key(&fact.serial, |known| known.serial) {
                found.insert(place, fact.clone());
                let (chains, general) = self.narrator.proof.grounds(fact);
                pending.extend(chains.iter().flat_map(|chain| self.visible(chain)).map(|step| step.0).chain(general));
            }
        }
        found
    }

    /// A line for each fact of one kind. They are numbered if there are several.
    fn state(&mut self, facts: &[FactRef], kind: &str, is_kind: fn(&Reason) -> bool) -> Vec<Block> {
        let facts = facts.iter().filter(|fact| self.narrator.proof.reasons.get(&fact.serial).is_some_and(is_kind));
        let facts: Vec<(u64, Text)> = facts.map(|fact| (fact.serial, self.naming.fact(&fact.equation))).collect();
        let distinct: IndexSet<String> = facts.iter().map(|fact| fact.1.to_string()).collect();
        let mut blocks = Vec::new();
        for (serial, statement) in facts {
            let place = distinct.get_index_of(&statement.to_string()).unwrap_or(0);
            let name = if distinct.len() == 1 { kind.to_owned() } else { format!("{kind} {}", place + 1) };
            if place == blocks.len() {
                blocks.push(Block::say(text![name[..1].to_uppercase(), &name[1..], ": ", statement]));
            }
            self.stated.push((serial, name));
        }
        blocks
    }

    /// The fact, the direction and the result of each step that does more than put in a pattern.
    fn visible<'c>(&self, chain: &'c Chain) -> impl Iterator<Item = (&'c FactRef, bool, TermBuf)> {
        let mut current = self.naming.resolved(chain.first());
        chain.steps().filter_map(move |(_, link, after)| {
            let after = self.naming.resolved(after);
            (std::mem::replace(&mut current, after.clone()) != after).then_some((&link.fact, link.reversed, after))
        })
    }

    /// The fact that `fact` merely restates, or else itself.
    fn origin<'f>(&'f self, mut fact: &'f Fact) -> &'f Fact {
        while let (Origin::Derived(chain), _) | (_, Some(Reason::Reflection(chain))) =
            (&fact.origin, self.narrator.proof.reasons.get(&fact.serial))
        {
            let mut steps = self.visible(chain);
            let (Some((only, ..)), None) = (steps.next(), steps.next()) else { break };
            fact = only;
        }
        fact
    }

    /// None for a derived fact that has no line.
    fn why(&self, fact: &Fact) -> Option<Why> {
        let stated = self.stated.iter().find(|stated| stated.0 == fact.serial).map(|it| Why::Stated(it.1.clone()));
        stated.or_else(|| self.narrator.why(self.narrator.proof.reasons.get(&fact.serial)?))
    }

    /// What `chains` and the `general` fact come down to.
    fn reasons(&self, chains: &[Chain], general: Option<&FactRef>) -> Vec<Why> {
        let cited = |chain| self.visible(chain).map(|step| step.0);
        let mut pending: Vec<&FactRef> = chains.iter().flat_map(cited).chain(general).collect();
        let (mut seen, mut reasons) = (IndexSet::new(), Vec::new());
        while let Some(fact) = pending.pop() {
            match (seen.insert(fact.serial), self.why(fact), self.narrator.proof.grounds(fact)) {
                (false, ..) => {}
                (_, Some(why), _) => reasons.push(why),
                (_, None, (chains, general)) => pending.extend(chains.iter().flat_map(cited).chain(general)),
            }
        }
        reasons
    }

    /// Whether `term` has an `if` or a `match` on a constructor, which nobody would leave standing.
    fn has_decided_branch(&self, term: &Term) -> bool {
        let role = |cell: Cell| cell.as_sym().map(|symbol| &self.narrator.proof.program.symbol(symbol).role);
        let mut pairs = term.windows(2).map(|pair| (role(pair[0]), role(pair[1])));
        pairs.any(|pair| matches!(pair, (Some(Role::If | Role::Match), Some(Role::Constructor))))
    }

    fn rows(&self, chain: &Chain) -> Vec<Block> {
        let steps = self
            .visible(chain)
            .map(|(fact, reversed, term)| (self.why(self.origin(fact)).unwrap_or(Why::Case), reversed, term));
        let steps: Vec<(Why, bool, TermBuf)> = steps.collect();
        let is_long = steps.iter().filter(|step| step.0 != Why::Logic).count() > STEPS_SHOWN;
        let is_routine = |why: &Why| matches!(why, Why::Definition(_) | Why::Logic);
        // A choice of branch goes with the step that decides it: the one before, or read backwards the one after.
        let runs = steps.chunk_by(|(one, is_backward, between), (next, next_is_backward, _)| {
            let decides = *next == Why::Logic && !next_is_backward || *one == Why::Logic && *is_backward;
            let goes_on = is_long && is_routine(one) && is_routine(next) && is_backward == next_is_backward;
            let repeats = one == next && !is_routine(one);
            self.narrator.detail != Detail::Full && (decides || goes_on || repeats || self.has_decided_branch(between))
        });
        let (first, naming) =
            (self.naming.resolved(chain.first()), self.naming.over(chain.terms().iter().map(Vec::as_slice)));
        if steps.is_empty() {
            return vec![Block::say(text!["Both sides are ", naming.term(&first), "."])];
        }
        let row = |lead: &str, term: &Term, note| Block::Row {
            indent: 0,
            lead: lead.into(),
            body: naming.term(term).into(),
            note,
        };
        let rows = runs.map(|run| {
            row("=", &run[run.len() - 1].2, text!["by ", worded(run.iter().map(|step| step.0.clone()).collect())])
        });
        [row("", &first, text![])].into_iter().chain(rows).collect()
    }
}

/// Such as `hypothesis, L1 and definitions of + and *`.
fn worded(mut reasons: Vec<Why>) -> Text {
    reasons.sort();
    reasons.dedup();
    let (mut parts, mut defined) = (Vec::new(), Vec::new());
    for why in reasons {
        match why {
            Why::Stated(name) => parts.push(text![name]),
            Why::Given(name) => parts.push(label(&name).into()),
            Why::Case => parts.push(text!["this case"]),
            Why::Lemma(number) => parts.push(lemma_label(number)),
            Why::Definition(name) => defined.push(name),
            Why::Logic => {}
        }
    }
    if !defined.is_empty() {
        parts.push(text![if defined.len() == 1 { "definition of " } else { "definitions of " }, listing(defined)]);
    }
    if parts.is_empty() { text!["simplification"] } else { listing(parts) }
}
