//! Declaring datatypes.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::groups::groups;
use super::{Library, Scheme, Type, in_use};
use crate::report::Error;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Signature, Sym};

#[derive(Clone, Debug)]
pub(crate) struct Datatype {
    pub name: Arc<str>,
    /// The parameters are the first type variables.
    pub parameters: usize,
    /// Each with the sorts of its arguments.
    pub constructors: Vec<(Sym, Vec<Type>)>,
}

impl Library {
    /// Declares datatypes that may refer to each other.
    pub fn declare_datatypes(&mut self, signature: &mut Signature, group: &[Datatype]) -> Result<(), Error> {
        self.add_booleans(signature)?;
        group.iter().try_for_each(|datatype| self.declare_sort(&datatype.name, datatype.parameters))?;
        let names: FxHashSet<&str> = group.iter().map(|datatype| &*datatype.name).collect();
        for Datatype { name, parameters, constructors } in group {
            let result = Type::Named(name.clone(), (0..*parameters as u32).map(Type::Variable).collect());
            for (symbol, arguments) in constructors {
                let scheme = Scheme::new(arguments.clone(), result.clone());
                self.check_scheme(signature, *symbol, &scheme)?;
                if self.declaration(*symbol).is_some() {
                    return Err(self.taken(signature, *symbol));
                }
                arguments.iter().try_for_each(|argument| self.check_field(argument, *parameters, &names))?;
                self.put(*symbol, scheme, Role::Constructor, Vec::new());
            }
            Arc::make_mut(&mut self.sorts)[name].constructors = constructors.iter().map(|each| each.0).collect();
        }
        signature.numerals = self.numerals(signature);
        match group.iter().find(|datatype| !self.is_inhabited(&datatype.name, &names)) {
            Some(empty) => Err(Error::new(format!("`{}` has no finite value", empty.name))
                .with_hint("give it a constructor that needs no value of it, as `nil` is for lists")),
            None => Ok(()),
        }
    }

    /// Removes a sort and its constructors, unless another symbol needs them.
    pub fn forget_sort(&mut self, signature: &mut Signature, name: &str) -> Result<(), Error> {
        if name == Type::BOOLEAN {
            return Err(Error::new("`bool` is built in"));
        }
        let constructors =
            Arc::make_mut(&mut self.sorts).shift_remove(name).map(|sort| sort.constructors).unwrap_or_default();
        constructors.iter().for_each(|constructor| _ = self.symbols.remove_mut(constructor));
        signature.numerals = self.numerals(signature);
        let user = self.declarations().find(|(_, other)| {
            other.scheme.types().any(|sort| self.check_type(sort).is_err())
                || other.mentioned().any(|symbol| constructors.contains(&symbol))
        });
        user.map_or(Ok(()), |(user, _)| Err(in_use(name, signature.name(user))))
    }

    /// The constructors of each group of datatypes that need each other, after the groups that it needs.
    pub fn constructor_groups(&self) -> Vec<Vec<Sym>> {
        let needed = |name: &Arc<str>| {
            let names = self.fields(name).flatten().flat_map(Type::parts).filter_map(Type::name);
            names.filter_map(|name| self.sorts.get_index_of(name)).collect()
        };
        let groups = groups(&self.sorts.keys().map(needed).collect::<Vec<_>>());
        let declared = groups.iter().filter(|group| &*self.sorts.keys()[group[0]] != Type::BOOLEAN);
        let constructors =
            |group: &Vec<usize>| group.iter().flat_map(|&place| self.sorts[place].constructors.clone()).collect();
        declared.map(constructors).filter(|group: &Vec<Sym>| !group.is_empty()).collect()
    }

    /// Values are finite terms, which a function to or from the datatype itself would not be.
    fn check_field(&self, field: &Type, parameters: usize, group: &FxHashSet<&str>) -> Result<(), Error> {
        let is_recursive = |sort: &Type| sort.parts().filter_map(Type::name).any(|name| group.contains(name));
        for part in field.parts() {
            match part {
                Type::Variable(variable) if *variable as usize >= parameters => {
                    return Err(Error::new("a constructor has a type variable that is no parameter"));
                }
                Type::Named(name, inner) if inner.iter().any(is_recursive) && self.holds_functions(name) => {
                    return Err(Error::new("a datatype cannot be recursive through a function"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn holds_functions(&self, name: &str) -> bool {
        self.within(vec![name]).contains(Type::FUNCTION)
    }

    /// These sorts, and those that their values may have parts of.
    pub(super) fn within<'a>(&'a self, mut waiting: Vec<&'a str>) -> FxHashSet<&'a str> {
        let mut seen = FxHashSet::default();
        while let Some(name) = waiting.pop() {
            if seen.insert(name) {
                waiting.extend(self.fields(name).flatten().flat_map(Type::parts).filter_map(Type::name));
            }
        }
        seen
    }

    /// The argument sorts of each constructor of the datatype.
    fn fields(&self, name: &str) -> impl Iterator<Item = &[Type]> + use<'_> {
        let constructors = self.sort(name).into_iter().flat_map(|sort| &sort.constructors);
        constructors.map(|constructor| &self.symbols[constructor].scheme.arguments[..])
    }

    fn is_inhabited(&self, name: &str, group: &FxHashSet<&str>) -> bool {
        let mut fuel = 100_000;
        self.has_value(&Type::named(name, Vec::new()), group, &mut Vec::new(), &mut fuel)
    }

    /// Whether `sort` has a value with none of the `enclosing` sorts in it. A smallest value repeats none.
    fn has_value(&self, sort: &Type, group: &FxHashSet<&str>, enclosing: &mut Vec<Type>, fuel: &mut usize) -> bool {
        let Some(name) = sort.name() else { return true };
        let is_new = sort.parts().filter_map(Type::name).any(|name| group.contains(name));
        if !is_new || !group.contains(name) && self.fields(name).next().is_none() {
            return true;
        }
        *fuel = fuel.saturating_sub(sort.parts().count());
        if *fuel == 0 || enclosing.len() > super::LARGEST_TYPE || enclosing.contains(sort) {
            return false;
        }
        enclosing.push(sort.clone());
        let mut choices: Vec<&[Type]> = self.fields(name).collect();
        choices.sort_by_key(|fields| fields.len());
        let found = choices.iter().any(|fields| {
            fields.iter().all(|field| self.has_value(&field.instance(sort.arguments()), group, enclosing, fuel))
        });
        enclosing.pop();
        found
    }

    /// `0` and the successor, if a datatype has just those two constructors.
    pub(super) fn numerals(&self, signature: &Signature) -> Option<(Sym, Sym)> {
        let zero = signature.named("0").first().copied().filter(|&zero| self.is_constructor(zero))?;
        let Scheme { arguments, result } = &self.declaration(zero)?.scheme;
        let [first, second] = self.sort(result.name()?)?.constructors[..] else { return None };
        let successor = if first == zero { second } else { first };
        (arguments.is_empty() && self.symbols[&successor].scheme.arguments == [result.clone()])
            .then_some((zero, successor))
    }
}
