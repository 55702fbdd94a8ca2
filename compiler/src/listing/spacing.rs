//! How the tokens of a line are spelled, and where blanks stand between them.

use super::Edit;
use crate::dialects::Dialect;
use crate::syntax::{Line, Token, TokenKind};

/// From the most readable to the safest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Spaced,
    /// Blanks around words only, for a line that would grow too long.
    Compact,
    AsWritten,
}

/// What a token is to its neighbours.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    LineNumber,
    Word,
    /// A value, or a name that brackets may follow.
    Operand,
    Opening,
    Closing,
    Punctuation,
    Infix,
    Prefix,
    Text,
}

/// The edits that give a line of `text` this style.
pub fn respace(line: &Line, text: &str, dialect: &Dialect, style: Style) -> Vec<Edit> {
    let is_in_order = |pair: &[Token]| pair[0].span.end <= pair[1].span.start;
    let is_whole = |token: &Token| text.get(token.span.range()).is_some();
    if style == Style::AsWritten
        || !line.tokens.windows(2).all(is_in_order)
        || !line.tokens.iter().all(is_whole)
    {
        return Vec::new();
    }
    let mut edits = Vec::new();
    let mut replace = |range: std::ops::Range<usize>, new: &str| {
        if text[range.clone()] != *new {
            let text = new.into();
            edits.push(Edit { range, text });
        }
    };
    let mut previous: Option<(&Token, Part)> = None;
    for token in &line.tokens {
        let written = &text[token.span.range()];
        let part = part_of(token, previous.map(|it| it.1), dialect);
        if let Some((before, before_part)) = previous {
            let gap = before.span.end as usize..token.span.start as usize;
            let has_blank = !gap.is_empty() || written.starts_with(' ');
            let wanted = match (before_part, part) {
                _ if !text[gap.clone()].trim().is_empty() => None,
                // Indentation is the author's.
                (Part::LineNumber, _) => (!has_blank).then_some(true),
                (_, Part::Text) => {
                    (!has_blank && starts_apart(&before.kind, &token.kind)).then_some(true)
                }
                (Part::Text, _) => None,
                (Part::Punctuation, _) if token.kind == TokenKind::Symbol("#") => Some(true),
                _ => Some(blank_between(before_part, part, style)),
            };
            if let Some(blank) = wanted {
                replace(gap, if blank { " " } else { "" });
            }
        }
        replace(token.span.range(), &spelling(token, written));
        previous = Some((token, part));
    }
    if let Some((last, _)) = previous {
        let rest = last.span.end as usize..line.span.end as usize;
        if text
            .get(rest.clone())
            .is_some_and(|it| it.trim().is_empty())
        {
            replace(rest, "");
        }
    }
    edits
}

fn part_of(token: &Token, previous: Option<Part>, dialect: &Dialect) -> Part {
    let is_function = |word: &str| {
        let mut builtins = dialect.grammar.builtins.iter();
        ["TAB", "SPC", "USR"].contains(&word) || builtins.any(|it| it.keyword == word)
    };
    let follows_value = matches!(previous, Some(Part::Operand | Part::Closing));
    match token.kind {
        TokenKind::LineNumber => Part::LineNumber,
        TokenKind::Keyword("FN") => Part::Prefix,
        TokenKind::Keyword(word) if is_function(word) => Part::Operand,
        TokenKind::Keyword(_) | TokenKind::Symbol("?") => Part::Word,
        TokenKind::Symbol("(" | "[") => Part::Opening,
        TokenKind::Symbol(")" | "]") => Part::Closing,
        TokenKind::Symbol("," | ";" | ":") => Part::Punctuation,
        TokenKind::Symbol(".") => Part::Text,
        TokenKind::Symbol("0" | "1") => Part::Operand,
        TokenKind::Symbol("+" | "-" | "#") if !follows_value => Part::Prefix,
        TokenKind::Symbol(_) => Part::Infix,
        TokenKind::Comment | TokenKind::Verbatim | TokenKind::Unparsed => Part::Text,
        _ => Part::Operand,
    }
}

/// Whether a blank goes before text that is kept as it is. `REMARK` stays one word.
fn starts_apart(before: &TokenKind, text: &TokenKind) -> bool {
    match text {
        TokenKind::Comment => *before != TokenKind::Keyword("REM"),
        TokenKind::Verbatim => matches!(before, TokenKind::Keyword(_) | TokenKind::Symbol("?")),
        _ => false,
    }
}

fn blank_between(left: Part, right: Part, style: Style) -> bool {
    match (left, right) {
        (Part::Opening | Part::Prefix, _)
        | (_, Part::Closing | Part::Punctuation)
        | (Part::Operand, Part::Opening) => false,
        (Part::Punctuation | Part::Infix, _) | (_, Part::Infix) => style == Style::Spaced,
        _ => true,
    }
}

fn spelling(token: &Token, written: &str) -> String {
    match token.kind {
        TokenKind::Keyword("GO TO") => "GOTO".into(),
        TokenKind::Keyword("GO SUB") => "GOSUB".into(),
        TokenKind::Keyword(keyword) => keyword.into(),
        TokenKind::Symbol("?") => "PRINT".into(),
        TokenKind::Quoted | TokenKind::Comment | TokenKind::Verbatim | TokenKind::Unparsed => {
            written.into()
        }
        _ => written.replace(' ', ""),
    }
}
