//! Terms for the farm to solve.

use std::fmt::Write;

use timeweave_farm::Upload;
use timeweave_ingest::InputFile;

/// A feasible ITC 2019 problem whose classes all want the same few times and rooms, so that no search reaches its
/// lower bound. Each seed gives another one.
pub fn crowded(classes: u32, seed: u64) -> String {
    let mut dice = fastrand::Rng::with_seed(seed);
    let rooms = classes / 10 + 2;
    let mut xml = format!(
        r#"<problem name="crowded-{seed}" nrDays="7" slotsPerDay="288" nrWeeks="1">
        <optimization time="2" room="1" distribution="1" student="5"/><rooms>"#
    );
    (1..=rooms).for_each(|room| writeln!(xml, r#"<room id="{room}" capacity="99"/>"#).unwrap());
    xml += "</rooms><courses>";
    for id in 1..=classes {
        write!(xml, r#"<course id="{id}"><config id="{id}"><subpart id="{id}"><class id="{id}" limit="99">"#).unwrap();
        for room in 1..=rooms {
            writeln!(xml, r#"<room id="{room}" penalty="{}"/>"#, room + dice.u32(..4)).unwrap();
        }
        for slot in 0..12 {
            let (days, start) = (["1010000", "0101000"][slot as usize % 2], 96 + slot / 2 * 12);
            let penalty = slot + dice.u32(..8);
            writeln!(xml, r#"<time days="{days}" start="{start}" length="10" weeks="1" penalty="{penalty}"/>"#)
                .unwrap();
        }
        xml += "</class></subpart></config></course>\n";
    }
    xml += "</courses><distributions/><students>";
    for student in 1..=classes * 3 {
        let courses = dice.choose_multiple(1..=classes, 4).into_iter().map(|id| format!(r#"<course id="{id}"/>"#));
        writeln!(xml, r#"<student id="{student}">{}</student>"#, courses.collect::<String>()).unwrap();
    }
    xml + "</students></problem>"
}

/// A term that keeps a search busy for as long as it is given.
pub fn endless() -> String {
    crowded(150, 1)
}

pub fn upload(xml: &str) -> Upload {
    Upload::new(vec![InputFile::new("term.xml", xml)], Vec::new(), Vec::new())
}
