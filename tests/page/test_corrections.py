"""A file that is not understood is put right by pointing, and the corrections serve again next term."""

from case import PageCase

ROWS = "Rocks,Mon,9:00-10:00,Ash 1\nMaps,Tue,9:00-10:00,Ash 2\n"
UNNAMED = "Thing,Day,Time,Room\n" + ROWS


class Corrections(PageCase):
    def setUp(self) -> None:
        super().setUp()
        self.page.driver.execute_script("localStorage.removeItem('timeweave.corrections')")

    def tearDown(self) -> None:
        if self.page.all("button", "Discard"):
            self.page.press("Discard")
        super().tearDown()

    def test_the_way_on_is_one_button(self) -> None:
        self.upload({"autumn.csv": UNNAMED})
        self.page.sees("taken for a list of classes")
        self.assertNotIn("--set", self.page.text("main"))
        self.page.press("Read it that way")
        self.page.sees("M 09:00-10:00")
        self.create()
        self.assertEqual(self.places("present"), {"Rocks": (9, "Ash 1"), "Maps": (9, "Ash 2")})

    def test_a_setting_that_a_mend_names_is_one_button(self) -> None:
        self.upload({"autumn.csv": "CRN,Day,Time\n1,Mon,3-4\n2,Mon,1-3\n"})
        self.page.press("Set reading.twelve_hour = true")
        self.page.sees("M 15:00-16:00")

    def test_the_table_the_header_and_a_column_are_pointed_at(self) -> None:
        self.upload({"rooms.csv": "Room,Building,Capacity,Type\nWhat,On,During,Where\n" + ROWS})
        self.page.sees("Not ready yet")
        self.page.click("[aria-label='Use row 2 as the header']")
        self.page.find("th", "During")
        self.page.choose("Read rooms.csv as", "Sections")
        self.page.sees("needs the columns")
        self.page.choose("Meaning of What", "Course")
        self.page.sees("T 09:00-10:00")
        self.page.click("[aria-label='Use row 1 as the header']")
        self.page.sees("Not ready yet")

    def test_a_column_of_a_sheet_that_is_not_used_can_be_named(self) -> None:
        self.upload({"autumn.csv": UNNAMED})
        self.page.choose("Meaning of Thing", "Course")
        self.page.sees("T 09:00-10:00")

    def test_corrections_are_offered_again_for_the_same_headers(self) -> None:
        self.upload({"autumn.csv": UNNAMED})
        self.page.press("Read it that way")
        self.create()
        self.page.go("terms")
        self.upload({"spring.csv": "Spring term\n" + UNNAMED})
        self.page.sees("spring.csv has the headers of autumn.csv")
        self.page.press("Use them again")
        self.page.sees("T 09:00-10:00")
        self.assertEqual(self.page.all("button", "Use them again"), [])

    def test_downloaded_corrections_read_next_terms_file(self) -> None:
        given = '[term]\nname = "Autumn"\n[reading]\nno_room = ["Field"]\n'
        self.upload({"autumn.csv": UNNAMED, "timeweave.toml": given})
        self.page.press("Read it that way")
        self.page.sees("T 09:00-10:00")
        settings = self.page.download("Download timeweave.toml").decode()
        self.assertIn('[files."autumn.csv".columns]\nThing = "course"', settings)
        self.assertIn('no_room = ["Field"]', settings)
        self.assertNotIn("Autumn", settings)
        self.page.press("Discard")
        self.page.go("terms")
        self.upload({"spring.csv": UNNAMED, "timeweave.toml": settings})
        self.page.sees("are used for spring.csv")
