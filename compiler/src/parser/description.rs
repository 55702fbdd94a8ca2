//! What a dialect tells the rest of the compiler.

use std::ops::RangeInclusive;

use tenprint_runtime::abi::Entry;
use tenprint_runtime::fault::Fault;
use tenprint_runtime::number::{Format, Function, Rounding};

use super::{Mistake, Parsed, Parser, Program};
use crate::ir::{Relation, Repeat};
use crate::source::{Sources, Span};
use crate::syntax::{Expr, Name};

pub struct Dialect {
    /// As `--dialect` takes it.
    pub name: &'static str,
    pub title: &'static str,
    pub spelling: Spelling,
    pub grammar: Grammar,
    pub values: Values,
    pub arrays: Arrays,
    pub loops: Loops,
    pub functions: Functions,
    /// How many GOSUBs may be open; `None` where only memory limits them.
    pub gosub_limit: Option<u32>,
    /// Installs the dialect's runtime. It takes only implicit parameters.
    pub start: &'static Entry,
    /// Called when a trap fires, before its handler.
    pub on_trap: Option<&'static Entry>,
}

#[derive(Clone)]
pub struct Spelling {
    pub line_numbers: RangeInclusive<u32>,
    /// Blanks outside strings mean nothing, even within keywords and numbers.
    pub ignores_blanks: bool,
    /// A line is read by the first of these rules under which it is valid.
    pub keywords: &'static [Keywords],
    /// A prefix and a full stop stand for the first of these that starts that way.
    pub abbreviations: &'static [&'static str],
    /// What stands between statements.
    pub separator: Option<&'static str>,
    /// What starts a comment that runs to the end of the line.
    pub comment: Option<&'static str>,
    pub allows_empty_statements: bool,
    /// The end of the line closes a string.
    pub allows_open_strings: bool,
    /// Typing a line again replaces it, and typing its number alone deletes it.
    pub allows_retyped_lines: bool,
}

/// Where a keyword is recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keywords {
    /// Only where the grammar allows it, and then whatever follows.
    WhereExpected,
    /// Everywhere, so that it ends a name.
    Anywhere,
    /// Only as a whole word, which no name can be.
    Delimited,
    /// Also at the start of a longer word, where the grammar allows it.
    Leading,
}

#[derive(Clone, Copy)]
pub struct Grammar {
    pub commands: &'static [Command],
    pub builtins: &'static [Builtin],
    /// The keywords that are neither commands, built-ins nor operators. `ELSE`, if it is among them,
    /// ends a statement, and `[` lets subscripts stand in square brackets.
    pub words: &'static [&'static str],
    /// Parses a statement that starts with no command.
    pub implied: Option<fn(&mut Parser) -> Parsed<()>>,
    pub infixes: &'static [Infix],
    pub prefixes: &'static [Prefix],
    pub relations: &'static [(&'static str, Relation)],
    /// The precedence of relations, where they are values.
    pub relation_level: Option<u8>,
    /// Reads a variable's name if one stands here, without recording a token.
    pub name: fn(&mut Parser) -> Option<Name>,
    /// Tried first at each operand, for the forms that only this dialect has.
    pub operand: fn(&mut Parser) -> Parsed<Option<Expr>>,
    /// Wraps each subscript and bound, for checks beyond the array's own.
    pub subscript: fn(Expr) -> Expr,
    /// The fault that a syntax error raises when it is deferred.
    pub syntax_fault: fn(&Mistake) -> Fault,
    /// Sees the whole program after parsing, to check it or to add to its prologue.
    pub review: fn(&mut Program, &Sources),
}

/// A statement that starts with a keyword. A blank in a keyword may be left out.
#[derive(Clone, Copy)]
pub struct Command {
    pub keyword: &'static str,
    pub syntax: &'static str,
    pub help: &'static str,
    /// Starts after the keyword.
    pub parse: fn(&mut Parser) -> Parsed<()>,
}

#[derive(Clone, Copy)]
pub struct Builtin {
    pub keyword: &'static str,
    pub syntax: &'static str,
    pub help: &'static str,
    pub form: Form,
}

#[derive(Clone, Copy)]
pub enum Form {
    Math(Function),
    /// The entry's own parameters; with none, there are no brackets.
    Call(&'static Entry),
    /// From the least to the most arguments; with none, there are no brackets.
    Build(usize, usize, fn(Vec<Expr>, Span) -> Expr),
    /// Starts after the keyword, whose span it is given.
    Parse(fn(&mut Parser, Span) -> Parsed<Expr>),
}

/// An operator that groups from the left. A higher level binds tighter.
#[derive(Clone, Copy)]
pub struct Infix {
    pub text: &'static str,
    pub level: u8,
    pub build: fn(Expr, Expr) -> Expr,
}

/// Its operand takes in every infix operator of a higher level.
#[derive(Clone, Copy)]
pub struct Prefix {
    pub text: &'static str,
    pub level: u8,
    /// It may follow another operator, as in `2*-3`.
    pub anywhere: bool,
    pub build: fn(Expr) -> Expr,
}

#[derive(Clone, Copy)]
pub struct Values {
    pub format: Format,
    /// For subscripts, and wherever else a whole number is wanted.
    pub rounding: Rounding,
    /// The number that a true relation is.
    pub truth: i64,
    pub numbers_start_unset: bool,
    pub strings_start_unset: bool,
    /// A target counts as set already while its value is computed.
    pub targets_exist_first: bool,
}

#[derive(Clone, Copy)]
pub struct Arrays {
    pub lowest_subscript: u8,
    pub creation: Creation,
    /// How many subscripts an array may have without a DIM. Each then goes up to 10.
    pub most_implied_axes: usize,
    /// What a second DIM does.
    pub repeat: Repeat,
    pub by_columns: bool,
    pub start_unset: bool,
}

/// What, besides DIM, creates an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Creation {
    Nothing,
    Storing,
    AnyUse,
}

#[derive(Clone, Copy)]
pub struct Loops {
    pub pairing: Pairing,
    /// How FOR finds its NEXT in the text. Without this, the body always runs once.
    pub look_ahead: Option<LookAhead>,
    /// The counter is assigned before limit and step are evaluated.
    pub counter_first: bool,
    pub test: LoopTest,
    pub final_value: FinalValue,
    /// A subroutine cannot see its caller's loops, and RETURN closes its own.
    pub within_subroutine: bool,
}

/// Which loop a NEXT continues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    /// That of the FOR which found it by looking ahead. Running a FOR again replaces its loop.
    Text,
    /// The newest on its variable. With `replaces`, FOR first closes such a loop.
    Variable { replaces: bool },
    /// The newest, which must be on its variable.
    Innermost,
}

#[derive(Clone, Copy, Debug)]
pub struct LookAhead {
    /// A NEXT with another variable is an error of the FOR.
    pub checks_names: bool,
    /// FOR and NEXT count after THEN and ELSE too.
    pub enters_conditions: bool,
    /// The fault of a FOR without NEXT names the program's last line.
    pub fails_at_end: bool,
}

/// When a loop goes on. But for `Between`, these differ only when the step is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopTest {
    ZeroIsUpward,
    ZeroIsEndless,
    ZeroEndsAtLimit,
    /// While the counter lies between start and limit, whatever the step's sign.
    Between,
}

/// What a finished loop leaves in its counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinalValue {
    PastLimit,
    LastUsed,
    /// Also after a loop that was skipped.
    Limit,
}

#[derive(Clone, Copy)]
pub struct Functions {
    /// A DEF takes effect when it runs, and may replace another. Otherwise all hold from the start.
    pub defined_when_run: bool,
    /// Parameters are the global variables, bound one at a time; numbers are restored afterwards.
    pub global_parameters: bool,
}

impl Dialect {
    /// Every keyword, the operators that are words included.
    pub fn keywords(&self) -> impl Iterator<Item = &'static str> + use<> {
        let grammar = self.grammar;
        let commands = grammar.commands.iter().map(|command| command.keyword);
        commands
            .chain(grammar.builtins.iter().map(|builtin| builtin.keyword))
            .chain(grammar.infixes.iter().map(|infix| infix.text))
            .chain(grammar.prefixes.iter().map(|prefix| prefix.text))
            .chain(grammar.words.iter().copied())
            .filter(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()))
    }
}
