//! Even spacing, and keywords in full and in capitals.

use super::rereading::Reread;
use super::spacing::{Style, respace};
use super::{Changes, Edit};
use crate::dialects::Dialect;
use crate::source::{FileId, Sources};
use crate::syntax::Line;

/// The edits that tidy one file. Each line gets the first style in which it reads as it did.
pub fn tidy(sources: &Sources, file: FileId, dialect: &'static Dialect) -> Changes {
    let before = Reread::new(sources, file, dialect, &[]);
    let (lines, text) = (&before.program.lines, &sources[file].text);
    let mut styles = vec![Style::Spaced; lines.len()];
    loop {
        let styled = lines.iter().zip(&styles);
        let mut edits: Vec<Edit> = styled
            .flat_map(|(line, &style)| respace(line, text, dialect, style))
            .collect();
        edits.sort_by_key(|edit| edit.range.start);

        let after = Reread::new(sources, file, dialect, &edits);
        let (mut misread, mut has_retreated) = (None, false);
        for (line, style) in lines.iter().zip(&mut styles) {
            if is_same(&before, &after, line) {
                continue;
            }
            misread.get_or_insert(line.number);
            has_retreated |= *style != Style::AsWritten;
            *style = match style {
                Style::Spaced => Style::Compact,
                Style::Compact | Style::AsWritten => Style::AsWritten,
            };
        }
        let mut changes = Changes::default();
        match misread {
            Some(_) if has_retreated => continue,
            Some(line) => changes.warnings.push(format!(
                "the spacing is left as it is: line {line} would read differently among tidy lines"
            )),
            None => changes.edits = edits,
        }
        return changes;
    }
}

fn is_same(before: &Reread, after: &Reread, line: &Line) -> bool {
    let lines = &after.program.lines;
    let found = lines.binary_search_by_key(&line.number, |it| it.number);
    found.is_ok_and(|index| {
        let codes = before.findings(line).map(|it| it.code);
        before.reads_alike(line, after, &lines[index])
            && codes.eq(after.findings(line).map(|it| it.code))
    })
}
