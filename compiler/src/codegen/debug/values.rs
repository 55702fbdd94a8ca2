//! Types for a debugger, and expressions that turn packed numbers into ones that it can print.

use gimli::write::{AttributeValue, Expression, Unit, UnitEntryId};
use gimli::{DW_OP_abs, DW_OP_and, DW_OP_dup, DW_OP_mul, DW_OP_ne, DW_OP_or, DW_OP_plus};
use gimli::{DW_OP_over, DW_OP_shl, DW_OP_shr, DW_OP_shra, DW_OP_swap, DwOp};
use tenprint_runtime::mirror::{DECIMAL64_BIAS, DECIMAL64_EXPONENT, DECIMAL64_SHIFT};
use tenprint_runtime::number::Encoding;
use tenprint_runtime::number::decimal::EXPONENT_BITS;

use super::{Attribute, add, name};
use crate::codegen::storage::{LAYOUT, WORD};
use crate::ir::Type;

/// A format that no debugger knows.
#[derive(Clone, Copy)]
pub enum Packed {
    Decimal,
    Microsoft,
}

impl Packed {
    pub fn of(ty: Type) -> Option<Packed> {
        let Type::Real(format) = ty else {
            return None;
        };
        match format.encoding() {
            Encoding::Decimal { .. } => Some(Packed::Decimal),
            Encoding::Microsoft56 => Some(Packed::Microsoft),
            _ => None,
        }
    }

    /// Replaces the word on top of the stack with the bits of an IEEE decimal64, or of a double.
    pub fn convert(self, expression: &mut Expression) {
        const BIAS_DIFFERENCE: u64 = 1022 - 128;
        let exponent_bits = u64::from(EXPONENT_BITS);
        let with = |operand: u64, op: DwOp| (Some(operand), op);
        let alone = |op: DwOp| (None, op);
        #[rustfmt::skip]
        let steps = match self {
            Packed::Decimal => vec![
                alone(DW_OP_dup), with(1 << 63, DW_OP_and),
                alone(DW_OP_over), with(DECIMAL64_BIAS, DW_OP_plus),
                with(DECIMAL64_EXPONENT, DW_OP_and), with(DECIMAL64_SHIFT, DW_OP_shl), alone(DW_OP_or),
                alone(DW_OP_swap), with(exponent_bits, DW_OP_shra), alone(DW_OP_abs),
                alone(DW_OP_or),
            ],
            Packed::Microsoft => vec![
                alone(DW_OP_dup), with(1 << 55, DW_OP_and), with(8, DW_OP_shl),
                alone(DW_OP_over), with(56, DW_OP_shr), with(BIAS_DIFFERENCE, DW_OP_plus),
                with(52, DW_OP_shl), alone(DW_OP_or),
                alone(DW_OP_over), with((1 << 55) - 1, DW_OP_and), with(3, DW_OP_shr),
                alone(DW_OP_or),
                alone(DW_OP_swap), with(0, DW_OP_ne), alone(DW_OP_mul),
            ],
        };
        for (operand, op) in steps {
            if let Some(operand) = operand {
                expression.op_constu(operand);
            }
            expression.op(op);
        }
        expression.op(gimli::DW_OP_stack_value);
    }
}

pub fn number(attribute: gimli::DwAt, value: i64) -> Attribute {
    (attribute, AttributeValue::Sdata(value))
}

pub fn of_type(ty: UnitEntryId) -> Attribute {
    (gimli::DW_AT_type, AttributeValue::UnitRef(ty))
}

pub struct Types {
    integer: UnitEntryId,
    double: UnitEntryId,
    decimal: UnitEntryId,
    text: UnitEntryId,
    c_string: UnitEntryId,
}

impl Types {
    pub fn new(unit: &mut Unit) -> Types {
        let root = unit.root();
        let mut base = |called, encoding| {
            let encoding = (gimli::DW_AT_encoding, AttributeValue::Encoding(encoding));
            let attributes = [name(called), encoding, number(gimli::DW_AT_byte_size, WORD)];
            add(unit, root, gimli::DW_TAG_base_type, attributes)
        };
        let integer = base("integer", gimli::DW_ATE_signed);
        let double = base("real", gimli::DW_ATE_float);
        let decimal = base("decimal", gimli::DW_ATE_decimal_float);

        let field = |offset: u32| {
            let mut address = Expression::new();
            address.op(gimli::DW_OP_push_object_address);
            address.op_plus_uconst(offset.into());
            address
        };
        let mut start = field(LAYOUT.slice_start);
        start.op_deref();
        let length = AttributeValue::Exprloc(field(LAYOUT.slice_length));
        let attributes = [
            (gimli::DW_AT_data_location, AttributeValue::Exprloc(start)),
            (gimli::DW_AT_string_length, length),
        ];
        let text = add(unit, root, gimli::DW_TAG_string_type, attributes);

        let byte = AttributeValue::Encoding(gimli::DW_ATE_signed);
        let attributes = [
            name("byte"),
            (gimli::DW_AT_encoding, byte),
            number(gimli::DW_AT_byte_size, 1),
        ];
        let character = add(unit, root, gimli::DW_TAG_base_type, attributes);
        let attributes = [of_type(character), number(gimli::DW_AT_byte_size, WORD)];
        Types {
            integer,
            double,
            decimal,
            text,
            c_string: add(unit, root, gimli::DW_TAG_pointer_type, attributes),
        }
    }

    /// The type of a variable's value once it is converted, if it is packed.
    pub fn variable(&self, ty: Type) -> UnitEntryId {
        match (ty, Packed::of(ty)) {
            (Type::Text, _) => self.text,
            (Type::Int | Type::Bool, _) => self.integer,
            (_, Some(Packed::Decimal)) => self.decimal,
            _ => self.double,
        }
    }

    /// The type of an element, in its mirror if the array has one.
    pub fn element(&self, ty: Type) -> UnitEntryId {
        match ty {
            Type::Text => self.c_string,
            _ => self.variable(ty),
        }
    }
}
