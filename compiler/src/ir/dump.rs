//! The IR as text, for `--emit ir`.

use std::fmt::{Display, Formatter, Result};

use super::{
    Argument, Expr, ExprKind, IntOp, Op, Place, Program, Relation, StatementKind, Terminator, Type,
};
use tenprint_runtime::number::Arithmetic;

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> Result {
        out.write_str(match self {
            Type::Real(format) => format.name,
            Type::Int => "int",
            Type::Bool => "bool",
            Type::Text => "text",
        })
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for (id, variable) in &self.variables {
            writeln!(out, "variable {}.{id}: {}", variable.name, variable.ty)?;
        }
        for array in self.arrays.values() {
            let extents = array
                .fixed
                .as_ref()
                .map_or(String::new(), |it| format!(" {it:?}"));
            writeln!(out, "array {}: {}{extents}", array.name, array.element)?;
        }
        for (id, raise) in &self.faults {
            writeln!(out, "{id}: {:?} {:?}", raise.fault.cause, raise.text)?;
        }
        for item in &self.data {
            writeln!(out, "data \"{}\"", item.text.escape_ascii())?;
        }
        writeln!(out, "entry {}", self.entry)?;
        for (id, block) in &self.blocks {
            let on_fault = block
                .on_fault
                .map_or(String::new(), |it| format!(" on fault {it}"));
            writeln!(out, "\n{id}:{on_fault}")?;
            for statement in &block.statements {
                writeln!(
                    out,
                    "{:>7}  {}",
                    statement.origin.line,
                    self.statement(&statement.kind)
                )?;
            }
            writeln!(
                out,
                "{:>7}  {}",
                block.origin.line,
                self.terminator(&block.terminator)
            )?;
        }
        Ok(())
    }
}

fn commas(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

impl Program {
    fn statement(&self, kind: &StatementKind) -> String {
        match kind {
            StatementKind::Assign(place, value) => {
                format!("{} = {}", self.place(place), self.show(value))
            }
            StatementKind::Evaluate(value) => format!("evaluate {}", self.show(value)),
            StatementKind::Call {
                result,
                entry,
                arguments,
                ..
            } => {
                let target = result.map(|it| self.place(&Place::Variable(it)) + " = ");
                let arguments = commas(arguments.iter().map(|argument| match argument {
                    Argument::Value(value) => self.show(value),
                    Argument::Text(place) => format!("&{}", self.place(place)),
                    Argument::Array(array) => format!("&{}[]", self.arrays[*array].name),
                }));
                format!(
                    "{}call {}({arguments})",
                    target.unwrap_or_default(),
                    entry.symbol
                )
            }
            StatementKind::Dimension {
                array,
                bounds,
                repeat,
            } => {
                let bounds = commas(bounds.iter().map(|bound| self.show(bound)));
                format!(
                    "dimension {}({bounds}), again: {repeat:?}",
                    self.arrays[*array].name
                )
            }
            StatementKind::Erase(array) => format!("erase {}", self.arrays[*array].name),
            StatementKind::Clear => "clear".into(),
            StatementKind::ForgetGosubs => "forget gosubs".into(),
            StatementKind::Line => "line".into(),
        }
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Jump(target) => format!("jump {target}"),
            Terminator::Branch {
                condition,
                then,
                otherwise,
            } => {
                format!("if {} then {then} else {otherwise}", self.show(condition))
            }
            Terminator::Switch {
                index,
                targets,
                otherwise,
            } => {
                let targets = commas(targets.iter().map(ToString::to_string));
                format!("switch {} to {targets} else {otherwise}", self.show(index))
            }
            Terminator::Gosub { target, resume } => format!("gosub {target} then {resume}"),
            Terminator::Return => "return".into(),
            Terminator::Fail(fault) => format!("fail {fault}"),
            Terminator::Chain(index) => format!("chain {}", self.show(index)),
            Terminator::End => "end".into(),
        }
    }

    fn place(&self, place: &Place) -> String {
        match place {
            Place::Variable(variable) => format!("{}.{variable}", self.variables[*variable].name),
            Place::Element(array, offset) => {
                format!("{}[{}]", self.arrays[*array].name, self.show(offset))
            }
        }
    }

    /// One expression as the dump writes it.
    pub fn show(&self, expression: &Expr) -> String {
        match (&expression.kind, expression.ty) {
            (ExprKind::Real(bits), Type::Real(format)) => {
                format!("{:?}", (format.numbers.to_f64)(*bits))
            }
            (ExprKind::Real(bits), _) => format!("{bits:#x}"),
            (ExprKind::Int(whole), _) => whole.to_string(),
            (ExprKind::Bool(truth), _) => truth.to_string(),
            (ExprKind::Text(bytes), _) => format!("\"{}\"", bytes.escape_ascii()),
            (ExprKind::Variable(variable), _) => self.place(&Place::Variable(*variable)),
            (ExprKind::Apply(op, operands), ty) => {
                let operands: Vec<String> = operands.iter().map(|it| self.show(it)).collect();
                if let Some(sign) = infix(*op) {
                    return format!("({})", operands.join(&format!(" {sign} ")));
                }
                let name = match *op {
                    Op::Element(array) => {
                        return format!("{}[{}]", self.arrays[array].name, commas(operands));
                    }
                    Op::Subscript { array, axis, .. } => {
                        format!("subscript.{}.{axis}", self.arrays[array].name)
                    }
                    Op::Extent { array, axis } => {
                        format!("extent.{}.{axis}", self.arrays[array].name)
                    }
                    Op::Within { low, high, fault } => format!("within[{low}..{high} or {fault}]"),
                    Op::Call(entry, _) => entry.symbol.into(),
                    Op::Convert => ty.to_string(),
                    Op::Function(function) => format!("{function:?}"),
                    other => format!("{other:?}"),
                };
                format!("{name}({})", commas(operands))
            }
        }
    }
}

/// A `?` marks the arithmetic that can fault.
fn infix(op: Op) -> Option<String> {
    let sign = |operator| match operator {
        Arithmetic::Add => "+",
        Arithmetic::Subtract => "-",
        Arithmetic::Multiply => "*",
        Arithmetic::Divide => "/",
        Arithmetic::Power => "^",
    };
    let plain = match op {
        Op::Arithmetic(operator) => return Some(format!("{}?", sign(operator))),
        Op::SafeArithmetic(operator) => sign(operator),
        Op::Int(IntOp::Add) => "+",
        Op::Int(IntOp::Subtract) => "-",
        Op::Int(IntOp::Multiply) => "*",
        Op::Int(other) => return Some(format!("{other:?}").to_lowercase()),
        Op::Compare(Relation::Equal) => "=",
        Op::Compare(Relation::NotEqual) => "<>",
        Op::Compare(Relation::Less) => "<",
        Op::Compare(Relation::LessOrEqual) => "<=",
        Op::Compare(Relation::Greater) => ">",
        Op::Compare(Relation::GreaterOrEqual) => ">=",
        _ => return None,
    };
    Some(plain.into())
}
