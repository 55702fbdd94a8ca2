//! Programs in the compressed form that SAVE wrote by default in BASIC-80 and GW-BASIC.
//!
//! After a first byte of 0xFF, each line has a link to the next, its number, its tokens and a zero.
//! A zero link ends the program. The two systems number their keywords differently, and nothing in a
//! file says which wrote it, so the reading under which its statements make more sense is taken.

mod keywords;
mod numbers;
#[cfg(test)]
mod tests;

use keywords::{BASIC_80, GW_BASIC, Keywords};

const PLAIN: u8 = 0xFF;
const PROTECTED: u8 = 0xFE;
/// Both systems have these.
const DATA: u8 = 0x84;
const REM: u8 = 0x8F;

/// The program as text with LF line ends, in the file's own code page; or why it cannot be read.
pub fn detokenise(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let program = match bytes {
        [PLAIN, program @ ..] => program,
        [PROTECTED, ..] => return Err("it was saved protected, with `,P`".into()),
        _ => return Err("it is not a tokenised BASIC-80 or GW-BASIC program".into()),
    };
    let lines = split_lines(program)?;
    let [first, second] = [&BASIC_80, &GW_BASIC].map(|keywords| Listing::of(&lines, keywords));
    let best = if second.oddities() < first.oddities() {
        second
    } else {
        first
    };
    match best.unknown.first() {
        None => Ok(best.text),
        Some((line, token)) => Err(format!(
            "line {line} has the token {token:#04X}, which neither BASIC-80 nor GW-BASIC has"
        )),
    }
}

enum Piece {
    /// Stands for itself.
    Byte(u8),
    /// One byte, or a prefix and a second.
    Token(u16),
    Constant(String),
}

type Line = (u16, Vec<Piece>);

fn split_lines(mut rest: &[u8]) -> Result<Vec<Line>, String> {
    let mut lines: Vec<Line> = Vec::new();
    loop {
        let (number, body) = match rest {
            [0, 0, ..] => return Ok(lines),
            // Some copies lost the last link to an end-of-file mark.
            [] | [0] | [0x1A] if !lines.is_empty() => return Ok(lines),
            [_, _, low, high, body @ ..] => (u16::from_le_bytes([*low, *high]), body),
            _ => return Err("it is tokenised, but cut short".into()),
        };
        if lines.last().is_some_and(|last| last.0 >= number) {
            return Err("its lines are not in the form that BASIC-80 and GW-BASIC saved".into());
        }
        let cut_short = || format!("it is tokenised, but line {number} is damaged or cut short");
        let (pieces, after) = split_pieces(body).ok_or_else(cut_short)?;
        lines.push((number, pieces));
        rest = after;
    }
}

/// One line's pieces, and what follows its zero.
fn split_pieces(mut rest: &[u8]) -> Option<(Vec<Piece>, &[u8])> {
    let mut pieces = Vec::new();
    let (mut is_quoted, mut is_data, mut is_comment) = (false, false, false);
    loop {
        let (&byte, after) = rest.split_first()?;
        rest = after;
        is_quoted ^= byte == b'"';
        is_data &= is_quoted || byte != b':';
        // The token of an apostrophe directly follows that of REM.
        let follows_rem = matches!(pieces.last(), Some(&Piece::Token(it)) if it == u16::from(REM));
        let is_apostrophe = follows_rem
            && [&BASIC_80, &GW_BASIC]
                .iter()
                .any(|it| it.name(byte.into()) == Some("'"));
        pieces.push(match byte {
            0 => return Some((pieces, rest)),
            // LF, perhaps with a CR, continued a line on the next row.
            b'\n' | b'\r' if is_quoted || is_data || is_comment => Piece::Byte(b' '),
            _ if is_quoted || is_data || (is_comment && !is_apostrophe) => Piece::Byte(byte),
            b'\n' => {
                rest = rest.strip_prefix(b"\r").unwrap_or(rest);
                Piece::Byte(b' ')
            }
            b'\t' | b' '..=0x7F => Piece::Byte(byte),
            0xFD..=0xFF => Piece::Token(u16::from_be_bytes([byte, take::<1>(&mut rest)?[0]])),
            0x80.. => {
                (is_data, is_comment) = (byte == DATA, is_comment || byte == REM);
                Piece::Token(byte.into())
            }
            _ => Piece::Constant(constant(byte, &mut rest)?),
        });
    }
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    let (bytes, after) = rest.split_first_chunk()?;
    *rest = after;
    Some(*bytes)
}

fn constant(kind: u8, rest: &mut &[u8]) -> Option<String> {
    Some(match kind {
        0x0B => format!("&O{:o}", u16::from_le_bytes(take(rest)?)),
        0x0C => format!("&H{:X}", u16::from_le_bytes(take(rest)?)),
        0x0E => u16::from_le_bytes(take(rest)?).to_string(),
        0x0F => take::<1>(rest)?[0].to_string(),
        0x11..=0x1B => (kind - 0x11).to_string(),
        0x1C => i16::from_le_bytes(take(rest)?).to_string(),
        0x1D => numbers::single(u32::from_le_bytes(take(rest)?)),
        0x1F => numbers::double(u64::from_le_bytes(take(rest)?)),
        _ => return None,
    })
}

/// The program as one system would list it.
#[derive(Default)]
struct Listing {
    text: Vec<u8>,
    /// Tokens that the system lacks, with their lines.
    unknown: Vec<(u16, u16)>,
    /// How many statements cannot be right.
    misfits: usize,
}

impl Listing {
    fn of(lines: &[Line], keywords: &Keywords) -> Listing {
        let mut listing = Listing::default();
        for (number, pieces) in lines {
            listing.text.extend(format!("{number} ").bytes());
            let mut statement = Vec::new();
            for piece in pieces {
                match *piece {
                    Piece::Byte(byte) => {
                        listing.text.push(byte);
                        if byte == b':' {
                            listing.judge(&mut statement);
                        } else if byte.is_ascii_alphabetic() && statement.is_empty() {
                            statement.push("LET");
                        } else if byte == b',' && !statement.is_empty() {
                            statement.push(",");
                        }
                    }
                    Piece::Constant(ref text) => listing.text.extend(text.bytes()),
                    Piece::Token(token) => match keywords.name(token) {
                        Some(name) => {
                            listing.add_keyword(name);
                            statement.push(name);
                        }
                        None => listing.unknown.push((*number, token)),
                    },
                }
            }
            listing.judge(&mut statement);
            listing.text.push(b'\n');
        }
        listing
    }

    /// ELSE is stored as `:ELSE`, an apostrophe as `:REM'`, and GW-BASIC's WHILE as `WHILE+`.
    fn add_keyword(&mut self, name: &str) {
        let unlisted: &[u8] = match name {
            "ELSE" => b":",
            "'" => b":REM",
            "+" if self.text.ends_with(b"WHILE") => return,
            _ => b"",
        };
        if self.text.ends_with(unlisted) {
            self.text.truncate(self.text.len() - unlisted.len());
        }
        self.text.extend(name.bytes());
    }

    /// Counts a statement that lacks the keyword or comma that its first keyword calls for, and forgets it.
    fn judge(&mut self, statement: &mut Vec<&str>) {
        let has = |name| statement.contains(&name);
        let fits = match statement.first().copied() {
            Some("LET") => has("="),
            Some("OUT" | "POKE" | "WAIT") => has(","),
            Some("FOR") => has("TO"),
            Some("IF") => has("THEN") || has("GOTO"),
            Some(first) => !keywords::RARELY_FIRST.contains(&first),
            None => true,
        };
        self.misfits += usize::from(!fits);
        statement.clear();
    }

    fn oddities(&self) -> (usize, usize) {
        (self.unknown.len(), self.misfits)
    }
}
