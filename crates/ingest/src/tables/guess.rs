//! Meanings for columns of no known name, given only where header and values together leave little doubt.

use super::field::Field::{self, *};
use super::hints::{self, is_coded, names_other_codes, says};
use super::shape::{self, Sample};
use super::table::{Column, Evidence};
use super::term_names;
use crate::spelling::{is_among, mentions, schedule, squash, weeks};

fn has_days(text: &str) -> bool {
    schedule::meetings(text).iter().any(|parts| !parts.days.is_empty())
}

/// Whether the values rule out the meaning that a column's name suggests.
pub(super) fn belies(sample: &Sample, header: &str, field: Field) -> bool {
    match field {
        Time | Start | End => hints::names_periods(header) && sample.mostly(hints::is_periods),
        // A description is no title.
        Title => sample.mostly(|text| text.len() > 120),
        // A column for a day holds marks. Anything longer is a class, or its time.
        _ if Field::WEEKDAYS.contains(&field) => sample.mostly(|text| text.len() > 5 && !shape::is_days(text)),
        _ => false,
    }
}

/// What a column holds, of the things that the `known` columns lack.
pub(super) fn of(sample: &Sample, index: usize, header: &str, known: &[Column]) -> Option<Field> {
    let is_name = |field: Field| matches!(field, Room | Course | Instructor);
    likeliest(sample, index, header, known).filter(|&field| !(is_name(field) && sample.mostly(super::hints::is_when)))
}

fn likeliest(sample: &Sample, index: usize, header: &str, known: &[Column]) -> Option<Field> {
    const NO_PERSON: &str = "language location site campus room topic title dept department school status rank level \
        week weeks day days time phone office notes comments consent approval id";
    let lacks = |field| !known.iter().any(|column| column.field == field);
    let coded = || sample.nearly_all(is_coded) && !names_other_codes(header);
    let placed = || {
        let by_values = sample.mostly(|text| mentions(text, "room hall theatre lab"));
        hints::names_rooms(header) || says(header, "in at held loc") || by_values
    };
    if lacks(Instructor) && says(header, "displayname fullname") && !sample.mostly(shape::has_digit) {
        return Some(Instructor);
    }
    if let Some(field) = of_other_systems(sample, header).filter(|&field| lacks(field)) {
        return Some(field);
    }
    let is_wish = says(header, "preferred pref preference requested request needs needed use notes setup");
    let is_room = || lacks(Room) && lacks(RoomNumber) && !is_wish && !names_other_codes(header) && placed();
    let is_numbered = || sample.nearly_all(|text| shape::has_digit(text) && text.len() < 40 && !hints::has_time(text));
    if hints::names_rooms(header) && is_room() && is_numbered() {
        return Some(Room);
    }
    // A code that comes after the times is as likely a room's.
    let is_named_first = || {
        says(header, "code course class module") || known.iter().all(|it| !it.field.is_about_time() || it.index > index)
    };
    match sample.suggest(index, header, known)? {
        Course if coded() && !placed() && is_named_first() => Some(Course),
        Course | Room if is_room() => (coded() || hints::names_rooms(header)).then_some(Room),
        Course | Room => None,
        // `K1-101` can be taken for a word and a span.
        Schedule if !sample.mostly(|text| hints::has_time(text) || has_days(text)) => None,
        Instructor if says(header, NO_PERSON) => None,
        Start | End if says(header, "duration length total") => None,
        field if field.is_about_time() && (hints::is_about_other_times(header) || hints::is_day_name(header)) => None,
        field => Some(field),
    }
}

/// What timetabling systems put under headers of their own choosing.
fn of_other_systems(sample: &Sample, header: &str) -> Option<Field> {
    let is_half =
        |text: &str| text.len() <= 40 && mentions(text, "half full") && !mentions(text, "time day hour credit");
    let is_pattern = |text: &str| weeks::parse(text).is_some_and(|weeks| weeks.0.count_ones() > 1);
    let is_few = (2..=20).contains(&sample.distinct());
    Some(match () {
        () if says(header, "enrolled enrollment enrolment") && sample.mostly(|text| shape::ratio(text).is_some()) => {
            Size
        }
        () if says(header, "week weeks wks") && !says(header, "per count total hours day days number") => {
            let is_single =
                says(header, "week") && sample.distinct() > 2 && is_among(&squash(header), "week teachingweek");
            (sample.nearly_all(|text| weeks::parse(text).is_some()) && (is_single || sample.any(is_pattern)))
                .then_some(Weeks)?
        }
        () if is_few && says(header, "period teaching") && sample.nearly_all(term_names::is_one) => Term,
        () if is_few && says(header, "part term length block session period") && sample.mostly(is_half) => Session,
        () => return None,
    })
}

/// The column that tells a course's sections apart, where none is headed as such. `is_free` tells those with no setting.
pub(super) fn label(
    columns: &[Column],
    headers: &[String],
    samples: &[Sample],
    is_free: impl Fn(usize) -> bool,
) -> Option<Column> {
    let has = |field| columns.iter().any(|column| column.field == field && !samples[column.index].is_empty());
    let is_it = |&index: &usize| {
        let (header, sample) = (&headers[index], &samples[index]);
        let is_set = says(header, "session activity class event") && sample.nearly_all(hints::is_numbered_set);
        let is_name = is_among(&squash(header), "name eventname") && sample.nearly_all(shape::has_digit);
        is_free(index) && columns.iter().all(|column| column.index != index) && (is_set || is_name)
    };
    let index = (has(Course) && !has(Section) && !has(SectionId)).then(|| (0..headers.len()).find(is_it))??;
    Some(Column { index, field: Section, slot: 0, echo: false, evidence: Evidence::Values })
}

/// Lets a lesser column stand in where the proper one is missing or empty. `is_free` tells those with no setting.
pub(super) fn stand_ins(
    columns: &mut Vec<Column>,
    headers: &[String],
    samples: &[Sample],
    is_free: impl Fn(usize) -> bool,
) {
    let filled = |columns: &[Column], fields: &[Field]| {
        let mut filled = columns.iter().filter(|column| !samples[column.index].is_empty());
        filled.find(|column| fields.contains(&column.field)).map(|column| column.index)
    };
    let unused = |columns: &[Column], fits: &dyn Fn(&str) -> bool| {
        let is_unused = |index: usize| is_free(index) && columns.iter().all(|column| column.index != index);
        (0..headers.len()).find(|&index| is_unused(index) && !samples[index].is_empty() && fits(&headers[index]))
    };
    let column = |index, field| Column { index, field, slot: 0, echo: false, evidence: Evidence::Values };
    // Where nothing else names the term, a session may be one.
    if let Some(index) =
        filled(columns, &[Session]).filter(|&index| is_free(index) && filled(columns, &[Term]).is_none())
        && samples[index].nearly_all(term_names::is_one)
    {
        columns.iter_mut().filter(|column| column.index == index).for_each(|column| column.field = Term);
    }
    // A database gives every time one arbitrary date, and a weekly class those of its first week.
    let least = if filled(columns, &[Days, Schedule, Monday]).is_some() { 8 } else { 2 };
    if let Some(start) = filled(columns, &[Start]).filter(|&index| samples[index].dates_of_moments() >= least)
        && filled(columns, &[Dates, FirstDate]).is_none()
    {
        let end = filled(columns, &[End]).filter(|&index| samples[index].dates_of_moments() > 0);
        columns.extend([column(start, FirstDate), column(end.unwrap_or(start), LastDate)]);
    }
    if filled(columns, &[Title]).is_none() && filled(columns, &[Number]).is_some() {
        let index = unused(columns, &|header| squash(header) == "name");
        let is_titles = |index: &usize| !samples[*index].mostly(|text| text.contains(','));
        columns.extend(
            index
                .filter(is_titles)
                .filter(|_| filled(columns, &[Instructor]).is_some())
                .map(|index| column(index, Title)),
        );
    }
    if filled(columns, &[Instructor]).is_none() {
        let is_staff_number = |header: &str| says(header, "instructor teacher lecturer") && says(header, "id uid");
        columns.extend(unused(columns, &is_staff_number).map(|index| column(index, Instructor)));
    }
    if filled(columns, &[Section, SectionId, Course, Number]).is_some() {
        return;
    }
    // A list of people has names and titles too, but no rooms.
    let has_rooms = filled(columns, &[Room, RoomNumber]).is_some();
    let of_classes =
        |index: &usize| is_free(*index) && (has_rooms || says(&headers[*index], "course module class subject"));
    if let Some(index) = filled(columns, &[Title]).or(filled(columns, &[Subject])).filter(of_classes) {
        columns.retain(|column| column.index != index);
        columns.push(column(index, Course));
    } else if has_rooms {
        let is_name = |header: &str| is_among(&squash(header), "name classname event eventname lesson");
        columns.extend(unused(columns, &is_name).map(|index| column(index, Section)));
    }
}
