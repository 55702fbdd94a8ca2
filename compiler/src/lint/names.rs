//! Names that are misspelt, cut short, or that hide a keyword.

use std::collections::{HashMap, HashSet};

use super::codes;
use super::subject::{Subject, finding};
use crate::diagnostic::Diagnostic;
use crate::dialects::Keywords;
use crate::ir::{Origin, VariableId};
use crate::source::Span;
use crate::syntax::{Line, Token, TokenKind};

/// Comparing a name with all others is quadratic.
const MOST_COMPARED: usize = 2000;

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    same_names(subject, findings);
    if subject
        .syntax
        .dialect
        .spelling
        .keywords
        .contains(&Keywords::Anywhere)
    {
        hidden_keywords(subject, findings);
    }
}

/// The finding for a variable that is never set, if one that is set has nearly its name.
pub fn misspelling(
    subject: &Subject,
    name: &str,
    place: Origin,
    assigned: &HashSet<VariableId>,
) -> Option<Diagnostic> {
    let as_it_looks = |name: &str| name.replace('0', "O").replace(['1', 'L'], "I");
    let stem = |name: &str| name.trim_end_matches(['$', '%', '!', '#']).to_string();
    let is_near = |other: &&str| {
        let is_typo = stem(name).len().max(stem(other).len()) >= 4
            && strsim::damerau_levenshtein(&stem(name), &stem(other)) == 1;
        let is_lookalike = stem(name).len() > 1 && as_it_looks(name) == as_it_looks(other);
        let lacks_suffix = stem(name).len() > 1 && stem(name) == stem(other);
        !other.starts_with('_') && (is_typo || is_lookalike || lacks_suffix)
    };
    let others = subject
        .program
        .variables
        .iter()
        .filter(|it| assigned.contains(&it.0));
    let meant = others
        .take(MOST_COMPARED)
        .map(|it| it.1.name.as_str())
        .find(is_near)?;
    let message = format!("{name} is never set, but {meant} is");
    Some(
        finding(&codes::MISSPELLING, message, place, "perhaps misspelt")
            .help(format!("did you mean `{meant}`?")),
    )
}

fn same_names(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let mut first: HashMap<(bool, &str), (String, Span)> = HashMap::new();
    let mut reported = HashSet::new();
    for line in &subject.syntax.lines {
        for token in &line.tokens {
            let key = match &token.kind {
                TokenKind::Variable(name) | TokenKind::Function(name) => (false, name.as_str()),
                TokenKind::Array(name) => (true, name.as_str()),
                _ => continue,
            };
            let letters = subject
                .text(token.span)
                .chars()
                .filter(|it| it.is_alphanumeric() || *it == '.');
            let written = letters.collect::<String>().to_ascii_uppercase();
            let (other, span) = first.entry(key).or_insert((written.clone(), token.span));
            if *other != written && reported.insert((key, written.clone())) {
                let message = format!(
                    "{written} and {other} are one name in {}",
                    subject.syntax.dialect.title
                );
                let place = Origin {
                    span: token.span,
                    line: line.number,
                };
                findings.push(
                    finding(
                        &codes::SAME_NAME,
                        message,
                        place,
                        format!("this counts as {}", key.1),
                    )
                    .label(*span, "and so does this")
                    .help("make their first letters differ, or spell both alike"),
                );
            }
        }
    }
}

/// A run of letters that was read as several tokens, one of them a keyword.
struct Word<'a> {
    text: String,
    place: Origin,
    keyword: &'a Token,
    is_assigned: bool,
}

fn split_words<'a>(subject: &Subject, line: &'a Line) -> Vec<Word<'a>> {
    let text = subject.text(line.span).as_bytes();
    let offset = |position: u32| (position - line.span.start) as usize;
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic();
    let mut words = Vec::new();
    for keyword in line.tokens.iter().filter(
        |it| matches!(it.kind, TokenKind::Keyword(name) if !["REM", "DATA"].contains(&name)),
    ) {
        let (from, to) = (offset(keyword.span.start), offset(keyword.span.end));
        let start = from - text[..from].iter().rev().take_while(is_letter).count();
        let end = to + text[to..].iter().take_while(is_letter).count();
        let after = text[end..]
            .iter()
            .find(|it| !b" $%!#0123456789".contains(it));
        let span = Span {
            start: line.span.start + start as u32,
            end: line.span.start + end as u32,
            ..line.span
        };
        if (start, end) != (from, to)
            && words
                .last()
                .is_none_or(|last: &Word| last.place.span != span)
        {
            let (text, place) = (
                subject.text(span).to_ascii_uppercase(),
                Origin {
                    span,
                    line: line.number,
                },
            );
            words.push(Word {
                text,
                place,
                keyword,
                is_assigned: after == Some(&b'='),
            });
        }
    }
    words
}

/// Listings often leave out the blanks around keywords. A word is taken for a name where its line
/// does not parse and it stands before `=`, or where a piece of it is a variable found nowhere else.
fn hidden_keywords(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let faulty: HashSet<u32> = subject
        .syntax
        .diagnostics
        .iter()
        .filter(|it| it.is_error())
        .filter_map(|it| it.line)
        .collect();
    let mut words: Vec<Word> = Vec::new();
    for line in &subject.syntax.lines {
        words.append(&mut split_words(subject, line));
        words.extend(unparsed_word(subject, line));
    }
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for token in subject.syntax.lines.iter().flat_map(|line| &line.tokens) {
        if let TokenKind::Variable(name) = &token.kind {
            *uses.entry(name).or_default() += 1;
        }
    }
    let has_stray_piece = |word: &Word| {
        let tokens = subject
            .line(word.place.line)
            .into_iter()
            .flat_map(|line| &line.tokens);
        let mut pieces =
            tokens.filter(|it| word.place.span.range().contains(&(it.span.start as usize)));
        let is_operator = word.keyword.span.start > word.place.span.start
            && word.keyword.span.end < word.place.span.end;
        is_operator
            && pieces
                .any(|it| matches!(&it.kind, TokenKind::Variable(name) if uses[name.as_str()] == 1))
    };
    let names = words
        .iter()
        .filter(|it| (it.is_assigned && faulty.contains(&it.place.line)) || has_stray_piece(it));
    let names: HashSet<&str> = names.map(|word| word.text.as_str()).collect();
    for word in words
        .iter()
        .filter(|word| names.contains(word.text.as_str()))
    {
        let keyword = match word.keyword.kind {
            TokenKind::Keyword(keyword) => keyword,
            _ => keyword_within(subject, &word.text).unwrap_or_default(),
        };
        let message = format!(
            "the name {} holds the keyword {}",
            word.text,
            keyword.replace(' ', "")
        );
        findings.push(
            finding(
                &codes::KEYWORD_IN_NAME,
                message,
                word.place,
                "this is not read as one name",
            )
            .help("choose a name with no keyword in it"),
        );
    }
}

fn keyword_within(subject: &Subject, word: &str) -> Option<&'static str> {
    subject
        .syntax
        .dialect
        .keywords()
        .filter(|it| word.contains(it) && word != *it)
        .max_by_key(|it| it.len())
}

/// A name that a keyword cut short, so that the rest of its statement did not parse.
fn unparsed_word<'a>(subject: &Subject, line: &'a Line) -> Option<Word<'a>> {
    let pair = line.tokens.windows(2).find(|pair| {
        matches!(pair[0].kind, TokenKind::Variable(_))
            && pair[1].kind == TokenKind::Unparsed
            && pair[0].span.end == pair[1].span.start
    })?;
    let rest = subject.text(pair[1].span);
    let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    let span = Span {
        end: pair[0].span.end + length as u32,
        ..pair[0].span
    };
    let text = subject.text(span).to_ascii_uppercase();
    keyword_within(subject, &text)?;
    Some(Word {
        text,
        place: Origin {
            span,
            line: line.number,
        },
        keyword: &pair[1],
        is_assigned: true,
    })
}
