//! The cross-reference as text.

use super::{Index, Mention, Role, Symbol, text_of};
use crate::parser::Program;
use crate::source::Sources;

const WIDTH: usize = 79;
/// A longer label does not widen the others.
const WIDEST_LABEL: usize = 24;

pub fn xref(program: &Program, sources: &Sources) -> String {
    let index = Index::of(program);
    let mut sections = ["Lines", "Variables", "Arrays", "Functions"].map(|it| (it, Vec::new()));
    for (symbol, mentions) in &index.symbols {
        let mut mentions = mentions.clone();
        let (section, label) = match symbol {
            Symbol::Line(number) => {
                mentions.retain(|it| it.role != Role::Defines);
                match index.definition(symbol) {
                    Some(_) => (0, number.to_string()),
                    None => (0, format!("{number} (missing)")),
                }
            }
            Symbol::Variable(_) => (1, spellings(&mentions, sources)),
            Symbol::Array(_) => (2, spellings(&mentions, sources)),
            Symbol::Function(_) => (3, spellings(&mentions, sources)),
        };
        if !mentions.is_empty() {
            sections[section].1.push((label, mentions));
        }
    }
    let labels = sections.iter().flat_map(|it| &it.1).map(|it| it.0.len());
    let width = labels.filter(|&it| it <= WIDEST_LABEL).max().unwrap_or(0);
    let tables = sections.iter().filter(|it| !it.1.is_empty());
    let tables = tables.map(|(title, entries)| {
        let rows = entries.iter().map(|it| entry(&it.0, width, &it.1));
        format!("{title}\n{}", rows.collect::<String>())
    });
    tables.collect::<Vec<_>>().join("\n")
}

/// Every way in which a name is written, since a dialect may take several for one.
fn spellings(mentions: &[Mention], sources: &Sources) -> String {
    let written = |it: &Mention| text_of(sources, it.span).replace(' ', "").to_uppercase();
    let mut spellings: Vec<_> = mentions.iter().map(written).collect();
    spellings.sort();
    spellings.dedup();
    spellings.join(", ")
}

fn entry(label: &str, width: usize, mentions: &[Mention]) -> String {
    let (mut text, mut row) = (String::new(), format!("  {label:width$} "));
    for in_line in mentions.chunk_by(|first, second| first.line == second.line) {
        let mark = match in_line.iter().map(|it| it.role).min() {
            Some(Role::Defines) => "d",
            Some(Role::Sets) => "=",
            Some(Role::Calls) => "s",
            _ => "",
        };
        let item = format!(" {}{mark}", in_line[0].line);
        if row.len() + item.len() > WIDTH {
            text += &format!("{row}\n");
            row = " ".repeat(width + 3);
        }
        row += &item;
    }
    text + &row + "\n"
}
