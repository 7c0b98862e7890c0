"""The week of all classes, and what comes out on paper."""

import base64
import subprocess

from case import HOSTILE, SMALL_TERM, PageCase

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]


def crowded_term() -> dict[str, str]:
    """No departments. Year 1 has seven labs at once all morning, and Year 2 one short class on Saturday."""
    labs = [(f"LAB {hour}{n}", f"{hour:02}", f"Room {n}") for hour in range(8, 13) for n in range(7)]
    rows = [f"{name},LAB {hour},T{room[-1]},10,MW,{hour}:00,{hour}:50,{room}\n" for name, hour, room in labs]
    rows.append("SAT 1,SAT,T0,10,S,09:00,09:15,Room 0\n")
    return {
        "sections.csv": "section,course,instructor,size,days,start,end,room\n" + "".join(rows),
        "rooms.csv": "room,capacity\n" + "".join(f"Room {n},10\n" for n in range(7)),
        "groups.csv": "group,course,students\nYear 2,SAT,10\n"
        + "".join(f"Year 1,LAB {h:02},70\n" for h in range(8, 13)),
    }


class Print(PageCase):
    def pages(self) -> list[str]:
        """The text of each page of the PDF."""
        pdf = self.page.driver.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
        read = subprocess.run(
            ["pdftotext", "-raw", "-", "-"], input=base64.b64decode(pdf), capture_output=True, check=True
        )
        return [" ".join(page.split()) for page in read.stdout.decode().split("\f")[:-1]]

    def test_a_crowded_week_has_every_time_and_room_on_one_page(self) -> None:
        page = self.page
        self.upload(crowded_term())
        self.create()
        page.tab("Week")
        page.find("h1", "All classes")
        self.assertEqual(len(page.all(".block")), 71)
        self.assertEqual([day.text for day in page.all(".day > h2")], [*DAYS, "Sat"])
        [printed] = self.pages()
        for hour, n in [(hour, n) for hour in range(8, 13) for n in range(7)]:
            self.assertEqual(printed.count(f"{hour:02}:00–{hour:02}:50 LAB {hour}{n} Room {n}"), 2)

        self.visit("week", by="room", name="Room 1")
        self.assertEqual([day.text[:3] for day in page.all(".day > h2")], DAYS)

        page.tab("Print")
        page.choose("A page for", "Each room")
        rooms = self.pages()
        self.assertEqual([text[:6] for text in rooms], [f"Room {n}" for n in range(7)])
        self.assertIn("09:00–09:15 SAT 1 Room 0", rooms[0])
        self.assertEqual(["Saturday" in text for text in rooms], [True] + [False] * 6)
        page.type("Part of a name", "room 3")
        self.assertEqual(self.pages(), [rooms[3]])

    def test_a_booklet_has_the_pages_that_the_screen_leaves_out(self) -> None:
        rows = "".join(f"X {n},Teacher {n},10,M,09:00,09:50,Room {n}\n" for n in range(14))
        sections = f"section,instructor,size,days,start,end,room\n{rows}Y,{HOSTILE},10,T,09:00,09:50,Room 1\n"
        self.upload({"sections.csv": sections, "timeweave.toml": SMALL_TERM["timeweave.toml"]})
        self.create()
        self.visit("booklet", by="instructor")
        self.page.sees("15 weeks to print. The first 12 are shown.")
        pages = self.pages()
        self.assertEqual(len(pages), 15)
        self.assertIn(HOSTILE, pages[0])
        self.assertIn("09:00–09:50 X 13 Room 13", pages[-1])
