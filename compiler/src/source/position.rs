//! From byte offsets to rows and columns.

/// Both count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

/// Where the rows of one text start.
pub struct Rows<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str) -> Rows<'a> {
        let after_ends = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let starts = [0].into_iter().chain(after_ends).collect();
        Rows { text, starts }
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let row = self.starts.partition_point(|&start| start <= offset);
        let column = self.text[self.starts[row - 1]..offset].chars().count() + 1;
        Position { row, column }
    }

    /// The text of a row, without its line end.
    pub fn text(&self, row: usize) -> &'a str {
        let end = self
            .starts
            .get(row)
            .map_or(self.text.len(), |next| next - 1);
        &self.text[self.starts[row - 1]..end]
    }
}
