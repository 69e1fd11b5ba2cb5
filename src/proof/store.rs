//! Terms that are each stored once, with the arguments of commutative symbols sorted and sums flattened.
//! Two terms are equal modulo those laws exactly when they are the same node.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::term::{Vocabulary, Word};
use super::{Fault, Poll};

pub(super) type Node = u32;
pub(super) type Nodes = SmallVec<[Node; 4]>;
/// The commutative symbols, and whether each is also associative.
pub(super) type Laws = FxHashMap<Word, bool>;

pub(super) struct Store<'a> {
    pub vocabulary: &'a Vocabulary<'a>,
    pub laws: &'a Laws,
    /// A head, and then its arguments.
    nodes: IndexSet<Nodes, FxBuildHasher>,
    pub ground: Vec<bool>,
    poll: Poll<'a>,
}

impl<'a> Store<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, laws: &'a Laws, poll: Poll<'a>) -> Self {
        Self { vocabulary, laws, nodes: IndexSet::default(), ground: Vec::new(), poll }
    }

    pub fn head(&self, node: Node) -> Word {
        self.nodes[node as usize][0]
    }

    pub fn arguments(&self, node: Node) -> &[Node] {
        &self.nodes[node as usize][1..]
    }

    pub fn is_ac(&self, head: Word) -> bool {
        self.laws.get(&head) == Some(&true)
    }

    /// The sum of one term is that term.
    pub fn apply(&mut self, head: Word, arguments: &[Node]) -> Result<Node, Fault> {
        let (mut key, is_ac) = (Nodes::from_slice(&[head]), self.is_ac(head));
        if is_ac && arguments.len() == 1 {
            return Ok(arguments[0]);
        }
        for &argument in arguments {
            if is_ac && self.head(argument) == head {
                (self.poll)(self.arguments(argument).len())?;
                key.extend_from_slice(self.arguments(argument));
            } else {
                key.push(argument);
            }
        }
        if self.laws.contains_key(&head) {
            key[1..].sort_unstable();
        }
        let (index, is_new) = self.nodes.insert_full(key);
        if is_new {
            let ground = arguments.iter().all(|&argument| self.ground[argument as usize]);
            self.ground.push(ground && !self.vocabulary.is_variable(head));
        }
        Ok(index as Node)
    }

    /// `term` with these `values` for its variables.
    pub fn instance(&mut self, term: &[Word], values: &[(Word, Node)]) -> Result<Node, Fault> {
        // Each open application has a head, and the range of `done` that its arguments will fill.
        let (mut open, mut done) = (SmallVec::<[(Word, usize, usize); 8]>::new(), SmallVec::<[Node; 16]>::new());
        for &word in term {
            if values.len() > 16 {
                (self.poll)(values.len() / 16)?;
            }
            match (values.iter().find(|value| value.0 == word), open.last_mut()) {
                (Some(value), _) => done.push(value.1),
                (_, Some(parent)) if parent.0 == word && self.is_ac(word) => parent.2 += 1,
                _ => open.push((word, done.len(), done.len() + self.vocabulary.arity(word))),
            }
            while let Some(&(head, start, _)) = open.last().filter(|last| last.2 == done.len()) {
                let node = self.apply(head, &done[start..])?;
                done.truncate(start);
                done.push(node);
                open.pop();
            }
        }
        Ok(done[0])
    }
}
