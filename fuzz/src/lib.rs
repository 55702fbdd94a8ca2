//! A function for each kind of input that comes from outside. It panics if any bytes make the
//! compiler or the runtime panic, or break a promise about the result.

mod compiler;
mod runtime;
mod samples;

pub struct Target {
    pub name: &'static str,
    pub run: fn(&[u8]),
    seeds: fn() -> Vec<Vec<u8>>,
    /// How many damaged inputs the tests try. Each target then takes about a second.
    pub quick_rounds: u64,
}

pub static TARGETS: &[Target] = &[
    compiler::files::DECODER,
    compiler::files::TOKENISED,
    compiler::files::BOARDS,
    compiler::programs::PARSERS,
    compiler::programs::TOOLS,
    compiler::programs::BACK_END,
    runtime::replies::INPUT,
    runtime::texts::VAL,
    runtime::texts::EXPRESSIONS,
    runtime::layouts::FORMATS,
    runtime::layouts::PICTURES,
    runtime::data_files::DATA_FILES,
];

impl Target {
    /// The seeds, which come from the project's tests, and the inputs that once failed.
    pub fn inputs(&self) -> Vec<Vec<u8>> {
        let findings = samples::files(&format!("fuzz/findings/{}", self.name), |_| true);
        [(self.seeds)(), findings].concat()
    }
}

/// Reads the choices that an input makes with its first bytes. Past its end they are 0.
struct Choices<'a>(&'a [u8]);

impl<'a> Choices<'a> {
    fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    fn among<'b, T>(&mut self, options: &'b [T]) -> &'b T {
        &options[usize::from(self.byte()) % options.len()]
    }

    fn rest(self) -> &'a [u8] {
        self.0
    }
}
