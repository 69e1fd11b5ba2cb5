//! Finds the most general sorts of the subterms of equations, by unification.

use std::sync::Arc;

use indexmap::IndexMap;
use smallvec::SmallVec;

use super::{Flaw, LARGEST_TYPE, Library, Scheme, Type};
use crate::report::Error;
use crate::rewriting::term::{Equation, Signature, Sym, Term, TermExt};

/// A sort that is being worked out.
pub(super) type Id = u32;
pub(super) type Ids = SmallVec<[Id; 4]>;

#[derive(Clone)]
enum Slot {
    Unknown,
    Same(Id),
    /// A type variable that must stay as general as it is.
    Rigid(u32),
    Named(Arc<str>, Ids),
}

pub(super) struct Typing {
    pub variables: Vec<Id>,
    /// The sort of each subterm, by its place in [`Equation::terms`] and its offset.
    pub subterms: Vec<Vec<Id>>,
}

impl Typing {
    /// The sorts of the arguments and the result of the symbol at `offset` in the term at `place`.
    pub fn occurrence(&self, place: usize, term: &Term, offset: usize) -> Ids {
        let mut next = offset + 1;
        let starts = term.at(offset).args().map(|argument| {
            next += argument.len();
            next - argument.len()
        });
        starts.chain([offset]).map(|start| self.subterms[place][start]).collect()
    }
}

#[derive(Default)]
pub(super) struct Inference {
    slots: Vec<Slot>,
    /// The slots that have been given a value, in that order.
    trail: Vec<Id>,
    /// The symbols that have one sort throughout: their arguments, then their result.
    pub local: IndexMap<Sym, Ids>,
    /// Whether a symbol that is not declared becomes a local one.
    pub admits_new: bool,
}

impl Inference {
    fn add(&mut self, slot: Slot) -> Id {
        self.slots.push(slot);
        self.slots.len() as Id - 1
    }

    pub fn add_local(&mut self, symbol: Sym, arity: usize) {
        let ids = (0..=arity).map(|_| self.add(Slot::Unknown)).collect();
        self.local.insert(symbol, ids);
    }

    pub fn rigid(&mut self, sort: &Type) -> Id {
        self.load(sort, &mut |inference, variable| inference.add(Slot::Rigid(variable)))
    }

    /// The sorts with something unknown for each type variable.
    pub fn flexible<'t>(&mut self, sorts: impl Iterator<Item = &'t Type>) -> Ids {
        let mut unknowns: SmallVec<[(u32, Id); 4]> = SmallVec::new();
        let mut unknown = |inference: &mut Self, variable: u32| {
            unknowns.iter().find(|known| known.0 == variable).map(|known| known.1).unwrap_or_else(|| {
                let id = inference.add(Slot::Unknown);
                unknowns.push((variable, id));
                id
            })
        };
        sorts.map(|sort| self.load(sort, &mut unknown)).collect()
    }

    fn load(&mut self, sort: &Type, variable: &mut impl FnMut(&mut Self, u32) -> Id) -> Id {
        match sort {
            Type::Variable(number) => variable(self, *number),
            Type::Named(name, parts) => {
                let parts = parts.iter().map(|part| self.load(part, variable)).collect();
                self.add(Slot::Named(name.clone(), parts))
            }
        }
    }

    fn find(&self, mut id: Id) -> Id {
        while let Slot::Same(other) = self.slots[id as usize] {
            id = other;
        }
        id
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|id| self.slots[id as usize] = Slot::Unknown);
    }

    /// Makes two sorts the same, or else changes nothing. Sorts that are too large never are.
    pub fn unify(&mut self, first: Id, second: Id) -> bool {
        let (mark, mut fuel) = (self.mark(), LARGEST_TYPE * LARGEST_TYPE);
        let mut pairs: SmallVec<[(Id, Id); 8]> = smallvec::smallvec![(first, second)];
        while let Some((first, second)) = pairs.pop() {
            let (first, second) = (self.find(first), self.find(second));
            // The newer one gives way, which keeps the chains short.
            let (newer, older) = (first.max(second), first.min(second));
            fuel = fuel.saturating_sub(1);
            let agrees = match (&self.slots[newer as usize], &self.slots[older as usize]) {
                _ if newer == older => true,
                (Slot::Unknown, _) => self.bind(newer, older),
                (_, Slot::Unknown) => self.bind(older, newer),
                (Slot::Rigid(one), Slot::Rigid(other)) => one == other,
                (Slot::Named(name, parts), Slot::Named(other, others)) => {
                    pairs.extend(parts.iter().copied().zip(others.iter().copied()));
                    name == other && parts.len() == others.len()
                }
                _ => false,
            };
            if !agrees || fuel == 0 {
                self.undo(mark);
                return false;
            }
        }
        true
    }

    /// Makes each of `ids` the sort in its place, whose type variables are rigid.
    pub fn fix<'t>(&mut self, ids: &[Id], sorts: impl IntoIterator<Item = &'t Type>) -> bool {
        ids.iter().zip(sorts).all(|(&id, sort)| {
            let wanted = self.rigid(sort);
            self.unify(id, wanted)
        })
    }

    fn bind(&mut self, unknown: Id, value: Id) -> bool {
        let (mut waiting, mut size): (Ids, _) = (smallvec::smallvec![value], 0);
        while let Some(part) = waiting.pop().map(|part| self.find(part)) {
            size += 1;
            if part == unknown || size > LARGEST_TYPE {
                return false;
            }
            if let Slot::Named(_, parts) = &self.slots[part as usize] {
                waiting.extend_from_slice(parts);
            }
        }
        self.slots[unknown as usize] = Slot::Same(value);
        self.trail.push(unknown);
        true
    }

    /// The sort as far as it is known. `open` stands in for what is unknown, and for the rigid variables.
    pub fn resolve(&self, id: Id, open: &mut impl FnMut(Open) -> Type) -> Result<Type, Error> {
        let mut room = LARGEST_TYPE;
        self.resolve_within(id, open, &mut room).ok_or_else(|| Error::new("a sort here is nested too deeply"))
    }

    fn resolve_within(&self, id: Id, open: &mut impl FnMut(Open) -> Type, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        let id = self.find(id);
        Some(match &self.slots[id as usize] {
            Slot::Named(name, parts) => {
                let parts = parts.iter().map(|&part| self.resolve_within(part, open, room));
                Type::Named(name.clone(), parts.collect::<Option<_>>()?)
            }
            Slot::Rigid(variable) => open(Open::Rigid(*variable)),
            _ => open(Open::Unknown(id)),
        })
    }

    /// The sorts with a type variable for all that is open, numbered in order of appearance.
    pub fn generalised(&self, ids: &[Id]) -> Result<Vec<Type>, Error> {
        let mut seen = indexmap::IndexSet::new();
        ids.iter().map(|&id| self.resolve(id, &mut |open| Type::Variable(seen.insert_full(open).0 as u32))).collect()
    }

    /// `variables` gives the sorts of the first variables.
    pub fn equation(
        &mut self,
        equation: &Equation,
        variables: &[Id],
        library: &Library,
        signature: &Signature,
    ) -> Result<Typing, Flaw> {
        let mut typing = Typing { variables: variables.to_vec(), subterms: Vec::new() };
        typing.variables.extend((variables.len() as u32..equation.var_limit()).map(|_| self.add(Slot::Unknown)));
        let mut expected = Vec::new();
        for (place, term) in equation.terms().enumerate() {
            if place % 2 == 0 {
                expected.extend([self.add(Slot::Unknown); 2]);
            }
            let mut sorts = Vec::with_capacity(term.len());
            for (offset, cell) in term.iter().enumerate() {
                let flaw = |error| Flaw { error, equation: None, subterm: Some((place, offset)) };
                let mut ids = match cell.as_sym() {
                    Some(symbol) => self.occurrence(symbol, library, signature).map_err(flaw)?,
                    None => cell.as_var().map(|variable| typing.variables[variable as usize]).into_iter().collect(),
                };
                let (Some(found), Some(wanted)) = (ids.pop(), expected.pop()) else { break };
                if !self.unify(found, wanted) {
                    return Err(flaw(self.mismatch(cell.as_sym(), found, wanted, library, signature)));
                }
                sorts.push(wanted);
                expected.extend(ids.into_iter().rev());
            }
            typing.subterms.push(sorts);
        }
        Ok(typing)
    }

    fn occurrence(&mut self, symbol: Sym, library: &Library, signature: &Signature) -> Result<Ids, Error> {
        match (self.local.get(&symbol), library.declaration(symbol)) {
            (Some(ids), _) => Ok(ids.clone()),
            (_, Some(declaration)) => Ok(self.flexible(declaration.scheme.types())),
            _ if self.admits_new => {
                self.add_local(symbol, signature.arity(symbol));
                Ok(self.local[&symbol].clone())
            }
            _ => {
                let name = signature.name(symbol);
                let known = library.declarations().map(|(known, _)| signature.name(known));
                let hint = match signature.arity(symbol) {
                    0 => {
                        format!("define it, give its sort with `symbol`, or declare `vars {name}` if it is a variable")
                    }
                    _ => "define it first or in the same braces, or give its sort with `symbol`".to_owned(),
                };
                Err(Error::new(format!("`{name}` is not defined")).suggesting(name, known, hint))
            }
        }
    }

    fn mismatch(&self, symbol: Option<Sym>, found: Id, wanted: Id, library: &Library, signature: &Signature) -> Error {
        let sorts = match self.generalised(&[found, wanted]) {
            Ok(sorts) => sorts,
            Err(error) => return error,
        };
        let what = if symbol.is_some() { "term" } else { "variable" };
        let error = Error::new(format!("this {what} has the sort {}, where {} is needed", sorts[0], sorts[1]));
        error.with_hint(match symbol.map(|symbol| (signature.name(symbol), library.declaration(symbol))) {
            Some((name, Some(declaration))) => format!("the sort of `{name}` is {}", declaration.scheme),
            Some((name, None)) => format!("`{name}` has one sort, which its other uses have settled"),
            None => "a variable has one sort throughout an equation".to_owned(),
        })
    }
}

/// A part of a sort that has no name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Open {
    Unknown(Id),
    Rigid(u32),
}

/// The last of `types` is the result.
pub(super) fn scheme(mut types: Vec<Type>) -> Scheme {
    let result = types.pop().unwrap_or(Type::Variable(0));
    Scheme::new(types, result)
}
