//! TPTP formulas and terms, read with a stack of their own so that depth is no limit.

use super::super::own_name;
use super::{Rule, Tokens, unquoted};
use crate::report::{Error, Span};
use crate::syntax::cursor::shown;
use crate::syntax::{Form, NodeId, Tree, Word};

const BINARY: [&str; 8] = ["|", "&", "=>", "<=", "<=>", "<~>", "~|", "~&"];

/// What waits for the formula to its right.
enum Waiting {
    Not(Span),
    Binder(&'static str, Span, Vec<NodeId>),
    Bracket(Span),
    Binary(&'static str, Span, NodeId),
}

struct Reader<'s, 'a> {
    stream: &'s mut Tokens<'a>,
    tree: Tree,
    is_clause: bool,
}

pub(super) fn read(stream: &mut Tokens<'_>, is_clause: bool) -> Result<Tree, Error> {
    let brackets = (0..).take_while(|&ahead| stream.peek(ahead) == "(").count();
    let is_sequent = !is_clause && stream.peek(brackets) == "[";
    let mut reader = Reader { stream, tree: Tree::verbatim(), is_clause };
    if is_sequent {
        reader.sequent(brackets)?;
    } else {
        reader.formula()?;
    }
    Ok(reader.tree)
}

impl Reader<'_, '_> {
    /// `[a, b] --> [c, d]` is `(a & b) => (c | d)`.
    fn sequent(&mut self, brackets: usize) -> Result<(), Error> {
        (0..brackets).try_for_each(|_| self.stream.expect("(").map(drop))?;
        let left = self.tuple("and", "$true")?;
        let arrow = self.stream.expect("-->")?;
        let right = self.tuple("or", "$false")?;
        let sequent = self.tree.push("=>", Form::Connective, arrow, &[left, right]);
        (0..brackets).try_for_each(|_| self.stream.expect(")").map(|bracket| self.tree.widen(sequent, bracket)))
    }

    fn tuple(&mut self, connective: &str, if_empty: &str) -> Result<NodeId, Error> {
        let open = self.stream.expect("[")?;
        let mut all = match self.stream.peek(0) {
            "]" => self.tree.push(if_empty, Form::Name, open, &[]),
            _ => self.formula()?,
        };
        while let Some(comma) = self.stream.eat(",") {
            let next = self.formula()?;
            all = self.tree.push(connective, Form::Connective, comma, &[all, next]);
        }
        self.tree.widen(all, open.to(self.stream.expect("]")?));
        Ok(all)
    }

    fn formula(&mut self) -> Result<NodeId, Error> {
        let mut waiting = Vec::new();
        loop {
            while let Some(prefix) = self.prefix()? {
                waiting.push(prefix);
            }
            let (mut node, mut joined_by) = (self.atom()?, None);
            loop {
                let takes_a_unit =
                    matches!(waiting.last(), Some(Waiting::Not(_) | Waiting::Binder(..) | Waiting::Binary(..)));
                if !takes_a_unit && let Some((sign, span)) = self.connective(joined_by)? {
                    waiting.push(Waiting::Binary(sign, span, node));
                    break;
                }
                (node, joined_by) = match waiting.pop() {
                    None => return Ok(node),
                    Some(Waiting::Not(span)) => (self.tree.push("not", Form::Connective, span, &[node]), None),
                    Some(Waiting::Binder(name, span, mut operands)) => {
                        operands.push(node);
                        (self.tree.push(name, Form::Binder, span, &operands), None)
                    }
                    Some(Waiting::Binary(sign, span, left)) => (self.join(sign, span, left, node), Some(sign)),
                    Some(Waiting::Bracket(open)) => {
                        let close = self.stream.eat(")").ok_or_else(|| self.stream.expected("a connective or `)`"))?;
                        self.tree.widen(node, open.to(close));
                        (node, None)
                    }
                };
            }
        }
    }

    fn prefix(&mut self) -> Result<Option<Waiting>, Error> {
        let (sign, binder) = match self.stream.peek(0) {
            "~" => return Ok(self.stream.eat("~").map(Waiting::Not)),
            "(" => return Ok(self.stream.eat("(").map(Waiting::Bracket)),
            "!" => ("!", "forall"),
            "?" => ("?", "exists"),
            _ => return Ok(None),
        };
        let span = self.outside_clauses(sign)?;
        let names = self.bound_variables();
        let names =
            names.map_err(|error| error.with_hint("a quantifier looks like `! [X, Y] : ...`, with no types"))?;
        Ok(Some(Waiting::Binder(binder, span, names)))
    }

    fn bound_variables(&mut self) -> Result<Vec<NodeId>, Error> {
        self.stream.expect("[")?;
        let mut names = Vec::new();
        while names.is_empty() || self.stream.eat(",").is_some() {
            let name = self.stream.word(&[Rule::upper], "a variable, which starts with a capital letter")?;
            names.push(self.tree.push(&name.text, Form::Variable, name.span, &[]));
        }
        self.stream.expect("]")?;
        self.stream.expect(":")?;
        Ok(names)
    }

    /// The next binary connective. Only `|` and `&` may follow another without brackets, and only their own kind.
    fn connective(&mut self, before: Option<&str>) -> Result<Option<(&'static str, Span)>, Error> {
        let Some(sign) = BINARY.into_iter().find(|&sign| sign == self.stream.peek(0)) else { return Ok(None) };
        let span = if sign == "|" { self.stream.expect(sign)? } else { self.outside_clauses(sign)? };
        match before {
            Some(before) if before != sign || !matches!(sign, "|" | "&") => {
                Err(Error::at(span, format!("`{sign}` cannot follow `{before}` without brackets"))
                    .with_hint("TPTP gives its connectives no precedence; bracket one of the two"))
            }
            _ => Ok(Some((sign, span))),
        }
    }

    fn outside_clauses(&mut self, sign: &str) -> Result<Span, Error> {
        let span = self.stream.expect(sign)?;
        match self.is_clause {
            true => Err(Error::at(span, format!("a clause cannot have `{sign}`"))
                .with_hint("a clause is literals joined by `|`; for other formulas write `fof` instead of `cnf`")),
            false => Ok(span),
        }
    }

    fn join(&mut self, sign: &str, span: Span, left: NodeId, right: NodeId) -> NodeId {
        let (name, operands) = match sign {
            "|" | "~|" => ("or", [left, right]),
            "&" | "~&" => ("and", [left, right]),
            "<=" => ("=>", [right, left]),
            "<~>" => ("xor", [left, right]),
            _ => (sign, [left, right]),
        };
        let joined = self.tree.push(name, Form::Connective, span, &operands);
        if sign.starts_with('~') { self.tree.push("not", Form::Connective, span, &[joined]) } else { joined }
    }

    fn atom(&mut self) -> Result<NodeId, Error> {
        let left = self.term("a formula")?;
        if let sign @ ("=" | "!=") = self.stream.peek(0) {
            let (span, right) = (self.stream.expect(sign)?, self.term("a term")?);
            return Ok(self.tree.push(sign, Form::Connective, span, &[left, right]));
        }
        let node = &self.tree[left];
        if node.form == Form::Symbol || node.name.starts_with('$') {
            return Ok(left);
        }
        Err(Error::at(node.span, format!("`{}` is a term, where a formula is needed", shown(&node.name)))
            .with_hint("add `=` and the other side; a predicate starts with a small letter"))
    }

    fn term(&mut self, wanted: &str) -> Result<NodeId, Error> {
        // Each open call, with the place of its first operand.
        let mut calls: Vec<(Word, Form, usize)> = Vec::new();
        let mut operands = Vec::new();
        loop {
            let (head, form) = self.head(if calls.is_empty() { wanted } else { "a term" })?;
            if self.stream.eat("(").is_some() {
                if form != Form::Symbol && !head.text.starts_with('$') {
                    return Err(Error::at(head.span, format!("`{}` cannot take arguments", shown(&head.text)))
                        .with_hint("a symbol starts with a small letter, or stands in single quotes"));
                }
                calls.push((head, form, operands.len()));
                continue;
            }
            operands.push(self.tree.push(&head.text, form, head.span, &[]));
            while let Some((head, form, first)) = calls.pop_if(|_| self.stream.peek(0) == ")") {
                let call = self.tree.push(&head.text, form, head.span, &operands[first..]);
                self.tree.widen(call, self.stream.expect(")")?);
                operands.truncate(first);
                operands.push(call);
            }
            if calls.is_empty() {
                return Ok(self.tree.root());
            }
            self.stream.eat(",").ok_or_else(|| self.stream.expected("`,` or `)`"))?;
        }
    }

    fn head(&mut self, wanted: &str) -> Result<(Word, Form), Error> {
        if let Some(quote) = self.stream.eat("`") {
            return Err(Error::at(quote, "a back-quoted word is not supported").with_hint("put it in single quotes"));
        }
        let kinds = [Rule::lower, Rule::upper, Rule::quoted, Rule::defined, Rule::number, Rule::distinct];
        let token = self.stream.take(&kinds).ok_or_else(|| self.stream.expected(wanted))?;
        let form = match token.kind {
            Rule::upper => Form::Variable,
            Rule::lower | Rule::quoted => Form::Symbol,
            _ => Form::Name,
        };
        let word = unquoted(Word { text: token.text(self.stream.text).to_owned(), span: token.span })?;
        Ok((Word { text: own_name(&word.text).into_owned(), span: word.span }, form))
    }
}
