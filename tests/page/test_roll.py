"""Copying a term to new dates."""

from case import PageCase


class Roll(PageCase):
    def set_date(self, label: str, date: str) -> None:
        self.page.driver.execute_script("arguments[0].value = arguments[1]", self.page.control(label), date)

    def test_a_term_is_copied_to_new_dates(self) -> None:
        page = self.page
        self.small_term()
        self.gateway.call("EditTerm", term=self.term, edits=[{"cancel_section": {"section": "BIO 1"}}])
        places = self.places("present")
        page.tab("History")
        page.press("Copy to a new term")
        page.type("Name of the new term", "The year after")
        self.set_date("First day", "2027-08-30")
        self.set_date("Last day", "2027-08-01")
        page.press("Continue")
        page.sees("is before the first date")
        self.expect_refusals(400)

        self.set_date("Last day", "2027-12-10")
        page.press("Continue")
        page.sees("15 weeks, where the old one had 14")
        page.sees("These were cancelled")
        page.press("Make the new term")
        page.find(".term-name", "The year after")
        self.term = "The year after"
        self.assertEqual(self.places("present"), places)
        page.tab("History")
        page.sees("To decide: No holidays are set")
