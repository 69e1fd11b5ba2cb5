//! A term with its equal subterms shared.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::rewriting::term::{Cell, Term};
use crate::run::{Budget, Stop};

const BYTES_PER_VERTEX: usize = 64;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Vertex {
    pub cell: Cell,
    /// Indices of earlier vertices.
    pub arguments: SmallVec<[u32; 4]>,
}

pub(super) struct Dag {
    /// The distinct subterms in the order in which innermost evaluation finishes them, so the root is last.
    pub vertices: Vec<Vertex>,
    /// The vertex at each offset of the term.
    pub by_offset: Vec<u32>,
}

impl Dag {
    pub fn new(term: &Term, budget: &Budget) -> Result<Self, Stop> {
        budget.reserve(term.len() * size_of::<u32>())?;
        let mut vertices = IndexSet::<Vertex, FxBuildHasher>::default();
        let mut by_offset = vec![0; term.len()];
        let (mut unfinished, mut finished) = (Vec::new(), Vec::new());
        for offset in 0..term.len() {
            budget.spend(4)?;
            unfinished.push((offset, finished.len()));
            while let Some((start, mark)) = unfinished.pop_if(|(start, _)| *start + term[*start].size() == offset + 1) {
                if vertices.len() == vertices.capacity() {
                    budget.reserve(vertices.len() * BYTES_PER_VERTEX)?;
                }
                let vertex = Vertex { cell: term[start], arguments: finished.drain(mark..).collect() };
                by_offset[start] = vertices.insert_full(vertex).0 as u32;
                finished.push(by_offset[start]);
            }
        }
        Ok(Self { vertices: vertices.into_iter().collect(), by_offset })
    }
}
