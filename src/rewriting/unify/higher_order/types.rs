//! Simple types over one base type, and their inference.

use std::fmt;

use rustc_hash::FxHashSet;

/// The type of a function from these arguments to an individual. With none it is the base type, `i`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Type(pub Vec<Type>);

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for argument in &self.0 {
            if argument.0.is_empty() { write!(formatter, "i -> ") } else { write!(formatter, "({argument}) -> ") }?;
        }
        formatter.write_str("i")
    }
}

pub(crate) type TypeId = usize;

#[derive(Clone, Copy)]
enum Shape {
    Unknown,
    Same(TypeId),
    Base,
    Arrow(TypeId, TypeId),
}

/// Types that are partly known. None contains itself.
#[derive(Default)]
pub(crate) struct Inference(Vec<Shape>);

impl Inference {
    /// The most occurrences of `i` in a type. Inferred types can be exponentially large.
    pub const LARGEST: usize = 200;

    pub fn unknown(&mut self) -> TypeId {
        self.add(Shape::Unknown)
    }

    pub fn base(&mut self) -> TypeId {
        self.add(Shape::Base)
    }

    pub fn function(&mut self, arguments: &[TypeId], result: TypeId) -> TypeId {
        arguments.iter().rev().fold(result, |result, &argument| self.add(Shape::Arrow(argument, result)))
    }

    /// Makes two types the same. If that is impossible it changes nothing and gives false.
    pub fn equate(&mut self, first: TypeId, second: TypeId) -> bool {
        let (mut pending, mut seen, mut assigned) = (vec![(first, second)], FxHashSet::default(), Vec::new());
        while let Some((first, second)) = pending.pop() {
            let (first, second) = (self.find(first), self.find(second));
            if first == second || !seen.insert((first, second)) {
                continue;
            }
            match (self.0[first], self.0[second]) {
                (Shape::Base, Shape::Base) => {}
                (Shape::Arrow(from, to), Shape::Arrow(other_from, other_to)) => {
                    pending.extend([(from, other_from), (to, other_to)]);
                }
                (Shape::Unknown, _) if !self.occurs(first, second) => {
                    self.0[first] = Shape::Same(second);
                    assigned.push(first);
                }
                (Shape::Base | Shape::Arrow(..), Shape::Unknown) => pending.push((second, first)),
                _ => {
                    assigned.into_iter().for_each(|id| self.0[id] = Shape::Unknown);
                    return false;
                }
            }
        }
        true
    }

    /// The type with `i` for all that is unknown, unless it is too large.
    pub fn resolve(&self, id: TypeId) -> Option<Type> {
        self.resolve_within(id, &mut { Self::LARGEST })
    }

    fn resolve_within(&self, mut id: TypeId, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        let mut arguments = Vec::new();
        while let Shape::Arrow(from, to) = self.0[self.find(id)] {
            arguments.push(self.resolve_within(from, room)?);
            id = to;
        }
        Some(Type(arguments))
    }

    fn add(&mut self, shape: Shape) -> TypeId {
        self.0.push(shape);
        self.0.len() - 1
    }

    fn find(&self, mut id: TypeId) -> TypeId {
        while let Shape::Same(other) = self.0[id] {
            id = other;
        }
        id
    }

    fn occurs(&self, unknown: TypeId, within: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![within], FxHashSet::default());
        while let Some(id) = pending.pop().map(|id| self.find(id)) {
            match self.0[id] {
                Shape::Arrow(from, to) if seen.insert(id) => pending.extend([from, to]),
                _ if id == unknown => return true,
                _ => {}
            }
        }
        false
    }
}
