//! The flags of `solve` that name a part of the term.

use timeweave_model::{Scope, Weeks};
use timeweave_wire::v1;

#[derive(clap::Args)]
#[command(next_help_heading = "Solving a part, with the rest held still")]
pub struct Flags {
    /// Only this department's sections, in its own rooms and shared ones
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    department: Option<String>,
    /// Only sections that meet in none but these weeks, such as 8-15
    #[arg(long, value_parser = weeks)]
    weeks: Option<Weeks>,
    /// Only sections that need at least this many seats
    #[arg(long, value_name = "SEATS", value_parser = clap::value_parser!(u32).range(1..))]
    min_size: Option<u32>,
    /// Only this section; give the flag once for each
    #[arg(long = "section", value_name = "NAME")]
    sections: Vec<String>,
}

fn weeks(text: &str) -> Result<Weeks, &'static str> {
    timeweave_ingest::read_weeks(text).ok_or("write weeks from 1 to 64 like 8-15, 1-3;9, odd or even")
}

impl Flags {
    pub fn scope(&self) -> Scope {
        let Self { department, weeks, min_size, sections } = self;
        Scope { department: department.clone(), weeks: *weeks, min_size: *min_size, sections: sections.clone() }
    }

    pub fn to_wire(&self) -> Option<v1::Scope> {
        let Scope { department, weeks, min_size, sections } = Some(self.scope()).filter(|scope| !scope.is_whole())?;
        Some(v1::Scope {
            department: department.unwrap_or_default(),
            weeks: weeks.iter().flat_map(|weeks| weeks.iter()).map(|week| u32::from(week) + 1).collect(),
            min_size: min_size.unwrap_or_default(),
            sections,
        })
    }
}
