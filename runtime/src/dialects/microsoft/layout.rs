//! Numbers as PRINT and STR$ lay them out.

use crate::buffer::Buffer;
use crate::number::{Digits, Number};

#[derive(Clone, Copy)]
pub struct Layout {
    pub digits: usize,
    exponent_mark: u8,
    /// A number below .01 is in fixed form if it needs no more places than this.
    most_places: usize,
}

impl Layout {
    pub const ALTAIR: Layout = Layout {
        digits: 6,
        exponent_mark: b'E',
        most_places: 0,
    };
    pub const SINGLE: Layout = Layout {
        digits: 6,
        exponent_mark: b'E',
        most_places: 7,
    };
    pub const DOUBLE: Layout = Layout {
        digits: 16,
        exponent_mark: b'D',
        most_places: 16,
    };

    pub fn of(is_double: bool) -> Layout {
        if is_double {
            Layout::DOUBLE
        } else {
            Layout::SINGLE
        }
    }

    /// Gives `action` a blank or a minus sign, the number and a blank.
    #[inline]
    pub fn with<R>(self, value: Number, action: impl FnOnce(&[u8]) -> R) -> R {
        let float = value.to_f64();
        let whole = float as i32;
        // A double's last bits do not show in its `f64`.
        if f64::from(whole) != float || whole.unsigned_abs() > 999_999 || self.digits > 6 {
            return action(&self.text(value));
        }
        let (mut text, mut start, mut rest) = ([b' '; 8], 7, whole.unsigned_abs());
        loop {
            start -= 1;
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
            if rest == 0 {
                break;
            }
        }
        if whole < 0 {
            text[start - 1] = b'-';
        }
        action(&text[start - 1..])
    }

    #[inline(never)]
    fn text(self, value: Number) -> Buffer {
        let digits = value.digits(self.digits);
        let mut text = Buffer::new();
        text.push(if value.to_f64() < 0.0 { b'-' } else { b' ' });
        let is_fixed = match digits.exponent {
            -1.. => digits.exponent <= self.digits as i32,
            -14.. => digits.places() <= self.most_places,
            _ => false,
        };
        if is_fixed {
            text.fixed(&digits, digits.places());
        } else {
            let mut mantissa: Digits = digits;
            mantissa.exponent = 1;
            text.fixed(&mantissa, mantissa.places());
            self.exponent(digits.exponent - 1, &mut text);
        }
        text.push(b' ');
        text
    }

    pub fn exponent(self, exponent: i32, text: &mut Buffer) {
        text.extend(&[self.exponent_mark, if exponent < 0 { b'-' } else { b'+' }]);
        text.int_padded(exponent.abs().into(), 2, b'0');
    }
}
