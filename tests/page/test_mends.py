"""Mending problems where they are listed, and the question of which term to read."""

import os
import unittest
from pathlib import Path

from case import PageCase
from stating import cannot_teach, look

MICHIGAN = Path(os.environ.get("TIMEWEAVE_TEST_DATA", "/nowhere")) / "data/registrar/michigan/winter2018.csv"

# Four studios that each hold two labs at once, and two unrelated classes in one room.
STUDIOS = [("Clay", "Ann Ash", "Ink", "Bob Oak"), ("Wood", "Eve Elm", "Wax", "Joe Yew")]
STUDIOS += [("Glass", "Kim Fir", "Silk", "Lou Box"), ("Stone", "Max Bay", "Film", "Ned Ivy")]
EXPORT = (
    "Subject,Catalog Nbr,Section,Component,Course Title,Days,Start Time,End Time,Location,Instructor\n"
    + "".join(
        f"ART,1{room}0,001,LAB,{first},MW,8:00 AM,9:50 AM,ARTS 1{room},{one}\n"
        f"ART,2{room}5,001,LAB,{second},MW,9:00 AM,10:50 AM,ARTS 1{room},{other}\n"
        for room, (first, one, second, other) in enumerate(STUDIOS)
    )
    + "HIST,101,001,LEC,Rome,TR,9:00 AM,10:15 AM,HALL 1,Bea Lee\n"
    + "MATH,215,001,LEC,Calculus,TR,9:00 AM,10:15 AM,HALL 1,Cal Roy\n"
    + "MATH,115,001,LEC,Algebra,TR,10:30 AM,11:45 AM,HALL 2,Dee Fox\n"
)

# Every pattern of three days has a Friday.
FRIDAYS = {
    "sections.csv": """section,course,department,instructor,size,days,start,end,room
ART 1,ART 1,ART,Ada,20,MWF,09:00,09:50,Hall
ART 2,ART 2,ART,Cy,20,MWF,10:00,10:50,Hall
BIO 1,BIO 1,BIO,Ben,20,MWF,11:00,11:50,Hall
""",
    "rooms.csv": "room,capacity\nHall,30\n",
    "patterns.csv": "days,start,end\nMWF,09:00,09:50\nMWF,10:00,10:50\nMWF,11:00,11:50\nTR,09:30,10:45\n",
}


class Mends(PageCase):
    def start(self, files: dict[str, str]) -> None:
        self.upload(files)
        self.create()

    def summary(self, timetable: str = "") -> dict[str, int]:
        overview = self.gateway.call("ShowOverview", term=self.term, timetable=timetable or self.open_timetable())
        return dict(overview["summary"])

    def doubts(self) -> list[str]:
        items = self.gateway.call("ShowWorklist", term=self.term, timetable="present")
        return [it["sign"] for it in items if it["grade"] == "doubt" and not it["verdict"]]

    def clear_doubts_and_mend_a_fault(self, name: str) -> None:
        page, doubts, faults = self.page, self.doubts(), self.summary("present")["violations"]
        largest = max(doubts, key=doubts.count)
        page.tab("Problems")
        page.find(".mend button")
        look(page, f"{name}-problems")
        page.choose("Filter by grade", f"Doubts ({len(doubts):,})")
        page.find(".mends > :not(:has(.seeking))")
        look(page, f"{name}-doubts")
        page.press(f"All {doubts.count(largest):,} are intended")
        page.press("Put them to rest")
        page.sees("at rest", ".toast")
        self.assertNotIn(largest, self.doubts())
        self.assertEqual(self.summary("present")["violations"], faults)

        page.choose("Filter by grade", page.control("Filter by grade").text.split("\n")[1].strip())
        page.find("h2", "Broken rules")
        page.press("Move it")
        page.sees("Mended", ".toast")
        look(page, f"{name}-mended")
        self.assertRegex(self.open_timetable(), r"draft-\d+")
        self.assertLess(self.summary()["violations"], faults)
        self.assertEqual(self.summary("present")["violations"], faults)

    def test_a_group_of_doubts_is_cleared_at_once_and_a_fault_is_mended(self) -> None:
        self.start({"fall.csv": EXPORT})
        self.clear_doubts_and_mend_a_fault("twin")
        self.page.find("h2", "Nothing needs you")
        self.page.press("Take back all 4")
        self.page.find("h2", "Doubts:")
        self.page.type("Search the list", "arts 12")
        self.assertEqual(len(self.page.all("tbody tr")), 1)

    @unittest.skipUnless(MICHIGAN.exists(), "TIMEWEAVE_TEST_DATA does not have Michigan's export")
    def test_the_same_at_michigan(self) -> None:
        self.page.upload([MICHIGAN])
        self.create()
        self.clear_doubts_and_mend_a_fault("michigan")

    def block_fridays(self, files: dict[str, str] = FRIDAYS) -> None:
        self.start(files)
        cannot_teach(self.page, "Ada")
        self.page.tab("Problems")

    def meeting(self, section: str) -> tuple[list[int], list[str]]:
        shown = self.gateway.call("ShowSection", term=self.term, timetable=self.open_timetable(), section=section)
        [meeting] = shown["section"]["meetings"]
        return meeting["time"]["weekdays"], meeting["instructors"]

    def test_without_fridays_a_class_of_three_days_is_offered_two(self) -> None:
        self.block_fridays()
        self.page.find(".mend", "Teach ART 1 on another pattern: Tue Thu 09:30–10:45")
        self.page.find(".mend", "Let Cy teach ART 1 at the same time")
        self.page.find(".mend", "Lift “Ada must not teach on Fridays.”")
        self.assertEqual(self.page.all("main", ".csv, row 2)"), [])
        look(self.page, "fridays")
        self.page.resize(390, 800)
        look(self.page, "fridays-phone")
        self.page.press("Change the pattern")
        self.page.find("h2", "Nothing needs you")
        self.assertEqual(self.meeting("ART 1"), ([2, 4], ["Ada"]))
        self.visit("week", timetable=self.open_timetable(), section="ART 1")
        self.page.find(".panel h2", "ART 1")
        self.assertEqual(self.page.all(".panel", "Fixed"), [])

    def test_or_a_colleague_who_is_free(self) -> None:
        self.block_fridays()
        self.page.press("Change the instructor")
        self.page.find("h2", "Nothing needs you")
        self.assertEqual(self.meeting("ART 1"), ([1, 3, 5], ["Cy"]))

    def test_or_lifting_a_block_that_an_edit_made(self) -> None:
        self.start(FRIDAYS)
        blocks = {"Ada": ["F", "T"], "Cy": ["R"]}
        edits = [{"instructor": who, "unavailable": [{"days": it} for it in days]} for who, days in blocks.items()]
        self.gateway.call("EditTerm", term=self.term, edits=[{"set_instructor_availability": it} for it in edits])
        self.page.tab("Problems")
        self.page.find(".mend", "Let Cy teach")
        self.assertEqual(self.page.all(".mend", "another pattern"), [])
        self.page.press("Lift the rule")
        self.page.find("h2", "Nothing needs you")
        rules = self.gateway.call("ShowRules", term=self.term, timetable="present")["rules"]
        left = ["Ada must not teach on Tuesdays.", "Cy must not teach on Thursdays."]
        self.assertEqual([it["sentence"] for it in rules], left)

    def test_a_class_that_a_solve_leaves_out_has_the_same_mends(self) -> None:
        sections = "section,instructor,size,meetings,minutes\nART 1,Ada,20,3,50\nART 2,Cy,20,3,50\n"
        self.block_fridays({"sections.csv": sections, "rooms.csv": FRIDAYS["rooms.csv"]})
        self.page.tab("Solve")
        self.page.choose("Search for at most", "5 seconds")
        self.page.press("Start")
        self.page.find(".tabs .badge")
        self.page.tab("Problems")
        self.page.find(".mend", "Let Cy teach ART 1")
        self.page.find(".mend", "Lift “Ada")
        look(self.page, "unplaced")
        self.page.press("Change the pattern")
        self.page.find("h2", "Nothing needs you")
        self.page.tab("Solve")
        self.page.press("Start")
        self.page.sees("no hard rule is broken")
        self.assertIn(self.meeting("ART 1")[0], [[1, 3], [2, 4]])

    def test_a_section_that_fits_no_room_is_edited_in_place(self) -> None:
        self.start(FRIDAYS | {"sections.csv": "section,size,meetings,minutes\nART 1,40,3,50\n"})
        self.page.tab("Problems")
        self.page.press("Edit the section")
        self.page.type("Size", "30")
        self.page.press("Save")
        self.page.press("Place it")
        self.page.find("h2", "Nothing needs you")

    def test_advice_is_acted_on_where_it_is_given(self) -> None:
        sections = FRIDAYS["sections.csv"].replace("10:00,10:50,Hall", "09:00,09:50,Den").replace("Ben,20", "Ben,1")
        requests = "student,course\nZed,ART 1\nZed,ART 2\nZed,BIO 1\nYan,BIO 1\n"
        rooms = "room,capacity\nHall,30\nDen,30\n"
        self.start(FRIDAYS | {"sections.csv": sections, "rooms.csv": rooms, "requests.csv": requests})
        page = self.page
        page.tab("Solve")
        page.click("label", "Rooms only")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.sees("saved as a draft")
        page.tab("Problems")
        page.find(".mend", "1 student gains a course")
        page.find("tr:has(.mends button)", "BIO 1 is full").find_element("xpath", ".//button[.='Add a section']")
        look(page, "advice")
        page.press("Keep them apart")
        page.find("h2", "Broken rules")
        page.press("Move it")
        self.assertEqual((self.summary()["violations"], self.summary()["requests_met"]), (0, 3))
        page.press("Add a section")
        page.press("Add")
        page.press("Place it")
        self.assertEqual((self.summary()["unplaced"], self.summary()["requests_met"]), (0, 4))

    def test_one_term_of_several_is_asked_for(self) -> None:
        rows = ["Fall 2026,ART 1", "Fall 2026,ART 2", "Spring 2027,BIO 1"]
        text = "term,section,days,start,end\n" + "".join(f"{row},MW,09:00,09:50\n" for row in rows)
        self.upload({"sections.csv": text})
        self.page.find("h2", "Which term?")
        self.assertEqual(self.page.all("button", "Create the term"), [])
        look(self.page, "which-term")
        self.page.click("label", "Spring 2027")
        self.page.press("Read this term")
        self.page.find("li", "2 rows of sections.csv: another term")
        self.create()
        self.assertEqual(list(self.places("present")), ["BIO 1"])
