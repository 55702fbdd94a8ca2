//! From the bytes of a file, in whatever form it has survived, to clean text.

pub mod codes;
mod encoding;
mod rows;
mod tape;
pub mod tokenised;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use encoding::Encoding;

use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::source::{FileId, SourceFile, Sources, Span};

pub const MAX_FILE_SIZE: usize = 16 << 20;

/// Reads just enough of an oversized file for [`add_file`] to refuse it.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::file("read", path, cause))?;
    Ok(bytes)
}

/// Adds a file to `sources`. After an error its text is empty.
pub fn add_file(
    sources: &mut Sources,
    name: String,
    bytes: &[u8],
    encoding: Option<Encoding>,
) -> (FileId, Option<Diagnostic>) {
    let file = sources.next_key();
    let (text, diagnostic) = match decode(bytes, encoding) {
        Ok((text, guess)) => {
            let warning = guess.and_then(|guess| guessed(file, &text, guess));
            (text, warning)
        }
        Err(error) => {
            let (start, end) = (0, 0);
            let whole = Span { file, start, end };
            (String::new(), Some(error.label(whole, "")))
        }
    };
    (sources.push(SourceFile { name, text }), diagnostic)
}

/// The text, and its encoding if that is a guess.
type Decoded = std::result::Result<(String, Option<Encoding>), Box<Diagnostic>>;

fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Decoded {
    if bytes.len() > MAX_FILE_SIZE {
        let message = format!("the file is larger than {} MB", MAX_FILE_SIZE >> 20);
        let error = Diagnostic::new(&codes::FILE_TOO_LARGE, message);
        return Err(error.help("check that it is the right file").into());
    }
    if let Some(utf16) = Encoding::utf16(bytes) {
        return decode_text(utf16.decode(bytes).as_bytes(), None);
    }
    // Tape leader is a run of the byte with which a tokenised file starts.
    if !matches!(bytes, [0xFE | 0xFF, ..]) || bytes.starts_with(&[0xFF; 3]) {
        return decode_text(bytes, encoding);
    }
    match tokenised::detokenise(bytes) {
        Ok(listing) => {
            let text = encoding.unwrap_or(Encoding::Cp437).decode(&listing);
            decode_text(text.as_bytes(), None)
        }
        Err(reason) => Err(binary(&format!("the file cannot be read: {reason}"))),
    }
}

fn decode_text(bytes: &[u8], encoding: Option<Encoding>) -> Decoded {
    let stripped = tape::strip(bytes);
    let utf8 = str::from_utf8(&stripped);
    let (text, guess) = match (utf8, encoding) {
        (Ok(text), _) => (rows::clean(text), None),
        (Err(_), Some(encoding)) => (rows::clean(&encoding.decode(&stripped)), None),
        (Err(_), None) => {
            let guess = Encoding::guess(&stripped);
            (rows::clean(&guess.decode(&stripped)), Some(guess))
        }
    };
    let is_plain = !bytes.contains(&0) && guess.is_none() && stray_controls(&text) == 0;
    if !is_plain && !resembles_listing(&text) {
        return Err(binary("the file is binary, not the text of a program"));
    }
    if text.trim().is_empty() {
        let error = Diagnostic::new(&codes::EMPTY_FILE, "the file is empty");
        let help = "a program is numbered lines, such as `10 PRINT \"HELLO\"`";
        return Err(error.help(help).into());
    }
    Ok((text, guess))
}

fn binary(message: &str) -> Box<Diagnostic> {
    let help = "load it in the program that wrote it and save it as plain text: \
        SAVE \"NAME\",A in Microsoft BASIC, SAVE NAME,T in Nevada BASIC";
    let error = Diagnostic::new(&codes::BINARY_FILE, message);
    error.help(help).into()
}

/// Control characters outside quotes.
fn stray_controls(text: &str) -> usize {
    let unquoted = text.lines().flat_map(|row| row.split('"').step_by(2));
    let characters = unquoted.flat_map(str::chars);
    characters.filter(char::is_ascii_control).count()
}

fn resembles_listing(text: &str) -> bool {
    let is_numbered = |row: &str| {
        let row = row.trim_start();
        let statement = row.trim_start_matches(|digit: char| digit.is_ascii_digit());
        statement.len() < row.len() && statement.contains(|c: char| c.is_ascii_alphabetic())
    };
    // One random byte in ten is a control character; a damaged listing has a few.
    text.lines().any(is_numbered) && stray_controls(text) <= 3 + text.len() / 100
}

fn guessed(file: FileId, text: &str, guess: Encoding) -> Option<Diagnostic> {
    let (start, character) = text.char_indices().find(|(_, c)| !c.is_ascii())?;
    let (start, end) = (start as u32, (start + character.len_utf8()) as u32);
    let message = format!("the file is not UTF-8, and was read as {}", guess.name());
    let warning = Diagnostic::new(&codes::GUESSED_ENCODING, message)
        .label(Span { file, start, end }, format!("read as `{character}`"))
        .help("name its code page with --encoding, or save it as UTF-8");
    Some(warning)
}
