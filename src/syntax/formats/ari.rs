//! The ARI format (`.ari`) of the termination and confluence competitions.

use rustc_hash::FxHashSet;

use super::stream::Stream;
use super::{CONDITION_TYPES, Problem, Theory, add_conditions, own_name};
use crate::report::{Error, Span};
use crate::syntax::cursor::shown;
use crate::syntax::lexer::{between_quotes, scan};
use crate::syntax::{Form, NodeId, Tree, Word};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ari.pest"]
struct Grammar;

const EXAMPLE: &str = "an ARI file looks like `(format TRS) (fun f 1) (rule (f (f x)) x)`";

pub(crate) fn read(text: &str) -> Result<Problem, Error> {
    let tokens = scan::<Grammar, _>(Rule::batch, text, Span::new(0, text.len()));
    let tokens: Vec<_> = tokens.filter(|token| token.kind != Rule::comment).collect();
    if let Some(quote) = tokens.iter().find(|token| token.kind == Rule::unclosed) {
        return Err(Error::at(quote.span, "this quote is never closed").with_hint("a quoted name looks like `|0|`"));
    }
    let mut reader =
        Reader { stream: Stream::new(text, tokens)?, declared: FxHashSet::default(), problem: Problem::default() };
    reader.declarations()?;
    reader.stream.rewind();
    while reader.stream.eat("(").is_some() {
        if reader.stream.eat("rule").is_some() {
            reader.rule()?;
        } else {
            reader.stream.skip_list();
        }
    }
    Ok(reader.problem)
}

struct Reader<'a> {
    stream: Stream<'a, Rule>,
    declared: FxHashSet<String>,
    problem: Problem,
}

impl Reader<'_> {
    /// Reads all but the rules, in which any name that is not declared is a variable.
    fn declarations(&mut self) -> Result<(), Error> {
        let mut has_format = false;
        while !self.stream.at_end() {
            self.stream.expect("(").map_err(|error| error.with_hint(EXAMPLE))?;
            let keyword = self.stream.word(&[Rule::name], "`format`, `fun` or `rule`")?;
            match keyword.text.as_str() {
                "format" => self.format().map(|()| has_format = true)?,
                "fun" => self.function()?,
                "rule" | "meta-info" => drop(self.stream.skip_list()),
                other => {
                    let error = Error::at(keyword.span, format!("`{}` is not supported in an ARI file", shown(other)));
                    return Err(error.suggesting(other, ["format", "fun", "rule"], EXAMPLE));
                }
            }
        }
        if has_format {
            Ok(())
        } else {
            Err(Error::at(Span::default(), "this file has no `format`").with_hint(EXAMPLE))
        }
    }

    fn format(&mut self) -> Result<(), Error> {
        let name = self.stream.word(&[Rule::name], "the name of a format")?;
        if !matches!(name.text.to_ascii_uppercase().as_str(), "TRS" | "ETRS" | "CTRS" | "CSTRS" | "CSCTRS") {
            return Err(Error::at(name.span, format!("the format `{}` is not supported", shown(&name.text)))
                .with_hint("the supported formats are `TRS`, `ETRS`, `CTRS`, `CSTRS` and `CSCTRS`"));
        }
        self.problem.conditions = CONDITION_TYPES.into_iter().find(|kind| self.stream.eat(kind).is_some());
        self.close()
    }

    fn function(&mut self) -> Result<(), Error> {
        let symbol = self.name("a symbol")?;
        let arity = self.stream.arity().map_err(|error| error.with_hint("write it like `(fun f 2)`"))?;
        if self.stream.eat(":theory").is_some() {
            let theory = Theory::named(self.stream.peek(0)).ok_or_else(|| self.stream.expected("`AC`, `C` or `A`"))?;
            self.stream.take(&[Rule::name]);
            self.problem.theories.push((theory, symbol.clone()));
        }
        if self.stream.eat(":replacement-map").is_some() {
            self.stream.expect("(")?;
            self.stream.skip_list();
            self.problem.strategy = Some("context-sensitive");
        }
        self.declared.insert(symbol.text.clone());
        self.problem.symbols.push((symbol, arity));
        self.close()
    }

    /// Ends a list. An attribute that is left would change its meaning, so it is refused.
    fn close(&mut self) -> Result<(), Error> {
        let attribute = self.stream.peek(0);
        if !attribute.starts_with(':') {
            return self.stream.expect(")").map(drop);
        }
        let message = format!("the attribute `{}` is not supported", shown(attribute));
        Err(Error::at(self.stream.expect(attribute)?, message))
    }

    fn name(&mut self, wanted: &str) -> Result<Word, Error> {
        let word = self.stream.word(&[Rule::name, Rule::quoted], wanted)?;
        let name = if word.text.starts_with('|') { between_quotes(&word.text) } else { &word.text };
        Ok(Word { text: own_name(name).into_owned(), span: word.span })
    }

    fn rule(&mut self) -> Result<(), Error> {
        let mut tree = Tree::verbatim();
        let rule = self.relation(&mut tree, "->")?;
        let mut conditions = Vec::new();
        while self.stream.eat("(").is_some() {
            let sign = [("=", "="), ("distinct", "!=")].into_iter().find(|sign| self.stream.eat(sign.0).is_some());
            let (_, connective) = sign.ok_or_else(|| self.stream.expected("a condition like `(= s t)`"))?;
            conditions.push(self.relation(&mut tree, connective)?);
            self.stream.expect(")")?;
        }
        let span = tree[rule].head;
        add_conditions(&mut tree, rule, conditions, span);
        if self.stream.eat(":cost").is_some() {
            let cost = self.stream.word(&[Rule::name], "a cost")?;
            let wrong =
                |_| Error::at(cost.span, "a cost is a natural number").with_hint("`:cost 0` makes a rule relative");
            self.problem
                .relative
                .extend((cost.text.parse::<u64>().map_err(wrong)? == 0).then_some(self.problem.rules.len()));
        }
        self.problem.rules.push(tree);
        self.close()
    }

    fn relation(&mut self, tree: &mut Tree, connective: &str) -> Result<NodeId, Error> {
        let sides = [self.term(tree)?, self.term(tree)?];
        Ok(tree.push(connective, Form::Connective, tree[sides[0]].span, &sides))
    }

    fn term(&mut self, tree: &mut Tree) -> Result<NodeId, Error> {
        // Each open call, with its bracket and the place of its first operand.
        let mut calls: Vec<(Word, Span, usize)> = Vec::new();
        let mut operands = Vec::new();
        loop {
            if let Some(open) = self.stream.eat("(") {
                let head = self.name("a function symbol")?;
                if !self.declared.contains(&head.text) {
                    let name = shown(&head.text);
                    return Err(Error::at(head.span, format!("`{name}` is not declared"))
                        .with_hint(format!("add `(fun {name} N)`, where N is its number of arguments")));
                }
                calls.push((head, open, operands.len()));
            } else {
                let leaf = self.name("a term")?;
                let form = if self.declared.contains(&leaf.text) { Form::Symbol } else { Form::Variable };
                operands.push(tree.push(&leaf.text, form, leaf.span, &[]));
            }
            while let Some((head, open, first)) = calls.pop_if(|_| self.stream.peek(0) == ")") {
                let call = tree.push(&head.text, Form::Symbol, head.span, &operands[first..]);
                tree.widen(call, open.to(self.stream.expect(")")?));
                operands.truncate(first);
                operands.push(call);
            }
            if calls.is_empty() {
                return Ok(tree.root());
            }
        }
    }
}
