//! Innermost evaluation by a register machine.
//!
//! Each defined symbol is compiled to a function from normal forms to a normal form, so the heap holds normal
//! forms only and nothing is ever looked at twice. The scheme is that of Fokkink, Kamperman and Walters,
//! "Within ARM's reach" (TOPLAS 1998). Calls nest on a stack of the machine's own, to any depth.

mod bodies;
mod code;
mod execute;
mod patterns;

use code::{FINISH, LINK, Origin, Program};
use execute::{Pause, State, execute};

use super::dag::Dag;
use super::divergence::{Demand, Site};
use super::heap::{Heap, NOT_A_NODE, Node};
use super::system::{Head, System};
use super::watch::Watch;
use super::{Engine, Halt};
use crate::rewriting::term::Term;
use crate::run::{Budget, Stop};

/// An unfinished call, remembered in case it comes again.
struct Call {
    head: Head,
    arguments: Vec<Node>,
    base: usize,
}

pub(super) struct Machine<'a> {
    system: &'a System<'a>,
    budget: &'a Budget,
    program: Program,
    heap: Heap,
    stack: Vec<u32>,
    state: State,
    calls: u64,
    watch: Watch<'a>,
    remembered: Option<Call>,
}

impl<'a> Machine<'a> {
    pub fn new(system: &'a System<'a>, heap_words: usize, budget: &'a Budget) -> Result<Self, Stop> {
        let (program, constants) = patterns::compile(system, budget)?;
        let (heap, watch) = (Heap::new(system, constants, heap_words), Watch::new(system, budget));
        let state = State { fuel: 1, ..State::default() };
        Ok(Self { system, budget, program, heap, stack: Vec::new(), state, calls: 0, watch, remembered: None })
    }

    /// Puts the normal form of `head` applied to the values at the `arguments` slots of the stack at slot `to`.
    fn apply(&mut self, head: Head, arguments: impl ExactSizeIterator<Item = usize>, to: usize) -> Result<(), Halt> {
        let (base, count) = (to + LINK as usize, arguments.len());
        self.grow_stack(base + count)?;
        self.stack[to..base].copy_from_slice(&[NOT_A_NODE | FINISH, NOT_A_NODE]);
        (base..).zip(arguments).for_each(|(slot, argument)| self.stack[slot] = self.stack[argument]);
        self.remembered = None;
        if self.system.is_defined(head) {
            (self.state.next, self.state.base) = (self.program.labels[head as usize] as usize, base);
            self.calls += 1;
            return self.run();
        }
        self.stack[to] = if count == 0 { head } else { self.build(head, base)? };
        Ok(())
    }

    /// Builds a node from the arguments that end the stack at `base`.
    fn build(&mut self, head: Head, base: usize) -> Result<Node, Stop> {
        let count = self.system.arities[head as usize] as usize;
        if !self.heap.has_room(1 + count) {
            self.collect(base + count, 1 + count)?;
        }
        Ok(self.heap.push(head, self.stack[base..base + count].iter().copied()))
    }

    fn run(&mut self) -> Result<(), Halt> {
        loop {
            let fuel = self.state.fuel;
            let pause = execute(&self.program, &mut self.state, &mut self.stack, &mut self.heap, self.budget);
            let calls = fuel - self.state.fuel;
            self.calls += calls;
            self.budget.spend(calls as usize + 1)?;
            match pause {
                Pause::Finished => return Ok(()),
                Pause::Stopped(stop) => return Err(stop.into()),
                Pause::HeapFull { live, words } => self.collect(live, words)?,
                Pause::Called { site } => {
                    self.grow_stack(self.state.base)?;
                    if self.state.fuel == 0 {
                        self.look_for_loop(site)?;
                        self.state.fuel = self.watch.interval();
                    }
                }
            }
        }
    }

    /// Makes room for a frame at `base`.
    fn grow_stack(&mut self, base: usize) -> Result<(), Stop> {
        let needed = base + self.program.frame;
        if needed > self.stack.len() {
            let length = needed + needed / 4;
            if length >= NOT_A_NODE as usize {
                return Err(Stop::Memory);
            }
            self.budget.reserve((length - self.stack.len()) * size_of::<u32>())?;
            self.budget.lengthen(&mut self.stack, length, 0)?;
        }
        Ok(())
    }

    fn collect(&mut self, live: usize, wanted: usize) -> Result<(), Stop> {
        let remembered = self.remembered.as_mut().map_or(&mut [][..], |call| &mut call.arguments);
        self.heap.collect(&mut [&mut self.stack[..live], remembered], wanted, self.budget)
    }

    /// Looks at the call that the instruction at `site` has just made.
    fn look_for_loop(&mut self, site: usize) -> Result<(), Halt> {
        let Origin { rule, in_condition, callee: head } = self.program.origins[site];
        self.watch.visit(Site { rule: rule as usize, in_condition, demand: Demand::Eager }, self.calls);
        if self.watch.allowance() == 0 {
            return Ok(());
        }
        let (base, work) = (self.state.base, self.budget.work());
        let is_tail_call = self.program.ops[site].is_tail_call();
        let caller = if is_tail_call { base } else { (self.stack[base - 1] & !NOT_A_NODE) as usize };
        let arguments = &self.stack[base..base + self.system.arities[head as usize] as usize];
        // Once the remembered call has returned, the next call comes from a frame below it.
        match self.remembered.as_ref().filter(|call| call.base <= caller) {
            Some(call) => {
                let mut same = call.head == head;
                for (&earlier, &argument) in call.arguments.iter().zip(arguments) {
                    same = same && self.heap.holds(earlier, argument, true, self.budget)?;
                }
                if same {
                    let node = self.build(head, base)?;
                    return Err(self.watch.cycle(&mut self.heap, node));
                }
            }
            None => {
                self.remembered = Some(Call { head, arguments: arguments.to_vec(), base });
                self.watch.restart();
            }
        }
        self.watch.charge(1 + (self.budget.work() - work) / 8)?;
        self.remembered.take_if(|_| self.watch.allowance() == 0);
        Ok(())
    }
}

impl Engine for Machine<'_> {
    fn reduce(&mut self, terms: &[&Term]) -> Result<Vec<Node>, Halt> {
        let (mut roots, mut first) = (Vec::new(), 0);
        for term in terms {
            let vertices = Dag::new(term, self.budget)?.vertices;
            for (to, vertex) in (first..).zip(&vertices) {
                let arguments = vertex.arguments.iter().map(|&argument| first + argument as usize);
                self.apply(self.system.head(vertex.cell), arguments, to)?;
            }
            first += vertices.len();
            roots.push(first - 1);
        }
        Ok(roots.into_iter().map(|root| self.stack[root]).collect())
    }

    fn heap(&mut self) -> &mut Heap {
        &mut self.heap
    }

    fn steps(&self) -> u64 {
        self.calls - self.state.stuck
    }

    fn busiest(&self) -> Option<usize> {
        self.watch.busiest()
    }
}
