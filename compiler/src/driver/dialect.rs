//! Which dialect a program is in.

use crate::decode::codes;
use crate::diagnostic::Diagnostic;
use crate::dialects::{self, Dialect};
use crate::source::{FileId, Sources, Span};
use crate::{include, lower};

pub const DEFAULT_DIALECT: &str = "mbasic";
/// Trying every other dialect on more text than this would hold the errors up.
const LARGEST_RETRIED: usize = 256 << 10;

/// The error lists the names.
pub fn find_dialect(name: &str) -> Result<&'static Dialect, String> {
    dialects::named(name).ok_or_else(|| {
        let names: Vec<_> = dialects::ALL.iter().map(|dialect| dialect.name).collect();
        format!("the dialects are {}", names.join(", "))
    })
}

/// Where the first statement, if it is `REM DIALECT NAME`, has its name. A remark without a line
/// number is blanked, since it is not for the parser.
pub fn take_remark(sources: &mut Sources, file: FileId) -> Option<(String, Span)> {
    let text = &mut sources[file].text;
    let mut next_start = 0;
    let rows = text.split_inclusive('\n').map(|row| {
        next_start += row.len();
        (next_start - row.len(), row.trim_end())
    });
    let mut rows = rows.filter(|(_, row)| !row.is_empty()).peekable();
    let number = |row: &str| {
        let mut words = row.trim_start().split(|c: char| !c.is_ascii_digit());
        words.next()?.parse::<u64>().ok()
    };
    let top = *rows.peek()?;
    let lowest = rows.min_by_key(|(_, row)| number(row).unwrap_or(u64::MAX))?;
    let named = |(start, row)| Some((start, row, name_in_remark(row)?));
    let (row_start, row, (offset, name)) = named(top).or_else(|| named(lowest))?;

    let (start, end) = (row_start + offset, row_start + offset + name.len());
    let name = name.to_string();
    if number(row).is_none() && find_dialect(&name).is_ok() {
        let blanks = " ".repeat(row.len());
        text.replace_range(row_start..row_start + blanks.len(), &blanks);
    }
    let (start, end) = (start as u32, end as u32);
    Some((name, Span { file, start, end }))
}

fn name_in_remark(row: &str) -> Option<(usize, &str)> {
    fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
        let (head, tail) = text.trim_start().split_at_checked(word.len())?;
        head.eq_ignore_ascii_case(word).then_some(tail)
    }
    let statement = row.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
    let rest = after(after(statement, "REM")?, "DIALECT")?;
    let named = rest.trim_start_matches([' ', ':', '=']);
    let name = named.split(':').next()?.trim_end();
    // More words make it prose, as in "REM DIALECT QUIZ BY J. SMITH".
    let is_word = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (is_word && named.len() < rest.len()).then_some((row.len() - named.len(), name))
}

/// The dialect that a remark names.
pub fn named((name, span): &(String, Span)) -> Result<&'static Dialect, Box<Diagnostic>> {
    find_dialect(name).map_err(|list| {
        let message = format!("there is no dialect called {name}");
        let error = Diagnostic::new(&codes::WRONG_DIALECT_REMARK, message);
        error.label(*span, "named here").help(list).into()
    })
}

/// For a file with `errors` errors in `chosen`: the dialects in which it has none, or else fewer.
pub fn better_dialects(
    sources: &Sources,
    file: FileId,
    chosen: &Dialect,
    errors: usize,
    options: &lower::Options,
) -> Option<String> {
    if sources[file].text.len() > LARGEST_RETRIED {
        return None;
    }
    let mut sources = sources.clone();
    let count = |dialect: &&'static Dialect| {
        let (_, found) = lower::lower(&include::parse(&mut sources, file, dialect, None), options);
        (found.iter().filter(|d| d.is_error()).count(), dialect.name)
    };
    let others = dialects::ALL.iter().filter(|d| d.name != chosen.name);
    let counts: Vec<_> = others.map(count).collect();
    let fewest = counts.iter().map(|(count, _)| *count).min()?;
    let best = counts.iter().filter(|(count, _)| *count == fewest);
    let best: Vec<_> = best.map(|(_, name)| *name).collect();
    let verdict = match fewest {
        0 => "it is valid".into(),
        _ if fewest < errors => format!("it has fewer errors ({fewest})"),
        _ => return None,
    };
    Some(format!(
        "the program was read as {}; {verdict} in {}\n\
         choose with `--dialect {first}`, or make `REM DIALECT {}` its first statement",
        chosen.name,
        best.join(", "),
        best[0].to_uppercase(),
        first = best[0],
    ))
}
