//! The parser's frame: lines, statements and recovery. Dialects supply the statements.
//!
//! A statement's parser emits actions as it reads. If it fails, those actions stay, a fault follows
//! them, and parsing goes on at the next statement, so that one pass reports every error.

pub mod common;
pub mod description;
mod expression;
mod mistake;
mod program;
mod reading;
mod rows;

use std::collections::HashMap;

use tenprint_runtime::abi::Entry;

pub use description::*;
pub use mistake::{Expected, Mistake, Parsed, codes};
pub use program::Program;
pub use reading::Mark;

use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{DataItem, Origin};
use crate::lexer::Lexer;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Action, Expr, ExprKind, Hint, Line, Token, TokenKind};
use rows::Row;

/// How deep brackets, operators and conditions may nest.
pub const MOST_NESTING: usize = 250;

/// By key, the values that statements have noted, each with its line.
type Notes = HashMap<String, Vec<(u32, i64)>>;

pub struct Parser<'a> {
    pub dialect: &'static Dialect,
    program: Program,
    /// The dialect's keywords by first letter, longest first.
    reserved: HashMap<u8, Vec<&'static str>>,
    notes: Notes,
    notes_so_far: Vec<(String, u32, i64)>,

    lexer: Lexer<'a>,
    line: u32,
    keywords: Keywords,
    tokens: Vec<Token>,
    actions: Vec<Action>,
    statement_start: Span,
    /// The form of the statement being read, for help lines.
    syntax: Option<&'static str>,
    nesting: usize,
    conditions: usize,
}

/// Parses the lines of all `files` as one program.
pub fn parse(sources: &Sources, files: &[FileId], dialect: &'static Dialect) -> Program {
    let (rows, mut diagnostics) = rows::numbered(sources, files, &dialect.spelling);
    let mut parser = Parser::new(dialect, Notes::new());
    rows.iter().for_each(|row| parser.row(row));
    if !parser.notes_so_far.is_empty() {
        let mut notes = Notes::new();
        for (key, line, value) in parser.notes_so_far {
            notes.entry(key).or_default().push((line, value));
        }
        parser = Parser::new(dialect, notes);
        rows.iter().for_each(|row| parser.row(row));
    }
    let mut program = parser.program;
    program.diagnostics.append(&mut diagnostics);
    (dialect.grammar.review)(&mut program, sources);
    program
}

impl<'a> Parser<'a> {
    fn new(dialect: &'static Dialect, notes: Notes) -> Parser<'a> {
        let mut reserved: HashMap<u8, Vec<&'static str>> = HashMap::new();
        for keyword in dialect.keywords() {
            reserved
                .entry(keyword.as_bytes()[0])
                .or_default()
                .push(keyword);
        }
        for keywords in reserved.values_mut() {
            keywords.sort_by_key(|keyword| std::cmp::Reverse(keyword.len()));
        }
        Parser {
            dialect,
            program: Program {
                dialect,
                lines: Vec::new(),
                prologue: Vec::new(),
                data: Vec::new(),
                lowest_subscript: dialect.arrays.lowest_subscript,
                chained: Vec::new(),
                hints: Vec::new(),
                diagnostics: Vec::new(),
            },
            reserved,
            notes,
            notes_so_far: Vec::new(),
            lexer: Lexer::new("", Span::default(), false),
            line: 0,
            keywords: Keywords::WhereExpected,
            tokens: Vec::new(),
            actions: Vec::new(),
            statement_start: Span::default(),
            syntax: None,
            nesting: 0,
            conditions: 0,
        }
    }

    /// Reads a row by the first rule for keywords that suits it, or else the one that gets furthest.
    fn row(&mut self, row: &Row<'a>) {
        let rules = self.dialect.spelling.keywords;
        let program = &self.program;
        let (prologue, data) = (program.prologue.len(), program.data.len());
        let (chained, diagnostics) = (program.chained.len(), program.diagnostics.len());
        let (hints, notes) = (program.hints.len(), self.notes_so_far.len());
        let mut read = |rule: Keywords| {
            self.program.prologue.truncate(prologue);
            self.program.data.truncate(data);
            self.program.chained.truncate(chained);
            self.program.diagnostics.truncate(diagnostics);
            self.program.hints.truncate(hints);
            self.notes_so_far.truncate(notes);
            let line = self.line_by(row, rule);
            let mut errors = self.program.diagnostics[diagnostics..].iter();
            let first_error = errors.find(|it| it.severity == Severity::Error);
            (
                line,
                first_error.map(|it| it.span().unwrap_or_default().start),
            )
        };
        let mut furthest = (0, rules[0]);
        let mut chosen = None;
        for &rule in rules {
            match read(rule) {
                (_, Some(reached)) if rules.len() > 1 => {
                    if reached > furthest.0 {
                        furthest = (reached, rule);
                    }
                }
                (line, _) => {
                    chosen = Some(line);
                    break;
                }
            }
        }
        let line = chosen.unwrap_or_else(|| read(furthest.1).0);
        self.program.lines.push(line);
    }

    fn line_by(&mut self, row: &Row<'a>, keywords: Keywords) -> Line {
        self.lexer = Lexer::new(
            row.text,
            row.text_span,
            self.dialect.spelling.ignores_blanks,
        );
        (self.line, self.keywords) = (row.number, keywords);
        self.record(TokenKind::LineNumber, row.number_span);
        let mut actions = self.statements();
        while !self.lexer.rest().is_empty() {
            // Only an ELSE without its IF is left over.
            self.statement_with(|parser| {
                let mistake = parser.expected(Expected::End);
                parser.accept("ELSE");
                Err(mistake.help("put ELSE after the THEN part of an IF on the same line"))
            });
            actions.append(&mut self.actions);
            actions.append(&mut self.statements());
        }
        Line {
            number: row.number,
            span: row.number_span.to(row.text_span),
            actions,
            tokens: std::mem::take(&mut self.tokens),
        }
    }

    /// The statements from here to the end of the line, or to an ELSE.
    pub fn statements(&mut self) -> Vec<Action> {
        let outer = std::mem::take(&mut self.actions);
        loop {
            self.statement();
            if !self.accept_separator() {
                break;
            }
        }
        self.skip_comment();
        std::mem::replace(&mut self.actions, outer)
    }

    /// Reads and emits one statement, and recovers from its errors.
    pub fn statement(&mut self) {
        self.statement_with(Parser::command);
    }

    fn statement_with(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<()>) {
        let outer = (
            std::mem::take(&mut self.actions),
            self.statement_start,
            self.syntax,
        );
        (self.statement_start, self.syntax) = (self.lexer.span_of(0), None);
        let parsed = self.nested(parse).and_then(|()| self.expect_end());
        if let Err(mistake) = parsed {
            let broken = self.report(mistake);
            self.emit(broken);
            self.skip_statement();
        }
        let statement = Action::Statement(self.span(), std::mem::take(&mut self.actions));
        (self.actions, self.statement_start, self.syntax) = outer;
        self.emit(statement);
    }

    fn command(&mut self) -> Parsed<()> {
        let can_assign = self.dialect.grammar.implied.is_some();
        let clash = self
            .keyword_as_name()
            .filter(|(_, is_assigned)| can_assign && *is_assigned);
        self.chosen_command().map_err(|mistake| match clash {
            Some((clash, _)) => mistake.shown_as(clash),
            None => mistake,
        })
    }

    fn chosen_command(&mut self) -> Parsed<()> {
        let grammar = &self.dialect.grammar;
        if self.at_end() {
            let spelling = &self.dialect.spelling;
            let is_bare_number = self.rest().is_empty() && spelling.allows_retyped_lines;
            let is_empty_line = self.tokens.len() == 1 && (self.at_comment() || is_bare_number);
            if spelling.allows_empty_statements || is_empty_line {
                return Ok(());
            }
            return Err(self
                .expected(Expected::Statement)
                .help("remove the empty statement"));
        }
        if let Some(command) = self.accept_longest(grammar.commands, |command| command.keyword) {
            self.syntax = Some(command.syntax);
            return (command.parse)(self);
        }
        let unknown = self.unknown_statement();
        let tokens = self.tokens.len();
        let Some(implied) = grammar.implied else {
            return Err(unknown);
        };
        implied(self).map_err(|mistake| {
            // A lone word is more likely a misspelt keyword than half an assignment.
            let is_lone_word = self.tokens.len() <= tokens + 1;
            if is_lone_word && mistake.expected.is_some() {
                mistake.shown_as(unknown)
            } else {
                mistake
            }
        })
    }

    /// Runs `parse` one level deeper, within the limit on nesting.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MOST_NESTING {
            let span = self.take(self.rest().len(), TokenKind::Unparsed);
            let message = format!("this line nests more than {MOST_NESTING} levels deep");
            return Err(
                Mistake::new(&codes::TOO_LARGE, span, message).help("split it into several lines")
            );
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    /// The actions that `parse` emits as a branch of a condition. An error stays within the branch.
    pub fn branch(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<()>) -> Vec<Action> {
        self.conditions += 1;
        let actions = self.capture(parse).unwrap_or_else(|mistake| {
            let broken = self.report(mistake);
            self.skip_statement();
            vec![broken]
        });
        self.conditions -= 1;
        actions
    }

    /// Whether this statement stands in a [`Self::branch`].
    pub fn is_conditional(&self) -> bool {
        self.conditions > 0
    }

    /// Whether this is the first statement of its line.
    pub fn starts_line(&self) -> bool {
        self.tokens
            .get(1)
            .is_none_or(|first| first.span.start >= self.statement_start.start)
    }

    /// The actions that `parse` emits, which are then not emitted.
    pub fn capture(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<Vec<Action>> {
        let outer = std::mem::take(&mut self.actions);
        let parsed = parse(self);
        let actions = std::mem::replace(&mut self.actions, outer);
        parsed.map(|()| actions)
    }

    pub fn emit(&mut self, action: Action) {
        self.actions.push(action);
    }

    pub fn emit_call(&mut self, entry: &'static Entry, arguments: impl Into<Vec<Expr>>) {
        self.emit(Action::call(entry, arguments, self.span()));
    }

    /// Emits actions that happen before the program's first line, as if they stood in `line`.
    pub fn emit_at_start(&mut self, line: u32, actions: Vec<Action>) {
        self.program
            .prologue
            .push((line, Action::Statement(self.span(), actions)));
    }

    /// Records an error, and returns the action that raises it if errors are deferred.
    pub fn report(&mut self, mistake: Mistake) -> Action {
        let (diagnostic, broken) = mistake.conclude(self.dialect, self.line);
        self.program.diagnostics.push(diagnostic);
        broken
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.program.diagnostics.push(warning.in_line(self.line));
    }

    pub fn hint(&mut self, hint: Hint) {
        self.program.hints.push((self.statement_start, hint));
    }

    /// A warning that only `check` shows.
    pub fn lint(&mut self, warning: Diagnostic) {
        self.hint(Hint::Finding(Box::new(warning.in_line(self.line))));
    }

    pub fn add_data(&mut self, text: impl Into<Vec<u8>>, quoted: bool, span: Span) {
        let (text, line) = (text.into(), self.line);
        let origin = Origin { span, line };
        self.program.data.push(DataItem {
            text,
            quoted,
            origin,
        });
    }

    /// Has the program that `name` names compiled with this one, if `name` is a literal.
    pub fn add_chained(&mut self, name: &Expr) {
        if let ExprKind::Text(bytes) = &name.kind {
            let text = String::from_utf8_lossy(bytes).into_owned();
            self.program.chained.push((text, name.span));
        }
    }

    pub fn set_lowest_subscript(&mut self, lowest: u8) {
        self.program.lowest_subscript = lowest;
    }

    /// Notes a fact that other statements depend on, earlier ones too. A program with notes is
    /// parsed twice, and [`Self::noted`] is empty the first time.
    pub fn note(&mut self, key: impl Into<String>, value: i64) {
        self.notes_so_far.push((key.into(), self.line, value));
    }

    /// The whole program's notes of this key: their lines and values, in order.
    pub fn noted(&self, key: &str) -> &[(u32, i64)] {
        self.notes.get(key).map_or(&[], Vec::as_slice)
    }

    /// The rule by which this line is being read.
    pub fn keyword_rule(&self) -> Keywords {
        self.keywords
    }

    pub fn line(&self) -> u32 {
        self.line
    }

    /// The statement, as far as it has been read.
    pub fn span(&self) -> Span {
        self.since(self.statement_start)
    }
}
