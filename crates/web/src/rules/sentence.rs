//! Filling in the blanks of a rule's sentence.

use timeweave_model::{Days, counted};

use super::kinds::{self, AVOID_ROOM, NO_CLASH, Piece, UNAVAILABLE};
use super::statement::{Statement, Stretch};

const DAYS: [&str; 7] = ["Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays", "Sundays"];
const MOST_NAMED: usize = 12;

/// `A, B and C`.
pub(super) fn joined(names: &[String], and: &str) -> String {
    match names {
        [] => String::new(),
        [only] => only.clone(),
        _ if names.len() > MOST_NAMED + 1 => {
            format!("{} {and} {} more", names[..MOST_NAMED].join(", "), names.len() - MOST_NAMED)
        }
        [others @ .., last] => format!("{} {and} {last}", others.join(", ")),
    }
}

fn amount(value: u16, unit: &str) -> String {
    match unit {
        "per cent" => format!("{value}%"),
        "minute" if value >= 60 && value.is_multiple_of(60) => counted(u32::from(value / 60), "hour"),
        "minute" if value > 120 => format!("{} {}", amount(value - value % 60, unit), amount(value % 60, unit)),
        _ => counted(u32::from(value), unit),
    }
}

impl Stretch {
    /// `on Fridays from 13:00`. `and` joins its days.
    fn words(&self, and: &str) -> String {
        let days = match Days::from_letters(&self.days) {
            Some(Days(0) | Days::ALL) => String::new(),
            Some(Days(0x1f)) => "on weekdays".to_owned(),
            Some(days) => {
                format!(
                    "on {}",
                    joined(&days.iter().map(|day| DAYS[usize::from(day)].to_owned()).collect::<Vec<_>>(), and)
                )
            }
            None => format!("on {}", self.days),
        };
        let span = |first: &str, last: &str, alone: &str| match (first, last) {
            ("", "") => String::new(),
            ("", _) => format!("up to {last}"),
            (_, "") => format!("from {first}"),
            _ if first == last => format!("{alone} {first}"),
            _ => format!("from {first} to {last}"),
        };
        let weeks = match &*self.weeks {
            "" => String::new(),
            "odd" | "even" => format!("in {} weeks", self.weeks),
            one if !one.contains(['-', ';']) => format!("in week {one}"),
            some => format!("in weeks {}", some.replace(';', ", ")),
        };
        let parts = [days, span(&self.start, &self.end, "in"), weeks, span(&self.first_date, &self.last_date, "on")];
        let said: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        if said.is_empty() { "at any time".to_owned() } else { said.join(" ") }
    }
}

impl Statement {
    /// `except` are those who have a rule of their own in its place.
    pub fn sentence(&self, except: &[String]) -> String {
        let Some(wording) = kinds::wording(&self.kind) else { return format!("{}: {}.", self.who(), self.kind) };
        let (mut text, mut values) = (String::new(), self.values.iter());
        for piece in wording.pieces() {
            match piece {
                Piece::Text(words) if words.contains('|') && self.values.is_empty() => {
                    text += words.split('|').next().unwrap_or_default();
                    break;
                }
                Piece::Text(words) => text += &words.replace('|', ""),
                Piece::Number { unit, usual } => text += &amount(values.next().copied().unwrap_or(usual), unit),
                Piece::Blank(blank) => text += &self.blank(blank),
            }
        }
        let (kinds, owners) = (joined(self.named("component"), "and"), self.named("department"));
        let has_owners = !owners.is_empty() && !self.is_on_all("department") && !self.is_of_departments();
        if has_owners || !kinds.is_empty() {
            let of = if has_owners { format!(" of {}", joined(owners, "and")) } else { String::new() };
            text += &format!(", counting only the {kinds}{}classes{of}", if kinds.is_empty() { "" } else { " " });
        }
        if !except.is_empty() {
            text += &format!(" (but for {}, with a rule of their own)", joined(except, "and"));
        }
        // A name keeps its own case.
        let is_ours = ["every ", "each ", "all classes", "the ", "a student"].iter().any(|it| text.starts_with(it));
        if is_ours { format!("{}{}.", text[..1].to_uppercase(), &text[1..]) } else { text + "." }
    }

    fn blank(&self, blank: &str) -> String {
        let and = if self.kind == UNAVAILABLE || self.kind.starts_with("max") { "or" } else { "and" };
        match blank {
            "must" => if self.penalty.is_some() { "should" } else { "must" }.to_owned(),
            "meet" => {
                let columns = ["instructor", "group", "student", "room", "course", "section"];
                let mut verbs = columns.into_iter().filter(|it| !self.named(it).is_empty()).map(kinds::verb);
                verbs
                    .next()
                    .filter(|first| verbs.all(|it| it == *first) && !self.is_of_departments())
                    .unwrap_or("have classes")
                    .into()
            }
            "when" => self.when.iter().map(|it| it.words(and)).collect::<Vec<_>>().join(", or "),
            "rooms" => joined(&self.rooms, "or"),
            "classes" if !self.is_of_several_sections() => {
                format!(
                    "the {} of {}",
                    if self.names.keys().eq(["section"]) { "meetings" } else { "classes" },
                    self.who()
                )
            }
            "who" if self.is_judged_together() && self.named("section").len() + self.named("course").len() > 1 => {
                format!("{} together", self.who())
            }
            _ => self.who(),
        }
    }

    fn is_judged_together(&self) -> bool {
        ![UNAVAILABLE, AVOID_ROOM, NO_CLASH].contains(&&*self.kind) && self.people().is_empty()
    }

    fn is_of_several_sections(&self) -> bool {
        let is_listed = self.named("section").len() > 1 || (self.is_on_all("section") && !self.is_of_departments());
        (is_listed || self.names.keys().eq(["component"]))
            && self.named("course").is_empty()
            && self.people().is_empty()
    }

    /// With nothing else named, a department is what a rule is about. Otherwise it narrows that.
    fn is_of_departments(&self) -> bool {
        let is_aside = |it: &String| it == "department" || it == "component" || (it == "section" && self.is_on_all(it));
        self.names.contains_key("department") && self.names.keys().all(is_aside)
    }

    fn listed(&self, columns: &[(&str, &str)]) -> Vec<String> {
        let of = |&(column, all): &(&str, &str)| {
            if self.is_on_all(column) { vec![all.to_owned()] } else { self.named(column).to_vec() }
        };
        columns.iter().flat_map(of).collect()
    }

    fn people(&self) -> Vec<String> {
        self.listed(&[
            ("instructor", "every instructor"),
            ("group", "every student group"),
            ("student", "every student"),
        ])
    }

    fn who(&self) -> String {
        let is_avoiding = [UNAVAILABLE, AVOID_ROOM].contains(&&*self.kind);
        let each = |names: Vec<String>| {
            let is_each = names.len() > 1 && !is_avoiding && !names.iter().any(|it| it.starts_with("every "));
            format!("{}{}", if is_each { "each of " } else { "" }, joined(&names, "and"))
        };
        let things = self.listed(&[("section", "all classes"), ("course", "each course"), ("room", "every room")]);
        let (people, things) = (each(self.people()), joined(&things, "and"));
        match (&*people, &*things) {
            _ if self.is_of_departments() => match self.named("department") {
                _ if self.is_on_all("department") => "each department".to_owned(),
                [only] => format!("the department {only}"),
                several => format!("each of the departments {}", joined(several, "and")),
            },
            ("", "") => "all classes".to_owned(),
            ("", _) => things,
            (_, "") => people,
            _ if is_avoiding && self.names.contains_key("group") => format!("{people}, in {things},"),
            _ if is_avoiding => format!("{people} and {things}"),
            _ => format!("{people}, together with {things},"),
        }
    }
}
