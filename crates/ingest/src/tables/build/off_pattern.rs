//! The classes that meet at none of the campus's standard times. They may stay, but each blocks two of those.

use timeweave_model::{Time, counted};

use super::Builder;
use super::drafts::Draft;
use crate::tables::field::Field;

/// The note names this many. Beyond that each is also a warning, which `--json` gives in full.
const MOST_NAMED: usize = 40;

impl Builder<'_> {
    pub(super) fn list_off_pattern(&mut self, drafts: &[Draft]) {
        let Some(patterns) = self.given_patterns() else { return };
        let spans: Vec<_> = patterns.spans().collect();
        let slots = super::slots::Slots::of_patterns(spans.iter().copied());
        let is_standard = |draft: &Draft, now: Time| {
            // A load that has come back with its times has single days of the patterns.
            let in_slots = || {
                let mut lengths = (30..=now.length().next_multiple_of(60) + 60).step_by(30);
                lengths.any(|minutes| slots.offer(minutes, 60).contains(&(now.days, now.start, now.end)))
            };
            spans.contains(&(now.days, now.start, now.end)) || (draft.entry.load.is_some() && in_slots())
        };
        let timed = self.term.meetings.indices().zip(drafts).filter_map(|(id, draft)| Some((id, draft, draft.now()?)));
        let odd: Vec<_> = timed.filter(|&(_, draft, now)| !is_standard(draft, now)).collect();
        let named = odd.iter().take(MOST_NAMED).map(|&(id, draft, now)| {
            format!("{} {now} (row {})", self.term.meeting_name(id), draft.first().row.line.number)
        });
        let mut named = named.collect::<Vec<_>>().join(", ");
        if odd.len() > MOST_NAMED {
            named += &format!(" and {} more", odd.len() - MOST_NAMED);
            for (_, draft, _) in &odd {
                let cells = [Field::Start, Field::Time, Field::Schedule].map(|field| draft.first().row.cell(field));
                let cell = cells.into_iter().find(|cell| !cell.is_empty()).unwrap_or(cells[0]);
                self.log
                    .warn(cell.fault("this is a non-standard time", "move the class, or add its time to `patterns`"));
            }
        }
        if !odd.is_empty() {
            let count = counted(odd.len(), "meeting");
            self.log.note(format!("At non-standard times, which the patterns table does not have: {count}. {named}."));
        }
    }
}
