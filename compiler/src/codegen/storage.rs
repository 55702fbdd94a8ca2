//! The places of all mutable things in `tp_state`, one zeroed block that one register can address.

use std::borrow::Cow;
use std::mem::offset_of;

use cranelift_entity::SecondaryMap;
use tenprint_runtime::abi::{Layout, OpenGosub};

use crate::ir::{Array, ArrayId, Program, Role, Terminator, Type, VariableId};

/// For 64-bit pointers. What differs with narrower ones is in [`Storage::layout`].
pub const LAYOUT: Layout = Layout::new(8);
pub const WORD: i64 = 8;

// The runtime's `State`, with which the block begins.
pub const LINE: i64 = LAYOUT.state_line as i64;
pub const INTERRUPTION: i64 = LAYOUT.state_interruption as i64;
pub const GOSUB_DEPTH: i64 = LAYOUT.state_gosub_depth as i64;
// Its `OpenGosub`.
pub const GOSUB_LINE: i64 = offset_of!(OpenGosub, line) as i64;
pub const GOSUB_RESUME: i64 = offset_of!(OpenGosub, resume) as i64;
pub const GOSUB_SIZE: i64 = size_of::<OpenGosub>() as i64;

/// Where cold code leaves the arguments of a thunk, and finds its result.
pub const THUNK_WORDS: i64 = LAYOUT.state_size as i64;
const MOST_THUNK_WORDS: i64 = 16;
/// Room for what a statement passes by address.
pub const SCRATCH: i64 = THUNK_WORDS + MOST_THUNK_WORDS * WORD;
pub const SCRATCH_SIZE: i64 = 256;

pub const CACHE_LINE: i64 = 64;

pub struct Storage {
    pub layout: Layout,
    pub size: i64,
    /// The stack of open GOSUBs.
    pub gosubs: i64,
    unlimited_gosubs: u32,
    /// Strings for intermediate results, which keep their buffers from statement to statement.
    scratch_texts: Vec<i64>,
}

impl Storage {
    pub fn new(layout: Layout) -> Storage {
        Storage {
            layout,
            size: SCRATCH + SCRATCH_SIZE,
            gosubs: 0,
            unlimited_gosubs: 0,
            scratch_texts: Vec::new(),
        }
    }

    pub fn allocate(&mut self, bytes: i64) -> i64 {
        let start = self.size;
        self.size += (bytes + WORD - 1) & -WORD;
        start
    }

    pub fn scratch_text(&mut self, index: usize) -> i64 {
        while self.scratch_texts.len() <= index {
            let text = self.allocate(self.layout.text_size.into());
            self.scratch_texts.push(text);
        }
        self.scratch_texts[index]
    }

    pub fn gosub_limit(&self, program: &Program) -> i64 {
        program.gosub_limit.unwrap_or(self.unlimited_gosubs).into()
    }

    pub fn reserve_gosubs(&mut self, programs: &[Cow<Program>], room: u32) {
        self.unlimited_gosubs = room;
        let callers = programs.iter().filter(|program| {
            let mut blocks = program.blocks.values();
            blocks.any(|block| matches!(block.terminator, Terminator::Gosub { .. }))
        });
        let deepest = callers.map(|program| self.gosub_limit(program)).max();
        self.gosubs = self.allocate(deepest.unwrap_or(0) * GOSUB_SIZE);
    }
}

/// Things of one size that lie side by side, so that a loop can visit them.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub start: i64,
    pub end: i64,
}

/// Where one program's variables and arrays are.
#[derive(Default)]
pub struct Homes {
    pub variables: SecondaryMap<VariableId, i64>,
    /// Each array's `abi::Array`.
    pub arrays: SecondaryMap<ArrayId, i64>,
    /// The elements of the arrays of fixed shape.
    pub elements: SecondaryMap<ArrayId, i64>,
    /// What `Clear` resets.
    pub scalars: Row,
    pub texts: Row,
    pub dynamic_arrays: Row,
}

impl Homes {
    pub fn new(program: &Program, storage: &mut Storage) -> Homes {
        let mut homes = Homes::default();
        let mut place_variables = |text: bool, temporary: bool| {
            let start = storage.size;
            for (id, variable) in &program.variables {
                let kind = (variable.ty == Type::Text, variable.role == Role::Temporary);
                if kind == (text, temporary) {
                    let size = if text {
                        storage.layout.text_size.into()
                    } else {
                        WORD
                    };
                    homes.variables[id] = storage.allocate(size);
                }
            }
            let end = storage.size;
            Row { start, end }
        };
        homes.scalars = place_variables(false, false);
        homes.texts = place_variables(true, false);
        place_variables(false, true);
        place_variables(true, true);

        let mut place_arrays = |fixed: bool| {
            let start = storage.size;
            for (id, array) in &program.arrays {
                if array.fixed.is_some() == fixed {
                    homes.arrays[id] = storage.allocate(storage.layout.array_size.into());
                }
            }
            let end = storage.size;
            Row { start, end }
        };
        homes.dynamic_arrays = place_arrays(false);
        place_arrays(true);
        homes
    }

    /// Comes last, so that the offsets of small things stay small.
    pub fn place_elements(&mut self, program: &Program, storage: &mut Storage) {
        for (id, array) in &program.arrays {
            if let Some(count) = fixed_count(array) {
                storage.allocate(-storage.size & (CACHE_LINE - 1));
                self.elements[id] = storage.allocate(count * element_size(array, &storage.layout));
            }
        }
    }
}

pub fn fixed_count(array: &Array) -> Option<i64> {
    Some(array.fixed.as_ref()?.iter().product())
}

pub fn element_size(array: &Array, layout: &Layout) -> i64 {
    match array.element {
        Type::Text => layout.text_size.into(),
        _ => array.width.into(),
    }
}
