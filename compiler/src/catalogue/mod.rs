//! Every diagnostic code, with its explanation and examples, read from `codes.txt`.
//!
//! An entry there is `== ID name`, its prose, `-- wrong: ARGUMENTS` with a program that draws the
//! code, and `-- right` with one that draws nothing.

const TEXT: &str = include_str!("codes.txt");

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub id: &'static str,
    pub name: &'static str,
    /// Its first row is a summary.
    pub explanation: &'static str,
    /// What `tenprint` is given, before the file's name.
    pub arguments: &'static str,
    /// In both, `\xNN` stands for a byte and `{TEXT*N}` for N times the text.
    pub wrong: &'static str,
    pub right: &'static str,
}

impl Entry {
    fn parse(text: &'static str) -> Option<Entry> {
        let (heading, rest) = text.split_once('\n')?;
        let (id, name) = heading.split_once(' ')?;
        let (explanation, rest) = rest.split_once("-- wrong: ")?;
        let (arguments, rest) = rest.split_once('\n')?;
        let (wrong, right) = rest.split_once("-- right\n")?;
        Some(Entry {
            id,
            name,
            explanation,
            arguments,
            wrong,
            right: right.trim_end(),
        })
    }

    pub fn summary(&self) -> &'static str {
        self.explanation.lines().next().unwrap_or_default()
    }
}

pub fn entries() -> impl Iterator<Item = Entry> {
    TEXT.split("== ").filter_map(Entry::parse)
}

/// The entry with this id or name, in any letter case.
pub fn find(word: &str) -> Option<Entry> {
    entries().find(|it| word.eq_ignore_ascii_case(it.id) || word.eq_ignore_ascii_case(it.name))
}
