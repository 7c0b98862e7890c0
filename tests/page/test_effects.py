"""What a move, a comparison and a publication mean for people, and the registrar's last word."""

import os
from pathlib import Path

from case import HOSTILE, SMALL_TERM, PageCase
from rig import ROOT, wait_for

FACULTY = {file.name: file.read_text() for file in (ROOT / "crates/cli/tests/cases/faculty").glob("*.csv")}
# Year 1 takes ART 1 and one of two labs, so a clash with a lab breaks no hard rule.
LABS = SMALL_TERM | {
    "sections.csv": """section,course,component,department,instructor,size,days,start,end,room
ART 1,ART 1,lecture,ART,Ada,20,MW,09:00,09:50,Hall
LAB A,LAB,lab,BIO,Ben,10,MW,10:00,10:50,Den
LAB B,LAB,lab,BIO,Cy,10,MW,11:00,11:50,Den
""",
    "groups.csv": "group,course,students\nYear 1,ART 1,20\nYear 1,LAB,20\n",
}
BOTH = "".join(f"Student {number},ART 1\nStudent {number},BIO 1\n" for number in range(13))
REQUESTS = SMALL_TERM | {
    "sections.csv": SMALL_TERM["sections.csv"].replace("10:50,Hall", "10:50,Barn"),
    "rooms.csv": "room,capacity\nHall,100\nBarn,100\nDen,20\n",
    "requests.csv": f"student,course\n{BOTH}",
}


class Effects(PageCase):
    def look(self, name: str) -> None:
        """Checks that nothing scrolls sideways, and keeps pictures if TIMEWEAVE_TEST_SHOTS names a folder."""
        folder = os.environ.get("TIMEWEAVE_TEST_SHOTS")
        for width, height in [(390, 800), (1440, 900)]:
            self.page.resize(width, height)
            self.assertLessEqual(self.page.driver.execute_script("return document.documentElement.scrollWidth"), width)
            if folder:
                self.page.driver.save_screenshot(str(Path(folder) / f"{name}-{width}.png"))

    def solve(self, start: str = "present", **more: object) -> str:
        request = {"term": self.term, "from": start, "options": {"iterations": 20000, "searches": 1}} | more
        run = self.gateway.call("SolveTerm", **request)["id"]
        return str(wait_for("the run", lambda: self.gateway.call("GetRun", run_id=run)["draft"]))

    def solved(self, files: dict[str, str]) -> str:
        self.upload(files)
        self.create()
        return self.solve()

    def pick_up(self, section: str, timetable: str) -> None:
        self.visit("week", section=section, timetable=timetable)
        self.page.press("Move")

    def shade(self, text: str) -> set[str]:
        return set(str(self.page.find(".track .slot", text).get_attribute("class")).split())

    def test_one_lecture_of_a_year_on_another_is_never_green_or_ready(self) -> None:
        page, draft = self.page, self.solved(FACULTY)
        self.visit("solve", timetable=draft)
        page.find("h3", "HOW IT STANDS")
        self.look("solved")
        slot = f"Mon Wed Fri {self.places(draft)['ENV 105-01'][0]:02}:00"
        self.pick_up("ENV 103-01", draft)
        self.assertFalse(self.shade(slot) & {"gain", "cheap"})
        self.look("slots")
        page.click(".track .slot", slot)
        page.find(".panel .notice", "Year 1 is due in both")
        self.assertNotIn("Nothing clashes", page.text(".panel"))
        self.look("preview")

        page.press("Place it here anyway…")
        page.click("summary", "60 students are put in two places at once")
        page.find("li", "Year 1")
        page.type("Reason", HOSTILE)
        self.look("anyway")
        page.press("Place it anyway")
        page.find(".panel .notice", HOSTILE)
        self.look("section")
        placed = self.places(draft)
        self.assertEqual(placed["ENV 103-01"][0], placed["ENV 105-01"][0])

        repaired = self.solve(draft, repair=True)
        self.assertEqual(self.places(repaired), placed)
        self.visit("publish", timetable=repaired)
        page.find(".notice", "60 students are in two places at once")
        page.find(".ruling", HOSTILE)
        self.assertNotIn("Ready", page.text("main"))
        self.look("publish")
        page.press("Publish")
        page.find("h1", "Download")
        page.tab("Overview")
        page.find(".notice.bad", "broken")
        self.look("overview")
        page.tab("History")
        page.find(".ruling", HOSTILE)
        page.find("td", f"against a rule (“{HOSTILE}”)")
        self.look("history")

    def test_a_clash_of_a_group_that_breaks_no_rule_is_told_everywhere(self) -> None:
        page, draft = self.page, self.solved(LABS)
        self.pick_up("ART 1", draft)
        self.assertIn("harm", self.shade("10:00"))
        page.click(".track .slot", "10:00–10:50 · Hall: 10 students are put in two places at once")
        page.click(".panel summary", "10 students are put in two places at once")
        page.find(".panel li", "Year 1")
        told = page.find(".confirm").get_attribute("aria-describedby")
        page.find(f"#{told}", "10 students are put in two places at once")
        self.assertNotIn("Nothing clashes", page.text(".panel"))
        self.look("harm")
        page.press("Move it")
        page.tab("Publish")
        page.find(".notice", "10 students are in two places at once")
        self.assertNotIn("Ready", page.text("main"))

    def test_students_who_have_no_sections_yet_still_clash(self) -> None:
        self.upload(REQUESTS)
        self.create()
        self.pick_up("ART 1", "present")
        self.page.find(".track .slot.harm", "13 students are put in two places at once")

    def test_requests_that_are_lost_before_a_first_publication(self) -> None:
        page, draft = self.page, self.solved(REQUESTS)
        self.pick_up("ART 1", draft)
        page.click(".track .slot.harm", "13 students lose a course")
        page.click(".panel summary", "13 students lose a course")
        page.find(".panel li", "Student 12")
        page.press("Move it")
        page.tab("Publish")
        self.assertEqual(page.find(".figures > div", "Requests lost").text.split(), ["Requests", "lost", "13"])
        self.assertNotIn("Ready", page.text("main"))

    def test_compare_counts_mended_rules_and_a_rejection_says_what_it_breaks(self) -> None:
        page = self.page
        self.upload(SMALL_TERM | {"sections.csv": SMALL_TERM["sections.csv"].replace("10:00,10:50", "09:00,09:50")})
        self.create()
        before, draft = self.places("present"), self.solve(repair=True)
        self.visit("compare", timetable=draft, before="present")
        self.assertRegex(page.find("tr", "Broken rules").text, r"1 mended, 0 newly broken\s+1 0 −1")
        page.click("summary", "1 broken rule is mended")
        page.find("li", "are both in Hall")
        self.look("compare")
        page.press("Accept")
        page.find(".badge", "Accepted")
        self.assertEqual(len(self.gateway.call("ShowOverview", term=self.term, timetable=draft)["info"]["pinned"]), 1)
        page.press("Take back")
        page.press("Reject")
        page.find(".notice", "This breaks 1 hard rule")
        page.type("Reason", "They share the hall")
        page.press("Reject it anyway")
        page.sees("No section differs")
        self.assertEqual(self.places(self.solve(draft, repair=True)), before)

    def test_changes_that_depend_on_each_other_are_rejected_together(self) -> None:
        page = self.page
        self.small_term()
        before = self.places("present")
        self.pick_up("ART 1", "present")
        page.click(".track .slot", "10:00")
        page.press("Make these 2 moves")
        page.tab("Compare")
        page.press("Reject: BIO 1")
        page.sees("No rule is broken if ART 1 goes back too")
        self.look("reject")
        page.press("Reject these 2 together")
        page.sees("No section differs")
        self.assertEqual(self.places(self.open_timetable()), before)
