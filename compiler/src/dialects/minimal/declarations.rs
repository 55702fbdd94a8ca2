//! The standard's rules for names, arrays, functions and FOR blocks.

use std::collections::{BTreeMap, HashSet};

use super::forbidden;
use crate::ir::Repeat;
use crate::parser::{Mistake, Program};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Line, Name, Place, TokenKind};

/// What the lines so far have declared and used.
#[derive(Default)]
struct Known {
    /// Each array's number of subscripts, and its first use unless a DIM came before.
    arrays: BTreeMap<String, (usize, Option<Name>)>,
    variables: HashSet<String>,
    functions: HashSet<String>,
    has_option: bool,
    /// The counters and line numbers of the open FOR blocks.
    open: Vec<(String, u32)>,
    /// For each line within a FOR block, the number of the innermost FOR's line.
    block_of: BTreeMap<u32, u32>,
    /// For each FOR's line, that of its NEXT.
    block_ends: BTreeMap<u32, u32>,
    breaches: Vec<Mistake>,
}

pub fn check(program: &mut Program) {
    let mut known = Known::default();
    let mut dimensions: BTreeMap<u32, Vec<Action>> = BTreeMap::new();
    for (line, action) in &program.prologue {
        dimensions.entry(*line).or_default().push(action.clone());
    }
    let mut functions = HashSet::new();
    for action in program.lines.iter().flat_map(|line| &line.actions) {
        action.walk(&mut |action| {
            if let Action::Define(definition) = action {
                functions.insert(definition.name.text.clone());
            }
        });
    }
    for index in 0..program.lines.len() {
        let line = &program.lines[index];
        let declared = dimensions.remove(&line.number).unwrap_or_default();
        known.line(line, &declared, &functions, program.lowest_subscript);
        for mistake in std::mem::take(&mut known.breaches) {
            program.refuse(index, mistake);
        }
    }
    for index in 0..program.lines.len() {
        if let Some(mistake) = known.jump_into_block(&program.lines[index]) {
            program.refuse(index, mistake);
        }
    }
    for (rank, first_use) in known.arrays.into_values() {
        if let Some(array) = first_use {
            let bounds = vec![Expr::int(10, array.span); rank];
            let repeat = Repeat::Ignore;
            program.prologue.push((
                0,
                Action::Dimension {
                    array,
                    bounds,
                    repeat,
                },
            ));
        }
    }
}

impl Known {
    fn forbid(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.breaches.push(forbidden(span, message, help));
    }

    fn line(&mut self, line: &Line, declared: &[Action], functions: &HashSet<String>, lowest: u8) {
        if let Some(&(_, start)) = self.open.last() {
            self.block_of.insert(line.number, start);
        }
        self.keyword(line);
        for action in declared.iter().chain(&line.actions) {
            action.walk(&mut |action| self.action(action, functions, lowest));
        }
    }

    /// Goes by tokens, so that a FOR or NEXT with a syntax error still has its block.
    fn keyword(&mut self, line: &Line) {
        let Some(first) = line.tokens.get(1) else {
            return;
        };
        let counter = match line.tokens.get(2).map(|token| &token.kind) {
            Some(TokenKind::Variable(name)) => name.as_str(),
            _ => "",
        };
        match first.kind {
            TokenKind::Keyword("OPTION") => {
                if std::mem::replace(&mut self.has_option, true) {
                    self.forbid(first.span, "this is the second OPTION", "keep only one");
                } else if !self.arrays.is_empty() {
                    let help = "move it before every DIM and every use of an array";
                    self.forbid(first.span, "OPTION comes after an array", help);
                }
            }
            TokenKind::Keyword("FOR") => {
                if let Some((_, outer)) = self.open.iter().find(|open| open.0 == counter) {
                    let message = format!("{counter} already counts the loop of line {outer}");
                    self.forbid(line.span, message, "give the inner loop another variable");
                }
                self.open.push((counter.into(), line.number));
            }
            TokenKind::Keyword("NEXT") => match self.open.pop() {
                Some((_, start)) => drop(self.block_ends.insert(start, line.number)),
                None => self.forbid(line.span, "this NEXT has no FOR", "add a FOR, or remove it"),
            },
            _ => {}
        }
    }

    fn action(&mut self, action: &Action, functions: &HashSet<String>, lowest: u8) {
        for expression in action.expressions() {
            expression.walk(&mut |expression| match &expression.kind {
                ExprKind::Place(place) => self.place(place),
                ExprKind::Function(name, _)
                    if functions.contains(&name.text) && !self.functions.contains(&name.text) =>
                {
                    let message = format!("{} is used before its definition ends", name.text);
                    self.forbid(name.span, message, "define it in an earlier line");
                }
                _ => {}
            });
        }
        match action {
            Action::Let(targets, _) => targets.iter().for_each(|target| self.place(target)),
            Action::For(head) => self.place(&head.counter),
            Action::Define(definition) => drop(self.functions.insert(definition.name.text.clone())),
            Action::Dimension { array, bounds, .. } => self.dimension(array, bounds, lowest),
            _ => {}
        }
    }

    fn dimension(&mut self, array: &Name, bounds: &[Expr], lowest: u8) {
        let name = &array.text;
        match self.arrays.insert(name.clone(), (bounds.len(), None)) {
            Some((_, None)) => {
                self.forbid(
                    array.span,
                    format!("{name} has a DIM already"),
                    "keep only one",
                );
            }
            Some(_) => {
                let help = "move the DIM before every use of the array";
                self.forbid(array.span, format!("{name} is used before its DIM"), help);
            }
            None => self.new_array(array, bounds.len()),
        }
        for bound in bounds {
            if matches!(bound.kind, ExprKind::Int(value) if value < lowest.into()) {
                let message = "this bound is below the lowest subscript, 1";
                self.forbid(bound.span, message, "raise it, or use OPTION BASE 0");
            }
        }
    }

    fn new_array(&mut self, array: &Name, rank: usize) {
        let name = &array.text;
        if name.len() > 1 {
            self.forbid(
                array.span,
                "an array's name is one letter",
                "use a name from A to Z",
            );
        } else if rank > 2 {
            self.forbid(
                array.span,
                "an array has one or two subscripts",
                "combine some of them",
            );
        } else if self.variables.contains(name) {
            self.forbid(
                array.span,
                format!("{name} is a variable already"),
                "rename one of them",
            );
        }
    }

    fn place(&mut self, place: &Place) {
        let (name, rank) = (&place.name.text, place.subscripts.len());
        let is_new_variable = rank == 0 && self.variables.insert(name.clone());
        match self.arrays.get(name) {
            Some(_) if is_new_variable => {
                self.forbid(
                    place.span,
                    format!("{name} is an array already"),
                    "rename one of them",
                );
            }
            Some(&(known, _)) if rank != 0 && rank != known => {
                let message = format!("{name} has {known} subscripts elsewhere, and {rank} here");
                self.forbid(place.span, message, "use the same number everywhere");
            }
            None if rank != 0 => {
                self.arrays
                    .insert(name.clone(), (rank, Some(place.name.clone())));
                self.new_array(&place.name, rank);
            }
            None if is_new_variable && name.len() == "A1$".len() && place.is_text() => {
                let message = "a string's name is one letter and `$`";
                self.forbid(place.span, message, "use a name from A$ to Z$");
            }
            _ => {}
        }
    }

    fn jump_into_block(&self, line: &Line) -> Option<Mistake> {
        line.tokens.iter().find_map(|token| {
            let TokenKind::LineReference(target) = token.kind else {
                return None;
            };
            let start = *self.block_of.get(&target)?;
            let end = *self.block_ends.get(&start)?;
            (line.number <= start || line.number > end).then(|| {
                let message = format!("line {target} is inside the FOR loop of line {start}");
                forbidden(token.span, message, format!("go to line {start} instead"))
            })
        })
    }
}
