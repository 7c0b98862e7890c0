//! Where a grid has its days, times and names.

use super::{assert_reads, assert_says, book, groups, read, settings, text};

#[test]
fn titles_breaks_and_legends_are_no_classes_and_a_merged_cell_is_a_long_one() {
    let week = "Faculty of Glass | < | < | <
        Year 2 | | |
        | | |
        Time | Monday | Tuesday | Wednesday
        9:00-10:00 | Optics~Dr Vance~Room 4 | Kilns~Dr Okoro~Room 5 |
        10:00-11:00 | ^ | | Kilns~Dr Okoro~Room 5
        11:00-12:00 | Lunch | < | <
        12:00-1:00 | Free | Sand~Ms Reyes~Room 4 |
        1:00-2:00 | | Sand~Ms Reyes~Room 4 | -
        | | |
        Kilns | bring gloves";
    let expected = [
        "Kilns T 09:00-10:00 @Room 5 by Dr Okoro",
        "Kilns W 10:00-11:00 @Room 5 by Dr Okoro",
        "Optics M 09:00-11:00 @Room 4 by Dr Vance",
        "Sand T 12:00-14:00 @Room 4 by Ms Reyes",
    ];
    let reading = assert_reads(&[book(&[("Sheet1", week)])], &expected);
    assert_eq!(groups(&reading), ["Year 2"]);
    assert_says(
        &reading,
        &["`Free` (1 cell), `Lunch` (1 cell)", "not read: 2 cells (A11 `Kilns`, B11 `bring gloves`)"],
    );
    assert!(
        reading.term.meetings.iter().flat_map(|it| &it.times).all(|it| !(it.time.start..it.time.end).contains(&660))
    );
}

#[test]
fn rooms_down_the_side_keep_their_seats_and_a_reserved_cell_closes_one() {
    let day = |name: &str, rows: &str| {
        format!(
            "{name} | < | < | <\nSlots | 1 | 2 | 3\nVenue/time | 11:00-11:55 | 12:00-12:55 | 01:00-01:55\nCLASSROOMS | < | < | <\n{rows}"
        )
    };
    let monday = day(
        "MONDAY",
        "E-1 (50) | GLA BG-1A~Ann Lee | KNT BG-1A~Tom Okoro | GLA BG-1B     Ann Lee\nE-2 (30) | Reserved for Law | | KNT BG-1C~Tom Okoro\nE-3 (20)",
    );
    let tuesday =
        day("TUESDAY", "E-1 (50) | MAP Lab BG-1B~Ida Reyes | < |\nE-2 (30) | | | MAP BG-1C Ida Reyes\nE-3 (20)");
    let expected = [
        "GLA (BG-1A) M 11:00-11:55 @E-1 by Ann Lee",
        "GLA (BG-1B) M 13:00-13:55 @E-1 by Ann Lee",
        "KNT (BG-1A) M 12:00-12:55 @E-1 by Tom Okoro",
        "KNT (BG-1C) M 13:00-13:55 @E-2 by Tom Okoro",
        "MAP Lab T 11:00-12:55 @E-1 by Ida Reyes",
        "MAP T 13:00-13:55 @E-2 by Ida Reyes",
    ];
    let reading = assert_reads(&[book(&[("First", &monday), ("Second", &tuesday)])], &expected);
    let rooms: Vec<_> =
        reading.term.rooms.iter().map(|it| (it.name.as_str(), it.capacity, it.unavailable.len())).collect();
    assert_eq!(rooms, [("E-1", Some(50), 0), ("E-2", Some(30), 1), ("E-3", Some(20), 0)]);
    assert_eq!(groups(&reading), ["BG-1A", "BG-1B", "BG-1C"]);
}

#[test]
fn groups_across_share_a_merged_class_whose_room_stands_under_it() {
    let day = |rows: &str| format!("| Gruppe 1 | Gruppe 2 | < | Gruppe 3\n{rows}");
    let monday = day(
        "09:30 | Glaskunde | < | < | <\n11:00 | R0.12 | < | < | <\n|\n| Mittagspause | < | < | <\n|\n13:00 | Optik | < | Brennen | <\n14:30 | R2.10 | < | R2.11 | <",
    );
    let tuesday = day("09:30 | Sand | | |\n11:00 | R2.10\n|\n13:00 | | | | Farben\n14:30 | | | | R2.11");
    let expected = [
        "Brennen M 13:00-14:30 @R2.11",
        "Farben T 13:00-14:30 @R2.11",
        "Glaskunde M 09:30-11:00 @R0.12",
        "Optik M 13:00-14:30 @R2.10",
        "Sand T 09:30-11:00 @R2.10",
    ];
    let reading = assert_reads(
        &[book(&[("Montag", &monday), ("Dienstag", &tuesday), ("Mittwoch", &day("09:30\n11:00\n|\n13:00\n14:30"))])],
        &expected,
    );
    assert_eq!(groups(&reading), ["Gruppe 1", "Gruppe 2 (part 1)", "Gruppe 2 (part 2)", "Gruppe 3"]);
    assert_says(&reading, &["taken to split and not to clash: 1 group (`Gruppe 2`: `Optik` beside `Brennen`)"]);
}

#[test]
fn a_class_on_two_groups_sheets_is_one() {
    let sheet = |second: &str| format!("| Mon | Tue\n09:00-10:00 | Optics~Dr Vance~Room 4 |\n10:00-11:00 | | {second}");
    let files = [text("Glass.csv", &sheet("Sand~Dr Reyes~Room 5")), text("Clay.csv", &sheet("Silica~Dr Reyes~Room 5"))];
    let expected = ["Optics M 09:00-10:00 @Room 4 by Dr Vance", "Sand = Silica T 10:00-11:00 @Room 5 by Dr Reyes"];
    assert_eq!(groups(&assert_reads(&files, &expected)), ["Clay", "Glass"]);
}

#[test]
fn blocks_on_one_sheet_go_by_their_titles() {
    let down = "Room 11\n| Mon | Tue\n9:00 | Optics~Dr Vance |\n10:00 | | Sand~Dr Reyes\n|\nRoom 12\n| Mon | Tue\n9:00 | Kilns~Dr Okoro |\n10:00 | |";
    let across = "Room 11\n| 9:00-10:00 | 10:00-11:00\nMon | Optics~Dr Vance |\nTue | | Sand~Dr Reyes\n|\nRoom 12\n| 9:00-10:00 | 10:00-11:00\nMon | Kilns~Dr Okoro |\nTue";
    let beside = "Room 11 | | | | Room 12\n| Mon | Tue | | | Mon | Tue\n9-10 | Optics~Dr Vance | | | 9-10 | Kilns~Dr Okoro\n10-11 | | Sand~Dr Reyes | | 10-11";
    let by_day = "Monday\nTime | Room 11 | Room 12\n9:00-10:00 | Optics~Dr Vance | Kilns~Dr Okoro\n10:00-11:00\n|\nTuesday\nTime | Room 11 | Room 12\n9:00-10:00\n10:00-11:00 | Sand~Dr Reyes";
    let under_days = "| Mon | | Tue |\n| Room 11 | Room 12 | Room 11 | Room 12\n9:00-10:00 | Optics~Dr Vance | Kilns~Dr Okoro\n10:00-11:00 | | | Sand~Dr Reyes";
    let within_days = "Day | Room | 9:00-10:00 | 10:00-11:00\nMon | Room 11 | Optics~Dr Vance\n| Room 12 | Kilns~Dr Okoro\nTue | Room 11 | | Sand~Dr Reyes\n| Room 12";
    let within_times = "Time | Room | Mon | Tue\n9:00-10:00 | Room 11 | Optics~Dr Vance\n| Room 12 | Kilns~Dr Okoro\n10:00-11:00 | Room 11 | | Sand~Dr Reyes\n| Room 12";
    let beside_days = "Day | From | To | Room 11 | Room 12 | Remarks\nMon | 9:00 | 10:00 | Optics~Dr Vance | Kilns~Dr Okoro | checked\n| 10:00 | 11:00\nTue | 9:00 | 10:00\n| 10:00 | 11:00 | Sand~Dr Reyes";
    let own_times = "Room | Mon | Tue\nRoom 11 | 9:00-10:00 Optics~Dr Vance | 10:00-11:00 Sand~Dr Reyes\nRoom 12 | 9:00-10:00 Kilns~Dr Okoro";
    let expected = [
        "Kilns M 09:00-10:00 @Room 12 by Dr Okoro",
        "Optics M 09:00-10:00 @Room 11 by Dr Vance",
        "Sand T 10:00-11:00 @Room 11 by Dr Reyes",
    ];
    for drawing in [down, across, beside, by_day, under_days, within_days, within_times, beside_days, own_times] {
        println!("{drawing}");
        assert_reads(&[text("week.csv", drawing)], &expected);
        assert_reads(&[book(&[("Sheet1", drawing)])], &expected);
    }
}

#[test]
fn a_grid_may_be_read_from_the_right() {
    let week = "الثلاثاء | الاثنين | الأحد | الوقت\n| فيزياء~د. سمير~قاعة 3 | | 08:00-09:00\nكيمياء~د. ليلى~قاعة 4 | | | 09:00-10:00";
    let expected = ["فيزياء M 08:00-09:00 @قاعة 3 by د. سمير", "كيمياء T 09:00-10:00 @قاعة 4 by د. ليلى"];
    assert_reads(&[book(&[("Sheet1", week)])], &expected);
}

#[test]
fn weeks_across_fold_into_meetings_and_a_slip_of_the_year_is_mended() {
    let term = "Groupe A | < | 13/sep/22 - 17/sep/22 | 20/sep/21-24/sep/21 | 27/sep/21-01/oct/21 | 04/oct/21-08/oct/21
        lundi | 8h00 à 9h50 | TP Verre | Optique | TP Verre | Optique
        ^ | 10h05 à 11h55 | ^ | | ^ | Férié
        mardi | 8h00 à 9h50 | Sable | Sable | | Sable
        ^ | 10h05 à 11h55
        mercredi | 8h00 à 9h50
        ^ | 10h05 à 11h55";
    let expected = [
        "Optique M 08:00-09:50 in weeks 2;4",
        "Sable T 08:00-09:50 in weeks 1-2;4",
        "TP Verre M 08:00-11:55 in weeks 1;3",
    ];
    let reading = assert_reads(&[book(&[("Feuil1", term)])], &expected);
    assert_eq!(reading.term.calendar.as_ref().unwrap().first_date.to_string(), "2021-09-13");
    assert_says(&reading, &["row 1, column `C`", "so 2021-09-13 is taken"]);
}

#[test]
fn the_halves_of_a_slot_are_odd_and_even_weeks_or_are_asked_about() {
    let week = |days: [&str; 3]| {
        let rest = |day: &str| format!("{day} | 1 | 8.30-10.00\n^ | ^ | ^\n^ | 2 | 10.10-11.40\n^ | ^ | ^");
        format!(
            "| | | СТ-11 | СТ-12
            {} | 1 | 8.30-10.00 | Оптика (лек.) доц. Иванов И.И. ауд. 305 | <
            ^ | ^ | ^ | ^ | ^
            ^ | 2 | 10.10-11.40 | Обжиг Петров П.П. ауд. 12 | Песок Орлова А.А. ауд. 14
            ^ | ^ | ^ | Краски Орлова А.А. ауд. 12 |\n{}\n{}",
            days[0],
            rest(days[1]),
            rest(days[2])
        )
    };
    let expected = [
        "Краски M 10:10-11:40 in weeks 2;4;6;8;10;12;14 @ауд. 12 by Орлова А.А.",
        "Обжиг M 10:10-11:40 in weeks 1;3;5;7;9;11;13;15 @ауд. 12 by Петров П.П.",
        "Оптика лек. M 08:30-10:00 @ауд. 305 by доц. Иванов И.И.",
        "Песок M 10:10-11:40 in weeks 1;3;5;7;9;11;13;15 @ауд. 14 by Орлова А.А.",
    ];
    let reading = assert_reads(&[book(&[("Лист1", &week(["Понедельник", "Вторник", "Среда"]))])], &expected);
    assert_eq!(groups(&reading), ["СТ-11", "СТ-12"]);

    let week = book(&[(
        "Sheet1",
        "| Mon | Tue\n9:00-11:00 | Optics~Room 1 | Sand~Room 2\n^ | ^ | Kilns~Room 2\n11:00-13:00\n^",
    )]);
    let fault = super::try_read(std::slice::from_ref(&week)).err().unwrap();
    assert!(fault.contains("row 3, column `C`") && fault.contains("set `halves`"), "{fault}");
    let expected = ["Kilns T 10:00-11:00 @Room 2", "Optics M 09:00-11:00 @Room 1", "Sand T 09:00-10:00 @Room 2"];
    let reading = read(&[week, settings("files.week.halves = 'hours'")]);
    assert_eq!(super::described(&reading.term, &timeweave_model::Timetable::present(&reading.term)), expected);
}

#[test]
fn periods_beside_days_need_no_header_where_the_cells_have_labels() {
    let week = book(&[(
        "Table 1",
        "第1学期 | < | | 课表 | 学号: 1
        星期一 | 1-2 | 光学* | 周数: 1-4周,6周  校区: 本部  地点: 东楼B307  教师: 李明
        ^ | 3-4 | 窑炉* | 周数: 1-8周  校区: 本部  地点: 东楼C304  教师: 王芳
        ^ | ^ | 砂石* | 周数: 9-15周  校区: 本部  地点: 东楼C304  教师: 李明
        星期二 | 1-2 | 窑炉* | 周数: 1-8周  校区: 本部  地点: 东楼B307  教师: 王芳
        ^ | 3-4 | 颜料* | 周数: 1-8周  校区: 本部  地点: 东楼B307  教师: 张伟
        星期三 | 1-2 | 玻璃* | 周数: 1-8周  校区: 本部  地点: 东楼B307  教师: 张伟",
    )]);
    let reading = read(std::slice::from_ref(&week));
    let all = super::described(&reading.term, &timeweave_model::Timetable::present(&reading.term));
    assert_eq!((all.len(), all[0].as_str()), (6, "光学 M periods 1-2 in weeks 1-4;6 @东楼B307 by 李明"));
    let bells = timeweave_ingest::InputFile::new(
        "periods.csv",
        "period,start,end\n1,08:00,08:45\n2,08:50,09:35\n3,10:00,10:45\n4,10:50,11:35",
    );
    assert_reads(
        &[week, bells],
        &[
            "光学 M 08:00-09:35 in weeks 1-4;6 @东楼B307 by 李明",
            "玻璃 W 08:00-09:35 in weeks 1-8 @东楼B307 by 张伟",
            "砂石 M 10:00-11:35 in weeks 9-15 @东楼C304 by 李明",
            "窑炉 M 10:00-11:35 in weeks 1-8 @东楼C304 by 王芳",
            "窑炉 T 08:00-09:35 in weeks 1-8 @东楼B307 by 王芳",
            "颜料 T 10:00-11:35 in weeks 1-8 @东楼B307 by 张伟",
        ],
    );
}

#[test]
fn the_parts_of_a_class_may_have_a_cell_each() {
    let under = "| Mon | Tue\n9:00-10:00 | Optics | Sand\n| Vance | Reyes\n| A101 | A102\n10:00-11:00 | Kilns |\n| Okoro\n| A102";
    let centred = "| Mon | Tue\n| Optics | Sand\n9:00-10:00 | Vance | Reyes\n| A101 | A102\n| Kilns |\n10:00-11:00 | Okoro\n| A102";
    let beside = "| Mon | | | Tue | |\nTime | Subject | Teacher | Room | Subject | Teacher | Room\n9:00-10:00 | Optics | Vance | A101 | Sand | Reyes | A102\n10:00-11:00 | Kilns | Okoro | A102";
    let across =
        "| 9:00-10:00 | 10:00-11:00\nMon | Optics | Kilns\n| Vance | Okoro\n| A101 | A102\nTue | Sand\n| Reyes\n| A102";
    let expected = [
        "Kilns M 10:00-11:00 @A102 by Okoro",
        "Optics M 09:00-10:00 @A101 by Vance",
        "Sand T 09:00-10:00 @A102 by Reyes",
    ];
    for drawing in [under, centred, beside, across] {
        println!("{drawing}");
        assert_reads(&[book(&[("Sheet1", drawing)])], &expected);
    }
}
