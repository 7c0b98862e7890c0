//! What `timeweave alternatives` prints, in the user's names.

use serde::Serialize;
use timeweave_model::{Cost, Costs, MeetingId, Placement, Term};
use timeweave_repair::{Alternatives, Offer, Place, Preview, State};

use crate::failure::Failure;
use crate::terminal;

#[derive(Default, Serialize)]
pub struct Answer {
    section: String,
    present: Option<Position>,
    /// Empty in a preview.
    times: Vec<NamedPlace>,
    preview: Option<NamedPlace>,
    alternatives: Vec<NamedOffer>,
    pub written_to: Option<String>,
    /// What the question took, once the files were read.
    pub seconds: f64,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
struct Position {
    time: String,
    room: Option<String>,
}

#[derive(Serialize)]
struct NamedPlace {
    #[serde(flatten)]
    position: Position,
    state: State,
    clashes: Vec<String>,
    offer: Option<NamedOffer>,
}

#[derive(Serialize)]
struct NamedMove {
    section: String,
    from: Option<Position>,
    to: Option<Position>,
}

#[derive(Serialize)]
struct NamedOffer {
    moves: Vec<NamedMove>,
    price: Cost,
    prices: Costs,
    mended: u32,
    reseated: u64,
    dropped: u64,
    admitted: u64,
}

impl Position {
    fn new(term: &Term, Placement { time, room }: Placement) -> Self {
        Self { time: term.describe_time(time), room: room.map(|room| term.rooms[room].name.clone()) }
    }

    fn words(position: Option<&Self>) -> String {
        match position {
            Some(Self { time, room: Some(room) }) => format!("{time} in {room}"),
            Some(Self { time, room: None }) => time.clone(),
            None => "no place".to_owned(),
        }
    }
}

impl NamedPlace {
    fn new(term: &Term, place: &Place) -> Self {
        Self {
            position: Position::new(term, Placement { time: place.time, room: place.room }),
            state: place.state,
            clashes: place.clashes.iter().map(|clash| clash.message.clone()).collect(),
            offer: place.offer.as_ref().map(|offer| NamedOffer::new(term, offer)),
        }
    }

    fn line(&self) -> String {
        let verdict = match (&self.offer, self.state) {
            (_, State::Present) => "now".to_owned(),
            (Some(offer), State::Free) => format!("free, {:+}", offer.price),
            (Some(offer), _) => format!("{} moves, {:+}", offer.moves.len(), offer.price),
            (None, _) => "blocked".to_owned(),
        };
        let words = Position::words(Some(&self.position));
        format!("  {words:<34} {verdict:<18} {}", self.clashes.join("; ")).trim_end().to_owned()
    }
}

impl NamedOffer {
    fn new(term: &Term, offer: &Offer) -> Self {
        let position = |placement: Option<Placement>| placement.map(|placement| Position::new(term, placement));
        let moves = offer.moves.iter().map(|step| NamedMove {
            section: term.meeting_name(step.meeting),
            from: position(step.from),
            to: position(step.to),
        });
        let &Offer { price, mended, reseated, dropped, admitted, .. } = offer;
        Self { moves: moves.collect(), price: price.total(), prices: price, mended, reseated, dropped, admitted }
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, NamedMove { section, from, to }) in self.moves.iter().enumerate() {
            let [from, to] = [from, to].map(|position| Position::words(position.as_ref()));
            lines.push(match index {
                0 => format!("  {:>+7}  {to}", self.price),
                _ => format!("           and {section} from {from} to {to}"),
            });
        }
        let effects = [
            (self.mended.into(), "broken rules mended"),
            (self.reseated, "students in other sections"),
            (self.dropped, "students who lose a course"),
            (self.admitted, "students who gain a course"),
        ];
        let effects = effects.into_iter().filter(|&(count, _)| count > 0);
        let effects: Vec<String> = effects.map(|(count, what)| format!("{what}: {count}")).collect();
        lines.extend((!effects.is_empty()).then(|| format!("           {}", effects.join(", "))));
        lines
    }
}

impl Answer {
    fn new(alternatives: &Alternatives, meeting: MeetingId, best: &[Offer]) -> Self {
        let term = alternatives.term();
        Self {
            section: term.meeting_name(meeting),
            present: alternatives.placement(meeting).map(|placement| Position::new(term, placement)),
            alternatives: best.iter().map(|offer| NamedOffer::new(term, offer)).collect(),
            ..Self::default()
        }
    }

    pub fn of_survey(alternatives: &Alternatives, meeting: MeetingId, count: usize) -> Self {
        let (times, best) = alternatives.survey(meeting, count);
        let times = times.iter().map(|place| NamedPlace::new(alternatives.term(), place)).collect();
        Self { times, ..Self::new(alternatives, meeting, &best) }
    }

    pub fn of_preview(alternatives: &Alternatives, meeting: MeetingId, preview: &Preview) -> Self {
        let place = NamedPlace::new(alternatives.term(), &preview.place);
        Self { preview: Some(place), ..Self::new(alternatives, meeting, &preview.alternatives) }
    }

    pub fn print(&self, json: bool) -> Result<(), Failure> {
        if json {
            return terminal::say(&[serde_json::to_string_pretty(self).map_err(timeweave_report::ReportError::from)?]);
        }
        let mut lines = self.notes.clone();
        lines.push(format!("\n{} has {}.", self.section, Position::words(self.present.as_ref())));
        if let Some(NamedPlace { position, state, clashes, offer }) = &self.preview {
            let verdict = match state {
                State::Present => "is where it is now.",
                State::Free => "is free:",
                State::Chain => "can be cleared:",
                State::Blocked => "is blocked:",
            };
            lines.push(format!("\n{} {verdict}", Position::words(Some(position))));
            lines.extend(clashes.iter().map(|clash| format!("  {clash}")));
            lines.extend(offer.iter().flat_map(NamedOffer::lines));
        } else {
            lines.push("\nEach time, with its best room and the change in cost:".to_owned());
            lines.extend(self.times.iter().map(NamedPlace::line));
        }
        let title = if self.alternatives.is_empty() { "No other place was found." } else { "The best other places:" };
        lines.push(format!("\n{title}"));
        lines.extend(self.alternatives.iter().flat_map(NamedOffer::lines));
        lines.push(match &self.written_to {
            Some(folder) => format!("\nThe move was made, and the timetable is in {folder}."),
            None => "\nNothing was changed.".to_owned(),
        });
        terminal::say(&lines)
    }
}
