//! From the library to the program of one goal: a symbol for each instance that the goal reaches.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::groups::groups;
use super::infer::{Id, Inference, Open, Typing};
use super::{Assumption, LARGEST_TYPE, Library, Type, TypedClause};
use crate::report::Error;
use crate::rewriting::induct::program::{Clause, Given, Kind, Program, Role, Sort, SortId, Symbol};
use crate::rewriting::term::{Cell, Equation, Signature, Sym, Term, TermBuf, TermExt};

const MOST_INSTANCES: usize = 5000;
const MOST_CELLS: usize = 1 << 23;

/// A symbol of the session, with the sorts of its arguments and then of its result.
pub(super) type Instance = (Sym, Vec<SortId>);

/// Until [`finish`](Self::finish), a symbol of the program is a place in `instances`.
pub(super) struct Builder {
    pub library: Library,
    pub signature: Signature,
    pub sorts: IndexSet<Type>,
    /// Of the sorts that have been filled in.
    kinds: Vec<Kind>,
    pub instances: IndexMap<Instance, Vec<Equation>>,
    filled: usize,
    cells: usize,
    /// Stands in for each sort that nothing settles.
    arbitrary: Type,
    pub givens: Vec<Given>,
}

impl Library {
    /// What `goal` reaches, with a symbol for each instance, and the instances of `givens` that bear on it.
    /// A given that is not well sorted is left out.
    pub fn program(
        &self,
        signature: &Signature,
        goal: &TypedClause,
        givens: &[Assumption],
    ) -> Result<(Program, Clause), Error> {
        let numbers = goal.types.iter().flat_map(Type::parts).map(|part| match part {
            Type::Variable(variable) => variable + 1,
            Type::Named(..) => 0,
        });
        let mut builder = Builder {
            library: self.clone(),
            signature: signature.clone(),
            sorts: IndexSet::from([Type::boolean()]),
            kinds: Vec::new(),
            instances: IndexMap::new(),
            filled: 0,
            cells: 0,
            arbitrary: Type::Variable(numbers.max().unwrap_or(0)),
            givens: Vec::new(),
        };
        builder.library.add_connectives(&mut builder.signature)?;
        builder.fill()?;
        let mut inference = Inference::default();
        let variables: Vec<Id> = goal.types.iter().map(|sort| inference.rigid(sort)).collect();
        let typing = inference.equation(&goal.equation, &variables, &builder.library, &builder.signature)?;
        let clause = builder.clause(&goal.equation, &typing, &inference)?;
        builder.fill()?;
        builder.add_givens(givens)?;
        Ok(builder.finish(clause))
    }
}

impl Builder {
    fn sort(&mut self, sort: Type) -> Result<SortId, Error> {
        if sort.parts().count() > LARGEST_TYPE {
            return Err(endless());
        }
        Ok(self.sorts.insert_full(sort).0)
    }

    fn instance(&mut self, instance: Instance) -> Sym {
        let entry = self.instances.entry(instance);
        let place = entry.index();
        entry.or_default();
        Sym::new(place)
    }

    fn resolved(&mut self, id: Id, inference: &Inference) -> Result<SortId, Error> {
        let sort = inference.resolve(id, &mut |open| match open {
            Open::Rigid(variable) => Type::Variable(variable),
            Open::Unknown(_) => self.arbitrary.clone(),
        });
        self.sort(sort.map_err(|_| endless())?)
    }

    pub fn clause(&mut self, equation: &Equation, typing: &Typing, inference: &Inference) -> Result<Clause, Error> {
        let mut terms = Vec::new();
        for (place, term) in equation.terms().enumerate() {
            self.cells += term.len();
            let mut cells = term.to_vec();
            for (offset, cell) in cells.iter_mut().enumerate() {
                let Some(symbol) = cell.as_sym() else { continue };
                let sorts = typing.occurrence(place, term, offset).into_iter().map(|id| self.resolved(id, inference));
                let sorts = sorts.collect::<Result<_, _>>()?;
                *cell = Cell::new(self.instance((symbol, sorts)), cell.size());
            }
            terms.push(cells);
        }
        let sorts = typing.variables.iter().map(|&id| self.resolved(id, inference)).collect::<Result<_, _>>()?;
        let mut terms = terms.into_iter();
        Ok(Clause { equation: equation.map(|_| terms.next().unwrap_or_default()), sorts })
    }

    /// Adds the constructors of each sort and the equations of each instance, until nothing is new.
    pub fn fill(&mut self) -> Result<(), Error> {
        loop {
            if self.instances.len() > MOST_INSTANCES {
                return Err(endless());
            } else if self.cells > MOST_CELLS {
                return Err(Error::new("the goal and its definitions are too large"));
            } else if let Some(sort) = self.sorts.get_index(self.kinds.len()).cloned() {
                let kind = self.kind(&sort)?;
                self.kinds.push(kind);
            } else if self.filled < self.instances.len() {
                self.add_equations(self.filled)?;
                self.filled += 1;
            } else {
                return Ok(());
            }
        }
    }

    fn constructors(&self, sort: &Type) -> Vec<Sym> {
        sort.name().and_then(|name| self.library.sort(name)).map(|sort| sort.constructors.clone()).unwrap_or_default()
    }

    fn kind(&mut self, sort: &Type) -> Result<Kind, Error> {
        let at = |builder: &mut Self, symbol: Sym, types: Vec<Type>| -> Result<Sym, Error> {
            let sorts = types.into_iter().map(|sort| builder.sort(sort)).collect::<Result<_, _>>()?;
            Ok(builder.instance((symbol, sorts)))
        };
        Ok(match (sort.name(), self.constructors(sort)) {
            (Some(Type::INTEGER), _) => Kind::Integer,
            (Some(Type::FUNCTION), _) => {
                let symbol = self.library.application(&mut self.signature, sort.arguments().len() - 1)?;
                Kind::Function(at(self, symbol, [sort].into_iter().chain(sort.arguments()).cloned().collect())?)
            }
            (_, constructors) if constructors.is_empty() => Kind::Open,
            (_, constructors) => {
                let instances = constructors.into_iter().map(|constructor| {
                    let types = self.library.symbols[&constructor].scheme.types();
                    let types = types.map(|field| field.instance(sort.arguments())).collect();
                    at(self, constructor, types)
                });
                Kind::Datatype(instances.collect::<Result<_, _>>()?)
            }
        })
    }

    fn add_equations(&mut self, place: usize) -> Result<(), Error> {
        let (symbol, sorts) = self.instances.keys()[place].clone();
        let declaration = self.library.symbols[&symbol].clone();
        let compared = self.sorts[sorts[0]].name().filter(|_| declaration.role == Role::Equal);
        let comparisons =
            compared.map_or(Ok(Vec::new()), |name| self.library.comparisons(&mut self.signature, name))?;
        for equation in declaration.equations.iter().chain(&comparisons) {
            let mut inference = Inference::default();
            let typing = inference.equation(equation, &[], &self.library, &self.signature)?;
            let own = typing.occurrence(0, &equation.left, usize::from(declaration.role == Role::Closure));
            if !inference.fix(&own, sorts.iter().map(|&sort| &self.sorts[sort])) {
                return Err(endless());
            }
            let equation = self.clause(equation, &typing, &inference)?.equation;
            let owner = equation.left.root().map_or(place, Sym::index);
            self.instances[owner].push(equation);
        }
        Ok(())
    }

    /// Puts the constructors first, and each function after those that it calls.
    fn finish(self, goal: Clause) -> (Program, Clause) {
        let callees =
            |equations: &Vec<Equation>| equations.iter().flat_map(Equation::symbols).map(Sym::index).collect();
        let mut order = groups(&self.instances.values().map(callees).collect::<Vec<_>>()).concat();
        let own = |place: usize| self.instances.keys()[place].0;
        order.sort_by_key(|&place| if self.library.is_constructor(own(place)) { place } else { usize::MAX });
        let mut moved = vec![Sym::new(0); order.len()];
        order.iter().enumerate().for_each(|(new, &old)| moved[old] = Sym::new(new));
        let term = |term: &Term| -> TermBuf {
            term.iter()
                .map(|&cell| cell.as_sym().map_or(cell, |old| Cell::new(moved[old.index()], cell.size())))
                .collect()
        };
        let clause = |clause: &Clause| Clause { equation: clause.equation.map(term), sorts: clause.sorts.clone() };
        let sorts = self.sorts.iter().zip(&self.kinds).map(|(sort, kind)| Sort {
            name: sort.to_string(),
            kind: match kind {
                Kind::Datatype(constructors) => {
                    Kind::Datatype(constructors.iter().map(|old| moved[old.index()]).collect())
                }
                Kind::Function(application) => Kind::Function(moved[application.index()]),
                other => other.clone(),
            },
        });
        let mut signature = Signature::default();
        signature.lexicon = Arc::clone(&self.signature.lexicon);
        let mut program = Program {
            signature,
            sorts: sorts.collect(),
            symbols: Vec::new(),
            givens: self.givens.iter().map(|given| Given { clause: clause(&given.clause), ..given.clone() }).collect(),
            boolean: 0,
            truth: moved[0],
            falsity: moved[1],
        };
        for place in order {
            let (symbol, sorts) = &self.instances.keys()[place];
            let (arguments, result) = (sorts[..sorts.len() - 1].to_vec(), sorts[sorts.len() - 1]);
            let equations = self.instances[place].iter().map(|equation| equation.map(term)).collect();
            let role = self.library.symbols[symbol].role.clone();
            program.add(self.signature.name(*symbol), Symbol { arguments, result, role, equations });
        }
        (program, clause(&goal))
    }
}

fn endless() -> Error {
    Error::new("the goal needs ever larger sorts")
        .with_hint("polymorphic recursion is not supported: a function or a datatype must use itself at its own sort")
}
