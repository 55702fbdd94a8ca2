//! Random statements, and the loops and branches around them.

use super::generator::{COUNTERS, Generator, Label, TABLE_BOUND};

impl Generator {
    /// A few statements, nested at most `depth` deep.
    pub fn statements(&mut self, depth: u8) {
        for _ in 0..self.random.u8(1..=2 + depth) {
            match (self.random.u8(..20), depth.checked_sub(1)) {
                (0..=4, Some(less)) => self.for_loop(less),
                (5 | 6, Some(less)) => self.goto_loop(less),
                (7..=9, Some(less)) => self.branch(less),
                (10 | 11, _) => self.idiom(),
                (12 | 13, _) => self.jump(),
                _ => self.simple(),
            }
        }
    }

    pub fn simple(&mut self) {
        let depth = self.random.u8(..3);
        match self.random.u8(..24) {
            0..=6 => self.fitting(|it| format!("LET {}={}", it.whole_variable(), it.whole(depth))),
            7..=9 => self.fitting(|it| format!("LET {}={}", it.whole_element(), it.whole(depth))),
            10..=13 => self.fitting(|it| format!("LET {}={}", it.real_place(), it.real(depth))),
            14..=16 => self.fitting(|it| {
                let place = if it.chance(60) {
                    it.whole_variable()
                } else {
                    it.whole_element()
                };
                format!(
                    "LET {place}={place}{}{}",
                    it.pick(&["+", "+", "-", "*"]),
                    it.whole(0)
                )
            }),
            17 => self.fitting(|it| format!("LET {}={}", it.whole_variable(), it.real(depth))),
            18 => self.read(),
            19 if self.language.has_strings => self.strings(),
            _ => self.fitting(|it| format!("PRINT {}", it.number(depth))),
        }
    }

    fn read(&mut self) {
        let keyword = if self.chance(25) { "INPUT" } else { "READ" };
        if self.chance(50) {
            self.line(self.language.restore);
        }
        self.fitting(|it| {
            let place = if it.chance(70) {
                it.whole_variable()
            } else {
                it.whole_element()
            };
            format!("{keyword} {place}")
        });
    }

    fn strings(&mut self) {
        let skip = self.label();
        self.fitting(|it| format!("LET {}={}", it.pick(&["P$", "Q$"]), it.text()));
        self.fitting(|it| format!("IF P${}{} THEN {skip}", it.pick(&["=", "<>"]), it.text()));
        self.line("PRINT P$;Q$");
        self.place(skip);
    }

    fn jump(&mut self) {
        let count = self.subroutines.len();
        if count > 0 && self.chance(70) {
            let number = self.random.usize(..count);
            if self.inside.is_some() {
                self.burn_fuel();
            }
            return self.line(format!("GOSUB {}", self.subroutines[number]));
        }
        let mut targets = self.exits.clone();
        if self.is_wild() {
            targets.push(self.finish);
        }
        if targets.is_empty() {
            return self.simple();
        }
        let target = self.pick(&targets);
        self.fitting(|it| format!("IF {} THEN {target}", it.condition(1)));
    }

    fn branch(&mut self, depth: u8) {
        let [first, second, join] = [(); 3].map(|()| self.label());
        if self.language.functions.contains(&"SGN") && self.chance(15) {
            self.fitting(|it| {
                let index = if it.is_wild() {
                    it.number(0)
                } else {
                    format!("2+SGN({})", it.whole_variable())
                };
                format!("ON {index} GOTO {first},{second},{join}")
            });
        } else {
            self.fitting(|it| format!("IF {} THEN {second}", it.condition(1)));
        }
        self.place(first);
        self.statements(depth);
        if self.chance(50) {
            self.line(format!("GOTO {join}"));
        }
        self.place(second);
        if self.chance(60) {
            self.statements(depth);
        }
        self.place(join);
    }

    /// Each routine has counters of its own, but for recursion.
    fn free_counter(&self) -> Option<&'static str> {
        let own = match self.inside {
            None => &COUNTERS[..3],
            Some(number) => &COUNTERS[3 + number..4 + number],
        };
        own.get(self.counters.len()).copied()
    }

    fn body(&mut self, counter: &'static str, depth: u8, burns: bool) -> Label {
        let (next, after) = (self.label(), self.label());
        self.counters.push(counter);
        self.exits.extend([next, after]);
        let meddles = self.is_wild();
        if burns || meddles || self.inside.is_some() {
            self.burn_fuel();
        }
        self.statements(depth);
        if meddles {
            self.fitting(|it| format!("LET {counter}={}", it.number(1)));
        }
        self.exits.truncate(self.exits.len() - 2);
        self.counters.pop();
        self.place(next);
        after
    }

    fn for_loop(&mut self, depth: u8) {
        let Some(counter) = self.free_counter() else {
            return self.simple();
        };
        let (last, outer) = (
            self.random.u32(1..=TABLE_BOUND),
            self.counter().unwrap_or("2"),
        );
        let mut burns = false;
        self.fitting(|it| {
            let (kind, edge) = (it.random.u8(..12), it.whole_variable());
            burns = kind < 4;
            let limits = match kind {
                0 if it.wildness > 0 => format!("{edge} TO {edge}+3"),
                1 if it.wildness > 0 => {
                    format!("{} TO {} STEP {}", it.number(0), it.number(0), it.number(0))
                }
                2 => format!("1 TO {last} STEP {}", it.pick(&[".5", "2", "1.1"])),
                3 => format!("{outer} TO {last}"),
                4 | 5 => format!("{last} TO 1 STEP -1"),
                _ => format!("1 TO {last}"),
            };
            format!("FOR {counter}={limits}")
        });
        let after = self.body(counter, depth, burns);
        self.line(format!("NEXT {counter}"));
        self.place(after);
        if self.language.has_loose_loops && self.is_wild() && self.exits.is_empty() {
            self.burn_fuel();
            let inside = self.label();
            self.place_back(inside, 3);
            self.fitting(|it| format!("IF {} THEN {inside}", it.condition(0)));
        }
    }

    fn goto_loop(&mut self, depth: u8) {
        let Some(counter) = self.free_counter() else {
            return self.simple();
        };
        let (top, done, last) = (self.label(), self.label(), self.random.u32(1..=TABLE_BOUND));
        let style = self.random.u8(..5);
        self.line(format!(
            "LET {counter}={}",
            if style == 0 { last } else { 1 }
        ));
        self.place(top);
        match style {
            1 => self.line(format!("IF {counter}>{last} THEN {done}")),
            2 => self.fitting(|it| format!("IF {} THEN {done}", it.condition(1))),
            3 if self.language.has_types => self.line(format!("WHILE {counter}<={last}")),
            _ => {}
        }
        let after = self.body(counter, depth, matches!(style, 0 | 2));
        self.line(format!(
            "LET {counter}={counter}{}1",
            if style == 0 { '-' } else { '+' }
        ));
        self.line(match style {
            0 => format!("IF {counter}<>0 THEN {top}"),
            1 | 2 => format!("GOTO {top}"),
            3 if self.language.has_types => "WEND".into(),
            _ => format!("IF {counter}<={last} THEN {top}"),
        });
        self.place(done);
        self.place(after);
    }
}
