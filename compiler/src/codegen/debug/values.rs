//! Types for a debugger, and expressions that turn packed numbers into ones that it can print.

use gimli::write::{AttributeValue, Expression, Unit, UnitEntryId};
use gimli::{DW_OP_abs, DW_OP_and, DW_OP_dup, DW_OP_mul, DW_OP_ne, DW_OP_or, DW_OP_plus};
use gimli::{DW_OP_over, DW_OP_shl, DW_OP_shr, DW_OP_shra, DW_OP_swap, DwOp};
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
        const DECIMAL_BIAS: u64 = 398;
        const BIAS_DIFFERENCE: u64 = 1022 - 128;
        let exponent_bits = u64::from(EXPONENT_BITS);
        let with = |operand: u64, op: DwOp| (Some(operand), op);
        let alone = |op: DwOp| (None, op);
        #[rustfmt::skip]
        let steps = match self {
            Packed::Decimal => vec![
                alone(DW_OP_dup), with(1 << 63, DW_OP_and),
                alone(DW_OP_over), with(DECIMAL_BIAS, DW_OP_plus), with(0x3FF, DW_OP_and),
                with(53, DW_OP_shl), alone(DW_OP_or),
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
    stored_decimal: UnitEntryId,
    stored_microsoft: UnitEntryId,
}

/// A record with a variant for each power of ten, in which the coefficient is a fixed-point number.
fn stored_decimal(unit: &mut Unit) -> UnitEntryId {
    const EXPONENTS: std::ops::RangeInclusive<i64> = -144..=127;
    let split = i64::from(EXPONENT_BITS / 8);
    let root = unit.root();
    let base = |unit: &mut Unit, encoding, size, scale: Option<i64>| {
        let encoding = (gimli::DW_AT_encoding, AttributeValue::Encoding(encoding));
        let attributes = [
            name("decimal_part"),
            encoding,
            number(gimli::DW_AT_byte_size, size),
        ];
        let scale = scale.map(|it| number(gimli::DW_AT_decimal_scale, it));
        add(
            unit,
            root,
            gimli::DW_TAG_base_type,
            attributes.into_iter().chain(scale),
        )
    };
    let member = |unit: &mut Unit, parent, called, ty, offset| {
        let offset = number(gimli::DW_AT_data_member_location, offset);
        add(
            unit,
            parent,
            gimli::DW_TAG_member,
            [name(called), of_type(ty), offset],
        )
    };
    let size = [number(gimli::DW_AT_byte_size, WORD)];
    let record = add(unit, root, gimli::DW_TAG_structure_type, size);
    let variants = add(unit, record, gimli::DW_TAG_variant_part, []);
    let exponent = base(unit, gimli::DW_ATE_signed, split, None);
    let exponent = member(unit, variants, "scale", exponent, 0);
    let exponent = AttributeValue::UnitRef(exponent);
    unit.get_mut(variants).set(gimli::DW_AT_discr, exponent);
    // The last variant is for any other exponent, which only a zero has.
    for exponent in EXPONENTS.map(Some).chain([None]) {
        let chosen = exponent.map(|it| number(gimli::DW_AT_discr_value, it));
        let variant = add(unit, variants, gimli::DW_TAG_variant, chosen);
        let scaled = base(
            unit,
            gimli::DW_ATE_signed_fixed,
            WORD - split,
            exponent.or(Some(0)),
        );
        member(unit, variant, "value", scaled, split);
    }
    record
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
        let unsigned = base("bits", gimli::DW_ATE_unsigned);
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

        let size = [number(gimli::DW_AT_byte_size, WORD)];
        let stored_microsoft = add(unit, root, gimli::DW_TAG_structure_type, size);
        for (called, offset, size) in [("sign", 55, 1), ("exponent", 56, 8), ("fraction", 0, 55)] {
            let offset = number(gimli::DW_AT_data_bit_offset, offset);
            let size = number(gimli::DW_AT_bit_size, size);
            let attributes = [name(called), of_type(unsigned), offset, size];
            add(unit, stored_microsoft, gimli::DW_TAG_member, attributes);
        }
        Types {
            integer,
            double,
            decimal,
            text,
            stored_decimal: stored_decimal(unit),
            stored_microsoft,
        }
    }

    /// The type of a value once it is converted, if it is packed.
    pub fn readable(&self, ty: Type) -> UnitEntryId {
        match (ty, Packed::of(ty)) {
            (Type::Text, _) => self.text,
            (Type::Int | Type::Bool, _) => self.integer,
            (_, Some(Packed::Decimal)) => self.decimal,
            _ => self.double,
        }
    }

    /// The type of a value as it lies in memory.
    pub fn stored(&self, ty: Type) -> UnitEntryId {
        match Packed::of(ty) {
            Some(Packed::Decimal) => self.stored_decimal,
            Some(Packed::Microsoft) => self.stored_microsoft,
            None => self.readable(ty),
        }
    }
}
