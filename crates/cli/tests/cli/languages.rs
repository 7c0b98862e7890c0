//! Lists in other languages. The files are model-written.

use crate::reading::{columns, solve, term};
use crate::support::Folder;

/// The meetings of a term that has no fault, as `solve` leaves them.
#[track_caller]
pub fn meetings(folder: &Folder, also: &[&str]) -> Vec<String> {
    assert_eq!(solve(folder, 0)["changed"], 0);
    let rows = columns(folder, "out/timetable.csv", &[&["days", "start", "end"], also].concat());
    rows.iter().map(|row| row.trim().to_owned()).collect()
}

/// The user's own sheet, once class `A` has had to move to the one pattern that is left.
#[track_caller]
pub fn moved(sheet: &str, pattern: &str, others: &[(&str, &str)]) -> String {
    let patterns = format!("days,start,end\n{pattern}\n");
    let closed = [("unavailable.csv", "section,days\nA,M\n"), ("plan.csv", sheet), ("patterns.csv", &patterns)];
    let folder = term(&[&closed, others].concat());
    assert_eq!(solve(&folder, 0)["changed"], 1);
    folder.read("out/plan-updated.csv")
}

pub const LISTS: [(&str, &str, &str, &str); 16] = [
    ("Spanish", "Asignatura;Profesor;Día;Horario;Aula", "Miércoles", "8:30 a 10:00"),
    ("Portuguese", "Disciplina;Docente;Dia da semana;Horário;Sala", "4ª feira", "08h30 às 10h00"),
    ("French", "Matière;Enseignant;Jour;Horaire;Salle", "mer.", "8h30-10h"),
    ("German", "Fach;Dozent;Tag;Zeit;Raum", "Mi", "8.30 - 10.00 Uhr"),
    ("Italian", "Insegnamento;Docente;Giorno;Orario;Aula", "Mercoledi", "8.30-10.00"),
    ("Dutch", "Vak;Docent;Dag;Tijd;Lokaal", "wo", "8.30 tot 10.00 uur"),
    ("Polish", "Przedmiot;Prowadzący;Dzień;Godziny;Sala", "środa", "8:30-10:00"),
    ("Turkish", "DERS ADI;ÖĞRETİM ÜYESİ;GÜN;SAAT;DERSLİK", "ÇARŞAMBA", "08.30-10.00"),
    ("Russian", "Дисциплина;Преподаватель;День недели;Время;Аудитория", "Ср", "с 8:30 до 10:00"),
    ("Ukrainian", "Дисципліна;Викладач;День тижня;Час;Аудиторія", "Середа", "8:30–10:00"),
    ("Arabic", "اسم المقرر;المدرس;اليوم;الوقت;القاعة", "الأربعاء", "8:30 ص - 10:00 ص"),
    ("Indonesian", "Mata Kuliah;Dosen;Hari;Jam;Ruang", "Rabu", "08.30 - 10.00"),
    ("Vietnamese", "Tên môn học;Giảng viên;Thứ;Thời gian;Phòng", "Thứ Tư", "8g30-10g00"),
    ("Chinese", "课程名称;任课教师;星期;上课时间;教室", "周三", "8:30-10:00"),
    ("Japanese", "科目名;担当教員;曜日;時間;教室", "水", "8:30～10:00"),
    ("Korean", "교과목명;담당교수;요일;강의시간;강의실", "수", "08:30~10:00"),
];

#[test]
fn a_list_is_read_in_each_language() {
    for (name, header, day, time) in LISTS {
        let folder = term(&[("x.csv", &format!("{header}\nGeo;Ida Voss;{day};{time};B 11\n"))]);
        assert_eq!(
            meetings(&folder, &["section", "room", "instructor"]),
            ["W 08:30 10:00 Geo B 11 Ida Voss"],
            "{name}"
        );
        assert!(folder.read("out/summary.json").contains(&format!("read as {name}")), "{name}");
    }
}

#[test]
fn a_short_day_is_read_by_the_whole_file_or_asked_about() {
    let list = |days: &[&str]| {
        let rows: String = (1..).zip(days).map(|(row, day)| format!("S{row},{day},09:00-10:00\n")).collect();
        term(&[("x.csv", &format!("Section,Day,Time\n{rows}"))])
    };
    let days = |folder: &Folder| meetings(folder, &[]).iter().map(|it| &it[..1]).collect::<String>();
    assert_eq!(days(&list(&["Ma", "Di", "Do", "Vr"])), "MTRF");
    assert_eq!(days(&list(&["Ma", "Di", "Je"])), "TUR");
    assert_eq!(days(&list(&["Ma", "Do", "Ju"])), "TUR");
    assert_eq!(days(&list(&["Sa", "Pt", "Ça"])), "TMW");
    assert_eq!(days(&list(&["maanantai", "torstai"])), "MR");
    let folder = list(&["Ma"]);
    folder.run(&["check", "term"]).refuses(&["row 2", "Tue in Spanish", "Mon in Dutch", "reading.language"]);
    folder.write("term/timeweave.toml", "[reading]\nlanguage = 'nl'");
    assert_eq!(days(&folder), "M");
}

#[test]
fn numbered_days_are_worked_out_or_asked_about() {
    let folder = term(&[("x.csv", "Section,Day,Time\nA,2,09:00-10:00\nB,7,09:00-10:00\n")]);
    folder.run(&["check", "term"]).refuses(&["from 2 to 7", "reading.monday"]);
    folder.write("term/timeweave.toml", "[reading]\nmonday = 2");
    assert_eq!(meetings(&folder, &[]), ["M 09:00 10:00", "S 09:00 10:00"]);
    let dated = term(&[("x.csv", "Section,Day,Date,Time\nA,3,2026-09-01,09:00-10:00\nB,6,2026-09-04,09:00-10:00\n")]);
    assert_eq!(meetings(&dated, &[]), ["T 09:00 10:00", "F 09:00 10:00"]);
}

#[test]
fn the_words_in_cells_are_understood() {
    let list = "Veranstaltung;Dozent;Tag;Zeit;Raum;Wochen;Status\n\
        A;N.N.;Mo;8-10;H 1;ungerade;\nB;N.N.;Mo;8-10;H 1;gerade;\nC;Voss und Orr;Di;8-10;digital;;\nD;Voss;Di;8-10;H 1;;entfällt\n";
    let rows = meetings(&term(&[("x.csv", list)]), &["room", "instructor", "weeks"]);
    assert_eq!(
        rows,
        ["M 08:00 10:00 H 1  1;3;5;7;9;11;13;15", "M 08:00 10:00 H 1  2;4;6;8;10;12;14", "T 08:00 10:00  Voss;Orr"]
    );
}

#[test]
fn meetings_that_are_listed_hour_by_hour_are_one() {
    let list = "Código;Turma;Horário;Sala\n\
        QX10;01;TERÇA 10:00-11:00, TERÇA 11:00-12:00, QUINTA 10:00-11:00, QUINTA 11:00-12:00;B-11\n";
    assert_eq!(meetings(&term(&[("x.csv", list)]), &[]), ["TR 10:00 12:00"]);
}

#[test]
fn the_users_sheet_goes_back_in_its_own_language() {
    for (header, old, new) in [
        ("Turma;Dia;Início;Término", "SEGUNDA;8h00;9h30", "QUINTA;14h00;15h30"),
        ("Section;Tag;Uhrzeit", "Mo;08.00 - 09.30 Uhr", "Do;14.00 - 15.30 Uhr"),
        ("Sección;Horario;Profesor", "Lu 08:00 a 09:30;Ana", "Ju 14:00 a 15:30;Ana"),
        ("Mã lớp;Thứ;Giờ", "2;0800-0930", "5;1400-1530"),
        ("教学班;星期;上课时间", "周一;08:00-09:30", "周四;14:00-15:30"),
        ("Sección;Lunes;Martes;Miércoles;Jueves;Profesor", "08:00-09:30;;;;Ana", ";;;14:00-15:30;Ana"),
    ] {
        assert_eq!(moved(&format!("{header}\nA;{old}\n"), "R,14:00,15:30", &[]), format!("{header}\nA;{new}\n"));
    }
}

#[test]
fn a_short_file_in_an_older_encoding_is_told_by_its_words() {
    let folder = term(&[]);
    // Windows-1254.
    folder.write("term/x.csv", b"Ders Ad\xfd;G\xfcn;Saat;Derslik\r\nGeo;Sal\xfd;09.00-10.00;B 11\r\n");
    assert_eq!(meetings(&folder, &[]), ["T 09:00 10:00"]);
    assert!(folder.read("out/summary.json").contains("Ders Adı"));
}

#[test]
fn a_user_adds_a_language_with_a_table_of_words() {
    let words = "part,english,words\nlanguage,fi,\nheader,course title,Kurssi\nheader,days,Päivä\nheader,time,Aika; Klo\n\
        header,room,Sali\nword,tba,avoin\n";
    let list = "Kurssi;Päivä;Klo;Sali\nGeo;ma;10.15-12.00;B 11\nArt;to;10.15-12.00;avoin\n";
    let folder = term(&[("x.csv", list), ("suomi.csv", words)]);
    assert_eq!(meetings(&folder, &["room"]), ["M 10:15 12:00 B 11", "R 10:15 12:00"]);
    folder.write("term/suomi.csv", words.replace("header,room", "header,rom"));
    folder.run(&["check", "term"]).refuses(&["suomi.csv, row 6", "no header `rom`"]);
}

#[test]
fn a_week_that_starts_on_sunday_is_numbered_from_it() {
    let settings = "[term]\nfirst_date = 2026-08-30\nlast_date = 2026-10-08\ntime_zone = 'Asia/Riyadh'";
    let list = "section,days,start,end,weeks\nA,UT,09:00,10:00,even\nB,MW,09:00,10:00,\n";
    let folder = term(&[("sections.csv", list), ("timeweave.toml", settings)]);
    assert!(solve(&folder, 0)["notes"].to_string().contains("start on Sunday"));
    let calendar = folder.read("out/calendars/all.ics");
    assert!(calendar.contains("Riyadh:20260906T090000") && calendar.contains("INTERVAL=2;WKST=SU"), "{calendar}");
    assert!(!calendar.contains("EXDATE"), "{calendar}");

    let sections = "section,instructor,meetings,minutes\nA,Ida,5,60\n";
    let folder = term(&[("sections.csv", sections), ("timeweave.toml", "[reading]\nweek_start = 'saturday'")]);
    solve(&folder, 0);
    assert_eq!(columns(&folder, "out/timetable.csv", &["days"]), ["MTWSU"]);
}

#[test]
fn a_timetable_of_examinations_is_refused_as_one() {
    let list = "Mã lớp,Thứ,Ngày thi,Kíp thi,Phòng thi\n1,Thứ hai,01.03.2021,Kíp 2,D3-402\n";
    term(&[("x.csv", list)]).run(&["check", "term"]).refuses(&["column `Ngày thi`", "examinations"]);
}
