"""A department with no file does the whole job on the page."""

import base64

from stating import cannot_teach, must_not_clash
from typist import TypistCase

# The course, its title, instructor and students, its meetings a week and their minutes, and who takes it.
COURSES = [
    ("BIO 101", "Cells", "Ada Byron", "55", "2", "75", "Year 1"),
    ("BIO 110", "Ecology", "Ben Okri", "50", "3", "50", "Year 1"),
    ("BIO 120", "Field methods", "Cy Young", "50", "1", "110", "Year 1"),
    ("BIO 201", "Genetics", "Di Prima", "28", "3", "50", "Year 2"),
    ("BIO 210", "Botany", "Ada Byron", "28", "2", "75", "Year 2"),
    ("BIO 220", "Statistics", "Ben Okri", "28", "2", "75", "Year 2"),
    ("BIO 301", "Evolution", "Cy Young", "18", "2", "75"),
    ("BIO 310", "Microbes", "Di Prima", "15", "2", "75"),
    ("BIO 320", "Seminar", "Ada Byron", "12", "1", "110"),
    ("BIO 330", "Marine life", "Ben Okri", "16", "3", "50"),
]
TEACHERS = [("Ada Byron",), ("Ben Okri", "Mon Wed Fri"), ("Cy Young", "", "10:00", "15:00"), ("Di Prima",)]
ROOMS = [("Elm Hall", "60"), ("Elm 12", "30"), ("Elm 14", "20")]


class FromNothing(TypistCase):
    def test_a_term_is_typed_solved_adjusted_published_and_printed(self) -> None:
        self.type_the_term()
        self.state_the_rules()
        draft = self.solve()
        self.check_the_rules(draft)
        moved = self.move_a_class(draft)
        self.page.tab("Publish")
        self.audit("7b publish")
        self.publish()
        self.assertEqual(self.places("published"), moved)
        self.check_the_rules("published")
        self.print_a_week()

    def type_the_term(self) -> None:
        page = self.page
        self.audit("1 start")
        page.press("Start a blank term")
        self.audit("2 blank")
        page.type("Name", self.term)
        page.type("First day", "08312026")
        page.type("Last day", "12112026")
        self.type_rows("Course, row 2", COURSES)
        self.audit("3 courses")
        self.table("Instructors")
        self.type_rows("Instructor, row 2", TEACHERS)
        self.table("Rooms")
        self.type_rows("Room, row 2", ROOMS)
        self.audit("4 rooms")
        page.press("Create the term")
        page.sees("10 sections, 3 rooms, 4 instructors")
        page.sees("31 August 2026 to 11 December 2026")
        self.audit("5 created")

    def state_the_rules(self) -> None:
        """Ada Byron cannot do Fridays. BIO 301 and BIO 310 share no instructor and no group, and so may clash."""
        cannot_teach(self.page, "Ada Byron")
        must_not_clash(self.page, "BIO 301", "BIO 310")
        self.audit("5b rules")

    def check_the_rules(self, timetable: str) -> None:
        sections = self.gateway.call("ShowSections", term=self.term, timetable=timetable)
        times = {section["name"]: section["meetings"][0]["time"] for section in sections}
        for course, _, teacher, *_ in COURSES:
            self.assertFalse(teacher == "Ada Byron" and 5 in times[course]["weekdays"], course)
        a, b = times["BIO 301"], times["BIO 310"]
        apart = a["end_minute"] <= b["start_minute"] or b["end_minute"] <= a["start_minute"]
        self.assertTrue(apart or not set(a["weekdays"]) & set(b["weekdays"]), (a, b))

    def solve(self) -> str:
        page = self.page
        page.tab("Overview")
        page.press("Solve this term")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.press("See the week")
        self.audit("6 solved")
        self.assertEqual(len(self.places(self.open_timetable())), len(COURSES))
        return self.open_timetable()

    def move_a_class(self, draft: str) -> dict[str, tuple[int, str]]:
        page = self.page
        section = lambda: self.gateway.call("ShowSection", term=self.term, timetable=draft, section="BIO 320")
        before = section()
        self.visit("week", timetable=draft, section="BIO 320")
        page.press("Move")
        page.click(".track .slot:not(.blocked, .chained, .here)")
        self.audit("7 move")
        page.press("Move it")
        page.sees("BIO 320", ".toast")
        self.assertNotEqual(section(), before)
        return self.places(draft)

    def print_a_week(self) -> None:
        page = self.page
        self.visit("week", timetable="published", by="group", name="Year 1")
        self.audit("8 print")
        page.driver.execute_script("window.print = () => { window.hasPrinted = true }")
        page.press("Print")
        self.assertTrue(page.driver.execute_script("return window.hasPrinted"))
        page.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        self.addCleanup(page.driver.execute_cdp_cmd, "Emulation.setEmulatedMedia", {"media": ""})
        self.assertEqual(len(page.all(".block", "BIO 1")), 2 + 3 + 1)
        self.assertEqual(page.all(".tabs"), [])
        self.assertEqual(base64.b64decode(page.driver.print_page())[:4], b"%PDF")
