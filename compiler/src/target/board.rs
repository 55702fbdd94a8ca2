//! Board files: all that the compiler and the runtime know of a machine without a system.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;
use tenprint_runtime::board::{self, Description, UartKind};

use super::Streams;
use crate::codegen::Architecture;

const PAGE: u64 = 4096;
/// RISC-V boards and the runtime's page tables on Arm stay below this.
const HIGHEST_ADDRESS: u64 = 1 << 39;
const SMALLEST_STACK: u64 = 8 << 10;
/// In percent. Beyond it, a frame's last bit is sampled outside its time.
const BAUD_TOLERANCE: u64 = 4;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Board {
    #[serde(default)]
    pub description: String,
    architecture: Processor,
    flash: Option<Flash>,
    memory: Memory,
    console: Uart,
    /// The default for `--console`.
    pub terminal: Option<String>,
    #[serde(default)]
    timer: Timer,
    #[serde(default)]
    exit: Exit,
    /// The options that make QEMU this board.
    #[serde(default)]
    pub qemu: Vec<String>,
    #[serde(default)]
    serial: BTreeMap<String, Uart>,
    #[serde(default)]
    environment: BTreeMap<String, String>,
    #[serde(default)]
    window: Vec<Window>,
    #[serde(default)]
    setup: Vec<RegisterWrite>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Processor {
    Aarch64,
    Riscv64,
    #[serde(rename = "cortex-m4")]
    CortexM4,
    Riscv32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Flash {
    start: u32,
    size: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Memory {
    start: u64,
    size: u64,
    load: Option<u64>,
    stack: Option<u64>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Uart {
    uart: String,
    address: u64,
    #[serde(default = "one")]
    stride: u8,
    #[serde(default)]
    clock: u32,
    #[serde(default)]
    baud: u32,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Timer {
    hertz: u64,
    address: u64,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Exit {
    #[default]
    Halt,
    Semihosting,
    SifiveTest(u64),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Window {
    space: Space,
    start: u32,
    length: u32,
    address: u64,
    #[serde(default = "one")]
    width: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Space {
    Memory,
    Ports,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct RegisterWrite {
    address: u64,
    value: u32,
}

fn one() -> u8 {
    1
}

fn require(holds: bool, otherwise: impl Into<String>) -> Result<(), String> {
    holds.then_some(()).ok_or_else(|| otherwise.into())
}

impl Board {
    pub fn parse(text: &str) -> Result<Board, String> {
        let board: Board = toml::from_str(text).map_err(|error| error.to_string())?;
        board.memory.check()?;
        board.console.check("console")?;
        board.check_microcontroller()?;
        for (name, uart) in &board.serial {
            uart.check(&format!("serial.{name}"))?;
        }
        for (index, window) in board.window.iter().enumerate() {
            let checked = [Some(board.program_memory()), board.flash()]
                .into_iter()
                .flatten()
                .try_for_each(|program| window.check(&board.window[..index], program));
            checked.map_err(|why| format!("window {}: {why}", index + 1))?;
        }
        let aligned = board
            .setup
            .iter()
            .all(|write| write.address.is_multiple_of(4));
        require(aligned, "a setup address must be a multiple of 4")?;
        let counts_itself = board.architecture == Processor::Aarch64;
        require(
            counts_itself || board.timer.hertz > 0,
            "timer.hertz is needed, except on aarch64",
        )?;
        require(
            board.timer.address.is_multiple_of(8),
            "timer.address must be a multiple of 8",
        )?;
        Ok(board)
    }

    fn check_microcontroller(&self) -> Result<(), String> {
        let is_32_bit = self.architecture().is_32_bit();
        let Some(flash) = self.flash() else {
            return require(
                !is_32_bit,
                "a 32-bit board needs flash.start and flash.size",
            );
        };
        require(is_32_bit, "flash is only for 32-bit boards")?;
        require(
            self.memory.load.is_none(),
            "memory.load is only for 64-bit boards",
        )?;
        require(
            flash.start.is_multiple_of(256),
            "flash.start must be a multiple of 0x100",
        )?;
        let ram = self.program_memory();
        require(
            flash.end <= ram.start || ram.end <= flash.start,
            "flash and memory overlap",
        )?;
        require(
            self.stack_size() < self.memory.size,
            "memory.size leaves no room beside the stack",
        )?;
        let uarts = self
            .serial
            .values()
            .chain([&self.console])
            .map(|it| it.address);
        let windows = self.window.iter().map(|it| {
            it.address
                .saturating_add(u64::from(it.length) * u64::from(it.width))
        });
        let mut addresses = uarts
            .chain(windows)
            .chain(self.setup.iter().map(|it| it.address))
            .chain([flash.end, ram.end, self.timer.address]);
        require(
            addresses.all(|it| it <= u32::MAX.into()),
            "a 32-bit board has no addresses beyond 4 GB",
        )?;
        require(
            self.architecture != Processor::Riscv32 || self.timer.address > 0,
            "timer.address is needed on riscv32",
        )
    }

    /// Only a microcontroller has it.
    pub fn flash(&self) -> Option<Range<u64>> {
        let Flash { start, size } = *self.flash.as_ref()?;
        Some(start.into()..u64::from(start) + u64::from(size))
    }

    pub fn architecture(&self) -> Architecture {
        match self.architecture {
            Processor::Aarch64 => Architecture::Aarch64,
            Processor::Riscv64 => Architecture::Riscv64,
            Processor::CortexM4 => Architecture::CortexM4,
            Processor::Riscv32 => Architecture::Riscv32,
        }
    }

    /// From where the image is loaded to the end of RAM: the program, its heap and its stack.
    pub fn program_memory(&self) -> Range<u64> {
        self.memory.load.unwrap_or(self.memory.start)..self.memory.start + self.memory.size
    }

    pub fn stack_size(&self) -> u64 {
        let least = if self.flash.is_some() { 1 } else { 4 } * SMALLEST_STACK;
        let usual = (self.memory.size / 8).clamp(least, 1 << 20);
        self.memory.stack.unwrap_or(usual)
    }

    /// What the runtime reads at start-up. With `streams` the program is for `tenprint run`, and
    /// gives QEMU its messages and its status.
    pub fn encode(&self, files: Vec<(String, Vec<u8>)>, streams: Option<Streams>) -> Vec<u8> {
        let serials = self.serial.iter();
        Description {
            ram_start: self.memory.start,
            ram_size: self.memory.size,
            stack_size: self.stack_size(),
            timer_hertz: self.timer.hertz,
            timer_address: self.timer.address,
            exit: match streams.map_or(self.exit, |_| Exit::Semihosting) {
                Exit::Halt => board::Exit::Halt,
                Exit::Semihosting => board::Exit::Semihosting,
                Exit::SifiveTest(address) => board::Exit::SifiveTest(address),
            },
            console: self.console.describe(),
            plain_streams: streams == Some(Streams::Plain),
            errors_by_semihosting: streams == Some(Streams::Plain),
            serials: serials
                .map(|(name, uart)| (name.clone(), uart.describe()))
                .collect(),
            variables: self.environment.clone().into_iter().collect(),
            windows: self.window.iter().map(Window::describe).collect(),
            setup: self
                .setup
                .iter()
                .map(|write| (write.address, write.value))
                .collect(),
            files,
        }
        .encode()
    }
}

impl Memory {
    fn check(&self) -> Result<(), String> {
        let end = self.start.saturating_add(self.size);
        let load = self.load.unwrap_or(self.start);
        require(
            end <= HIGHEST_ADDRESS,
            format!("memory must end below {HIGHEST_ADDRESS:#x}"),
        )?;
        require(
            (self.start..end).contains(&load),
            "memory.load must lie in the memory",
        )?;
        require(
            load > 0,
            "a program cannot be loaded at address 0: set memory.load",
        )?;
        require(
            load.is_multiple_of(PAGE),
            "the load address must be a multiple of 0x1000",
        )?;
        require(
            end.is_multiple_of(16),
            "memory must end at a multiple of 16",
        )?;
        let is_sane = |stack| (SMALLEST_STACK..end - load).contains(&stack);
        let why = format!("memory.stack must be at least {SMALLEST_STACK}, and fit in the memory");
        require(self.stack.is_none_or(is_sane), why)
    }
}

impl Uart {
    fn kind(&self) -> Option<UartKind> {
        let found = UartKind::ALL
            .iter()
            .find(|(name, _)| self.uart.eq_ignore_ascii_case(name));
        found.map(|(_, kind)| *kind)
    }

    fn check(&self, table: &str) -> Result<(), String> {
        let kinds = UartKind::ALL.map(|(name, _)| name).join(", ");
        require(
            self.kind().is_some(),
            format!("{table}.uart must be one of {kinds}"),
        )?;
        require(
            self.stride.is_power_of_two(),
            format!("{table}.stride must be a power of 2"),
        )?;
        let reachable = (1..HIGHEST_ADDRESS).contains(&self.address);
        require(reachable, format!("{table}.address is out of reach"))?;
        let why = format!("{table}.baud needs a {table}.clock of at least 16 times as much");
        require(self.baud <= self.clock / 16, why)?;
        let port = self.describe();
        let width = port.access_width();
        let why = format!("{table}.address must be a multiple of {width}");
        require(self.address.is_multiple_of(width), why)?;
        let real = port.real_baud().unwrap_or(0);
        let why =
            format!("{table}.baud cannot be made from {table}.clock: the nearest rate is {real}");
        require(
            real.abs_diff(port.baud) * 100 <= port.baud * BAUD_TOLERANCE,
            why,
        )
    }

    fn describe(&self) -> board::Uart {
        board::Uart {
            kind: self.kind().expect("the kind has been checked"),
            address: self.address,
            stride: self.stride.into(),
            clock: self.clock.into(),
            baud: self.baud.into(),
        }
    }
}

impl Window {
    fn addresses(&self) -> Range<u64> {
        self.start.into()..u64::from(self.start) + u64::from(self.length)
    }

    fn check(&self, earlier: &[Window], program: Range<u64>) -> Result<(), String> {
        let overlap = |a: Range<u64>, b: Range<u64>| a.start < b.end && b.start < a.end;
        let (width, length) = (u64::from(self.width), u64::from(self.length));
        let limit = match self.space {
            Space::Memory => 1 << 16,
            Space::Ports => 1 << 8,
        };
        require(matches!(width, 1 | 2 | 4), "width must be 1, 2 or 4")?;
        require(
            self.address.is_multiple_of(width),
            "address must be a multiple of width",
        )?;
        require(
            self.addresses().end <= limit,
            format!("start + length must be at most {limit}"),
        )?;
        let device = self.address..self.address.saturating_add(length * width);
        require(device.end <= HIGHEST_ADDRESS, "address is out of reach")?;
        require(
            !overlap(device, program),
            "it would let POKE overwrite the program's own memory",
        )?;
        let clashes = |other: &Window| {
            other.space == self.space && overlap(other.addresses(), self.addresses())
        };
        require(
            !earlier.iter().any(clashes),
            "it overlaps an earlier window",
        )
    }

    fn describe(&self) -> board::Window {
        board::Window {
            space: match self.space {
                Space::Memory => board::Space::Memory,
                Space::Ports => board::Space::Ports,
            },
            start: self.start.into(),
            length: self.length.into(),
            address: self.address,
            width: self.width.into(),
        }
    }
}
