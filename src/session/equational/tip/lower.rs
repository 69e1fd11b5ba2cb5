//! From checked terms to equations with constructor patterns.
//!
//! A `match` on a variable of the left side, wherever it stands, splits the equation into one for each constructor.
//! Any other `match`, and each `lambda`, becomes a function of its own over its free variables, as in Johnsson,
//! "Lambda lifting" (1985).

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::body::{Body, Case, Form, NodeId};
use super::reader::Reader;
use super::sorts::renumbered;
use crate::rewriting::induct::library::{Function, Scheme, Type};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{
    Cell, Connective, Equation, MAX_SIZE, Sym, Term, TermBuf, TermExt, Var, apply, close, open,
};
use crate::run::{Stop, deep};
use crate::session::Failure;

/// Once a function has this many equations, or has been split this often, its variables are split no further.
const MOST_EQUATIONS: usize = 200;
const MOST_SPLITS: usize = 24;

/// The arguments of a left side, and the right side.
pub(super) type Row = (Vec<TermBuf>, TermBuf);

/// Why a term was not written.
enum Halt {
    Split(Var),
    Failed(Failure),
}

impl<T: Into<Failure>> From<T> for Halt {
    fn from(failure: T) -> Self {
        Self::Failed(failure.into())
    }
}

pub(super) struct Lowering<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub body: Body,
    /// The functions that were made on the way.
    pub helpers: Vec<Function>,
    /// What the helpers are named after.
    stem: String,
    /// What a split or a case has put for a variable.
    values: FxHashMap<Var, TermBuf>,
    /// The helper of a node, and the variables that it takes.
    lifted: FxHashMap<NodeId, (Sym, Vec<Var>)>,
    may_split: bool,
}

impl<'r, 'a> Lowering<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, body: Body, stem: &str) -> Self {
        let (helpers, values, lifted) = Default::default();
        Self { reader, body, helpers, stem: stem.to_owned(), values, lifted, may_split: false }
    }

    pub fn term(&mut self, node: NodeId) -> Result<TermBuf, Failure> {
        let mut term = TermBuf::new();
        self.may_split = false;
        match self.write(node, &mut term) {
            Err(Halt::Failed(failure)) => Err(failure),
            _ => Ok(term),
        }
    }

    /// The equations of the function that takes `parameters` to `node`.
    pub fn equations(&mut self, symbol: Sym, parameters: &[Var], node: NodeId) -> Result<Vec<Equation>, Failure> {
        let mut rows = Vec::new();
        self.add_rows(parameters, node, 0, &mut rows)?;
        Ok(rows.into_iter().map(|(patterns, right)| Equation::new(apply(symbol, patterns), right)).collect())
    }

    fn add_rows(
        &mut self,
        parameters: &[Var],
        node: NodeId,
        splits: usize,
        rows: &mut Vec<Row>,
    ) -> Result<(), Failure> {
        let mut right = TermBuf::new();
        self.may_split = rows.len() < MOST_EQUATIONS && splits < MOST_SPLITS;
        let variable = match self.write(node, &mut right) {
            Err(Halt::Failed(failure)) => return Err(failure),
            Err(Halt::Split(variable)) => variable,
            Ok(()) => {
                rows.push(self.row(parameters, right)?);
                return Ok(());
            }
        };
        let sort = self.body.variable(variable).sort.clone();
        let library = self.reader.library.clone();
        for &constructor in sort.name().and_then(|name| library.sort(name)).iter().flat_map(|sort| &sort.constructors) {
            let fields = library.declaration(constructor).into_iter().flat_map(|declared| &declared.scheme.arguments);
            let fields = fields.map(|field| [Cell::var(self.body.add_variable("_", field.instance(sort.arguments())))]);
            let pattern = apply(constructor, fields);
            self.values.insert(variable, pattern);
            deep(|| self.add_rows(parameters, node, splits + 1, rows))?;
        }
        self.values.remove(&variable);
        Ok(())
    }

    /// With its variables numbered in order of appearance.
    fn row(&self, parameters: &[Var], right: TermBuf) -> Result<Row, Stop> {
        let mut seen = IndexSet::new();
        let mut renumber = |mut term: TermBuf| {
            for cell in &mut term {
                *cell = cell.as_var().map_or(*cell, |variable| Cell::var(seen.insert_full(variable).0 as Var));
            }
            term
        };
        let mut patterns = Vec::new();
        for &parameter in parameters {
            let mut pattern = TermBuf::new();
            self.write_value(&[Cell::var(parameter)], &mut pattern)?;
            patterns.push(renumber(pattern));
        }
        Ok((patterns, renumber(right)))
    }

    fn write_value(&self, term: &Term, out: &mut TermBuf) -> Result<(), Stop> {
        self.reader.budget.spend(2)?;
        match (term.root(), term.as_var().and_then(|variable| self.values.get(&variable))) {
            _ if out.len() >= MAX_SIZE => return Err(Stop::Size),
            (Some(symbol), _) => {
                let start = open(out, symbol);
                deep(|| term.args().try_for_each(|argument| self.write_value(argument, out)))?;
                close(out, start);
            }
            (_, Some(value)) => self.write_value(value, out)?,
            _ => out.push(term[0]),
        }
        Ok(())
    }

    fn write(&mut self, node: NodeId, out: &mut TermBuf) -> Result<(), Halt> {
        self.reader.budget.spend(10)?;
        let node = self.body.inlined(node);
        deep(|| match self.body.nodes[node].form.clone() {
            Form::Variable(variable) => Ok(self.write_value(&[Cell::var(variable)], out)?),
            Form::Call(symbol, arguments) => self.write_call(symbol, &arguments, out),
            Form::Select(selector, constructor, field, argument) => {
                let start = open(out, selector);
                self.write_matched(argument, out)?;
                close(out, start);
                let matched = &out[start + 1..];
                let value = matched.args().nth(field).filter(|_| matched.root() == Some(constructor));
                value.map(<[Cell]>::to_vec).into_iter().for_each(|value| drop(out.splice(start.., value)));
                Ok(())
            }
            Form::Match(matched, cases) => self.write_match(node, matched, &cases, out),
            Form::Lambda(..) => self.write_lifted(node, &[], out),
        })
    }

    fn write_matched(&mut self, node: NodeId, out: &mut TermBuf) -> Result<(), Halt> {
        let start = out.len();
        self.write(node, out)?;
        out[start].as_var().filter(|_| self.may_split).map_or(Ok(()), |variable| Err(Halt::Split(variable)))
    }

    /// Leaves out what a split has decided.
    fn write_call(&mut self, symbol: Sym, arguments: &[NodeId], out: &mut TermBuf) -> Result<(), Halt> {
        let (start, booleans) = (open(out, symbol), self.reader.booleans);
        let connective = self.reader.signature.as_connective(symbol);
        let constant = |value: bool| vec![Cell::new(booleans[usize::from(value)], 1)];
        for (place, &argument) in arguments.iter().enumerate() {
            self.write(argument, out)?;
            let first = out[start + 1].as_sym().filter(|first| place == 0 && booleans.contains(first));
            let chosen = match (connective, first.map(|first| first == booleans[1])) {
                (Some(Connective::If), Some(holds)) => Ok(arguments[if holds { 1 } else { 2 }]),
                (Some(Connective::And | Connective::Implies), Some(true)) | (Some(Connective::Or), Some(false)) => {
                    Ok(arguments[1])
                }
                (Some(Connective::And | Connective::Or), Some(holds)) => Err(holds),
                (Some(Connective::Implies | Connective::Not), Some(holds)) => Err(!holds),
                _ => continue,
            };
            out.truncate(start);
            match chosen {
                Ok(node) => self.write(node, out)?,
                Err(value) => out.extend(constant(value)),
            }
            return Ok(());
        }
        close(out, start);
        let is_made = |term: &Term| term.root().is_some_and(|root| self.reader.library.is_constructor(root));
        let simpler = match (connective, &out[start..].args().take(3).collect::<Vec<_>>()[..]) {
            (Some(Connective::If), &[_, then, otherwise]) if then == otherwise => then.to_vec(),
            (Some(Connective::Equal), &[left, right])
                if is_made(left) && is_made(right) && left.len().min(right.len()) == 1 =>
            {
                constant(left == right)
            }
            _ => return Ok(()),
        };
        out.splice(start.., simpler);
        Ok(())
    }

    fn write_match(&mut self, node: NodeId, matched: NodeId, cases: &[Case], out: &mut TermBuf) -> Result<(), Halt> {
        let mut value = TermBuf::new();
        let is_binding = cases[0].constructor.is_none();
        if is_binding { self.write(matched, &mut value) } else { self.write_matched(matched, &mut value) }?;
        let made = value.root().filter(|&root| self.reader.library.is_constructor(root));
        let is_named = matches!(self.body.nodes[self.body.inlined(matched)].form, Form::Variable(_));
        let is_decided = if is_binding { is_named || value.len() == 1 } else { made.is_some() };
        let fitting = cases.iter().find(|case| case.constructor.is_none() || case.constructor == made);
        let Some(case) = fitting.filter(|_| is_decided) else { return self.write_lifted(node, &value, out) };
        let parts = if case.constructor.is_some() { value.args().collect() } else { vec![&value[..]] };
        self.values.extend(case.variables.iter().zip(parts).map(|(&variable, part)| (variable, part.to_vec())));
        self.write(case.body, out)
    }

    /// A call of the node's helper. `first` is what a `match` is on.
    fn write_lifted(&mut self, node: NodeId, first: &[Cell], out: &mut TermBuf) -> Result<(), Halt> {
        if !self.lifted.contains_key(&node) {
            let outer = (std::mem::take(&mut self.values), self.may_split);
            let lifted = self.lift(node)?;
            (self.values, self.may_split) = outer;
            self.lifted.insert(node, lifted);
        }
        let (symbol, captured) = &self.lifted[&node];
        let start = open(out, *symbol);
        out.extend_from_slice(first);
        captured.iter().try_for_each(|&variable| self.write_value(&[Cell::var(variable)], out))?;
        close(out, start);
        Ok(())
    }

    fn lift(&mut self, node: NodeId) -> Result<(Sym, Vec<Var>), Failure> {
        let (result, budget) = (self.body.nodes[node].sort.clone(), self.reader.budget);
        let Form::Match(matched, cases) = self.body.nodes[node].form.clone() else { return self.closure(node, result) };
        let bound = cases.iter().flat_map(|case| case.variables.clone()).collect();
        let captured = self.body.free(cases.iter().map(|case| case.body).collect(), bound, budget)?;
        let sort = self.body.nodes[matched].sort.clone();
        let parameter = self.body.add_variable("_", sort.clone());
        let matched = self.body.add(Form::Variable(parameter), sort);
        let inner = self.body.add(Form::Match(matched, cases), result.clone());
        let (parameters, mut rows) = ([&[parameter], &captured[..]].concat(), Vec::new());
        self.add_rows(&parameters, inner, 0, &mut rows)?;
        let (role, kind) = match rows.iter().all(|row| row.0[0].root().is_some()) {
            true => (Role::Match, "case"),
            false => (Role::Defined { terminates: false }, "let"),
        };
        let scheme = self.scheme(&parameters, &result);
        Ok((self.helper(kind, role, scheme, rows, |symbol, patterns| apply(symbol, patterns))?, captured))
    }

    fn closure(&mut self, node: NodeId, sort: Type) -> Result<(Sym, Vec<Var>), Failure> {
        let (parameters, inner) = match &self.body.nodes[node].form {
            Form::Lambda(parameters, inner) => (parameters.clone(), *inner),
            _ => (Vec::new(), node),
        };
        let captured = self.body.free(vec![node], Vec::new(), self.reader.budget)?;
        let right = self.term(inner)?;
        let rows = vec![self.row(&[&captured[..], &parameters].concat(), right)?];
        let application = self.reader.library.application(self.reader.signature, parameters.len())?;
        let left = |symbol, patterns: &[TermBuf]| {
            let (own, given) = patterns.split_at(captured.len());
            apply(application, [&apply(symbol, own)].into_iter().chain(given))
        };
        let scheme = self.scheme(&captured, &sort);
        Ok((self.helper("fun", Role::Closure, scheme, rows, left)?, captured))
    }

    fn scheme(&self, parameters: &[Var], result: &Type) -> Scheme {
        let sorts = parameters.iter().map(|&parameter| self.body.variable(parameter).sort.clone()).collect();
        let mut seen = IndexSet::new();
        Scheme::new(sorts, result.clone()).map(|sort| renumbered(sort, &mut seen))
    }

    /// Helpers that say the same are one, so that two copies of a `lambda` are equal terms.
    fn helper(
        &mut self,
        kind: &'static str,
        role: Role,
        scheme: Scheme,
        rows: Vec<Row>,
        left: impl Fn(Sym, &[TermBuf]) -> TermBuf,
    ) -> Result<Sym, Failure> {
        let key = (kind, scheme, rows);
        if let Some(&known) = self.reader.helpers.get(&key) {
            return Ok(known);
        }
        let symbol = self.reader.fresh(&format!("{}_{kind}", self.stem), key.1.arguments.len())?;
        let equations = key.2.iter().map(|(patterns, right)| Equation::new(left(symbol, patterns), right.clone()));
        self.helpers.push(Function { symbol, scheme: Some(key.1.clone()), role, equations: equations.collect() });
        self.reader.helpers.insert(key, symbol);
        Ok(symbol)
    }
}
