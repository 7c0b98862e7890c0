//! What a packing into the fewest rooms, or a plan for fewer, adds to the output.

use serde::{Deserialize, Serialize};
use timeweave_model::{Instance, Outcome, Term, Timetable, counted};

use crate::content::Content;
use crate::files::amended_files;
use crate::savings::{Savings, requests_lost};
use crate::{Cell, Options, OutputFile, ReportError, Table, lists};

/// What a packing ignores, and so what acting on it would cost. A key that an older server does not send reads as 0.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Ignored {
    /// All that in one sentence.
    pub ignores: String,
    /// The sections that it leaves with no place.
    pub sections_unplaced: usize,
    /// The sections that it gives another time than they have today.
    pub sections_retimed: u32,
    /// The requests that are met today and not in it. For a term with no timetable, all that it does not meet.
    pub requests_lost: u64,
}

impl Ignored {
    /// Of a packing whose term has today's places and its students.
    pub fn new(term: &Instance, Outcome { timetable, verdict, .. }: &Outcome) -> Self {
        let (former, unmet) = (term.additions().former(), verdict.requests - verdict.requests_met);
        let requests_lost = former.map_or(unmet, |former| requests_lost(term, former, timetable));
        let (sections_unplaced, sections_retimed) = (verdict.unplaced.len(), timetable.upheaval(term).retimed);
        let costs = [
            (sections_unplaced > 0).then(|| format!("leaves {} unplaced", counted(sections_unplaced, "section"))),
            (sections_retimed > 0).then(|| format!("gives {} another time", counted(sections_retimed, "section"))),
            (unmet > 0)
                .then(|| format!("meets only {} of {}", verdict.requests_met, counted(verdict.requests, "request"))),
            former.filter(|_| requests_lost > 0).map(|_| format!("loses {requests_lost} that are met today")),
        ];
        let costs: Vec<String> = costs.into_iter().flatten().collect();
        let costs = match costs.split_last() {
            None => String::new(),
            Some((only, [])) => format!(" It {only}."),
            Some((last, others)) => format!(" It {}, and {last}.", others.join(", ")),
        };
        let ignores = format!(
            "This packing is a bound, and no plan to act on: it ignores students, preferences, doubts, subjects' usual \
             rooms, labs with no room type and today's times.{costs}"
        );
        Self { ignores, sections_unplaced, sections_retimed, requests_lost }
    }

    /// The keys of a packing's own report, and then these.
    pub fn after<T: Serialize>(self, report: T) -> impl Serialize {
        #[derive(Serialize)]
        struct Keys<T> {
            #[serde(flatten)]
            report: T,
            #[serde(flatten)]
            ignored: Ignored,
        }
        Keys { report, ignored: self }
    }
}

/// [`files`](crate::files()), and `prime_time.csv` with the timetable that has the most classes in prime time.
pub fn rooms_files(term: &Term, outcome: &Outcome, prime_time: &Timetable) -> Result<Vec<OutputFile>, ReportError> {
    packing_files(&term.into(), outcome, prime_time)
}

/// The same for a term with additions.
pub fn packing_files(
    term: &Instance,
    outcome: &Outcome,
    prime_time: &Timetable,
) -> Result<Vec<OutputFile>, ReportError> {
    let mut all = amended_files(term, outcome, &Options::default(), &Default::default(), |content| {
        content.assessment.caveats.insert(0, Ignored::new(term, outcome).ignores);
        give_reasons(content, |_, kind| (kind == "none").then(|| ("packing", "the packing puts it there".to_owned())));
    })?;
    all.push(Table { name: "prime_time", ..lists::timetable(term, prime_time) }.csv()?);
    Ok(all)
}

/// Every file of a plan but its summary.
pub fn plan_files(term: &Instance, outcome: &Outcome, savings: &Savings) -> Result<Vec<OutputFile>, ReportError> {
    amended_files(term, outcome, &Options::default(), &Default::default(), |content| {
        content.savings = Some(savings.clone());
        give_reasons(content, |room, kind| match savings.rooms_freed.iter().any(|it| it.room == room) {
            true => Some(("frees room", format!("{room} is given up"))),
            false => (kind == "none").then(|| ("frees room", "it is part of the plan for fewer rooms".to_owned())),
        });
    })
}

/// Gives changes another reason and detail, by the room that they leave and the reason that they have.
fn give_reasons(content: &mut Content, better: impl Fn(&str, &str) -> Option<(&'static str, String)>) {
    let Some(table) = &mut content.changes else { return };
    let columns = ["from_room", "reason", "detail"].map(|name| table.columns.iter().position(|it| *it == name));
    let [Some(from), Some(reason), Some(detail)] = columns else { return };
    for row in &mut table.rows {
        if let (Cell::Text(room), Cell::Text(kind)) = (&row[from], &row[reason])
            && let Some((kind, words)) = better(room, kind)
        {
            (row[reason], row[detail]) = (kind.into(), words.into());
        }
    }
}
