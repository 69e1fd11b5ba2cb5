//! A program compiled for evaluation: the equations of each function become one decision tree.
//!
//! A call has a frame of slots. They hold its arguments, and then the fields of each value that it has matched.

use num_traits::ToPrimitive;

use crate::rewriting::induct::program::{Kind, Program, Role, SortId};
use crate::rewriting::term::{Equation, Sym, Term, TermExt, Var};
use crate::run::deep;

/// A place in [`Code::ops`].
pub(super) type OpId = u32;

/// Where nothing says what the value is.
const UNDEFINED: OpId = 0;
/// A decision tree can be exponentially larger than its equations. Beyond this it is cut off.
const MOST_OPS: usize = 1 << 22;
/// The rank of a function that is given by a table. Closures come after it.
pub(super) const TABLE_RANK: u32 = 0;

/// A range of [`Code::lists`].
#[derive(Clone, Copy)]
pub(super) struct List {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Op {
    Slot(u32),
    Integer(i64),
    Boolean(bool),
    /// A constructor or a closure.
    Construct(Sym, List),
    Call(Sym, List),
    /// Adds the fields of the value in a slot to the frame, and goes on with the case of its rank.
    Switch(u32, List),
    If(OpId, OpId, OpId),
    Equal(SortId, OpId, OpId),
    Arithmetic(Arithmetic, OpId, OpId),
    /// The whole body of a free symbol, or of an application to a function that is no closure.
    Table(Sym),
    Undefined,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Distance,
    Less,
    AtMost,
}

impl Arithmetic {
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::AtMost)
    }

    /// A comparison gives 0 or 1. As in SMT-LIB, a remainder is never negative.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div_euclid(right),
            Self::Modulo => left.checked_rem_euclid(right),
            Self::Distance => left.checked_sub(right)?.checked_abs(),
            Self::Less => Some((left < right).into()),
            Self::AtMost => Some((left <= right).into()),
        }
    }
}

/// An equation, or one of its conditions.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    pub sort: SortId,
    pub left: OpId,
    pub right: OpId,
}

/// An equation on its way down a decision tree.
#[derive(Clone)]
struct Row<'a> {
    /// The patterns that are still to be matched, with their slots.
    tests: Vec<(u32, &'a Term)>,
    slots: Vec<(Var, u32)>,
    right: &'a Term,
}

impl<'a> Row<'a> {
    fn expect(&mut self, patterns: impl Iterator<Item = &'a Term>, first_slot: u32) {
        for (slot, pattern) in (first_slot..).zip(patterns) {
            match pattern.as_var() {
                Some(variable) => self.slots.push((variable, slot)),
                None => self.tests.push((slot, pattern)),
            }
        }
    }

    fn test_of(&self, slot: u32) -> Option<usize> {
        self.tests.iter().position(|test| test.0 == slot)
    }
}

#[derive(Clone)]
pub(super) struct Code {
    pub program: Program,
    pub ops: Vec<Op>,
    pub lists: Vec<OpId>,
    /// By symbol.
    pub bodies: Vec<OpId>,
    /// The place of each constructor or closure among those of its sort.
    pub ranks: Vec<u32>,
    /// By sort: whether a value may hold a function, so that different values may yet be equal.
    pub holds_functions: Vec<bool>,
    /// By sort: its constructors or closures.
    makers: Vec<Vec<Sym>>,
}

impl Code {
    pub fn new(program: &Program) -> Self {
        let mut makers: Vec<_> = (0..program.sorts.len()).map(|sort| program.constructors(sort).to_vec()).collect();
        for symbol in program.signature.symbols().filter(|&symbol| program.symbol(symbol).role == Role::Closure) {
            makers[program.symbol(symbol).result].push(symbol);
        }
        let mut ranks = vec![0; program.symbols.len()];
        for (sort, makers) in program.sorts.iter().zip(&makers) {
            let first = if matches!(sort.kind, Kind::Function(_)) { TABLE_RANK + 1 } else { 0 };
            (first..).zip(makers).for_each(|(rank, maker)| ranks[maker.index()] = rank);
        }
        let mut code = Self {
            program: program.clone(),
            ops: vec![Op::Undefined],
            lists: Vec::new(),
            bodies: Vec::new(),
            ranks,
            holds_functions: holding_functions(program),
            makers,
        };
        let axioms = program.givens.iter().filter(|given| !given.is_theorem);
        let mut in_axiom = vec![false; program.symbols.len()];
        let mut pending: Vec<Sym> = axioms.flat_map(|given| given.clause.equation.symbols()).collect();
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut in_axiom[symbol.index()], true) {
                pending.extend(program.symbol(symbol).equations.iter().flat_map(Equation::symbols));
            }
        }
        for symbol in program.signature.symbols() {
            // A random table would hardly obey the axioms.
            let is_constrained = program.symbol(symbol).role == Role::Free && in_axiom[symbol.index()];
            let body = if is_constrained { UNDEFINED } else { code.body(program, symbol) };
            code.bodies.push(body);
        }
        code
    }

    #[inline]
    pub fn list(&self, list: List) -> &[OpId] {
        &self.lists[list.start as usize..list.end as usize]
    }

    /// The conditions of a clause and then its conclusion, in a frame of its variables.
    pub fn comparisons(&mut self, equation: &Equation, sorts: &[SortId]) -> Vec<Comparison> {
        let conditions = equation.conditions.iter().map(|condition| (&condition.left, &condition.right));
        let compile = |(left, right): (&Vec<_>, &Vec<_>)| Comparison {
            sort: self.program.sort_of(left, sorts),
            left: self.term(left, &|variable| variable),
            right: self.term(right, &|variable| variable),
        };
        conditions.chain([(&equation.left, &equation.right)]).map(compile).collect()
    }

    pub fn add(&mut self, op: Op) -> OpId {
        self.ops.push(op);
        self.ops.len() as OpId - 1
    }

    fn add_list(&mut self, ops: &[OpId]) -> List {
        let start = self.lists.len() as u32;
        self.lists.extend(ops);
        List { start, end: self.lists.len() as u32 }
    }

    fn body(&mut self, program: &Program, symbol: Sym) -> OpId {
        let described = program.symbol(symbol);
        let arity = described.arguments.len() as u32;
        match described.role {
            Role::Free => self.add(Op::Table(symbol)),
            Role::Apply if described.equations.is_empty() => self.add(Op::Table(symbol)),
            Role::Defined { .. } | Role::Match | Role::Apply => {
                let rows = described.equations.iter().map(|equation| {
                    let mut row = Row { tests: Vec::new(), slots: Vec::new(), right: &equation.right };
                    row.expect(equation.left.args(), 0);
                    row
                });
                self.tree(rows.collect(), arity)
            }
            _ => {
                let slots: Vec<_> = (0..arity).map(|slot| self.add(Op::Slot(slot))).collect();
                self.application(symbol, &slots)
            }
        }
    }

    fn tree(&mut self, rows: Vec<Row<'_>>, frame: u32) -> OpId {
        let Some(first) = rows.first().filter(|_| self.ops.len() < MOST_OPS) else { return UNDEFINED };
        let needed = first.tests.iter().find(|test| rows.iter().all(|row| row.test_of(test.0).is_some()));
        let Some(&(slot, pattern)) = needed.or(first.tests.first()) else {
            let slots: rustc_hash::FxHashMap<_, _> = first.slots.iter().copied().collect();
            return self.term(first.right, &|variable| slots[&variable]);
        };
        let sort = self.program.sort_of(pattern, &[]);
        let mut cases = Vec::new();
        if let Kind::Function(apply) = self.program.sorts[sort].kind {
            cases.push(self.add(Op::Table(apply)));
        }
        for maker in self.makers[sort].clone() {
            let fitting = rows.iter().filter_map(|row| {
                let Some(test) = row.test_of(slot) else { return Some(row.clone()) };
                (row.tests[test].1.root() == Some(maker)).then(|| {
                    let mut row = row.clone();
                    let (_, pattern) = row.tests.remove(test);
                    row.expect(pattern.args(), frame);
                    row
                })
            });
            let fields = self.program.symbol(maker).arguments.len() as u32;
            cases.push(deep(|| self.tree(fitting.collect(), frame + fields)));
        }
        let cases = self.add_list(&cases);
        self.add(Op::Switch(slot, cases))
    }

    fn term(&mut self, term: &Term, slot_of: &dyn Fn(Var) -> u32) -> OpId {
        let mut done = Vec::new();
        for cell in term.iter().rev() {
            let op = match cell.as_sym() {
                None => self.add(Op::Slot(slot_of(cell.as_var().unwrap_or(0)))),
                Some(symbol) => {
                    let first = done.len() - self.program.symbol(symbol).arguments.len();
                    done[first..].reverse();
                    let op = self.application(symbol, &done[first..]);
                    done.truncate(first);
                    op
                }
            };
            done.push(op);
        }
        done[0]
    }

    fn application(&mut self, symbol: Sym, arguments: &[OpId]) -> OpId {
        let described = self.program.symbol(symbol);
        let op = match (&described.role, arguments) {
            _ if described.result == self.program.boolean && described.role == Role::Constructor => {
                Op::Boolean(symbol == self.program.truth)
            }
            (Role::Constructor | Role::Closure, _) => Op::Construct(symbol, self.add_list(arguments)),
            (Role::Numeral(number), _) => number.to_i64().map_or(Op::Undefined, Op::Integer),
            (Role::If, &[condition, then, otherwise]) => Op::If(condition, then, otherwise),
            (Role::Equal, &[left, right]) => Op::Equal(described.arguments[0], left, right),
            (Role::Arithmetic, _) => self.arithmetic(symbol, arguments),
            _ => self.connective(symbol, arguments).unwrap_or_else(|| Op::Call(symbol, self.add_list(arguments))),
        };
        self.add(op)
    }

    fn arithmetic(&mut self, symbol: Sym, arguments: &[OpId]) -> Op {
        let zero = self.add(Op::Integer(0));
        match (self.program.signature.name(symbol), arguments) {
            ("-", &[only]) => Op::Arithmetic(Arithmetic::Subtract, zero, only),
            ("abs", &[only]) => Op::Arithmetic(Arithmetic::Distance, only, zero),
            ("+", &[left, right]) => Op::Arithmetic(Arithmetic::Add, left, right),
            ("-", &[left, right]) => Op::Arithmetic(Arithmetic::Subtract, left, right),
            ("*", &[left, right]) => Op::Arithmetic(Arithmetic::Multiply, left, right),
            ("div", &[left, right]) => Op::Arithmetic(Arithmetic::Divide, left, right),
            ("mod", &[left, right]) => Op::Arithmetic(Arithmetic::Modulo, left, right),
            ("<", &[less, more]) | (">", &[more, less]) => Op::Arithmetic(Arithmetic::Less, less, more),
            ("<=", &[less, more]) | (">=", &[more, less]) => Op::Arithmetic(Arithmetic::AtMost, less, more),
            _ => Op::Undefined,
        }
    }

    /// A function that only chooses between truth values and its other arguments, such as `and`, is an `if`.
    fn connective(&mut self, symbol: Sym, arguments: &[OpId]) -> Option<Op> {
        let Op::Switch(slot, cases) = self.ops[*self.bodies.get(symbol.index())? as usize] else { return None };
        if self.program.symbol(symbol).arguments[slot as usize] != self.program.boolean {
            return None;
        }
        let branch = |truth: Sym| {
            let case = self.list(cases)[self.ranks[truth.index()] as usize];
            match self.ops[case as usize] {
                Op::Boolean(_) => Some(case),
                Op::Slot(other) => Some(arguments[other as usize]),
                _ => None,
            }
        };
        Some(Op::If(arguments[slot as usize], branch(self.program.truth)?, branch(self.program.falsity)?))
    }
}

fn holding_functions(program: &Program) -> Vec<bool> {
    let mut holds: Vec<bool> = program.sorts.iter().map(|sort| matches!(sort.kind, Kind::Function(_))).collect();
    loop {
        let constructors = program.symbols.iter().filter(|symbol| symbol.role == Role::Constructor);
        let mut found =
            constructors.filter(|made| !holds[made.result] && made.arguments.iter().any(|&sort| holds[sort]));
        match found.next() {
            Some(constructor) => holds[constructor.result] = true,
            None => return holds,
        }
    }
}
