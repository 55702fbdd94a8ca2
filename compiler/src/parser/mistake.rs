//! Syntax errors: what they say, and the fault that they become when deferred.

use tenprint_runtime::fault::{Cause, Fault};

use super::{Dialect, Keywords, Parser};
use crate::diagnostic::{Code, Diagnostic};
use crate::lexer::Piece;
use crate::source::Span;
use crate::syntax::Action;

pub mod codes {
    use crate::diagnostic::Code;

    pub static SYNTAX: Code = Code {
        id: "E100",
        name: "syntax",
    };
    pub static UNKNOWN_STATEMENT: Code = Code {
        id: "E101",
        name: "unknown-statement",
    };
    pub static LINE_NUMBER: Code = Code {
        id: "E102",
        name: "line-number",
    };
    pub static OPEN_STRING: Code = Code {
        id: "E103",
        name: "open-string",
    };
    pub static CURLY_QUOTE: Code = Code {
        id: "E104",
        name: "curly-quote",
    };
    pub static ARGUMENT_COUNT: Code = Code {
        id: "E105",
        name: "argument-count",
    };
    /// A form that this dialect forbids, or that its original would have misread.
    pub static FORBIDDEN: Code = Code {
        id: "E106",
        name: "forbidden",
    };
    /// A statement of the original that a compiled program cannot have.
    pub static UNSUPPORTED: Code = Code {
        id: "E107",
        name: "unsupported",
    };
    pub static TOO_LARGE: Code = Code {
        id: "E108",
        name: "too-large",
    };
    pub static LINE_RETYPED: Code = Code {
        id: "W100",
        name: "line-retyped",
    };
}

pub type Parsed<T> = Result<T, Mistake>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// A keyword or a symbol.
    Token(&'static str),
    /// Anything else, in words: `a file name`.
    Other(&'static str),
    Statement,
    Operand,
    Variable,
    LineNumber,
    Relation,
    /// The end of the statement.
    End,
}

#[derive(Debug)]
pub struct Mistake {
    pub expected: Option<Expected>,
    /// The byte that stood there instead, if the line had not ended.
    pub found: Option<u8>,
    diagnostic: Box<Diagnostic>,
    fault: Option<Box<Fault>>,
}

impl Mistake {
    pub const FAULT: Fault = Fault::new(Cause::Syntax, "syntax error");

    pub fn new(code: &'static Code, span: Span, message: impl Into<String>) -> Mistake {
        Mistake {
            expected: None,
            found: None,
            diagnostic: Box::new(Diagnostic::new(code, message).label(span, "here")),
            fault: None,
        }
    }

    pub fn code(&self) -> &'static Code {
        self.diagnostic.code
    }

    pub fn label(mut self, text: impl Into<String>) -> Mistake {
        self.diagnostic.labels[0].text = text.into();
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Mistake {
        self.diagnostic.help = help.into();
        self
    }

    /// Chooses the fault, unless one has been chosen already.
    pub fn raising(mut self, fault: Fault) -> Mistake {
        self.fault.get_or_insert_with(|| Box::new(fault));
        self
    }

    /// This mistake's fault, with the words of another.
    pub fn shown_as(self, other: Mistake) -> Mistake {
        Mistake {
            diagnostic: other.diagnostic,
            ..self
        }
    }

    /// The diagnostic, and the action that raises the fault.
    pub fn conclude(self, dialect: &Dialect, line: u32) -> (Diagnostic, Action) {
        let chosen = self.fault.as_deref().copied();
        let fault = chosen.unwrap_or_else(|| (dialect.grammar.syntax_fault)(&self));
        let mut diagnostic = self.diagnostic.in_line(line);
        diagnostic.deferrable = diagnostic.code != &codes::TOO_LARGE;
        let broken = Action::Broken(fault, diagnostic.message.clone());
        (diagnostic, broken)
    }
}

impl Parser<'_> {
    /// The mistake of finding something else here.
    pub fn expected(&self, expected: Expected) -> Mistake {
        let wanted = match expected {
            Expected::Token(token) => format!("`{token}`"),
            Expected::Other(words) => words.into(),
            Expected::Statement => "a statement".into(),
            Expected::Operand => "a value".into(),
            Expected::Variable => "a variable".into(),
            Expected::LineNumber => "a line number".into(),
            Expected::Relation => "a comparison such as `=` or `<`".into(),
            Expected::End => "the end of the statement".into(),
        };
        let span = self.next_span();
        let found = self.lexer.text(span);
        let mistake = if found.starts_with(['“', '”', '„', '‟', '″']) {
            Mistake::new(
                &codes::CURLY_QUOTE,
                span,
                format!("`{found}` is a curly quote"),
            )
            .label("BASIC does not know this character")
            .help("replace each curly quote with a straight one: `\"`")
        } else if expected == Expected::Variable
            && let Some((clash, _)) = self.keyword_as_name()
        {
            clash
        } else {
            let message = match found {
                "" => format!("expected {wanted}, but the line ends"),
                _ => format!("expected {wanted}, found `{found}`"),
            };
            let help = match (self.syntax, expected) {
                (Some(syntax), _) => format!("the form is `{syntax}`"),
                (None, Expected::End) => "remove this, or put an operator before it".into(),
                (None, _) => format!("write {wanted} here"),
            };
            Mistake::new(&codes::SYNTAX, span, message)
                .label(format!("expected {wanted}"))
                .help(help)
        };
        Mistake {
            expected: Some(expected),
            found: self.rest().first().copied(),
            ..mistake
        }
    }

    /// The next word, number, string or character.
    fn next_span(&self) -> Span {
        let rest = self.rest();
        let character = 1 + rest
            .iter()
            .skip(1)
            .take_while(|&&it| it & 0xC0 == 0x80)
            .count();
        let span = self
            .lexer
            .span_of(self.lexer.peek().map_or(character, |(_, length)| length));
        match self.lexer.text(span).find([' ', '\t']) {
            Some(blank) if rest[0] != b'"' => Span {
                end: span.start + blank as u32,
                ..span
            },
            _ => span,
        }
    }

    /// The mistake of using the word that stands here as a name, if a keyword rules that out, and
    /// whether an `=` follows it.
    pub(super) fn keyword_as_name(&self) -> Option<(Mistake, bool)> {
        let rules = self.dialect.spelling.keywords;
        let (Piece::Word, length) = self
            .lexer
            .peek()
            .filter(|_| !self.dialect.spelling.ignores_blanks)?
        else {
            return None;
        };
        let (word, after) = self.rest().split_at(length);
        let word = std::str::from_utf8(word).ok()?;
        let is_assigned = after.iter().find(|it| !b"$%!# ".contains(it)) == Some(&b'=');
        // `FORI=1 TO` and `IFA=1 THEN` are statements with their blanks left out.
        let starts_statement = ["FOR", "IF", "LET"].iter().any(|it| word.starts_with(it));
        let is_within = |keyword: &&str| {
            rules == [Keywords::Anywhere] && !starts_statement && word.contains(keyword)
        };
        let keywords = (0..length).filter_map(|index| self.reserved.get(&word.as_bytes()[index]));
        let keyword = keywords
            .flatten()
            .copied()
            .find(|it| *it == word || is_within(it))?;
        let message = if keyword == word {
            format!("`{word}` is a keyword, and cannot be a name")
        } else {
            format!("`{word}` cannot be a name: it holds the keyword {keyword}")
        };
        let mistake = Mistake::new(&codes::SYNTAX, self.lexer.span_of(length), message);
        Some((
            mistake.label("not a name").help("choose another name"),
            is_assigned,
        ))
    }

    pub(super) fn unknown_statement(&self) -> Mistake {
        let mistake = self.expected(Expected::Statement);
        let Some((Piece::Word, _)) = self.lexer.peek() else {
            return mistake;
        };
        let span = self.next_span();
        let word = self.lexer.text(span).to_ascii_uppercase();
        let keywords = self
            .dialect
            .grammar
            .commands
            .iter()
            .map(|command| command.keyword);
        let nearest = keywords
            .map(|keyword| (strsim::damerau_levenshtein(keyword, &word), keyword))
            .min()
            .filter(|&(distance, _)| word.len() > 2 && distance <= word.len().div_ceil(4));
        let help = match nearest {
            Some((_, keyword)) => format!("did you mean `{keyword}`?"),
            None if self.dialect.grammar.implied.is_some() => {
                "start with a keyword, or assign a value with `=`".into()
            }
            None => "start with a keyword; an assignment needs `LET`".into(),
        };
        let message = format!("`{word}` is not a statement in {}", self.dialect.title);
        let shown = Mistake::new(&codes::UNKNOWN_STATEMENT, span, message);
        mistake.shown_as(shown.label("unknown statement").help(help))
    }
}
