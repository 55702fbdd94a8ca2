//! The time of day, the date, and pauses.

use crate::fault::Fallible;
use crate::platform;

pub use crate::platform::{milliseconds, processor_milliseconds};

const DAY: i64 = 86_400_000;

/// A moment by the local clock. Months and days count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub milliseconds_since_midnight: i64,
}

impl Moment {
    /// From milliseconds since 1970 began.
    fn new(time: i64) -> Moment {
        let (mut day, of_day) = (time.max(0) / DAY, time.max(0) % DAY);
        let (mut year, mut month) = (1970, 1);
        while day >= days_in(year, month) {
            day -= days_in(year, month);
            (year, month) = (year + month / 12, month % 12 + 1);
        }
        Moment {
            year,
            month,
            day: day + 1,
            hour: of_day / 3_600_000,
            minute: of_day / 60_000 % 60,
            second: of_day / 1000 % 60,
            milliseconds_since_midnight: of_day,
        }
    }
}

fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

pub fn now() -> Moment {
    Moment::new(platform::local_time())
}

/// Shows what was printed, and then waits.
pub fn sleep(milliseconds: u64) -> Fallible<()> {
    crate::console::flush()?;
    platform::sleep(milliseconds);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_follow_the_leap_years() {
        let date = |seconds: i64| {
            let it = Moment::new(seconds * 1000);
            [it.year, it.month, it.day, it.hour, it.minute, it.second]
        };
        assert_eq!(date(951_868_799), [2000, 2, 29, 23, 59, 59]);
        assert_eq!(date(4_107_542_400), [2100, 3, 1, 0, 0, 0]);
        assert_eq!(date(1_704_067_199), [2023, 12, 31, 23, 59, 59]);
    }
}
