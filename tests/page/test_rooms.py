"""The figures of use, and a plan for fewer rooms from its form to a draft."""

import urllib.error

from case import HOSTILE, PageCase

# Elm 2 empties into Elm 1 as it is. Oak 1 does only if one of the two classes at nine gets another time.
TERM = {
    "sections.csv": f"""section,size,days,start,end,room
A,20,MW,09:00,10:00,Elm 1
B,40,MW,10:00,11:00,Elm 1
C,10,MW,11:00,12:00,{HOSTILE}
D,20,MW,09:00,10:00,Oak 1
""",
    "rooms.csv": f"room,capacity,building\nElm 1,40,Elm\n{HOSTILE},20,Elm\nOak 1,25,Oak\n",
    "patterns.csv": "days,start,end\n" + "".join(f"MW,{hour:02}:00,{hour + 1}:00\n" for hour in range(9, 13)),
}


class Rooms(PageCase):
    def setUp(self) -> None:
        super().setUp()
        self.upload(TERM)
        self.create()
        self.page.tab("Rooms")

    def test_use_by_room_size_and_building(self) -> None:
        room, size = (self.page.find("tr", name).text.split() for name in ("Elm 1", "21 to 40 seats"))
        self.assertEqual(room[-4:], ["40", "4.0", "75%", "3.0"])
        self.assertEqual(size[-5:], ["2", "65", "3.0", "77%", "2.3"])
        self.page.sees("At the peak, on Monday at 09:00, 2 of 3 rooms are in use.")
        self.page.find("h2", "By building")

    def test_a_plan_becomes_a_draft(self) -> None:
        page = self.page
        page.press("Plan fewer rooms")
        page.press("Make a plan")
        page.sees("At today's times, the classes fit in 2 rooms, 1 fewer than the 3 in use.")
        page.find("td", HOSTILE, exact=True)
        page.click("label", "Change a few times")
        page.press("Make a plan")
        page.sees("Whole buildings to give up (1): Oak.")
        self.assertEqual(len(page.all(".chart .dot")), 3)
        self.assertEqual(page.download("Download the plan")[:2], b"PK")
        before = self.places("present")
        page.press("Make it a draft")
        page.find("h1", "Compare")
        self.assertEqual({room for _, room in self.places(self.open_timetable()).values()}, {"Elm 1"})
        self.assertEqual(self.places("present"), before)

    def test_only_the_registrar_plans(self) -> None:
        self.publish_as_it_is()
        for role, department in (("VIEWER", ""), ("DEPARTMENT", "Art"), ("FEED", "")):
            token = {"name": f"{self.term} {role}", "role": f"ACCESS_ROLE_{role}", "department": department}
            secret = self.gateway.call("CreateToken", **token)["secret"]
            self.refuses(secret, 403)
            if role == "VIEWER":
                self.sign_in(secret)
                self.visit("rooms", show="plan")
                self.page.find("h2", "By size")
        self.refuses("", 401)

    def publish_as_it_is(self) -> None:
        draft = self.gateway.call("CreateDraft", term=self.term, timetable="present")["id"]
        self.gateway.call("Publish", term=self.term, timetable=draft)

    def refuses(self, secret: str, status: int) -> None:
        headers = {"content-type": "application/json", "authorization": f"Bearer {secret}"}
        body = f'{{"term": "{self.term}", "timetable": "published"}}'.encode()
        for name in ("PlanRooms", "ReadPlanFiles"):
            with self.assertRaises(urllib.error.HTTPError) as refusal:
                self.gateway.fetch(f"{self.gateway.url}/api/{name}", body, headers)
            self.assertEqual(refusal.exception.code, status)
