//! Outermost evaluation by lazy graph reduction (Wadsworth, 1971; Peyton Jones, 1987, chapters 11 and 12).
//!
//! A node is rewritten as soon as a rule matches it. Until then only the subterms that some left side is waiting
//! for are evaluated, leftmost first, until their root is settled. A rewritten node points to its reduct, so all
//! who share it see the step. A node is marked normal only after every rule has failed on its normal arguments.

mod cycles;
mod matching;

use cycles::Remembered;
use matching::{Fit, Matcher};

use super::dag::{Dag, Vertex};
use super::heap::{Heap, NORMAL, Node, STABLE};
use super::system::System;
use super::watch::Watch;
use super::{Engine, Halt};
use crate::rewriting::term::{Term, TermExt};
use crate::run::{Budget, Stop};

/// How many waiting nodes get another try when a step produces a defined symbol that left sides mention.
const RETRIED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Not yet looked at.
    Fresh,
    /// Looking for a rule; the conditional ones among the symbol's first `refused` rules have failed.
    Rules { refused: u32 },
    /// The sides of a condition of the symbol's rule at `position` are being normalised.
    Condition { position: u32, condition: u32 },
    /// The root is settled, and so many arguments are normal.
    Arguments { done: u32 },
}

/// The evaluation of one node.
#[derive(Clone, Copy, PartialEq)]
struct Task {
    /// Whether the normal form is wanted, or only a settled root.
    whole: bool,
    /// Whether the arguments were normal from the start.
    last_try: bool,
    phase: Phase,
}

pub(super) struct Reducer<'a> {
    system: &'a System<'a>,
    budget: &'a Budget,
    heap: Heap,
    tasks: Vec<Task>,
    /// The node of each task.
    nodes: Vec<Node>,
    /// The subjects, then the bindings and the two sides for each condition under way.
    values: Vec<Node>,
    /// For each rule that has been used, its right side and the sides of its conditions.
    templates: Vec<Vec<Vec<Vertex>>>,
    built: Vec<Node>,
    matcher: Matcher,
    steps: u64,
    matches: u64,
    next_look: u64,
    watch: Watch<'a>,
    remembered: Option<Remembered>,
}

impl<'a> Reducer<'a> {
    pub fn new(system: &'a System<'a>, heap_words: usize, budget: &'a Budget) -> Self {
        Self {
            system,
            budget,
            heap: Heap::new(system, Vec::new(), heap_words),
            tasks: Vec::new(),
            nodes: Vec::new(),
            values: Vec::new(),
            templates: system.rules.iter().map(|_| Vec::new()).collect(),
            built: Vec::new(),
            matcher: Matcher::default(),
            steps: 0,
            matches: 0,
            next_look: 0,
            watch: Watch::new(system, budget),
            remembered: None,
        }
    }

    fn run(&mut self) -> Result<(), Halt> {
        while let Some(&task) = self.tasks.last() {
            self.budget.spend(2)?;
            let node = self.heap.current(self.nodes[self.nodes.len() - 1]);
            match task.phase {
                Phase::Fresh if self.heap.is(node, if task.whole { NORMAL } else { STABLE }) => self.finish(1),
                Phase::Fresh if self.heap.is(node, STABLE) => self.enter(Phase::Arguments { done: 0 }),
                Phase::Fresh => {
                    let last_try = self.unfinished_argument(node, 0).is_none();
                    let depth = self.tasks.len();
                    self.tasks[depth - 1] = Task { last_try, phase: Phase::Rules { refused: 0 }, ..task };
                    self.try_rules(node, 0)?;
                }
                Phase::Rules { refused } => self.try_rules(node, refused)?,
                Phase::Condition { position, condition } => self.judge(node, position, condition)?,
                Phase::Arguments { done } => match self.unfinished_argument(node, done) {
                    Some((index, argument)) => {
                        self.enter(Phase::Arguments { done: index + 1 });
                        self.start(argument, true)?;
                    }
                    // A condition that failed on unevaluated arguments may hold of their normal forms.
                    None if self.system.is_defined(self.heap.head(node)) => {
                        self.heap.words[node as usize] &= !STABLE;
                        self.enter(Phase::Fresh);
                    }
                    None => {
                        self.heap.words[node as usize] |= NORMAL;
                        self.finish(1);
                    }
                },
            }
        }
        Ok(())
    }

    fn start(&mut self, node: Node, whole: bool) -> Result<(), Stop> {
        if self.tasks.len() == self.tasks.capacity() {
            self.budget.reserve(self.tasks.len() * (size_of::<Task>() + size_of::<Node>()))?;
        }
        self.tasks.push(Task { whole, last_try: false, phase: Phase::Fresh });
        self.nodes.push(node);
        Ok(())
    }

    fn enter(&mut self, phase: Phase) {
        let depth = self.tasks.len();
        self.tasks[depth - 1].phase = phase;
    }

    fn finish(&mut self, tasks: usize) {
        let depth = self.tasks.len() - tasks;
        self.tasks.truncate(depth);
        self.nodes.truncate(depth);
        self.remembered.take_if(|earlier| earlier.depth > depth);
    }

    fn unfinished_argument(&mut self, node: Node, from: u32) -> Option<(u32, Node)> {
        (from..self.heap.arguments(node).len() as u32).find_map(|index| {
            let argument = self.heap.current(self.heap.arguments(node)[index as usize]);
            (!self.heap.is(argument, NORMAL)).then_some((index, argument))
        })
    }

    fn try_rules(&mut self, node: Node, refused: u32) -> Result<(), Halt> {
        let task = self.tasks[self.tasks.len() - 1];
        let (mut needed, mut leftmost) = (None, usize::MAX);
        for (position, &index) in (0..).zip(self.system.rules_of(self.heap.head(node))) {
            let rule = self.system.rules[index];
            match self.matcher.fit(&mut self.heap, &rule.left, node, self.budget)? {
                Fit::Never => {}
                Fit::NeedsRoot { node, argument } if argument < leftmost => {
                    (needed, leftmost) = (Some((node, false)), argument)
                }
                Fit::NeedsRoot { .. } => {}
                Fit::NeedsWhole(part) => needed = needed.or(Some((part, true))),
                Fit::Matches if position < refused && !rule.conditions.is_empty() => {}
                Fit::Matches => {
                    self.matches += 1;
                    if self.matches >= self.next_look {
                        self.look_for_loop(task, node, index)?;
                    }
                    self.values.extend(&self.matcher.bindings);
                    return Ok(self.advance(index, position, 0, self.matcher.bindings.len())?);
                }
            }
        }
        if let Some((part, whole)) = needed {
            self.enter(Phase::Rules { refused: 0 });
            return Ok(self.start(part, whole)?);
        }
        self.heap.words[node as usize] |= if task.last_try { STABLE | NORMAL } else { STABLE };
        self.enter(Phase::Fresh);
        Ok(())
    }

    /// Starts on a condition of a rule that has matched, or applies it if none is left. Its `bound` values are last.
    fn advance(&mut self, rule: usize, position: u32, condition: u32, bound: usize) -> Result<(), Stop> {
        let bindings = self.values.len() - bound;
        if (condition as usize) < self.system.rules[rule].conditions.len() {
            for side in 1..=2 {
                let node = self.instantiate(rule, 2 * condition as usize + side, bindings)?;
                self.values.push(node);
            }
            self.enter(Phase::Condition { position, condition });
            self.start(self.values[bindings + bound + 1], true)?;
            return self.start(self.values[bindings + bound], true);
        }
        let (reduct, depth) = (self.instantiate(rule, 0, bindings)?, self.tasks.len());
        let redex = self.heap.current(std::mem::replace(&mut self.nodes[depth - 1], reduct));
        self.heap.redirect(redex, reduct);
        self.values.truncate(bindings);
        self.steps += 1;
        self.enter(Phase::Fresh);
        if self.system.is_awaited(self.heap.head(reduct)) { self.retry_waiting() } else { Ok(()) }
    }

    fn judge(&mut self, node: Node, position: u32, condition: u32) -> Result<(), Stop> {
        let index = self.system.rules_of(self.heap.head(node))[position as usize];
        let (rule, sides) = (self.system.rules[index], self.values.len() - 2);
        let equal = rule.conditions[condition as usize].equal;
        let holds = self.heap.holds(self.values[sides], self.values[sides + 1], equal, self.budget)?;
        let bound = rule.left.var_limit() as usize;
        self.values.truncate(if holds { sides } else { sides - bound });
        if holds {
            return self.advance(index, position, condition + 1, bound);
        }
        self.enter(Phase::Rules { refused: position + 1 });
        Ok(())
    }

    /// Returns to the outermost of the nodes waiting for the current one that an unconditional rule now matches.
    fn retry_waiting(&mut self) -> Result<(), Stop> {
        let depth = self.tasks.len();
        let waiting = self.tasks.iter().rev().take(RETRIED).take_while(|task| !task.whole).count();
        // What happens next depends on nodes outside the remembered task, so meeting it again proves nothing.
        self.remembered.take_if(|earlier| earlier.depth > depth - waiting);
        for above in (1..=waiting).rev() {
            let node = self.heap.current(self.nodes[depth - 1 - above]);
            for rule in self.system.rules_of(self.heap.head(node)).iter().map(|&index| self.system.rules[index]) {
                if rule.conditions.is_empty()
                    && matches!(self.matcher.fit(&mut self.heap, &rule.left, node, self.budget)?, Fit::Matches)
                {
                    self.finish(above);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Builds one of a rule's templates, with the variables' values from `bindings` on.
    fn instantiate(&mut self, rule: usize, part: usize, bindings: usize) -> Result<Node, Stop> {
        if self.templates[rule].is_empty() {
            let parts = self.system.rules[rule].terms().skip(1).map(|term| Ok(Dag::new(term, self.budget)?.vertices));
            self.templates[rule] = parts.collect::<Result<_, Stop>>()?;
        }
        let template = std::mem::take(&mut self.templates[rule][part]);
        let node = self.build(&template, Some(bindings));
        self.templates[rule][part] = template;
        node
    }

    fn build(&mut self, vertices: &[Vertex], bindings: Option<usize>) -> Result<Node, Stop> {
        let words = vertices.iter().map(|vertex| 1 + vertex.arguments.len()).sum();
        self.budget.spend(vertices.len())?;
        if !self.heap.has_room(words) {
            self.heap.collect(&mut [&mut self.nodes, &mut self.values], words, self.budget)?;
        }
        self.built.clear();
        for vertex in vertices {
            let node = if let Some((variable, bindings)) = vertex.cell.as_var().zip(bindings) {
                self.heap.current(self.values[bindings + variable as usize])
            } else {
                let head = self.system.head(vertex.cell);
                let arguments = vertex.arguments.iter().map(|&argument| self.built[argument as usize]);
                let marks = match self.system.is_defined(head) {
                    true => 0,
                    false if arguments.clone().all(|argument| self.heap.is(argument, NORMAL)) => STABLE | NORMAL,
                    false => STABLE,
                };
                self.heap.push(head | marks, arguments)
            };
            self.built.push(node);
        }
        Ok(self.built[vertices.len() - 1])
    }
}

impl Engine for Reducer<'_> {
    fn reduce(&mut self, terms: &[&Term]) -> Result<Vec<Node>, Halt> {
        self.values.clear();
        for term in terms {
            let node = self.build(&Dag::new(term, self.budget)?.vertices, None)?;
            self.values.push(node);
            self.start(node, true)?;
            self.run()?;
        }
        Ok(self.values.clone())
    }

    fn heap(&mut self) -> &mut Heap {
        &mut self.heap
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn busiest(&self) -> Option<usize> {
        self.watch.busiest()
    }
}
