//! A second checker, on trees, that follows docs/certificates.md and shares nothing with the kernel.
//! It decides whether a damaged certificate is still a proof. It has no evaluation modulo laws.

use std::collections::{BTreeSet, HashMap};

use serde_json::Value;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Tree(String, Vec<Tree>);
type Values = HashMap<String, Tree>;

#[derive(Clone)]
struct Fact {
    sides: [Tree; 2],
    conditions: Vec<([Tree; 2], bool)>,
}

fn ensure(holds: bool) -> Option<()> {
    holds.then_some(())
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn is_variable(word: &str) -> bool {
    ["x", "y", "z", "u"].contains(&word)
}

impl Tree {
    fn words(&self) -> Vec<&str> {
        [self.0.as_str()].into_iter().chain(self.1.iter().flat_map(Tree::words)).collect()
    }

    fn variables(&self) -> BTreeSet<&str> {
        self.words().into_iter().filter(|word| is_variable(word)).collect()
    }

    fn at(&mut self, mut position: usize) -> Option<&mut Tree> {
        if position == 0 {
            return Some(self);
        }
        for argument in &mut self.1 {
            match argument.words().len() {
                size if position <= size => return argument.at(position - 1),
                size => position -= size,
            }
        }
        None
    }

    fn matches(&self, subject: &Tree, values: &mut Values) -> bool {
        match is_variable(&self.0) {
            true => values.entry(self.0.clone()).or_insert(subject.clone()) == subject,
            false => self.0 == subject.0 && self.1.iter().zip(&subject.1).all(|(p, s)| p.matches(s, values)),
        }
    }

    fn with(&self, values: &Values) -> Tree {
        let rebuilt = || Tree(self.0.clone(), self.1.iter().map(|argument| argument.with(values)).collect());
        values.get(&self.0).cloned().unwrap_or_else(rebuilt)
    }

    fn arranged(&self, axioms: &[Fact]) -> Tree {
        let [x, y, z] = ["x", "y", "z"].map(|name| Tree(name.into(), Vec::new()));
        let f = |first: &Tree, second: &Tree| Tree(self.0.clone(), vec![first.clone(), second.clone()]);
        let stated = |left: Tree, right: Tree| {
            let (law, converse) = ([left.clone(), right.clone()], [right, left]);
            let is = |axiom: &Fact, law: &[Tree; 2]| axiom.covers(law) && Fact::new(law.clone()).covers(&axiom.sides);
            axioms.iter().any(|axiom| is(axiom, &law) || is(axiom, &converse))
        };
        let mut arguments: Vec<Tree> = self.1.iter().map(|argument| argument.arranged(axioms)).collect();
        if stated(f(&x, &y), f(&y, &x)) {
            if stated(f(&f(&x, &y), &z), f(&x, &f(&y, &z))) {
                arguments = arguments.into_iter().flat_map(|it| if it.0 == self.0 { it.1 } else { vec![it] }).collect();
            }
            arguments.sort();
        }
        Tree(self.0.clone(), arguments)
    }

    fn normal(&self, rules: &[&Fact], depth: usize) -> Option<Tree> {
        let normal = |term: &Tree| term.normal(rules, depth.checked_sub(1)?);
        let term = Tree(self.0.clone(), self.1.iter().map(normal).collect::<Option<_>>()?);
        'rules: for rule in rules {
            let mut values = Values::new();
            if rule.sides[0].0 != term.0 || !rule.sides[0].matches(&term, &mut values) {
                continue;
            }
            for ([left, right], equal) in &rule.conditions {
                let (left, right) = (normal(&left.with(&values))?, normal(&right.with(&values))?);
                let ground = left.variables().is_empty() && right.variables().is_empty();
                if (left == right) != *equal || !equal && !ground {
                    continue 'rules;
                }
            }
            return normal(&rule.sides[1].with(&values));
        }
        Some(term)
    }
}

impl Fact {
    fn new(sides: [Tree; 2]) -> Self {
        Self { sides, conditions: Vec::new() }
    }

    fn covers(&self, instance: &[Tree; 2]) -> bool {
        let mut values = Values::new();
        self.conditions.is_empty() && self.sides.iter().zip(instance).all(|(side, it)| side.matches(it, &mut values))
    }
}

fn parse<'a>(words: &mut impl Iterator<Item = &'a str>, symbols: &Value) -> Option<Tree> {
    let word = words.next()?;
    let declared = items(symbols).find(|symbol| symbol["word"] == word);
    let arity = declared.map_or(is_variable(word).then_some(0), |symbol| symbol["arity"].as_u64())?;
    Some(Tree(word.into(), (0..arity).map(|_| parse(words, symbols)).collect::<Option<_>>()?))
}

pub fn check(certificate: &Value) -> Option<()> {
    let term = |text: &Value| {
        let mut words = text.as_str()?.split(' ');
        parse(&mut words, &certificate["symbols"]).filter(|_| words.next().is_none())
    };
    let sides = |it: &Value| Some([term(&it["left"])?, term(&it["right"])?]);
    let fact = |holder: &Value| {
        let conditions = items(&holder["states"]["conditions"]).map(|it| Some((sides(it)?, it["equal"] == true)));
        Some(Fact { sides: sides(&holder["states"])?, conditions: conditions.collect::<Option<_>>()? })
    };
    let mut facts: HashMap<&Value, Fact> = HashMap::new();
    for axiom in items(&certificate["axioms"]) {
        ensure(facts.insert(&axiom["id"], fact(axiom)?).is_none())?;
    }
    let axioms: Vec<Fact> = facts.values().cloned().collect();
    for lemma in items(&certificate["lemmas"]) {
        let ([left, right], proof) = (fact(lemma)?.sides, &lemma["proof"]);
        match proof["kind"].as_str()? {
            "chain" => {
                let mut current = left.clone();
                for step in items(&proof["steps"]) {
                    let (place, new) = (current.at(step["at"].as_u64()? as usize)?, term(&step["to"])?);
                    let mut pair = [std::mem::replace(place, new.clone()), new];
                    pair.rotate_left(usize::from(step["reversed"] == true));
                    ensure(match step["kind"] == "rewrite" {
                        true => facts.get(&step["by"])?.covers(&pair),
                        false => pair[0].arranged(&axioms) == pair[1].arranged(&axioms),
                    })?;
                }
                ensure(current == right)?;
            }
            "definition" => {
                let trivial = Fact::new([left.clone(), left.clone()]);
                let source = if proof["by"].is_null() { &trivial } else { facts.get(&proof["by"])? };
                let mut earlier = facts.values().flat_map(|fact| &fact.sides).chain([&left]);
                ensure(!is_variable(&right.0) && earlier.all(|side| !side.words().contains(&right.0.as_str())))?;
                ensure(right.words().len() == right.variables().len() + 1)?;
                let mut values = Values::new();
                ensure(source.conditions.is_empty() && source.sides[0].matches(&left, &mut values))?;
                let mut shared = source.sides[1].variables().into_iter().filter_map(|variable| values.get(variable));
                ensure(shared.all(|value| value.variables().is_subset(&right.variables())))?;
            }
            _ => {
                let rules: Vec<&Fact> = items(&proof["rules"]).map(|id| facts.get(id)).collect::<Option<_>>()?;
                ensure(left.normal(&rules, 40)? == right.normal(&rules, 40)?)?;
            }
        }
        ensure(facts.insert(&lemma["id"], Fact::new([left, right])).is_none())?;
    }
    let (goal, mut values) = (&certificate["goal"], Values::new());
    for witness in items(&goal["exists"]) {
        let variable = witness["variable"].as_str().filter(|word| is_variable(word))?;
        ensure(values.insert(variable.into(), term(&witness["value"])?).is_none())?;
    }
    ensure(values.values().flat_map(Tree::words).all(|word| !values.contains_key(word)))?;
    ensure(facts.get(&goal["by"])?.covers(&fact(goal)?.sides.map(|side| side.with(&values))))
}
