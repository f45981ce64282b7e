//! Days of the Gregorian calendar.

use std::fmt;

/// A day from 0001-01-01 to 9999-12-31, in the Gregorian calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(u32);

impl Date {
    /// 9999-12-31
    pub const MAX: Self = Self(3_652_058);

    /// The day, if the calendar has it.
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let exists = (1..=9999).contains(&year)
            && (1..=12).contains(&month)
            && (1..=days_in(year, month)).contains(&day);
        let months = || (1..month).map(|month| days_in(year, month)).sum::<u32>();
        exists.then(|| Self(days_before(year) + months() + day - 1))
    }

    /// The day that comes this many days after 0001-01-01.
    pub fn from_days(days: u32) -> Option<Self> {
        (days <= Self::MAX.0).then_some(Self(days))
    }

    /// The days since 0001-01-01.
    pub fn days(self) -> u32 {
        self.0
    }

    /// The year, the month and the day of the month.
    pub fn parts(self) -> (u32, u32, u32) {
        let mut year = self.0 / 366 + 1;
        while days_before(year + 1) <= self.0 {
            year += 1;
        }
        let (mut month, mut left) = (1, self.0 - days_before(year));
        while left >= days_in(year, month) {
            left -= days_in(year, month);
            month += 1;
        }
        (year, month, left + 1)
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (year, month, day) = self.parts();
        write!(f, "{year:04}-{month:02}-{day:02}")
    }
}

fn days_before(year: u32) -> u32 {
    let years = year - 1;
    365 * years + years / 4 - years / 100 + years / 400
}

fn days_in(year: u32, month: u32) -> u32 {
    match month {
        2 => 28 + days_before(year + 1) - days_before(year) - 365,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
