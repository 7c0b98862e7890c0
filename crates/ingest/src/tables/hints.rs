//! What a column that is not read looks like. A hint never reads anything: it only decides what must be said.

use super::shape::{self, Sample};
use crate::spelling::{is_among, mentions, numbers, squash, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hint {
    Days,
    Times,
    /// Numbers that stand for times.
    Periods,
    /// How long a class is taught, with no word of when.
    Hours,
    Rooms,
    Instructors,
    Seats,
    Students,
}

/// Words of headers, in the languages in which timetables are most often kept.
const DAY: &str =
    "day days weekday dia dias día días tag wochentag jour jours giorno dag dzień den gün thứ hari день 星期";
const TIME: &str = "time times start end begin hora horas horario horário uhrzeit zeit heure heures horaire ora orario \
    tijd saat giờ jam время 时间";
const PERIOD: &str = "period periods slot slots timeslot block blocks periodo período stunde créneau tiết kíp 节次";
const HOURS: &str = "hours hour hrs sws stunden horas heures ore duration duración duração dauer durée load";
const ROOM: &str = "room rooms classroom rm venue location hall theatre bldg sala salas aula salón raum salle lokaal \
    derslik derslikler phòng ruang аудитория 教室 地点";
const INSTRUCTOR: &str = "instructor instructors teacher teachers lecturer lecturers tutor tutors professor prof staff \
    faculty taught convenor convener leader profesor docente dozent dozentin lehrende enseignant intervenant docent \
    öğretim giảng dosen преподаватель 教师";
const SEATS: &str = "seats size capacity cap enrolled enrolment enrollment headcount attendance attendees pax places \
    participants students inscritos alunos alumnos vagas cupo capacidade capacidad teilnehmer plätze kapazität \
    effectif kontenjan sĩ 人数";
const STUDENTS: &str = "student students learner matric cohort group groups programme program curriculum batch turma \
    grupo gruppe groupe sınıf sinif 班级";

/// Times that are no class's.
const OTHER_TIMES: &str = "exam exams final finals midterm office updated created modified stamp timestamp deadline \
    preferred pref preference requested old previous prior original registration";

const DAY_NAMES: &str = "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri \
    sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi \
    lunes martes miércoles jueves viernes sábado segunda terça quarta quinta sexta lunedì martedì mercoledì giovedì \
    venerdì maandag dinsdag woensdag donderdag vrijdag pazartesi salı çarşamba perşembe cuma poniedziałek wtorek środa \
    czwartek piątek thứ senin selasa rabu kamis jumat понедельник вторник среда четверг пятница";

/// Whether a cell begins with the name of a day, in any of those languages, and says little else.
pub(super) fn is_day_name(text: &str) -> bool {
    let named = |word: &String| is_among(word, DAY_NAMES) || word.starts_with("星期");
    text.len() <= 30 && !text.contains(':') && words(text).first().is_some_and(named)
}

/// Whether a cell holds a time of day, alone or with more.
pub(super) fn has_time(text: &str) -> bool {
    let brief = text.len() <= 200 && shape::has_digit(text);
    brief
        && ((shape::is_clock(text) && text.len() <= 11)
            || is_hours_span(text)
            || shape::is_meeting(text) && text.contains(':'))
}

/// A whole date or a time of day. `2.25` and `1.2.14` may be rooms.
pub(super) fn is_when(text: &str) -> bool {
    let is_whole_date = text.len() >= 8 && words(text).len() >= 3 && shape::is_dates(text);
    is_whole_date || shape::moment(text).is_some() || (text.contains(':') && has_time(text))
}

/// `9:00-9:50` or `0900-0950`, but not `10-12` or `555-0134`.
pub(super) fn is_hours_span(text: &str) -> bool {
    let packed = text.len() == 9 && text.as_bytes()[4] == b'-' && !text.contains('.') && text.ends_with(['0', '5']);
    shape::is_span(text) && (packed || text.contains([':', 'h', 'm', 'M']))
}

/// `3`, `1-3` or `3,4`.
pub(super) fn is_periods(text: &str) -> bool {
    let words = words(text);
    let numbered = |word: &String| word.parse::<u8>().is_ok_and(|period| period <= 20) && !word.starts_with("00");
    !text.contains([':', '.']) && !words.is_empty() && words.iter().all(numbered)
}

/// Whether a header says that its times are those of something other than the class.
pub(super) fn is_about_other_times(header: &str) -> bool {
    says(header, OTHER_TIMES)
}

/// Whether a header has one of these words, also where only its capitals part them, as in `TimeSlot`.
pub(super) fn says(header: &str, list: &str) -> bool {
    let mut parted = String::new();
    for letter in header.chars() {
        if letter.is_uppercase() && parted.ends_with(char::is_lowercase) {
            parted.push(' ');
        }
        parted.push(letter);
    }
    mentions(&parted, list) || is_among(&squash(header), list)
}

/// Whether a name speaks of the times that can be used.
pub(super) fn says_free(name: &str) -> bool {
    says(name, "available availability availabilities free can") && !says(name, "not non un")
}

pub(super) fn names_periods(header: &str) -> bool {
    says(header, PERIOD)
}

pub(super) fn names_rooms(header: &str) -> bool {
    says(header, ROOM) && !says(header, "type use size capacity cap seats features attributes request keep fixed code")
}

impl Hint {
    /// What the values alone show to be days or times.
    pub fn by_values(header: &str, sample: &Sample) -> Option<Self> {
        let lettered = || sample.distinct() > 2 && sample.nearly_all(shape::is_days);
        match () {
            () if sample.is_empty() || is_about_other_times(header) => None,
            () if sample.mostly(is_day_name) || lettered() => Some(Self::Days),
            () if sample.mostly(has_time) => {
                Some(if says(header, "duration length total contact credit") { Self::Hours } else { Self::Times })
            }
            () => None,
        }
    }

    pub fn of(header: &str, sample: &Sample) -> Option<Self> {
        let numeric = sample.mostly(|text| text.replace(',', ".").parse::<f64>().is_ok());
        let counts =
            sample.mostly(|text| numbers::whole(text.split('(').next().unwrap_or(text)).is_some_and(|n| n < 5000));
        let lengths = numeric || sample.mostly(|text| numbers::length(text).is_some());
        let titled = |text: &str| {
            text.contains(' ') && words(text).first().is_some_and(|word| is_among(word, "dr prof mr ms mrs"))
        };
        let timely = !is_about_other_times(header);
        Self::by_values(header, sample).or(match () {
            () if sample.is_empty() => None,
            () if timely && says(header, DAY) && !says(header, "used count date") => Some(Self::Days),
            () if timely && says(header, PERIOD) && sample.mostly(shape::has_digit) => Some(Self::Periods),
            () if timely && says(header, HOURS) && lengths => {
                (!says(header, "credit credits cr unit units bill billing faculty")).then_some(Self::Hours)
            }
            () if timely && says(header, TIME) && !says(header, "date term") && sample.mostly(shape::has_digit) => {
                (!sample.mostly(shape::is_dates)).then_some(Self::Times)
            }
            () if says(header, SEATS) && counts => {
                (!says(header, "wait waitlist remaining available prior cross")).then_some(Self::Seats)
            }
            () if names_rooms(header) && sample.distinct() > 1 => Some(Self::Rooms),
            () if says(header, INSTRUCTOR) && !says(header, "load role rank type") || sample.mostly(titled) => {
                Some(Self::Instructors)
            }
            () if says(header, STUDENTS) && !says(header, "acad academic cross") => Some(Self::Students),
            () if says(header, "name") && sample.nearly_all(is_person) && !says(header, "course class title") => {
                Some(Self::Instructors)
            }
            () if sample.nearly_all(is_coded) && !names_other_codes(header) => {
                (!says(header, "course class section module code")).then_some(Self::Rooms)
            }
            () => None,
        })
    }

    /// What messages call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Days => "days",
            Self::Times => "times",
            Self::Periods => "numbered periods",
            Self::Hours => "hours of teaching",
            Self::Rooms => "rooms",
            Self::Instructors => "instructors",
            Self::Seats => "seats",
            Self::Students => "students",
        }
    }

    /// How to give the same in a way that is read, if it is about time.
    pub fn mend(self) -> Option<&'static str> {
        match self {
            Self::Days => Some("give them in a column `days`, as names or letters of MTWRFSU"),
            Self::Times => Some("give them in columns `start` and `end`, like `09:30`, or in one column `time`"),
            Self::Periods => Some("give them in a column `period`, like `3` or `1-3`, beside a column `days`"),
            Self::Hours => {
                Some("give each class its `hours` a week, or its `meetings` and `minutes`, in columns so named")
            }
            _ => None,
        }
    }
}

/// Two to four words with capitals.
fn is_person(text: &str) -> bool {
    let parts: Vec<&str> = text.split([' ', ',']).filter(|part| !part.is_empty()).collect();
    (2..=4).contains(&parts.len())
        && !shape::has_digit(text)
        && parts.iter().all(|it| it.starts_with(char::is_uppercase))
}

/// Letters and then a number, as courses and rooms are called, and phones, terms and groups are not.
pub(super) fn is_coded(text: &str) -> bool {
    const OTHERS: &str = "x ext tel phone fax fall autumn winter spring summer sem semester term week year level group \
        period slot jan feb apr jun jul aug sep oct nov dec";
    let lettered = |word: &String| word.len() <= 8 && !shape::has_digit(word) && !is_among(word, OTHERS);
    shape::is_code(text) && words(text).first().is_some_and(lettered)
}

/// Whether a header shows that its codes are neither the class's course nor its room.
pub(super) fn names_other_codes(header: &str) -> bool {
    const OTHERS: &str = "phone telephone tel mobile ext extension fax contact office zip postcode post account budget \
        cost fund ref reference staff student employee instructor teacher group cohort programme program term year \
        prerequisite prerequisites prereq requisite linked link cross equivalent old previous exam isbn";
    says(header, OTHERS)
}

/// Whether a label is one that every course has, as `Group 2` is.
pub(super) fn is_numbered_set(label: &str) -> bool {
    let is_set = |word: &str| is_among(word, "group grp gp set stream");
    label.len() <= 12 && matches!(&words(label)[..], [set, number] if is_set(set) && number.len() <= 2)
}
