//! Turns a file of `values/` into a program, and judges what that prints.
//!
//! A row is `routine: inputs -> outputs`. An expected number without a point must be exact.

use std::collections::BTreeMap;
use std::fs;

use tenprint_stdlib_bas::Module;
use tenprint_tests::repository;

const FIRST_LINE: usize = 9000;
/// x^3 - 2x - 5 + Q*y. It spoils the routines' inputs, as it may.
const CALLBACK: &str =
    "8000 LET R=X*X*X-2*X-5+Q*Y\n8001 LET X=0\n8002 LET N=0\n8003 LET L=0\n8004 RETURN\n";

pub struct Trial {
    pub program: String,
    /// For each row of output: the case, the value, and the size that its error is relative to.
    expected: Vec<(String, String, f64)>,
    tolerance: f64,
    is_flat: bool,
    statements: Vec<String>,
    arrays: BTreeMap<String, &'static str>,
}

impl Trial {
    pub fn new(module: &Module, dialect: &str) -> Trial {
        let mut trial = Trial {
            program: String::new(),
            expected: Vec::new(),
            tolerance: match dialect {
                "microworld" => 2e-4,
                // PRINT cuts a fraction to five digits.
                "nicolet" => 1e-4,
                "honeywell" | "mbasic" | "altair" => 2e-5,
                _ => 5e-6,
            },
            is_flat: dialect == "microworld",
            statements: Vec::new(),
            arrays: BTreeMap::new(),
        };
        let file = format!(
            "tests/tests/library/values/{}.txt",
            module.name.to_lowercase()
        );
        let cases = fs::read_to_string(repository().join(file)).unwrap();
        for (index, routine) in module.routines.iter().enumerate() {
            let heading = format!("{}: ", routine.name);
            let rows: Vec<_> = cases
                .lines()
                .filter(|it| it.starts_with(&heading))
                .collect();
            assert!(!rows.is_empty(), "{} has no case", routine.name);
            for row in rows.iter().filter(|_| routine.supports(dialect)) {
                trial.add_case(row, &row[heading.len()..], FIRST_LINE + index);
            }
        }

        let is_calling = module.name == "CALCULUS";
        let calling = if is_calling { " CALLING 8000" } else { "" };
        let mut statements = vec![format!("REM $USE {} AT {FIRST_LINE}{calling}", module.name)];
        if dialect.starts_with("nevada") && module.name == "TEXT" {
            statements.push("DIM S$(20),T$(20)".into());
        }
        statements.extend(
            trial
                .arrays
                .iter()
                .map(|(name, size)| format!("DIM {name}({size})")),
        );
        statements.append(&mut trial.statements);
        statements.push(if is_calling { "GOTO 8500" } else { "END" }.into());
        let rows = (10..)
            .zip(statements)
            .map(|(line, it)| format!("{line} {it}\n"));
        trial.program = rows.collect();
        if is_calling {
            trial.program += CALLBACK;
            trial.program += "8500 END\n";
        }
        trial
    }

    fn add_case(&mut self, row: &str, case: &str, entry: usize) {
        let (inputs, outputs) = case.split_once(" -> ").unwrap();
        for input in inputs.split("; ") {
            for (place, value) in self.places(input) {
                self.statements.push(format!("LET {place}={value}"));
            }
        }
        self.statements.push(format!("GOSUB {entry}"));
        for output in outputs.split("; ") {
            let places = self.places(output);
            let sizes = places.iter().filter_map(|(_, it)| it.parse::<f64>().ok());
            let size = sizes.map(f64::abs).fold(0.0, f64::max);
            for (place, value) in places {
                if !place.starts_with("ROW") {
                    self.statements.push(format!("PRINT {place}"));
                }
                self.expected
                    .push((format!("{place} of {row}"), value.into(), size));
            }
        }
    }

    /// Each variable or element that `name=value` speaks of.
    fn places<'a>(&mut self, setting: &'a str) -> Vec<(String, &'a str)> {
        let (name, value) = setting.split_once('=').unwrap();
        let Some(list) = value.strip_prefix('[').and_then(|it| it.strip_suffix(']')) else {
            return vec![(name.into(), value)];
        };
        let has_rows = name == "W" && !self.is_flat;
        if name != "ROW" {
            self.arrays
                .insert(name.into(), if has_rows { "5,5" } else { "25" });
        }
        let mut places = Vec::new();
        for (row, values) in (1..).zip(list.split('|')) {
            for (column, value) in (1..).zip(values.split(',')) {
                let place = match has_rows {
                    true => format!("{name}({row},{column})"),
                    false => format!("{name}({})", places.len() + 1),
                };
                places.push((place, value));
            }
        }
        places
    }

    pub fn mistakes(&self, output: &str) -> Vec<String> {
        let rows: Vec<_> = output.lines().collect();
        if rows.len() != self.expected.len() {
            return vec![format!("{} rows, not {}", rows.len(), self.expected.len())];
        }
        let wrong = (rows.iter().zip(&self.expected)).filter(|(row, it)| !self.agrees(row, it));
        wrong
            .map(|(row, (case, ..))| format!("{row:?} for {case}"))
            .collect()
    }

    fn agrees(&self, row: &str, (case, value, size): &(String, String, f64)) -> bool {
        if let Some(text) = value.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
            // Each dialect lays out the number beside a bar in its own way.
            let is_bar = case.starts_with("ROW") && text.ends_with(|it: char| it.is_ascii_digit());
            return row == text || (is_bar && row.split_whitespace().eq(text.split(' ')));
        }
        let margin = match value.contains('.') {
            true if *size == 0.0 => self.tolerance,
            true => self.tolerance * size,
            false => 0.0,
        };
        let printed = row.replace(' ', "").parse::<f64>();
        printed.is_ok_and(|it| (it - value.parse::<f64>().unwrap()).abs() <= margin)
    }
}
