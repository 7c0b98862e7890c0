use std::sync::Arc;

use super::{Language, Languages};
use crate::Generation;
use crate::spelling::{clock, hours, periods, worded};
use crate::tables::{Kind, meaning_of_header};

fn language(code: &str) -> Arc<Language> {
    Languages::default().find(code).unwrap().clone()
}

#[test]
fn every_header_of_a_list_is_translated_into_one_that_is_read() {
    // A `shift` is a section or nothing, by its values.
    let others = ["ignore", "exam date", "year", "shift"];
    let is_of_lists = |english: &str| !english.contains("hours") && !others.contains(&english);
    for language in Languages::default().with_headers() {
        assert!(language.headers.len() > 70, "{}", language.code);
        for (english, _) in language.headers.values().filter(|(it, _)| is_of_lists(it)) {
            let is_read = Kind::ALL.iter().any(|&kind| meaning_of_header(kind, english, Generation::LATEST).is_some());
            assert!(is_read, "`{english}` of {}", language.code);
        }
    }
}

#[test]
fn every_name_of_a_day_reads_back_as_that_day() {
    for language in Languages::default().all() {
        assert!(!language.ways.is_empty(), "{}", language.code);
        for (day, name) in language.ways.iter().flat_map(|way| (0..).zip(way)) {
            assert_eq!(language.day(name), Some(day), "`{name}` of {}", language.code);
        }
    }
}

#[test]
fn lists_and_ranges_of_days_are_read() {
    for (code, text, days) in [
        ("pt", "TERÇA QUINTA", "TR"),
        ("pt", "Segunda-feira e quarta-feira", "MW"),
        ("pt", "2ª, 4ª", "MW"),
        ("es", "LuMiVi", "MWF"),
        ("es", "Lu-Ju", "MR"),
        ("es", "de lunes a jueves", "MTWR"),
        ("es", "Lun-Vie", "MTWRF"),
        ("de", "Mo.-Do.", "MTWR"),
        ("de", "Mo-Mi-Fr", "MWF"),
        ("tr", "SALI", "T"),
        ("tr", "Carsamba", "W"),
        ("uk", "П'ятниця", "F"),
        ("ar", "الأحد والثلاثاء", "TU"),
        ("vi", "Thứ 2, 4", "MW"),
        ("zh", "周一、三", "MW"),
        ("ja", "月・木", "MR"),
        ("ko", "화목", "TR"),
    ] {
        assert_eq!(language(code).days(text).map(|days| days.to_string()).as_deref(), Some(days), "{text}");
    }
    assert_eq!(["Sala", "Marzo", "Lu 9"].map(|text| language("es").days(text)), [None; 3]);
}

#[test]
fn times_of_day_are_read_with_their_words() {
    for (code, text, span) in [
        ("fr", "de 8h30 à 10h", (510, 600)),
        ("fr", "8 h 30 – 10 h 15", (510, 615)),
        ("id", "10.00 - 11.50 WIB", (600, 710)),
        ("de", "8.15 bis 9.45 Uhr", (495, 585)),
        ("zh", "下午2点至3点半", (840, 930)),
        ("ja", "9時5分〜10時35分", (545, 635)),
        ("ar", "١٠:٠٠ ص - ١:٣٠ م", (600, 810)),
        ("vi", "7g30-9g00", (450, 540)),
    ] {
        let read = hours::span(text, &language(code)).map(|(start, end)| clock::settle(start, end, false));
        assert_eq!(read, Some(span), "{text}");
    }
}

#[test]
fn periods_are_read_however_they_are_listed() {
    for (code, text, runs) in [
        ("en", "3", &[(3, 3)][..]),
        ("en", "12", &[(12, 12)]),
        ("en", "1-3", &[(1, 3)]),
        ("en", "6 7", &[(6, 7)]),
        ("en", "1,2,5", &[(1, 2), (5, 5)]),
        ("en", "P1-P2", &[(1, 2)]),
        ("en", "345", &[(3, 5)]),
        ("en", "67890", &[(6, 10)]),
        ("en", "91011", &[(9, 11)]),
        ("en", "0304", &[(3, 4)]),
        ("en", "---456------", &[(4, 6)]),
        ("zh", "第1-2节", &[(1, 2)]),
        ("ja", "3限", &[(3, 3)]),
        ("de", "1.-2. Stunde", &[(1, 2)]),
        ("ru", "2-я пара", &[(2, 2)]),
    ] {
        let read = periods::parse(text, &language(code), periods::are_packed([text]));
        assert_eq!(read.map(|set| set.runs().collect::<Vec<_>>()).as_deref(), Some(runs), "{text}");
    }
    let english = Language::english();
    assert_eq!(periods::parse("12", english, periods::are_packed(["12", "34"])), periods::Periods::between(1, 2));
    assert_eq!(["3-1", "9:00", "0700-0900", "99"].map(|text| periods::parse(text, english, false)), [None; 4]);
}

#[test]
fn weeks_and_dates_are_put_into_english() {
    for (code, text, weeks) in [
        ("zh", "1-3周,6周", "1-3,6"),
        ("zh", "1-5周(单),8-9周", "1,3,5,8-9"),
        ("vi", "29.30,33", "29,30,33"),
        ("de", "ungerade Wochen", "odd"),
        ("ru", "чётная неделя", "even"),
        ("es", "semanas 1 a 8", "1-8"),
    ] {
        assert_eq!(worded::weeks(text, &language(code)).as_deref(), Some(weeks), "{text}");
    }
    for (code, text, dates) in [
        ("es", "mar, 3 de marzo de 2026", "3/march/2026"),
        ("pl", "1 września 2026", "1/september/2026"),
        ("zh", "2026年9月1日至2026年12月11日", "2026/9/1 to 2026/12/11"),
        ("fr", "du 1 sept. 2026 au 11 déc. 2026", "1/september/2026 to 11/december/2026"),
    ] {
        assert_eq!(worded::dates(text, &language(code)).as_deref(), Some(dates), "{text}");
    }
}
