//! Syntax trees to typed lambda terms.

use indexmap::IndexMap;

use crate::report::{Error, Span};
use crate::rewriting::term::Signature;
use crate::rewriting::unify::higher_order::{Head, Inference, Lambda, Pair, Type, TypeId};
use crate::syntax::{Form, Node, NodeId, Tree};

const DEEPEST: usize = 200;
const LARGEST: usize = 5000;

/// Variables or constants, by number.
#[derive(Default)]
pub(super) struct Declared {
    pub names: Vec<String>,
    pub types: Vec<Type>,
}

pub(super) struct Problem {
    pub pairs: Vec<Pair>,
    pub variables: Declared,
    pub constants: Declared,
    /// The constants that are variables of the subject of a match.
    pub frozen: Vec<usize>,
}

/// Whether there is a `fun`, or a name that was given to `vars` has arguments.
pub(in crate::session::equational) fn is_higher_order(trees: &[Tree], signature: &Signature) -> bool {
    let is_declared = |node: &Node| signature.lexicon.variables.get(&*node.name) == Some(&true);
    let is_sign = |tree: &Tree, node: &Node| match node.form {
        Form::Binder => &*node.name == "fun",
        _ => is_call(tree, node) && is_declared(node) && !is_function_symbol(&node.name, signature),
    };
    trees.iter().any(|tree| tree.nodes().iter().any(|node| is_sign(tree, node)))
}

/// Whether `node` has arguments and a name that may be that of a variable.
fn is_call(tree: &Tree, node: &Node) -> bool {
    node.form == Form::Symbol && !node.operands.is_empty() && !tree.is_quoted(node)
}

fn is_function_symbol(name: &str, signature: &Signature) -> bool {
    signature.named(name).iter().any(|&symbol| signature.arity(symbol) > 0)
}

/// For matching, the variables on the right are read as constants.
pub(super) fn read(trees: &[Tree], is_matching: bool, signature: &Signature) -> Result<Problem, Error> {
    if let Some(node) = trees.iter().flat_map(Tree::nodes).nth(LARGEST) {
        return Err(Error::at(node.head, format!("a higher-order problem may have at most {LARGEST} symbols")));
    }
    let (types, names) = (Inference::default(), IndexMap::new());
    let mut reader = Reader { signature, types, names, bound: Vec::new(), is_subject: false };
    let mut sides = Vec::new();
    for tree in trees {
        let root = &tree[tree.root()];
        let mut side = |index: usize| {
            reader.is_subject = is_matching && index == 1;
            reader.term(tree, root.operands[index], 0)
        };
        let ((left, left_type), (right, right_type)) = (side(0)?, side(1)?);
        if !reader.types.equate(left_type, right_type) {
            let (left, right) = (reader.shown(left_type), reader.shown(right_type));
            let message = format!("the sides cannot have the same type: the left has {left}, and the right {right}");
            return Err(Error::at(root.head, message).with_hint("both sides must take the same arguments"));
        }
        sides.push([left, right]);
    }
    reader.finish(&sides)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Variable,
    Frozen,
    Constant,
    /// The minus sign with one operand, which is another symbol than that with two.
    Negation,
}

#[derive(Clone, Copy)]
enum Name {
    /// By its place among the binders as written.
    Bound(usize),
    Global(usize),
}

/// A term as written, with the type of its head still open.
struct Written {
    binders: usize,
    name: Name,
    head_type: TypeId,
    span: Span,
    arguments: Vec<Written>,
}

struct Reader<'a> {
    signature: &'a Signature,
    types: Inference,
    names: IndexMap<(&'a str, Role), (TypeId, Span)>,
    bound: Vec<(&'a str, TypeId)>,
    is_subject: bool,
}

impl<'a> Reader<'a> {
    fn term(&mut self, tree: &'a Tree, id: NodeId, depth: usize) -> Result<(Written, TypeId), Error> {
        let (mut node, outer) = (&tree[id], self.bound.len());
        while let (Form::Binder, "fun", [names @ .., body]) = (node.form, &*node.name, &node.operands[..]) {
            self.bound.extend(names.iter().map(|&name| (&*tree[name].name, self.types.unknown())));
            node = &tree[*body];
        }
        if depth >= DEEPEST {
            return Err(Error::at(node.head, format!("a higher-order term may be at most {DEEPEST} levels deep"))
                .with_hint("name a part of it by a variable, in an equation of its own"));
        }
        let (name, head_type) = self.head(tree, node)?;
        let (mut arguments, mut result) = (Vec::new(), head_type);
        for &operand in &node.operands {
            let (argument, its_type) = self.term(tree, operand, depth + 1)?;
            let rest = self.types.unknown();
            let needed = self.types.function(&[its_type], rest);
            if !self.types.equate(result, needed) {
                return Err(self.misapplied(node, head_type, tree[operand].span, its_type, arguments.len()));
            }
            arguments.push(argument);
            result = rest;
        }
        let parameters: Vec<TypeId> = self.bound.drain(outer..).map(|(_, its_type)| its_type).collect();
        let written = Written { binders: parameters.len(), name, head_type, span: node.head, arguments };
        Ok((written, self.types.function(&parameters, result)))
    }

    fn head(&mut self, tree: &Tree, node: &'a Node) -> Result<(Name, TypeId), Error> {
        let (name, signature) = (&*node.name, self.signature);
        if matches!(node.form, Form::Connective | Form::Binder) {
            return Err(Error::at(node.head, format!("`{name}` makes a formula, where a term is needed")));
        }
        let is_bare = node.form != Form::Symbol;
        let may_vary = is_bare || is_call(tree, node);
        if let Some(place) = self.bound.iter().rposition(|&(bound, _)| may_vary && bound == name) {
            return Ok((Name::Bound(place), self.bound[place].1));
        }
        let is_variable =
            may_vary && signature.lexicon.is_variable(name) && (is_bare || !is_function_symbol(name, signature));
        let role = match is_variable {
            true if self.is_subject => Role::Frozen,
            true => Role::Variable,
            false if name == "-" && node.operands.len() == 1 => Role::Negation,
            false => Role::Constant,
        };
        if let Some((index, _, &(known, _))) = self.names.get_full(&(name, role)) {
            return Ok((Name::Global(index), known));
        }
        let its_type = if is_variable { self.variable_type(name) } else { self.constant_type(node)? };
        Ok((Name::Global(self.names.insert_full((name, role), (its_type, node.head)).0), its_type))
    }

    /// A variable has one type, in a pattern and in its subject.
    fn variable_type(&mut self, name: &'a str) -> TypeId {
        let known = [Role::Variable, Role::Frozen].into_iter().find_map(|role| self.names.get(&(name, role)));
        known.map(|&(known, _)| known).unwrap_or_else(|| self.types.unknown())
    }

    /// The session's symbols and the numerals are first-order.
    fn constant_type(&mut self, node: &Node) -> Result<TypeId, Error> {
        let symbols = self.signature.named(&node.name);
        let has_laws =
            |&symbol| self.signature.laws(symbol).is_some() && (&*node.name != "-" || node.operands.len() != 1);
        if symbols.iter().any(has_laws) {
            let message = format!("`{}` is commutative, and higher-order unification works modulo no laws", node.name);
            return Err(Error::at(node.head, message).with_hint("use a symbol that has no declared laws"));
        }
        let arity = match symbols {
            _ if &*node.name == "-" || node.name.bytes().all(|byte| byte.is_ascii_digit()) => node.operands.len(),
            [symbol, ..] => self.signature.arity(*symbol),
            [] => return Ok(self.types.unknown()),
        };
        let base = self.types.base();
        Ok(self.types.function(&vec![base; arity], base))
    }

    fn shown(&self, id: TypeId) -> String {
        self.types.resolve(id).map_or_else(|| "a very large type".to_owned(), |known| format!("type {known}"))
    }

    fn misapplied(&self, node: &Node, head_type: TypeId, span: Span, argument_type: TypeId, place: usize) -> Error {
        let (name, has, given) = (node.name.escape_debug(), self.shown(head_type), self.shown(argument_type));
        let wanted = self.types.resolve(head_type).and_then(|known| known.0.into_iter().nth(place));
        let message = match wanted {
            _ if argument_type == head_type => format!("`{name}` cannot be applied to itself"),
            None => format!("`{name}` cannot take this argument: from its other uses it has {has}"),
            Some(_) => format!("`{name}` cannot take this argument, of {given}: from its other uses it has {has}"),
        };
        Error::at(span, message).with_hint("a name has one simple type, and no type contains itself")
    }

    fn resolve(&self, id: TypeId, span: Span) -> Result<Type, Error> {
        let too_large = || Error::at(span, format!("the type of this has more than {} parts", Inference::LARGEST));
        self.types.resolve(id).ok_or_else(too_large)
    }

    fn finish(&self, sides: &[[Written; 2]]) -> Result<Problem, Error> {
        let (mut variables, mut constants) = (Declared::default(), Declared::default());
        let (mut heads, mut frozen) = (Vec::new(), Vec::new());
        for (&(name, role), &(id, span)) in &self.names {
            let declared = if role == Role::Variable { &mut variables } else { &mut constants };
            let number = declared.names.len();
            heads.push(if role == Role::Variable { Head::Free(number) } else { Head::Constant(number) });
            frozen.extend((role == Role::Frozen).then_some(number));
            declared.names.push(name.to_owned());
            declared.types.push(self.resolve(id, span)?);
        }
        let long = |side| self.eta_long(side, &heads, &mut Vec::new(), 0);
        let pairs = sides.iter().map(|[left, right]| Ok([long(left)?, long(right)?])).collect::<Result<_, Error>>()?;
        Ok(Problem { pairs, variables, constants, frozen })
    }

    /// Gives each head the arguments that it lacks. `levels` has the level of each binder as written.
    fn eta_long(&self, term: &Written, heads: &[Head], levels: &mut Vec<usize>, depth: usize) -> Result<Lambda, Error> {
        let head_type = self.resolve(term.head_type, term.span)?;
        let (missing, outer) = (&head_type.0[term.arguments.len()..], levels.len());
        let binders = term.binders + missing.len();
        levels.extend(depth..depth + term.binders);
        let head = match term.name {
            Name::Bound(place) => Head::Bound(levels[place]),
            Name::Global(index) => heads[index],
        };
        let mut arguments = Vec::new();
        for argument in &term.arguments {
            arguments.push(self.eta_long(argument, heads, levels, depth + binders)?);
        }
        let added = (depth + term.binders..).zip(missing);
        arguments.extend(added.map(|(level, its_type)| Lambda::bound(level, its_type, depth + binders)));
        levels.truncate(outer);
        Ok(Lambda { binders, head, arguments })
    }
}
