"""What the page's tests share: one browser, one gateway with a token, and a small term to upload."""

import atexit
import functools
import os
import tempfile
import unittest
from pathlib import Path
from urllib.parse import urlencode

from audit import faults_of
from rig import ROOT, Browser, Gateway

BINARY = Path(os.environ.get("TIMEWEAVE_TEST_BINARY", ROOT / "target/debug/timeweave")).resolve()
TOKEN = "the-registrars-token"
DESKTOP, PHONE = (1440, 900), (390, 800)
HOSTILE = "<img src=x onerror=alert(1)>"

# Two rooms and four hours. ART 1 and BIO 1 fit only the hall, so moving one onto the other needs a chain.
SMALL_TERM = {
    "sections.csv": f"""section,course,department,instructor,size,days,start,end,room,weeks
ART 1,ART 1,ART,Ada,80,MW,09:00,09:50,Hall,
BIO 1,BIO 1,BIO,Ben,80,MW,10:00,10:50,Hall,
{HOSTILE},ART 2,ART,Cy,10,MW,09:00,09:50,Den,1-7
ART 3,ART 3,ART,Di,10,MW,09:00,09:50,Den,8-14
""",
    "rooms.csv": "room,capacity\nHall,100\nDen,20\n",
    "patterns.csv": "days,start,end\n" + "".join(f"MW,{hour:02}:00,{hour:02}:50\n" for hour in range(9, 13)),
    "unavailable.csv": "instructor,days,start,end\nAda,MW,12:00,13:00\n",
    "timeweave.toml": '[term]\nfirst_date = "2026-08-31"\nlast_date = "2026-12-04"\ntime_zone = "Europe/London"\n',
}


@functools.cache
def services() -> tuple[Path, Gateway, Browser]:
    scratch = tempfile.TemporaryDirectory()
    atexit.register(scratch.cleanup)
    gateway = Gateway(BINARY, Path(scratch.name), TOKEN)
    atexit.register(gateway.close)
    browser = Browser(Path(scratch.name))
    atexit.register(browser.close)
    browser.open(gateway.url)
    return Path(scratch.name), gateway, browser


class PageCase(unittest.TestCase):
    """Each test starts signed in as the registrar, has a term named after it, and ends with a clean console."""

    def setUp(self) -> None:
        scratch, self.gateway, self.page = services()
        self.term = self.id().rsplit(".test_", 1)[1].replace("_", " ")[:60].strip()
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        self.page.resize(*DESKTOP)
        self.sign_in(TOKEN)
        self.page.complaints()

    def tearDown(self) -> None:
        self.assertEqual(self.page.complaints(), [])

    def expect_refusals(self, *statuses: int) -> None:
        """Chromium itself logs each answer of 400 or more, and a test that provokes one says so."""
        for complaint in self.page.complaints():
            self.assertRegex(complaint, f"status of ({'|'.join(map(str, statuses))}) ")

    def audit(self, step: str = "") -> None:
        """Holds what is on the screen to axe and to its width. `TIMEWEAVE_TEST_SHOTS` gets a picture of it."""
        if folder := os.environ.get("TIMEWEAVE_TEST_SHOTS"):
            self.page.driver.save_screenshot(f"{folder}/{self.term} - {step}.png")
        self.assertEqual(faults_of(self.page), [], step)

    def sign_in(self, token: str) -> None:
        self.page.driver.execute_script("sessionStorage.setItem('timeweave.token', arguments[0])", token)
        self.page.go("terms")

    def upload(self, files: dict[str, str]) -> None:
        for name, text in files.items():
            (self.folder / name).write_text(text)
        self.page.upload(self.folder / name for name in files)

    def create(self) -> None:
        self.page.type("Name", self.term)
        self.page.press("Create the term")
        self.page.find(".term-name", self.term)

    def small_term(self) -> None:
        self.upload(SMALL_TERM)
        self.create()

    def visit(self, view: str, **more: str) -> None:
        self.page.go(f"{view}?{urlencode({'term': self.term, **more})}")

    def publish(self) -> None:
        self.page.tab("Publish")
        self.page.press("Publish")
        self.page.find("h1", "Download")

    def places(self, timetable: str) -> dict[str, tuple[int, str]]:
        """The hour and the room of each section, by the gateway's own account."""
        sections = self.gateway.call("ShowSections", term=self.term, timetable=timetable)
        meetings = {section["name"]: section["meetings"][0] for section in sections}
        return {name: (it["time"]["start_minute"] // 60, it["room"]) for name, it in meetings.items() if it["placed"]}

    def open_timetable(self) -> str:
        return str(self.page.control("Timetable").get_attribute("value"))
