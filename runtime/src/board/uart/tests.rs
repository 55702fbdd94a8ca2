//! Each driver against a model of its device, which is written in the data sheet's own offsets.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};

use super::*;

const BASE: u64 = 0x1000;

/// The line behind a port. A byte takes three looks at the status to leave.
#[derive(Default)]
struct Device {
    kind: UartKind,
    busy: u8,
    sent: Vec<u8>,
    arriving: VecDeque<u8>,
    settings: BTreeMap<&'static str, u32>,
}

impl Device {
    fn setting(&self, name: &str) -> u32 {
        self.settings.get(name).copied().unwrap_or(0)
    }

    /// `idle` and `received`, each where it holds.
    fn status(&mut self, idle: u32, received: u32) -> u32 {
        self.busy = self.busy.saturating_sub(1);
        idle * u32::from(self.busy == 0) + received * u32::from(!self.arriving.is_empty())
    }

    fn receive(&mut self) -> u32 {
        self.arriving
            .pop_front()
            .expect("no read of an empty receiver")
            .into()
    }

    fn transmit(&mut self, enabled: bool, byte: u32) {
        assert!(enabled && self.busy == 0, "the transmitter is not ready");
        self.sent.push(byte as u8);
        self.busy = 3;
    }
}

impl Bus for RefCell<Device> {
    fn read(&self, address: u64, width: u64) -> u32 {
        let mut it = self.borrow_mut();
        match (it.kind, address - BASE, width) {
            (UartKind::Ns16550, 0, 4) | (UartKind::Mc6850, 1, 1) => it.receive(),
            (UartKind::Ns16550, 0x14, 4) => it.status(0x60, 0x01),
            (UartKind::Mc6850, 0, 1) => it.status(0x02, 0x01),
            // Bits 8 to 11 are error flags.
            (UartKind::Pl011, 0, 4) => it.receive() | 0x800,
            (UartKind::Pl011, 0x18, 4) => it.status(0x28, 0x10) ^ 0x38,
            (UartKind::Sifive, 0, 4) => it.status(1 << 31, 0) ^ 1 << 31,
            (UartKind::Sifive, 4, 4) => it.arriving.pop_front().map_or(1 << 31, u32::from),
            (UartKind::Sifive, 0x14, 4) => it.status(1, 0) * (it.setting("txctrl") >> 16),
            (UartKind::Cmsdk, 0, 4) | (UartKind::Stm32, 4, 4) => it.receive(),
            (UartKind::Cmsdk, 4, 4) => it.status(0x01, 0x02) ^ 0x01,
            (UartKind::Stm32, 0, 4) => it.status(0xC0, 0x20),
            access => panic!("no such register to read: {access:x?}"),
        }
    }

    fn write(&self, address: u64, width: u64, value: u32) {
        let mut it = self.borrow_mut();
        let latched = it.setting("LCR") & 0x80 != 0;
        let enabled = match it.kind {
            UartKind::Ns16550 => true,
            UartKind::Pl011 => it.setting("CR") & 0x101 == 0x101,
            UartKind::Sifive => it.setting("txctrl") & 1 == 1,
            UartKind::Mc6850 => it.setting("reset") == 3 && it.setting("control") != 0,
            UartKind::Cmsdk => it.setting("CTRL") & 1 == 1,
            UartKind::Stm32 => it.setting("CR1") & 0x2008 == 0x2008,
        };
        let name = match (it.kind, address - BASE, width) {
            (UartKind::Ns16550, 0, 4) if latched => "DLL",
            (UartKind::Ns16550, 4, 4) if latched => "DLM",
            (UartKind::Mc6850, 1, 1) | (UartKind::Stm32, 4, 4) | (_, 0, 4) => {
                return it.transmit(enabled, value);
            }
            (UartKind::Ns16550, 4, 4) => "IER",
            (UartKind::Ns16550, 8, 4) => "FCR",
            (UartKind::Ns16550, 0x0C, 4) => "LCR",
            (UartKind::Ns16550, 0x10, 4) => "MCR",
            (UartKind::Pl011, 0x24, 4) if !enabled => "IBRD",
            (UartKind::Pl011, 0x28, 4) if !enabled => "FBRD",
            (UartKind::Pl011, 0x2C, 4) if !enabled => {
                let divisor = it.setting("IBRD") * 100 + it.setting("FBRD");
                it.settings.insert("latched", divisor);
                "LCR_H"
            }
            (UartKind::Pl011, 0x30, 4) => "CR",
            (UartKind::Pl011, 0x38, 4) => "IMSC",
            (UartKind::Sifive, 8, 4) => "txctrl",
            (UartKind::Sifive, 0x0C, 4) => "rxctrl",
            (UartKind::Sifive, 0x10, 4) => "ie",
            (UartKind::Sifive, 0x18, 4) => "div",
            (UartKind::Mc6850, 0, 1) if value & 3 == 3 => "reset",
            (UartKind::Mc6850, 0, 1) => "control",
            (UartKind::Cmsdk, 8, 4) => "CTRL",
            (UartKind::Cmsdk, 0x10, 4) => "BAUDDIV",
            (UartKind::Stm32, 8, 4) => "BRR",
            (UartKind::Stm32, 0x0C, 4) => "CR1",
            access => panic!("no such register to write now: {access:x?}"),
        };
        it.settings.insert(name, value);
    }
}

fn exercise(kind: UartKind, stride: u64, (clock, baud): (u64, u64), expected: &[(&str, u32)]) {
    let uart = Uart {
        kind,
        address: BASE,
        stride,
        clock,
        baud,
    };
    let bus = RefCell::new(Device {
        kind,
        arriving: [0, 0xFF].into(),
        ..Device::default()
    });
    uart.start(&bus);
    for byte in *b"OK" {
        assert!((0..5).any(|_| uart.try_send(&bus, byte)));
    }
    uart.drain(&bus);
    assert_eq!((bus.borrow().busy, &bus.borrow().sent[..]), (0, &b"OK"[..]));
    assert_eq!(
        [(); 3].map(|()| uart.try_receive(&bus)),
        [Some(0), Some(0xFF), None]
    );
    for &(name, value) in expected {
        assert_eq!(bus.borrow().setting(name), value, "{name}");
    }
}

#[test]
fn the_16550_runs_at_110_baud() {
    let expected = [
        ("DLM", 0x04),
        ("DLL", 0x17),
        ("LCR", 3),
        ("FCR", 7),
        ("IER", 0),
    ];
    exercise(UartKind::Ns16550, 4, (1_843_200, 110), &expected);
}

#[test]
fn the_pl011_latches_a_fractional_divisor() {
    let expected = [("latched", 105), ("LCR_H", 0x70), ("CR", 0x301)];
    exercise(UartKind::Pl011, 0, (4_000_000, 230_400), &expected);
}

#[test]
fn the_sifive_divides_by_one_more_than_its_register() {
    exercise(
        UartKind::Sifive,
        0,
        (16_000_000, 115_200),
        &[("div", 138), ("rxctrl", 1)],
    );
}

#[test]
fn the_6850_is_reset_and_chooses_its_division() {
    exercise(UartKind::Mc6850, 1, (4800, 300), &[("control", 0x15)]);
    exercise(UartKind::Mc6850, 1, (19_200, 300), &[("control", 0x16)]);
}

#[test]
fn the_cmsdk_divides_its_clock_by_the_rate() {
    let expected = [("BAUDDIV", 217), ("CTRL", 3)];
    exercise(UartKind::Cmsdk, 0, (25_000_000, 115_200), &expected);
}

#[test]
fn the_stm32_has_a_divisor_in_sixteenths() {
    let expected = [("BRR", 0x8B), ("CR1", 0x200C)];
    exercise(UartKind::Stm32, 0, (16_000_000, 115_200), &expected);
}
