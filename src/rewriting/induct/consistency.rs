//! Proof by consistency, or inductionless induction.
//!
//! A conjecture holds of all values exactly when adding it makes no two of them equal. So it is completed
//! along with the definitions, and each new rule must be ground reducible: every ground instance of its left
//! side must already be rewritten by the definitions. See Jouannaud and Kounalis, "Automatic proofs by
//! induction in theories without constructors" (1989).

use std::sync::Arc;

use super::program::{Clause, Program, Role, SortId};
use crate::rewriting::complete::{Ending, Orienter, Run, Search, Start};
use crate::rewriting::derivation::{Fact, FactRef, Names};
use crate::rewriting::order::{Family, Template};
use crate::rewriting::rewrite::rewrites;
use crate::rewriting::term::{Cell, Equation, Sym, Term, TermBuf, TermExt, apply, substitute};
use crate::run::{Budget, Stop};

/// Completion that has not ended after this much work is taken to diverge.
const COMPLETION_WORK: u64 = 30_000_000;

pub(crate) enum Consistency {
    /// Completion ended. These rules came of the conjecture, and all are ground reducible.
    Consistent(Vec<Clause>),
    /// This rule follows from the conjecture, and rewrites this ground term, which the definitions do not.
    Inconsistent(FactRef, TermBuf),
    /// Completion failed or went on.
    Open,
}

/// None if no path ordering orients the definitions. The run keeps this many events. A definition has the name
/// that `name_of` knows for it, and all else the next of `names`.
pub(crate) fn by_consistency(
    program: &Program,
    goal: &Clause,
    (mut names, name_of): (Names, impl Fn(&Equation) -> Option<Arc<str>>),
    events: usize,
    budget: &Budget,
) -> Result<Option<(Consistency, Run)>, Stop> {
    let signature = &program.signature;
    let definitions: Vec<&Equation> = program.symbols.iter().flat_map(|symbol| &symbol.equations).collect();
    let named = |&rule: &&Equation| {
        Fact::given(name_of(rule).unwrap_or_else(|| names.rule()), rule.clone(), true, Vec::new(), signature)
    };
    let pinned = definitions.iter().map(named).collect();
    let conjecture = Fact::given(names.equation(), goal.equation.clone(), false, Vec::new(), signature);
    let symbols: Arc<[Sym]> = signature.symbols().collect();
    let (constructors, functions): (Vec<Sym>, Vec<Sym>) =
        symbols.iter().partition(|&&symbol| program.symbol(symbol).role == Role::Constructor);
    let mut template = Template::new(Family::Lpo);
    template.open = true;
    for (&function, &constructor) in
        functions.iter().flat_map(|function| constructors.iter().map(move |constructor| (function, constructor)))
    {
        _ = template.add_greater(function, constructor, signature);
    }
    let mut natural = template.clone();
    functions.windows(2).for_each(|pair| _ = natural.add_greater(pair[1], pair[0], signature));
    let natural = natural.total(signature, definitions.iter().copied());
    let orienter = Orienter {
        beyond: None,
        order: Arc::new(natural),
        template: Some(Arc::new(template)),
        signature: signature.clone(),
        symbols,
    };
    let mut search =
        Search::new(Start { pinned, facts: vec![conjecture], axioms: Vec::new(), names, events }, vec![orienter]);
    let (run, is_complete) = match search.resume(None, budget.work() + COMPLETION_WORK, budget)? {
        Ending::Complete(run) => (Some(*run), true),
        _ => (search.best().cloned(), false),
    };
    let Some(run) = run else { return Ok(None) };
    let new: Vec<FactRef> = run.rules().facts().filter(|rule| !rule.is_given()).cloned().collect();
    for rule in &new {
        if let Some(witness) = irreducible_instance(&rule.equation.left, program, &definitions, budget)? {
            return Ok(Some((Consistency::Inconsistent(rule.clone(), witness), run)));
        }
    }
    let clause = |rule: &FactRef| Clause {
        sorts: variable_sorts(&rule.equation.left, program),
        equation: rule.equation.clone(),
    };
    Ok(Some((
        if is_complete { Consistency::Consistent(new.iter().map(clause).collect()) } else { Consistency::Open },
        run,
    )))
}

fn variable_sorts(term: &Term, program: &Program) -> Vec<SortId> {
    let mut sorts = vec![0; term.var_limit() as usize];
    for (offset, symbol) in term.iter().enumerate().filter_map(|(offset, cell)| Some((offset, cell.as_sym()?))) {
        for (argument, &sort) in term.at(offset).args().zip(&program.symbol(symbol).arguments) {
            argument.as_var().inspect(|&variable| sorts[variable as usize] = sort);
        }
    }
    sorts
}

/// An instance of `term` that no definition rewrites however its variables are filled, if there is one.
///
/// A variable is split into its constructors until it lies deeper than any left side can see.
fn irreducible_instance(
    term: &Term,
    program: &Program,
    definitions: &[&Equation],
    budget: &Budget,
) -> Result<Option<TermBuf>, Stop> {
    let reach = definitions.iter().map(|rule| depths(&rule.left).into_iter().max().unwrap_or(0)).max().unwrap_or(0);
    let mut pending = vec![term.to_vec()];
    while let Some(term) = pending.pop() {
        budget.spend(term.len() * definitions.len())?;
        if definitions
            .iter()
            .try_fold(false, |found, rule| Ok::<_, Stop>(found || rewrites(&rule.left, &term, budget)?))?
        {
            continue;
        }
        let (sorts, below_call) = (variable_sorts(&term, program), distances_from_calls(&term, program));
        let is_open = |&(offset, variable): &(usize, u32)| {
            below_call[offset] <= reach && !program.constructors(sorts[variable as usize]).is_empty()
        };
        let Some((_, variable)) =
            term.iter().enumerate().filter_map(|(offset, cell)| Some((offset, cell.as_var()?))).find(is_open)
        else {
            return Ok(Some(term));
        };
        for &constructor in program.constructors(sorts[variable as usize]) {
            let pattern = apply(
                constructor,
                (term.var_limit()..).take(program.signature.arity(constructor)).map(|new| [Cell::var(new)]),
            );
            let mut instance = TermBuf::new();
            substitute(&term, &mut instance, |other, out| {
                if other == variable { out.extend(&pattern) } else { out.push(Cell::var(other)) }
            });
            pending.push(instance);
        }
    }
    Ok(None)
}

fn depths(term: &Term) -> Vec<usize> {
    distances(term, 0, |_| false)
}

/// How far each cell lies below the nearest function that is no constructor; very far if there is none.
fn distances_from_calls(term: &Term, program: &Program) -> Vec<usize> {
    distances(term, usize::MAX / 2, |cell| {
        cell.as_sym().is_some_and(|symbol| program.symbol(symbol).role != Role::Constructor)
    })
}

fn distances(term: &Term, at_root: usize, restarts: impl Fn(Cell) -> bool) -> Vec<usize> {
    let mut distances = vec![at_root; term.len()];
    for (offset, &cell) in term.iter().enumerate() {
        let (below, mut argument) = (if restarts(cell) { 1 } else { distances[offset] + 1 }, offset + 1);
        while argument < offset + cell.size() {
            distances[argument] = below;
            argument += term[argument].size();
        }
    }
    distances
}
