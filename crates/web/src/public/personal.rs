//! The page behind a personal link.

use serde::{Deserialize, Serialize};
use timeweave_model::Minutes;
use timeweave_report::internal::ordered_days;
use timeweave_service::Operations;
use timeweave_service::people::{Answer, Answered, Form, Personal};

use crate::Result;
use crate::views::Calendar;
use crate::views::sheets::{Sheet, ShownTime};

#[derive(Deserialize)]
pub(super) struct Key {
    key: String,
}

#[derive(Deserialize)]
pub(super) struct Sent {
    key: String,
    answer: Answer,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct PersonalPage {
    term: String,
    name: String,
    feed: String,
    /// Nothing until a timetable is published.
    sheet: Option<Sheet>,
    calendar: Option<Calendar>,
    form: Option<AnswerForm>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct AnswerForm {
    days: Vec<u8>,
    start: Minutes,
    end: Minutes,
    step: Minutes,
    /// How many the term has.
    weeks: u8,
    closed: Vec<ShownTime>,
    answered: Option<Answered>,
}

impl From<Form> for AnswerForm {
    fn from(form: Form) -> Self {
        let closed = form.closed.iter().map(|&time| ShownTime::new(form.term(), time)).collect();
        let (weeks, (start, end)) = (form.term().weeks, form.hours);
        Self { days: form.days, start, end, step: form.step, weeks, closed, answered: form.answered }
    }
}

pub(super) fn page(operations: &Operations, Key { key }: Key) -> Result<PersonalPage> {
    let Personal { term, name, feed, week, form } = operations.personal_page(&key)?;
    let calendar = week.as_ref().and_then(|(view, _)| super::dates(view));
    let sheet = week.map(|(view, own)| Sheet::new(&view, &ordered_days(&view.outcome.timetable), "", &name, &own));
    Ok(PersonalPage { term, name, feed, sheet, calendar, form: form.map(AnswerForm::from) })
}

pub(super) fn answer(operations: &Operations, Sent { key, answer }: Sent) -> Result<bool> {
    operations.send_answer(&key, &answer).map(|()| true)
}
