//! The flags that say what to change.

use std::path::PathBuf;

use jiff::civil::Date;
use timeweave_ingest::{Buildings, Edit, Fault, Faults, MOST_BYTES, NewSection, Period};

use crate::failure::Failure;
use crate::input;

#[derive(clap::Args)]
#[command(next_help_heading = "Changes (each may be given several times)")]
#[command(group = clap::ArgGroup::new("closure").multiple(true))]
pub struct Flags {
    /// Close this room
    #[arg(long, value_name = "ROOM", group = "closure")]
    close_room: Vec<String>,
    /// Close every room of this building
    #[arg(long, value_name = "NAME", group = "closure")]
    close_building: Vec<String>,
    /// Close them only from one date to another, such as 2026-10-05..2026-10-09
    #[arg(long, value_name = "DATE..DATE", requires = "closure", value_parser = dates)]
    between: Option<(Date, Date)>,
    /// Close the rooms only on these days, such as MWF
    #[arg(long, value_name = "DAYS", requires = "closure")]
    closed_days: Option<String>,
    /// Close them only in these hours, such as 08:00-12:00
    #[arg(long, value_name = "HOURS", requires = "closure", value_parser = hours)]
    closed_hours: Option<(String, String)>,
    /// Close them only in these weeks, such as 3-5
    #[arg(long, value_name = "WEEKS", requires = "closure")]
    closed_weeks: Option<String>,
    /// Give a section this many students, or with +N that many more
    #[arg(long, value_name = "SECTION=N", value_parser = pair)]
    grow: Vec<(String, String)>,
    /// Add a section of the same course, length, size and needs as another
    #[arg(long, value_name = "NEW=OTHER", value_parser = pair)]
    add_section: Vec<(String, String)>,
    /// Cancel this section
    #[arg(long, value_name = "SECTION")]
    cancel: Vec<String>,
    /// Have these teach a section, with ; between them
    #[arg(long, value_name = "SECTION=NAMES", value_parser = pair)]
    instructor: Vec<(String, String)>,
    /// Make the edits in this file, a JSON list, before the others
    #[arg(long, value_name = "FILE")]
    edits: Vec<PathBuf>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.rsplit_once('=').ok_or("write it with = between its two parts")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn hours(text: &str) -> Result<(String, String), &'static str> {
    let (start, end) = text.split_once('-').ok_or("write it like 08:00-12:00")?;
    Ok((start.to_owned(), end.to_owned()))
}

fn dates(text: &str) -> Result<(Date, Date), String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let date = |text: &str| {
        text.trim().parse().map_err(|_| format!("`{text}` is not a date; write it like 2026-10-05..2026-10-09"))
    };
    let (first, last): (Date, Date) = (date(first)?, date(last)?);
    if first <= last { Ok((first, last)) } else { Err("it ends before it starts; give the earlier date first".into()) }
}

impl Flags {
    /// `size_of` gives the size and the limit that a section has now.
    pub fn edits(
        &self,
        size_of: &impl Fn(&str) -> Option<(u32, Option<u32>)>,
        buildings: &impl Fn() -> Result<Buildings, Failure>,
    ) -> Result<Vec<Edit>, Failure> {
        let mut edits = Vec::new();
        for path in &self.edits {
            let file = input::load(path)?;
            if file.bytes.len() > MOST_BYTES {
                return Err(Failure::Call(format!("{} is over {} MB; give fewer edits", file.name, MOST_BYTES >> 20)));
            }
            let listed: Vec<Edit> = serde_json::from_str(&file.text()).map_err(|error| {
                let mend = r#"write it like [{"resize_section": {"section": "CS 101-01", "size": 80}}]"#;
                Faults::from(Fault::new(&file.name, format!("this is not a list of edits ({error})"), mend))
            })?;
            edits.extend(listed);
        }
        let (start, end) = self.closed_hours.clone().unwrap_or_default();
        let [days, weeks] = [&self.closed_days, &self.closed_weeks].map(|text| text.clone().unwrap_or_default());
        let (first_date, last_date) = self.between.map(|(a, b)| (a.to_string(), b.to_string())).unwrap_or_default();
        // With a name of its own, a closure for some dates does not replace one for others.
        let closure = self.between.map(|(first, last)| format!("{first}..{last}")).unwrap_or_default();
        let (period, mut rooms) = (Period { days, start, end, weeks, first_date, last_date }, self.close_room.clone());
        let buildings = if self.close_building.is_empty() { Buildings::new() } else { buildings()? };
        for name in &self.close_building {
            let inside = timeweave_ingest::rooms_in(&buildings, name, "--close-building")?;
            rooms.retain(|room| !inside.contains(room.as_str()));
            rooms.extend(inside.into_iter().map(str::to_owned));
        }
        for room in rooms {
            edits.push(Edit::CloseRoom { room, closure: closure.clone(), during: vec![period.clone()] });
        }
        for (section, like) in self.add_section.iter().cloned() {
            if like.is_empty() {
                return Err(Failure::Call(format!("--add-section {section}= names no section to be like; name one")));
            }
            edits.push(Edit::AddSection(Box::new(NewSection { section, like, ..NewSection::default() })));
        }
        for (section, size) in self.grow.iter().cloned() {
            let number: u32 = size.parse().map_err(|_| {
                Failure::Call(format!("--grow {section}={size} is not a size; write a number such as 80, or +20"))
            })?;
            let like = self.add_section.iter().find(|(new, _)| *new == section).map_or(&section, |(_, like)| like);
            let known = size_of(like).filter(|_| size.starts_with('+'));
            let now = known.map_or(0, |(size, limit)| if size > 0 { size } else { limit.unwrap_or(0) });
            edits.push(Edit::ResizeSection { section, size: now.saturating_add(number), limit: None });
        }
        edits.extend(self.cancel.iter().cloned().map(|section| Edit::CancelSection { section }));
        for (section, names) in self.instructor.iter().cloned() {
            let instructors = names.split(';').map(|name| name.trim().to_owned()).filter(|name| !name.is_empty());
            edits.push(Edit::SetInstructors { section, instructors: instructors.collect() });
        }
        if edits.is_empty() {
            let mend = "give --close-room, --close-building, --grow, --add-section, --cancel, --instructor or --edits";
            return Err(Failure::Call(format!("there is nothing to change; {mend}")));
        }
        Ok(edits)
    }
}
