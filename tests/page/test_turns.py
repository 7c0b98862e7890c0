"""A closed building, and departments that publish in turn."""

from case import SMALL_TERM, TOKEN, PageCase

ANNEX = {"rooms.csv": "room,capacity,building\nHall,100,Main\nDen,20,Annex\n"}


class Turns(PageCase):
    def draft(self, department: str, section: str, hour: int) -> str:
        """A department's draft, in which it has moved one of its lectures."""
        made = self.gateway.call("CreateToken", name=department, role="ACCESS_ROLE_DEPARTMENT", department=department)
        self.sign_in(made["secret"])
        self.visit("week", section=section, timetable="present")
        self.page.keys("m")
        self.page.click(".track .slot", f"{hour}:00")
        self.page.press("Move it")
        self.page.find(".block", f"{section}, Mon Wed {hour}:00")
        return self.open_timetable()

    def test_a_closed_building_says_who_has_nowhere_to_go(self) -> None:
        page = self.page
        self.upload(SMALL_TERM | ANNEX)
        self.create()
        page.tab("What if")
        page.click("label", "A building closes")
        page.choose("Building", "Main")
        page.press("Try it")
        page.find(".notice.bad", "2 sections have nowhere to go")
        page.find(".notice", "Find 1 more room (80 seats)")
        page.find("tr", "the largest open room of its kind has 20")
        self.assertNotIn("ART 1", self.places(self.open_timetable()))

    def test_a_stale_draft_is_brought_up_to_date_and_the_registrar_settles(self) -> None:
        page = self.page
        self.small_term()
        self.publish()
        art = self.draft("ART", "ART 1", 11)
        self.draft("BIO", "BIO 1", 11)
        self.gateway.call("Publish", term=self.term, timetable=art)
        page.tab("Publish")
        page.press("Bring it up to date")
        page.find("h2", "What it would cost")
        page.find("tr", "BIO 1")
        self.assertEqual(self.places("published")["BIO 1"], (10, "Hall"))

        self.sign_in(TOKEN)
        self.visit("departments")
        page.press("Settle them fairly")
        page.find("h2", "What it would cost")
        page.press("Publish")
        page.find("h1", "Download")
        places = self.places("published")
        self.assertNotEqual(places["ART 1"], places["BIO 1"])
