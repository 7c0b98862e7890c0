//! Lengths of time as people type them.

use std::time::Duration;

/// Reads `90`, `60s`, `1.5m`, `2h` or `500ms`.
pub fn parse(text: &str) -> Result<Duration, String> {
    let text = text.trim().to_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit_seconds = match unit {
        "ms" => Some(0.001),
        "" | "s" | "sec" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    };
    let seconds = number.trim().parse::<f64>().ok().zip(unit_seconds).map(|(number, unit)| number * unit);
    let sensible = seconds.filter(|seconds| *seconds > 0.0 && *seconds <= 365.0 * 24.0 * 3600.0);
    sensible
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "give a time above 0 and up to a year, such as 90, 60s, 5m or 2h".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_read_and_nonsense_is_refused() {
        let seconds = ["90", "60s", "1.5m", "2H", "500ms"].map(|text| parse(text).unwrap().as_secs_f64());
        assert_eq!(seconds, [90.0, 60.0, 90.0, 7200.0, 0.5]);
        assert!(["", "0", "-1s", "soon", "nan", "inf", "1e400", "5 days"].into_iter().all(|text| parse(text).is_err()));
    }
}
