"""A small campus with students, for the tests of what reaches people who have no token."""

import datetime
import json
import urllib.error
from typing import Any

import icalendar
from case import HOSTILE, PageCase

TODAY = datetime.datetime.now(datetime.UTC).date()
LAST_DAY = TODAY + datetime.timedelta(90)
STUDENTS = ["Zelda Quux", "=Yuri <b>Quux</b>"]
# Ada teaches for one department, and Ben for two.
CAMPUS = {
    "sections.csv": f"""section,course,title,department,instructor,size,days,start,end,room
ART 1 A,ART 1,Drawing,ART,Ada,20,F,09:00,09:50,Hall
ART 1 B,ART 1,Drawing,ART,Ben,20,T,10:00,10:50,Den & Nook
BIO 1,BIO 1,Cells,BIO,Ben,20,M,11:00,11:50,Hall
{HOSTILE},ART 2,{HOSTILE},ART,{HOSTILE},10,W,09:00,09:50,Den & Nook
""",
    "rooms.csv": "room,capacity\nHall,100\nDen & Nook,20\n",
    "patterns.csv": "days,start,end\n" + "".join(f"{d},{h:02}:00,{h:02}:50\n" for d in "MTWRF" for h in (9, 10, 11)),
    "requests.csv": f"""student,course,section
{STUDENTS[0]},ART 1,ART 1 B
{STUDENTS[0]},BIO 1,BIO 1
{STUDENTS[1]},ART 1,ART 1 A
""",
    "unavailable.csv": "instructor,days,start,end\nAda,M,,\n",
    "timeweave.toml": f'[term]\nfirst_date = "{TODAY}"\nlast_date = "{LAST_DAY}"\ntime_zone = "Europe/London"\n',
}
FREE = {"cannot": [], "rather_not": [], "want": None, "note": ""}


def hours(weekdays: list[int], start: int = 0, end: int = 24) -> dict[str, object]:
    return {"weekdays": weekdays, "start_minute": start * 60, "end_minute": end * 60}


class CampusCase(PageCase):
    def campus(self, files: dict[str, str] = CAMPUS) -> None:
        self.upload(files)
        self.create()

    def tearDown(self) -> None:
        super().tearDown()
        for term in self.gateway.call("ListPublicTerms"):
            self.gateway.call("SetPublic", term=term, is_public=False)
        self.page.open(self.gateway.url)

    def as_stranger(self, url: str) -> None:
        self.page.driver.execute_script("sessionStorage.clear()")
        self.page.open(url)

    def ask(self, token: str, call: str, /, **request: object) -> tuple[int, Any]:
        """The status and the answer of a call with this token, or with none."""
        headers = {"content-type": "application/json"} | ({"authorization": f"Bearer {token}"} if token else {})
        status, body = self.get(f"{self.gateway.url}/api/{call}", json.dumps(request).encode(), headers)
        return status, json.loads(body) if status == 200 else body

    def get(self, url: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> tuple[int, str]:
        try:
            return 200, self.gateway.fetch(url, body, headers).decode()
        except urllib.error.HTTPError as refusal:
            with refusal:
                return refusal.code, refusal.read().decode()

    def events(self, url: str) -> list[str]:
        """What a calendar program that subscribes would find."""
        calendar = icalendar.Calendar.from_ical(self.gateway.fetch(url.replace("webcal:", "http:")))
        return sorted(f"{it['SUMMARY']}, {it.start:%a %H:%M}, {it['LOCATION']}" for it in calendar.events)

    def link(self, person: str, name: str) -> str:
        """The secret of someone's link."""
        return str(self.gateway.call("GetPersonalLinks", term=self.term, person=person, name=name)[0]["secret"])

    def tokens(self) -> dict[str, str]:
        """One of each role, and none."""
        made = {"nobody": "", "registrar": self.gateway.token}
        for who, role in [("feed", "FEED"), ("viewer", "VIEWER"), ("ART", "DEPARTMENT")]:
            request = {"name": f"{self.term} {who}", "role": f"ACCESS_ROLE_{role}", "department": who * (who == "ART")}
            made[who] = self.gateway.call("CreateToken", **request)["secret"]
        return made
