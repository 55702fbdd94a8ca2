//! The local time zone, from `TZ` or `/etc/localtime`.

use alloc::boxed::Box;
use alloc::vec::Vec;

use tz::{TimeZone, TimeZoneSettings};

use super::{disk, environment};
use crate::abi::Global;
use crate::platform::Mode;

static ZONE: Global<Option<Option<TimeZone>>> = Global::new(None);

fn read(path: &str) -> Option<Vec<u8>> {
    const LARGEST: u64 = 1 << 16;
    let file = disk::open_for_user(path.as_bytes(), Mode::Read).ok()?;
    let (length, mut bytes) = (file.length().ok()?.min(LARGEST) as usize, Vec::new());
    bytes.try_reserve(length).ok()?;
    bytes.resize(length, 0);
    (file.read_at(0, &mut bytes) == Ok(length)).then_some(bytes)
}

fn load() -> Option<TimeZone> {
    let settings = TimeZoneSettings::new(TimeZoneSettings::DEFAULT_DIRECTORIES, |path| {
        read(path).ok_or_else(|| Box::new(core::fmt::Error) as _)
    });
    let name = environment(b"TZ").unwrap_or(b"localtime");
    settings
        .parse_posix_tz(core::str::from_utf8(name).ok()?)
        .ok()
}

/// Seconds east of Greenwich at a moment. As in libc, a zone that cannot be read is UTC.
pub fn offset(unix_time: i64) -> i64 {
    ZONE.with(|zone| {
        let zone = zone.get_or_insert_with(load).as_ref()?;
        Some(
            zone.find_local_time_type(unix_time)
                .ok()?
                .ut_offset()
                .into(),
        )
    })
    .unwrap_or(0)
}
