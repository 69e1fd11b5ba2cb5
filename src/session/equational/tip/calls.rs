//! Checking the application of a declared or built-in function.

use num_bigint::BigInt;

use super::body::{Case, Form, NodeId};
use super::check::{Checker, Polarity};
use super::reader::Known;
use crate::report::{Error, count};
use crate::rewriting::induct::library::Type;
use crate::rewriting::term::{Connective, Sym};
use crate::session::Failure;
use crate::syntax::formats::tip::{Item, is_numeral};

const BUILT_IN: [&str; 10] = ["true", "false", "not", "and", "or", "xor", "ite", "distinct", "div", "mod"];
const LONGEST_NUMERAL: usize = 10_000;

impl<'a> Checker<'_, 'a> {
    /// `head` applied to `arguments`, of which a constant has none.
    pub fn application(
        &mut self,
        whole: Item<'a>,
        head: Item<'a>,
        arguments: &[Item<'a>],
        polarity: Polarity,
    ) -> Result<NodeId, Failure> {
        if let Some(&[inner, sort]) = head.after("as").as_deref() {
            let node = match arguments {
                [] => self.term(inner, polarity)?,
                _ => crate::run::deep(|| self.application(whole, inner, arguments, polarity))?,
            };
            self.annotations.push((whole, self.sort_of(node), self.sort(sort)?));
            return Ok(node);
        }
        let indexed = head.after("_").unwrap_or_else(|| vec![head]);
        let (&head, indices) = indexed.split_first().ok_or_else(|| head.expected("a function"))?;
        let name = head.word().ok_or_else(|| head.expected("a function"))?;
        let is_variable = self.is_bound(name) && head.name("a variable").is_ok();
        if is_variable && indices.is_empty() && (arguments.is_empty() || !self.reader.declares(name)) {
            let variable = self.use_variable(name).unwrap_or_default();
            return if arguments.is_empty() { Ok(variable) } else { self.apply(head, variable, arguments) };
        }
        if let ("is", &[index], &[argument]) = (name, indices, arguments) {
            match index.word().and_then(|name| self.reader.constructor(name)) {
                Some(constructor) => return self.tester(&constructor, argument),
                None if !self.reader.declares(name) => return Err(index.expected("a constructor").into()),
                None => {}
            }
        }
        if let Some(known) = self.reader.function(head)? {
            return self.declared(whole, head, &known, indices, arguments);
        }
        if !indices.is_empty() {
            let error = head.error(format!("`(_ {} ...)` is not supported", head.shown()));
            return Err(error
                .with_hint("`_` gives the sorts of a declared function, or makes the test `(_ is C)`")
                .into());
        }
        match (name.strip_prefix("is-").and_then(|name| self.reader.constructor(name)), arguments) {
            (Some(constructor), &[argument]) => self.tester(&constructor, argument),
            _ => self.built_in(whole, head, arguments, polarity),
        }
    }

    fn declared(
        &mut self,
        whole: Item<'a>,
        head: Item<'a>,
        known: &Known,
        indices: &[Item<'a>],
        arguments: &[Item<'a>],
    ) -> Result<NodeId, Failure> {
        let (scheme, unknowns) = self.unifier.instantiate(&known.scheme, known.parameters);
        if !indices.is_empty() && indices.len() != unknowns.len() {
            return Err(whole.error(format!("`{}` takes {}", head.shown(), count(unknowns.len(), "sort"))).into());
        }
        if arguments.len() != scheme.arguments.len() {
            let wanted = count(scheme.arguments.len(), "argument");
            return Err(whole.error(format!("`{}` takes {wanted}, not {}", head.shown(), arguments.len())).into());
        }
        for (&index, unknown) in indices.iter().zip(unknowns) {
            self.annotations.push((index, unknown, self.sort(index)?));
        }
        let arguments = arguments.iter().zip(&scheme.arguments).map(|(&item, sort)| self.term_of(item, sort, None));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        let form = match known.selects {
            Some((constructor, field)) => Form::Select(known.symbol, constructor, field, arguments[0]),
            None => Form::Call(known.symbol, arguments),
        };
        Ok(self.body.add(form, scheme.result))
    }

    fn tester(&mut self, constructor: &Known, argument: Item<'a>) -> Result<NodeId, Failure> {
        let (scheme, _) = self.unifier.instantiate(&constructor.scheme, constructor.parameters);
        let matched = self.term_of(argument, &scheme.result, None)?;
        let mut cases = Vec::new();
        for (constructor, sorts) in [(Some(constructor.symbol), scheme.arguments), (None, vec![scheme.result])] {
            let variables = sorts.into_iter().map(|sort| self.body.add_variable("_", sort)).collect();
            cases.push(Case { constructor, variables, body: self.boolean(constructor.is_some()) });
        }
        Ok(self.body.add(Form::Match(matched, cases), Type::boolean()))
    }

    fn apply(&mut self, head: Item<'a>, function: NodeId, arguments: &[Item<'a>]) -> Result<NodeId, Failure> {
        let mut nodes = vec![function];
        for &argument in arguments {
            nodes.push(self.term(argument, None)?);
        }
        let result = self.unifier.unknown();
        let wanted = Type::function(nodes[1..].iter().map(|&node| self.sort_of(node)).collect(), result.clone());
        self.unifier.require(head, &self.body.nodes[function].sort, &wanted)?;
        let symbol = self.reader.library.application(self.reader.signature, arguments.len())?;
        Ok(self.body.add(Form::Call(symbol, nodes), result))
    }

    fn built_in(
        &mut self,
        whole: Item<'a>,
        head: Item<'a>,
        items: &[Item<'a>],
        polarity: Polarity,
    ) -> Result<NodeId, Failure> {
        let (name, boolean, opposite) = (head.symbol(), Type::boolean(), polarity.map(|asserted| !asserted));
        match (name, items) {
            ("true" | "false", []) => Ok(self.boolean(name == "true")),
            ("not", &[inner]) => {
                let inner = self.term_of(inner, &boolean, opposite)?;
                self.connect(Connective::Not, vec![inner])
            }
            ("and" | "or", [_, ..]) | ("xor", [_, _, ..]) => {
                let connective = Connective::ALL.into_iter().find(|it| it.sign() == name).unwrap_or(Connective::Xor);
                let parts = self.all_of(items, &boolean, polarity.filter(|_| name != "xor"))?;
                self.chain(connective, parts)
            }
            ("=>", [premises @ .., conclusion]) if !premises.is_empty() => {
                let mut parts = self.all_of(premises, &boolean, opposite)?;
                parts.push(self.term_of(*conclusion, &boolean, polarity)?);
                self.chain(Connective::Implies, parts)
            }
            ("ite", &[condition, then, otherwise]) => {
                let (condition, then) = (self.term_of(condition, &boolean, None)?, self.term(then, polarity)?);
                let otherwise = self.term_of(otherwise, &self.sort_of(then), polarity)?;
                let symbol = self.reader.connective(Connective::If)?;
                Ok(self.body.add(Form::Call(symbol, vec![condition, then, otherwise]), self.sort_of(then)))
            }
            ("=" | "distinct", [_, _, ..]) => self.equality(name == "=", items),
            ("@", [function, arguments @ ..]) if !arguments.is_empty() => {
                let node = self.term(*function, None)?;
                self.apply(*function, node, arguments)
            }
            ("-" | "abs", [_]) | ("+" | "-" | "*" | "div" | "<" | "<=" | ">" | ">=", [_, _, ..]) | ("mod", [_, _]) => {
                self.arithmetic(head, items)
            }
            (_, []) if is_numeral(name) || head.negated_digits().is_some() => self.literal(head),
            _ => Err(self.misused(whole, head, items.len()).into()),
        }
    }

    /// A numeral, perhaps after `-`.
    pub fn literal(&mut self, item: Item<'a>) -> Result<NodeId, Failure> {
        let digits = item.negated_digits().unwrap_or(item.text());
        if digits.len() > LONGEST_NUMERAL {
            let error = item.error(format!("`{}` is not supported", item.shown()));
            return Err(error.with_hint(format!("a numeral may have {LONGEST_NUMERAL} digits")).into());
        }
        let value: BigInt = digits.parse().unwrap_or_default();
        let symbol = self.reader.library.numeral(self.reader.signature, &value);
        let numeral = self.call(symbol.map_err(|error| error.or_at(item.span()))?, Vec::new(), Type::integer());
        if item.negated_digits().is_none() {
            return Ok(numeral);
        }
        let negation = self.reader.library.arithmetic(self.reader.signature, "-", 1);
        Ok(self.call(negation.map_err(|error| error.or_at(item.span()))?, vec![numeral], Type::integer()))
    }

    fn misused(&self, whole: Item<'_>, head: Item<'_>, given: usize) -> Error {
        let name = head.symbol();
        if BUILT_IN.contains(&name) || ["=>", "=", "@", "+", "-", "*", "abs", "<", "<=", ">", ">="].contains(&name) {
            return whole.error(format!("`{name}` cannot take {}", count(given, "argument")));
        }
        if name.starts_with(|first: char| first.is_ascii_digit() || "\"#".contains(first))
            || ["/", "select", "store", "to_real", "to_int"].contains(&name)
        {
            let error = head.error(format!("`{}` is not supported", head.shown()));
            return error.with_hint("the built-in sorts are `Bool`, `Int` and `=>`");
        }
        let hint = "declare or define it before it is used; a function that calls itself needs `define-fun-rec`";
        head.error(format!("`{}` is not declared", head.shown())).suggesting(
            name,
            self.reader.names().chain(BUILT_IN),
            hint,
        )
    }

    fn equality(&mut self, is_equal: bool, items: &[Item<'a>]) -> Result<NodeId, Failure> {
        let sort = self.unifier.unknown();
        let (sides, mut parts) = (self.all_of(items, &sort, None)?, Vec::new());
        for (place, &left) in sides.iter().enumerate() {
            for &right in sides[place + 1..].iter().take(if is_equal { 1 } else { sides.len() }) {
                self.reader.budget.spend(50)?;
                let equal = self.connect(Connective::Equal, vec![left, right])?;
                parts.push(if is_equal { equal } else { self.connect(Connective::Not, vec![equal])? });
            }
        }
        self.chain(Connective::And, parts)
    }

    fn arithmetic(&mut self, head: Item<'a>, items: &[Item<'a>]) -> Result<NodeId, Failure> {
        self.unifier.may_specialize = true;
        let operands = self.all_of(items, &Type::integer(), None)?;
        let symbol = self.reader.library.arithmetic(self.reader.signature, head.symbol(), operands.len().min(2));
        let symbol = symbol.map_err(|error| error.or_at(head.span()))?;
        if head.symbol().starts_with(['<', '>']) {
            let parts = operands.windows(2).map(|pair| self.call(symbol, pair.to_vec(), Type::boolean())).collect();
            return self.chain(Connective::And, parts);
        }
        let (first, rest) = operands.split_at(operands.len().min(2));
        let first = self.call(symbol, first.to_vec(), Type::integer());
        Ok(rest.iter().fold(first, |left, &right| self.call(symbol, vec![left, right], Type::integer())))
    }

    fn all_of(&mut self, items: &[Item<'a>], sort: &Type, polarity: Polarity) -> Result<Vec<NodeId>, Failure> {
        items.iter().map(|&item| self.term_of(item, sort, polarity)).collect()
    }

    /// The parts, of which there is at least one, grouped to the right.
    fn chain(&mut self, connective: Connective, mut parts: Vec<NodeId>) -> Result<NodeId, Failure> {
        let last = parts.pop().unwrap_or_default();
        parts.into_iter().rev().try_fold(last, |right, left| self.connect(connective, vec![left, right]))
    }

    pub fn connect(&mut self, connective: Connective, parts: Vec<NodeId>) -> Result<NodeId, Failure> {
        let symbol = self.reader.connective(connective)?;
        Ok(self.call(symbol, parts, Type::boolean()))
    }

    fn boolean(&mut self, value: bool) -> NodeId {
        self.call(self.reader.booleans[usize::from(value)], Vec::new(), Type::boolean())
    }

    fn call(&mut self, symbol: Sym, arguments: Vec<NodeId>, sort: Type) -> NodeId {
        self.body.add(Form::Call(symbol, arguments), sort)
    }
}
