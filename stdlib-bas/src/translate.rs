//! From a module's structured source to statements that every dialect has: LET, IF with a line
//! number, GOTO, GOSUB, RETURN, FOR, NEXT and PRINT.

use crate::words::{Word, split};
use crate::{Module, Profile, Routine};

/// Each relation and its opposite, the longer ones first.
const OPPOSITES: [(&str, &str); 6] = [
    ("<=", ">"),
    (">=", "<"),
    ("<>", "="),
    ("<", ">="),
    (">", "<="),
    ("=", "<>"),
];

pub struct Translation<'a> {
    pub(crate) module: &'a Module,
    pub(crate) profile: &'a Profile,
    /// They follow the table of entry points.
    pub(crate) lines: Vec<Line>,
    /// The lines that begin the blocks which are open.
    open: Vec<usize>,
    routine: &'static str,
}

pub(crate) struct Line {
    pub routine: &'static str,
    pub text: String,
    /// The line whose number ends the text.
    pub target: Option<Target>,
}

#[derive(Clone, Copy)]
pub(crate) enum Target {
    Line(usize),
    Routine(&'static str),
}

impl<'a> Translation<'a> {
    pub fn new(module: &'a Module, dialect: &str, profile: &'a Profile) -> Translation<'a> {
        let mut translation = Translation {
            module,
            profile,
            lines: Vec::new(),
            open: Vec::new(),
            routine: "",
        };
        for routine in module.reachable(|routine| routine.supports(dialect)) {
            translation.routine(routine);
        }
        translation
    }

    /// How many line numbers the module takes.
    pub fn size(&self) -> u32 {
        (self.module.routines.len() + self.lines.len()) as u32
    }

    fn routine(&mut self, routine: &Routine) {
        self.routine = routine.name;
        let title = format!("REM {} {}", self.module.name, routine.name);
        self.emit(title.to_uppercase(), None);
        let mut is_wanted = true;
        for &row in &routine.body {
            match row.strip_prefix("#IF ") {
                Some(name) => is_wanted = self.profile.has(name),
                None if row == "#ELSE" => is_wanted = !is_wanted,
                None if row == "#END" => is_wanted = true,
                None if is_wanted => self.statements(row),
                None => {}
            }
        }
        self.emit("RETURN".into(), None);
        assert!(self.open.is_empty(), "{} has an open block", routine.name);
    }

    fn statements(&mut self, row: &'static str) {
        let conditional = row.strip_prefix("IF ");
        if let Some((condition, rest)) = conditional.and_then(|it| it.split_once(" THEN ")) {
            self.open_unless(condition);
            self.statements(rest);
            self.close();
        } else if let Some((first, rest)) = row.split_once(": ") {
            self.statement(first);
            self.statements(rest);
        } else {
            self.statement(row);
        }
    }

    fn statement(&mut self, statement: &'static str) {
        let (keyword, rest) = statement.split_once(' ').unwrap_or((statement, ""));
        match keyword {
            "IF" | "WHILE" => self.open_unless(rest),
            "ELSE" => {
                let jump = self.emit("GOTO".into(), None);
                self.close();
                self.open.push(jump);
            }
            "END" => self.close(),
            "WEND" => {
                let test = self.open.last().map(|&test| Target::Line(test));
                self.emit("GOTO".into(), test);
                self.close();
            }
            "FOR" => self.open_loop(rest),
            "NEXT" => {
                self.emit(statement.into(), None);
                self.close();
            }
            "GOSUB" => drop(self.emit(keyword.into(), Some(Target::Routine(rest)))),
            "RETURN" | "PRINT" => drop(self.emit(self.profile.expand(statement), None)),
            _ => drop(self.emit(format!("LET {}", self.profile.expand(statement)), None)),
        }
    }

    fn open_loop(&mut self, head: &str) {
        let (range, step) = head.split_once(" STEP ").unwrap_or((head, ""));
        let bounds = range.split_once('=').and_then(|it| it.1.split_once(" TO "));
        let (start, limit) = bounds.expect("FOR has a start and a limit");
        let is_constant = |bound| split(bound).all(|(kind, _)| kind == Word::Number);
        let needs_test =
            self.profile.has("loops-run-once") && !(is_constant(start) && is_constant(limit));
        if needs_test {
            let relation = if step.starts_with('-') { ">=" } else { "<=" };
            self.open_unless(&format!("{start}{relation}{limit}"));
        } else {
            self.open.push(self.lines.len());
        }
        self.emit(format!("FOR {}", self.profile.expand(head)), None);
    }

    /// Opens a block that is skipped unless the condition holds.
    fn open_unless(&mut self, condition: &str) {
        let opposite = OPPOSITES.iter().find_map(|(relation, opposite)| {
            let (left, right) = condition.split_once(relation)?;
            Some(format!("IF {left}{opposite}{right} THEN"))
        });
        let opposite = opposite.expect("a condition has a relation");
        let test = self.emit(self.profile.expand(&opposite), None);
        self.open.push(test);
    }

    fn close(&mut self) {
        let (first, after) = (self.open.pop().expect("a block is open"), self.lines.len());
        if !self.lines[first].text.starts_with("FOR ") {
            self.lines[first].target = Some(Target::Line(after));
        }
    }

    fn emit(&mut self, text: String, target: Option<Target>) -> usize {
        self.lines.push(Line {
            routine: self.routine,
            text,
            target,
        });
        self.lines.len() - 1
    }
}
