//! The program's own functions. One of a single line is inlined; a longer one is a subroutine.

use std::collections::HashMap;

use tenprint_runtime::fault::{Cause, Fault};
use tenprint_runtime::{saved, strings};

use super::conversions::zero;
use super::{Lowering, codes};
use crate::diagnostic::Diagnostic;
use crate::ir::{BlockId, Expr, IntOp, Role, Type, VariableId};
use crate::source::Span;
use crate::syntax::{self, Action, Definition, Name};

/// How many nodes a statement may grow to by inlining, and how deep calls may nest in it.
const MOST_NODES: usize = 50_000;
const MOST_DEPTH: usize = 250;

#[derive(Default)]
pub struct Functions<'a> {
    by_name: HashMap<&'a str, Function<'a>>,
    /// The definitions being inlined, outermost first.
    inlining: Vec<&'a Definition>,
    nodes: usize,
    /// Where control goes on after the multi-line definition being lowered.
    after_body: Option<BlockId>,
    /// Where multi-line functions leave their results.
    results: HashMap<Type, VariableId>,
    /// The type of the multi-line function being lowered.
    result_type: Option<syntax::Type>,
}

#[derive(Clone, Default)]
struct Function<'a> {
    /// Each with its first block, if it has several lines and an end.
    definitions: Vec<(&'a Definition, Option<BlockId>)>,
    /// Counting from 1, the definition that ran last, where they take effect by running.
    chosen: Option<VariableId>,
}

impl Functions<'_> {
    pub fn count_node(&mut self) {
        self.nodes += 1;
    }

    pub fn start_statement(&mut self) {
        self.nodes = 0;
    }
}

impl<'a> Lowering<'a> {
    /// Collects the definitions. The originals that did so refused to start if they were amiss.
    pub(super) fn gather_functions(&mut self) {
        let mut found = Vec::new();
        self.each_action(|line, action| {
            if matches!(action, Action::Define(_) | Action::FunctionEnd) {
                found.push((line, action));
            }
        });
        for (index, &(line, action)) in found.iter().enumerate() {
            self.origin.line = line;
            let Action::Define(definition) = action else {
                let previous = index.checked_sub(1).map(|previous| found[previous].1);
                if !matches!(
                    previous,
                    Some(Action::Define(Definition { body: None, .. }))
                ) {
                    let lines = &self.syntax.lines;
                    let span = lines[lines.partition_point(|it| it.number < line)].span;
                    self.bad_definition(
                        span,
                        "this FNEND has no DEF",
                        "remove it",
                        Cause::UndefinedFunction,
                    );
                }
                continue;
            };
            let name = &definition.name;
            let is_closed = matches!(found.get(index + 1), Some((_, Action::FunctionEnd)));
            if definition.body.is_none() && !is_closed {
                let help = "end it with FNEND before any other DEF, or give it `= value`";
                self.bad_definition(
                    name.span,
                    "this definition has no end",
                    help,
                    Cause::UndefinedFunction,
                );
            }
            let first_block = (definition.body.is_none() && is_closed).then(|| self.new_block());
            let mut function = self
                .functions
                .by_name
                .remove(name.text.as_str())
                .unwrap_or_default();
            if self.dialect.functions.defined_when_run {
                function.chosen.get_or_insert_with(|| {
                    self.new_variable(format!("_{}", name.text), Type::Int, Role::Hidden)
                });
            } else if !function.definitions.is_empty() {
                let message = format!("{} is defined twice", name.text);
                self.bad_definition(
                    name.span,
                    &message,
                    "rename one of them",
                    Cause::FunctionDefinedTwice,
                );
            }
            function.definitions.push((definition, first_block));
            self.functions.by_name.insert(&name.text, function);
        }
        self.origin.line = 0;
    }

    fn bad_definition(&mut self, span: Span, message: &str, help: &str, cause: Cause) {
        self.reject(
            Diagnostic::new(&codes::BAD_DEFINITION, message)
                .label(span, "here")
                .help(help),
            cause,
        );
    }

    pub(super) fn definition(&mut self, definition: &'a Definition) {
        let function = &self.functions.by_name[definition.name.text.as_str()];
        let index = function
            .definitions
            .iter()
            .position(|it| std::ptr::eq(it.0, definition));
        let index = index.unwrap_or_default();
        let (chosen, first_block) = (function.chosen, function.definitions[index].1);
        if let Some(chosen) = chosen {
            self.assign(chosen, self.int(index as i64 + 1));
        }
        let after = self.new_block();
        self.jump(after);
        if let Some(first_block) = first_block {
            self.functions.after_body = Some(after);
            self.functions.result_type = Some(definition.name.ty);
            return self.enter(first_block);
        }
        // Lowered where nothing reaches it, for the errors of a function that is never called.
        let parameters = definition.parameters.iter();
        let arguments = parameters
            .map(|name| zero(self.ir_type(name.ty), name.span))
            .collect();
        self.inline_with(definition, arguments);
        self.enter(after);
    }

    pub(super) fn function_return(&mut self, value: &'a syntax::Expr) {
        let own_type = if value.is_text() {
            syntax::Type::Text
        } else {
            syntax::Type::Number
        };
        let value = self.value_for(value, self.functions.result_type.unwrap_or(own_type));
        let result = self.result_variable(value.ty);
        self.assign(result, value);
        self.leave_subroutine();
    }

    pub(super) fn function_end(&mut self) {
        let text = "the function ended without a RETURN of its value";
        self.fail(Fault::new(Cause::FunctionWithoutResult, ""), text);
        self.functions.result_type = None;
        if let Some(after) = self.functions.after_body.take() {
            self.enter(after);
        }
    }

    fn result_variable(&mut self, ty: Type) -> VariableId {
        if let Some(&variable) = self.functions.results.get(&ty) {
            return variable;
        }
        let variable = self.new_variable("_result", ty, Role::Hidden);
        self.functions.results.insert(ty, variable);
        variable
    }

    pub(super) fn function_call(
        &mut self,
        name: &Name,
        arguments: &'a [syntax::Expr],
        span: Span,
    ) -> Expr {
        let ty = self.ir_type(name.ty);
        let Some(function) = self.callable(name, arguments.len(), span) else {
            return zero(ty, span);
        };
        let undefined = Fault::new(Cause::UndefinedFunction, "");
        let too_early = format!("{} is called before its DEF has run", name.text);
        let chosen = function
            .chosen
            .map(|chosen| self.variable_value(chosen, span));
        let Some(chosen) = chosen.clone().filter(|_| function.definitions.len() > 1) else {
            if let Some(chosen) = chosen {
                self.require(chosen, undefined, too_early);
            }
            return Expr {
                span,
                ..self.invoke(function.definitions[0], arguments)
            };
        };
        let (result, meeting) = (self.temporary(ty), self.new_block());
        let index = chosen.int_op(IntOp::Subtract, self.int(1));
        let (blocks, otherwise) = self.switch(index, function.definitions.len());
        for (block, definition) in blocks.into_iter().zip(function.definitions) {
            self.enter(block);
            let value = self.invoke(definition, arguments);
            let value = self.convert(value, ty);
            self.assign(result, value);
            self.jump(meeting);
        }
        self.enter(otherwise);
        self.fail(undefined, too_early);
        self.enter(meeting);
        self.variable_value(result, span)
    }

    /// The function, unless calling it so is an error.
    fn callable(&mut self, name: &Name, count: usize, span: Span) -> Option<Function<'a>> {
        let text = &name.text;
        let Some(function) = self.functions.by_name.get(text.as_str()).cloned() else {
            let diagnostic =
                Diagnostic::new(&codes::UNDEFINED_FUNCTION, format!("{text} is not defined"))
                    .label(name.span, "no DEF has this name")
                    .help(format!("add a line such as `DEF {text}(X)=...`"));
            self.reject(diagnostic, Cause::UndefinedFunction);
            return None;
        };
        if function
            .definitions
            .iter()
            .all(|it| it.0.parameters.len() != count)
        {
            let definition = function.definitions[0].0;
            let wanted = definition.parameters.len();
            let message = format!("{text} is called with the wrong number of arguments");
            let diagnostic = Diagnostic::new(&codes::FUNCTION_ARGUMENTS, message)
                .label(span, format!("{count} here"))
                .label(definition.name.span, format!("{wanted} in the definition"))
                .help("pass one value for each parameter");
            self.reject(diagnostic, Cause::ArgumentCount);
            return None;
        }
        if self.functions.nodes > MOST_NODES || self.functions.inlining.len() > MOST_DEPTH {
            let diagnostic = Diagnostic::new(
                &codes::TOO_COMPLEX,
                "this statement's functions call too many others",
            )
            .label(
                self.origin.span,
                format!("written out, it has over {MOST_NODES} parts"),
            )
            .help("keep results that are needed twice in variables");
            self.report(diagnostic);
            return None;
        }
        Some(function)
    }

    fn invoke(
        &mut self,
        (definition, first_block): (&'a Definition, Option<BlockId>),
        arguments: &'a [syntax::Expr],
    ) -> Expr {
        let name = &definition.name;
        if definition.parameters.len() != arguments.len() {
            let text = format!("{} is called with the wrong number of arguments", name.text);
            self.fail(Fault::new(Cause::ArgumentCount, ""), text);
            return zero(self.ir_type(name.ty), name.span);
        }
        let pairs = definition.parameters.iter().zip(arguments);
        if !self.dialect.functions.global_parameters {
            let bind = |(parameter, argument): (&Name, _)| {
                let value = self.value_for(argument, parameter.ty);
                self.keep(value)
            };
            let values = pairs.map(bind).collect();
            return self.inline_with(definition, values);
        }
        let mut displaced = Vec::new();
        for (parameter, argument) in pairs {
            let value = self.value_for(argument, parameter.ty);
            let variable = self.variable(parameter);
            if value.ty != Type::Text {
                displaced.push((
                    variable,
                    self.keep(self.variable_value(variable, parameter.span)),
                ));
            }
            self.assign(variable, value);
        }
        let result = match first_block {
            Some(first_block) => self.call_subroutine(first_block, name),
            None => self.inline_with(definition, Vec::new()),
        };
        let result = self.keep(result);
        for (variable, value) in displaced.into_iter().rev() {
            self.assign(variable, value);
        }
        result
    }

    /// The body's value, where the first parameters stand for `arguments` and any others are global.
    fn inline_with(&mut self, definition: &'a Definition, arguments: Vec<Expr>) -> Expr {
        let name = &definition.name;
        // With no way to branch, a one-line function that calls itself never returns.
        let is_endless = self
            .functions
            .inlining
            .iter()
            .any(|it| std::ptr::eq(*it, definition));
        let Some(body) = definition.body.as_ref().filter(|_| !is_endless) else {
            self.fail(
                Fault::new(Cause::OutOfMemory, ""),
                format!("{} calls itself without end", name.text),
            );
            return zero(self.ir_type(name.ty), name.span);
        };
        let parameters = definition.parameters.iter().map(|name| name.text.clone());
        let outer = std::mem::replace(
            &mut self.storage.parameters,
            parameters.zip(arguments).collect(),
        );
        self.functions.inlining.push(definition);
        let value = self.value_for(body, name.ty);
        self.functions.inlining.pop();
        self.storage.parameters = outer;
        value
    }

    /// The callee reuses the temporaries, so those in use wait on the runtime's stack.
    fn call_subroutine(&mut self, first_block: BlockId, name: &Name) -> Expr {
        let waiting = self.storage.in_use.clone();
        for &variable in &waiting {
            let value = self.variable_value(variable, name.span);
            match value.ty {
                Type::Real(_) => self.call(&saved::SAVE_NUMBER, vec![value]),
                Type::Text => self.call(&strings::SAVE_TEXT, vec![value]),
                Type::Int => self.call(&saved::SAVE_INT, vec![value]),
                Type::Bool => self.call(&saved::SAVE_INT, vec![self.flag_value(value)]),
            };
        }
        self.gosub(first_block);
        for &variable in waiting.iter().rev() {
            let ty = self.program.variables[variable].ty;
            let value = match ty {
                Type::Real(format) => self.call_in(format, &saved::SAVED_NUMBER, Vec::new()),
                Type::Text => self.call(&strings::SAVED_TEXT, Vec::new()),
                Type::Int | Type::Bool => self.call(&saved::SAVED_INT, Vec::new()),
            };
            let value = self.convert(value, ty);
            self.assign(variable, value);
            self.release_temporaries(waiting.len());
        }
        let result = self.result_variable(self.ir_type(name.ty));
        self.variable_value(result, name.span)
    }
}
