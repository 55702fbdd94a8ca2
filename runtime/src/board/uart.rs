//! Serial ports, polled: 8 data bits, no parity, 1 stop bit.

#[cfg(test)]
mod tests;

use core::ops::RangeInclusive;

/// Access to device registers of 1, 2 or 4 bytes.
pub trait Bus {
    fn read(&self, address: u64, width: u64) -> u32;
    fn write(&self, address: u64, width: u64, value: u32);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UartKind {
    #[default]
    Ns16550,
    Pl011,
    Sifive,
    Mc6850,
    Cmsdk,
    Stm32,
}

impl UartKind {
    /// By the names that board files use, in the order of their codes.
    pub const ALL: [(&str, UartKind); 6] = [
        ("16550", UartKind::Ns16550),
        ("pl011", UartKind::Pl011),
        ("sifive", UartKind::Sifive),
        ("6850", UartKind::Mc6850),
        ("cmsdk", UartKind::Cmsdk),
        ("stm32", UartKind::Stm32),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uart {
    pub kind: UartKind,
    pub address: u64,
    /// Bytes from one register of a 16550 or a 6850 to the next. From 4 up, accesses are 32 bits.
    pub stride: u64,
    pub clock: u64,
    /// 0 leaves the rate and the framing as they are.
    pub baud: u64,
}

// Registers are given by their index.
mod ns16550 {
    pub const DATA: u64 = 0;
    pub const INTERRUPTS: u64 = 1;
    pub const DIVISOR_LOW: u64 = 0;
    pub const DIVISOR_HIGH: u64 = 1;
    pub const FIFO: u64 = 2;
    pub const LINE: u64 = 3;
    pub const MODEM: u64 = 4;
    pub const STATUS: u64 = 5;
    pub const DIVISOR_LATCH: u32 = 0x80;
    pub const EIGHT_BITS: u32 = 0x03;
    pub const FIFOS_ON_AND_EMPTY: u32 = 0x07;
    pub const DTR_AND_RTS: u32 = 0x03;
    pub const RECEIVED: u32 = 0x01;
    pub const HOLDING_EMPTY: u32 = 0x20;
    pub const IDLE: u32 = 0x40;
}

mod pl011 {
    pub const DATA: u64 = 0;
    pub const FLAGS: u64 = 6;
    pub const DIVISOR_WHOLE: u64 = 9;
    pub const DIVISOR_FRACTION: u64 = 10;
    pub const LINE: u64 = 11;
    pub const CONTROL: u64 = 12;
    pub const INTERRUPTS: u64 = 14;
    pub const BUSY: u32 = 0x08;
    pub const RECEIVE_EMPTY: u32 = 0x10;
    pub const TRANSMIT_FULL: u32 = 0x20;
    pub const EIGHT_BITS_AND_FIFOS: u32 = 0x70;
    pub const ENABLED: u32 = 0x301;
}

mod sifive {
    pub const TRANSMIT: u64 = 0;
    pub const RECEIVE: u64 = 1;
    pub const TRANSMIT_CONTROL: u64 = 2;
    pub const RECEIVE_CONTROL: u64 = 3;
    pub const INTERRUPTS: u64 = 4;
    pub const PENDING: u64 = 5;
    pub const DIVISOR: u64 = 6;
    pub const FULL_OR_EMPTY: u32 = 1 << 31;
    pub const ENABLED: u32 = 1;
    pub const WATERMARK_OF_ONE: u32 = 1 << 16;
    pub const BELOW_WATERMARK: u32 = 1;
}

mod mc6850 {
    pub const CONTROL: u64 = 0;
    pub const STATUS: u64 = 0;
    pub const DATA: u64 = 1;
    pub const MASTER_RESET: u32 = 0x03;
    pub const BY_16: u32 = 0x01;
    pub const BY_64: u32 = 0x02;
    pub const EIGHT_BITS: u32 = 0x14;
    pub const RECEIVED: u32 = 0x01;
    pub const TRANSMIT_EMPTY: u32 = 0x02;
}

mod cmsdk {
    pub const DATA: u64 = 0;
    pub const STATE: u64 = 1;
    pub const CONTROL: u64 = 2;
    pub const DIVISOR: u64 = 4;
    pub const TRANSMIT_FULL: u32 = 0x01;
    pub const RECEIVED: u32 = 0x02;
    pub const ENABLED: u32 = 0x03;
}

/// The USART of the F1, F2 and F4 families.
mod stm32 {
    pub const STATUS: u64 = 0;
    pub const DATA: u64 = 1;
    pub const DIVISOR: u64 = 2;
    pub const CONTROL: u64 = 3;
    pub const RECEIVED: u32 = 0x20;
    pub const IDLE: u32 = 0x40;
    pub const TRANSMIT_EMPTY: u32 = 0x80;
    pub const ENABLED: u32 = 0x200C;
}

impl Uart {
    /// The address and the width of a register.
    fn locate(&self, index: u64) -> (u64, u64) {
        let stride = match self.kind {
            UartKind::Pl011 | UartKind::Sifive | UartKind::Cmsdk | UartKind::Stm32 => 4,
            UartKind::Ns16550 | UartKind::Mc6850 => self.stride.max(1),
        };
        (
            self.address + index * stride,
            if stride >= 4 { 4 } else { 1 },
        )
    }

    #[inline(never)]
    fn get(&self, bus: &impl Bus, index: u64) -> u32 {
        let (address, width) = self.locate(index);
        bus.read(address, width)
    }

    #[inline(never)]
    fn set(&self, bus: &impl Bus, index: u64, value: u32) {
        let (address, width) = self.locate(index);
        bus.write(address, width, value);
    }

    /// The rate is `clock × times / (divisor × per)`. Gives `times`, `per` and the divisors there are.
    fn divider(&self) -> (u64, u64, RangeInclusive<u64>) {
        match self.kind {
            UartKind::Ns16550 => (1, 16, 1..=0xFFFF),
            UartKind::Pl011 => (4, 1, 64..=0xFFFF * 64),
            UartKind::Sifive => (1, 1, 16..=0x1_0000),
            UartKind::Mc6850 => (1, 16, 1..=4),
            UartKind::Cmsdk => (1, 1, 16..=0xF_FFFF),
            UartKind::Stm32 => (1, 1, 16..=0xFFFF),
        }
    }

    /// The divisor that comes nearest to the rate, if one is asked for.
    fn divisor(&self) -> Option<u32> {
        let (times, per, divisors) = self.divider();
        let rate = self.baud * per;
        let nearest = (self.clock * times + rate / 2).checked_div(rate)?;
        Some(match (self.kind, nearest) {
            (UartKind::Mc6850, 2) => 1,
            (UartKind::Mc6850, 3) => 4,
            _ => nearest.max(*divisors.start()).min(*divisors.end()) as u32,
        })
    }

    /// The rate that the port really gets, if one is asked for.
    pub fn real_baud(&self) -> Option<u64> {
        let (times, per, _) = self.divider();
        Some(self.clock * times / (u64::from(self.divisor()?) * per))
    }

    /// The bytes of each access to a register, of which the address must be a multiple.
    pub fn access_width(&self) -> u64 {
        self.locate(0).1
    }

    /// Makes the port ready. Setting a rate empties its FIFOs.
    pub fn start(&self, bus: &impl Bus) {
        let set = |index, value| self.set(bus, index, value);
        match self.kind {
            UartKind::Ns16550 => {
                use ns16550::*;
                if let Some(divisor) = self.divisor() {
                    self.drain(bus);
                    set(LINE, DIVISOR_LATCH);
                    set(DIVISOR_LOW, divisor & 0xFF);
                    set(DIVISOR_HIGH, divisor >> 8 & 0xFF);
                    set(LINE, EIGHT_BITS);
                    set(FIFO, FIFOS_ON_AND_EMPTY);
                }
                set(INTERRUPTS, 0);
                set(MODEM, DTR_AND_RTS);
            }
            UartKind::Pl011 => {
                use pl011::*;
                if let Some(sixty_fourths) = self.divisor() {
                    self.drain(bus);
                    set(CONTROL, 0);
                    set(LINE, 0);
                    set(DIVISOR_WHOLE, sixty_fourths >> 6);
                    set(DIVISOR_FRACTION, sixty_fourths & 63);
                    // Only this write makes the divisor take effect.
                    set(LINE, EIGHT_BITS_AND_FIFOS);
                }
                set(INTERRUPTS, 0);
                set(CONTROL, ENABLED);
            }
            UartKind::Sifive => {
                use sifive::*;
                if let Some(divisor) = self.divisor() {
                    set(DIVISOR, divisor - 1);
                }
                set(INTERRUPTS, 0);
                set(TRANSMIT_CONTROL, ENABLED | WATERMARK_OF_ONE);
                set(RECEIVE_CONTROL, ENABLED);
            }
            UartKind::Mc6850 => {
                use mc6850::*;
                let division = if self.divisor() == Some(4) {
                    BY_64
                } else {
                    BY_16
                };
                // It does nothing until it is reset.
                set(CONTROL, MASTER_RESET);
                set(CONTROL, EIGHT_BITS | division);
            }
            UartKind::Cmsdk => {
                if let Some(divisor) = self.divisor() {
                    set(cmsdk::DIVISOR, divisor);
                }
                set(cmsdk::CONTROL, cmsdk::ENABLED);
            }
            UartKind::Stm32 => {
                if let Some(sixteenths) = self.divisor() {
                    set(stm32::DIVISOR, sixteenths);
                }
                set(stm32::CONTROL, stm32::ENABLED);
            }
        }
    }

    /// Sends a byte, if there is room for it now.
    pub fn try_send(&self, bus: &impl Bus, byte: u8) -> bool {
        let has = |index, flag| self.get(bus, index) & flag != 0;
        let (has_room, data) = match self.kind {
            UartKind::Ns16550 => (has(ns16550::STATUS, ns16550::HOLDING_EMPTY), ns16550::DATA),
            UartKind::Pl011 => (!has(pl011::FLAGS, pl011::TRANSMIT_FULL), pl011::DATA),
            UartKind::Sifive => (
                !has(sifive::TRANSMIT, sifive::FULL_OR_EMPTY),
                sifive::TRANSMIT,
            ),
            UartKind::Mc6850 => (has(mc6850::STATUS, mc6850::TRANSMIT_EMPTY), mc6850::DATA),
            UartKind::Cmsdk => (!has(cmsdk::STATE, cmsdk::TRANSMIT_FULL), cmsdk::DATA),
            UartKind::Stm32 => (has(stm32::STATUS, stm32::TRANSMIT_EMPTY), stm32::DATA),
        };
        if has_room {
            self.set(bus, data, byte.into());
        }
        has_room
    }

    pub fn try_receive(&self, bus: &impl Bus) -> Option<u8> {
        let has = |index, flag| self.get(bus, index) & flag != 0;
        let (has_byte, data) = match self.kind {
            UartKind::Ns16550 => (has(ns16550::STATUS, ns16550::RECEIVED), ns16550::DATA),
            UartKind::Pl011 => (!has(pl011::FLAGS, pl011::RECEIVE_EMPTY), pl011::DATA),
            UartKind::Mc6850 => (has(mc6850::STATUS, mc6850::RECEIVED), mc6850::DATA),
            UartKind::Cmsdk => (has(cmsdk::STATE, cmsdk::RECEIVED), cmsdk::DATA),
            UartKind::Stm32 => (has(stm32::STATUS, stm32::RECEIVED), stm32::DATA),
            // The flag and the byte come in one read, which takes the byte.
            UartKind::Sifive => {
                let word = self.get(bus, sifive::RECEIVE);
                return (word & sifive::FULL_OR_EMPTY == 0).then_some(word as u8);
            }
        };
        has_byte.then(|| self.get(bus, data) as u8)
    }

    /// Waits until all is sent, as far as the port can tell.
    pub fn drain(&self, bus: &impl Bus) {
        let (index, flag, when_idle) = match self.kind {
            UartKind::Ns16550 => (ns16550::STATUS, ns16550::IDLE, true),
            UartKind::Pl011 => (pl011::FLAGS, pl011::BUSY, false),
            UartKind::Sifive => (sifive::PENDING, sifive::BELOW_WATERMARK, true),
            UartKind::Mc6850 => (mc6850::STATUS, mc6850::TRANSMIT_EMPTY, true),
            UartKind::Cmsdk => (cmsdk::STATE, cmsdk::TRANSMIT_FULL, false),
            UartKind::Stm32 => (stm32::STATUS, stm32::IDLE, true),
        };
        while (self.get(bus, index) & flag != 0) != when_idle {
            core::hint::spin_loop();
        }
    }
}
