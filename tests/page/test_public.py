"""A public term, as someone with no token finds it."""

import contextlib
import json
import sqlite3
from urllib.parse import urlencode

from campus import CampusCase
from case import DESKTOP, HOSTILE, PHONE, services


class Public(CampusCase):
    def public_campus(self) -> None:
        self.campus()
        self.publish()
        self.page.press("Make it public")
        self.page.find(".badge", "Public", exact=True)

    def feed(self, **query: str) -> str:
        return f"{self.gateway.url}/calendars/public/week.ics?{urlencode({'term': self.term, **query})}"

    def test_a_student_finds_and_subscribes_to_their_week(self) -> None:
        page = self.page
        self.public_campus()
        self.audit("1 made public")
        page.resize(*PHONE)
        self.as_stranger(self.gateway.url)
        page.find("a", "See the timetable")
        self.audit("2 at the door")
        self.expect_refusals(401)
        page.press("See the timetable without signing in")
        page.find("h1", self.term)
        self.audit("3 search")

        def pick(*sections: str) -> str:
            for section in sections:
                page.type("Course, room or teacher", section.replace(" ", "").lower())
                page.find("main:not(:has(.course + .course)) .course", section)
                page.click("label", section)
            self.audit("4 picked")
            page.press("See my week")
            page.find("h1", "My week")
            return str(page.find("a", "Subscribe").get_attribute("href"))

        link = pick("BIO 1", "ART 1 B")
        self.audit("5 my week")
        entries = [" ".join(entry.text.split()) for entry in page.all(".entry")]
        self.assertEqual(entries, ["11:00–11:50 BIO 1 Hall Cells Ben", "10:00–10:50 ART 1 B Den & Nook Drawing Ben"])
        self.assertTrue(link.startswith("webcal://"))
        self.assertEqual(
            self.events(link), ["ART 1 B: Drawing, Tue 10:00, Den & Nook", "BIO 1: Cells, Mon 11:00, Hall"]
        )
        page.press("Copy the link")
        self.audit("6 link")
        self.assertEqual(page.control("Calendar link").get_attribute("value"), link.replace("webcal:", "http:"))
        page.press("Close")
        page.resize(*DESKTOP)
        self.audit("7 on a desktop")
        page.resize(*PHONE)

        page.press("Change my sections")
        page.press("Remove BIO 1")
        page.press("Remove ART 1 B")
        self.assertEqual(pick("ART 1 B", "BIO 1"), link)

    def test_a_room_and_a_teacher_are_found_and_markup_stays_text(self) -> None:
        page = self.page
        self.public_campus()
        address = str(page.find("a", "Open the public page").get_attribute("href"))
        for name, count in [("Den & Nook", 2), (HOSTILE, 1)]:
            self.as_stranger(address)
            page.press(name) if count == 2 else page.click(".chips a", name)
            page.find("h1", name, exact=True)
            page.find(".entry", HOSTILE)
            self.assertEqual(len(self.events(str(page.find("a", "Subscribe").get_attribute("href")))), count)
            self.assertEqual(page.all("main img"), [])

    def test_the_public_gets_no_student_and_writes_nothing(self) -> None:
        self.campus()
        self.assertEqual(self.ask(self.gateway.token, "SetPublic", term=self.term, is_public=True)[0], 409)
        self.publish()
        tokens = self.tokens()
        reads = [("SearchPublicTerm", {"query": ""}), ("SearchPublicTerm", {"query": "Quux"})]
        reads += [("ShowPublicWeek", {"by": "course", "name": "ART 1"}), ("ShowPublicWeek", {"sections": ["BIO 1"]})]

        def is_private() -> None:
            for token, (call, request) in [(token, read) for token in tokens.values() for read in reads]:
                refusal = self.ask(token, call, term=self.term, **request)
                self.assertEqual((refusal[0], refusal), (404, self.ask(token, call, term="no such term", **request)))
            self.assertEqual(self.get(self.feed(section="BIO 1"))[0], 404)
            self.assertEqual(self.ask("", "ListPublicTerms"), (200, []))

        is_private()
        statuses = {who: self.ask(it, "SetPublic", term=self.term, is_public=True)[0] for who, it in tokens.items()}
        self.assertEqual(statuses, {"nobody": 401, "feed": 403, "viewer": 403, "ART": 403, "registrar": 200})
        with contextlib.closing(sqlite3.connect(services()[0] / "data/timeweave.db")) as database:
            before = database.execute("PRAGMA data_version").fetchone()
            for call, request in reads:
                answers = [self.ask(token, call, term=self.term, **request) for token in tokens.values()]
                self.assertEqual(answers, [(200, answers[0][1])] * len(tokens))
                self.assertNotRegex(json.dumps(answers), "Quux|student|enrol")
            for token in tokens.values():
                headers = {"authorization": f"Bearer {token}"} if token else {}
                self.assertIn("BIO 1", self.get(self.feed(by="room", name="Hall"), None, headers)[1])
            self.assertEqual(database.execute("PRAGMA data_version").fetchone(), before)

        for name in ("Zelda Quux", "a student", "nobody"):
            self.assertEqual(self.ask("", "ShowPublicWeek", term=self.term, by="student", name=name)[0], 400)
            self.assertEqual(self.get(self.feed(by="student", name=name))[0], 400)
        self.assertEqual(self.get(self.feed())[0], 400)
        self.assertEqual(self.get(self.feed(by="room", name="Attic"))[0], 404)
        self.assertEqual(self.ask("", "ShowPublicWeek", term=self.term, sections=["BIO 1"] * 61)[0], 400)
        self.assertEqual(self.ask("", "SearchPublicTerm", term=self.term, query="x" * 70_000)[0], 413)
        self.assertEqual(self.ask("", "ShowPublicWeek", term=self.term, sections=["BIO 1", "OLD"])[1]["gone"], ["OLD"])

        # What is edited stays unseen until it is published.
        self.gateway.call("EditTerm", term=self.term, edits=[{"cancel_section": {"section": "BIO 1"}}])
        self.assertEqual(len(self.events(self.feed(by="room", name="Hall"))), 2)
        self.gateway.call("Publish", term=self.term, timetable="present")
        self.assertEqual(len(self.events(self.feed(by="room", name="Hall"))), 1)

        self.page.reload()
        self.page.press("Make it private")
        self.page.press("Make it private")
        self.page.find(".badge", "Private")
        is_private()
