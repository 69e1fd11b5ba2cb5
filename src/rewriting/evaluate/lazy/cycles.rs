//! Notices when graph reduction meets, inside an unfinished task, that same task again.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Reducer, Task};
use crate::rewriting::evaluate::Halt;
use crate::rewriting::evaluate::divergence::{Demand, Site};
use crate::rewriting::evaluate::heap::Node;

/// An unfinished task as it once was. Nodes change in place, so it holds a picture of its graph.
pub(super) struct Remembered {
    /// How many tasks there were, counting this one.
    pub depth: usize,
    task: Task,
    picture: Vec<u32>,
}

impl Reducer<'_> {
    /// Looks at the current task, whose node `rule` has just matched.
    pub(super) fn look_for_loop(&mut self, task: Task, node: Node, rule: usize) -> Result<(), Halt> {
        let in_condition = !self.system.rules[rule].conditions.is_empty();
        let demand = if task.whole { Demand::Whole } else { Demand::Root };
        let site = Site { rule, in_condition, demand };
        self.watch.visit(site, self.matches);
        if self.watch.allowance() > 0 {
            let (picture, work) = self.picture(node, 8 * self.watch.allowance() as usize);
            match (&self.remembered, picture) {
                (Some(earlier), Some(picture)) if earlier.task == task && earlier.picture == picture => {
                    return Err(self.watch.cycle(&mut self.heap, node));
                }
                (None, Some(picture)) => {
                    self.remembered = Some(Remembered { depth: self.tasks.len(), task, picture });
                    self.watch.restart();
                }
                _ => {}
            }
            self.watch.charge(1 + work as u64 / 4)?;
            self.remembered.take_if(|_| self.watch.allowance() == 0);
        }
        self.next_look = self.matches + self.watch.interval();
        Ok(())
    }

    /// The graph below `root` with its marks and its sharing, if it has at most `limit` words, and the work done.
    fn picture(&mut self, root: Node, limit: usize) -> (Option<Vec<u32>>, usize) {
        let (mut nodes, mut picture) = (IndexSet::<Node, FxBuildHasher>::from_iter([root]), Vec::new());
        let mut drawn = 0;
        while let Some(&node) = nodes.get_index(drawn) {
            if picture.len() > limit {
                return (None, limit);
            }
            picture.push(self.heap.words[node as usize]);
            for index in 0..self.heap.arguments(node).len() {
                let argument = self.heap.current(self.heap.arguments(node)[index]);
                picture.push(nodes.insert_full(argument).0 as u32);
            }
            drawn += 1;
        }
        (Some(picture), drawn)
    }
}
