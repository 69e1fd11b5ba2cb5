//! Text to syntax trees with spans.

mod arguments;
mod braces;
mod command;
mod cursor;
mod decode;
pub(crate) mod formats;
mod formula;
pub(crate) mod geometry;
mod highlight;
mod lexer;
mod order;
mod parse;
pub(crate) mod polynomial;
mod sorts;
mod splitter;
mod table;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use command::{
    ArgumentOrder, Chain, Command, DatatypeSpec, Expectation, LawSpec, Number, OrderSpec, SymbolName, Word,
};
pub(crate) use decode::decode;
pub(crate) use formula::parse_formula;
pub(crate) use highlight::{TokenClass, highlight};
pub(crate) use parse::{command_name, parse};
pub(crate) use splitter::{Source, Splitter};
pub(crate) use table::{ALIASES, COMMANDS};
pub(crate) use tree::{Form, Node, NodeId, Tree};
