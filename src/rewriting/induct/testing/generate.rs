//! Values of each sort: the smallest in order, and random ones.

use indexmap::IndexSet;

use super::values::{Store, TABLE, Value, mix};
use crate::rewriting::induct::program::{Kind, Program, Role, SortId};
use crate::rewriting::term::Sym;

const SMALLEST: usize = 12;
const POOL: usize = 256;
const LARGEST_IN_POOL: usize = 7;
/// How many elements an open sort has in a test.
const ELEMENTS: usize = 4;

#[derive(Clone)]
pub(super) struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        mix(mix(0, self.0), 0)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (((self.next() >> 32) * limit as u64) >> 32) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// The integers in the order 0, 1, -1, 2, -2, ...
pub(super) fn nth_integer(place: usize) -> i32 {
    let magnitude = place.div_ceil(2) as i32;
    if place % 2 == 1 { magnitude } else { -magnitude }
}

/// Values by sort. No list is empty.
#[derive(Clone)]
pub(super) struct Samples {
    /// A few distinct values, the simplest first.
    pub smallest: Vec<Vec<Value>>,
    /// Small random values, with repetitions.
    pub pools: Vec<Vec<Value>>,
}

impl Samples {
    pub fn new(program: &Program, store: &mut Store, random: &mut Random) -> Self {
        let mut samples = Self { smallest: smallest(program, store), pools: Vec::new() };
        for sort in 0..program.sorts.len() {
            let mut one = |_| {
                let size = random.below(LARGEST_IN_POOL);
                samples.random(program, store, random, sort, size)
            };
            samples.pools.push((0..POOL).map(&mut one).collect::<Vec<_>>());
        }
        samples
    }

    /// A value with about `size` constructors of its own sort. What it holds of other sorts is smaller.
    pub fn random(
        &self,
        program: &Program,
        store: &mut Store,
        random: &mut Random,
        sort: SortId,
        size: usize,
    ) -> Value {
        let constructors = match &program.sorts[sort].kind {
            Kind::Datatype(constructors) => constructors,
            Kind::Open => return Value::small(random.below(ELEMENTS.min(size + 2)) as i32),
            Kind::Integer if random.below(5) == 0 => return Value::small(-(random.below(size + 2) as i32)),
            Kind::Integer => return Value::small(random.below(size + 2) as i32),
            Kind::Function(_) => return store.make(TABLE, &[Value::small(random.next() as i32)]),
        };
        let fields_of = |constructor: Sym| &program.symbol(constructor).arguments;
        let is_atomic = |sort: SortId| program.constructors(sort).iter().all(|&made| fields_of(made).is_empty());
        let fits = |&constructor: &Sym| match size {
            0 => fields_of(constructor).iter().all(|&field| is_atomic(field)),
            _ => fields_of(constructor).iter().any(|&field| !is_atomic(field)),
        };
        let fitting: smallvec::SmallVec<[Sym; 8]> = constructors.iter().copied().filter(fits).collect();
        let constructor = match (fitting.is_empty(), size) {
            (true, 0) => return random.pick(&self.smallest[sort][..self.smallest[sort].len().min(3)]),
            (true, _) => random.pick(constructors),
            (false, _) => random.pick(&fitting),
        };
        let mut recursive = fields_of(constructor).iter().filter(|&&field| field == sort).count();
        let mut left = size.saturating_sub(1);
        // Without this a wide record of records would grow exponentially.
        let others = if fields_of(constructor).len() > 3 { size / 2 } else { size };
        let mut fields = smallvec::SmallVec::<[Value; 4]>::new();
        for &field in fields_of(constructor) {
            let share = if field == sort {
                recursive -= 1;
                let share = if recursive == 0 { left } else { random.below(left + 1) };
                left -= share;
                share
            } else if is_atomic(field) {
                2 + size / 4
            } else if recursive > 0 && program.constructors(field).iter().all(|&made| fields_of(made).len() < 2) {
                // The numbers in a list should not get smaller towards its end.
                random.below(4).min(if holds_only_itself(program, field) { 3 } else { left })
            } else {
                random.below(others.clamp(1, 5))
            };
            fields.push(self.random(program, store, random, field, share));
        }
        store.construct(constructor, &fields)
    }
}

fn holds_only_itself(program: &Program, sort: SortId) -> bool {
    program.constructors(sort).iter().all(|&made| program.symbol(made).arguments.iter().all(|&field| field == sort))
}

/// Each round applies the constructors to the values of the rounds before, the earliest first.
fn smallest(program: &Program, store: &mut Store) -> Vec<Vec<Value>> {
    let mut found: Vec<IndexSet<Value>> = (program.sorts.iter())
        .map(|sort| match sort.kind {
            Kind::Datatype(_) => IndexSet::new(),
            Kind::Open => (0..3).map(Value::small).collect(),
            Kind::Integer => (0..7).map(|place| Value::small(nth_integer(place))).collect(),
            Kind::Function(_) => (0..4).map(|seed| store.make(TABLE, &[Value::small(seed)])).collect(),
        })
        .collect();
    let constructors: Vec<Sym> =
        program.signature.symbols().filter(|&symbol| program.symbol(symbol).role == Role::Constructor).collect();
    for round in 0.. {
        if round > SMALLEST && (found.iter().all(|values| !values.is_empty()) || round > SMALLEST + found.len()) {
            break;
        }
        let known: Vec<usize> = found.iter().map(IndexSet::len).collect();
        for &constructor in &constructors {
            let described = program.symbol(constructor);
            let limits: Vec<usize> = described.arguments.iter().map(|&field| known[field]).collect();
            for places in Tuples::new(limits).take(SMALLEST).take_while(|places| places.iter().sum::<usize>() <= round)
            {
                let fields: Vec<_> = described.arguments.iter().zip(places).map(|(&of, at)| found[of][at]).collect();
                if found[described.result].len() < SMALLEST {
                    found[described.result].insert(store.construct(constructor, &fields));
                }
            }
        }
    }
    found.into_iter().map(Vec::from_iter).collect()
}

/// The tuples of numbers below some limits, in the order of their sums.
#[derive(Clone)]
pub(super) struct Tuples {
    limits: Vec<usize>,
    next: Option<Vec<usize>>,
}

impl Tuples {
    pub fn new(limits: Vec<usize>) -> Self {
        Self { next: (!limits.contains(&0)).then(|| vec![0; limits.len()]), limits }
    }

    /// Spreads `sum` over the first `count` places, as far to the left as it goes.
    fn spread(&self, mut tuple: Vec<usize>, count: usize, mut sum: usize) -> Option<Vec<usize>> {
        for (place, limit) in tuple[..count].iter_mut().zip(&self.limits) {
            *place = sum.min(limit - 1);
            sum -= *place;
        }
        (sum == 0).then_some(tuple)
    }
}

impl Iterator for Tuples {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        let current = self.next.take()?;
        let (mut tuple, mut sum) = (current.clone(), 0);
        for place in 0..tuple.len() {
            if sum > 0 && tuple[place] + 1 < self.limits[place] {
                tuple[place] += 1;
                self.next = self.spread(tuple, place, sum - 1);
                return Some(current);
            }
            sum += tuple[place];
        }
        self.next = self.spread(tuple, current.len(), sum + 1);
        Some(current)
    }
}
