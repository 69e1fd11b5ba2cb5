//! The shapes of what is parsed, and the errors.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::formats::{ari, wst};
use super::*;
use crate::report::{Error, Lexicon, Span, is_plain_name};

fn split(script: &str) -> Vec<Source> {
    let mut splitter = Splitter::default();
    splitter.push_line(script);
    splitter.finish();
    std::iter::from_fn(|| splitter.next_command()).collect()
}

/// The last command of a script, under the `infix` commands before it.
fn command(script: &str) -> Result<Command, Error> {
    let (mut lexicon, mut last) = (Lexicon::default(), Err(Error::new("no command")));
    for source in split(script) {
        last = parse(&source, &lexicon).map_err(|error| error.located(&source.text, source.line, None));
        if let Ok(Command::Infix { operator, fixity }) = &last {
            lexicon.infixes.insert(operator.text.clone(), *fixity);
        }
    }
    last
}

/// A tree in prefix notation, with square brackets for connectives and binders and `?` before variables.
fn shape(tree: &Tree) -> String {
    let mut shapes: Vec<String> = Vec::new();
    for node in tree.nodes() {
        let operands = node.operands.iter().map(|&operand| &*shapes[operand as usize]).collect::<Vec<_>>().join(" ");
        shapes.push(match node.form {
            Form::Connective | Form::Binder => format!("{}[{operands}]", node.name),
            Form::Variable => format!("?{}", node.name),
            _ if operands.is_empty() => node.name.to_string(),
            _ => format!("{}({operands})", node.name),
        });
    }
    shapes.pop().unwrap()
}

fn assert_error(error: &Error, place: (usize, usize), words: &str) {
    let said = format!("{}; {}", error.message(), error.hint().unwrap_or_default());
    assert!(said.contains(words), "wanted {words:?} in {said:?}");
    assert_eq!(error.line().zip(error.column()), Some(place), "{said}");
}

#[test]
fn formulas_bind_as_usual() {
    for (text, wanted) in [
        ("a - b - c * d ^ e ** f", "-(-(a b) *(c ^(d ^(e f))))"),
        ("-a * -b^2", "*(-(a) -(^(b 2)))"),
        ("-(a + b)^2", "-(^(+(a b) 2))"),
        ("-(a, b)^+(c, d)", "^(-(a b) +(c d))"),
        ("a*-b==c()", "=[*(a -(b)) c]"),
        ("not(a) = and(b, if(c, d, e))", "=[not(a) and(b if(c d e))]"),
        ("not(a = b) and not c or d => e => f", "=>[or[and[not[=[a b]] not[c]] d] =>[e f]]"),
        ("f(x)->y if(x != y) and p", "if[->[f(x) y] and[!=[x y] p]]"),
        ("∀x₁, y’. ¬p ∧ ∃z.x₁·y’⁻¹ ≠ −z²", "forall[?x1 ?y' and[not[p] exists[?z !=[*(x1 ^(y' -(1))) -(^(z 2))]]]]"),
        ("λx.\u{a0}ﬁx(𝑥) → ‘a b’ × 'c\\'\\u{a}'", "->[fun[?x fix(x)] *(a b c'\n)]"),
    ] {
        assert_eq!(shape(&parse_formula(text, &Lexicon::default()).unwrap()), wanted);
    }
}

#[test]
fn declared_operators_win_by_length() {
    let script = "infix ++ right 5; infix mod; infix ∧\naxiom left-unit: a++-b++c mod d = ∧(a, b)∧c";
    let Ok(Command::Axiom { name: Some(name), formula }) = command(script) else { panic!() };
    assert_eq!(name.text, "left-unit");
    assert_eq!(shape(&formula), "=[++(a ++(-(b) mod(c d))) ∧(∧(a b) c)]");
}

#[test]
fn errors_point_and_suggest() {
    for (script, place, words) in [
        ("compleet", (1, 1), "did you mean `complete`?"),
        ("axoim (x * y) * z = z", (1, 1), "did you mean `axiom`?"),
        ("x * e = x", (1, 1), "put `axiom` before it"),
        ("add(x) = x", (1, 1), "put `axiom` before it"),
        ("step(x) -> x", (1, 1), "put `rule` before it"),
        ("f(a)", (1, 1), "`normalize`"),
        ("axiom f(x,\n  g(y) = x", (1, 8), "never closed"),
        ("axiom f(x)) = x", (1, 11), "closes nothing"),
        ("axiom 2x = x", (1, 8), "`2 * x`"),
        ("axiom f x = x", (1, 9), "`f(x)`"),
        ("axiom x ++ y = x", (1, 9), "`infix ++ left 7`"),
        ("axiom x <= y", (1, 9), "`infix <= left 7`"),
        ("axiom x o y = x", (1, 9), "`infix o left 7`"),
        ("axiom a = b = c", (1, 13), "without brackets"),
        ("axiom a = b.", (1, 12), "no full stop"),
        ("axiom f('a) = b", (1, 9), "quote is never closed"),
        ("axiom", (1, 6), "like `axiom e * x = x`"),
        ("normalize a outermots", (1, 13), "did you mean `outermost`?"),
        ("order lop", (1, 7), "`lpo`"),
        ("order lpo a > b < c", (1, 17), "both"),
        ("unify a = b, c", (1, 14), "expected an equation"),
        ("infix = left", (1, 7), "fixed meaning"),
        ("infix @ left 10", (1, 14), "0 to 9"),
        ("undo 99999999999999999999", (1, 6), "too large"),
    ] {
        assert_error(&command(script).expect_err(script), place, words);
    }
}

#[test]
fn every_example_is_its_command() {
    for entry in table::TABLE {
        for example in [entry.example.to_owned(), entry.example.replacen(entry.name, &entry.name.to_uppercase(), 1)] {
            assert_eq!(command_name(&split(&example)[0]), Some(entry.name));
            assert!(command(&example).is_ok(), "{example}");
        }
    }
    assert!(ALIASES.iter().all(|(alias, name)| command_name(&split(alias)[0]) == Some(name)));
}

#[test]
fn arguments_are_told_apart() {
    let read = |script| command(script).unwrap();
    assert!(matches!(read("2"), Command::Choose(Number { value: 2, .. })));
    assert!(matches!(read("expect Proved"), Command::Expect(Expectation::Status(word)) if word.text == "proved"));
    assert!(matches!(read("expect 1 rule"), Command::Expect(Expectation::Count { count, .. }) if count.value == 1));
    assert!(matches!(read("expect 1 + a;"), Command::Expect(Expectation::Value { text, .. }) if text.text == "1 + a"));
    assert!(matches!(read("load ../a (1)/b.eql # why"), Command::Load(file) if file.text == "../a (1)/b.eql"));
    assert!(matches!(read("write “c:\\a #1;”"), Command::Save(file) if file.text == "c:\\a #1;"));
    assert!(matches!(read("set timeout 0.5"), Command::Set { value, .. } if value.text == "0.5"));
    assert!(matches!(read("prove by boolean-ring"), Command::Prove { goal: None, method: Some(_), .. }));
    assert!(matches!(
        read("prove l: a = b by x"),
        Command::Prove { name: Some(_), goal: Some(_), method: Some(_), .. }
    ));
    assert!(matches!(read("norm a outermost"), Command::Normalize { outermost: true, .. }));
    let poly = read("order poly {\n x * y = x +\n y\n -x = x; e = 2, a = 1\n}");
    assert!(matches!(poly, Command::Order(OrderSpec::Poly(items)) if items.len() == 4));
}

#[test]
fn operators_stand_alone_in_precedences() {
    let name = |symbol: &SymbolName| format!("{}{}", symbol.word.text, "!".repeat(symbol.arity.unwrap_or(0)));
    for (text, wanted) in [
        ("i > * ~ / > e", "i|* /|e"),
        ("i>*~/>e", "i|* /|e"),
        ("+>->-/1>0, 'a b' < · < @@", "+|-|-!|0; @@|*|a b"),
        ("weights > -/2 weights *=0, -/1 = 2", "weights|-!!; *=0; -!=2"),
        ("weights weights = 1", "weights=1"),
    ] {
        let Command::Order(OrderSpec::Kbo { chains, weights }) = command(&format!("order kbo {text}")).unwrap() else {
            panic!()
        };
        let level = |level: &Vec<SymbolName>| level.iter().map(name).collect::<Vec<_>>().join(" ");
        let chains = chains.iter().map(|chain| chain.iter().map(level).collect::<Vec<_>>().join("|"));
        let weights = weights.iter().map(|(symbol, weight)| format!("{}={}", name(symbol), weight.value));
        assert_eq!(chains.chain(weights).collect::<Vec<_>>().join("; "), wanted);
    }
}

#[test]
fn lines_join_and_split() {
    let cases: [(&str, &[(usize, &str)]); 8] = [
        ("\n# note\r\nkb; show ; # more\r\n", &[(3, "kb"), (3, "show")]),
        ("kb; add a = # c\n\n b; add f(\na); kb", &[(1, "kb"), (1, "add a = # c\n\n b"), (3, "add f(\na)"), (4, "kb")]),
        (
            "ac +\nhelp *\ninfix @\nload a/\nkb",
            &[(1, "ac +"), (2, "help *"), (3, "infix @"), (4, "load a/"), (5, "kb")],
        ),
        ("order lpo i >\n *\nkb", &[(1, "order lpo i >\n *"), (3, "kb")]),
        ("add f(a = b\nadd (a) = b\nadd f(a\nkb", &[(1, "add f(a = b"), (2, "add (a) = b"), (3, "add f(a"), (4, "kb")]),
        ("add a =\nprove a = b", &[(1, "add a ="), (2, "prove a = b")]),
        ("add f(\nadd (a),\nlist\n) = a if\np", &[(1, "add f(\nadd (a),\nlist\n) = a if\np")]),
        ("add ';#(' = a", &[(1, "add ';#(' = a")]),
    ];
    for (script, wanted) in cases {
        let sources = split(script);
        assert_eq!(sources.iter().map(|source| (source.line, source.command())).collect::<Vec<_>>(), wanted);
    }
}

#[test]
fn highlighting_classes_tokens() {
    use TokenClass::*;
    let classes = highlight("critical-pairs r1; add x(y) = 0 if 'a' # b").into_iter().map(|(_, class)| class);
    let wanted = [Command, Name, Command, Name, Variable, Operator, Number, Keyword, Quoted, Comment];
    assert_eq!(classes.filter(|class| *class != Punctuation).collect::<Vec<_>>(), wanted);
}

#[test]
fn every_plain_name_is_one_unchanged_token() {
    for letter in ('\0'..=char::MAX).filter(|letter| letter.is_alphabetic()) {
        let name = format!("{letter}{letter}");
        if is_plain_name(&name) {
            let token = lexer::tokens(&name, Span::new(0, name.len())).next().unwrap();
            assert_eq!((token.kind, &*lexer::plain_name(token.text(&name))), (lexer::Kind::name, &*name));
        }
    }
}

#[test]
fn wst_quirks_are_read() {
    let text = "(COMMENT a (b) -> \"c)(RULES .(x,0())->y f(x) -> x | x == y, x -> 0)(VAR x f)(VAR )
        (SIG (. 2))(THEORY (AC . +) (EQUATIONS a == b))(STRATEGY INNERMOST)(from somewhere)";
    let problem = wst::read(text).unwrap();
    let rules: Vec<_> = problem.rules.iter().map(shape).collect();
    assert_eq!(rules, ["->[.(?x 0) y]", "if[->[f(?x) ?x] and[=[?x y] =[?x 0]]]", "=[a b]"]);
    assert_eq!((problem.symbols.len(), problem.theories.len()), (1, 2));
}

#[test]
fn ari_is_read() {
    let text = "; (\n(format CTRS oriented)(fun |0| 0)(fun = 2 :theory C)(rule (= x 0) |0| (= (= x x) y))";
    let problem = ari::read(text).unwrap();
    assert_eq!(shape(&problem.rules[0]), "if[->[=(?x 0) 0] =[=(?x ?x) ?y]]");
    assert_eq!((problem.symbols.len(), problem.theories[0].0), (2, formats::Theory::Commutative));
}

#[test]
fn files_are_refused_by_name() {
    for (text, column, words) in [
        ("(STRATEGY LAZY)", 11, "`LAZY` is not known"),
        ("(RULE a -> b)", 2, "did you mean `RULES`?"),
        ("(RULES a + b -> c)", 10, "prefix notation"),
        ("(RULES f(a -> b)", 1, "never closed"),
        ("", 1, "RULES"),
    ] {
        assert_error(&wst::read(text).unwrap_err().located(text, 1, None), (1, column), words);
    }
    for (text, column, words) in [
        ("(format LCTRS)", 9, "`LCTRS` is not supported"),
        ("(format TRS)(rule x x :index 1)", 23, "`:index` is not supported"),
        ("(format TRS)(rule (f x) x)", 20, "not declared"),
    ] {
        assert_error(&ari::read(text).unwrap_err().located(text, 1, None), (1, column), words);
    }
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "(", ")", "(", ")", "{", "}", ",", ";", " ", " ", "\n", "\r", "#", "'", "\"", "’", "“", "\\", "\\u{", "x", "f", "0",
    "-", "*", "/", "=", "->", ">", "~", ":", ".", "|", "²", "⁻", "λ", "é", "₁", "\0", "not", " if ", "forall ", " by ",
    "kbo ", "poly ", "weights ", "(RULES ", "(VAR ", "(THEORY ", "(format TRS)", "(fun f 1)", "(rule ",
];

proptest! {
    #![proptest_config(Config { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_is_read_or_refused_with_a_place(
        word in prop::sample::select(COMMANDS),
        pieces in prop::collection::vec(prop::sample::select(FRAGMENTS), 0..12),
    ) {
        let text = pieces.concat();
        for source in split(&format!("{word} {text}\n{text}\norder kbo {text}")) {
            prop_assert!(highlight(&source.text).windows(2).all(|pair| pair[0].0.end <= pair[1].0.start));
            if let Err(error) = parse(&source, &Lexicon::default()) {
                prop_assert!(error.located(&source.text, source.line, None).line().is_some());
            }
        }
        for text in [format!("(RULES {text})"), format!("(format TRS)(fun f 1)(rule {text})"), text] {
            for error in [wst::read(&text).err(), ari::read(&text).err()].into_iter().flatten() {
                prop_assert!(error.located(&text, 1, None).line().is_some());
            }
        }
    }
}
