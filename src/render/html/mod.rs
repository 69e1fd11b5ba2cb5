//! A session as one page, which has no script and loads nothing.

mod links;
mod math;

use links::Links;
use math::math;

use super::Page;
use super::canvas::Hue;
use super::svg::{escaped, svg};
use super::typeset::{Run, prose, runs, term};
use crate::report::document::{Document, Part, Reply};
use crate::report::{Arrow, Block, Peak, Piece, Status, Text, count};

/// A proof with fewer lines is not worth a fold.
const SHORTEST_FOLD: usize = 4;

#[derive(Default)]
struct Writer {
    out: String,
    links: Links,
}

pub(crate) fn html(document: &Document) -> String {
    let mut writer = Writer::default();
    for part in &document.parts {
        match part {
            Part::Prose(comment) => {
                let comment = writer.runs(&prose(comment));
                writer.line(format!(r#"<p class="prose">{comment}</p>"#));
            }
            Part::Command(typed) => writer.line(format!(r#"<pre class="command">{}</pre>"#, escaped(typed))),
            Part::Reply(reply) => writer.reply(reply),
            Part::Drawing(drawing) => writer.line(format!("<figure>{}</figure>", svg(drawing))),
        }
    }
    let darkened = |Hue(light, dark)| {
        format!("  [fill=\"#{light}\"] {{ fill: #{dark}; }} [stroke=\"#{light}\"] {{ stroke: #{dark}; }}\n")
    };
    let (style, dark) = (include_str!("page.css"), Hue::all().map(darkened).collect::<String>());
    let (title, heading) = (escaped(&document.title), writer.runs(&prose(&document.title)));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style}@media screen and (prefers-color-scheme: dark) {{
{dark}}}
</style>
</head>
<body>
<h1>{heading}</h1>
{}</body>
</html>
"#,
        writer.out
    )
}

fn margin(indent: usize) -> String {
    if indent == 0 { String::new() } else { format!(r#" style="margin-left:{:.1}em""#, 0.4 * indent as f64) }
}

fn is_verdict(block: &Block) -> bool {
    matches!(block, Block::Paragraph { text, .. } if matches!(text.0.first(), Some(Piece::Verdict(..))))
}

impl Writer {
    fn line(&mut self, line: impl AsRef<str>) {
        self.out.extend([line.as_ref(), "\n"]);
    }

    fn reply(&mut self, reply: &Reply) {
        if reply.command == "reset" && reply.error.is_none() {
            self.links.forget();
        }
        self.line(r#"<div class="reply">"#);
        self.fold(&format!("Derivation, {}", count(reply.steps, "step")), &reply.derivation);
        let verdict = match reply.command {
            "explain" => Some(reply.body.len()),
            _ => reply.body.iter().position(is_verdict),
        };
        let (reasons, rest) = reply.body.split_at(verdict.filter(|&at| at >= SHORTEST_FOLD).unwrap_or(0));
        self.fold("Reasoning", reasons);
        self.blocks(rest);
        if let Some(error) = &reply.error {
            self.line(format!(r#"<pre class="error">{}</pre>"#, escaped(&Page::PLAIN.error(error))));
        }
        self.line("</div>");
    }

    fn fold(&mut self, summary: &str, blocks: &[Block]) {
        if !blocks.is_empty() {
            self.line(format!("<details open><summary>{summary}</summary>"));
            self.blocks(blocks);
            self.line("</details>");
        }
    }

    fn blocks(&mut self, blocks: &[Block]) {
        for group in blocks.chunk_by(Block::aligns_with) {
            let (opening, closing) = match group[0] {
                Block::Row { indent, .. } => (format!("<div class=\"rows\"{}>\n", margin(indent)), "</div>\n"),
                Block::Verbatim(_) => ("<pre>\n".to_owned(), "</pre>\n"),
                _ => (String::new(), ""),
            };
            self.out += &opening;
            for block in group {
                let written = self.block(block);
                self.line(written);
            }
            self.out += closing;
        }
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph { indent, text } => match &text.0[..] {
                [Piece::Label(name), Piece::Words(sign), value @ ..] if sign == " = " => {
                    let value = Text(value.to_vec());
                    let (shown, name) = (self.text(&value), self.links.stated(name, value.to_string()));
                    format!("<p{}>{name} = {shown}</p>", margin(*indent))
                }
                _ => format!("<p{}>{}</p>", margin(*indent), self.text(text)),
            },
            Block::Row { lead, body, note, .. } => {
                // A note may cite what the name stood for until now.
                let (shown, note) = (self.text(body), self.text(note));
                let lead = match &lead.0[..] {
                    [Piece::Label(name)] => self.links.stated(name, body.to_string()),
                    _ => self.text(lead),
                };
                let note = if note.is_empty() { note } else { format!(r#" <span class="note">{note}</span>"#) };
                format!(r#"<div class="lead">{lead}</div><div class="body"><span>{shown}</span>{note}</div>"#)
            }
            Block::Flow { indent, items } => {
                let items: Vec<String> = items.iter().map(|item| format!("<span>{}</span>", self.text(item))).collect();
                format!(r#"<div class="flow"{}>{}</div>"#, margin(*indent), items.join(" "))
            }
            Block::Peak { peak, .. } => self.peak(peak),
            Block::Verbatim(lines) => escaped(lines.trim_end_matches('\n')),
            Block::Blank => r#"<div class="gap"></div>"#.to_owned(),
        }
    }

    /// The overlap stands above its two sides, which end level with each other.
    fn peak(&self, peak: &Peak) -> String {
        let sides = peak.sides();
        let [left, right] = [(0, ["↙", "↗"]), (1, ["↘", "↖"])].map(|(side, slanted)| {
            let hops = sides[side].iter().enumerate().map(|(index, &(arrow, name, reached))| {
                let [down, up] = if index == 0 { slanted } else { ["↓", "↑"] };
                let arrow = match arrow {
                    Arrow::Forward => down,
                    Arrow::Backward => up,
                    Arrow::Equal => "‖",
                };
                // The selector keeps an arrow from becoming an emoji.
                let mut hop = [self.links.cited(name), format!("<span class=\"arrow\">{arrow}\u{fe0e}</span>")];
                hop.rotate_left(side);
                format!(r#"<div class="hop">{}</div>{}"#, hop.concat(), math(&term(reached)))
            });
            format!(r#"<div class="side">{}</div>"#, hops.collect::<String>())
        });
        let meeting = match peak.joins() {
            true => r#"<b class="meeting good" title="the same term">≡</b>"#,
            false => r#"<b class="meeting doubtful" title="different terms, which must be equal">=</b>"#,
        };
        let top = math(&term(&peak.terms[peak.top]));
        format!(r#"<div class="peak"><div class="top">{top}</div>{left}{meeting}{right}</div>"#)
    }

    fn text(&mut self, text: &Text) -> String {
        self.runs(&runs(text))
    }

    fn runs(&mut self, runs: &[Run<'_>]) -> String {
        let (mut out, mut before) = (String::new(), "");
        for run in runs {
            out += &match run {
                Run::Words(words) => escaped(words),
                Run::Label(name) => self.links.mentioned(name, before),
                Run::Code(typed) => format!("<code>{}</code>", escaped(typed)),
                Run::Math(tokens) => math(tokens),
                Run::Verdict(Status::Unknown | Status::Partly, words) => format!(r#"<b class="doubtful">{words}</b>"#),
                Run::Verdict(Status::Disproved, words) => format!(r#"<b class="bad">{words}</b>"#),
                Run::Verdict(_, words) => format!(r#"<b class="good">{words}</b>"#),
            };
            before = if let Run::Words(words) = run { words } else { "" };
        }
        out
    }
}
