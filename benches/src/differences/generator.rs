//! Writes a valid program that always ends.
//!
//! Most statements are tame, so that a program gets somewhere before a wild one makes it fault.
//! A loop whose passes are not plain to count burns fuel, `Z`, and the program ends without any.

use fastrand::Rng;

use super::languages::{Language, Trap};

/// Variables that mostly hold whole numbers, and that mostly do not.
pub const WHOLES: [&str; 5] = ["K", "L", "M", "N", "C"];
pub const REALS: [&str; 3] = ["X", "Y", "W"];
/// Loop counters, by depth. Subroutines take theirs from the far end.
pub const COUNTERS: [&str; 5] = ["I", "J", "H", "U", "V"];
/// The bound of the lists `A`, of whole numbers, and `B`.
pub const LIST_BOUND: u32 = 12;
/// The bounds of the table `T`.
pub const TABLE_BOUND: u32 = 6;
const LONGEST_STATEMENT: usize = 66;

#[derive(Clone, Copy)]
pub struct Label(usize);

pub struct Generator {
    pub language: &'static Language,
    pub random: Rng,
    /// Where whole numbers stop being exact.
    pub exact: u64,
    /// Out of 100, how often this program does something that may well fault.
    pub wildness: u8,
    /// The counters of the loops that are open here.
    pub counters: Vec<&'static str>,
    /// Places that a jump from here may go to.
    pub exits: Vec<Label>,
    pub subroutines: Vec<Label>,
    /// The number of the subroutine being written.
    pub inside: Option<usize>,
    pub has_function: bool,
    pub finish: Label,
    /// `@` and three digits stand for the line of that label.
    lines: Vec<String>,
    labels: Vec<usize>,
}

pub fn typed_lines() -> String {
    "3\n7\n2.5\n-4\n11\n1\n".repeat(20)
}

pub fn program(language: &'static Language, double: bool, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator {
        language,
        exact: if double { 1 << 53 } else { language.exact },
        wildness: [0, 1, 3, 8][random.usize(..4)],
        random,
        counters: Vec::new(),
        exits: Vec::new(),
        subroutines: Vec::new(),
        inside: None,
        has_function: false,
        finish: Label(0),
        lines: Vec::new(),
        labels: vec![0],
    };
    generator.write_program();
    generator.numbered()
}

impl std::fmt::Display for Label {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "@{:03}", self.0)
    }
}

impl Generator {
    pub fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    pub fn is_wild(&mut self) -> bool {
        self.chance(self.wildness)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    /// Makes the label stand for the next line.
    pub fn place(&mut self, label: Label) {
        self.labels[label.0] = self.lines.len();
    }

    /// Makes the label stand for a line that has been written: 1 is the last.
    pub fn place_back(&mut self, label: Label, distance: usize) {
        self.labels[label.0] = self.lines.len() - distance;
    }

    pub fn line(&mut self, statement: impl Into<String>) {
        self.lines.push(statement.into());
    }

    /// Writes the first statement from `make` that fits on a line.
    pub fn fitting(&mut self, mut make: impl FnMut(&mut Self) -> String) {
        loop {
            let statement = make(self);
            if statement.len() <= LONGEST_STATEMENT {
                return self.line(statement);
            }
        }
    }

    pub fn burn_fuel(&mut self) {
        self.line("LET Z=Z-1");
        self.line(format!("IF Z<0 THEN {}", self.finish));
    }

    fn write_program(&mut self) {
        self.declare();
        self.subroutines = (0..self.random.u8(..3)).map(|_| self.label()).collect();
        let trap = self.language.trap.filter(|_| self.chance(25));
        let (handler, again) = (self.label(), self.label());
        match trap {
            Some(Trap::OnError) => self.line(format!("ON ERROR GOTO {handler}")),
            Some(Trap::Errset) => self.line(format!("ERRSET {handler}")),
            None => {}
        }
        self.wildness += if trap.is_some() { 8 } else { 0 };
        self.statements(2);
        self.place(again);
        self.statements(2);
        self.line(format!("GOTO {}", self.finish));
        for (number, label) in self.subroutines.clone().into_iter().enumerate() {
            self.inside = Some(number);
            self.place(label);
            if self.chance(25) {
                self.recursion(label);
            } else {
                self.statements(2);
            }
            self.line("RETURN");
        }
        if let Some(trap) = trap {
            self.place(handler);
            self.handle(trap, handler, again);
        }
        self.conclude(trap);
    }

    fn declare(&mut self) {
        let table = format!(",T({TABLE_BOUND},{TABLE_BOUND})");
        let table = if self.language.is_full { &table } else { "" };
        self.line(format!("DIM A({LIST_BOUND}),B({LIST_BOUND}){table}"));
        let fuel = self.random.u8(10..90);
        self.line(format!("LET Z={fuel}"));
        for name in WHOLES.into_iter().chain(REALS).chain(COUNTERS) {
            // Where it matters, a variable is now and then left unset.
            if !(self.is_wild() && self.chance(20)) {
                self.fitting(|it| match REALS.contains(&name) {
                    true => format!("LET {name}={}", it.fraction()),
                    false => format!("LET {name}={}", it.whole_constant()),
                });
            }
        }
        if self.language.has_strings {
            self.line("LET P$=\"AB\"");
            self.line("LET Q$=\"BASIC\"");
        }
        self.line(format!("FOR I=1 TO {LIST_BOUND}"));
        let (whole, fraction) = (self.pick(&["I", "I*I", "7-I", "1"]), self.fraction());
        self.line(format!("LET A(I)={whole}"));
        self.line(format!("LET B(I)=I*{fraction}"));
        if self.language.is_full {
            self.line("LET T(1+INT((I-1)/2),1)=I");
        }
        self.line("NEXT I");
        if self.language.is_full && self.chance(40) {
            self.fitting(|it| format!("DEF FNA(N)={}", it.whole(2)));
            self.has_function = true;
        }
    }

    fn handle(&mut self, trap: Trap, handler: Label, again: Label) {
        match trap {
            Trap::OnError => {
                self.line("PRINT \"TRAP\";ERR;ERL;K;X");
                self.line("LET Z=Z-1");
                self.line(format!("IF Z<0 THEN RESUME {}", self.finish));
                let resume = if self.chance(80) {
                    "NEXT".into()
                } else {
                    again.to_string()
                };
                self.line(format!("RESUME {resume}"));
            }
            Trap::Errset => {
                self.line("PRINT ERR(0);K;X");
                self.burn_fuel();
                self.line(format!("ERRSET {handler}"));
                self.line(format!("GOTO {again}"));
            }
        }
    }

    /// Prints most of the state, with the low digits that PRINT would round away.
    fn conclude(&mut self, trap: Option<Trap>) {
        self.place(self.finish);
        match trap {
            Some(Trap::OnError) => self.line("ON ERROR GOTO 0"),
            Some(Trap::Errset) => self.line("ERRCLR"),
            None => {}
        }
        let mut names = [&WHOLES[..], &REALS, &COUNTERS[..2]].concat();
        names.retain(|_| self.chance(85));
        names.push("Z");
        self.line(format!("PRINT {}", names.join(";")));
        let (whole, real) = (self.pick(&WHOLES), self.pick(&REALS));
        self.line(format!("FOR I=1 TO {LIST_BOUND}"));
        self.line("PRINT A(I);B(I);");
        self.line("NEXT I");
        self.line(format!(
            "PRINT {whole}-INT({whole}/1024)*1024;{real}*4096-INT({real}*4096)"
        ));
        for _ in 0..2 {
            let items = [(); 6].map(|()| match self.is_wild() {
                true => self.fraction(),
                false => self.random.u8(..13).to_string(),
            });
            self.line(format!("DATA {}", items.join(",")));
        }
        self.line("END");
    }

    fn numbered(&self) -> String {
        let number = |index: usize| 10 * (index + 1);
        let mut text = String::new();
        for (index, line) in self.lines.iter().enumerate() {
            let mut parts = line.split('@');
            text += &format!("{} {}", number(index), parts.next().unwrap_or_default());
            for (label, rest) in parts.map(|part| part.split_at(3)) {
                let label = label.parse().map_or(0, |label: usize| self.labels[label]);
                text += &format!("{}{rest}", number(label));
            }
            text.push('\n');
        }
        text
    }
}
