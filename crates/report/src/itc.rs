//! `solution.xml`, as the competition's validator reads it.

use quick_xml::escape::escape;
use timeweave_model::{Minutes, Outcome, Term};

pub(crate) fn solution(term: &Term, outcome: &Outcome, days: u8, slot_minutes: Minutes) -> Vec<u8> {
    let timetable = &outcome.timetable;
    let rosters = crate::lists::rosters(term, timetable);
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <solution name=\"{}\" runtime=\"{:.1}\" cores=\"{}\" technique=\"DBSO\" author=\"timeweave\" institution=\"\" country=\"\">\n",
        escape(&term.name),
        outcome.searches.iter().map(|search| search.seconds).fold(0.0, f64::max),
        outcome.searches.len(),
    );
    for (section, roster) in term.sections.iter().zip(&rosters) {
        xml += &format!("  <class id=\"{}\"", escape(&section.name));
        if let Some(placement) = section.meetings.first().and_then(|&meeting| timetable.placements[meeting]) {
            let time = placement.time;
            let (days, weeks) = (bits(time.days.0.into(), days), bits(time.weeks.0, term.weeks));
            xml += &format!(" days=\"{days}\" start=\"{}\" weeks=\"{weeks}\"", time.start / slot_minutes.max(1));
            xml.extend(placement.room.map(|room| format!(" room=\"{}\"", escape(&term.rooms[room].name))));
        }
        xml += ">\n";
        xml.extend(roster.iter().map(|student| format!("    <student id=\"{}\"/>\n", escape(*student))));
        xml += "  </class>\n";
    }
    (xml + "</solution>\n").into_bytes()
}

fn bits(set: u64, count: u8) -> String {
    (0..count).map(|bit| if set >> bit & 1 == 1 { '1' } else { '0' }).collect()
}
