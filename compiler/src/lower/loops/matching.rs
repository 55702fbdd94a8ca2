//! Finds each FOR's NEXT, and each WHILE's WEND, by counting in the text.

use std::collections::HashMap;

use tenprint_runtime::fault::{Cause, Fault};

use crate::diagnostic::Diagnostic;
use crate::ir::BlockId;
use crate::lower::{Lowering, codes};
use crate::syntax::{Action, Name, TokenKind};

/// FOR, NEXT and WHILE statements are each numbered in the order of the text.
#[derive(Default)]
pub struct Matches {
    /// For each FOR, its NEXT.
    next_of: Vec<Option<usize>>,
    nexts: Vec<Next>,
    /// The blocks that follow the NEXTs to which a FOR can skip.
    blocks: HashMap<usize, BlockId>,
    pub unclosed_whiles: Vec<usize>,
}

struct Next {
    counter: Option<Name>,
    site: Option<usize>,
}

#[derive(Default)]
struct Count {
    matches: Matches,
    /// The open FORs, each with its line if it stands in a condition.
    open: Vec<(usize, Option<u32>)>,
    whiles: usize,
    enters_conditions: bool,
}

impl Count {
    fn action(&mut self, action: &Action, line: u32, is_conditional: bool) {
        let matches = &mut self.matches;
        let condition = is_conditional.then_some(line);
        match action {
            Action::For(_) => {
                self.open.push((matches.next_of.len(), condition));
                matches.next_of.push(None);
            }
            Action::Next(counter) => {
                let counts = |open: &mut (usize, Option<u32>)| {
                    self.enters_conditions || condition.is_none() || open.1 == condition
                };
                let site = self.open.pop_if(counts).map(|(site, _)| site);
                if let Some(site) = site {
                    matches.next_of[site] = Some(matches.nexts.len());
                }
                let counter = counter.as_ref().map(|place| place.name.clone());
                matches.nexts.push(Next { counter, site });
            }
            Action::While(_) => {
                matches.unclosed_whiles.push(self.whiles);
                self.whiles += 1;
            }
            Action::Wend => drop(matches.unclosed_whiles.pop()),
            _ => {}
        }
        let is_conditional = is_conditional || matches!(action, Action::If { .. });
        for child in action.children().into_iter().flatten() {
            self.action(child, line, is_conditional);
        }
    }
}

impl Matches {
    /// Whether the program has no FOR.
    pub fn is_empty(&self) -> bool {
        self.next_of.is_empty()
    }

    pub fn site_of(&self, next: usize) -> Option<usize> {
        self.nexts[next].site
    }

    pub fn block_after(&self, next: usize) -> Option<BlockId> {
        self.blocks.get(&next).copied()
    }
}

impl Lowering<'_> {
    pub(in crate::lower) fn match_loops(&mut self) {
        let mut count = Count {
            enters_conditions: self
                .dialect
                .loops
                .look_ahead
                .is_none_or(|it| it.enters_conditions),
            ..Count::default()
        };
        for line in &self.syntax.lines {
            line.actions
                .iter()
                .for_each(|action| count.action(action, line.number, false));
        }
        self.loops.text = count.matches;
    }

    /// The block after a FOR's NEXT. If there is no such NEXT, the FOR is an error.
    pub(super) fn after_next_of(&mut self, site: usize, counter: &Name) -> Option<BlockId> {
        let rules = self.dialect.loops.look_ahead?;
        let (name, span) = (&counter.text, self.origin.span);
        let Some(next) = self.loops.text.next_of[site] else {
            let diagnostic = Diagnostic::new(&codes::UNPAIRED_LOOP, "this FOR has no NEXT")
                .label(span, "the loop starts here")
                .help(format!("add `NEXT {name}` where the loop's body ends"));
            let line = self.origin.line;
            if let Some(last) = self.syntax.lines.last().filter(|_| rules.fails_at_end) {
                self.origin.line = last.number;
            }
            self.reject_loop(diagnostic.in_line(line), Cause::ForWithoutNext);
            self.origin.line = line;
            return None;
        };
        if let Some(other) = &self.loops.text.nexts[next].counter
            && rules.checks_names
            && other.text != *name
        {
            let message = format!("the loop on {name} ends at the NEXT of {}", other.text);
            let diagnostic = Diagnostic::new(&codes::UNPAIRED_LOOP, message)
                .label(span, "the loop starts here")
                .label(other.span, "and ends here")
                .help("give each FOR one NEXT, and close inner loops first");
            self.reject_loop(diagnostic, Cause::NextWithoutFor);
            return None;
        }
        let block = self.new_block();
        Some(*self.loops.text.blocks.entry(next).or_insert(block))
    }

    /// A FOR or NEXT that did not parse upsets the count, and has been reported itself.
    fn reject_loop(&mut self, diagnostic: Diagnostic, cause: Cause) {
        let lines = &self.syntax.lines;
        let is_upset = self
            .syntax
            .diagnostics
            .iter()
            .filter(|it| it.deferrable)
            .any(|error| {
                let index = lines.binary_search_by_key(&error.line, |line| Some(line.number));
                let mut tokens = index.iter().flat_map(|&index| &lines[index].tokens);
                tokens.any(|token| matches!(token.kind, TokenKind::Keyword("FOR" | "NEXT")))
            });
        if is_upset {
            self.fail(Fault::new(cause, ""), diagnostic.message);
        } else {
            self.reject(diagnostic, cause);
        }
    }
}
