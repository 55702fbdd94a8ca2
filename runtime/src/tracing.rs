//! `--trace` and `--profile`. Both write to standard error.

use alloc::vec::Vec;

use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::{console, system};

/// The first byte of each row of a profile's listing.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Row {
    Active = b'+',
    /// A heading, remark or declaration, which is never missed.
    Inert = b'-',
}

const COUNT_WIDTH: usize = 10;

static LISTING: Global<Vec<u8>> = Global::new(Vec::new());
/// One for each row.
static COUNTS: Global<Vec<i64>> = Global::new(Vec::new());

/// What the program has printed goes first, so that the two streams keep their order.
#[apply(entry)]
pub fn trace_line(mark: &[u8]) -> Fallible<()> {
    console::flush()?;
    system::tell(mark);
    Ok(())
}

/// A chain back to the first program calls this again, and the counts go on.
#[apply(entry)]
pub fn profile_start(listing: &[u8]) {
    COUNTS.with(|counts| counts.resize(rows(listing).count(), 0));
    LISTING.with(|kept| *kept = listing.to_vec());
    system::report_at_end(report);
}

#[apply(entry)]
pub fn profile_line(row: i64) {
    COUNTS.with(|counts| {
        if let Some(count) = counts.get_mut(row as usize) {
            *count += 1;
        }
    });
}

fn rows(listing: &[u8]) -> impl Iterator<Item = (&u8, &[u8])> {
    let rows = listing.split(|&byte| byte == b'\n');
    rows.filter_map(<[u8]>::split_first)
}

fn report() {
    let (listing, counts) = (LISTING.with(core::mem::take), COUNTS.with(core::mem::take));
    let (mut active, mut missed) = (0, 0);
    for ((&kind, text), count) in rows(&listing).zip(counts) {
        let is_active = kind == Row::Active as u8;
        active += i64::from(is_active);
        let mut margin = Buffer::new();
        if count > 0 {
            margin.int_padded(count, COUNT_WIDTH, b' ');
        } else {
            let mark: &[u8] = if is_active { b"never" } else { b"" };
            margin.repeat(b' ', COUNT_WIDTH - mark.len());
            margin.extend(mark);
            missed += i64::from(is_active);
        }
        margin.extend(b"  ");
        console::write_error(&margin);
        system::tell(text);
    }
    let mut summary = Buffer::new();
    summary.extend(b"lines never reached: ");
    summary.int(missed);
    summary.extend(b" of ");
    summary.int(active);
    system::tell(&summary);
}
