//! From the lines of a figure to its items.

use std::collections::HashMap;

use super::vocabulary::{CURVES, POINTS, arity_error, unknown_word};
use crate::algebra::number::Rational;
use crate::geometry::figure::{Curve, Figure, Id, Item, Kind, Place, Predicate, Relation};
use crate::report::{Error, Span};
use crate::run::deep;
use crate::syntax::geometry::Line;
use crate::syntax::{Node, NodeId, Tree, Word};

/// Every item brings variables, and every polynomial has room for all of them.
const MOST_ITEMS: usize = 600;

pub(super) type Read<T = Id> = Result<T, Error>;

#[derive(Clone, Default)]
pub(super) struct Reader {
    pub figure: Figure,
    /// Where each item was typed. Those of an earlier command have no place.
    pub spans: Vec<Option<Span>>,
    names: HashMap<String, Id>,
    /// The constructions that have one result, so that each is built once.
    built: HashMap<String, Id>,
    /// The name that the next item at the root of a line takes.
    wanted: Option<(NodeId, Word)>,
    /// How many constructions enclose the one being read. Each will be an item.
    depth: usize,
}

fn weight(real: i64, imaginary: i64, denominator: i64) -> [Rational; 2] {
    [real, imaginary].map(|part| Rational::new(part.into(), denominator.into()))
}

fn too_large(span: Span) -> Error {
    Error::at(span, format!("a figure has at most {MOST_ITEMS} points, curves and assumptions"))
}

impl Reader {
    /// For a later command.
    pub fn without_spans(self) -> Self {
        Self { spans: vec![None; self.spans.len()], ..self }
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub fn line(&mut self, line: &Line, span: Span) -> Read<()> {
        let (name, kind) = match line {
            Line::Free(names) => return names.iter().try_for_each(|name| self.named(name, Kind::Point(Place::Free))),
            Line::On(name, curve) => (name, Kind::Point(Place::On(self.curve(curve, curve.root())?))),
            Line::Where(name, relations) => return self.constrained(name, relations),
            Line::Define(name, value, other) => return self.defined(name, value, other.as_ref()),
            Line::Assume(tree) => {
                let kind = match self.signed_relation(tree)? {
                    (relation, true) => Kind::Assume(relation),
                    (relation, false) => Kind::AssumeNot(relation),
                };
                return self.push("the assumption".to_owned(), kind, span).map(drop);
            }
        };
        self.named(name, kind)
    }

    pub fn push(&mut self, name: String, kind: Kind, span: Span) -> Read {
        if self.figure.items.len() == MOST_ITEMS {
            return Err(too_large(span));
        }
        self.figure.items.push(Item { name, is_named: false, kind });
        self.spans.push(Some(span));
        Ok(self.spans.len() - 1)
    }

    fn check_new(&self, name: &Word) -> Read<()> {
        match self.has(&name.text) {
            true => {
                Err(Error::at(name.span, format!("the figure has {} already", name.text))
                    .with_hint("choose another name"))
            }
            false => Ok(()),
        }
    }

    fn named(&mut self, name: &Word, kind: Kind) -> Read<()> {
        self.check_new(name)?;
        let id = self.push(name.text.clone(), kind, name.span)?;
        self.figure.items[id].is_named = true;
        self.names.insert(name.text.clone(), id);
        Ok(())
    }

    fn constrained(&mut self, name: &Word, trees: &[Tree]) -> Read<()> {
        if let Some(third) = trees.get(2) {
            let error = Error::at(third[third.root()].span, "two relations already fix a point");
            return Err(error.with_hint("put further ones on lines of their own, after `assume`"));
        }
        self.named(name, Kind::Point(Place::Where(Vec::new())))?;
        let (id, mut relations) = (self.spans.len() - 1, Vec::new());
        for tree in trees {
            let (relation, span) = (self.relation(tree, tree.root())?, tree[tree.root()].span);
            if relation.points().iter().any(|&point| point > id) {
                let error = Error::at(span, "a relation after `where` takes only points with names");
                return Err(error.with_hint("construct the others on earlier lines"));
            }
            if !relation.points().contains(&id) {
                let error = Error::at(span, format!("this relation says nothing about {}", name.text));
                return Err(error.with_hint("put it on a line of its own, after `assume`"));
            }
            relations.push(relation);
        }
        self.figure.items[id].kind = Kind::Point(Place::Where(relations));
        Ok(())
    }

    fn defined(&mut self, name: &Word, tree: &Tree, other: Option<&Word>) -> Read<()> {
        self.check_new(name)?;
        let root = &tree[tree.root()];
        if root.operands.is_empty() {
            let id = self.look_up(&root.name, root.span)?;
            return match self.figure.curve(id) {
                Some(_) => {
                    self.names.insert(name.text.clone(), id);
                    Ok(())
                }
                None => self.named(name, Kind::Point(Place::Combination(vec![(id, weight(1, 0, 1))]))),
            };
        }
        let other =
            other.map(|word| Ok::<_, Error>((self.point_named(&word.text, word.span)?, word.span))).transpose()?;
        self.wanted = Some((tree.root(), name.clone()));
        let id = self.item(tree, tree.root())?;
        match (&mut self.figure.items[id].kind, other) {
            (Kind::Point(Place::Meet(_, _, excluded)), Some((point, _))) if &*root.name == "meet" => {
                *excluded = Some(point)
            }
            (_, Some((_, span))) => return Err(Error::at(span, "only `meet` takes `other than`")),
            _ => {}
        }
        Ok(())
    }

    fn look_up(&self, name: &str, span: Span) -> Read {
        self.names.get(name).copied().ok_or_else(|| {
            let error = Error::at(span, format!("{name} is undefined: the figure has no such point or curve"));
            let hint = match self.names.keys().filter(|own| own.eq_ignore_ascii_case(name)).min() {
                Some(own) => format!("did you mean {own}?"),
                None => format!("a point is introduced before it is used, as in `free {name}`"),
            };
            error.with_hint(hint)
        })
    }

    fn point_named(&self, name: &str, span: Span) -> Read {
        self.expect(self.look_up(name, span)?, span, "a point")
    }

    /// `wanted` is `a point`, `a line`, `a circle` or `a line or circle`.
    fn expect(&self, id: Id, span: Span, wanted: &str) -> Read {
        let found = match self.figure.curve(id) {
            None => "point",
            Some(Curve::Circle(..)) => "circle",
            Some(_) => "line",
        };
        if wanted.contains(found) {
            return Ok(id);
        }
        let error = Error::at(span, format!("{} is a {found}, but {wanted} is needed here", self.figure.name(id)));
        Err(if found == "point" {
            error.with_hint("curves are written like `line(A, B)` or `circle(O, A)`")
        } else {
            error
        })
    }

    fn operand(&mut self, tree: &Tree, node: NodeId, wanted: &str) -> Read {
        if self.depth > MOST_ITEMS {
            return Err(too_large(tree[node].span));
        }
        self.depth += 1;
        let id = deep(|| self.item(tree, node));
        self.depth -= 1;
        self.expect(id?, tree[node].span, wanted)
    }

    pub fn point(&mut self, tree: &Tree, node: NodeId) -> Read {
        self.operand(tree, node, "a point")
    }

    fn curve(&mut self, tree: &Tree, node: NodeId) -> Read {
        self.operand(tree, node, "a line or circle")
    }

    /// An item without a name, which may be there already.
    fn part(&mut self, name: String, kind: Kind, span: Span) -> Read {
        let key = format!("{kind:?}");
        if let Some(&id) = self.built.get(&key) {
            return Ok(id);
        }
        let is_one_of_two = match kind {
            Kind::Point(Place::Meet(first, second, _)) => self.figure.is_circle(first) || self.figure.is_circle(second),
            _ => matches!(kind, Kind::Curve(Curve::Bisector(_))),
        };
        let id = self.push(name, kind, span)?;
        self.built.extend((!is_one_of_two).then_some((key, id)));
        Ok(id)
    }

    fn item(&mut self, tree: &Tree, id: NodeId) -> Read {
        let node = &tree[id];
        if node.operands.is_empty() {
            return self.look_up(&node.name, node.span);
        }
        let wanted = self.wanted.take_if(|wanted| wanted.0 == id);
        let Some((_, parts, usage)) = POINTS.iter().chain(CURVES).find(|entry| entry.0 == &*node.name) else {
            return Err(unknown_word(node, "construction", POINTS.iter().chain(CURVES).map(|entry| entry.0)));
        };
        if node.operands.len() != parts.len() {
            return Err(arity_error(node, usage));
        }
        let mut ids = Vec::new();
        for (&operand, wanted) in node.operands.iter().zip(*parts).filter(|(_, wanted)| **wanted != "a number") {
            ids.push(self.operand(tree, operand, wanted)?);
        }
        let (words, kind) = self.construction(tree, node, &ids)?;
        let Some((_, name)) = wanted else { return self.part(words, kind, node.span) };
        let is_definite = !matches!(kind, Kind::Point(Place::Meet(..)) | Kind::Curve(Curve::Bisector(_)));
        self.built.extend(is_definite.then(|| (format!("{kind:?}"), self.spans.len())));
        self.named(&name, kind).map(|()| self.spans.len() - 1)
    }

    fn joining(&self, a: Id, b: Id) -> (String, Kind) {
        let words = match [a, b].iter().all(|&own| self.figure.items[own].is_named) {
            true => self.figure.joined(&[a, b]),
            false => format!("the line through {} and {}", self.figure.name(a), self.figure.name(b)),
        };
        (words, Kind::Curve(Curve::Line(a, b)))
    }

    fn line_through(&mut self, a: Id, b: Id, span: Span) -> Read {
        let (words, line) = self.joining(a, b);
        self.part(words, line, span)
    }

    fn midpoint(&self, a: Id, b: Id) -> (String, Kind) {
        let terms = vec![(a, weight(1, 0, 2)), (b, weight(1, 0, 2))];
        (format!("the midpoint of {}", self.figure.joined(&[a, b])), Kind::Point(Place::Combination(terms)))
    }

    fn bisector(&self, corners: [Id; 3]) -> (String, Kind) {
        (format!("the bisector of {}", self.figure.joined(&corners)), Kind::Curve(Curve::Bisector(corners)))
    }

    fn construction(&mut self, tree: &Tree, node: &Node, ids: &[Id]) -> Read<(String, Kind)> {
        let (word, span) = (&*node.name, node.span);
        let (all, names) =
            (self.figure.joined(ids), Vec::from_iter(ids.iter().map(|&id| self.figure.name(id).to_owned())));
        let ends = if word == "compass" { &ids[1..] } else { ids };
        let needs_distinct = word.ends_with("center") || CURVES.iter().any(|entry| entry.0 == word);
        if let Some(twice) = (1..ends.len()).find(|&own| needs_distinct && ends[..own].contains(&ends[own])) {
            let message = match (word, self.figure.name(ends[twice])) {
                ("line", name) => format!("a line needs two different points, but this goes through {name} twice"),
                (_, name) => format!("`{word}` needs different points, but {name} is there twice"),
            };
            return Err(Error::at(span, message).with_hint("check the names of the points"));
        }
        let sum = |weights: &[[Rational; 2]]| Place::Combination(ids.iter().copied().zip(weights.to_vec()).collect());
        let curve = |words: String, curve: Curve| Ok((words, Kind::Curve(curve)));
        let place = match (word, ids) {
            ("line", &[a, b]) => return Ok(self.joining(a, b)),
            ("parallel_line", &[point, line]) => {
                return curve(
                    format!("the parallel to {} through {}", names[1], names[0]),
                    Curve::Parallel(point, line),
                );
            }
            ("perpendicular_line", &[point, line]) => {
                return curve(
                    format!("the perpendicular to {} through {}", names[1], names[0]),
                    Curve::Perpendicular(point, line),
                );
            }
            ("perpendicular_bisector", &[a, b]) => {
                let (line, (words, middle)) = (self.line_through(a, b, span)?, self.midpoint(a, b));
                let middle = self.part(words, middle, span)?;
                return curve(format!("the perpendicular bisector of {all}"), Curve::Perpendicular(middle, line));
            }
            ("angle_bisector", &[a, b, c]) => return Ok(self.bisector([a, b, c])),
            ("tangent", &[point, circle]) => {
                let (words, parts) = (format!("the tangent at {}", names[0]), self.figure.items[circle].parts());
                let is_on = Relation::Among(Predicate::EqualLength, vec![parts[0], point, parts[1], parts[2]]);
                self.push(words.clone(), Kind::Require(is_on, "`tangent` takes a point that is on the circle"), span)?;
                return curve(words, Curve::Perpendicular(point, self.line_through(parts[0], point, span)?));
            }
            ("circle", &[centre, a]) => {
                return curve(
                    format!("the circle about {} through {}", names[0], names[1]),
                    Curve::Circle(centre, [centre, a]),
                );
            }
            ("compass", &[centre, a, b]) => {
                let words = format!("the circle about {} with radius {}", names[0], self.figure.joined(&[a, b]));
                return curve(words, Curve::Circle(centre, [a, b]));
            }
            ("circumcircle", &[a, b, c]) => {
                let centre =
                    self.part(format!("the circumcenter of {all}"), Kind::Point(Place::Circumcenter([a, b, c])), span)?;
                return curve(format!("the circle {all}"), Curve::Circle(centre, [centre, a]));
            }
            ("diameter_circle", &[a, b]) => {
                let (words, middle) = self.midpoint(a, b);
                let centre = self.part(words, middle, span)?;
                return curve(format!("the circle with diameter {all}"), Curve::Circle(centre, [centre, a]));
            }
            ("midpoint", &[a, b]) => return Ok(self.midpoint(a, b)),
            ("foot", &[point, line]) => Place::Foot(point, line),
            ("meet", &[first, second]) => Place::Meet(first, second, None),
            ("reflect", &[_, mirror]) if self.figure.is_point(mirror) => sum(&[weight(-1, 0, 1), weight(2, 0, 1)]),
            ("reflect", &[point, line]) => Place::Mirror(point, line),
            ("divide", _) => {
                let share = super::relations::rational(tree, node.operands[2])?;
                let [one, zero] = weight(1, 0, 1);
                sum(&[[one - &share, zero.clone()], [share, zero]])
            }
            ("rotate90", _) => sum(&[weight(0, 1, 1), weight(1, -1, 1)]),
            ("translate", _) => sum(&[weight(1, 0, 1), weight(-1, 0, 1), weight(1, 0, 1)]),
            ("invert", &[point, circle]) => Place::Inverse(point, circle),
            ("centroid", _) => sum(&[weight(1, 0, 3), weight(1, 0, 3), weight(1, 0, 3)]),
            ("circumcenter", &[a, b, c]) => Place::Circumcenter([a, b, c]),
            ("orthocenter", &[a, b, c]) => Place::Orthocenter([a, b, c]),
            ("incenter", &[a, b, c]) => {
                let [first, second] = [self.bisector([b, a, c]), self.bisector([a, b, c])];
                Place::Meet(self.part(first.0, first.1, span)?, self.part(second.0, second.1, span)?, None)
            }
            _ => unreachable!("each word of the vocabulary has a meaning"),
        };
        Ok((format!("{word}({})", names.join(", ")), Kind::Point(place)))
    }
}
