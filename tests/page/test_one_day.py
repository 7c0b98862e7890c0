"""Changing single dates, and booking a room."""

from case import HOSTILE, PageCase

MONDAY = "2026-10-12"


class OneDay(PageCase):
    def open_day(self) -> None:
        self.small_term()
        self.publish()
        self.visit("day", date=MONDAY)
        self.page.find("h2", "12 October 2026")

    def act(self, name: str, label: str) -> None:
        buttons = self.page.find("tr", name).find_elements("css selector", "button")
        next(button for button in buttons if button.text == label).click()
        self.page.find("dialog h2")

    def enter(self, label: str, value: str) -> None:
        """How a time is typed depends on the browser's language."""
        script = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('change'))"
        self.page.driver.execute_script(script, self.page.control(label), value)

    def changes(self) -> list[tuple[str, str]]:
        entries = self.gateway.call("ListOneDayChanges", term=self.term)["entries"]
        return [(entry["name"], entry["change"]) for entry in entries]

    def test_a_meeting_is_refused_a_clash_then_moved_cancelled_and_restored(self) -> None:
        page = self.page
        self.open_day()
        page.find("td", HOSTILE)
        self.act("ART 1", "Change")
        self.enter("Ends", "10:50")
        self.enter("Starts", "10:00")
        page.press("Make the change")
        page.find("dialog .notice", "ART 1 (10:00-10:50) and BIO 1 (10:00-10:50) are both in Hall")
        self.expect_refusals(409)
        self.enter("Ends", "11:50")
        self.enter("Starts", "11:00")
        page.press("Make the change")
        page.find("td", "Changed: usually at 09:00–09:50")

        self.act("BIO 1", "Cancel class")
        page.press("Cancel the class")
        page.find(".badge", "Cancelled")
        self.assertEqual(self.changes(), [("ART 1", "moved to 11:00-11:50"), ("BIO 1", "cancelled")])

        self.act("BIO 1", "Take back")
        page.press("Take it back")
        page.find(".toast", "Taken back")
        self.assertEqual(self.changes(), [("ART 1", "moved to 11:00-11:50")])
        page.press("Day after")
        page.sees("Nothing takes place on this date")

    def test_a_free_room_is_found_and_booked_and_a_viewer_only_looks(self) -> None:
        page = self.page
        self.open_day()
        page.type("Seats", "50")
        page.press("Find free rooms")
        page.sees("1 room is free")
        page.press("Book")
        page.type("What it is for", "Open day")
        page.press("Book the room")
        page.sees("No such room is free")
        self.assertEqual(self.changes(), [("Open day", "booking")])

        self.sign_in(self.gateway.call("CreateToken", name=self.term, role="ACCESS_ROLE_VIEWER")["secret"])
        self.visit("day", date=MONDAY)
        page.find("td", "Open day")
        self.assertEqual(page.all("td.actions"), [])
