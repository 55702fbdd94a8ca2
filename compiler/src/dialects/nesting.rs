//! For dialects whose FOR loops must lie within each other in the text.

use tenprint_runtime::fault::Fault;

use crate::parser::{Mistake, Program, codes};
use crate::syntax::{Action, Line, Name};

pub struct Nesting {
    /// The fault of a NEXT that comes before that of an inner loop.
    pub crossed: Fault,
    /// How deep loops may nest, and the fault of one more.
    pub limit: Option<(usize, Fault)>,
}

impl Nesting {
    /// Reports each line that breaks the rules. Deferred, it stops the run on being reached.
    pub fn check(&self, program: &mut Program) {
        let mut open = Vec::new();
        for index in 0..program.lines.len() {
            if let Some(mistake) = self.follow(&program.lines[index], &mut open) {
                program.refuse(index, mistake);
            }
        }
    }

    fn follow(&self, line: &Line, open: &mut Vec<String>) -> Option<Mistake> {
        let mut mistake = None;
        for statement in &line.actions {
            statement.walk(&mut |action| match action {
                Action::For(head) => mistake = self.enter(&head.counter.name, open),
                Action::Next(Some(counter)) => mistake = self.leave(&counter.name, open),
                _ => {}
            });
        }
        mistake
    }

    fn enter(&self, counter: &Name, open: &mut Vec<String>) -> Option<Mistake> {
        open.retain(|other| *other != counter.text);
        open.push(counter.text.clone());
        let (limit, fault) = self.limit.filter(|&(limit, _)| open.len() == limit + 1)?;
        let message = format!("loops can be nested only {limit} deep");
        let mistake = Mistake::new(&codes::FORBIDDEN, counter.span, message);
        Some(
            mistake
                .label("one loop too many")
                .help("count this one with LET and IF")
                .raising(fault),
        )
    }

    /// A second NEXT for one loop is left to the run, where it may well find that loop open.
    fn leave(&self, counter: &Name, open: &mut Vec<String>) -> Option<Mistake> {
        let index = open.iter().position(|other| *other == counter.text)?;
        open.remove(index);
        let inner = open[index..].last()?;
        let message = format!(
            "the loop on {} ends inside the loop on {inner}",
            counter.text
        );
        let mistake =
            Mistake::new(&codes::FORBIDDEN, counter.span, message).label("ends too early");
        Some(
            mistake
                .help(format!("put `NEXT {inner}` before this line"))
                .raising(self.crossed),
        )
    }
}
