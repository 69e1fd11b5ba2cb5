//! The WST format (`.trs`) of the termination and confluence competitions.

use rustc_hash::FxHashSet;

use super::stream::Stream;
use super::{CONDITION_TYPES, Problem, Theory, add_conditions, own_name};
use crate::report::{Error, Span, closest};
use crate::syntax::cursor::shown;
use crate::syntax::lexer::scan;
use crate::syntax::{Form, NodeId, Tree, Word};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/wst.pest"]
struct Grammar;

const SECTIONS: [&str; 9] =
    ["VAR", "RULES", "EQUATIONS", "THEORY", "SIG", "STRATEGY", "REPLACEMENT-MAP", "CONDITIONTYPE", "COMMENT"];
const EXAMPLE: &str = "a WST file looks like `(VAR x) (RULES f(x, 0) -> x)`";

pub(crate) fn read(text: &str) -> Result<Problem, Error> {
    let tokens = scan::<Grammar, _>(Rule::batch, text, Span::new(0, text.len())).collect();
    let mut reader = Reader {
        stream: Stream::new(text, tokens)?,
        variables: FxHashSet::default(),
        problem: Problem::default(),
        has_rules: false,
    };
    reader.collect_variables()?;
    while !reader.stream.at_end() {
        reader.section()?;
    }
    if !reader.has_rules {
        return Err(reader.stream.expected("a `(RULES ...)` section").with_hint(EXAMPLE));
    }
    Ok(reader.problem)
}

struct Reader<'a> {
    stream: Stream<'a, Rule>,
    variables: FxHashSet<&'a str>,
    problem: Problem,
    has_rules: bool,
}

impl Reader<'_> {
    /// `VAR` may come after the rules that it governs.
    fn collect_variables(&mut self) -> Result<(), Error> {
        let text = self.stream.text;
        while !self.stream.at_end() {
            let declares = self.heading()?.text.eq_ignore_ascii_case("VAR");
            let names = self.stream.skip_list().iter().filter(|token| declares && token.kind == Rule::name);
            self.variables.extend(names.map(|name| name.text(text)));
        }
        self.stream.rewind();
        Ok(())
    }

    fn heading(&mut self) -> Result<Word, Error> {
        self.stream.expect("(").map_err(|error| error.with_hint(EXAMPLE))?;
        self.stream.word(&[Rule::name], "the name of a section").map_err(|error| error.with_hint(EXAMPLE))
    }

    fn section(&mut self) -> Result<(), Error> {
        let heading = self.heading()?;
        match heading.text.to_ascii_uppercase().as_str() {
            "RULES" => self.until_close(|reader| reader.rule("->")).map(|()| self.has_rules = true),
            "EQUATIONS" => self.equations(),
            "THEORY" => self.until_close(Self::theory),
            "SIG" => self.until_close(Self::declaration),
            "STRATEGY" => self.strategy(),
            "REPLACEMENT-MAP" => self.replacement_map(),
            "CONDITIONTYPE" => self.condition_type(),
            "VAR" | "COMMENT" => {
                self.stream.skip_list();
                Ok(())
            }
            _ => self.other_section(&heading),
        }
    }

    /// The format allows any other section as a remark, but skipping a misspelt one would change the system.
    fn other_section(&mut self, heading: &Word) -> Result<(), Error> {
        let has_rules = self.stream.skip_list().iter().any(|token| token.kind == Rule::sign);
        let name = heading.text.to_ascii_uppercase();
        let meant = closest(&name, SECTIONS).or(SECTIONS.into_iter().find(|known| name.starts_with(known)));
        let error = Error::at(heading.span, format!("`{}` is not a section of a WST file", shown(&heading.text)));
        match meant {
            Some(section) => Err(error.with_hint(format!("did you mean `{section}`?"))),
            None if has_rules => Err(error.with_hint(EXAMPLE)),
            None => Ok(()),
        }
    }

    fn until_close(&mut self, item: impl Fn(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        while self.stream.eat(")").is_none() {
            item(self)?;
            self.stream.eat(",");
        }
        Ok(())
    }

    fn equations(&mut self) -> Result<(), Error> {
        self.has_rules = true;
        self.until_close(|reader| reader.rule("="))
    }

    fn theory(&mut self) -> Result<(), Error> {
        self.stream.expect("(")?;
        let name = self.stream.word(&[Rule::name], "the name of a theory")?;
        if name.text.eq_ignore_ascii_case("EQUATIONS") {
            return self.equations();
        }
        let theory = Theory::named(&name.text).ok_or_else(|| {
            Error::at(name.span, format!("the theory `{}` is not known", shown(&name.text)))
                .with_hint("a theory is `AC`, `C`, `A` or `EQUATIONS`")
        })?;
        self.until_close(|reader| reader.symbol().map(|symbol| reader.problem.theories.push((theory, symbol))))
    }

    fn declaration(&mut self) -> Result<(), Error> {
        self.stream.expect("(")?;
        let symbol = self.symbol()?;
        let hint = "write it like `(f 2)`; many-sorted signatures are not supported";
        let arity = self.stream.arity().map_err(|error| error.with_hint(hint))?;
        self.problem.symbols.push((symbol, arity));
        self.stream.expect(")").map(drop).map_err(|error| error.with_hint(hint))
    }

    fn strategy(&mut self) -> Result<(), Error> {
        let name = self.stream.word(&[Rule::name], "a strategy")?;
        self.problem.strategy = match name.text.to_ascii_uppercase().as_str() {
            "FULL" => self.problem.strategy,
            "INNERMOST" => Some("innermost"),
            "OUTERMOST" => Some("outermost"),
            "CONTEXTSENSITIVE" => return self.replacement_map(),
            _ => {
                return Err(Error::at(name.span, format!("the strategy `{}` is not known", shown(&name.text)))
                    .with_hint("remove the `STRATEGY` section to rewrite everywhere"));
            }
        };
        self.stream.expect(")").map(drop)
    }

    /// No verdict depends on which arguments may be rewritten, so only the fact of a limit is kept.
    fn replacement_map(&mut self) -> Result<(), Error> {
        self.problem.strategy = Some("context-sensitive");
        while self.stream.eat(")").is_none() {
            self.stream
                .expect("(")
                .map_err(|error| error.with_hint("a replacement map lists places, like `(f 1 2)`"))?;
            self.stream.skip_list();
        }
        Ok(())
    }

    fn condition_type(&mut self) -> Result<(), Error> {
        let named = CONDITION_TYPES.into_iter().find(|kind| kind.eq_ignore_ascii_case(self.stream.peek(0)));
        self.problem.conditions =
            Some(named.ok_or_else(|| self.stream.expected("`JOIN`, `ORIENTED` or `SEMI-EQUATIONAL`"))?);
        self.stream.take(&[Rule::name]);
        self.stream.expect(")").map(drop)
    }

    fn symbol(&mut self) -> Result<Word, Error> {
        let word = self.stream.word(&[Rule::name, Rule::sign], "a symbol")?;
        Ok(Word { text: own_name(&word.text).into_owned(), span: word.span })
    }

    /// Reads a rule or an equation, where `->` has the given meaning.
    fn rule(&mut self, arrow: &'static str) -> Result<(), Error> {
        let mut tree = Tree::verbatim();
        let rule = self.relation(&mut tree, &[("->", arrow), ("->=", arrow), ("→", arrow), ("==", "="), ("=", "=")])?;
        // `|(` starts the next rule, whose symbol is `|`.
        if self.stream.peek(1) != "("
            && let Some(bar) = self.stream.eat("|")
        {
            let mut conditions = vec![self.condition(&mut tree)?];
            while self.stream.eat(",").is_some() {
                conditions.push(self.condition(&mut tree)?);
            }
            add_conditions(&mut tree, rule, conditions, bar);
        }
        self.problem.rules.push(tree);
        Ok(())
    }

    /// In a file with no `CONDITIONTYPE`, the sign tells the type.
    fn condition(&mut self, tree: &mut Tree) -> Result<NodeId, Error> {
        let signs = [("==", "="), ("-><-", "="), ("->", "="), ("→", "="), ("=", "="), ("!=", "!=")];
        let condition = self.relation(tree, &signs)?;
        let sign = tree[condition].head;
        let kind = match &self.stream.text[sign.start..sign.end] {
            "-><-" => "join",
            "->" | "→" => "oriented",
            _ => return Ok(condition),
        };
        match *self.problem.conditions.get_or_insert(kind) {
            other if other == kind => Ok(condition),
            other => {
                Err(Error::at(sign, format!("this is a condition of the type `{kind}`, and others are `{other}`"))
                    .with_hint("a file has one type of condition; `==` stands for that type"))
            }
        }
    }

    /// Two terms with one of the `signs` between them, each listed with its connective.
    fn relation(&mut self, tree: &mut Tree, signs: &[(&str, &str)]) -> Result<NodeId, Error> {
        let left = self.term(tree)?;
        if self.stream.peek(0) == "->=" {
            self.problem.relative.push(self.problem.rules.len());
        }
        let sign = signs.iter().find_map(|(sign, connective)| Some((connective, self.stream.eat(sign)?)));
        let (connective, span) = sign.ok_or_else(|| {
            self.stream.expected("`->` or `==`").with_hint("WST terms are in prefix notation, like `+(x, y)`")
        })?;
        let right = self.term(tree)?;
        Ok(tree.push(connective, Form::Connective, span, &[left, right]))
    }

    fn term(&mut self, tree: &mut Tree) -> Result<NodeId, Error> {
        let text = self.stream.text;
        // Each open call, with the place of its first operand.
        let (mut calls, mut operands) = (Vec::new(), Vec::new());
        loop {
            let kinds: &[Rule] = if self.stream.peek(1) == "(" { &[Rule::name, Rule::sign] } else { &[Rule::name] };
            let head = self.stream.take(kinds).ok_or_else(|| self.stream.expected("a term"))?;
            if self.stream.eat("(").is_none() {
                let form = if self.variables.contains(head.text(text)) { Form::Variable } else { Form::Symbol };
                operands.push(tree.push(&own_name(head.text(text)), form, head.span, &[]));
            } else {
                calls.push((head, operands.len()));
                if self.stream.peek(0) != ")" {
                    continue;
                }
            }
            loop {
                let Some(&(head, first)) = calls.last() else { return Ok(tree.root()) };
                if self.stream.eat(",").is_some() {
                    break;
                }
                let close = self.stream.eat(")").ok_or_else(|| self.stream.expected("`,` or `)`"))?;
                let call = tree.push(&own_name(head.text(text)), Form::Symbol, head.span, &operands[first..]);
                tree.widen(call, close);
                operands.truncate(first);
                operands.push(call);
                calls.pop();
            }
        }
    }
}
