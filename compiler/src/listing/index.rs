//! Where each line, variable, array and function of a program is mentioned.

use std::collections::{BTreeMap, HashMap};

use tenprint_runtime::abi::Kind;

use crate::parser::Program;
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Name, Token, TokenKind};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Line(u32),
    Variable(String),
    Array(String),
    Function(String),
}

impl Symbol {
    pub fn of(token: &Token, line: u32) -> Option<Symbol> {
        Some(match &token.kind {
            TokenKind::LineNumber => Symbol::Line(line),
            TokenKind::LineReference(number) => Symbol::Line(*number),
            TokenKind::Variable(name) => Symbol::Variable(name.clone()),
            TokenKind::Array(name) => Symbol::Array(name.clone()),
            TokenKind::Function(name) => Symbol::Function(name.clone()),
            _ => return None,
        })
    }
}

/// From the most telling to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// A line's own number, a DIM or a DEF.
    Defines,
    Sets,
    /// A GOSUB.
    Calls,
    Uses,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub span: Span,
    pub line: u32,
    pub role: Role,
}

pub struct Index {
    /// The mentions are in the order of the lines.
    pub symbols: BTreeMap<Symbol, Vec<Mention>>,
}

impl Index {
    pub fn of(program: &Program) -> Index {
        let mut roles = Roles::default();
        let prologue = program.prologue.iter().map(|(_, action)| action);
        let actions = program.lines.iter().flat_map(|line| &line.actions);
        prologue.chain(actions).for_each(|it| roles.action(it));

        let mut symbols: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for line in &program.lines {
            for token in &line.tokens {
                let Some(symbol) = Symbol::of(token, line.number) else {
                    continue;
                };
                let role = match token.kind {
                    TokenKind::LineNumber => Role::Defines,
                    _ => *roles.0.get(&token.span).unwrap_or(&Role::Uses),
                };
                let (span, line) = (token.span, line.number);
                let mentions = symbols.entry(symbol).or_default();
                mentions.push(Mention { span, line, role });
            }
        }
        Index { symbols }
    }

    pub fn mentions(&self, symbol: &Symbol) -> &[Mention] {
        self.symbols.get(symbol).map_or(&[], Vec::as_slice)
    }

    /// Where a symbol is defined, or else where it is first set.
    pub fn definition(&self, symbol: &Symbol) -> Option<&Mention> {
        let mentions = self.mentions(symbol).iter();
        let telling = mentions.filter(|it| it.role <= Role::Sets);
        telling.min_by_key(|it| it.role)
    }
}

/// By their spans, the names and references that are more than used.
#[derive(Default)]
struct Roles(HashMap<Span, Role>);

impl Roles {
    fn note(&mut self, span: Span, role: Role) {
        let known = self.0.entry(span).or_insert(role);
        *known = role.min(*known);
    }

    fn name(&mut self, name: &Name, role: Role) {
        if !name.is_hidden() {
            self.note(name.span, role);
        }
    }

    fn action(&mut self, outer: &Action) {
        outer.walk(&mut |action| {
            match action {
                Action::Let(targets, _) => {
                    for target in targets {
                        self.name(&target.name, Role::Sets);
                    }
                }
                Action::For(head) => self.name(&head.counter.name, Role::Sets),
                Action::Dimension { array, .. } => self.name(array, Role::Defines),
                Action::Define(definition) => {
                    self.name(&definition.name, Role::Defines);
                    for parameter in &definition.parameters {
                        self.name(parameter, Role::Sets);
                    }
                }
                Action::Gosub(target) => self.note(target.span, Role::Calls),
                _ => {}
            }
            for expression in action.expressions() {
                expression.walk(&mut |node| self.node(node));
            }
        });
    }

    fn node(&mut self, node: &Expr) {
        match &node.kind {
            ExprKind::After(actions, _) => actions.iter().for_each(|it| self.action(it)),
            ExprKind::Call(entry, arguments) => {
                let kinds = entry.parameters.iter().filter(|kind| !kind.is_implicit());
                for (kind, argument) in kinds.zip(arguments) {
                    match (kind, &argument.kind) {
                        (Kind::TextPlace, ExprKind::Place(place)) => {
                            self.name(&place.name, Role::Sets);
                        }
                        (Kind::ArrayMut, ExprKind::Array(name)) => self.name(name, Role::Sets),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
}
