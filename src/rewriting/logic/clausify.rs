//! Turns a problem into clauses that have a model exactly if it has one, and then one on the same domain.
//!
//! Quantifiers are moved inwards; subformulas that would multiply the clauses get names; and one walk then
//! distributes `or` over `and`, with a Skolem function for what exists. Each choice is recorded by its place in the
//! formula, for the kernel. See Nonnengart and Weidenbach, "Computing small clause normal forms" (2001).

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};

use super::clause::Clause;
use super::formula::{Logical, View, free_variables, view};
use super::miniscope::miniscope;
use super::{Input, Problem, Role};
use crate::rewriting::term::{Cell, Signature, Term, TermBuf, TermExt, Var, apply, substitute_in_place};
use crate::run::{Budget, Stop, deep};

/// A subformula gets a name where distributing it would give more clauses than this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Naming(pub u64);

impl Default for Naming {
    fn default() -> Self {
        Self(24)
    }
}

/// Which formulas without quantifiers are not taken apart, but stand in a clause as if they were atoms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grain {
    Atoms,
    /// Those with `<=>` or `xor` on top, if their polynomials must be short.
    Sums,
    /// All. The inputs must have no quantifier.
    Whole,
}

/// A sum with at most this many connectives that multiply is kept.
const MOST_PRODUCTS: usize = 4;

#[derive(Clone)]
pub(crate) struct Clausal {
    /// That of the problem, and then the Skolem functions and the names.
    pub signature: Signature,
    /// For each input.
    pub preparations: Vec<Preparation>,
    pub clauses: Vec<InputClause>,
}

/// What was done to an input before its clauses were read off.
#[derive(Clone, Default)]
pub(crate) struct Preparation {
    /// The place of the quantifier in each move inwards.
    pub moves: Vec<usize>,
    /// The formula after the moves. The places below are in this.
    pub formula: TermBuf,
    /// By its place, the atom that names a subformula. Its arguments are the free variables.
    pub names: BTreeMap<usize, TermBuf>,
    /// By the place of a quantifier and the values of its free variables, the Skolem term for its variable.
    pub witnesses: IndexMap<(usize, Vec<TermBuf>), TermBuf>,
}

#[derive(Clone)]
pub(crate) struct InputClause {
    /// Its variables are those of the input. If it has only atoms, it is no tautology.
    pub clause: Clause,
    pub input: usize,
    /// 0, or the place of the subformula whose name it defines.
    pub at: usize,
    /// What it puts for the free variables of that subformula. If this is empty, they stand for themselves.
    pub values: Vec<TermBuf>,
}

impl Problem {
    pub fn clausify(&self, naming: Naming, budget: &Budget) -> Result<Clausal, Stop> {
        self.clausify_to(Grain::Atoms, naming, budget)
    }

    pub fn clausify_to(&self, grain: Grain, naming: Naming, budget: &Budget) -> Result<Clausal, Stop> {
        let (mut symbols, mut preparations, mut clauses) =
            (Symbols { signature: self.signature.clone(), tried: [0; 2] }, Vec::new(), Vec::new());
        for (input, stated) in self.inputs.iter().enumerate() {
            let mut formula = stated.formula.cells.clone();
            let moves = miniscope(&mut formula, stated.asked().map_or(0, |(_, body)| body), budget)?;
            let values = (0..formula.var_limit()).map(|variable| vec![Cell::var(variable)]).collect();
            let (done, named) = (Preparation { moves, ..Preparation::default() }, vec![(0, !stated.role.is_goal())]);
            let mut walk =
                Walk { formula: &formula, grain, naming, symbols: &mut symbols, done, named, values, budget };
            walk.choose_names(0, [stated.role.is_goal(), !stated.role.is_goal()])?;
            for (at, sign) in std::mem::take(&mut walk.named) {
                for body in walk.unfold(at, sign)? {
                    let mut clause = Clause::default();
                    walk.done.names.get(&at).inspect(|name| clause.push(!sign, name));
                    clause.0.extend(body.0);
                    if grain == Grain::Atoms {
                        budget.spend(clause.literals().count().pow(2))?;
                        clause.tidy();
                    }
                    clauses.extend((grain != Grain::Atoms || !clause.is_tautology()).then_some(InputClause {
                        clause,
                        input,
                        at,
                        values: Vec::new(),
                    }));
                }
            }
            let done = walk.done;
            preparations.push(Preparation { formula, ..done });
        }
        Ok(Clausal { signature: symbols.signature, preparations, clauses })
    }
}

impl Input {
    /// For a question `forall xs. exists ys. F`: the ys, and the place of F.
    pub fn asked(&self) -> Option<(Vec<Var>, usize)> {
        let (mut body, mut asked) = (&self.formula.cells[..], Vec::new());
        while let View::Quantified(quantifier, variable, rest) = view(body)
            && (quantifier == Logical::Exists || asked.is_empty())
        {
            asked.extend((quantifier == Logical::Exists).then_some(variable));
            body = rest;
        }
        (self.role == Role::Question && !asked.is_empty()).then(|| (asked, self.formula.cells.len() - body.len()))
    }
}

struct Symbols {
    signature: Signature,
    /// How many names have been tried for Skolem functions, and for subformulas.
    tried: [usize; 2],
}

impl Symbols {
    /// A new symbol, applied to `variables`.
    fn fresh(&mut self, is_name: bool, variables: &[Var]) -> TermBuf {
        loop {
            self.tried[usize::from(is_name)] += 1;
            let name = format!("{}{}", if is_name { "def" } else { "sk" }, self.tried[usize::from(is_name)]);
            if self.signature.named(&name).is_empty()
                && let Ok(symbol) = self.signature.intern(&name, variables.len())
            {
                return apply(symbol, variables.iter().map(|&variable| [Cell::var(variable)]));
            }
        }
    }
}

/// Something for the negation of a formula, and for the formula.
type BySign<T> = [T; 2];

struct Walk<'a> {
    formula: &'a Term,
    grain: Grain,
    naming: Naming,
    symbols: &'a mut Symbols,
    done: Preparation,
    /// The places whose clauses are wanted, each with its sign.
    named: Vec<(usize, bool)>,
    /// By variable: itself, or its Skolem term while the walk is under its quantifier.
    values: Vec<TermBuf>,
    budget: &'a Budget,
}

/// The connective with this sign, as a conjunction of disjunctions of its two operands with these signs.
fn expansion(connective: Logical, sign: bool) -> &'static [[Option<bool>; 2]] {
    match (connective, sign) {
        (Logical::And, true) => &[[Some(true), None], [None, Some(true)]],
        (Logical::And, false) => &[[Some(false), Some(false)]],
        (Logical::Or, true) => &[[Some(true), Some(true)]],
        (Logical::Or, false) => &[[Some(false), None], [None, Some(false)]],
        (Logical::Implies, true) => &[[Some(false), Some(true)]],
        (Logical::Implies, false) => &[[Some(true), None], [None, Some(false)]],
        (Logical::Iff, true) | (Logical::Xor, false) => &[[Some(false), Some(true)], [Some(true), Some(false)]],
        _ => &[[Some(true), Some(true)], [Some(false), Some(false)]],
    }
}

impl Walk<'_> {
    fn is_kept_whole(&self, at: usize) -> Result<bool, Stop> {
        let is_sum = matches!(Logical::of(self.formula[at]), Some(Logical::Iff | Logical::Xor));
        if self.grain != Grain::Sums || !is_sum {
            return Ok(self.grain == Grain::Whole);
        }
        let heads = || self.formula.at(at).iter().filter_map(|&cell| Logical::of(cell));
        let products = heads().filter(|head| matches!(head, Logical::And | Logical::Or | Logical::Implies)).count();
        self.budget.spend(self.formula[at].size())?;
        Ok(products <= MOST_PRODUCTS && !heads().any(Logical::is_quantifier))
    }

    /// Names parts of the subformula at `at`, which is `needed` with some signs. Gives its numbers of clauses.
    fn choose_names(&mut self, at: usize, needed: BySign<bool>) -> Result<BySign<u64>, Stop> {
        self.budget.spend(10)?;
        let (connective, places) = match view(self.formula.at(at)) {
            View::Truth(_) | View::Atom(_) => return Ok([1, 1]),
            View::Binary(..) if self.is_kept_whole(at)? => return Ok([1, 1]),
            View::Not(_) => return deep(|| self.choose_names(at + 1, [needed[1], needed[0]])).map(|[a, b]| [b, a]),
            View::Quantified(..) => return deep(|| self.choose_names(at + 2, needed)),
            View::Binary(connective, left, _) => (connective, [at + 1, at + 1 + left.len()]),
        };
        let rows =
            || [false, true].into_iter().filter(|&it| needed[usize::from(it)]).flat_map(|it| expansion(connective, it));
        let needs = [0, 1].map(|side| [false, true].map(|sign| rows().any(|row| row[side] == Some(sign))));
        let mut counts = [[1, 1]; 2];
        for side in 0..2 {
            counts[side] = deep(|| self.choose_names(places[side], needs[side]))?;
        }
        let factor = |counts: &[BySign<u64>; 2], row: &[Option<bool>; 2], side: usize| {
            row[side].map_or(1, |sign| counts[side][usize::from(sign)])
        };
        let product = |counts: &[BySign<u64>; 2], row: &[Option<bool>; 2]| {
            factor(counts, row, 0).saturating_mul(factor(counts, row, 1))
        };
        for row in rows().filter(|row| row.iter().all(Option::is_some)) {
            while product(&counts, row) > self.naming.0.max(1) {
                let side = usize::from(factor(&counts, row, 1) >= factor(&counts, row, 0));
                self.name(places[side], needs[side])?;
                counts[side] = [1, 1];
            }
        }
        Ok([false, true].map(|sign| {
            expansion(connective, sign).iter().fold(0_u64, |sum, row| sum.saturating_add(product(&counts, row)))
        }))
    }

    fn name(&mut self, at: usize, needed: BySign<bool>) -> Result<(), Stop> {
        self.budget.spend(200 + self.formula[at].size())?;
        self.done.names.insert(at, self.symbols.fresh(true, &free_variables(self.formula.at(at))));
        self.named.extend([true, false].into_iter().filter(|&sign| needed[usize::from(sign)]).map(|sign| (at, sign)));
        Ok(())
    }

    /// The clauses of the subformula at `at`, or of its negation. If it has a name, that stands for it.
    fn clauses(&mut self, at: usize, sign: bool) -> Result<Vec<Clause>, Stop> {
        match self.done.names.get(&at) {
            Some(name) => self.unit(name, sign),
            None => deep(|| self.unfold(at, sign)),
        }
    }

    fn unit(&self, atom: &Term, sign: bool) -> Result<Vec<Clause>, Stop> {
        let (mut instance, mut clause) = (TermBuf::new(), Clause::default());
        substitute_in_place(atom, &mut instance, |variable, out| out.extend(&self.values[variable as usize]));
        clause.push(sign, &instance);
        self.budget.spend(20 + instance.len()).map(|()| vec![clause])
    }

    fn unfold(&mut self, at: usize, sign: bool) -> Result<Vec<Clause>, Stop> {
        match view(self.formula.at(at)) {
            View::Truth(truth) => Ok(if truth == sign { Vec::new() } else { vec![Clause::default()] }),
            View::Atom(atom) => self.unit(atom, sign),
            View::Binary(..) if self.is_kept_whole(at)? => self.unit(self.formula.at(at), sign),
            View::Not(_) => self.clauses(at + 1, !sign),
            View::Quantified(quantifier, ..) if (quantifier == Logical::Forall) == sign => self.clauses(at + 2, sign),
            View::Quantified(_, variable, _) => {
                self.values[variable as usize] = self.witness(at)?;
                let clauses = self.clauses(at + 2, sign);
                self.values[variable as usize] = vec![Cell::var(variable)];
                clauses
            }
            View::Binary(connective, left, _) => {
                let (places, mut all) = ([at + 1, at + 1 + left.len()], Vec::new());
                for row in expansion(connective, sign) {
                    let mut clauses = None;
                    for (place, sign) in places.into_iter().zip(row).filter_map(|(place, sign)| Some((place, (*sign)?)))
                    {
                        let operand = self.clauses(place, sign)?;
                        clauses = Some(match clauses {
                            Some(earlier) => self.distribute(earlier, &operand)?,
                            None => operand,
                        });
                    }
                    match all.is_empty() {
                        true => all = clauses.unwrap_or_default(),
                        false => all.extend(clauses.into_iter().flatten()),
                    }
                }
                Ok(all)
            }
        }
    }

    fn distribute(&self, mut left: Vec<Clause>, right: &[Clause]) -> Result<Vec<Clause>, Stop> {
        self.budget.spend(left.len() * right.iter().map(|clause| 10 + clause.0.len()).sum::<usize>())?;
        if let [only] = right {
            left.iter_mut().for_each(|clause| clause.0.extend(&only.0));
            return Ok(left);
        }
        Ok(left
            .iter()
            .flat_map(|first| right.iter().map(|second| Clause([&first.0[..], &second.0].concat())))
            .collect())
    }

    /// The Skolem term for the quantifier at `at`. It depends only on the variables that its formula depends on.
    fn witness(&mut self, at: usize) -> Result<TermBuf, Stop> {
        self.budget.spend(200 + 2 * self.formula[at].size())?;
        let free = free_variables(self.formula.at(at));
        let values: Vec<TermBuf> = free.iter().map(|&variable| self.values[variable as usize].clone()).collect();
        let parameters: IndexSet<Var> = values.iter().flat_map(|value| value.vars()).collect();
        let fresh = || self.symbols.fresh(false, &Vec::from_iter(parameters));
        Ok(self.done.witnesses.entry((at, values)).or_insert_with(fresh).clone())
    }
}
