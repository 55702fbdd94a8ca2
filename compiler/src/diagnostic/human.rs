//! A diagnostic with its source lines, drawn by ariadne.

use std::fmt::Write;

use ariadne::{Color, Config, Fmt, Report, ReportKind, Source};

use super::report::{Files, printable};
use super::{Diagnostic, Label};

/// A longer row would fill the screen, so only its place is given.
const LONGEST_ROW_SHOWN: usize = 500;

pub fn render(diagnostic: &Diagnostic, files: &Files, colour: bool) -> String {
    let tint = if diagnostic.is_error() {
        Color::Red
    } else {
        Color::Yellow
    };
    let tint = colour.then_some(tint);
    let heading = format!("{}[{}]", diagnostic.severity.name(), diagnostic.code.id);
    let mut text = format!("{}: {}\n", heading.fg(tint), printable(&diagnostic.message));

    let labels: Vec<_> = diagnostic.labels.iter().collect();
    let groups = labels.chunk_by(|first, second| first.span.file == second.span.file);
    for (index, group) in groups.enumerate() {
        let drawn = excerpt(group, files, tint, index == 0);
        text += &drawn.unwrap_or_else(|| places(group, files));
    }

    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    for (kind, remark) in notes.chain([("help", &diagnostic.help)]) {
        let rows: Vec<_> = remark.lines().map(printable).collect();
        if !rows.is_empty() {
            let kind = kind.fg(colour.then_some(Color::Cyan));
            let _ = writeln!(text, "  {kind}: {}", rows.join("\n        "));
        }
    }
    text + "\n"
}

fn places(labels: &[&Label], files: &Files) -> String {
    let place = |label: &&Label| match label.text.as_str() {
        "" => format!("  in {}\n", printable(&files.sources[label.span.file].name)),
        text => format!("  at {}: {}\n", files.place(label.span), printable(text)),
    };
    labels.iter().map(place).collect()
}

/// Draws labels of one file. A label that spans rows is cut at the end of its first.
fn excerpt(labels: &[&Label], files: &Files, tint: Option<Color>, leads: bool) -> Option<String> {
    let file = labels[0].span.file;
    let ranges: Vec<_> = labels.iter().map(|label| files.range(label.span)).collect();
    let is_long = |row| files.rows[file].text(row).len() > LONGEST_ROW_SHOWN;
    let text = &files.sources[file].text;
    if text.is_empty() || ranges.iter().any(|(start, _)| is_long(start.row)) {
        return None;
    }

    // Each row gets a blank, for a label at its end to point to.
    let source = files.drawable[file].get_or_init(|| {
        let rows = text.split('\n').map(|row| printable(row) + " \n");
        Source::from(rows.collect::<String>())
    });
    let name = printable(&files.sources[file].name);
    let spans = ranges.iter().map(|(start, end)| {
        let row = source.line(start.row - 1)?.span();
        let from = row.start + start.column - 1;
        let to = match end.row == start.row {
            true => row.start + end.column - 1,
            false => row.end - " \n".len(),
        };
        Some((name.as_str(), from..to.max(from + 1)))
    });
    let spans = spans.collect::<Option<Vec<_>>>()?;

    let config = Config::default().with_color(tint.is_some());
    let mut report = Report::build(ReportKind::Error, spans[0].clone()).with_config(config);
    for (index, (label, span)) in labels.iter().zip(spans).enumerate() {
        let message = Some(label.text.as_str()).filter(|text| !text.is_empty());
        let drawn = ariadne::Label::new(span)
            .with_order(ranges[index].0.row as i32)
            .with_message(printable(message.unwrap_or("here")));
        report.add_label(match tint {
            Some(tint) if leads && index == 0 => drawn.with_color(tint),
            Some(_) => drawn.with_color(Color::Blue),
            None => drawn,
        });
    }
    let mut bytes = Vec::new();
    let cache = (name.as_str(), source);
    report.finish().write(cache, &mut bytes).ok()?;
    let drawing = String::from_utf8(bytes).ok()?;
    let below_heading = drawing.lines().skip(1);
    Some(
        below_heading
            .flat_map(|row| [row.trim_end(), "\n"])
            .collect(),
    )
}
