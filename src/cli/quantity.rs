//! Counts and sizes, as people type and read them.

/// `1000000`, `1_000_000`, `1,000,000` or `2^20`.
pub(super) fn parse_count(text: &str) -> Result<u64, &'static str> {
    let count = match text.split_once('^') {
        Some((base, power)) => base
            .parse::<u64>()
            .ok()
            .zip(power.parse().ok())
            .and_then(|(base, power)| base.checked_pow(power)),
        None => text.replace(['_', ','], "").parse().ok(),
    };
    count.ok_or("expected a whole number below 2^64, such as 1000000 or 2^20")
}

/// Bytes, or a number with a unit: `K`, `M`, `G` and `T` are binary unless `B` alone follows.
pub(super) fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 512MiB or 4GiB";
    let unit_start = text.find(|symbol: char| symbol.is_ascii_alphabetic()).unwrap_or(text.len());
    let (number, unit) = (text[..unit_start].trim(), text[unit_start..].to_ascii_lowercase());
    let power = unit.chars().next().and_then(|prefix| "kmgt".find(prefix)).map_or(0, |at| at + 1);
    let base: f64 = match (power, &unit[power.min(1)..]) {
        (_, "") | (1.., "ib") => 1024.0,
        (_, "b") => 1000.0,
        _ => return Err(EXPECTED),
    };
    let bytes = number.parse::<f64>().map_err(|_| EXPECTED)? * base.powi(power as i32);
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(EXPECTED) }
}

/// `1,234,567`
pub(super) fn count(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// `1.50 MiB`
pub(super) fn size(bytes: u64) -> String {
    indicatif::HumanBytes(bytes).to_string()
}

/// `1 row`, `2 rows`
pub(super) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::{parse_count, parse_size};

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        let sizes = [
            ("4GiB", 4 << 30),
            ("4g", 4 << 30),
            ("1.5 MiB", 3 << 19),
            ("2MB", 2_000_000),
            ("9", 9),
        ];
        for (text, bytes) in sizes {
            assert_eq!(parse_size(text), Ok(bytes));
        }
        for text in ["", "GiB", "-1M", "0", "4 gigs", "1e9", "nan", "4é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn counts_take_separators_and_powers() {
        assert_eq!(["1,024", "1_024", "2^10"].map(parse_count), [Ok(1024); 3]);
        assert!(["2^64", "-1", "1.5", ""].into_iter().all(|text| parse_count(text).is_err()));
    }
}
