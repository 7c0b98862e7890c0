//! Meetings that are held every other week, in whichever weeks suit.

use timeweave_model::{Time, TimeChoice, Weeks};

use super::Builder;
use super::drafts::Draft;
use crate::tables::pieces::leaves_weeks_open;

const ODD: u64 = 0x5555_5555_5555_5555;

impl Builder<'_> {
    /// Offers each of their times in the odd weeks and in the even.
    pub(super) fn offer_either_weeks(&mut self, drafts: &[Draft]) {
        for (meeting, draft) in
            self.term.meetings.iter_mut().zip(drafts).filter(|(_, it)| leaves_weeks_open(it.first().row))
        {
            // With its weeks open it is nowhere yet. A time that its row gives is the only one that it may take.
            if let Some(time) = meeting.present_time.take() {
                (meeting.times, meeting.fixed_time) = (vec![TimeChoice { time, penalty: 0 }], false);
                self.log.tally(
                    draft.first().row,
                    "rows with a time in `odd or even` weeks keep it, and wait for their weeks",
                );
            }
            let both = |choice: &TimeChoice| {
                let halves = [ODD, !ODD].map(|half| Weeks(choice.time.weeks.0 & half));
                halves.map(|weeks| TimeChoice { time: Time { weeks, ..choice.time }, ..*choice })
            };
            meeting.times = meeting.times.iter().flat_map(both).filter(|choice| choice.time.weeks.0 != 0).collect();
        }
    }
}
