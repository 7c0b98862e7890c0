//! Who may make the calls that have come since the first release.

use timeweave_wire::json::{ALL, POOL};

use super::rig::Campus;

/// Each call, a command that makes it, and who may.
const TABLE: [(&str, &str, &[&str]); 21] = [
    ("ReadDay", "day show fall", &["viewer", "Physics", "registrar"]),
    ("FindFreeRooms", "free-rooms --term fall --on 2026-09-04 --at 09:00-10:00", &["viewer", "Physics", "registrar"]),
    ("ChangeOneDay", "day cancel fall PHYS_2 --on {date}", &["Physics", "registrar"]),
    ("BookRoom", "day book fall Talk --room P1 --on {date} --at 09:00-10:00", &["Physics", "registrar"]),
    ("ListOneDayChanges", "day list fall", &["viewer", "Physics", "registrar"]),
    ("TakeBackOneDay", "day undo fall {id}", &["Physics", "registrar"]),
    ("LoadExport", "events load fall enrollments.csv", &["feed", "registrar"]),
    ("ListFindings", "term findings fall", &["Physics", "registrar"]),
    ("GiveVerdicts", "term mark fall --file verdicts.csv", &["registrar"]),
    ("RollTerm", "term roll fall next --first-date 2027-08-30 --last-date 2027-12-10", &["registrar"]),
    ("GetRoomUse", "timetable room-use fall present", &["Physics", "registrar"]),
    ("PlanRooms", "timetable rooms fall present", &["registrar"]),
    ("ReadPlanFiles", "timetable rooms fall present --out plan", &["registrar"]),
    ("ChangeFiles", "term save fall --add term/rooms.csv", &["registrar"]),
    ("GetWorkbook", "term workbook fall --out fall.xlsx", &["registrar"]),
    ("ListBuildings", "term buildings fall", &["Physics", "registrar"]),
    ("ExplainWhatIf", "timetable explain fall present", &["Physics", "registrar"]),
    ("UpdateDraft", "timetable update fall present --iterations 3000", &["Physics", "registrar"]),
    ("SettleDrafts", "timetable settle fall --iterations 3000", &["registrar"]),
    ("WeighDraft", "timetable weigh fall present", &["Physics", "registrar"]),
    ("UpgradeTerm", "term upgrade fall", &["registrar"]),
];

#[test]
fn each_is_for_the_roles_that_the_table_says() {
    let later = ALL.services().filter(|service| POOL.get_service_by_name(service.full_name()).is_none());
    let calls: Vec<_> = later.flat_map(|service| service.methods().collect::<Vec<_>>()).collect();
    assert_eq!(calls.iter().map(|call| call.name()).collect::<Vec<_>>(), TABLE.map(|(call, ..)| call));

    let campus = Campus::new();
    campus.publish("owner", "present");
    campus.folder.write("enrollments.csv", "user_id,section_id,status\n");
    campus.folder.write("verdicts.csv", "rule,sections,verdict\nroom clash,MATH 1;PHYS 1,fine\n");
    for (_, command, allowed) in TABLE {
        for who in ["feed", "viewer", "Physics", "registrar"] {
            // What can be done only once, each does to a date of their own.
            let (date, id) = if who == "registrar" { ("2026-09-08", "5") } else { ("2026-09-01", "4") };
            let run = campus.run(who, &command.replace("{date}", date).replace("{id}", id));
            if allowed.contains(&who) { run.ends(0, &[]) } else { run.refuses(&["may not do that"]) }
        }
        let mut nobody = campus.folder.command(&command.split(' ').collect::<Vec<_>>());
        crate::support::Run::from(nobody.args(["--server", &campus.url]).output().unwrap())
            .refuses(&["token is missing"]);
    }
}
