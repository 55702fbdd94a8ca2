//! The lists of PRINT, READ, INPUT and DATA.

use tenprint_runtime::abi::Entry;

use crate::parser::{Expected, Parsed, Parser};
use crate::source::Span;
use crate::syntax::{Action, Expr, Place, TokenKind};

/// How a dialect prints a list.
#[derive(Clone, Copy)]
pub struct PrintList {
    pub number: &'static Entry,
    pub text: &'static Entry,
    pub comma: &'static Entry,
    /// Not called for a semicolon that ends the list.
    pub semicolon: Option<&'static Entry>,
    pub newline: &'static Entry,
    /// Reads and emits an item that is no expression, such as TAB, if one stands here.
    pub special: fn(&mut Parser) -> Parsed<bool>,
    pub adjacent: Adjacent,
    /// A separator may come first, or follow another.
    pub allows_empty_items: bool,
}

/// Which items may follow each other without a separator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adjacent {
    None,
    AfterLiteral,
    BesideLiteral,
    All,
}

impl PrintList {
    pub fn parse(&self, parser: &mut Parser) -> Parsed<()> {
        // Whether the item just before was a literal, if there was one.
        let mut previous: Option<bool> = None;
        let is_empty = parser.at_end();
        while !parser.at_end() {
            let may_separate = previous.is_some() || self.allows_empty_items;
            if may_separate && parser.accept(",") {
                parser.emit_call(self.comma, []);
                previous = None;
            } else if may_separate && parser.accept(";") {
                if let Some(entry) = self.semicolon.filter(|_| !parser.at_end()) {
                    parser.emit_call(entry, []);
                }
                previous = None;
            } else {
                let is_literal = parser.at("\"");
                if previous
                    .is_some_and(|was_literal| !self.adjacent.allows(was_literal, is_literal))
                {
                    return Err(parser.expected(Expected::Other("`,` or `;`")));
                }
                self.item(parser)?;
                previous = Some(is_literal);
            }
        }
        if is_empty || previous.is_some() {
            parser.emit_call(self.newline, []);
        }
        Ok(())
    }

    fn item(&self, parser: &mut Parser) -> Parsed<()> {
        if !(self.special)(parser)? {
            let value = parser.expression()?;
            parser.emit_call(
                if value.is_text() {
                    self.text
                } else {
                    self.number
                },
                [value],
            );
        }
        Ok(())
    }
}

impl Adjacent {
    fn allows(self, first_is_literal: bool, second_is_literal: bool) -> bool {
        match self {
            Adjacent::None => false,
            Adjacent::AfterLiteral => first_is_literal,
            Adjacent::BesideLiteral => first_is_literal || second_is_literal,
            Adjacent::All => true,
        }
    }
}

/// Reads `KEYWORD(value)` and emits a call with the value, if the keyword stands here.
pub fn print_function(
    parser: &mut Parser,
    keyword: &'static str,
    entry: &'static Entry,
) -> Parsed<bool> {
    if !parser.accept(keyword) {
        return Ok(false);
    }
    let value = parser.bracketed(Parser::expression)?;
    parser.emit_call(entry, [value]);
    Ok(true)
}

/// Gives a place the result of the entry that suits its type.
pub fn fill(place: Place, number: &'static Entry, text: &'static Entry) -> Action {
    let entry = if place.is_text() { text } else { number };
    let value = Expr::call(entry, [], place.span);
    Action::assign(place, value)
}

/// A list of places, each filled in turn.
pub fn fill_list(parser: &mut Parser, number: &'static Entry, text: &'static Entry) -> Parsed<()> {
    let item = |parser: &mut Parser| {
        let place = parser.place()?;
        parser.emit(fill(place, number, text));
        Ok(())
    };
    parser.list(item).map(drop)
}

/// One item of a DATA statement, as written but for the blanks before it.
#[derive(Clone, Copy, Debug)]
pub struct DataField<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> DataField<'a> {
    /// The text between the quotes, if the item is just one quoted string.
    pub fn unquoted(&self) -> Option<&'a str> {
        let inner = self.text.trim_end().strip_prefix('"')?.strip_suffix('"')?;
        (!inner.contains('"')).then_some(inner)
    }
}

/// Takes the items of a DATA statement, which ends at the line's end or at one of `enders`.
/// Commas and enders within an item's opening quotes are part of it.
pub fn data_fields<'a>(parser: &mut Parser<'a>, enders: &[char]) -> Vec<DataField<'a>> {
    let whole = parser.verbatim();
    let mut ranges = Vec::new();
    let mut at = 0;
    loop {
        let start = whole.len() - whole[at..].trim_start().len();
        let after_quotes = match whole[start..].strip_prefix('"') {
            Some(inner) => inner.find('"').map_or(whole.len(), |end| start + end + 2),
            None => start,
        };
        let length = whole[after_quotes..].find(|it| it == ',' || enders.contains(&it));
        at = length.map_or(whole.len(), |length| after_quotes + length);
        ranges.push(start..at);
        if !whole[at..].starts_with(',') {
            break;
        }
        at += 1;
    }
    let span = parser.take_verbatim(at, TokenKind::Verbatim);
    let field = |range: std::ops::Range<usize>| DataField {
        span: Span {
            start: span.start + range.start as u32,
            end: span.start + range.end as u32,
            ..span
        },
        text: &whole[range],
    };
    ranges.into_iter().map(field).collect()
}
