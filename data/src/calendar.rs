//! Dates as people write them.

use crate::Date;
use crate::error::{Error, Result};
use crate::numeral::{ascii, is_digits};

/// The order of a date whose year comes last, and whose month is a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    DayFirst,
    MonthFirst,
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Reads a date whose order may be unknown, unless the order would change the day.
pub(crate) fn read(text: &str, order: Option<Order>) -> Result<Date> {
    let date = match (readings(text)?, order) {
        ([None, None], _) => Err("the calendar has no such day"),
        ([date, _], Some(Order::DayFirst)) => {
            date.ok_or("expected a date with the day first (see --date-order)")
        }
        ([_, date], Some(Order::MonthFirst)) => {
            date.ok_or("expected a date with the month first (see --date-order)")
        }
        ([Some(one), Some(other)], None) if one != other => {
            Err("this date is ambiguous, as the day or the month may come first: \
             say which, with --date-order dmy or --date-order mdy")
        }
        ([Some(date), _] | [_, Some(date)], None) => Ok(date),
    };
    date.map_err(Error::new)
}

/// The order that a text must have, if it is a date in one and not in the other.
pub(crate) fn evidence(text: &str) -> Option<Order> {
    match readings(text).ok()? {
        [Some(_), None] => Some(Order::DayFirst),
        [None, Some(_)] => Some(Order::MonthFirst),
        _ => None,
    }
}

/// The date if days come first, and if months do.
fn readings(text: &str) -> Result<[Option<Date>; 2]> {
    let text = ascii(text);
    let text = without_midnight(text.trim())?;
    let marks = ['-', '/', '.', ',', ' ', '年', '月', '日'];
    let parts: Vec<&str> = text.split(marks).filter(|part| !part.is_empty()).collect();
    let malformed = || Error::new("expected a date, written as YYYY-MM-DD");
    let (year, first, second, is_settled) = match parts[..] {
        [all] if is_digits(all) && all.len() == 8 => (&all[..4], &all[6..], &all[4..6], true),
        [all] if is_digits(all) => {
            return Err(Error::new(
                "expected a date, not a number: a spreadsheet's count of days has two possible \
                 starts, so format its column as YYYY-MM-DD",
            ));
        }
        [year, month, day] if is_digits(year) && year.len() == 4 => (year, day, month, true),
        [month, day, year] if named_month(month).is_some() => (year, day, month, true),
        [first, second, year] => (year, first, second, named_month(second).is_some()),
        _ => return Err(malformed()),
    };
    let number = |text: &str| {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|end| text.strip_suffix(end));
        let digits = digits.unwrap_or(text);
        digits.parse::<u32>().ok().filter(|_| is_digits(digits) && digits.len() <= 2)
    };
    let first = number(first).ok_or_else(malformed)?;
    let second = named_month(second).or_else(|| number(second)).ok_or_else(malformed)?;
    let year = match year.parse() {
        Ok(number) if is_digits(year) && year.len() == 4 => number,
        Ok(_) if year.len() == 2 => {
            return Err(Error::new("a year of two digits is ambiguous: write all four"));
        }
        _ => return Err(malformed()),
    };
    let day_first = Date::new(year, second, first);
    Ok([day_first, if is_settled { day_first } else { Date::new(year, first, second) }])
}

/// The month whose English name starts with these three letters or more.
fn named_month(word: &str) -> Option<u32> {
    let starts =
        |name: &str| name.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    (1..).zip(MONTHS).find(|(_, name)| word.len() >= 3 && starts(name)).map(|(month, _)| month)
}

/// Exports often give a day as its first instant. At any other time, the day depends on the zone.
fn without_midnight(text: &str) -> Result<&str> {
    let Some(colon) = text.find(':') else { return Ok(text) };
    let Some(start) = text[..colon].rfind(['T', ' ']) else { return Ok(text) };
    let time = &text[start + 1..];
    let is_zero = |time: &str| time.bytes().all(|byte| b"0:.+Z".contains(&byte));
    if is_zero(time) || ["12:00 AM", "12:00:00 AM"].contains(&time) {
        return Ok(&text[..start]);
    }
    Err(Error::new("expected a date with no time of day"))
}
