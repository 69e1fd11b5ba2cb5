//! Reading the terms of one command, with their binders, and checking their sorts.

use rustc_hash::FxHashMap;

use super::body::{Body, Case, Form, NodeId};
use super::reader::{Known, Reader};
use super::sorts::{SortNames, Unifier};
use crate::report::{Error, count};
use crate::rewriting::induct::library::Type;
use crate::rewriting::term::{Connective, Sym, Var};
use crate::run::deep;
use crate::session::Failure;
use crate::syntax::formats::tip::{Item, is_numeral};

/// A `let` for a larger term than this is inlined only if its variable is used once.
const LARGEST_COPY: usize = 60;
const WILDCARD: &str = "_";

/// Whether a formula is asserted or denied where it stands. None inside a term.
pub(super) type Polarity = Option<bool>;

/// What a case of a `match` asks of the value.
enum Pattern {
    Literal(NodeId),
    /// As in a [`Case`].
    Binding(Option<Sym>, Vec<Var>),
}

pub(super) struct Checker<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub body: Body,
    pub unifier: Unifier,
    /// Sorts that were found, and what an annotation says that they are.
    pub annotations: Vec<(Item<'a>, Type, Type)>,
    /// The first quantifier that cannot be moved to the front.
    pub inner_quantifier: Option<Error>,
    parameters: Vec<&'a str>,
    /// The functions that are being defined.
    group: &'r [Sym],
    scope: FxHashMap<&'a str, Vec<Var>>,
}

impl<'r, 'a> Checker<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, parameters: Vec<&'a str>, group: &'r [Sym]) -> Self {
        let (body, annotations, inner_quantifier, scope) = Default::default();
        let mut unifier = Unifier::default();
        unifier.may_specialize = reader.has_specialized;
        Self { reader, body, unifier, annotations, inner_quantifier, parameters, group, scope }
    }

    /// Checks the annotations, and fills in every sort.
    pub fn finish(mut self, whole: Item<'_>) -> Result<Body, Error> {
        self.annotations.iter().try_for_each(|(item, found, wanted)| self.unifier.require(*item, found, wanted))?;
        self.reader.has_specialized |= !self.unifier.integers.is_empty();
        let nodes = self.body.nodes.iter_mut().map(|node| &mut node.sort);
        for sort in nodes.chain(self.body.variables.iter_mut().map(|variable| &mut variable.sort)) {
            *sort = self.unifier.resolved(sort).ok_or_else(|| whole.error("a sort in this is too large"))?;
        }
        for node in &self.body.nodes {
            if let Form::Select(selector, constructor, _, argument) = node.form
                && self.reader.siblings(constructor).len() > 1
            {
                let sort = self.sort_of(argument);
                self.reader.partial_selectors.entry(selector).or_default().insert(sort);
            }
        }
        Ok(self.body)
    }

    pub fn sort(&self, item: Item<'_>) -> Result<Type, Error> {
        SortNames {
            library: self.reader.library,
            aliases: &self.reader.aliases,
            parameters: &self.parameters,
            coming: &[],
        }
        .read(item)
    }

    pub fn sort_of(&self, node: NodeId) -> Type {
        self.body.nodes[node].sort.clone()
    }

    /// The variable of this name, if one is bound here.
    pub fn use_variable(&mut self, name: &str) -> Option<NodeId> {
        let variable = *self.scope.get(name)?.last()?;
        self.body.variables[variable as usize].uses += 1;
        Some(self.body.add(Form::Variable(variable), self.body.variable(variable).sort.clone()))
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.scope.get(name).is_some_and(|variables| !variables.is_empty())
    }

    /// Binds the parameters in a list like `((x Int) (y Bool))`.
    pub fn bind_all(&mut self, list: Item<'a>) -> Result<Vec<Var>, Error> {
        self.bind_sorted(list, false)
    }

    fn bind_sorted(&mut self, list: Item<'a>, may_repeat: bool) -> Result<Vec<Var>, Error> {
        let mut variables = Vec::new();
        for binder in list.list("variables with their sorts, like `((x Int))`")? {
            let [name, sort] = binder.tuple("a variable with its sort, like `(x Int)`")?;
            let sort = self.sort(sort)?;
            variables.push(self.bind(name, sort, if may_repeat { &[] } else { &variables })?);
        }
        Ok(variables)
    }

    /// `siblings` are the variables of the same binder so far.
    fn bind(&mut self, item: Item<'a>, sort: Type, siblings: &[Var]) -> Result<Var, Error> {
        let name = item.name("a variable")?;
        let namesakes = self.scope.entry(name).or_default();
        if name != WILDCARD && namesakes.last().is_some_and(|last| siblings.binary_search(last).is_ok()) {
            return Err(item.error(format!("`{}` is bound twice here", item.shown())).with_hint("rename one of them"));
        }
        namesakes.push(self.body.add_variable(name, sort));
        Ok(namesakes[namesakes.len() - 1])
    }

    fn unbind(&mut self, variables: &[Var]) {
        for &variable in variables.iter().rev() {
            // A wildcard was never in scope.
            let namesakes = self.scope.get_mut(self.body.variable(variable).name.as_str());
            namesakes.and_then(|namesakes| namesakes.pop_if(|last| *last == variable));
        }
    }

    pub fn term_of(&mut self, item: Item<'a>, wanted: &Type, polarity: Polarity) -> Result<NodeId, Failure> {
        let node = self.term(item, polarity)?;
        self.unifier.require(item, &self.body.nodes[node].sort, wanted)?;
        Ok(node)
    }

    pub fn term(&mut self, item: Item<'a>, polarity: Polarity) -> Result<NodeId, Failure> {
        self.reader.budget.spend(50)?;
        let Some(items) = item.items() else { return self.application(item, item, &[], polarity) };
        let (&head, rest) = items.split_first().ok_or_else(|| item.expected("a term"))?;
        let keyword = Some(head.text()).filter(|_| !self.reader.is_own_call(head, rest));
        deep(|| match (keyword.unwrap_or_default(), rest) {
            ("_" | "as", _) => self.application(item, item, &[], polarity),
            ("let", &[bindings, body]) => self.binding(bindings, body, polarity),
            ("match", &[matched, cases]) if !is_older_case(cases) => {
                self.matching(item, matched, &cases.list("a list of cases")?)
            }
            ("match", &[matched, ref cases @ ..]) => self.matching(item, matched, cases),
            ("lambda", &[parameters, body]) => self.lambda(parameters, body),
            ("forall" | "exists", &[variables, body]) => self.quantified(head, variables, body, polarity),
            ("!", &[inner, ..]) => self.term(inner, polarity),
            ("let", _) => Err(item.expected("`(let ((x t)) body)`").into()),
            ("match", _) => Err(item.expected("`(match t ((pattern body) ...))`").into()),
            (binder @ ("lambda" | "forall" | "exists"), _) => {
                Err(item.expected(&format!("`({binder} ((x Sort)) body)`")).into())
            }
            _ => self.application(item, head, rest, polarity),
        })
    }

    /// A variable that is universal in the whole formula is simply left free.
    fn quantified(
        &mut self,
        head: Item<'a>,
        list: Item<'a>,
        body: Item<'a>,
        polarity: Polarity,
    ) -> Result<NodeId, Failure> {
        if polarity != Some(head.text() == "forall") && self.inner_quantifier.is_none() {
            let place = match polarity {
                Some(true) => "a conclusion",
                Some(false) => "a premise",
                None => "a term or an equivalence",
            };
            self.inner_quantifier = Some(head.error(format!("`{}` in {place} is not supported", head.text())));
        }
        // The list stands for nested quantifiers, so a name may come again.
        let variables = self.bind_sorted(list, true)?;
        let body = self.term_of(body, &Type::boolean(), polarity)?;
        self.unbind(&variables);
        Ok(body)
    }

    fn lambda(&mut self, list: Item<'a>, body: Item<'a>) -> Result<NodeId, Failure> {
        let parameters = self.bind_all(list)?;
        if parameters.is_empty() {
            return Err(list.expected("at least one parameter").into());
        }
        let body = self.term(body, None)?;
        self.unbind(&parameters);
        let sorts = parameters.iter().map(|&parameter| self.body.variable(parameter).sort.clone()).collect();
        let sort = self.unifier.resolved(&Type::function(sorts, self.sort_of(body)));
        Ok(self.body.add(Form::Lambda(parameters, body), sort.ok_or_else(|| list.error("this sort is too large"))?))
    }

    fn binding(&mut self, list: Item<'a>, body: Item<'a>, polarity: Polarity) -> Result<NodeId, Failure> {
        let (mut values, mut variables) = (Vec::new(), Vec::new());
        for binding in list.list("bindings, like `((x t))`")? {
            let [name, value] = binding.tuple("a binding, like `(x t)`")?;
            values.push((name, self.term(value, None)?));
        }
        for &(name, value) in &values {
            let variable = self.bind(name, self.sort_of(value), &variables)?;
            self.body.variables[variable as usize].value = Some(value);
            variables.push(variable);
        }
        let mut body = self.term(body, polarity)?;
        self.unbind(&variables);
        for (&variable, &(_, value)) in variables.iter().zip(&values).rev() {
            if self.is_costly_to_copy(variable, value, body)? {
                self.body.variables[variable as usize].value = None;
                let case = Case { constructor: None, variables: vec![variable], body };
                body = self.body.add(Form::Match(value, vec![case]), self.sort_of(body));
            }
        }
        Ok(body)
    }

    /// Whether inlining would make the term, or the time to evaluate it, grow exponentially.
    fn is_costly_to_copy(&mut self, variable: Var, value: NodeId, within: NodeId) -> Result<bool, Failure> {
        let conditional = self.reader.connective(Connective::If)?;
        let (body, budget) = (&self.body, self.reader.budget);
        if body.variable(variable).uses < 2 || body.nodes[value].size > LARGEST_COPY {
            return Ok(body.variable(variable).uses >= 2);
        }
        let recurs = |form: &&Form| matches!(form, Form::Call(symbol, _) if self.group.contains(symbol));
        let is_work = body.variable(variable).is_matched && body.nodes[body.inlined(value)].size > 1
            || body.within(vec![value], budget)?.iter().any(recurs);
        Ok(is_work && !self.group.is_empty() && body.needs(within, variable, conditional, budget)? > 1)
    }

    fn matching(&mut self, whole: Item<'a>, matched: Item<'a>, items: &[Item<'a>]) -> Result<NodeId, Failure> {
        let (matched, result) = (self.term(matched, None)?, self.unifier.unknown());
        if let Form::Variable(variable) = self.body.nodes[matched].form {
            self.body.variables[variable as usize].is_matched = true;
        }
        let (mut cases, mut literals) = (Vec::new(), Vec::new());
        // The older syntax puts its default first.
        let is_older = items.first().is_some_and(|&first| is_older_case(first));
        for &item in items {
            let (pattern, body) = match (item.after("case").as_deref(), item.items().as_deref()) {
                (Some(&[pattern, body]), _) | (_, Some(&[pattern, body])) => (pattern, body),
                _ => return Err(item.expected("a case, like `((cons x xs) body)`").into()),
            };
            let pattern = self.pattern(pattern, self.sort_of(matched), is_older)?;
            let body = self.term_of(body, &result, None)?;
            match pattern {
                Pattern::Literal(literal) => literals.extend((is_older || cases.is_empty()).then_some((literal, body))),
                Pattern::Binding(constructor, variables) => {
                    self.unbind(&variables);
                    cases.push(Case { constructor, variables, body });
                }
            }
        }
        if is_older {
            cases.sort_by_key(|case| case.constructor.is_none());
        }
        if !literals.is_empty() {
            let error = || whole.error("this `match` has no case for the other integers").with_hint("add `(_ body)`");
            return self.comparisons(matched, &literals, cases.into_iter().next().ok_or_else(error)?);
        }
        let first = cases.first().ok_or_else(|| whole.error("this `match` has no cases"))?;
        if cases.iter().all(|case| case.constructor.is_some()) {
            let siblings = first.constructor.map_or(&[][..], |constructor| self.reader.siblings(constructor));
            if let Some(&missing) =
                siblings.iter().find(|&&made| cases.iter().all(|case| case.constructor != Some(made)))
            {
                let name = self.reader.signature.show_symbol(missing);
                let error = whole.error(format!("this `match` has no case for {name}"));
                return Err(error.with_hint("add one, or a last case `(_ body)`").into());
            }
        }
        Ok(self.body.add(Form::Match(matched, cases), result))
    }

    /// A `match` on an integer, which is evaluated once. Each of the `literals` comes with its body.
    fn comparisons(&mut self, matched: NodeId, literals: &[(NodeId, NodeId)], other: Case) -> Result<NodeId, Failure> {
        let (sort, conditional) = (self.sort_of(other.body), self.reader.connective(Connective::If)?);
        let mut body = other.body;
        for &(literal, then) in literals.iter().rev() {
            let value = self.body.add(Form::Variable(other.variables[0]), Type::integer());
            let test = self.connect(Connective::Equal, vec![value, literal])?;
            body = self.body.add(Form::Call(conditional, vec![test, then, body]), sort.clone());
        }
        Ok(self.body.add(Form::Match(matched, vec![Case { body, ..other }]), sort))
    }

    fn pattern(&mut self, pattern: Item<'a>, sort: Type, is_older: bool) -> Result<Pattern, Failure> {
        let resolved = self.unifier.resolved(&sort);
        let matched = resolved.as_ref().and_then(Type::name);
        // An annotation may fix the sort only later.
        let is_negative = pattern.negated_digits().is_some() && !self.reader.declares(pattern.text());
        if is_numeral(pattern.text()) || is_negative && matched.is_none_or(|name| name == Type::INTEGER) {
            self.unifier.require(pattern, &Type::integer(), &sort)?;
            return Ok(Pattern::Literal(self.literal(pattern)?));
        }
        let parts = pattern.items().unwrap_or_else(|| vec![pattern]);
        let (&head, names) = parts.split_first().ok_or_else(|| pattern.expected("a pattern"))?;
        // A word alone is a variable even if another datatype has a constructor of that name. Nothing shadows `true`.
        let fits = |made: &Type| matched.is_none() || matched == made.name() || *made == Type::boolean();
        let is_meant = |known: &Known| match pattern.word() {
            Some(_) => pattern.text() != WILDCARD && fits(&known.scheme.result),
            None => true,
        };
        let Some(constructor) = self.reader.constructor(head.name("a constructor or a variable")?).filter(is_meant)
        else {
            pattern.word().ok_or_else(|| head.expected("a constructor"))?;
            let variable = match is_older && head.text() == "default" {
                true => self.body.add_variable(WILDCARD, sort),
                false => self.bind_in_pattern(head, sort, &[])?,
            };
            return Ok(Pattern::Binding(None, vec![variable]));
        };
        let (scheme, _) = self.unifier.instantiate(&constructor.scheme, constructor.parameters);
        self.unifier.require(pattern, &scheme.result, &sort)?;
        if names.len() != scheme.arguments.len() {
            let wanted = count(scheme.arguments.len(), "argument");
            return Err(pattern.error(format!("`{}` takes {wanted}", head.shown())).into());
        }
        let mut variables = Vec::new();
        for (&name, sort) in names.iter().zip(scheme.arguments) {
            variables.push(self.bind_in_pattern(name, sort, &variables)?);
        }
        Ok(Pattern::Binding(Some(constructor.symbol), variables))
    }

    fn bind_in_pattern(&mut self, item: Item<'a>, sort: Type, siblings: &[Var]) -> Result<Var, Error> {
        if item.text() == WILDCARD {
            Ok(self.body.add_variable(WILDCARD, sort))
        } else {
            self.bind(item, sort, siblings)
        }
    }
}

/// Whether it is `(case pattern body)`. In `(case body)`, the word is a pattern.
fn is_older_case(item: Item<'_>) -> bool {
    item.after("case").is_some_and(|rest| rest.len() == 2)
}
