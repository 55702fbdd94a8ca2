//! Splits a module's statement into words. Letter case says what a name is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Several capitals: the dialect's own word, or a macro.
    Keyword,
    /// One capital: a variable that the module shares with the program.
    Shared,
    /// Small letters: a variable of the module's own.
    Working,
    Number,
    Other,
}

pub fn split(statement: &str) -> impl Iterator<Item = (Word, &str)> {
    let mut rest = statement;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let run = |is_part: fn(char) -> bool| rest.find(|it| !is_part(it)).unwrap_or(rest.len());
        let name = run(|it| it.is_ascii_alphanumeric() || it == '_' || it == '$');
        let (kind, length) = match first {
            'a'..='z' => (Word::Working, name),
            'A'..='Z' if rest[..name].trim_end_matches('$').len() == 1 => (Word::Shared, name),
            'A'..='Z' => (Word::Keyword, name),
            '0'..='9' | '.' => (Word::Number, run(|it| "0123456789.E".contains(it))),
            '"' => (
                Word::Other,
                rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            ),
            _ => (Word::Other, first.len_utf8()),
        };
        let (word, after) = rest.split_at(length);
        rest = after;
        Some((kind, word))
    })
}
