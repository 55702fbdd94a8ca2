//! Loads and stores, variables, and scratch space.

use std::collections::HashMap;

use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::types::{F64, F64X2, I8, I64};
use cranelift_codegen::ir::{self as clif, AliasRegionData, InstBuilder, MemFlagsData, Value};
use cranelift_entity::EntityRef;
use cranelift_frontend::Variable;
use tenprint_runtime::abi::Layout;

use super::Emitter;
use crate::codegen::plan::Fate;
use crate::codegen::routines::machine_type;
use crate::codegen::storage::{SCRATCH, SCRATCH_SIZE};
use crate::ir::{ArrayId, VariableId};

/// Cranelift's alias analysis costs time for each area, so arrays share a few.
const ELEMENT_AREAS: usize = 8;
const MOST_LOADED: usize = 12;
const MOST_CONSTANTS_IN_ZONE: usize = 8;

/// Words of `tp_state` that are in registers as well, by their offsets. Cranelift would load them
/// again after any branch in a loop that has a call, however cold.
pub type Loaded = HashMap<i64, Value>;

/// Parts of memory that never overlap.
#[derive(Clone, Copy)]
pub enum Area {
    /// What generated code leaves for the runtime, and the GOSUB stack.
    Messages,
    /// One numeric variable, or a few.
    Variable(VariableId),
    Shapes,
    Elements(ArrayId),
    /// The headers of strings, and their bytes.
    Strings,
    Constants,
}

impl Emitter<'_, '_> {
    pub fn flags(&mut self, area: Area) -> MemFlagsData {
        let (number, name) = match area {
            Area::Constants => return MemFlagsData::trusted().with_readonly(),
            Area::Messages => (0, "messages"),
            Area::Shapes => (1, "shapes"),
            Area::Strings => (2, "strings"),
            Area::Elements(array) => (3 + 2 * (array.index() % ELEMENT_AREAS), "elements"),
            Area::Variable(variable) => (4 + 2 * (variable.index() % ELEMENT_AREAS), "variables"),
        };
        let region = self.builder.func.dfg.alias_regions.insert(AliasRegionData {
            user_id: number as u32,
            description: name.into(),
        });
        MemFlagsData::trusted().with_alias_region(Some(region))
    }

    /// A vector starts at any element, so it lacks the alignment that SSE operands need.
    fn flags_for(&mut self, area: Area, ty: clif::Type) -> MemFlagsData {
        let flags = self.flags(area);
        if !ty.is_vector() {
            return flags;
        }
        let unaligned = MemFlagsData::new().with_notrap();
        unaligned.with_alias_region(flags.alias_region())
    }

    pub fn load(&mut self, area: Area, ty: clif::Type, base: Value, offset: i64) -> Value {
        let flags = self.flags_for(area, ty);
        self.builder.ins().load(ty, flags, base, offset as i32)
    }

    pub fn store(&mut self, area: Area, value: Value, base: Value, offset: i64) {
        let flags = self.flags_for(area, self.builder.func.dfg.value_type(value));
        self.builder.ins().store(flags, value, base, offset as i32);
    }

    pub fn load_once(&mut self, area: Area, ty: clif::Type, offset: i64) -> Value {
        if let Some(&value) = self.loaded.get(&offset) {
            return value;
        }
        let value = self.load(area, ty, self.state, offset);
        self.remember(offset, value);
        value
    }

    fn remember(&mut self, offset: i64, value: Value) {
        self.loaded.remove(&offset);
        if self.repeats && self.loaded.len() < MOST_LOADED {
            self.loaded.insert(offset, value);
        }
    }

    pub fn layout(&self) -> Layout {
        self.object.storage.layout
    }

    /// An address or a size, which in memory is as wide as the target's pointers.
    pub fn load_size(&mut self, area: Area, base: Value, offset: i64) -> Value {
        if !self.options.architecture.is_32_bit() {
            return self.load(area, I64, base, offset);
        }
        let flags = self.flags(area);
        self.builder.ins().uload32(flags, base, offset as i32)
    }

    pub fn store_size(&mut self, area: Area, value: Value, base: Value, offset: i64) {
        let flags = self.flags(area);
        self.object
            .store_size(self.builder, flags, value, base, offset);
    }

    pub fn state_address(&mut self, offset: i64) -> Value {
        self.builder.ins().iadd_imm_s(self.state, offset)
    }

    pub fn constant_address(&mut self, offset: i64) -> Value {
        let symbol = self.object.constants_symbol;
        let constants = self.object.address(symbol, self.builder);
        self.builder.ins().iadd_imm_s(constants, offset)
    }

    pub fn bitcast(&mut self, ty: clif::Type, value: Value) -> Value {
        if self.builder.func.dfg.value_type(value) == ty {
            return value;
        }
        let flags = MemFlagsData::new().with_endianness(clif::Endianness::Little);
        self.builder.ins().bitcast(ty, flags, value)
    }

    /// The offset of space that is the current statement's own.
    pub fn scratch(&mut self, bytes: i64) -> i64 {
        if self.scratch_bytes + bytes > SCRATCH_SIZE {
            return self.object.storage.allocate(bytes);
        }
        self.scratch_bytes += bytes;
        SCRATCH + self.scratch_bytes - bytes
    }

    /// Cranelift may build a constant anew at each use, by way of an integer register. A zone loads
    /// those of its innermost loops on entry instead, like variables.
    pub fn float(&mut self, value: f64) -> Value {
        let scalar = self.scalar_float(value.to_bits());
        match self.vectors {
            true => self.builder.ins().splat(F64X2, scalar),
            false => scalar,
        }
    }

    fn scalar_float(&mut self, bits: u64) -> Value {
        let plan = &self.part.plan;
        let innermost = |&zone: &usize| plan.zones[zone].depth == plan.blocks[self.current].depth;
        if let Some(zone) = self
            .zone
            .filter(innermost)
            .filter(|_| bits != 0 && !self.cold && self.repeats)
        {
            let constants = &mut self.registers.entry(zone).or_default().constants;
            let known = constants.iter().position(|&(it, _)| it == bits);
            if known.is_none() && constants.len() < MOST_CONSTANTS_IN_ZONE {
                constants.push((bits, self.builder.declare_var(F64)));
            }
            if let Some(&(_, register)) = constants.iter().find(|&&(it, _)| it == bits) {
                return self.builder.use_var(register);
            }
        }
        self.builder.ins().f64const(Ieee64::with_bits(bits))
    }

    /// The variable's register, if the zone gives it one.
    pub fn register(&mut self, zone: usize, variable: VariableId) -> Option<Variable> {
        let mut held = self.part.plan.zones[zone].variables.iter();
        held.find(|&&(it, _)| it == variable)?;
        let ty = machine_type(self.program.variables[variable].ty);
        let registers = &mut self.registers.entry(zone).or_default().variables;
        let register = registers.entry(variable);
        Some(*register.or_insert_with(|| self.builder.declare_var(ty)))
    }

    pub fn load_variable(&mut self, variable: VariableId) -> Value {
        let ty = machine_type(self.program.variables[variable].ty);
        let home = self.part.homes.variables[variable];
        self.load_once(Area::Variable(variable), ty, home)
    }

    pub fn store_variable(&mut self, variable: VariableId, value: Value) {
        let home = self.part.homes.variables[variable];
        self.store(Area::Variable(variable), value, self.state, home);
        self.remember(home, value);
    }

    pub fn read(&mut self, variable: VariableId) -> Value {
        if let Some(&value) = self.pending.get(&variable) {
            return value;
        }
        match self.zone.and_then(|zone| self.register(zone, variable)) {
            Some(register) => self.builder.use_var(register),
            None => self.load_variable(variable),
        }
    }

    pub fn write(&mut self, variable: VariableId, value: Value, fate: Fate) {
        if fate != Fate::Escapes {
            self.pending.insert(variable, value);
            return;
        }
        self.pending.remove(&variable);
        match self.zone.and_then(|zone| self.register(zone, variable)) {
            Some(register) => self.builder.def_var(register, value),
            None => self.store_variable(variable, value),
        }
    }

    /// Widens a byte, or a truth value, to an `Int`.
    pub fn unsigned(&mut self, byte: Value) -> Value {
        debug_assert_eq!(self.builder.func.dfg.value_type(byte), I8);
        self.builder.ins().uextend(I64, byte)
    }
}
