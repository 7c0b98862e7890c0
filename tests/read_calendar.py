"""Prints each meeting in an iCalendar file, as libraries that share nothing with timeweave read it."""

import datetime
import sys
from pathlib import Path

import icalendar
import recurring_ical_events

calendar = icalendar.Calendar.from_ical(Path(sys.argv[1]).read_bytes())
assert calendar.subcomponents, "a calendar needs a component"
assert not calendar.get_missing_tzids(), "each zone that is used must be described"
for component in calendar.walk():
    assert not component.errors, component.errors
    assert all(name in component for name in component.required), f"{component.name} lacks a property"

# The offsets come from the file's own description of its zone, and not from this machine's.
zones = [zone.to_tz(lookup_tzid=False) for zone in calendar.timezones]
meetings = recurring_ical_events.of(calendar).between(datetime.date(2000, 1, 1), datetime.date(2100, 1, 1))
for meeting in sorted(meetings, key=lambda meeting: meeting.start):
    start = meeting.start.replace(tzinfo=zones[0]) if meeting.start.tzinfo else meeting.start
    print(f"{start:%m-%d %H:%M%z}", meeting.end - meeting.start, meeting["SUMMARY"], meeting["LOCATION"], sep="|")
