//! Random expressions. Each is fit to be an operand as it stands.

use super::generator::{COUNTERS, Generator, LIST_BOUND, REALS, TABLE_BOUND, WHOLES};

impl Generator {
    pub fn whole_constant(&mut self) -> String {
        match self.random.u8(..20) {
            0 | 1 => self.edge(),
            2 => self.random.u32(..3000).to_string(),
            3 => format!("(-{})", self.random.u8(1..9)),
            4 if self.wildness > 0 => "0".into(),
            _ => self.random.u8(1..9).to_string(),
        }
    }

    /// A whole number near one of those at which the optimiser changes its ways.
    pub fn edge(&mut self) -> String {
        let exact = self.exact;
        let near = [
            exact,
            exact,
            exact / 2,
            exact / 10,
            exact / 3,
            exact.isqrt(),
            128,
            32768,
        ];
        let value = self.pick(&near) + self.random.u64(..5) - 3;
        let text = match self.random.u8(..12) {
            0 => self
                .pick(&["1.E18", "1.153E18", "4.7E18", "9.3E18", "1.E30"])
                .into(),
            1 if self.wildness > 0 => self.language.huge.into(),
            _ => long(value),
        };
        if self.chance(20) {
            format!("(-{text})")
        } else {
            text
        }
    }

    pub fn fraction(&mut self) -> String {
        let choices = [
            ".5", ".25", "1.5", ".1", "3.7", "100.001", ".001", "2", "1.E-20",
        ];
        self.pick(&choices[..choices.len() - usize::from(self.wildness < 3)])
            .into()
    }

    pub fn whole_variable(&mut self) -> String {
        let suffix = if self.language.has_types && self.chance(15) {
            self.pick(&["%", "%", "#"])
        } else {
            ""
        };
        format!("{}{suffix}", self.pick(&WHOLES))
    }

    pub fn counter(&mut self) -> Option<&'static str> {
        let index = self.random.usize(..self.counters.len().max(1));
        self.counters.get(index).copied()
    }

    fn subscript(&mut self, bound: u32) -> String {
        let (name, counter) = (self.whole_variable(), self.counter());
        match (self.random.u8(..10), counter) {
            _ if self.is_wild() => self.number(1),
            (0..=4, Some(counter)) => counter.into(),
            (5, Some(counter)) if bound == LIST_BOUND => {
                format!("{counter}{}", self.pick(&["+1", "+3", "*2", "/2+1"]))
            }
            (6 | 7, _) if self.wildness > 0 => {
                let rest = format!("{name}-INT({name}/{bound})*{bound}");
                if self.chance(50) {
                    format!("1+{rest}")
                } else {
                    format!("1+ABS({rest})")
                }
            }
            _ => self.random.u32(1..=bound).to_string(),
        }
    }

    pub fn whole_element(&mut self) -> String {
        match self.random.u8(..12) {
            0 | 1 if self.language.is_full => {
                let [row, column] = [(); 2].map(|()| self.subscript(TABLE_BOUND));
                format!("T({row},{})", if self.chance(70) { "1" } else { &column })
            }
            // This one has no DIM.
            2 if self.language.is_full && self.wildness > 0 => format!("D({})", self.subscript(10)),
            _ => format!("A({})", self.subscript(LIST_BOUND)),
        }
    }

    pub fn real_place(&mut self) -> String {
        match self.chance(30) {
            true => format!("B({})", self.subscript(LIST_BOUND)),
            false => self.pick(&REALS).into(),
        }
    }

    pub fn divisor(&mut self) -> String {
        match (self.random.u8(..10), self.counter()) {
            _ if self.is_wild() => self.whole(1),
            (0 | 1, Some(counter)) => counter.into(),
            (2, _) => self.edge(),
            _ => self
                .pick(&["2", "2", "3", "4", "7", "10", "256", "1000", "(-3)"])
                .into(),
        }
    }

    pub fn whole(&mut self, depth: u8) -> String {
        let Some(less) = depth.checked_sub(1) else {
            return match self.random.u8(..10) {
                0..=2 => self.whole_constant(),
                3 | 4 => self.whole_element(),
                5 | 6 => self.counter().unwrap_or(COUNTERS[0]).into(),
                _ => self.whole_variable(),
            };
        };
        let other = self.random.u8(..depth);
        let (a, b, divisor) = (self.whole(less), self.whole(other), self.divisor());
        let language = self.language;
        match self.random.u8(..24) {
            0..=3 => format!("({a}+{b})"),
            4..=6 => format!("({a}-{b})"),
            7..=9 => format!("({a}*{b})"),
            10 => format!("INT({a}/{divisor})"),
            11 => format!("({a}-INT({a}/{divisor})*{divisor})"),
            12 => format!("({a}-{divisor}*INT({a}/{divisor}))"),
            13 => format!("INT({})", self.real(less)),
            14 => format!("(-{a})"),
            15 => format!("{}({a})", self.pick(language.whole_functions())),
            16 if self.has_function => format!("FNA({a})"),
            17 if language.is_full && self.wildness > 0 => format!("({a}^{})", self.random.u8(..4)),
            18 if language.has_logic => format!("({})", self.condition(less)),
            19 if language.has_types && self.wildness > 0 => {
                format!(
                    "({a} {} {divisor})",
                    self.pick(&["MOD", "\\", "AND", "OR", "XOR"])
                )
            }
            20 if language.join.is_some() => self.pick(&["LEN(P$)", "LEN(Q$)"]).into(),
            _ => a,
        }
    }

    pub fn real(&mut self, depth: u8) -> String {
        let Some(less) = depth.checked_sub(1) else {
            return if self.chance(25) {
                self.fraction()
            } else {
                self.real_place()
            };
        };
        let other = self.random.u8(..depth);
        let (a, b) = (self.number(less), self.number(other));
        match self.random.u8(..12) {
            0..=5 => format!("({a}{}{b})", self.pick(&["+", "-", "*"])),
            6 | 7 => format!("({a}/{})", self.divisor()),
            _ if self.is_wild() => format!("({a}/{b})"),
            _ if self.is_wild() => format!("{}({a})", self.pick(self.language.functions)),
            _ if self.is_wild() && self.language.is_full => format!("({a}^{b})"),
            8 => format!("SQR(ABS({a}))"),
            9 if self.language.is_full => format!("(ABS({a})^2)"),
            10 => format!("({a}*{a})"),
            _ => format!("(-{a})"),
        }
    }

    pub fn number(&mut self, depth: u8) -> String {
        if self.chance(50) {
            self.whole(depth)
        } else {
            self.real(depth)
        }
    }

    pub fn relation(&mut self) -> &'static str {
        self.pick(&["=", "<>", "<", "<=", ">", ">="])
    }

    pub fn condition(&mut self, depth: u8) -> String {
        let (a, relation) = (self.whole(depth), self.relation());
        match self.random.u8(..12) {
            0..=2 if self.language.has_logic => {
                let joint = self.pick(&["AND", "OR", "AND NOT"]);
                format!("({}) {joint} ({})", self.condition(0), self.condition(0))
            }
            3 | 4 => format!("{}{relation}{}", self.real(depth), self.number(0)),
            5 => format!("{a}{relation}{}", self.number(0)),
            6..=8 => format!(
                "{}{relation}{}",
                self.whole_variable(),
                self.whole_constant()
            ),
            _ => format!("{a}{relation}{}", self.whole(0)),
        }
    }

    pub fn text(&mut self) -> String {
        let name = self.pick(&["P$", "Q$"]);
        let count = if self.is_wild() {
            self.whole(0)
        } else {
            self.counter().unwrap_or("2").into()
        };
        match (self.random.u8(..6), self.language.join) {
            (0, Some(join)) => format!("{name}{join}\"C\""),
            (1, _) if self.language.has_slices => format!("MID$({name},{count},2)"),
            (2, _) if self.language.has_slices => format!("LEFT$({name},{count})"),
            (3, _) if self.language.has_slices => format!("CHR$(64+{count})"),
            (4, _) => "\"AB\"".into(),
            _ => name.into(),
        }
    }
}

/// A whole number in pieces, since a long constant is refused by some dialects and a double in others.
fn long(value: u64) -> String {
    match value {
        ..1_000_000 => value.to_string(),
        _ => format!("({}*65536+{})", long(value / 65536), value % 65536),
    }
}
