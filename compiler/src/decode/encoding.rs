//! Character encodings, and how to tell them apart.

use std::str::FromStr;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use tenprint_runtime::screen::CP437_UPPER_HALF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// The IBM PC's, which the web's list of encodings lacks.
    Cp437,
    Standard(&'static encoding_rs::Encoding),
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Encoding, Self::Err> {
        if ["cp437", "ibm437", "437"].contains(&name.to_ascii_lowercase().as_str()) {
            return Ok(Encoding::Cp437);
        }
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .map(Encoding::Standard)
            .ok_or("expected cp437, or a name such as windows-1252, koi8-r or shift_jis")
    }
}

impl Encoding {
    pub fn name(self) -> String {
        match self {
            Encoding::Cp437 => "cp437".into(),
            Encoding::Standard(encoding) => encoding.name().to_ascii_lowercase(),
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Encoding::Standard(encoding) => encoding.decode_with_bom_removal(bytes).0.into(),
            Encoding::Cp437 => {
                let table: Vec<char> = ('\0'..='\x7F').chain(CP437_UPPER_HALF.chars()).collect();
                bytes.iter().map(|&byte| table[usize::from(byte)]).collect()
            }
        }
    }

    /// UTF-16 in either order, with or without its mark: a program starts with ASCII.
    pub(super) fn utf16(bytes: &[u8]) -> Option<Encoding> {
        let encoding = match bytes {
            [0xFF, 0xFE] | [0xFF, 0xFE, 1..128, 0, 1..128, 0, ..] => UTF_16LE,
            [0xFE, 0xFF] | [0xFE, 0xFF, 0, 1..128, 0, 1..128, ..] => UTF_16BE,
            [1..128, 0, 1..128, 0, ..] => UTF_16LE,
            [0, 1..128, 0, 1..128, ..] => UTF_16BE,
            _ => return None,
        };
        Some(Encoding::Standard(encoding))
    }

    /// The likelier of the two code pages that listings come in.
    pub(super) fn guess(bytes: &[u8]) -> Encoding {
        let windows = Encoding::Standard(WINDOWS_1252);
        if plausibility(&Encoding::Cp437.decode(bytes)) > plausibility(&windows.decode(bytes)) {
            Encoding::Cp437
        } else {
            windows
        }
    }
}

/// How much the characters beyond ASCII look like words, drawings and punctuation.
fn plausibility(text: &str) -> usize {
    let is_drawing = |character| matches!(character, '\u{2500}'..='\u{25A0}');
    let score = |before: char, character: char, after: char| {
        let in_word = before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
        let case_jumps = |first: char, second: char| first.is_lowercase() && second.is_uppercase();
        match character {
            '’' if in_word => 2,
            'ß' if in_word => 2,
            'À'..='ÿ' if in_word && character.is_alphabetic() => {
                2 * usize::from(!case_jumps(before, character) && !case_jumps(character, after))
            }
            _ if is_drawing(character) && !in_word => 1 + usize::from(is_drawing(after)),
            _ => usize::from("\u{a0}‘’“”–—…•€£°±©½¼²π√".contains(character)),
        }
    };
    let characters: Vec<char> = text.chars().collect();
    let triples = characters.windows(3);
    triples.map(|near| score(near[0], near[1], near[2])).sum()
}
