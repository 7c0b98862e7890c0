"""Changing a timetable by hand, and deciding between timetables."""

from case import HOSTILE, SMALL_TERM, PageCase
from selenium.webdriver.common.keys import Keys

DROP = """
const dataTransfer = new DataTransfer();
for (const [name, text] of Object.entries(arguments[0])) dataTransfer.items.add(new File([text], name));
dispatchEvent(new DragEvent("drop", { dataTransfer }));
"""


class Changes(PageCase):
    def test_a_chain_a_pin_and_undo_from_the_keyboard(self) -> None:
        page = self.page
        self.small_term()
        before = self.places("present")
        self.visit("week", section="ART 1")
        page.keys("m")
        page.find(".slot:focus", "where it is now")
        self.assertIn("blocked", str(page.find(".track .slot", "12:00").get_attribute("class")))
        page.keys(Keys.ARROW_RIGHT if page.all(".grid.across") else Keys.ARROW_DOWN)
        page.find(".slot.chained:focus", "10:00")
        page.keys(Keys.ENTER)
        page.find(".panel .notice", "BIO 1")
        page.find(".chain li", "BIO 1")
        page.find("button:focus", "Make these 2 moves")
        page.keys(Keys.ENTER)
        page.find(".block:focus", "ART 1, Mon Wed 10:00")
        draft = self.open_timetable()
        self.assertNotEqual(self.places(draft)["BIO 1"], before["BIO 1"])
        self.assertEqual(self.places("present"), before)

        page.keys("p")
        page.find(".block", "pinned")
        page.keys("m")
        page.sees("is pinned", ".toast")
        page.keys("z", holding=Keys.CONTROL)
        page.find(".panel button", "Pin", exact=True)
        page.keys("z", holding=Keys.CONTROL)
        page.find(".block", "ART 1, Mon Wed 09:00")
        self.assertEqual(self.places(draft), before)

    def test_edits_in_place_and_their_repair(self) -> None:
        page = self.page
        self.small_term()
        self.visit("week", by="room", name="Den")
        page.press("Edit the room")
        page.type("Seats", "15")
        page.press("Save")
        page.find(".panel dd", "15", exact=True)
        page.click(".block", "ART 3")
        page.press("Edit")
        page.type("Size", "16")
        page.press("Save")
        page.find(".block.broken", "ART 3")

        self.visit("week", by="instructor", name="Ben")
        page.press("Edit availability")
        page.press("Add a time")
        page.click("input", "Friday", exact=True)
        page.press("Save")
        page.find(".panel dd", "Fri all day")
        page.find(".closed")

        page.tab("Problems")
        page.find("td", "Room too small")
        page.press("Repair")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.sees("no hard rule is broken")
        self.assertEqual(self.places(self.open_timetable())["ART 3"][1], "Hall")

    def test_settings_sections_and_dropped_files_each_make_a_version(self) -> None:
        page = self.page
        self.small_term()
        page.press("Dates and priorities")
        page.type("Fairness", "10")
        page.control("Time zone").clear()
        page.press("Save")
        page.find("dialog input[name=time_zone]:invalid")
        page.type("Time zone", "Europe/London")
        page.press("Save")
        page.find("td", "Fairness")
        page.tab("Sections")
        page.press("Add a section")
        page.type("Another section like", "BIO 1")
        page.type("Its name", "BIO 1b")
        page.press("Add")
        page.find(".tray .block", "BIO 1b")
        page.press("Place")
        page.click(".option")
        page.press("Move it")
        self.assertIn("BIO 1b", self.places(self.open_timetable()))

        page.tab("History")
        page.press("Upload new files")
        page.driver.execute_script(DROP, SMALL_TERM | {"rooms.csv": "room,capacity\nHall,100\nDen,20\nLoft,9\n"})
        page.press("Save as a new version")
        page.sees("5 sections, 3 rooms")
        page.find("td", "Fairness")
        page.tab("History")
        page.click("tr:last-child button", "Restore")
        page.press("Restore")
        page.tab("Overview")
        page.sees("4 sections, 2 rooms")

    def test_a_what_if_alters_nothing(self) -> None:
        page = self.page
        self.small_term()
        before = self.places("present")
        page.tab("What if")
        page.type("Room", "Den")
        page.press("Try it")
        page.find("h1", "Compare")
        self.assertIn("Hall", page.find("tr", "ART 3").text)
        self.assertEqual(self.places("present"), before)
        self.assertEqual(
            self.gateway.call("ShowOverview", term=self.term, timetable="present")["summary"]["violations"], 0
        )

    def test_the_fewest_rooms(self) -> None:
        page = self.page
        self.small_term()
        page.tab("Rooms")
        page.press("Find the fewest rooms")
        page.choose("Search for at most", "5 seconds")
        page.press("Start")
        page.sees("1 room would do")
        page.find("dd", "Den", exact=True)
        self.assertEqual(page.download("Download the plan")[:2], b"PK")

    def test_parts_of_term_sit_side_by_side_and_a_phone_gets_an_agenda(self) -> None:
        page = self.page
        self.small_term()
        self.visit("week", by="room", name="Den")
        first, second = (page.find(".block", name).rect for name in (HOSTILE, "ART 3"))
        self.assertEqual(first["y"], second["y"])
        self.assertLessEqual(first["x"] + first["width"], second["x"])
        page.find(".block", "weeks 8–14")
        page.resize(390, 800)
        page.find(".block .when", "09:00–09:50")
        self.assertLessEqual(page.driver.execute_script("return document.documentElement.scrollWidth"), 390)
