//! Programs that were typed without blanks.
//!
//! Some lines of such a program are valid by BASIC-80's rule too, with `YTHEN100` as a name. Once
//! any line has needed another rule, a word with a keyword inside is a name only if the program uses
//! it as one: both sets it and reads it.

use super::names::word_length;
use crate::dialects::Keywords;
use crate::parser::{Expected, Parsed, Parser};

/// The key of the notes that lines were not read by BASIC-80's rule.
const EVIDENCE: &str = "crunched";
/// The keywords that can follow a name.
const JOINERS: &[&str] = &[
    "AND", "ELSE", "EQV", "GOSUB", "GOTO", "IMP", "MOD", "OR", "STEP", "THEN", "TO", "XOR",
];
/// The keywords that can be taken for the start of a name.
const LEADERS: &[&str] = &["LET", "NOT"];
/// The notes under a word: every use as a name has the first, and a read the second too.
const NAMED: i64 = 0;
const READ: i64 = 1;

/// The key of the notes on the word that stands here, if it may be several.
fn doubtful_word(parser: &Parser) -> Option<String> {
    let word = str::from_utf8(&parser.rest()[..word_length(parser)]).ok()?;
    let is_doubtful = JOINERS
        .iter()
        .any(|it| word.get(1..).is_some_and(|rest| rest.contains(it)))
        || LEADERS.iter().any(|it| word.starts_with(it));
    (is_doubtful && parser.keyword_rule() != Keywords::Anywhere).then(|| format!("word {word}"))
}

/// How often the program sets the word, and how often it reads it, if it is crunched.
fn uses(parser: &Parser, key: &str) -> Option<(usize, usize)> {
    parser.noted(EVIDENCE).first()?;
    let reads = parser
        .noted(key)
        .iter()
        .filter(|&&(_, note)| note == READ)
        .count();
    Some((parser.noted(key).len().saturating_sub(2 * reads), reads))
}

/// Notes the name that stands here, unless it is LET and a name.
pub fn admits_name(parser: &mut Parser) -> bool {
    if parser.keyword_rule() != Keywords::Delimited {
        parser.note(EVIDENCE, 0);
    }
    let Some(key) = doubtful_word(parser) else {
        return true;
    };
    let is_never_read = matches!(uses(parser, &key), Some((_, 0)));
    parser.note(key, NAMED);
    !(is_never_read && parser.rest().starts_with(b"LET"))
}

/// Refuses an operand that the program never sets, so that the next rule for keywords is tried.
pub fn check_operand(parser: &mut Parser) -> Parsed<()> {
    let Some(key) = doubtful_word(parser).filter(|_| !parser.at_call()) else {
        return Ok(());
    };
    if let Some((0, 1..)) = uses(parser, &key) {
        return Err(parser.expected(Expected::Other("a variable that the program sets")));
    }
    parser.note(key, READ);
    Ok(())
}
