//! Compiles the conditions and right sides of rules that have matched.
//!
//! Values are numbered, so a subterm is computed once whether it comes from the left side, a condition or the
//! right side. What a rule computes before its first test is kept for the next rule with the same pattern.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::code::{LINK, Op, Origin, Program, Register, Target};
use crate::rewriting::evaluate::dag::{Dag, Vertex};
use crate::rewriting::evaluate::heap::Node;
use crate::rewriting::evaluate::system::{Head, System};
use crate::rewriting::term::{Literal, Term, Var};
use crate::run::{Budget, Stop};

/// The ground terms without defined symbols, built once. A symbol without arguments is the node at its head.
pub(super) struct Constants {
    pub words: Vec<u32>,
    known: FxHashMap<SmallVec<[u32; 4]>, Node>,
}

impl Constants {
    pub fn new(heads: usize) -> Self {
        Self { words: (0..heads as u32).collect(), known: FxHashMap::default() }
    }

    fn node(&mut self, head: Head, arguments: &[Value]) -> Option<Node> {
        let arguments =
            arguments.iter().map(|&value| if let Value::Constant(node) = value { Some(node) } else { None });
        let words: SmallVec<_> = [Some(head)].into_iter().chain(arguments).collect::<Option<_>>()?;
        if words.len() == 1 {
            return Some(head);
        }
        Some(*self.known.entry(words).or_insert_with_key(|words| {
            self.words.extend(words);
            (self.words.len() - words.len()) as Node
        }))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Register(Register),
    Constant(Node),
}

type Values = SmallVec<[Value; 3]>;

/// What a register may hold.
#[derive(PartialEq, Eq, Hash)]
enum Content {
    Constant(Node),
    NormalForm(Head, Values),
}

pub(super) struct Bodies<'a> {
    system: &'a System<'a>,
    program: &'a mut Program,
    constants: &'a mut Constants,
    budget: &'a Budget,
    known: IndexMap<Content, Register, FxBuildHasher>,
    variables: FxHashMap<Var, Register>,
    free: Register,
    origin: Origin,
    /// The lengths of `known` and of the frame at the rule's first test.
    kept: Option<(usize, Register)>,
}

impl<'a> Bodies<'a> {
    pub fn new(
        system: &'a System<'a>,
        program: &'a mut Program,
        constants: &'a mut Constants,
        free: Register,
        budget: &'a Budget,
    ) -> Self {
        let (known, variables, origin) = Default::default();
        Self { system, program, constants, budget, known, variables, free, origin, kept: None }
    }

    /// Writes a rule whose left side is in `registers`. If it fails it goes to `failure`, or else to the next rule.
    pub fn rule(&mut self, index: usize, registers: &[Register], failure: Option<Target>) -> Result<(), Stop> {
        let (rule, otherwise) = (self.system.rules[index], failure.unwrap_or_else(|| self.program.label()));
        self.origin = Origin { rule: index as u32, in_condition: true, callee: 0 };
        self.variables = FxHashMap::default();
        for (cell, &right) in rule.left.iter().zip(registers) {
            let Some(variable) = cell.as_var() else { continue };
            let left = *self.variables.entry(variable).or_insert(right);
            if left != right {
                self.test(Op::Equal { left, right, otherwise });
            }
        }
        self.remember(&rule.left, registers)?;
        rule.conditions.iter().try_for_each(|condition| self.condition(condition, otherwise))?;
        self.origin.in_condition = false;
        self.right_side(&rule.right)?;
        if let Some((known, free)) = self.kept.take() {
            self.known.truncate(known);
            self.free = free;
        }
        if failure.is_none() {
            self.program.place(otherwise);
        }
        Ok(())
    }

    /// The proper subterms of a left side are normal forms, and are in registers already.
    fn remember(&mut self, left: &Term, registers: &[Register]) -> Result<(), Stop> {
        let dag = Dag::new(left, self.budget)?;
        let mut places = vec![0; dag.vertices.len()];
        dag.by_offset.iter().zip(registers).rev().for_each(|(&vertex, &register)| places[vertex as usize] = register);
        let mut values = Vec::new();
        for (vertex, &register) in dag.vertices.iter().zip(&places[..places.len() - 1]) {
            let (head, arguments) = (vertex.cell.head(), arguments(vertex, &values));
            values.push(if vertex.cell.is_var() {
                Value::Register(register)
            } else if let Some(node) = self.constant(head, &arguments) {
                self.known.entry(Content::Constant(node)).or_insert(register);
                Value::Constant(node)
            } else {
                Value::Register(*self.known.entry(Content::NormalForm(head, arguments)).or_insert(register))
            });
        }
        Ok(())
    }

    fn condition(&mut self, condition: &Literal, otherwise: Target) -> Result<(), Stop> {
        let (left, right) = (self.term(&condition.left)?, self.term(&condition.right)?);
        let op = match (left, right) {
            (value, Value::Constant(head)) | (Value::Constant(head), value)
                if condition.equal && (head as usize) < self.system.arities.len() =>
            {
                Op::Test { from: self.register(value), head, to: self.free, otherwise }
            }
            _ if condition.equal => Op::Equal { left: self.register(left), right: self.register(right), otherwise },
            _ => Op::Apart { left: self.register(left), right: self.register(right), otherwise },
        };
        self.test(op);
        Ok(())
    }

    fn test(&mut self, op: Op) {
        self.kept.get_or_insert((self.known.len(), self.free));
        self.emit(op);
    }

    fn right_side(&mut self, right: &Term) -> Result<(), Stop> {
        let (start, value) = (self.program.ops.len(), self.term(right)?);
        // If the root was not known before, the last instruction computes it and may as well leave the frame.
        let last = self.program.ops[start..].last_mut().filter(|_| value == Value::Register(self.free.wrapping_sub(1)));
        let leaving = last.as_deref().and_then(|&op| match op {
            Op::Build1 { head, to, a } => Some(Op::Return1 { head, to, a }),
            Op::Build2 { head, to, a, b } => Some(Op::Return2 { head, to, a, b }),
            Op::Call1 { entry, a, .. } => Some(Op::Tail1 { entry, a }),
            Op::Call2 { entry, a, b, .. } => Some(Op::Tail2 { entry, a, b }),
            Op::Call3 { entry, a, b, c, .. } => Some(Op::Tail3 { entry, a, b, c }),
            Op::Call { entry, to } => {
                Some(Op::Tail { entry, from: to + LINK, count: self.system.arities[entry as usize] })
            }
            _ => None,
        });
        match (last.zip(leaving), value) {
            (Some((last, leaving)), _) => *last = leaving,
            (None, Value::Register(from)) => self.emit(Op::Return { from }),
            (None, Value::Constant(node)) => self.emit(Op::ReturnConstant { node }),
        }
        Ok(())
    }

    fn term(&mut self, term: &Term) -> Result<Value, Stop> {
        let mut values = Vec::new();
        for vertex in &Dag::new(term, self.budget)?.vertices {
            self.budget.spend(10)?;
            values.push(match vertex.cell.as_var() {
                Some(variable) => Value::Register(self.variables[&variable]),
                None => self.application(vertex.cell.head(), arguments(vertex, &values)),
            });
        }
        Ok(values[values.len() - 1])
    }

    fn application(&mut self, head: Head, arguments: Values) -> Value {
        if let Some(node) = self.constant(head, &arguments) {
            return Value::Constant(node);
        }
        let content = Content::NormalForm(head, arguments.clone());
        if let Some(&register) = self.known.get(&content) {
            return Value::Register(register);
        }
        let registers: SmallVec<[_; 4]> = arguments.iter().map(|&value| self.register(value)).collect();
        let (to, entry, count) = (self.free, head, registers.len() as u32);
        self.origin.callee = head;
        let op = match (self.system.is_defined(head), &registers[..]) {
            (true, &[a]) => Op::Call1 { entry, to, a },
            (true, &[a, b]) => Op::Call2 { entry, to, a, b },
            (true, &[a, b, c]) => Op::Call3 { entry, to, a, b, c },
            (true, _) => {
                self.line_up(&registers, to + LINK);
                Op::Call { entry, to }
            }
            (false, &[a]) => Op::Build1 { head, to, a },
            (false, &[a, b]) => Op::Build2 { head, to, a, b },
            (false, _) => {
                self.line_up(&registers, to);
                Op::Build { head, to, count }
            }
        };
        self.program.touch(to + LINK + count);
        Value::Register(self.define(content, op))
    }

    fn constant(&mut self, head: Head, arguments: &[Value]) -> Option<Node> {
        if self.system.is_defined(head) { None } else { self.constants.node(head, arguments) }
    }

    fn register(&mut self, value: Value) -> Register {
        match value {
            Value::Register(register) => register,
            Value::Constant(node) => match self.known.get(&Content::Constant(node)) {
                Some(&register) => register,
                None => self.define(Content::Constant(node), Op::Constant { node, to: self.free }),
            },
        }
    }

    /// Emits an instruction that fills the first free register.
    fn define(&mut self, content: Content, op: Op) -> Register {
        self.emit(op);
        self.known.insert(content, self.free);
        self.free += 1;
        self.program.touch(self.free);
        self.free - 1
    }

    fn line_up(&mut self, registers: &[Register], first: Register) {
        (first..).zip(registers).for_each(|(to, &from)| self.emit(Op::Move { from, to }));
    }

    fn emit(&mut self, op: Op) {
        self.program.emit(op, self.origin);
    }
}

fn arguments(vertex: &Vertex, values: &[Value]) -> Values {
    vertex.arguments.iter().map(|&argument| values[argument as usize]).collect()
}
