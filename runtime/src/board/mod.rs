//! A bare-metal board as data: the compiler encodes it into the program, and start-up reads it back.
//!
//! The encoding is a series of records. Each is [`WORDS`] little-endian words, of which the last
//! three are its tag and two lengths, and then a name and contents of those lengths. The first
//! record starts with the top of the stack, where the start-up code can find it.

mod uart;

use alloc::string::String;
use alloc::vec::Vec;

pub use uart::{Bus, Uart, UartKind};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    pub ram_start: u64,
    pub ram_size: u64,
    /// The stack is at the top of RAM, and the heap lies between the program and the stack.
    pub stack_size: u64,
    /// 0 on AArch64 takes the rate from CNTFRQ.
    pub timer_hertz: u64,
    /// Of RISC-V's `mtime`; 0 reads the `time` register instead.
    pub timer_address: u64,
    pub exit: Exit,
    pub console: Uart,
    /// The console is a pair of pipes: lines end in LF, nothing is edited, and EOT ends the input.
    pub plain_streams: bool,
    pub errors_by_semihosting: bool,
    /// Further serial lines, which a program opens as files of these names.
    pub serials: Vec<(String, Uart)>,
    /// What stands in for the environment.
    pub variables: Vec<(String, String)>,
    pub windows: Vec<Window>,
    /// Addresses of 32-bit registers, and what is written to them at boot.
    pub setup: Vec<(u64, u32)>,
    /// What the RAM disk starts with.
    pub files: Vec<(String, Vec<u8>)>,
}

/// What the end of the program does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    #[default]
    Halt,
    Semihosting,
    /// SiFive's test finisher, at this address.
    SifiveTest(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// PEEK and POKE.
    Memory,
    /// INP, OUT and WAIT.
    Ports,
}

/// Addresses of BASIC that lead to a device's registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub space: Space,
    pub start: u64,
    pub length: u64,
    pub address: u64,
    /// The size of a register, in bytes. Each address of BASIC is the low 8 bits of one.
    pub width: u64,
}

const WORDS: usize = 10;

#[derive(Clone, Copy)]
enum Tag {
    Memory,
    Services,
    Console,
    Serial,
    Variable,
    Window,
    Setup,
    File,
}

impl Description {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut put = |tag: Tag, fields: &[u64], name: &str, contents: &[u8]| {
            let mut words = [0; WORDS];
            words[..fields.len()].copy_from_slice(fields);
            words[WORDS - 3..].copy_from_slice(&[
                tag as u64,
                name.len() as u64,
                contents.len() as u64,
            ]);
            bytes.extend(words.into_iter().flat_map(u64::to_le_bytes));
            bytes.extend([name.as_bytes(), contents].concat());
        };
        let stack_top = self.ram_start.saturating_add(self.ram_size) & !15;
        put(
            Tag::Memory,
            &[stack_top, 0, self.ram_start, self.stack_size],
            "",
            &[],
        );
        let (exit, exit_address) = match self.exit {
            Exit::Halt => (0, 0),
            Exit::Semihosting => (1, 0),
            Exit::SifiveTest(address) => (2, address),
        };
        let (plain, errors) = (self.plain_streams.into(), self.errors_by_semihosting.into());
        put(
            Tag::Services,
            &[
                self.timer_hertz,
                self.timer_address,
                exit,
                exit_address,
                plain,
                errors,
            ],
            "",
            &[],
        );
        let uart = |it: &Uart| [it.kind as u64, it.address, it.stride, it.clock, it.baud];
        put(Tag::Console, &uart(&self.console), "", &[]);
        for (name, serial) in &self.serials {
            put(Tag::Serial, &uart(serial), name, &[]);
        }
        for (name, value) in &self.variables {
            put(Tag::Variable, &[], name, value.as_bytes());
        }
        for it in &self.windows {
            put(
                Tag::Window,
                &[it.space as u64, it.start, it.length, it.address, it.width],
                "",
                &[],
            );
        }
        for &(address, value) in &self.setup {
            put(Tag::Setup, &[address, value.into()], "", &[]);
        }
        for (name, contents) in &self.files {
            put(Tag::File, &[], name, contents);
        }
        let size = bytes.len() as u64;
        bytes[8..16].copy_from_slice(&size.to_le_bytes());
        bytes
    }
}

/// An encoded [`Description`], read where it lies. Its second word is its size.
#[derive(Clone, Copy)]
pub struct Board<'a>(pub &'a [u8]);

#[derive(Default)]
struct Record<'a> {
    words: [u64; WORDS],
    name: &'a [u8],
    contents: &'a [u8],
}

/// The facts that are needed at every turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Services {
    pub timer_hertz: u64,
    pub timer_address: u64,
    pub exit: Exit,
    pub plain_streams: bool,
    pub errors_by_semihosting: bool,
}

impl Record<'_> {
    fn uart(&self) -> Uart {
        let [kind, address, stride, clock, baud, ..] = self.words;
        let kind = UartKind::ALL[kind as usize % UartKind::ALL.len()].1;
        Uart {
            kind,
            address,
            stride,
            clock,
            baud,
        }
    }
}

impl<'a> Board<'a> {
    #[inline(never)]
    fn take(&mut self, tag: Tag) -> Option<Record<'a>> {
        loop {
            let mut record = Record::default();
            for word in &mut record.words {
                let (bytes, rest) = self.0.split_first_chunk()?;
                (*word, self.0) = (u64::from_le_bytes(*bytes), rest);
            }
            let [.., found, name, contents] = record.words;
            (record.name, self.0) = self.0.split_at_checked(name as usize)?;
            (record.contents, self.0) = self.0.split_at_checked(contents as usize)?;
            if found == tag as u64 {
                return Some(record);
            }
        }
    }

    fn all(mut self, tag: Tag) -> impl Iterator<Item = Record<'a>> {
        core::iter::from_fn(move || self.take(tag))
    }

    fn one(mut self, tag: Tag) -> Record<'a> {
        self.take(tag).unwrap_or_default()
    }

    pub fn ram(self) -> core::ops::Range<u64> {
        let [end, _, start, ..] = self.one(Tag::Memory).words;
        start..end
    }

    pub fn heap_end(self) -> u64 {
        let [stack_top, _, _, stack_size, ..] = self.one(Tag::Memory).words;
        stack_top.saturating_sub(stack_size)
    }

    #[inline(never)]
    pub fn services(self) -> Services {
        let [
            timer_hertz,
            timer_address,
            exit,
            exit_address,
            plain,
            errors,
            ..,
        ] = self.one(Tag::Services).words;
        let exit = match exit {
            1 => Exit::Semihosting,
            2 => Exit::SifiveTest(exit_address),
            _ => Exit::Halt,
        };
        Services {
            timer_hertz,
            timer_address,
            exit,
            plain_streams: plain != 0,
            errors_by_semihosting: errors != 0,
        }
    }

    #[inline(never)]
    pub fn console(self) -> Uart {
        self.one(Tag::Console).uart()
    }

    pub fn serials(self) -> impl Iterator<Item = (&'a [u8], Uart)> {
        self.all(Tag::Serial)
            .map(|record| (record.name, record.uart()))
    }

    pub fn variable(self, name: &[u8]) -> Option<&'a [u8]> {
        self.all(Tag::Variable)
            .find(|record| record.name == name)
            .map(|record| record.contents)
    }

    /// The address and the width of the register behind an address of BASIC.
    pub fn register(self, space: Space, at: u16) -> Option<(u64, u64)> {
        self.all(Tag::Window).find_map(|record| {
            let [its_space, start, length, address, width, ..] = record.words;
            let index = u64::from(at).wrapping_sub(start);
            (its_space == space as u64 && index < length).then(|| (address + index * width, width))
        })
    }

    pub fn setup(self) -> impl Iterator<Item = (u64, u32)> {
        self.all(Tag::Setup)
            .map(|record| (record.words[0], record.words[1] as u32))
    }

    pub fn files(self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        self.all(Tag::File)
            .map(|record| (record.name, record.contents))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_board_reads_back() {
        let acia = Uart {
            kind: UartKind::Mc6850,
            address: 0xFC,
            stride: 1,
            clock: 4800,
            baud: 300,
        };
        let description = Description {
            ram_start: 0x8000,
            ram_size: 0x1008,
            stack_size: 0x100,
            exit: Exit::SifiveTest(0x10),
            console: Uart {
                kind: UartKind::Sifive,
                ..acia
            },
            serials: vec![("TAPE".into(), acia)],
            variables: vec![("A".into(), "ODD".into()), ("B".into(), "TAPE".into())],
            windows: vec![Window {
                space: Space::Ports,
                start: 8,
                length: 2,
                address: 0x500,
                width: 4,
            }],
            setup: vec![(4, 5)],
            files: vec![("F".into(), b"123".to_vec())],
            ..Description::default()
        };
        let bytes = description.encode();
        let board = Board(&bytes);
        assert_eq!(
            bytes[..16],
            [0x9000, bytes.len() as u64].map(u64::to_le_bytes).concat()
        );
        assert_eq!((board.ram(), board.heap_end()), (0x8000..0x9000, 0x8F00));
        assert_eq!(
            (board.services().exit, board.console()),
            (description.exit, description.console)
        );
        assert!(board.serials().eq([(&b"TAPE"[..], acia)]) && board.setup().eq([(4, 5)]));
        assert!(board.files().eq([(&b"F"[..], &b"123"[..])]));
        assert_eq!(board.variable(b"B"), Some(&b"TAPE"[..]));
        let ports = [7, 9, 10].map(|port| board.register(Space::Ports, port));
        assert_eq!(
            (ports, board.register(Space::Memory, 9)),
            ([None, Some((0x504, 4)), None], None)
        );
    }
}
