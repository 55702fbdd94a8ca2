//! What statements do.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::fault::Fault;

use super::{Expr, LineReference, Name, Place};
use crate::ir::Repeat;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Action {
    /// One statement of the source: the unit that RESUME repeats or skips.
    Statement(Span, Vec<Action>),
    /// Evaluates the targets' subscripts, then the value, and stores it in each.
    Let(Vec<Place>, Expr),
    /// Evaluates an expression for its effects and faults. See [`Action::call`].
    Evaluate(Expr),
    Dimension {
        array: Name,
        bounds: Vec<Expr>,
        repeat: Repeat,
    },
    Erase(Name),
    /// Resets all variables, arrays and executed DEFs.
    Clear,
    /// Closes all loops and GOSUBs.
    Unwind,

    /// A number counts as true unless it is zero.
    If {
        condition: Expr,
        then: Vec<Action>,
        otherwise: Vec<Action>,
    },
    /// Runs the arm that `index` names, counting from 1.
    On {
        index: Expr,
        arms: Vec<Vec<Action>>,
        otherwise: Vec<Action>,
    },
    Goto(LineReference),
    /// Goes to the first line.
    Restart,
    Gosub(LineReference),
    Return,
    For(Box<For>),
    /// An array's name stands for whichever of its elements is the counter.
    Next(Option<Place>),
    /// Closes the innermost loop, if one is open.
    CloseLoop,
    While(Expr),
    Wend,

    Define(Definition),
    /// Leaves a multi-line function with a value.
    FunctionReturn(Expr),
    FunctionEnd,

    /// Chooses where a trapped fault goes. The dialect arms the trap itself, and firing disarms it.
    Trap(LineReference),
    Resume(Resume),
    /// Actions that the runtime may abandon: they then start again if `retry`, or else are skipped.
    Attempt {
        actions: Vec<Action>,
        retry: bool,
    },

    /// Clears and unwinds, and starts the named program of the executable. `leaving` runs once it is
    /// found, while the variables are still there.
    Chain {
        name: Expr,
        missing: Fault,
        leaving: Vec<Action>,
    },
    /// Actions that are left out unless a chain can lead to this program.
    WhenChained(Vec<Action>),
    /// In an executable of several programs, goes to the line that has this number, if there is one.
    EnterAt(Expr),
    Fail(Fault),
    /// Where parsing failed. It raises the fault, if errors are deferred.
    Broken(Fault, String),
    End,
}

#[derive(Clone, Debug)]
pub struct For {
    pub counter: Place,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// `None` where the body is the statements up to [`Action::FunctionEnd`].
    pub body: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resume {
    Same,
    Next,
}

impl Action {
    pub fn call(entry: &'static Entry, arguments: impl Into<Vec<Expr>>, span: Span) -> Action {
        Action::Evaluate(Expr::call(entry, arguments, span))
    }

    pub fn assign(target: impl Into<Place>, value: Expr) -> Action {
        Action::Let(vec![target.into()], value)
    }

    pub fn when(condition: Expr, then: Vec<Action>) -> Action {
        Action::If {
            condition,
            then,
            otherwise: Vec::new(),
        }
    }

    /// The lists of actions directly within this one.
    pub fn children(&self) -> Vec<&[Action]> {
        match self {
            Action::Statement(_, actions)
            | Action::WhenChained(actions)
            | Action::Attempt { actions, .. }
            | Action::Chain {
                leaving: actions, ..
            } => vec![actions],
            Action::If {
                then, otherwise, ..
            } => vec![then, otherwise],
            Action::On {
                arms, otherwise, ..
            } => arms.iter().chain([otherwise]).map(Vec::as_slice).collect(),
            _ => Vec::new(),
        }
    }

    /// Visits this action and those within it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Action)) {
        visit(self);
        for action in self.children().into_iter().flatten() {
            action.walk(visit);
        }
    }

    /// The outermost expressions of this action alone, a target's subscripts included.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Action::Let(targets, value) => {
                let subscripts = targets.iter().flat_map(|target| &target.subscripts);
                subscripts.chain([value]).collect()
            }
            Action::Evaluate(value)
            | Action::If {
                condition: value, ..
            }
            | Action::On { index: value, .. }
            | Action::While(value)
            | Action::FunctionReturn(value)
            | Action::Chain { name: value, .. }
            | Action::EnterAt(value) => vec![value],
            Action::Dimension { bounds, .. } => bounds.iter().collect(),
            Action::For(head) => {
                let subscripts = head.counter.subscripts.iter();
                subscripts
                    .chain([&head.start, &head.limit])
                    .chain(&head.step)
                    .collect()
            }
            Action::Define(definition) => definition.body.iter().collect(),
            _ => Vec::new(),
        }
    }
}
