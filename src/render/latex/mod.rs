//! A session as an article that the smallest installation of LaTeX compiles.

mod characters;
mod drawing;
mod math;

use characters::{Face, escaped};
use math::math;
use unicode_width::UnicodeWidthStr;

use super::Page;
use super::typeset::{Run, prose, runs, term};
use crate::report::document::{Document, Part};
use crate::report::{Arrow, Block, Expr, Peak, Status, Text};

/// TeX holds a whole paragraph in its memory, so one is cut short after this many characters or tokens.
const LONGEST_PARAGRAPH: usize = 8000;
const CUT: &str = " \\textcolor{faint}{\\ldots\\ (cut short)}";
/// A critical pair with a longer term is set as a paragraph, and not as a diagram.
const WIDEST_TERM: usize = 60;
/// In bytes of the source.
const LINE: usize = 100;

pub(crate) fn latex(document: &Document) -> String {
    let mut lines = vec![format!("{{\\Large\\bfseries {}\\par}}", written(&prose(&document.title)))];
    for part in &document.parts {
        match part {
            Part::Prose(comment) => lines.push(format!("\\prose{{{}}}", written(&prose(comment)))),
            Part::Command(command) => {
                let (first, rest) = command.split_once('\n').unwrap_or((command, ""));
                lines.push(format!("\\command{{{}}}", limited(first, Face::Typewriter)));
                lines.extend(rest.lines().map(|line| typed(&format!("       {line}"))));
            }
            Part::Reply(reply) => {
                lines.extend(blocks(&reply.derivation).chain(blocks(&reply.body)));
                lines.extend(reply.error.iter().map(|error| typed(&Page::PLAIN.error(error))));
            }
            Part::Drawing(drawing) => lines.push(drawing::picture(drawing)),
        }
    }
    let body: String = lines.iter().flat_map(|lines| lines.lines()).map(folded).collect();
    format!("{}\\begin{{document}}\n{body}\\end{{document}}\n", include_str!("preamble.tex"))
}

/// TeX refuses a very long line. It reads the end of a line as a space, so this changes nothing.
fn folded(line: &str) -> String {
    let (mut out, mut start) = (String::new(), 0);
    for word in line.split_inclusive(' ') {
        if out.len() - start > LINE && word != " " {
            out.pop();
            out.push('\n');
            start = out.len();
        }
        out += word;
    }
    out + "\n"
}

fn limited(text: &str, face: Face) -> String {
    let start = &text[..text.floor_char_boundary(LONGEST_PARAGRAPH)];
    escaped(start, face) + if start.len() < text.len() { CUT } else { "" }
}

fn typed(lines: &str) -> String {
    let lines = lines.lines().map(|line| format!("\\typed{{{}}}", limited(line, Face::Typewriter)));
    lines.collect::<Vec<_>>().join("\n")
}

fn written(runs: &[Run<'_>]) -> String {
    let (mut out, mut room) = (String::new(), LONGEST_PARAGRAPH);
    for run in runs {
        let length = match run {
            Run::Words(text) | Run::Label(text) | Run::Code(text) | Run::Verdict(_, text) => text.len(),
            Run::Math(tokens) => tokens.iter().map(|token| token.text.len()).sum(),
        };
        out += &match run {
            Run::Words(words) => escaped(&words[..words.floor_char_boundary(room)], Face::Roman),
            Run::Math(tokens) => {
                let mut used = 0;
                let fitting = tokens.iter().take_while(|token| {
                    used += token.text.len();
                    used <= room
                });
                format!("\\({}\\)", math(&tokens[..fitting.count()]))
            }
            _ if length > room => String::new(),
            Run::Label(name) => format!("\\name{{{}}}", escaped(name, Face::Roman)),
            Run::Code(typed) => format!("\\texttt{{{}}}", escaped(typed, Face::Typewriter)),
            Run::Verdict(status, words) => {
                let colour = match status {
                    Status::Unknown | Status::Partly => "doubtful",
                    Status::Disproved => "bad",
                    _ => "good",
                };
                format!("\\textcolor{{{colour}}}{{\\textbf{{{words}}}}}")
            }
        };
        match room.checked_sub(length) {
            Some(rest) => room = rest,
            None => return out + CUT,
        }
    }
    out
}

fn text(text: &Text) -> String {
    written(&runs(text))
}

fn blocks(blocks: &[Block]) -> impl Iterator<Item = String> {
    blocks.chunk_by(Block::aligns_with).flat_map(|group| {
        let lead = |block: &Block| if let Block::Row { lead, .. } = block { lead.to_string().width() } else { 0 };
        let lead_width = group.iter().map(lead).max().unwrap_or(0).clamp(3, 16);
        group.iter().map(move |own| block(own, lead_width))
    })
}

fn block(block: &Block, lead_width: usize) -> String {
    let say = |indent: usize, text: String| format!("\\say{{{}}}{{{text}}}", indent.min(40));
    let flow = |indent: usize, items: &[Text]| {
        let line = |items: &[Text]| say(indent, items.iter().map(text).collect::<Vec<_>>().join("\\quad "));
        items.chunks(12).map(line).collect::<Vec<_>>().join("\n")
    };
    match block {
        Block::Paragraph { indent, text: own } => say(*indent, text(own)),
        Block::Row { indent, lead, body, note } => {
            let note = if note.0.is_empty() { String::new() } else { format!("\\note{{{}}}", text(note)) };
            // What is aligned is measured in a box, and a box has a largest size.
            let is_padded = !note.is_empty() && body.to_string().len() <= WIDEST_TERM;
            let body = if is_padded { format!("\\padded{{{}}}", text(body)) } else { text(body) };
            match (lead.to_string().len() > WIDEST_TERM, text(lead)) {
                (true, lead) => say(*indent, format!("{lead}\\enspace {body}{note}")),
                (_, lead) => {
                    format!("\\row{{{}}}{{{lead_width}}}{{{lead}}}{{{body}}}{{{note}}}", indent.min(&40))
                }
            }
        }
        Block::Flow { indent, items } => flow(*indent, items),
        Block::Peak { indent, peak } => diagram(peak).unwrap_or_else(|| flow(*indent, &peak.items())),
        Block::Verbatim(lines) => typed(lines),
        Block::Blank => "\\par\\smallskip".to_owned(),
    }
}

/// The overlap stands above its two sides, which end level with each other. None if it would be too wide.
fn diagram(peak: &Peak) -> Option<String> {
    let lengths =
        peak.terms.iter().map(|term| term.to_string().len()).chain(peak.links.iter().map(|link| link.1.len()));
    if lengths.max()? > WIDEST_TERM {
        return None;
    }
    let (sides, set) = (peak.sides(), |expr: &Expr| math(&term(expr)));
    let height = 2 * sides[0].len().max(sides[1].len());
    let [left, right] = [(0, ["swarrow", "nearrow"]), (1, ["searrow", "nwarrow"])].map(|(side, slanted)| {
        let mut cells = Vec::new();
        for (index, &(arrow, name, reached)) in sides[side].iter().enumerate() {
            let [down, up] = if index == 0 { slanted } else { ["downarrow", "uparrow"] };
            let arrow = match arrow {
                Arrow::Forward => down,
                Arrow::Backward => up,
                Arrow::Equal => "Vert",
            };
            let mut hop = [format!("\\mbox{{\\name{{{}}}}}", escaped(name, Face::Roman)), format!("{{\\{arrow}}}")];
            hop.rotate_left(side);
            cells.extend([hop.join("\\,"), set(reached)]);
        }
        let last = cells.pop();
        cells.resize(height - 1, String::new());
        cells.extend(last);
        cells
    });
    let meeting = if peak.joins() { "\\equiv" } else { "=" };
    let row = |at: usize| {
        format!("\\\\\n\\relax {} & {} & {}", left[at], if at + 1 == height { meeting } else { "" }, right[at])
    };
    let (top, rows) = (set(&peak.terms[peak.top]), (0..height).map(row).collect::<String>());
    Some(format!("\\fitted{{$\\begin{{array}}{{ccc}}\\multicolumn{{3}}{{c}}{{{top}}}{rows}\\end{{array}}$}}"))
}
