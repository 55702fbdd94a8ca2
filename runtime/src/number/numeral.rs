//! A number as it is written.

/// The parts of `-12.50E3`, which each format turns into a value by its own rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Numeral<'a> {
    pub negative: bool,
    /// ASCII digits before the point.
    pub whole: &'a [u8],
    /// ASCII digits after the point, if there is one.
    pub fraction: Option<&'a [u8]>,
    /// The written exponent, held to ±99,999.
    pub exponent: Option<i32>,
}

impl<'a> Numeral<'a> {
    /// Reads the longest number at the start of `text`, and returns what follows it.
    /// `exponent_marks` are the letters that may start an exponent.
    pub fn scan(text: &'a [u8], exponent_marks: &[u8]) -> Option<(Numeral<'a>, &'a [u8])> {
        let (negative, rest) = split_sign(text);
        let (whole, mut rest) = split_digits(rest);
        let mut numeral = Numeral {
            negative,
            whole,
            ..Numeral::default()
        };
        if let [b'.', after @ ..] = rest {
            let (fraction, after) = split_digits(after);
            (numeral.fraction, rest) = (Some(fraction), after);
        }
        numeral.digits().next()?;
        if let [mark, after @ ..] = rest
            && exponent_marks.contains(mark)
        {
            let (negative, after) = split_sign(after);
            let (digits, after) = split_digits(after);
            if !digits.is_empty() {
                let size = digits.iter().fold(0, |size, digit| {
                    (size * 10 + i32::from(digit - b'0')).min(99_999)
                });
                (numeral.exponent, rest) = (Some(if negative { -size } else { size }), after);
            }
        }
        Some((numeral, rest))
    }

    /// The values of all digits, before and after the point.
    pub fn digits(&self) -> impl Iterator<Item = u8> + Clone + 'a {
        let digits = self.whole.iter().chain(self.fraction.unwrap_or_default());
        digits.map(|digit| digit - b'0')
    }

    /// The power of ten that multiplies [`Self::digits`], read as a whole number.
    pub fn scale(&self) -> i32 {
        let places = self.fraction.map_or(0, <[u8]>::len);
        self.exponent.unwrap_or(0) - places.min(1 << 30) as i32
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}
