//! Picture statements, the USING that names one, and whether a list suits it.

use tenprint_runtime::buffer::Buffer;
use tenprint_runtime::dialects::xds940::{self as runtime, Message, Piece};
use tenprint_runtime::number::xds::XDS_NUMBERS;

use super::forbidden;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::lints::{FORMAT_MISFIT, STRING_CUT};
use crate::dialects::Command;
use crate::parser::{Parsed, Parser};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, TokenKind};

pub const PICTURE: Command = Command {
    keyword: ":",
    syntax: ":picture",
    help: "A layout for USING: `#` for digits, `$` for characters, and other text as it is.",
    parse: |parser| {
        let text = parser.verbatim();
        let span = parser.take_verbatim(text.len(), TokenKind::Verbatim);
        // Noted a byte at a time, its colon too, for the statements that name this line.
        for byte in [b':'].into_iter().chain(text.bytes()) {
            parser.note(key(parser.line()), byte.into());
        }
        check(text.as_bytes(), span)
    },
};

fn key(line: u32) -> String {
    format!("picture {line}")
}

fn check(picture: &[u8], span: Span) -> Parsed<()> {
    runtime::check_picture(picture).map(drop).map_err(|fault| {
        let mistake = forbidden(Message::ErrorInPicture, span, fault.text);
        mistake
            .label("in this picture")
            .help("write a number's field as `+##.##`, or `+#.##!!!!`")
    })
}

/// The fields of a picture that is known now, to be taken in turn.
pub struct Fields(Vec<Piece>, usize);

/// Reads `USING picture,` and emits its use, if it stands here.
pub fn using(parser: &mut Parser) -> Parsed<Option<Fields>> {
    if !parser.accept("USING") {
        return Ok(None);
    }
    let picture = if parser.at_digit() {
        named_picture(parser)?
    } else {
        parser.expression()?
    };
    let mut fields = Vec::new();
    if let ExprKind::Text(text) = &picture.kind {
        let mut rest = &text[..];
        while let Ok(Some((piece, after))) = Piece::split(rest) {
            fields.extend(Some(piece).filter(|it| !matches!(it, Piece::Literal(_))));
            rest = after;
        }
    }
    parser.emit_call(&runtime::XDS_USE_PICTURE, [picture]);
    if !parser.at_end() {
        parser.expect(",")?;
    }
    Ok(Some(Fields(fields, 0)))
}

fn named_picture(parser: &mut Parser) -> Parsed<Expr> {
    let line = parser.line_reference()?;
    let text: Vec<u8> = parser
        .noted(&key(line.number))
        .iter()
        .map(|&(_, byte)| byte as u8)
        .collect();
    // This makes sure of a second pass, in which the pictures are known.
    parser.note("USING", 0);
    if text.is_empty() && !parser.noted("USING").is_empty() {
        let words = format!("line {} is no picture", line.number);
        let mistake = forbidden(Message::ErrorInPicture, line.span, words);
        return Err(mistake
            .label("named here")
            .help("name a line that starts with `:`, or use a string"));
    }
    Ok(Expr::text(text.get(1..).unwrap_or_default(), line.span))
}

impl Fields {
    /// Lints the next item of the list, if it certainly does not fit its field.
    pub fn take(&mut self, parser: &mut Parser, item: &Expr) {
        let Some(&field) = self.1.checked_rem(self.0.len()).map(|index| &self.0[index]) else {
            return;
        };
        self.1 += 1;
        let (code, words, help) = match (field, &item.kind) {
            (Piece::Number(_), _) if item.is_text() => (
                &FORMAT_MISFIT,
                "this string meets a field for a number",
                "make the field of `$`",
            ),
            (Piece::Text(_), _) if !item.is_text() => (
                &FORMAT_MISFIT,
                "this number meets a field for a string",
                "make the field of `#`",
            ),
            (Piece::Text(width), ExprKind::Text(text)) if text.len() > width => (
                &STRING_CUT,
                "this string is longer than its field",
                "add more `$` to the field",
            ),
            (Piece::Number(field), ExprKind::Number(text, _)) => {
                let mut shown = Buffer::new();
                if let Some(Ok(value)) = text.parse().ok().map(|value| XDS_NUMBERS.float(value)) {
                    field.write(value, &mut shown);
                }
                if shown.len() <= field.width() {
                    return;
                }
                (
                    &FORMAT_MISFIT,
                    "this number is wider than its field",
                    "add more `#` to the field",
                )
            }
            _ => return,
        };
        parser.lint(
            Diagnostic::new(code, words)
                .label(item.span, "does not fit the picture")
                .help(help),
        );
    }
}
