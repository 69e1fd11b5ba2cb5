//! A counterexample in terms that can be shown.

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluator, Lookup};
use super::values::Value;
use crate::rewriting::induct::program::{Kind, Role, SortId};
use crate::rewriting::term::{Equation, Signature, Sym, TermBuf, close, open};
use crate::run::deep;

const MOST_CELLS: usize = 1 << 21;

#[derive(Clone)]
pub(crate) struct Counterexample {
    /// The program's, and names for integers, for distinct elements of open sorts and for functions.
    pub signature: Signature,
    /// For each variable of the clause.
    pub values: Vec<TermBuf>,
    /// The values of the two sides of the conclusion.
    pub left: TermBuf,
    pub right: TermBuf,
    /// The functions among the values, and the free symbols, at the arguments that matter.
    pub tables: Vec<Equation>,
    /// The program has axioms. The clause fails in each of their models, but nothing shows that they have one.
    pub assumes_axioms: bool,
}

pub(super) struct Writer<'a> {
    evaluator: &'a Evaluator,
    signature: Signature,
    /// By sort and value.
    names: FxHashMap<(SortId, Value), String>,
    counts: FxHashMap<String, usize>,
    symbols: FxHashMap<(String, usize), Sym>,
    room: usize,
}

impl<'a> Writer<'a> {
    pub fn new(evaluator: &'a Evaluator) -> Self {
        let (names, counts, symbols) = Default::default();
        Self {
            evaluator,
            signature: evaluator.code.program.signature.clone(),
            names,
            counts,
            symbols,
            room: MOST_CELLS,
        }
    }

    /// None if it is too large to show.
    pub fn counterexample(
        mut self,
        (sorts, values): (&[SortId], &[Value]),
        (sort, left, right): (SortId, Value, Value),
        lookups: &[Lookup],
    ) -> Option<Counterexample> {
        let values = sorts.iter().zip(values).map(|(&sort, &value)| self.term(sort, value)).collect::<Option<_>>()?;
        let (left, right) = (self.term(sort, left)?, self.term(sort, right)?);
        let tables = lookups.iter().map(|lookup| self.entry(lookup)).collect::<Option<_>>()?;
        let assumes_axioms = self.evaluator.code.program.givens.iter().any(|given| !given.is_theorem);
        Some(Counterexample { signature: self.signature, values, left, right, tables, assumes_axioms })
    }

    fn entry(&mut self, (symbol, arguments, result): &Lookup) -> Option<Equation> {
        let described = self.evaluator.code.program.symbol(*symbol);
        let mut arguments = described.arguments.iter().zip(arguments);
        let mut head = *symbol;
        if described.role == Role::Apply {
            let (&sort, &table) = arguments.next()?;
            let name = self.name("f", sort, table);
            head = self.symbol(name, arguments.len());
        }
        let mut left = TermBuf::new();
        open(&mut left, head);
        arguments.try_for_each(|(&sort, &value)| self.write(sort, value, &mut left))?;
        close(&mut left, 0);
        Some(Equation::new(left, self.term(described.result, *result)?))
    }

    fn term(&mut self, sort: SortId, value: Value) -> Option<TermBuf> {
        let mut term = TermBuf::new();
        self.write(sort, value, &mut term).map(|()| term)
    }

    fn write(&mut self, sort: SortId, value: Value, out: &mut TermBuf) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        let (program, store, start) = (&self.evaluator.code.program, &self.evaluator.store, out.len());
        if let Some(symbol) = store.symbol(value) {
            open(out, symbol);
            let mut fields = program.symbol(symbol).arguments.iter().zip(store.fields(value));
            deep(|| fields.try_for_each(|(&sort, &field)| self.write(sort, field, out)))?;
        } else {
            let name = match (&program.sorts[sort].kind, value.as_integer()) {
                (Kind::Integer, Some(number)) => {
                    if number < 0 {
                        open(out, self.symbol("-".to_owned(), 1));
                    }
                    number.unsigned_abs().to_string()
                }
                (Kind::Open, _) => self.name(&program.sorts[sort].name, sort, value),
                _ => self.name("f", sort, value),
            };
            open(out, self.symbol(name, 0));
        }
        close(out, start);
        Some(())
    }

    /// The stem with the next number that makes a new name.
    fn name(&mut self, stem: &str, sort: SortId, value: Value) -> String {
        let (signature, counts) = (&self.evaluator.code.program.signature, &mut self.counts);
        let fresh = || loop {
            let count = counts.entry(stem.to_owned()).or_default();
            *count += 1;
            let name = format!("{stem}{count}");
            if signature.symbols().all(|symbol| signature.name(symbol) != name) {
                break name;
            }
        };
        self.names.entry((sort, value)).or_insert_with(fresh).clone()
    }

    fn symbol(&mut self, name: String, arity: usize) -> Sym {
        *self.symbols.entry((name, arity)).or_insert_with_key(|key| self.signature.add_namesake(&key.0, arity))
    }
}
