//! Finds and reads the remarks that start with `$USE`, `$INCLUDE` or `$LOCAL`.

use super::{Outcome, codes, text_of};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Line, TokenKind};

const FORMS: [(&str, &str); 3] = [
    (
        "$USE",
        "REM $USE module AT line [CALLING line] [WITH name=name, ...]",
    ),
    ("$INCLUDE", "REM $INCLUDE \"file\" [AT line]"),
    ("$LOCAL", "REM $LOCAL name, name(), ..."),
];

/// A remark that holds a directive.
#[derive(Clone, Copy)]
pub struct Remark {
    /// From the `$` on.
    pub span: Span,
    /// The whole row, if it has no line number.
    pub unnumbered: Option<Span>,
}

pub enum Directive {
    Use(Use),
    Include {
        path: String,
        at: Option<u32>,
    },
    /// Each name, and whether it is an array's.
    Local(Vec<(String, bool)>),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Use {
    pub module: String,
    pub at: u32,
    pub calling: Option<u32>,
    pub renamed: Vec<(String, String)>,
}

/// The directive in a comment, which may still have its mark.
pub fn within(sources: &Sources, comment: Span) -> Option<Span> {
    let whole = text_of(sources, comment).trim_end();
    let text = whole.trim_start_matches([' ', '\t', '\'', '!', '[']);
    let word = Reader(text).word();
    FORMS.iter().any(|form| form.0 == word).then(|| Span {
        start: comment.start + (whole.len() - text.len()) as u32,
        end: comment.start + whole.len() as u32,
        ..comment
    })
}

pub fn in_line<'a>(sources: &'a Sources, line: &'a Line) -> impl Iterator<Item = Span> + 'a {
    let comments = line
        .tokens
        .iter()
        .filter(|it| it.kind == TokenKind::Comment);
    comments.filter_map(|comment| within(sources, comment.span))
}

/// The remarks of a file that has these lines.
pub fn remarks(sources: &Sources, file: FileId, lines: &[Line]) -> Vec<Remark> {
    let numbered = lines.iter().flat_map(|line| in_line(sources, line));
    let unnumbered = None;
    let mut remarks: Vec<_> = numbered.map(|span| Remark { span, unnumbered }).collect();
    let mut next = 0;
    for row in sources[file].text.split('\n') {
        let (start, end) = (next, next + row.len() as u32);
        next = end + 1;
        let statement = row.trim_start().split_at_checked("REM".len());
        if let Some((_, comment)) = statement.filter(|it| it.0.eq_ignore_ascii_case("REM")) {
            let row = Span { file, start, end };
            let (start, unnumbered) = (end - comment.len() as u32, Some(row));
            let found = within(sources, Span { start, ..row });
            remarks.extend(found.map(|span| Remark { span, unnumbered }));
        }
    }
    remarks
}

pub fn read(sources: &Sources, span: Span) -> Outcome<Directive> {
    let mut reader = Reader(text_of(sources, span));
    let keyword = reader.word();
    let directive = match keyword.as_str() {
        "$USE" => reader.module(),
        "$INCLUDE" => reader.file(),
        _ => reader.locals(),
    };
    let expected = match directive {
        Ok(directive) if reader.0.trim().is_empty() => return Ok(directive),
        Ok(_) => "the end of the remark",
        Err(expected) => expected,
    };
    let start = span.end - reader.0.trim_start().len() as u32;
    let form = FORMS
        .iter()
        .find(|it| it.0 == keyword)
        .map_or("", |it| it.1);
    let message = format!("{keyword} needs {expected} here");
    let error = Diagnostic::new(&codes::BAD_DIRECTIVE, message)
        .label(Span { start, ..span }, format!("expected {expected}"))
        .help(format!(
            "write `{form}`; in a plain comment, remove the `$`"
        ));
    Err(error.into())
}

/// The text that is still unread.
struct Reader<'a>(&'a str);

/// The error says what was expected.
type Read<T> = Result<T, &'static str>;

impl Reader<'_> {
    fn module(&mut self) -> Read<Directive> {
        let module = self.name("a module's name")?;
        let at = self.line_after("AT")?.ok_or("AT and a line number")?;
        let (mut calling, mut renamed) = (self.line_after("CALLING")?, Vec::new());
        let mut goes_on = self.accept("WITH");
        while goes_on {
            let old = self.name("one of the module's variables")?;
            self.accept("=").then_some(()).ok_or("`=`")?;
            renamed.push((old, self.name("a variable's name")?));
            goes_on = self.accept(",");
        }
        if calling.is_none() {
            calling = self.line_after("CALLING")?;
        }
        Ok(Directive::Use(Use {
            module,
            at,
            calling,
            renamed,
        }))
    }

    /// Microsoft's compilers wrote `$INCLUDE: 'file'`, which is read too.
    fn file(&mut self) -> Read<Directive> {
        self.accept(":");
        let text = self.0.trim_start();
        let quoted = |quote| text.strip_prefix(quote)?.split_once(quote);
        let (path, rest) = (quoted('"').or(quoted('\''))).ok_or("a file's name in quotes")?;
        self.0 = rest;
        let (path, at) = (path.into(), self.line_after("AT")?);
        Ok(Directive::Include { path, at })
    }

    fn locals(&mut self) -> Read<Directive> {
        let mut names = Vec::new();
        while names.is_empty() || self.accept(",") {
            names.push((self.name("a variable's name")?, self.accept("()")));
        }
        Ok(Directive::Local(names))
    }

    /// In capitals.
    fn word(&mut self) -> String {
        let text = self.0.trim_start();
        let is_part = |it: char| it.is_ascii_alphanumeric() || "$%!#.".contains(it);
        let (word, rest) = text.split_at(text.find(|it| !is_part(it)).unwrap_or(text.len()));
        self.0 = rest;
        word.to_ascii_uppercase()
    }

    fn name(&mut self, what: &'static str) -> Read<String> {
        let is_name = (self.0.trim_start()).starts_with(|it: char| it.is_ascii_alphabetic());
        is_name.then(|| self.word()).ok_or(what)
    }

    fn accept(&mut self, token: &str) -> bool {
        let parts = self.0.trim_start().split_at_checked(token.len());
        let found = parts.filter(|(head, _)| head.eq_ignore_ascii_case(token));
        found.map(|(_, rest)| self.0 = rest).is_some()
    }

    fn line_after(&mut self, keyword: &str) -> Read<Option<u32>> {
        if !self.accept(keyword) {
            return Ok(None);
        }
        let text = self.0.trim_start();
        let rest = text.trim_start_matches(|it: char| it.is_ascii_digit());
        let number = text[..text.len() - rest.len()].parse();
        let number = number.map_err(|_| "a line number")?;
        self.0 = rest;
        Ok(Some(number))
    }
}
