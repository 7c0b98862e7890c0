//! A term of 64 weeks, however it is given, and refusals that name their limit.

use timeweave_ingest::{Generation, InputFile, Settings, read_as};

/// The term's weeks, or why it is refused.
fn weeks(name: &str, sections: &str, term: &str) -> Result<u8, String> {
    let files = [InputFile::new(name, sections), InputFile::new("timeweave.toml", format!("[term]\n{term}"))];
    let reading = Settings::load(&files, &[]).and_then(|settings| read_as(&files, &settings, Generation::LATEST));
    reading.map(|reading| reading.term.weeks).map_err(|faults| faults.to_string())
}

fn with(columns: &str, cells: &str, term: &str) -> Result<u8, String> {
    weeks("sections.csv", &format!("section,days,start,end,room,{columns}\nA,M,09:00,10:00,R,{cells}\n"), term)
}

#[test]
fn sixty_four_weeks_are_taken_and_one_more_is_refused_by_that_number() {
    let dated = |first: &str, last: &str| {
        let stated = with("size", "5", &format!("first_date = '{first}'\nlast_date = '{last}'"));
        [stated, with("first_date,last_date", &format!("{first},{last}"), "")]
    };
    let counted =
        |count: u32| [with("size", "5", &format!("weeks = {count}")), with("weeks", &format!("2-{count}"), "")];
    for taken in [dated("2026-01-05", "2027-03-28"), dated("2026-01-07", "2027-03-26"), counted(64)].concat() {
        assert_eq!(taken, Ok(64));
    }
    for refused in
        [dated("2026-01-05", "2027-03-29"), dated("2026-01-07", "2027-03-30"), counted(65), counted(300)].concat()
    {
        assert!(refused.as_ref().is_err_and(|why| why.contains(" 64")), "{refused:?}");
    }
    assert_eq!(with("weeks", "even", ""), Ok(15));
}

#[test]
fn a_text_file_that_is_passed_over_for_a_long_line_names_the_limit() {
    let refusal = weeks("sections.txt", &format!("section,title\nA,{}\n", "x".repeat(2 << 20)), "").unwrap_err();
    assert!(refusal.contains("1 MB in one line"), "{refusal}");
}
