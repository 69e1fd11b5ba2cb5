//! `help`, which shows the sections of the manual's page of commands.
//!
//! There a `##` heading opens a group and a `###` heading a topic, whose first sentence is its summary.

use crate::report::{Block, Error, Outcome, Text, closest, code, label, text};
use crate::syntax::{ALIASES, Word};

const MANUAL: &str = include_str!("../../docs/commands.md");

#[derive(Clone, Copy)]
struct Topic {
    name: &'static str,
    body: &'static str,
}

/// The title and the text of each part that `heading` opens.
fn parts(text: &'static str, heading: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    text.split(heading).skip(1).filter_map(|part| part.split_once('\n')).map(|(title, rest)| (title.trim(), rest))
}

fn topics_of(group: &'static str) -> impl Iterator<Item = Topic> {
    parts(group, "\n### ").map(|(name, body)| Topic { name, body })
}

fn topics() -> impl Iterator<Item = Topic> {
    parts(MANUAL, "\n## ").flat_map(|(_, group)| topics_of(group))
}

pub(crate) fn help_topics() -> impl Iterator<Item = &'static str> {
    topics().map(|topic| topic.name)
}

pub(super) fn help(word: Option<&Word>) -> Result<Outcome, Error> {
    let Some(word) = word else { return Ok(overview()) };
    let spellings = || help_topics().chain(ALIASES.iter().map(|&(alias, _)| alias));
    let exact = spellings().find(|spelling| spelling.eq_ignore_ascii_case(&word.text));
    let topic = exact.or_else(|| closest(&word.text, spellings())).and_then(|spelling| {
        let name = ALIASES.iter().find(|&&(alias, _)| alias == spelling).map_or(spelling, |&(_, name)| name);
        topics().find(|topic| topic.name == name)
    });
    let Some(topic) = topic else {
        return Err(
            Error::at(word.span, format!("there is no help on `{}`", word.text)).with_hint("`help` lists the topics")
        );
    };
    let guess = exact.is_none().then(|| Block::say(text!["The nearest topic is ", code(topic.name), "."]));
    Ok(Outcome::ok().show(guess).show(topic.blocks()).with("topic", topic.name).with("text", topic.body.trim()))
}

fn overview() -> Outcome {
    let mut outcome = Outcome::ok();
    for (title, group) in parts(MANUAL, "\n## ") {
        let rows = topics_of(group).map(|topic| Block::row(label(topic.name), prose(&topic.summary()), ""));
        outcome = outcome.say(title).show(rows).show([Block::Blank]);
    }
    let advice = text![code("help TOPIC"), " says more, with an example. To begin, try ", code("tutorial"), "."];
    outcome.say(advice).with("topics", help_topics().collect::<Vec<_>>())
}

impl Topic {
    fn summary(self) -> String {
        let words: Vec<&str> = self.body.split("```").step_by(2).flat_map(str::split_whitespace).collect();
        let sentence = words.split_inclusive(|word| word.ends_with('.')).next().unwrap_or_default();
        sentence.join(" ").trim_end_matches('.').to_owned()
    }

    fn blocks(self) -> Vec<Block> {
        let mut blocks = Vec::new();
        for (index, part) in self.body.replace('\r', "").split("```").enumerate() {
            if index % 2 == 1 {
                let (language, lines) = part.split_once('\n').unwrap_or_default();
                blocks.extend((language == "eqlab").then(|| Block::say("Example:")));
                blocks.extend(lines.lines().map(|line| Block::Verbatim(format!("  {line}"))).chain([Block::Blank]));
                continue;
            }
            let paragraphs = paragraphs(part);
            blocks.extend(paragraphs.iter().cloned().chain((!paragraphs.is_empty()).then_some(Block::Blank)));
        }
        blocks.pop();
        blocks
    }
}

/// Paragraphs and lists, with a blank line between them.
pub(super) fn paragraphs(markdown: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    for paragraph in markdown.replace('\r', "").split("\n\n").map(str::trim).filter(|paragraph| !paragraph.is_empty()) {
        for (position, item) in format!("\n{paragraph}").split("\n- ").enumerate() {
            match position {
                0 if item.is_empty() => {}
                0 => blocks.push(Block::say(prose(item))),
                _ => blocks.push(Block::indented(2, text!["- ", prose(item)])),
            }
        }
        blocks.push(Block::Blank);
    }
    blocks.pop();
    blocks
}

/// Markdown whose only markup is code in backquotes.
pub(super) fn prose(markdown: &str) -> Text {
    let line = markdown.split_whitespace().collect::<Vec<_>>().join(" ");
    let pieces = line.split('`').enumerate();
    pieces
        .fold(Text::default(), |text, (index, part)| if index % 2 == 1 { text.and(code(part)) } else { text.and(part) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::COMMANDS;

    #[test]
    fn every_command_has_a_section_whose_example_uses_it() {
        for &command in COMMANDS {
            let topic = topics().find(|topic| topic.name == command).unwrap_or_else(|| panic!("no help on {command}"));
            let (_, example) = topic.body.split_once("```eqlab").unwrap_or_else(|| panic!("no example of {command}"));
            assert!(example.lines().any(|line| line.split(' ').next() == Some(command)), "{command}");
        }
    }
}
