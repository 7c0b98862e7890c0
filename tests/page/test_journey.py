"""The whole job, from a spreadsheet to a published timetable."""

import csv
import io
import zipfile

from case import HOSTILE, SMALL_TERM, PageCase
from selenium.common.exceptions import NoAlertPresentException
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys


class Journey(PageCase):
    def test_upload_solve_move_undo_publish_download(self) -> None:
        page = self.page
        sections = "section,department,instructor,size,meetings,minutes\nART 1,ART,Ada,80,2,50\nBIO 1,BIO,Ben,80,2,50\n"
        self.upload(SMALL_TERM | {"sections.csv": sections})
        self.create()
        page.press("Solve this term")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.press("See the week")
        draft = self.open_timetable()
        solved = self.places(draft)
        self.assertEqual(len(solved), 2)

        def move() -> int:
            hour = next(hour for hour in (9, 10, 11) if (hour, "Hall") not in solved.values())
            ActionChains(page.driver).click_and_hold(page.find(".block", "ART 1")).move_by_offset(0, 12).perform()
            ActionChains(page.driver).move_to_element(page.find(".track .slot", f"{hour:02}:00")).release().perform()
            page.sees("Nothing clashes")
            self.assertEqual(self.places(draft), solved)
            page.press("Move it")
            page.find(".block", f"ART 1, Mon Wed {hour:02}:00")
            return hour

        hour = move()
        self.assertEqual(self.places(draft), solved | {"ART 1": (hour, "Hall")})
        page.press("Undo")
        self.assertEqual(self.places(draft), solved)
        page.press("Redo")
        self.publish()

        rows = csv.DictReader(io.StringIO(page.download("Download timetable.csv").decode()))
        self.assertEqual({row["section"]: row["start"] for row in rows}["ART 1"], f"{hour:02}:00")
        everything = zipfile.ZipFile(io.BytesIO(page.download("Download everything")))
        self.assertIsNone(everything.testzip())
        self.assertLess({"timetable.xlsx", "report.html", "calendars/all.ics"}, set(everything.namelist()))
        page.choose("Calendar of", "Instructor")
        page.find("select", "Ada")
        page.press("Make a link")
        calendar = self.gateway.fetch(str(page.control("Calendar of Ada").get_attribute("value"))).decode()
        self.assertIn(f"T{hour:02}0000", calendar)
        self.assertNotIn("BIO 1", calendar)

    def test_markup_in_a_name_stays_text(self) -> None:
        page = self.page

        def shows_text() -> None:
            page.sees(HOSTILE, "main")
            self.assertEqual(page.driver.execute_script("return document.querySelectorAll('[onerror]').length"), 0)

        self.upload(SMALL_TERM)
        shows_text()
        self.create()
        page.tab("Sections")
        shows_text()
        page.press(HOSTILE)
        page.find(".panel h2", HOSTILE, exact=True)
        shows_text()
        page.press("Move")
        page.click(".track .slot", "11:00")
        page.press("Move it")
        page.sees(HOSTILE, ".toast")
        page.tab("Compare")
        shows_text()
        with self.assertRaises(NoAlertPresentException):
            page.driver.switch_to.alert.dismiss()

    def test_a_run_outlasts_a_reload_and_keeps_its_best(self) -> None:
        page = self.page
        page.press("Open the example")
        self.create()
        page.tab("Solve")
        page.choose("Search for at most", "5 minutes")
        page.press("Start")
        page.find("svg[aria-label=Cost] .line")
        page.reload()
        self.assertGreaterEqual(len(page.all("svg[aria-label=Cost] .line:not(.bound)")), 1)
        page.find("td", "Searching")
        page.press("Stop and keep the best")
        page.sees("saved as a draft")
        self.assertRegex(self.open_timetable(), r"draft-\d+")
        problems = ("Problems", "What asks for a decision")
        for tab, text in [("Rooms", "Elm 101"), ("Departments", "BIOL"), problems, ("History", "Draft")]:
            page.tab(tab)
            page.sees(text, "main")
        page.tab("Week")
        for kind in ["room", "instructor", "course", "student group", "department"]:
            page.choose("Whose week", f"By {kind}")
            page.find(".block")
        page.keys("/", "cs 101")
        page.find(".owner-list a", "CS 101")
        page.keys(Keys.ENTER)
        page.find(".panel h2", "CS 101")

    def test_a_column_is_corrected_and_a_fault_is_shown_on_its_row(self) -> None:
        page = self.page
        sections = "section,Day 10 count,days,start,end\nART 1,500,MW,09:00,09:50\n"
        self.upload({"fall.2026.csv": sections, "rooms.csv": "room,capacity\nHall,600\nDen,plenty\n"})
        page.sees("1 fault stands in the way")
        self.assertEqual(page.text("td.bad"), "plenty")
        page.find("tr:has(td.bad) + .remark", "not a whole number")
        page.choose("Meaning of Day 10 count", "Size")
        page.reload()
        self.assertEqual(page.control("Meaning of Day 10 count").get_attribute("value"), "size")
        self.upload({"rooms.csv": "room,capacity\nHall,600\nDen,20\n"})
        page.type("Time zone", "Europe/Oslo")
        page.choose("Thursday is", "R")
        page.reload()
        self.assertEqual(page.control("Time zone").get_attribute("value"), "Europe/Oslo")
        self.create()
        [section] = self.gateway.call("ShowSections", term=self.term, timetable="present")
        self.assertEqual(section["size"], 500)
