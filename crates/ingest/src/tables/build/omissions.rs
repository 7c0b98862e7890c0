//! What the term lacks of its tables, for the headline to say.

use std::collections::BTreeSet;

use timeweave_model::counted;

use super::Builder;
use crate::spelling::some;
use crate::tables::entries::Entry;

impl Builder<'_> {
    /// It must come before seats are estimated.
    pub(super) fn record_omissions(&mut self, entries: &[Entry]) {
        for room in self.term.rooms.iter().filter(|room| room.capacity.is_none()) {
            self.log.omissions.add_estimated_room(&room.name);
        }
        for table in self.tables {
            let label = &table.grid.label;
            let lost: BTreeSet<u32> =
                self.log.losses().iter().filter(|it| it.file == *label).filter_map(|it| it.row).collect();
            let halves: BTreeSet<u32> = self.log.half_timed_rows(table).collect();
            for entry in
                entries.iter().filter(|it| std::ptr::eq(it.row.table, table) && lost.contains(&it.row.line.number))
            {
                self.log.omissions.add_unread_section(&entry.name);
            }
            if !lost.is_empty() {
                let count = counted(lost.len(), "row");
                self.log.omissions.remark(format!("Not understood in {label}: {count} ({}).", some(lost)));
            }
            if !halves.is_empty() {
                let (count, rows) = (counted(halves.len(), "row"), some(halves));
                self.log
                    .omissions
                    .remark(format!("Left out of {label}, with only days or only a time: {count} ({rows})."));
            }
        }
    }
}
