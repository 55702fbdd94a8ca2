//! The modules' sources, and what their headers say.

use std::collections::BTreeSet;

use crate::words::{Word, split};

const SOURCES: [&str; 10] = [
    include_str!("../modules/math.bas"),
    include_str!("../modules/sort.bas"),
    include_str!("../modules/stats.bas"),
    include_str!("../modules/linear.bas"),
    include_str!("../modules/calculus.bas"),
    include_str!("../modules/signal.bas"),
    include_str!("../modules/finance.bas"),
    include_str!("../modules/dates.bas"),
    include_str!("../modules/text.bas"),
    include_str!("../modules/plot.bas"),
];
/// Private subroutines that any module may call.
const COMMON: &str = include_str!("../modules/common.bas");

#[derive(Default)]
pub struct Module {
    pub name: &'static str,
    pub summary: &'static str,
    pub notes: Vec<&'static str>,
    /// Their entry points are the module's first lines, in this order.
    pub routines: Vec<Routine>,
    pub(crate) subroutines: Vec<Routine>,
}

#[derive(Default)]
pub struct Routine {
    pub name: &'static str,
    pub summary: &'static str,
    pub inputs: &'static str,
    pub outputs: &'static str,
    /// `all`, `all but` and names, or names.
    dialects: &'static str,
    pub(crate) body: Vec<&'static str>,
}

impl Module {
    pub fn all() -> impl Iterator<Item = Module> {
        SOURCES.into_iter().map(Module::read)
    }

    /// The module of this name, in any letter case.
    pub fn named(name: &str) -> Option<Module> {
        Module::all().find(|module| module.name.eq_ignore_ascii_case(name))
    }

    /// Whether any routine is there for the dialect.
    pub fn supports(&self, dialect: &str) -> bool {
        self.routines.iter().any(|it| it.supports(dialect))
    }

    /// The variables and arrays that the module shares with the program.
    pub fn shared_names(&self) -> BTreeSet<&'static str> {
        let rows = self.reachable(|_| true).into_iter().flat_map(|it| &it.body);
        let words = rows.flat_map(|&row| split(row));
        let shared = words.filter(|(kind, _)| *kind == Word::Shared);
        shared.map(|(_, name)| name).collect()
    }

    /// The chosen routines, and all that they call.
    pub(crate) fn reachable(&self, is_chosen: impl Fn(&Routine) -> bool) -> Vec<&Routine> {
        let mut found: Vec<&Routine> = self.routines.iter().filter(|it| is_chosen(it)).collect();
        let mut done = 0;
        while let Some(&caller) = found.get(done) {
            for callee in self.routines.iter().chain(&self.subroutines) {
                if caller.calls(callee.name) && found.iter().all(|it| it.name != callee.name) {
                    found.push(callee);
                }
            }
            done += 1;
        }
        found
    }

    fn read(source: &'static str) -> Module {
        let mut module = Module::default();
        let mut dialects = "all";
        let mut routines: Vec<(bool, Routine)> = Vec::new();
        for row in source.lines().chain(COMMON.lines()).map(str::trim) {
            let remark = row.strip_prefix("REM ").and_then(|it| it.split_once(' '));
            let (field, text) = remark.unwrap_or(("", row));
            let (name, summary) = text.split_once(": ").unwrap_or((text, ""));
            match (field, routines.last_mut()) {
                ("MODULE", _) => (module.name, module.summary) = (name, summary),
                ("NOTE", _) => module.notes.push(text),
                ("ROUTINE" | "PRIVATE", _) => {
                    let routine = Routine {
                        name,
                        summary,
                        dialects,
                        ..Routine::default()
                    };
                    routines.push((field == "ROUTINE", routine));
                }
                ("DIALECTS", None) => dialects = text,
                ("DIALECTS", Some((_, routine))) => routine.dialects = text,
                ("IN", Some((_, routine))) => routine.inputs = text,
                ("OUT", Some((_, routine))) => routine.outputs = text,
                (_, Some((_, routine))) if !row.is_empty() && !row.starts_with('\'') => {
                    routine.body.push(row);
                }
                _ => {}
            }
        }
        for (is_public, routine) in routines {
            match is_public {
                true => module.routines.push(routine),
                false => module.subroutines.push(routine),
            }
        }
        module
    }
}

impl Routine {
    pub fn supports(&self, dialect: &str) -> bool {
        let is_named = self.dialects.split(' ').any(|name| name == dialect);
        is_named != self.dialects.starts_with("all")
    }

    pub(crate) fn calls(&self, name: &str) -> bool {
        let statements = self.body.iter().flat_map(|row| row.split(": "));
        let mut callees = statements.filter_map(|statement| statement.split_once("GOSUB "));
        callees.any(|(_, callee)| callee == name)
    }
}
