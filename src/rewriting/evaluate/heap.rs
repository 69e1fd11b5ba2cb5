//! Terms as graphs in an array of words, with a copying collector (Cheney, CACM 1970).
//!
//! A node is a header word followed by a word for each argument. The graph has no cycles.

use rustc_hash::FxHashSet;

use super::system::{Head, System, cell_of};
use crate::rewriting::term::TermBuf;
use crate::run::{Budget, Stop};

/// The index of a header.
pub(super) type Node = u32;

/// In a header: no step below can make this node a redex.
pub(super) const STABLE: u32 = 1 << 28;
/// In a header: the node is in normal form.
pub(super) const NORMAL: u32 = 1 << 29;
/// In a header: the node was rewritten, and the other bits say to what.
const REWRITTEN: u32 = 1 << 30;
/// In a header: the collector has copied the node, and the other bits say where to.
const MOVED: u32 = 1 << 31;
/// In a root: the word is no node, and the collector leaves it alone.
pub(super) const NOT_A_NODE: u32 = 1 << 31;
/// Free words after the last node, so that two arguments can be read whatever its arity.
pub(super) const PADDING: usize = 2;

/// A traversal starts to remember its nodes after this many, since sharing may make it exponential.
const SHORT_WALK: usize = 1 << 12;

pub(super) struct Heap {
    pub words: Vec<u32>,
    /// The first free word.
    pub top: usize,
    pub walker: Walker,
    spare: Vec<u32>,
    /// The nodes below this never move, and point only at each other.
    fixed: usize,
    least_room: usize,
}

impl Heap {
    pub fn new(system: &System<'_>, mut fixed: Vec<u32>, least_room: usize) -> Self {
        let top = fixed.len();
        fixed.resize(top + PADDING + least_room.min(1 << 10), 0);
        let walker = Walker { arities: system.arities.clone(), first_variable: system.first_variable, pairs: vec![] };
        Self { words: fixed, top, walker, spare: Vec::new(), fixed: top, least_room }
    }

    pub fn has_room(&self, words: usize) -> bool {
        self.top + words + PADDING <= self.words.len()
    }

    /// Adds a node, for which there must be room.
    pub fn push(&mut self, header: u32, arguments: impl IntoIterator<Item = Node>) -> Node {
        let node = self.top as Node;
        for word in std::iter::once(header).chain(arguments) {
            self.words[self.top] = word;
            self.top += 1;
        }
        node
    }

    pub fn head(&self, node: Node) -> Head {
        self.words[node as usize] % STABLE
    }

    pub fn is(&self, node: Node, mark: u32) -> bool {
        self.words[node as usize] & mark != 0
    }

    pub fn arguments(&self, node: Node) -> &[Node] {
        self.walker.arguments(&self.words, node)
    }

    pub fn redirect(&mut self, node: Node, reduct: Node) {
        self.words[node as usize] = REWRITTEN | reduct;
    }

    /// What `node` has been rewritten to by now.
    #[inline]
    pub fn current(&mut self, node: Node) -> Node {
        current(&mut self.words, node)
    }

    /// Keeps what `roots` reach, updates them, and leaves room for at least `wanted` words.
    pub fn collect(&mut self, roots: &mut [&mut [u32]], wanted: usize, budget: &Budget) -> Result<(), Stop> {
        let mut copy = std::mem::take(&mut self.spare);
        copy.clear();
        budget.reserve(self.top.saturating_sub(copy.capacity()) * size_of::<u32>())?;
        copy.reserve_exact(self.top);
        copy.extend_from_slice(&self.words[..self.fixed]);
        for root in roots.iter_mut().flat_map(|roots| roots.iter_mut()).filter(|root| **root & NOT_A_NODE == 0) {
            budget.spend(1)?;
            *root = self.evacuate(*root, &mut copy);
        }
        let mut scanned = self.fixed;
        while scanned < copy.len() {
            budget.spend(1)?;
            let end = scanned + 1 + self.walker.arity(copy[scanned]);
            for slot in scanned + 1..end {
                copy[slot] = self.evacuate(copy[slot], &mut copy);
            }
            scanned = end;
        }
        // Room in proportion to the work just done keeps the cost of a word constant.
        let work = copy.len() + roots.iter().map(|roots| roots.len()).sum::<usize>();
        let room = (2 * work).max(self.least_room.min(4 * self.words.len()));
        let length = copy.len() + wanted + room + PADDING;
        if length >= REWRITTEN as usize {
            return Err(Stop::Memory);
        }
        budget.reserve(length.saturating_sub(copy.capacity()) * size_of::<u32>())?;
        self.top = copy.len();
        budget.lengthen(&mut copy, length, 0)?;
        self.spare = std::mem::replace(&mut self.words, copy);
        Ok(())
    }

    #[inline]
    fn evacuate(&mut self, node: Node, copy: &mut Vec<u32>) -> Node {
        if (node as usize) < self.fixed {
            return node;
        }
        let node = self.current(node) as usize;
        let header = self.words[node];
        if header & MOVED != 0 {
            return header & !MOVED;
        }
        let moved = copy.len() as Node;
        self.words[node..=node + self.walker.arity(header)].iter().for_each(|&word| copy.push(word));
        self.words[node] = MOVED | moved;
        moved
    }

    /// Whether `left = right`, or else `left != right`, holds of two normal forms.
    pub fn holds(&mut self, left: Node, right: Node, equal: bool, budget: &Budget) -> Result<bool, Stop> {
        match equal {
            true => self.walker.equal(&mut self.words, left, right, budget),
            false => self.walker.apart(&mut self.words, left, right, budget),
        }
    }

    /// The node as a flat term, unless that has more than `limit` cells.
    pub fn flatten(&mut self, node: Node, limit: usize, budget: &Budget) -> Result<TermBuf, Stop> {
        let mut size = 0;
        self.preorder(node, budget, |_| {
            size += 1;
            size <= limit
        })?;
        budget.reserve(size * size_of::<u64>())?;
        let (mut term, first_variable) = (TermBuf::with_capacity(size), self.walker.first_variable);
        self.preorder(node, budget, |head| {
            term.push(cell_of(head, first_variable));
            true
        })?;
        for start in (0..size).rev() {
            let arity = term[start].as_sym().map_or(0, |symbol| self.walker.arities[symbol.index()]);
            let end = (0..arity).fold(start + 1, |argument, _| argument + term[argument].size());
            term[start] = term[start].resized(end - start);
        }
        Ok(term)
    }

    fn preorder(&mut self, node: Node, budget: &Budget, mut fits: impl FnMut(Head) -> bool) -> Result<(), Stop> {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            budget.spend(1)?;
            let node = self.current(node);
            if !fits(self.head(node)) {
                return Err(Stop::Size);
            }
            pending.extend(self.arguments(node).iter().rev());
        }
        Ok(())
    }
}

#[inline]
fn current(words: &mut [u32], mut node: Node) -> Node {
    let mut last = node;
    while words[last as usize] & REWRITTEN != 0 {
        last = words[last as usize] & !REWRITTEN;
    }
    while node != last {
        node = std::mem::replace(&mut words[node as usize], REWRITTEN | last) & !REWRITTEN;
    }
    last
}

/// Compares nodes. It stands apart from the words so that compiled code can hold on to those.
pub(super) struct Walker {
    arities: Vec<u32>,
    first_variable: Head,
    pairs: Vec<(Node, Node)>,
}

impl Walker {
    #[inline]
    fn arity(&self, header: u32) -> usize {
        self.arities[(header % STABLE) as usize] as usize
    }

    #[inline]
    fn arguments<'w>(&self, words: &'w [u32], node: Node) -> &'w [Node] {
        &words[node as usize + 1..][..self.arity(words[node as usize])]
    }

    #[inline(never)]
    pub fn equal(&mut self, words: &mut [u32], left: Node, right: Node, budget: &Budget) -> Result<bool, Stop> {
        let (mut seen, mut visits, mut next) = (FxHashSet::default(), 0, Some((left, right)));
        self.pairs.clear();
        while let Some((left, right)) = next.take().or_else(|| self.pairs.pop()) {
            let (left, right) = (current(words, left) as usize, current(words, right) as usize);
            if left == right {
                continue;
            }
            budget.spend(1)?;
            if words[left] % STABLE != words[right] % STABLE {
                return Ok(false);
            }
            visits += 1;
            let arity = self.arity(words[left]);
            if arity == 1 || arity > 1 && (visits < SHORT_WALK || seen.insert((left as Node, right as Node))) {
                self.pairs.extend((2..=arity).rev().map(|index| (words[left + index], words[right + index])));
                next = Some((words[left + 1], words[right + 1]));
            }
        }
        Ok(true)
    }

    pub fn all_ground(&self) -> bool {
        self.first_variable as usize == self.arities.len()
    }

    /// Whether both are ground and they differ.
    #[inline(never)]
    pub fn apart(&mut self, words: &mut [u32], left: Node, right: Node, budget: &Budget) -> Result<bool, Stop> {
        let differ = !self.equal(words, left, right, budget)?;
        if !differ || self.all_ground() {
            return Ok(differ);
        }
        let (mut seen, mut visits, mut pending) = (FxHashSet::default(), 0, vec![left, right]);
        while let Some(node) = pending.pop() {
            budget.spend(1)?;
            let node = current(words, node);
            if words[node as usize] % STABLE >= self.first_variable {
                return Ok(false);
            }
            visits += 1;
            let arguments = self.arguments(words, node);
            if arguments.len() < 2 || visits < SHORT_WALK || seen.insert(node) {
                pending.extend(arguments);
            }
        }
        Ok(true)
    }
}
