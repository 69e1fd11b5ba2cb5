//! The plain evaluator: arguments first, except in an `if`. None stands for a value that is not known.

use indexmap::IndexSet;

use super::code::{Code, Comparison, Op, OpId, TABLE_RANK};
use super::generate::{Random, Samples};
use super::values::{Store, TABLE, Value, mix};
use crate::rewriting::induct::program::{Kind, Program, Role, SortId};
use crate::rewriting::term::Sym;
use crate::run::deep;

const DEEPEST: u32 = 20_000;

/// What one test of a clause showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// This condition is false.
    Excluded(usize),
    Undefined,
    Holds,
    /// The two sides.
    Fails(Value, Value),
}

/// A free symbol or an application, its arguments, and the value that a table gave.
pub(super) type Lookup = (Sym, Vec<Value>, Value);

pub(super) struct Evaluator {
    pub code: Code,
    pub store: Store,
    pub samples: Samples,
    /// The seed of the tables of the free symbols.
    pub world: u64,
    /// How many more calls it may make.
    pub fuel: usize,
    /// The entries of tables that were used, if they are wanted.
    pub lookups: Option<IndexSet<Lookup>>,
    /// False and true.
    booleans: [Value; 2],
    stack: Vec<Value>,
}

impl Evaluator {
    pub fn new(program: &Program, random: &mut Random) -> Self {
        let mut store = Store::new();
        let booleans = [program.falsity, program.truth].map(|symbol| store.construct(symbol, &[]));
        let samples = Samples::new(program, &mut store, random);
        Self {
            code: Code::new(program),
            store,
            samples,
            world: random.next(),
            fuel: 0,
            lookups: None,
            booleans,
            stack: Vec::new(),
        }
    }

    pub fn random(&mut self, random: &mut Random, sort: SortId, size: usize) -> Value {
        self.samples.random(&self.code.program, &mut self.store, random, sort, size)
    }

    pub fn call(&mut self, symbol: Sym, arguments: &[Value]) -> Option<Value> {
        self.evaluate(self.code.bodies[symbol.index()], arguments)
    }

    pub fn evaluate(&mut self, op: OpId, frame: &[Value]) -> Option<Value> {
        let base = self.stack.len();
        self.stack.extend_from_slice(frame);
        let value = self.run(op, base, 1);
        self.stack.truncate(base);
        value
    }

    /// `clause` is the conditions and then the conclusion.
    pub fn check(&mut self, clause: &[Comparison], values: &[Value]) -> Outcome {
        for (place, comparison) in clause.iter().enumerate() {
            let Some(left) = self.evaluate(comparison.left, values) else { return Outcome::Undefined };
            let Some(right) = self.evaluate(comparison.right, values) else { return Outcome::Undefined };
            match self.equal(comparison.sort, left, right, 1) {
                Some(true) => {}
                Some(false) if place + 1 == clause.len() => return Outcome::Fails(left, right),
                Some(false) => return Outcome::Excluded(place),
                None => return Outcome::Undefined,
            }
        }
        Outcome::Holds
    }

    /// Evaluates a part of an expression, and leaves the frame as it was.
    #[inline(always)]
    fn operand(&mut self, op: OpId, base: usize, depth: u32) -> Option<Value> {
        if let Op::Slot(slot) = self.code.ops[op as usize] {
            return Some(self.stack[base + slot as usize]);
        }
        let top = self.stack.len();
        let value =
            if depth.is_multiple_of(32) { self.run_deeper(op, base, depth) } else { self.run(op, base, depth + 1) };
        self.stack.truncate(top);
        value
    }

    #[cold]
    fn run_deeper(&mut self, op: OpId, base: usize, depth: u32) -> Option<Value> {
        if depth < DEEPEST { deep(|| self.run(op, base, depth + 1)) } else { None }
    }

    fn run(&mut self, mut op: OpId, mut base: usize, depth: u32) -> Option<Value> {
        let top = self.stack.len();
        loop {
            match self.code.ops[op as usize] {
                Op::Slot(slot) => return Some(self.stack[base + slot as usize]),
                Op::Integer(number) => return Value::integer(number),
                Op::Boolean(truth) => return Some(self.booleans[usize::from(truth)]),
                Op::Construct(symbol, arguments) | Op::Call(symbol, arguments) => {
                    self.fuel = self.fuel.checked_sub(1)?;
                    let first = self.stack.len();
                    for place in arguments.start..arguments.end {
                        let value = self.operand(self.code.lists[place as usize], base, depth)?;
                        self.stack.push(value);
                    }
                    if matches!(self.code.ops[op as usize], Op::Construct(..)) {
                        return Some(self.store.construct(symbol, &self.stack[first..]));
                    }
                    if first > top {
                        self.stack.drain(top..first);
                    }
                    (op, base) = (self.code.bodies[symbol.index()], top);
                }
                Op::Switch(slot, cases) => {
                    let value = self.stack[base + slot as usize];
                    let rank = match self.store.head(value) {
                        TABLE => TABLE_RANK,
                        head => {
                            self.store.fields(value).iter().for_each(|&field| self.stack.push(field));
                            self.code.ranks[head as usize]
                        }
                    };
                    op = self.code.lists[(cases.start + rank) as usize];
                }
                Op::If(condition, then, otherwise) => {
                    op = if self.operand(condition, base, depth)? == self.booleans[1] { then } else { otherwise };
                }
                Op::Equal(sort, left, right) => {
                    let (left, right) = (self.operand(left, base, depth)?, self.operand(right, base, depth)?);
                    return self.equal(sort, left, right, depth).map(|equal| self.booleans[usize::from(equal)]);
                }
                Op::Arithmetic(operation, left, right) => {
                    let (left, right) = (self.operand(left, base, depth)?, self.operand(right, base, depth)?);
                    let result = operation.apply(left.as_integer()?, right.as_integer()?)?;
                    let is_boolean = operation.is_comparison();
                    return if is_boolean { Some(self.booleans[result as usize]) } else { Value::integer(result) };
                }
                Op::Table(symbol) => return self.look_up(symbol, base),
                Op::Undefined => return None,
            }
        }
    }

    /// Arguments that hold functions are ignored, since equal functions must give equal results.
    fn look_up(&mut self, symbol: Sym, base: usize) -> Option<Value> {
        let described = self.code.program.symbol(symbol);
        let seed = match described.role {
            Role::Apply if self.store.head(self.stack[base]) == TABLE => self.store.hash(self.stack[base]),
            Role::Apply => return None,
            _ => mix(self.world, symbol.index() as u64),
        };
        let arguments = described.arguments.iter().zip(&self.stack[base..]);
        let plain = arguments.filter(|(sort, _)| !self.code.holds_functions[**sort]);
        let hash = plain.fold(seed, |hash, (_, &value)| mix(hash, self.store.hash(value)));
        let value = Random(hash).pick(&self.samples.pools[described.result]);
        if let Some(lookups) = &mut self.lookups {
            lookups.insert((symbol, self.stack[base..base + described.arguments.len()].to_vec(), value));
        }
        Some(value)
    }

    #[inline]
    fn equal(&mut self, sort: SortId, left: Value, right: Value, depth: u32) -> Option<bool> {
        if left == right || !self.code.holds_functions[sort] {
            return Some(left == right);
        }
        deep(|| self.differ(sort, left, right, depth)).then_some(false)
    }

    /// Whether two values that hold functions are seen to differ.
    fn differ(&mut self, sort: SortId, left: Value, right: Value, depth: u32) -> bool {
        if self.fuel == 0 || depth >= DEEPEST {
            return false;
        }
        self.fuel -= 1;
        if let Kind::Function(apply) = self.code.program.sorts[sort].kind {
            let described = self.code.program.symbol(apply).clone();
            return (0..4).any(|attempt| {
                let results = [left, right].map(|function| {
                    let base = self.stack.len();
                    self.stack.push(function);
                    let arguments = described.arguments.iter().enumerate().skip(1);
                    self.stack.extend(arguments.map(|(at, &sort)| self.samples.pools[sort][(attempt * 8 + at) % 64]));
                    let result = self.run(self.code.bodies[apply.index()], base, depth + 1);
                    self.stack.truncate(base);
                    result
                });
                let [Some(left), Some(right)] = results else { return false };
                self.equal(described.result, left, right, depth + 1) == Some(false)
            });
        }
        let Some(constructor) = self.store.symbol(left).filter(|&made| Some(made) == self.store.symbol(right)) else {
            return true;
        };
        (0..self.store.fields(left).len()).any(|place| {
            let sort = self.code.program.symbol(constructor).arguments[place];
            self.equal(sort, self.store.fields(left)[place], self.store.fields(right)[place], depth + 1) == Some(false)
        })
    }
}
