//! `datatype` and `symbol`.

use std::sync::Arc;

use indexmap::IndexSet;

use super::show::{datatype_line, sort_row};
use crate::report::{Block, Error, Outcome, closest, count, listing, text};
use crate::rewriting::induct::library::{Datatype, Library, Scheme, Type};
use crate::rewriting::term::{Signature, Sym};
use crate::session::terms::Reader;
use crate::session::{Answer, Context};
use crate::syntax::{DatatypeSpec, Form, Node, NodeId, Tree, Word};

pub(in super::super) fn datatypes(specs: &[DatatypeSpec], context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    if let [only] = specs
        && is_boolean(only)
    {
        theory.library.add_connectives(&mut theory.signature)?;
        return Ok(Outcome::ok().show([Block::row("", "bool = true | false", "is built in already")]));
    }
    let root = |tree: &Tree| tree[tree.root()].clone();
    let mut known = theory.library.clone();
    for head in specs.iter().map(|spec| root(&spec.head)) {
        known.declare_sort(&head.name, head.operands.len()).map_err(|error| error.or_at(head.head))?;
    }
    let (mut group, mut seen) = (Vec::new(), IndexSet::new());
    for DatatypeSpec { head, constructors } in specs {
        let mut sorts = Sorts { library: &mut known, variables: parameters(head)?, new: None };
        let mut datatype =
            Datatype { name: (*root(head).name).into(), parameters: sorts.variables.len(), constructors: Vec::new() };
        for tree in constructors {
            let node = root(tree);
            let fields = node.operands.iter().map(|&field| sorts.read(tree, field)).collect::<Result<Vec<_>, _>>()?;
            let symbol = new_symbol(
                &Word { text: node.name.to_string(), span: node.head },
                fields.len(),
                &mut theory.signature,
            )?;
            if theory.library.declaration(symbol).is_some()
                || matches!(&*node.name, "true" | "false")
                || !seen.insert(symbol)
            {
                let error = Error::at(node.head, format!("`{}` has a sort already", node.name));
                return Err(error.with_hint("a constructor belongs to one datatype; choose another name").into());
            }
            datatype.constructors.push((symbol, fields));
        }
        group.push(datatype);
    }
    theory
        .library
        .declare_datatypes(&mut theory.signature, &group)
        .map_err(|error| error.or_at(root(&specs[0].head).head))?;
    theory.free_built_in_names();
    let lines: Vec<String> = group.iter().map(|datatype| datatype_line(&datatype.name, theory)).collect();
    let outcome =
        Outcome::ok().show(lines.iter().map(|line| Block::row("", line.clone(), ""))).with("datatypes", lines);
    Ok(theory.withdraw_theorems_on(&Vec::from_iter(seen), outcome))
}

fn is_boolean(spec: &DatatypeSpec) -> bool {
    let trees = [&spec.head].into_iter().chain(&spec.constructors);
    let names: Vec<&str> = trees.flat_map(Tree::nodes).map(|node| &*node.name).collect();
    matches!(names[..], ["bool", "true", "false"] | ["bool", "false", "true"]) && spec.constructors.len() == 2
}

fn parameters(head: &Tree) -> Result<IndexSet<Box<str>>, Error> {
    let mut names = IndexSet::new();
    for parameter in head[head.root()].operands.iter().map(|&operand| &head[operand]) {
        if parameter.form != Form::Name || !names.insert(parameter.name.clone()) {
            let error = Error::at(parameter.span, "each parameter is a name of its own");
            return Err(error.with_hint("write it like `datatype pair(a, b) = pair(a, b)`"));
        }
    }
    Ok(names)
}

/// A constant such as `z` stops being a variable.
fn new_symbol(name: &Word, arity: usize, signature: &mut Signature) -> Result<Sym, Error> {
    let is_numeral = name.text.bytes().all(|byte| byte.is_ascii_digit());
    if is_numeral && signature.numerals.is_some() {
        let error = Error::at(name.span, format!("`{}` is a numeral already", name.text));
        return Err(error.with_hint("choose another name"));
    }
    if arity == 0 && signature.lexicon.is_variable(&name.text) {
        Arc::make_mut(&mut signature.lexicon).variables.insert(name.text.clone(), false);
    }
    Reader::new(signature).symbol(&name.text, arity, name.span)
}

pub(in super::super) fn symbols(names: &[Word], tree: &Tree, context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    let mut sorts = Sorts { library: &mut theory.library, variables: IndexSet::new(), new: Some(Vec::new()) };
    let parts = tree[tree.root()].operands.iter().map(|&part| sorts.read(tree, part));
    let mut arguments = parts.collect::<Result<Vec<_>, _>>()?;
    let (result, new) = (arguments.pop().unwrap_or_else(Type::boolean), sorts.new.unwrap_or_default());
    let (scheme, mut outcome, mut declared) = (Scheme::new(arguments, result), Outcome::ok(), Vec::new());
    for name in names {
        let symbol = new_symbol(name, scheme.arguments.len(), &mut theory.signature)?;
        declared.extend(theory.library.declaration(symbol).is_none().then_some(symbol));
        theory
            .library
            .declare(&mut theory.signature, symbol, scheme.clone())
            .map_err(|error| error.or_at(name.span))?;
        outcome = outcome.show([sort_row(symbol, theory)]);
    }
    theory.free_built_in_names();
    if !new.is_empty() {
        let verb = if new.len() == 1 { " is a new sort" } else { " are new sorts" };
        outcome = outcome.say(text!["Note: ", listing(new), verb, ", of which nothing is known."]);
    }
    Ok(theory.withdraw_theorems_on(&declared, outcome.with("sort", scheme.to_string())))
}

/// Reads sorts that share their type variables.
struct Sorts<'a> {
    library: &'a mut Library,
    variables: IndexSet<Box<str>>,
    /// The uninterpreted sorts that it has declared. None if it may add no sort and no variable.
    new: Option<Vec<String>>,
}

impl Sorts<'_> {
    fn read(&mut self, tree: &Tree, id: NodeId) -> Result<Type, Error> {
        let node = &tree[id];
        if let Some(place) = self.variables.get_index_of(&node.name).filter(|_| node.operands.is_empty()) {
            return Ok(Type::Variable(place as u32));
        }
        match self.library.parameters(&node.name) {
            _ if node.form == Form::Connective => {}
            Some(wanted) if wanted == node.operands.len() => {}
            Some(wanted) => {
                let example = Type::named(&node.name, (0..wanted as u32).map(Type::Variable).collect());
                let message = format!("the sort `{}` takes {}", node.name, count(wanted, "argument"));
                return Err(Error::at(node.span, message).with_hint(format!("write it like `{example}`")));
            }
            None => return self.unknown(node),
        }
        let parts = node.operands.iter().map(|&part| self.read(tree, part));
        Ok(Type::named(&node.name, parts.collect::<Result<_, _>>()?))
    }

    fn unknown(&mut self, node: &Node) -> Result<Type, Error> {
        let name = &*node.name;
        let known: Vec<&str> = self.library.sorts().map(|sort| &**sort.0).chain([Type::BOOLEAN]).collect();
        let is_letter = name.trim_end_matches(|last: char| last.is_ascii_digit()).chars().count() == 1;
        let is_slip = closest(name, known.iter().copied()).is_some_and(|near| strsim::osa_distance(near, name) == 1);
        let is_numbered = name.ends_with(|last: char| last.is_ascii_digit());
        match &mut self.new {
            Some(_) if is_letter && node.form == Form::Name => {
                Ok(Type::Variable(self.variables.insert_full(name.into()).0 as u32))
            }
            Some(new) if node.operands.is_empty() && (!is_slip || is_numbered || node.form != Form::Name) => {
                new.push(name.to_owned());
                self.library.declare_sort(name, 0).map(|()| Type::named(name, Vec::new()))
            }
            _ => {
                let hint = match is_letter {
                    true => format!("make it a parameter, as in `datatype list({name}) = ...`"),
                    false => "declare it first; datatypes that need each other are joined by `and`".to_owned(),
                };
                Err(Error::at(node.head, format!("there is no sort `{name}`")).suggesting(name, known, hint))
            }
        }
    }
}
