//! Hover help and completion.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::document::View;
use crate::dialects::Dialect;
use crate::listing::{Symbol, text_of};
use crate::syntax::{Line, Token, TokenKind};

/// The protocol's kinds of completion.
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;
const REFERENCE: u8 = 18;

/// The most lines that a hover shows of a jump's target, its leading comments included.
const MOST_LINES_SHOWN: usize = 8;

/// What a dialect says of a statement or a built-in.
struct Topic {
    keyword: &'static str,
    syntax: &'static str,
    help: &'static str,
    kind: u8,
}

fn topics(dialect: &Dialect) -> impl Iterator<Item = Topic> {
    let topic = |keyword, syntax, help, kind| Topic {
        keyword,
        syntax,
        help,
        kind,
    };
    let commands = dialect.grammar.commands.iter();
    let builtins = dialect.grammar.builtins.iter();
    let commands = commands.map(move |it| topic(it.keyword, it.syntax, it.help, KEYWORD));
    commands.chain(builtins.map(move |it| topic(it.keyword, it.syntax, it.help, FUNCTION)))
}

fn fenced(code: &str) -> String {
    format!("```basic\n{code}\n```")
}

pub fn hover(view: &View, parameters: &Value) -> Option<Value> {
    let mut tokens = view.tokens_at(parameters).into_iter();
    tokens.find_map(|(token, line)| {
        let text = match token.kind {
            TokenKind::Keyword(word) | TokenKind::Symbol(word @ "?") => {
                keyword_help(view.analysis.dialect, word, token, line)
            }
            TokenKind::LineNumber => None,
            _ => symbol_help(view, &Symbol::of(token, line.number)?),
        };
        let contents = json!({ "kind": "markdown", "value": text? });
        Some(json!({ "contents": contents, "range": view.range(token.span.range()) }))
    })
}

/// A word such as THEN or STEP has the help of the statement before it whose form has that word.
fn keyword_help(dialect: &Dialect, word: &str, token: &Token, line: &Line) -> Option<String> {
    let shown = |topic: Topic| format!("{}\n{}", fenced(topic.syntax), topic.help);
    let own = topics(dialect).filter(|topic| topic.keyword == word);
    let own: Vec<_> = own.map(shown).collect();
    if !own.is_empty() {
        return Some(own.join("\n\n"));
    }
    let tokens = line.tokens.iter().rev();
    let mut earlier = tokens.filter(|it| it.span.start < token.span.start);
    let statement = earlier.find_map(|earlier| {
        topics(dialect).find(|topic| {
            earlier.kind == TokenKind::Keyword(topic.keyword) && topic.syntax.contains(word)
        })
    });
    statement.map(shown)
}

/// The line that a number names, or in which a name is defined or first set.
fn symbol_help(view: &View, symbol: &Symbol) -> Option<String> {
    let number = view.index()?.definition(symbol)?.line;
    let lines = view.lines();
    let from = &lines[lines.partition_point(|line| line.number < number)..];
    let remarks = from.iter().take_while(|line| line.is_remark()).count();
    let shown = from.iter().take(MOST_LINES_SHOWN.min(remarks + 1));
    let rows = shown.map(|line| text_of(&view.analysis.sources, line.span));
    Some(fenced(&rows.collect::<Vec<_>>().join("\n")))
}

pub fn completion(view: &View, parameters: &Value) -> Option<Value> {
    let (sources, dialect) = (&view.analysis.sources, view.analysis.dialect);
    let offset = view.offset(parameters)?;
    let tokens = view.line_at(offset).map_or(&[][..], |line| &line.tokens);
    let before = &tokens[..tokens.partition_point(|it| (it.span.start as usize) < offset)];
    let row = sources[view.file].text[..offset].rsplit('\n').next()?;
    let is_quoted = row.matches('"').count() % 2 == 1;
    let is_prose = before.last().is_some_and(|token| {
        let is_text = matches!(token.kind, TokenKind::Comment | TokenKind::Verbatim);
        (is_text && offset <= token.span.end as usize) || token.kind == TokenKind::Keyword("REM")
    });
    if is_quoted || is_prose {
        return Some(json!([]));
    }

    // What is replaced is given, since editors differ on whether `$` belongs to a word.
    let head = row.trim_end_matches(|it: char| it.is_ascii_alphanumeric() || "$%".contains(it));
    let typed = &row[head.len()..];
    let is_number = typed.starts_with(|it: char| it.is_ascii_digit());
    let word = typed.trim_start_matches(|it: char| it.is_ascii_digit());
    let start = offset - if word.is_empty() { typed } else { word }.len();
    let range = view.range(start..offset);
    let item = |label: &str, kind: u8, detail: &str| {
        let edit = json!({ "range": range, "newText": label });
        json!({ "label": label, "kind": kind, "detail": detail, "textEdit": edit })
    };

    let mut items = Vec::new();
    let last = before.iter().rfind(|it| it.span.end as usize <= start);
    let is_jump = last.is_some_and(|token| {
        let jumps = ["GO TO", "GOTO", "GO SUB", "GOSUB", "RESTORE"];
        matches!(token.kind, TokenKind::Keyword(word) if jumps.contains(&word))
    });
    let is_in_reference = before
        .last()
        .is_some_and(|it| is_number && matches!(it.kind, TokenKind::LineReference(_)));
    if is_jump || is_in_reference {
        let lines = view.lines().iter();
        let items =
            lines.map(|it| item(&it.number.to_string(), REFERENCE, text_of(sources, it.span)));
        return Some(items.collect());
    }
    if is_number && word.is_empty() {
        return Some(json!([]));
    }

    let mut offered = BTreeSet::new();
    let usual = |keyword: &str| keyword.replace("GO ", "GO");
    for topic in topics(dialect).filter(|it| it.keyword.starts_with(char::is_alphabetic)) {
        if offered.insert(usual(topic.keyword)) {
            let mut entry = item(&usual(topic.keyword), topic.kind, topic.syntax);
            entry["documentation"] = topic.help.into();
            items.push(entry);
        }
    }
    for keyword in dialect.keywords().map(usual) {
        if offered.insert(keyword.clone()) {
            items.push(item(&keyword, KEYWORD, ""));
        }
    }
    for token in view.lines().iter().flat_map(|line| &line.tokens) {
        let (kind, detail) = match token.kind {
            _ if token.span.file == view.file && token.span.start as usize == start => continue,
            TokenKind::Variable(_) => (VARIABLE, "variable"),
            TokenKind::Array(_) => (VARIABLE, "array"),
            TokenKind::Function(_) => (FUNCTION, "function"),
            _ => continue,
        };
        let name = text_of(sources, token.span);
        if offered.insert(name.to_uppercase()) {
            items.push(item(name, kind, detail));
        }
    }
    Some(items.into())
}
