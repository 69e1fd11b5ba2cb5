//! Writers for the WST and ARI formats.
//!
//! Neither format has a condition `s != t`. It is written as `s != t` and `(distinct s t)`, which eqlab reads back
//! and other tools refuse, since leaving it out would change the system.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::rewriting::term::{Equation, Literal, Signature, Sym, Term, variable_name};
use crate::syntax::formats::{Theory, name_in_file};

/// What a file says, in plain terms.
#[derive(Default)]
pub(crate) struct System<'a> {
    pub rules: Vec<Equation>,
    pub relative: Vec<Equation>,
    /// Equations modulo which the rules rewrite.
    pub modulo: Vec<Equation>,
    pub equations: Vec<Equation>,
    pub theories: Vec<(Theory, Sym)>,
    /// Only WST has one.
    pub strategy: Option<&'a str>,
    /// The type of the conditions, if it is not `join`.
    pub conditions: Option<&'a str>,
}

impl System<'_> {
    fn all(&self) -> impl Iterator<Item = &Equation> {
        [&self.rules, &self.relative, &self.modulo, &self.equations].into_iter().flatten()
    }

    /// None if there are no conditions.
    fn condition_type(&self) -> Option<&str> {
        self.all().any(|each| !each.conditions.is_empty()).then(|| self.conditions.unwrap_or("join"))
    }
}

pub(crate) fn write_wst(signature: &Signature, system: &System<'_>) -> String {
    let System { rules, relative, modulo, equations, theories, .. } = system;
    let names = Names::new(signature, system.all().collect(), theories, is_wst_name);
    let line = |equation: &Equation, sign: &str| {
        let equation = equation.renumbered();
        let relation = |left, sign, right| format!("{} {sign} {}", names.wst_term(left), names.wst_term(right));
        let mut line = format!("  {}", relation(&equation.left, sign, &equation.right));
        for (index, Literal { left, right, equal }) in equation.conditions.iter().enumerate() {
            line += if index == 0 { " | " } else { ", " };
            line += &relation(left, if *equal { "==" } else { "!=" }, right);
        }
        line + "\n"
    };
    let lines = |items: &[Equation], sign| items.iter().map(|item| line(item, sign)).collect::<String>();
    let mut theory: Vec<String> =
        theories.iter().map(|(theory, symbol)| format!("({} {})", theory.keyword(), names.symbols[symbol])).collect();
    if !modulo.is_empty() || !equations.is_empty() {
        theory.push(format!("(EQUATIONS\n{}{})", lines(modulo, "=="), lines(equations, "==")));
    }
    let theory = if theory.is_empty() { String::new() } else { format!("(THEORY {})\n", theory.join(" ")) };
    let [conditions, strategy] = [("CONDITIONTYPE", system.condition_type()), ("STRATEGY", system.strategy)]
        .map(|(section, word)| word.map(|word| format!("({section} {})\n", word.to_uppercase())).unwrap_or_default());
    let (variables, rules) = (names.variables.join(" "), lines(rules, "->") + &lines(relative, "->="));
    format!("{conditions}(VAR {variables})\n{theory}{strategy}(RULES\n{rules})\n")
}

/// ARI has no equations. One that the rules rewrite modulo becomes two relative rules. The others follow the rules
/// under a comment, as completion problems are given.
pub(crate) fn write_ari(signature: &Signature, system: &System<'_>) -> String {
    let System { rules, relative, modulo, equations, theories, .. } = system;
    let mut names = Names::new(signature, system.all().collect(), theories, is_ari_name);
    names.symbols.values_mut().filter(|name| needs_bars(name)).for_each(|name| *name = format!("|{name}|"));
    let mut out = match system.condition_type() {
        Some(kind) => format!("(format CTRS {kind})\n"),
        None => format!("(format {})\n", if theories.is_empty() { "TRS" } else { "ETRS" }),
    };
    for (&symbol, name) in &names.symbols {
        let has = |theory| theories.contains(&(theory, symbol));
        let theory = match (has(Theory::Ac), has(Theory::Associative), has(Theory::Commutative)) {
            (true, _, _) | (_, true, true) => " :theory AC",
            (_, true, _) => " :theory A",
            (_, _, true) => " :theory C",
            _ => "",
        };
        out += &format!("(fun {name} {}{theory})\n", signature.arity(symbol));
    }
    let line = |rule: &Equation, cost: &str| {
        let rule = rule.renumbered();
        let mut out = format!("(rule {} {}", names.ari_term(&rule.left), names.ari_term(&rule.right));
        for Literal { left, right, equal } in &rule.conditions {
            let sign = if *equal { "=" } else { "distinct" };
            out += &format!(" ({sign} {} {})", names.ari_term(left), names.ari_term(right));
        }
        out + cost + ")\n"
    };
    out.extend(rules.iter().map(|rule| line(rule, "")));
    let both_ways = modulo.iter().flat_map(|equation| [equation.clone(), equation.flipped()]);
    out.extend(relative.iter().cloned().chain(both_ways).map(|rule| line(&rule, " :cost 0")));
    if !equations.is_empty() {
        out += "; The rest are equations, which hold in both directions.\n";
        out.extend(equations.iter().map(|equation| line(equation, "")));
    }
    out
}

fn is_wst_name(name: &str) -> bool {
    let separates = |next: char| next.is_whitespace() || next.is_control() || "(),|\"→\u{feff}".contains(next);
    !name.is_empty() && !name.contains(separates) && !name.contains("->") && !name.contains("==")
}

fn is_ari_name(name: &str) -> bool {
    !name.is_empty() && !name.contains(|next: char| next == '|' || next.is_control())
}

fn needs_bars(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit())
        || !name.chars().all(|next| next.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(next))
        || matches!(name, "format" | "fun" | "rule" | "sort" | "theory" | "define-fun")
}

/// Distinct names for the symbols and variables that occur.
struct Names {
    symbols: BTreeMap<Sym, String>,
    variables: Vec<String>,
}

impl Names {
    fn new(signature: &Signature, all: Vec<&Equation>, theories: &[(Theory, Sym)], allowed: fn(&str) -> bool) -> Self {
        let occurring = all.iter().flat_map(|equation| equation.symbols());
        let mut symbols = BTreeMap::new();
        symbols.extend(occurring.chain(theories.iter().map(|theory| theory.1)).map(|symbol| (symbol, String::new())));
        let mut taken = FxHashSet::default();
        // Subtraction keeps `-`, and negation gives way.
        let subtracts =
            signature.named("-").iter().any(|minus| signature.arity(*minus) == 2 && symbols.contains_key(minus));
        for (&symbol, name) in &mut symbols {
            let Some(original) = name_in_file(signature.name(symbol)) else { continue };
            let gives_way = subtracts && original == "-" && signature.arity(symbol) == 1;
            if allowed(original) && !gives_way && taken.insert(original.to_owned()) {
                *name = original.to_owned();
            }
        }
        for (&symbol, name) in symbols.iter_mut().filter(|(_, name)| name.is_empty()) {
            let stem = match signature.name(symbol) {
                "-" => "neg".to_owned(),
                original if name_in_file(original).is_none() => "ite".to_owned(),
                original if original.contains(char::is_alphanumeric) => {
                    original.replace(|next: char| !next.is_alphanumeric(), "_")
                }
                _ => format!("op{}", symbol.index()),
            };
            *name = stem;
            while !taken.insert(name.clone()) {
                *name += &format!("_{}", symbol.index());
            }
        }
        let count = all.iter().map(|equation| equation.renumbered().var_limit()).max().unwrap_or(0);
        let candidates = (0..).map(variable_name);
        Self { symbols, variables: candidates.filter(|name| !taken.contains(name)).take(count as usize).collect() }
    }

    fn wst_term(&self, term: &Term) -> String {
        self.term(term, ["", "(", ", "])
    }

    fn ari_term(&self, term: &Term) -> String {
        self.term(term, ["(", " ", " "])
    }

    /// Writes a call as `before`, its name, `after`, its arguments with `between` them, and `)`.
    fn term(&self, term: &Term, [before, after, between]: [&str; 3]) -> String {
        let (mut out, mut ends) = (String::new(), Vec::new());
        for (offset, cell) in term.iter().enumerate() {
            let name = match cell.as_sym() {
                Some(symbol) => &self.symbols[&symbol],
                None => &self.variables[cell.as_var().unwrap_or(0) as usize],
            };
            if cell.size() > 1 {
                out.extend([before, name, after]);
                ends.push(offset + cell.size());
                continue;
            }
            out += name;
            while ends.pop_if(|end| *end == offset + 1).is_some() {
                out.push(')');
            }
            if !ends.is_empty() {
                out += between;
            }
        }
        out
    }
}
