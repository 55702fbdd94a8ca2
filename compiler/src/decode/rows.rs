//! Tidies decoded text row by row. Each row keeps its number, so that positions match the editor's.

/// The text with LF line ends and plain blanks, and the rows that are not program left empty.
pub fn clean(text: &str) -> String {
    let text = unify_line_ends(text);
    let mut rows: Vec<String> = text.lines().map(clean_row).collect();
    for row in &mut rows {
        if !row.trim().is_empty() && !is_heading(row) {
            break;
        }
        row.clear();
    }
    let last = rows.iter_mut().rfind(|row| !row.trim().is_empty());
    if let Some(row) = last.filter(|row| row.trim().eq_ignore_ascii_case("KEY")) {
        row.clear();
    }
    rows.iter().flat_map(|row| [row, "\n"]).collect()
}

/// A `#!` line, or the `NEW "name"` with which Nicolet's PUNCH starts a tape.
fn is_heading(row: &str) -> bool {
    let row = row.trim().to_ascii_uppercase();
    let name = row.strip_prefix("NEW").map(str::trim_start);
    row.starts_with("#!") || name.is_some_and(|name| name.is_empty() || name.starts_with('"'))
}

fn unify_line_ends(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    // In a CR LF file, LF CR is how BASIC-80 continues a line on the next row.
    let continues = text.split("\n\r").any(|part| part.contains("\r\n"));
    let mut rows_joined = 0;
    let mut rest = text;
    while let Some(end) = rest.find(['\r', '\n']) {
        result.push_str(&rest[..end]);
        rest = &rest[end..];
        let ends = ["\r\r\n", "\r\n", "\n\r\n", "\n\r"];
        let (length, is_continuation) = match ends.iter().find(|end| rest.starts_with(**end)) {
            Some(&"\n\r\n") | None => (1, false),
            Some(&end) => (end.len(), continues && end == "\n\r"),
        };
        rest = &rest[length..];
        if is_continuation {
            result.push(' ');
            rows_joined += 1;
        } else {
            result.push_str(&"\n".repeat(1 + std::mem::take(&mut rows_joined)));
        }
    }
    result + rest
}

fn clean_row(row: &str) -> String {
    let mut quoted = false;
    let tidy = |character| {
        quoted ^= character == '"';
        match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => Some(' '),
            _ if quoted => Some(character),
            '↑' => Some('^'),
            '\u{c}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => None,
            _ if character.is_whitespace() => Some(' '),
            _ => Some(character),
        }
    };
    row.chars().filter_map(tidy).collect()
}
