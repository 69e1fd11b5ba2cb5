//! Compiles the left sides of each symbol into one matching automaton.
//!
//! Consecutive rules that look at the same position share the test. The automaton backtracks rather than copy
//! a rule into several branches, so its size is linear (Augustsson, "Compiling pattern matching", FPCA 1985).

use indexmap::IndexMap;
use smallvec::SmallVec;

use super::bodies::{Bodies, Constants};
use super::code::{LOADED, Op, Origin, Program, Register, Target};
use crate::rewriting::evaluate::system::{Head, System};
use crate::rewriting::term::{Term, TermExt};
use crate::run::{Budget, Stop};

/// How many of a rule's open positions are considered for the next test, which keeps wide patterns linear.
const LOOKAHEAD: usize = 8;
/// Up to this many tests in a row are quicker than a table.
const CHAIN: usize = 3;
/// The most entries of a table for each of its cases.
const SPARSENESS: usize = 32;

/// A rule on its way through the automaton.
struct Row {
    rule: usize,
    /// The offsets of symbols in the left side that are loaded but not yet tested, the leftmost last.
    open: Vec<usize>,
    /// Where each offset of the left side is loaded.
    registers: Vec<Register>,
}

impl Row {
    fn load_arguments(&mut self, left: &Term, offset: usize, first: Register) {
        let (mark, mut argument) = (self.open.len(), offset + 1);
        for (register, term) in (first..).zip(left.at(offset).args()) {
            self.registers[argument] = register;
            self.open.extend(term.root().map(|_| argument));
            argument += term.len();
        }
        self.open[mark..].reverse();
    }

    /// The index in `open` of the test on `register`.
    fn test_on(&self, register: Register) -> Option<usize> {
        (0..self.open.len()).rev().take(LOOKAHEAD).find(|&index| self.registers[self.open[index]] == register)
    }
}

/// Code still to write: at `label`, run `entry`, then try `rows` from the last to the first, or else go to `failure`.
struct Branch {
    label: Target,
    entry: SmallVec<[Op; 2]>,
    rows: Vec<Row>,
    free: Register,
    failure: Target,
}

struct Compiler<'a> {
    system: &'a System<'a>,
    budget: &'a Budget,
    program: Program,
    constants: Constants,
    /// The last is written next, so code can fall through to it.
    branches: Vec<Branch>,
}

/// The code for all rules, and the nodes that it expects at the start of the heap.
pub(super) fn compile(system: &System<'_>, budget: &Budget) -> Result<(Program, Vec<u32>), Stop> {
    let heads = system.arities.len();
    let (program, constants) = (Program::new(heads), Constants::new(heads));
    let mut compiler = Compiler { system, budget, program, constants, branches: Vec::new() };
    for head in (0..heads as Head).filter(|&head| system.is_defined(head)) {
        compiler.symbol(head)?;
    }
    compiler.program.link();
    Ok((compiler.program, compiler.constants.words))
}

impl Compiler<'_> {
    fn symbol(&mut self, head: Head) -> Result<(), Stop> {
        let rows = self.system.rules_of(head).iter().rev().map(|&rule| {
            let left = &self.system.rules[rule].left;
            let mut row = Row { rule, open: Vec::new(), registers: vec![0; left.len()] };
            row.load_arguments(left, 0, 0);
            row
        });
        let (count, failure) = (self.system.arities[head as usize], self.program.label());
        self.branches.push(Branch { label: head, entry: SmallVec::new(), rows: rows.collect(), free: count, failure });
        while let Some(branch) = self.branches.pop() {
            self.branch(branch)?;
        }
        self.program.place(failure);
        self.program.emit(Op::Stuck { head, count }, Origin::default());
        Ok(())
    }

    fn branch(&mut self, Branch { label, entry, mut rows, free, mut failure }: Branch) -> Result<(), Stop> {
        self.program.place(label);
        self.program.touch(free);
        entry.into_iter().for_each(|op| self.program.emit(op, Origin::default()));
        let run = |shares: &dyn Fn(&Row) -> bool| rows.iter().rev().take_while(|row| shares(row)).count();
        let first = &rows[rows.len() - 1];
        let candidates = first.open.iter().rev().take(LOOKAHEAD).rev().map(|&offset| first.registers[offset]);
        let best = candidates.map(|register| (register, run(&|row| row.test_on(register).is_some())));
        let best = best.max_by_key(|&(_, length)| length);
        let length = best.map_or_else(|| run(&|row| row.open.is_empty()), |(_, length)| length);
        self.budget.spend(10 * length)?;
        let group = rows.split_off(rows.len() - length);
        if !rows.is_empty() {
            let label = self.program.label();
            self.branches.push(Branch { label, entry: SmallVec::new(), rows, free, failure });
            failure = label;
        }
        match best {
            Some((register, _)) => self.split(group, register, free, failure),
            None => self.matched(&group, free, failure)?,
        }
        Ok(())
    }

    /// Tells `rows` apart by the head in register `from`.
    fn split(&mut self, rows: Vec<Row>, from: Register, to: Register, failure: Target) {
        let mut cases = IndexMap::<Head, Vec<Row>>::new();
        for mut row in rows {
            let Some(index) = row.test_on(from) else { continue };
            let (left, offset) = (&self.system.rules[row.rule].left, row.open.remove(index));
            row.load_arguments(left, offset, to);
            cases.entry(left[offset].head()).or_default().push(row);
        }
        // A node with arguments is the likelier one: a list has many links and one end.
        cases.sort_by_cached_key(|&head, _| self.system.arities[head as usize] > 0);
        let labels: Vec<_> = cases.keys().map(|_| self.program.label()).collect();
        let chained = cases.len() <= CHAIN;
        if !chained {
            self.switch(cases.keys().copied().zip(labels.iter().copied()).collect(), from, to, failure);
        }
        let mut otherwise = failure;
        for ((head, rows), label) in cases.into_iter().zip(labels) {
            let count = self.system.arities[head as usize];
            let test = chained.then_some(Op::Test { from, head, to, otherwise });
            let entry = test.into_iter().chain((count > LOADED).then_some(Op::Load { from, to, count })).collect();
            self.branches.push(Branch { label, entry, rows, free: to + count, failure });
            otherwise = label;
        }
    }

    /// Jumps to the target of the head, by one table for each dense range of heads.
    fn switch(&mut self, mut cases: Vec<(Head, Target)>, from: Register, to: Register, failure: Target) {
        cases.sort_unstable();
        let mut rest = &cases[..];
        while let Some(&(lowest, _)) = rest.first() {
            let dense = |&(index, case): &(usize, &(Head, Target))| (case.0 - lowest) as usize <= SPARSENESS * index;
            let (range, later) = rest.split_at(rest.iter().enumerate().take_while(dense).count());
            let (count, table) = (range[range.len() - 1].0 - lowest + 1, self.program.tables.len());
            let next = self.program.label();
            self.program.tables.resize(table + count as usize, failure);
            self.program.tables.push(if later.is_empty() { failure } else { next });
            range.iter().for_each(|&(head, target)| self.program.tables[table + (head - lowest) as usize] = target);
            self.program.emit(Op::Switch { from, to, lowest, count, table: table as u32 }, Origin::default());
            self.program.place(next);
            rest = later;
        }
    }

    /// Writes the rules whose symbols have all been tested.
    fn matched(&mut self, rows: &[Row], free: Register, failure: Target) -> Result<(), Stop> {
        let mut bodies = Bodies::new(self.system, &mut self.program, &mut self.constants, free, self.budget);
        for (index, row) in rows.iter().enumerate().rev() {
            bodies.rule(row.rule, &row.registers, (index == 0).then_some(failure))?;
        }
        Ok(())
    }
}
