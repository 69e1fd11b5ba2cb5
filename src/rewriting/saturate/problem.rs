//! A problem, and the form in which one run takes it: plain axioms and ground goals.

use rustc_hash::FxHashMap;

use super::order::{Family, GroundOrder};
use super::strategy::{Strategy, ordering};
use crate::rewriting::derivation::{Fact, FactRef, Origin};
use crate::rewriting::order::{Order, Status};
use crate::rewriting::term::{Cell, Equation, Signature, Sym, Term, TermBuf, TermExt, Var, apply, plain, substitute};

/// Larger goals get no names for their subterms.
const LARGEST_NAMED: usize = 400;

/// An equation between plain terms that is to hold for some values of these variables, whatever the others are.
#[derive(Clone, PartialEq)]
pub(crate) struct Conjecture {
    pub equation: Equation,
    pub existentials: Vec<Var>,
}

#[derive(Clone)]
pub(crate) struct Problem {
    pub signature: Signature,
    /// Unconditional facts, the axioms of the built-in laws among them.
    pub axioms: Vec<FactRef>,
    /// It is enough to prove one. With none, the axioms are just saturated.
    pub conjectures: Vec<Conjecture>,
}

/// What one of the prover's own symbols stands for.
#[derive(Clone)]
pub(super) enum Meaning {
    /// The least constant, which may be any value.
    Anything,
    /// A universal variable of a conjecture.
    Variable(Var),
    /// A ground subterm of a goal.
    Name(TermBuf),
    /// `same`, `yes` or `no`. An existential goal `s = t` becomes the axioms `same(x, x) = yes` and
    /// `same(s, t) = no`, and the goal `yes = no`.
    Device,
}

pub(super) struct Encoding {
    pub order: GroundOrder,
    pub axioms: Vec<FactRef>,
    /// One for each conjecture.
    pub goals: Vec<Equation>,
    /// The meanings of the symbols from `order.least` on.
    pub meanings: Vec<Meaning>,
    /// The problem's facts, by the serial numbers of the axioms that stand for them.
    pub originals: FxHashMap<u64, FactRef>,
    /// An equation that makes all terms equal, if one has been found.
    pub collapse: Option<FactRef>,
}

impl Encoding {
    /// The heads of the terms `same(s, t)`.
    pub fn goal_heads(&self) -> Vec<u32> {
        let heads = self.axioms.iter().map(|axiom| axiom.equation.left[0]).filter(|head| head.size() > 1);
        heads.filter(|&head| self.is_device(head)).map(Cell::head).collect()
    }

    pub fn is_device(&self, cell: Cell) -> bool {
        matches!(self.meaning(cell), Some(Meaning::Device))
    }

    /// None unless `cell` has one of the prover's own symbols.
    pub fn meaning(&self, cell: Cell) -> Option<&Meaning> {
        self.meanings.get(cell.as_sym()?.index().checked_sub(self.order.least.index())?)
    }
}

struct Encoder {
    arities: Vec<usize>,
    meanings: Vec<Meaning>,
    axioms: Vec<FactRef>,
    names: FxHashMap<TermBuf, Sym>,
}

impl Encoder {
    fn symbol(&mut self, arity: usize, meaning: Meaning) -> Sym {
        self.arities.push(arity);
        self.meanings.push(meaning);
        Sym::new(self.arities.len() - 1)
    }

    fn assume(&mut self, equation: Equation) -> u64 {
        let axiom = Fact::new("".into(), equation.renumbered(), false, Vec::new(), Origin::Axiom { written: None });
        self.axioms.push(axiom.clone());
        axiom.serial
    }

    /// `term` with a name for each of its ground subterms.
    fn named(&mut self, term: &Term) -> TermBuf {
        let Some(symbol) = term.root().filter(|_| term.len() > 1) else { return term.to_vec() };
        let flat = apply(symbol, term.args().map(|argument| self.named(argument)).collect::<Vec<_>>());
        if !term.is_ground() {
            return flat;
        }
        let name = self.names.get(term).copied().unwrap_or_else(|| {
            let name = self.symbol(0, Meaning::Name(term.to_vec()));
            self.assume(Equation::new(flat, vec![Cell::new(name, 1)]));
            self.names.insert(term.to_vec(), name);
            name
        });
        vec![Cell::new(name, 1)]
    }

    fn goal(&mut self, conjecture: &Conjecture, names_goal: bool) -> Equation {
        let constant = |variable: Var| match conjecture.existentials.contains(&variable) {
            true => Cell::var(variable),
            false => Cell::new(self.symbol(0, Meaning::Variable(variable)), 1),
        };
        let values: Vec<Cell> = (0..conjecture.equation.var_limit()).map(constant).collect();
        let goal = conjecture.equation.map(|side| {
            let mut fixed = TermBuf::new();
            substitute(side, &mut fixed, |variable, out| out.push(values[variable as usize]));
            if names_goal && side.len() <= LARGEST_NAMED { self.named(&fixed) } else { fixed }
        });
        if conjecture.existentials.is_empty() {
            return goal;
        }
        let same = self.symbol(2, Meaning::Device);
        let [yes, no] = [(); 2].map(|()| vec![Cell::new(self.symbol(0, Meaning::Device), 1)]);
        self.assume(Equation::new(apply(same, [[Cell::var(0)]; 2]), yes.clone()));
        self.assume(Equation::new(apply(same, [goal.left, goal.right]), no.clone()));
        Equation::new(yes, no)
    }
}

impl Problem {
    /// The problem for a run with this strategy. It uses `chosen` as its ordering, if that suits.
    pub(super) fn encode(&self, strategy: &Strategy, chosen: Option<&Order>) -> Encoding {
        let arities = self.signature.symbols().map(|symbol| self.signature.arity(symbol)).collect();
        let mut encoder = Encoder { arities, meanings: Vec::new(), axioms: Vec::new(), names: FxHashMap::default() };
        let least = encoder.symbol(0, Meaning::Anything);
        let stand_in = |fact: &FactRef| {
            (encoder.assume(fact.written().cloned().unwrap_or_else(|| fact.equation.map(plain))), fact.clone())
        };
        let originals = self.axioms.iter().map(stand_in).collect();
        let goals = self.conjectures.iter().map(|conjecture| encoder.goal(conjecture, strategy.names_goal)).collect();
        let stated: Vec<&Equation> = encoder.axioms[..self.axioms.len()].iter().map(|axiom| &axiom.equation).collect();
        let natural = ordering(strategy.style, &encoder.arities, least, &stated);
        let order = chosen.and_then(|order| self.adopted(order, &natural)).unwrap_or(natural);
        Encoding { order, axioms: encoder.axioms, goals, meanings: encoder.meanings, originals, collapse: None }
    }

    /// Whether a run can use this ordering: it must be an LPO or KBO that is total on ground terms.
    pub fn can_use(&self, order: &Order) -> bool {
        let symbols: Vec<Sym> = self.signature.symbols().collect();
        let is_lexicographic =
            |&symbol: &Sym| self.signature.arity(symbol) < 2 || order.status_of(symbol) != Some(Status::Multiset);
        order.strict_ranks(&symbols).is_some() && symbols.iter().all(is_lexicographic) && !self.signature.has_laws()
    }

    /// `order`, with the prover's own symbols below all others.
    fn adopted(&self, order: &Order, natural: &GroundOrder) -> Option<GroundOrder> {
        let (symbols, all): (Vec<Sym>, _) = (self.signature.symbols().collect(), natural.ranks.len());
        let given = order.strict_ranks(&symbols).filter(|_| self.can_use(order))?;
        let ranks = (0..all).map(|f| given.get(f).map_or(natural.ranks[f], |rank| all as u32 + rank)).collect();
        let family = match order {
            Order::Kbo(kbo) => {
                Family::Kbo((0..all).map(|f| symbols.get(f).map_or(1, |&symbol| kbo.weight(symbol))).collect())
            }
            _ => Family::Lpo(
                (0..all).map(|f| f < symbols.len() && order.status_of(symbols[f]) == Some(Status::Right)).collect(),
            ),
        };
        Some(GroundOrder { family, ranks, least: natural.least })
    }
}
