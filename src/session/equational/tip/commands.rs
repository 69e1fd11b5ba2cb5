//! The commands of a file, which add its sorts and functions to the library.

use super::check::Checker;
use super::formula::Statement;
use super::lower::Lowering;
use super::reader::{Known, Reader};
use super::sorts::{SortNames, parameter_names, parametric, sort_name};
use crate::report::{Error, is_plain_name};
use crate::rewriting::induct::library::{Datatype, Function, Scheme, Type};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::Sym;
use crate::session::Failure;
use crate::syntax::formats::tip::Item;

const COMMANDS: [&str; 12] = [
    "declare-datatype",
    "declare-datatypes",
    "declare-sort",
    "declare-fun",
    "declare-const",
    "define-sort",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "assert",
    "assert-not",
    "prove",
];
/// So is each command that starts with `get-`.
const IGNORED: [&str; 5] = ["set-logic", "set-info", "set-option", "check-sat", "echo"];
const EXAMPLE: &str = "a command looks like `(prove (forall ((x Int)) (= (+ x 0) x)))`";

#[derive(Default)]
pub(super) struct Problem {
    pub axioms: Vec<Statement>,
    /// The error says why it cannot be worked on.
    pub goal: Option<Result<Statement, String>>,
}

/// A function as a definition introduces it.
struct Heading<'a> {
    name: Item<'a>,
    parameters: Vec<&'a str>,
    variables: Item<'a>,
    result: Item<'a>,
}

/// A datatype: its name, its parameters and its constructors.
type Declared<'a> = (Item<'a>, Vec<&'a str>, Vec<Item<'a>>);

impl<'a> Reader<'a> {
    pub fn problem(&mut self, commands: &[Item<'a>]) -> Result<Problem, Failure> {
        let commands = asked(commands)?;
        let states_goal =
            commands.iter().any(|command| command.after("prove").or(command.after("assert-not")).is_some());
        let last_denial = commands.iter().rposition(|&command| self.denied(command).is_some()).filter(|_| !states_goal);
        let mut problem = Problem::default();
        for (place, &command) in commands.iter().enumerate() {
            let items = command.list("a command in brackets").map_err(|error| error.with_hint(EXAMPLE))?;
            let (&keyword, rest) =
                items.split_first().ok_or_else(|| command.expected("a command").with_hint(EXAMPLE))?;
            // A declaration before it may have given its `not` or `!` another meaning.
            let denied = Some(command).filter(|_| last_denial == Some(place)).and_then(|it| self.denied(it));
            match (keyword.text(), &without_attributes(rest)[..]) {
                ("prove" | "assert-not" | "assert", &[formula]) if keyword.text() != "assert" || denied.is_some() => {
                    let goal = self.statement(denied.unwrap_or(formula), "goal")?;
                    problem.goal = Some(match problem.goal {
                        None => goal.map_err(|refusal| refusal.message().to_owned()),
                        Some(_) => Err("more than one goal in a file is not supported".to_owned()),
                    });
                }
                ("assert", &[formula]) => {
                    let axiom = self.statement(formula, "axiom")??;
                    problem.axioms.push(self.with_its_sorts(axiom, formula)?);
                }
                (keyword, _) if IGNORED.contains(&keyword) || keyword.starts_with("get-") => {}
                (_, rest) => self.declaration(command, keyword, rest).map_err(|failure| {
                    failure.map_error(|error| error.or_at(rest.first().unwrap_or(&command).span()))
                })?,
            }
        }
        if self.confuses_instances(&problem)? {
            let reason = "a polymorphic function that is not defined everywhere is not supported where no variable or \
                          other function fixes its sort";
            if problem.goal.is_none() || !problem.axioms.is_empty() {
                return Err(Error::new(reason).with_hint("give such a term to a function that fixes its sort").into());
            }
            problem.goal = problem.goal.map(|_| Err(reason.to_owned()));
        }
        Ok(problem)
    }

    /// The formula of `(assert (not F))`.
    fn denied(&self, command: Item<'a>) -> Option<Item<'a>> {
        let [mut formula] = without_attributes(&command.after("assert")?)[..] else { return None };
        loop {
            let items = formula.items()?;
            match items[..] {
                [head, inner, ..] if head.text() == "!" && !self.is_own_call(head, &items[1..]) => formula = inner,
                [head, inner] if head.word() == Some("not") && !self.declares("not") => return Some(inner),
                _ => return None,
            }
        }
    }

    fn declaration(&mut self, command: Item<'a>, keyword: Item<'a>, rest: &[Item<'a>]) -> Result<(), Failure> {
        // The older syntax has `par` around all the rest.
        let (outer, rest) = match *rest {
            [only] if keyword.text().contains("-fun") || keyword.text() == "declare-const" => match parametric(only)? {
                (outer, inner) if !outer.is_empty() => (outer, without_attributes(&inner.list("a function")?)),
                _ => (Vec::new(), vec![only]),
            },
            _ => (Vec::new(), rest.to_vec()),
        };
        match (keyword.text(), &rest[..]) {
            ("declare-sort", &[name, ref arity @ ..]) if arity.len() < 2 => {
                let number =
                    |arity: &Item<'_>| arity.text().parse::<u8>().map_err(|_| arity.expected("a number of parameters"));
                let parameters = arity.first().map_or(Ok(0), number)?;
                Ok(self.library.declare_sort(sort_name(self.new_sort(name)?), parameters.into())?)
            }
            ("define-sort", &[name, parameters, sort]) => Ok(self.alias(name, &parameter_names(parameters)?, sort)?),
            ("declare-datatype", &[name, body]) => Ok(self.datatypes(&[datatype(name, body)?])?),
            ("declare-datatypes", &[names, bodies]) => Ok(self.datatypes(&datatypes(names, bodies)?)?),
            ("declare-const", &[name, sort]) => {
                let (parameters, sort) = parametric(sort)?;
                Ok(self.declare(name, &[outer, parameters].concat(), &[], sort)?)
            }
            ("declare-fun", &[name, ref rest @ ..]) => {
                let Heading { parameters, variables, result, .. } = heading(command, outer, name, rest)?;
                Ok(self.declare(name, &parameters, &variables.list("a list of sorts")?, result)?)
            }
            ("define-fun" | "define-fun-rec", &[name, ref rest @ .., body]) => {
                self.functions(&[heading(command, outer, name, rest)?], &[body], keyword.text() == "define-fun-rec")
            }
            ("define-funs-rec", &[headings, bodies]) => {
                let (headings, list) = (headings.list("a list of functions")?, bodies.list("a list of bodies")?);
                if headings.len() != list.len() {
                    return Err(bodies.error("there must be one body for each function").into());
                }
                self.functions(&headings.into_iter().map(listed_heading).collect::<Result<Vec<_>, _>>()?, &list, true)
            }
            (known, _) if COMMANDS.contains(&known) => {
                Err(command.error(format!("this `{known}` has too few or too many parts")).into())
            }
            (other, _) => {
                let error = keyword.error(format!("the command `{}` is not supported", keyword.shown()));
                Err(error.suggesting(other, COMMANDS, EXAMPLE).into())
            }
        }
    }

    fn new_sort(&self, item: Item<'a>) -> Result<&'a str, Error> {
        let name = item.name("a sort")?;
        if self.aliases.contains_key(name) || name == "=>" || self.library.parameters(sort_name(name)).is_some() {
            return Err(item
                .error(format!("there is a sort `{}` already", item.shown()))
                .with_hint("choose another name"));
        }
        Ok(name)
    }

    fn alias(&mut self, name: Item<'a>, parameters: &[&str], sort: Item<'a>) -> Result<(), Error> {
        let sort = SortNames { library: self.library, aliases: &self.aliases, parameters, coming: &[] }.read(sort)?;
        self.aliases.insert(self.new_sort(name)?, (parameters.len(), sort));
        Ok(())
    }

    fn datatypes(&mut self, group: &[Declared<'a>]) -> Result<(), Error> {
        let coming = group.iter().map(|(name, parameters, _)| Ok((self.new_sort(*name)?, parameters.len())));
        let coming = coming.collect::<Result<Vec<_>, Error>>()?;
        let (library, aliases, mut datatypes) = (self.library.clone(), self.aliases.clone(), Vec::new());
        for ((_, names, items), &(name, parameters)) in group.iter().zip(&coming) {
            let sorts = SortNames { library: &library, aliases: &aliases, parameters: names, coming: &coming };
            let result = Type::named(sort_name(name), (0..parameters as u32).map(Type::Variable).collect());
            let mut constructors = Vec::new();
            for &item in items {
                let parts = constructor_parts(item);
                let (&name, fields) = parts.split_first().ok_or_else(|| item.expected("a constructor"))?;
                let (symbol, mut arguments) = (self.symbol(name, fields.len())?, Vec::new());
                for (place, field) in fields.iter().enumerate() {
                    let [selector, sort] = annotated_pair(*field, "a selector with its sort, like `(head a)`")?;
                    arguments.push(sorts.read(sort)?);
                    let scheme = Scheme::new(vec![result.clone()], arguments[place].clone());
                    self.add(selector, Known { symbol, scheme, parameters, selects: Some((symbol, place)) })?;
                }
                let scheme = Scheme::new(arguments.clone(), result.clone());
                self.add(name, Known { symbol, scheme, parameters, selects: None })?;
                constructors.push((symbol, arguments));
            }
            datatypes.push(Datatype { name: sort_name(name).into(), parameters, constructors });
        }
        self.library.declare_datatypes(self.signature, &datatypes)
    }

    fn known(
        &mut self,
        name: Item<'a>,
        parameters: &[&str],
        sorts: &[Item<'a>],
        result: Item<'a>,
    ) -> Result<Known, Error> {
        let names = SortNames { library: self.library, aliases: &self.aliases, parameters, coming: &[] };
        let arguments = sorts.iter().map(|&sort| names.read(sort)).collect::<Result<_, _>>()?;
        let scheme = Scheme::new(arguments, names.read(result)?);
        let occurs =
            |place: usize| scheme.types().flat_map(Type::parts).any(|part| *part == Type::Variable(place as u32));
        if let Some(absent) = (0..parameters.len()).find(|&place| !occurs(place)) {
            let message = format!("the type variable `{}` must occur in the sort of this function", parameters[absent]);
            return Err(name.error(message));
        }
        Ok(Known { symbol: self.symbol(name, sorts.len())?, scheme, parameters: parameters.len(), selects: None })
    }

    fn declare(
        &mut self,
        name: Item<'a>,
        parameters: &[&str],
        sorts: &[Item<'a>],
        result: Item<'a>,
    ) -> Result<(), Error> {
        let known = self.known(name, parameters, sorts, result)?;
        self.add(name, known.clone())?;
        self.library.declare(self.signature, known.symbol, known.scheme)
    }

    fn functions(&mut self, headings: &[Heading<'a>], bodies: &[Item<'a>], is_recursive: bool) -> Result<(), Failure> {
        let mut group = Vec::new();
        for Heading { name, parameters, variables, result } in headings {
            let variables = variables.list("variables with their sorts, like `((x Int))`")?;
            let sort = |variable: &Item<'a>| Ok(variable.tuple::<2>("a variable with its sort, like `(x Int)`")?[1]);
            let sorts = variables.iter().map(sort).collect::<Result<Vec<_>, Error>>()?;
            let known = self.known(*name, parameters, &sorts, *result)?;
            if is_recursive {
                self.add(*name, known.clone())?;
            }
            group.push(known);
        }
        let symbols: Vec<Sym> = group.iter().map(|known| known.symbol).collect();
        let mut functions = Vec::new();
        for ((heading, mut known), &item) in headings.iter().zip(group).zip(bodies) {
            let mut checker = Checker::new(self, heading.parameters.clone(), &symbols);
            let variables = checker.bind_all(heading.variables)?;
            let root = checker.term_of(item, &known.scheme.result, None)?;
            checker.inner_quantifier.take().map_or(Ok(()), Err)?;
            let body = checker.finish(item)?;
            let sorts = variables.iter().map(|&variable| body.variable(variable).sort.clone());
            known.scheme = Scheme::new(sorts.collect(), body.nodes[root].sort.clone());
            let stem = heading.name.word().filter(|name| is_plain_name(name) && !name.ends_with('\''));
            let mut lowering = Lowering::new(self, body, stem.unwrap_or("op"));
            let equations = lowering.equations(known.symbol, &variables, root)?;
            let (scheme, role) = (Some(known.scheme.clone()), Role::Defined { terminates: false });
            functions.push(Function { symbol: known.symbol, scheme, role, equations });
            functions.extend(lowering.helpers);
            if is_recursive { self.update(heading.name, known) } else { self.add(heading.name, known) }?;
        }
        headings.first().map_or(Ok(()), |first| self.define(first.name, &functions))
    }
}

/// The commands before any `exit`. The question is that of the last `check-sat`, so nothing may be asserted after it.
fn asked<'c, 'a>(commands: &'c [Item<'a>]) -> Result<&'c [Item<'a>], Error> {
    let is = |keyword: &'static str| move |command: &Item<'_>| command.after(keyword).is_some();
    let commands = &commands[..commands.iter().position(is("exit")).unwrap_or(commands.len())];
    let after = &commands[commands.iter().rposition(is("check-sat")).unwrap_or(commands.len())..];
    match after.iter().find(|command| is("assert")(command)) {
        Some(late) => Err(late
            .error("this assertion comes after the last `check-sat`, so it is no part of the question")
            .with_hint("remove it, or move `(check-sat)` to the end")),
        None => Ok(commands),
    }
}

/// Leaves out each `:keyword` of TIP's annotations, with its value.
fn without_attributes<'a>(items: &[Item<'a>]) -> Vec<Item<'a>> {
    let is_value = |place: usize| {
        let follows = place > 0 && items[place - 1].is_keyword() && items[place].word().is_some();
        follows && (place + 1 < items.len() || items[place - 1].text() == ":source")
    };
    (0..items.len()).filter(|&place| !items[place].is_keyword() && !is_value(place)).map(|place| items[place]).collect()
}

/// The name and the fields. Those are lists, so a last word after a keyword is its value.
fn constructor_parts(item: Item<'_>) -> Vec<Item<'_>> {
    let mut parts = item.items().unwrap_or_else(|| vec![item]);
    if matches!(parts[..], [.., keyword, last] if keyword.is_keyword() && last.word().is_some()) {
        parts.pop();
    }
    without_attributes(&parts)
}

/// A name, perhaps with attributes, and one more item.
fn annotated_pair<'a>(item: Item<'a>, wanted: &str) -> Result<[Item<'a>; 2], Error> {
    item.tuple(wanted).or_else(|error| without_attributes(&item.list(wanted)?).try_into().map_err(|_| error))
}

/// `outer` are the type variables of a `par` around it.
fn heading<'a>(whole: Item<'a>, outer: Vec<&'a str>, name: Item<'a>, rest: &[Item<'a>]) -> Result<Heading<'a>, Error> {
    let (parameters, [variables, result]) = match *rest {
        [variables, result] => (Vec::new(), [variables, result]),
        [only] if only.after("par").is_some() => {
            let (parameters, inner) = parametric(only)?;
            (parameters, inner.tuple("the arguments and the sort of the result")?)
        }
        _ => return Err(whole.error("this function needs its arguments in brackets, and then the sort of its result")),
    };
    Ok(Heading { name, parameters: [outer, parameters].concat(), variables, result })
}

/// `(f (x) Sort)`, perhaps under `par`.
fn listed_heading(item: Item<'_>) -> Result<Heading<'_>, Error> {
    let (parameters, inner) = parametric(item)?;
    let parts = without_attributes(&inner.list("a function, like `(f ((x Int)) Int)`")?);
    let (&name, rest) = parts.split_first().ok_or_else(|| inner.expected("a function"))?;
    heading(inner, parameters, name, rest)
}

fn datatype<'a>(name: Item<'a>, body: Item<'a>) -> Result<Declared<'a>, Error> {
    let (parameters, constructors) = parametric(body)?;
    Ok((name, parameters, constructors.list("a list of constructors")?))
}

/// SMT-LIB 2.6 lists the names first. The syntax before it lists the parameters there.
fn datatypes<'a>(first: Item<'a>, second: Item<'a>) -> Result<Vec<Declared<'a>>, Error> {
    let (names, bodies) = (first.list("a list of sorts")?, second.list("a list of datatypes")?);
    if names.iter().all(|name| name.word().is_some()) {
        let older = |body: &Item<'a>| match body.items().map(|items| without_attributes(&items)).as_deref() {
            Some([name, constructors @ ..]) => Ok((*name, parameter_names(first)?, constructors.to_vec())),
            _ => Err(body.expected("a name and its constructors")),
        };
        return bodies.iter().map(older).collect();
    }
    if names.len() != bodies.len() {
        return Err(second.error("there must be one list of constructors for each sort"));
    }
    let declared = |(name, body): (&Item<'a>, Item<'a>)| {
        datatype(annotated_pair(*name, "a sort with its arity, like `(list 1)`")?[0], body)
    };
    names.iter().zip(bodies).map(declared).collect()
}
