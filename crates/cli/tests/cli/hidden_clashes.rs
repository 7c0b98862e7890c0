//! Small files that could pass for feasible by being misread. They are model-written.

use crate::languages::LISTS;
use crate::reading::{columns, solve, term};
use crate::support::Folder;

/// What `check` ends with, and the caveats of its headline.
#[track_caller]
fn check(files: &[(&str, &str)], status: i32, parts: &[&str]) {
    term(files).run(&["check", "term"]).says(status, parts);
}

const TWO_IN_A_CELL: (&str, &str) = (
    "Glass.csv",
    ",Mon,Tue,Wed\n09:00-10:00,\"Optics\nDr Vance\nRoom 4\",,\n\
     10:00-11:00,,\"Sand\nDr Reyes\nRoom 5\n\nKilns\nDr Okafor\nRoom 6\",\n",
);
const OTHER_SHEET: (&str, &str) =
    ("Clay.csv", ",Mon,Tue,Wed\n09:00-10:00,,,\"Slip\nDr Vance\nRoom 4\"\n10:00-11:00,,,\n");
const SPLIT: (&str, &str) = ("timeweave.toml", "[files.\"Glass.csv\"]\nsplit = true");

#[test]
fn two_courses_in_a_groups_cell_clash_unless_it_splits() {
    check(&[TWO_IN_A_CELL, OTHER_SHEET], 1, &["Not feasible"]);
    check(&[TWO_IN_A_CELL, OTHER_SHEET, SPLIT], 0, &["`Glass`: `Sand` beside `Kilns`", "split = false"]);
}

#[test]
fn rules_on_a_split_group_hold() {
    for rules in ["rule,group\nnot overlap,*\n", "rule,group\nnot overlap,Glass\n"] {
        check(&[TWO_IN_A_CELL, OTHER_SHEET, SPLIT, ("rules.csv", rules)], 1, &["Not feasible"]);
    }
    check(&[TWO_IN_A_CELL, OTHER_SHEET, SPLIT, ("rules.csv", "rule,group,value\nmax days,Glass,1\n")], 1, &["Glass"]);
}

#[test]
fn a_load_that_is_written_back_reads_again_in_each_language() {
    for (name, header, ..) in LISTS {
        let header: Vec<&str> = header.split(';').take(2).collect();
        let folder = term(&[("x.csv", &format!("{};hours\nGeo;Ida Voss;4\nArt;Ida Voss;2\n", header.join(";")))]);
        solve(&folder, 0);
        folder.run(&["check", "out/x-updated.csv"]).says(0, &["2 of 2 sections", name]);
        folder.run(&["check", "term", "--timetable", "out/x-updated.csv"]).says(0, &["2 of 2 sections"]);
    }
}

const LOAD: (&str, &str) =
    ("carga.csv", "Asignatura;Profesor;Grupo;Horas semanales;Alumnos\nA;Ruiz;1A;2;90\nB;Sanz;1B;2;40\n");

#[track_caller]
fn solves(folder: &Folder, status: i32, parts: &[&str]) {
    folder.run(&["solve", "term", "--out", "out", "--iterations", "2000", "--threads", "1"]).says(status, parts);
}

#[test]
fn policies_are_read_under_headers_in_another_language() {
    let rooms = "Aula;Capacidad;Parte de;Tiempo de cambio;Reservada;Recursos\nMagna;100;;30;no;\nNorte;50;Magna;;no;accesible\n";
    let people = ("profesores.csv", "Profesor;Necesidades\nSanz;accesible\n");
    solves(
        &term(&[LOAD, ("aulas.csv", rooms), people]),
        0,
        &["is part_of", "is changeover", "is reserved", "`Necesidades` is features"],
    );
    for header in ["rule;Asignatura", "Regla;Asignatura"] {
        let rules = format!("{header}\ndifferent days;\"A; B\"\n");
        let folder = term(&[LOAD, ("reglas.csv", &rules)]);
        solves(&folder, 0, &["reglas.csv: read 1 row as rules"]);
        let days = columns(&folder, "out/timetable.csv", &["days"]);
        assert_ne!(days[0], days[1]);
    }
}

#[test]
fn what_is_not_read_reaches_the_headline() {
    let rooms = ("aulas.csv", "Aula;Capacidad;Llave;Observaciones\nMagna;100;conserje;fría\n");
    let folder = term(&[LOAD, rooms, ("deseos.csv", "Quién;Qué\nSanz;ventana\n")]);
    solves(&folder, 0, &["may not hold as meant: `Llave`.", "no known table: deseos.csv."]);
}

#[test]
fn a_type_of_room_matches_itself_in_another_language() {
    let load = ("carga.csv", "Asignatura;Profesor;Horas semanales;Tipo de aula\nQuímica;Ruiz;2;laboratorio\n");
    let folder = term(&[load, ("aulas.csv", "Aula;Capacidad;Tipo\nA1;45;teoría\nL1;45;laboratorio\n")]);
    solve(&folder, 0);
    assert_eq!(columns(&folder, "out/timetable.csv", &["room"]), ["L1"]);
}

#[test]
fn an_instructors_rows_of_preferences_are_joined() {
    let wishes = "instructor,preferred_days,preferred_start,preferred_end\nVoss,T,09:00,11:00\nVoss,R,10:00,13:00\n";
    let files = [("sections.csv", "course,instructor,hours\nGeo,Voss,4\n"), ("instructors.csv", wishes)];
    let files = files.map(|(name, text)| timeweave_ingest::InputFile::new(name, text));
    let reading = timeweave_ingest::read_as(&files, &Default::default(), timeweave_ingest::Generation::LATEST).unwrap();
    let voss = reading.term.instructors.iter().next().unwrap();
    assert_eq!((voss.preferred_days.unwrap().to_string(), voss.preferred_hours), ("TR".to_owned(), Some((540, 780))));
}

#[test]
fn names_that_differ_by_a_title_or_a_word_for_room_reach_the_headline() {
    let list = "Fach;Dozent;Tag;Zeit;Raum\nGeo;Dr. Koch;Mo;08:00-09:00;H 101\nRecht;Prof. Dr. Koch;Mo;08:00-09:00;Raum H 101\n";
    check(&[("x.csv", list)], 0, &["rooms: `H 101` and `Raum H 101`.", "people: `Dr. Koch` and `Prof. Dr. Koch`."]);
}
