//! Variables that are read before they are set, or set and never read.

use std::collections::{HashMap, HashSet};

use cranelift_entity::{EntityRef, SecondaryMap};
use fixedbitset::FixedBitSet;

use super::paths::{self, Ways};
use super::subject::{Subject, finding, part};
use super::{codes, names};
use crate::analysis::{SymbolAccess, symbol_access};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Argument, BlockId, Expr, ExprKind, Origin, Place, Role, Statement, StatementKind, Terminator,
    VariableId,
};
use crate::syntax::{Action, TokenKind};

/// Each search walks the program, so only the first findings come with their way.
const MOST_SEARCHES: usize = 32;

/// Which variables have been set: on every way, and on some.
#[derive(Clone, PartialEq)]
struct Set {
    always: FixedBitSet,
    ever: FixedBitSet,
}

impl Set {
    fn none(variables: usize) -> Set {
        let none = FixedBitSet::with_capacity(variables);
        Set {
            always: none.clone(),
            ever: none,
        }
    }

    fn then(&mut self, later: &Set) {
        self.always.union_with(&later.always);
        self.ever.union_with(&later.ever);
    }

    fn apply(&mut self, statement: &Statement) {
        if symbol_access(&statement.kind) == SymbolAccess::Writes {
            self.always.insert_range(..);
            self.ever.insert_range(..);
        }
        for variable in targets(statement) {
            self.always.insert(variable.index());
            self.ever.insert(variable.index());
        }
    }

    /// Makes `known` cover this way too, and says whether that changed it.
    fn join_into(&self, known: &mut Option<Set>) -> bool {
        let Some(known) = known else {
            *known = Some(self.clone());
            return true;
        };
        let has_changed =
            !known.always.is_subset(&self.always) || !self.ever.is_subset(&known.ever);
        known.always.intersect_with(&self.always);
        known.ever.union_with(&self.ever);
        has_changed
    }
}

type Sets = SecondaryMap<BlockId, Option<Set>>;

fn targets(statement: &Statement) -> Vec<VariableId> {
    match &statement.kind {
        StatementKind::Assign(Place::Variable(variable), _) => vec![*variable],
        StatementKind::Call { arguments, .. } => {
            let places = arguments.iter().filter_map(|argument| match argument {
                Argument::Text(Place::Variable(variable)) => Some(*variable),
                _ => None,
            });
            places.collect()
        }
        _ => Vec::new(),
    }
}

/// What is set between the start of each block and a RETURN.
fn until_return(subject: &Subject) -> Sets {
    let none = Set::none(subject.program.variables.len());
    let mut sets = Sets::new();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, block) in subject
            .blocks()
            .rev()
            .filter(|it| subject.flow.routine_of(it.0).is_some())
        {
            let mut after = None;
            match block.terminator {
                Terminator::Return => after = Some(none.clone()),
                Terminator::Gosub { target, resume } => {
                    after = sets[target].clone().zip(sets[resume].as_ref()).map(
                        |(mut called, rest)| {
                            called.then(rest);
                            called
                        },
                    );
                }
                _ => {
                    for set in subject.successors[id]
                        .iter()
                        .filter_map(|&next| sets[next].as_ref())
                    {
                        set.join_into(&mut after);
                    }
                }
            }
            if let Some(mut set) = after {
                subject
                    .statements_of(id)
                    .for_each(|statement| set.apply(statement));
                has_changed |= set.join_into(&mut sets[id]);
            }
        }
    }
    sets
}

/// What is set before each block.
fn from_start(subject: &Subject, calls: &Sets) -> Sets {
    let mut sets = Sets::new();
    sets[subject.program.entry] = Some(Set::none(subject.program.variables.len()));
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, block) in subject.blocks() {
            let Some(mut set) = sets[id].clone() else {
                continue;
            };
            subject
                .statements_of(id)
                .for_each(|statement| set.apply(statement));
            for &next in subject.successors[id].iter().chain(&block.on_fault) {
                let mut set = set.clone();
                if let Terminator::Gosub { target, resume } = block.terminator
                    && let Some(called) = calls[target].as_ref().filter(|_| next == resume)
                {
                    set.then(called);
                }
                has_changed |= set.join_into(&mut sets[next]);
            }
        }
    }
    sets
}

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    if !subject.is_broken {
        unset(subject, findings);
        never_read(subject, findings);
    }
}

/// Binding a global parameter reads the variable, to restore it afterwards.
fn global_parameters<'a>(subject: &Subject<'a>) -> HashSet<&'a str> {
    let definitions = subject.actions.iter().filter_map(|it| match it.1 {
        Action::Define(definition) if subject.syntax.dialect.functions.global_parameters => {
            Some(definition)
        }
        _ => None,
    });
    definitions
        .flat_map(|it| &it.parameters)
        .map(|name| name.text.as_str())
        .collect()
}

/// The variables whose starting value the program means to use: running totals, and flags that
/// only ever get constants.
fn relies_on_zero(subject: &Subject) -> HashSet<VariableId> {
    let (mut totals, mut computed) = (HashSet::new(), HashSet::new());
    for (_, statement) in subject.statements() {
        if let StatementKind::Assign(Place::Variable(variable), value) = &statement.kind {
            if !value.is_constant() {
                computed.insert(*variable);
            }
            value.walk(&mut |node| {
                if node.kind == ExprKind::Variable(*variable) {
                    totals.insert(*variable);
                }
            });
        }
    }
    subject.each_expression(|_, _, node| {
        if let ExprKind::Apply(crate::ir::Op::Compare(_), operands) = &node.kind {
            for operand in operands {
                if let ExprKind::Variable(variable) = operand.kind
                    && !computed.contains(&variable)
                {
                    totals.insert(variable);
                }
            }
        }
    });
    totals
}

fn unset(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let calls = until_return(subject);
    let before = from_start(subject, &calls);
    let (parameters, meant) = (global_parameters(subject), relies_on_zero(subject));
    let is_thorough = subject.levels.wants(&codes::MAYBE_UNSET);
    let assigned: HashSet<VariableId> = subject
        .program
        .blocks
        .values()
        .flat_map(|it| &it.statements)
        .flat_map(targets)
        .collect();
    let mut reported = HashSet::new();
    let mut searches = 0;
    for (id, block) in subject.blocks() {
        let Some(mut set) = before[id].clone() else {
            continue;
        };
        let mut read = |expression: &Expr, origin: Origin, set: &Set| {
            expression.walk(&mut |node| {
                let ExprKind::Variable(id_read) = node.kind else {
                    return;
                };
                let variable = &subject.program.variables[id_read];
                if variable.role != Role::Named
                    || set.always[id_read.index()]
                    || parameters.contains(variable.name.as_str())
                {
                    return;
                }
                let (name, place) = (&variable.name, part(node.span, origin));
                let is_fault = variable.set_flag.is_some();
                let outcome = if is_fault {
                    "this is an error"
                } else {
                    "it is still zero or empty"
                };
                let may_be_set = set.ever[id_read.index()];
                let is_meant = !is_fault
                    && !is_thorough
                    && meant.contains(&id_read)
                    && assigned.contains(&id_read);
                if is_meant || (may_be_set && subject.has_traps) || !reported.insert(id_read) {
                    return;
                }
                let help = format!("give {name} a value before line {}", origin.line);
                if !assigned.contains(&id_read) {
                    let never = finding(
                        &codes::UNSET,
                        format!("{name} is read but never set"),
                        place,
                        outcome,
                    );
                    findings.push(
                        names::misspelling(subject, name, place, &assigned)
                            .unwrap_or(never.help(help)),
                    );
                } else if !may_be_set {
                    findings.push(
                        finding(
                            &codes::UNSET,
                            format!("{name} is read before it is set"),
                            place,
                            outcome,
                        )
                        .help(help),
                    );
                } else if searches < MOST_SEARCHES {
                    searches += 1;
                    let way = way_without(subject, id_read, id, &calls);
                    if is_fault || is_thorough || is_plain(subject, &way, id_read) {
                        let message = format!("{name} may be read before it is set");
                        let note = paths::describe(subject, &way, origin.line);
                        findings.push(
                            finding(
                                &codes::MAYBE_UNSET,
                                message,
                                place,
                                format!("on some ways here {outcome}"),
                            )
                            .note(note)
                            .help(help),
                        );
                    }
                }
            });
        };
        for statement in &block.statements {
            for expression in statement.kind.expressions() {
                read(expression, statement.origin, &set);
            }
            set.apply(statement);
        }
        block
            .terminator
            .expressions()
            .into_iter()
            .for_each(|it| read(it, block.origin, &set));
    }
}

fn way_without(
    subject: &Subject,
    variable: VariableId,
    read: BlockId,
    calls: &Sets,
) -> Vec<BlockId> {
    let leaves_unset = |from: BlockId, to: BlockId| {
        let is_set_by_call = matches!(subject.program.blocks[from].terminator, Terminator::Gosub { target, resume }
            if resume == to && calls[target].as_ref().is_some_and(|it| it.always[variable.index()]));
        !is_set_by_call
            && !subject
                .statements_of(from)
                .any(|it| targets(it).contains(&variable))
    };
    Ways::from(subject, [subject.program.entry], leaves_unset).to(read)
}

/// Whether a way is likely to be taken: it passes at most one test, but for loops that end. Several
/// tests often depend on each other, so that no run takes the way.
fn is_plain(subject: &Subject, way: &[BlockId], variable: VariableId) -> bool {
    let tests: HashSet<_> = subject
        .actions
        .iter()
        .filter(|it| matches!(it.1, Action::If { .. } | Action::On { .. } | Action::For(_)))
        .map(|it| it.0.span)
        .collect();
    let is_test = |block: &&BlockId| {
        subject.successors[**block].len() > 1
            && tests.contains(&subject.program.blocks[**block].origin.span)
    };
    let is_only_in_loops = subject
        .statements()
        .filter(|it| targets(it.1).contains(&variable))
        .all(|it| subject.loops.depth(it.0) > 0);
    way.len() > 1 && !is_only_in_loops && way[..way.len() - 1].iter().filter(is_test).count() == 1
}

fn never_read(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    // A name that stands only as the target of assignments is never read, whatever the IR does with it.
    let mut assignments: HashMap<&str, Vec<Origin>> = HashMap::new();
    for &(origin, action) in &subject.actions {
        if let Action::Let(places, _) = action {
            for place in places
                .iter()
                .filter(|it| it.subscripts.is_empty() && !it.name.is_hidden())
            {
                assignments
                    .entry(&place.name.text)
                    .or_default()
                    .push(part(place.name.span, origin));
            }
        }
    }
    if subject
        .statements()
        .any(|it| symbol_access(&it.1.kind) != SymbolAccess::None)
    {
        return;
    }
    let places: HashSet<_> = assignments.values().flatten().map(|it| it.span).collect();
    for token in subject.syntax.lines.iter().flat_map(|line| &line.tokens) {
        if let TokenKind::Variable(name) = &token.kind
            && !places.contains(&token.span)
        {
            assignments.remove(name.as_str());
        }
    }
    // What INPUT or READ fills may be there only to wait, or to skip an item.
    let is_filled = |place: Origin| {
        let filling = subject
            .line(place.line)
            .into_iter()
            .flat_map(|line| &line.tokens);
        let mut after = filling.skip_while(|token| token.span.start < place.span.end);
        after
            .next()
            .is_none_or(|next| next.kind != TokenKind::Symbol("="))
    };
    for (name, places) in assignments
        .into_iter()
        .filter(|it| !it.1.iter().any(|&place| is_filled(place)))
    {
        findings.push(
            finding(
                &codes::NEVER_READ,
                format!("{name} is set but never read"),
                places[0],
                "this value is not used",
            )
            .help("remove the assignment, or check how the name is spelt where it should be read"),
        );
    }
}
