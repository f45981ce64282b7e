use chrono::{Datelike, NaiveDate, NaiveTime};
use proptest::prelude::*;
use serde_json::json;

use crate::program::Program;
use crate::samples;

fn date(days: i32) -> NaiveDate {
    NaiveDate::from_num_days_from_ce_opt(days).unwrap()
}

#[test]
fn parts_and_spellings() {
    let program = Program::new(
        "secret d : Date
{ year, month, day } = Date.parts d
(year, month, day, Date.weekday d, Date.format d, Date.parse (Date.format d), Date.to_unix d,
 Date.from_unix (Date.to_unix d), Date.from_unix (Date.to_unix d + 86399))",
    );
    // The guess at the year is furthest off in 96 and 303 of each 400.
    let years = [1, 4, 96, 100, 303, 400, 1900, 1969, 1970, 2000, 2024, 2100, 9999];
    let edges = years.into_iter().flat_map(|year| {
        [1, 59, 60, 61, 365, 366].into_iter().filter_map(move |n| NaiveDate::from_yo_opt(year, n))
    });
    for day in edges.chain(samples(200, (1..=3_652_059).prop_map(date))) {
        let (text, seconds) = (day.to_string(), day.and_time(NaiveTime::MIN).and_utc().timestamp());
        let (year, month, weekday) = (day.year(), day.month(), day.weekday().number_from_monday());
        let expected = json!([year, month, day.day(), weekday, text, text, seconds, text, text]);
        assert_eq!(program.value(json!([text])), expected);
    }
}

#[test]
fn only_days_of_the_calendar_are_read() {
    let program = Program::new("secret text : String; Date.parse text");
    for year in [1900, 2000, 2023, 2024] {
        for (month, day) in (0..=13).flat_map(|month| [0, 28, 29, 30, 31, 32].map(|d| (month, d))) {
            let text = format!("{year}-{month:02}-{day:02}");
            let exists = NaiveDate::from_ymd_opt(year, month, day).is_some();
            assert_eq!(program.run(json!([text])), exists.then(|| json!(text)));
        }
    }
    for text in ["0000-03-01", "2000", "2000-1-01", "2000/01/01", "2000-01-01 ", "-200-01-01"] {
        assert!(program.run(json!([text])).is_none(), "{text}");
    }
}

#[test]
fn spans() {
    let days = Program::new(
        "secret a : Date; secret b : Date; n = Date.days_between a b; (n, Date.add_days n a)",
    );
    let years = Program::new("secret a : Date; secret b : Date; Date.years_between a b");
    for (start, whole, more) in samples(200, (700_000..740_000, 0..30, -3..3)) {
        let (start, end) = (date(start), date(start + whole * 1461 / 4 + more));
        let both = json!([start.to_string(), end.to_string()]);
        assert_eq!(days.value(both.clone()), json!([(end - start).num_days(), end.to_string()]));
        assert_eq!(years.run(both), end.years_since(start).map(|count| json!(count)));
    }
}
