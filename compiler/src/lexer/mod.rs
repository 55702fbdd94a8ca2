//! Reads one line, a piece at a time, as the parser asks.
//!
//! What a run of letters means depends on the dialect and on the place, so no line is cut into
//! tokens beforehand. The lexer keeps the line folded (upper case outside strings, and without
//! blanks where the dialect ignores them) and knows where each folded byte came from.

use logos::Logos;

use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub enum Piece {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)(E[+-]?[0-9]+)?")]
    Number,
    #[regex(r"[A-Z][A-Z0-9]*")]
    Word,
    #[regex(br#""[^"]*""#)]
    Quoted,
    #[regex(br#""[^"]*"#)]
    OpenQuoted,
}

pub struct Lexer<'a> {
    /// The line as written.
    source: &'a str,
    span: Span,
    ignores_blanks: bool,
    folded: Vec<u8>,
    /// For each folded byte, its offset in `source`.
    offsets: Vec<u32>,
    at: usize,
    /// The offset in `source` just after the last byte taken.
    taken: u32,
}

/// A place to come back to.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    at: usize,
    taken: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str, span: Span, ignores_blanks: bool) -> Lexer<'a> {
        let mut lexer = Lexer {
            source,
            span,
            ignores_blanks,
            folded: Vec::new(),
            offsets: Vec::new(),
            at: 0,
            taken: 0,
        };
        lexer.fold_rest();
        lexer
    }

    /// Verbatim text may hold an odd quote, so what follows it is folded afresh.
    fn fold_rest(&mut self) {
        self.folded.truncate(self.at);
        self.offsets.truncate(self.at);
        let mut quoted = false;
        for (offset, byte) in (self.taken..).zip(self.verbatim().bytes()) {
            quoted ^= byte == b'"';
            let byte = match byte {
                _ if quoted => byte,
                b' ' | b'\t' if self.ignores_blanks => continue,
                b'\t' => b' ',
                _ => byte.to_ascii_uppercase(),
            };
            self.folded.push(byte);
            self.offsets.push(offset);
        }
        self.skip_blanks();
    }

    fn skip_blanks(&mut self) {
        self.at += self.rest().iter().take_while(|&&byte| byte == b' ').count();
    }

    /// The folded text from the next byte that is not a blank.
    pub fn rest(&self) -> &[u8] {
        &self.folded[self.at..]
    }

    /// The text as written, from just after the last byte taken.
    pub fn verbatim(&self) -> &'a str {
        self.source.get(self.taken as usize..).unwrap_or_default()
    }

    /// The piece that starts here, and its length.
    pub fn peek(&self) -> Option<(Piece, usize)> {
        let mut pieces = Piece::lexer(self.rest());
        Some((pieces.next()?.ok()?, pieces.span().end))
    }

    /// The span of the next `length` folded bytes.
    pub fn span_of(&self, length: usize) -> Span {
        let line_end = self.source.len() as u32;
        let start = self.offsets.get(self.at).copied().unwrap_or(line_end);
        let last = self.offsets[self.at..].iter().take(length).next_back();
        self.within_line(start, last.map_or(start, |last| last + 1))
    }

    pub fn take(&mut self, length: usize) -> Span {
        let span = self.span_of(length);
        self.at = (self.at + length).min(self.folded.len());
        if length > 0 {
            self.taken = span.end - self.span.start;
        }
        self.skip_blanks();
        span
    }

    pub fn take_verbatim(&mut self, length: usize) -> Span {
        let span = self.within_line(self.taken, self.taken + length as u32);
        self.taken += length as u32;
        self.fold_rest();
        span
    }

    /// The empty span just after the last byte taken.
    pub fn end_of_taken(&self) -> Span {
        self.within_line(self.taken, self.taken)
    }

    /// The text of a span of this line, as written.
    pub fn text(&self, span: Span) -> &'a str {
        let start = span.start.saturating_sub(self.span.start) as usize;
        let end = span.end.saturating_sub(self.span.start) as usize;
        self.source.get(start..end).unwrap_or_default()
    }

    pub fn position(&self) -> Position {
        Position {
            at: self.at,
            taken: self.taken,
        }
    }

    pub fn go_back(&mut self, position: Position) {
        (self.at, self.taken) = (position.at.min(self.folded.len()), position.taken);
    }

    fn within_line(&self, start: u32, end: u32) -> Span {
        Span {
            start: self.span.start + start,
            end: self.span.start + end,
            ..self.span
        }
    }
}

/// How many bytes of `text` spell `word`. A blank in the word stands for any number of blanks.
pub fn spelled(text: &[u8], word: &str) -> Option<usize> {
    let mut length = 0;
    for byte in word.bytes() {
        if byte == b' ' {
            length += text[length..].iter().take_while(|&&it| it == b' ').count();
        } else if text.get(length) == Some(&byte) {
            length += 1;
        } else {
            return None;
        }
    }
    Some(length)
}
