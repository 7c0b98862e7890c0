//! The day on which the term's weeks start, and from which they are numbered.

use timeweave_model::{Days, WeekStart};

use super::Builder;
use crate::Generation;
use crate::spelling::dates::weekday;
use crate::tables::entries::Entry;

impl Builder<'_> {
    pub(super) fn set_week_start(&mut self, entries: &[Entry]) {
        if self.log.generation() == Generation::First {
            return;
        }
        let taught: Vec<Days> = entries.iter().flat_map(|it| &it.pieces).filter_map(|it| Some(it.now?.0)).collect();
        let starting = |day: u8| [WeekStart::Saturday, WeekStart::Sunday].into_iter().find(|&it| it as u8 == day);
        let language = entries.first().map(|entry| entry.row.table.grid.speech.language());
        let (start, why) = match (self.settings.later("week_start"), language) {
            (Some(name), _) => {
                let named = [5, 6].into_iter().filter_map(starting).find(|it| it.name().eq_ignore_ascii_case(name));
                *self.additions.week_start_mut() = named.unwrap_or_default();
                return;
            }
            _ if self.log.is_released => return,
            // A day or two show nothing of how the week runs.
            _ if (1..3).contains(&taught.iter().fold(Days(0), |all, days| Days(all.0 | days.0)).count()) => return,
            _ if !taught.is_empty() => (WeekStart::of(taught), "as the days of the classes show".to_owned()),
            (_, Some(language)) if language.week_start != 0 => {
                let first_day = self.settings.term.first_date.and_then(|date| starting(weekday(date) as u8));
                let start = first_day.or(starting(language.week_start)).unwrap_or_default();
                (start, format!("as is usual in {}", language.name))
            }
            _ => return,
        };
        if start != WeekStart::Monday {
            *self.additions.week_start_mut() = start;
            self.log.note(format!(
                "Weeks are taken to start on {}, {why}, and are numbered from that day. If they do not, set \
                 reading.week_start.",
                start.name()
            ));
        }
    }
}
