//! What is picked out of a cell.

use super::{assert_reads, assert_says, groups, read, settings, text};

/// A week with one text on Monday at nine, and one on Tuesday at ten.
fn week(first: &str, second: &str) -> timeweave_ingest::InputFile {
    text("week.csv", &format!("| Mon | Tue\n9:00-10:00 | {first} |\n10:00-11:00 | | {second}"))
}

#[test]
fn each_way_to_put_several_classes_in_a_cell_is_read() {
    let expected = [
        "Kilns M 09:00-10:00 @A102 by Dr Okoro",
        "Optics M 09:00-10:00 @A101 by Dr Vance",
        "Sand T 10:00-11:00 @A101 by Dr Reyes",
    ];
    for (class, between) in [
        ("C~T~R", "~"),
        ("C~T~R", "~~"),
        ("C~~T~~R", "~-----~"),
        ("C - T - R", "~"),
        ("C (T) R", "~"),
        ("C, T, R", "; "),
        ("C / T / R", "~"),
        ("C [R] T", " / "),
        ("Teacher: T~Room: R~Course: C", "~"),
    ] {
        let one = |parts: [&str; 3]| {
            let part = |letter: (usize, char)| match "CTR"
                .find(letter.1)
                .filter(|_| !class[letter.0 + 1..].starts_with(char::is_lowercase))
            {
                Some(place) => parts[place].to_owned(),
                None => letter.1.to_string(),
            };
            class.char_indices().map(part).collect::<String>()
        };
        let first = [one(["Optics", "Dr Vance", "A101"]), one(["Kilns", "Dr Okoro", "A102"])].join(between);
        println!("{first}");
        assert_reads(&[week(&first, &one(["Sand", "Dr Reyes", "A101"]))], &expected);
    }
}

#[test]
fn a_sign_that_few_cells_have_is_part_of_a_name() {
    let line = |room, course, group, teacher| format!("Derslik {room}: {course} [{group}] \"Zorunlu\" - {teacher}");
    let first = [
        line(1, "Cam (Tek)", "1. Sınıf", "Doç. Dr. A. Nur AK"),
        line(2, "Fırın-I", "Tezli, İ.Ö. Tezsiz", "ÖĞRETMEN 1"),
    ];
    let week = format!(
        "| 09:00-12:00 | 13:00-16:00\nPazartesi | {}\nSalı | | {}\nÇarşamba",
        first.join("~"),
        line(1, "Kum", "1. Sınıf", "Prof. Dr. Can ER")
    );
    let expected = [
        "Cam (Tek) M 09:00-12:00 @Derslik 1 by Doç. Dr. A. Nur AK",
        "Fırın-I M 09:00-12:00 @Derslik 2 by ÖĞRETMEN 1",
        "Kum T 13:00-16:00 @Derslik 1 by Prof. Dr. Can ER",
    ];
    let reading = assert_reads(&[text("ders.csv", &week)], &expected);
    assert_eq!(groups(&reading), ["1. Sınıf", "Tezli", "İ.Ö. Tezsiz"]);
    assert_says(&reading, &["`room: course [group] \"ignore\" - instructor`"]);
}

#[test]
fn a_class_may_give_its_own_weeks_and_hours_and_lack_a_part() {
    let week = "| Mon | Tue
        9:00-10:00 | Optics~Ann Vance~A101~weeks 1-3, 5 | Sand~Ida Reyes~A102
        10:00-11:00 | History of~Glass~Ann Vance~A101 | Kilns~A102
        11:00-12:00 | Clay~Tom Okoro~A101~11:15-12:30 | Ash~Tom Okoro~A101
        12:00-13:00 | | Lime~Ida Reyes~A102";
    let expected = [
        "Ash T 11:00-12:00 @A101 by Tom Okoro",
        "Clay M 11:15-12:30 @A101 by Tom Okoro",
        "History of Glass M 10:00-11:00 @A101 by Ann Vance",
        "Kilns T 10:00-11:00 @A102",
        "Lime T 12:00-13:00 @A102 by Ida Reyes",
        "Optics M 09:00-10:00 in weeks 1-3;5 @A101 by Ann Vance",
        "Sand T 09:00-10:00 @A102 by Ida Reyes",
    ];
    assert_reads(&[text("week.csv", week)], &expected);
}

#[test]
fn the_settings_can_state_the_pattern() {
    let week = week("Vance~Optics @ North~Okoro~Kilns @ South", "Reyes~Sand @ North");
    let stated = settings("files.\"week.csv\".cell = 'instructor / course @ room'");
    let expected = [
        "Kilns M 09:00-10:00 @South by Okoro",
        "Optics M 09:00-10:00 @North by Vance",
        "Sand T 10:00-11:00 @North by Reyes",
    ];
    assert_reads(&[week.clone(), stated], &expected);
    let fault = super::try_read(&[week, settings("files.week.cell = 'teacher / class'")]).err().unwrap();
    assert!(fault.contains("`files.cell` cannot be") && fault.contains("instructor"), "{fault}");
}

#[test]
fn the_settings_can_say_what_the_side_names() {
    let week = text("Monday.csv", "| 9:00-10:00 | 10:00-11:00\nVance | Optics | Sand\nOkoro | Kilns |");
    assert_eq!(groups(&read(std::slice::from_ref(&week))), ["Okoro", "Vance"]);
    let expected = ["Kilns M 09:00-10:00 by Okoro", "Optics M 09:00-10:00 by Vance", "Sand M 10:00-11:00 by Vance"];
    assert_reads(&[week, settings("files.Monday.side = 'instructor'")], &expected);
}

#[test]
fn a_room_is_found_in_the_list_without_its_label() {
    let rooms = timeweave_ingest::InputFile::new("rooms.csv", "room,capacity\n11,30\n12,40");
    let expected = ["Optics M 09:00-10:00 @11 by Dr Vance", "Sand T 10:00-11:00 @12 by Dr Reyes"];
    assert_reads(&[week("Optics Room 11 Dr Vance", "Sand Room 12 Dr Reyes"), rooms.clone()], &expected);
    let fault = super::try_read(&[week("Optics~Room 11", "Sand~Room 13"), rooms]).err().unwrap();
    assert!(fault.starts_with("week.csv, row 3, column `C`, value `Room 13`: no room"), "{fault}");
}

#[test]
fn a_preview_shows_cells_as_they_were_read() {
    let week = text("week.csv", "| Mon | Tue\n9:00-10:00 | Optics~Dr Vance |\n10:00-11:00 | | Sand~Dr Reyes");
    let shown = timeweave_ingest::preview(&[week], &Default::default(), &[]).remove(0);
    assert_eq!((shown.table, shown.columns[0].meaning.as_deref()), (Some("grid"), Some("course / instructor")));
    assert_eq!(shown.rows[1].cells[..6], ["C3", "Sand / Dr Reyes", "Tue", "10:00-11:00", "Sand", "Dr Reyes"]);
}

#[test]
fn a_no_break_space_is_a_space() {
    let expected = ["Optics M 09:00-10:00 by Ann Vance", "Sand T 10:00-11:00 by Ida Reyes"];
    assert_reads(&[week("Optics\u{a0}- Ann\u{a0}Vance", "Sand - Ida Reyes")], &expected);
}
