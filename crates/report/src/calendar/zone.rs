//! The term's time zone, and its `VTIMEZONE`.

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone, TimeZoneDatabase};
use timeweave_model::Calendar;

use super::text::stamp;

/// For a calendar that would otherwise have no component, which RFC 5545 does not allow (3.6).
pub(super) const UTC: &str = "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n\
    TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n";

/// The zone comes from the database in the binary, so that every machine writes the same calendars.
pub(super) fn find(calendar: &Calendar) -> Option<TimeZone> {
    let zone = TimeZoneDatabase::bundled().get(calendar.time_zone.as_ref()?).ok()?;
    zone.iana_name().is_some().then_some(zone)
}

/// The change of the clocks before `from`, and each up to `to`.
pub(super) fn component(zone: &TimeZone, name: &str, from: Timestamp, to: Timestamp) -> String {
    let opening = zone.preceding(from).next().map_or(Timestamp::UNIX_EPOCH.min(from), |change| change.timestamp());
    let changes = zone.following(opening).map(|change| change.timestamp()).take_while(|&at| at <= to);
    let mut text = format!("BEGIN:VTIMEZONE\r\nTZID:{name}\r\n");
    for at in [opening].into_iter().chain(changes) {
        let before = zone.to_offset(Timestamp::from_second(at.as_second() - 1).unwrap_or(at));
        let after = zone.to_offset_info(at);
        let kind = if after.dst().is_dst() { "DAYLIGHT" } else { "STANDARD" };
        text += &format!(
            "BEGIN:{kind}\r\nDTSTART:{}\r\nTZOFFSETFROM:{}\r\nTZOFFSETTO:{}\r\nTZNAME:{}\r\nEND:{kind}\r\n",
            stamp(before.to_datetime(at)),
            offset(before),
            offset(after.offset()),
            after.abbreviation(),
        );
    }
    text + "END:VTIMEZONE\r\n"
}

fn offset(offset: Offset) -> String {
    let minutes = offset.seconds().abs() / 60;
    format!("{}{:02}{:02}", if offset.seconds() < 0 { '-' } else { '+' }, minutes / 60, minutes % 60)
}
