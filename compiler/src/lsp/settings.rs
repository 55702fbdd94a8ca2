//! What the command line and the editor have chosen.

use serde_json::Value;

use crate::decode;
use crate::dialects::Dialect;
use crate::driver::{self, Reading};
use crate::source::Sources;
use crate::{catalogue, lint};

pub struct Settings {
    reading: Reading,
    /// For files that do not name their own.
    usual_dialect: Option<&'static Dialect>,
    pub lints: lint::Options,
}

impl Settings {
    pub fn new(reading: Reading) -> Settings {
        Settings {
            reading,
            usual_dialect: None,
            lints: lint::Options::default(),
        }
    }

    /// Takes the options that are present, and gives a complaint for each that is wrong.
    pub fn update(&mut self, options: &Value) -> Vec<String> {
        let mut complaints = Vec::new();
        if let Some(name) = options["dialect"].as_str() {
            match driver::find_dialect(name) {
                Ok(dialect) => self.usual_dialect = Some(dialect),
                Err(list) => complaints.push(format!("there is no dialect called {name}; {list}")),
            }
        }
        if let Some(words) = options["allow"].as_array() {
            let words = words.iter().filter_map(Value::as_str).map(String::from);
            let is_known = |word: &String| word == "all" || catalogue::find(word).is_some();
            let (known, unknown): (Vec<_>, Vec<_>) = words.partition(is_known);
            self.lints.levels.allowed = known;
            complaints.extend(
                unknown
                    .iter()
                    .map(|it| format!("no warning is called {it}")),
            );
        }
        if let Some(defers) = options["deferErrors"].as_bool() {
            self.reading.defer_errors = defers;
        }
        complaints
    }

    pub fn reading(&self, text: &str) -> Reading {
        let mut sources = Sources::new();
        let (file, _) = decode::add_file(&mut sources, String::new(), text.as_bytes(), None);
        let names_its_own = driver::take_remark(&mut sources, file).is_some();
        let usual = self.usual_dialect.filter(|_| !names_its_own);
        Reading {
            dialect: self.reading.dialect.or(usual),
            ..self.reading.clone()
        }
    }
}
