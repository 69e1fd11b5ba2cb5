//! The clauses that have been chosen, filed for each way in which they are used.

use smallvec::SmallVec;

use super::Id;
use super::order::{ClauseOrder, Eligible};
use super::subsume::{Generalisations, Sketch};
use crate::rewriting::index::{Discrimination, Place, Places};
use crate::rewriting::logic::{Clause, Literal};
use crate::rewriting::term::{Equation, Term, TermExt};

/// A clause that is or was active. They are numbered on their own, so that tables of them are small.
pub(super) struct Member {
    pub id: Id,
    pub clause: Clause,
    pub sketch: Sketch,
    pub is_selected: bool,
    pub is_alive: bool,
    rewriters: std::ops::Range<usize>,
}

/// One direction of a lone equation.
pub(super) struct Rewriter {
    pub member: u32,
    pub equation: Equation,
    /// Whether every instance makes a term smaller.
    pub is_oriented: bool,
    pub is_reversed: bool,
}

/// Where a clause can take part in inferences, by offsets.
#[derive(Default)]
pub(super) struct Sites {
    /// The atoms of predicates, with their signs.
    pub atoms: SmallVec<[(usize, bool); 4]>,
    /// The sides of positive equations that may be the greater.
    pub sources: SmallVec<[usize; 4]>,
    /// The subterms that may be replaced.
    pub targets: Vec<usize>,
    /// The left sides of negative equations.
    pub denials: SmallVec<[usize; 2]>,
}

#[derive(Default)]
pub(super) struct Active {
    pub members: Vec<Member>,
    pub alive: usize,
    pub rewriters: Vec<Rewriter>,
    pub left_sides: Discrimination,
    pub units: Generalisations,
    pub others: Generalisations,
    /// Every atom and subterm.
    pub parts: Places,
    /// Negative, and positive.
    pub atoms: [Places; 2],
    pub sources: Places,
    /// The sources that are variables.
    pub bare_sources: Vec<Place>,
    pub targets: Places,
    /// How many dead members the lists of places still hold.
    stale: usize,
}

impl Sites {
    pub fn of(clause: &Clause, eligible: &Eligible, order: &ClauseOrder) -> Self {
        let mut sites = Self::default();
        for &start in &eligible.offsets {
            let literal = Literal(clause.0.at(start));
            let (at, end) = (start + usize::from(!literal.is_positive()), start + literal.0.len());
            let Some([left, right]) = literal.sides() else {
                sites.atoms.push((at, literal.is_positive()));
                sites.targets.extend(at + 1..end);
                continue;
            };
            sites.denials.extend((!literal.is_positive()).then_some(at + 1));
            for (offset, own, other) in [(at + 1, left, right), (at + 1 + left.len(), right, left)] {
                if !order.greater(other, own) {
                    sites.sources.extend(literal.is_positive().then_some(offset));
                    sites.targets.extend(offset..offset + own.len());
                }
            }
        }
        sites.targets.retain(|&at| !clause.0[at].is_var());
        sites
    }
}

impl Active {
    /// Gives the number of the new member.
    pub fn insert(&mut self, id: Id, clause: Clause, is_selected: bool, sites: &Sites, order: &ClauseOrder) -> u32 {
        let (member, first, cells) = (self.members.len() as u32, self.rewriters.len(), &clause.0);
        let is_unit = cells[0].size() == cells.len();
        if let Some([left, right]) = Literal(cells).sides().filter(|_| is_unit && Literal(cells).is_positive()) {
            for (from, to, is_reversed) in [(left, right, false), (right, left, true)] {
                let equation = Equation::new(from.to_vec(), to.to_vec()).renumbered();
                let is_repeated = self.rewriters[first..].iter().any(|earlier| earlier.equation == equation);
                if equation.is_rule_shaped() && !order.greater(to, from) && !is_repeated {
                    self.left_sides.insert(&equation.left, self.rewriters.len() as u32);
                    self.rewriters.push(Rewriter {
                        member,
                        equation,
                        is_oriented: order.greater(from, to),
                        is_reversed,
                    });
                }
            }
        }
        if is_unit { &mut self.units } else { &mut self.others }.insert(member, &clause);
        let is_part = |at: &usize| Literal(&cells[*at..]).is_positive();
        (0..cells.len()).filter(is_part).for_each(|at| self.parts.insert(member, cells, at));
        sites.atoms.iter().for_each(|&(at, sign)| self.atoms[usize::from(sign)].insert(member, cells, at));
        sites.targets.iter().for_each(|&at| self.targets.insert(member, cells, at));
        for &at in &sites.sources {
            self.sources.insert(member, cells, at);
            self.bare_sources.extend(cells[at].is_var().then_some(Place { key: member, offset: at as u32 }));
        }
        let (sketch, rewriters) = (Sketch::of(&clause), first..self.rewriters.len());
        self.members.push(Member { id, clause, sketch, is_selected, is_alive: true, rewriters });
        self.alive += 1;
        member
    }

    pub fn remove(&mut self, member: u32) {
        let Member { clause, is_alive, rewriters, .. } = &mut self.members[member as usize];
        *is_alive = false;
        rewriters.clone().for_each(|it| self.left_sides.remove(&self.rewriters[it].equation.left, it as u32));
        if clause.0[0].size() == clause.0.len() { &mut self.units } else { &mut self.others }.remove(member, clause);
        (self.alive, self.stale) = (self.alive - 1, self.stale + 1);
        if self.stale > 16 + self.alive / 4 {
            let ([negative, positive], is_alive) = (&mut self.atoms, |key: u32| self.members[key as usize].is_alive);
            for places in [&mut self.parts, negative, positive, &mut self.sources, &mut self.targets] {
                places.retain(is_alive);
            }
            self.bare_sources.retain(|place| is_alive(place.key));
            self.stale = 0;
        }
    }

    pub fn rewriters_of(&self, member: u32) -> &[Rewriter] {
        &self.rewriters[self.members[member as usize].rewriters.clone()]
    }

    /// The living members that have a part which may be an instance of `pattern`.
    pub fn with_instance(&self, pattern: &Term) -> impl Iterator<Item = Place> {
        self.parts.instances(pattern).filter(|place| self.members[place.key as usize].is_alive)
    }
}
