//! The symbols that need no definition: Booleans, `if`, equality, application and integers.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Library, Scheme, SortDeclaration, Type, intern};
use crate::report::Error;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Cell, Connective, Equation, Signature, Sym, TermBuf, Var, apply};

impl Library {
    /// `true` or `false`.
    pub fn boolean(&mut self, signature: &mut Signature, value: bool) -> Result<Sym, Error> {
        Ok(self.add_booleans(signature)?[usize::from(!value)])
    }

    /// Gives `true` and `false`.
    pub(super) fn add_booleans(&mut self, signature: &mut Signature) -> Result<[Sym; 2], Error> {
        let values = [intern(signature, "true", 0)?, intern(signature, "false", 0)?];
        signature.has_sorts = true;
        if self.sort(Type::BOOLEAN).is_none() {
            let sort = SortDeclaration { parameters: 0, constructors: values.into() };
            Arc::make_mut(&mut self.sorts).insert(Type::BOOLEAN.into(), sort);
            for value in values {
                self.put(value, Scheme::new(Vec::new(), Type::boolean()), Role::Constructor, Vec::new());
            }
        }
        Ok(values)
    }

    /// The function that stands for a connective. Its name clashes with none that is in common use.
    pub fn connective(&mut self, signature: &mut Signature, connective: Connective) -> Result<Sym, Error> {
        let [yes, no] = self.add_booleans(signature)?.map(|value| vec![Cell::new(value, 1)]);
        let symbol = intern(signature, connective.name(), connective.arity())?;
        if self.declaration(symbol).is_some() {
            return Ok(symbol);
        }
        let [x, y] = [0, 1].map(|variable| vec![Cell::var(variable)]);
        let case = |arguments: &[&TermBuf], value: &TermBuf| Equation::new(apply(symbol, arguments), value.clone());
        let equations = match connective {
            Connective::If => vec![case(&[&yes, &x, &y], &x), case(&[&no, &x, &y], &y)],
            Connective::Equal => vec![case(&[&x, &x], &yes)],
            Connective::Not => vec![case(&[&yes], &no), case(&[&no], &yes)],
            Connective::And => vec![case(&[&yes, &x], &x), case(&[&no, &x], &no)],
            Connective::Or => vec![case(&[&yes, &x], &yes), case(&[&no, &x], &x)],
            Connective::Implies => vec![case(&[&yes, &x], &x), case(&[&no, &x], &yes)],
            Connective::Xor => vec![case(&[&yes, &yes], &no), case(&[&yes, &no], &yes), case(&[&no, &x], &x)],
        };
        let (any, boolean) = (Type::Variable(0), Type::boolean());
        let (scheme, role) = match connective {
            Connective::If => (Scheme::new(vec![boolean, any.clone(), any.clone()], any), Role::If),
            Connective::Equal => (Scheme::new(vec![any; 2], boolean), Role::Equal),
            _ => (Scheme::new(vec![boolean.clone(); connective.arity()], boolean), Role::Defined { terminates: true }),
        };
        self.put(symbol, scheme, role, equations);
        Ok(symbol)
    }

    /// The equations by which equality compares each two constructors of a sort.
    pub fn comparisons(&mut self, signature: &mut Signature, sort: &str) -> Result<Vec<Equation>, Error> {
        let constructors = self.sort(sort).map(|sort| sort.constructors.clone()).unwrap_or_default();
        let widths: usize = constructors.iter().map(|&each| 4 + signature.arity(each)).sum();
        if widths * constructors.len() > 1 << 19 {
            return Err(Error::new(format!("{sort} has too many constructors to compare")));
        }
        let [yes, no] = self.add_booleans(signature)?.map(|value| vec![Cell::new(value, 1)]);
        let choose = self.connective(signature, Connective::If)?;
        let equal = self.connective(signature, Connective::Equal)?;
        let mut equations = Vec::new();
        for (&first, &second) in
            constructors.iter().flat_map(|first| constructors.iter().map(move |second| (first, second)))
        {
            let [width, other] = [first, second].map(|constructor| signature.arity(constructor) as Var);
            let variable = |number: Var| [Cell::var(number)];
            let sides = [apply(first, (0..width).map(variable)), apply(second, (width..width + other).map(variable))];
            let tests = (0..width).rev().map(|field| apply(equal, [variable(field), variable(width + field)]));
            let same = || tests.reduce(|rest, test| apply(choose, [&test, &rest, &no])).unwrap_or(yes.clone());
            equations.push(Equation::new(apply(equal, sides), if first == second { same() } else { no.clone() }));
        }
        Ok(equations)
    }

    /// Declares the connectives that terms have brought into the signature.
    pub fn add_connectives(&mut self, signature: &mut Signature) -> Result<(), Error> {
        self.add_booleans(signature)?;
        for connective in Connective::ALL {
            if signature.connective(connective).is_some() {
                self.connective(signature, connective)?;
            }
        }
        Ok(())
    }

    /// The symbol that applies a function to this many arguments, which follow it.
    pub fn application(&mut self, signature: &mut Signature, arguments: usize) -> Result<Sym, Error> {
        let fits = |&symbol: &Sym| self.role(symbol) == Some(&Role::Apply) && signature.arity(symbol) == arguments + 1;
        if let Some(known) = self.symbols.keys().copied().find(fits) {
            return Ok(known);
        }
        let symbol = intern(signature, &signature.unused_name("apply"), arguments + 1)?;
        self.declare_built_in(signature, symbol, Role::Apply).map(|()| symbol)
    }

    /// An integer, which may be negative.
    pub fn numeral(&mut self, signature: &mut Signature, value: &BigInt) -> Result<Sym, Error> {
        let symbol = intern(signature, &value.to_string(), 0)?;
        self.declare_built_in(signature, symbol, Role::Numeral(value.clone())).map(|()| symbol)
    }

    /// One of SMT-LIB's `+ - * div mod < <= > >=` with two arguments, or `-` or `abs` with one.
    pub fn arithmetic(&mut self, signature: &mut Signature, name: &str, arity: usize) -> Result<Sym, Error> {
        let symbol = intern(signature, name, arity)?;
        self.declare_built_in(signature, symbol, Role::Arithmetic).map(|()| symbol)
    }

    /// Makes `symbol` an application, a numeral or an arithmetic function.
    pub fn declare_built_in(&mut self, signature: &mut Signature, symbol: Sym, role: Role) -> Result<(), Error> {
        self.add_booleans(signature)?;
        let (name, arity) = (signature.name(symbol), signature.arity(symbol));
        let on_integers = |result: Type| Scheme::new(vec![Type::integer(); arity], result);
        let scheme = match (&role, name, arity) {
            _ if self.role(symbol) == Some(&role) => return Ok(()),
            _ if self.role(symbol).is_some() => return Err(self.taken(signature, symbol)),
            (Role::Apply, _, 1..) => {
                let (arguments, result): (Vec<Type>, _) =
                    ((1..arity as u32).map(Type::Variable).collect(), Type::Variable(0));
                Scheme::new([vec![Type::function(arguments.clone(), result.clone())], arguments].concat(), result)
            }
            (Role::Arithmetic, "<" | "<=" | ">" | ">=", 2) => on_integers(Type::boolean()),
            (Role::Numeral(_), _, 0)
            | (Role::Arithmetic, "+" | "-" | "*" | "div" | "mod", 2)
            | (Role::Arithmetic, "-" | "abs", 1) => on_integers(Type::integer()),
            _ => return Err(Error::new(format!("`{name}` with {arity} arguments is not built in"))),
        };
        self.put(symbol, scheme, role, Vec::new());
        Ok(())
    }
}
