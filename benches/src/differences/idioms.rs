//! Runs of statements that the optimiser looks for, with operands that it does not expect.

use super::generator::{Generator, Label};

impl Generator {
    /// A sum for each element of a list, with or without something that ties them together.
    fn dot_products(&mut self) {
        let sum = self.pick(&["X", "X", "B(R)", "B(3)"]);
        let (last, step) = (self.random.u8(9..=12), self.pick(&["1", "1", "2"]));
        self.line(format!("FOR R=1 TO {last} STEP {step}"));
        let start = self.pick(&["0", ".5", "R", "R/4", "Y"]);
        self.line(format!("LET {sum}={start}"));
        let first = self.pick(&["1", "1", "2", "R"]);
        self.line(format!("FOR S={first} TO 12"));
        let term = self.pick(&["S/4", "R/(S+1)", "(R+S)*.1", "S*.5-R", "A(S)/8", "B(S)/16"]);
        self.line(format!("LET {sum}={sum}+{term}"));
        self.line("NEXT S");
        let target = self.pick(&["B(R)", "B(R)", "B(13-R)", "Y", "W"]);
        let addend = self.pick(&["0", "S", "W"]);
        self.line(format!("LET {target}={sum}+{addend}"));
        self.line("NEXT R");
    }

    /// A loop of plain assignments, whose passes may or may not be fit to run side by side.
    fn element_wise(&mut self) {
        const PLACES: &[&str] = &["A(R)", "B(R)", "B(R)", "B(R+1)", "B(8)", "A(3)", "X", "Y"];
        let last = self.random.u8(9..=11);
        let backward = self.chance(25);
        self.line(match backward {
            true => format!("FOR R={last} TO 1 STEP -1"),
            false => format!("FOR R=1 TO {last}"),
        });
        for _ in 0..self.random.u8(1..=3) {
            let [target, source] = [(); 2].map(|()| self.pick(PLACES));
            let value = match self.random.u8(..5) {
                0 => self.pick(&["6", "R", "X", "Y"]).into(),
                1 => format!("{target}+{source}"),
                2 => format!("{source}/2+R"),
                _ => source.into(),
            };
            self.line(format!("LET {target}={value}"));
        }
        self.line("NEXT R");
    }

    /// The body of the subroutine at `start`, which first tests for the case that ends the recursion.
    pub fn recursion(&mut self, start: Label) {
        let (base, depth) = (self.label(), self.whole_variable());
        let (relation, end) = (self.pick(&[">", ">=", "="]), self.random.u8(..5));
        self.line(format!("IF {depth}{relation}{end} THEN {base}"));
        self.line(format!("LET {depth}={depth}+1"));
        self.burn_fuel();
        self.line(format!("GOSUB {start}"));
        self.statements(1);
        self.line("RETURN");
        self.place(base);
        self.statements(0);
    }

    pub fn idiom(&mut self) {
        let [n, q] = [(); 2].map(|()| self.whole_variable());
        let d = self.pick(&["2", "2", "3", "4", "10", "K"]);
        let d = if d == "K" && self.wildness == 0 {
            "2"
        } else {
            d
        };
        let (skip, join) = (self.label(), self.label());
        match self.random.u8(..8) {
            0 | 1 => {
                let relation = self.pick(&["<>", "<>", "<>", "="]);
                let tests = [
                    (None, format!("{n}/{d}{relation}INT({n}/{d})")),
                    (None, format!("INT({n}/{d})*{d}{relation}{n}")),
                    (None, format!("{n}-{d}*INT({n}/{d}){relation}0")),
                    (Some(format!("LET X={n}/{d}")), format!("X{relation}INT(X)")),
                    (
                        Some(format!("LET {q}=INT({n}/{d})")),
                        format!("{n}-{q}*{d}{relation}0"),
                    ),
                    (
                        Some(format!("LET {q}={n}-INT({n}/{d})*{d}")),
                        format!("{q}{relation}0"),
                    ),
                ];
                let (before, test) = &tests[self.random.usize(..tests.len())];
                before.iter().for_each(|statement| self.line(statement));
                self.line(format!("IF {test} THEN {skip}"));
                if self.chance(20) {
                    self.simple();
                }
                self.line(format!("LET {n}={n}/{d}"));
                self.line(format!("GOTO {join}"));
                self.place(skip);
                self.line(format!("LET {n}=3*{n}+1"));
                self.place(join);
            }
            2 => {
                let factor = self.pick(&["5", "125", "16807", "69069"]);
                self.line(format!("LET {n}={n}*{factor}+7"));
                self.fitting(|it| {
                    let modulus = it.divisor();
                    format!("LET {n}={n}-INT({n}/{modulus})*{modulus}")
                });
            }
            3 => {
                self.fitting(|it| format!("IF {n}{}{} THEN {skip}", it.relation(), it.whole(0)));
                self.fitting(|it| format!("LET {q}={}", it.whole(1)));
                self.place(skip);
            }
            4 => {
                self.line(format!("IF {n}<1 THEN {skip}"));
                let bound = self.random.u8(11..=12 + u8::from(self.wildness > 0));
                self.line(format!("IF {n}>{bound} THEN {skip}"));
                self.line(format!("LET A({n})=A({n})+B({n}/2+1)"));
                self.place(skip);
            }
            5 if self.counters.is_empty() => self.dot_products(),
            6 if self.counters.is_empty() => self.element_wise(),
            _ => self.fitting(|it| format!("LET {n}={}+{q}", it.edge())),
        }
    }
}
