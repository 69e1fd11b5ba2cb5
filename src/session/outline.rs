//! The graph of a proof about terms or formulas. It is read from the certificate, so it is what the kernel saw.

use rustc_hash::FxHashMap;

use crate::proof::{Certificate, GOAL, LOGICAL, Lemma, Line, Path, Proof, Sort, Statement, Step, Symbol};
use crate::report::graph::{Graph, Role};
use crate::report::{Expr, Lexicon, Node, Notation, count};

/// A proof with more lemmas shows only their statements, and a longer chain only its length.
const MOST_LEMMAS_IN_FULL: usize = 30;
const LONGEST_CHAIN: usize = 12;

struct Outline<'c> {
    symbols: FxHashMap<&'c str, &'c Symbol>,
    sorts: &'c [Sort],
    lexicon: &'c Lexicon,
    graph: Graph,
    /// By its id, what a fact is called and the vertices that stand for it.
    facts: FxHashMap<&'c str, (String, Vec<usize>)>,
    is_in_full: bool,
    meanings: Meanings<'c>,
}

/// The words that a reader sees for each constant of an induction: its variable, or its pattern in this case.
type Meanings<'c> = FxHashMap<&'c str, String>;

pub(super) fn of(certificate: &Certificate, lexicon: &Lexicon) -> Graph {
    let Certificate { sorts, symbols, axioms, goal, lemmas, .. } = certificate;
    let symbols = symbols.iter().map(|symbol| (&*symbol.word, symbol)).collect();
    let is_in_full = lemmas.len() <= MOST_LEMMAS_IN_FULL;
    let (graph, facts, meanings) = Default::default();
    let mut outline = Outline { symbols, sorts, lexicon, graph, facts, is_in_full, meanings };
    for axiom in axioms {
        outline.state(&axiom.id, &axiom.name, Role::Given, &axiom.states);
    }
    let is_refutation = matches!(goal.states, Statement::Formula { .. });
    if is_refutation {
        outline.state(GOAL, "the goal, to be denied", Role::Given, &goal.states);
    }
    let mut unnamed = 0;
    for Lemma { id, name, states, proof } in lemmas {
        let role = if *id == goal.by { Role::Conclusion } else { Role::Derived };
        // The numbers are those that `prove` has shown.
        let name = match proof {
            _ if is_refutation => id.trim_start_matches('C').to_owned(),
            _ if !name.is_empty() => name.clone(),
            _ if role == Role::Conclusion => "Theorem".to_owned(),
            Proof::Induction { .. } => {
                unnamed += 1;
                format!("Lemma L{unnamed}")
            }
            _ => id.clone(),
        };
        let vertex = outline.state(id, &name, role, states);
        outline.prove(vertex, states, proof);
    }
    // The goal may be an axiom.
    for &vertex in outline.facts.get(&*goal.by).into_iter().flat_map(|fact| &fact.1) {
        outline.graph.vertices[vertex].role = Role::Conclusion;
    }
    let witnesses = goal.exists.iter().map(|own| format!(", with {} := {}", own.variable, outline.term(&own.value)));
    let caption = format!("A proof of {}{}.", outline.statement(&goal.states), witnesses.collect::<String>());
    Graph { caption, ..outline.graph }
}

fn cited_in(steps: &[Step]) -> impl Iterator<Item = &String> {
    steps.iter().filter_map(|step| if let Step::Rewrite { by, .. } = step { Some(by) } else { None })
}

/// The ids of the facts that a proof uses, unless it has cases.
fn cited(proof: &Proof) -> Vec<&String> {
    match proof {
        Proof::Chain { steps } | Proof::Injectivity { path: Path { steps, .. } } => cited_in(steps).collect(),
        Proof::Reflection { path } => cited_in(&path.steps).collect(),
        Proof::Definition { by } => by.iter().collect(),
        Proof::Evaluation { rules: by, .. } | Proof::Equality { by } => by.iter().collect(),
        Proof::Instance { by, conditions } => {
            conditions.iter().flat_map(|own| cited_in(&own.steps)).chain([by]).collect()
        }
        Proof::Clausify { of, .. } => vec![of],
        Proof::Inference { premises } => premises.iter().map(|premise| &premise.by).collect(),
        Proof::Sum { summands } => summands.iter().map(|summand| &summand.by).collect(),
        Proof::Induction { .. } | Proof::Hypothesis {} | Proof::Condition {} => Vec::new(),
    }
}

impl<'c> Outline<'c> {
    fn state(&mut self, id: &'c str, name: &str, role: Role, states: &Statement) -> usize {
        let name = if name.is_empty() { id } else { name };
        let vertex = self.graph.add(role, format!("{name}:  {}", self.statement(states)), []);
        self.facts.insert(id, (name.to_owned(), vec![vertex]));
        vertex
    }

    fn vertices<'a>(&self, ids: impl IntoIterator<Item = &'a String>) -> Vec<usize> {
        let mut all =
            Vec::from_iter(ids.into_iter().filter_map(|id| self.facts.get(&**id)).flat_map(|own| own.1.clone()));
        all.sort_unstable();
        all.dedup();
        all
    }

    fn explain(&mut self, vertex: usize, premises: Vec<usize>, lines: Vec<String>) {
        let vertex = &mut self.graph.vertices[vertex];
        vertex.premises.extend(premises);
        vertex.lines.extend(lines.into_iter().filter(|_| self.is_in_full));
    }

    fn prove(&mut self, vertex: usize, states: &Statement, proof: &'c Proof) {
        let lines = match (proof, states) {
            (Proof::Chain { steps }, _) if steps.len() <= 1 => Vec::new(),
            (Proof::Chain { steps }, Statement::Equation { left, .. }) => self.chain(left, steps),
            (Proof::Induction { fixed, lines, .. }, Statement::Equation { left, .. }) => {
                let constants: FxHashMap<&str, &str> = fixed.iter().map(|own| (&*own.variable, &*own.value)).collect();
                let left: Vec<&str> = left.split(' ').map(|word| *constants.get(word).unwrap_or(&word)).collect();
                self.meanings = fixed.iter().map(|own| (&*own.value, own.variable.clone())).collect();
                self.cases(vertex, &left.join(" "), lines);
                return self.meanings.clear();
            }
            (Proof::Definition { .. }, _) => vec!["defines a symbol".to_owned()],
            (Proof::Evaluation { .. }, _) => vec!["both sides have one normal form".to_owned()],
            _ => Vec::new(),
        };
        self.explain(vertex, self.vertices(cited(proof)), lines);
    }

    /// Each case leads to the one that it is part of. A fact within a case is no vertex of its own.
    fn cases(&mut self, lemma: usize, left: &str, lines: &'c [Line]) {
        // Each open split has the vertex that it divides, its term, how many of its cases have begun, and the
        // meanings outside it.
        let (mut splits, mut current) = (Vec::<(usize, &str, usize, Meanings<'c>)>::new(), lemma);
        for line in lines {
            match line {
                Line::Split { term } => splits.push((current, term, 0, self.meanings.clone())),
                Line::Case { id, pattern } => {
                    let Some((parent, term, begun, outside)) = splits.pop() else { continue };
                    self.meanings = outside.clone();
                    if begun + 1 < self.constructors_beside(pattern) {
                        splits.push((parent, term, begun + 1, outside));
                    }
                    self.name_arguments(term, pattern);
                    current =
                        self.graph.add(Role::Case, format!("Case {} = {}", self.term(term), self.term(pattern)), []);
                    if let Some(meaning) = self.meanings.get_mut(term) {
                        meaning.clone_from(pattern);
                    }
                    self.graph.vertices[parent].premises.push(current);
                    self.facts.insert(id, ("the case".to_owned(), Vec::new()));
                }
                Line::Fact { id, states, proof } => {
                    let name = match proof {
                        Proof::Hypothesis {} => {
                            self.explain(current, Vec::new(), vec![format!("Hypothesis: {}", self.statement(states))]);
                            "the hypothesis"
                        }
                        Proof::Condition {} => "a condition",
                        Proof::Instance { by, .. } => self.name(by),
                        _ => "a consequence of the case",
                    };
                    self.facts.insert(id, (name.to_owned(), self.vertices(cited(proof))));
                }
                Line::Close { steps } => self.explain(current, self.vertices(cited_in(steps)), self.chain(left, steps)),
                Line::Absurd { path } => {
                    self.explain(current, self.vertices(cited_in(&path.steps)), vec!["cannot arise".to_owned()]);
                }
            }
        }
    }

    /// The new constants of a case are named after the variable that it splits.
    fn name_arguments(&mut self, term: &str, pattern: &'c str) {
        let stem =
            self.meanings.get(term).map_or("z", |name| name.trim_end_matches(|last: char| last.is_ascii_digit()));
        let names = (1..).map(|number| format!("{stem}{number}"));
        let free =
            names.filter(|name| !self.symbols.contains_key(&**name) && self.meanings.values().all(|own| own != name));
        let named: Vec<(&str, String)> = pattern.split(' ').skip(1).zip(free).collect();
        self.meanings.extend(named);
    }

    /// `text` with each constant of the induction replaced by what it means.
    fn meant<'a>(&'a self, text: &'a str) -> Vec<&'a str> {
        let (mut words, mut waiting) = (Vec::new(), Vec::from_iter(text.rsplit(' ')));
        while let Some(word) = waiting.pop() {
            match self.meanings.get(word) {
                Some(meaning) => waiting.extend(meaning.rsplit(' ')),
                None => words.push(word),
            }
        }
        words
    }

    /// How many constructors the sort of `pattern` has.
    fn constructors_beside(&self, pattern: &str) -> usize {
        let head = pattern.split(' ').next().unwrap_or_default();
        let mut all = self.sorts.iter().filter_map(|sort| sort.constructors.as_ref());
        all.find(|constructors| constructors.iter().any(|own| own == head)).map_or(1, Vec::len)
    }

    fn name(&self, id: &str) -> &str {
        self.facts.get(id).map_or("", |fact| &fact.0)
    }

    fn chain(&self, from: &str, steps: &[Step]) -> Vec<String> {
        if !self.is_in_full || steps.len() > LONGEST_CHAIN {
            return vec![format!("by {}", count(steps.len(), "step"))];
        }
        let (mut words, mut lines) = (Vec::from_iter(from.split(' ')), vec![format!("   {}", self.term(from))]);
        for step in steps {
            let (at, to, reason) = match step {
                Step::Rewrite { by, at, to, .. } => (*at, to, self.name(by)),
                Step::Rearrange { at, to } => (*at, to, "rearranged"),
            };
            let (mut end, mut missing) = (at, 1);
            while missing > 0 {
                (end, missing) = (end + 1, missing - 1 + self.node(words[end]).arity);
            }
            let is_silent = self.meant(&words[at..end].join(" ")) == self.meant(to);
            words.splice(at..end, to.split(' '));
            lines.extend((!is_silent).then(|| format!("= {}    [{reason}]", self.term(&words.join(" ")))));
        }
        lines
    }

    fn statement(&self, states: &Statement) -> Expr {
        let relation = |left, sign, right| Expr::connect(sign, [self.term(left), self.term(right)]);
        match states {
            Statement::Equation { left, right, conditions } => {
                let all =
                    conditions.iter().map(|own| relation(&own.left, if own.equal { "=" } else { "!=" }, &own.right));
                let condition = (!conditions.is_empty()).then(|| Expr::connect("and", all));
                Expr::connect("if", [relation(left, "=", right)].into_iter().chain(condition))
            }
            Statement::Formula { formula } => self.term(formula),
            Statement::Clause { literals } if literals.is_empty() => self.term("$false"),
            Statement::Clause { literals } => Expr::connect("or", literals.iter().map(|literal| self.term(literal))),
        }
    }

    /// A term or a formula, from its words in prefix order.
    fn term(&self, text: &str) -> Expr {
        let (mut nodes, mut words) = (Vec::new(), self.meant(text).into_iter().peekable());
        while let Some(word) = words.next() {
            let logical = LOGICAL.iter().find(|own| own.0 == word && !self.symbols.contains_key(word));
            let connective = |sign: &str| (sign.to_owned(), Expr::connect(sign, []).nodes[0].notation, 2);
            let (name, notation, arity) = match logical.map(|own| &own.0[1..]) {
                None => {
                    nodes.push(self.node(word));
                    continue;
                }
                Some(value @ ("true" | "false")) => (value.to_owned(), Notation::Call, 0),
                Some("not") if words.next_if_eq(&"$=").is_some() => connective("!="),
                Some("not") => ("not ".to_owned(), Notation::Negation, 1),
                Some(quantifier @ ("forall" | "exists")) => {
                    (format!("{quantifier} {}. ", words.next().unwrap_or_default()), Notation::Quantifier, 1)
                }
                Some(sign) => connective(sign),
            };
            nodes.push(Node { name: name.into(), notation, arity });
        }
        Expr { nodes, marked: None }
    }

    fn node(&self, word: &str) -> Node {
        let Some(&&Symbol { ref name, arity, .. }) = self.symbols.get(word) else {
            return Node { name: word.into(), notation: Notation::Variable, arity: 0 };
        };
        let name = name.as_deref().unwrap_or(word);
        let notation = match arity {
            3 if name.starts_with(Lexicon::CONDITIONAL) => Notation::Conditional,
            _ => self.lexicon.notation(name, arity as usize),
        };
        Node { name: name.into(), notation, arity }
    }
}
