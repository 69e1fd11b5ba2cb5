//! The sorts of one command: reading them, and finding the instances of polymorphic symbols by unification.

use rustc_hash::FxHashMap;

use crate::report::{Error, count};
use crate::rewriting::induct::library::{LARGEST_TYPE, Library, Scheme, Type};
use crate::syntax::formats::tip::Item;

/// Type variables from here on are unknowns. Those before are the parameters of `par`.
const FIRST_UNKNOWN: u32 = 1 << 30;
const OTHER_THEORIES: [&str; 8] = ["Real", "Array", "String", "RegLan", "Seq", "Set", "BitVec", "FloatingPoint"];

/// The library's name for a sort of the file.
pub(super) fn sort_name(name: &str) -> &str {
    match name {
        "Bool" => Type::BOOLEAN,
        Type::BOOLEAN => "Bool",
        _ => name,
    }
}

/// Takes `(par (a b) x)` apart. Anything else has no parameters.
pub(super) fn parametric(item: Item<'_>) -> Result<(Vec<&str>, Item<'_>), Error> {
    match item.after("par").as_deref() {
        None => Ok((Vec::new(), item)),
        Some(&[parameters, inner]) => Ok((parameter_names(parameters)?, inner)),
        Some(_) => Err(item.expected("`(par (a b) ...)`")),
    }
}

pub(super) fn parameter_names(list: Item<'_>) -> Result<Vec<&str>, Error> {
    list.list("a list of type variables")?.into_iter().map(|name| name.name("a type variable")).collect()
}

/// What `define-sort` has named, each with its number of parameters.
pub(super) type Aliases<'a> = FxHashMap<&'a str, (usize, Type)>;

/// What the names in a sort mean.
pub(super) struct SortNames<'a> {
    pub library: &'a Library,
    pub aliases: &'a Aliases<'a>,
    pub parameters: &'a [&'a str],
    /// The datatypes that are being declared, with their numbers of parameters.
    pub coming: &'a [(&'a str, usize)],
}

impl SortNames<'_> {
    pub fn read(&self, item: Item<'_>) -> Result<Type, Error> {
        self.read_within(item, &mut { LARGEST_TYPE })
    }

    fn read_within(&self, item: Item<'_>, room: &mut usize) -> Result<Type, Error> {
        *room = room.checked_sub(1).ok_or_else(|| item.error("this sort is too large"))?;
        let parts = item.after("_").or_else(|| item.items()).unwrap_or_else(|| vec![item]);
        let (head, arguments) = parts.split_first().ok_or_else(|| item.expected("a sort"))?;
        let name = head.name("a sort")?;
        let coming = self.coming.iter().find(|sort| sort.0 == name).map(|sort| sort.1);
        let alias = self.aliases.get(name);
        let wanted = match self.parameters.iter().position(|parameter| *parameter == name) {
            Some(place) if arguments.is_empty() => return Ok(Type::Variable(place as u32)),
            _ if name == "=>" => arguments.len().max(2),
            _ => coming
                .or(alias.map(|alias| alias.0))
                .or_else(|| self.library.parameters(sort_name(name)))
                .ok_or_else(|| self.unknown(*head))?,
        };
        if coming.is_some() && arguments.is_empty() && wanted == self.parameters.len() {
            // SMT-LIB 2.5 leaves out the parameters of a datatype in its own declaration.
            return Ok(Type::named(sort_name(name), (0..wanted as u32).map(Type::Variable).collect()));
        }
        if wanted != arguments.len() {
            return Err(item.error(format!("the sort `{}` takes {}", head.shown(), count(wanted, "argument"))));
        }
        let arguments = arguments.iter().map(|&argument| self.read_within(argument, room)).collect::<Result<_, _>>()?;
        let Some((_, meaning)) = alias else {
            return Ok(Type::named(if name == "=>" { Type::FUNCTION } else { sort_name(name) }, arguments));
        };
        let sort = meaning.instance(&arguments);
        *room = room.checked_sub(sort.parts().count()).ok_or_else(|| item.error("this sort is too large"))?;
        Ok(sort)
    }

    fn unknown(&self, name: Item<'_>) -> Error {
        if OTHER_THEORIES.contains(&name.text()) {
            return name
                .error(format!("the sort `{}` is not supported", name.text()))
                .with_hint("the built-in sorts are `Bool`, `Int` and `=>`");
        }
        let known = self.library.sorts().map(|sort| sort_name(sort.0)).chain([Type::INTEGER]);
        let hint = "declare it first, with `declare-datatype` or `declare-sort`";
        name.error(format!("there is no sort `{}`", name.shown())).suggesting(name.text(), known, hint)
    }
}

#[derive(Default)]
pub(super) struct Unifier {
    values: Vec<Option<Type>>,
    /// Whether a parameter may turn out to be `Int`. TIP's own files compare the values of type variables with `<=`.
    pub may_specialize: bool,
    /// The parameters that have, each with the sort `Int`.
    pub integers: FxHashMap<u32, Type>,
}

impl Unifier {
    pub fn unknown(&mut self) -> Type {
        self.values.push(None);
        Type::Variable(FIRST_UNKNOWN + self.values.len() as u32 - 1)
    }

    /// The scheme with unknowns for its variables, and those unknowns.
    pub fn instantiate(&mut self, scheme: &Scheme, parameters: usize) -> (Scheme, Vec<Type>) {
        let unknowns: Vec<Type> = (0..parameters).map(|_| self.unknown()).collect();
        (scheme.map(|sort| sort.instance(&unknowns)), unknowns)
    }

    /// With all that is known filled in. None if that is too large.
    pub fn resolved(&self, sort: &Type) -> Option<Type> {
        self.resolved_within(sort, &mut { LARGEST_TYPE })
    }

    pub fn is_open(&self, sort: &Type) -> bool {
        self.resolved(sort).is_none_or(|sort| sort.parts().any(|part| place_of(part).is_some()))
    }

    /// Makes the sort that `item` has the one that is wanted there.
    pub fn require(&mut self, item: Item<'_>, found: &Type, wanted: &Type) -> Result<(), Error> {
        if self.unify(found, wanted, &mut { LARGEST_TYPE }).is_some() {
            return Ok(());
        }
        let shown = |sort| {
            Some(self.resolved(sort)?.replacing(&mut |part| place_of(part).map(|_| Type::named("_", Vec::new()))))
        };
        Err(item.error(match (shown(found), shown(wanted)) {
            (Some(found), Some(wanted)) => format!("this has the sort {found}, but {wanted} is needed here"),
            _ => "the sort of this is too large".to_owned(),
        }))
    }

    /// Like [`require`](Self::require), for sorts that are known to agree.
    pub fn learn(&mut self, left: &Type, right: &Type) {
        self.unify(left, right, &mut { LARGEST_TYPE });
    }

    fn top<'a>(&'a self, mut sort: &'a Type) -> &'a Type {
        while let Some(value) = place_of(sort).and_then(|place| self.values[place].as_ref()) {
            sort = value;
        }
        if let Type::Variable(parameter) = sort { self.integers.get(parameter).unwrap_or(sort) } else { sort }
    }

    fn resolved_within(&self, sort: &Type, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        let Type::Named(name, parts) = self.top(sort) else { return Some(self.top(sort).clone()) };
        Some(Type::Named(
            name.clone(),
            parts.iter().map(|part| self.resolved_within(part, room)).collect::<Option<_>>()?,
        ))
    }

    fn unify(&mut self, left: &Type, right: &Type, room: &mut usize) -> Option<()> {
        *room = room.checked_sub(1)?;
        let (mut left, mut right) = (self.top(left).clone(), self.top(right).clone());
        // The earliest unknown is the outermost in a deep term, so that chains stay short when it is the one kept.
        if place_of(&left) < place_of(&right) {
            std::mem::swap(&mut left, &mut right);
        }
        match place_of(&left) {
            _ if left == right => {}
            Some(place) => {
                self.values[place] = Some(self.resolved(&right).filter(|it| it.parts().all(|part| *part != left))?)
            }
            None if self.may_specialize && [&left, &right].contains(&&Type::integer()) => {
                let ((Type::Variable(parameter), _) | (_, Type::Variable(parameter))) = (left, right) else {
                    return None;
                };
                self.integers.insert(parameter, Type::integer());
            }
            None if left.name()? == right.name()? && left.arguments().len() == right.arguments().len() => {
                left.arguments()
                    .iter()
                    .zip(right.arguments())
                    .try_for_each(|(left, right)| self.unify(left, right, room))?;
            }
            None => return None,
        }
        Some(())
    }
}

fn place_of(sort: &Type) -> Option<usize> {
    if let Type::Variable(variable) = sort { Some(variable.checked_sub(FIRST_UNKNOWN)? as usize) } else { None }
}

/// Numbers type variables in the order in which they appear. `seen` holds the old ones.
pub(super) fn renumbered(sort: &Type, seen: &mut indexmap::IndexSet<u32>) -> Type {
    sort.replacing(&mut |part| match part {
        Type::Variable(variable) => Some(Type::Variable(seen.insert_full(*variable).0 as u32)),
        Type::Named(..) => None,
    })
}
