//! A proof as a graph for Graphviz.

use indexmap::IndexSet;

use crate::report::count;
use crate::report::graph::{Graph, Role, Vertex};

/// Graphviz takes minutes over more, so only those nearest to the conclusion are drawn.
const MOST_VERTICES: usize = 300;
const LINES_SHOWN: usize = 14;
/// In characters: where a line is broken, and where it is cut short.
const WIDTH: usize = 64;
const LONGEST_LINE: usize = 240;

/// For a string in double quotes, where Graphviz reads backslashes and entities.
fn escaped(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(|character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// Lines that are flush left.
fn wrapped(line: &str) -> String {
    let start = &line[..line.floor_char_boundary(LONGEST_LINE)];
    let (mut out, mut column) = (String::new(), 0);
    for word in start.split_inclusive(' ') {
        let length = word.chars().count();
        if column > 0 && column + length > WIDTH {
            (out, column) = (out + "\\l    ", 4);
        }
        out += &escaped(word);
        column += length;
    }
    out + if start.len() < line.len() { " ...\\l" } else { "\\l" }
}

fn attributes(Vertex { role, heading, lines, .. }: &Vertex) -> String {
    let rest =
        (lines.len() > LINES_SHOWN).then(|| format!("... and {}", count(lines.len() - LINES_SHOWN, "more line")));
    let lines = lines.iter().take(LINES_SHOWN).chain(&rest).map(|line| wrapped(&format!("  {line}")));
    let (fill, border) = match role {
        Role::Given => ("dbe8f8", "1f66c1"),
        Role::Derived => ("ffffff", "7b8794"),
        Role::Case => ("fff4d6", "d07a00"),
        Role::Conclusion => ("dcf3e3", "17753f"),
    };
    format!(r##"label="{}{}", fillcolor="#{fill}", color="#{border}""##, wrapped(heading), lines.collect::<String>())
}

pub(crate) fn dot(graph: &Graph) -> String {
    let vertices = &graph.vertices;
    let mut needed: IndexSet<usize> = (0..vertices.len()).filter(|&at| vertices[at].role == Role::Conclusion).collect();
    let mut next = 0;
    while let Some(&at) = needed.get_index(next) {
        needed.extend(&vertices[at].premises);
        next += 1;
    }
    let caption = match needed.len() {
        ..=MOST_VERTICES => graph.caption.clone(),
        all => format!("{} Of its {all} statements, the last {MOST_VERTICES} are drawn.", graph.caption),
    };
    needed.truncate(MOST_VERTICES);
    needed.sort_unstable();
    let mut out = format!(
        r##"digraph proof {{
  graph [label="{}", labelloc=t, fontname="Helvetica", fontsize=13, ranksep=0.4];
  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11, height=0.3, margin="0.15,0.07"];
  edge [color="#7b8794", arrowsize=0.7];
"##,
        wrapped(&caption)
    );
    for &at in &needed {
        out += &format!("  n{at} [{}];\n", attributes(&vertices[at]));
        let premises: IndexSet<&usize> = vertices[at].premises.iter().filter(|from| needed.contains(*from)).collect();
        out.extend(premises.into_iter().map(|from| format!("  n{from} -> n{at};\n")));
    }
    out + "}\n"
}
