//! The rules by their root symbol, and a dense numbering of all that can head a term.

use crate::rewriting::term::{Cell, Equation, Sym, Term, TermExt};

/// A symbol's index, or a number above those for a variable of the subject.
pub(super) type Head = u32;

pub(super) struct System<'a> {
    pub rules: &'a [&'a Equation],
    pub arities: Vec<u32>,
    /// Heads from here on are variables.
    pub first_variable: Head,
    by_root: Vec<Vec<usize>>,
    in_patterns: Vec<bool>,
}

impl<'a> System<'a> {
    pub fn new(rules: &'a [&'a Equation], subject: &Term) -> Self {
        let terms = || rules.iter().flat_map(|rule| rule.terms()).chain([subject]);
        let symbols = terms().flat_map(TermExt::symbols).max().map_or(0, |last| last.index() + 1);
        let heads = symbols + subject.var_limit() as usize;
        let (mut arities, mut by_root, mut in_patterns) = (vec![0; heads], vec![Vec::new(); heads], vec![false; heads]);
        for term in terms() {
            for (offset, cell) in term.iter().enumerate().filter(|(_, cell)| cell.size() > 1) {
                arities[cell.head() as usize] = term.at(offset).args().count() as u32;
            }
        }
        for (index, rule) in rules.iter().enumerate() {
            by_root[rule.left[0].head() as usize].push(index);
            rule.left.symbols().skip(1).for_each(|symbol| in_patterns[symbol.index()] = true);
        }
        Self { rules, arities, first_variable: symbols as Head, by_root, in_patterns }
    }

    /// The head of a cell of the subject, or of a symbol in a rule.
    pub fn head(&self, cell: Cell) -> Head {
        cell.as_var().map_or(cell.head(), |variable| self.first_variable + variable)
    }

    pub fn rules_of(&self, head: Head) -> &[usize] {
        &self.by_root[head as usize]
    }

    pub fn is_defined(&self, head: Head) -> bool {
        !self.rules_of(head).is_empty()
    }

    /// Whether it has rules and also stands inside a left side, which may then match before it is evaluated.
    pub fn is_awaited(&self, head: Head) -> bool {
        self.in_patterns[head as usize] && self.is_defined(head)
    }
}

/// The cell of a head, with size 1.
pub(super) fn cell_of(head: Head, first_variable: Head) -> Cell {
    head.checked_sub(first_variable).map_or(Cell::new(Sym::new(head as usize), 1), Cell::var)
}
