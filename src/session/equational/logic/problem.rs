//! The first-order problem that a session and a goal pose together.
//!
//! An equation stores the atom `p(x)` as `p(x) = true`. Here that is an atom again, unless `p` is also used as a
//! function; then every `p(x)` is that equation. The readings differ only in models with one element.

use rustc_hash::FxHashSet;

use super::super::Theory;
use super::super::sorting::bounds_values;
use crate::report::{Text, label, text};
use crate::rewriting::derivation::Fact;
use crate::rewriting::logic::{Formula, Input, Logical, Problem, Role};
use crate::rewriting::term::{Cell, Signature, Sym, Term, TermBuf, TermExt, close, open, plain};

#[derive(Clone, Copy)]
pub(in super::super) enum Asked<'a> {
    /// The axioms alone.
    Nothing,
    /// A formula over the theory's signature.
    Goal(&'a Formula),
    /// The conjecture and the negated conjectures of the loaded TPTP problem.
    Posed,
}

pub(in super::super) struct Gathered {
    pub problem: Problem,
    /// What is assumed but is no first-order axiom. A refutation counts without it, but a model does not.
    pub set_aside: Vec<Text>,
    /// Whether a symbol has a sort. The problem has none, and so may say more of its variables than is meant.
    pub is_sorted: bool,
    /// Whether an atom had to be read as an equation with `true`.
    pub has_truth_values: bool,
}

/// Every axiom, rule and built-in law, the formulas of a loaded problem, the theorems, and what is `asked`.
pub(in super::super) fn gather(theory: &Theory, asked: Asked<'_>) -> Gathered {
    let (mut signature, mut inputs, mut set_aside) = (theory.signature.clone(), Vec::new(), Vec::new());
    let constant = |name: &str| theory.signature.named(name).first().copied();
    let (truth, posed_truth) = (constant("true"), theory.posed.as_ref().and_then(|posed| constant(posed.truth()?)));
    for axiom in theory.axioms.iter() {
        if axiom.is_rule && axiom.equation.conditions.iter().any(|condition| !condition.equal) {
            set_aside.push(text![label(&axiom.name), ", whose != compares normal forms"]);
            continue;
        }
        let posed = theory.posed.as_ref().filter(|posed| posed.source(axiom).is_some());
        let is_denial = matches!(asked, Asked::Posed) && posed.is_some_and(|posed| posed.supposes(axiom));
        let mut input = input(axiom, if is_denial { Role::Denial } else { Role::Axiom });
        let (truth, falsity) = if posed.is_some() { (posed_truth, None) } else { (truth, constant("false")) };
        truth.inspect(|&truth| restore_atoms(&mut input.formula, truth, falsity));
        inputs.push(input);
    }
    // Completion can derive an atom from `x = y`, so its theorems about predicates are not taken over.
    let is_truth = |symbol| [truth, posed_truth].contains(&Some(symbol));
    let lemmas = theory.lemmas().filter(|lemma| !lemma.equation.symbols().any(is_truth));
    inputs.extend(lemmas.map(|lemma| input(lemma, Role::Lemma)));
    if let Some(posed) = &theory.posed {
        inputs.extend(posed.inputs(matches!(asked, Asked::Posed)).into_iter().map(|(_, input)| input));
        set_aside.extend(posed.beyond_logic());
    }
    inputs.extend(theory.formulas.iter().map(|stated| {
        let role = if stated.basis.is_some() { Role::Lemma } else { Role::Axiom };
        Input { name: stated.name.clone(), formula: stated.formula.clone(), role }
    }));
    // The derivation for a problem file must rest on its own formulas.
    inputs.retain(|input| input.role != Role::Lemma || !matches!(asked, Asked::Posed));
    if let Asked::Goal(goal) = asked {
        inputs.push(Input { name: "goal".into(), formula: goal.closed(), role: Role::Question });
    }
    let symbols: FxHashSet<Sym> = inputs.iter().flat_map(|input| input.formula.symbols()).collect();
    let is_sorted = symbols.iter().any(|&symbol| theory.library.declaration(symbol).is_some());
    if is_sorted {
        set_aside.push(text!["the sorts and datatypes"]);
        // A theorem from before the sorts were declared may have mixed them.
        if inputs.iter().any(|input| input.role == Role::Axiom && may_bound_values(&input.formula)) {
            inputs.retain(|input| input.role != Role::Lemma);
        }
    }
    if symbols.iter().any(|&symbol| signature.as_connective(symbol).is_some()) {
        set_aside.push(text!["the meaning of `if` and of connectives within terms"]);
    }
    let has_truth_values = separate_predicates(&mut inputs, &mut signature);
    Gathered { problem: Problem { signature, inputs }, set_aside, is_sorted, has_truth_values }
}

fn may_bound_values(formula: &Formula) -> bool {
    let atoms = formula.atoms().into_iter().map(|at| formula.cells.at(at));
    let mut equations = atoms.filter(|atom| Logical::of(atom[0]).is_some() && atom.len() > 2);
    equations.any(|atom| bounds_values([atom.at(1), atom.at(1 + atom.at(1).len())]))
}

/// `conditions => left = right`.
fn input(fact: &Fact, role: Role) -> Input {
    let equation = fact.written().unwrap_or(&fact.equation).map(plain);
    let (mut cells, conditions) = (TermBuf::new(), &equation.conditions);
    let mut opened: Vec<usize> = (0..conditions.len())
        .map(|number| open(&mut cells, if number == 0 { Logical::Implies } else { Logical::And }.symbol()))
        .collect();
    for (number, condition) in conditions.iter().enumerate() {
        let atom = Logical::Equal.apply(&[&condition.left, &condition.right]);
        cells.extend(if condition.equal { atom } else { Logical::Not.apply(&[&atom]) });
        opened.pop_if(|_| number > 0).inspect(|&start| close(&mut cells, start));
    }
    cells.extend(Logical::Equal.apply(&[&equation.left, &equation.right]));
    opened.pop().inspect(|&start| close(&mut cells, start));
    Input { name: fact.name.clone(), formula: Formula { cells, variables: fact.variables.clone() }, role }
}

/// Turns each `p(x) = truth` into `p(x)`.
fn restore_atoms(formula: &mut Formula, truth: Sym, falsity: Option<Sym>) {
    change_atoms(formula, &|atom| {
        let left = Logical::of(atom[0]).map(|_| atom.at(1))?;
        let is_atom = atom[1 + left.len()..] == [Cell::new(truth, 1)]
            && left.root().is_some_and(|root| root != truth && Some(root) != falsity);
        is_atom.then(|| left.to_vec())
    });
}

fn change_atoms(formula: &mut Formula, change: &dyn Fn(&Term) -> Option<TermBuf>) -> bool {
    let mut is_changed = false;
    for at in formula.atoms().into_iter().rev() {
        if let Some(atom) = change(formula.cells.at(at)) {
            (formula.cells, is_changed) = (formula.cells.replaced(at, &atom), true);
        }
    }
    is_changed
}

/// Turns `p(x)` into `p(x) = true` for each `p` that is also a function. True if there is one.
fn separate_predicates(inputs: &mut [Input], signature: &mut Signature) -> bool {
    let mut functions = FxHashSet::default();
    for Input { formula, .. } in &*inputs {
        functions.extend(formula.atoms().into_iter().flat_map(|at| formula.cells.at(at)[1..].symbols()));
    }
    let is_function = |atom: &Term| atom.root().is_some_and(|root| functions.contains(&root));
    let is_mixed = |Input { formula, .. }: &Input| formula.atoms().iter().any(|&at| is_function(formula.cells.at(at)));
    if !inputs.iter().any(is_mixed) {
        return false;
    }
    let truth = [Cell::new(signature.intern("true", 0).unwrap_or_else(|_| signature.add_namesake("true", 0)), 1)];
    let as_equation = |atom: &Term| is_function(atom).then(|| Logical::Equal.apply(&[atom, &truth]));
    inputs.iter_mut().fold(false, |any, input| change_atoms(&mut input.formula, &as_equation) | any)
}
