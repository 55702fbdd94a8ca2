//! Gives a translation its line numbers and its variables' names.

use std::collections::{BTreeSet, HashMap};

use crate::translate::{Line, Target, Translation};
use crate::words::{Word, split};

/// What a module calls the program's own subroutine.
const CALLBACK: &str = "callback";

pub struct Placement<'a> {
    pub first_line: u32,
    /// The routines that the program calls, by index. The others leave their numbers unused.
    pub entries: &'a BTreeSet<usize>,
    /// The program's subroutine, for the routines that call one.
    pub callback: u32,
    /// The program's names for shared variables, where they differ.
    pub renamed: &'a [(String, String)],
    /// A name without a suffix may be of any type in this program.
    pub is_retyped: bool,
}

/// What a working variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Working {
    Number,
    Text,
}

impl Translation<'_> {
    /// Whether the module calls a subroutine of the program.
    pub fn has_callback(&self) -> bool {
        let mut targets = self.lines.iter().map(|line| line.target);
        targets.any(|target| matches!(target, Some(Target::Routine(CALLBACK))))
    }

    /// `fresh` gives a name that nothing else has. There is no listing if it runs out.
    pub fn listing(
        &self,
        placement: &Placement,
        mut fresh: impl FnMut(Working) -> Option<String>,
    ) -> Option<String> {
        let routines = &self.module.routines;
        let number_of = |target| {
            let index = match target {
                Target::Routine(CALLBACK) => return placement.callback,
                Target::Routine(name) => self.lines.iter().position(|it| it.routine == name),
                Target::Line(index) => Some(index),
            };
            let index = index.expect("a module calls only routines that it has");
            placement.first_line + (routines.len() + index) as u32
        };
        let mut listing = String::new();
        for &entry in placement.entries {
            let body = number_of(Target::Routine(routines[entry].name));
            listing += &format!("{} GOTO {body}\n", placement.first_line + entry as u32);
        }

        let mut names = HashMap::new();
        for (index, line) in self.needed_lines(placement.entries) {
            listing += &format!("{} ", number_of(Target::Line(index)));
            for (kind, word) in split(&line.text) {
                if kind == Word::Working && !names.contains_key(word) {
                    names.insert(word, self.name_for(word, placement, &mut fresh)?);
                }
                let renamed = placement.renamed.iter().find(|(old, _)| old == word);
                let renamed = renamed.map(|(_, new)| new).or(names.get(word));
                listing += renamed.map_or(word, String::as_str);
            }
            if let Some(target) = line.target {
                listing += &format!(" {}", number_of(target));
            }
            listing.push('\n');
        }
        Some(listing)
    }

    /// The shared names that these routines use, and whether each is that of an array of numbers.
    pub fn shared_by(&self, entries: &BTreeSet<usize>) -> BTreeSet<(&str, bool)> {
        let mut shared = BTreeSet::new();
        for (_, line) in self.needed_lines(entries) {
            let mut words = split(&line.text).peekable();
            while let Some((kind, word)) = words.next() {
                let has_subscripts = words.peek().is_some_and(|next| next.1 == "(");
                if kind == Word::Shared {
                    shared.insert((word, has_subscripts && !word.ends_with('$')));
                }
            }
        }
        shared
    }

    fn needed_lines(&self, entries: &BTreeSet<usize>) -> Vec<(usize, &Line)> {
        let routines = &self.module.routines;
        let is_entry = |name| entries.iter().any(|&it| routines[it].name == name);
        let needed = self.module.reachable(|routine| is_entry(routine.name));
        let is_needed = |line: &Line| needed.iter().any(|it| it.name == line.routine);
        let lines = self.lines.iter().enumerate();
        lines.filter(|(_, line)| is_needed(line)).collect()
    }

    fn name_for(
        &self,
        variable: &str,
        placement: &Placement,
        mut fresh: impl FnMut(Working) -> Option<String>,
    ) -> Option<String> {
        if variable.ends_with('$') {
            return fresh(Working::Text);
        }
        let mut counters = self.lines.iter().map(|it| it.text.strip_prefix("NEXT "));
        let suffix = match placement.is_retyped {
            false => "",
            true if counters.any(|it| it == Some(variable)) => self.profile.get("counter-suffix"),
            true => self.profile.get("widest-suffix"),
        };
        Some(fresh(Working::Number)? + suffix)
    }
}
