//! From the clean text that the parser sees back to the file as it was written.

use std::ops::Range;

use super::{Edit, apply};
use crate::decode::{self, Encoding};
use crate::source::Sources;

/// The rows of a text as it was written, beside those of its clean text.
pub struct WrittenRows<'a> {
    written: Vec<(usize, &'a str)>,
    clean: Vec<(usize, &'a str)>,
}

impl<'a> WrittenRows<'a> {
    pub fn new(written: &'a str, clean: &'a str) -> WrittenRows<'a> {
        WrittenRows {
            written: WrittenRows::split(written),
            clean: WrittenRows::split(clean),
        }
    }

    /// Each row with its offset. CR LF, LF and CR all end one.
    pub fn split(text: &str) -> Vec<(usize, &str)> {
        let (mut rows, mut start) = (Vec::new(), 0);
        while let Some(length) = text[start..].find(['\r', '\n']) {
            let end = start + length;
            rows.push((start, &text[start..end]));
            start = end + 1 + usize::from(text[end..].starts_with("\r\n"));
        }
        rows.push((start, &text[start..]));
        rows
    }

    /// A row as it was written, counting from 0.
    pub fn row(&self, row: usize) -> &'a str {
        self.written.get(row).map_or("", |&(_, text)| text)
    }

    /// The row of a range of the clean text, and the bytes that it has in that row as written.
    pub fn written(&self, range: Range<usize>) -> (usize, Range<usize>) {
        let rows_begun = self.clean.partition_point(|it| it.0 <= range.start);
        let row = rows_begun.min(self.written.len()) - 1;
        let (mut start, mut end) = (None, 0);
        for (offset, written) in self.pairs(row) {
            if offset >= range.end {
                break;
            }
            if offset >= range.start {
                start.get_or_insert(written.start);
            }
            end = written.end;
        }
        (row, start.unwrap_or(end)..end)
    }

    /// The offset in the clean text of a byte of a row as written.
    pub fn clean(&self, row: usize, byte: usize) -> Option<usize> {
        let &(start, text) = self.clean.get(row)?;
        let found = self.pairs(row).find(|(_, written)| written.end > byte);
        Some(found.map_or(start + text.len(), |(offset, _)| offset))
    }

    /// For each character of a clean row, its offset and the bytes of the row that it came from.
    fn pairs(&self, row: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        let (start, clean) = self.clean[row];
        let mut clean = clean.char_indices().peekable();
        self.row(row)
            .char_indices()
            .filter_map(move |(at, written)| {
                let (offset, _) = clean.next_if(|&(_, clean)| stands_for(clean, written))?;
                Some((start + offset, at..at + written.len_utf8()))
            })
    }
}

fn stands_for(clean: char, written: char) -> bool {
    match clean {
        ' ' => written.is_whitespace() && written != '\u{c}',
        '^' => matches!(written, '^' | '↑'),
        _ if clean.is_ascii() => clean == written,
        // The row as written may be in a code page.
        _ => !written.is_ascii(),
    }
}

/// A file's bytes, to which edits of its clean text can be carried back.
pub struct Original {
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
    clean: String,
}

impl Original {
    pub fn new(bytes: Vec<u8>, encoding: Option<Encoding>) -> Original {
        Original {
            clean: decoded(&bytes, encoding),
            bytes,
            encoding,
        }
    }

    /// The edited program as UTF-8 with LF line ends.
    pub fn as_text(&self, edits: &[Edit]) -> String {
        let edited = apply(edits, &self.clean);
        let top = self.bytes.split(|byte| b"\r\n".contains(byte)).next();
        match top.filter(|row| row.starts_with(b"#!")) {
            Some(row) => String::from_utf8_lossy(row).into_owned() + &edited,
            None => edited.trim_start_matches('\n').into(),
        }
    }

    /// The file with the edits made and every other byte as it was, if its form allows that.
    pub fn patched(&self, edits: &[Edit]) -> Option<Vec<u8>> {
        let unicode = str::from_utf8(&self.bytes).ok();
        // A character for each byte carries any code page through unchanged.
        let bytewise = || self.bytes.iter().copied().map(char::from).collect();
        let written: String = unicode.map_or_else(bytewise, String::from);
        let rows = WrittenRows::new(&written, &self.clean);
        let mut carried: Vec<Edit> = Vec::new();
        for edit in edits {
            let (row, within) = rows.written(edit.range.clone());
            let row_start = rows.written[row].0;
            let range = row_start + within.start..row_start + within.end;
            if carried.last().is_some_and(|it| it.range.end > range.start) {
                return None;
            }
            let text = edit.text.clone();
            carried.push(Edit { range, text });
        }
        let edited = apply(&carried, &written);
        let bytes = match unicode {
            Some(_) => edited.into_bytes(),
            None => edited.chars().map(|character| character as u8).collect(),
        };
        (decoded(&bytes, self.encoding) == apply(edits, &self.clean)).then_some(bytes)
    }
}

fn decoded(bytes: &[u8], encoding: Option<Encoding>) -> String {
    let mut sources = Sources::new();
    let (file, _) = decode::add_file(&mut sources, String::new(), bytes, encoding);
    std::mem::take(&mut sources[file].text)
}
