//! A workbook's cell as text.

use calamine::Data;
use jiff::SignedDuration;
use timeweave_model::{Clock, Minutes};

use crate::spelling::clock::DAY;

/// A cell in plain spelling. Spreadsheets compute in binary and show the result rounded, so it is rounded here too.
pub(crate) fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(moment) => {
            let minutes = (moment.as_f64().fract() * f64::from(DAY)).round() as Minutes;
            if moment.as_f64() == 1.0 {
                return Clock(DAY).to_string();
            } else if !(2.0..3e6).contains(&moment.as_f64()) {
                return Clock(minutes).to_string();
            }
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            let time = if minutes == 0 { String::new() } else { format!(" {}", Clock(minutes)) };
            format!("{year:04}-{month:02}-{day:02}{time}")
        }
        Data::DurationIso(span) => match span.parse::<SignedDuration>().map(|span| span.as_secs_f64() / 60.0) {
            Ok(minutes) if minutes >= 0.0 => Clock(minutes.round() as Minutes).to_string(),
            _ => span.clone(),
        },
        // A spreadsheet shows 15 digits.
        Data::Float(number) if number.fract() != 0.0 => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        other => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_formula_gives_is_read_as_it_is_shown() {
        assert_eq!([50.0 * 1.1, 0.1 + 0.2, 0.375].map(|number| text(&Data::Float(number))), ["55", "0.3", "0.375"]);
        let spans = ["PT09H30M00S", "PT09H29M59.999999997S", "PT9H", "PT50M"];
        assert_eq!(spans.map(|span| text(&Data::DurationIso(span.into()))), ["09:30", "09:30", "09:00", "00:50"]);
    }
}
