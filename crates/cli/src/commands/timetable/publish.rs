//! Publishing, and subscribing to what is published.

use std::collections::HashSet;
use std::process::ExitCode;

use timeweave_model::counted;
use timeweave_wire::v1::{self, CalendarKind};

use super::Named;
use crate::failure::Failure;
use crate::session::{Session, status};
use crate::terminal;

#[derive(clap::Args)]
pub struct Publish {
    #[command(flatten)]
    named: Named,
    /// What the history is to say
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
    /// Only show what would happen
    #[arg(long)]
    dry_run: bool,
    /// Also take back what has been published in its part since the draft was made
    #[arg(long)]
    replace: bool,
    /// For a what-if: make its edits too, as a new version
    #[arg(long)]
    with_edits: bool,
}

#[derive(clap::Args)]
pub struct Calendar {
    /// The term's name on the gateway
    term: String,
    #[command(flatten)]
    owner: Owner,
}

#[derive(clap::Args)]
#[group(multiple = false)]
#[command(next_help_heading = "Whose meetings (without any, the whole term's)")]
struct Owner {
    /// A room's
    #[arg(long, value_name = "NAME")]
    room: Option<String>,
    /// An instructor's
    #[arg(long, value_name = "NAME")]
    instructor: Option<String>,
    /// A department's
    #[arg(long, value_name = "NAME")]
    department: Option<String>,
    /// A course's
    #[arg(long, value_name = "NAME")]
    course: Option<String>,
    /// A group's
    #[arg(long, value_name = "NAME")]
    group: Option<String>,
    /// A student's; only the registrar may ask
    #[arg(long, value_name = "NAME")]
    student: Option<String>,
}

pub fn publish(session: &Session, publish: Publish) -> Result<ExitCode, Failure> {
    let Publish { named: Named { term, timetable }, label, dry_run, replace, with_edits } = publish;
    let label = label.unwrap_or_default();
    let request = v1::PublishRequest { term, timetable, label, dry_run, replace, with_edits, if_revision: 0 };
    // Finding them reads two whole timetables, and the JSON has no place for them.
    let broken = if session.json { Vec::new() } else { newly_broken(session, &request) };
    let call = |request| session.call::<v1::PublishResponse>("Timetables/Publish", request);
    let answer = match call(request.clone()) {
        // A refusal has room for only a few obstacles, and a dry run lists them.
        Err(Failure::Call(refusal)) if !dry_run => match call(v1::PublishRequest { dry_run: true, ..request }) {
            Ok(answer) if !answer.obstacles.is_empty() => answer,
            _ => return Err(Failure::Call(refusal)),
        },
        answer => answer?,
    };
    session.tell(&answer, |answer| describe(answer, &broken))?;
    Ok(status(answer.obstacles.is_empty()))
}

/// What the timetable breaks and the last publication did not. What an edit has broken is no obstacle, or nothing
/// could be published until it is mended. Whatever keeps this from being known, publishing says too.
fn newly_broken(session: &Session, request: &v1::PublishRequest) -> Vec<String> {
    let violations = |timetable: &str| {
        let request = v1::TimetableRequest { term: request.term.clone(), timetable: timetable.to_owned() };
        session.call::<v1::TimetablePart>("Timetables/ReadTimetable", request).ok().map(|part| part.violations)
    };
    let Some(before) = violations("published") else { return Vec::new() };
    let known: HashSet<_> = before.iter().map(|it| (&it.rule, &it.sections)).collect();
    let now = violations(&request.timetable).unwrap_or_default().into_iter();
    now.filter(|it| !known.contains(&(&it.rule, &it.sections))).map(|it| it.message).collect()
}

fn describe(answer: &v1::PublishResponse, broken: &[String]) -> Vec<String> {
    if !answer.obstacles.is_empty() {
        let mut lines = vec![
            "Nothing was published. Move what is in the way, or let `timeweave timetable update` bring the draft up to \
             date, and publish again."
                .into(),
        ];
        terminal::list(&mut lines, "In the way", answer.obstacles.iter().map(|obstacle| &obstacle.message));
        let may_insist = answer.obstacles.iter().all(|it| ["moved since", "course lost"].contains(&&*it.rule));
        lines.extend(may_insist.then(|| "\nTo publish it as it is all the same, add --replace.".into()));
        return lines;
    }
    let head =
        answer.publication.as_ref().map_or("It can be published.".into(), |one| format!("Published as {}.", one.id));
    let figures = [
        (answer.unplaced, format!("  Unplaced  {} that had a place", counted(answer.unplaced, "section"))),
        (answer.kept, format!("  Kept      {} as a later publication put them", counted(answer.kept, "section"))),
        (answer.requests_lost, format!("  Lost      {}", counted(answer.requests_lost, "request"))),
    ];
    let figures = figures.into_iter().filter(|(count, _)| *count > 0).map(|(_, line)| line);
    let changed = format!("  Changed   {}", counted(answer.changed, "section"));
    let mut lines = [head, changed].into_iter().chain(figures).collect();
    terminal::list(&mut lines, "Hard rules that the last publication kept, and this one breaks", broken.iter());
    lines
}

pub fn calendar(session: &Session, Calendar { term, owner }: Calendar) -> Result<ExitCode, Failure> {
    let owners = [
        (CalendarKind::Room, owner.room),
        (CalendarKind::Instructor, owner.instructor),
        (CalendarKind::Department, owner.department),
        (CalendarKind::Course, owner.course),
        (CalendarKind::Group, owner.group),
        (CalendarKind::Student, owner.student),
    ];
    let (kind, name) = owners.into_iter().find_map(|(kind, name)| Some((kind, name?))).unwrap_or_default();
    let request = v1::CreateCalendarLinkRequest { term, kind: kind.into(), name };
    let link: v1::CalendarLink = session.call("Timetables/CreateCalendarLink", request)?;
    session.reveal(&link, link.token_id, |link| {
        vec![format!("{}{}", session.client.url().trim_end_matches('/'), link.path)]
    })
}
