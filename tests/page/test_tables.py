"""Typing and pasting in a term's tables, and changing its files one at a time."""

import io
import zipfile

from case import HOSTILE, SMALL_TERM
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from typist import TypistCase


class Tables(TypistCase):
    def sections(self) -> dict[str, dict]:
        return {it["name"]: it for it in self.gateway.call("ShowSections", term=self.term, timetable="present")}

    def test_pasted_faults_are_shown_at_their_cells_and_outlast_a_reload(self) -> None:
        page = self.page
        page.press("Start a blank term")
        page.type("Name", self.term)
        heads = "Teacher\tCourse code\tStudents\tMinutes\tTimes a week\tBudget line\r\n"
        rows = f'Ada\t{HOSTILE}\tmany\t50\t2\t"two\nlines"\r\nBen\tBIO 1\t20\t\t\t\r\nCy\tBIO 2\t20\t75\t2\t=1+1\r\n'
        self.paste("Course, row 2", heads + rows)
        page.press("Create the term")
        page.sees("Nothing was saved", ".toast")
        wrong = page.find("input:focus[aria-invalid=true]", "Students, row 2")
        said = page.driver.find_element(By.ID, str(wrong.get_attribute("aria-describedby")))
        self.assertIn("not a whole number", said.text)
        self.audit("1 fault")
        page.reload()
        self.assertEqual([self.cell("Course, row 2"), self.cell("Budget line, row 4")], [HOSTILE, "=1+1"])
        page.find(".table-tabs .badge", "1 fault")
        page.type("Students, row 2", "30")
        page.keys(Keys.ENTER)
        page.find(".remark", "This has no length")
        page.press("Remove row 3")
        page.press("Put row 3 back")
        self.assertEqual(self.cell("Course, row 3"), "BIO 1")
        page.press("Remove row 3")
        self.table("Teaching times")
        page.press("Fill in…")
        page.click("label", "Fri", exact=True)
        self.audit("2 fill")
        page.press("Add them")
        self.assertEqual([self.cell("Days, row 2"), self.cell("Ends, row 2")], ["MW", "09:50"])
        page.press("Create the term")
        page.sees("2 sections")
        self.assertEqual({name: it["size"] for name, it in self.sections().items()}, {HOSTILE: 30, "BIO 2": 20})
        page.tab("Tables")
        self.assertEqual([self.cell("Budget line, row 2"), self.cell("Budget line, row 4")], ["two↵lines", "=1+1"])
        self.assertEqual(page.driver.execute_script("return document.querySelectorAll('[onerror]').length"), 0)
        page.resize(390, 800)
        self.audit("3 phone")

    def test_typing_is_laid_over_what_somebody_else_has_saved(self) -> None:
        page = self.page
        self.small_term()
        page.tab("Tables")
        page.type("Instructor, row 2", "Eve")
        page.type("Holidays", "someday")
        page.sees("The term's dates", ".notice")
        self.audit("4 dates")
        page.type("Holidays", "2026-11-25 to 2026-11-27")
        edits = [{"resize_section": {"section": "ART 1", "size": 70}}, {"cancel_section": {"section": "ART 3"}}]
        self.gateway.call("EditTerm", term=self.term, edits=edits)
        page.sees("What you typed is laid over it", ".toast")
        self.assertEqual([self.cell("Instructor, row 2"), self.cell("Students, row 2")], ["Eve", "70"])
        page.find(".remark", "ART 3 is cancelled")
        self.audit("5 edits")
        page.control("Take back: ART 3 is cancelled").click()
        page.keys("s", holding=Keys.CONTROL)
        page.sees("All is saved")
        sections = self.sections()
        self.assertEqual((sections["ART 1"]["size"], sections["ART 1"]["meetings"][0]["instructors"]), (70, ["Eve"]))
        self.assertIn("ART 3", sections)
        self.assertEqual(self.cell("Holidays"), "2026-11-25 to 2026-11-27")
        page.control("Holidays").send_keys(Keys.CONTROL + "a" + Keys.NULL, Keys.DELETE)
        page.press("Save")
        page.sees("All is saved")
        self.assertEqual(self.cell("Holidays"), "")
        self.expect_refusals(409)

    def test_a_long_export_is_searched_and_changed_in_its_own_words(self) -> None:
        page = self.page
        rows = "".join(f"{1000 + at},ART {100 + at},MW,9:00 AM-9:50 AM,Elm {at},10\n" for at in range(120))
        self.upload({"fall.csv": "CRN,Course,Days,Time,Location,Enrolled\n" + rows})
        self.create()
        page.tab("Tables")
        page.sees("1 to 50 of 120")
        page.press("Later rows")
        self.assertEqual(self.cell("Course, row 52"), "ART 150")
        self.audit("6 export")
        page.type("Search this table", "ART 217")
        page.type("Time, row 119", "2:00 PM-2:50 PM")
        page.press("Save")
        page.sees("All is saved")
        self.assertEqual(self.places("present")["1117"], (14, "Elm 117"))

    def test_one_file_is_replaced_and_the_term_comes_back_as_a_workbook(self) -> None:
        page = self.page
        self.assertIn("xl/workbook.xml", zipfile.ZipFile(io.BytesIO(page.download("Download a template"))).namelist())
        self.small_term()
        page.tab("History")
        page.press("Add or replace one file")

        def replace(text: str) -> None:
            (self.folder / "our rooms.csv").write_text(text)
            chooser = page.driver.find_element(By.CSS_SELECTOR, "[data-key='file Replace rooms.csv']")
            chooser.send_keys(str(self.folder / "our rooms.csv"))

        replace("room,capacity\nHall,100\n")
        page.sees("Nothing was changed")
        page.press("Close")
        replace("room,capacity\nHall,100\nDen,20\nLoft,9\n")
        page.sees("read 3 rows as rooms")
        page.press("Close")
        page.press("Remove unavailable.csv")
        page.press("Remove")
        self.audit("7 files")
        self.assertEqual(page.download("Download sections.csv").decode(), SMALL_TERM["sections.csv"])
        before = self.places("present")
        (self.folder / "again.xlsx").write_bytes(page.download("Download the term as a workbook"))
        page.go("terms")
        page.upload([self.folder / "again.xlsx"])
        self.term += " again"
        self.create()
        page.sees("4 sections, 3 rooms")
        self.assertEqual(self.places("present"), before)

    def test_a_section_is_lengthened_and_cross_listed_and_a_group_is_split(self) -> None:
        page = self.page
        self.upload(SMALL_TERM | {"groups.csv": "group,course,students\nYear 1,ART 1,30\n"})
        self.create()
        self.visit("week", section="BIO 1")
        page.press("Edit")
        page.press("Length and dates")
        page.type("Minutes each", "80")
        page.type("Last day", "10162026")
        self.audit("8 length")
        page.press("Save")
        page.find(".panel dd", "10:00–11:20, weeks 1–7")
        self.visit("week", section="ART 3")
        page.press("Edit")
        page.press("Cross-list")
        page.type("Meets with", "BIO 1")
        page.press("Cross-list")
        page.find(".panel dd", "BIO 1")
        self.assertEqual(self.places("present")["ART 3"], (10, "Hall"))
        self.visit("week", section="ART 1")
        page.press("Edit")
        self.audit("9 editor")
        page.press("Split a group")
        page.type("Parts", "20; 20")
        page.press("Split")
        page.sees("add up to 30")
        page.type("Parts", "3")
        page.press("Split")
        page.find("h1", "Solve")
        self.visit("week", section="ART 1")
        page.press("Edit")
        page.press("Split a group")
        page.sees("in parts of 10, 10, 10")
        self.expect_refusals(400)
