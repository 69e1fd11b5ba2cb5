//! Terms and formulas, by operator precedence.
//!
//! This is Dijkstra's shunting yard: what is still open waits on an explicit stack, so depth costs no call stack.

use std::borrow::Cow;

use super::cursor::{Cursor, Lexeme, shown};
use super::lexer::{self, Kind};
use super::{Form, NodeId, Tree};
use crate::report::{Error, Fixity, Grouping, Lexicon, Span, binding};

/// Words that follow a formula in some command.
pub(super) const TRAILING_WORDS: [&str; 4] = ["by", "innermost", "limit", "outermost"];

/// Reads a whole text as one term or formula.
pub(crate) fn parse_formula(text: &str, lexicon: &Lexicon) -> Result<Tree, Error> {
    let mut cursor = Cursor::new(text, Span::new(0, text.len()), lexicon);
    let tree = formula(&mut cursor)?;
    cursor.finish().map(|()| tree)
}

/// Reads a term or formula, up to a comma, a trailing word or the end.
pub(super) fn formula(cursor: &mut Cursor<'_>) -> Result<Tree, Error> {
    Parser::new(cursor, false).run()
}

/// Reads an item inside braces, which the end of a line ends too.
pub(super) fn braced_item(cursor: &mut Cursor<'_>) -> Result<Tree, Error> {
    Parser::new(cursor, true).run()
}

/// A node that waits for its last operand. Its operands are those from `first` on.
struct Head<'a> {
    name: Cow<'a, str>,
    form: Form,
    span: Span,
    first: usize,
}

enum Open<'a> {
    Infix(Head<'a>, Fixity),
    Prefix(Head<'a>, u8),
    Call(Head<'a>, Span),
    Group(Span),
    /// An `if` that waits for this word: `then` or `else`.
    Conditional(Head<'a>, &'static str),
}

/// A conditional is a term, so `if c then a else b = t` is an equation.
const ELSE_BINDING: u8 = binding::RELATION + 1;

struct Parser<'a, 'c> {
    cursor: &'c mut Cursor<'a>,
    tree: Tree,
    operands: Vec<NodeId>,
    open: Vec<Open<'a>>,
    brackets: usize,
    /// How many `if`s wait for a word.
    conditionals: usize,
    ends_with_line: bool,
}

impl<'a, 'c> Parser<'a, 'c> {
    fn new(cursor: &'c mut Cursor<'a>, ends_with_line: bool) -> Self {
        Self {
            cursor,
            tree: Tree::default(),
            operands: Vec::new(),
            open: Vec::new(),
            brackets: 0,
            conditionals: 0,
            ends_with_line,
        }
    }

    fn run(mut self) -> Result<Tree, Error> {
        loop {
            while !self.start_operand()? {}
            if !self.continue_after_operand()? {
                self.close_operators();
                return Ok(self.tree);
            }
        }
    }

    /// Reads a prefix operator, an opening bracket or an atom. True once an operand is complete.
    fn start_operand(&mut self) -> Result<bool, Error> {
        let Some(next) = self.cursor.peek() else { return Err(self.missing_operand()) };
        let bracket = self.cursor.token(1).filter(|token| token.kind == Kind::open).map(|token| token.span);
        let touches_bracket = bracket.is_some_and(|bracket| bracket.start == next.span.end);
        let lexicon = self.cursor.lexicon;
        let is_operator = || lexicon.term_operator(&next.text).is_some();
        let form = match next.kind {
            Kind::open => {
                self.cursor.pass(next.span);
                self.open.push(Open::Group(next.span));
                self.brackets += 1;
                return Ok(false);
            }
            _ if next.is("-") => return Ok(self.prefix(next, Form::Symbol, binding::NEGATION)),
            _ if next.is("not") && !(next.kind == Kind::name && touches_bracket) => {
                return Ok(self.prefix(next, Form::Connective, binding::NOT));
            }
            _ if next.is("if") && !touches_bracket && self.cursor.token(1).is_some_and(starts_term) => {
                let head = self.head(next, Form::Symbol);
                self.open_conditional(head);
                return Ok(false);
            }
            _ if next.is("forall") || next.is("exists") => return self.binder(next, binding::BINDER),
            // A function is a term, so `fun x. s = t` is an equation.
            _ if next.is("fun") => return self.binder(next, binding::RELATION + 1),
            Kind::name | Kind::quoted if bracket.is_some() => return Ok(self.call(next)),
            Kind::operator if is_operator() && self.cursor.token(0).is_some_and(|run| run.span == next.span) => {
                return if bracket.is_some() { Ok(self.call(next)) } else { Err(self.missing_operand()) };
            }
            Kind::name if lexicon.is_variable(&next.text) => Form::Name,
            Kind::name if is_operator() || Lexicon::KEYWORDS.contains(&&*next.text) => {
                let hint = format!("`{0}` is an operator; as a constant it is written `'{0}'`", shown(&next.text));
                return Err(self.cursor.expected("a term").with_hint(hint));
            }
            Kind::name if !matches!(&*next.text, "true" | "false") => Form::Name,
            Kind::name | Kind::quoted | Kind::number => Form::Symbol,
            _ => return Err(self.missing_operand()),
        };
        self.cursor.pass(next.span);
        self.operands.push(self.tree.push(&next.text, form, next.span, &[]));
        Ok(true)
    }

    /// Passes `lexeme`, whose operands are all still to come.
    fn head(&mut self, lexeme: Lexeme<'a>, form: Form) -> Head<'a> {
        self.cursor.pass(lexeme.span);
        Head { name: lexeme.text, form, span: lexeme.span, first: self.operands.len() }
    }

    fn prefix(&mut self, operator: Lexeme<'a>, form: Form, strength: u8) -> bool {
        let head = self.head(operator, form);
        self.open.push(Open::Prefix(head, strength));
        false
    }

    fn open_conditional(&mut self, head: Head<'a>) {
        self.open.push(Open::Conditional(Head { name: Lexicon::CONDITIONAL.into(), ..head }, "then"));
        self.conditionals += 1;
    }

    /// Passes `then` or `else`, if the innermost `if` waits for it.
    fn next_branch(&mut self, word: &Lexeme<'_>) -> Result<(), Error> {
        self.close_operators();
        match self.open.pop_if(|top| matches!(top, Open::Conditional(_, awaited) if word.is(awaited))) {
            Some(Open::Conditional(head, "then")) => self.open.push(Open::Conditional(head, "else")),
            Some(Open::Conditional(head, _)) => {
                self.open.push(Open::Prefix(head, ELSE_BINDING));
                self.conditionals -= 1;
            }
            _ => return Err(self.unclosed().unwrap_or_else(|| self.cursor.expected("an operator"))),
        }
        self.cursor.pass(word.span);
        Ok(())
    }

    /// Closes the operators before a bracket or a comma, which no unfinished `if` may reach.
    fn close_operand(&mut self) -> Result<(), Error> {
        self.close_operators();
        if matches!(self.open.last(), Some(Open::Conditional(..))) { self.end().map(drop) } else { Ok(()) }
    }

    fn call(&mut self, name: Lexeme<'a>) -> bool {
        if name.kind == Kind::quoted {
            self.tree.note_quoted(name.span);
        }
        let head = self.head(name, Form::Symbol);
        let bracket = self.cursor.take(Kind::open).unwrap_or(head.span);
        self.open.push(Open::Call(head, bracket));
        self.brackets += 1;
        self.cursor.take(Kind::close).map(|close| self.close_bracket(close)).is_some()
    }

    fn binder(&mut self, binder: Lexeme<'a>, strength: u8) -> Result<bool, Error> {
        let head = self.head(binder, Form::Binder);
        let hint = || format!("write it like `{} x, y. ...`", head.name);
        loop {
            let bindable = |next: &Lexeme<'_>| next.kind == Kind::name && !Lexicon::KEYWORDS.contains(&&*next.text);
            let Some(name) = self.cursor.take_if(bindable) else {
                let wanted = if self.operands.len() == head.first { "a variable" } else { "a variable or `.`" };
                return Err(self.cursor.expected(wanted).with_hint(hint()));
            };
            self.operands.push(self.tree.push(&name.text, Form::Variable, name.span, &[]));
            if self.cursor.eat(".") || self.cursor.eat(":") {
                self.open.push(Open::Prefix(head, strength));
                return Ok(false);
            }
            self.cursor.take(Kind::comma);
        }
    }

    /// Reads closing brackets and exponents, then what calls for another operand. False if the formula ends instead.
    fn continue_after_operand(&mut self) -> Result<bool, Error> {
        loop {
            let Some(next) = self.cursor.peek() else { return self.end() };
            if self.conditionals > 0 && (next.is("then") || next.is("else")) {
                return self.next_branch(&next).map(|()| true);
            }
            if self.ends_with_line && self.brackets == 0 && self.cursor.at_line_start() {
                return self.end();
            }
            if matches!(next.kind, Kind::name | Kind::operator)
                && let Some((form, fixity)) = self.infix(&next.text)
            {
                return self.push_infix(next, form, fixity).map(|()| true);
            }
            match next.kind {
                Kind::close if self.brackets == 0 => {
                    return Err(Error::at(next.span, "this `)` closes nothing")
                        .with_hint("remove it, or add the `(` that it should match"));
                }
                Kind::close => self.close_operand().map(|()| self.close_bracket(next.span))?,
                Kind::exponent => self.raise(&next),
                Kind::comma if self.brackets > 0 => return self.next_argument(next.span).map(|()| true),
                Kind::comma | Kind::semicolon | Kind::close_brace => return self.end(),
                Kind::name if TRAILING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(&next.text)) => {
                    return self.end();
                }
                _ => return Err(self.missing_operator(&next)),
            }
            self.cursor.pass(next.span);
        }
    }

    fn end(&self) -> Result<bool, Error> {
        self.unclosed().map_or(Ok(false), Err)
    }

    fn infix(&self, name: &str) -> Option<(Form, Fixity)> {
        let connective = Lexicon::connective(name).map(|fixity| (Form::Connective, fixity));
        connective.or_else(|| Some((Form::Symbol, self.cursor.lexicon.term_operator(name)?)))
    }

    fn push_infix(&mut self, operator: Lexeme<'a>, form: Form, fixity: Fixity) -> Result<(), Error> {
        loop {
            match self.open.last() {
                Some(Open::Prefix(head, _)) if head.name == Lexicon::CONDITIONAL && joins_formulas(&operator) => {
                    return Err(Error::at(
                        operator.span,
                        format!("`{}` cannot follow `else` without brackets", operator.text),
                    )
                    .with_hint("put brackets round the last branch, or round the whole `if`"));
                }
                Some(Open::Prefix(_, strength)) if *strength >= fixity.binding => {}
                Some(Open::Infix(_, earlier)) if earlier.binding > fixity.binding => {}
                Some(Open::Infix(head, earlier)) if earlier.binding == fixity.binding => {
                    match (earlier.grouping, fixity.grouping) {
                        (Grouping::Left, Grouping::Left) => {}
                        (Grouping::Right, Grouping::Right) => break,
                        _ => return Err(ambiguous(head, &operator)),
                    }
                }
                _ => break,
            }
            self.close_operator();
        }
        let head = self.head(operator, form);
        self.open.push(Open::Infix(Head { first: head.first - 1, ..head }, fixity));
        Ok(())
    }

    fn build(&mut self, head: &Head<'_>) {
        let node = self.tree.push(&head.name, head.form, head.span, &self.operands[head.first..]);
        self.operands.truncate(head.first);
        self.operands.push(node);
    }

    fn close_operator(&mut self) -> bool {
        let operator = self.open.pop_if(|top| matches!(top, Open::Infix(..) | Open::Prefix(..)));
        let Some(Open::Infix(head, _) | Open::Prefix(head, _)) = operator else { return false };
        self.build(&head);
        true
    }

    fn close_operators(&mut self) {
        while self.close_operator() {}
    }

    fn close_bracket(&mut self, close: Span) {
        self.close_operators();
        self.brackets -= 1;
        match self.open.pop() {
            // Only the next word tells the condition in `if(x = y) then` from a call.
            Some(Open::Call(head, _))
                if head.name == "if"
                    && self.operands.len() == head.first + 1
                    && self.cursor.lookahead(1).is_some_and(|next| next.is("then")) =>
            {
                self.open_conditional(head);
            }
            Some(Open::Call(mut head, _)) => {
                if let ("not", &[only]) = (&*head.name, &self.operands[head.first..])
                    && matches!(self.tree[only].form, Form::Connective | Form::Binder)
                {
                    head.form = Form::Connective;
                }
                self.build(&head);
            }
            Some(Open::Group(open)) => self.tree.widen(self.tree.root(), open),
            _ => {}
        }
        self.tree.widen(self.tree.root(), close);
    }

    fn next_argument(&mut self, comma: Span) -> Result<(), Error> {
        self.close_operand()?;
        self.cursor.pass(comma);
        let Some(Open::Group(bracket)) = self.open.pop_if(|top| matches!(top, Open::Group(_))) else { return Ok(()) };
        // Only the comma tells the call `-(x, y)` from the negation `-(x)`.
        match self.open.pop() {
            Some(Open::Prefix(head, _)) if head.name == "-" => self.open.push(Open::Call(head, bracket)),
            Some(Open::Conditional(head, "then")) => {
                self.open.push(Open::Call(Head { name: "if".into(), ..head }, bracket));
                self.conditionals -= 1;
            }
            _ => {
                return Err(Error::at(comma, "this comma stands in brackets that follow no function")
                    .with_hint("put a name before the bracket, as in `pair(x, y)`"));
            }
        }
        Ok(())
    }

    /// `x²` is `x^2`, and `x⁻¹` is `x^(-1)`.
    fn raise(&mut self, exponent: &Lexeme<'_>) {
        let (digits, negative) = lexer::exponent(&exponent.text);
        let first = self.operands.len() - 1;
        let head =
            |name: &'static str, first| Head { name: name.into(), form: Form::Symbol, span: exponent.span, first };
        self.operands.push(self.tree.push(&digits, Form::Symbol, exponent.span, &[]));
        if negative {
            self.build(&head("-", first + 1));
        }
        self.build(&head("^", first));
    }

    fn unclosed(&self) -> Option<Error> {
        self.open.iter().rev().find_map(|open| match open {
            Open::Call(_, bracket) | Open::Group(bracket) => {
                Some(Error::at(*bracket, "this `(` is never closed").with_hint("add the missing `)`"))
            }
            Open::Conditional(head, word) => Some(
                Error::at(head.span, format!("this `if` has no `{word}`"))
                    .with_hint("write it like `if c then a else b`"),
            ),
            _ => None,
        })
    }

    fn missing_operand(&self) -> Error {
        let unknown = self.cursor.whole_run().and_then(|run| self.unknown_operator(run.span));
        let unclosed = || self.unclosed().filter(|_| self.cursor.at_end());
        unknown.or_else(unclosed).unwrap_or_else(|| self.cursor.expected("a term"))
    }

    fn unknown_operator(&self, run: Span) -> Option<Error> {
        let typed = &self.cursor.text[run.start..run.end];
        if self.infix(lexer::built_in_sign(typed).unwrap_or(typed)).is_some() {
            return None;
        }
        let sign = shown(typed);
        let declare = format!("declare it first, as in `infix {sign} left 7`");
        let (before, after) = (&self.cursor.text[..run.start], &self.cursor.text[run.end..]);
        let digit = |character: char| character.is_ascii_digit();
        let hint = match typed {
            "." if before.ends_with(digit) && after.starts_with(digit) => "numerals in terms are whole".to_owned(),
            "." if self.cursor.token(1).is_none() => "a command needs no full stop".to_owned(),
            ":" => "a name goes right after the command word, as in `axiom unit: e * x = x`".to_owned(),
            "&" | "&&" | "/\\" => format!("write `and`, or {declare}"),
            "|" | "||" | "\\/" => format!("write `or`, or {declare}"),
            "<>" | "/=" | "=/=" | "~=" => format!("write `!=`, or {declare}"),
            "-->" | ":=" => format!("write `=` or `->`, or {declare}"),
            _ => declare,
        };
        Some(Error::at(run, format!("`{sign}` is not an operator")).with_hint(hint))
    }

    fn missing_operator(&self, next: &Lexeme<'_>) -> Error {
        let unknown = self.cursor.whole_run().and_then(|run| self.unknown_operator(run.span));
        if let Some(error) = unknown.or_else(|| self.unclosed().filter(|_| self.cursor.at_line_start())) {
            return error;
        }
        if !matches!(next.kind, Kind::name | Kind::number | Kind::quoted | Kind::open) {
            return self.cursor.expected("an operator");
        }
        let previous = &self.tree[self.tree.root()];
        let left = shown(&self.cursor.text[previous.span.start..previous.span.end]);
        let right = if next.kind == Kind::open { "(...)".to_owned() } else { shown(&next.text) };
        let is_function = previous.form == Form::Name && !self.cursor.lexicon.is_variable(&previous.name);
        let between_terms = matches!(self.cursor.kind(1), Some(Kind::name | Kind::number));
        let hint = match next.kind {
            Kind::name if between_terms && !self.cursor.lexicon.is_variable(&next.text) => {
                format!("to use `{right}` as an operator, declare it first: `infix {right} left 7`")
            }
            _ if is_function => format!("write `{left}({right})` to apply a function, or `{left} * {right}`"),
            _ => format!("for a product, write `{left} * {right}`"),
        };
        let error = Error::at(next.span, format!("an operator is missing before `{}`", shown(&next.text)));
        error.suggesting(&next.text, TRAILING_WORDS, hint)
    }
}

fn starts_term(token: lexer::Token) -> bool {
    !matches!(token.kind, Kind::close | Kind::comma | Kind::semicolon | Kind::close_brace)
}

fn joins_formulas(operator: &Lexeme<'_>) -> bool {
    ["and", "or", "xor"].iter().any(|word| operator.is(word))
}

fn ambiguous(earlier: &Head<'_>, later: &Lexeme<'_>) -> Error {
    let (first, second) = (shown(&earlier.name), shown(&later.text));
    let hint = match &*first {
        "=" | "!=" | "->" => "give each equation on its own".to_owned(),
        "if" => "join the conditions with `and`".to_owned(),
        _ => format!("add brackets: `(a {first} b) {second} c` or `a {first} (b {second} c)`"),
    };
    Error::at(later.span, format!("`{second}` cannot follow `{first}` without brackets")).with_hint(hint)
}
