//! Values, each stored once, so that comparing two is comparing numbers.

use rustc_hash::FxHashMap;

use crate::rewriting::term::Sym;

/// The head of a function that is given by a table. Its one field is the table's seed.
pub(super) const TABLE: u32 = u32::MAX;
const NONE: u32 = u32::MAX;

/// An integer, an element of an open sort (by its number), or a node of a store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value(i64);

impl Value {
    /// None if it takes more than 63 bits.
    #[inline]
    pub(super) fn integer(number: i64) -> Option<Self> {
        number.checked_mul(2).map(|doubled| Self(doubled | 1))
    }

    pub(super) fn small(number: i32) -> Self {
        Self(i64::from(number) << 1 | 1)
    }

    #[inline]
    pub(super) fn as_integer(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(self.0 >> 1)
    }

    #[inline]
    fn node(self) -> usize {
        (self.0 >> 1) as usize
    }
}

#[derive(Clone, Copy)]
struct Node {
    head: u32,
    start: u32,
    end: u32,
    /// The node that was first in its bucket before it.
    next: u32,
    hash: u64,
}

/// The nodes come in the order in which they were made, so the latest can be forgotten cheaply.
#[derive(Clone)]
pub(super) struct Store {
    nodes: Vec<Node>,
    fields: Vec<Value>,
    buckets: Vec<u32>,
}

#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    let mixed = (hash.rotate_left(23) ^ word).wrapping_add(0x632b_e59b_d9b4_e019).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 29
}

impl Store {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), fields: Vec::new(), buckets: vec![NONE; 1 << 12] }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn head(&self, value: Value) -> u32 {
        self.nodes[value.node()].head
    }

    /// The constructor or closure, if it has one.
    pub fn symbol(&self, value: Value) -> Option<Sym> {
        (value.as_integer().is_none() && self.head(value) != TABLE).then(|| Sym::new(self.head(value) as usize))
    }

    #[inline]
    pub fn fields(&self, value: Value) -> &[Value] {
        let node = &self.nodes[value.node()];
        &self.fields[node.start as usize..node.end as usize]
    }

    /// It depends on the value alone, and not on when it was made.
    #[inline]
    pub fn hash(&self, value: Value) -> u64 {
        value.as_integer().map_or_else(|| self.nodes[value.node()].hash, |number| number as u64)
    }

    pub fn construct(&mut self, symbol: Sym, fields: &[Value]) -> Value {
        self.make(symbol.index() as u32, fields)
    }

    pub fn make(&mut self, head: u32, fields: &[Value]) -> Value {
        let hash = fields.iter().fold(mix(1, head.into()), |hash, &field| mix(hash, self.hash(field)));
        let bucket = hash as usize & (self.buckets.len() - 1);
        let mut place = self.buckets[bucket];
        while let Some(node) = self.nodes.get(place as usize) {
            let value = Value(i64::from(place) << 1);
            if node.hash == hash && node.head == head && self.fields(value) == fields {
                return value;
            }
            place = node.next;
        }
        let (place, start) = (self.nodes.len(), self.fields.len() as u32);
        self.fields.extend_from_slice(fields);
        self.nodes.push(Node { head, start, end: self.fields.len() as u32, next: self.buckets[bucket], hash });
        self.buckets[bucket] = place as u32;
        if self.nodes.len() > self.buckets.len() {
            self.grow();
        }
        Value((place as i64) << 1)
    }

    #[cold]
    fn grow(&mut self) {
        self.buckets = vec![NONE; self.buckets.len() * 4];
        let mask = self.buckets.len() - 1;
        for (place, node) in self.nodes.iter_mut().enumerate() {
            node.next = std::mem::replace(&mut self.buckets[node.hash as usize & mask], place as u32);
        }
    }

    /// Forgets the values that were made since the store had this length.
    pub fn truncate(&mut self, length: usize) {
        let mask = self.buckets.len() - 1;
        for node in self.nodes.drain(length..).rev() {
            self.buckets[node.hash as usize & mask] = node.next;
            self.fields.truncate(node.start as usize);
        }
    }

    /// Like [`truncate`](Self::truncate), but keeps one value, and gives its new number.
    pub fn truncate_keeping(&mut self, length: usize, kept: Value) -> Value {
        let is_new = |value: &Value| value.as_integer().is_none() && value.node() >= length;
        let mut reached = std::collections::BTreeMap::new();
        let mut pending = vec![kept];
        while let Some(value) = pending.pop() {
            if is_new(&value) && !reached.contains_key(&value) {
                reached.insert(value, (self.head(value), smallvec::SmallVec::<[Value; 4]>::from(self.fields(value))));
                pending.extend(self.fields(value));
            }
        }
        self.truncate(length);
        let mut moved = FxHashMap::default();
        for (value, (head, mut fields)) in reached {
            fields.iter_mut().filter(|field| is_new(field)).for_each(|field| *field = moved[field]);
            moved.insert(value, self.make(head, &fields));
        }
        moved.get(&kept).copied().unwrap_or(kept)
    }
}
