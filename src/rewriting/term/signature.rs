//! The symbols in use, and how terms over them are shown.

use std::fmt::Write;
use std::sync::Arc;

use rpds::{HashTrieMapSync, VectorSync};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Connective, Equation, Sym, Term, TermBuf, TermExt, Var, canonical};
use crate::report::{Expr, Lexicon, Node, Notation};

/// The largest number that may stand for that many successors.
pub(crate) const LARGEST_NUMERAL: usize = 1_000_000;

/// What is built in for a commutative binary symbol. Only an associative one has the last two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Laws {
    pub associative: bool,
    /// The constant `e` with `f(x, e) = x`.
    pub identity: Option<Sym>,
    pub idempotent: bool,
}

#[derive(Clone)]
struct Symbol {
    name: Arc<str>,
    arity: usize,
    laws: Option<Laws>,
}

/// A table of symbols. Cloning it is cheap.
#[derive(Clone, Default)]
pub(crate) struct Signature {
    symbols: VectorSync<Symbol>,
    by_name: HashTrieMapSync<Arc<str>, Vec<Sym>>,
    with_laws: usize,
    pub lexicon: Arc<Lexicon>,
    /// Whether anything has been given a sort. A formula may then stand as a Boolean term.
    pub has_sorts: bool,
    /// The zero and the successor that numerals are short for.
    pub numerals: Option<(Sym, Sym)>,
}

impl Signature {
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn symbols(&self) -> impl Iterator<Item = Sym> + use<> {
        (0..self.len()).map(Sym::new)
    }

    /// The symbols that occur in `equations`, in the order of the table.
    pub fn used_in<'e>(&self, equations: impl IntoIterator<Item = &'e Equation>) -> Vec<Sym> {
        let used: FxHashSet<Sym> = equations.into_iter().flat_map(Equation::symbols).collect();
        self.symbols().filter(|symbol| used.contains(symbol)).collect()
    }

    pub fn name(&self, symbol: Sym) -> &str {
        &self.symbols[symbol.index()].name
    }

    pub fn arity(&self, symbol: Sym) -> usize {
        self.symbols[symbol.index()].arity
    }

    /// None for a free symbol.
    pub fn laws(&self, symbol: Sym) -> Option<Laws> {
        self.symbols[symbol.index()].laws
    }

    /// Whether any symbol is commutative or AC.
    pub fn has_laws(&self) -> bool {
        self.with_laws > 0
    }

    /// Terms that were made before must be made [`canonical`](Self::canonical) again.
    pub fn set_laws(&mut self, symbol: Sym, laws: Option<Laws>) {
        self.with_laws = self.with_laws + usize::from(laws.is_some()) - usize::from(self.laws(symbol).is_some());
        self.symbols[symbol.index()].laws = laws;
    }

    /// The cell that starts an application of `symbol`, with its laws.
    pub fn cell(&self, symbol: Sym) -> Cell {
        self.laws(symbol).into_iter().fold(Cell::new(symbol, 1), Cell::obeying)
    }

    /// `term` flattened and sorted as the laws of its symbols allow. Identities and repetitions stay.
    pub fn canonical(&self, term: &Term) -> TermBuf {
        if !self.has_laws() {
            return term.to_vec();
        }
        let marked = |&cell: &Cell| cell.as_sym().map_or(cell, |symbol| self.cell(symbol).resized(cell.size()));
        canonical(&term.iter().map(marked).collect::<TermBuf>())
    }

    /// The symbols of this name. Only `-` may be two: negation and subtraction.
    pub fn named(&self, name: &str) -> &[Sym] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The symbol of a connective, if a term has used it.
    pub fn connective(&self, connective: Connective) -> Option<Sym> {
        self.named(connective.name()).first().copied().filter(|&symbol| self.arity(symbol) == connective.arity())
    }

    pub fn as_connective(&self, symbol: Sym) -> Option<Connective> {
        Connective::ALL.into_iter().find(|each| each.name() == self.name(symbol) && each.arity() == self.arity(symbol))
    }

    pub fn has_connectives(&self, equation: &Equation) -> bool {
        (self.has_sorts || self.connective(Connective::If).is_some())
            && equation.symbols().any(|symbol| self.as_connective(symbol).is_some())
    }

    /// Finds or adds a symbol. The error is the symbol that has this name with another arity.
    pub fn intern(&mut self, name: &str, arity: usize) -> Result<Sym, Sym> {
        let namesakes = self.named(name);
        if let Some(&known) = namesakes.iter().find(|&&symbol| self.arity(symbol) == arity) {
            return Ok(known);
        }
        if let Some(&other) = namesakes.iter().find(|&&symbol| name != "-" || self.arity(symbol) * arity != 2) {
            return Err(other);
        }
        let (symbol, name) = (Sym::new(self.len()), Arc::<str>::from(name));
        self.by_name.insert_mut(name.clone(), [namesakes, &[symbol]].concat());
        self.symbols.push_back_mut(Symbol { name, arity, laws: None });
        Ok(symbol)
    }

    /// Adds a symbol that is shown as `name`, and that no name leads to.
    pub fn add_namesake(&mut self, name: &str, arity: usize) -> Sym {
        self.symbols.push_back_mut(Symbol { name: name.into(), arity, laws: None });
        Sym::new(self.len() - 1)
    }

    /// Gives an unused name to a symbol that has its present name to itself.
    pub fn rename(&mut self, symbol: Sym, name: &str) {
        let old = std::mem::replace(&mut self.symbols[symbol.index()].name, name.into());
        self.by_name.remove_mut(&old);
        self.by_name.insert_mut(name.into(), vec![symbol]);
    }

    /// `stem`, or `stem` with the first number that makes it a new symbol's name.
    pub fn unused_name(&self, stem: &str) -> String {
        let candidates = std::iter::once(stem.to_owned()).chain((1..).map(|number| format!("{stem}{number}")));
        let unused = |name: &String| self.named(name).is_empty() && !self.lexicon.needs_quotes(name, 0);
        candidates.into_iter().find(unused).unwrap_or_default()
    }

    /// A symbol on its own, as it is typed in a precedence.
    pub fn show_symbol(&self, symbol: Sym) -> Expr {
        let name = self.name(symbol);
        let plain = self.lexicon.term_operator(name).is_some() && !name.contains(['>', '<', '~', '=', '≻', '≺', '∼'])
            || !self
                .lexicon
                .needs_quotes(name, 1 - usize::from(name.starts_with(|first: char| first.is_ascii_digit())));
        match self.named(name).len() {
            1 => Expr::apply(name, if plain { Notation::Call } else { Notation::Quoted }, []),
            _ => Expr::apply(&format!("{name}/{}", self.arity(symbol)), Notation::Call, []),
        }
    }

    /// Shows terms with the `preferred` names for their first variables, and `x`, `y`, `z`... for the others.
    pub fn scope(&self, preferred: &[Arc<str>]) -> Scope<'_> {
        let usable = preferred.iter().all(|name| self.lexicon.is_variable(name));
        let names = if usable { preferred.to_vec() } else { Vec::new() };
        Scope { signature: self, taken: names.iter().cloned().collect(), names, tried: 0 }
    }

    /// Shows one term on its own.
    pub fn show(&self, term: &Term) -> Expr {
        self.scope(&[]).term(term)
    }

    /// `shown` with a numeral for each row of successors on zero, where that reads back.
    pub fn with_numerals(&self, shown: Expr) -> Expr {
        let Some((zero, successor)) = self.numerals else { return shown };
        let (zero, successor) = (self.node(zero), self.node(successor));
        let (mut nodes, mut run): (Vec<Node>, usize) = (Vec::new(), 0);
        for mut node in shown.nodes {
            if node == zero && (1..=LARGEST_NUMERAL).contains(&run) && self.named(&run.to_string()).is_empty() {
                nodes.truncate(nodes.len() - run);
                node.name = run.to_string().into();
            }
            run = if node == successor { run + 1 } else { 0 };
            nodes.push(node);
        }
        Expr { nodes, marked: None }
    }

    fn node(&self, symbol: Sym) -> Node {
        let Symbol { name, arity, .. } = &self.symbols[symbol.index()];
        // `not(x)` would read back as the user's own `not`.
        let is_readable = |connective: &Connective| *connective != Connective::Not || self.named("not").is_empty();
        if let Some(connective) = self.as_connective(symbol).filter(is_readable) {
            return Node { name: connective.sign().into(), notation: connective.notation(), arity: *arity as u32 };
        }
        Node { name: name.clone(), notation: self.lexicon.notation(name, *arity), arity: *arity as u32 }
    }
}

/// The name at this place in `x`, `y`, `z`, `u`, `v`, `w`, `x1`, `y1`...
pub(crate) fn variable_name(number: usize) -> String {
    let mut name = String::new();
    write_variable_name(number, &mut name);
    name
}

/// Appends [`variable_name`].
pub(crate) fn write_variable_name(number: usize, text: &mut String) {
    text.push(['x', 'y', 'z', 'u', 'v', 'w'][number % 6]);
    if number >= 6 {
        write!(text, "{}", number / 6).expect("a string takes any text");
    }
}

/// Names the variables of terms that are shown together.
pub(crate) struct Scope<'a> {
    signature: &'a Signature,
    names: Vec<Arc<str>>,
    taken: FxHashSet<Arc<str>>,
    tried: usize,
}

impl Scope<'_> {
    pub fn variable(&mut self, variable: Var) -> Arc<str> {
        while self.names.len() <= variable as usize {
            let name = variable_name(self.tried);
            self.tried += 1;
            let free = self.signature.named(&name).is_empty() && !self.taken.contains(name.as_str());
            if free && self.signature.lexicon.is_variable(&name) {
                self.names.push(name.into());
            }
        }
        self.names[variable as usize].clone()
    }

    pub fn term(&mut self, term: &Term) -> Expr {
        let mut by_symbol = FxHashMap::default();
        let nodes = term.iter().enumerate().map(|(offset, cell)| match (cell.as_sym(), cell.as_var()) {
            (Some(symbol), _) => {
                let node = by_symbol.entry(symbol).or_insert_with(|| self.signature.node(symbol)).clone();
                if cell.is_ac() { Node { arity: term.at(offset).args().count() as u32, ..node } } else { node }
            }
            (_, variable) => {
                Node { name: self.variable(variable.unwrap_or(0)), notation: Notation::Variable, arity: 0 }
            }
        });
        Expr { nodes: nodes.collect(), marked: None }
    }

    /// A term with the subterm at `offset` highlighted.
    pub fn marked(&mut self, term: &Term, offset: usize) -> Expr {
        Expr { marked: Some(offset), ..self.term(term) }
    }

    /// Two terms with `=`, `!=` or `->` between them.
    pub fn relation(&mut self, left: &Term, sign: &str, right: &Term) -> Expr {
        Expr::connect(sign, [self.term(left), self.term(right)])
    }

    pub fn equation(&mut self, equation: &Equation, sign: &str) -> Expr {
        let conclusion = self.relation(&equation.left, sign, &equation.right);
        if equation.conditions.is_empty() {
            return conclusion;
        }
        let conditions = equation.conditions.iter().map(|condition| {
            self.relation(&condition.left, if condition.equal { "=" } else { "!=" }, &condition.right)
        });
        Expr::connect("if", [conclusion, Expr::connect("and", conditions)])
    }
}
