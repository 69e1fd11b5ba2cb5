//! Work that one command leaves for the next.

use std::sync::{Arc, Mutex};

use rpds::HashTrieMapSync;

use super::super::ask::Question;
use super::super::induction::Paused;
use super::Theory;
use crate::rewriting::complete::{Run, Search};
use crate::rewriting::derivation::{FactRef, Names};
use crate::rewriting::logic::Problem;
use crate::rewriting::logic::refute::Refuter;
use crate::rewriting::saturate::{Conjecture, Schedule};

/// Work that a later command can go on with.
#[derive(Clone, Default)]
pub(in super::super) enum Unfinished {
    #[default]
    Nothing,
    /// A run that is taken step by step, and the question that it is waiting on.
    Run(Arc<Run>, Option<Arc<Question>>),
    Search(Arc<Suspended>),
    Induction(Arc<Paused>),
    /// Unfailing completion, with these conjectures. The first command that goes on with it takes it.
    Schedule(Arc<Mutex<Option<Schedule>>>, Arc<[Conjecture]>),
    /// Superposition. The first command that goes on with it takes it.
    Refuter(Arc<Mutex<Option<Refuter>>>),
}

/// A search for a complete system.
pub(in super::super) struct Suspended {
    /// It is too large to copy, so the first command that goes on with it takes it.
    search: Mutex<Option<Search>>,
    /// The names as they were when it began: each of its runs hands out the later ones in its own way.
    known: HashTrieMapSync<Arc<str>, FactRef>,
    counters: Names,
}

impl Theory {
    /// Keeps a search that began from the theory `before`, for the next command.
    pub(in super::super) fn suspend_search(&mut self, search: Search, before: &Theory) {
        let (search, known, counters) = (Mutex::new(Some(search)), before.known.clone(), before.counters);
        self.unfinished = Unfinished::Search(Arc::new(Suspended { search, known, counters }));
    }

    /// The search that an earlier command left. Adopt one of its runs afterwards.
    pub(in super::super) fn resume_search(&mut self) -> Option<Search> {
        let Unfinished::Search(suspended) = self.unfinished.clone() else { return None };
        let search = suspended.search.lock().ok()?.take()?;
        (self.known, self.counters) = (suspended.known.clone(), suspended.counters);
        Some(search)
    }

    pub(in super::super) fn suspend_schedule(&mut self, schedule: Schedule, conjectures: Vec<Conjecture>) {
        self.unfinished = Unfinished::Schedule(Arc::new(Mutex::new(Some(schedule))), conjectures.into());
    }

    /// The schedule that an earlier command left, if it had the same conjectures and symbols.
    pub(in super::super) fn resume_schedule(&self, conjectures: &[Conjecture]) -> Option<Schedule> {
        match &self.unfinished {
            Unfinished::Schedule(schedule, earlier) if **earlier == *conjectures => {
                schedule.lock().ok()?.take().filter(|schedule| schedule.is_over(&self.signature))
            }
            _ => None,
        }
    }

    pub(in super::super) fn suspend_refuter(&mut self, refuter: Refuter) {
        self.unfinished = Unfinished::Refuter(Arc::new(Mutex::new(Some(refuter))));
    }

    /// The search that an earlier command left, if it had the same problem.
    pub(in super::super) fn resume_refuter(&self, problem: &Problem) -> Option<Refuter> {
        let Unfinished::Refuter(refuter) = &self.unfinished else { return None };
        refuter.lock().ok()?.take_if(|refuter| **refuter.problem() == *problem)
    }

    /// Call it after handing out names, which an unfinished search would hand out again.
    pub(in super::super) fn drop_search(&mut self) {
        if !matches!(self.unfinished, Unfinished::Run(..)) {
            self.unfinished = Unfinished::Nothing;
        }
    }
}
