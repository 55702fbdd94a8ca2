//! What paper tape, cassettes and CP/M add to a text.

const NUL: u8 = 0x00;
const STX: u8 = 0x02;
const ETX: u8 = 0x03;
const END_OF_FILE: u8 = 0x1A;
const RUBOUT: u8 = 0x7F;
const PARITY: u8 = 0x80;
/// X-ON, TAPE, X-OFF and TAPE-OFF, which start and stop a Teletype's reader and punch.
const DEVICE_CONTROLS: std::ops::RangeInclusive<u8> = 0x11..=0x14;

/// The text alone, without parity, leader, fill, framing, or what follows an end mark.
pub fn strip(bytes: &[u8]) -> Vec<u8> {
    let mask = if has_parity(bytes) { !PARITY } else { 0xFF };
    let mut text = Vec::with_capacity(bytes.len());
    let mut framed = false;
    for byte in bytes.iter().map(|byte| byte & mask) {
        let between_lines = matches!(text.last(), None | Some(b'\r' | b'\n'));
        match byte {
            END_OF_FILE => break,
            ETX if framed || between_lines => break,
            STX if text.trim_ascii().is_empty() => framed = true,
            NUL | RUBOUT => {}
            // Elsewhere these two are characters of a code page.
            PARITY | 0xFF if between_lines => {}
            _ if DEVICE_CONTROLS.contains(&byte) => {}
            _ => text.push(byte),
        }
    }
    text
}

/// Whether the eighth bit is even, odd or mark parity throughout, which no code page's text is.
fn has_parity(bytes: &[u8]) -> bool {
    let characters = || {
        let before_end = bytes
            .iter()
            .take_while(|&byte| !matches!(byte & !PARITY, END_OF_FILE | ETX));
        before_end.filter(|&byte| !matches!(byte & !PARITY, NUL | RUBOUT))
    };
    let marked = |byte: &u8| byte & PARITY != 0;
    let even = |byte: &u8| byte.count_ones().is_multiple_of(2);
    characters().any(|byte| (byte & !PARITY).is_ascii_digit())
        && characters().any(marked)
        && (characters().all(marked) || characters().all(even) || !characters().any(even))
}
