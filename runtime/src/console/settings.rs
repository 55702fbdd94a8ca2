//! A driver's options, as the compiler passes them to its entry: for each a key, a length and bytes.

/// Numbers are two bytes, high first. A switch has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Rows,
    Columns,
    // The Teletype's.
    Baud,
    Paced,
    Parity,
    Fill,
    // A video terminal's.
    Lead,
    Separator,
    Ending,
    RowOffset,
    ColumnOffset,
    ColumnFirst,
    Decimal,
    ColumnSkip,
    Clear,
    ClearLine,
    Reverse,
    Normal,
    HideCursor,
    ShowCursor,
    ClearDelay,
    CursorDelay,
    Tilde,
    // A memory-mapped display's.
    Address,
    PagingFlag,
}

#[derive(Clone, Copy)]
pub struct Settings(pub &'static [u8]);

impl Settings {
    /// The last value given for `key`.
    pub fn get(self, key: Key) -> Option<&'static [u8]> {
        let (mut rest, mut found) = (self.0, None);
        while let [its_key, length, after @ ..] = rest {
            let value;
            (value, rest) = after.split_at_checked((*length).into())?;
            if *its_key == key as u8 {
                found = Some(value);
            }
        }
        found
    }

    pub fn has(self, key: Key) -> bool {
        self.get(key).is_some()
    }

    pub fn bytes(self, key: Key) -> &'static [u8] {
        self.get(key).unwrap_or_default()
    }

    /// 0 if it was not given.
    pub fn number(self, key: Key) -> usize {
        self.bytes(key)
            .iter()
            .fold(0, |sum, &byte| sum << 8 | usize::from(byte))
    }
}

/// An entry's argument, kept for the rest of the run.
pub fn keep(bytes: &[u8]) -> crate::fault::Fallible<Settings> {
    Ok(Settings(crate::buffer::copy(bytes)?.leak()))
}
