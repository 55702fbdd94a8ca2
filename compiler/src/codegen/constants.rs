//! One read-only block: literals, and the tables that the runtime reads.

use std::collections::HashMap;

use cranelift_module::FuncId;
use tenprint_runtime::abi::{Layout, SymbolKind};
use tenprint_runtime::number::Format;

use super::plan::Door;
use super::storage::{Homes, WORD};
use crate::ir::{Array, Program, Raise, Role, Type};

/// What a pointer in the block points at.
#[derive(Clone, Copy)]
pub enum Target {
    Constant(i64),
    State(i64),
    Function(FuncId),
    /// Data of the runtime's.
    Import(&'static str),
    /// Null unless some object defines it.
    Weak(&'static str),
}

/// Everything is named by its offset.
pub struct Constants {
    layout: Layout,
    pub bytes: Vec<u8>,
    pub pointers: Vec<(i64, Target)>,
    literals: HashMap<Vec<u8>, i64>,
    words: HashMap<u64, i64>,
    fault_sites: HashMap<Raise, i64>,
}

impl Constants {
    pub fn new(layout: Layout) -> Constants {
        Constants {
            layout,
            bytes: Vec::new(),
            pointers: Vec::new(),
            literals: HashMap::new(),
            words: HashMap::new(),
            fault_sites: HashMap::new(),
        }
    }

    /// Adds an aligned record of zeros.
    fn record(&mut self, size: i64) -> i64 {
        let start = self.bytes.len().next_multiple_of(WORD as usize);
        self.bytes.resize(start + size as usize, 0);
        start as i64
    }

    fn put(&mut self, record: i64, field: u32, bytes: &[u8]) {
        let start = record as usize + field as usize;
        self.bytes[start..start + bytes.len()].copy_from_slice(bytes);
    }

    fn put_size(&mut self, record: i64, field: u32, size: usize) {
        let bytes = (size as u64).to_le_bytes();
        self.put(record, field, &bytes[..self.layout.pointer as usize]);
    }

    fn put_pointer(&mut self, record: i64, field: u32, target: Target) {
        self.pointers.push((record + i64::from(field), target));
    }

    fn put_slice(&mut self, record: i64, field: u32, text: &[u8]) {
        let start = Target::Constant(self.literal(text));
        self.put_pointer(record, field + self.layout.slice_start, start);
        self.put_size(record, field + self.layout.slice_length, text.len());
    }

    fn put_format(&mut self, record: i64, field: u32, ty: Type) {
        if let Type::Real(format) = ty {
            self.put_pointer(record, field, numbers(format));
        }
    }

    /// Adds `count` records and the header that lists them. Returns the header and the first.
    fn table(&mut self, count: usize, size: u32) -> (i64, i64) {
        let header = self.record(self.layout.table_size.into());
        let first = self.record(count as i64 * i64::from(size));
        self.put_pointer(header, self.layout.table_start, Target::Constant(first));
        self.put_size(header, self.layout.table_count, count);
        (header, first)
    }

    pub fn literal(&mut self, text: &[u8]) -> i64 {
        *self.literals.entry(text.to_vec()).or_insert_with(|| {
            self.bytes.extend_from_slice(text);
            (self.bytes.len() - text.len()) as i64
        })
    }

    pub fn slice(&mut self, text: &[u8]) -> i64 {
        let record = self.record(self.layout.slice_size.into());
        self.put_slice(record, 0, text);
        record
    }

    pub fn word(&mut self, bits: u64) -> i64 {
        if let Some(&record) = self.words.get(&bits) {
            return record;
        }
        let record = self.record(WORD);
        self.put(record, 0, &bits.to_le_bytes());
        self.words.insert(bits, record);
        record
    }

    pub fn doors(&mut self, doors: &[Door]) -> i64 {
        let bytes: Vec<u8> = doors.iter().flat_map(|door| door.to_le_bytes()).collect();
        let record = self.record(bytes.len() as i64);
        self.put(record, 0, &bytes);
        record
    }

    pub fn pointer_list(&mut self, targets: &[Target]) -> i64 {
        let record = self.record(targets.len() as i64 * WORD);
        for (index, &target) in targets.iter().enumerate() {
            self.put_pointer(record + index as i64 * WORD, 0, target);
        }
        record
    }

    pub fn fault_site(&mut self, raise: &Raise) -> i64 {
        if let Some(&site) = self.fault_sites.get(raise) {
            return site;
        }
        let site = self.record(self.layout.site_size.into());
        self.put_slice(site, self.layout.site_text, raise.text.as_bytes());
        self.put(site, self.layout.site_code, &raise.fault.code.to_le_bytes());
        self.put(site, self.layout.site_cause, &[raise.fault.cause as u8]);
        self.fault_sites.insert(raise.clone(), site);
        site
    }

    pub fn array_description(&mut self, array: &Array) -> i64 {
        let record = self.record(self.layout.description_size.into());
        self.put_slice(record, self.layout.description_name, array.name.as_bytes());
        self.put_format(record, self.layout.description_numbers, array.element);
        let holds_text = array.element == Type::Text;
        for (field, byte) in [
            (self.layout.description_holds_text, holds_text.into()),
            (
                self.layout.description_lowest_subscript,
                array.lowest_subscript,
            ),
            (self.layout.description_by_columns, array.by_columns.into()),
            (
                self.layout.description_starts_unset,
                array.starts_unset.into(),
            ),
        ] {
            self.put(record, field, &[byte]);
        }
        record
    }

    pub fn data(&mut self, program: &Program) -> i64 {
        let (header, mut record) = self.table(program.data.len(), self.layout.item_size);
        for item in &program.data {
            self.put_slice(record, self.layout.item_text, &item.text);
            self.put(
                record,
                self.layout.item_line,
                &item.origin.line.to_le_bytes(),
            );
            self.put(record, self.layout.item_quoted, &[item.quoted.into()]);
            record += i64::from(self.layout.item_size);
        }
        header
    }

    pub fn symbols(&mut self, program: &Program, homes: &Homes) -> i64 {
        let variables = program.variables.iter();
        let variables: Vec<_> = variables.filter(|(_, it)| it.role == Role::Named).collect();
        let count = variables.len() + program.arrays.len();
        let (header, first) = self.table(count, self.layout.symbol_size);
        let mut records = (first..).step_by(self.layout.symbol_size as usize);
        for ((id, variable), record) in variables.into_iter().zip(&mut records) {
            let kind = match variable.ty {
                Type::Real(_) => SymbolKind::Number,
                Type::Int | Type::Bool => SymbolKind::Int,
                Type::Text => SymbolKind::Text,
            };
            self.put_symbol(record, &variable.name, homes.variables[id], kind);
            self.put_format(record, self.layout.symbol_numbers, variable.ty);
            if let Some(flag) = variable.set_flag {
                let flag = Target::State(homes.variables[flag]);
                self.put_pointer(record, self.layout.symbol_is_set, flag);
            }
        }
        for ((id, array), record) in program.arrays.iter().zip(records) {
            self.put_symbol(record, &array.name, homes.arrays[id], SymbolKind::Array);
        }
        header
    }

    fn put_symbol(&mut self, record: i64, name: &str, home: i64, kind: SymbolKind) {
        self.put_slice(record, self.layout.symbol_name, name.as_bytes());
        self.put_pointer(record, self.layout.symbol_value, Target::State(home));
        self.put(record, self.layout.symbol_kind, &[kind as u8]);
    }
}

fn numbers(format: Format) -> Target {
    Target::Import(format.numbers_symbol)
}
