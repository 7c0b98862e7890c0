//! Lists that are easily taken for something else. The files are model-written.

use crate::languages::meetings;
use crate::reading::{columns, solve, term};

#[test]
fn a_header_is_tried_by_its_first_word_and_dates_are_no_rooms() {
    let list = |dates: [&str; 3]| {
        let [a, b, c] = dates;
        let rows = format!(
            "Disciplina;Turno;Turma;Dia da semana;Início;Fim;Data da aula;Sala dada à aula\n\
             Geologia;G1TP01;GA1;Seg;09:00;10:00;{a};B1.04\nGeologia;G1TP01;GA1;Seg;09:00;10:00;{b};B1.04\n\
             Botânica;B2TP01;GA1;Ter;09:00;10:00;{c};C2.01\n"
        );
        term(&[("x.csv", &rows)])
    };
    let folder = list(["14/09/2026", "21/09/2026", "15/09/2026"]);
    assert_eq!(
        meetings(&folder, &["section", "course", "room"]),
        ["M 09:00 10:00 G1TP01 Geologia B1.04", "T 09:00 10:00 B2TP01 Botânica C2.01"]
    );
    assert!(folder.read("out/summary.json").contains("`Turma` is group"));
    assert!(folder.read("out/summary.json").contains("`Data da aula` is date"));
    // Dates that are not on the rows' days are those of something else.
    let folder = list(["16/09/2026", "23/09/2026", "17/09/2026"]);
    solve(&folder, 0);
    assert!(!folder.read("out/summary.json").contains("`Data da aula` is"));
}

#[test]
fn a_shift_that_is_a_time_of_day_is_no_section() {
    let rows =
        "Disciplina;Turno;Turma;Dia;Horário;Sala\nGeo;Manhã;A;Seg;09:00-10:00;B 1\nGeo;Noite;B;Seg;19:00-20:00;B 1\n";
    assert_eq!(meetings(&term(&[("x.csv", rows)]), &["section"]), ["M 09:00 10:00 Geo-A", "M 19:00 20:00 Geo-B"]);
}

#[test]
fn titles_that_share_a_label_are_different_sections() {
    let rows = "Предмет;Подгруппа;День недели;Время;Аудитория\n\
        Химия;1;Понедельник;09:00-10:00;11\nФизика;1;Вторник;09:00-10:00;11\nФизика;2;Среда;09:00-10:00;11\n";
    assert_eq!(
        meetings(&term(&[("x.csv", rows)]), &["section"]),
        ["M 09:00 10:00 Химия-1", "T 09:00 10:00 Физика-1", "W 09:00 10:00 Физика-2"]
    );
}

#[test]
fn classes_in_one_room_keep_their_own_listed_weeks() {
    let rows = "Course Code,Section,Day,Start Time,End Time,Location,Teaching Weeks\n\
        GEO 101,A,Mon,09:00,10:00,B 11,1-10\nGEO 101,B,Mon,09:00,10:00,B 11,1-6\n";
    let folder = term(&[("x.csv", rows)]);
    let summary = solve(&folder, 0);
    assert_eq!(columns(&folder, "out/timetable.csv", &["section", "weeks"]), ["GEO 101-A 1-10", "GEO 101-B 1-6"]);
    assert_eq!(summary["changed"], 0);
    assert_eq!(summary["doubts"].as_array().unwrap().len(), 1);
}

#[test]
fn a_list_of_vacant_rooms_closes_none() {
    let classes = "Matkul;Kelas;Hari;Waktu;Ruang\nKimia;A;Senin;07:00-08:40;101\n";
    let vacant = "Hari;Waktu;Ruang\nSelasa;07:00-08:40;101\nSenin;07:00-08:40;102\n";
    let folder = term(&[("kuliah.csv", classes), ("ruang kosong.csv", vacant)]);
    assert_eq!(meetings(&folder, &["section"]), ["M 07:00 08:40 Kimia-A"]);
    assert!(folder.read("out/summary.json").contains("when rooms are vacant"));
}

#[test]
fn a_grid_whose_only_class_has_no_day_says_where_it_is() {
    let grid = ",Lu,Ma,Mi,Ju,Vi,Online\n08:30-09:10,,,,,,GEO101 Ida Voss\n09:10-09:50,,,,,,\n09:50-10:30,,,,,,\n";
    term(&[("x.csv", grid)]).run(&["check", "term"]).refuses(&["both a day and a time", "G2 `GEO101 Ida Voss`"]);
}

#[test]
fn a_remark_names_no_course() {
    let rows = "Materia;Docente;Día;Horario\n(VIRTUAL);Ida Voss;Lunes;07:00-09:00\nGeología;;;\n";
    term(&[("x.csv", rows)]).run(&["check", "term"]).refuses(&["row 2", "`(VIRTUAL)`", "names no course"]);
}

#[test]
fn a_course_of_many_subjects_is_who_attends() {
    let rows = "Materia;Curso;Día;Horario\nFlora;7-1;Lunes;07:00-09:00\nFauna;7-1;Martes;07:00-09:00\n";
    assert_eq!(meetings(&term(&[("x.csv", rows)]), &["course"]), ["M 07:00 09:00 Flora", "T 07:00 09:00 Fauna"]);
}

#[test]
fn a_sum_of_hours_is_no_start() {
    let rows = "Course Code,Scheduled Days,Scheduled Start Time,Scheduled End Time,Total Hours\n\
        GEO 101,Monday,14:00,16:00,11:00\n";
    assert_eq!(meetings(&term(&[("x.csv", rows)]), &[]), ["M 14:00 16:00"]);
}
