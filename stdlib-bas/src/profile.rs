//! A dialect's traits and macros, from `dialects.txt`.

use std::collections::HashMap;

use crate::words::{Word, split};

const PROFILES: &str = include_str!("../dialects.txt");

pub struct Profile {
    settings: HashMap<&'static str, &'static str>,
}

impl Profile {
    pub fn of(dialect: &str) -> Profile {
        let mut settings = HashMap::new();
        let mut applies = false;
        for row in PROFILES.lines().filter(|row| !row.starts_with('#')) {
            if row.starts_with('[') {
                applies = row
                    .split(['[', ' ', ']'])
                    .any(|name| name == dialect || name == "all");
            } else if applies {
                settings.extend(row.split_once(" = "));
            }
        }
        Profile { settings }
    }

    /// Whether END must be the last line, and only the last.
    pub fn end_is_last(&self) -> bool {
        self.has("end-is-last")
    }

    /// Whether this statement changes the type of names that have no suffix.
    pub fn is_retyped_by(&self, keyword: &str) -> bool {
        self.get("retyped-by").split(' ').any(|it| it == keyword)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.settings.contains_key(name)
    }

    pub(crate) fn get(&self, name: &str) -> &'static str {
        self.settings.get(name).copied().unwrap_or_default()
    }

    /// The statement with its macros replaced, and its constants rounded to the dialect's digits.
    pub(crate) fn expand(&self, statement: &str) -> String {
        let mut expanded = String::new();
        let mut words = split(statement);
        while let Some((kind, text)) = words.next() {
            if kind != Word::Keyword || !self.has(text) {
                expanded += text;
                continue;
            }
            let mut body = self.get(text).to_string();
            if body.contains('#') {
                for (index, argument) in arguments(&mut words).iter().enumerate() {
                    body = body.replace(&format!("#{}", index + 1), &self.expand(argument));
                }
            }
            expanded += &body;
        }
        let rounded = |(kind, text): (Word, &str)| match kind {
            Word::Number => self.round(text),
            _ => text.to_string(),
        };
        split(&expanded).map(rounded).collect()
    }

    fn round(&self, constant: &str) -> String {
        let digits = self.get("digits").parse().unwrap_or(usize::MAX);
        let significant = constant.trim_start_matches(['0', '.']).replace('.', "");
        match constant.parse::<f64>() {
            Ok(value) if significant.len() > digits && !constant.contains('E') => {
                let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
                rounded.to_string().trim_start_matches('0').into()
            }
            _ => constant.into(),
        }
    }
}

/// Takes a bracketed list.
fn arguments<'a>(words: &mut impl Iterator<Item = (Word, &'a str)>) -> Vec<String> {
    let (mut arguments, mut current, mut depth) = (Vec::new(), String::new(), 0);
    for (_, text) in words.skip(1) {
        match text {
            ")" if depth == 0 => break,
            "," if depth == 0 => arguments.push(std::mem::take(&mut current)),
            _ => {
                depth += i32::from(text == "(") - i32::from(text == ")");
                current += text;
            }
        }
    }
    arguments.push(current);
    arguments
}

#[cfg(test)]
mod tests {
    use super::Profile;

    #[test]
    fn macros_nest_and_constants_are_rounded() {
        let statement = "x=LN(CELL(W,i,j,n)+PI)*.333333333";
        assert_eq!(
            Profile::of("microworld").expand(statement),
            "x=(LOG(W((i-1)*n+j)+3.14159)/.434294)*.333333"
        );
        assert_eq!(
            Profile::of("nevada12").expand(statement),
            "x=LOG(W(i,j)+3.14159265359)*.333333333"
        );
    }
}
