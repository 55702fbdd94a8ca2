//! Reading keywords, symbols, names, constants and verbatim text.

use super::{Expected, Keywords, Mistake, Parsed, Parser, codes};
use crate::lexer::{Piece, Position, spelled};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, LineReference, Name, Token, TokenKind, Type};

/// A place to come back to, after reading ahead.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    position: Position,
    tokens: usize,
}

impl<'a> Parser<'a> {
    /// The rest of the line, folded: upper case, and without blanks where they are ignored.
    pub fn rest(&self) -> &[u8] {
        self.lexer.rest()
    }

    /// Takes `length` bytes of [`Self::rest`] as a token.
    pub fn take(&mut self, length: usize, kind: TokenKind) -> Span {
        let span = self.lexer.take(length);
        self.record(kind, span);
        span
    }

    /// Takes `length` bytes of [`Self::rest`] as a name, whose token is recorded once its use is known.
    pub fn take_name(&mut self, length: usize, text: String, ty: Type) -> Name {
        let span = self.lexer.take(length);
        Name { text, ty, span }
    }

    /// The rest of the line as written, with any blanks before it.
    pub fn verbatim(&self) -> &'a str {
        self.lexer.verbatim()
    }

    /// Takes `length` bytes of [`Self::verbatim`] as a token.
    pub fn take_verbatim(&mut self, length: usize, kind: TokenKind) -> Span {
        let span = self.lexer.take_verbatim(length);
        self.record(kind, span);
        span
    }

    /// The text of a span of this line, as written.
    pub fn text(&self, span: Span) -> &'a str {
        self.lexer.text(span)
    }

    pub(super) fn record(&mut self, kind: TokenKind, span: Span) {
        if span.start < span.end {
            self.tokens.push(Token { kind, span });
        }
    }

    /// The empty span before what comes next.
    pub fn here(&self) -> Span {
        self.lexer.span_of(0)
    }

    /// From the start of `start` to the end of what has been read.
    pub fn since(&self, start: Span) -> Span {
        let end = self.lexer.end_of_taken().end.max(start.start);
        Span { end, ..start }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            position: self.lexer.position(),
            tokens: self.tokens.len(),
        }
    }

    /// Unreads what was read since `mark`. Emitted actions stay.
    pub fn go_back(&mut self, mark: Mark) {
        self.lexer.go_back(mark.position);
        self.tokens.truncate(mark.tokens);
    }

    /// How many bytes spell this keyword or symbol here.
    fn length_of(&self, token: &str) -> Option<usize> {
        let rest = self.rest();
        if rest.first() != token.as_bytes().first() {
            return None;
        }
        let Some(length) = spelled(rest, token) else {
            let letters = rest
                .iter()
                .take(token.len())
                .take_while(|it| it.is_ascii_alphabetic());
            let prefix = &rest[..letters.count()];
            let mut known = self.dialect.spelling.abbreviations.iter();
            let is_short = !prefix.is_empty() && rest.get(prefix.len()) == Some(&b'.');
            let meant = known.find(|full| is_short && full.as_bytes().starts_with(prefix))?;
            return meant
                .bytes()
                .eq(token.bytes().filter(|&it| it != b' '))
                .then_some(prefix.len() + 1);
        };
        let runs_on = rest[length - 1].is_ascii_alphabetic()
            && rest
                .get(length)
                .is_some_and(|&next| next.is_ascii_alphanumeric() || b"$.".contains(&next));
        let is_part_of_word = self.keywords == Keywords::Delimited && runs_on && token != "FN";
        (!is_part_of_word).then_some(length)
    }

    /// Whether this keyword or symbol stands here.
    pub fn at(&self, token: &str) -> bool {
        self.length_of(token).is_some()
    }

    /// Takes this keyword or symbol if it stands here.
    pub fn accept(&mut self, token: &'static str) -> bool {
        let Some(length) = self.length_of(token) else {
            return false;
        };
        let is_word = token.as_bytes()[0].is_ascii_alphabetic();
        let kind = if is_word {
            TokenKind::Keyword
        } else {
            TokenKind::Symbol
        };
        self.take(length, kind(token));
        true
    }

    pub fn expect(&mut self, token: &'static str) -> Parsed<()> {
        if self.accept(token) {
            return Ok(());
        }
        Err(self.expected(Expected::Token(token)))
    }

    /// The choice with the longest token that stands here.
    pub fn longest<'c, T>(&self, choices: &'c [T], token: fn(&T) -> &'static str) -> Option<&'c T> {
        let lengths = choices
            .iter()
            .filter_map(|it| Some((self.length_of(token(it))?, it)));
        lengths
            .max_by_key(|&(length, _)| length)
            .map(|(_, choice)| choice)
    }

    pub fn accept_longest<'c, T>(
        &mut self,
        choices: &'c [T],
        token: fn(&T) -> &'static str,
    ) -> Option<&'c T> {
        self.longest(choices, token)
            .filter(|choice| self.accept(token(choice)))
    }

    pub(super) fn accept_separator(&mut self) -> bool {
        self.dialect
            .spelling
            .separator
            .is_some_and(|it| self.accept(it))
    }

    pub(super) fn at_comment(&self) -> bool {
        self.dialect
            .spelling
            .comment
            .is_some_and(|mark| self.at(mark))
    }

    pub(super) fn skip_comment(&mut self) {
        if self.at_comment() {
            self.take_verbatim(self.verbatim().len(), TokenKind::Comment);
        }
    }

    /// Whether the statement ends here.
    pub fn at_end(&self) -> bool {
        self.rest().is_empty()
            || self
                .dialect
                .spelling
                .separator
                .is_some_and(|it| self.at(it))
            || self.at_comment()
            || (self.at("ELSE") && self.dialect.grammar.words.contains(&"ELSE"))
    }

    pub fn expect_end(&self) -> Parsed<()> {
        if self.at_end() {
            return Ok(());
        }
        Err(self.expected(Expected::End))
    }

    /// Skips to the end of the statement.
    pub fn skip_statement(&mut self) {
        let start = self.here();
        let in_condition = self.is_conditional();
        while !self.at_end() || (self.at("ELSE") && !in_condition) {
            let length = match self.lexer.peek() {
                Some((Piece::Quoted | Piece::OpenQuoted, length)) => length,
                Some((Piece::Word, length)) if self.keywords == Keywords::Delimited => length,
                _ => 1,
            };
            self.lexer.take(length);
        }
        self.record(TokenKind::Unparsed, self.since(start));
    }

    /// How many bytes of the name that starts here are `is_part` and no keyword.
    pub fn name_length(&self, is_part: impl Fn(usize, u8) -> bool) -> usize {
        let rest = self.rest();
        let keyword_at = |index: usize| {
            let keywords = self
                .reserved
                .get(&rest[index])
                .map_or(&[][..], Vec::as_slice);
            keywords
                .iter()
                .filter_map(move |keyword| spelled(&rest[index..], keyword))
        };
        let length = (0..rest.len())
            .take_while(|&index| is_part(index, rest[index]))
            .take_while(|&index| {
                self.keywords != Keywords::Anywhere || keyword_at(index).next().is_none()
            })
            .count();
        let with_suffix = length + usize::from(rest.get(length) == Some(&b'$'));
        let is_keyword = length > 0
            && matches!(self.keywords, Keywords::Delimited | Keywords::Leading)
            && keyword_at(0).any(|it| it == length || it == with_suffix);
        if is_keyword { 0 } else { length }
    }

    /// The name that stands here, recorded as `kind`.
    pub fn name_as(&mut self, kind: fn(String) -> TokenKind) -> Parsed<Name> {
        let name = (self.dialect.grammar.name)(self);
        let name = name.ok_or_else(|| self.expected(Expected::Variable))?;
        self.record(kind(name.text.clone()), name.span);
        Ok(name)
    }

    pub fn variable(&mut self) -> Parsed<Name> {
        self.name_as(TokenKind::Variable)
    }

    pub fn array_name(&mut self) -> Parsed<Name> {
        self.name_as(TokenKind::Array)
    }

    /// `FN` and a name, as one name.
    pub fn function_name(&mut self) -> Parsed<Name> {
        let (start, tokens) = (self.here(), self.tokens.len());
        self.expect("FN")?;
        let name = self.variable()?;
        let (text, span) = (format!("FN{}", name.text), self.since(start));
        self.tokens.truncate(tokens);
        self.record(TokenKind::Function(text.clone()), span);
        Ok(Name { text, span, ..name })
    }

    /// The unsigned number that stands here.
    pub fn number(&mut self) -> Option<Expr> {
        let (Piece::Number, length) = self.lexer.peek()? else {
            return None;
        };
        let text = String::from_utf8_lossy(&self.rest()[..length]).into_owned();
        let span = self.take(length, TokenKind::Number);
        Some(Expr::new(ExprKind::Number(text, Type::Number), span))
    }

    /// The digits that stand here, as a number that saturates.
    pub fn digits(&mut self) -> Option<(u32, Span)> {
        let length = self
            .rest()
            .iter()
            .take_while(|it| it.is_ascii_digit())
            .count();
        let value = self.rest()[..length].iter().fold(0_u32, |value, digit| {
            value
                .saturating_mul(10)
                .saturating_add(u32::from(digit - b'0'))
        });
        (length > 0).then(|| (value, self.take(length, TokenKind::Number)))
    }

    pub fn at_digit(&self) -> bool {
        self.rest().first().is_some_and(u8::is_ascii_digit)
    }

    pub fn line_reference(&mut self) -> Parsed<LineReference> {
        let mistake = self.expected(Expected::LineNumber);
        let Some((number, span)) = self.digits() else {
            return Err(mistake);
        };
        self.tokens.pop();
        self.record(TokenKind::LineReference(number), span);
        let range = &self.dialect.spelling.line_numbers;
        if !range.contains(&number) {
            let shown = Mistake::new(
                &codes::LINE_NUMBER,
                span,
                "this line number is out of range",
            )
            .label("not a line number in this dialect")
            .help(format!(
                "use a number from {} to {}",
                range.start(),
                range.end()
            ));
            return Err(mistake.shown_as(shown));
        }
        Ok(LineReference { number, span })
    }

    /// The bytes of the quoted string that stands here.
    pub fn quoted(&mut self) -> Parsed<Option<(Vec<u8>, Span)>> {
        let (length, closing) = match self.lexer.peek() {
            Some((Piece::Quoted, length)) => (length, 1),
            Some((Piece::OpenQuoted, length)) => (length, 0),
            _ => return Ok(None),
        };
        let bytes = self.rest()[1..length - closing].to_vec();
        let span = self.take(length, TokenKind::Quoted);
        if closing == 1 || self.dialect.spelling.allows_open_strings {
            return Ok(Some((bytes, span)));
        }
        Err(Mistake::new(
            &codes::OPEN_STRING,
            span,
            "this string has no closing quote",
        )
        .label("the line ends inside it")
        .help("add `\"` where the string ends"))
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let value = inner(self)?;
        self.expect(")")?;
        Ok(value)
    }
}
