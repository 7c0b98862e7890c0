"""A timetable that is drawn as a grid of the week is put right on the page."""

from rig import ROOT
from selenium.webdriver.common.keys import Keys
from typist import TypistCase

CASES = ROOT / "crates/cli/tests/cases/reading"


class Grids(TypistCase):
    def tearDown(self) -> None:
        if self.page.all("button", "Discard"):
            self.page.press("Discard")
        super().tearDown()

    def pattern(self, text: str) -> None:
        self.page.control("A cell holds").click()
        self.page.keys("a", holding=Keys.CONTROL)
        self.page.keys(text, Keys.ENTER)

    def sample(self, text: str, column: int) -> str:
        """One part of a cell as it was read: 4 is its course, 5 its instructor, 6 its room and 7 its group."""
        return str(self.page.find(".sheet tr", text).find_elements("css selector", "td")[column].text)

    def test_a_pattern_holds_for_every_sheet_until_one_is_told_apart(self) -> None:
        page = self.page
        page.upload([CASES / "week-grid/grid.xlsx"])
        self.assertEqual(self.cell("A cell holds"), "course / instructor / room")
        self.audit("1 read")
        self.pattern("subject / room")
        self.assertIn("“subject”", str(page.find("input:invalid").get_attribute("validationMessage")))
        self.pattern("course / ignore / room")
        page.sees("Cells are read as course / ignore / room")
        self.assertEqual([self.sample("GLA 101", 5), self.sample("KNT 210", 5)], ["", ""])
        page.click("label", "This sheet differs")
        page.find("input:checked")
        self.pattern("course / instructor / room")
        page.find(".sheet td", "Dr Okoro", exact=True)
        self.assertEqual(self.sample("KNT 210", 5), "")
        page.press("Take back my corrections")
        self.assertEqual(self.sample("KNT 210", 5), "Dr Vance")

    def test_what_the_sheets_and_the_side_name_is_chosen(self) -> None:
        page = self.page
        page.upload([CASES / "week-grid-sheet-per-day/grid.xlsx"])
        self.assertEqual(self.sample("GLA Y1", 6), "R 1")
        self.assertEqual([self.sample("MAP Y2", 4), self.sample("MAP Y2", 7)], ["MAP", "Y2"])
        page.choose("The other headings name", "Nothing")
        page.sees("Take back my corrections")
        self.assertEqual([self.sample("GLA Y1", 6), self.sample("MAP Y2", 6)], ["", ""])
        self.audit("2 side")
        page.press("Discard")
        page.upload([CASES / "week-grid/grid.xlsx"])
        page.choose("The sheet's name or title names", "Nothing")
        page.sees("Take back my corrections")
        self.assertEqual([self.sample("GLA 101", 7), self.sample("KNT 210", 7)], ["", ""])
        self.create()
        self.assertEqual(
            self.gateway.call("ShowOverview", term=self.term, timetable="present")["counts"]["students"], 0
        )

    def test_a_grid_is_turned_into_tables_to_type_in(self) -> None:
        page = self.page
        page.upload([CASES / "week-grid/grid.xlsx"])
        self.create()
        before = self.places("present")
        page.tab("Tables")
        page.press("Turn into plain tables")
        self.audit("3 turn")
        page.press("Turn it")
        self.assertEqual(self.cell("Course, row 2"), "GLA 101")
        self.assertEqual(self.places("present"), before)
