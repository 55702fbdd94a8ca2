//! Strings as generated code sees them.

/// A string value: bytes that something else owns.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Slice {
    pub start: *const u8,
    pub length: usize,
}

impl Slice {
    /// # Safety
    /// The bytes must stay valid and unchanged for `'a`. `start` may be null when there are none.
    pub unsafe fn bytes<'a>(self) -> &'a [u8] {
        if self.length == 0 {
            return &[];
        }
        // SAFETY: the caller vouches for the bytes.
        unsafe { core::slice::from_raw_parts(self.start, self.length) }
    }
}

/// A string variable, which owns a buffer and reuses it. All zero bits is the empty string, and it
/// begins like a [`Slice`].
#[repr(C)]
pub struct Text {
    pub(super) start: *mut u8,
    pub(super) length: usize,
    pub(super) capacity: usize,
}

/// Where an entry writes its string result. It starts empty.
pub struct Answer<'a>(&'a mut Text);

impl<'a> Answer<'a> {
    pub fn new(text: &'a mut Text) -> Self {
        text.length = 0;
        Answer(text)
    }
}
