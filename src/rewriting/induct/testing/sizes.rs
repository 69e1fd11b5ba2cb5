//! The values of each sort by size. A constructor counts one, and an integer one more than its magnitude.

use rustc_hash::FxHashMap;

use super::values::{Store, TABLE, Value};
use crate::rewriting::induct::program::{Kind, Program, SortId};
use crate::rewriting::term::Sym;
use crate::run::deep;

/// How many values one listing may go through.
const MOST_LISTED: usize = 60_000;

pub(super) struct Sizes {
    /// By sort: each constructor, with how much larger than the least its smallest value is, in that order.
    pub constructors: Vec<Vec<(Sym, u32)>>,
    listed: FxHashMap<(SortId, u32), Vec<Value>>,
    room: usize,
}

impl Sizes {
    pub fn new(program: &Program) -> Self {
        let sorts = 0..program.sorts.len();
        let size = |made: Sym, least: &[u32]| {
            program.symbol(made).arguments.iter().fold(1, |size: u32, &field| size.saturating_add(least[field]))
        };
        let mut least = vec![u32::MAX; sorts.len()];
        loop {
            let smallest = |sort| program.constructors(sort).iter().map(|&made| size(made, &least)).min().unwrap_or(1);
            let next: Vec<u32> = sorts.clone().map(smallest).collect();
            if std::mem::replace(&mut least, next) == least {
                break;
            }
        }
        let ordered = |sort: SortId| {
            let extras = program.constructors(sort).iter().map(|&made| (made, size(made, &least) - least[sort]));
            let mut extras: Vec<_> = extras.collect();
            extras.sort_by_key(|extra| extra.1);
            extras
        };
        Self { constructors: sorts.map(ordered).collect(), listed: FxHashMap::default(), room: 0 }
    }

    /// All tuples of these sorts that are larger than the least by `excess`, unless there are too many.
    pub fn list(
        &mut self,
        program: &Program,
        store: &mut Store,
        sorts: &[SortId],
        excess: u32,
    ) -> Option<Vec<Vec<Value>>> {
        self.room = MOST_LISTED;
        self.tuples(program, store, sorts, excess)
    }

    fn tuples(
        &mut self,
        program: &Program,
        store: &mut Store,
        sorts: &[SortId],
        excess: u32,
    ) -> Option<Vec<Vec<Value>>> {
        let Some((&last, others)) = sorts.split_last() else { return Some(vec![Vec::new(); usize::from(excess == 0)]) };
        let mut tuples = Vec::new();
        for share in if others.is_empty() { excess } else { 0 }..=excess {
            self.room = self.room.checked_sub(1)?;
            let values = deep(|| self.values(program, store, last, share))?;
            if values.is_empty() {
                continue;
            }
            for tuple in deep(|| self.tuples(program, store, others, excess - share))? {
                self.room = self.room.checked_sub(values.len() * sorts.len())?;
                tuples.extend(values.iter().map(|&value| [&tuple[..], &[value]].concat()));
            }
        }
        Some(tuples)
    }

    fn values(&mut self, program: &Program, store: &mut Store, sort: SortId, excess: u32) -> Option<Vec<Value>> {
        if let Some(values) = self.listed.get(&(sort, excess)) {
            return Some(values.clone());
        }
        let number = Value::small(excess as i32);
        let mut values = match program.sorts[sort].kind {
            Kind::Datatype(_) => Vec::new(),
            Kind::Integer if excess > 0 => vec![number, Value::small(-(excess as i32))],
            Kind::Integer | Kind::Open => vec![number],
            Kind::Function(_) => vec![store.make(TABLE, &[number])],
        };
        for (constructor, extra) in self.constructors[sort].clone().into_iter().filter(|made| made.1 <= excess) {
            let tuples = self.tuples(program, store, &program.symbol(constructor).arguments, excess - extra)?;
            values.extend(tuples.iter().map(|fields| store.construct(constructor, fields)));
        }
        self.listed.insert((sort, excess), values.clone());
        Some(values)
    }
}
